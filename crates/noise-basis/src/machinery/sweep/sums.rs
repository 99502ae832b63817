//! Joining the layers of a block, row by row.

use core::ops::Range;

use noise_math::Real;
use noise_math::lanes::{self, Lanes, Simd};

use super::WIDEST;
use crate::machinery::formula::pairs;
use crate::machinery::slab::copy_box;
use crate::machinery::{Fold, Shape, Step, Tally};

/// The sums of a block, as one layer adds to them.
pub(crate) struct Sums<'a, S: Simd> {
    fold: Fold<S::Real>,
    step: Step<S::Real>,
    /// A vector for each row of each repeat. The second is empty unless the fold cascades.
    totals: &'a mut [Lanes<S>],
    carried: &'a mut [Lanes<S>],
    out: &'a mut [S::Real],
    /// The columns, rows and planes of one repeat.
    size: [usize; 3],
    strides: [usize; 2],
    /// How far apart a row's registers lie in `out`, if each is whole and unbroken there.
    gap: Option<usize>,
    stage: Stage,
}

#[derive(Clone, Copy)]
struct Stage {
    is_first: bool,
    /// Whether this is the last layer, and it can write straight to `out`.
    writes_out: bool,
}

/// Rows of one repeat that share their work.
pub(crate) trait Run {
    /// The repeat, and the rows.
    fn place(&self) -> (usize, Range<usize>);
}

