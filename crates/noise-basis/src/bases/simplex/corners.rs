//! The formula of simplex noise: a kernel around each corner of the simplex that holds a point.

use core::marker::PhantomData;

use noise_core::machinery::Sites;
use noise_math::Real;
use noise_math::lanes::{Lanes, Simd, Words, unit, unrolled};

use super::cells::{Cells, Sides, locate, room};
use super::{patches, two, wide};
use crate::Layer;
use crate::bases::Options;
use crate::bases::hash::{self, HEADROOM, Hash, Strong};
use crate::routes::formula::{Formula, Jets, OctaveLanes, Setup, Sum};

/// The most that the unscaled sum can reach, when every corner has the gradient that suits it best.
const PEAKS: [f32; 4] = [0.013_983_3, 0.011_054_5, 0.022_547_3, 0.026_012_3];
const REFINED_PEAKS: [f32; 4] = [0.013_983_3, 0.010_074_8, 0.009_279_37, 0.009_204_52];
const STEEPEST: [f32; 4] = [0.066, 0.0741, 0.0725, 0.0701];

/// The square of the distance at which a kernel ends.
pub(super) const REACH: f64 = 0.5;

/// The formula of simplex noise, or if [`WIDE`](wide) that of super simplex noise.
pub(crate) struct Corners<H, const WIDE: bool = false>(PhantomData<H>);

/// Something for each corner of a simplex, and for its mirror image if the kernel is wide.
pub(super) type ByCorner<V> = [[V; 2]; 5];
/// The room that a lattice point's kernel has left, and the offset from it.
pub(super) type Reach<S, const D: usize> = (Lanes<S>, [Lanes<S>; D]);

/// Repeats a block for each corner of a simplex.
macro_rules! each_corner {
    ($corner:ident => $body:block) => {
        #[allow(non_upper_case_globals, reason = "it stands for a loop's variable")]
        {
            { const $corner: usize = 0; $body }
            unrolled!(step < D => { const $corner: usize = step + 1; $body });
        }
    };
}
pub(super) use each_corner;

