use core::f64::consts::LOG2_E;

use crate::Real;
use crate::lanes::{Lanes, Simd, one};
use crate::polynomial::{constant, polynomial};

/// ln 2 in two parts. The first is short enough for its product with any exponent to be exact.
#[inline(always)]
fn ln_2<S: Simd>() -> (Lanes<S>, Lanes<S>) {
    (
        Lanes::splat(constant(0.693359375, 0.6931471803691238)),
        Lanes::splat(constant(-2.1219444005469057e-4, 1.9082149292705877e-10)),
    )
}

impl<S: Simd> Lanes<S> {
    /// [`ln`] of each lane.
    #[inline(always)]
    pub fn ln(self) -> Self {
        let (zero, unit) = (Self::number(0.0), Self::number(1.0));
        let subnormal = self.lt(Self::splat(S::Real::MIN_POSITIVE));
        let boost = subnormal.select(Self::number(18446744073709551616.0), unit);
        let (mantissa, exponent) = (self * boost).split_exponent();
        let exponent = exponent - subnormal.select(Self::number(64.0), zero);

        // ln m = 2 atanh(s), arranged so that the exact term m − 1 is added last.
        let excess = mantissa - unit;
        let s = excess / (mantissa + unit);
        let square = s * s;
        let series = polynomial(
            square,
            [0.2957994939197279, 0.3998878056602198, 0.6666668503957586],
            [
                0.14616449685043406,
                0.15331721600556042,
                0.18182889125261723,
                0.2222221113479508,
                0.28571428625975487,
                0.39999999999899505,
                0.666666666666667,
            ],
        );
        let (high, low) = ln_2();
        let logarithm =
            exponent * high + (excess + (exponent * low + s * (square * series - excess)));

        let infinity = Self::splat(S::Real::INFINITY);
        // A shader cannot write a NaN, and takes the logarithm only of sizes.
        let undefined = if S::Real::IS_TRACED { self } else { Self::splat(S::Real::NAN) };
        let at_or_below_zero = self.eq(zero).select(-infinity, undefined);
        let above_zero = self.lt(infinity).select(logarithm, self);
        zero.lt(self).select(above_zero, at_or_below_zero)
    }

    /// [`exp`] of each lane.
    #[inline(always)]
    pub fn exp(self) -> Self {
        let limit = Self::splat(constant(110.0, 760.0));
        let x = limit.lesser((-limit).greater(self));
        let exponent = (x * Self::number(LOG2_E)).round();
        let (high, low) = ln_2();
        let rest = x - exponent * high - exponent * low;
        let series = polynomial(
            rest,
            [
                0.0013926181810489343,
                0.008363177629994445,
                0.041666554627878084,
                0.16666576998242924,
                0.5,
            ],
            [
                2.510038319586702e-8,
                2.7620085455018414e-7,
                2.7557268464831627e-6,
                2.4801521302241082e-5,
                0.00019841269863050506,
                0.001388888891720967,
                0.008333333333330063,
                0.041666666666624136,
                0.16666666666666669,
                0.5000000000000001,
            ],
        );
        // Two factors reach the subnormal and the infinite results that one could not.
        let half = (exponent * Self::number(0.5)).round();
        (Self::number(1.0) + (rest + rest * rest * series))
            * half.power_of_two()
            * (exponent - half).power_of_two()
    }

    /// [`powf`] of each lane.
    #[inline(always)]
    pub fn powf(self, exponent: Self) -> Self {
        (exponent * self.ln()).exp()
    }
}

/// The natural logarithm, within 2 ε of its size. Zero gives −∞, and a negative value NaN.
#[inline(always)]
pub fn ln<T: Real>(x: T) -> T {
    one(x).ln().get()
}

/// e to the power `x`, within 2 ε of its size. It overflows to ∞ and underflows to 0.
#[inline(always)]
pub fn exp<T: Real>(x: T) -> T {
    one(x).exp().get()
}

/// `base` to a power, as exp(`exponent`·ln `base`), for `base` ≥ 0.
///
/// The relative error is about ε·(2 + |ln of the result|). 0⁰ is NaN.
#[inline(always)]
pub fn powf<T: Real>(base: T, exponent: T) -> T {
    one(base).powf(one(exponent)).get()
}
