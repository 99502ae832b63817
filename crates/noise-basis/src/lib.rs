//! Coherent noise in 1 to 4 dimensions, in `f32` and `f64`, with nothing to set up and no allocation.
//!
//! A [`Noise`] is a pure function of a seed and a point. Ask for one point, many points or a
//! [`Grid`]: the bits are the same, on every machine. The last two run on the widest SIMD
//! instructions that the machine has. For a long run of single points, [`Noise::prepare`] a seed.
//!
//! ```
//! use noise_basis::prelude::*;
//!
//! let height: f32 = Perlin.sample(7, [0.25, 0.5]);
//!
//! let mut map = vec![0.0; 64 * 64];
//! Perlin.fill(7, &Grid::new([64, 64]).step(0.25), &mut map)?;
//! assert_eq!(map[2 * 64 + 1], height);
//! # Ok::<(), noise_basis::Error>(())
//! ```
//!
//! | Basis | Look | Range |
//! |---|---|---|
//! | [`Perlin`] | Smooth hills, one cell across | −1 to 1 |
//! | [`Value`], [`CubicValue`] | Blockier, and the cheapest | −1 to 1 |
//! | [`Simplex`] | Like Perlin, with less of a grain along the axes | −1 to 1 |
//! | [`SuperSimplex`] | Smoother still, at twice the cost | −1 to 1 |
//! | [`Worley`] | Cells, scales and cracks | A distance in cells |
//! | [`Cosine`] | One plane wave | −1 to 1 |
//!
//! `plain()` gives a basis [a cheaper hash and simpler slopes](Plain), and with them the fields of release 0.1.
//!
//! Lattices repeat after 2³² cells. Precision runs out sooner in `f32`: neighbouring points are
//! 1/128 of a cell apart at 65 536, and cells are distinct up to 2²². Use `f64` beyond that.
//!
//! # Features
//! - `std` (default): run-time SIMD detection on x86. It never changes a result.
//! - `alloc`: `BoxedNoise`.
//! - `rayon`: `par_fill` and `par_sample_many`.
#![no_std]

#[cfg(feature = "_record")]
extern crate alloc;

mod bases;
mod routes;

pub use bases::cosine::{Cosine, Sine};
pub use bases::cubic::CubicValue;
pub use bases::lattice::{Fade, Faded, Perlin, Value};
pub use bases::plain::{Plain, Refined};
#[doc(hidden)]
pub use bases::precompiled::precompiled;
pub use bases::simplex::{Simplex, SuperSimplex};
pub use bases::worley::{Cellular, Metric, Worley, WorleyOutput};
#[cfg(feature = "alloc")]
pub use noise_core::BoxedNoise;
pub use noise_core::{
    Borrowed, Error, Grid, Layer, Noise, ParameterError, Prepared, Profile, Real, Source, Tile,
    Typed, Usage,
};

/// The traits, bases and settings that most programs use.
pub mod prelude {
    #[cfg(feature = "alloc")]
    pub use crate::BoxedNoise;
    pub use crate::{
        Cosine, CubicValue, Fade, Grid, Metric, Noise, Perlin, Simplex, Source, SuperSimplex,
        Value, Worley, WorleyOutput,
    };
}
