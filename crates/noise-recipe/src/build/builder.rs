//! What differs between the programs that build recipes.

use core::any::Any;

use fractal_combinators::Real;
use fractal_combinators::prelude::*;

use super::Bulk;
use super::links::build;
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

    /// Puts a noise there.
    fn keep<T: Real, const D: usize>(noise: impl Noise<T, D> + Shareable) -> Self::Noise<T, D>;

    /// The link `circular`.
    fn circular<T: Real, const D: usize>(
        source: &Recipe,
        radius: f64,
    ) -> Result<Self::Noise<T, D>, Error> {
        lift::<Self, T, D>(source, radius)
    }

    /// A step that holds a function.
    fn with_function<T: Real, const D: usize>(node: &Node) -> Result<Self::Noise<T, D>, Error> {
        refuse!(
            "`{}` holds a function, which only the program that made it can call",
            node.signature.name
        )
    }

    /// The noise of a chain that a link takes. The function finds out whether the link relies on its profile.
    fn taken<T: Real, const D: usize>(
        _: &dyn Fn() -> Option<Reliance>,
        _: &Recipe,
        noise: Self::Noise<T, D>,
    ) -> Self::Noise<T, D> {
        noise
    }
}

/// Builds the source of a circle in one more dimension, which generic code cannot name.
fn lift<B: Builder, T: Real, const D: usize>(
    source: &Recipe,
    radius: f64,
) -> Result<B::Noise<T, D>, Error> {
    macro_rules! lifted {
        ($D:literal => $E:literal) => {{
            let circle: &dyn Any = &B::keep::<T, $D>(build::<B, T, $E>(source)?.circular(radius));
            Ok(circle.downcast_ref::<B::Noise<T, D>>().expect("the dimensions are equal").clone())
        }};
    }
    if const { D == 1 } {
        lifted!(1 => 2)
    } else if const { D == 2 } {
        lifted!(2 => 3)
    } else if const { D == 3 } {
        lifted!(3 => 4)
    } else {
        refuse!("circular adds a dimension, but there are already four")
    }
}

/// Builds a [`BoxedNoise`].
pub(crate) enum Boxes<const CIRCULAR: bool> {}

impl Builder for Boxes<true> {
    type Noise<T: Real, const D: usize> = BoxedNoise<T, D>;

    fn keep<T: Real, const D: usize>(noise: impl Noise<T, D> + Shareable) -> BoxedNoise<T, D> {
        noise.boxed()
    }
}

impl Builder for Boxes<false> {
    type Noise<T: Real, const D: usize> = BoxedNoise<T, D>;

    fn keep<T: Real, const D: usize>(noise: impl Noise<T, D> + Shareable) -> BoxedNoise<T, D> {
        noise.boxed()
    }

    fn circular<T: Real, const D: usize>(_: &Recipe, _: f64) -> Result<BoxedNoise<T, D>, Error> {
        refuse!(
            "circular needs one more dimension to be compiled, so call with_circular() on the recipe first"
        )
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
