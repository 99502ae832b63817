//! How three-octave fBm fares with AVX2 alone, in `f64`, on two threads and at ten times the size.

mod common;

use std::hint::black_box;

use common::{time_batch, time_grid};
use fractal_combinators::prelude::*;
use noise_math::Level;
use ooc_benches::Suite;
use ooc_benches::workload::{OCTAVES, PLANE, STEP, VOLUME, buffer, count};

const TEN_PLANES: [usize; 2] = [3238; 2];

fn main() {
    let suite = &mut Suite::from_args();
    let (perlin, simplex) = (Perlin.fbm().octaves(OCTAVES), Simplex.fbm().octaves(OCTAVES));

    // The peer is built for x86-64-v3 here.
    Level::Avx2.force(|| {
        time_grid(suite, "AVX2 grid Perlin 2-D", PLANE, STEP, &perlin);
        time_grid(suite, "AVX2 grid Perlin 3-D", VOLUME, STEP, &perlin);
        time_batch(suite, "AVX2 batch Perlin 2-D", PLANE, STEP, &perlin);
        time_batch(suite, "AVX2 batch Perlin 3-D", VOLUME, STEP, &perlin);
        time_batch(suite, "AVX2 batch simplex 2-D", PLANE, STEP, &simplex);
        for work in [
            "grid Perlin 2-D",
            "grid Perlin 3-D",
            "batch Perlin 2-D",
            "batch Perlin 3-D",
            "batch simplex 2-D",
        ] {
            suite.faster(&format!("AVX2 {work}"), &format!("AVX2 {work}: quick-noise"), None);
        }
    });

    time_grid(suite, "grid", PLANE, STEP, &perlin);
    time_batch(suite, "batch", PLANE, STEP, &perlin);
    time_grid(suite, "f64 grid", PLANE, f64::from(STEP), &perlin);
    time_batch(suite, "f64 batch", PLANE, f64::from(STEP), &perlin);
    time_grid(suite, "tenfold grid", TEN_PLANES, STEP, &perlin);
    time_batch(suite, "tenfold batch", TEN_PLANES, STEP, &perlin);
    for path in ["grid", "batch"] {
        suite.faster(&format!("f64 {path}"), path, None);
        suite.within(&format!("tenfold {path}"), path, 1.3);
    }

    suite.time("tenfold grid: writing a constant", count(TEN_PLANES), || {
        let out = buffer(count(TEN_PLANES));
        move || black_box(&mut *out).fill(black_box(0.5_f32))
    });
    suite.faster("tenfold grid", "tenfold grid: writing a constant", None);

    time_grid(suite, "two threads, simplex grid: one thread", PLANE, STEP, &simplex);
    suite.time("two threads, simplex grid", count(PLANE), || {
        let pool =
            rayon::ThreadPoolBuilder::new().num_threads(2).build().expect("two threads can start");
        let (grid, out) = (Grid::new(PLANE).step(STEP), buffer(count(PLANE)));
        move || {
            pool.install(|| simplex.par_fill(black_box(7), &grid, out)).expect("the chain is valid")
        }
    });
    suite.faster("two threads, simplex grid", "two threads, simplex grid: one thread", Some(1.8));
}
