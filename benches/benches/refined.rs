//! The refined bases beside the plain ones, and what the links for terrain cost.

mod common;

use std::hint::black_box;

use common::{time_batch, time_grid};
use fractal_combinators::prelude::*;
use noise_math::Level;
use ooc_benches::Suite;
use ooc_benches::workload::{count, points};

/// A size, the samples in a cell of the first octave, and the octaves.
type Job<const D: usize> = ([usize; D], f32, u32);

const MAPS: [Job<2>; 4] =
    [([512, 512], 64.0, 1), ([512, 512], 128.0, 4), ([512, 512], 256.0, 8), ([33, 33], 100.0, 6)];
const CHUNKS: [Job<3>; 3] =
    [([64, 64, 64], 64.0, 3), ([32, 32, 32], 32.0, 4), ([256, 256, 1], 50.0, 4)];
const ANIMATED: [Job<4>; 1] = [([32, 32, 32, 1], 32.0, 3)];

fn main() {
    let suite = &mut Suite::from_args();
    let level = if ooc_benches::is_held_to_avx2() { Level::Avx2 } else { Level::current() };
    level.force(|| {
        bases(suite);
        links(suite);
    });
}

fn bases(suite: &mut Suite) {
    macro_rules! compare {
        ($($name:literal: $basis:expr),*) => {$(
            compare(suite, $name, [$basis.boxed(), $basis.plain().boxed()], &MAPS);
            compare(suite, $name, [$basis.boxed(), $basis.plain().boxed()], &CHUNKS);
            compare(suite, $name, [$basis.boxed(), $basis.plain().boxed()], &ANIMATED);
        )*};
    }
    compare!("Perlin": Perlin, "value": Value, "simplex": Simplex, "Worley": Worley::new());
}

fn links(suite: &mut Suite) {
    let (hills, cells) = (Perlin.fbm().boxed(), Worley::new());
    let chains: [(&str, BoxedNoise<f32, 2>); 10] = [
        ("Perlin fBm", hills.clone()),
        ("super simplex fBm", SuperSimplex.fbm().boxed()),
        ("eroded", Perlin.eroded().boxed()),
        ("curve of 4 points", hills.clone().curve([[-1, -40], [0, 0], [1, 300], [2, 400]]).boxed()),
        ("terrace", hills.clone().terrace(8).boxed()),
        ("equalise", hills.clone().equalise().boxed()),
        ("power", hills.clone().power(1.5).boxed()),
        ("select", hills.clone().select(0, hills.clone(), 0).falloff(0.1).boxed()),
        ("per cell", hills.per_cell(cells).boxed()),
        ("Worley edge", cells.output(WorleyOutput::Edge).boxed()),
    ];
    for (name, chain) in &chains {
        time_grid(suite, name, [512; 2], 1.0 / 128.0, chain);
        suite.faster(name, chains[0].0, None);
    }
}

/// Takes the refined basis and the plain one.
fn compare<const D: usize>(
    suite: &mut Suite,
    basis: &str,
    bases: [BoxedNoise<f32, D>; 2],
    jobs: &[Job<D>],
) {
    for (index, &(size, per_cell, octaves)) in jobs.iter().enumerate() {
        let shape = size.map(|side| side.to_string()).join("×");
        let [grid, batch, point] = ["Grid", "Batch", "Prepared point"]
            .map(|path| format!("{path}, {basis} fbm {octaves}, {shape} at 1/{per_cell}"));
        for (basis, ending) in bases.iter().zip(["", ": plain"]) {
            let (chain, step) = (basis.fbm().octaves(octaves), 1.0 / per_cell);
            time_grid(suite, &format!("{grid}{ending}"), size, step, &chain);
            time_batch(suite, &format!("{batch}{ending}"), size, step, &chain);
            suite.time(&format!("{point}{ending}"), count(size) / 16, || {
                let (ready, points) =
                    (chain.prepare(7).expect("the chain is valid"), points(size, step));
                move || {
                    for index in 0..count(size) / 16 {
                        black_box(ready.sample(points.map(|axis| axis[16 * index])));
                    }
                }
            });
        }
        suite.faster(&grid, &format!("{grid}: plain"), Some(0.9));
        for name in [batch, point].iter().filter(|_| index == 0 || (D, index) == (2, 1)) {
            suite.faster(name, &format!("{name}: plain"), Some(0.6));
        }
    }
}
