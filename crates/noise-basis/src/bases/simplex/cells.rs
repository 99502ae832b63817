//! Finding the simplex that holds a point, and the way from each of its corners.
//!
//! The refined bases pay for their hash here, with fewer steps that round in another way.

use noise_math::Real;
use noise_math::lanes::{Lanes, Mask, Simd, Words, unit, unrolled};

use crate::bases::hash::{self, Hash};
use crate::routes::formula::OctaveLanes;

/// (√(D + 1) − 1) / D, which takes simplices to parts of cubes.
const SKEW: [f64; 4] =
    [0.414_213_562_373_095_1, 0.366_025_403_784_438_6, 1.0 / 3.0, 0.309_016_994_374_947_45];
/// (1 − 1 / √(D + 1)) / D, which takes them back.
const UNSKEW: [f64; 4] =
    [0.292_893_218_813_452_4, 0.211_324_865_405_187_13, 1.0 / 6.0, 0.138_196_601_125_010_5];

#[inline(always)]
fn total<S: Simd, const D: usize>(terms: [Lanes<S>; D]) -> Lanes<S> {
    let mut sum = terms[0];
    unrolled!(axis < D - 1 => { sum = sum + terms[axis + 1]; });
    sum
}

/// The cubes of the skewed lattice that hold some points, and how far across them the points lie:
/// from 0 to 1, or with a strong hash from −½ to ½.
#[inline(always)]
pub(super) fn locate<S: Simd, const D: usize, H: Hash>(
    octave: &OctaveLanes<'_, S, D>,
    point: [Lanes<S>; D],
) -> [[Lanes<S>; D]; 2] {
    unit!(S, {
        let (skew, mut scaled) = (Lanes::number(const { SKEW[D - 1] }), point);
        unrolled!(axis < D => { scaled[axis] = point[axis] * octave.frequency[axis]; });
        let (mut cells, mut fractions) = (point, point);
        if const { !H::IS_STRONG } {
            let slide = total(scaled) * skew;
            unrolled!(axis < D => { (cells[axis], fractions[axis]) = hash::locate::<S, false>(axis, scaled[axis] + slide); });
            return [cells, fractions];
        }
        // With y added last, the rest is the same all down a grid's column.
        let mut slide = scaled[0];
        unrolled!(later < D.saturating_sub(2) => { slide = slide + scaled[(later + 2) % D]; });
        unrolled!(axis < D => {
            let mut moved = slide * skew + hash::single(hash::SHIFTS[axis] - 0.5);
            if const { axis != 1 } {
                moved = moved + scaled[axis];
            }
            if const { D > 1 } {
                let rate = if const { axis == 1 } { skew + Lanes::number(1.0) } else { skew };
                moved = moved + point[1 % D] * (octave.frequency[1 % D] * rate);
            }
            cells[axis] = moved.nearest();
            fractions[axis] = moved - cells[axis];
        });
        [cells, fractions]
    })
}

/// For each axis, and each corner of the simplex, whether the corner is on the cube's far side.
///
/// The path through the cube steps along the axes in falling order of their fractions.
#[inline(always)]
fn steps<S: Simd, const D: usize>(fractions: [Lanes<S>; D]) -> [[Mask<S>; 5]; D] {
    unit!(S, {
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
    })
}

/// What a corner adds to the offset from the first, on an axis that it has not stepped along.
#[inline(always)]
pub(super) fn drift<T: Real, const D: usize>(corner: usize) -> T {
    T::from_i32(corner as i32) * T::from_f64(const { UNSKEW[D - 1] })
}

/// The simplices that hold some points.
pub(super) struct Cells<S: Simd, const D: usize> {
    fractions: [Lanes<S>; D],
    /// The offset from the first corner.
    pub(super) first: [Lanes<S>; D],
    pub(super) stepped: [[Mask<S>; 5]; D],
}

/// On each axis, the hashes of both sides of a cube. For a wide kernel, the xor of each with the line beyond it follows.
pub(super) type Sides<S, const D: usize> = [[Words<S>; 4]; D];

/// `reach` less the square of an offset.
#[inline(always)]
pub(super) fn room<S: Simd, const D: usize>(reach: f64, offset: [Lanes<S>; D]) -> Lanes<S> {
    unit!(S, {
        let mut room = Lanes::number(reach);
        unrolled!(axis < D => { room = room - offset[axis] * offset[axis]; });
        room
    })
}

impl<S: Simd, const D: usize> Cells<S, D> {
    /// Takes the places in the cubes, as [`locate`] gives them.
    #[inline(always)]
    pub(super) fn new<H: Hash>(fractions: [Lanes<S>; D]) -> Self {
        unit!(S, {
            // Unskewing the fractions, not the cell, keeps the offsets small however large the point is.
            let (mut back, mut first) =
                (total(fractions) * Lanes::number(const { UNSKEW[D - 1] }), fractions);
            if const { H::IS_STRONG } {
                back = back - Lanes::number(const { 0.5 - 0.5 * D as f64 * UNSKEW[D - 1] });
            }
            unrolled!(axis < D => { first[axis] = fractions[axis] - back; });
            Self { fractions, first, stepped: steps(fractions) }
        })
    }

    /// The offset from a corner.
    #[inline(always)]
    pub(super) fn offset<const CORNER: usize>(&self) -> [Lanes<S>; D] {
        unit!(S, {
            let drift = drift::<S::Real, D>(CORNER);
            let (near, far, mut offset) =
                (Lanes::splat(drift), Lanes::splat(drift - S::Real::ONE), self.first);
            unrolled!(axis < if CORNER > 0 { D } else { 0 } => {
                offset[axis] = offset[axis] + if const { CORNER == D } { far } else { self.stepped[axis][CORNER].select(far, near) };
            });
            offset
        })
    }

    /// The hashes of a corner's lines.
    #[inline(always)]
    pub(super) fn lines<const CORNER: usize>(&self, sides: &Sides<S, D>) -> [Words<S>; 4] {
        unit!(S, {
            let mut lines = [sides[0][0]; 4];
            unrolled!(axis < D => {
                lines[axis] = if const { CORNER == 0 || CORNER == D } {
                    sides[axis][CORNER / D]
                } else {
                    self.stepped[axis][CORNER].select_words(sides[axis][1], sides[axis][0])
                };
            });
            lines
        })
    }

    /// The [`room`] at each corner, for a strong hash. Two corners' squares differ by a linear term.
    #[inline(always)]
    pub(super) fn rooms(&self, reach: f64) -> [Lanes<S>; 5] {
        unit!(S, {
            let Self { fractions, first, .. } = *self;
            let (mut rooms, two) = ([room(reach, first); 5], Lanes::number(2.0));
            let tilt = total(fractions) * Lanes::number(const { 2.0 / (D as f64 + 1.0) });
            let dip = Lanes::number(const { (D as f64 - 1.0) / (D as f64 + 1.0) });
            rooms[D] = rooms[0] + tilt;
            let (mut most, mut least) = (fractions[0], fractions[0]);
            unrolled!(axis < D - 1 => { (most, least) = (most.greater(fractions[axis + 1]), least.lesser(fractions[axis + 1])); });
            if const { D > 1 } {
                rooms[1] = (rooms[0] - tilt - dip).add_exact_product(most, two);
            }
            if const { D > 2 } {
                rooms[D - 1] = (rooms[D] + tilt - dip).add_exact_product(least, -two);
            }
            if const { D > 3 } {
                rooms[2] = room(reach, self.offset::<2>());
            }
            rooms
        })
    }
}
