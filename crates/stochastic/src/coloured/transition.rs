use noise_math::check::{Checked, count};
use noise_math::{Real, exp, powf, vectorize};

use super::ColouredNoise;
use super::cascade::{Cascade, Fit, FullBand, Stage};
use crate::{Draws, Element, Increment, Law, RoundingWatch};

/// One step of [`ColouredNoise`] for slices, in which every part of every value has its own η.
///
/// The caller keeps the state, which starts as zeros and has [`state_len`](Self::state_len)
/// numbers for each real part. The first step [settles](Self::settle) it. A state belongs to one slice: its layout depends on the slice's
/// length. To split a field, give each piece its own state, and [`Draws`] with its own offset.
///
/// ```
/// use stochastic::{ColouredNoise, Draws};
///
/// let pink = ColouredNoise::new(0.05, 1.0)?.tau(0.1)?;
/// let mut field = vec![0.0_f64; 1024];
/// let mut state = vec![0.0; field.len() * pink.state_len()];
/// for (step, dt) in (0..).zip([0.01, 0.02, 0.005]) {
///     pink.transition(dt)?.add(Draws::new(7, step), &mut state, &mut field)?;
/// }
/// # Ok::<(), stochastic::ParameterError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ColouredTransition<T> {
    noise: ColouredNoise<T>,
    dt: T,
    /// The standard deviation of the increment that enters the cascade: √(S(0)·dt).
    spread: T,
    cascade: Cascade<T>,
    accepts_rounding: bool,
}

impl<T: Real> ColouredTransition<T> {
    pub(super) fn new(noise: ColouredNoise<T>, dt: T) -> Self {
        Self::fitted(noise, dt, Stage::fit_in_frequency, noise.top_stage())
    }

    fn fitted(noise: ColouredNoise<T>, dt: T, fit: Fit<T>, top: Option<FullBand<T>>) -> Self {
        let level = noise.sigma * powf(noise.corner(), -T::HALF * noise.alpha);
        let cascade = Cascade::new(&noise, dt, fit, top);
        Self { noise, dt, spread: level * dt.sqrt(), cascade, accepts_rounding: false }
    }

    /// The same step, which [`add`](Self::add) and [`multiply`](Self::multiply) take even if rounding loses it.
    ///
    /// That suits a step too short to matter, such as the last one to an exact time.
    #[must_use]
    pub fn rounded(self) -> Self {
        Self { accepts_rounding: true, ..self }
    }

    /// The watch after a step of `values`, which is of the `kind` that its standard deviation makes.
    #[doc(hidden)]
    pub fn watch<E: Element<T>>(
        &self,
        before: Option<RoundingWatch>,
        kind: fn(f64) -> Increment,
        values: &[E],
    ) -> Checked<RoundingWatch> {
        let after = |spread: T| RoundingWatch::after(before, kind(spread.to_f64()), values);
        if self.noise.is_white() {
            return after(self.spread);
        }
        // The true size takes long to find, and mostly a lower bound settles the matter.
        after(T::HALF * self.spread * self.cascade.slowest().sqrt())
            .or_else(|_| after(self.spread * self.cascade.rms_gain()))
    }

    /// The numbers of state per real part that this step needs. Shorter steps may need more.
    ///
    /// A longer state will do, and a state may be lengthened with zeros at any time.
    /// [`ColouredNoise::state_len`] is enough for every step.
    pub fn state_len(&self) -> usize {
        usize::from(self.noise.notes_its_step()) + self.cascade.stages().len()
    }

    /// Takes a step, and overwrites `values` with the mean of η over it.
    ///
    /// # Errors
    /// If `state` is too short. Nothing is then changed.
    pub fn fill<E: Element<T>>(
        &self,
        draws: Draws,
        state: &mut [T],
        values: &mut [E],
    ) -> Checked<()> {
        let scale = T::ONE / self.dt;
        self.run(
            draws,
            state,
            values,
            #[inline(always)]
            move |_, increment| scale * increment,
        )
    }

    /// Takes a step of du = η dt: adds ∫η dt to `values`. For white noise that is σ·√dt·N.
    ///
    /// # Errors
    /// If `state` is too short, or if the noise spans under two of the gaps between floats at over a tenth
    /// of the values, so that rounding would swell it or lose it. Nothing is then changed.
    pub fn add<E: Element<T>>(
        &self,
        draws: Draws,
        state: &mut [T],
        values: &mut [E],
    ) -> Checked<()> {
        self.check_rounding(Increment::Noise, values)?;
        self.run(
            draws,
            state,
            values,
            #[inline(always)]
            |value, increment| value + increment,
        )
    }

