//! What links use to write themselves as steps of a shader.
//!
//! A link's `record` samples its sources, and runs on the recorder the same formulas as its loops do.

pub(crate) use noise_core::machinery::Recorded;
pub(crate) use noise_core::machinery::recording::{
    by_differences, held_still, locate, with_gradient,
};
use noise_core::{Layer, Real};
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
