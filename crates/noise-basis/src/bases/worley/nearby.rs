//! Distances in 1-D to 3-D, from the three nearest cells on each axis.
//!
//! That is nearly always enough, since every other cell is at least a cell away.

use noise_math::Real;
use noise_math::lanes::{Lanes, Mask, Simd, unrolled};

use super::Norm;
use super::geometry::{Least, Neighbour, keep, squares};
use super::measure::Measure;
use crate::bases::hash::Hash;
use crate::bases::hash::sides::{either, shuffled};

/// The Euclidean values at some points in 2-D or 3-D, unless a farther cell could hold a nearer feature for one of them.
#[inline(always)]
pub(super) fn value<S: Simd, const D: usize>(
    measure: &Measure<'_, S, D, impl Hash>,
    point: [Lanes<S>; D],
) -> Option<Lanes<S>> {
    let measure = &measure.by(Norm::Euclidean);
    let (ranked, sure_within) = rank(measure, point);
    let (least, horizon) = if measure.cells.needs_second() {
        let least = least_keys::<S, D, true>(measure, &ranked);
        (least, least[1])
    } else {
        let least = least_keys::<S, D, false>(measure, &ranked);
        (least, least[0])
    };
    if horizon.lt(sure_within).all() { Some(measure.distance(least)) } else { None }
}

/// As [`value`] in 3-D, for one point and octave that fill eight lanes. Each of its cells then takes a lane.
#[inline(always)]
pub(super) fn value_at_one<S: Simd, const D: usize>(
    measure: &Measure<'_, S, D, impl Hash>,
    point: [Lanes<S>; D],
) -> Option<Lanes<S>> {
    let (measure, far) = (&measure.by(Norm::Euclidean), Lanes::splat(S::Real::INFINITY));
    let ((ranked, sure_within), mut least) = (rank(measure, point), [far; 2]);
    // Eight of the nine columns lie across the lanes, for each z. The ninth has its three cells there.
    let mut cell = [by_lane(&ranked[0], |lane| lane % 3); D];
    cell[1 % D] = by_lane(&ranked[1 % D], |lane| lane / 3);
    unrolled!(z < 3 => {
        cell[2 % D] = ranked[2 % D][z];
        keep(&mut least, squares(offset_to(measure, cell)), true);
    });
    (cell[0], cell[1 % D], cell[2 % D]) =
        (ranked[0][2], ranked[1 % D][2], by_lane(&ranked[2 % D], |lane| lane));
    keep(&mut least, either(|lane| lane < 3, squares(offset_to(measure, cell)), far), true);
    unrolled!(round < 3 => {
        let other = [shuffled(least[0], |lane| lane ^ 1 << round), shuffled(least[1], |lane| lane ^ 1 << round)];
        keep(&mut least, other[0], true);
        least[1] = least[1].lesser_size(other[1]);
    });
    let horizon = if measure.cells.needs_second() { least[1] } else { least[0] };
    if horizon.lt(sure_within).all() { Some(measure.distance(least)) } else { None }
}

/// In each lane, the cell of the rank that it is given.
#[inline(always)]
fn by_lane<S: Simd>([a, b, c]: &[Neighbour<S>; 3], rank: impl Fn(usize) -> usize) -> Neighbour<S> {
    let line = either(|lane| rank(lane) == 1, b.line.carried(), c.line.carried());
    Neighbour {
        line: either(|lane| rank(lane) == 0, a.line.carried(), line).to_words(),
        centre: either(
            |lane| rank(lane) == 0,
            a.centre,
            either(|lane| rank(lane) == 1, b.centre, c.centre),
        ),
    }
}

/// As [`value`], by the norm of Manhattan or Chebyshev, in 1-D or 2-D. In 3-D the first too often needs a farther cell.
#[inline(always)]
pub(super) fn boxy_value<S: Simd, const D: usize>(
    measure: &Measure<'_, S, D, impl Hash>,
    point: [Lanes<S>; D],
) -> Option<Lanes<S>> {
    let (ranked, sure_within) = rank(measure, point);
    let adds = Mask::splat(matches!(measure.cells.norm, Norm::Manhattan));
    let mut least = [Lanes::splat(S::Real::INFINITY); 2];
    for row in &ranked[D - 1][..if D > 1 { 3 } else { 1 }] {
        let mut cell = [*row; D];
        unrolled!(column < 3 => {
            cell[0] = ranked[0][column];
            let offset = offset_to(measure, cell);
            let (x, y) = (offset[0].abs(), offset[D - 1].abs());
            keep(&mut least, if const { D > 1 } { adds.select(x + y, y.greater(x)) } else { x }, true);
        });
    }
    let horizon = if measure.cells.needs_second() { least[1] } else { least[0] };
    if horizon.lt(sure_within).all() { Some(measure.distance(least)) } else { None }
}

