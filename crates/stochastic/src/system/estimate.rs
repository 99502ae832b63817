//! The error of a step, estimated before it is taken.
//!
//! Refining the steps whose own noise shows a large error would bias the law, however small the tolerance
//! (Gaines and Lyons, 1997). So the estimate moves the state by the size of a typical step, and
//! sees how the coefficients change. Each part's error is a share of its own movement, so units do not matter.

use alloc::vec::Vec;

use noise_math::Real;
use noise_math::check::Checked;

use super::Scheme;
use super::driven::Batch;
use super::shape::{Shape, column};
use crate::memory::filled;

/// No period divides a step in this ratio, and no two parts get the same weight by it.
const GOLDEN: f64 = 0.381_966_011_250_105_1;

/// The drift and the diffusion at one point of each path.
struct Coefficients {
    drift: Vec<f64>,
    diffusion: Vec<f64>,
}

impl Coefficients {
    fn set(&mut self, system: &mut Batch<'_>, x: &[f64], t: f64) {
        self.drift.resize(x.len(), 0.0);
        self.diffusion.resize(x.len() * system.shape().columns(), 0.0);
        system.drift_at(x, t, &mut self.drift);
        system.diffusion_at(x, t, &mut self.diffusion);
    }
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
    /// Whether the diffusion was not seen to change with the state.
    pub(super) is_additive: bool,
}

/// An estimate is for some of the paths. Each has a *slot* among those, and a *place* among all.
pub(super) struct Estimator {
    tolerance: f64,
    /// The share of the equation's shortest time scale that a step may cover.
    share: f64,
    parts: usize,
    here: Coefficients,
    probed: [Coefficients; 3],
    point: Vec<f64>,
    sizes: Vec<Size>,
    changes: Vec<Changes>,
    excesses: Vec<Excess>,
    /// The parts of each place in turn.
    largest: Vec<Size>,
}

impl Estimator {
    pub(super) fn new(shape: Shape<true>, scheme: Scheme, tolerance: f64) -> Checked<Self> {
        let [state, entries, _] = shape.lengths();
        let zeros = || {
            Checked::Ok(Coefficients {
                drift: filled(state, 0.0)?,
                diffusion: filled(entries, 0.0)?,
            })
        };
        // The error in the drift goes as the share, or as its square.
        let is_first_order = matches!(scheme, Scheme::EulerMaruyama | Scheme::Milstein);
        Ok(Self {
            tolerance,
            share: if is_first_order { tolerance } else { 0.5 * Real::sqrt(tolerance) },
            parts: shape.parts,
            here: zeros()?,
            probed: [zeros()?, zeros()?, zeros()?],
            point: filled(state, 0.0)?,
            sizes: filled(state, Size::default())?,
            changes: filled(state, Changes::default())?,
            excesses: filled(shape.paths, Excess::default())?,
            largest: filled(state, Size::default())?,
        })
    }

    pub(super) const fn share(&self) -> f64 {
        self.share
    }

    /// By the last estimate. It is infinite if a coefficient is not finite nearby.
    pub(super) fn excess(&self, slot: usize) -> Excess {
        self.excesses[slot]
    }

    /// Whether each of these states is finite, and the coefficients there.
    pub(super) fn are_defined(&mut self, system: &mut Batch<'_>, x: &[f64], t: f64) -> Vec<bool> {
        self.here.set(system, x, t);
        let (paths, all) = (x.len() / self.parts, [x, &self.here.drift, &self.here.diffusion]);
        let is_defined =
            |slot| all.iter().all(|rows| column(rows, paths, slot).all(f64::is_finite));
        (0..paths).map(is_defined).collect()
    }

    /// Notes that a path took the step of the last estimate.
    pub(super) fn count_step(&mut self, slot: usize, place: usize) {
        for (part, largest) in
            self.largest[place * self.parts..][..self.parts].iter_mut().enumerate()
        {
            *largest = largest.greater(self.sizes[part * self.excesses.len() + slot]);
        }
    }

