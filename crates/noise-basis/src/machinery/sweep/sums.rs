//! Joining the layers of a block, row by row.

use core::ops::Range;

use noise_math::Real;
use noise_math::lanes::{self, Lanes, Simd};

use crate::machinery::{Fold, SMALL_STACK, Shape, Step};

/// The sums of a block, as one layer adds to them.
pub(crate) struct Sums<'a, S: Simd> {
    fold: Fold<S::Real>,
    step: Step<S::Real>,
    /// A vector for each row.
    totals: &'a mut [S::Real],
    carried: &'a mut [S::Real],
    out: &'a mut [S::Real],
    stride: usize,
    /// How far apart a row's registers lie in `out`, if each is whole and unbroken there.
    gap: Option<usize>,
    is_first: bool,
    /// Whether this is the last layer, and it can write straight to `out`.
    writes_out: bool,
}

impl<'a, T: Real, S: Simd<Real = T>> Sums<'a, S> {
    #[inline(always)]
    pub(super) fn new(
        fold: &Fold<T>,
        [totals, carried]: [&'a mut [T]; 2],
        out: &'a mut [T],
        [columns, _, planes]: [usize; 3],
        strides: [usize; 2],
    ) -> Self {
        let gap = if S::LEN == 1 || columns == S::LEN {
            Some(S::Part::LEN)
        } else {
            (columns == S::Part::LEN && planes == 2).then_some(strides[1])
        };
        let (step, stride) = (Step { share: T::ONE, weight: T::ONE }, strides[0]);
        Self {
            fold: *fold,
            step,
            totals,
            carried,
            out,
            stride,
            gap,
            is_first: true,
            writes_out: false,
        }
    }

    #[inline(always)]
    pub(super) fn begin_layer(&mut self, index: usize, layers: usize, step: Step<T>) {
        self.step = step;
        self.is_first = index == 0;
        self.writes_out = index + 1 == layers && self.gap.is_some();
    }

    #[inline(always)]
    pub(super) fn writes_out(&self) -> bool {
        self.writes_out
    }

    /// Takes in the layer's values on one row.
    #[inline(always)]
    pub(crate) fn take(&mut self, row: usize, value: Lanes<S>) {
        let (fold, stage) = (self.fold, [self.is_first, self.writes_out]);
        let total = &mut self.totals[row * S::LEN..][..S::LEN];
        let carried =
            if fold.shape.cascades() { &mut self.carried[row * S::LEN..] } else { &mut [] };
        let place = (&mut *self.out, row * self.stride, self.gap.unwrap_or(0));
        take(&fold, self.step, stage, value, [total, carried], place);
    }

    /// Takes in rows whose values cost so little that the choices in [`take`](Self::take) would show.
    /// `value` is given each row's element of the two `inputs`.
    #[inline(always)]
    pub(crate) fn take_run(
        &mut self,
        rows: Range<usize>,
        inputs: [&[T]; 2],
        value: impl Fn(T, T) -> Lanes<S> + Copy,
    ) {
        let stage = [self.is_first, self.writes_out];
        macro_rules! run {
            ($shape:ident, $stage:expr) => {
                self.run(
                    Fold { shape: Shape::$shape, rescale: None, ..self.fold },
                    $stage,
                    rows,
                    inputs,
                    value,
                )
            };
        }
        if const { SMALL_STACK } {
            run!(Plain, stage);
        } else if const { !crate::machinery::formula::pairs::<S::Part>() } {
            self.run(self.fold, stage, rows, inputs, value);
        } else {
            match (self.fold.shape, stage) {
                (Shape::Plain, [false, false]) => run!(Plain, [false, false]),
                (Shape::Plain, [true, false]) => run!(Plain, [true, false]),
                (Shape::Plain, [_, true]) => run!(Plain, [stage[0], true]),
                _ if self.fold.rescale.is_some() => self.run(self.fold, stage, rows, inputs, value),
                (Shape::Turbulence, _) => run!(Turbulence, stage),
                (Shape::Ridged, _) => run!(Ridged, stage),
                (Shape::RidgedCascade, _) => run!(RidgedCascade, stage),
                (Shape::Hybrid, _) => run!(Hybrid, stage),
                (Shape::Multifractal, _) => run!(Multifractal, stage),
            }
        }
    }

    #[inline(always)]
    fn run(
        &mut self,
        fold: Fold<T>,
        stage: [bool; 2],
        rows: Range<usize>,
        inputs: [&[T]; 2],
        value: impl Fn(T, T) -> Lanes<S>,
    ) {
        let gap = self.gap.unwrap_or(0);
        // One check of each bound serves the whole run.
        assert!(rows.end <= (self.totals.len() / S::LEN).min(inputs[0].len()).min(inputs[1].len()));
        let mut row = rows.start;
        while row < rows.end {
            let total = &mut self.totals[row * S::LEN..][..S::LEN];
            let carried =
                if fold.shape.cascades() { &mut self.carried[row * S::LEN..] } else { &mut [] };
            let value = value(inputs[0][row], inputs[1][row]);
            take(
                &fold,
                self.step,
                stage,
                value,
                [total, carried],
                (self.out, row * self.stride, gap),
            );
            row += 1;
        }
    }
}

#[inline(always)]
fn take<T: Real, S: Simd<Real = T>>(
    fold: &Fold<T>,
    step: Step<T>,
    [is_first, writes_out]: [bool; 2],
    value: Lanes<S>,
    [total, carried]: [&mut [T]; 2],
    (out, first, gap): (&mut [T], usize, usize),
) {
    let mut tally = fold.begin();
    if is_first {
        // The output's memory then arrives while the other layers are summed.
        lanes::prefetch(out.as_ptr().wrapping_add(first));
        if const { S::LEN > S::Part::LEN } {
            lanes::prefetch(out.as_ptr().wrapping_add(first + gap));
        }
    } else {
        tally.sum = Lanes::load(total);
        if fold.shape.cascades() {
            tally.carried = Lanes::load(carried);
        }
    }
    fold.add(step, value, &mut tally);
    if writes_out {
        tally.sum.part(0).store(&mut out[first..]);
        if const { S::LEN > S::Part::LEN } {
            tally.sum.part(1).store(&mut out[first + gap..]);
        }
    } else {
        tally.sum.store(total);
        if fold.shape.cascades() {
            tally.carried.store(carried);
        }
    }
}
