//! Simplex noise, and its wider kin.

mod cells;
mod corners;
mod patches;
mod two;
mod wide;

use noise_math::Real;

pub(super) use self::corners::Corners;
use super::hash::{Strong, Weak};
use super::{Options, statistics};
use crate::routes::formula::hooks_by_formula;
use crate::{Error, Noise, Plain, Profile, Source, Usage};

/// The formula of [`SuperSimplex`].
pub(super) type Wide = Corners<Strong, true>;

/// Simplex noise, in [−1, 1].
///
/// Space is cut into triangles or their higher kin, and each corner adds its random slope times
/// (½ − r²)⁴. That reaches 0 before the next simplex begins, so there is no jump in any dimension.
/// The scale makes the worst case just reach ±1. It cannot tile.
///
/// | Standard deviation | 1-D | 2-D | 3-D | 4-D |
/// |---|---|---|---|---|
/// | Simplex | 0.324 | 0.539 | 0.389 | 0.253 |
///
/// ```
/// use noise_basis::prelude::*;
///
/// let density: f64 = Simplex.sample(7, [0.5, 1.5, 2.5]);
/// assert!(density.abs() <= 1.0);
/// ```
///
/// After Perlin, "Noise Hardware" (2001).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Simplex;

/// Simplex noise with a wider kernel, and so a smoother look, in [−1, 1]. It has no plain twin.
///
/// Each lattice point adds its random slope times (⅔ − r²)⁴, which reaches into the neighbouring
/// simplices. So twice as many points count as in [`Simplex`]. It cannot tile.
///
/// | Standard deviation | 1-D | 2-D | 3-D | 4-D |
/// |---|---|---|---|---|
/// | Super simplex | 0.292 | 0.416 | 0.367 | 0.272 |
///
/// ```
/// use noise_basis::prelude::*;
///
/// let density: f32 = SuperSimplex.sample(7, [0.5, 1.5, 2.5]);
/// assert!(density.abs() <= 1.0);
/// ```
///
/// The idea of a wider kernel is Kurt Spencer's, in OpenSimplex2.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct SuperSimplex;

macro_rules! simplex_noise {
    ($noise:ty, $formula:ty, $statistics:ident) => {
        impl Source for $noise {
            #[inline]
            fn check(&self, usage: Usage) -> Result<(), Error> {
                usage.refuse_tiling("simplex noise")
            }
        }

        impl<T: Real, const D: usize> Noise<T, D> for $noise {
            hooks_by_formula!($formula, self => Options::NONE);

            #[inline]
            fn profile(&self) -> Profile<T> {
                statistics::signed(statistics::$statistics[D - 1])
            }
        }
    };
}

simplex_noise!(Simplex, Corners<Strong>, REFINED_SIMPLEX);
simplex_noise!(Plain<Simplex>, Corners<Weak>, SIMPLEX);
simplex_noise!(SuperSimplex, Wide, SUPER_SIMPLEX);
