//! Scratch space on the stack. Safe code must clear it before use, so only what is needed is cleared.

use core::mem::ManuallyDrop;

pub use arrayvec::ArrayVec;
use noise_math::Real;

use super::SMALL_STACK;

/// Binds a slice of `$len` blanks or zeros, which is at most the constant `$most`.
#[doc(hidden)]
#[macro_export]
macro_rules! stack_slice {
    ($name:ident = aligned $len:expr, within $most:expr) => {
        let mut space =
            $crate::machinery::ArrayVec::<_, { $most + $crate::machinery::SLACK }>::new();
        let $name = $crate::machinery::aligned_zeros(&mut space, $len);
    };
    ($name:ident = [$blank:expr; $len:expr] within $most:expr) => {
        let mut space = $crate::machinery::ArrayVec::<_, { $most }>::new();
        let $name = $crate::machinery::refill(&mut space, $blank, $len);
    };
}

/// The most floats that lie before the start of a cache line.
pub const SLACK: usize = if SMALL_STACK { 0 } else { 15 };

/// An empty list for a kernel. It is never dropped, which spares every call a path for unwinding.
#[inline(always)]
pub fn room<V, const N: usize>() -> ManuallyDrop<ArrayVec<V, N>> {
    const { assert!(!core::mem::needs_drop::<V>()) };
    ManuallyDrop::new(ArrayVec::new())
}

/// Makes `space` hold `len` blanks.
#[inline(always)]
pub fn refill<V: Copy, const N: usize>(
    space: &mut ArrayVec<V, N>,
    blank: V,
    len: usize,
) -> &mut [V] {
    space.clear();
    space.extend(core::iter::repeat_n(blank, len.min(N)));
    &mut space[..len]
}

/// `len` zeros that begin on a cache line.
#[inline(always)]
pub fn aligned_zeros<T: Real, const N: usize>(space: &mut ArrayVec<T, N>, len: usize) -> &mut [T] {
    let skipped = space.as_ptr().align_offset(64).min(SLACK);
    if const { SMALL_STACK } {
        return refill(space, T::ZERO, len);
    }
    // A loop of single values would not be vectorised.
    while space.len() < skipped + len {
        append(space, &T::ZEROS[..T::ZEROS.len().min(skipped + len - space.len())]);
    }
    &mut space[skipped..]
}

/// Adds values for which there must be room.
#[inline(always)]
pub fn append<T: Copy, const N: usize>(space: &mut ArrayVec<T, N>, values: &[T]) {
    assert!(space.try_extend_from_slice(values).is_ok(), "scratch space is too small");
}
