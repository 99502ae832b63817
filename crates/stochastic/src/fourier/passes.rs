//! The transform of a length whose only prime factors are 2, 3 and 5, after Gentleman and Sande (1966).

use alloc::vec::Vec;
use core::ops::{Add, Mul, Sub};

use noise_math::Real;
use noise_math::check::Checked;
use noise_math::lanes::{self, Job, Lanes, Simd};
use num_complex::Complex;

use super::{Bundle, LANES, root};
use crate::memory::filled;

/// The least length from `least` up that [`Passes`] takes.
pub(crate) fn smooth_length(least: usize) -> usize {
    let powers = |base: usize, from: usize| {
        core::iter::successors(Some(from), move |&power| {
            power.checked_mul(base).filter(|_| power < least)
        })
    };
    let odd_parts = powers(5, 1).flat_map(|power| powers(3, power));
    let lengths = odd_parts.flat_map(|odd| powers(2, odd));
    lengths.filter(|&length| length >= least).min().unwrap_or(usize::MAX)
}

/// Splits a line in place into ever shorter ones, which leaves its outputs shuffled.
#[derive(Clone, Debug)]
pub(super) struct Passes<T> {
    radices: Vec<usize>,
    /// The factors after each butterfly, in the order of their use.
    twiddles: Vec<Complex<T>>,
    /// Where each output ends up.
    pub(super) places: Vec<usize>,
}

impl<T: Real> Passes<T> {
    /// `length` is a [`smooth_length`].
    pub(super) fn new(length: usize) -> Checked<Self> {
        let (mut radices, mut block) = (Vec::new(), length);
        let mut twiddles = filled(length - 1, Complex::new(T::ONE, T::ZERO))?;
        let mut unset = twiddles.iter_mut();
        while let Some(radix) = [4, 2, 3, 5].into_iter().find(|&radix| block % radix == 0) {
            let powers = (0..block / radix).flat_map(|i| (1..radix).map(move |j| (i * j) as u64));
            powers.zip(&mut unset).for_each(|(power, twiddle)| *twiddle = root(power, block));
            radices.push(radix);
            block /= radix;
        }
        let mut places = filled(length, 0)?;
        for (mut digits, place) in places.iter_mut().enumerate() {
            for radix in &radices {
                *place = *place * radix + digits % radix;
                digits /= radix;
            }
        }
        Ok(Self { radices, twiddles, places })
    }

    pub(super) fn run(&self, line: &mut [Bundle<T>]) {
        lanes::run(Work::Split(self, &mut line[..self.places.len()]));
    }
}

/// Multiplies each value by its factor.
pub(super) fn multiply<T: Real>(values: &mut [Bundle<T>], factors: &[Bundle<T>]) {
    lanes::run(Work::Multiply(values, factors));
}

/// Multiplies every lane of each value by its one factor.
pub(super) fn scale<T: Real>(values: &mut [Bundle<T>], factors: &[Complex<T>]) {
    lanes::run(Work::Scale(values, factors));
}

enum Work<'a, T> {
    Split(&'a Passes<T>, &'a mut [Bundle<T>]),
    Multiply(&'a mut [Bundle<T>], &'a [Bundle<T>]),
    Scale(&'a mut [Bundle<T>], &'a [Complex<T>]),
}

impl<T: Real> Job<T> for Work<'_, T> {
    type Output = ();
    // A vector may be no wider than a bundle.
    const AVX512: bool = false;

    #[inline(always)]
    fn run<S: Simd<Real = T, Part = S>>(self) {
        match self {
            Self::Split(Passes { radices, twiddles, .. }, line) => {
                let (mut span, mut twiddles) = (line.len(), &twiddles[..]);
                for &radix in radices {
                    span /= radix;
                    match radix {
                        2 => pass::<S::Short, 2>(line, span, twiddles),
                        3 => pass::<S::Short, 3>(line, span, twiddles),
                        4 => pass::<S::Short, 4>(line, span, twiddles),
                        _ => pass::<S::Short, 5>(line, span, twiddles),
                    }
                    twiddles = &twiddles[span * (radix - 1)..];
                }
            }
            Self::Multiply(values, factors) => {
                for (value, factor) in values.iter_mut().zip(factors) {
                    for part in 0..LANES / S::Short::LEN {
                        let factor = Vector::<S::Short>::load(factor, part);
                        (Vector::load(value, part) * factor).store(value, part);
                    }
                }
            }
            Self::Scale(values, factors) => {
                for (value, &factor) in values.iter_mut().zip(factors) {
                    for part in 0..LANES / S::Short::LEN {
                        let factor = Vector::<S::Short>::splat(factor);
                        (Vector::load(value, part) * factor).store(value, part);
                    }
                }
            }
        }
    }
}

