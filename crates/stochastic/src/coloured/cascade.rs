//! The filter behind coloured noise: a chain of leaky stores.
//!
//! Each stage is one pole and one zero. Poles a fixed ratio apart, each with its zero a share α/2
//! of the way to the next, make a power law (Oustaloup and others, 2000). A last stage is the
//! Lorentzian. A stage passes part of each increment on and stores the rest, so it loses nothing:
//! the gain at zero frequency is 1 whatever the rounding, and however `dt` varies.

use noise_math::{Real, powf};

use super::ColouredNoise;
use crate::relaxation::{covered, mean_covered};

pub(super) const MOST_STAGES: usize = 16;
/// The ratio of neighbouring poles. It leaves a ripple of ±0.07 dB.
const POLE_RATIO: f64 = 6.0;
/// A pole faster than this many radians a step changes the band by under 0.05 dB, and is skipped.
const FASTEST_POLE: f64 = 6.0;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Stage<T> {
    /// The share of the input that goes straight through.
    passed: T,
    /// The share of the store that is let out in a step.
    released: T,
}

/// Makes a stage from its pole, in radians a step, and the ratio of its zero to that pole.
pub(super) type Fit<T> = fn(T, T) -> Stage<T>;

impl<T: Real> Stage<T> {
    /// Exact for an input that is constant through the step. It reads up to 0.29 dB low at a tenth
    /// of the sample rate for each f⁻² of slope.
    pub(super) fn fit_in_time(pole: T, zero_over_pole: T) -> Self {
        let direct = T::ONE / zero_over_pole;
        Self { passed: direct + (T::ONE - direct) * mean_covered(pole), released: covered(pole) }
    }

    /// Has the analogue magnitude, on a frequency axis bent from ω to 2·sin(ω/2). It reads up to
    /// 0.14 dB high where [`fit_in_time`](Self::fit_in_time) reads low.
    pub(super) fn fit_in_frequency(pole: T, zero_over_pole: T) -> Self {
        // The digital root's distance from 1.
        let digital = |rate: T| {
            let rate = rate.lesser(T::from_f64(1e9));
            (rate + rate) / (rate + (rate * rate + T::from_f64(4.0)).sqrt())
        };
        let released = digital(pole);
        Self { passed: released / digital(pole * zero_over_pole), released }
    }

    #[inline(always)]
    pub(super) fn filter(self, input: T, store: &mut T) -> T {
        let output = self.passed * input + self.released * *store;
        *store += input - output;
        output
    }
}

/// The stages for one `dt`: the Lorentzian, then the power law from its slowest pole up.
///
/// So a stage's place does not depend on `dt`. The signal runs from the last to the first, which
/// means that a stage woken by a shorter step meets white noise, and its stale store does no harm.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Cascade<T> {
    stages: [Stage<T>; MOST_STAGES],
    length: usize,
}

pub(super) fn most_stages<T: Real>(noise: &ColouredNoise<T>) -> usize {
    usize::from(noise.tau > T::ZERO) + power_law_stages(noise)
}

fn power_law_stages<T: Real>(noise: &ColouredNoise<T>) -> usize {
    if noise.alpha == T::ZERO {
        0
    } else if noise.alpha == T::from_f64(2.0) {
        // Each zero would cancel the next pole.
        1
    } else {
        MOST_STAGES - 1
    }
}

impl<T: Real> Cascade<T> {
    pub(super) fn new(noise: &ColouredNoise<T>, dt: T, fit: Fit<T>) -> Self {
        let mut cascade = Self { stages: [Stage::default(); MOST_STAGES], length: 0 };
        if noise.tau > T::ZERO {
            cascade.push(Stage::fit_in_time(dt / noise.tau, T::INFINITY));
        }
        let (order, ratio) = (T::HALF * noise.alpha, T::from_f64(POLE_RATIO));
        let count = power_law_stages(noise);
        let zero_over_pole = if count == 1 { T::INFINITY } else { powf(ratio, order) };
        // This first pole centres the staircase on the power law that meets the plateau at f_min.
        let mut pole = noise.corner() * dt * powf(ratio, T::HALF * (T::ONE - order));
        for _ in 0..count {
            if pole > T::from_f64(FASTEST_POLE) {
                break;
            }
            cascade.push(fit(pole, zero_over_pole));
            pole *= ratio;
        }
        cascade
    }

    fn push(&mut self, stage: Stage<T>) {
        self.stages[self.length] = stage;
        self.length += 1;
    }

    pub(super) fn stages(&self) -> &[Stage<T>] {
        &self.stages[..self.length]
    }
}

#[cfg(test)]
mod tests {
    use core::f64::consts::TAU;

    use super::*;

    /// The power gain of `filter`, whose transfer function is (m − (m − k)/z) / (1 − (1 − k)/z).
    fn gain<T: Real>(stage: &Stage<T>, cycles_per_step: f64) -> f64 {
        let (m, k) = (stage.passed.to_f64(), stage.released.to_f64());
        let chord = 2.0 * libm::sin(0.5 * TAU * cycles_per_step);
        (k * k + m * (m - k) * chord * chord) / (k * k + (1.0 - k) * chord * chord)
    }

    fn worst_error_db<T: Real>(alpha: f64, tau: f64, f_min: f64) -> f64 {
        let noise = ColouredNoise::new(T::ONE, T::from_f64(alpha)).unwrap();
        let noise = noise.tau(T::from_f64(tau)).unwrap().f_min(T::from_f64(f_min)).unwrap();
        let cascade = Cascade::new(&noise, T::ONE, Stage::fit_in_frequency);
        let errors = (0..=100).map(|index| {
            let f = 0.1 * libm::pow(100.0 * f_min, f64::from(index) / 100.0);
            let found: f64 = cascade.stages().iter().map(|stage| gain(stage, f)).product();
            let stated = libm::pow(f / f_min, -alpha) / (1.0 + libm::pow(TAU * f * tau, 2.0));
            (10.0 * libm::log10(found / stated)).abs()
        });
        errors.fold(0.0, |worst, error| if error <= worst { worst } else { error })
    }

    #[test]
    fn the_response_is_within_half_a_decibel_over_the_whole_range() {
        for alpha in (0..=25).map(|tenths| f64::from(tenths) / 10.0) {
            for f_min in [1e-11, 3e-9, 1e-7, 1.7e-5, 2.5e-4, 1e-3, 4e-3, 1e-2] {
                for tau in [0.0, 1e-30, 0.01, 0.2, 0.5, 1.0, 2.0, 6.0, 1e3, 1e12] {
                    let errors = [worst_error_db::<f32>, worst_error_db::<f64>]
                        .map(|worst| worst(alpha, tau, f_min));
                    assert!(
                        errors.iter().all(|&db| db < 0.35),
                        "{alpha} {tau} {f_min}: {errors:?}"
                    );
                }
            }
        }
    }
}
