//! Going down a band of rows, from one lattice row to the next.
//!
//! First come many lattice rows, which do not wait for each other, and then the samples between them.

use core::ops::Range;

use noise_math::Real;
use noise_math::lanes::{Lanes, Simd, Words, one};

use super::blend::{Cell, Row, between_rows, row_coefficients};
use crate::machinery::formula::unrolled;
use crate::machinery::sweep::{KEPT, ROWS, Run, Starts, Sums};
use crate::machinery::{ArrayVec, append};

/// Lattice rows held at a time.
const RUNGS: usize = 32;

/// One thing about each row of a band, for one layer after another.
pub(super) type List<T> = ArrayVec<T, { KEPT * ROWS }>;

/// Where a band's rows lie in a layer's lattice.
#[derive(Clone, Copy)]
pub(super) struct Band {
    /// Its place in the lists.
    first: usize,
    rows: usize,
    starts: Starts,
}

impl Band {
    pub(super) const UNSURVEYED: Self = Self { first: usize::MAX, rows: 0, starts: Starts::NONE };
}

/// Rows between two rungs.
#[derive(Clone, Copy, Default)]
#[repr(align(4))]
struct Gap {
    near: u8,
    repeat: u8,
    rows: [u8; 2],
}

impl Run for Gap {
    #[inline(always)]
    fn place(&self) -> (usize, Range<usize>) {
        (self.repeat.into(), self.rows[0].into()..self.rows[1].into())
    }
}

/// Some lattice rows, and the runs of rows that lie between them.
///
/// It borrows its room, since moving that would copy all of it.
pub(super) struct Ladder<'a, S: Simd> {
    /// Each row's t, the fade of that, and the hashes of the lattice rows on both sides, carried as floats.
    lists: [&'a mut List<S::Real>; 4],
    rungs: &'a mut Rungs<S>,
    gaps: [Gap; RUNGS],
}

pub(super) type Rungs<S> = ArrayVec<Row<S>, RUNGS>;

impl<'a, T: Real, S: Simd<Real = T>> Ladder<'a, S> {
    #[inline(always)]
    pub(super) fn new(lists: [&'a mut List<T>; 4], rungs: &'a mut Rungs<S>) -> Self {
        Self { lists, rungs, gaps: [Gap::default(); RUNGS] }
    }

    /// Lists a band's rows. The bands of later layers must then be surveyed again.
    #[inline(always)]
    pub(super) fn survey<const D: usize, const SLOPED: bool>(
        &mut self,
        band: &mut Band,
        cell: &Cell<'_, S::Part, D, SLOPED>,
        (ys, rows): (&[T; ROWS + 1], usize),
    ) {
        let (mut row, mut starts, first) = (0, Starts::NONE, band.first.min(self.lists[0].len()));
        unrolled!(list < 4 => { self.lists[list].truncate(first); });
        while row < rows.min(ROWS + 1 - S::Part::LEN) {
            let span = cell.span(1, Lanes::load(&ys[row + 1..]));
            let found =
                [span.t, span.mix.weights[1], span.lines[0].carried(), span.lines[1].carried()];
            unrolled!(list < 4 => { append(self.lists[list], &found[list].to_array()[..S::Part::LEN]); });
            let (before, _) = cell.locate(1, Lanes::load(&ys[row..]));
            starts.mark(row, !span.cell.eq(before));
            row += S::Part::LEN;
        }
        *band = Band { first, rows, starts };
    }

    /// Goes down a band some times, given what each repeat starts with, and from that the lattice row
    /// that has each hash.
    #[inline(always)]
    pub(super) fn descend<const SLOPED: bool, Z>(
        &mut self,
        (band, repeats): (&Band, usize),
        sums: &mut Sums<'_, S>,
        start: impl Fn(usize) -> Z,
        lattice_row: impl Fn(&Z, Words<S>) -> Row<S>,
    ) {
        let (Self { lists, rungs, gaps }, Band { first, rows, starts }) = (self, *band);
        let list = |index: usize| &lists[index][first..][..rows];
        let (places, lines, mut count) = ([list(0), list(1)], [list(2), list(3)], 0);
        let hash = |side: usize, row: usize| one(lines[side][row]).to_words().get();
        for repeat in 0..repeats {
            // No hash of a row is 0.
            let (z, mut next_end, mut row, mut far) = (start(repeat), starts.ends(rows), 0, 0);
            while row < rows {
                if rungs.len() + 2 > RUNGS {
                    core::hint::cold_path();
                    sum_gaps::<S, SLOPED>(&gaps[..count], rungs, &places, sums);
                    (count, far) = (0, 0);
                }
                // The far row of one cell is most often the near row of the next.
                let mut side = usize::from(far == hash(0, row));
                while side < 2 {
                    far = hash(side, row);
                    rungs.push(lattice_row(&z, Words::splat(far)));
                    side += 1;
                }
                let (near, end) = (rungs.len() as u8 - 2, next_end());
                gaps[count % RUNGS] =
                    Gap { near, repeat: repeat as u8, rows: [row as u8, end as u8] };
                (count, row) = (count + 1, end);
            }
        }
        sum_gaps::<S, SLOPED>(&gaps[..count], rungs, &places, sums);
    }
}

/// Sums the rows between the rungs, and lets go of those. One copy serves every dimension.
#[inline(always)]
fn sum_gaps<S: Simd, const SLOPED: bool>(
    gaps: &[Gap],
    rungs: &mut Rungs<S>,
    places: &[&[S::Real]; 2],
    sums: &mut Sums<'_, S>,
) {
    S::apart(
        #[inline(always)]
        move || {
            let held = &**rungs;
            sums.take_runs(
                gaps,
                *places,
                #[inline(always)]
                move |gap| {
                    let sides = &held[gap.near.into()..][..2];
                    let coefficients = row_coefficients::<S, SLOPED>(sides[0], sides[1]);
                    #[inline(always)]
                    move |t, faded| {
                        between_rows::<S, SLOPED>(
                            coefficients,
                            Lanes::splat(t),
                            Lanes::splat(faded),
                        )
                    }
                },
            );
            rungs.clear();
        },
    );
}