    /// Takes a step of du = u·η dt, by its exact solution, for each part of each value.
    ///
    /// For white noise the mean of u stays put under Itô's law, and grows as exp(σ²t/2) under
    /// Stratonovich's. Coloured noise is an ordinary function of time, so `law` has no effect.
    ///
    /// # Errors
    /// If `state` is too short, or if the factors are so near 1 that rounding would swell the noise or lose it.
    /// Nothing is then changed.
    pub fn multiply<E: Element<T>>(
        &self,
        law: Law,
        draws: Draws,
        state: &mut [T],
        values: &mut [E],
    ) -> Checked<()> {
        self.check_rounding(Increment::Factor, values)?;
        let corrected = law == Law::Ito && self.noise.is_white();
        let correction = if corrected { T::HALF * self.spread * self.spread } else { T::ZERO };
        self.run(
            draws,
            state,
            values,
            #[inline(always)]
            move |value, increment| value * exp(increment - correction),
        )
    }

    /// Puts the state for `values` in the stationary state, as
    /// [`ColouredChannel::settle`](super::ColouredChannel::settle) does, and overwrites `values`
    /// with the mean of η over the step just before. The draws are unrelated to those of any step.
    ///
    /// # Errors
    /// If `state` is too short. Nothing is then changed.
    pub fn settle<E: Element<T>>(
        &self,
        draws: Draws,
        state: &mut [T],
        values: &mut [E],
    ) -> Checked<()> {
        self.check(state, values.len() * E::PARTS)?;
        let scale = T::ONE / self.dt;
        self.settle_state(draws, state, values, &mut |values, increments| {
            for (value, increments) in values.iter_mut().zip(increments.chunks_exact(E::PARTS)) {
                *value = E::from_parts(|index| scale * increments[index]);
            }
        });
        Ok(())
    }

    /// `see` gets each block of values, with its increments in the last step.
    fn settle_state<E: Element<T>>(
        &self,
        draws: Draws,
        state: &mut [T],
        values: &mut [E],
        see: &mut dyn FnMut(&mut [E], &[T]),
    ) {
        state.fill(T::ZERO);
        let parts = values.len() * E::PARTS;
        let mut steps = (0..).zip(self.settling_run()).peekable();
        while let Some((stage, step)) = steps.next() {
            let (mut done, is_last) = (0, steps.peek().is_none());
            draws.settling(stage).for_each_block(values, |values, signal| {
                step.filter_block(signal, state, [parts, done], false);
                done += signal.len();
                if is_last {
                    see(values, signal);
                }
            });
        }
        self.note_step(state, parts);
    }

    /// Notes the length of this step, and gives that of the last: 0 if there was none.
    fn note_step(&self, state: &mut [T], parts: usize) -> T {
        match self.noise.notes_its_step() && parts > 0 {
            true => core::mem::replace(&mut state[0], self.dt),
            false => self.dt,
        }
    }

    pub(super) fn noise(&self) -> &ColouredNoise<T> {
        &self.noise
    }

    pub(super) fn rms(&self) -> T {
        self.spread / self.dt * self.cascade.rms_gain()
    }

    pub(super) fn is_finite(&self) -> bool {
        (T::ONE / self.dt * self.spread).is_finite()
    }

    /// About the least size of a settled increment or sample. A slow pole spreads each draw over many steps.
    pub(super) fn faintest(&self) -> T {
        self.spread * self.cascade.slowest().sqrt() / self.dt.greater(T::ONE)
    }

    /// One channel's step, with the same arithmetic as [`fill`](Self::fill).
    pub(super) fn filter(&self, normal: T, state: &mut [T]) -> T {
        let stages = self.cascade.stages().iter().zip(state).rev();
        let increment =
            stages.fold(self.spread * normal, |input, (stage, store)| stage.filter(input, store));
        T::ONE / self.dt * increment
    }

    /// Prepares one channel for a step of another length than the last.
    ///
    /// The stage for the full band is fitted to one length. What it stored in a long step would be a spike in
    /// a short one, so it starts again, and passes this step's increment unchanged.
    pub(super) fn restart_top(&self, normal: T, state: &mut [T]) {
        if let (Some(_), [top, others @ ..]) = (self.noise.top_stage(), self.cascade.stages()) {
            let stages = others.iter().zip(&state[1..]).rev();
            let input = stages.fold(self.spread * normal, |input, (stage, &(mut store))| {
                stage.filter(input, &mut store)
            });
            state[0] = top.steady_store(input);
        }
    }

    /// Steps that lead from the distant past to now, each short beside the time that remains.
    pub(super) fn settling_run(&self) -> impl Iterator<Item = Self> + use<T> {
        const STEPS_LEFT: i32 = 16;
        let (noise, dt) = (self.noise, self.dt);
        let power_law = if noise.alpha != T::ZERO { T::ONE / noise.corner() } else { T::ZERO };
        // Some ten times the longest memory in all.
        let first = noise.tau.greater(power_law) * T::from_f64(0.625);
        let shrink = T::ONE - T::ONE / T::from_i32(STEPS_LEFT);
        core::iter::successors(Some(first), move |&length| Some(length * shrink))
            .take_while(move |&length| length > dt.greater(T::MIN_POSITIVE) && length.is_finite())
            .map(move |length| Self::fitted(noise, length, Stage::fit_in_time, None))
            .chain((0..STEPS_LEFT).map(move |_| Self::new(noise, dt)))
    }

