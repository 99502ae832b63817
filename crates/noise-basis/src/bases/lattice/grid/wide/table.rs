//! The coefficients of a stretch of a row, and how they move on from cell to cell.

use noise_core::machinery::ArrayVec;
use noise_math::lanes::{Lanes, Simd, Words};

use super::{ENTRIES, Entry, VECTORS};
use crate::bases::hash::Hash;
use crate::bases::lattice::blend::{Cell, Mix, Row, Span, row_coefficients};

/// It borrows its room, since moving that would copy all of it.
pub(super) struct Table<'a, S: Simd> {
    /// Each layer of the first columns, then each layer of the next, and so on.
    pub(super) entries: &'a mut [Entry<S>],
    /// All the column vectors of one layer after another.
    pub(super) vectors: &'a mut ArrayVec<TableColumns<S>, { ENTRIES * VECTORS }>,
    pub(super) layers: usize,
    /// The entries of each layer.
    pub(super) across: usize,
}

/// A register of columns in one layer's lattice.
pub(super) struct TableColumns<S: Simd> {
    lines: [Words<S>; 2],
    mix: Mix<S>,
    /// The last lattice row that was found.
    far: Row<S>,
}

impl<S: Simd> Table<'_, S> {
    /// Adds the next layer's column vectors. Those of its last entry go back over some columns, so as to be full.
    #[inline(always)]
    pub(super) fn place<const D: usize, const SLOPED: bool, H: Hash>(
        &mut self,
        cell: &Cell<'_, S, D, SLOPED, H>,
        xs: &[S::Real],
    ) {
        let columns = VECTORS * S::LEN;
        for vector in 0..self.across * VECTORS {
            let left = (vector / VECTORS * columns).min(xs.len() - columns);
            let x = cell.span(0, Lanes::load(&xs[left + vector % VECTORS * S::LEN..]));
            self.vectors.push(TableColumns { lines: x.lines, mix: x.mix, far: x.mix.weights });
        }
    }

    /// Takes a layer on to the lattice row with this hash, from the last one found unless another is given.
    #[inline(always)]
    pub(super) fn climb<const D: usize, const SLOPED: bool, H: Hash>(
        &mut self,
        (cell, layer): (&Cell<'_, S, D, SLOPED, H>, usize),
        from: Option<u32>,
        hash: u32,
    ) {
        let (all, mut index) = (self.vectors.as_chunks_mut::<VECTORS>().0, layer);
        for vectors in &mut all[layer * self.across..][..self.across] {
            let [a, b, c, d] = &mut self.entries[index];
            for at in 0..VECTORS {
                let TableColumns { lines, mix, far } = &mut vectors[at];
                let x = &Span::of_row(*lines, *mix);
                let near =
                    if let Some(from) = from { cell.row([x; 3], Words::splat(from)) } else { *far };
                let next = cell.row([x; 3], Words::splat(hash));
                let found = row_coefficients::<S, SLOPED>(near, next);
                (a[at], c[at], far[0]) = (found[0], found[2], next[0]);
                if const { SLOPED } {
                    (b[at], d[at], far[1]) = (found[1], found[3], next[1]);
                }
            }
            index += self.layers;
        }
    }
}
