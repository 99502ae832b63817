//! The octaves of a fractal that has not been prepared, as a basis's kernel works them out for a point.

use noise_math::{Parameter, Real};

use super::engine::SHORT;
use super::{Fold, SMALL_STACK};
use crate::Layer;

/// Octaves whose frequencies and weights are geometric series, at a point.
///
/// It borrows its numbers. A kernel would load several copies at once, and wait for all their stores.
#[derive(Clone, Copy, Debug)]
pub struct Series<'a, T, const D: usize> {
    /// The fractal's own layer.
    pub layer: &'a Layer<T, D>,
    /// The number of octaves, which is at least 1.
    pub count: usize,
    /// The first octaves' frequencies and weights.
    pub first_octaves: &'a FirstOctaves,
    /// The ratio of each frequency to the one before.
    pub lacunarity: &'a Parameter,
    /// The ratio of each weight to the one before.
    pub gain: &'a Parameter,
    /// The factor that takes weights to shares.
    pub normaliser: T,
    /// How they are joined.
    pub fold: &'a Fold<T>,
    /// Where.
    pub point: &'a [T; D],
}

/// The start of a series in `f32`. It follows from the settings alone, so a point need not wait for it.
#[derive(Clone, Copy, PartialEq)]
pub struct FirstOctaves {
    /// Each octave's frequency.
    pub frequencies: [f32; Self::LEN],
    /// Each octave's weight.
    pub weights: [f32; Self::LEN],
    /// 1 over the sum of all the weights.
    pub per_total: f32,
}

impl FirstOctaves {
    const LEN: usize = if SMALL_STACK { 0 } else { SHORT };

    /// Whether a series in this float has one.
    #[inline(always)]
    pub const fn serves<T: Real>() -> bool {
        !SMALL_STACK && !T::IS_DOUBLE && !T::IS_TRACED
    }

    /// Takes the first frequency, the two ratios, and the number of octaves.
    #[inline(always)]
    pub const fn new(mut frequency: f32, [lacunarity, gain]: [f32; 2], count: u32) -> Self {
        let mut first_octaves =
            Self { frequencies: [0.0; Self::LEN], weights: [0.0; Self::LEN], per_total: 0.0 };
        let (mut weight, mut index) = (1.0, 0);
        while index != Self::LEN {
            (first_octaves.frequencies[index], first_octaves.weights[index]) = (frequency, weight);
            (frequency, weight, index) = (frequency * lacunarity, weight * gain, index + 1);
        }
        if const { !SMALL_STACK } {
            let (mut total, mut weight, mut index) = (0.0, 1.0, 0);
            while index < count && index < super::MOST_LAYERS as u32 {
                (total, weight, index) = (total + weight, weight * gain, index + 1);
            }
            first_octaves.per_total = 1.0 / total;
        }
        first_octaves
    }
}

impl core::fmt::Debug for FirstOctaves {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.write_str("..")
    }
}
