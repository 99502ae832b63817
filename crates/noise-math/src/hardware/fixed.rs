//! Levels where the compiler's target settles the instruction set.

use crate::Level;

#[inline]
pub(crate) fn current() -> Level {
    if cfg!(all(target_arch = "aarch64", target_feature = "neon")) {
        Level::Neon
    } else if cfg!(target_feature = "simd128") {
        Level::Wasm128
    } else {
        Level::Baseline
    }
}

pub(crate) fn supports(level: Level) -> bool {
    level == current()
}

pub(crate) fn force<R>(_level: Level, work: impl FnOnce() -> R) -> R {
    work()
}

#[inline(always)]
pub(crate) fn vectorize<R>(work: impl FnOnce() -> R) -> R {
    work()
}

#[inline(always)]
pub(crate) fn prefetch(_place: *const i8) {}
