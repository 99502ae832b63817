//! Joining the layers of a block, row by row.

use noise_math::Real;
use noise_math::lanes::{self, Lanes, Simd};

use super::{ROWS, WIDEST};
use crate::machinery::formula::pairs;
use crate::machinery::{Fold, SMALL_STACK, Shape, Step};

/// A vector for each row of a band.
type Column<T> = [[T; WIDEST]];

/// The sums of a block, as one layer adds to them.
pub(crate) struct Sums<'a, S: Simd> {
    fold: Fold<S::Real>,
    step: Step<S::Real>,
    totals: &'a mut Column<S::Real>,
    /// It is empty unless the fold cascades.
    carried: &'a mut Column<S::Real>,
    out: &'a mut [S::Real],
    stride: usize,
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

impl<'a, T: Real, S: Simd<Real = T>> Sums<'a, S> {
    #[inline(always)]
    pub(super) fn new(
        fold: &Fold<T>,
        [totals, carried]: [&'a mut Column<T>; 2],
        out: &'a mut [T],
        [columns, _, planes]: [usize; 3],
        strides: [usize; 2],
    ) -> Self {
        let gap = if S::LEN == 1 || columns == S::LEN {
            Some(S::Part::LEN)
        } else {
            (columns == S::Part::LEN && planes == 2).then_some(strides[1])
        };
        let (step, stage) =
            (Step { share: T::ONE, weight: T::ONE }, Stage { is_first: true, writes_out: false });
        Self { fold: *fold, step, totals, carried, out, stride: strides[0], gap, stage }
    }

    #[inline(always)]
    pub(super) fn begin_layer(&mut self, index: usize, layers: usize, step: Step<T>) {
        self.step = step;
        self.stage =
            Stage { is_first: index == 0, writes_out: index + 1 == layers && self.gap.is_some() };
    }

    /// Whether the last layer has written to `out`. If not, the result is in the totals.
    #[inline(always)]
    pub(super) fn is_written(&self) -> bool {
        self.stage.writes_out
    }

    /// Takes in the layer's values on one row.
    #[inline(always)]
    pub(crate) fn take(&mut self, row: usize, value: Lanes<S>) {
        self.take_as(&{ self.fold }, self.stage, row, value);
    }

    /// Takes in runs of rows whose values cost so little that the choices in [`take`](Self::take)
    /// would show. The first begins at `row`, and each of the others where the one before `ends`.
    ///
    /// `run` is given a run's index, and returns the value on each of its rows.
    #[inline(always)]
    pub(crate) fn take_runs<V: Fn(usize) -> Lanes<S>>(
        &mut self,
        mut row: usize,
        ends: &[u8],
        run: impl Fn(usize) -> V,
    ) {
        let (fold, stage) = (self.fold, self.stage);
        // No store can change a local copy, so its fields stay in registers.
        let mut sums = Sums {
            totals: &mut *self.totals,
            carried: &mut *self.carried,
            out: &mut *self.out,
            ..*self
        };
        macro_rules! take {
            ($fold:expr, $stage:expr) => {
                for (index, &end) in ends.iter().enumerate() {
                    let value = run(index);
                    while row < ROWS.min(sums.totals.len()).min(end.into()) {
                        sums.take_as(&$fold, $stage, row, value(row));
                        row += 1;
                    }
                }
            };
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
        if const { SMALL_STACK } {
            take!(Fold::plain(), stage);
        } else if const { !pairs::<S::Part>() || S::Real::IS_DOUBLE || S::LEN == S::Part::LEN } {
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

    #[inline(always)]
    fn take_as(&mut self, fold: &Fold<T>, stage: Stage, row: usize, value: Lanes<S>) {
        let (first, gap, mut tally) =
            (row.wrapping_mul(self.stride), self.gap.unwrap_or(0), fold.begin());
        let carried = if fold.shape.cascades() { Some(&mut self.carried[row]) } else { None };
        if stage.is_first {
            // The memory for this block, or with one layer for the next, arrives during other work.
            let ahead = self.out.as_ptr().wrapping_add(first).wrapping_add(if stage.writes_out {
                2 * S::LEN
            } else {
                0
            });
            lanes::prefetch(ahead);
            if const { S::LEN > S::Part::LEN } {
                lanes::prefetch(ahead.wrapping_add(gap));
            }
        } else {
            tally.sum = Lanes::load(&self.totals[row]);
            if let Some(carried) = &carried {
                tally.carried = Lanes::load(*carried);
            }
        }
        fold.add(self.step, value, &mut tally);
        if !stage.writes_out {
            tally.sum.store(&mut self.totals[row]);
            if let Some(carried) = carried {
                tally.carried.store(carried);
            }
        } else if const { S::LEN == S::Part::LEN } {
            tally.sum.store(&mut self.out[first..]);
        } else {
            let out = &mut self.out[first..][..gap + S::Part::LEN];
            tally.sum.part(0).store(out);
            tally.sum.part(1).store(&mut out[gap..]);
        }
    }
}