/// The three nearest cells on each axis, and the least key of any other.
#[inline(always)]
fn rank<S: Simd, const D: usize>(
    measure: &Measure<'_, S, D, impl Hash>,
    point: [Lanes<S>; D],
) -> ([[Neighbour<S>; 3]; D], Lanes<S>) {
    let mut sure_within = Lanes::splat(S::Real::INFINITY);
    let mut ranked = [[Neighbour { line: point[0].to_words(), centre: point[0] }; 3]; D];
    unrolled!(axis < D => {
        let place = measure.place(axis, point[axis]);
        let hops = [measure.octave.hop(axis, -1), measure.octave.hop(axis, 0), measure.hop(axis, &place, [-2, 1])];
        ranked[axis] = measure.neighbours(axis, &place, hops);
        sure_within = sure_within.lesser(measure.least_key_from(3, &place));
    });
    unrolled!(rank < if D > 1 { 3 } else { 0 } => { ranked[0][rank].line = measure.column(ranked[0][rank].line); });
    (ranked, sure_within)
}

/// The offset to the feature of a cell from [`rank`], which on a line leaves the jitter to this.
#[inline(always)]
fn offset_to<S: Simd, const D: usize>(
    measure: &Measure<'_, S, D, impl Hash>,
    cell: [Neighbour<S>; D],
) -> [Lanes<S>; D] {
    if const { D > 1 } { measure.feature::<true>(cell).0 } else { measure.feature::<false>(cell).0 }
}

#[inline(always)]
fn least_keys<S: Simd, const D: usize, const SECOND: bool>(
    measure: &Measure<'_, S, D, impl Hash>,
    ranked: &[[Neighbour<S>; 3]; D],
) -> Least<S> {
    let mut least = [Lanes::splat(S::Real::INFINITY); 2];
    if const { D < 3 } {
        unrolled!(y < 3 => { visit_row::<S, D, SECOND>(measure, ranked, [y, 0], &mut least); });
        return least;
    }
    /// The ranks in y and z of each row of three cells, nearest first and two by two.
    const ROWS: [[usize; 2]; 9] =
        [[0, 0], [1, 0], [0, 1], [1, 1], [2, 0], [2, 1], [0, 2], [1, 2], [2, 2]];
    // Points that lie together can often pass over the cells of the third rank.
    let (in_y, in_z) =
        (measure.least_key_in(&ranked[1 % D][2]), measure.least_key_in(&ranked[2 % D][2]));
    for rows in &ROWS[..4] {
        visit_row::<S, D, SECOND>(measure, ranked, *rows, &mut least);
    }
    let horizon = least[usize::from(SECOND)];
    unrolled!(group < 3 => {
        let horizon = if const { group < 2 } { horizon } else { least[usize::from(SECOND)] };
        if [in_y, in_z, in_y + in_z][group].le(horizon).any() {
            for rows in &ROWS[4 + 2 * group..9.min(6 + 2 * group)] {
                visit_row::<S, D, SECOND>(measure, ranked, *rows, &mut least);
            }
        }
    });
    least
}

#[inline(always)]
fn visit_row<S: Simd, const D: usize, const SECOND: bool>(
    measure: &Measure<'_, S, D, impl Hash>,
    ranked: &[[Neighbour<S>; 3]; D],
    [y, z]: [usize; 2],
    least: &mut Least<S>,
) {
    let mut cell = [ranked[2 % D][z]; D];
    cell[1 % D] = ranked[1 % D][y];
    unrolled!(x < 3 => {
        cell[0] = ranked[0][x];
        keep(least, squares(offset_to(measure, cell)), SECOND);
    });
}
