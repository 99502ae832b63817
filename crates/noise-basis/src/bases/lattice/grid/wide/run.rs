//! The innermost loop of a wide map, which sums a table's layers along a row.

use noise_math::Real;
use noise_math::lanes::{self, Lanes, MOST_LANES, Simd};

use super::{Entry, STRANDS, Track};
use crate::bases::lattice::blend::between_rows;
use crate::machinery::{Fold, Shape, Tally};

/// How many rows ahead to ask for the output's memory. Each stretch is too short for the processor to foresee.
const AHEAD: usize = 3;
const CACHE_LINE: usize = 64;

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
    pub(super) fn write<const SLOPED: bool>(&self, fold: &Fold<T>, out: &mut [T]) {
        macro_rules! sum {
            ($fold:expr) => {
                S::apart(
                    #[inline(always)]
                    move || self.sum::<SLOPED>($fold, out),
                )
            };
        }
        match fold.shape {
            Shape::Plain => sum!(Fold::plain()),
            Shape::Turbulence => sum!(Fold { shape: Shape::Turbulence, rescale: None, ..*fold }),
            _ => sum!(Fold { shape: Shape::Ridged, rescale: None, ..*fold }),
        }
    }

    #[inline(always)]
    fn sum<const SLOPED: bool>(&self, fold: Fold<T>, out: &mut [T]) {
        let Self { table, tracks, rows: [mut row, end], width, stride } = *self;
        let (columns, line) = (STRANDS * S::LEN, CACHE_LINE / size_of::<T>());
        let Some(last) = width.checked_sub(columns) else { return };
        while row < end {
            let (out, mut left, mut rest) = (&mut out[row * stride..][..width], 0, table);
            while let Some((entries, later)) = rest.split_at_checked(tracks.len()) {
                let (mut tallies, mut layer) = ([fold.begin(); STRANDS], 0);
                // The first layer of a plain sum needs no addition.
                if fold.shape == Shape::Plain {
                    add::<S, SLOPED>(&fold, (&entries[0], &tracks[0]), row, &mut tallies);
                    layer = 1;
                }
                while layer < tracks.len() {
                    add::<S, SLOPED>(&fold, (&entries[layer], &tracks[layer]), row, &mut tallies);
                    layer += 1;
                }
                let out = &mut out[left.min(last)..][..columns];
                for index in 0..columns / line {
                    lanes::prefetch(out.as_ptr().wrapping_add(AHEAD * stride + index * line));
                }
                for strand in 0..STRANDS {
                    tallies[strand].sum.store(&mut out[strand * S::LEN..]);
                }
                (left, rest) = (left + columns, later);
            }
            row += 1;
        }
    }
}

/// Takes one layer into the sums of a row.
#[inline(always)]
fn add<S: Simd, const SLOPED: bool>(
    fold: &Fold<S::Real>,
    ([a, b, c, d], track): (&Entry<S>, &Track<S::Real>),
    row: usize,
    tallies: &mut [Tally<S>; STRANDS],
) {
    let [ts, fades] = &track.places;
    let (t, faded) = (Lanes::splat(ts[row % MOST_LANES]), Lanes::splat(fades[row % MOST_LANES]));
    for at in 0..STRANDS {
        let value = between_rows::<S, SLOPED>([a[at], b[at], c[at], d[at]], t, faded);
        fold.add(track.step, value, &mut tallies[at]);
    }
}
