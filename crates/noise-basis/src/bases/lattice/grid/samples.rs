//! The innermost loop: the samples between the lattice rows, joined to those of earlier layers.

use noise_core::machinery::{Fold, Tally};
use noise_math::Real;
use noise_math::lanes::{self, Lanes, Simd, unrolled};

use super::VECTORS;
use super::band::{BandPlan, Run, Segment};
use crate::bases::lattice::blend::{Row, between_rows, row_coefficients};

/// The sums of a block.
pub(super) struct BlockSums<'a, S: Simd> {
    pub(super) fold: &'a Fold<S::Real>,
    /// For each row, a vector for each column vector. If the fold cascades, what it carries follows them all.
    pub(super) totals: &'a mut [Lanes<S>],
    pub(super) out: &'a mut [S::Real],
    /// Where each column vector begins in `out`, how far apart its rows lie, and how far on to prefetch, or 0.
    pub(super) offsets: &'a [usize; VECTORS],
    pub(super) stride: usize,
    pub(super) ahead: usize,
    pub(super) rows: usize,
    /// Whether each column vector lies unbroken in `out`, so that the last layer can write there.
    pub(super) is_whole: bool,
}

/// Segments whose lattice rows have been found.
#[derive(Clone, Copy)]
pub(super) struct FoundSegments<'a, S: Simd> {
    pub(super) segments: &'a [Segment<S::Real>],
    pub(super) plan: &'a BandPlan<'a, S::Real>,
    /// For each lattice row of each segment, a row for each column vector.
    pub(super) lattice_rows: &'a [Row<S>],
}

impl<T: Real, S: Simd<Real = T, Part = S>> BlockSums<'_, S> {
    /// Takes in `G` segments of `N` column vectors. If there are several, each must have all its rows, and the fold be plain.
    /// The stage says whether they begin the sums, and whether they write them out.
    #[inline(always)]
    #[allow(unused_assignments, reason = "no lattice_rows follow the last copy's")]
    pub(super) fn add_segments<const SLOPED: bool, const N: usize, const G: usize>(
        &mut self,
        &FoundSegments { segments, plan, lattice_rows }: &FoundSegments<'_, S>,
        fold: Fold<T>,
        [is_first, writes_out]: [bool; 2],
    ) {
        // No store can change a local copy, so these stay in registers.
        let Self { rows, stride, ahead, .. } = *self;
        let (segments, cascades, out) = (&segments[..G], fold.shape.cascades(), &mut *self.out);
        let (mut totals, mut carried): (&mut [[Lanes<S>; N]], &mut [_]) = (&mut [], &mut []);
        if !(is_first && writes_out) {
            (totals, carried) = self.totals.as_chunks_mut().0.split_at_mut(rows);
        }
        // With this bound no sum below can overflow, so the loop has no check for it.
        let last = self.offsets[N - 1].min(out.len()).min(usize::MAX / 2);
        let (mut offsets, mut lattice_rows) = ([0; N], lattice_rows.as_chunks::<N>().0);
        unrolled!(vector < N => {
            offsets[vector] = last.min(self.offsets[vector]);
        });
        let (mut places, mut runs, mut of_layer) =
            ([[&[] as &[T]; 2]; G], [&[] as &[Run]; G], [lattice_rows; G]);
        unrolled!(layer < G => {
            let (segment, first) = (&segments[layer], usize::from(segments[layer].places));
            places[layer] =
                [&plan.places[0][first..][..rows], &plan.places[1][first..][..rows]];
            runs[layer] = segment.runs(plan.runs);
            (of_layer[layer], lattice_rows) = lattice_rows.split_at(segment.lattice_rows());
        });
        let (step, mut row) = (segments[0].step, usize::from(segments[0].first_row));
        let (mut first, mut ends, mut coefficients) =
            (row * stride, [0; G], [[[Lanes::number(0.0); 4]; N]; G]);
        loop {
            let mut end = rows;
            unrolled!(layer < G => {
                if G == 1 || ends[layer] <= row {
                    let Some(run) = runs[layer].split_off_first() else { return };
                    let sides = &of_layer[layer][run.lattice_row.into()..usize::from(run.lattice_row) + 2];
                    unrolled!(vector < N => {
                        coefficients[layer][vector] =
                            row_coefficients::<S, SLOPED>(sides[0][vector], sides[1][vector]);
                    });
                    ends[layer] = run.end.into();
                }
                end = end.min(ends[layer]);
            });
            while row < end {
                let mut tallies: [Tally<S>; N] = [fold.begin(); N];
                if !is_first {
                    unrolled!(vector < N => {
                        tallies[vector].sum = totals[row][vector];
                        if cascades {
                            tallies[vector].carried = carried[row][vector];
                        }
                    });
                } else if ahead > 0 {
                    unrolled!(vector < N => {
                        lanes::prefetch(
                            out.as_ptr().wrapping_add(first + offsets[vector] + ahead + S::LEN - 1),
                        );
                    });
                }
                unrolled!(layer < G => {
                    let (t, faded) =
                        (Lanes::splat(places[layer][0][row]), Lanes::splat(places[layer][1][row]));
                    unrolled!(vector < N => {
                        fold.add(
                            step,
                            between_rows::<S, SLOPED>(coefficients[layer][vector], t, faded),
                            &mut tallies[vector],
                        );
                    });
                });
                if writes_out {
                    let line = &mut out[first..][..last + S::LEN];
                    unrolled!(vector < N => {
                        tallies[vector]
                            .sum
                            .store(&mut line[offsets[vector]..offsets[vector] + S::LEN]);
                    });
                } else {
                    unrolled!(vector < N => {
                        totals[row][vector] = tallies[vector].sum;
                        if cascades {
                            carried[row][vector] = tallies[vector].carried;
                        }
                    });
                }
                (row, first) = (row + 1, first.wrapping_add(stride));
            }
        }
    }
}
