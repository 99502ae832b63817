//! Takes a system from each given time to the next.

use alloc::vec::Vec;

use noise_math::ParameterError;
use noise_math::check::{Checked, count, finite, require};

use super::equations::{Equations, NEW_STATE};
use super::estimate::Estimator;
use super::pulses::Pulses;
use super::stepping::{Length, Scheme, SolveError, Stepping};
use crate::memory::filled;
use crate::{Law, WienerPath};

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
const OPENING: [f64; 2] = [1.0 / 64.0, 1.0 / 4096.0];

/// A system, and the Wiener path that drives it.
struct Driven<'a, A, B> {
    system: &'a mut Equations<f64, A, B>,
    law: Law,
    wiener: WienerPath,
    increments: Vec<f64>,
    pairs: Vec<[f64; 2]>,
}

impl<A, B> Equations<f64, A, B>
where
    A: FnMut(&[f64], f64, &mut [f64]),
    B: FnMut(&[f64], f64, &mut [f64]),
{
    pub(super) fn solve(
        &mut self,
        law: Law,
        stepping: Stepping,
        wiener: WienerPath,
        (initial, times): (&[f64], &[f64]),
        states: &mut [f64],
    ) -> Result<(), SolveError> {
        let (start, [parts, noises]) = (times.first().copied().unwrap_or(0.0), self.shape());
        let at_start = stopped_at(start);
        check(parts, initial, times, states).map_err(at_start)?;
        let (increments, pairs) = (filled(noises, 0.0), filled(noises, [0.0; 2]));
        let (increments, pairs) = (increments.map_err(at_start)?, pairs.map_err(at_start)?);
        let mut driven = Driven { system: self, law, wiener, increments, pairs };
        let scheme = stepping.scheme.unwrap_or(match (law, stepping.length) {
            (Law::Stratonovich, _) => Scheme::Heun,
            (Law::Ito, Length::Fixed { .. }) => Scheme::EulerMaruyama,
            (Law::Ito, Length::Chosen { .. }) => Scheme::Platen,
        });
        match stepping.length {
            Length::Fixed { dt } => {
                tabulate(initial, times, states, |x, span| driven.equal_steps(scheme, x, span, dt))
            }
            Length::Chosen { tolerance } => {
                let estimator =
                    Estimator::new(parts, noises, scheme, tolerance).map_err(at_start)?;
                let mut read = |x: &[f64], t: f64, entries: &mut [f64]| {
                    driven.system.drift_at(x, t, &mut entries[..parts]);
                    driven.system.diffusion_at(x, t, &mut entries[parts..]);
                };
                let (entries, span) = (parts + parts * noises, [start, times[times.len() - 1]]);
                let pulses = Pulses::find(&mut read, entries, initial, span, estimator.share());
                let mut chooser = Chooser {
                    pulses: pulses.map_err(at_start)?,
                    driven,
                    scheme,
                    estimator,
                    start,
                    step: f64::INFINITY,
                    longest_taken: 0.0,
                    before: filled(parts, 0.0).map_err(at_start)?,
                };
                chooser.estimator.move_to(chooser.driven.system, initial, start);
                tabulate(initial, times, states, |x, span| chooser.chosen_steps(x, span))
            }
        }
    }
}

fn check(parts: usize, initial: &[f64], times: &[f64], states: &[f64]) -> Checked<()> {
    count("the length of the state", initial.len(), initial.len() == parts, "the number of parts")?;
    let fits = !times.is_empty() && times.len().checked_mul(parts) == Some(states.len());
    count("the length of the results", states.len(), fits, "a state for each of 1 or more times")?;
    for &part in initial {
        finite("a part of the initial state", part)?;
    }
    let allowed = "from 0 to 1e30, and no earlier than the one before";
    let rise = |last, &time| require("a time", time, (last..=1e30).contains(&time), allowed);
    times.iter().try_fold(0.0, rise).map(drop)
}

/// Gives each row of `states` what `advance` makes of the row before, over the span between their times.
fn tabulate(
    initial: &[f64],
    times: &[f64],
    states: &mut [f64],
    mut advance: impl FnMut(&mut [f64], [f64; 2]) -> Result<(), SolveError>,
) -> Result<(), SolveError> {
    let parts = initial.len();
    states[..parts].copy_from_slice(initial);
    for (row, span) in (1..).zip(times.windows(2)) {
        states.copy_within((row - 1) * parts..row * parts, row * parts);
        advance(&mut states[row * parts..][..parts], [span[0], span[1]])?;
    }
    Ok(())
}

fn stopped_at(time: f64) -> impl Fn(ParameterError) -> SolveError + Copy {
    move |cause| SolveError { time, cause }
}

