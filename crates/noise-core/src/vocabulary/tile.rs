use noise_math::Real;

use crate::machinery::Slab;

/// A rectangle of a grid: every pair of some x and some y, with any further coordinates fixed.
///
/// Only the hooks of [`Noise`](crate::Noise) see tiles. In one dimension a tile has a single row.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tile<'a, T, const D: usize> {
    xs: &'a [T],
    ys: &'a [T],
    fixed: [T; D],
}

impl<'a, T: Real, const D: usize> Tile<'a, T, D> {
    /// A tile whose coordinates after the second are those of `fixed`.
    #[inline]
    pub const fn new(xs: &'a [T], ys: &'a [T], fixed: [T; D]) -> Self {
        Self { xs, ys, fixed }
    }

    /// The x of each column.
    #[inline]
    pub const fn xs(&self) -> &'a [T] {
        self.xs
    }

    /// The y of each row.
    #[inline]
    pub const fn ys(&self) -> &'a [T] {
        self.ys
    }

    /// A point whose coordinates after the second are the tile's.
    #[inline]
    pub const fn fixed(&self) -> [T; D] {
        self.fixed
    }

    /// Covers the tile with pieces of at most `width` by `height`, each with its first column and row.
    ///
    /// # Panics
    /// If `width` or `height` is 0.
    #[inline]
    pub fn pieces(self, width: usize, height: usize) -> impl Iterator<Item = ([usize; 2], Self)> {
        self.ys.chunks(height).enumerate().flat_map(move |(down, ys)| {
            let piece =
                move |(across, xs)| ([across * width, down * height], Self { xs, ys, ..self });
            self.xs.chunks(width).enumerate().map(piece)
        })
    }

    /// The same samples as a slab, whose rows begin `stride` apart.
    #[doc(hidden)]
    #[inline]
    pub fn slab(&self, stride: usize) -> Slab<'_, T, D> {
        let zs = core::slice::from_ref(&self.fixed[2 % D]);
        Slab { axes: [self.xs, self.ys, zs], w: self.fixed[3 % D], strides: [stride, 0] }
    }

    /// Writes one coordinate of every point, row after row.
    #[inline(always)]
    pub fn write_axis(&self, axis: usize, out: &mut [T]) {
        for (row, &y) in out.chunks_exact_mut(self.xs.len().max(1)).zip(self.ys) {
            match axis {
                0 => row.copy_from_slice(self.xs),
                1 => row.fill(y),
                _ => row.fill(self.fixed[axis]),
            }
        }
    }
}
