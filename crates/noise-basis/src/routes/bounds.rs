//! The bounds of a basis within a box: its values at the centres of the box's parts, and as much as its slope can add.

use noise_core::machinery::{Fold, Interval, Region};
use noise_math::Real;
use noise_math::array::from_fn;

use super::batch;
use super::formula::{Formula, Sum};
use crate::bases::Options;
use crate::{Layer, Profile};

/// Covers the search that found each [`Formula::steepest`], and the rounding of the tables of gradients.
const SLOPE_MARGIN: f32 = 1.01;
/// Twice the ulps that a formula's value can be off by, and that a point's place in its lattice can.
const ULPS: f32 = 64.0;
/// The parts of a box. One vector takes their centres.
const PARTS: usize = 16;

/// How far across the box each centre lies, by the logarithm of the cuts on an axis and by the axis's order.
static SHARES: [[[f32; PARTS]; 4]; 5] = {
    let (mut shares, mut index) = ([[[0.0; PARTS]; 4]; 5], 0);
    while index < 5 * 4 * PARTS {
        let (bits, order, part) = (index / (4 * PARTS), index / PARTS % 4, index % PARTS);
        shares[bits][order][part] =
            (((part >> (bits * order)) % (1 << bits)) as f32 + 0.5) / (1 << bits) as f32;
        index += 1;
    }
    shares
};

#[inline(never)]
pub(crate) fn of_basis<F: Formula, T: Real, const D: usize>(
    (options, profile): (&Options<T>, Profile<T>),
    layer: &Layer<T, D>,
    region: &Region<T, D>,
) -> Interval<T> {
    let (octave, rounding) = (F::setup(options, layer).octave, T::from_f32(ULPS) * T::EPSILON);
    let varies =
        |axis: &usize| octave.frequency[*axis] != T::ZERO && region[*axis].low < region[*axis].high;
    let cuts = [1, PARTS, 4, 2, 2][(0..D).filter(varies).count()];
    let per_cut = T::ONE / T::from_i32(cuts as i32);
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
    let stray = slope * (squares.sqrt() * per_cut + rounding * distance) + rounding * range.reach();
    // A long period can break the lattice where it wraps.
    if !(stray < range.high * T::HALF - range.low * T::HALF && layer.period() == [T::ZERO; D]) {
        return range;
    }
    let (mut centres, mut values, mut order) = ([[T::ZERO; PARTS]; D], [T::ZERO; PARTS], 0);
    for axis in 0..D {
        let (Interval { low, high, .. }, shares) =
            (region[axis], &SHARES[cuts.ilog2() as usize][order % 4]);
        for part in 0..PARTS {
            let share = T::from_f32(shares[part]);
            centres[axis][part] = low * (T::ONE - share) + high * share;
        }
        order += usize::from(varies(&axis));
    }
    let sum = Sum { options, layers: core::slice::from_ref(layer), fold: &Fold::plain() };
    batch::values::<F, T, D>(&sum, from_fn(|axis| &centres[axis][..]), &mut values);
    let (mut lows, mut highs) = (values, values);
    for half in [8, 4, 2, 1] {
        for part in 0..half {
            (lows[part], highs[part]) =
                (lows[part].lesser(lows[part + half]), highs[part].greater(highs[part + half]));
        }
    }
    let near = Interval::between(lows[0], highs[0]).widened(stray);
    Interval { low: range.nearest(near.low), high: range.nearest(near.high), ..range }
}
