//! Functions from noises to noises, chained left to right.
//!
//! ```
//! use fractal_combinators::prelude::*;
//!
//! let mountains = Perlin.ridged().octaves(6).warp(Simplex.fbm(), 0.2);
//! let height: f32 = mountains.sample(7, [0.3, 1.2]);
//!
//! let mut map = vec![0.0_f32; 256 * 256];
//! mountains.fill(7, &Grid::new([256, 256]).step(0.01), &mut map)?;
//! # Ok::<(), fractal_combinators::Error>(())
//! ```
//!
//! [`Compose`] lists every link. A link takes any noise or closure, allocates nothing and keeps the
//! vector path. One chain serves `f32` and `f64` in 1 to 4 dimensions, with the same bits by point,
//! batch and grid on every machine.
//!
//! For points that come one at a time, [`prepare`](basis::Noise::prepare) checks and plans a chain once.
//! [`ConstChain`] builds one in a `const` or a `static`.
//!
//! A basis or a combinator of your own is a closure:
//!
//! ```
//! # use fractal_combinators::prelude::*;
//! let ripples = |seed: u64, [x, y]: [f32; 2]| 2.0 * (x + y + (seed % 8) as f32 / 8.0).fract().abs() - 1.0;
//! let dunes = ripples.fbm().zip_with(Perlin, |ripple: f32, height| height + 0.1 * ripple * height.abs());
//! assert!(dunes.sample(7, [0.3, 1.2]).abs() <= 1.1);
//! ```
//!
//! On grids and lists, both run on the processor's vectors if they have no branch, table or call such as `sin`. Write a
//! very long one as an `#[inline(always)]` function. Such a basis takes up to 10 ns an octave, about a fifth of its time in
//! plain loops, where a built-in one can take under 1 ns. [`zip_with`](Compose::zip_with) costs little more than `add`.
//!
//! On x86, `as i32` converts one lane at a time. To hash a cell, `(x.floor() + 12_582_912.0).to_bits()` counts cells
//! too, for an `f32` within ±2²², and can halve the time again.
//!
//! Setters never fail. `validate`, `fill` and `sample_many` report a bad setting, and `sample` gives NaN.
//! One that is too large for `f32` is reported when the float is known: by `fill`, `sample_many` and `prepare`.
//! The first two also report values that overflow. A single point has no error to give, and is then infinite or NaN.
//!
//! Scratch space is on the stack: while filling, each fractal, warp or combination of two noises
//! holds up to 8192 values (64 on bare metal).
//!
//! # Features
//! - `std` (default): run-time SIMD detection on x86. It never changes a result.
//! - `alloc`: `boxed`, for chains built at run time, and curves through lists of points.
//! - `rayon`: `par_fill` and `par_sample_many`.
//!
//! The idea of composing noises as functions comes from OPENRNDR's orx-noise.
#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod axes;
mod combine;
mod compose;
mod constant;
mod cross_fade;
mod derivative;
mod fractal;
#[cfg(feature = "alloc")]
#[doc(hidden)]
pub mod graph;
mod gullies;
mod input;
mod interpolated;
mod link;
mod mixture;
mod operand;
mod output;
mod plain;
mod precompiled;
pub mod presets;
mod ramp;
mod relayer;
mod vector;
mod warp;
mod zip;

pub use compose::Compose;
pub use constant::ConstChain;
pub use fractal::{Fbm, Fractal, MAX_OCTAVES, Variant};
pub use noise_basis::{self as basis, Error, Real};
pub use operand::Operand;
pub use plain::{Constant, Coordinate};
pub use ramp::Ramp;
pub use vector::VectorNoise;

/// The types that [`Compose`] returns. Name them only to store a chain without boxing it.
pub mod links {
    pub use crate::combine::*;
    pub use crate::cross_fade::CrossFade;
    pub use crate::derivative::Derivative;
    pub use crate::fractal::eroded::Eroded;
    pub use crate::fractal::kind::{
        Additive, Hybrid, Kind, Multifractal, Ridged, RidgedCascade, Turbulence,
    };
    pub use crate::gullies::Gullies;
    pub use crate::input::{
        Chart, Circular, Extruded, Input, MapInput, PerCell, Polar, Rotation, Shift,
    };
    pub use crate::interpolated::Interpolated;
    pub use crate::mixture::{Knots, Member, Mixture, WeightedNoises};
    pub use crate::output::*;
    pub use crate::relayer::{Declaration, Period, Relayered, Scale, Seed, Spacing};
    pub use crate::vector::{Component, Curl, Flow, Vector};
    pub use crate::warp::Warp;
    pub use crate::zip::{Binary, Operands, Zip};
}

/// Everything that most programs use.
pub mod prelude {
    pub use noise_basis::prelude::*;

    pub use crate::{Compose, Coordinate, Ramp, Variant, VectorNoise, presets};
}

#[doc(hidden)]
pub use precompiled::precompiled;

#[cfg(doctest)]
#[doc = include_str!("../../../README.md")]
#[doc = include_str!("../../../docs/cookbook.md")]
#[doc = include_str!("../../../docs/migrating.md")]
struct ManualExamples;
