//! The cells of two octaves around one point of the plane, each in half of a vector of eight lanes.
//!
//! The lanes of a half are the near side in x and in y, and then the far sides.

use noise_math::lanes::{Lanes, One, Simd, Words};

use super::{STRIDES, Strong};
use crate::routes::formula::OctaveLanes;

#[inline(always)]
pub(crate) fn each<S: Simd>(value: impl Fn(usize) -> S::Real) -> Lanes<S> {
    Lanes::load(&[value(0), value(1), value(2), value(3), value(4), value(5), value(6), value(7)])
}

#[inline(always)]
pub(crate) fn words<S: Simd>(word: impl Fn(usize) -> u32) -> Words<S> {
    each(|lane| Words::<One<S::Real>>::splat(word(lane)).carried().get()).to_words()
}

/// `yes` in the lanes that pass a test, and `no` in the others.
#[inline(always)]
pub(crate) fn either<S: Simd>(
    test: impl Fn(usize) -> bool,
    yes: Lanes<S>,
    no: Lanes<S>,
) -> Lanes<S> {
    let (yes, no) = (yes.to_array(), no.to_array());
    each(|lane| if test(lane) { yes[lane] } else { no[lane] })
}

/// For each lane, the value in the lane that `from` names.
#[inline(always)]
pub(crate) fn shuffled<S: Simd>(values: Lanes<S>, from: impl Fn(usize) -> usize) -> Lanes<S> {
    let values = values.to_array();
    each(|lane| values[from(lane)])
}

/// The same, within each half.
#[inline(always)]
pub(crate) fn within<S: Simd>(values: Lanes<S>, from: impl Fn(usize) -> usize) -> Lanes<S> {
    shuffled(values, |lane| lane / 4 * 4 + from(lane % 4))
}

/// The first two lanes, each all over its half.
#[inline(always)]
pub(crate) fn by_half<S: Simd>(octaves: Lanes<S>) -> Lanes<S> {
    shuffled(octaves, |lane| lane / 4)
}

/// The first lane of each half, as the first two.
#[inline(always)]
pub(crate) fn by_octave<S: Simd>(halves: Lanes<S>) -> Lanes<S> {
    shuffled(halves, |lane| lane % 2 * 4)
}

/// Each lane's own of two axes.
#[inline(always)]
pub(crate) fn by_axis<S: Simd>(x: Lanes<S>, y: Lanes<S>) -> Lanes<S> {
    either(|lane| lane % 2 == 0, x, y)
}

/// The hash of each side, carried as a float, given the cell's number on each lane's axis.
#[inline(always)]
pub(crate) fn lines<S: Simd, const D: usize>(
    octaves: &OctaveLanes<'_, S, D>,
    cell: Lanes<S>,
) -> Lanes<S> {
    let keys = by_axis(by_half(octaves.keys[0].carried()), by_half(octaves.keys[1].carried()));
    let keys = keys.to_words() + words(|lane| STRIDES[lane % 2] * (lane as u32 / 2 % 2));
    let bits = cell.biased_index() * words(|lane| STRIDES[lane % 2]) + keys;
    Strong::line_by(words(|lane| Strong::MULTIPLIERS[lane % 2]), bits).carried()
}

/// The hashes of the corners that have these lines.
#[inline(always)]
pub(crate) fn corners<S: Simd>(x: Lanes<S>, y: Lanes<S>) -> Words<S> {
    Strong::scramble(x.to_words() ^ y.to_words())
}
