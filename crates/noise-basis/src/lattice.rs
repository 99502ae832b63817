//! Perlin and value noise, which differ only in what a lattice point holds.

mod blend;
mod fade;
mod strip;
mod tables;

use noise_math::Real;

use self::blend::Blend;
pub use self::fade::Fade;
use self::strip::Strips;
use crate::kernel::{self, Kernel, checked_by_source};
use crate::quad::sums_in_one_vector;
use crate::rounding::AnySize;
use crate::{CubicValue, Error, Layer, Noise, Profile, Source, Tile, Usage, statistics};

/// Perlin's gradient noise, in [−1, 1], with the quintic fade.
///
/// Each lattice point holds a random slope, and a cell blends those of its corners. The lattice is
/// shifted by a fixed part of a cell, so whole-number coordinates give varied values. The scale makes
/// the worst case just reach ±1.
///
/// | Standard deviation | 1-D | 2-D | 3-D | 4-D |
/// |---|---|---|---|---|
/// | Linear fade | 0.298 | 0.310 | 0.230 | 0.177 |
/// | Cubic fade | 0.283 | 0.313 | 0.249 | 0.204 |
/// | Quintic fade | 0.281 | 0.319 | 0.263 | 0.223 |
///
/// ```
/// use noise_basis::prelude::*;
///
/// let at_origin: f32 = Perlin.sample(7, [0.0, 0.0]);
/// assert!(at_origin != 0.0 && at_origin.abs() <= 1.0);
/// ```
///
/// After Perlin, "An Image Synthesizer" (1985) and "Improving Noise" (2002).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Perlin;

/// Value noise, in [−1, 1], with the cubic fade.
///
/// Each lattice point holds a uniform random value, and a cell blends those of its corners.
///
/// | Standard deviation | 1-D | 2-D | 3-D | 4-D |
/// |---|---|---|---|---|
/// | Linear fade | 0.471 | 0.385 | 0.314 | 0.257 |
/// | Cubic fade | 0.498 | 0.429 | 0.370 | 0.319 |
/// | Quintic fade | 0.511 | 0.452 | 0.401 | 0.354 |
///
/// ```
/// use noise_basis::prelude::*;
///
/// let flicker: f32 = Value.sample(7, [12.5]);
/// let smoother: f32 = Value.fade(Fade::Quintic).sample(7, [12.5]);
/// assert!(flicker.abs() <= 1.0 && smoother.abs() <= 1.0);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Value;

/// [`Perlin`] or [`Value`] noise with a chosen [`Fade`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct Faded<B> {
    basis: B,
    fade: Fade,
}

impl Perlin {
    /// Perlin noise with another fade.
    pub const fn fade(self, fade: Fade) -> Faded<Self> {
        Faded { basis: self, fade }
    }
}

impl Value {
    /// Value noise with another fade.
    pub const fn fade(self, fade: Fade) -> Faded<Self> {
        Faded { basis: self, fade }
    }

    /// The same lattice values, joined by cubic interpolation in place of a fade.
    pub const fn cubic(self) -> CubicValue {
        CubicValue
    }
}

macro_rules! lattice_noise {
    ($noise:ty, $sloped:literal, $self:ident => $fade:expr) => {
        impl Source for $noise {
            #[inline]
            fn check(&self, _usage: Usage) -> Result<(), Error> {
                Ok(())
            }
        }

        impl<T: Real, const D: usize> Noise<T, D> for $noise {
            checked_by_source!();
            sums_in_one_vector!($self, layer => Blend::<T, D, $sloped>::new(layer, $fade));

            #[inline]
            fn profile(&$self) -> Profile<T> {
                let table = if $sloped { &statistics::PERLIN } else { &statistics::VALUE };
                Profile::signed(table[$fade as usize][D - 1])
            }

            #[inline]
            fn point_value(&$self, layer: &Layer<T, D>, point: [T; D]) -> T {
                Blend::<T, D, $sloped>::new(layer, $fade).value::<AnySize>(point)
            }

            #[inline]
            fn point_gradient(&$self, layer: &Layer<T, D>, point: [T; D]) -> (T, [T; D]) {
                Blend::<T, D, $sloped>::new(layer, $fade).evaluate::<AnySize, true>(point)
            }

            fn block_values(&$self, layers: &[Layer<T, D>], points: [&[T]; D], out: &mut [T]) {
                block_values::<T, D, $sloped>($fade, layers, points, out);
            }

            fn block_gradients(&$self, layer: &Layer<T, D>, points: [&[T]; D], out: &mut [T], gradients: [&mut [T]; D]) {
                block_gradients(Blend::<T, D, $sloped>::new(layer, $fade), points, out, gradients);
            }

            fn tile_values(&$self, layers: &[Layer<T, D>], tile: &Tile<'_, T, D>, out: &mut [T], stride: usize) {
                if const { D == 1 } {
                    crate::noise::tile_by_blocks($self, layers, tile, out, stride);
                } else {
                    Strips::<T, D, $sloped, false> { fade: $fade, tile, stride, offset: T::ZERO }.fill(layers, out);
                }
            }

            fn tile_ridges(&$self, layers: &[Layer<T, D>], offset: T, tile: &Tile<'_, T, D>, out: &mut [T], stride: usize) -> bool {
                if const { D > 1 } {
                    Strips::<T, D, $sloped, true> { fade: $fade, tile, stride, offset }.fill(layers, out);
                }
                D > 1
            }
        }
    };
}

lattice_noise!(Perlin, true, self => Fade::usual(true));
lattice_noise!(Value, false, self => Fade::usual(false));
lattice_noise!(Faded<Perlin>, true, self => self.fade);
lattice_noise!(Faded<Value>, false, self => self.fade);

fn block_values<T: Real, const D: usize, const SLOPED: bool>(
    fade: Fade,
    layers: &[Layer<T, D>],
    points: [&[T]; D],
    out: &mut [T],
) {
    let make = |layer: &Layer<T, D>| Blend::<T, D, SLOPED>::new(layer, fade);
    if layers.iter().all(|layer| make(layer).is_usual()) {
        kernel::values(make, Blend::usual, layers, points, out);
    } else {
        kernel::values(make, Blend::general, layers, points, out);
    }
}

fn block_gradients<T: Real, const D: usize, const SLOPED: bool>(
    blend: Blend<T, D, SLOPED>,
    points: [&[T]; D],
    out: &mut [T],
    gradients: [&mut [T]; D],
) {
    if blend.is_usual() {
        kernel::gradients(
            #[inline(always)]
            || blend.usual(),
            points,
            out,
            gradients,
        );
    } else {
        kernel::gradients(
            #[inline(always)]
            || blend.general(),
            points,
            out,
            gradients,
        );
    }
}
