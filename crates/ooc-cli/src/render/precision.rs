//! Whether a float can hold a job, found by trying a few samples.
//!
//! Digits can run out in the grid, in any link that moves the point or in the values, so the settings alone do not tell.

use std::array::from_fn;

use fractal_combinators::Real;
use noise_recipe::Recipe;

use super::{Layout, Sampler};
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

/// The link whose offset is so large that even `f64` rounds away what it is added to.
pub(super) fn lost_in(
    recipe: &Recipe,
    double: &Sampler<f64>,
    layout: &Layout,
    sampler: &dyn Fn(&Recipe) -> Option<Sampler<f64>>,
) -> Option<&'static str> {
    let size = layout.size();
    (changing(double, size) < 1.0 - MOST_OFF).then_some(())?;
    // A Lua function is not called at points that the chain may never give it.
    let changes = |part: &Recipe| {
        let sampler = part.check_is_data().ok().and_then(|()| sampler(part));
        sampler.map(|it| changing(&it, size))
    };
    let mut parts = vec![(recipe, layout.steps())];
    while let Some((part, steps)) = parts.pop() {
        let node = part.node();
        let (name, settings) = (node.signature.name, &node.settings);
        let before = || node.inputs().filter_map(changes).fold(0.0, f64::max);
        // Adding a level keeps unlike values unlike, but for rounding.
        let loses_values =
            || changes(part).is_some_and(|after| after < (1.0 - MOST_OFF) * before());
        let is_lost = match name {
            "shift" => {
                let mut axes = settings.per_axis("offsets", 0.0).into_iter().zip(steps);
                axes.any(|(offset, step)| step != 0.0 && offset.abs() * f64::EPSILON >= step.abs())
                    && before() > 0.0
            }
            "scale_bias" => settings.number("scale") != Some(0.0) && loses_values(),
            "add" => {
                node.inputs().any(|it| it.node().signature.name == "constant") && loses_values()
            }
            "map_input" => continue,
            _ => false,
        };
        if is_lost {
            return Some(name);
        }
        let factors = settings.scale_factors();
        parts.extend(node.inputs().map(|it| (it, from_fn(|axis| steps[axis] * factors[axis]))));
    }
    None
}

/// The share of neighbours that differ in the first channel.
fn changing(sampler: &Sampler<f64>, size: [usize; 4]) -> f64 {
    let windows = (0..4).flat_map(|axis| lines(size, axis));
    let runs: Vec<Vec<f64>> = windows.filter_map(|window| sampled(sampler, 0, &window)).collect();
    let pairs = || runs.iter().flat_map(|run| run.windows(2));
    pairs().filter(|two| two[0] != two[1]).count() as f64 / pairs().count() as f64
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
