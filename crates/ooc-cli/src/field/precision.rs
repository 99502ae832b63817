//! Whether `f32` can hold a field on a grid.

use std::array::from_fn;
use std::f64::consts::PI;

use crate::args::field::{Args, Method, Model};
use anyhow::Result;
use stochastic::GaussianField;

const EPSILON: f64 = f32::EPSILON as f64;
/// The share of the change from one sample to the next that may be rounding.
const MOST_BLUR: f64 = 0.05;
/// The fall in an octave at a slope of −30.
const STEEPEST: f64 = (1 << 30) as f64;
const ROOMY: std::ops::RangeInclusive<f64> = 1e-30..=1e34;

/// What `f32` would do wrong, for coordinates that reach so far from the origin.
pub(super) fn shortfall<const D: usize>(
    Args { model, law, grid, .. }: &Args,
    field: &GaussianField<D>,
    method: Method,
    farthest: [f64; D],
) -> Result<Option<&'static str>> {
    // Any seed's waves show how the variance is spread.
    let waves = field.waves_of::<f64>(1000, 0)?;
    let (mut variance, mut change, mut blur, mut lost) = (0.0, 0.0, 0.0, 0.0);
    for wave in waves.waves() {
        let (power, wavenumbers) = (0.5 * wave.weight.powi(2), wave.wavevector.map(f64::abs));
        let per_step = wavenumbers.into_iter().fold(0.0, f64::max) * grid.step;
        let phase: f64 = (0..D).map(|axis| wavenumbers[axis] * farthest[axis]).sum();
        let slip = if method == Method::Waves { phase * EPSILON } else { 0.0 };
        variance += power;
        change += power * per_step.min(1.0).powi(2);
        // A wave that is finer than the step is a jumble anyway.
        blur += if per_step < PI { power * (0.5 * slip).min(1.0).powi(2) } else { 0.0 };
        lost += if slip > 1.0 { power } else { 0.0 };
    }
    let (nugget, mean) = (law.nugget.unwrap_or(0.0), law.mean.unwrap_or(0.0));
    let (variance, change) = (variance + nugget, change + nugget);
    // Five times the mean's rounding, so that this is met before the library's refusal.
    let (floor, most) =
        ((variance + 25.0 * mean * mean) * EPSILON * EPSILON, MOST_BLUR * MOST_BLUR * change);
    let level = |cycles: f64| {
        let density = field.density(from_fn(|axis| f64::from(axis == 0) * cycles / grid.step));
        (0..D).fold(density, |level, _| level / grid.step)
    };
    // A density that falls faster than `STEEPEST` has ended, as a Gaussian does, and is not a power law.
    let lies_under =
        |cycles: f64| level(cycles) < floor && level(cycles / 2.0) < STEEPEST * level(cycles);
    let side = grid.size.0.iter().fold(4, |most, &side| side.max(most));
    let mut octaves = (2..=side.ilog2()).map(|octave| 0.5_f64.powi(octave as i32));
    let is_buried = *model == Model::Spectrum && octaves.any(lies_under);
    Ok(if variance > 0.0 && !ROOMY.contains(&variance.sqrt()) {
        Some("the values would be too large or too small")
    } else if blur > most || lost > 1e-3 * variance {
        Some("so far from the origin, fine detail would be lost in rounding")
    } else if method == Method::Waves
        && !ROOMY.contains(&farthest.into_iter().fold(grid.step, f64::max))
    {
        Some("the coordinates would be too large or too small")
    } else if floor > most || (is_buried && method != Method::Waves) {
        Some("the finest detail would be lost in rounding")
    } else {
        None
    })
}
