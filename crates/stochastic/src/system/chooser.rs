//! Chooses each path's steps from its own past alone.
//!
//! Steps end on multiples of powers of two, where the Wiener path is quick. So paths that need steps of one length
//! take them at the same times, and share the calls of the drift and the diffusion.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::cmp::Reverse;

use noise_math::check::{Checked, count, require};

use super::driven::Driven;
use super::equations::{NEW_STATE, require_finite};
use super::estimate::{Estimator, Excess};
use super::pulses::Pulses;
use super::shape::column;
use super::stepping::{Scheme, SolveError};
use crate::memory::filled;

/// The most steps that are chosen between two times.
const MOST_STEPS: usize = 1 << 22;
/// The shortest step, as a share of the time from the start to the next result.
const SHORTEST: f64 = 1.0 / (1_u64 << 40) as f64;
/// So many of those may miss the tolerance, as they must where a coefficient is singular.
const MOST_FORCED: f64 = 4096.0;
/// A step that is at most this share of the longest so far is held to the relaxed measure of its error.
const RELAXED: f64 = 0.125;
/// A state often starts where a coefficient vanishes, so that any change in it is large. For the first share
/// of the time to the first result, steps no longer than the second share may pass over that.
const OUTSET: [f64; 2] = [1.0 / 64.0, 1.0 / 4096.0];

/// What one path remembers.
#[derive(Clone, Copy, Default)]
struct Progress {
    /// The power of two that is tried next.
    step: f64,
    /// Of the steps that met the strict measure.
    longest_taken: f64,
    /// Since the last result.
    tries: usize,
    time_to_force: f64,
}

/// The way from one result to the next.
#[derive(Clone, Copy, Default)]
struct Leg {
    end: f64,
    /// The time from the start to its end.
    span: f64,
    is_first: bool,
    shortest: f64,
    longest: f64,
}

/// Some of the paths that try one step: for each, its slot in the estimate and its place among all paths.
type Members = Vec<(usize, usize)>;

pub(super) struct Chooser<'a> {
    driven: Driven<'a>,
    scheme: Scheme,
    estimator: Estimator,
    pulses: Pulses,
    start: f64,
    leg: Leg,
    progress: Vec<Progress>,
    /// The places of the paths that wait for each step, by the bits of its ends. The earliest go first, and
    /// of those the longest, so that a step is tried once for all that will need it.
    waiting: BTreeMap<(u64, Reverse<u64>), Vec<usize>>,
    /// The states of the paths that are being worked on.
    gathered: Vec<f64>,
}

impl<'a> Chooser<'a> {
    pub(super) fn new(
        mut driven: Driven<'a>,
        scheme: Scheme,
        tolerance: f64,
        initial: &[f64],
        whole: [f64; 2],
    ) -> Checked<Self> {
        let shape = driven.system.shape();
        let estimator = Estimator::new(shape, scheme, tolerance)?;
        Ok(Self {
            pulses: Pulses::find(&mut driven.system, initial, whole, estimator.share())?,
            driven,
            scheme,
            estimator,
            start: whole[0],
            leg: Leg::default(),
            progress: filled(shape.paths, Progress { step: f64::INFINITY, ..Progress::default() })?,
            waiting: BTreeMap::new(),
            gathered: filled(shape.lengths()[0], 0.0)?,
        })
    }

    pub(super) fn chosen_steps(
        &mut self,
        x: &mut [f64],
        [from, to]: [f64; 2],
    ) -> Result<(), SolveError> {
        let span = to - self.start;
        let shortest = power_of_two((SHORTEST * span).max(4.0 * f64::EPSILON * to));
        let longest = power_of_two(0.5 * self.estimator.share() * span).max(shortest);
        self.leg = Leg { end: to, span, is_first: from == self.start, shortest, longest };
        for place in 0..self.progress.len() {
            let progress = &mut self.progress[place];
            (progress.tries, progress.time_to_force) =
                (0, (MOST_FORCED * shortest).min(1e-3 * span));
            // The bits of −0 would sort last.
            self.enqueue(place, from.abs())?;
        }
        while let Some(((t, Reverse(end)), places)) = self.waiting.pop_first() {
            self.try_step(x, &places, [t, end].map(f64::from_bits))?;
        }
        Ok(())
    }

    /// Makes a path wait for its next step from `t`, unless it has arrived.
    fn enqueue(&mut self, place: usize, t: f64) -> Result<(), SolveError> {
        let (Leg { end: to, shortest, longest, .. }, progress) =
            (self.leg, &mut self.progress[place]);
        if t >= to {
            return Ok(());
        }
        progress.tries += 1;
        let allowed = "fewer: the equation is stiff. Give more times, or a fixed dt";
        count(
            "the number of steps to the next time",
            progress.tries,
            progress.tries <= MOST_STEPS,
            allowed,
        )
        .map_err(|cause| self.driven.stopped(t, place, cause))?;
        let end =
            |step: f64| if to - t <= step { to } else { (libm::floor(t / step) + 1.0) * step };
        progress.step = progress.step.clamp(shortest, longest);
        while progress.step > self.pulses.longest_step([t, end(progress.step)]).max(shortest) {
            progress.step *= 0.5;
        }
        let step = (t.to_bits(), Reverse(end(progress.step).to_bits()));
        self.waiting.entry(step).or_default().push(place);
        Ok(())
    }

