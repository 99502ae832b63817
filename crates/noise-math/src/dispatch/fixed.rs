//! Dispatch where the compiler's target settles the instruction set.

use super::Level;

pub(super) fn current() -> Level {
    if cfg!(target_feature = "avx512f") {
        Level::Avx512
    } else if cfg!(target_feature = "avx2") {
        Level::Avx2
    } else if cfg!(target_feature = "sse4.2") {
        Level::Sse42
    } else if cfg!(all(target_arch = "aarch64", target_feature = "neon")) {
        Level::Neon
    } else if cfg!(target_feature = "simd128") {
        Level::Wasm128
    } else {
        Level::Baseline
    }
}

pub(super) fn supports(level: Level) -> bool {
    level == current()
}

pub(super) fn force<R>(_level: Level, work: impl FnOnce() -> R) -> R {
    work()
}

#[inline(always)]
pub(super) fn run<R>(work: impl FnOnce() -> R) -> R {
    work()
}
