//! One octave of Perlin or value noise at one point, or in the plane two.
//!
//! With too few octaves to fill a vector, its lanes are first the sides of the cell on each axis,
//! and then the corners. Each step rounds as that in [`blend`](super::blend) does.

use noise_math::Real;
use noise_math::lanes::{Lanes, Simd, Words};

use super::Fade;
use super::blend::{between_rows, row_coefficients};
use crate::bases::hash::Hash;
use crate::bases::hash::sides::{Sides, each, either, places};
use crate::machinery::formula::{Sided, unrolled};

/// A corner of the cell in each lane.
struct Corners<const D: usize>;

impl<const D: usize> Corners<D> {
    /// The bit of a corner's lane that gives its side on each axis. That of y is used last.
    const BITS: [usize; 3] = [1, 1 << (D - 1), 2];

    /// For each corner, the lane of its side on an axis.
    #[inline(always)]
    fn sides<S: Simd>(axis: usize) -> Words<S> {
        Sides::<D>::places(axis, |lane| lane & Self::BITS[axis] != 0)
    }

    /// Weights each corner's value by the factor of its side on an axis, and adds that across the axis.
    #[inline(always)]
    fn blend<S: Simd<Part = S>>(factors: Lanes<S>, values: Lanes<S>, axis: usize) -> Lanes<S> {
        let terms = Lanes::pick(factors, Self::sides(axis)) * values;
        terms + Lanes::pick(terms, places(|lane| lane ^ Self::BITS[axis]))
    }
}

/// The value in 2-D or 3-D, by a vector of eight lanes.
#[inline(always)]
pub(super) fn value<S: Simd<Part = S>, const D: usize, const SLOPED: bool, H: Hash>(
    fade: Fade,
    sided: &Sided<S>,
) -> Lanes<S> {
    let (axes, sides) = (Sides::<D>::AXES, Sides::<D>::FAR);
    let (t, lines) = Sides::<D>::locate::<S, SLOPED, H>(sided, sided.point * sided.frequency);

    let first_axis = if D > 2 { 2 } else { 0 };
    let height = either(|lane| axes[lane] == first_axis, sided.height, Lanes::number(1.0));
    let [far] = fade.at([t], [height]);
    let weights = either(|lane| sides[lane] == 0, height - far, far);
    let levers = weights * (t - each(|lane| S::Real::from_i32(sides[lane] as i32)));

    let mut corners = [lines; 4];
    unrolled!(axis < D => { corners[axis] = Words::pick(lines, Corners::<D>::sides(axis)); });
    let hashes = H::point(&Sides::<D>::octave(sided), corners);
    let row = if const { !SLOPED } {
        let level = if const { D > 2 } {
            Corners::<D>::blend(weights, hashes.signed(), 2)
        } else {
            hashes.signed()
        };
        [Corners::<D>::blend(weights, level, 0); 2]
    } else if const { D > 2 } {
        let [x, y, z, _] = H::gradient::<S, D>(hashes);
        let (x, y, level) = (
            Corners::<D>::blend(weights, x, 2),
            Corners::<D>::blend(weights, y, 2),
            Corners::<D>::blend(levers, z, 2),
        );
        [
            Corners::<D>::blend(weights, level, 0) + Corners::<D>::blend(levers, x, 0),
            Corners::<D>::blend(weights, y, 0),
        ]
    } else {
        let [x, y, ..] = H::gradient::<S, D>(hashes);
        [Corners::<D>::blend(levers, x, 0), Corners::<D>::blend(weights, y, 0)]
    };

    let (corner, next) = (Sides::<D>::corner::<S>, Corners::<D>::BITS[1]);
    let coefficients =
        row_coefficients::<S, SLOPED>(row, [corner(row[0], next), corner(row[1], next)]);
    between_rows::<S, SLOPED>(coefficients, corner(t, 1), corner(far, 1))
}
