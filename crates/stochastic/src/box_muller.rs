//! Box and Muller's transform (1958), which has no rejection step: draw n always uses the same bits.
//!
//! Its arguments come straight from random bits, so it needs none of the range reduction and none
//! of the special cases of a general logarithm or sine. The coefficients are Chebyshev fits.

use core::f64::consts::LN_2;

use noise_math::Real;

/// 2³².
const WORD: f64 = 4_294_967_296.0;

/// The random words behind two normals. The last is used only in `f64`.
///
/// | | Radius | Angle |
/// |---|---|---|
/// | `f32` | the first word, and the low 8 bits of the second | the other 24 bits |
/// | `f64` | the first and third words | the second word |
pub(crate) type Words = [u32; 3];

/// How many of the [`Words`] are used.
pub(crate) const fn words_used<T: Real>() -> usize {
    if T::IS_DOUBLE { 3 } else { 2 }
}

/// A uniform u in (0, 1], as `[s, h]` with u = 2^(−h)·(1 + s)/(1 − s) and s small.
#[inline(always)]
pub(crate) fn uniform<T: Real>([first, second, third]: Words) -> [T; 2] {
    // Each u is the middle of its interval, so none is 0. Both terms are exact.
    let (scaled, scale_bits) = if T::IS_DOUBLE {
        let coarse = T::from_i32(first as i32) + T::from_f64(WORD / 2.0);
        let fine = T::from_i32(third as i32) * T::from_f64(1.0 / WORD);
        (coarse + (fine + T::from_f64(0.5 + 0.5 / WORD)), 32)
    } else {
        let fine = T::from_i32(((first & 0xFF) << 9 | (second & 0xFF) << 1 | 1) as i32);
        (T::from_i32((first >> 8) as i32) + fine * T::from_f64(1.0 / 131_072.0), 24)
    };
    let (mantissa, exponent) = scaled.split_exponent();
    [(mantissa - T::ONE) / (mantissa + T::ONE), T::from_i32(scale_bits) - exponent]
}

/// The radius of a pair of normals: √(−2 ln u), where ln u = 2 atanh(s) − h·ln 2.
#[inline(always)]
pub(crate) fn radius<T: Real>([s, halvings]: [T; 2]) -> T {
    let series = polynomial(
        s * s,
        [-3.999999997261528, -1.3333363076695426, -0.7994969075175454, -0.5984906074946941],
        [-4.0, -1.333333333333353, -0.7999999999860382, -0.5714285752147656],
        [-0.4444439409280855, -0.3636726448323405, -0.306250262294766, -0.29619735144626125],
    );
    (halvings * T::from_f64(2.0 * LN_2) + s * series).sqrt()
}

/// Two independent standard normals. The top two bits of the angle are their signs.
#[inline(always)]
pub(crate) fn pair<T: Real>(radius: T, [_, second, _]: Words) -> [T; 2] {
    let angle = if T::IS_DOUBLE { second << 2 | 2 } else { (second & !0xFF | 0x80) << 2 };
    let [cosine, sine] = quadrant(T::from_i32(angle as i32) * T::from_f64(1.0 / WORD));
    [radius.flip_sign(second) * cosine, radius.flip_sign(second << 1) * sine]
}

/// The cosine and sine of (½ + `offset`) right angles, for an offset from −½ to ½.
#[inline(always)]
fn quadrant<T: Real>(offset: T) -> [T; 2] {
    let square = offset * offset;
    let even = polynomial(
        square,
        [0.7071067616198382, -0.8723555198772869, 0.17932126946725027, -0.014430747191218278],
        [0.7071067811865475, -0.8723580249548468, 0.17937142921624885, -0.014752708706835612],
        [0.0006500149443476654, -1.7819186532194025e-5, 3.291791502603771e-7],
    );
    let odd = polynomial(
        square,
        [1.110720731116021, -0.45676515545563334, 0.05634242222514787, -0.0032542109164132352],
        [1.1107207345395915, -0.45676559374971354, 0.05635119642914205, -0.0033105000948264454],
        [0.00011344902567117628, -2.544625117965686e-6, 3.983792781681386e-8],
    ) * offset;
    [even - odd, even + odd]
}

