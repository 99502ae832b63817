//! One octave of Perlin or value noise at one point.
//!
//! With no other octaves to fill a vector, its lanes are first the sides of the cell on each axis,
//! and then the corners. Each step rounds as that in [`blend`](super::blend) does.

use noise_math::Real;
use noise_math::lanes::{Lanes, One, Simd, Words, one};

use super::Fade;
use super::blend::{between_rows, row_coefficients};
use crate::bases::hash::{self, Hash, Strong};
use crate::machinery::Octave;
use crate::machinery::formula::unrolled;

const LANES: usize = 8;

/// In the plane, both halves of a vector are alike, so that no value need cross between them.
struct Layout<const D: usize>;

impl<const D: usize> Layout<D> {
    const GROUP: usize = 1 << D;

    /// The axis and the side that each lane starts with.
    const AXES: [usize; LANES] =
        if D == 2 { [0, 1, 0, 1, 0, 1, 0, 1] } else { [0, 1, 2, 0, 0, 1, 2, 0] };
    const SIDES: [usize; LANES] =
        if D == 2 { [0, 0, 1, 1, 0, 0, 1, 1] } else { [0, 0, 0, 0, 1, 1, 1, 1] };

    /// The bit of a corner's lane that gives its side on each axis. That of y is used last.
    const BITS: [usize; 3] = [1, Self::GROUP / 2, 2];

    /// For each corner, the lane of its side on an axis.
    #[inline(always)]
    fn sides<S: Simd>(axis: usize) -> Words<S> {
        places(|lane| {
            let far = if lane & Self::BITS[axis] == 0 { 0 } else { Self::GROUP / 2 };
            lane / Self::GROUP * Self::GROUP + far + axis
        })
    }

    /// Weights each corner's value by the factor of its side on an axis, and adds that across the axis.
    #[inline(always)]
    fn blend<S: Simd<Part = S>>(factors: Lanes<S>, values: Lanes<S>, axis: usize) -> Lanes<S> {
        let terms = Lanes::pick(factors, Self::sides(axis)) * values;
        terms + Lanes::pick(terms, places(|lane| lane ^ Self::BITS[axis]))
    }
}

#[inline(always)]
fn each<S: Simd>(value: impl Fn(usize) -> S::Real) -> Lanes<S> {
    Lanes::load(&[value(0), value(1), value(2), value(3), value(4), value(5), value(6), value(7)])
}

#[inline(always)]
fn words<S: Simd>(word: impl Fn(usize) -> u32) -> Words<S> {
    each(|lane| Words::<One<S::Real>>::splat(word(lane)).carried().get()).to_words()
}

#[inline(always)]
fn places<S: Simd>(place: impl Fn(usize) -> usize) -> Words<S> {
    words(|lane| place(lane) as u32)
}

/// `yes` in the lanes that pass a test, and `no` in the others.
#[inline(always)]
fn either<S: Simd>(test: impl Fn(usize) -> bool, yes: Lanes<S>, no: Lanes<S>) -> Lanes<S> {
    let (yes, no) = (yes.to_array(), no.to_array());
    each(|lane| if test(lane) { yes[lane] } else { no[lane] })
}

#[inline(always)]
fn lane<S: Simd>(values: Lanes<S>, index: usize) -> Lanes<One<S::Real>> {
    one(values.to_array()[index])
}

/// The value in 2-D or 3-D, by a vector of eight lanes.
#[inline(always)]
pub(super) fn value<
    T: Real,
    S: Simd<Real = T, Part = S>,
    const D: usize,
    const SLOPED: bool,
    H: Hash,
>(
    fade: Fade,
    octave: &Octave<T>,
    point: &[T; 4],
) -> T {
    let (axes, sides) = (Layout::<D>::AXES, Layout::<D>::SIDES);

    let x = each::<S>(|lane| point[lane % 4]) * each(|lane| octave.frequency[lane % 4]);
    let shift = each(|lane| T::from_f32(hash::SHIFTS[axes[lane]]));
    let to_centre = each(|lane| T::from_f32(hash::SHIFTS[axes[lane]] - 0.5));
    let (cell, t) = hash::locate_by::<S, SLOPED>([shift, to_centre], x);

    let hops = words(|lane| hash::STRIDES[axes[lane]] * sides[lane] as u32);
    let keys = words::<S>(|lane| octave.keys[lane % 4]) + hops;
    let bits = cell.biased_index() * words(|lane| hash::STRIDES[axes[lane]]) + keys;
    let mut lines = H::line(0, bits);
    if const { H::IS_STRONG } {
        lines = Strong::line_by(words(|lane| Strong::MULTIPLIERS[axes[lane]]), bits);
    } else if const { D > 2 } {
        let deep = H::line(2, bits).carried();
        lines = either(|lane| axes[lane] == 2, deep, lines.carried()).to_words();
    }

    let first_axis = if D > 2 { 2 } else { 0 };
    let height = each(|lane| if axes[lane] == first_axis { octave.height } else { T::ONE });
    let [far] = fade.at([t], [height]);
    let weights = either(|lane| sides[lane] == 0, height - far, far);
    let levers = weights * (t - each(|lane| T::from_i32(sides[lane] as i32)));

    let mut corners = [lines; 4];
    unrolled!(axis < D => { corners[axis] = Words::pick(lines, Layout::<D>::sides(axis)); });
    let hashes = H::point(&octave.lanes::<S, D>(), corners);
    let row = if const { !SLOPED } {
        let level = if const { D > 2 } {
            Layout::<D>::blend(weights, hashes.signed(), 2)
        } else {
            hashes.signed()
        };
        [Layout::<D>::blend(weights, level, 0); 2]
    } else if const { D > 2 } {
        let [x, y, z, _] = H::gradient::<S, D>(hashes);
        let (x, y, level) = (
            Layout::<D>::blend(weights, x, 2),
            Layout::<D>::blend(weights, y, 2),
            Layout::<D>::blend(levers, z, 2),
        );
        [
            Layout::<D>::blend(weights, level, 0) + Layout::<D>::blend(levers, x, 0),
            Layout::<D>::blend(weights, y, 0),
        ]
    } else {
        let [x, y, ..] = H::gradient::<S, D>(hashes);
        [Layout::<D>::blend(levers, x, 0), Layout::<D>::blend(weights, y, 0)]
    };

    let next = Layout::<D>::BITS[1];
    let rows = [[lane(row[0], 0), lane(row[1], 0)], [lane(row[0], next), lane(row[1], next)]];
    let coefficients = row_coefficients::<_, SLOPED>(rows[0], rows[1]);
    between_rows::<_, SLOPED>(coefficients, lane(t, 1), lane(far, 1)).get()
}
