//! Random processes and random fields in `f32` and `f64`, with the same bits on every machine.
//!
//! | To make | Use |
//! |---|---|
//! | Standard normals | [`normal`], [`Draws::fill_normal`] |
//! | White noise, Wiener increments | [`WhiteNoise`] |
//! | A drift that returns to its mean | [`OrnsteinUhlenbeck`] |
//! | Pink, brown or any 1/f^α noise | [`ColouredNoise`] |
//! | Paths of dX = a dt + b dW | [`Ito`], [`Stratonovich`] |
//! | Band-limited random fields | `RandomFourier`, `SpectralShells` (feature `alloc`) |
//! | Blurred-noise turbulence | [`BlurredTurbulence`] |
//!
//! One channel takes any [`rand_core`] generator, such as [`ChaCha8Rng`]. A whole slice takes
//! [`Draws`], which address ChaCha8 by seed, step and element, so the result does not depend on how
//! the work is split.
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
//! - `alloc`: sums of plane waves.
#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;

mod box_muller;
mod coloured;
mod draws;
mod element;
mod gaussian;
mod ornstein_uhlenbeck;
mod relaxation;
mod sde;
mod turbulence;
#[cfg(feature = "alloc")]
mod waves;
mod white;

pub use coloured::{ColouredChannel, ColouredNoise, ColouredTransition};
pub use draws::Draws;
pub use element::Element;
pub use gaussian::normal;
pub use noise_math::{ParameterError, Real};
pub use num_complex::Complex;
pub use ornstein_uhlenbeck::{OrnsteinUhlenbeck, OuTransition};
pub use rand_chacha::ChaCha8Rng;
pub use rand_core;
pub use sde::{Ito, Law, Stratonovich};
pub use turbulence::{BlurredTurbulence, TurbulenceMode};
#[cfg(feature = "alloc")]
pub use waves::{PlaneWaves, RandomFourier, SpectralShells, Wave, WaveValue};
pub use white::WhiteNoise;
