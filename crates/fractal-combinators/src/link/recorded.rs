//! What links use to write themselves as steps of a shader.
//!
//! A formula that is written over lanes is recorded as it is. One over scalars has a twin beside it, named
//! `record`, which has no slopes to work out: the recorder carries those. The tests of `noise-recipe` run both.

pub(crate) use noise_basis::machinery::Recorded;
pub(crate) use noise_basis::machinery::recording::{by_differences, held_still, jet, locate};
use noise_basis::{Layer, Real};
pub(crate) use noise_math::recording::call;
use noise_math::recording::is_full;

pub(crate) type Point<T, const D: usize> = [Recorded<T>; D];

pub(crate) fn of<T: Real>(value: T) -> Recorded<T> {
    Recorded::splat(value)
}

/// Records a link, which takes its layer at an amplitude of 1.
#[inline(always)]
pub(crate) fn layered<T: Real, const D: usize>(
    layer: &Layer<T, D>,
    point: Point<T, D>,
    link: impl FnOnce(&Layer<T, D>) -> Recorded<T>,
) -> Recorded<T> {
    if is_full() { point[0] } else { link(&layer.with_amplitude(T::ONE)) * of(layer.amplitude()) }
}

/// Held to the range from 0 to 1.
pub(crate) fn saturated<T: Real>(share: Recorded<T>) -> Recorded<T> {
    of(T::ONE).lesser(of(T::ZERO).greater(share))
}

pub(crate) fn smoothstep<T: Real>(t: Recorded<T>) -> Recorded<T> {
    t * t * (Recorded::number(3.0) - (t + t))
}

pub(crate) fn mix<T: Real>(a: Recorded<T>, b: Recorded<T>, share: Recorded<T>) -> Recorded<T> {
    a * (of(T::ONE) - share) + b * share
}

/// The twin of `output::band`.
pub(crate) fn band<T: Real>(share: Recorded<T>, levels: T) -> Recorded<T> {
    let scaled = share * of(levels);
    let floor = scaled.lt(scaled.round()).select(scaled.round() - of(T::ONE), scaled.round());
    of(levels - T::ONE).lesser(of(T::ZERO).greater(floor))
}

/// The point at this distance from the origin, and this angle in radians.
pub(crate) fn on_circle<T: Real>(radius: Recorded<T>, angle: Recorded<T>) -> Point<T, 2> {
    [radius * angle.to_turns().cos_turns(), radius * angle.to_turns().sin_turns()]
}
