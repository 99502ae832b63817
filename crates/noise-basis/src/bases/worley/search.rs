//! The exact search for the nearest feature points, for any metric.
//!
//! The box of [ranked](Measure::least_key_from) cells starts two wide, and grows by a slab wherever
//! some lane could find a nearer feature there. What is found does not depend on the order of the
//! cells, so it does not depend on the other lanes.

use core::mem::ManuallyDrop;

use noise_core::machinery::{ArrayVec, SMALL_STACK, append, room};
use noise_math::lanes::{Lanes, Simd, unrolled};

use super::found::{Candidate, Found};
use super::geometry::{Geometry, Neighbour, Place};
use super::measure::Measure;
use super::{Norm, nearby};
use crate::bases::hash::Hash;
use crate::routes::formula::Jets;

/// Enough for the farthest feature that can matter: 4½ cells away, by Manhattan distance in 4-D.
pub(super) const RANKS: usize = 10;

/// The most features that are placed before they are considered. A row must fit.
const CANDIDATES: usize = if SMALL_STACK { RANKS } else { 18 };

/// What comes with the value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Wanted {
    Value,
    Gradient,
    /// Where the nearest feature lies. The output must be F1.
    Position,
}

/// The values at some points, and what else is wanted. One copy serves every path.
#[inline(always)]
pub(super) fn evaluate<S: Simd, const D: usize>(
    measure: Measure<'_, S, D, impl Hash>,
    point: [Lanes<S>; D],
    wanted: Wanted,
) -> Jets<S, D> {
    S::aside(
        #[inline(always)]
        // Borrowed, since a copy would wait for the narrow stores that have just made the measure.
        || {
            if const { D == 2 && !SMALL_STACK }
                && wanted == Wanted::Value
                && measure.cells.is_boxy_distance()
                && let Some(value) = nearby::boxy_value(&measure, point)
            {
                return (value, point);
            }
            let mut poison = Lanes::number(0.0);
            unrolled!(axis < D => { poison = poison * measure.place(axis, point[axis]).beyond; });
            finish(
                &measure,
                point,
                wanted,
                poison,
                #[inline(always)]
                |found| search(&measure, point, found),
            )
        },
    )
}

/// Searches as often as the output needs, and gives what is wanted.
#[inline(always)]
pub(super) fn finish<S: Simd, const D: usize>(
    geometry: &Geometry<'_, S, D>,
    point: [Lanes<S>; D],
    wanted: Wanted,
    poison: Lanes<S>,
    search: impl Fn(&mut Found<S, D>),
) -> Jets<S, D> {
    let mut found = Found::new(geometry, poison, wanted != Wanted::Value);
    loop {
        search(&mut found);
        if !found.looks_again(geometry, wanted == Wanted::Gradient) {
            break;
        }
    }
    let more = if wanted == Wanted::Value { point } else { more(geometry, point, wanted, &found) };
    (found.value(geometry), more)
}

/// What comes with the value. It is long, so it is compiled once for both hashes.
#[inline(always)]
fn more<S: Simd, const D: usize>(
    geometry: &Geometry<'_, S, D>,
    point: [Lanes<S>; D],
    wanted: Wanted,
    found: &Found<S, D>,
) -> [Lanes<S>; D] {
    S::aside(
        #[inline(always)]
        move || match wanted {
            Wanted::Position => geometry.position(point, found.nearest()),
            _ => found.gradient(geometry),
        },
    )
}

/// The cells ranked so far on each axis.
type Ranked<S, const D: usize> = [ManuallyDrop<ArrayVec<Neighbour<S>, RANKS>>; D];

/// A repeated constant would be cleared whole, where this writes only the lengths.
#[inline(always)]
fn no_ranks<S: Simd, const D: usize>() -> Ranked<S, D> {
    core::array::from_fn(|_| room())
}

#[inline(always)]
fn search<S: Simd, const D: usize>(
    measure: &Measure<'_, S, D, impl Hash>,
    point: [Lanes<S>; D],
    found: &mut Found<S, D>,
) {
    let mut ranked: Ranked<S, D> = no_ranks();
    let mut places = [Place { corner: point[0], beyond: point[0] }; D];
    unrolled!(axis < D => {
        places[axis] = measure.place(axis, point[axis]);
        let hops = [measure.octave.hop(axis, -1), measure.octave.hop(axis, 0)];
        append(&mut ranked[axis], &measure.neighbours(axis, &places[axis], hops));
    });
    let (mut from, mut axis) = ([0; D], 0);
    loop {
        visit_box(measure, &ranked, found, from);
        // The horizon only shrinks, so an axis that need not grow never will.
        while ranked[axis].is_full()
            || !measure.least_key_from(ranked[axis].len(), &places[axis]).le(found.horizon()).any()
        {
            axis += 1;
            if axis == D {
                return;
            }
        }
        let (rank, place) = (ranked[axis].len(), &places[axis]);
        let (back, ahead) = (-1 - rank as i32 / 2, rank as i32 / 2);
        let hop =
            measure.hop(axis, place, if rank % 2 == 0 { [back, ahead] } else { [ahead, back] });
        append(&mut ranked[axis], &measure.neighbours(axis, place, [hop]));
        from = [0; D];
        from[axis] = rank;
    }
}

/// Considers the ranked cells from these ranks on.
#[inline(always)]
fn visit_box<S: Simd, const D: usize>(
    measure: &Measure<'_, S, D, impl Hash>,
    ranked: &Ranked<S, D>,
    found: &mut Found<S, D>,
    from: [usize; D],
) {
    let mut candidates = room::<Candidate<S, D>, CANDIDATES>();
    let (columns, mut ranks, mut is_done) = (&ranked[0][from[0]..], from, false);
    while !is_done {
        let mut cell = [columns[0]; D];
        unrolled!(axis < D - 1 => { cell[axis + 1] = ranked[axis + 1][ranks[axis + 1]]; });
        if !is_out_of_reach(measure, found, &cell, ranks) {
            for column in columns {
                cell[0] = *column;
                append(&mut candidates, &[measure.feature::<false>(cell)]);
            }
        }
        is_done = true;
        unrolled!(axis < D - 1 => {
            if is_done {
                is_done = ranks[axis + 1] + 1 == ranked[axis + 1].len();
                ranks[axis + 1] = if is_done { from[axis + 1] } else { ranks[axis + 1] + 1 };
            }
        });
        if is_done || candidates.remaining_capacity() < columns.len() {
            found.consider_all(measure, &candidates);
            candidates.clear();
        }
    }
}

/// Whether a row of cells that is far on several axes at once can be passed over, as it nearly always can.
#[inline(always)]
fn is_out_of_reach<S: Simd, const D: usize>(
    geometry: &Geometry<'_, S, D>,
    found: &Found<S, D>,
    cell: &[Neighbour<S>; D],
    ranks: [usize; D],
) -> bool {
    let (mut far, mut nearest) = (0, Lanes::number(0.0));
    unrolled!(axis < D => { far += usize::from(ranks[axis] >= 2); });
    if D < 3 || far < 2 || !matches!(geometry.cells.norm, Norm::Euclidean | Norm::Manhattan) {
        return false;
    }
    // Only a box that has grown in x begins beyond the two nearest columns, and its rows have one cell.
    if ranks[0] >= 2 {
        nearest = geometry.least_key_in(&cell[0]);
    }
    unrolled!(axis < D - 1 => { nearest = nearest + geometry.least_key_in(&cell[axis + 1]); });
    !nearest.le(found.horizon()).any()
}