    fn check_rounding<E: Element<T>>(
        &self,
        kind: fn(f64) -> Increment,
        values: &[E],
    ) -> Checked<()> {
        if self.accepts_rounding { Ok(()) } else { self.watch(None, kind, values).map(drop) }
    }

    fn check(&self, state: &[T], parts: usize) -> Checked<usize> {
        let enough = parts.checked_mul(self.state_len()).is_some_and(|need| state.len() >= need);
        let allowed = "at least state_len() for each real part of the values";
        count("the length of state", state.len(), enough, allowed)
    }

    /// Replaces each part with `rule(part, increment)`, where the increment is ∫η dt.
    fn run<E: Element<T>>(
        &self,
        draws: Draws,
        state: &mut [T],
        values: &mut [E],
        rule: impl Fn(T, T) -> T + Copy,
    ) -> Checked<()> {
        let parts = values.len() * E::PARTS;
        self.check(state, parts)?;
        let last = self.note_step(state, parts);
        if last == T::ZERO && self.noise.starts_settled() {
            self.settle_state(draws, state, values, &mut |_, _| {});
        }
        let restarts_top = last != T::ZERO && last != self.dt && self.noise.top_stage().is_some();
        let mut done = 0;
        draws.for_each_block(values, |values, signal| {
            self.filter_block(signal, state, [parts, done], restarts_top);
            done += signal.len();
            vectorize(
                #[inline(always)]
                || {
                    for (value, increments) in values.iter_mut().zip(signal.chunks_exact(E::PARTS))
                    {
                        *value = E::from_parts(
                            #[inline(always)]
                            |index| rule(value.part(index), increments[index]),
                        );
                    }
                },
            );
        });
        Ok(())
    }

    /// Turns normals into increments. After any note of the step, each stage keeps its stores in a run of `parts` numbers.
    #[inline(never)]
    fn filter_block(
        &self,
        signal: &mut [T],
        state: &mut [T],
        [parts, done]: [usize; 2],
        restarts_top: bool,
    ) {
        let spread = self.spread;
        let state = &mut state[usize::from(self.noise.notes_its_step()) * parts..];
        vectorize(
            #[inline(always)]
            || {
                for value in signal.iter_mut() {
                    *value *= spread;
                }
                for (index, &stage) in self.cascade.stages().iter().enumerate().rev() {
                    let stores = &mut state[index * parts + done..];
                    if index == 0 && restarts_top {
                        for (&value, store) in signal.iter().zip(&mut *stores) {
                            *store = stage.steady_store(value);
                        }
                    }
                    for (value, store) in signal.iter_mut().zip(stores) {
                        *value = stage.filter(*value, store);
                    }
                }
            },
        );
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The variance of the last sample of a run, from the response to a draw at each of its steps.
    fn variance<I: Iterator<Item = ColouredTransition<f64>>>(run: impl Fn() -> I) -> f64 {
        let response = |kick: usize| {
            let mut state = [0.0; 16];
            let steps = run().skip(kick).enumerate();
            steps.fold(0.0, |_, (n, step)| step.filter(f64::from(n == 0), &mut state))
        };
        (0..run().count()).map(response).map(|value| value * value).sum()
    }

    #[test]
    fn the_rms_is_that_of_the_response_and_settling_reaches_it() {
        let alphas = [-2.0, -0.7, 0.0, 0.3, 1.0, 1.7, 2.0, 2.5];
        for (alpha, full_band) in alphas.into_iter().flat_map(|a| [(a, false), (a, true)]) {
            for (tau, f_min) in
                [(0.0, 0.01), (0.5, 1e-3), (20.0, 1e-4), (3000.0, 1e-4), (900.0, 0.01)]
            {
                let noise = ColouredNoise::new(1.0, alpha).unwrap().tau(tau).unwrap();
                let noise = if full_band { noise } else { noise.narrow_band() };
                let step = noise.f_min(f_min).unwrap().transition(1.0).unwrap();
                let mut state = [0.0; 16];
                let response = (0..60_000).map(|n| step.filter(f64::from(n == 0), &mut state));
                let stationary: f64 = response.map(|x| x * x).sum();
                assert!((step.rms() / libm::sqrt(stationary) - 1.0).abs() < 1e-8, "{noise:?}");
                let ratio = variance(|| step.settling_run()) / stationary;
                assert!(
                    (ratio - 1.0).abs() < if full_band { 0.03 } else { 0.02 },
                    "{noise:?}: {ratio}"
                );
            }
        }
    }
}
