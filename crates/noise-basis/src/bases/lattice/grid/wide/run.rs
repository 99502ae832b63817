//! The innermost loop of a wide map, which sums a table's layers along a row.

use noise_core::machinery::{Fold, Shape, Tally};
use noise_math::Real;
use noise_math::lanes::{self, CACHE_LINE, Lanes, MOST_LANES, Simd};

use super::{Entry, Track, VECTORS};
use crate::bases::lattice::blend::between_rows;

/// How many rows ahead to ask for the output's memory. Each stretch is too short for the processor to foresee.
const AHEAD: usize = 3;

/// Whether a [`Run`] has a loop for this fold. A cascade would need twice the registers.
#[inline(always)]
pub(super) fn joins<T>(fold: &Fold<T>) -> bool {
    !fold.shape.cascades() && fold.rescale.is_none()
}

/// Rows that lie in the same cells of every layer.
#[derive(Clone, Copy)]
pub(super) struct Run<'a, S: Simd> {
    pub(super) table: &'a [Entry<S>],
    pub(super) tracks: &'a [Track<S::Real>],
    /// The first of the tracks' rows, and the one after the last.
    pub(super) rows: [usize; 2],
    pub(super) width: usize,
    pub(super) stride: usize,
}

impl<T: Real, S: Simd<Real = T>> Run<'_, S> {
    /// Writes them to `out`, which begins with the tracks' first row.
    #[inline(never)]
    pub(super) fn write<const SLOPED: bool>(&mut self, fold: &Fold<T>, out: &mut [T]) {
        macro_rules! sum {
            ($fold:expr, $rows:literal) => {
                S::apart(
                    #[inline(always)]
                    || self.sum::<SLOPED, $rows>($fold, out),
                )
            };
        }
        let shaped = |shape| Fold { shape, rescale: None, ..*fold };
        if const { shares_loads::<S, SLOPED>() }
            && fold.shape == Shape::Plain
            && self.rows[1] - self.rows[0] >= 2
        {
            sum!(Fold::plain(), 2);
        }
        match fold.shape {
            _ if self.rows[0] == self.rows[1] => {}
            Shape::Plain => sum!(Fold::plain(), 1),
            Shape::Turbulence => sum!(shaped(Shape::Turbulence), 1),
            _ => sum!(shaped(Shape::Ridged), 1),
        }
    }

    /// Writes `R` rows at a time, while so many are left.
    #[inline(always)]
    fn sum<const SLOPED: bool, const R: usize>(&mut self, fold: Fold<T>, out: &mut [T]) {
        let Self { table, tracks, rows: [mut row, end], width, stride } = *self;
        let (columns, line) = (VECTORS * S::LEN, CACHE_LINE / size_of::<T>());
        let Some(last) = width.checked_sub(columns) else { return };
        while row + R <= end {
            let out = &mut out[row * stride..][..(R - 1) * stride + width];
            let (mut left, mut rest) = (0, table);
            while let Some((entries, later)) = rest.split_at_checked(tracks.len()) {
                let (mut tallies, mut layer) = ([[fold.begin(); VECTORS]; R], 0);
                // The first layer of a plain sum needs no addition.
                if fold.shape == Shape::Plain {
                    add::<S, SLOPED, R>(&fold, (&entries[0], &tracks[0]), row, &mut tallies);
                    layer = 1;
                }
                while layer < tracks.len() {
                    let known = (&entries[layer], &tracks[layer]);
                    add::<S, SLOPED, R>(&fold, known, row, &mut tallies);
                    layer += 1;
                }
                for down in 0..R {
                    let out = &mut out[down * stride + left.min(last)..][..columns];
                    for index in 0..columns / line {
                        lanes::prefetch(out.as_ptr().wrapping_add(AHEAD * stride + index * line));
                    }
                    for vector in 0..VECTORS {
                        tallies[down][vector].sum.store(&mut out[vector * S::LEN..]);
                    }
                }
                (left, rest) = (left + columns, later);
            }
            row += R;
        }
        self.rows[0] = row;
    }
}

/// Whether to sum two rows at a time. Value noise has hardly more operations than loads, and AVX-512 has the registers.
const fn shares_loads<S: Simd, const SLOPED: bool>() -> bool {
    size_of::<Lanes<S>>() == 64 && !SLOPED
}

/// Takes one layer into the sums of `R` rows.
#[inline(always)]
fn add<S: Simd, const SLOPED: bool, const R: usize>(
    fold: &Fold<S::Real>,
    ([a, b, c, d], track): (&Entry<S>, &Track<S::Real>),
    top: usize,
    tallies: &mut [[Tally<S>; VECTORS]; R],
) {
    let [ts, fades] = &track.places;
    for at in 0..VECTORS {
        for down in 0..R {
            let row = (top + down) % MOST_LANES;
            let (t, faded) = (Lanes::splat(ts[row]), Lanes::splat(fades[row]));
            let value = between_rows::<S, SLOPED>([a[at], b[at], c[at], d[at]], t, faded);
            fold.add(track.step, value, &mut tallies[down][at]);
        }
    }
}
