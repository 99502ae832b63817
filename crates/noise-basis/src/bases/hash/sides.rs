//! The cell around one point in 2-D or 3-D, with a side of it in each of eight lanes.

use noise_math::Real;
use noise_math::lanes::{Lanes, One, Simd, Words};

use super::{Hash, SHIFTS, STRIDES, Strong, locate_by};
use crate::machinery::formula::{OctaveLanes, Sided, unrolled};

const LANES: usize = 8;

/// In the plane a cell takes half a vector, and no value crosses between the halves. So each can have its own octave.
pub(crate) struct Sides<const D: usize>;

impl<const D: usize> Sides<D> {
    const GROUP: usize = 1 << D;

    /// The axis of each lane, and 1 if it has the far side.
    pub(crate) const AXES: [usize; LANES] =
        if D == 2 { [0, 1, 0, 1, 0, 1, 0, 1] } else { [0, 1, 2, 0, 0, 1, 2, 0] };
    pub(crate) const FAR: [usize; LANES] =
        if D == 2 { [0, 0, 1, 1, 0, 0, 1, 1] } else { [0, 0, 0, 0, 1, 1, 1, 1] };

    /// Where each lane finds its side of an axis.
    #[inline(always)]
    pub(crate) fn places<S: Simd>(axis: usize, is_far: impl Fn(usize) -> bool) -> Words<S> {
        places(|lane| {
            lane / Self::GROUP * Self::GROUP + usize::from(is_far(lane)) * Self::GROUP / 2 + axis
        })
    }

    /// From a lane for each side to a vector for each axis.
    #[inline(always)]
    pub(crate) fn by_axis<S: Simd<Part = S>>(sides: Lanes<S>) -> [Lanes<S>; D] {
        let mut axes = [sides; D];
        unrolled!(axis < D => { axes[axis] = Lanes::pick(sides, Self::places(axis, |_| false)); });
        axes
    }

    /// The octave of each lane, as a formula takes it.
    #[inline(always)]
    pub(crate) fn octave<'a, S: Simd<Part = S>>(sided: &Sided<S>) -> OctaveLanes<'a, S, D> {
        let (mut keys, by_axis) = ([sided.keys; 4], Self::by_axis(sided.keys.carried()));
        unrolled!(axis < D => { keys[axis] = by_axis[axis].to_words(); });
        let (frequency, height) = (Self::by_axis(sided.frequency), sided.height);
        OctaveLanes { frequency, keys, height, period: None }
    }

    /// The value of one corner, in all the lanes of its cell.
    #[inline(always)]
    pub(crate) fn corner<S: Simd<Part = S>>(values: Lanes<S>, corner: usize) -> Lanes<S> {
        Lanes::pick(values, places(|lane| lane / Self::GROUP * Self::GROUP + corner))
    }

    /// How far across the cell each coordinate lies, as [`locate`](super::locate) finds, and the hash of each side.
    #[inline(always)]
    pub(crate) fn locate<S: Simd, const KEEP: bool, H: Hash>(
        sided: &Sided<S>,
        x: Lanes<S>,
    ) -> (Lanes<S>, Words<S>) {
        let axes = Self::AXES;
        let shift = each(|lane| S::Real::from_f32(SHIFTS[axes[lane]]));
        let to_centre = each(|lane| S::Real::from_f32(SHIFTS[axes[lane]] - 0.5));
        let (cell, t) = locate_by::<S, KEEP>([shift, to_centre], x);
        (t, Self::lines::<S, H>(sided, cell))
    }

    /// The hash of each side, given the cell's number on each lane's axis.
    #[inline(always)]
    pub(crate) fn lines<S: Simd, H: Hash>(sided: &Sided<S>, cell: Lanes<S>) -> Words<S> {
        let axes = Self::AXES;
        let hops = words(|lane| STRIDES[axes[lane]] * Self::FAR[lane] as u32);
        let keys = sided.keys + hops;
        let bits = cell.biased_index() * words(|lane| STRIDES[axes[lane]]) + keys;
        let mut lines = H::line(0, bits);
        if const { H::IS_STRONG } {
            lines = Strong::line_by(words(|lane| Strong::MULTIPLIERS[axes[lane]]), bits);
        } else if const { D > 2 } {
            let deep = H::line(2, bits).carried();
            lines = either(|lane| axes[lane] == 2, deep, lines.carried()).to_words();
        }
        lines
    }
}

#[inline(always)]
pub(crate) fn each<S: Simd>(value: impl Fn(usize) -> S::Real) -> Lanes<S> {
    Lanes::load(&[value(0), value(1), value(2), value(3), value(4), value(5), value(6), value(7)])
}

#[inline(always)]
fn words<S: Simd>(word: impl Fn(usize) -> u32) -> Words<S> {
    each(|lane| Words::<One<S::Real>>::splat(word(lane)).carried().get()).to_words()
}

#[inline(always)]
pub(crate) fn places<S: Simd>(place: impl Fn(usize) -> usize) -> Words<S> {
    words(|lane| place(lane) as u32)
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
