//! Small arrays that are quick to compile.
//!
//! `core::array::from_fn` and `map` bring in up to a dozen functions for each closure, to drop what they have made
//! if it panics. Code that is compiled for many floats, dimensions or links uses these.

use core::slice::{from_mut, from_ref};

/// The array of `make(0)`, `make(1)` and so on. It must not be empty.
#[inline(always)]
pub fn from_fn<U: Copy, const N: usize>(mut make: impl FnMut(usize) -> U) -> [U; N] {
    let (mut all, mut index) = ([make(0); N], 1);
    while index < N {
        all[index] = make(index);
        index += 1;
    }
    all
}

/// Empty slices, to be replaced.
#[inline]
pub fn empty_slices<'a, T, const N: usize>() -> [&'a mut [T]; N] {
    core::array::from_fn(|_| Default::default())
}

/// Each element as a slice of one.
#[inline]
pub fn singles<T, const N: usize>(elements: &[T; N]) -> [&[T]; N] {
    let (mut slices, mut index): ([&[T]; N], usize) = ([&[]; N], 0);
    while index < N {
        slices[index] = from_ref(&elements[index]);
        index += 1;
    }
    slices
}

/// Each element as a mutable slice of one.
#[inline]
pub fn singles_mut<T, const N: usize>(elements: &mut [T; N]) -> [&mut [T]; N] {
    let (mut slices, mut rest, mut index) = (empty_slices(), &mut elements[..], 0);
    while let [first, later @ ..] = rest {
        (slices[index], rest, index) = (from_mut(first), later, index + 1);
    }
    slices
}
