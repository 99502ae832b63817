//! Recipes beside the same chains written in Rust.

mod common;

use std::array::from_fn;
use std::hint::black_box;

use common::{time_batch, time_grid};
use fractal_combinators::prelude::*;
use noise_recipe::Recipe;
use ooc_benches::Suite;
use ooc_benches::workload::{count, points};

const GOAL: Option<f64> = Some(0.9);

fn main() {
    let suite = &mut Suite::from_args();
    // A recipe's numbers are known only at run time, so the written chain's are hidden too.
    let [six, four] = black_box([6, 4]);
    let (strength, peak) = black_box((0.3, 500.0));
    compare(suite, "Perlin", [512, 512], r#""perlin""#, Perlin);
    let steps = r#""perlin", {"use": "fbm", "octaves": 6}"#;
    compare(suite, "Perlin fBm", [512, 512], steps, Perlin.fbm().octaves(six));
    compare(suite, "Perlin fBm", [33, 33], steps, Perlin.fbm().octaves(six));
    let steps = r#""simplex", "ridged""#;
    compare(suite, "ridged simplex", [32; 3], steps, Simplex.ridged().octaves(four));
    let steps = r#""perlin", "fbm", {"use": "warp", "by": "simplex", "strength": 0.3}"#;
    compare(suite, "warp", [256, 256], steps, Perlin.fbm().octaves(four).warp(Simplex, strength));
    let steps = r#""perlin", "fbm", {"use": "scale", "factor": 0.3}, {"use": "multiply", "other": 500},
        {"use": "select", "other": ["worley", "abs"], "mask": "value", "threshold": 0.3},
        {"use": "clamp", "min": 0, "max": 500}, {"use": "add", "other": 0.3}"#;
    let land = Perlin.fbm().octaves(four).scale(strength).multiply(peak);
    let land = land.select(Worley::new().abs(), Value, strength).clamp(0, peak).add(strength);
    compare(suite, "land of ten steps", [256, 256], steps, land);
}

fn compare<const D: usize>(
    suite: &mut Suite,
    title: &str,
    size: [usize; D],
    steps: &str,
    written: impl Noise<f32, D>,
) {
    let recipe = Recipe::from_json(&format!(r#"{{"version": 2, "chain": [{steps}]}}"#));
    let built = recipe.and_then(|recipe| recipe.build::<f32, D>()).expect("the recipe is valid");
    let point = from_fn(|axis| 0.3 + axis as f32);
    assert_eq!(built.sample(7, point), written.sample(7, point));

    let shape = size.map(|side| side.to_string()).join("×");
    let names = ["Grid", "Batch", "Prepared point", "Point, in a loop", "Point, alone"]
        .map(|path| format!("{path}, {title}, {shape}"));
    let others = names.clone().map(|name| name + ": in Rust");
    time_paths(suite, &names, size, &built);
    time_paths(suite, &others, size, &written);
    for (name, other) in names.iter().zip(&others) {
        suite.faster(name, other, GOAL);
    }
}

fn time_paths<const D: usize>(
    suite: &mut Suite,
    [grid, batch, prepared, in_loop, alone]: &[String; 5],
    size: [usize; D],
    noise: &impl Noise<f32, D>,
) {
    let (step, few) = (1.0 / 64.0, count(size) / 16);
    time_grid(suite, grid, size, step, noise);
    time_batch(suite, batch, size, step, noise);
    suite.time(prepared, few, || {
        let ready = noise.prepare(black_box(7)).expect("the chain is valid");
        let points = points(size, step);
        move || {
            (0..few).for_each(|at| _ = black_box(ready.sample(points.map(|axis| axis[16 * at]))))
        }
    });
    // The compiler lifts a written chain's planning out of a loop, unless the chain is hidden from it.
    suite.time(in_loop, few, || {
        let (seed, points) = (black_box(7), points(size, step));
        move || {
            (0..few)
                .for_each(|at| _ = black_box(noise.sample(seed, points.map(|axis| axis[16 * at]))))
        }
    });
    suite.time(alone, few, || {
        let points = points(size, step);
        let sample = move |at: usize| {
            black_box(noise).sample(black_box(7), points.map(|axis| axis[16 * at]))
        };
        move || (0..few).for_each(|at| _ = black_box(sample(at)))
    });
}