/// Adds the part of a lattice point that has this slope.
#[inline(always)]
pub(super) fn add_kernel<S: Simd, const D: usize, const GRADIENT: bool>(
    (room, offset): Reach<S, D>,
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

impl<H: Hash, const WIDE: bool> Corners<H, WIDE> {
    /// Whether a hash is cut down to its gradient's [place](Strong::place).
    pub(super) const fn has_places<const D: usize>() -> bool {
        H::IS_STRONG && (D == 2 || D == 3)
    }

    /// A cube's [`Sides`] on one axis. This lattice never wraps.
    #[inline(always)]
    pub(super) fn sides<S: Simd, const D: usize>(
        octave: &OctaveLanes<'_, S, D>,
        axis: usize,
        cell: Lanes<S>,
    ) -> [Words<S>; 4] {
        let octave = OctaveLanes { period: None, ..*octave };
        if const { WIDE } {
            let hops = [
                octave.hop(axis, -1),
                octave.hop(axis, 0),
                octave.hop(axis, 1),
                octave.hop(axis, 2),
            ];
            let [before, near, far, after] = octave.lines::<H, 4>(axis, cell, hops);
            [near, far, before ^ near, far ^ after]
        } else {
            let [near, far] = octave.sides::<H>(axis, cell);
            [near, far, near, far]
        }
    }

    #[inline(always)]
    pub(super) fn hashes<S: Simd, const D: usize>(
        octave: &OctaveLanes<'_, S, D>,
        simplex: &Cells<S, D>,
        sides: &Sides<S, D>,
    ) -> ByCorner<Words<S>> {
        let mut hashes = [[sides[0][0]; 2]; 5];
        if const { WIDE } {
            hashes = wide::hashes(octave, simplex, sides);
        } else {
            each_corner!(corner => { hashes[corner][0] = H::point(octave, simplex.lines::<corner>(sides)); });
        }
        if const { Self::has_places::<D>() } {
            each_corner!(corner => { hashes[corner] = [Strong::place(hashes[corner][0]), Strong::place(hashes[corner][1])]; });
        }
        hashes
    }

    #[inline(always)]
    pub(super) fn reaches<S: Simd, const D: usize>(simplex: &Cells<S, D>) -> ByCorner<Reach<S, D>> {
        let mut reaches = [[(simplex.first[0], simplex.first); 2]; 5];
        let reach = if WIDE { wide::REACH } else { REACH };
        let rooms =
            if const { H::IS_STRONG } { simplex.rooms(reach) } else { [simplex.first[0]; 5] };
        each_corner!(corner => {
            let offset = simplex.offset::<corner>();
            reaches[corner][0] = (if const { H::IS_STRONG } { rooms[corner] } else { room(reach, offset) }, offset);
        });
        if const { WIDE } {
            wide::mirror(&mut reaches);
        }
        reaches
    }

    /// The sum of the kernels, at an octave's height and in the caller's units.
    #[inline(always)]
    pub(super) fn sum<S: Simd, const D: usize, const GRADIENT: bool>(
        octave: &OctaveLanes<'_, S, D>,
        reaches: &ByCorner<Reach<S, D>>,
        hashes: &ByCorner<Words<S>>,
    ) -> Jets<S, D> {
        let mut sum = (Lanes::number(-0.0), [Lanes::number(-0.0); D]);
        each_corner!(corner => {
            add_kernel::<S, D, GRADIENT>(reaches[corner][0], Self::slope::<S, D>(hashes[corner][0]), &mut sum);
            if const { WIDE } {
                add_kernel::<S, D, GRADIENT>(reaches[corner][1], Self::slope::<S, D>(hashes[corner][1]), &mut sum);
            }
        });
        let (value, mut gradient) = sum;
        unrolled!(axis < if GRADIENT { D } else { 0 } => {
            gradient[axis] = gradient[axis] * octave.height * octave.frequency[axis];
        });
        (value * octave.height, gradient)
    }

    #[inline(always)]
    fn slope<S: Simd, const D: usize>(hash: Words<S>) -> [Lanes<S>; 4] {
        if const { Self::has_places::<D>() } {
            Strong::gradient_at::<S, D>(hash)
        } else {
            H::gradient::<S, D>(hash)
        }
    }
}

impl<H: Hash, const WIDE: bool> Formula for Corners<H, WIDE> {
    const PAIRED_UP_TO: usize = if WIDE { 0 } else { 2 };
    const FEW: [usize; 4] = [0, if H::IS_STRONG && !WIDE { 2 } else { 0 }, 0, 0];

    #[inline(always)]
    fn steepest<T: Real, const D: usize>(_options: &Options<T>) -> f32 {
        H::LONGEST[D - 1] * if WIDE { wide::STEEPEST[D - 1] } else { STEEPEST[D - 1] }
    }

    #[inline(always)]
    fn setup<T: Real, const D: usize>(_options: &Options<T>, layer: &Layer<T, D>) -> Setup<T, D> {
        let scale = const {
            let peaks = if H::IS_STRONG { REFINED_PEAKS } else { PEAKS };
            HEADROOM / if WIDE { wide::PEAKS[D - 1] } else { peaks[D - 1] }
        };
        hash::lattice(layer, layer.amplitude() * T::from_f32(scale))
    }

    #[inline(always)]
    fn evaluate<S: Simd, const D: usize, const GRADIENT: bool>(
        _options: &Options<S::Real>,
        octave: &OctaveLanes<'_, S, D>,
        point: [Lanes<S>; D],
    ) -> Jets<S, D> {
        let ([cells, fractions], mut sides) =
            (locate::<S, D, H>(octave, point), [[Words::splat(0); 4]; D]);
        unrolled!(axis < D => { sides[axis] = Self::sides(octave, axis, cells[axis]); });
        let simplex = Cells::new::<H>(fractions);
        let hashes = Self::hashes(octave, &simplex, &sides);
        Self::sum::<S, D, GRADIENT>(octave, &Self::reaches(&simplex), &hashes)
    }

    #[inline(always)]
    fn evaluate_few<S: Simd, const D: usize>(
        _options: &Options<S::Real>,
        octaves: &OctaveLanes<'_, S, D>,
        point: [Lanes<S>; D],
    ) -> Lanes<S> {
        two::values(octaves, point)
    }

    #[inline(always)]
    fn patches<T: Real, const D: usize>(
        sum: &Sum<'_, T, D>,
        sites: &Sites<'_, T, D>,
        out: &mut [T],
    ) -> usize {
        patches::write::<H, WIDE, T, D>(sum, sites, out)
    }
}
