//! Perlin and value noise, which differ only in what a lattice point holds.

mod blend;
mod fade;
mod grid;
mod two;

use noise_math::Real;

pub(super) use self::blend::Blend;
pub use self::fade::Fade;
use super::hash::{Hash, Strong, Weak};
use super::{Options, statistics};
use crate::routes::formula::hooks_by_formula;
use crate::{CubicValue, Error, Noise, Plain, Profile, Source, Usage};

/// Perlin's gradient noise, in [−1, 1], with the quintic fade.
///
/// Each lattice point holds a random slope, and a cell blends those of its corners. The lattice is
/// shifted by a fixed part of a cell, so whole-number coordinates give varied values. The scale makes
/// the worst case just reach ±1.
///
/// | Standard deviation | 1-D | 2-D | 3-D | 4-D |
/// |---|---|---|---|---|
/// | Linear fade | 0.298 | 0.299 | 0.208 | 0.143 |
/// | Cubic fade | 0.284 | 0.300 | 0.221 | 0.160 |
/// | Quintic fade | 0.281 | 0.306 | 0.232 | 0.172 |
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

impl Plain<Perlin> {
    /// Plain Perlin noise with another fade.
    pub const fn fade(self, fade: Fade) -> Plain<Faded<Perlin>> {
        self.0.fade(fade).plain()
    }
}

impl Plain<Value> {
    /// Plain value noise with another fade.
    pub const fn fade(self, fade: Fade) -> Plain<Faded<Value>> {
        self.0.fade(fade).plain()
    }

    /// The same lattice values, joined by cubic interpolation in place of a fade.
    pub const fn cubic(self) -> Plain<CubicValue> {
        CubicValue.plain()
    }
}

macro_rules! lattice_noise {
    ($noise:ty, $sloped:literal, $hash:ty, $self:ident => $fade:expr) => {
        impl Source for $noise {
            #[inline]
            fn check(&self, _usage: Usage) -> Result<(), Error> {
                Ok(())
            }
        }

        impl<T: Real, const D: usize> Noise<T, D> for $noise {
            hooks_by_formula!(Blend<$sloped, $hash>, $self => Options { fade: $fade, ..Options::NONE });

            #[inline]
            fn profile(&$self) -> Profile<T> {
                let table = match ($sloped, <$hash>::IS_STRONG) {
                    (true, false) => &statistics::PERLIN,
                    (true, true) => &statistics::REFINED_PERLIN,
                    (false, _) => &statistics::VALUE,
                };
                statistics::signed(table[$fade as usize][D - 1])
            }
        }
    };
}

lattice_noise!(Perlin, true, Strong, self => Fade::Quintic);
lattice_noise!(Value, false, Strong, self => Fade::Cubic);
lattice_noise!(Faded<Perlin>, true, Strong, self => self.fade);
lattice_noise!(Faded<Value>, false, Strong, self => self.fade);
lattice_noise!(Plain<Perlin>, true, Weak, self => Fade::Quintic);
lattice_noise!(Plain<Value>, false, Weak, self => Fade::Cubic);
lattice_noise!(Plain<Faded<Perlin>>, true, Weak, self => self.0.fade);
lattice_noise!(Plain<Faded<Value>>, false, Weak, self => self.0.fade);
