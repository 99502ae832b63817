//! The short formulas that several links share.

use noise_core::{Profile, Real};
use noise_math::lanes::{Lanes, Simd, one};

use super::checks::finite_or_nan;
use super::choices::if_less;
use super::rule::Partials;

/// Held to the range from 0 to 1. NaN stays NaN.
#[inline(always)]
pub(crate) fn saturated<S: Simd>(share: Lanes<S>) -> Lanes<S> {
    Lanes::number(1.0).lesser(Lanes::number(0.0).greater(share))
}

/// 3t² − 2t³, level beyond 0 and 1, and its slope.
#[inline(always)]
pub(crate) fn smoothstep<S: Simd>(t: Lanes<S>) -> (Lanes<S>, Lanes<S>) {
    let t = saturated(t);
    (t * t * (Lanes::number(3.0) - (t + t)), (t - t * t) * Lanes::number(6.0))
}

/// The share of an octave that is kept: all at 4 or more samples in a cell, and none at 2 or fewer.
#[inline(always)]
pub(crate) fn resolved<T: Real>(cells_per_sample: T) -> T {
    smoothstep(one(T::from_f32(2.0) - T::from_f32(4.0) * cells_per_sample)).0.get()
}

/// Exactly `a` at a share of 0, and exactly `b` at 1.
#[inline(always)]
pub(crate) fn mix<S: Simd>([a, b]: [Lanes<S>; 2], share: Lanes<S>) -> Partials<S, 2> {
    let rest = Lanes::number(1.0) - share;
    (a * rest + b * share, [rest, share])
}

/// A value held between two others, which rounding could carry it past. NaN stays NaN.
#[inline(always)]
pub(crate) fn within<S: Simd>([a, b]: [Lanes<S>; 2], value: Lanes<S>) -> Lanes<S> {
    a.greater(b).lesser(a.lesser(b).greater(value))
}

#[inline(always)]
pub(crate) fn floor<S: Simd>(value: Lanes<S>) -> Lanes<S> {
    let nearest = value.round();
    value.lt(nearest).select(nearest - Lanes::number(1.0), nearest)
}

/// Which of `levels` equal bands of [0, 1] holds `share`, from 0. The end bands take what lies outside.
#[inline(always)]
pub(crate) fn band<S: Simd>(share: Lanes<S>, levels: Lanes<S>) -> Lanes<S> {
    (levels - Lanes::number(1.0)).lesser(Lanes::number(0.0).greater(floor(share * levels)))
}

/// The sine and the cosine of an angle in radians.
#[inline(always)]
pub(crate) fn sin_cos<S: Simd>(radians: Lanes<S>) -> (Lanes<S>, Lanes<S>) {
    let turns = radians.to_turns();
    (turns.sin_turns(), turns.cos_turns())
}

/// The greatest width for which ½ over it overflows.
#[inline(always)]
pub(crate) fn widest_cliff<T: Real>() -> T {
    T::MIN_POSITIVE * T::from_f32(0.125)
}

/// 1 over the width of the range, or 0 if it has none.
#[inline(always)]
pub(crate) fn per_range<T: Real>(profile: &Profile<T>) -> T {
    let (min, max) = (profile.min(), profile.max());
    if_less([min, max], || T::ONE / finite_or_nan(max - min), || T::ZERO)
}

/// The least value of a range, its greatest, and [`per_range`].
#[inline(always)]
pub(crate) fn range<S: Simd>(profile: &Profile<S::Real>) -> [Lanes<S>; 3] {
    [Lanes::splat(profile.min()), Lanes::splat(profile.max()), Lanes::splat(per_range(profile))]
}
