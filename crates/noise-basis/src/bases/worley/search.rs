//! The exact search for the nearest feature points, for any metric.
//!
//! The box of [ranked](Measure::least_key_from) cells starts two wide, and grows by a slab wherever
//! some lane could find a nearer feature there. What is found does not depend on the order of the
//! cells, so it does not depend on the other lanes.

use core::array::from_fn;

use noise_math::lanes::{Lanes, Simd};

use super::found::Found;
use super::measure::{Measure, Neighbour, Place};
use super::{Norm, nearby};
use crate::bases::hash::Hash;
use crate::machinery::formula::{Jets, unrolled};

/// Enough for the farthest feature that can matter: 4½ cells away, by Manhattan distance in 4-D.
pub(super) const RANKS: usize = 10;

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
    S::apart(
        #[inline(always)]
        move || {
            if const { D < 3 && S::LEN > 1 }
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
    measure: &Measure<'_, S, D, impl Hash>,
    point: [Lanes<S>; D],
    wanted: Wanted,
    poison: Lanes<S>,
    search: impl Fn(&mut Found<S, D>),
) -> Jets<S, D> {
    let mut found = Found::new(measure, poison, wanted != Wanted::Value);
    loop {
        search(&mut found);
        if !found.looks_again(measure, wanted == Wanted::Gradient) {
            break;
        }
    }
    let more = match wanted {
        Wanted::Value => point,
        Wanted::Gradient => found.gradient(measure),
        Wanted::Position => measure.position(point, found.nearest()),
    };
    (found.value(measure), more)
}

/// The cells ranked so far on each axis.
type Ranked<S, const D: usize> = [[Option<Neighbour<S>>; RANKS]; D];

#[inline(always)]
fn search<S: Simd, const D: usize>(
    measure: &Measure<'_, S, D, impl Hash>,
    point: [Lanes<S>; D],
    found: &mut Found<S, D>,
) {
    let mut ranked: Ranked<S, D> = from_fn(|_| from_fn(|_| None));
    let mut places = [Place { corner: point[0], beyond: point[0] }; D];
    unrolled!(axis < D => {
        places[axis] = measure.place(axis, point[axis]);
        let hops = [measure.octave.hop(axis, -1), measure.octave.hop(axis, 0)];
        let [before, after] = measure.neighbours(axis, &places[axis], hops);
        (ranked[axis][0], ranked[axis][1]) = (Some(before), Some(after));
    });
    let (mut from, mut extents, mut axis) = ([0; D], [2; D], 0);
    loop {
        visit_box(measure, &ranked, found, from, extents);
        // The horizon only shrinks, so an axis that need not grow never will.
        while extents[axis] == RANKS
            || !measure.least_key_from(extents[axis], &places[axis]).le(found.horizon()).any()
        {
            axis += 1;
            if axis == D {
                return;
            }
        }
        let (rank, place) = (extents[axis], &places[axis]);
        let (back, ahead) = (-1 - rank as i32 / 2, rank as i32 / 2);
        let hop =
            measure.hop(axis, place, if rank % 2 == 0 { [back, ahead] } else { [ahead, back] });
        ranked[axis][rank] = Some(measure.neighbours(axis, place, [hop])[0]);
        from = [0; D];
        from[axis] = rank;
        extents[axis] += 1;
    }
}

#[inline(always)]
fn visit_box<S: Simd, const D: usize>(
    measure: &Measure<'_, S, D, impl Hash>,
    ranked: &Ranked<S, D>,
    found: &mut Found<S, D>,
    from: [usize; D],
    to: [usize; D],
) {
    let mut ranks = from;
    loop {
        let Some(first) = ranked[0][from[0]] else { return };
        let mut cell = [first; D];
        unrolled!(axis < D - 1 => { cell[axis + 1] = ranked[axis + 1][ranks[axis + 1]].unwrap_or(first); });
        if !is_out_of_reach(measure, found, &cell, ranks) {
            for column in ranked[0][from[0]..to[0]].iter().flatten() {
                cell[0] = *column;
                let (offset, hash) = measure.feature::<false>(cell);
                found.consider(measure.key(offset), hash, offset);
            }
        }
        let mut axis = 1;
        loop {
            if axis >= D {
                return;
            }
            ranks[axis] += 1;
            if ranks[axis] < to[axis] {
                break;
            }
            ranks[axis] = from[axis];
            axis += 1;
        }
    }
}

/// Whether a row of cells that is far on several axes at once can be passed over, as it nearly always can.
#[inline(always)]
fn is_out_of_reach<S: Simd, const D: usize>(
    measure: &Measure<'_, S, D, impl Hash>,
    found: &Found<S, D>,
    cell: &[Neighbour<S>; D],
    ranks: [usize; D],
) -> bool {
    let (mut far, mut nearest) = (0, Lanes::number(0.0));
    unrolled!(axis < D - 1 => { far += usize::from(ranks[axis + 1] >= 2); });
    if D < 3 || far < 2 || !matches!(measure.cells.norm, Norm::Euclidean | Norm::Manhattan) {
        return false;
    }
    unrolled!(axis < D - 1 => { nearest = nearest + measure.least_key_in(&cell[axis + 1]); });
    !nearest.le(found.horizon()).any()
}
