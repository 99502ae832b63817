//! A clock as it is saved.

use noise_math::check::{non_negative, require};
use serde::{Deserialize, Serialize};

use super::Clock;
use crate::Error;
use crate::stored::{Exact, Version};

#[derive(Serialize, Deserialize)]
pub(super) struct SavedClock {
    version: Version,
    timestep: Exact,
    step_index: u64,
    since_step: u64,
    since_time: Exact,
}

impl From<Clock> for SavedClock {
    fn from(Clock { timestep, step_index, since: (since_step, since_time) }: Clock) -> Self {
        let [timestep, since_time] = [timestep, since_time].map(Exact);
        Self { version: Version, timestep, step_index, since_step, since_time }
    }
}

impl TryFrom<SavedClock> for Clock {
    type Error = Error;

    fn try_from(saved: SavedClock) -> Result<Self, Error> {
        let SavedClock { timestep, step_index, since_step, since_time, .. } = saved;
        require("since_step", since_step as f64, since_step <= step_index, "at most step_index")?;
        let since = (since_step, non_negative("since_time", since_time.0)?);
        Ok(Self { step_index, since, ..Self::new(timestep.0)? })
    }
}
