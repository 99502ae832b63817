use noise_core::{Error, Profile, Real};
use noise_math::Parameter;
use noise_math::lanes::Lanes;

use super::bell;
use super::extreme::extreme_profile;
use crate::link::Interval;
use crate::link::bounds::derived;
use crate::link::checks::fits;
use crate::link::choices::if_less;
use crate::link::formulas::widest_cliff;
use crate::link::rule::{Lane, Partials, Pointwise, Rule};
use crate::link::skipping::Skipping;

/// The operation of [`smooth_min`](crate::Compose::smooth_min) and [`smooth_max`](crate::Compose::smooth_max).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SmoothExtreme {
    pub(crate) width: Parameter,
    pub(crate) is_least: bool,
}

impl SmoothExtreme {
    /// The factor that makes it a minimum.
    #[inline(always)]
    fn sign<T: Real>(&self) -> T {
        if self.is_least { T::ONE } else { -T::ONE }
    }
}

impl Rule<2> for SmoothExtreme {
    #[inline]
    fn interval<T: Real>(
        &self,
        profiles: &[Profile<T>; 2],
        operands: [Interval<T>; 2],
    ) -> Interval<T> {
        // It is monotone but for the rounding of the bend.
        let found = Interval::of(operands, self.value(profiles));
        let margin = |end: T| (end.abs() + self.width.get()) * T::EPSILON * T::from_f32(8.0);
        Interval::between(found.low - margin(found.low), found.high + margin(found.high))
            .after(found)
    }

    #[inline(always)]
    fn rule<S: Lane>(&self, _: &[Profile<S::Real>; 2]) -> impl Fn([Lanes<S>; 2]) -> Partials<S, 2> {
        let width: S::Real = self.width.get();
        let rate = if_less([widest_cliff(), width], || S::Real::HALF / width, || S::Real::ZERO);
        let (rate, width, sign) =
            (Lanes::splat(rate), Lanes::splat(width), Lanes::splat(self.sign()));
        #[inline(always)]
        move |[a, b]| {
            let (a, b, unit) = (a * sign, b * sign, Lanes::number(1.0));
            let overlap = Lanes::number(0.0).greater(width - (a - b).abs());
            let by_loser = overlap * rate;
            let by_first = a.lt(b).select(unit - by_loser, by_loser);
            let value = a.lesser(b) - overlap * by_loser * Lanes::number(0.5);
            (value * sign, [by_first, unit - by_first])
        }
    }
}

impl Pointwise<2> for SmoothExtreme {
    const SKIPS: bool = true;

    #[inline(always)]
    fn skipping<T: Real>(&self, _: &Profile<T>) -> Skipping<T> {
        let width = self.width.get();
        if self.is_least { Skipping::Least(width) } else { Skipping::Greatest(width) }
    }

    #[inline]
    fn check(&self) -> Result<(), Error> {
        Ok(self.width.check("width", 0.0..=f64::MAX, "finite and at least 0")?)
    }

    #[inline]
    fn check_float<T: Real>(&self) -> Result<(), Error> {
        fits::<T>("width", self.width).map(drop)
    }

    #[inline(never)]
    fn profile<T: Real>(&self, operands @ [a, b]: &[Profile<T>; 2]) -> Profile<T> {
        let (smooth, pick) =
            (self.value(operands), if self.is_least { T::lesser } else { T::greater });
        derived([a, b], |[a, b]| {
            let sharp = extreme_profile([a, b], pick, -self.sign::<T>());
            let bend = smooth([a.mean(), b.mean()]) - pick(a.mean(), b.mean());
            let range = [smooth([a.min(), b.min()]), smooth([a.max(), b.max()])];
            bell(range, sharp.mean() + bend * T::HALF, sharp.deviation())
        })
    }
}
