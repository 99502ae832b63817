use core::fmt::{Debug, Display};
use core::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

/// `f32` or `f64`. Every method is exact or correctly rounded, so no result depends on the target.
///
/// It implies num-traits' `Num` and `NumAssign`, which is enough for `Complex<T>` arithmetic and for
/// ndarray's `zeros`. It does not imply `Float`, whose functions differ between targets. The trait is sealed.
///
/// ```
/// use noise_math::Real;
///
/// fn hypotenuse<T: Real>(a: T, b: T) -> T {
///     (a * a + b * b).sqrt()
/// }
/// assert_eq!(hypotenuse(3.0_f32, 4.0), 5.0);
/// ```
pub trait Real:
    sealed::Layout
    + Copy
    + Default
    + PartialOrd
    + Debug
    + Display
    + Send
    + Sync
    + 'static
    + Neg<Output = Self>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + AddAssign
    + SubAssign
    + MulAssign
    + DivAssign
    + num_traits::NumAssign
{
    /// 0.
    const ZERO: Self;
    /// ½.
    const HALF: Self;
    /// 1.
    const ONE: Self;
    /// Not a number.
    const NAN: Self;
    /// Positive infinity.
    const INFINITY: Self;
    /// The gap between 1 and the next larger value.
    const EPSILON: Self;
    /// The smallest positive value that is not subnormal.
    const MIN_POSITIVE: Self;
    /// Whether this is `f64`.
    const IS_DOUBLE: bool;
    /// Whether this is the float that shaders are recorded in, which never samples.
    #[doc(hidden)]
    const IS_TRACED: bool = false;
    /// Zeros to copy from, which generic code cannot make a constant of.
    #[doc(hidden)]
    const ZEROS: &'static [Self];

    /// The nearest value.
    fn from_f32(value: f32) -> Self;
    /// The nearest value. A constant argument costs nothing at run time.
    fn from_f64(value: f64) -> Self;
    /// The nearest value.
    fn from_i32(value: i32) -> Self;
    /// The nearest value.
    fn from_i64(value: i64) -> Self;
    /// The same value as an `f64`.
    fn to_f64(self) -> f64;
    /// The magnitude.
    fn abs(self) -> Self;
    /// The magnitude of `self` with the sign of `sign`.
    fn copysign(self, sign: Self) -> Self;
    /// `self`, negated if the top bit of `bits` is set.
    fn flip_sign(self, bits: u32) -> Self;
    /// Whether this is neither infinite nor NaN.
    fn is_finite(self) -> bool;
    /// Whether this is NaN.
    fn is_nan(self) -> bool;
    /// The square root.
    fn sqrt(self) -> Self;
    /// The nearest whole number, with ties to even. The form to use inside [`vectorize`](crate::vectorize).
    fn round_ties_even(self) -> Self;
    /// The same bits as [`round_ties_even`](Self::round_ties_even), and faster outside a vector loop.
    fn round_ties_even_scalar(self) -> Self;
    /// A whole number modulo 2³², by a route that vectorises.
    ///
    /// It is exact up to ±2²² in `f32` and ±2⁵¹ in `f64`. Beyond that it is arbitrary but reproducible.
    fn wrapping_index(self) -> u32;

    /// The smaller of two values that are +0 or more. If either is NaN, it is one or the other.
    ///
    /// In `f32` it compares them as integers, which leaves the processor's adders free.
    fn lesser_size(self, other: Self) -> Self;

    /// The smaller of two values, or `other` if either is NaN. One instruction on x86.
    #[inline(always)]
    fn lesser(self, other: Self) -> Self {
        if self < other { self } else { other }
    }

    /// The larger of two values, or `other` if either is NaN. One instruction on x86.
    #[inline(always)]
    fn greater(self, other: Self) -> Self {
        if self > other { self } else { other }
    }
}

pub(crate) mod sealed {
    use crate::lanes::Job;

    /// What differs between the floats below the level of their arithmetic.
    pub trait Layout: Sized {
        /// The low 32 bits of a float.
        fn float_to_word(float: Self) -> u32;
        /// A float whose low 32 bits are these.
        fn word_to_float(word: u32) -> Self;
        /// Runs a job on this float's vectors.
        fn run_on_lanes<J: Job<Self>>(job: J) -> J::Output;
        /// `(m, e)` with `self = m·2^e` and `m` in [√½, √2), for a positive normal number.
        fn split_exponent(self) -> (Self, Self);
        /// `2^self` for a whole number within the range of normal exponents.
        fn power_of_two(self) -> Self;
    }
}

