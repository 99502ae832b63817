use noise_core::{Profile, Real};
use noise_math::lanes::Lanes;

use super::{bell, root};
use crate::link::bounds::derived;
use crate::link::rule::{Lane, Partials, Pointwise, Rule};
use crate::link::skipping::Skipping;
use crate::output::NORMAL_SPREAD;

/// The one of `a` and `b` that was `picked`, which is `b` if either is NaN.
#[inline(always)]
fn extreme<S: Lane>([a, b]: [Lanes<S>; 2], picked: Lanes<S>) -> Partials<S, 2> {
    let picked = S::is_nan(a).select(a, picked);
    let (is_second, zero, unit) = (picked.eq(b), Lanes::number(0.0), Lanes::number(1.0));
    (picked, [is_second.select(zero, unit), is_second.select(unit, zero)])
}

/// An extreme is the average, plus half the size of the difference with this `sign`.
#[inline]
pub(super) fn extreme_profile<T: Real>(
    [a, b]: [&Profile<T>; 2],
    pick: impl Fn(T, T) -> T,
    sign: T,
) -> Profile<T> {
    let (sizes, spread) = ([a.deviation(), b.deviation()], T::from_f64(NORMAL_SPREAD));
    let gap = sign
        * root([sizes[0], sizes[1], a.mean() - b.mean()], |[a, b, apart]| {
            apart * apart + (a * a + b * b) * spread * spread
        });
    let range = [pick(a.min(), b.min()), pick(a.max(), b.max())];
    bell(
        range,
        (a.mean() + b.mean() + gap) * T::HALF,
        root(sizes, |[a, b]| (a * a + b * b) * (T::HALF - spread * spread * T::from_f32(0.25))),
    )
}

/// The operation of [`min`](crate::Compose::min).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Minimum;

impl Rule<2> for Minimum {
    #[inline(always)]
    fn rule<S: Lane>(&self, _: &[Profile<S::Real>; 2]) -> impl Fn([Lanes<S>; 2]) -> Partials<S, 2> {
        #[inline(always)]
        |[a, b]| extreme([a, b], a.lesser(b))
    }
}

impl Pointwise<2> for Minimum {
    const SKIPS: bool = true;

    #[inline(always)]
    fn skipping<T: Real>(&self, _: &Profile<T>) -> Skipping<T> {
        Skipping::Least(T::ZERO)
    }

    #[inline]
    fn profile<T: Real>(&self, [a, b]: &[Profile<T>; 2]) -> Profile<T> {
        derived([a, b], |[a, b]| extreme_profile([a, b], T::lesser, -T::ONE))
    }
}

/// The operation of [`max`](crate::Compose::max).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Maximum;

impl Rule<2> for Maximum {
    #[inline(always)]
    fn rule<S: Lane>(&self, _: &[Profile<S::Real>; 2]) -> impl Fn([Lanes<S>; 2]) -> Partials<S, 2> {
        #[inline(always)]
        |[a, b]| extreme([a, b], a.greater(b))
    }
}

impl Pointwise<2> for Maximum {
    const SKIPS: bool = true;

    #[inline(always)]
    fn skipping<T: Real>(&self, _: &Profile<T>) -> Skipping<T> {
        Skipping::Greatest(T::ZERO)
    }

    #[inline]
    fn profile<T: Real>(&self, [a, b]: &[Profile<T>; 2]) -> Profile<T> {
        derived([a, b], |[a, b]| extreme_profile([a, b], T::greater, T::ONE))
    }
}
