//! Two octaves of refined Perlin or value noise at one point of the plane.
//!
//! The lanes are first the [`sides`] of each cell, and then its corners. Each step rounds as that in
//! [`blend`](super::blend) does.

use noise_math::Real;
use noise_math::lanes::{Lanes, Simd};

use super::Fade;
use super::blend::{between_rows, row_coefficients};
use crate::bases::hash::sides::{self, by_axis, by_half, by_octave, each, either, within};
use crate::bases::hash::{Hash, SHIFTS, Strong, locate_by};
use crate::routes::formula::OctaveLanes;

#[inline(always)]
pub(super) fn values<S: Simd, const D: usize, const SLOPED: bool>(
    fade: Fade,
    octaves: &OctaveLanes<'_, S, D>,
    point: [Lanes<S>; D],
) -> Lanes<S> {
    let frequency = by_axis(by_half(octaves.frequency[0]), by_half(octaves.frequency[1 % D]));
    let shift = each(|lane| S::Real::from_f32(SHIFTS[lane % 2]));
    let to_centre = each(|lane| S::Real::from_f32(SHIFTS[lane % 2] - 0.5));
    let (cell, t) =
        locate_by::<S, SLOPED>([shift, to_centre], by_axis(point[0], point[1 % D]) * frequency);
    let (lines, height) =
        (sides::lines(octaves, cell), by_axis(by_half(octaves.height), Lanes::number(1.0)));
    let [far] = fade.at([t], [height]);
    let weights = either(|lane| lane % 4 < 2, height - far, far);
    let levers = weights * (t - each(|lane| S::Real::from_i32(lane as i32 / 2 % 2)));

    let hashes =
        sides::corners(within(lines, side_in_x), within(lines, |corner| corner / 2 * 2 + 1));
    let row = if const { SLOPED } {
        let [x, y, ..] = Strong::gradient::<S, 2>(hashes);
        [across_x(levers, x), across_x(weights, y)]
    } else {
        [across_x(weights, hashes.signed()); 2]
    };
    let coefficients =
        row_coefficients::<S, SLOPED>(row, [within(row[0], |_| 2), within(row[1], |_| 2)]);
    by_octave(between_rows::<S, SLOPED>(coefficients, within(t, |_| 1), within(far, |_| 1)))
}

/// The lane of a corner's side in x.
#[inline(always)]
fn side_in_x(corner: usize) -> usize {
    corner % 2 * 2
}

/// Weights each corner's value by the factor of its side in x, and adds that of the other side.
#[inline(always)]
fn across_x<S: Simd>(factors: Lanes<S>, values: Lanes<S>) -> Lanes<S> {
    let terms = within(factors, side_in_x) * values;
    terms + within(terms, |corner| corner ^ 1)
}
