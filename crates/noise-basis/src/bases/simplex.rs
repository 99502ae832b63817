mod descent;

use noise_math::Real;
use noise_math::lanes::{Lanes, Mask, Simd, Words};

use super::hash::{self, HEADROOM};
use super::{Options, statistics};
use crate::machinery::Slab;
use crate::machinery::formula::{
    Formula, Jets, OctaveLanes, Setup, Sum, hooks_by_formula, unrolled,
};
use crate::{Error, Layer, Noise, Profile, Source, Usage};

/// Simplex noise, in [−1, 1].
///
/// Space is cut into triangles or their higher kin, and each corner adds its random slope times
/// (½ − r²)⁴. That reaches 0 before the next simplex begins, so there is no jump in any dimension.
/// The scale makes the worst case just reach ±1. It cannot tile.
///
/// | Standard deviation | 1-D | 2-D | 3-D | 4-D |
/// |---|---|---|---|---|
/// | Simplex | 0.324 | 0.549 | 0.392 | 0.254 |
///
/// ```
/// use noise_basis::prelude::*;
///
/// let density: f64 = Simplex.sample(7, [0.5, 1.5, 2.5]);
/// assert!(density.abs() <= 1.0);
/// ```
///
/// After Perlin, "Noise Hardware" (2001).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Simplex;

/// (√(D + 1) − 1) / D, which takes simplices to parts of cubes.
const SKEW: [f64; 4] =
    [0.414_213_562_373_095_1, 0.366_025_403_784_438_6, 1.0 / 3.0, 0.309_016_994_374_947_45];
/// (1 − 1 / √(D + 1)) / D, which takes them back.
const UNSKEW: [f64; 4] =
    [0.292_893_218_813_452_4, 0.211_324_865_405_187_13, 1.0 / 6.0, 0.138_196_601_125_010_5];
/// The most that the unscaled sum can reach, when every corner has the gradient that suits it best.
const PEAKS: [f32; 4] = [0.013_983_3, 0.011_054_5, 0.022_547_3, 0.026_012_3];

/// The formula of simplex noise.
pub(crate) enum Corners {}

#[inline(always)]
fn total<S: Simd, const D: usize>(terms: [Lanes<S>; D]) -> Lanes<S> {
    let mut sum = terms[0];
    unrolled!(axis < D - 1 => { sum = sum + terms[axis + 1]; });
    sum
}

/// The cubes of the skewed lattice that hold some points, and how far across them the points lie.
#[inline(always)]
fn locate<S: Simd, const D: usize>(
    octave: &OctaveLanes<'_, S, D>,
    mut point: [Lanes<S>; D],
) -> [[Lanes<S>; D]; 2] {
    unrolled!(axis < D => { point[axis] = point[axis] * octave.frequency[axis]; });
    let slide = total(point) * Lanes::number(const { SKEW[D - 1] });
    let (mut cells, mut fractions) = (point, point);
    unrolled!(axis < D => { (cells[axis], fractions[axis]) = hash::locate::<S, false>(axis, point[axis] + slide); });
    [cells, fractions]
}

/// For each axis, and each corner of the simplex, whether the corner is on the cube's far side.
///
/// The path through the cube steps along the axes in falling order of their fractions.
#[inline(always)]
fn steps<S: Simd, const D: usize>(fractions: [Lanes<S>; D]) -> [[Mask<S>; 5]; D] {
    #[inline(always)]
    fn delay<S: Simd, const D: usize>(stepped: &mut [Mask<S>; 5], unless: Mask<S>) {
        unrolled!(back < D => { stepped[D - back] = (stepped[D - back] & unless) | stepped[D - back - 1]; });
    }
    let (no, yes) = (Mask::splat(false), Mask::splat(true));
    let mut stepped = [[no, yes, yes, yes, yes]; D];
    unrolled!(axis < D => {
        unrolled!(other < axis => {
            let ahead = fractions[other].lt(fractions[axis]);
            delay::<S, D>(&mut stepped[other], !ahead);
            delay::<S, D>(&mut stepped[axis], ahead);
        });
    });
    stepped
}

/// The simplices that hold some points.
struct Cells<S: Simd, const D: usize> {
    /// The offset from the first corner.
    first: [Lanes<S>; D],
    stepped: [[Mask<S>; 5]; D],
    sides: [[Words<S>; 2]; D],
}

