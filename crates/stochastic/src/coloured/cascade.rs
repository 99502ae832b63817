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

impl<T: Real> Stage<T> {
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

/// 1 − a, for the digital pole or zero a with the magnitude response of an analogue one at `rate`
/// radians a step, on a frequency axis bent from ω to 2·sin(ω/2).
fn digital<T: Real>(rate: T) -> T {
    let rate = rate.lesser(T::from_f64(1e9));
    (rate + rate) / (rate + (rate * rate + T::from_f64(4.0)).sqrt())
}

impl<T: Real> Cascade<T> {
    pub(super) fn new(noise: &ColouredNoise<T>, dt: T) -> Self {
        let mut cascade = Self { stages: [Stage::default(); MOST_STAGES], length: 0 };
        if noise.tau > T::ZERO {
            // Exact for an input that is constant through the step.
            let span = dt / noise.tau;
            cascade.push(Stage { passed: mean_covered(span), released: covered(span) });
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
            let released = digital(pole);
            cascade.push(Stage { passed: released / digital(pole * zero_over_pole), released });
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
