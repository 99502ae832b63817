//! The innermost loop: the samples between the rungs, joined to those of earlier layers.

use noise_math::Real;
use noise_math::lanes::{self, Lanes, Simd};

use super::STRANDS;
use super::survey::{Flight, Run, Survey};
use crate::bases::lattice::blend::{Row, between_rows, row_coefficients};
use crate::machinery::formula::unrolled;
use crate::machinery::{Fold, Tally};

/// The sums of a block.
pub(super) struct Sums<'a, S: Simd> {
    pub(super) fold: &'a Fold<S::Real>,
    /// For each row, a vector for each strand. If the fold cascades, what it carries follows them all.
    pub(super) totals: &'a mut [Lanes<S>],
    pub(super) out: &'a mut [S::Real],
    /// Where each strand begins in `out`, how far apart its rows lie, and how far on to prefetch, or 0.
    pub(super) offsets: &'a [usize; STRANDS],
    pub(super) stride: usize,
    pub(super) ahead: usize,
    pub(super) rows: usize,
    /// Whether each strand lies unbroken in `out`, so that the last layer can write there.
    pub(super) is_whole: bool,
}

/// Flights whose rungs have been found.
#[derive(Clone, Copy)]
pub(super) struct Descent<'a, S: Simd> {
    pub(super) flights: &'a [Flight<S::Real>],
    pub(super) survey: &'a Survey<'a, S::Real>,
    /// For each rung of each flight, a row for each strand.
    pub(super) rungs: &'a [Row<S>],
}

impl<T: Real, S: Simd<Real = T, Part = S>> Sums<'_, S> {
    /// Takes in `G` flights of `N` strands. If there are several, each must have all its rows, and the fold be plain.
    /// The stage says whether they begin the sums, and whether they write them out.
    #[inline(always)]
    #[allow(unused_assignments, reason = "no rungs follow the last copy's")]
    pub(super) fn descend<const SLOPED: bool, const N: usize, const G: usize>(
        &mut self,
        &Descent { flights, survey, rungs }: &Descent<'_, S>,
        fold: Fold<T>,
        [is_first, writes_out]: [bool; 2],
    ) {
        // No store can change a local copy, so these stay in registers.
        let Self { rows, stride, ahead, .. } = *self;
        let (flights, cascades, out) = (&flights[..G], fold.shape.cascades(), &mut *self.out);
        let (mut totals, mut carried): (&mut [[Lanes<S>; N]], &mut [_]) = (&mut [], &mut []);
        if !(is_first && writes_out) {
            (totals, carried) = self.totals.as_chunks_mut().0.split_at_mut(rows);
        }
        // With this bound no sum below can overflow, so the loop has no check for it.
        let last = self.offsets[N - 1].min(out.len()).min(usize::MAX / 2);
        let (mut offsets, mut rungs) = ([0; N], rungs.as_chunks::<N>().0);
        unrolled!(strand < N => {
            offsets[strand] = last.min(self.offsets[strand]);
        });
        let (mut places, mut runs, mut ladders) =
            ([[&[] as &[T]; 2]; G], [&[] as &[Run]; G], [rungs; G]);
        unrolled!(layer < G => {
            let (flight, first) = (&flights[layer], usize::from(flights[layer].places));
            places[layer] =
                [&survey.places[0][first..][..rows], &survey.places[1][first..][..rows]];
            runs[layer] = flight.runs(survey.runs);
            (ladders[layer], rungs) = rungs.split_at(flight.rungs());
        });
        let (step, mut row) = (flights[0].step, usize::from(flights[0].first_row));
        let (mut first, mut ends, mut coefficients) =
            (row * stride, [0; G], [[[Lanes::number(0.0); 4]; N]; G]);
        loop {
            let mut end = rows;
            unrolled!(layer < G => {
                if G == 1 || ends[layer] <= row {
                    let Some(run) = runs[layer].split_off_first() else { return };
                    let sides = &ladders[layer][run.rung.into()..usize::from(run.rung) + 2];
                    unrolled!(strand < N => {
                        coefficients[layer][strand] =
                            row_coefficients::<S, SLOPED>(sides[0][strand], sides[1][strand]);
                    });
                    ends[layer] = run.end.into();
                }
                end = end.min(ends[layer]);
            });
            while row < end {
                let mut tallies: [Tally<S>; N] = [fold.begin(); N];
                if !is_first {
                    unrolled!(strand < N => {
                        tallies[strand].sum = totals[row][strand];
                        if cascades {
                            tallies[strand].carried = carried[row][strand];
                        }
                    });
                } else if ahead > 0 {
                    unrolled!(strand < N => {
                        lanes::prefetch(
                            out.as_ptr().wrapping_add(first + offsets[strand] + ahead + S::LEN - 1),
                        );
                    });
                }
                unrolled!(layer < G => {
                    let (t, faded) =
                        (Lanes::splat(places[layer][0][row]), Lanes::splat(places[layer][1][row]));
                    unrolled!(strand < N => {
                        fold.add(
                            step,
                            between_rows::<S, SLOPED>(coefficients[layer][strand], t, faded),
                            &mut tallies[strand],
                        );
                    });
                });
                if writes_out {
                    let line = &mut out[first..][..last + S::LEN];
                    unrolled!(strand < N => {
                        tallies[strand]
                            .sum
                            .store(&mut line[offsets[strand]..offsets[strand] + S::LEN]);
                    });
                } else {
                    unrolled!(strand < N => {
                        totals[row][strand] = tallies[strand].sum;
                        if cascades {
                            carried[row][strand] = tallies[strand].carried;
                        }
                    });
                }
                (row, first) = (row + 1, first.wrapping_add(stride));
            }
        }
    }
}
