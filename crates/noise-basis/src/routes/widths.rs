//! Which kernels are compiled for which vectors. It sets the speed and the build time, never a result.

use noise_core::machinery::SMALL_STACK;
use noise_math::Real;
use noise_math::lanes::{MOST_LANES, Simd};

/// Whether grids are swept a vector of columns at a time, which can join layers by any fold.
pub(crate) const HAS_SWEEP: bool = MOST_LANES > 1 && !SMALL_STACK;

/// Whether this is one lane on a target that has vectors. It then shares the code of a single point.
pub(crate) const fn is_fallback<S: Simd>() -> bool {
    S::LEN == 1 && MOST_LANES > 1
}

/// Whether a pair of these vectors is worth compiling: not on a level that is only a fallback.
pub(crate) const fn pairs<S: Simd>() -> bool {
    let bytes = S::LEN * size_of::<S::Real>();
    S::LEN > 1 && (bytes >= 32 || bytes == MOST_LANES * size_of::<f32>())
}

/// Whether this is the form that most programs take.
pub(crate) const fn is_everyday<T: Real, const D: usize>() -> bool {
    !T::IS_DOUBLE && (D == 2 || D == 3)
}

/// Whether a form's kernels for many values are compiled for AVX-512 too. The others are compiled for
/// AVX2, and without that take a point at a time.
pub(crate) const fn has_avx512<T: Real, const D: usize>() -> bool {
    !T::IS_DOUBLE || D < 4
}

/// Whether they are compiled for processors without AVX2 too, which are now rare.
pub(crate) const fn has_sse2<T: Real, const D: usize>() -> bool {
    D == 2 || is_everyday::<T, D>()
}
