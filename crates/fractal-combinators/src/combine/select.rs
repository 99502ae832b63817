use noise_core::{Error, Profile, Real};
use noise_math::Parameter;
use noise_math::lanes::Lanes;

use super::either;
use crate::link::Interval;
use crate::link::choices::{if_less, on_scalars};
use crate::link::formulas::{mix, smoothstep, widest_cliff, within};
use crate::link::pointwise::pointwise_link;
use crate::link::rule::{Lane, Partials, Pointwise, RangeUse, Rule};
use crate::link::skipping::{Skipping, below};
use crate::output::moments::typical_values;

/// One noise or another, as a mask says. Made by [`select`](crate::Compose::select).
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Select<A, B, M> {
    first: A,
    second: B,
    mask: M,
    pub(crate) border: Border,
}

pointwise_link!(Select<A, B, M>, 3: [0: first A, 1: second B, 2: mask M], |self| -> Border { &self.border });

/// The rule of a [`Select`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Border {
    threshold: Parameter,
    pub(crate) falloff: Parameter,
}

impl<A, B, M> Select<A, B, M> {
    #[inline]
    pub(crate) const fn new(first: A, second: B, mask: M, threshold: f64) -> Self {
        let border = Border { threshold: Parameter::new(threshold), falloff: Parameter::new(0.0) };
        Self { first, second, mask, border }
    }

    /// Blends the two smoothly, by 3t² − 2t³, where the mask lies within `falloff` of the threshold.
    ///
    /// The default of 0 leaves a cliff.
    #[inline]
    pub fn falloff(mut self, falloff: impl Into<f64>) -> Self {
        self.border.falloff = Parameter::new(falloff.into());
        self
    }
}

impl Border {
    /// From a mask's value to the share of the second noise, and the derivative of that.
    #[inline(always)]
    fn share<S: Lane>(self) -> impl Fn(Lanes<S>) -> (Lanes<S>, Lanes<S>) {
        let (threshold, falloff) =
            (Lanes::splat(self.threshold.get()), self.falloff.get::<S::Real>());
        let is_cliff = Lanes::splat(falloff).le(Lanes::splat(widest_cliff()));
        let per_width =
            is_cliff.select(Lanes::splat(S::Real::ZERO), Lanes::splat(S::Real::HALF / falloff));
        #[inline(always)]
        move |mask| {
            let side = || {
                mask.lt(threshold)
                    .select(Lanes::number(0.0), threshold.le(mask).select(Lanes::number(1.0), mask))
            };
            let ramp = (mask - threshold) * per_width + Lanes::number(0.5);
            let (share, slope) = smoothstep(S::select_or_else(!is_cliff, ramp, side));
            (share, slope * per_width)
        }
    }
}

impl Rule<3> for Border {
    #[inline]
    fn interval<T: Real>(
        &self,
        [.., profile]: &[Profile<T>; 3],
        [a, b, mask]: [Interval<T>; 3],
    ) -> Interval<T> {
        let [first, second] = self.skipping(profile).sides();
        match (first.at(mask.low), second.at(mask.high)) {
            (true, _) => b,
            (_, true) => a,
            _ => a.union(b),
        }
        .after(mask)
    }

    #[inline(always)]
    fn rule<S: Lane>(&self, _: &[Profile<S::Real>; 3]) -> impl Fn([Lanes<S>; 3]) -> Partials<S, 3> {
        let share = self.share();
        #[inline(always)]
        move |[a, b, mask]| {
            let ((share, rate), zero) = (share(mask), Lanes::number(0.0));
            let (mixed, [own, theirs]) = mix([a, b], share);
            let between = || within([a, b], mixed);
            // What is not selected must not show, even if it is not finite.
            let (is_first, is_second) = (share.eq(zero), share.eq(Lanes::number(1.0)));
            let is_one_side = is_first | is_second;
            let by_mask = is_one_side.select(zero, (b - a) * rate);
            (S::select_or_else(is_one_side, is_first.select(a, b), between), [own, theirs, by_mask])
        }
    }
}

impl Pointwise<3> for Border {
    const RANGES: [RangeUse<Self>; 3] = [RangeUse::Passed, RangeUse::Passed, RangeUse::Ignored];
    const IS_MASKED: bool = true;

    #[inline(always)]
    fn skipping<T: Real>(&self, _: &Profile<T>) -> Skipping<T> {
        let (threshold, falloff): (T, T) = (self.threshold.get(), self.falloff.get());
        // The margin outweighs the rounding of the share.
        let reach = falloff + falloff * T::EPSILON * T::from_f32(16.0);
        let above = if falloff == T::ZERO { threshold } else { -below(-threshold - reach) };
        Skipping::Mask([below(threshold - reach), above])
    }

    #[inline]
    fn check(&self) -> Result<(), Error> {
        self.threshold.check_finite("threshold")?;
        Ok(self.falloff.check("falloff", 0.0..=f64::MAX, "finite and at least 0")?)
    }

    #[inline(never)]
    fn profile<T: Real>(&self, [a, b, mask]: &[Profile<T>; 3]) -> Profile<T> {
        let share_at = on_scalars!([T; 1], self.share(), |share, mask| share(mask[0]).0);
        let [least, most] = mask.bounds().map(|end| share_at([end]));
        let both = || {
            let shares = typical_values(&mask.assumed()).map(|value| share_at([value]));
            let sum = shares.into_iter().fold(T::ZERO, |sum, share| sum + share);
            either([a, b], sum * T::from_f32(1.0 / 16.0))
        };
        // An end that is NaN rules out neither side.
        let (least, most) = (least.greater(T::ZERO), most.lesser(T::ONE));
        if_less([T::ZERO, most], || if_less([least, T::ONE], both, || *b), || *a)
    }
}
