//! One octave of simplex noise at one point. With no other octaves to fill a vector, its lanes are the corners.

use noise_math::Real;
use noise_math::lanes::{Lanes, Simd, Words};

use super::cells::{Cells, drift, locate, room, slide};
use super::corners::{REACH, add_kernel};
use crate::bases::hash::Hash;
use crate::bases::hash::sides::{Sides, each, either};
use crate::machinery::Octave;
use crate::machinery::formula::unrolled;

/// The value in 2-D or 3-D, by a vector of eight lanes.
#[inline(always)]
pub(super) fn value<S: Simd<Part = S>, const D: usize, H: Hash>(
    octave: &Octave<S::Real>,
    point: &[S::Real; 4],
) -> S::Real {
    let (lanes, scaled) = (octave.lanes::<S, D>(), Sides::<D>::scaled::<S>(octave, point));
    // Only in the plane is it quicker to take the axes together. A strong hash takes each in its own way.
    let (fractions, sides) = if const { H::IS_STRONG || D > 2 } {
        let [cells, fractions] = locate::<S, D, H>(&lanes, by_axis(each(|lane| point[lane % 4])));
        let mut cell = cells[0];
        unrolled!(axis < D - 1 => { cell = either(|lane| Sides::<D>::AXES[lane] == axis + 1, cells[axis + 1], cell); });
        (fractions, Sides::<D>::lines::<S, H>(octave, cell))
    } else {
        let (fractions, sides) =
            Sides::<D>::locate::<S, false, H>(octave, scaled + slide::<S, D>(by_axis(scaled)));
        (by_axis(fractions), sides)
    };

    let simplex = Cells::new::<H>(fractions);
    let (mut lines, mut offset) = ([sides; 4], simplex.first);
    unrolled!(axis < D => {
        // The corners from some one on lie on the far side.
        let (mut places, mut step) = from_corner::<S, D>(axis, D);
        unrolled!(back < D - 1 => {
            let (earlier, stepped) = (from_corner::<S, D>(axis, D - 1 - back), simplex.stepped[axis][D - 1 - back]);
            (places, step) = (stepped.select_words(earlier.0, places), stepped.select(earlier.1, step));
        });
        (lines[axis], offset[axis]) = (Words::pick(sides, places), offset[axis] + step);
    });
    let mut room = room(REACH, offset);
    if const { H::IS_STRONG } {
        let rooms = simplex.rooms(REACH);
        room = rooms[0];
        unrolled!(before < D => { room = either(|lane| lane == before + 1, rooms[before + 1], room); });
    }
    let (mut kernels, slope) =
        ((Lanes::number(-0.0), offset), H::gradient::<S, D>(H::point(&lanes, lines)));
    add_kernel::<S, D, false, H>((room, offset), slope, &mut kernels);

    let kernels = kernels.0.to_array();
    let mut sum = kernels[0];
    unrolled!(before < D => { sum += kernels[before + 1]; });
    sum * octave.height
}

/// From a lane for each side to a vector for each axis.
#[inline(always)]
fn by_axis<S: Simd<Part = S>, const D: usize>(sides: Lanes<S>) -> [Lanes<S>; D] {
    let mut axes = [sides; D];
    unrolled!(axis < D => { axes[axis] = Lanes::pick(sides, Sides::<D>::places(axis, |_| false)); });
    axes
}

/// If this corner is the first on the far side of an axis: where each finds its side, and what it adds to its offset.
#[inline(always)]
fn from_corner<S: Simd, const D: usize>(axis: usize, first: usize) -> (Words<S>, Lanes<S>) {
    let step = each(|corner| match corner {
        0 => -S::Real::ZERO,
        _ if corner < first => drift::<S::Real, D>(corner),
        _ => drift::<S::Real, D>(corner) - S::Real::ONE,
    });
    (Sides::<D>::places(axis, |corner| corner >= first), step)
}