macro_rules! impl_real {
    ($float:ident, $bits:ident, $libm_sqrt:ident, $run:ident) => {
        const _: () = {
            const FRACTION_BITS: u32 = $float::MANTISSA_DIGITS - 1;
            const EXPONENT_BIAS: $bits = ($float::MAX_EXP - 1) as $bits;
            /// Every value from here up is a whole number.
            const WHOLE: $float = 1.0 / $float::EPSILON;
            /// Adding this leaves a small whole number in the low bits of the sum.
            const INDEX_BIAS: $float = 1.5 * WHOLE;

            impl Real for $float {
                const ZERO: Self = 0.0;
                const HALF: Self = 0.5;
                const ONE: Self = 1.0;
                const NAN: Self = $float::NAN;
                const INFINITY: Self = $float::INFINITY;
                const EPSILON: Self = $float::EPSILON;
                const MIN_POSITIVE: Self = $float::MIN_POSITIVE;
                const IS_DOUBLE: bool = $bits::BITS == 64;
                const ZEROS: &'static [Self] = &[0.0; 512];

                #[inline(always)]
                fn from_f32(value: f32) -> Self {
                    value as Self
                }
                #[inline(always)]
                fn from_f64(value: f64) -> Self {
                    value as Self
                }
                #[inline(always)]
                fn from_i32(value: i32) -> Self {
                    value as Self
                }
                #[inline(always)]
                fn from_i64(value: i64) -> Self {
                    value as Self
                }
                #[inline(always)]
                fn to_f64(self) -> f64 {
                    self as f64
                }
                #[inline(always)]
                fn abs(self) -> Self {
                    $float::abs(self)
                }
                #[inline(always)]
                fn copysign(self, sign: Self) -> Self {
                    $float::copysign(self, sign)
                }
                #[inline(always)]
                fn flip_sign(self, bits: u32) -> Self {
                    let sign = ((bits & 0x8000_0000) as $bits) << ($bits::BITS - 32);
                    Self::from_bits(self.to_bits() ^ sign)
                }
                #[inline(always)]
                fn is_finite(self) -> bool {
                    $float::is_finite(self)
                }
                #[inline(always)]
                fn is_nan(self) -> bool {
                    $float::is_nan(self)
                }
                #[inline(always)]
                fn sqrt(self) -> Self {
                    #[cfg(feature = "std")]
                    return $float::sqrt(self);
                    #[cfg(not(feature = "std"))]
                    return libm::$libm_sqrt(self);
                }
                #[inline(always)]
                fn round_ties_even(self) -> Self {
                    // Plain wasm and 32-bit ARM would call the platform's library for this.
                    #[cfg(all(
                        feature = "std",
                        any(target_arch = "x86_64", target_arch = "aarch64")
                    ))]
                    return $float::round_ties_even(self);
                    #[cfg(not(all(
                        feature = "std",
                        any(target_arch = "x86_64", target_arch = "aarch64")
                    )))]
                    return self.round_ties_even_scalar();
                }
                #[inline(always)]
                fn round_ties_even_scalar(self) -> Self {
                    let size = self.abs();
                    if size < WHOLE { ((size + WHOLE) - WHOLE).copysign(self) } else { self }
                }
                #[inline(always)]
                fn lesser_size(self, other: Self) -> Self {
                    if Self::IS_DOUBLE {
                        self.lesser(other)
                    } else {
                        Self::from_bits(self.to_bits().min(other.to_bits()))
                    }
                }
                #[inline(always)]
                fn wrapping_index(self) -> u32 {
                    ((self + INDEX_BIAS).to_bits() as u32).wrapping_sub(INDEX_BIAS.to_bits() as u32)
                }
            }

            impl sealed::Layout for $float {
                #[inline(always)]
                fn float_to_word(float: Self) -> u32 {
                    float.to_bits() as u32
                }
                #[inline(always)]
                fn word_to_float(word: u32) -> Self {
                    Self::from_bits(word.into())
                }
                #[inline(always)]
                fn run_on_lanes<J: crate::lanes::Job<Self>>(job: J) -> J::Output {
                    crate::hardware::$run(job)
                }
                #[inline(always)]
                fn split_exponent(self) -> (Self, Self) {
                    const LOWEST: $bits = core::$float::consts::FRAC_1_SQRT_2.to_bits();
                    let moved = self.to_bits().wrapping_add(Self::ONE.to_bits() - LOWEST);
                    let mantissa = Self::from_bits((moved & ((1 << FRACTION_BITS) - 1)) + LOWEST);
                    let biased = Self::from_bits(WHOLE.to_bits() | (moved >> FRACTION_BITS));
                    (mantissa, biased - (WHOLE + EXPONENT_BIAS as Self))
                }
                #[inline(always)]
                fn power_of_two(self) -> Self {
                    let biased = self + (WHOLE + EXPONENT_BIAS as Self);
                    Self::from_bits(biased.to_bits() << FRACTION_BITS)
                }
            }
        };
    };
}

impl_real!(f32, u32, sqrtf, run_f32);
impl_real!(f64, u64, sqrt, run_f64);
