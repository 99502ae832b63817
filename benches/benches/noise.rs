//! Three-octave fBm of each basis, by grid, batch and point.

mod common;

use std::hint::black_box;

use common::{time_batch, time_grid};
use fractal_combinators::prelude::*;
use ooc_benches::workload::{OCTAVES, PLANE, STEP, VOLUME};
use ooc_benches::{Suite, Tally};

const BASES: Tally = Tally { name: "Bases", mean: 1.05, worst: 0.8 };

fn beside_quick_noise<const D: usize>(
    suite: &mut Suite,
    name: &str,
    size: [usize; D],
    noise: impl Noise<f32, D>,
    peer_has_grid: bool,
) {
    let (grid, batch) = (format!("grid {name} {D}-D"), format!("batch {name} {D}-D"));
    time_grid(suite, &grid, size, STEP, &noise);
    time_batch(suite, &batch, size, STEP, &noise);
    if peer_has_grid {
        suite.beside_fastest(&grid, BASES);
    }
    suite.beside_fastest(&batch, BASES);
}

/// Steps longer than a cell, where a grid can share little between samples.
fn coarse<const D: usize>(
    suite: &mut Suite,
    name: &str,
    size: [usize; D],
    noise: impl Noise<f32, D>,
) {
    let grid = format!("coarse grid {name} {D}-D");
    let batch = format!("{grid}: batch");
    time_grid(suite, &grid, size, 1.37, &noise);
    time_batch(suite, &batch, size, 1.37, &noise);
    suite.within(&grid, &batch, 1.0);
}

fn main() {
    let suite = &mut Suite::from_args();
    let (perlin, value) = (Perlin.fbm().octaves(OCTAVES), Value.fbm().octaves(OCTAVES));
    let (simplex, worley) = (Simplex.fbm().octaves(OCTAVES), Worley::new().fbm().octaves(OCTAVES));
    beside_quick_noise(suite, "Perlin", PLANE, perlin, true);
    beside_quick_noise(suite, "Perlin", VOLUME, perlin, true);
    beside_quick_noise(suite, "value", PLANE, value, true);
    beside_quick_noise(suite, "value", VOLUME, value, true);
    beside_quick_noise(suite, "Worley", PLANE, worley, true);
    beside_quick_noise(suite, "Worley", VOLUME, worley, false);
    beside_quick_noise(suite, "simplex", PLANE, simplex, false);
    beside_quick_noise(suite, "simplex", VOLUME, simplex, false);

    // The first hides each point from the compiler. In the second it may vectorise the loop.
    let sample = |point| Perlin.fbm().octaves(OCTAVES).sample(7, point);
    suite.time_loop("point Perlin 2-D", PLANE, |point| sample(point.map(black_box)));
    suite.time_loop("point loop Perlin 2-D", PLANE, sample);
    suite.tallied("point Perlin 2-D", "point Perlin 2-D: noise-functions", BASES);
    suite.faster("point loop Perlin 2-D", "point loop Perlin 2-D: noise-functions", Some(1.0));
    suite.faster("point Perlin 2-D", "point Perlin 2-D: noise-rs", None);
    suite.faster("point Perlin 2-D", "point Perlin 2-D: fastnoise-lite", None);

    coarse(suite, "Perlin", PLANE, perlin);
    coarse(suite, "Perlin", VOLUME, perlin);
    coarse(suite, "value", PLANE, value);
    coarse(suite, "Worley", PLANE, worley);
    coarse(suite, "simplex", PLANE, simplex);
}
