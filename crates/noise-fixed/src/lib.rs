//! Integer noise for cores with no floating-point unit, such as the Cortex-M0 and RV32IMC.
//!
//! ```
//! use noise_fixed::prelude::*;
//!
//! const CLOUDS: Stretch<Fractal<Perlin>> = Perlin::new(7).fbm().octaves(3).stretch();
//!
//! // A 16×16 matrix that is two cells wide, and changes by a cell a second.
//! # let milliseconds: u32 = 5000;
//! let time = milliseconds.wrapping_mul(CELL / 1000);
//! let mut frame = [0; 16 * 16];
//! CLOUDS.fill([0, 0, time], CELL / 8, 16, &mut frame);
//!
//! assert_eq!(frame[1], CLOUDS.sample([CELL / 8, 0, time]));
//! let brightness: [u8; 256] = frame.map(to_u8);
//! ```
//!
//! | For | Take |
//! |---|---|
//! | Patterns in 1 to 3 dimensions | [`Perlin`] or [`Value`], or a closure |
//! | Finer detail | [`fbm`](Noise::fbm), [`turbulence`](Noise::turbulence) or [`ridged`](Noise::ridged), then [`stretch`](Noise::stretch) |
//! | Tall, moved or swirling features | [`scale_axes`](Noise::scale_axes), [`shift`](Noise::shift), [`warp`](Noise::warp) |
//! | A matrix whose wire snakes, or a ring | [`fill_serpentine`](Wiring::fill_serpentine), [`fill_ring`](Wiring::fill_ring) |
//! | Colours | A [`Palette`]: fire, ocean, aurora or your own |
//! | White, pink or brown sound | [`Audio`], with [`TinyRng`] or any generator of `rand_core` 0.10 |
//! | A candle, or drift | [`Flicker`] |
//!
//! A coordinate is a `u32` in which [`CELL`] is one cell. The lattice closes on itself after 65 536
//! cells, so a clock may wrap with no seam. A value is an `i16`; formulas here call its range ±1.
//!
//! **Multiply a clock by a whole number, and never divide it:** a quotient jumps when the clock wraps. At
//! one unit a millisecond a cell takes 65 seconds. To go slower, keep a counter of your own.
//!
//! Sampling uses no float, division, 64-bit product or allocator, and cannot overflow or panic. A seed
//! gives the same bits on every target and in every later release. They are not those of `noise-basis`.
#![no_std]
// A `usize` may have 16 bits, so every cast that could lose any must say why it does not.
#![deny(clippy::cast_possible_truncation)]
#![cfg_attr(not(test), deny(clippy::float_arithmetic))]
#![expect(private_bounds, reason = "it keeps the hooks of `Noise` from other crates")]

mod arithmetic;
mod audio;
mod axes;
mod bases;
mod chain;
mod flicker;
mod fractal;
mod lattice;
mod noise;
mod output;
mod palette;
mod random;
mod warp;
mod window;
mod wiring;

pub use audio::Audio;
pub use axes::{Scale, Shift};
pub use bases::{Perlin, Value};
pub use chain::{FromFn, from_fn};
pub use flicker::Flicker;
pub use fractal::Fractal;
pub use noise::{CELL, Noise};
pub use output::{Stretch, to_u8, to_u16};
pub use palette::Palette;
/// The version whose generators [`Audio`] and [`Flicker`] take: 0.10. With another, the compiler reports a
/// missing `DerefMut`; seed a [`TinyRng`] from that generator instead.
pub use rand_core;
pub use random::TinyRng;
pub use warp::Warp;
pub use wiring::Wiring;

/// Everything in this crate.
pub mod prelude {
    pub use crate::{
        Audio, CELL, Flicker, Fractal, FromFn, Noise, Palette, Perlin, Scale, Shift, Stretch,
        TinyRng, Value, Warp, Wiring, from_fn, to_u8, to_u16,
    };
}

#[cfg(doctest)]
#[doc = include_str!("../../../docs/targets.md")]
struct Manual;
