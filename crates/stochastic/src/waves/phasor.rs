//! The cosine and sine of an angle in turns.

use noise_math::Real;
use noise_math::lanes::{Lanes, Simd, one};
use num_complex::Complex;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Phasor {
    /// A polynomial for each. The band-limited fields owe their bits to it.
    Direct,
    /// One short polynomial for a quarter of the angle, which is then doubled twice. It is half the work.
    Doubled,
}

impl Phasor {
    #[inline(always)]
    pub(super) fn of<T: Real>(self, turns: T) -> Complex<T> {
        let [cosine, sine] = self.of_lanes(one(turns));
        Complex::new(cosine.get(), sine.get())
    }

    #[inline(always)]
    pub(super) fn of_lanes<S: Simd>(self, turns: Lanes<S>) -> [Lanes<S>; 2] {
        match self {
            Self::Direct => [turns.cos_turns(), turns.sin_turns()],
            Self::Doubled => doubled(turns),
        }
    }
}

/// Chebyshev fits of √2·sin(πt/2)/t in t², for t within ±½, highest power first.
const SINGLE: [f64; 4] =
    [-0.0065084218328264705, 0.11268484445029574, -0.9135303109112667, 2.221441462232042];
const DOUBLE: [f64; 6] = [
    -5.029489682926044e-06,
    0.0002268812424281249,
    -0.006620998010515583,
    0.1127023927305849,
    -0.9135311874966903,
    2.2214414690791737,
];

#[inline(always)]
fn doubled<S: Simd>(turns: Lanes<S>) -> [Lanes<S>; 2] {
    let coefficients: &[f64] = if const { S::Real::IS_DOUBLE } { &DOUBLE } else { &SINGLE };
    let reduced = turns - turns.round();
    let (square, mut ratio) = (reduced * reduced, Lanes::number(coefficients[0]));
    for &coefficient in &coefficients[1..] {
        ratio = ratio * square + Lanes::number(coefficient);
    }
    let quarter = reduced * ratio;
    let half_cosine = Lanes::number(1.0) - quarter * quarter;
    let half_sine = quarter * (Lanes::number(1.0) + half_cosine).sqrt();
    let twice = half_cosine + half_cosine;
    [twice * half_cosine - Lanes::number(1.0), twice * half_sine]
}

#[test]
fn a_doubled_phasor_is_within_its_stated_error() {
    for index in -100_000..=100_000 {
        let turns = index as f32 / 65_536.0;
        let (sine, cosine) = libm::sincos(core::f64::consts::TAU * f64::from(turns));
        let (single, double) = (Phasor::Doubled.of(turns), Phasor::Doubled.of(f64::from(turns)));
        assert!(libm::hypot(f64::from(single.re) - cosine, f64::from(single.im) - sine) < 1e-6);
        assert!(libm::hypot(double.re - cosine, double.im - sine) < 3e-14, "{turns}");
    }
}
