//! The formula of super simplex noise.
//!
//! Its kernel is the widest that reaches a point only from the corners of its simplex, and from the
//! mirror image of each in the face opposite. With the corners in a ring, that image is the sum of
//! the two neighbours less the corner.

use noise_math::Real;
use noise_math::lanes::{Lanes, Simd, Words};

use super::cells::{Cells, locate};
use super::corners::{add_kernel, scaled};
use crate::Layer;
use crate::bases::Options;
use crate::bases::hash::{self, HEADROOM, Hash, Strong};
use crate::machinery::formula::{Formula, Jets, OctaveLanes, Setup, unrolled};

/// The square of the kernel's radius.
const REACH: f64 = 2.0 / 3.0;
/// The most that the unscaled sum can reach, when every point has the gradient that suits it best.
const PEAKS: [f32; 4] = [0.060_871_4, 0.055_092_6, 0.044_538_3, 0.041_669_5];

pub(crate) enum Wide {}

impl Formula for Wide {
    const PAIRED_UP_TO: usize = 0;

    #[inline(always)]
    fn steepest<T: Real, const D: usize>(_options: &Options<T>) -> f32 {
        [0.2346, 0.2537, 0.2461, 0.2305][D - 1]
    }

    #[inline(always)]
    fn setup<T: Real, const D: usize>(_options: &Options<T>, layer: &Layer<T, D>) -> Setup<T, D> {
        hash::lattice(layer, layer.amplitude() * T::from_f32(const { HEADROOM / PEAKS[D - 1] }))
    }

    #[inline(always)]
    fn evaluate<S: Simd, const D: usize, const GRADIENT: bool>(
        _options: &Options<S::Real>,
        octave: &OctaveLanes<'_, S, D>,
        point: [Lanes<S>; D],
    ) -> Jets<S, D> {
        let (octave, nothing) = (&OctaveLanes { period: None, ..*octave }, Words::splat(0));
        let [cells, fractions] = locate::<S, D, Strong>(octave, point);
        let (mut sides, mut outer) = ([[nothing; 2]; D], [[nothing; 2]; D]);
        unrolled!(axis < D => {
            let hops = [octave.hop(axis, -1), octave.hop(axis, 0), octave.hop(axis, 1), octave.hop(axis, 2)];
            let [before, near, far, after] = octave.lines::<Strong, 4>(axis, cells[axis], hops);
            (sides[axis], outer[axis]) = ([near, far], [before ^ near, far ^ after]);
        });
        let simplex = Cells::new::<Strong>(fractions);
        let rooms = simplex.rooms(REACH);
        let mut ring =
            [(rooms[0], simplex.offset::<0>(), Strong::joined(octave, simplex.lines::<0>(&sides)));
                5];
        // The images of the first and the last corner lie outside the cube: one line on along the
        // axis of the first step, and one back along that of the last.
        let (mut on, mut back) = (nothing, nothing);
        unrolled!(axis < D => {
            let joined = Strong::joined(octave, simplex.lines::<{ axis + 1 }>(&sides));
            ring[axis + 1] = (rooms[axis + 1], simplex.offset::<{ axis + 1 }>(), joined);
            on = on ^ simplex.stepped[axis][1].select_words(outer[axis][1], nothing);
            back = back ^ simplex.stepped[axis][D - 1].select_words(nothing, outer[axis][0]);
        });

        let mut sum = (Lanes::number(-0.0), [Lanes::number(-0.0); D]);
        // An image's room is that sum too, less twice the product of the two edges that lead to it.
        let apart = Lanes::number(const { 2.0 / (D as f64 + 1.0) });
        for corner in 0..D + 1 {
            let [before, (room, offset, joined), after] =
                [ring[(corner + D) % (D + 1)], ring[corner], ring[(corner + 1) % (D + 1)]];
            let mut image = offset;
            unrolled!(axis < D => { image[axis] = before.1[axis] + after.1[axis] - offset[axis]; });
            let of_image = match corner {
                0 => before.2 ^ on,
                _ if corner == D => after.2 ^ back,
                _ => before.2 ^ joined ^ after.2,
            };
            let slope = Strong::gradient::<S, D>(Strong::scramble(joined));
            add_kernel::<S, D, GRADIENT>((room, offset), slope, &mut sum);
            let (room, slope) = (
                before.0 + after.0 - room - apart,
                Strong::gradient::<S, D>(Strong::scramble(of_image)),
            );
            add_kernel::<S, D, GRADIENT>((room, image), slope, &mut sum);
        }
        scaled::<S, D, GRADIENT>(octave, sum)
    }
}
