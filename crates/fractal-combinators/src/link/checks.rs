//! What links check once the float and the dimension are known, for `Noise::check_layer`.

use noise_core::machinery::overflow;
use noise_core::{Error, Layer, Profile, Real, Usage};
use noise_math::array::from_fn;
use noise_math::{Parameter, ParameterError};

/// Checks that a finite setting stays so in this float.
#[inline]
pub(crate) fn fits<T: Real>(name: &'static str, setting: Parameter) -> Result<T, Error> {
    let (value, allowed) = (setting.get::<T>(), "finite in f32, so lessen it or use f64");
    if value.is_finite() {
        Ok(value)
    } else {
        Err(ParameterError::new(name, setting.get(), allowed).into())
    }
}

/// Checks that a value can be divided by.
#[inline]
pub(crate) fn divides<T: Real>(reciprocal: &'static str, value: T) -> Result<(), Error> {
    if (T::ONE / value).is_finite() { Ok(()) } else { Err(overflow::<T>(reciprocal)) }
}

/// Checks that `link` can scale values by this range.
#[inline]
pub(crate) fn range_serves<T: Real>(link: &'static str, profile: &Profile<T>) -> Result<(), Error> {
    if profile.lacks_range() {
        Usage::default().with_range_reader(Some(link)).refuse_range()?;
    }
    match profile.max() - profile.min() {
        width if !width.is_finite() => Err(overflow::<T>("the width of a range")),
        width if width == T::ZERO => Ok(()),
        width => divides("1 over the width of a range", width),
    }
}

/// The layer to check a source by, after a link has moved the points by up to so much on each axis.
#[inline]
pub(crate) fn moved<T: Real, const D: usize>(layer: &Layer<T, D>, by: [T; D]) -> Layer<T, D> {
    // The source's frequency begins anew, and must be finite by itself.
    let reach = from_fn(|axis| layer.frequency()[axis].abs() + by[axis].abs() + T::ONE);
    Layer::new(0).scaled(reach).with_period(layer.period())
}

/// A divisor that is infinite would give 0, and so hide the fault from a single point, which is not checked.
#[inline(always)]
pub(crate) fn finite_or_nan<T: Real>(value: T) -> T {
    value + value * T::ZERO
}
