use noise_math::Real;
use noise_math::check::Checked;
use rand_core::Rng;

use super::ColouredTransition;
use super::cascade::MOST_STAGES;
use crate::normal;

/// One stream of [`ColouredNoise`](super::ColouredNoise), which has the example. It needs no allocator.
#[derive(Clone, Debug, PartialEq)]
pub struct ColouredChannel<T> {
    transition: ColouredTransition<T>,
    state: [T; MOST_STAGES],
    phase: Phase,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Phase {
    Unstarted,
    Steady,
    /// The next step differs in length from the last.
    Changed,
}

impl<T: Real> ColouredChannel<T> {
    pub(super) fn new(transition: ColouredTransition<T>) -> Self {
        Self { transition, state: [T::ZERO; MOST_STAGES], phase: Phase::Unstarted }
    }

    /// Takes a step, and returns the mean of η over it.
    ///
    /// The first call also [settles](Self::settle) the channel. Where that would take too long, as in an
    /// interrupt, settle it beforehand.
    pub fn sample(&mut self, rng: &mut (impl Rng + ?Sized)) -> T {
        if self.phase == Phase::Unstarted && self.transition.noise().starts_settled() {
            self.settle(rng);
        }
        self.filter(normal(rng))
    }

    /// [`sample`](Self::sample), driven by a standard normal of your own.
    ///
    /// It is linear in those, so it starts at rest unless you [`settle`](Self::settle) the channel.
    pub fn filter(&mut self, normal: T) -> T {
        if core::mem::replace(&mut self.phase, Phase::Steady) == Phase::Changed {
            self.transition.restart_top(normal, &mut self.state);
        }
        self.transition.filter(normal, &mut self.state)
    }

    /// Changes the length of the steps that follow. The stream carries on from where it is.
    ///
    /// # Errors
    /// As for [`ColouredNoise::transition`](super::ColouredNoise::transition). The channel is then unchanged.
    pub fn set_dt(&mut self, dt: T) -> Checked<()> {
        let transition = self.transition.noise().transition(dt)?;
        if self.phase == Phase::Steady && transition != self.transition {
            self.phase = Phase::Changed;
        }
        self.transition = transition;
        Ok(())
    }

    /// Starts afresh in the stationary state, with its variance right within 3%.
    ///
    /// From zero, the level takes about 3τ to settle, or 1/(2π·`f_min`) unless α = 0. This covers
    /// that time in ever shorter steps, about 40 for each factor of ten between it and `dt`.
    pub fn settle(&mut self, rng: &mut (impl Rng + ?Sized)) {
        (self.state, self.phase) = ([T::ZERO; MOST_STAGES], Phase::Steady);
        for transition in self.transition.settling_run() {
            transition.filter(normal(rng), &mut self.state);
        }
    }
}

/// What a checkpoint holds.
#[cfg(feature = "serde")]
impl<T: Real> ColouredChannel<T> {
    pub(crate) fn noise(&self) -> &super::ColouredNoise<T> {
        self.transition.noise()
    }

    pub(crate) fn stores(&self) -> &[T] {
        &self.state[..self.stages()]
    }

    pub(crate) fn stores_mut(&mut self) -> &mut [T] {
        let stages = self.stages();
        &mut self.state[..stages]
    }

    fn stages(&self) -> usize {
        self.transition.state_len() - usize::from(self.noise().notes_its_step())
    }
}
