//! Range checks. Each is written so that NaN fails it.

use noise_math::{ParameterError, Real};

pub(crate) type Checked<T> = Result<T, ParameterError>;

/// `value` if `valid`, or else an error in which `allowed` completes the words "must be".
pub(crate) fn require<T: Real>(
    name: &'static str,
    value: T,
    valid: bool,
    allowed: &'static str,
) -> Checked<T> {
    if valid { Ok(value) } else { Err(ParameterError::new(name, value.to_f64(), allowed)) }
}

/// As [`require`], for a count or a length.
pub(crate) fn count(
    name: &'static str,
    value: usize,
    valid: bool,
    allowed: &'static str,
) -> Checked<usize> {
    if valid { Ok(value) } else { Err(ParameterError::new(name, value as f64, allowed)) }
}

pub(crate) fn finite<T: Real>(name: &'static str, value: T) -> Checked<T> {
    require(name, value, value.is_finite(), "finite")
}

pub(crate) fn non_negative<T: Real>(name: &'static str, value: T) -> Checked<T> {
    require(name, value, value >= T::ZERO && value.is_finite(), "finite and at least 0")
}

pub(crate) fn positive<T: Real>(name: &'static str, value: T) -> Checked<T> {
    require(name, value, value > T::ZERO && value.is_finite(), "finite and above 0")
}

/// The number of samples in a grid, unless it overflows.
pub(crate) fn product(sides: &[usize]) -> Option<usize> {
    if sides.contains(&0) {
        return Some(0);
    }
    sides.iter().try_fold(1_usize, |product, &side| product.checked_mul(side))
}
