//! Whether `f32` can hold a job, found by trying a few samples in both floats.
//!
//! Digits can run out in the grid, in any link that moves the point or in the values, so the settings alone do not tell.

use std::array::from_fn;

use fractal_combinators::Real;

use super::Sampler;
use crate::bands::Window;

/// The samples in each line that is tried.
const RUN: usize = 32;
/// A sample is off if its error is more than this share of the usual change between neighbours.
const OF_A_STEP: f64 = 0.05;
/// Or, where nothing changes, this share of the value.
const OF_THE_VALUE: f64 = 1e-3;
/// So many may be off, since a sample on the border of a cell can fall to either side.
const MOST_OFF: f64 = 0.1;

pub(super) fn holds(
    single: &Sampler<f32>,
    double: &Sampler<f64>,
    size: [usize; 4],
    channels: usize,
) -> bool {
    (0..channels).all(|channel| {
        let (mut pairs, mut step) = (Vec::new(), 0.0_f64);
        for axis in (0..4).filter(|&axis| axis == 0 || size[axis] > 1) {
            let mut changes = Vec::new();
            for window in lines(size, axis) {
                // What `f64` cannot do either is reported when it is rendered.
                let Some(exact) = sampled(double, channel, &window) else { return true };
                let Some(rounded) = sampled(single, channel, &window) else { return false };
                changes.extend(
                    exact.windows(2).map(|two| (two[1] - two[0]).abs()).filter(|it| it.is_finite()),
                );
                pairs.extend(exact.into_iter().zip(rounded).filter(|pair| pair.0.is_finite()));
            }
            step = step.max(changes.iter().sum::<f64>() / changes.len() as f64);
        }
        let allowed =
            |exact: f64| if step > 0.0 { OF_A_STEP * step } else { OF_THE_VALUE * exact.abs() };
        let off =
            pairs.iter().filter(|&&(exact, rounded)| (rounded - exact).abs() > allowed(exact));
        pairs.iter().all(|pair| pair.1.is_finite())
            && off.count() as f64 <= MOST_OFF * pairs.len() as f64
    })
}

/// Short lines along an axis: at the first corner, the middle and the last corner.
fn lines(size: [usize; 4], along: usize) -> [Window; 3] {
    let line = from_fn(|axis| if axis == along { size[axis].min(RUN) } else { 1 });
    [0, 1, 2].map(|halves| Window {
        offset: from_fn(|axis| (size[axis] - line[axis]) * halves / 2),
        size: line,
    })
}

fn sampled<T: Real>(sampler: &Sampler<T>, channel: usize, window: &Window) -> Option<Vec<f64>> {
    let mut values = vec![T::ZERO; window.size.iter().product()];
    sampler(channel, window, &mut values).ok()?;
    Some(values.into_iter().map(T::to_f64).collect())
}
