//! Joining the layers of a block, row by row.

use noise_math::Real;
use noise_math::lanes::{self, Lanes, Simd};

use super::WIDEST;
use crate::machinery::{Fold, Step};

/// The sums of a block, as one layer adds to them.
pub(crate) struct Sums<'a, S: Simd> {
    pub(super) fold: Fold<S::Real>,
    pub(super) step: Step<S::Real>,
    /// A vector for each row of each repeat. The second is empty unless the fold cascades.
    pub(super) totals: &'a mut [Lanes<S>],
    pub(super) carried: &'a mut [Lanes<S>],
    pub(super) out: &'a mut [S::Real],
    /// The columns, rows and planes of one repeat.
    pub(super) size: [usize; 3],
    pub(super) strides: [usize; 2],
    /// How far apart a row's registers lie in `out`, if each is whole and unbroken there.
    pub(super) gap: Option<usize>,
    /// How far on in `out` a block lies that will soon be filled.
    pub(super) ahead: usize,
    pub(super) stage: Stage,
    pub(super) earlier_layers: usize,
    pub(super) later_layers: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Stage {
    pub(super) is_first: bool,
    /// Whether this is the last layer, and it can write straight to `out`.
    pub(super) writes_out: bool,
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
        Self {
            fold: *fold,
            step,
            totals,
            carried,
            out,
            size,
            strides,
            gap,
            ahead,
            stage,
            earlier_layers: 0,
            later_layers: 0,
        }
    }

    #[inline(always)]
    pub(super) fn begin_layer(&mut self, index: usize, layers: usize, step: Step<T>) {
        (self.step, self.earlier_layers, self.later_layers) = (step, index, layers - 1 - index);
        self.stage =
            Stage { is_first: index == 0, writes_out: index + 1 == layers && self.gap.is_some() };
    }

    /// Moves the totals to `out`, unless the last layer has written there.
    #[inline(always)]
    pub(super) fn finish(&mut self, repeats: usize) {
        if self.stage.writes_out {
            return;
        }
        let Self { size, strides, .. } = *self;
        let (totals, out) = (&self.totals[..repeats * size[1]], &mut *self.out);
        S::apart(
            #[inline(always)]
            move || match size[0] {
                1 => scatter::<S, 1>(totals, size, out, strides),
                2..4 => scatter::<S, 2>(totals, size, out, strides),
                4..8 => scatter::<S, 4>(totals, size, out, strides),
                8..16 => scatter::<S, 8>(totals, size, out, strides),
                _ => scatter::<S, 16>(totals, size, out, strides),
            },
        );
    }

    /// Takes in the layer's values on one row of a block that has no repeats.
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

/// Writes rows of totals whose strips have from `N` to `2N` columns, each by two moves that may overlap.
#[inline(always)]
fn scatter<S: Simd, const N: usize>(
    totals: &[Lanes<S>],
    [columns, rows, planes]: [usize; 3],
    out: &mut [S::Real],
    strides: [usize; 2],
) {
    /// So that no register straddles a cache line, which would make its parts wait to be read.
    #[repr(align(64))]
    struct Aligned<T>([T; 2 * WIDEST]);

    if const { N > S::LEN } {
        return;
    }
    let (mut row, rest) = (Aligned([S::Real::ZERO; 2 * WIDEST]), (columns - N) % (N + 1));
    for (repeat, totals) in totals.chunks(rows).enumerate() {
        for (down, total) in totals.iter().enumerate() {
            total.store(&mut row.0);
            let (mut from, mut to) = (0, repeat * planes * strides[1] + down * strides[0]);
            for _ in 0..planes {
                let (values, out) = (&row.0[from % WIDEST..], &mut out[to..][..rest + N]);
                out[..N].copy_from_slice(&values[..N]);
                out[rest..].copy_from_slice(&values[rest..][..N]);
                (from, to) = (from + columns, to.wrapping_add(strides[1]));
            }
        }
    }
}

/// Asks for a row's memory, so that it arrives during other work. It names the last value of each
/// register, since rows need not begin on a cache line.
#[inline(always)]
pub(super) fn prefetch<S: Simd>(out: &[S::Real], first: usize, gap: Option<usize>) {
    let ahead = out.as_ptr().wrapping_add(first).wrapping_add(S::Part::LEN - 1);
    lanes::prefetch(ahead);
    if const { S::LEN > S::Part::LEN } {
        lanes::prefetch(ahead.wrapping_add(gap.unwrap_or(0)));
    }
}

#[inline(always)]
pub(super) fn write_out<S: Simd>(
    values: Lanes<S>,
    out: &mut [S::Real],
    first: usize,
    gap: Option<usize>,
) {
    if const { S::LEN == S::Part::LEN } {
        values.store(&mut out[first..]);
    } else {
        let gap = gap.unwrap_or(0);
        let out = &mut out[first..][..gap + S::Part::LEN];
        values.part(0).store(out);
        values.part(1).store(&mut out[gap..]);
    }
}