impl<S: Simd, const D: usize> Cells<S, D> {
    #[inline(always)]
    fn add_corner<const CORNER: usize, const GRADIENT: bool>(
        &self,
        octave: &OctaveLanes<'_, S, D>,
        (value, gradient): &mut Jets<S, D>,
    ) {
        let Self { first, stepped, sides } = self;
        let drift = S::Real::from_i32(CORNER as i32) * S::Real::from_f64(const { UNSKEW[D - 1] });
        let (near, far) = (Lanes::splat(drift), Lanes::splat(drift - S::Real::ONE));
        let (mut offset, mut lines) = (*first, [sides[0][0]; 4]);
        unrolled!(axis < D => {
            if const { CORNER == 0 } {
                lines[axis] = sides[axis][0];
            } else if const { CORNER == D } {
                (offset[axis], lines[axis]) = (first[axis] + far, sides[axis][1]);
            } else {
                offset[axis] = first[axis] + stepped[axis][CORNER].select(far, near);
                lines[axis] = stepped[axis][CORNER].select_words(sides[axis][1], sides[axis][0]);
            }
        });
        let slope = hash::gradient::<S, D>(octave.point(lines));
        let (mut room, mut ramp) = (Lanes::number(0.5), offset[0] * slope[0]);
        unrolled!(axis < D => {
            room = room - offset[axis] * offset[axis];
            if const { axis > 0 } {
                ramp = hash::add_slope::<S, D>(axis, ramp, offset[axis], slope[axis]);
            }
        });
        let room = room.greater(Lanes::number(0.0));
        let squared = room * room;
        *value = *value + squared * squared * ramp;
        if const { GRADIENT } {
            let pull = squared * room * ramp * Lanes::number(8.0);
            unrolled!(axis < D => {
                gradient[axis] = gradient[axis] + (squared * squared * slope[axis] - pull * offset[axis]);
            });
        }
    }
}

/// Sums the corners of the simplices, given the hashes of their cubes' sides.
#[inline(always)]
fn sum_corners<S: Simd, const D: usize, const GRADIENT: bool>(
    octave: &OctaveLanes<'_, S, D>,
    fractions: [Lanes<S>; D],
    sides: [[Words<S>; 2]; D],
) -> Jets<S, D> {
    // Unskewing the fractions, not the cell, keeps the offsets small however large the point is.
    let (back, mut first) = (total(fractions) * Lanes::number(const { UNSKEW[D - 1] }), fractions);
    unrolled!(axis < D => { first[axis] = fractions[axis] - back; });

    let simplex = Cells { first, stepped: steps(fractions), sides };
    let mut sum = (Lanes::number(-0.0), [Lanes::number(-0.0); D]);
    simplex.add_corner::<0, GRADIENT>(octave, &mut sum);
    unrolled!(before < D => { simplex.add_corner::<{ before + 1 }, GRADIENT>(octave, &mut sum); });
    let (value, mut gradient) = sum;
    unrolled!(axis < if GRADIENT { D } else { 0 } => {
        gradient[axis] = gradient[axis] * octave.height * octave.frequency[axis];
    });
    (value * octave.height, gradient)
}

/// The hashes of a cube's sides on one axis. This lattice never wraps.
#[inline(always)]
fn sides<S: Simd, const D: usize>(
    octave: &OctaveLanes<'_, S, D>,
    axis: usize,
    cell: Lanes<S>,
) -> [Words<S>; 2] {
    OctaveLanes { period: None, ..*octave }.sides(axis, cell)
}

impl Formula for Corners {
    const PAIRED_UP_TO: usize = 2;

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
        let ([cells, fractions], mut lines) = (locate(octave, point), [[Words::splat(0); 2]; D]);
        unrolled!(axis < D => { lines[axis] = sides(octave, axis, cells[axis]); });
        sum_corners::<S, D, GRADIENT>(octave, fractions, lines)
    }

    #[inline(always)]
    fn grid<T: Real, const D: usize>(sum: &Sum<'_, T, D>, slab: &Slab<'_, T, D>, out: &mut [T]) {
        descent::fill(sum, slab, out);
    }
}

impl Source for Simplex {
    #[inline]
    fn check(&self, usage: Usage) -> Result<(), Error> {
        usage.refuse_tiling("simplex noise")
    }
}

impl<T: Real, const D: usize> Noise<T, D> for Simplex {
    hooks_by_formula!(Corners, self => Options::NONE);

    #[inline]
    fn profile(&self) -> Profile<T> {
        Profile::signed(statistics::SIMPLEX[D - 1])
    }
}
