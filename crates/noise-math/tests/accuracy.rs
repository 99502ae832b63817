//! Each function against `libm` in `f64`, at its documented bound, and on every SIMD level.

use noise_math::*;
use std::f64::consts::TAU;

/// Evenly spread values in [0, 1).
fn spread(stream: u64) -> impl Iterator<Item = f64> {
    (0..100_000)
        .map(move |i| (derive_seed(derive_seed(stream, i), 0) >> 11) as f64 / (1u64 << 53) as f64)
}

/// The reference in `f64` has half a unit of error of its own.
fn assert_close<T: Real>(name: &str, x: T, got: T, wanted: f64, size: f64, epsilons: f64) {
    let allowed = epsilons * T::EPSILON.to_f64() * size + 0.5 * f64::EPSILON * wanted.abs();
    assert!((got.to_f64() - wanted).abs() <= allowed, "{name}({x:?}) = {got:?}, not {wanted:?}");
}

fn check_bounds<T: Real>(largest_angle: f64, largest_exponent: f64) {
    for (u, v) in spread(1).zip(spread(2)) {
        let signed = 2.0 * u - 1.0;
        let angle = T::from_f64(signed * largest_angle.powf(v));
        assert_close("sin", angle, sin(angle), libm::sin(angle.to_f64()), 1.0, 4.0);
        assert_close("cos", angle, cos(angle), libm::cos(angle.to_f64()), 1.0, 4.0);

        // Within an eighth of a turn the reference's own product with 2π is accurate enough.
        let small = (signed * 131072.0).round() / 1048576.0;
        let (s, c) = (libm::sin(TAU * small), libm::cos(TAU * small));
        for (quarters, wanted) in
            [(0.0, (s, c)), (0.25, (c, -s)), (-2.5, (-s, -c)), (3.75, (-c, s))]
        {
            let turns = T::from_f64(small + quarters);
            let got = sin_cos_turns(turns);
            assert_close("sin_turns", turns, got.0, wanted.0, 1.0, 2.0);
            assert_close("cos_turns", turns, got.1, wanted.1, 1.0, 2.0);
        }

        let power = T::from_f64(signed * largest_exponent * v * v);
        let grown = libm::exp(power.to_f64());
        assert_close("exp", power, exp(power), grown, grown, 2.0);
        let x = T::from_f64(grown);
        let logarithm = libm::log(x.to_f64());
        assert_close("ln", x, ln(x), logarithm, logarithm.abs(), 2.0);

        let (y, x) = (T::from_f64(signed), T::from_f64(2.0 * v - 1.0));
        let direction = libm::atan2(y.to_f64(), x.to_f64());
        assert_close("atan2", y, atan2(y, x), direction, direction.abs(), 4.0);
    }
}

#[test]
fn errors_are_within_the_stated_bounds() {
    check_bounds::<f32>(1e5, 87.0);
    check_bounds::<f64>(1e9, 708.0);
}

fn check_edges<T: Real>(largest: T) {
    let subnormal = T::MIN_POSITIVE * T::from_f64(0.125);
    assert_eq!(ln(T::ZERO), -T::INFINITY);
    assert_eq!(ln(T::ONE), T::ZERO);
    assert_eq!(ln(T::INFINITY), T::INFINITY);
    assert_close("ln", subnormal, ln(subnormal), libm::log(subnormal.to_f64()), 1000.0, 1.0);
    assert_eq!([exp(-largest), exp(T::ZERO), exp(largest)], [T::ZERO, T::ONE, T::INFINITY]);
    assert_eq!(powf(T::ZERO, T::HALF), T::ZERO);
    assert_eq!(cos(T::ZERO), T::ONE);
    assert!(sin(largest * T::HALF).abs() <= T::ONE);
    let nan = T::NAN;
    for result in [
        ln(-T::ONE),
        ln(nan),
        exp(nan),
        sin(nan),
        cos(T::INFINITY),
        atan2(nan, T::ZERO),
        atan2(T::ZERO, nan),
    ] {
        assert!(result.is_nan());
    }
    for y in [T::ZERO, -T::ZERO, T::ONE, -largest] {
        for x in [T::ZERO, -T::ZERO, -T::ONE, largest] {
            assert_close("atan2", y, atan2(y, x), libm::atan2(y.to_f64(), x.to_f64()), 1.0, 4.0);
        }
    }
}

#[test]
fn edge_cases_follow_ieee_754() {
    check_edges(f32::MAX);
    check_edges(f64::MAX);
}

#[test]
fn both_roundings_agree_with_std() {
    let ties = [-0.0, 0.5, -0.5, 1.5, 2.5, 8388607.5, 4503599627370495.5, f64::INFINITY];
    for x in spread(3).zip(spread(4)).map(|(u, v)| (u - 0.5) * 1e18f64.powf(v)).chain(ties) {
        assert_eq!(x.round_ties_even_scalar().to_bits(), x.round_ties_even().to_bits());
        assert_eq!(
            (x as f32).round_ties_even_scalar().to_bits(),
            (x as f32).round_ties_even().to_bits()
        );
    }
}

#[test]
fn indices_wrap_like_integers() {
    for whole in [0i64, 1, -1, 4_194_303, -4_194_304] {
        assert_eq!((whole as f32).wrapping_index(), whole as u32);
        assert_eq!(((whole << 28 | 5) as f64).wrapping_index(), (whole << 28 | 5) as u32);
    }
}

fn check_levels<T: Real>() {
    #[inline(always)]
    fn all<T: Real>(x: T) -> T {
        sin(x) + cos(x) * ln(x.abs()) + exp(x) * atan2(x, T::HALF - x)
    }
    let inputs: Vec<T> = spread(5).take(999).map(|u| T::from_f64(9.0 * u - 6.0)).collect();
    let wanted: Vec<T> = inputs.iter().map(|&x| all(std::hint::black_box(x))).collect();
    for level in Level::available() {
        let mut values = inputs.clone();
        level.force(|| {
            vectorize(
                #[inline(always)]
                || {
                    for value in &mut values {
                        *value = all(*value);
                    }
                },
            )
        });
        assert_eq!(values, wanted, "{level:?}");
    }
}

#[test]
fn every_level_gives_the_same_bits() {
    check_levels::<f32>();
    check_levels::<f64>();
}
