//! Which kernels are compiled for which vectors. It sets the speed and the build time, never a result.

use noise_math::Real;
use noise_math::lanes::{MOST_LANES, Simd};

use super::SMALL_STACK;
use super::formula::Formula;

/// Whether this is a build of `ooc` alone. It holds every kernel, yet spends most of its time on
/// files, so it takes few forms of each.
pub(crate) const IS_LEAN: bool = cfg!(all(feature = "_lean", not(feature = "_every_kernel")));

/// Whether grids are swept a vector of columns at a time, which can join layers by any fold.
pub(crate) const HAS_SWEEP: bool = MOST_LANES > 1 && !SMALL_STACK;

/// Whether this is one lane on a target that has vectors. It then shares the code of a single point.
pub(crate) const fn is_fallback<S: Simd>() -> bool {
    S::LEN == 1 && MOST_LANES > 1
}

/// Whether a pair of these vectors is worth compiling: not on a level that is only a fallback.
pub(crate) const fn pairs<S: Simd>() -> bool {
    let bytes = S::LEN * size_of::<S::Real>();
    let is_wanted = !IS_LEAN || (!S::Real::IS_DOUBLE && bytes == MOST_LANES * size_of::<f32>());
    is_wanted && S::LEN > 1 && (bytes >= 32 || bytes == MOST_LANES * size_of::<f32>())
}

/// Whether a kernel is in common use, and so compiled for AVX-512 too. The others are
/// compiled for AVX2, and without that take a point at a time.
pub(crate) const fn is_common<T: Real, const D: usize, const GRADIENT: bool>() -> bool {
    let everyday = !T::IS_DOUBLE && (D == 2 || D == 3);
    if IS_LEAN || cfg!(all(precompile = "common", not(precompile = "all"))) {
        // In a debug build the rest may be unoptimised, when the widest vectors take too much stack.
        everyday && !GRADIENT
    } else if GRADIENT {
        everyday
    } else {
        !T::IS_DOUBLE || D < 4
    }
}

/// Whether a formula's common kernels are compiled for AVX-512. In `ooc` those of the plain bases are not.
pub(crate) const fn has_avx512<F: Formula>() -> bool {
    !(IS_LEAN && F::IS_PLAIN)
}

/// Whether a common kernel is compiled for processors without AVX2 too, which are now rare.
pub(crate) const fn has_sse2<T: Real, const D: usize>() -> bool {
    !IS_LEAN && (D == 2 || (D == 3 && !T::IS_DOUBLE))
}

/// Whether a form is so rare in a picture that `ooc` does without its grid path and its vectors of gradients.
pub(crate) const fn is_left_out<T: Real, const D: usize>() -> bool {
    IS_LEAN && (D == 1 || (T::IS_DOUBLE && D > 2))
}
