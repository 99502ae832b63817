//! The filter behind coloured noise: a chain of leaky stores.
//!
//! Each stage is one pole and one zero. Poles a fixed ratio apart, each with its zero a share α/2
//! of the way to the next, make a power law (Oustaloup and others, 2000). A last stage is the
//! Lorentzian. A stage passes part of each increment on and stores the rest, so it loses nothing:
//! the gain at zero frequency is 1 whatever the rounding, and however `dt` varies.

use core::f64::consts::{PI, TAU};

use noise_math::{Real, exp, ln, powf, sin_turns};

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

    /// The logarithm of the power gain of [`filter`](Self::filter), where 2·sin(ω/2) is `chord`.
    fn log_gain(self, chord: T) -> T {
        // ln |k + (m − k)·(1 − 1/z)|² for an m of `passed` and of 1, scaled so that no square underflows.
        let side = |direct: T| {
            let size = self.released.greater(direct * chord).greater(T::MIN_POSITIVE);
            let slow = self.released / size;
            let fast = direct * chord / size * ((direct - self.released) * chord / size);
            ln(slow * slow + fast) + (ln(size) + ln(size))
        };
        side(self.passed) - side(T::ONE)
    }

    /// The store with which this input passes unchanged, as if it had always been the same.
    #[inline(always)]
    pub(super) fn steady_store(self, input: T) -> T {
        (T::ONE - self.passed) / self.released * input
    }

    #[inline(always)]
    pub(super) fn filter(self, input: T, store: &mut T) -> T {
        let output = self.passed * input + self.released * *store;
        *store += input - output;
        output
    }
}

/// The stages for one `dt`: the one for the full band, the Lorentzian, then the power law from its slowest pole up.
///
/// So a stage's place does not depend on `dt`. The signal runs from the last to the first, which
/// means that a stage woken by a shorter step meets white noise, and its stale store does no harm.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Cascade<T> {
    stages: [Stage<T>; MOST_STAGES],
    length: usize,
}

/// The fit for the full band. It is a pointer so that firmware with the narrow band need not link it.
#[derive(Clone, Copy)]
pub(super) struct FullBand<T>(Flatten<T>);

type Flatten<T> = fn(&[Stage<T>], ColouredNoise<T>, T) -> Stage<T>;

impl<T: Real> FullBand<T> {
    pub(super) fn new() -> Self {
        Self(Cascade::flatten_top)
    }
}

impl<T> PartialEq for FullBand<T> {
    fn eq(&self, _other: &Self) -> bool {
        true
    }
}

impl<T> core::fmt::Debug for FullBand<T> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.write_str("FullBand")
    }
}

pub(super) fn most_stages<T: Real>(noise: &ColouredNoise<T>) -> usize {
    let top = usize::from(noise.top_stage().is_some());
    top + usize::from(noise.tau > T::ZERO) + power_law_stages(noise)
}

fn power_law_stages<T: Real>(noise: &ColouredNoise<T>) -> usize {
    if noise.alpha == T::ZERO {
        0
    } else if noise.alpha == T::from_f64(2.0) {
        // Each zero would cancel the next pole.
        1
    } else {
        MOST_STAGES - 1 - usize::from(noise.full_band.is_some())
    }
}

impl<T: Real> Cascade<T> {
    /// Without `top`, any stage for the full band does nothing.
    pub(super) fn new(
        noise: &ColouredNoise<T>,
        dt: T,
        fit: Fit<T>,
        top: Option<FullBand<T>>,
    ) -> Self {
        let mut cascade = Self { stages: [Stage::default(); MOST_STAGES], length: 0 };
        if noise.top_stage().is_some() {
            cascade.push(Stage { passed: T::ONE, released: T::ONE });
        }
        if noise.tau > T::ZERO {
            // Fitted in time it reads low, as a rising power law does, and has a zero at half the rate.
            let fit = if noise.full_band.is_some() || noise.alpha < T::ZERO {
                fit
            } else {
                Stage::fit_in_time
            };
            cascade.push(fit(dt / noise.tau, T::INFINITY));
        }
        let (order, ratio) = (T::HALF * noise.alpha, T::from_f64(POLE_RATIO));
        let count = power_law_stages(noise);
        let zero_over_pole = if count == 1 { T::INFINITY } else { powf(ratio, order) };
        // This first pole centres the staircase on the power law that meets the plateau at f_min.
        let mut pole = noise.corner() * dt * powf(ratio, T::HALF * (T::ONE - order));
        for _ in 0..count {
            if pole * zero_over_pole.lesser(T::ONE) > T::from_f64(FASTEST_POLE) {
                break;
            }
            cascade.push(fit(pole, zero_over_pole));
            pole *= ratio;
        }
        if let Some(FullBand(flatten)) = top {
            cascade.stages[0] = flatten(&cascade.stages()[1..], *noise, dt);
        }
        cascade
    }