impl<A, B> Driven<'_, A, B>
where
    A: FnMut(&[f64], f64, &mut [f64]),
    B: FnMut(&[f64], f64, &mut [f64]),
{
    fn equal_steps(
        &mut self,
        scheme: Scheme,
        x: &mut [f64],
        [from, to]: [f64; 2],
        dt: f64,
    ) -> Result<(), SolveError> {
        // Times that are `dt` apart but for rounding get one step.
        let steps = libm::ceil((to - from) / dt * (1.0 - 1e-6)).max(1.0);
        let allowed = "at least 1e-15 of the gap between two times";
        require("dt", dt, steps <= 1e15, allowed).map_err(stopped_at(from))?;
        let (length, last) = ((to - from) / steps, steps as u64);
        let time =
            |step: u64| if step == last { to } else { (from + step as f64 * length).min(to) };
        (0..last).try_for_each(|step| self.step(scheme, x, [time(step), time(step + 1)], false))
    }

    fn step(
        &mut self,
        scheme: Scheme,
        x: &mut [f64],
        [t, end]: [f64; 2],
        is_additive: bool,
    ) -> Result<(), SolveError> {
        let Self { system, law, wiener, increments: dw, pairs } = self;
        let (dt, own_law) =
            (end - t, if scheme == Scheme::Heun { Law::Stratonovich } else { Law::Ito });
        match scheme {
            Scheme::Additive => wiener.fill_integrals(t, end, pairs),
            _ => wiener.fill_increments(t, end, dw),
        }
        .and_then(|()| {
            system.under([*law, own_law], |system| match scheme {
                Scheme::EulerMaruyama => system.euler_maruyama(x, t, dt, dw),
                Scheme::Milstein => system.milstein(x, t, dt, dw),
                Scheme::Heun => system.heun(x, t, dt, dw),
                Scheme::Platen => system.platen(x, t, dt, dw, is_additive),
                Scheme::Additive => system.additive(x, t, dt, pairs),
            })
        })
        .map_err(stopped_at(t))
    }
}

/// Chooses steps from the path's own past alone. They end on multiples of powers of two, where the Wiener path is
/// quick, and where paths that need steps of one length take them at the same times.
struct Chooser<'a, A, B> {
    driven: Driven<'a, A, B>,
    scheme: Scheme,
    estimator: Estimator,
    pulses: Pulses,
    start: f64,
    /// The power of two that is tried next.
    step: f64,
    /// Of the steps that met the strict measure.
    longest_taken: f64,
    /// The state to go back to.
    before: Vec<f64>,
}

impl<A, B> Chooser<'_, A, B>
where
    A: FnMut(&[f64], f64, &mut [f64]),
    B: FnMut(&[f64], f64, &mut [f64]),
{
    fn chosen_steps(&mut self, x: &mut [f64], [from, to]: [f64; 2]) -> Result<(), SolveError> {
        let span = to - self.start;
        let shortest = power_of_two((SHORTEST * span).max(4.0 * f64::EPSILON * to));
        let longest = power_of_two(0.5 * self.estimator.share() * span).max(shortest);
        let mut time_to_force = (MOST_FORCED * shortest).min(1e-3 * span);
        let (mut t, mut tries) = (from, 0);
        while t < to {
            tries += 1;
            let allowed = "fewer: the equation is stiff. Give more times, or a fixed dt";
            count("the number of steps to the next time", tries, tries <= MOST_STEPS, allowed)
                .map_err(stopped_at(t))?;
            let step = self.step.clamp(shortest, longest);
            let end = if to - t <= step { to } else { (libm::floor(t / step) + 1.0) * step };
            let dt = end - t;
            if step > self.pulses.longest_step([t, end]).max(shortest) {
                self.step = 0.5 * step;
                continue;
            }

            let excess = self.estimator.estimate(self.driven.system, x, t, dt);
            let is_opening = from == self.start && t - from < OPENING[0] * span;
            let longest_relaxed = RELAXED * self.longest_taken;
            let strict = |dt: f64| match is_opening && dt <= OPENING[1] * span {
                true => excess.linear,
                false => excess.strict,
            };
            let least = |dt: f64| match dt <= longest_relaxed {
                true => strict(dt).min(excess.relaxed),
                false => strict(dt),
            };
            if least(dt) <= 1.0 && self.attempt(x, [t, end])? {
                if strict(dt) <= 1.0 {
                    self.longest_taken = self.longest_taken.max(dt);
                }
                // With a margin, since a refusal wastes an estimate.
                let may_double = dt > 0.5 * step && least(2.0 * step) * step / dt <= 0.45;
                self.step = if may_double { 2.0 * step } else { step };
            } else if step > shortest {
                self.step = power_of_two(0.75 * dt);
                continue;
            } else {
                // Euler's step needs the coefficients at its start alone.
                self.driven.step(Scheme::EulerMaruyama, x, [t, end], false)?;
                self.estimator.move_to(self.driven.system, x, end);
                time_to_force -= dt;
                let allowed = "short enough to meet the tolerance: the equation is singular or too stiff here";
                require("the shortest step", dt, time_to_force >= 0.0, allowed)
                    .map_err(stopped_at(t))?;
            }
            self.estimator.count_step();
            t = end;
        }
        Ok(())
    }

    /// Takes a step, unless it leads to where the coefficients are not finite.
    fn attempt(&mut self, x: &mut [f64], [t, end]: [f64; 2]) -> Result<bool, SolveError> {
        self.before.copy_from_slice(x);
        match self.driven.step(self.scheme, x, [t, end], self.estimator.is_additive()) {
            Err(error) if error.cause.name() == NEW_STATE => return Ok(false),
            outcome => outcome?,
        }
        let is_defined = self.estimator.move_to(self.driven.system, x, end);
        if !is_defined {
            x.copy_from_slice(&self.before);
            self.estimator.move_to(self.driven.system, x, t);
        }
        Ok(is_defined)
    }
}

/// The largest one that is no more than `length`, or else the smallest normal one.
pub(super) fn power_of_two(length: f64) -> f64 {
    f64::from_bits(length.to_bits() & f64::INFINITY.to_bits()).max(f64::MIN_POSITIVE)
}
