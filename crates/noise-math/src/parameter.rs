use core::ops::RangeInclusive;

use crate::{ParameterError, Real};

/// A setting that serves both floats, for types that are built before their float is known.
///
/// It is rounded to `f32` once, when it is made, and checked with integer comparisons. A program
/// that works in `f32` with constant settings therefore links no double-precision routine.
///
/// ```
/// let gain = noise_math::Parameter::new(0.6);
/// assert_eq!(gain.get::<f32>(), 0.6);
/// assert!(gain.check("gain", 0.0..=0.5, "from 0 to 0.5").is_err());
/// ```
#[derive(Clone, Copy, PartialEq)]
pub struct Parameter {
    double: f64,
    single: f32,
}

impl Parameter {
    /// Keeps `value` in both floats. −0 becomes 0.
    #[inline(always)]
    pub const fn new(value: f64) -> Self {
        let double = if value.to_bits() << 1 == 0 { 0.0 } else { value };
        Self { double, single: double as f32 }
    }

    /// The nearest `T`.
    #[inline(always)]
    pub fn get<T: Real>(self) -> T {
        if T::IS_DOUBLE || T::IS_TRACED {
            T::from_f64(self.double)
        } else {
            T::from_f32(self.single)
        }
    }

    /// The value in both floats, for `const` functions, which cannot be generic over them.
    #[doc(hidden)]
    #[inline(always)]
    pub const fn both(self) -> (f32, f64) {
        (self.single, self.double)
    }

    /// Whether the value is less than another, if neither is NaN.
    #[doc(hidden)]
    #[inline]
    pub const fn is_below(self, other: Self) -> bool {
        rank(self.double) < rank(other.double)
    }

    /// Checks that the value lies in `range`, which `allowed` puts in words.
    ///
    /// # Errors
    /// If it does not, or is NaN.
    #[inline]
    pub const fn check(
        self,
        name: &'static str,
        range: RangeInclusive<f64>,
        allowed: &'static str,
    ) -> Result<(), ParameterError> {
        let value = rank(self.double);
        let inside = rank(*range.start()) <= value && value <= rank(*range.end());
        if inside { Ok(()) } else { Err(ParameterError::new(name, self.double, allowed)) }
    }

    /// Checks that the value is finite.
    ///
    /// # Errors
    /// If it is infinite or NaN.
    #[inline]
    pub const fn check_finite(self, name: &'static str) -> Result<(), ParameterError> {
        self.check(name, f64::MIN..=f64::MAX, "finite")
    }

    /// Checks that the value is finite and above zero.
    ///
    /// # Errors
    /// If it is not.
    #[inline]
    pub const fn check_positive(self, name: &'static str) -> Result<(), ParameterError> {
        self.check(name, f64::from_bits(1)..=f64::MAX, "finite and above 0")
    }
}

/// An integer that orders floats as `total_cmp` does.
#[inline(always)]
const fn rank(value: f64) -> i64 {
    let bits = value.to_bits() as i64;
    if bits < 0 { bits ^ i64::MAX } else { bits }
}

impl core::fmt::Debug for Parameter {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        self.double.fmt(f)
    }
}