#[inline(always)]
fn pass<S: Simd, const RADIX: usize>(
    line: &mut [Bundle<S::Real>],
    span: usize,
    twiddles: &[Complex<S::Real>],
) {
    for block in line.chunks_exact_mut(RADIX * span) {
        for (first, twiddles) in twiddles.chunks_exact(RADIX - 1).take(span).enumerate() {
            for part in 0..LANES / S::LEN {
                let mut values = [Vector::<S>::load(&block[first], part); 5];
                for index in 1..RADIX {
                    values[index] = Vector::load(&block[first + index * span], part);
                }
                butterfly::<S, RADIX>(&mut values);
                values[0].store(&mut block[first], part);
                for index in 1..RADIX {
                    let turned = values[index] * Vector::splat(twiddles[index - 1]);
                    turned.store(&mut block[first + index * span], part);
                }
            }
        }
    }
}

/// The transform of the first `RADIX` values.
#[inline(always)]
fn butterfly<S: Simd, const RADIX: usize>(values: &mut [Vector<S>; 5]) {
    const SIN_THIRD: f64 = 0.866_025_403_784_438_6;
    const COS_FIFTHS: [f64; 2] = [0.309_016_994_374_947_45, -0.809_016_994_374_947_5];
    const SIN_FIFTHS: [f64; 2] = [0.951_056_516_295_153_5, 0.587_785_252_292_473_1];
    let [a, b, c, d, e] = *values;
    if const { RADIX == 2 } {
        [values[0], values[1]] = [a + b, a - b];
    } else if const { RADIX == 3 } {
        let sum = b + c;
        values[0] = a + sum;
        [values[1], values[2]] = (a - sum.times(0.5)).either_side((b - c).times(SIN_THIRD));
    } else if const { RADIX == 4 } {
        let (even, odd) = (a + c, b + d);
        [values[0], values[2]] = [even + odd, even - odd];
        [values[1], values[3]] = (a - c).either_side(b - d);
    } else {
        let (sums, gaps) = ([b + e, c + d], [b - e, c - d]);
        values[0] = a + sums[0] + sums[1];
        [values[1], values[4]] = (a + sums[0].times(COS_FIFTHS[0]) + sums[1].times(COS_FIFTHS[1]))
            .either_side(gaps[0].times(SIN_FIFTHS[0]) + gaps[1].times(SIN_FIFTHS[1]));
        [values[2], values[3]] = (a + sums[0].times(COS_FIFTHS[1]) + sums[1].times(COS_FIFTHS[0]))
            .either_side(gaps[0].times(SIN_FIFTHS[1]) - gaps[1].times(SIN_FIFTHS[0]));
    }
}

/// A complex number in each lane.
#[derive(Clone, Copy)]
struct Vector<S: Simd>(Lanes<S>, Lanes<S>);

impl<S: Simd> Vector<S> {
    #[inline(always)]
    fn splat(value: Complex<S::Real>) -> Self {
        Self(Lanes::splat(value.re), Lanes::splat(value.im))
    }

    #[inline(always)]
    fn load([re, im]: &Bundle<S::Real>, part: usize) -> Self {
        Self(Lanes::load(&re[part * S::LEN..]), Lanes::load(&im[part * S::LEN..]))
    }

    #[inline(always)]
    fn store(self, [re, im]: &mut Bundle<S::Real>, part: usize) {
        self.0.store(&mut re[part * S::LEN..]);
        self.1.store(&mut im[part * S::LEN..]);
    }

    #[inline(always)]
    fn times(self, factor: f64) -> Self {
        Self(self.0 * Lanes::number(factor), self.1 * Lanes::number(factor))
    }

    /// `self` ± i·`other`.
    #[inline(always)]
    fn either_side(self, other: Self) -> [Self; 2] {
        [Self(self.0 - other.1, self.1 + other.0), Self(self.0 + other.1, self.1 - other.0)]
    }
}

impl<S: Simd> Add for Vector<S> {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0, self.1 + other.1)
    }
}

impl<S: Simd> Sub for Vector<S> {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0, self.1 - other.1)
    }
}

impl<S: Simd> Mul for Vector<S> {
    type Output = Self;
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self(self.0 * other.0 - self.1 * other.1, self.0 * other.1 + self.1 * other.0)
    }
}

#[test]
fn smooth_lengths_are_the_least() {
    let is_smooth = |length: &usize| 30_u128.pow(12).is_multiple_of(*length as u128);
    for least in 1..3000 {
        assert_eq!(Some(smooth_length(least)), (least..).find(is_smooth));
    }
}
