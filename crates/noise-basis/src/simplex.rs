use noise_math::Real;

use crate::hash::{self, HEADROOM, Lattice};
use crate::kernel::{Kernel, checked_by_source, hooks_by_kernel, unrolled};
use crate::quad::sums_in_one_vector;
use crate::rounding::Rounding;
use crate::{Error, Layer, Noise, Profile, Source, Usage, statistics};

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

#[derive(Clone, Copy)]
struct Corners<T, const D: usize> {
    lattice: Lattice<T, D>,
    height: T,
}

impl Simplex {
    #[inline(always)]
    fn kernel<T: Real, const D: usize>(self, layer: &Layer<T, D>) -> Corners<T, D> {
        let height = layer.amplitude() * T::from_f32(const { HEADROOM / PEAKS[D - 1] });
        Corners { lattice: Lattice::new(layer), height }
    }
}

#[inline(always)]
fn sum<T: Real, const D: usize>(terms: [T; D]) -> T {
    let mut sum = terms[0];
    for axis in 1..D {
        sum += terms[axis];
    }
    sum
}

impl<T: Real, const D: usize> Kernel<T, D> for Corners<T, D> {
    #[inline(always)]
    fn evaluate<R: Rounding, const GRADIENT: bool>(&self, mut point: [T; D]) -> (T, [T; D]) {
        let (skew, unskew) =
            (T::from_f64(const { SKEW[D - 1] }), T::from_f64(const { UNSKEW[D - 1] }));
        for axis in 0..D {
            point[axis] *= self.lattice.axes[axis].frequency;
        }
        let slide = sum(point) * skew;
        let (mut fractions, mut lines) = ([T::ZERO; D], [[0; 2]; 4]);
        unrolled!(axis < D => {
            let cell;
            (cell, fractions[axis]) = hash::locate::<T, R>(axis, point[axis] + slide);
            lines[axis] = self.lattice.unwrapped().lines::<R, 2>(axis, cell, 0);
        });
        // Unskewing the fractions, not the cell, keeps the offsets small however large the point is.
        let back = sum(fractions) * unskew;

        // The path through the cube steps along the axes in falling order of their fractions.
        let mut places = [0_u32; D];
        unrolled!(axis < D => {
            unrolled!(other < D => {
                if other < axis {
                    let ahead = fractions[axis] > fractions[other];
                    places[other] += u32::from(ahead);
                    places[axis] += u32::from(!ahead);
                }
            });
        });

        let (mut value, mut gradient) = (-T::ZERO, [-T::ZERO; D]);
        unrolled!(corner < D + 1 => {
            let drift = T::from_i32(corner as i32) * unskew;
            let (mut offset, mut corner_lines) = ([T::ZERO; D], [0; 4]);
            for axis in 0..D {
                let stepped = corner == D || places[axis] < corner as u32;
                let near = fractions[axis] - back;
                offset[axis] = if corner == 0 { near } else { near + if stepped { drift - T::ONE } else { drift } };
                corner_lines[axis] = if stepped { lines[axis][1] } else { lines[axis][0] };
            }
            let slope = hash::gradient::<T, D>(self.lattice.point(corner_lines));
            let (mut room, mut ramp) = (T::HALF, -T::ZERO);
            for axis in 0..D {
                room -= offset[axis] * offset[axis];
                ramp += offset[axis] * slope[axis];
            }
            let room = room.greater(T::ZERO);
            let squared = room * room;
            value += squared * squared * ramp;
            if GRADIENT {
                let pull = squared * room * ramp * T::from_f32(8.0);
                for axis in 0..D {
                    gradient[axis] += squared * squared * slope[axis] - pull * offset[axis];
                }
            }
        });
        for axis in 0..D {
            gradient[axis] = gradient[axis] * self.height * self.lattice.axes[axis].frequency;
        }
        (value * self.height, gradient)
    }
}

impl Source for Simplex {
    #[inline]
    fn check(&self, usage: Usage) -> Result<(), Error> {
        usage.refuse_tiling("simplex noise")
    }
}

impl<T: Real, const D: usize> Noise<T, D> for Simplex {
    checked_by_source!();
    hooks_by_kernel!();
    sums_in_one_vector!(self, layer => self.kernel(layer));

    #[inline]
    fn profile(&self) -> Profile<T> {
        Profile::signed(statistics::SIMPLEX[D - 1])
    }
}
