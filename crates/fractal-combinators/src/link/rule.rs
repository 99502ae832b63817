//! What a link states, if its value at a point follows from those of `N` noises there.
//!
//! None of it knows a dimension or a source's type, so each loop is compiled once for each float.

use noise_core::{Error, Profile, Real, Usage};
use noise_math::lanes::{Lanes, Mask, One, Simd};

use super::Interval;
use super::choices::on_scalars;
#[cfg(feature = "_record")]
use super::recorded::{Point, Recorded, held_still};
use super::skipping::Skipping;
use super::slices::apply_rule;

/// What a link of type `L` does with the range of one of its operands.
#[derive(Debug)]
pub enum RangeUse<L> {
    /// Its own range follows from that, so whoever relies on the one relies on the other.
    Passed,
    /// Its own range does not depend on there being one.
    Ignored,
    /// Likewise, but its differences stay within the range, so far as there is one.
    Probed,
    /// Its values depend on the range, so there must be one. The function names the link, for errors.
    Read(fn(&L) -> &'static str),
}

impl<L> RangeUse<L> {
    /// How the operand is used, if the link is used so.
    #[inline(always)]
    pub(crate) fn usage(&self, link: &L, usage: Usage) -> Usage {
        match self {
            Self::Passed => usage,
            Self::Ignored | Self::Probed => usage.with_range_reader(None),
            Self::Read(name) => usage.with_range_reader(Some(name(link))),
        }
    }
}

/// The settings of such a link, and what is known of its values without sampling.
pub trait Pointwise<const N: usize>: Sized {
    /// For each operand. The profile of one whose range is not read is not worked out for the rule.
    const RANGES: [RangeUse<Self>; N] = [const { RangeUse::Passed }; N];

    /// Whether it has a [`skipping`](Self::skipping), and whether that is by a mask.
    const SKIPS: bool = Self::IS_MASKED;
    const IS_MASKED: bool = false;

    /// What lets it do without an operand. It is given the profile of the last.
    #[inline(always)]
    fn skipping<T: Real>(&self, _last: &Profile<T>) -> Skipping<T> {
        Skipping::Nothing
    }

    /// Checks the settings.
    #[inline]
    fn check(&self) -> Result<(), Error> {
        Ok(())
    }

    /// Checks that they fit the float.
    #[inline]
    fn check_float<T: Real>(&self) -> Result<(), Error> {
        Ok(())
    }

    /// The moments are those for independent operands.
    fn profile<T: Real>(&self, operands: &[Profile<T>; N]) -> Profile<T>;
}

/// A value, and its partial derivative by each operand.
pub(crate) type Partials<S, const N: usize> = (Lanes<S>, [Lanes<S>; N]);

/// The one formula of such a link, for points, slices, gradients and shaders.
pub trait Rule<const N: usize>: Pointwise<N> {
    /// What is outside the closure is worked out once for a slice. NaN in an operand that has weight gives NaN.
    fn rule<S: Lane>(
        &self,
        operands: &[Profile<S::Real>; N],
    ) -> impl Fn([Lanes<S>; N]) -> Partials<S, N>;

    /// The value alone, for working out a profile.
    #[inline(always)]
    fn value<T: Real>(&self, operands: &[Profile<T>; N]) -> impl Fn([T; N]) -> T {
        on_scalars!([T; N], self.rule(operands), |rule, values| rule(values).0)
    }

    /// What is certain of its values. A rule that is not monotone in each operand, rounding included, needs its own.
    #[inline]
    fn interval<T: Real>(
        &self,
        profiles: &[Profile<T>; N],
        operands: [Interval<T>; N],
    ) -> Interval<T> {
        Interval::of(operands, self.value(profiles))
    }
}

/// What a rule runs on: a scalar, in loops that the compiler vectorises, or a step of a shader.
pub trait Lane: Simd {
    fn is_nan(value: Lanes<Self>) -> Mask<Self>;

    /// As [`Mask::select`], for a second choice that a single point should not work out in vain.
    #[inline(always)]
    fn select_or_else(
        mask: Mask<Self>,
        yes: Lanes<Self>,
        no: impl FnOnce() -> Lanes<Self>,
    ) -> Lanes<Self> {
        mask.select(yes, no())
    }
}

impl<T: Real> Lane for One<T> {
    #[inline(always)]
    fn is_nan(value: Lanes<Self>) -> Mask<Self> {
        Mask::splat(value.get().is_nan())
    }

    #[inline(always)]
    fn select_or_else(
        mask: Mask<Self>,
        yes: Lanes<Self>,
        no: impl FnOnce() -> Lanes<Self>,
    ) -> Lanes<Self> {
        if mask.any() { yes } else { no() }
    }
}

#[cfg(feature = "_record")]
impl<T: Real> Lane for noise_math::recording::Recorder<T> {
    /// A GPU promises nothing of NaN, so a shader spends no step on it. A constant one is passed on, to be refused.
    fn is_nan(value: Lanes<Self>) -> Mask<Self> {
        Mask::splat(value.constant().is_some_and(f32::is_nan))
    }
}

/// Such a link at work on slices. A [`Rule`] gives this; only a closure or a table needs its own.
pub trait Evaluate<T: Real, const N: usize>: Pointwise<N> {
    /// Replaces the first operand by the values.
    fn values<const MANY: bool>(&self, profiles: &[Profile<T>; N], operands: [&mut [T]; N]);

    /// Writes the values to `out`, and replaces each operand by the partial derivative by it.
    fn partials<const MANY: bool>(
        &self,
        profiles: &[Profile<T>; N],
        operands: [&mut [T]; N],
        out: &mut [T],
    );

    /// What is certain of its values.
    #[inline]
    fn bounds(&self, _profiles: &[Profile<T>; N], _operands: [Interval<T>; N]) -> Interval<T> {
        Interval::all()
    }

    /// The value, as steps of a shader.
    #[cfg(feature = "_record")]
    fn record(&self, _profiles: &[Profile<T>; N], _operands: Point<T, N>) -> Recorded<T> {
        unreachable!("a recipe refuses to make a shader of a closure")
    }
}

impl<T: Real, const N: usize, R: Rule<N>> Evaluate<T, N> for R {
    #[inline(always)]
    fn values<const MANY: bool>(&self, profiles: &[Profile<T>; N], operands: [&mut [T]; N]) {
        apply_rule::<MANY, false, T, N>(self.rule(profiles), operands, &mut []);
    }

    #[inline(always)]
    fn partials<const MANY: bool>(
        &self,
        profiles: &[Profile<T>; N],
        operands: [&mut [T]; N],
        out: &mut [T],
    ) {
        apply_rule::<MANY, true, T, N>(self.rule(profiles), operands, out);
    }

    #[inline(never)]
    fn bounds(&self, profiles: &[Profile<T>; N], operands: [Interval<T>; N]) -> Interval<T> {
        self.interval(profiles, operands)
    }

    #[cfg(feature = "_record")]
    fn record(&self, profiles: &[Profile<T>; N], operands: Point<T, N>) -> Recorded<T> {
        let (value, partials) = self.rule(profiles)(held_still(operands));
        value.following(&operands, &partials)
    }
}
