//! Where a cell's feature point lies.

use core::marker::PhantomData;
use core::ops::Deref;

use noise_math::Real;
use noise_math::lanes::{Lanes, Simd, Words, unit, unrolled};

use super::Norm;
use super::geometry::{Cells, Geometry, Neighbour, Place};
use crate::bases::hash::{Hash, Hop};
use crate::routes::formula::OctaveLanes;

/// An octave of Worley noise.
#[derive(Clone, Copy)]
pub(super) struct Measure<'a, S: Simd, const D: usize, H> {
    geometry: Geometry<'a, S, D>,
    hash: PhantomData<H>,
}

impl<'a, S: Simd, const D: usize, H> Deref for Measure<'a, S, D, H> {
    type Target = Geometry<'a, S, D>;

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        &self.geometry
    }
}

impl<'a, T: Real, S: Simd<Real = T>, const D: usize, H: Hash> Measure<'a, S, D, H> {
    #[inline(always)]
    pub(super) fn new(cells: Cells<T>, octave: OctaveLanes<'a, S, D>) -> Self {
        Self { geometry: Geometry { cells, octave }, hash: PhantomData }
    }

    /// The same octave, with a norm that is known to the compiler.
    #[inline(always)]
    pub(super) fn by(mut self, norm: Norm) -> Self {
        self.geometry.cells.norm = norm;
        self
    }

    /// The cells that lie these hops from the corner.
    #[inline(always)]
    pub(super) fn neighbours<const N: usize>(
        &self,
        axis: usize,
        place: &Place<S>,
        hops: [Hop<S>; N],
    ) -> [Neighbour<S>; N] {
        let lines = self.octave.lines::<H, N>(axis, place.corner, hops);
        let mut cells = [Neighbour { line: lines[0], centre: place.beyond }; N];
        unrolled!(cell < N => {
            let centre = place.way_to(hops[cell].centre, self.cells.units_per_cell);
            cells[cell] = Neighbour { line: lines[cell], centre };
        });
        cells
    }

    /// The hash of a cell's line.
    #[inline(always)]
    pub(super) fn line(&self, axis: usize, cell: Lanes<S>) -> Words<S> {
        self.octave.lines::<H, 1>(axis, cell, [self.octave.hop(axis, 0)])[0]
    }

    /// The line of x to give to [`moved`](Self::moved). In 2-D and 3-D it is a factor of a plain hash,
    /// so making it 0 takes the jitter from a whole column.
    #[inline(always)]
    pub(super) fn column(&self, line: Words<S>) -> Words<S> {
        if const { H::IS_STRONG } { line } else { self.jittered(line) }
    }

    /// The displacement of the feature of the cell with these lines, in 2-D or 3-D.
    #[inline(always)]
    pub(super) fn moved(&self, lines: [Words<S>; 4]) -> [Lanes<S>; D] {
        unit!(S, {
            let hash = H::point(&self.octave, lines);
            Geometry::displacement(if const { H::IS_STRONG } { self.jittered(hash) } else { hash })
        })
    }

    /// The offset to the feature point of a cell, and the cell's hash. If `BY_COLUMN`, its line of x
    /// is from [`column`](Self::column).
    #[inline(always)]
    pub(super) fn feature<const BY_COLUMN: bool>(
        &self,
        cell: [Neighbour<S>; D],
    ) -> ([Lanes<S>; D], Words<S>) {
        unit!(S, {
            let mut lines = [cell[0].line; 4];
            unrolled!(axis < D => { lines[axis] = cell[axis].line; });
            let hash = H::point(&self.octave, lines);
            let is_jittered = const { BY_COLUMN && !H::IS_STRONG };
            let mut offset =
                Geometry::displacement(if is_jittered { hash } else { self.jittered(hash) });
            unrolled!(axis < D => { offset[axis] = cell[axis].centre + offset[axis]; });
            (offset, hash)
        })
    }
}
