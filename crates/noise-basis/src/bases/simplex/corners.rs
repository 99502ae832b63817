//! The formula of simplex noise: a kernel around each corner of the simplex that holds a point.

use core::marker::PhantomData;

use noise_math::Real;
use noise_math::lanes::{Lanes, Simd, Words, unit};

use super::cells::{Cells, Sides, locate, room};
use super::{descent, two};
use crate::Layer;
use crate::bases::Options;
use crate::bases::hash::{self, HEADROOM, Hash, Strong};
use crate::machinery::Slab;
use crate::machinery::formula::{Formula, Jets, OctaveLanes, Setup, Sum, unrolled};

/// The most that the unscaled sum can reach, when every corner has the gradient that suits it best.
const PEAKS: [f32; 4] = [0.013_983_3, 0.011_054_5, 0.022_547_3, 0.026_012_3];
const REFINED_PEAKS: [f32; 4] = [0.013_983_3, 0.010_074_8, 0.009_279_37, 0.009_204_52];

/// The square of the distance at which a kernel ends.
pub(super) const REACH: f64 = 0.5;

/// The formula of simplex noise.
pub(crate) struct Corners<H>(PhantomData<H>);

/// Adds the part of a lattice point, given the room that its kernel has left, the offset and its slope.
#[inline(always)]
pub(super) fn add_kernel<S: Simd, const D: usize, const GRADIENT: bool>(
    (room, offset): (Lanes<S>, [Lanes<S>; D]),
    slope: [Lanes<S>; 4],
    (value, gradient): &mut Jets<S, D>,
) {
    unit!(S, {
        let mut ramp = offset[0] * slope[0];
        unrolled!(axis < D - 1 => { ramp = ramp + offset[axis + 1] * slope[axis + 1]; });
        let room = room.greater(Lanes::number(0.0));
        let squared = room * room;
        *value = *value + squared * squared * ramp;
        if const { GRADIENT } {
            let pull = squared * room * ramp * Lanes::number(8.0);
            unrolled!(axis < D => {
                gradient[axis] = gradient[axis] + (squared * squared * slope[axis] - pull * offset[axis]);
            });
        }
    })
}

/// A sum of kernels, at an octave's height and in the caller's units.
#[inline(always)]
pub(super) fn scaled<S: Simd, const D: usize, const GRADIENT: bool>(
    octave: &OctaveLanes<'_, S, D>,
    (value, mut gradient): Jets<S, D>,
) -> Jets<S, D> {
    unrolled!(axis < if GRADIENT { D } else { 0 } => {
        gradient[axis] = gradient[axis] * octave.height * octave.frequency[axis];
    });
    (value * octave.height, gradient)
}

/// The hash of each corner. In the plane a strong one is cut down to its gradient's [place](Strong::place).
#[inline(always)]
pub(super) fn corners<S: Simd, const D: usize, H: Hash>(
    octave: &OctaveLanes<'_, S, D>,
    simplex: &Cells<S, D>,
    sides: &Sides<S, D>,
) -> [Words<S>; 5] {
    let mut hashes = [H::point(octave, simplex.lines::<0>(sides)); 5];
    unrolled!(before < D => { hashes[before + 1] = H::point(octave, simplex.lines::<{ before + 1 }>(sides)); });
    unrolled!(corner < if H::IS_STRONG && D == 2 { 3 } else { 0 } => { hashes[corner] = Strong::place(hashes[corner]); });
    hashes
}

/// Sums the kernels of the simplices, given what their [`corners`] hold.
#[inline(always)]
pub(super) fn sum_corners<S: Simd, const D: usize, const GRADIENT: bool, H: Hash>(
    octave: &OctaveLanes<'_, S, D>,
    simplex: &Cells<S, D>,
    hashes: [Words<S>; 5],
) -> Jets<S, D> {
    let mut sum = (Lanes::number(-0.0), [Lanes::number(-0.0); D]);
    let rooms = if const { H::IS_STRONG } { simplex.rooms(REACH) } else { [sum.0; 5] };
    macro_rules! add {
        ($corner:expr) => {
            let offset = simplex.offset::<{ $corner }>();
            let room = if const { H::IS_STRONG } { rooms[$corner] } else { room(REACH, offset) };
            let slope = if const { H::IS_STRONG && D == 2 } {
                Strong::gradient_at::<S, D>(hashes[$corner])
            } else {
                H::gradient::<S, D>(hashes[$corner])
            };
            add_kernel::<S, D, GRADIENT>((room, offset), slope, &mut sum);
        };
    }
    add!(0);
    unrolled!(before < D => { add!(before + 1); });
    scaled::<S, D, GRADIENT>(octave, sum)
}

/// The hashes of a cube's sides on one axis. This lattice never wraps.
#[inline(always)]
pub(super) fn sides<S: Simd, const D: usize, H: Hash>(
    octave: &OctaveLanes<'_, S, D>,
    axis: usize,
    cell: Lanes<S>,
) -> [Words<S>; 2] {
    OctaveLanes { period: None, ..*octave }.sides::<H>(axis, cell)
}

impl<H: Hash> Formula for Corners<H> {
    const PAIRED_UP_TO: usize = 2;
    const HAS_TWO: bool = H::IS_STRONG;

    #[inline(always)]
    fn steepest<T: Real, const D: usize>(_options: &Options<T>) -> f32 {
        [0.066, 0.0741, 0.0725, 0.0701][D - 1] * H::LONGEST[D - 1]
    }

    #[inline(always)]
    fn setup<T: Real, const D: usize>(_options: &Options<T>, layer: &Layer<T, D>) -> Setup<T, D> {
        let scale =
            const { HEADROOM / if H::IS_STRONG { REFINED_PEAKS[D - 1] } else { PEAKS[D - 1] } };
        hash::lattice(layer, layer.amplitude() * T::from_f32(scale))
    }

    #[inline(always)]
    fn evaluate<S: Simd, const D: usize, const GRADIENT: bool>(
        _options: &Options<S::Real>,
        octave: &OctaveLanes<'_, S, D>,
        point: [Lanes<S>; D],
    ) -> Jets<S, D> {
        let ([cells, fractions], mut lines) =
            (locate::<S, D, H>(octave, point), [[Words::splat(0); 2]; D]);
        unrolled!(axis < D => { lines[axis] = sides::<S, D, H>(octave, axis, cells[axis]); });
        let simplex = Cells::new::<H>(fractions);
        sum_corners::<S, D, GRADIENT, H>(
            octave,
            &simplex,
            corners::<S, D, H>(octave, &simplex, &lines),
        )
    }

    #[inline(always)]
    fn evaluate_two<S: Simd, const D: usize>(
        _options: &Options<S::Real>,
        octaves: &OctaveLanes<'_, S, D>,
        point: [Lanes<S>; D],
    ) -> Lanes<S> {
        two::values(octaves, point)
    }

    #[inline(always)]
    fn grid<T: Real, const D: usize>(sum: &Sum<'_, T, D>, slab: &Slab<'_, T, D>, out: &mut [T]) {
        descent::fill::<T, D, H>(sum, slab, out);
    }
}
