use core::f64::consts::{FRAC_1_SQRT_2, FRAC_2_PI, TAU};

use noise_math::{Real, derive_seed, sin_cos_turns};

use crate::kernel::{Kernel, checked_by_source, hooks_by_kernel};
use crate::rounding::Rounding;
use crate::{Error, Layer, Noise, Profile, Source, Usage};

/// One plane wave of one cycle per unit: cos(2π k·x + φ), in [−1, 1], with standard deviation √½.
///
/// The seed sets the phase φ and, beyond one dimension, the direction of the unit vector k. Under a
/// fractal this gives the octave formulas of Oakfield's noise operators.
///
/// ```
/// use noise_basis::prelude::*;
///
/// let re: f64 = Cosine.sample(7, [0.3]);
/// let im: f64 = Cosine.quadrature().sample(7, [0.3]);
/// assert!((re * re + im * im - 1.0).abs() < 1e-14);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Cosine;

/// sin(2π k·x + φ), with the direction and phase of [`Cosine`] for the same seed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Sine;

impl Cosine {
    /// The sine of the same angle.
    pub const fn quadrature(self) -> Sine {
        Sine
    }
}

#[derive(Clone, Copy)]
struct Wave<T, const D: usize, const SINE: bool> {
    /// Turns per unit of the caller's coordinates.
    rates: [T; D],
    phase: T,
    amplitude: T,
}

impl<T: Real, const D: usize, const SINE: bool> Wave<T, D, SINE> {
    #[inline(always)]
    fn new(layer: &Layer<T, D>) -> Self {
        const { assert!(D >= 1 && D <= 4, "the built-in noises have 1 to 4 dimensions") };
        let mut bits = layer.seed();
        // 24 bits each, so that both floats draw the same wave.
        let mut uniform = || {
            bits = derive_seed(bits, 0);
            T::from_i32((bits >> 40) as i32) * T::from_f32(1.0 / 16_777_216.0)
        };
        let (phase, share) = (uniform(), uniform());
        let mut circle = |radius_squared: T| {
            let (sine, cosine) = sin_cos_turns(uniform());
            [radius_squared.sqrt() * cosine, radius_squared.sqrt() * sine]
        };
        // Uniform on the sphere: in 3-D a coordinate is uniform, and in 4-D a pair's sum of squares is.
        let height = share + share - T::ONE;
        let direction = match D {
            1 => [[T::ONE, T::ZERO], [T::ZERO; 2]],
            2 => [circle(T::ONE), [T::ZERO; 2]],
            3 => [circle(T::ONE - height * height), [height, T::ZERO]],
            _ => [circle(share), circle(T::ONE - share)],
        };
        let rates = layer.locate(core::array::from_fn(|axis| direction[axis / 2][axis % 2]));
        Self { rates, phase, amplitude: layer.amplitude() }
    }
}

impl<T: Real, const D: usize, const SINE: bool> Kernel<T, D> for Wave<T, D, SINE> {
    #[inline(always)]
    fn evaluate<R: Rounding, const GRADIENT: bool>(&self, point: [T; D]) -> (T, [T; D]) {
        let mut turns = self.phase;
        for axis in 0..D {
            turns += point[axis] * self.rates[axis];
        }
        let (sine, cosine) = sin_cos_turns(turns);
        let (value, slope) = if SINE { (sine, cosine) } else { (cosine, -sine) };
        let mut gradient = self.rates;
        for rate in &mut gradient {
            *rate *= slope * (self.amplitude * T::from_f64(TAU));
        }
        (value * self.amplitude, gradient)
    }
}

macro_rules! wave_noise {
    ($noise:ty, $sine:literal) => {
        impl $noise {
            #[inline(always)]
            fn kernel<T: Real, const D: usize>(self, layer: &Layer<T, D>) -> Wave<T, D, $sine> {
                Wave::new(layer)
            }
        }

        impl Source for $noise {
            #[inline]
            fn check(&self, usage: Usage) -> Result<(), Error> {
                usage.refuse_tiling("the cosine basis")
            }
        }

        impl<T: Real, const D: usize> Noise<T, D> for $noise {
            checked_by_source!();
            hooks_by_kernel!();

            #[inline]
            fn profile(&self) -> Profile<T> {
                Profile::default().with_moments(
                    T::ZERO,
                    T::from_f64(FRAC_1_SQRT_2),
                    T::from_f64(FRAC_2_PI),
                )
            }
        }
    };
}

wave_noise!(Cosine, false);
wave_noise!(Sine, true);
