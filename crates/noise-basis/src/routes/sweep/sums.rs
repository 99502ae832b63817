//! Joining the layers of a block, row by row.

use noise_core::machinery::{Fold, Step};
use noise_math::Real;
use noise_math::lanes::{self, Lanes, Simd};

use super::scatter;

/// The sums of a block, as one layer adds to them.
pub(crate) struct Sums<'a, S: Simd> {
    fold: Fold<S::Real>,
    step: Step<S::Real>,
    /// A vector for each row. The second is empty unless the fold cascades.
    totals: &'a mut [Lanes<S>],
    carried: &'a mut [Lanes<S>],
    out: &'a mut [S::Real],
    /// The columns, rows and planes.
    size: [usize; 3],
    strides: [usize; 2],
    /// How far apart a row's registers lie in `out`, if each is whole and unbroken there.
    gap: Option<usize>,
    /// How far on in `out` a block lies that will soon be filled.
    ahead: usize,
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
        [totals, carried]: [&'a mut [Lanes<S>]; 2],
        out: &'a mut [T],
        size @ [columns, _, planes]: [usize; 3],
        strides: [usize; 2],
        ahead: usize,
    ) -> Self {
        let gap = if columns == S::LEN {
            Some(S::Part::LEN)
        } else {
            (columns == S::Part::LEN && planes == 2).then_some(strides[1])
        };
        let (step, stage) =
            (Step { share: T::ONE, weight: T::ONE }, Stage { is_first: true, writes_out: false });
        Self { fold: *fold, step, totals, carried, out, size, strides, gap, ahead, stage }
    }

    #[inline(always)]
    pub(super) fn begin_layer(&mut self, index: usize, layers: usize, step: Step<T>) {
        self.step = step;
        self.stage =
            Stage { is_first: index == 0, writes_out: index + 1 == layers && self.gap.is_some() };
    }

    /// Moves the totals to `out`, unless the last layer has written there.
    #[inline(always)]
    pub(super) fn finish(&mut self) {
        if self.stage.writes_out {
            return;
        }
        scatter::<S>((self.totals, 1), self.size, self.out, self.strides);
    }

    /// Takes in the layer's values on one row.
    #[inline(always)]
    pub(crate) fn take(&mut self, row: usize, value: Lanes<S>) {
        let (mut tally, first) = (self.fold.begin(), row.wrapping_mul(self.strides[0]));
        if self.stage.is_first {
            prefetch::<S>(self.out, first.wrapping_add(self.ahead), self.gap);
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
}

/// Asks for a row's memory, so that it arrives during other work. It names the last value of each
/// register, since rows need not begin on a cache line.
#[inline(always)]
fn prefetch<S: Simd>(out: &[S::Real], first: usize, gap: Option<usize>) {
    let ahead = out.as_ptr().wrapping_add(first).wrapping_add(S::Part::LEN - 1);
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