/// The cubic `single` in `f32`, and `low` + x⁴·`high` in `f64`, lowest powers first.
///
/// Estrin's scheme has a shorter chain of dependent operations than Horner's.
#[inline(always)]
fn polynomial<T: Real, const N: usize>(x: T, single: [f64; 4], low: [f64; 4], high: [f64; N]) -> T {
    let square = x * x;
    let linear = |a: f64, b: f64| T::from_f64(a) + T::from_f64(b) * x;
    if !T::IS_DOUBLE {
        return linear(single[0], single[1]) + linear(single[2], single[3]) * square;
    }
    let top = if N == 3 { T::from_f64(high[2]) } else { linear(high[2], high[N - 1]) };
    (linear(low[0], low[1]) + linear(low[2], low[3]) * square)
        + (linear(high[0], high[1]) + top * square) * (square * square)
}

#[cfg(test)]
mod tests {
    use core::f64::consts::FRAC_PI_2;

    use rand_chacha::ChaCha8Rng;
    use rand_core::{Rng, SeedableRng};

    use super::*;

    /// The transform with `libm`, from the table on [`Words`].
    fn textbook<T: Real>([first, second, third]: Words) -> [f64; 2] {
        let (uniform, angle) = if T::IS_DOUBLE {
            let whole = u64::from(first ^ 1 << 31) << 32 | u64::from(third ^ 1 << 31);
            ((whole as f64 + 0.5) / WORD / WORD, f64::from(second << 2 ^ 1 << 31) + 2.0)
        } else {
            let whole = u64::from(first) << 8 | u64::from(second & 0xFF);
            let uniform = (whole as f64 + 0.5) / WORD / 256.0;
            (T::from_f64(uniform).to_f64(), f64::from(second >> 8 << 10 ^ 1 << 31) + 512.0)
        };
        let radius = libm::sqrt(-2.0 * libm::log(uniform));
        let (sine, cosine) = libm::sincos(angle / WORD * FRAC_PI_2);
        let sign = |bit: u32| if second >> bit & 1 == 1 { -1.0 } else { 1.0 };
        [sign(31) * radius * cosine, sign(30) * radius * sine]
    }

    fn check<T: Real>(words: Words) -> f64 {
        let (found, expected) = (pair(radius::<T>(uniform(words)), words), textbook::<T>(words));
        let radius = libm::hypot(expected[0], expected[1]);
        for (found, expected) in found.into_iter().zip(expected) {
            let tolerance = 4.0 * T::EPSILON.to_f64() * radius.max(1.0);
            assert!((found.to_f64() - expected).abs() <= tolerance, "{words:x?}: {found}");
        }
        radius
    }

    #[test]
    fn matches_libm_at_every_depth_of_the_tail() {
        let mut rng = ChaCha8Rng::seed_from_u64(1);
        for shift in (0..64).cycle().take(200_000) {
            let (small, angle) = (rng.next_u64() >> shift, rng.next_u32());
            let (high, low) = ((small >> 32) as u32, small as u32);
            check::<f32>([high, angle & !0xFF | low >> 24, 0]);
            check::<f64>([high ^ 1 << 31, angle, low ^ 1 << 31]);
        }
    }

    #[test]
    fn extreme_words_give_the_stated_reach_and_zero() {
        assert!((check::<f32>([0; 3]) - 7.54).abs() < 0.01);
        assert!((check::<f64>([1 << 31; 3]) - 9.49).abs() < 0.01);
        assert_eq!(check::<f32>([u32::MAX; 3]), 0.0);
        assert_eq!(check::<f64>([u32::MAX >> 1; 3]), 0.0);
    }
}
