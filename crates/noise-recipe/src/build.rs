//! From a recipe to the library's own links, each behind a pointer, so that both give the same bits.

mod bases;
mod builder;
mod links;
mod outputs;
mod shared;

use alloc::boxed::Box;

use fractal_combinators::prelude::*;
use fractal_combinators::{Real, VectorNoise};
pub use noise_core::machinery::Bulk;

pub(crate) use self::builder::Boxes;
pub use self::builder::{Builder, Grids, Reliance, Shareable};
pub use self::links::{channels, checked, component};
pub use self::outputs::{Outputs, build_outputs};
pub use self::shared::build;
use crate::error::refuse;
use crate::vocabulary::VectorKind;
use crate::{Error, Recipe};

/// A noise of `C` components that was chosen at run time.
#[cfg(target_has_atomic = "ptr")]
pub type BoxedVector<T, const D: usize, const C: usize> =
    Box<dyn VectorNoise<T, D, C> + Send + Sync>;

/// A noise of `C` components that was chosen at run time.
#[cfg(not(target_has_atomic = "ptr"))]
pub type BoxedVector<T, const D: usize, const C: usize> = Box<dyn VectorNoise<T, D, C>>;

/// A recipe that may have the link `circular`. Made by [`Recipe::with_circular`].
#[derive(Clone, Copy, Debug)]
pub struct WithCircular<'a>(&'a Recipe);

impl Recipe {
    /// Allows the link `circular`, whose source has one more dimension.
    ///
    /// A program that builds through this compiles every basis and link in each dimension from its own up to 4.
    /// Otherwise it compiles only its own, and those below for `extrude`.
    pub fn with_circular(&self) -> WithCircular<'_> {
        WithCircular(self)
    }
}

macro_rules! builders {
    ($type:ty, $builder:ty, $self:ident => $recipe:expr) => {
        impl $type {
            /// The noise, for one float and 1 to 4 dimensions. It has the bits of the same chain written in Rust.
            ///
            /// # Errors
            /// If a setting is out of range, a link does not fit the dimension, the chain costs too much, or it
            /// is a vector.
            pub fn build<T: Real, const D: usize>(&$self) -> Result<BoxedNoise<T, D>, Error> {
                check::<D>($recipe, 1)?;
                build::<$builder, T, D>($recipe)
            }

            /// Some of the outputs, which are then filled in one call that computes what they share once.
            ///
            /// `docs/recipes.md` has an example. To build one of them alone, take its [`output`](Recipe::output).
            ///
            /// # Errors
            /// As for [`build`](Self::build), or if one is unknown or takes an axis beyond these.
            pub fn build_outputs<T: Real, const D: usize>(&$self, names: &[&str]) -> Result<Outputs<T, D>, Error> {
                const { assert!(D >= 1 && D <= 4, "a recipe is built in 1 to 4 dimensions") };
                build_outputs::<$builder, T, D>(&$recipe.with_outputs(names)?)
            }

            /// The noise of a chain that ends in `vector2`, `flow` or `curl2`.
            ///
            /// # Errors
            /// As for [`build`](Self::build), or if it ends otherwise.
            pub fn build_vector2<T: Real, const D: usize>(&$self) -> Result<BoxedVector<T, D, 2>, Error> {
                let (source, node) = (vector_source::<$builder, T, D>($recipe, 2)?, $recipe.node());
                Ok(match links::vector_kind(node) {
                    VectorKind::Vector2 => Box::new(source.vector2()),
                    VectorKind::Flow => Box::new(links::flow(source, node)),
                    VectorKind::Curl2 => Box::new(source.curl2()),
                    VectorKind::Vector3 | VectorKind::Curl3 => unreachable!("it has two components"),
                })
            }

            /// The noise of a chain that ends in `vector3` or `curl3`.
            ///
            /// # Errors
            /// As for [`build`](Self::build), or if it ends otherwise.
            pub fn build_vector3<T: Real, const D: usize>(&$self) -> Result<BoxedVector<T, D, 3>, Error> {
                let source = vector_source::<$builder, T, D>($recipe, 3)?;
                Ok(match links::vector_kind($recipe.node()) {
                    VectorKind::Vector3 => Box::new(source.vector3()),
                    VectorKind::Curl3 => Box::new(source.curl3()),
                    VectorKind::Vector2 | VectorKind::Flow | VectorKind::Curl2 => unreachable!("it has three components"),
                })
            }

            /// The noise of one seed as a shader, in 1 to 4 dimensions. It needs the feature `shader`.
            ///
            /// # Errors
            /// As for [`build`](Self::build), though it may be a vector; or if the shader would be too long, or a part of it is always NaN.
            #[cfg(feature = "shader")]
            pub fn shader<const D: usize>(&$self, seed: u64) -> Result<crate::Shader, Error> {
                crate::shader::record::<$builder, D>($recipe, seed)
            }
        }
    };
}

builders!(Recipe, Boxes<false>, self => self);
builders!(WithCircular<'_>, Boxes<true>, self => self.0);

pub(crate) fn check<const D: usize>(recipe: &Recipe, components: usize) -> Result<(), Error> {
    const { assert!(D >= 1 && D <= 4, "a recipe is built in 1 to 4 dimensions") };
    match recipe.components() {
        found if found == components => recipe.check_cost(D),
        1 => refuse!("the chain gives one value, so call build"),
        found => refuse!("the chain gives a vector of {found} values, so call build_vector{found}"),
    }
}

/// What a vector is made from, once the vector is known to be valid.
fn vector_source<B: Builder, T: Real, const D: usize>(
    recipe: &Recipe,
    components: usize,
) -> Result<B::Noise<T, D>, Error> {
    check::<D>(recipe, components)?;
    let source = build::<B, T, D>(recipe.node().before())?;
    component::<B, T, D>(recipe.node(), source.clone(), 0).map(|_| source)
}
