//! The error of a step, estimated before it is taken.
//!
//! Refining the steps whose own noise shows a large error would bias the law, however small the tolerance
//! (Gaines and Lyons, 1997). So the estimate moves the state by the size of a typical step, and
//! sees how the coefficients change. Each part's error is a share of its own movement, so units do not matter.

use alloc::vec::Vec;

use noise_math::Real;
use noise_math::check::Checked;

use super::Scheme;
use super::equations::Equations;
use crate::memory::filled;

/// No period divides a step in this ratio, and no two parts get the same weight by it.
const GOLDEN: f64 = 0.381_966_011_250_105_1;

/// The drift and the diffusion at one point.
struct Coefficients {
    drift: Vec<f64>,
    diffusion: Vec<f64>,
}

/// How far one part goes in a step.
#[derive(Clone, Copy, Default)]
struct Size {
    movement: f64,
    /// The part of that which is random.
    noise: f64,
}

/// How the coefficients of one part change in a step. Each is a distance.
#[derive(Clone, Copy, Default)]
struct Changes {
    /// Of the drift, with the state.
    response: f64,
    /// Of the drift, with that response in turn. The two give the rate of the fastest mode.
    feedback: f64,
    /// Of the drift with the state, beyond what is linear.
    bend: f64,
    /// Of the diffusion, with the state.
    swing: f64,
    /// Of both, with time.
    trend: Size,
    /// Of both with time, beyond what is linear.
    curve: Size,
}

/// A step's length over the longest that the tolerance allows, roughly.
#[derive(Clone, Copy, Default)]
pub(super) struct Excess {
    /// With errors measured against this step.
    pub(super) strict: f64,
    /// The same, if the coefficients may be far from linear in the state.
    pub(super) linear: f64,
    /// With errors measured against the largest step so far. Only this can be met at a jump, or where
    /// the noise vanishes.
    pub(super) relaxed: f64,
}

pub(super) struct Estimator {
    tolerance: f64,
    /// The share of the equation's shortest time scale that a step may cover.
    share: f64,
    here: Coefficients,
    probed: [Coefficients; 3],
    point: Vec<f64>,
    sizes: Vec<Size>,
    largest: Vec<Size>,
    changes: Vec<Changes>,
}

impl Estimator {
    pub(super) fn new(
        parts: usize,
        noises: usize,
        scheme: Scheme,
        tolerance: f64,
    ) -> Checked<Self> {
        let zeros = || {
            Checked::Ok(Coefficients {
                drift: filled(parts, 0.0)?,
                diffusion: filled(parts * noises, 0.0)?,
            })
        };
        // The error in the drift goes as the share, or as its square.
        let is_first_order = matches!(scheme, Scheme::EulerMaruyama | Scheme::Milstein);
        Ok(Self {
            tolerance,
            share: if is_first_order { tolerance } else { 0.5 * Real::sqrt(tolerance) },
            here: zeros()?,
            probed: [zeros()?, zeros()?, zeros()?],
            point: filled(parts, 0.0)?,
            sizes: filled(parts, Size::default())?,
            largest: filled(parts, Size::default())?,
            changes: filled(parts, Changes::default())?,
        })
    }

    pub(super) const fn share(&self) -> f64 {
        self.share
    }

    /// Whether the last estimate saw no change of the diffusion with the state.
    pub(super) fn is_additive(&self) -> bool {
        self.changes.iter().all(|changes| changes.swing == 0.0)
    }

    /// Starts the next estimates from this state, and says whether the coefficients are finite there.
    pub(super) fn move_to<A, B>(
        &mut self,
        system: &mut Equations<f64, A, B>,
        x: &[f64],
        t: f64,
    ) -> bool
    where
        A: FnMut(&[f64], f64, &mut [f64]),
        B: FnMut(&[f64], f64, &mut [f64]),
    {
        let Coefficients { drift, diffusion } = &mut self.here;
        system.drift_at(x, t, drift);
        system.diffusion_at(x, t, diffusion);
        drift.iter().chain(&*diffusion).all(|value| value.is_finite())
    }

    /// Notes that the step of the last estimate was taken.
    pub(super) fn count_step(&mut self) {
        for (largest, size) in self.largest.iter_mut().zip(&self.sizes) {
            *largest = largest.greater(*size);
        }
    }

    /// For a step of `dt` from the state that was last moved to. It is infinite if a coefficient is not finite nearby.
    pub(super) fn estimate<A, B>(
        &mut self,
        system: &mut Equations<f64, A, B>,
        x: &[f64],
        t: f64,
        dt: f64,
    ) -> Excess
    where
        A: FnMut(&[f64], f64, &mut [f64]),
        B: FnMut(&[f64], f64, &mut [f64]),
    {
        self.probe(system, x, t, dt);
        let mut worst = Excess::default();
        for (part, changes) in self.changes.iter().enumerate() {
            // Less than this cannot show in the state.
            let rounding = 4.0 * f64::EPSILON * x[part].abs();
            let (size, largest) = (self.sizes[part], self.sizes[part].greater(self.largest[part]));
            let [[linear, curved], relaxed] =
                [size, largest].map(|size| self.excess(changes, size, largest, rounding));
            worst = Excess {
                strict: worst.strict.max(linear).max(curved),
                linear: worst.linear.max(linear),
                relaxed: worst.relaxed.max(relaxed[0]).max(relaxed[1]),
            };
        }
        worst
    }

