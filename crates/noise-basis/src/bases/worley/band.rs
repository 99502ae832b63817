//! The cells around each row of a band.

use noise_math::Real;
use noise_math::lanes::{Lanes, Mask, Simd, unrolled};

use super::geometry::Neighbour;
use super::measure::Measure;
use crate::bases::hash::Hash;
use crate::routes::sweep::{Block, ROWS};

/// The rows of a band that lie in other cells than the row before.
#[derive(Clone, Copy)]
pub(super) struct Starts(u128);

impl Starts {
    const NONE: Self = Self(0);

    /// Marks some rows from `row` on.
    #[inline(always)]
    fn mark<S: Simd>(&mut self, row: usize, starts: Mask<S>) {
        self.0 |= u128::from(starts.bits()) << (row % ROWS);
    }

    #[inline(always)]
    pub(super) fn count(&self) -> usize {
        self.0.count_ones() as usize
    }

    /// For each run of rows, the row after its last.
    #[inline(always)]
    pub(super) fn ends(&self, rows: usize) -> impl FnMut() -> usize + use<> {
        let mut bits = self.0;
        #[inline(always)]
        move || {
            bits &= bits.wrapping_sub(1);
            rows.min(bits.trailing_zeros() as usize)
        }
    }
}

/// For each row of a band: the cell that holds it, between its two neighbours.
pub(super) struct Band<T> {
    /// Hashes, carried as floats.
    pub(super) lines: [[T; ROWS]; 3],
    /// Longer, so that rows can be taken several at a time.
    pub(super) centres: [[T; ROWS + 3]; 3],
    pub(super) sure_within: [T; ROWS],
    pub(super) starts: Starts,
    /// Whether y never falls, or never rises.
    pub(super) is_ordered: bool,
}

/// The cell that holds each coordinate, between its neighbours, and the least key beyond those.
#[inline(always)]
pub(super) fn surroundings<S: Simd, const D: usize>(
    measure: &Measure<'_, S, D, impl Hash>,
    axis: usize,
    coordinate: Lanes<S>,
) -> ([Neighbour<S>; 3], Lanes<S>) {
    let place = measure.place(axis, coordinate);
    let hops = [
        measure.hop(axis, &place, [-2, -1]),
        measure.hop(axis, &place, [-1, 0]),
        measure.hop(axis, &place, [0, 1]),
    ];
    (measure.neighbours(axis, &place, hops), measure.least_key_from(3, &place))
}

impl<T: Real> Band<T> {
    #[inline(always)]
    pub(super) fn blank() -> Self {
        let (lines, centres) = ([[T::ZERO; ROWS]; 3], [[T::ZERO; ROWS + 3]; 3]);
        Self {
            lines,
            centres,
            sure_within: [T::ZERO; ROWS],
            starts: Starts::NONE,
            is_ordered: false,
        }
    }

    #[inline(always)]
    pub(super) fn locate<S: Simd<Real = T>, const D: usize>(
        &mut self,
        measure: &Measure<'_, S, D, impl Hash>,
        block: &Block<'_, S>,
    ) {
        let (mut row, mut starts, mut falls, mut rises) = (0, Starts::NONE, false, false);
        while row < block.rows.min(ROWS + 1 - S::LEN) {
            let (ys, before) = (Lanes::load(&block.ys[row + 1..]), Lanes::load(&block.ys[row..]));
            let (cells, sure_within) = surroundings(measure, 1, ys);
            unrolled!(cell < 3 => {
                cells[cell].line.carried().store(&mut self.lines[cell][row..]);
                cells[cell].centre.store(&mut self.centres[cell][row..]);
            });
            sure_within.store(&mut self.sure_within[row..]);
            (falls, rises) = (falls | ys.lt(before).any(), rises | before.lt(ys).any());
            let (now, before) = (measure.place(1, ys), measure.place(1, before));
            let stays =
                now.cell().eq(before.cell()) & measure.octave.neighbours_agree(1, now.corner);
            starts.mark(row, !stays);
            row += S::LEN;
        }
        (self.starts, self.is_ordered) = (starts, !(falls && rises));
    }
}
