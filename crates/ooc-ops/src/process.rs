//! The operators that draw afresh for each sample at each step.

#[cfg(feature = "serde")]
mod saved;

use alloc::vec::Vec;

use noise_math::check::{finite_as, non_negative, require};
use noise_math::{Real, derive_seed};
use stochastic::{
    ColouredNoise, ColouredTransition, Draws, Increment, OuTransition, RoundingWatch,
};

use crate::error::Checked;
use crate::memory::Memory;
use crate::split::{JOB, Threads};
use crate::value::View;
use crate::{
    Clock, ComplexMode, Coupling, FieldValue, Law, OrnsteinUhlenbeck, StochasticNoise, WhiteNoise,
    Window,
};

#[derive(Clone, Debug)]
pub(crate) struct Process<T> {
    rule: Rule<T>,
    seed: u64,
    /// The latest transition, and the timestep that it is for.
    prepared: Option<(f64, Transition<T>)>,
    state: Vec<T>,
}

#[derive(Clone, Debug)]
enum Rule<T> {
    Coloured(ColouredNoise<T>, Coupling, Law),
    Reverting(stochastic::OrnsteinUhlenbeck<T>, ComplexMode),
    White(stochastic::WhiteNoise<T>, WhiteNoise),
}

/// None checks rounding by itself, since the operator watches the whole run.
#[derive(Clone, Debug)]
enum Transition<T> {
    Added(ColouredTransition<T>),
    Multiplied(ColouredTransition<T>, stochastic::Law),
    Reverting(OuTransition<T>, ComplexMode),
    White(stochastic::WhiteNoise<T>),
}

impl<T: Real> Process<T> {
    /// `parts` counts the real numbers in the window. `derived` stands in for seed 0.
    pub(crate) fn coloured(
        options: &StochasticNoise,
        derived: u64,
        parts: u64,
        memory: &mut Memory,
    ) -> Checked<Self> {
        let alpha = T::from_f64(options.alpha);
        require("alpha", alpha, alpha >= T::ZERO && alpha <= T::from_f64(2.5), "from 0 to 2.5")?;
        let noise = ColouredNoise::new(T::from_f64(options.sigma), alpha)?
            .tau(T::from_f64(options.tau))?
            .f_min(T::from_f64(options.f_min))?
            .narrow_band()
            .at_rest();
        let state = memory.filled(parts * noise.state_len() as u64, T::ZERO)?;
        let rule = Rule::Coloured(noise, options.coupling, options.law);
        Ok(Self { state, ..Self::new(rule, options.seed, derived) })
    }

    pub(crate) fn reverting(options: &OrnsteinUhlenbeck, derived: u64) -> Checked<Self> {
        let [mean, sigma, tau] = [options.mean, options.sigma, options.tau].map(T::from_f64);
        let process = stochastic::OrnsteinUhlenbeck::new(mean, sigma, tau)?;
        Ok(Self::new(Rule::Reverting(process, options.complex_mode), options.seed, derived))
    }

    pub(crate) fn white(options: &WhiteNoise) -> Checked<Self> {
        non_negative("nominal_dt", options.nominal_dt)?;
        let noise =
            stochastic::WhiteNoise::new(T::from_f64(options.mean), T::from_f64(options.sigma))?;
        Ok(Self::new(Rule::White(noise, options.clone()), options.seed, 0))
    }

    fn new(rule: Rule<T>, seed: u64, derived: u64) -> Self {
        // Different kinds of operator are independent, even when they are given one seed.
        let kind = match rule {
            Rule::Coloured(..) => 0,
            Rule::Reverting(..) => 1,
            Rule::White(..) => 2,
        };
        let seed = derive_seed(if seed == 0 { derived } else { seed }, kind);
        Self { rule, seed, prepared: None, state: Vec::new() }
    }

    pub(crate) fn prepare(&mut self, clock: &Clock, first: &Clock) -> Checked {
        let timestep = match &self.rule {
            Rule::White(_, WhiteNoise { scale_by_dt: false, .. }) => 1.0,
            Rule::White(_, WhiteNoise { fixed_clock: true, nominal_dt: 0.0, .. }) => {
                first.timestep()
            }
            Rule::White(_, WhiteNoise { fixed_clock: true, nominal_dt, .. }) => *nominal_dt,
            _ => clock.timestep(),
        };
        if self.prepared.as_ref().is_some_and(|(prepared, _)| *prepared == timestep) {
            return Ok(());
        }
        let dt = finite_as("dt", timestep)?;
        let transition = match self.rule {
            Rule::Coloured(noise, Coupling::Additive, _) => {
                Transition::Added(noise.transition(dt)?.rounded())
            }
            Rule::Coloured(noise, Coupling::Multiplicative, law) => {
                let law = match law {
                    Law::Ito => stochastic::Law::Ito,
                    Law::Stratonovich => stochastic::Law::Stratonovich,
                };
                Transition::Multiplied(noise.transition(dt)?.rounded(), law)
            }
            Rule::Reverting(process, mode) => Transition::Reverting(process.transition(dt)?, mode),
            Rule::White(noise, _) => Transition::White(noise.increments(dt)?),
        };
        self.prepared = Some((timestep, transition));
        Ok(())
    }

    /// The watch after the step that was last prepared.
    pub(crate) fn watch<V: FieldValue<T>>(
        &self,
        before: Option<RoundingWatch>,
        values: &mut [V],
    ) -> Checked<RoundingWatch> {
        let Some((_, transition)) = &self.prepared else { return Ok(before.unwrap_or_default()) };
        Ok(match transition {
            Transition::Added(step) => step.watch(before, Increment::Noise, values),
            Transition::Multiplied(step, _) => step.watch(before, Increment::Factor, values),
            Transition::Reverting(step, mode) => match (mode, V::view(values)) {
                (ComplexMode::Polar, View::Complex(values)) => step.watch_polar(before, values),
                _ => RoundingWatch::after(before, step.increment(), values),
            },
            Transition::White(noise) => RoundingWatch::after(before, noise.increment(), values),
        }?)
    }

    /// Takes the step that was last prepared.
    pub(crate) fn run<V: FieldValue<T>>(
        &mut self,
        threads: Threads,
        clock: &Clock,
        window: Window,
        values: &mut [V],
    ) {
        let Some((_, transition)) = &self.prepared else { return };
        let draws = Draws::new(self.seed, clock.step_index());
        let work = |piece: Window, values: &mut [V], state: &mut [T]| {
            let (length, starts) = piece.runs();
            let share = state.len() / values.len() * length;
            for (index, (start, values)) in starts.zip(values.chunks_mut(length)).enumerate() {
                transition.run(draws.offset(start), &mut state[index * share..][..share], values);
            }
        };
        // A state's layout follows the pieces, so they are the same on one thread as on many.
        threads.split_with_state(JOB, window, (values, &mut self.state), &work);
    }
}

impl<T: Real> Transition<T> {
    fn run<V: FieldValue<T>>(&self, draws: Draws, state: &mut [T], values: &mut [V]) {
        const ENOUGH: &str = "the state serves for every timestep";
        match self {
            Self::Added(step) => step.add(draws, state, values).expect(ENOUGH),
            Self::Multiplied(step, law) => step.multiply(*law, draws, state, values).expect(ENOUGH),
            Self::Reverting(step, mode) => match (mode, V::view(values)) {
                (ComplexMode::Polar, View::Complex(values)) => step.advance_polar(draws, values),
                _ => step.advance(draws, values),
            },
            Self::White(noise) => noise.add(draws, values),
        }
    }
}
