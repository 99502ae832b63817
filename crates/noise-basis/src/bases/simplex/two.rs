//! Two octaves of refined simplex noise at one point of the plane. The lanes of each half are a triangle's corners.

use noise_math::Real;
use noise_math::lanes::{Lanes, Simd, unrolled};

use super::cells::{Cells, drift, locate};
use super::corners::{REACH, add_kernel};
use crate::bases::hash::sides::{self, by_axis, by_half, by_octave, each, either, within};
use crate::bases::hash::{Hash, Strong};
use crate::routes::formula::OctaveLanes;

#[inline(always)]
pub(super) fn values<S: Simd, const D: usize>(
    octaves: &OctaveLanes<'_, S, D>,
    point: [Lanes<S>; D],
) -> Lanes<S> {
    let mut halves = *octaves;
    unrolled!(axis < D => { halves.frequency[axis] = by_half(octaves.frequency[axis]); });
    let [cells, fractions] = locate::<S, D, Strong>(&halves, point);
    let (sides, simplex) =
        (sides::lines(octaves, by_axis(cells[0], cells[1 % D])), Cells::new::<Strong>(fractions));

    let (mut lines, mut offset) = ([sides; 4], simplex.first);
    unrolled!(axis < D => {
        let (early, late, stepped) = (from_corner::<S>(sides, axis, 1), from_corner::<S>(sides, axis, 2), simplex.stepped[axis][1]);
        (lines[axis], offset[axis]) = (stepped.select(early[0], late[0]), offset[axis] + stepped.select(early[1], late[1]));
    });
    let rooms = simplex.rooms(REACH);
    let room =
        either(|lane| lane % 4 == 2, rooms[2], either(|lane| lane % 4 == 1, rooms[1], rooms[0]));
    let (mut kernels, slope) = (
        (Lanes::number(-0.0), offset),
        Strong::gradient::<S, D>(sides::corners(lines[0], lines[1])),
    );
    add_kernel::<S, D, false>((room, offset), slope, &mut kernels);
    by_octave((kernels.0 + within(kernels.0, |_| 1)) + within(kernels.0, |_| 2)) * octaves.height
}

/// If this corner is the first on the far side of an axis: the line of each, and what it adds to its offset.
#[inline(always)]
fn from_corner<S: Simd>(sides: Lanes<S>, axis: usize, first: usize) -> [Lanes<S>; 2] {
    let step = each(|lane| match lane % 4 {
        0 => -S::Real::ZERO,
        corner if corner < first => drift::<S::Real, 2>(corner),
        corner => drift::<S::Real, 2>(corner) - S::Real::ONE,
    });
    [within(sides, |corner| axis % 2 + if corner < first { 0 } else { 2 }), step]
}
