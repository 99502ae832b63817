//! What a noise is, with none in it: the trait [`Noise`], and the ways of sampling one.
//!
//! `noise-basis` and `fractal-combinators` export all of this, so a program needs only those. Depend on this crate to
//! offer a noise of your own, or to take any noise, without compiling the bases.
//!
//! ```
//! use noise_core::{Error, Grid, Noise};
//!
//! fn mean_height(ground: &impl Noise<f32, 2>, seed: u64) -> Result<f32, Error> {
//!     let mut heights = [0.0; 8 * 8];
//!     ground.fill(seed, &Grid::new([8, 8]).step(0.125), &mut heights)?;
//!     Ok(heights.iter().sum::<f32>() / 64.0)
//! }
//!
//! let slope = |_seed: u64, [x, _y]: [f32; 2]| x;
//! assert_eq!(mean_height(&slope, 7)?, 0.4375);
//! # Ok::<(), Error>(())
//! ```
//!
//! # Features
//! - `std` (default): run-time SIMD detection on x86. It never changes a result.
//! - `alloc`: `BoxedNoise`.
//! - `rayon`: `par_fill` and `par_sample_many`.
#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;

#[doc(hidden)]
pub mod machinery;
mod vocabulary;

pub use noise_math::{ParameterError, Real};
pub use vocabulary::adapters::{Borrowed, Typed};
#[cfg(feature = "alloc")]
pub use vocabulary::boxed::BoxedNoise;
pub use vocabulary::error::Error;
pub use vocabulary::grid::Grid;
pub use vocabulary::layer::Layer;
pub use vocabulary::noise::Noise;
pub use vocabulary::prepared::Prepared;
pub use vocabulary::profile::Profile;
pub use vocabulary::source::{Source, Usage};
pub use vocabulary::tile::Tile;
