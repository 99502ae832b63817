//! Whether a float can hold the paths of a process.

use noise_math::Real;
use noise_math::check::{Checked, require};

use super::{Process, usual_f_min};
use crate::relaxation::covered;
use crate::rounding::{require_held, spans_gaps};

/// Rounding then adds under 0.1% to the variance of a step, and few neighbours are equal.
const FEWEST_GAPS: f64 = 16.0;
/// How far a path is taken to stray, in standard deviations.
const REACH: f64 = 3.0;

impl Process {
    /// Checks that `T` can hold paths of `length` samples that lie `dt` apart. [`Paths::new`](super::Paths::new) does so.
    ///
    /// # Errors
    /// If the random change from one sample to the next spans under 16 of the gaps between floats, at the
    /// level that a path reaches. Also if that level or a parameter is too large or too small for `T`.
    pub fn check_precision<T: Real>(self, length: usize, dt: f64) -> Checked<()> {
        let duration = length.saturating_sub(1) as f64 * dt;
        let relaxed =
            |sigma: f64, time: f64, tau: f64| sigma * Real::sqrt(covered(2.0 * time / tau));
        let fractional = |sigma: f64, time: f64, hurst: f64| sigma * libm::pow(time, hurst);
        // The step's standard deviation, the level about which a path varies, and how much it does.
        let (sigma, [change, level, spread]) = match self {
            Self::Coloured { rms, f_min, .. } => {
                in_range::<T>("f_min", f_min.unwrap_or(usual_f_min(length, dt)))?;
                (rms, [rms, 0.0, rms])
            }
            // The noise checks its own level.
            Self::PowerLaw { f_min, .. } => {
                return in_range::<T>("f_min", f_min.unwrap_or(usual_f_min(length, dt))).map(drop);
            }
            Self::OrnsteinUhlenbeck { mean, sigma, tau } => {
                in_range::<T>("tau", tau)?;
                (sigma, [relaxed(sigma, dt, tau), mean.abs(), sigma])
            }
            Self::Wiener { sigma } | Self::RandomWalk { sigma } => {
                (sigma, [fractional(sigma, dt, 0.5), 0.0, fractional(sigma, duration, 0.5)])
            }
            Self::FractionalNoise { hurst, sigma } => {
                (sigma, [fractional(sigma, dt, hurst), 0.0, fractional(sigma, dt, hurst)])
            }
            Self::FractionalMotion { hurst, sigma } => {
                (sigma, [fractional(sigma, dt, hurst), 0.0, fractional(sigma, duration, hurst)])
            }
            Self::Bridge { ends: [from, to], sigma, reversion } => {
                let (gained, pulled) = match reversion {
                    Some((mean, tau)) => {
                        in_range::<T>("tau", tau)?;
                        let gained = [dt, duration].map(|time| relaxed(sigma, time, tau));
                        (gained, mean * covered(duration / tau))
                    }
                    None => ([dt, duration].map(|time| fractional(sigma, time, 0.5)), 0.0),
                };
                (sigma, [gained[0], from.abs().max(to.abs()).max(pulled.abs()), gained[1]])
            }
        };
        if sigma == 0.0 {
            return Ok(());
        }
        // These alone are computed in f64.
        if !matches!(self, Self::Wiener { .. } | Self::RandomWalk { .. }) {
            in_range::<T>("sigma", sigma)?;
            in_range::<T>("dt", dt)?;
        }
        let farthest = level + REACH * spread;
        let rounded = T::from_f64(farthest);
        require("the size of the values", farthest, rounded.is_finite(), no_overflow::<T>())?;
        let change = T::from_f64(change);
        require_held(change, change >= T::MIN_POSITIVE && spans_gaps(change, rounded, FEWEST_GAPS))
    }
}

pub(super) const fn no_overflow<T: Real>() -> &'static str {
    if T::IS_DOUBLE {
        "small enough not to overflow"
    } else {
        "small enough not to overflow f32: use f64"
    }
}

fn in_range<T: Real>(name: &'static str, value: f64) -> Checked<f64> {
    let allowed =
        if T::IS_DOUBLE { "at least 2.3e-308" } else { "at least 1.2e-38 in f32: use f64" };
    require(name, value, T::from_f64(value) >= T::MIN_POSITIVE, allowed)
}
