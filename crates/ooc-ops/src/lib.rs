//! Noise operators that drive the real or complex fields of a simulation, step by step.
//!
//! ```
//! use ooc_ops::{Context, CoordMode, OrnsteinUhlenbeck, Turbulence};
//!
//! let mut context = Context::new(7);
//! let heat = context.add_field(&[48, 64], 0.0_f64)?;
//! context.add(heat, OrnsteinUhlenbeck::new().sigma(0.1).tau(0.5))?;
//! context.add(heat, Turbulence::new().coord_mode(CoordMode::Radial).scale_by_dt(true))?;
//!
//! context.set_timestep(0.01)?;
//! for _ in 0..100 {
//!     context.step()?;
//! }
//! assert!(context[heat].iter().all(|value| value.abs() < 2.0));
//! # Ok::<(), ooc_ops::Error>(())
//! ```
//!
//! | Options | Each step |
//! |---|---|
//! | [`StochasticNoise`] | Adds white or coloured noise, or multiplies by it |
//! | [`OrnsteinUhlenbeck`] | Relaxes the field towards a mean, with noise |
//! | [`WhiteNoise`] | Adds independent normals |
//! | [`RandomFourier`], [`SpectralShells`] | Add a band-limited sum of waves |
//! | [`Fbm`], [`Turbulence`], [`Multifractal`], [`HybridFbm`], [`RidgedNoise`] | Add a fractal |
//! | [`WorleyNoise`] | Adds a cellular pattern |
//! | [`RandomField`] | Adds a Gaussian random field that has a memory in time |
//! | [`Stimulus`], [`FieldStimulus`] | Add any noise chain, or any random field, of your own |
//! | [`ZeroField`] | Clears the field |
//!
//! A [`Context`] owns fields, operators and a [`Clock`]. An [`Operator`] also works alone, on a
//! slice of yours that holds a whole field or any [`Window`] of it, with the same bits. Fields have
//! one to three axes, slowest first, so x is the last. Stepping allocates nothing, except for the waves of a random field.
//!
//! The names and defaults follow the noise operators of Oakfield, from which this project is independent.
//!
//! # Features
//! - `std` (default): run-time SIMD detection on x86. It never changes a result.
//! - `rayon`: `par_step` and `par_apply`, with the same bits.
//! - `serde`: [`Options`] and its kin as a stored format, and checkpoints of an [`Operator`], a [`Clock`] and a
//!   [`Context`]. Every later release will read both.
#![no_std]

extern crate alloc;

mod clock;
mod context;
mod error;
mod memory;
mod operator;
mod options;
mod pattern;
#[doc(hidden)]
pub mod precompiled;
mod process;
mod random_field;
mod split;
#[cfg(feature = "serde")]
mod stored;
mod value;
mod window;

pub use clock::Clock;
pub use context::{Context, FieldId};
pub use error::Error;
/// The chains that a [`Stimulus`] adds.
pub use fractal_combinators;
pub use noise_math::{ParameterError, Real};
pub use num_complex::Complex;
#[cfg(feature = "serde")]
pub use operator::Checkpoint;
pub use operator::Operator;
pub use options::Options;
pub use options::fields::{FieldStimulus, RandomField};
pub use options::processes::{OrnsteinUhlenbeck, StochasticNoise, WhiteNoise, ZeroField};
pub use options::stimuli::{
    Fbm, HybridFbm, Multifractal, RandomFourier, RidgedNoise, SpectralShells, Stimulus, Turbulence,
    WorleyNoise,
};
pub use options::words::{
    Basis, ComplexMode, CoordAxis, CoordCombine, CoordMode, Coupling, DistanceMetric, Law, Model,
    OutputMode,
};
pub use pattern::Undersampled;
pub use value::FieldValue;
pub use window::Window;

// These pages use both `stochastic` and `fractal-combinators`, as this crate does.
#[cfg(doctest)]
#[doc = include_str!("../../../docs/stochastic.md")]
#[doc = include_str!("../../../docs/fields.md")]
struct Manual;
