//! Random processes and random fields in `f32` and `f64`, with the same bits on every machine.
//!
//! | To make | Use |
//! |---|---|
//! | Standard normals | [`normal`], [`Draws::fill_normal`] |
//! | White noise, Wiener increments | [`WhiteNoise`] |
//! | A drift that returns to its mean | [`OrnsteinUhlenbeck`] |
//! | Pink, brown, blue or any 1/f^α noise, for sound too | [`ColouredNoise`] |
//! | That, or a tabulated spectrum, in blocks without end | [`Stream`] |
//! | Fractional Gaussian noise and Brownian motion | [`FractionalNoise`] |
//! | A path that is tied at both ends | [`Bridge`] |
//! | One Wiener path, at any times | [`WienerPath`] |
//! | Whole paths of any of those, with the bits of `ooc process` | [`Paths`] |
//! | Paths of dX = a dt + b dW | [`Ito`], [`Stratonovich`] |
//! | The same with matrix diffusion, correlated noises or chosen steps | [`ItoSystem`], [`StratonovichSystem`] |
//! | Many paths of such a system at once | [`SystemEnsemble`] |
//! | Fields from a covariance model or a spectrum | [`GaussianField`] |
//! | A field through measurements, and a model fitted to them | [`ConditionedField`], [`GaussianField::fit`] |
//! | Band-limited random fields | [`RandomFourier`], [`SpectralShells`] |
//! | Blurred-noise turbulence | [`BlurredTurbulence`] |
//!
//! One channel takes any [`rand_core`] generator, such as [`ChaCha8Rng`]. It needs no allocator.
//!
//! ```
//! use stochastic::{ChaCha8Rng, ColouredNoise, rand_core::SeedableRng};
//!
//! let (alpha, level, rate) = (1.0, 0.1_f32, 48_000.0);
//! let mut pink = ColouredNoise::audio(alpha, level, rate)?.channel(1.0 / rate)?;
//! let mut rng = ChaCha8Rng::seed_from_u64(7);
//!
//! let mut buffer = [0.0; 256];
//! buffer.fill_with(|| pink.sample(&mut rng));
//! # Ok::<(), stochastic::ParameterError>(())
//! ```
//!
//! A whole slice takes [`Draws`], which address ChaCha8 by seed, step and element, so the result does
//! not depend on how the work is split.
//!
//! ```
//! use stochastic::{Draws, OrnsteinUhlenbeck};
//!
//! let transition = OrnsteinUhlenbeck::new(0.0, 1.0, 2.5)?.transition(0.01)?;
//! let (seed, step) = (7, 0);
//!
//! let mut whole = [0.0_f32; 1000];
//! transition.advance(Draws::new(seed, step), &mut whole);
//!
//! let mut part = [0.0_f32; 100];
//! transition.advance(Draws::new(seed, step).offset(333), &mut part);
//! assert_eq!(part, whole[333..433]);
//! # Ok::<(), stochastic::ParameterError>(())
//! ```
//!
//! # Features
//! - `std` (default): run-time SIMD detection on x86. It never changes a result.
//! - `alloc`, which `std` includes: random fields, fractional noise, streams and systems.
//! - `serde`: checkpoints of a `Stream`.
//! - `noise`: `PlaneWaves::into_noise`, by which a field enters a chain of `fractal-combinators`.
#![no_std]
#![cfg_attr(not(feature = "alloc"), allow(rustdoc::broken_intra_doc_links))]

#[cfg(feature = "alloc")]
extern crate alloc;

mod box_muller;
mod bridge;
#[cfg(feature = "alloc")]
mod circulant;
mod coloured;
mod draws;
mod element;
#[cfg(feature = "alloc")]
mod field;
#[cfg(feature = "alloc")]
mod fourier;
#[cfg(feature = "alloc")]
mod fractional;
mod gaussian;
#[cfg(feature = "alloc")]
mod memory;
mod ornstein_uhlenbeck;
#[cfg(feature = "alloc")]
mod paths;
#[cfg(feature = "alloc")]
#[doc(hidden)]
pub mod precompiled;
mod relaxation;
mod rounding;
mod sde;
#[cfg(feature = "alloc")]
mod stream;
#[cfg(feature = "alloc")]
mod system;
mod turbulence;
#[cfg(feature = "alloc")]
mod waves;
mod white;
mod wiener_path;
mod words;

pub use bridge::Bridge;
pub use coloured::{ColouredChannel, ColouredNoise, ColouredTransition};
pub use draws::Draws;
pub use element::Element;
#[cfg(feature = "alloc")]
pub use field::{
    ConditionedField, ConditioningError, Embedding, Fit, Fitting, GaussianField, GridField,
    LagClass, Surface, variogram_classes,
};
#[cfg(feature = "alloc")]
pub use fractional::FractionalNoise;
pub use gaussian::normal;
pub use noise_math::{ParameterError, Real};
pub use num_complex::Complex;
pub use ornstein_uhlenbeck::{OrnsteinUhlenbeck, OuTransition};
#[cfg(feature = "alloc")]
pub use paths::{Paths, Process};
pub use rand_chacha::ChaCha8Rng;
pub use rand_core;
#[doc(hidden)]
pub use rounding::{Increment, RoundingWatch};
pub use sde::{Ito, Law, Stratonovich};
#[cfg(feature = "alloc")]
pub use stream::Stream;
#[cfg(feature = "alloc")]
pub use system::{ItoSystem, Scheme, SolveError, Stepping, StratonovichSystem, SystemEnsemble};
pub use turbulence::{BlurredTurbulence, TurbulenceMode};
#[cfg(feature = "noise")]
pub use waves::WaveNoise;
#[cfg(feature = "alloc")]
pub use waves::{PlaneWaves, RandomFourier, SpectralShells, Wave, WaveValue};
pub use white::WhiteNoise;
pub use wiener_path::WienerPath;
