//! Folding values back and forth across their range.

use noise_core::{Error, Profile, Real};
use noise_math::Parameter;
use noise_math::lanes::Lanes;

use super::moments;
use crate::link::Interval;
use crate::link::choices::if_less;
use crate::link::formulas::{per_range, range};
use crate::link::rule::{Lane, Partials, Pointwise, RangeUse, Rule};

/// The setting of [`ping_pong`](crate::Compose::ping_pong).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PingPong(pub(crate) Parameter);

impl Rule<1> for PingPong {
    #[inline]
    fn interval<T: Real>(
        &self,
        profiles @ [profile]: &[Profile<T>; 1],
        operands: [Interval<T>; 1],
    ) -> Interval<T> {
        Interval::between(profile.min(), profile.max())
            .after(Interval::of(operands, self.value(profiles)))
    }

    #[inline(always)]
    fn rule<S: Lane>(
        &self,
        [source]: &[Profile<S::Real>; 1],
    ) -> impl Fn([Lanes<S>; 1]) -> Partials<S, 1> {
        let ([min, max, per_range], crossings) = (range(source), Lanes::splat(self.0.get()));
        let rate = per_range * crossings * Lanes::number(0.5);
        #[inline(always)]
        move |[value]| {
            let turns = (value - min) * rate;
            let rest = turns - turns.round();
            // Its size is the share of the range.
            let saw = rest + rest;
            (max.lesser(min + saw.abs() * (max - min)), [crossings.copysign(saw)])
        }
    }
}

impl Pointwise<1> for PingPong {
    const RANGES: [RangeUse<Self>; 1] = [RangeUse::Read(|_| "ping_pong")];

    #[inline]
    fn check(&self) -> Result<(), Error> {
        Ok(self.0.check("crossings", 1.0..=65_536.0, "from 1 to 65536")?)
    }

    #[inline]
    fn profile<T: Real>(&self, operands @ [source]: &[Profile<T>; 1]) -> Profile<T> {
        let range = [source.min(), source.max()];
        // Values that spread over more than half a crossing are all but even afterwards.
        if_less(
            [T::HALF, source.deviation() * per_range(source) * self.0.get()],
            || Profile::uniform(range[0], range[1]),
            || moments::after(source, range, &self.value(operands)),
        )
    }
}
