use crate::hardware;

/// An instruction set that [`vectorize`] can run on. Every level gives the same bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Level {
    /// Whatever the program was compiled for, when that is none of the others: SSE2 on x86-64.
    Baseline,
    /// SSE4.2 (x86-64-v2).
    Sse42,
    /// AVX2 (x86-64-v3).
    Avx2,
    /// AVX-512 (x86-64-v4), as on Skylake Xeons, Zen 4 and later.
    Avx512,
    /// NEON on AArch64.
    Neon,
    /// WebAssembly SIMD, from `-C target-feature=+simd128`.
    Wasm128,
}

impl Level {
    /// The level that [`vectorize`] uses on this thread.
    #[inline]
    pub fn current() -> Self {
        hardware::current()
    }

    /// Every level that [`force`](Self::force) accepts on this machine, narrowest first.
    pub fn available() -> impl Iterator<Item = Self> {
        [Self::Baseline, Self::Sse42, Self::Avx2, Self::Avx512, Self::Neon, Self::Wasm128]
            .into_iter()
            .filter(|&level| hardware::supports(level))
    }

    /// Runs `work` with this thread held to this level, for tests and benchmarks.
    ///
    /// Returns `None`, and runs nothing, if the level is not available.
    ///
    /// ```
    /// use noise_math::Level;
    ///
    /// for level in Level::available() {
    ///     assert_eq!(level.force(Level::current), Some(level));
    /// }
    /// ```
    pub fn force<R>(self, work: impl FnOnce() -> R) -> Option<R> {
        hardware::supports(self).then(|| hardware::force(self, work))
    }
}

/// Runs `work`, compiled for the widest instruction set that the machine has.
///
/// Only code that is inlined into `work` gains. So mark the closure, and each function in its
/// loop, `#[inline(always)]`, and keep the loop free of branches and bounds checks.
#[inline(always)]
pub fn vectorize<R>(work: impl FnOnce() -> R) -> R {
    hardware::vectorize(work)
}
