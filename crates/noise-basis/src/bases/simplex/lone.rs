//! One octave of simplex noise at one point, or in the plane two. With too few octaves to fill a vector, its lanes are the corners.

use noise_math::Real;
use noise_math::lanes::{Lanes, Simd, Words};

use super::cells::{Cells, drift, locate, room, slide};
use super::corners::{REACH, add_kernel};
use crate::bases::hash::Hash;
use crate::bases::hash::sides::{Sides, each, either};
use crate::machinery::formula::{Sided, unrolled};

/// The value in 2-D or 3-D, by a vector of eight lanes.
#[inline(always)]
pub(super) fn value<S: Simd<Part = S>, const D: usize, H: Hash>(sided: &Sided<S>) -> Lanes<S> {
    let (lanes, by_axis) = (Sides::<D>::octave(sided), Sides::<D>::by_axis::<S>);
    // Only in the plane is it quicker to take the axes together. A strong hash takes each in its own way.
    let (fractions, sides) = if const { H::IS_STRONG || D > 2 } {
        let [cells, fractions] = locate::<S, D, H>(&lanes, by_axis(sided.point));
        let mut cell = cells[0];
        unrolled!(axis < D - 1 => { cell = either(|lane| Sides::<D>::AXES[lane] == axis + 1, cells[axis + 1], cell); });
        (fractions, Sides::<D>::lines::<S, H>(sided, cell))
    } else {
        let scaled = sided.point * sided.frequency;
        let (fractions, sides) =
            Sides::<D>::locate::<S, false, H>(sided, scaled + slide::<S, D>(by_axis(scaled)));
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
        unrolled!(before < D => { room = either(|lane| lane % 4 == before + 1, rooms[before + 1], room); });
    }
    let (mut kernels, slope) =
        ((Lanes::number(-0.0), offset), H::gradient::<S, D>(H::point(&lanes, lines)));
    add_kernel::<S, D, false, H>((room, offset), slope, &mut kernels);

    let mut sum = kernels.0;
    unrolled!(before < D => { sum = sum + Sides::<D>::corner(kernels.0, before + 1); });
    sum * sided.height
}

/// If this corner is the first on the far side of an axis: where each finds its side, and what it adds to its offset.
#[inline(always)]
fn from_corner<S: Simd, const D: usize>(axis: usize, first: usize) -> (Words<S>, Lanes<S>) {
    let step = each(|lane| match lane % 4 {
        0 => -S::Real::ZERO,
        corner if corner < first => drift::<S::Real, D>(corner),
        corner => drift::<S::Real, D>(corner) - S::Real::ONE,
    });
    (Sides::<D>::places(axis, |lane| lane % 4 >= first), step)
}