impl<'a, T: Real, S: Simd<Real = T>> Sums<'a, S> {
    #[inline(always)]
    pub(super) fn new(
        fold: &Fold<T>,
        [totals, carried]: [&'a mut [Lanes<S>]; 2],
        out: &'a mut [T],
        size @ [columns, _, planes]: [usize; 3],
        strides: [usize; 2],
    ) -> Self {
        let gap = if columns == S::LEN {
            Some(S::Part::LEN)
        } else {
            (columns == S::Part::LEN && planes == 2).then_some(strides[1])
        };
        let (step, stage) =
            (Step { share: T::ONE, weight: T::ONE }, Stage { is_first: true, writes_out: false });
        Self { fold: *fold, step, totals, carried, out, size, strides, gap, stage }
    }

    #[inline(always)]
    pub(super) fn begin_layer(&mut self, index: usize, layers: usize, step: Step<T>) {
        self.step = step;
        self.stage =
            Stage { is_first: index == 0, writes_out: index + 1 == layers && self.gap.is_some() };
    }

    /// Moves the totals to `out`, unless the last layer has written there.
    #[inline(always)]
    pub(super) fn finish(&mut self, repeats: usize) {
        const CHUNK: usize = 16;
        if self.stage.writes_out {
            return;
        }
        S::apart(
            #[inline(always)]
            || {
                let ([columns, rows, planes], strides) = (self.size, self.strides);
                let mut values = [[T::ZERO; WIDEST]; CHUNK];
                for (repeat, totals) in self.totals.chunks(rows).take(repeats).enumerate() {
                    for (down, totals) in totals.chunks(CHUNK).enumerate() {
                        for (total, values) in totals.iter().zip(&mut values) {
                            total.store(values);
                        }
                        let first = repeat * planes * strides[1] + down * CHUNK * strides[0];
                        let from = (values.as_flattened(), [WIDEST, columns]);
                        copy_box(
                            [columns, totals.len(), planes],
                            from,
                            (&mut self.out[first..], strides),
                        );
                    }
                }
            },
        );
    }

    /// Takes in the layer's values on one row of a block that has no repeats.
    #[inline(always)]
    pub(crate) fn take(&mut self, row: usize, value: Lanes<S>) {
        let (mut tally, first) = (self.fold.begin(), row.wrapping_mul(self.strides[0]));
        if self.stage.is_first {
            prefetch::<S>(self.out, first, self.gap, self.stage);
        } else {
            tally.sum = self.totals[row];
            tally.carried = self.carried.get(row).copied().unwrap_or(tally.carried);
        }
        self.fold.add(self.step, value, &mut tally);
        if self.stage.writes_out {
            write_out(tally.sum, self.out, first, self.gap);
        } else {
            self.totals[row] = tally.sum;
            if let Some(carried) = self.carried.get_mut(row) {
                *carried = tally.carried;
            }
        }
    }

    /// Takes in runs of rows whose values cost so little that the choices in [`take`](Self::take)
    /// would show. `begin` is given a run, and returns what gives the value for each row's entry.
    #[inline(always)]
    pub(crate) fn take_runs<R: Run, V: Fn(T, T) -> Lanes<S>>(
        &mut self,
        runs: &[R],
        [firsts, seconds]: [&[T]; 2],
        begin: impl Fn(&R) -> V,
    ) {
        // No store can change a local copy, so these stay in registers.
        let Self { fold, step, size: [_, height, depth], strides, gap, stage, .. } = *self;
        let (totals, carried, out) = (&mut *self.totals, &mut *self.carried, &mut *self.out);
        let per_repeat = depth.wrapping_mul(strides[1]);
        macro_rules! take {
            ($fold:expr, $stage:expr) => {{
                let (fold, stage): (Fold<T>, Stage) = ($fold, $stage);
                for run in runs {
                    let ((repeat, rows), value) = (run.place(), begin(run));
                    let held = repeat * height + rows.start..repeat * height + rows.end;
                    let mut first = repeat * per_repeat + rows.start * strides[0];
                    let (firsts, seconds) = (&firsts[rows.clone()], &seconds[rows]);
                    let totals = &mut totals[held.clone()][..firsts.len()];
                    let carried = if fold.shape.cascades() {
                        &mut carried[held][..firsts.len()]
                    } else {
                        &mut []
                    };
                    for row in 0..firsts.len() {
                        let mut tally: Tally<S> = fold.begin();
                        if stage.is_first {
                            prefetch::<S>(out, first, gap, stage);
                        } else {
                            tally.sum = totals[row];
                            if fold.shape.cascades() {
                                tally.carried = carried[row];
                            }
                        }
                        fold.add(step, value(firsts[row], seconds[row]), &mut tally);
                        if stage.writes_out {
                            write_out(tally.sum, out, first, gap);
                        } else {
                            totals[row] = tally.sum;
                            if fold.shape.cascades() {
                                carried[row] = tally.carried;
                            }
                        }
                        first = first.wrapping_add(strides[0]);
                    }
                }
            }};
        }
        macro_rules! by_stage {
            ($fold:expr) => {
                match (stage.is_first, stage.writes_out) {
                    (false, false) => take!($fold, Stage { is_first: false, writes_out: false }),
                    (false, true) => take!($fold, Stage { is_first: false, writes_out: true }),
                    (true, writes_out) => take!($fold, Stage { is_first: true, writes_out }),
                }
            };
        }
        let unscaled = |shape| Fold { shape, rescale: None, ..fold };
        if const { !pairs::<S::Part>() || S::Real::IS_DOUBLE || S::LEN == S::Part::LEN } {
            if fold.shape == Shape::Plain {
                take!(Fold::plain(), stage)
            } else {
                take!(fold, stage)
            }
        } else {
            match (fold.shape, fold.rescale) {
                (Shape::Plain, _) => by_stage!(Fold::plain()),
                (Shape::Turbulence, None) => by_stage!(unscaled(Shape::Turbulence)),
                (Shape::Ridged, None) => by_stage!(unscaled(Shape::Ridged)),
                (Shape::RidgedCascade, None) => by_stage!(unscaled(Shape::RidgedCascade)),
                (Shape::Hybrid, None) => by_stage!(unscaled(Shape::Hybrid)),
                _ => take!(fold, stage),
            }
        }
    }
}

/// The memory for this block, or with one layer for the next, arrives during other work.
#[inline(always)]
fn prefetch<S: Simd>(out: &[S::Real], first: usize, gap: Option<usize>, stage: Stage) {
    let ahead = out.as_ptr().wrapping_add(first).wrapping_add(if stage.writes_out {
        2 * S::LEN
    } else {
        0
    });
    lanes::prefetch(ahead);
    if const { S::LEN > S::Part::LEN } {
        lanes::prefetch(ahead.wrapping_add(gap.unwrap_or(0)));
    }
}

#[inline(always)]
fn write_out<S: Simd>(values: Lanes<S>, out: &mut [S::Real], first: usize, gap: Option<usize>) {
    if const { S::LEN == S::Part::LEN } {
        values.store(&mut out[first..]);
    } else {
        let gap = gap.unwrap_or(0);
        let out = &mut out[first..][..gap + S::Part::LEN];
        values.part(0).store(out);
        values.part(1).store(&mut out[gap..]);
    }
}
