//! The Python package, in `benches/python`, beside Rust, pyfastnoiselite and NumPy.

#[expect(dead_code, reason = "it times no batch")]
mod common;

use std::hint::black_box;

use common::time_grid;
use fractal_combinators::prelude::*;
use ooc_benches::Suite;

fn main() {
    let (suite, hills) = (&mut Suite::from_args(), Perlin.fbm().octaves(black_box(6)));
    time_grid(suite, "Grid, float32: Rust", [1024; 2], 0.01_f32, &hills);
    time_grid(suite, "Grid, float64: Rust", [1024; 2], 0.01_f64, &hills);
    for float in ["float32", "float64"] {
        let (grid, points) = (format!("Grid, {float}"), format!("Points, {float}"));
        suite.faster(&grid, &format!("{grid}: Rust"), Some(0.9));
        suite.faster(&grid, "Grid: pyfastnoiselite", Some(30.0));
        suite.faster(&points, "Points: pyfastnoiselite", Some(5.0));
    }
    suite.faster("Heston paths", "Heston paths: NumPy", Some(1.5));
    suite.faster("Brownian motion", "Brownian motion: NumPy", None);
    suite.faster("Brownian motion, not refinable", "Brownian motion: NumPy", Some(1.0));
    suite.faster("One point", "One point: 3 µs", Some(1.0));
    suite.faster("Two workers", "Two workers: one worker", None);
}
