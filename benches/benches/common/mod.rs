//! Grid and batch workloads for any noise.

use std::hint::black_box;

use fractal_combinators::Real;
use fractal_combinators::prelude::*;
use ooc_benches::Suite;
use ooc_benches::workload::{buffer, count, points};

pub(crate) fn time_grid<T: Real, const D: usize>(
    suite: &mut Suite,
    name: &str,
    size: [usize; D],
    step: T,
    noise: &impl Noise<T, D>,
) {
    suite.time(name, count(size), || {
        let (grid, out) = (Grid::new(size).step(step), buffer(count(size)));
        move || noise.fill(black_box(7), &grid, black_box(&mut *out)).expect("the chain is valid")
    });
}

pub(crate) fn time_batch<T: Real, const D: usize>(
    suite: &mut Suite,
    name: &str,
    size: [usize; D],
    step: T,
    noise: &impl Noise<T, D>,
) {
    suite.time(name, count(size), || {
        let points = points(size, step.to_f64() as f32).map(|axis| {
            let converted = buffer(axis.len());
            converted.iter_mut().zip(axis).for_each(|(to, &from)| *to = T::from_f32(from));
            &*converted
        });
        let out = buffer(count(size));
        move || {
            noise
                .sample_many(black_box(7), points, black_box(&mut *out))
                .expect("the chain is valid")
        }
    });
}
