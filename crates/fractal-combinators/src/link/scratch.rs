use noise_core::Real;
use noise_core::machinery::{ArrayVec, SLACK, SMALL_STACK, aligned_zeros};
use noise_math::array::empty_slices;

use super::Jet;

/// The most values that one link holds on the stack.
pub(super) const CAPACITY: usize = if SMALL_STACK { 64 } else { 8192 };

/// Stack space, handed out in slices of one length. Their contents are arbitrary.
pub(crate) struct Scratch<'a, T> {
    space: &'a mut [T],
    len: usize,
}

impl<'a, T: Real> Scratch<'a, T> {
    /// The most slices that any link takes: a warp's gradient in 4-D.
    pub(super) const MOST_BUFFERS: usize = 44;

    #[inline(always)]
    pub(crate) fn new(space: &'a mut [T], len: usize) -> Self {
        Self { space, len }
    }

    #[inline]
    pub(crate) fn take(&mut self) -> &'a mut [T] {
        let taken;
        (taken, self.space) = core::mem::take(&mut self.space).split_at_mut(self.len);
        taken
    }

    #[inline]
    pub(crate) fn take_array<const N: usize>(&mut self) -> [&'a mut [T]; N] {
        let mut slices: [&mut [T]; N] = empty_slices();
        for slice in &mut slices {
            *slice = self.take();
        }
        slices
    }

    /// So many slices as one.
    #[inline]
    pub(crate) fn take_joined(&mut self, count: usize) -> &'a mut [T] {
        let taken;
        (taken, self.space) = core::mem::take(&mut self.space).split_at_mut(count * self.len);
        taken
    }

    #[inline]
    pub(crate) fn take_jet<const D: usize>(&mut self) -> Jet<'a, T, D> {
        Jet { values: self.take(), slopes: self.take_array() }
    }

    #[inline]
    pub(crate) fn take_jets<const D: usize>(&mut self) -> [Jet<'a, T, D>; D] {
        core::array::from_fn(|_| self.take_jet())
    }

    /// What is left, for a while.
    #[inline(always)]
    pub(crate) fn lend(&mut self) -> Scratch<'_, T> {
        Scratch::new(self.space, self.len)
    }
}

/// The longest slices, up to `limit`, of which this many fit. A power of two keeps them aligned.
pub(super) fn longest(buffers: usize, limit: usize) -> usize {
    1 << (CAPACITY / buffers.max(1)).min(limit).ilog2()
}

/// Lends `len` values. Small jobs reserve less, so that a chain of them can be deeper.
#[inline(always)]
pub(crate) fn with_space<T: Real>(len: usize, work: &mut dyn FnMut(&mut [T])) {
    #[inline(never)]
    fn within<T: Real, const ROOM: usize>(len: usize, work: &mut dyn FnMut(&mut [T])) {
        work(aligned_zeros(&mut ArrayVec::<T, ROOM>::new(), len));
    }

    match len {
        0..=128 if !SMALL_STACK => within::<T, { 128 + SLACK }>(len, work),
        0..=1024 if !SMALL_STACK => within::<T, { 1024 + SLACK }>(len, work),
        0..=4096 if !SMALL_STACK => within::<T, { 4096 + SLACK }>(len, work),
        _ => within::<T, { CAPACITY + SLACK }>(len, work),
    }
}
