//! Range checks, for this project's own crates. Each is written so that NaN fails it.

use crate::{ParameterError, Real};

/// A value that has passed its check.
pub type Checked<T> = Result<T, ParameterError>;

/// `value` if `valid`, or else an error in which `allowed` completes the words "must be".
#[inline]
pub fn require<T: Real>(
    name: &'static str,
    value: T,
    valid: bool,
    allowed: &'static str,
) -> Checked<T> {
    if valid { Ok(value) } else { Err(ParameterError::new(name, value.to_f64(), allowed)) }
}

/// As [`require`], for a count or a length.
#[inline]
pub fn count(
    name: &'static str,
    value: usize,
    valid: bool,
    allowed: &'static str,
) -> Checked<usize> {
    if valid { Ok(value) } else { Err(ParameterError::new(name, value as f64, allowed)) }
}

/// `value`, if it is finite.
#[inline]
pub fn finite<T: Real>(name: &'static str, value: T) -> Checked<T> {
    require(name, value, value.is_finite(), "finite")
}

/// `value` as a `T`, if it is finite as one.
#[inline]
pub fn finite_as<T: Real>(name: &'static str, value: f64) -> Checked<T> {
    let allowed = if T::IS_DOUBLE { "finite" } else { "finite in f32" };
    require(name, value, T::from_f64(value).is_finite(), allowed).map(T::from_f64)
}

/// `value`, if it is finite and at least 0.
#[inline]
pub fn non_negative<T: Real>(name: &'static str, value: T) -> Checked<T> {
    require(name, value, value >= T::ZERO && value.is_finite(), "finite and at least 0")
}

/// `value`, if it is finite and above 0.
#[inline]
pub fn positive<T: Real>(name: &'static str, value: T) -> Checked<T> {
    require(name, value, value > T::ZERO && value.is_finite(), "finite and above 0")
}

/// The number of samples in a grid, unless it overflows.
#[inline]
pub fn product(sides: &[usize]) -> Option<usize> {
    if sides.contains(&0) {
        return Some(0);
    }
    sides.iter().try_fold(1_usize, |product, &side| product.checked_mul(side))
}