    /// A stage that undoes the bend in the others' frequency axis, so that the gain is right at 0.44 cycles a step.
    ///
    /// With u = sin²(ω/2) its gain is (1 − (c + d)·u)/(1 − (c − d)·u). This c leaves the least error elsewhere.
    fn flatten_top(stages: &[Stage<T>], noise: ColouredNoise<T>, dt: T) -> Stage<T> {
        let (cycles, centre) = (T::from_f64(0.44), T::from_f64(0.57));
        let (sine, omega) = (sin_turns(T::HALF * cycles), T::from_f64(TAU) * cycles / dt);
        // In logarithms, since a product of gains can underflow.
        let stated = noise.log_shape(omega) - noise.log_shape(T::ZERO);
        let shortfall =
            stages.iter().fold(stated, |rest, stage| rest - stage.log_gain(sine + sine));
        // Only a gain that is lost in rounding reaches these limits.
        let ratio = exp(shortfall.greater(T::from_f64(-1.8)).lesser(T::ONE));
        let u = sine * sine;
        let gap = (T::ONE - ratio) / (T::ONE + ratio) * (T::ONE / u - centre);
        let from_one = |factor: T| T::ONE / (T::HALF + T::HALF * (T::ONE - factor).sqrt());
        let released = from_one(centre - gap);
        Stage { passed: released / from_one(centre + gap), released }
    }

    /// The standard deviation of the output, for white input with one of 1.
    ///
    /// In t = ln tan(ω/2) the integrand is smooth and dies away, so the trapezoid rule gives ten digits.
    pub(super) fn rms_gain(&self) -> T {
        let (spacing, reach) = (T::from_f64(0.25), T::from_f64(26.0));
        let lowest = ln(self.slowest().greater(T::MIN_POSITIVE)) - reach;
        let mut sum = T::ZERO;
        for t in (0..).map(|node| reach - T::from_i32(node) * spacing).take_while(|&t| t > lowest) {
            let tangent = exp(t);
            let cosine = T::ONE / (T::ONE + tangent * tangent).sqrt();
            let chord = (tangent + tangent) * cosine;
            let log_gain =
                self.stages().iter().fold(T::ZERO, |sum, stage| sum + stage.log_gain(chord));
            sum += chord * cosine * exp(log_gain);
        }
        (sum * spacing * T::from_f64(1.0 / PI)).sqrt()
    }

    /// The least share of its store that a stage lets out in a step, or 1.
    pub(super) fn slowest(&self) -> T {
        self.stages().iter().fold(T::ONE, |least, stage| least.lesser(stage.released))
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
    use super::*;

    /// The power gain of `filter`, whose transfer function is (m − (m − k)/z) / (1 − (1 − k)/z).
    fn gain<T: Real>(stage: &Stage<T>, cycles_per_step: f64) -> f64 {
        let (m, k) = (stage.passed.to_f64(), stage.released.to_f64());
        let chord = 2.0 * libm::sin(0.5 * TAU * cycles_per_step);
        (k * k + m * (m - k) * chord * chord) / (k * k + (1.0 - k) * chord * chord)
    }

    fn worst_error_db<T: Real>(alpha: f64, tau: f64, f_min: f64, full_band: bool) -> f64 {
        let noise = ColouredNoise::new(T::ONE, T::from_f64(alpha)).unwrap();
        let noise = noise.tau(T::from_f64(tau)).unwrap().f_min(T::from_f64(f_min)).unwrap();
        let (noise, top) = (
            if full_band { noise } else { noise.narrow_band() },
            if full_band { 0.454 } else { 0.1 },
        );
        let cascade = Cascade::new(&noise, T::ONE, Stage::fit_in_frequency, noise.top_stage());
        let errors = (0..=120).map(|index| {
            let (share, lowest) = (f64::from(index) / 100.0, 10.0 * f_min);
            let f = if index <= 100 {
                0.1 * libm::pow(10.0 * lowest, share)
            } else {
                top - (top - 0.1) * 5.0 * (1.2 - share)
            };
            let found: f64 = cascade.stages().iter().map(|stage| gain(stage, f)).product();
            let stated = libm::pow(f / f_min, -alpha) / (1.0 + libm::pow(TAU * f * tau, 2.0));
            (10.0 * libm::log10(found / stated)).abs()
        });
        errors.fold(0.0, |worst, error| if error <= worst { worst } else { error })
    }

    #[test]
    fn the_response_is_within_half_a_decibel_over_the_whole_range() {
        for alpha in (-20..=25).map(|tenths| f64::from(tenths) / 10.0) {
            for f_min in [1e-11, 3e-9, 1e-7, 1.7e-5, 2.5e-4, 1e-3, 4e-3, 1e-2] {
                for tau in [0.0, 1e-30, 0.01, 0.2, 0.5, 1.0, 2.0, 6.0, 1e3, 1e12] {
                    let errors = [worst_error_db::<f32>, worst_error_db::<f64>].map(|worst| {
                        [worst(alpha, tau, f_min, false), worst(alpha, tau, f_min.max(1e-10), true)]
                    });
                    assert!(
                        errors.iter().all(|&[plain, full]| plain < 0.35 && full < 0.45),
                        "{alpha} {tau} {f_min}: {errors:?}"
                    );
                }
            }
        }
    }
}