    /// The paths in these places each take this step, or wait for a shorter one.
    fn try_step(
        &mut self,
        x: &mut [f64],
        places: &[usize],
        span: [f64; 2],
    ) -> Result<(), SolveError> {
        let [t, end] = span;
        self.gather(x, places);
        self.estimator.estimate(&mut self.driven.system, &self.gathered, places, t, end - t);
        let [mut general, mut additive, mut refused, mut forced] = [const { Members::new() }; 4];
        for (slot, &place) in places.iter().enumerate() {
            let [_, least] = self.excess(slot, place, t, end - t);
            let members = match least <= 1.0 {
                true if self.estimator.excess(slot).is_additive => &mut additive,
                true => &mut general,
                false => &mut refused,
            };
            members.push((slot, place));
        }
        self.attempt(x, &general, span, false, &mut refused)?;
        self.attempt(x, &additive, span, true, &mut refused)?;
        for (slot, place) in refused {
            if self.progress[place].step > self.leg.shortest {
                self.progress[place].step = power_of_two(0.75 * (end - t));
                self.enqueue(place, t)?;
            } else {
                forced.push((slot, place));
            }
        }
        self.force(x, &forced, span)
    }

    /// By the strict measure, and by the kindest that applies to a step of `dt`.
    fn excess(&self, slot: usize, place: usize, t: f64, dt: f64) -> [f64; 2] {
        let (Excess { strict, linear, relaxed, .. }, leg) = (self.estimator.excess(slot), self.leg);
        let is_outset = leg.is_first && t - self.start < OUTSET[0] * leg.span;
        let strict = if is_outset && dt <= OUTSET[1] * leg.span { linear } else { strict };
        let is_relaxed = dt <= RELAXED * self.progress[place].longest_taken;
        [strict, if is_relaxed { strict.min(relaxed) } else { strict }]
    }

    /// Takes the step. It is refused for the paths that it leads to where the coefficients are not finite.
    fn attempt(
        &mut self,
        x: &mut [f64],
        members: &Members,
        [t, end]: [f64; 2],
        is_additive: bool,
        refused: &mut Members,
    ) -> Result<(), SolveError> {
        if members.is_empty() {
            return Ok(());
        }
        self.step(self.scheme, x, members, [t, end], is_additive)?;
        let are_defined = self.estimator.are_defined(&mut self.driven.system, &self.gathered, end);
        for (index, (&(slot, place), is_defined)) in members.iter().zip(are_defined).enumerate() {
            if !is_defined {
                refused.push((slot, place));
                continue;
            }
            let (dt, step) = (end - t, self.progress[place].step);
            let ([strict, _], [_, doubled]) =
                (self.excess(slot, place, t, dt), self.excess(slot, place, t, 2.0 * step));
            let progress = &mut self.progress[place];
            if strict <= 1.0 {
                progress.longest_taken = progress.longest_taken.max(dt);
            }
            // With a margin, since a refusal wastes an estimate.
            if dt > 0.5 * step && doubled * step / dt <= 0.45 {
                progress.step = 2.0 * step;
            }
            self.keep(x, members, index, end)?;
        }
        Ok(())
    }

    /// Takes Euler's step, which needs the coefficients at its start alone.
    fn force(
        &mut self,
        x: &mut [f64],
        members: &Members,
        [t, end]: [f64; 2],
    ) -> Result<(), SolveError> {
        if members.is_empty() {
            return Ok(());
        }
        self.step(Scheme::EulerMaruyama, x, members, [t, end], false)?;
        for (index, &(_, place)) in members.iter().enumerate() {
            self.progress[place].time_to_force -= end - t;
            let has_time = self.progress[place].time_to_force >= 0.0;
            let allowed =
                "short enough to meet the tolerance: the equation is singular or too stiff here";
            require_finite(column(&self.gathered, members.len(), index))
                .and_then(|()| require("the shortest step", end - t, has_time, allowed))
                .map_err(|cause| self.driven.stopped(t, place, cause))?;
            self.keep(x, members, index, end)?;
        }
        Ok(())
    }

    /// Leaves the members' new states gathered, whether they are finite or not.
    fn step(
        &mut self,
        scheme: Scheme,
        x: &[f64],
        members: &Members,
        span: [f64; 2],
        is_additive: bool,
    ) -> Result<(), SolveError> {
        let places: Vec<usize> = members.iter().map(|&(_, place)| place).collect();
        self.gather(x, &places);
        match self.driven.step(scheme, &mut self.gathered, &places, span, is_additive) {
            Err(cause) if cause.name() != NEW_STATE => Err(SolveError::at(span[0])(cause)),
            _ => Ok(()),
        }
    }

    fn gather(&mut self, x: &[f64], places: &[usize]) {
        self.gathered.clear();
        for row in x.chunks_exact(self.progress.len()) {
            self.gathered.extend(places.iter().map(|&place| row[place]));
        }
    }

    /// Makes the gathered state of the member with this index its path's own, at the time `end`.
    fn keep(
        &mut self,
        x: &mut [f64],
        members: &Members,
        index: usize,
        end: f64,
    ) -> Result<(), SolveError> {
        let (slot, place) = members[index];
        let rows = x.chunks_exact_mut(self.progress.len());
        rows.zip(column(&self.gathered, members.len(), index))
            .for_each(|(row, part)| row[place] = part);
        self.estimator.count_step(slot, place);
        self.enqueue(place, end)
    }
}

/// The largest one that is no more than `length`, or else the smallest normal one.
pub(super) fn power_of_two(length: f64) -> f64 {
    f64::from_bits(length.to_bits() & f64::INFINITY.to_bits()).max(f64::MIN_POSITIVE)
}
