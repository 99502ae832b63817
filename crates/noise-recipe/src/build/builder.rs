//! What differs between the programs that build recipes.

use core::any::Any;

use fractal_combinators::Real;
use fractal_combinators::links::Equalisation;
use fractal_combinators::prelude::*;
use noise_math::SMALL_STACK;

use super::{Bulk, build};
use crate::error::refuse;
use crate::recipe::Node;
use crate::{Error, Recipe};

/// `Send + Sync`, on targets that have atomics.
#[cfg(target_has_atomic = "ptr")]
pub trait Shareable: Send + Sync + 'static {}
#[cfg(target_has_atomic = "ptr")]
impl<N: Send + Sync + 'static> Shareable for N {}

/// `Send + Sync`, on targets that have atomics.
#[cfg(not(target_has_atomic = "ptr"))]
pub trait Shareable: 'static {}
#[cfg(not(target_has_atomic = "ptr"))]
impl<N: 'static> Shareable for N {}

/// What a link of this name takes from its source's profile.
#[derive(Clone, Copy, Debug)]
pub enum Reliance {
    /// Its least and greatest values.
    Range(&'static str),
    /// Its mean.
    Mean(&'static str),
}

/// A way to hold noises, and to build the links that not every program wants to compile.
pub trait Builder: Sized {
    /// A noise behind a pointer.
    type Noise<T: Real, const D: usize>: Noise<T, D> + Source + Clone + Shareable;

    /// Whether it has the link `circular`, for which every other is compiled in higher dimensions too.
    const HAS_CIRCULAR: bool = true;

    /// Puts a noise there.
    fn keep<T: Real, const D: usize>(noise: impl Noise<T, D> + Shareable) -> Self::Noise<T, D>;

    /// The link `circular`.
    fn circular<T: Real, const D: usize>(
        source: &Recipe,
        radius: f64,
    ) -> Result<Self::Noise<T, D>, Error> {
        if const { Self::HAS_CIRCULAR } {
            lift::<Self, T, D>(source, radius)
        } else {
            refuse!(
                "circular needs one more dimension to be compiled, so call with_circular() on the recipe first"
            )
        }
    }

    /// The spread of a chain's noise, for the link `equalise`.
    fn equalisation<T: Real, const D: usize>(
        _: &Recipe,
        noise: &Self::Noise<T, D>,
    ) -> Result<Equalisation, Error> {
        let room = if SMALL_STACK { 0 } else { Equalisation::ROOM };
        Ok(Equalisation::measured(noise, &mut alloc::vec![T::ZERO; room]))
    }

    /// A step that holds a function.
    fn with_function<T: Real, const D: usize>(node: &Node) -> Result<Self::Noise<T, D>, Error> {
        refuse!(
            "`{}` holds a function, which only the program that made it can call",
            node.signature.name
        )
    }

    /// Whether to watch the noise of a chain that a link takes. The function finds out what the link relies on.
    fn watch<T: Real, const D: usize>(
        _: &dyn Fn() -> Option<Reliance>,
        _: &Recipe,
        _: &Self::Noise<T, D>,
    ) -> Option<Reliance> {
        None
    }

    /// Such a noise, watched.
    fn watched<T: Real, const D: usize>(
        _: Reliance,
        noise: Self::Noise<T, D>,
    ) -> Self::Noise<T, D> {
        noise
    }

    /// The noise of a chain that a link takes, watched if it must be.
    fn taken<T: Real, const D: usize>(
        reliance: &dyn Fn() -> Option<Reliance>,
        chain: &Recipe,
        noise: Self::Noise<T, D>,
    ) -> Self::Noise<T, D> {
        match Self::watch(reliance, chain, &noise) {
            Some(reliance) => Self::watched(reliance, noise),
            None => noise,
        }
    }
}

/// Builds a source in `$E` dimensions, and a link on it in `$D`, which is `D`. Generic code cannot name `D ± 1`.
macro_rules! across_dimensions {
    ($source:ident.$link:ident($setting:ident): $($D:literal => $E:literal),*; $refusal:literal) => {
        $(if const { D == $D } {
            let link: &dyn Any = &B::keep::<T, $D>(build::<B, T, $E>($source)?.$link($setting));
            Ok(link.downcast_ref::<B::Noise<T, D>>().expect("the dimensions are equal").clone())
        } else)* {
            refuse!($refusal)
        }
    };
}

fn lift<B: Builder, T: Real, const D: usize>(
    source: &Recipe,
    radius: f64,
) -> Result<B::Noise<T, D>, Error> {
    across_dimensions!(source.circular(radius): 1 => 2, 2 => 3, 3 => 4; "circular adds a dimension, but there are already four")
}

pub(super) fn extrude<B: Builder, T: Real, const D: usize>(
    source: &Recipe,
    axis: usize,
) -> Result<B::Noise<T, D>, Error> {
    across_dimensions!(source.extrude(axis): 2 => 1, 3 => 2, 4 => 3; "extrude needs at least 2 dimensions, but the point has 1")
}

/// Builds a [`BoxedNoise`].
pub(crate) enum Boxes<const CIRCULAR: bool> {}

impl<const CIRCULAR: bool> Builder for Boxes<CIRCULAR> {
    type Noise<T: Real, const D: usize> = BoxedNoise<T, D>;
    const HAS_CIRCULAR: bool = CIRCULAR;

    fn keep<T: Real, const D: usize>(noise: impl Noise<T, D> + Shareable) -> BoxedNoise<T, D> {
        noise.boxed()
    }
}

/// Builds a [`Bulk`].
#[derive(Debug)]
pub enum Grids {}

impl Builder for Grids {
    type Noise<T: Real, const D: usize> = Bulk<T, D>;

    fn keep<T: Real, const D: usize>(noise: impl Noise<T, D> + Shareable) -> Bulk<T, D> {
        Bulk::of(noise)
    }
}
