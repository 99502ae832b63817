//! Sums of octaves.

use crate::Noise;
use crate::arithmetic::divide;
use crate::output::high_half;
use crate::window::{Layout, Window, mapped};

/// Octaves of a source, each finer and fainter than the last.
///
/// Made by [`fbm`](Noise::fbm), [`turbulence`](Noise::turbulence) and [`ridged`](Noise::ridged), with 4
/// octaves, a lacunarity of 2 and a gain of ½. Octave k is the source at lacunarityᵏ times the point,
/// moved by whole cells so that no two octaves are alike. The weights go as gainᵏ and sum to 1.
///
/// Between the frequencies of its first and last octaves, the density of fBm in D dimensions falls as
/// f^−(2H + D), where gain = lacunarity^−H. By default H is 1.
///
/// With a lacunarity of 2, octave k repeats after 65 536 / 2ᵏ cells, and those after the 16th add only a constant.
///
/// A setting that is out of range panics, which in a constant is an error at compile time. Building
/// a fractal links no division, and with constant settings no panic either, even inside a closure.
///
/// ```compile_fail,E0080
/// use noise_fixed::prelude::*;
/// const NOTHING: Fractal<Perlin> = Perlin::new(7).fbm().octaves(0);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Fractal<N> {
    source: N,
    shape: Shape,
    octaves: u32,
    lacunarity: u32,
    /// In 2⁻¹⁵.
    gain: u32,
    /// In 2⁻³⁰.
    first_weight: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    Plain,
    Billows,
    Crests,
}

/// How far each octave is moved from the one before: an odd number of cells, near 2¹⁶ over the golden ratio.
const APART: u32 = 40_503 << 16;

// These are inlined so that the compiler can work out constant settings, and drop their checks.
impl<N> Fractal<N> {
    #[inline(always)]
    pub(crate) const fn new(source: N, shape: Shape) -> Self {
        Self { source, shape, octaves: 4, lacunarity: 2, gain: 1 << 14, first_weight: 0 }.weighed()
    }

    /// Sets the number of octaves.
    ///
    /// # Panics
    /// Unless it is from 1 to 32.
    #[inline(always)]
    #[track_caller]
    pub const fn octaves(mut self, octaves: u32) -> Self {
        assert!(1 <= octaves && octaves <= 32, "octaves must be from 1 to 32");
        self.octaves = octaves;
        self.weighed()
    }

    /// Sets the ratio of each octave's frequency to that of the one before.
    ///
    /// It is whole, since with a fraction the octaves would jump when a coordinate wraps.
    ///
    /// # Panics
    /// If it is under 2.
    #[inline(always)]
    #[track_caller]
    pub const fn lacunarity(mut self, lacunarity: u32) -> Self {
        assert!(lacunarity >= 2, "lacunarity must be 2 or more");
        self.lacunarity = lacunarity;
        self
    }

    /// Sets the ratio of each octave's weight to that of the one before: `gain(7, 10)` is 0.7.
    ///
    /// # Panics
    /// Unless the fraction is from 0 to 1.
    #[inline(always)]
    #[track_caller]
    pub const fn gain(mut self, numerator: u16, denominator: u16) -> Self {
        assert!(numerator <= denominator && denominator > 0, "gain must be a fraction from 0 to 1");
        self.gain = divide((numerator as u32) << 15, denominator as u32).0;
        self.weighed()
    }

    /// The sum is rounded up and each weight down, so the weights come to at most 1.
    #[inline(always)]
    const fn weighed(mut self) -> Self {
        let (mut sum, mut power, mut left): (u32, u32, u32) = (0, 1 << 26, self.octaves);
        while left > 0 {
            sum += power;
            power = self.times_gain(power) + 1;
            left -= 1;
        }
        self.first_weight = divide(1 << 31, sum.div_ceil(1 << 11)).0 << 14;
        self
    }

    /// In two halves, so that neither product passes 32 bits.
    #[inline(always)]
    const fn times_gain(&self, number: u32) -> u32 {
        (number >> 15) * self.gain + (((number & 0x7fff) * self.gain) >> 15)
    }

    #[inline(always)]
    fn each_octave(&self, mut visit: impl FnMut(Term)) {
        let (mut frequency, mut shift, mut fine_weight) = (1, 0, self.first_weight);
        for _ in 0..self.octaves {
            let weight = ((fine_weight >> 15) << 1).cast_signed();
            visit(Term { shape: self.shape, frequency, shift, weight });
            frequency = frequency.wrapping_mul(self.lacunarity);
            shift = shift.wrapping_add(APART);
            fine_weight = self.times_gain(fine_weight);
        }
    }
}

#[derive(Clone, Copy)]
struct Term {
    shape: Shape,
    frequency: u32,
    shift: u32,
    /// In 2⁻¹⁶.
    weight: i32,
}

impl Term {
    /// An even weight w adds from −w/2 to under w/2, so no sum leaves the range.
    #[inline(always)]
    fn add(self, sum: i16, value: i16) -> i16 {
        const PEAK: i32 = i16::MAX as i32;
        let value = i32::from(value);
        // Short of |value| by a step below 0, so that `i16::MIN` fits.
        let size = value ^ (value >> 15);
        let shaped = match self.shape {
            Shape::Plain => value,
            Shape::Billows => 2 * size - PEAK,
            Shape::Crests => (((PEAK - size) * (PEAK - size)) >> 14) - PEAK,
        };
        sum + high_half(shaped * self.weight)
    }
}

impl<N: Noise<D>, const D: usize> Noise<D> for Fractal<N> {
    #[inline]
    fn sample(&self, point: [u32; D]) -> i16 {
        let mut sum = 0;
        self.each_octave(|octave| {
            let point = mapped(point, |_| (octave.frequency, octave.shift));
            sum = octave.add(sum, self.source.sample(point));
        });
        sum
    }

    #[inline]
    fn fill(&self, origin: [u32; D], step: u32, width: usize, out: &mut [i16]) {
        self.fill_window(Window::grid(origin, step, width, out));
    }

    #[inline]
    fn fill_window(&self, mut window: Window<D, impl Layout>) {
        window.out.fill(0);
        self.each_octave(|octave| {
            let window = window.mapped(|_| (octave.frequency, octave.shift));
            self.source.join_into(window, |sum, value| octave.add(sum, value));
        });
    }
}
