//! Explicit vectors, for this project's own crates. No promise covers this module.
//!
//! A formula is written once over [`Lanes<S>`], and `S` says what a vector is: a register of some
//! instruction set, a [`Pair`] of those, or [`One`] scalar. Each operation rounds as its scalar
//! does, so every `S` gives the same bits. [`run`] chooses the `S` for a [`Job`].
//!
//! Whatever is generic over `S` must be `#[inline(always)]`, closures too, since only a job's entry
//! point is compiled for the instruction set. [`Simd::apart`] makes another such entry point, and
//! [`Simd::unit`] a piece that is quicker to compile.

mod pair;
mod scalar;
mod simd;
mod table;
mod unrolling;
mod values;

pub use self::pair::Pair;
pub use self::scalar::{One, one};
pub use self::simd::Simd;
pub use self::table::Table;
pub use self::values::{Lanes, Mask, Words};
pub use crate::__unit as unit;
pub use crate::__unrolled as unrolled;
use crate::Real;

/// Makes a block one [`Simd::unit`]. It must stay under about 60 instructions, or it may not be inlined.
#[doc(hidden)]
#[macro_export]
macro_rules! __unit {
    ($vector:ty, $body:block) => {
        <$vector as $crate::lanes::Simd>::unit(
            #[inline(always)]
            move || $body,
        )
    };
}

/// The most lanes in one register on this target.
pub const MOST_LANES: usize = crate::hardware::MOST_LANES;

/// Work that can be done on vectors of any width.
pub trait Job<T> {
    /// What it gives.
    type Output;
    /// Whether it works on vectors. One that only names a kernel needs no entry point.
    const COMPUTES: bool = true;
    /// Whether it takes the current level. If not, it takes the vectors that every processor of the target has.
    const DISPATCHES: bool = true;
    /// Whether it is compiled for AVX-512. If not, such processors run the code for AVX2.
    const AVX512: bool = true;
    /// Whether it is compiled for SSE2. If not, processors without AVX2 take one lane at a time.
    const SSE2: bool = true;

    /// Does the work.
    fn run<S: Simd<Real = T, Part = S>>(self) -> Self::Output;
}

/// Runs a job on the vectors of the current [`Level`](crate::Level).
#[inline(always)]
pub fn run<T: Real, J: Job<T>>(job: J) -> J::Output {
    T::run_on_lanes(job)
}

/// The bytes that one [`prefetch`] asks for, on most processors.
pub const CACHE_LINE: usize = 64;

/// Asks for the cache line of `place`, which is about to be written.
#[inline(always)]
pub fn prefetch<T>(place: *const T) {
    crate::hardware::prefetch(place.cast());
}
