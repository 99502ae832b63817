//! Folding values back and forth across their range.

use noise_basis::{Error, Profile, Real, Usage};
use noise_math::Parameter;

use super::sealed::{Curve, Settings};
use super::{moments, per_range};
#[cfg(feature = "_record")]
use crate::link::recorded::{self, Recorded};

/// The setting of [`ping_pong`](crate::Compose::ping_pong).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PingPong(pub(crate) Parameter);

impl Settings for PingPong {
    #[inline]
    fn source_usage(&self, usage: Usage) -> Usage {
        usage.with_range_reader(Some("ping_pong"))
    }

    #[inline]
    fn check(&self) -> Result<(), Error> {
        Ok(self.0.check("crossings", 1.0..=65_536.0, "from 1 to 65536")?)
    }
}

impl PingPong {
    /// From a value to a saw-tooth in [−1, 1], whose size is the share of the range.
    #[inline(always)]
    fn saw<T: Real>(&self, source: &Profile<T>) -> impl Fn(T) -> T + use<T> {
        let (min, rate) = (source.min(), per_range(source) * self.0.get() * T::HALF);
        move |value| {
            let turns = (value - min) * rate;
            let rest = turns - turns.round_ties_even();
            rest + rest
        }
    }
}

impl<T: Real> Curve<T> for PingPong {
    const READS_PROFILE: bool = true;

    #[inline(always)]
    fn value(&self, source: &Profile<T>) -> impl Fn(T) -> T {
        let (saw, min, max) = (self.saw(source), source.min(), source.max());
        move |value| max.lesser(min + saw(value).abs() * (max - min))
    }

    #[inline(always)]
    fn slope(&self, source: &Profile<T>) -> impl Fn(T) -> T {
        let (saw, crossings) = (self.saw(source), self.0.get::<T>());
        move |value| crossings.copysign(saw(value))
    }

    #[inline]
    fn profile(&self, source: &Profile<T>) -> Profile<T> {
        let range = [source.min(), source.max()];
        // Values that spread over more than half a crossing are all but even afterwards.
        if source.deviation() * per_range(source) * self.0.get() > T::HALF {
            Profile::uniform(range[0], range[1])
        } else {
            moments::after(source, range, &self.value(source))
        }
    }

    #[cfg(feature = "_record")]
    fn record(&self, source: &Profile<T>, value: Recorded<T>) -> Recorded<T> {
        let [min, max] = [source.min(), source.max()].map(recorded::of);
        let turns = (value - min) * recorded::of(per_range(source) * self.0.get() * T::HALF);
        let rest = turns - turns.round();
        max.lesser(min + (rest + rest).abs() * (max - min))
    }
}
