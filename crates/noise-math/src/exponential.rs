use core::f64::consts::LOG2_E;

use crate::Real;
use crate::polynomial::{constant, polynomial};

/// ln 2 in two parts. The first is short enough for its product with any exponent to be exact.
#[inline(always)]
fn ln_2<T: Real>() -> (T, T) {
    (
        constant(0.693359375, 0.6931471803691238),
        constant(-2.1219444005469057e-4, 1.9082149292705877e-10),
    )
}

/// The natural logarithm, within 2 ε of its size. Zero gives −∞, and a negative value NaN.
#[inline(always)]
pub fn ln<T: Real>(x: T) -> T {
    let subnormal = x < T::MIN_POSITIVE;
    let (boost, boost_exponent) = if subnormal {
        (T::from_f64(18446744073709551616.0), T::from_f64(64.0))
    } else {
        (T::ONE, T::ZERO)
    };
    let (mantissa, exponent) = (x * boost).split_exponent();
    let exponent = exponent - boost_exponent;

    // ln m = 2 atanh(s), arranged so that the exact term m − 1 is added last.
    let excess = mantissa - T::ONE;
    let s = excess / (mantissa + T::ONE);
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
    let (high, low) = ln_2::<T>();
    let logarithm = exponent * high + (excess + (exponent * low + s * (square * series - excess)));

    let at_or_below_zero = if x == T::ZERO { -T::INFINITY } else { T::NAN };
    let above_zero = if x < T::INFINITY { logarithm } else { x };
    if x > T::ZERO { above_zero } else { at_or_below_zero }
}

/// e to the power `x`, within 2 ε of its size. It overflows to ∞ and underflows to 0.
#[inline(always)]
pub fn exp<T: Real>(x: T) -> T {
    let limit: T = constant(110.0, 760.0);
    let x = limit.lesser((-limit).greater(x));
    let exponent = (x * T::from_f64(LOG2_E)).round_ties_even();
    let (high, low) = ln_2::<T>();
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
    let half = (exponent * T::HALF).round_ties_even();
    (T::ONE + (rest + rest * rest * series))
        * half.power_of_two()
        * (exponent - half).power_of_two()
}

/// `base` to a power, as exp(`exponent`·ln `base`), for `base` ≥ 0.
///
/// The relative error is about ε·(2 + |ln of the result|). 0⁰ is NaN.
#[inline(always)]
pub fn powf<T: Real>(base: T, exponent: T) -> T {
    exp(exponent * ln(base))
}
