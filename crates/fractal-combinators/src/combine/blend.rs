use noise_core::{Error, Profile, Real};
use noise_math::Parameter;
use noise_math::lanes::{Lanes, One, Simd, one};

use super::{bell, weighted};
use crate::link::Interval;
use crate::link::bounds::derived;
use crate::link::formulas::{mix, range, saturated};
use crate::link::pointwise::pointwise_link;
use crate::link::rule::{Lane, Partials, Pointwise, RangeUse, Rule};
use crate::link::skipping::Skipping;

/// The operation of [`blend`](crate::Compose::blend).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Mix(pub(crate) Parameter);

impl Rule<2> for Mix {
    #[inline(always)]
    fn rule<S: Lane>(&self, _: &[Profile<S::Real>; 2]) -> impl Fn([Lanes<S>; 2]) -> Partials<S, 2> {
        let share = Lanes::splat(self.0.get());
        #[inline(always)]
        move |operands| mix(operands, share)
    }
}

impl Pointwise<2> for Mix {
    #[inline]
    fn check(&self) -> Result<(), Error> {
        Ok(self.0.check("share", 0.0..=1.0, "from 0 to 1")?)
    }

    #[inline]
    fn profile<T: Real>(&self, [a, b]: &[Profile<T>; 2]) -> Profile<T> {
        derived([a, b], |[a, b]| weighted(a, b, [T::ONE - self.0.get(), self.0.get()]))
    }
}

/// Two noises blended by a third. Made by [`blend_by`](crate::Compose::blend_by).
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Blend<A, B, M> {
    pub(crate) first: A,
    pub(crate) second: B,
    pub(crate) mask: M,
}

pointwise_link!(Blend<A, B, M>, 3: [0: first A, 1: second B, 2: mask M], |self| -> ByShare { &ByShare });

/// From a mask's value to the share of the second noise, and the derivative of that.
#[inline(always)]
fn share_of<S: Simd>(
    mask: &Profile<S::Real>,
) -> impl Fn(Lanes<S>) -> (Lanes<S>, Lanes<S>) + use<S> {
    let [min, _, per_range] = range(mask);
    #[inline(always)]
    move |value| {
        let share = (value - min) * per_range;
        let held = saturated(share);
        (held, held.eq(share).select(per_range, Lanes::number(0.0)))
    }
}

/// The rule of a [`Blend`].
#[derive(Clone, Copy, Debug)]
pub struct ByShare;

impl Rule<3> for ByShare {
    #[inline]
    fn interval<T: Real>(
        &self,
        profiles @ [.., profile]: &[Profile<T>; 3],
        operands @ [a, b, mask]: [Interval<T>; 3],
    ) -> Interval<T> {
        let [first, second] = self.skipping(profile).sides();
        match (first.at(mask.low), second.at(mask.high)) {
            (true, _) => b,
            (_, true) => a,
            // The two weights are rounded apart.
            _ => Interval::of(operands, self.value(profiles))
                .widened(a.union(b).reach() * T::EPSILON * T::from_f32(8.0)),
        }
        .after(mask)
    }

    #[inline(always)]
    fn rule<S: Lane>(
        &self,
        [.., mask]: &[Profile<S::Real>; 3],
    ) -> impl Fn([Lanes<S>; 3]) -> Partials<S, 3> {
        let share = share_of(mask);
        #[inline(always)]
        move |[a, b, mask]| {
            let (share, rate) = share(mask);
            let (value, [own, theirs]) = mix([a, b], share);
            // A side with no weight must not show, even in the sign of a zero.
            let value = theirs
                .eq(Lanes::number(0.0))
                .select(a, own.eq(Lanes::number(0.0)).select(b, value));
            (value, [own, theirs, (b - a) * rate])
        }
    }
}

impl Pointwise<3> for ByShare {
    const RANGES: [RangeUse<Self>; 3] =
        [RangeUse::Passed, RangeUse::Passed, RangeUse::Read(|_| "the mask of blend_by")];
    const IS_MASKED: bool = true;

    #[inline(always)]
    fn skipping<T: Real>(&self, mask: &Profile<T>) -> Skipping<T> {
        // Rounding can leave the share short of 1 at the top of the range.
        let (share, ends) = (share_of::<One<T>>(mask), [mask.min(), mask.max()]);
        let end = |side: usize, whole: T| {
            if share(one(ends[side])).0.get() == whole { ends[side] } else { T::NAN }
        };
        Skipping::Mask([end(0, T::ZERO), end(1, T::ONE)])
    }

    #[inline(never)]
    fn profile<T: Real>(&self, [a, b, mask]: &[Profile<T>; 3]) -> Profile<T> {
        let share = share_of::<One<T>>(mask)(one(mask.mean())).0.get();
        derived([a, b], |[a, b]| {
            let typical = weighted(a, b, [T::ONE - share, share]);
            let range = [a.min().lesser(b.min()), a.max().greater(b.max())];
            bell(range, typical.mean(), typical.deviation())
        })
    }
}
