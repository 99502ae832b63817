//! Arithmetic that gives the same bits on every machine, and runs on the widest vectors it finds.
//!
//! - [`Real`] is `f32` or `f64`.
//! - [`vectorize`] compiles a plain loop once per instruction set, and runs the best one.
//! - [`sin`], [`cos`], [`ln`], [`exp`], [`atan2`] and their kin have no branch, table or fused
//!   multiply-add, so a loop over them vectorises and rounds alike everywhere.
//!
//! ```
//! let mut values = [0.0_f32, 0.5, 1.0, 2.0];
//! noise_math::vectorize(
//!     #[inline(always)]
//!     || {
//!         for value in &mut values {
//!             *value = noise_math::exp(-*value);
//!         }
//!     },
//! );
//! assert_eq!(values[2], noise_math::exp(-1.0));
//! ```
//!
//! The default `std` feature adds run-time detection on x86. It never changes a result.
#![no_std]

#[cfg(feature = "_record")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

#[doc(hidden)]
pub mod array;
#[doc(hidden)]
pub mod check;
mod dispatch;
mod error;
mod exponential;
mod hardware;
#[doc(hidden)]
pub mod lanes;
mod parameter;
mod polynomial;
mod real;
#[cfg(feature = "_record")]
#[doc(hidden)]
pub mod recording;
mod seed;
mod trigonometry;

pub use dispatch::{Level, vectorize};
pub use error::ParameterError;
pub use exponential::{exp, ln, powf};
pub use parameter::Parameter;
pub use real::Real;
pub use seed::{child_seed, derive_seed, offset_seed};
pub use trigonometry::{atan2, cos, cos_turns, sin, sin_cos, sin_cos_turns, sin_turns};

/// Whether the target is taken to have little stack. Scratch space shrinks; results do not change.
#[doc(hidden)]
pub const SMALL_STACK: bool = cfg!(any(target_os = "none", target_os = "espidf"));

/// Whether these crates are optimised dependencies of a debug build, and so compile their generic loops
/// themselves. Those then run at full speed under an unoptimised program, and an edit to it does not
/// compile them again. A release build compiles only the loops that it uses, which is quicker.
///
/// Each crate's `precompiled` names them. The compiler reuses a dependency's copy of a generic function
/// that is `#[inline(never)]`, if something public leads to it, and the linker drops those never called.
#[doc(hidden)]
pub const PRECOMPILES: bool = cfg!(all(debug_profile, not(unoptimised))) && !SMALL_STACK;