    /// Estimates a step of `dt` for the paths in these places, whose states are `x`.
    pub(super) fn estimate(
        &mut self,
        system: &mut Batch<'_>,
        x: &[f64],
        places: &[usize],
        t: f64,
        dt: f64,
    ) {
        self.probe(system, x, t, dt);
        self.excesses.clear();
        for (slot, place) in places.iter().enumerate() {
            let mut worst = Excess { is_additive: true, ..Excess::default() };
            for part in 0..self.parts {
                let at = part * places.len() + slot;
                // Less than this cannot show in the state.
                let (changes, rounding) = (&self.changes[at], 4.0 * f64::EPSILON * x[at].abs());
                let size = self.sizes[at];
                let largest = size.greater(self.largest[place * self.parts + part]);
                let [[linear, curved], relaxed] =
                    [size, largest].map(|size| self.part_excess(changes, size, largest, rounding));
                worst = Excess {
                    strict: worst.strict.max(linear).max(curved),
                    linear: worst.linear.max(linear),
                    relaxed: worst.relaxed.max(relaxed[0]).max(relaxed[1]),
                    is_additive: worst.is_additive && changes.swing == 0.0,
                };
            }
            self.excesses.push(worst);
        }
    }

    /// The excess by the rate and by time, and that by what is not linear in the state.
    fn part_excess(&self, changes: &Changes, size: Size, largest: Size, rounding: f64) -> [f64; 2] {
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
    fn probe(&mut self, system: &mut Batch<'_>, x: &[f64], t: f64, dt: f64) {
        let Self { here, probed: [ahead, first, second], point, sizes, changes, parts, .. } = self;
        let (paths, columns, root) = (x.len() / *parts, system.shape().columns(), Real::sqrt(dt));
        // Each part of each path: where it lies in a state, and where its first entry lies in a diffusion.
        let all = (0..*parts).flat_map(|part| {
            (0..paths).map(move |slot| (part * paths + slot, part * columns * paths + slot))
        });
        // The noise that a part would get from a diffusion with these entries.
        let noise = |first: usize, entry: &dyn Fn(usize) -> f64| {
            let others = (1..columns).map(|column| entry(first + column * paths));
            root * others.fold(entry(first).abs(), libm::hypot)
        };
        here.set(system, x, t);
        point.resize(x.len(), 0.0);
        sizes.resize(x.len(), Size::default());
        changes.resize(x.len(), Changes::default());
        all.clone().for_each(|(at, row)| {
            let noise = noise(row, &|entry| here.diffusion[entry]);
            sizes[at] = Size { movement: here.drift[at].abs() * dt + noise, noise };
        });

        for (sign, there) in [(-1.0, &mut *first), (1.0, &mut *ahead)] {
            for part in 0..*parts {
                let reach = sign * weight(part);
                (part * paths..(part + 1) * paths)
                    .for_each(|at| point[at] = x[at] + reach * sizes[at].movement);
            }
            there.set(system, point, t);
        }
        all.clone().for_each(|(at, row)| {
            let [back, forth] = [&*first, &*ahead].map(|to| to.drift[at] - here.drift[at]);
            let [one, other] = [&*first, &*ahead]
                .map(|to| noise(row, &|entry| to.diffusion[entry] - here.diffusion[entry]));
            changes[at].response = forth.abs() * dt;
            changes[at].bend = 0.5 * (back + forth).abs() * dt;
            changes[at].swing = 0.5 * (one + other);
        });

        // Away from the state, a rate that varies in time shows even at an equilibrium.
        first.set(system, point, t + GOLDEN * dt);
        second.set(system, point, t + dt);
        let sag = |[start, middle, end]: [f64; 3]| (middle - start) - GOLDEN * (end - start);
        all.for_each(|(at, row)| {
            let times = [&*ahead, &*first, &*second];
            changes[at].trend = Size {
                movement: (second.drift[at] - ahead.drift[at]).abs() * dt,
                noise: noise(row, &|entry| second.diffusion[entry] - ahead.diffusion[entry]),
            };
            changes[at].curve = Size {
                movement: sag(times.map(|then| then.drift[at])).abs() * dt,
                noise: noise(row, &|entry| sag(times.map(|then| then.diffusion[entry]))),
            };
        });

        for (at, point) in point.iter_mut().enumerate() {
            *point += (ahead.drift[at] - here.drift[at]) * dt;
        }
        system.drift_at(point, t, &mut first.drift);
        for (at, changes) in changes.iter_mut().enumerate() {
            changes.feedback = (first.drift[at] - ahead.drift[at]).abs() * dt;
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
