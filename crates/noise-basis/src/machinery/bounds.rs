//! The bounds of a basis within a box: its value at the centre, and as much as its slope can add.

use noise_math::Real;
use noise_math::array::from_fn;

use super::formula::{Formula, scalar};
use super::{Interval, Region};
use crate::bases::Options;
use crate::{Layer, Profile};

/// Covers the search that found each [`Formula::steepest`], and the rounding of the tables of gradients.
const SLOPE_MARGIN: f32 = 1.01;
/// Twice the ulps that a formula's value can be off by, and that a point's place in its lattice can.
const ULPS: f32 = 64.0;

#[inline(never)]
pub(crate) fn of_basis<F: Formula, T: Real, const D: usize>(
    (options, profile): (&Options<T>, Profile<T>),
    layer: &Layer<T, D>,
    region: &Region<T, D>,
) -> Interval<T> {
    let (octave, rounding) = (F::setup(options, layer).octave, T::from_f32(ULPS) * T::EPSILON);
    let centre: [T; D] = from_fn(|axis| region[axis].low * T::HALF + region[axis].high * T::HALF);
    let (mut squares, mut distance, mut is_sure) = (T::ZERO, T::ONE, true);
    for (axis, side) in
        region.iter().enumerate().filter(|(axis, _)| octave.frequency[*axis] != T::ZERO)
    {
        let cells = (side.high * T::HALF - side.low * T::HALF) * octave.frequency[axis];
        squares += cells * cells;
        distance += side.reach() * octave.frequency[axis].abs();
    }
    region.iter().for_each(|side| is_sure &= side.is_sure);
    // A square that overflows leaves room for any sum within a formula.
    is_sure &= (distance * distance).is_finite();
    let range = Interval { is_sure, ..Interval::between(profile.min(), profile.max()) }
        .scaled(layer.amplitude());

    let slope = T::from_f32(F::steepest::<T, D>(options) * SLOPE_MARGIN) * octave.height.abs();
    let stray = slope * (squares.sqrt() + rounding * distance) + rounding * range.reach();
    // A long period can break the lattice where it wraps.
    if !(stray < range.high - range.low && layer.period() == [T::ZERO; D]) {
        return range;
    }
    let near = Interval::at(scalar::<F, T, D, false>(options, layer, &centre).0).widened(stray);
    Interval { low: range.nearest(near.low), high: range.nearest(near.high), ..range }
}
