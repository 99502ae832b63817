//! Where the rows of a band lie in each layer's lattice. Every block of the band uses the same lists.

use noise_math::Real;
use noise_math::lanes::{Lanes, Simd, one};

use super::blend::Cell;
use crate::bases::hash::Hash;
use crate::machinery::sweep::{KEPT, ROWS, Run, Runs};
use crate::machinery::{ArrayVec, append};

/// One thing about each row, for one layer after another.
type List<T> = ArrayVec<T, { KEPT * ROWS }>;

/// The lists of all layers. It borrows their room, since moving that would copy all of it.
pub(super) struct Survey<'a, T> {
    pub(super) places: [&'a mut List<T>; 2],
    pub(super) runs: &'a mut List<Run>,
    pub(super) hashes: &'a mut ArrayVec<u32, { 2 * KEPT * ROWS }>,
    /// Where each layer begins in those three, and so where the one before ends.
    pub(super) firsts: [[u16; 3]; KEPT + 1],
}

/// The lists of one layer.
#[derive(Clone, Copy)]
pub(super) struct Band<'a, T> {
    /// The rows of each cell, keyed by the lattice row before it. Their places are t and its fade.
    pub(super) runs: Runs<'a, T>,
    /// The hash of each lattice row.
    pub(super) hashes: &'a [u32],
}

impl<T: Real> Survey<'_, T> {
    /// Lists the rows for the layer in this place. Those in later places must then be listed again.
    #[inline(always)]
    pub(super) fn list<S: Simd<Real = T>, const D: usize, const SLOPED: bool, H: Hash>(
        &mut self,
        place: usize,
        cell: &Cell<'_, S, D, SLOPED, H>,
        (ys, rows): (&[T; ROWS + 1], usize),
    ) {
        let Self { places: [ts, fades], runs, hashes, firsts } = self;
        let [first_row, first_run, first_hash] = firsts[place];
        ts.truncate(first_row.into());
        fades.truncate(first_row.into());
        runs.truncate(first_run.into());
        hashes.truncate(first_hash.into());
        let (mut row, mut last_hash) = (0, u64::MAX);
        while row < rows.min(ROWS + 1 - S::LEN) {
            let span = cell.span(1, Lanes::load(&ys[row + 1..]));
            append(ts, &span.t.to_array()[..S::LEN]);
            append(fades, &span.mix.weights[1].to_array()[..S::LEN]);
            let (before, _) = cell.locate(1, Lanes::load(&ys[row..]));
            let mut starts = (!span.cell.eq(before)).bits();
            let sides = [span.lines[0].carried().to_array(), span.lines[1].carried().to_array()];
            while starts != 0 && row + (starts.trailing_zeros() as usize) < rows {
                let lane = starts.trailing_zeros() as usize % S::LEN;
                let hash = |side: usize| one(sides[side][lane]).to_words().get();
                // The far side of one cell is most often the near side of the next.
                if u64::from(hash(0)) != last_hash {
                    hashes.push(hash(0));
                }
                last_hash = hash(1).into();
                hashes.push(hash(1));
                if let Some(before) = runs[first_run.into()..].last_mut() {
                    before.end = (row + lane) as u8;
                }
                let key = (hashes.len() - usize::from(first_hash) - 2) as u8;
                runs.push(Run { key, end: rows as u8 });
                starts &= starts - 1;
            }
            row += S::LEN;
        }
        firsts[place + 1] = [ts.len() as u16, runs.len() as u16, hashes.len() as u16];
    }

    #[inline(always)]
    pub(super) fn band(&self, place: usize) -> Band<'_, T> {
        let part =
            |list: usize| self.firsts[place][list].into()..self.firsts[place + 1][list].into();
        let places = [&self.places[0][part(0)], &self.places[1][part(0)]];
        Band { runs: Runs { list: &self.runs[part(1)], places }, hashes: &self.hashes[part(2)] }
    }
}
