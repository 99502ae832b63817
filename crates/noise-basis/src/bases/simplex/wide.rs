//! What super simplex noise adds to the formula of simplex noise.
//!
//! Its kernel is the widest that reaches a point only from the corners of its simplex, and from the
//! mirror image of each in the face opposite. With the corners in a ring, that image is the sum of
//! the two neighbours less the corner.

use noise_math::lanes::{Lanes, Simd, Words, unrolled};

use super::cells::{Cells, Sides};
use super::corners::{ByCorner, Reach, each_corner};
use crate::bases::hash::Strong;
use crate::routes::formula::OctaveLanes;

/// The square of the kernel's radius.
pub(super) const REACH: f64 = 2.0 / 3.0;
pub(super) const PEAKS: [f32; 4] = [0.060_871_4, 0.055_092_6, 0.044_538_3, 0.041_669_5];
pub(super) const STEEPEST: [f32; 4] = [0.2346, 0.2537, 0.2461, 0.2305];

/// A corner's two neighbours in the ring.
const fn beside<const D: usize>(corner: usize) -> [usize; 2] {
    [(corner + D) % (D + 1), (corner + 1) % (D + 1)]
}

/// Gives each corner its image.
#[inline(always)]
pub(super) fn mirror<S: Simd, const D: usize>(reaches: &mut ByCorner<Reach<S, D>>) {
    // An image's room is that sum too, less twice the product of the two edges that lead to it.
    let apart = Lanes::number(const { 2.0 / (D as f64 + 1.0) });
    each_corner!(corner => {
        let ([before, after], (room, mut image)) = (const { beside::<D>(corner) }, reaches[corner][0]);
        let (before, after) = (reaches[before][0], reaches[after][0]);
        unrolled!(axis < D => { image[axis] = before.1[axis] + after.1[axis] - image[axis]; });
        reaches[corner][1] = (before.0 + after.0 - room - apart, image);
    });
}

#[inline(always)]
pub(super) fn hashes<S: Simd, const D: usize>(
    octave: &OctaveLanes<'_, S, D>,
    simplex: &Cells<S, D>,
    sides: &Sides<S, D>,
) -> ByCorner<Words<S>> {
    let nothing = Words::splat(0);
    let (mut joined, mut hashes) = ([nothing; 5], [[nothing; 2]; 5]);
    each_corner!(corner => { joined[corner] = Strong::joined(octave, simplex.lines::<corner>(sides)); });
    // The images of the first and the last corner lie outside the cube: one line on along the
    // axis of the first step, and one back along that of the last.
    let (mut on, mut back) = (nothing, nothing);
    unrolled!(axis < D => {
        on = on ^ simplex.stepped[axis][1].select_words(sides[axis][3], nothing);
        back = back ^ simplex.stepped[axis][D - 1].select_words(nothing, sides[axis][2]);
    });
    each_corner!(corner => {
        let [before, after] = const { beside::<D>(corner) };
        let image = match corner {
            0 => joined[before] ^ on,
            _ if corner == D => joined[after] ^ back,
            _ => joined[before] ^ joined[corner] ^ joined[after],
        };
        hashes[corner] = [Strong::scramble(joined[corner]), Strong::scramble(image)];
    });
    hashes
}
