//! Scattered points, with their ids and draws.

use alloc::format;
use alloc::vec::Vec;

use fractal_combinators::prelude::*;
use noise_math::Real;
use noise_scatter::{Point, Scatter};

use crate::Results;
use crate::routes::SEED;

pub(crate) fn cases<T: Real>(results: &mut Results) {
    boxes::<T, 2>(results, 9.0);
    boxes::<T, 3>(results, 2.5);
}

/// One box about the origin, and one far from it.
fn boxes<T: Real, const D: usize>(results: &mut Results, side: f64) {
    let scatter = Scatter::new(0.7);
    let (mut all, mut thinned) = (Vec::new(), Vec::new());
    for corner in [-0.5 * side, -40_000.0] {
        let [low, high] = [corner, corner + side].map(|at| [T::from_f64(at); D]);
        scatter.for_each(SEED, low, high, |point| note(&mut all, point)).expect("a valid box");
        let kept = scatter.thin(Value).for_each(SEED, low, high, |point| note(&mut thinned, point));
        kept.expect("a valid box");
    }
    results.record(&format!("scatter {D}-D"), "box", &all);
    results.record(&format!("thinned scatter {D}-D"), "box", &thinned);
}

fn note<T: Real, const D: usize>(values: &mut Vec<T>, point: Point<T, D>) {
    values.extend(point.position());
    values.extend([0, 16, 32, 48].map(|shift| T::from_i32(((point.id() >> shift) as u16).into())));
    values.extend([point.draw(3), point.threshold()].map(T::from_f64));
}