    /// The excess by the rate and by time, and that by what is not linear in the state.
    fn excess(&self, changes: &Changes, size: Size, largest: Size, rounding: f64) -> [f64; 2] {
        let Changes { response, feedback, bend, swing, trend, curve } = *changes;
        if !(size.movement + response + feedback + bend + swing + curve.movement + curve.noise)
            .is_finite()
        {
            return [f64::INFINITY; 2];
        }
        let over = |error: f64, allowed: f64| error / (allowed + rounding + f64::MIN_POSITIVE);
        let (square, movement) = (self.share * self.share, size.movement + response);
        let linear = over(feedback, square * size.movement + self.share * response)
            .max(over(curve.movement, square * (movement + trend.movement)))
            .max(over(curve.noise, square * (size.noise + trend.noise)));
        let swing = over(swing, Real::sqrt(self.tolerance) * size.noise);
        // A drift such as x² bends even where it vanishes.
        let bend = over(bend, self.share * (largest.movement + response));
        [Real::sqrt(linear), Real::sqrt(bend).max(swing * swing)]
    }

    /// Finds the sizes and the changes.
    fn probe<A, B>(&mut self, system: &mut Equations<f64, A, B>, x: &[f64], t: f64, dt: f64)
    where
        A: FnMut(&[f64], f64, &mut [f64]),
        B: FnMut(&[f64], f64, &mut [f64]),
    {
        let Self { here, probed: [ahead, first, second], point, sizes, changes, .. } = self;
        let (noises, root) = (here.diffusion.len() / x.len(), Real::sqrt(dt));
        // The noise that a part would get from the diffusion with these entries.
        let noise = |part: usize, entry: &dyn Fn(usize) -> f64| {
            root * (part * noises..(part + 1) * noises).map(entry).fold(0.0, libm::hypot)
        };
        let mut evaluate = |point: &[f64], time: f64, at: &mut Coefficients| {
            system.drift_at(point, time, &mut at.drift);
            system.diffusion_at(point, time, &mut at.diffusion);
        };
        for (part, size) in sizes.iter_mut().enumerate() {
            let noise = noise(part, &|at| here.diffusion[at]);
            *size = Size { movement: here.drift[part].abs() * dt + noise, noise };
        }

        for (sign, at) in [(-1.0, &mut *first), (1.0, &mut *ahead)] {
            for (part, point) in point.iter_mut().enumerate() {
                *point = x[part] + sign * weight(part) * sizes[part].movement;
            }
            evaluate(point, t, at);
        }
        for (part, changes) in changes.iter_mut().enumerate() {
            let [back, forth] = [&*first, &*ahead].map(|to| to.drift[part] - here.drift[part]);
            let [one, other] = [&*first, &*ahead]
                .map(|to| noise(part, &|at| to.diffusion[at] - here.diffusion[at]));
            changes.response = forth.abs() * dt;
            changes.bend = 0.5 * (back + forth).abs() * dt;
            changes.swing = 0.5 * (one + other);
        }

        // Away from the state, a rate that varies in time shows even at an equilibrium.
        evaluate(point, t + GOLDEN * dt, first);
        evaluate(point, t + dt, second);
        let sag = |[start, middle, end]: [f64; 3]| (middle - start) - GOLDEN * (end - start);
        for (part, changes) in changes.iter_mut().enumerate() {
            let times = [&*ahead, &*first, &*second];
            changes.trend = Size {
                movement: (second.drift[part] - ahead.drift[part]).abs() * dt,
                noise: noise(part, &|at| second.diffusion[at] - ahead.diffusion[at]),
            };
            changes.curve = Size {
                movement: sag(times.map(|then| then.drift[part])).abs() * dt,
                noise: noise(part, &|at| sag(times.map(|then| then.diffusion[at]))),
            };
        }

        for (part, point) in point.iter_mut().enumerate() {
            *point += (ahead.drift[part] - here.drift[part]) * dt;
        }
        system.drift_at(point, t, &mut first.drift);
        for (part, changes) in changes.iter_mut().enumerate() {
            changes.feedback = (first.drift[part] - ahead.drift[part]).abs() * dt;
        }
    }
}

impl Size {
    fn greater(self, other: Self) -> Self {
        Self { movement: self.movement.max(other.movement), noise: self.noise.max(other.noise) }
    }
}

/// Neighbours move against each other, which is the fastest mode of most chains, and never alike.
pub(super) fn weight(part: usize) -> f64 {
    let turns = part as f64 * GOLDEN;
    let size = 1.0 + 0.5 * (turns - libm::floor(turns));
    if part.is_multiple_of(2) { size } else { -size }
}
