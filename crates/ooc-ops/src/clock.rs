#[cfg(feature = "serde")]
mod saved;

use crate::Error;
use noise_math::check::positive;

/// The time, timestep and index of the next step. The first step has index 0 and time 0.
///
/// Time is counted from the last change of timestep, so rounding does not build up.
///
/// ```
/// let mut clock = ooc_ops::Clock::new(0.1)?;
/// (0..10).for_each(|_| clock.advance());
/// assert_eq!((clock.step_index(), clock.time()), (10, 1.0));
/// # Ok::<(), ooc_ops::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(into = "saved::SavedClock", try_from = "saved::SavedClock")
)]
pub struct Clock {
    timestep: f64,
    step_index: u64,
    /// The step and the time at which the timestep was set.
    since: (u64, f64),
}

impl Default for Clock {
    /// A timestep of 0.0166667, as in Oakfield.
    fn default() -> Self {
        Self { timestep: 0.016_666_7, step_index: 0, since: (0, 0.0) }
    }
}

impl Clock {
    /// A clock at its first step.
    ///
    /// # Errors
    /// Unless `dt` is finite and above 0.
    pub fn new(dt: f64) -> Result<Self, Error> {
        let mut clock = Self::default();
        clock.set_timestep(dt).map(|()| clock)
    }

    /// Sets the length of the next step and of those after it.
    ///
    /// # Errors
    /// Unless `dt` is finite and above 0.
    pub fn set_timestep(&mut self, dt: f64) -> Result<(), Error> {
        positive("dt", dt)?;
        if dt != self.timestep {
            (self.since, self.timestep) = ((self.step_index, self.time()), dt);
        }
        Ok(())
    }

    /// Moves on by one step.
    pub fn advance(&mut self) {
        self.advance_by(1);
    }

    /// Moves on as that many calls of [`advance`](Self::advance) would, to resume a run.
    ///
    /// A new operator still starts afresh: coloured noise from 0, and a fixed clock from its first
    /// step. To keep those too, clone the operator, or save it with the `serde` feature.
    pub fn advance_by(&mut self, steps: u64) {
        self.step_index = self.step_index.saturating_add(steps);
    }

    /// The length of a step, dt.
    pub const fn timestep(&self) -> f64 {
        self.timestep
    }

    /// The number of steps taken.
    pub const fn step_index(&self) -> u64 {
        self.step_index
    }

    /// The time that the next step sees.
    pub fn time(&self) -> f64 {
        self.since.1 + (self.step_index - self.since.0) as f64 * self.timestep
    }
}
