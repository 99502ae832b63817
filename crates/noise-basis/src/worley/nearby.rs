//! Euclidean distances in 2-D from the 3 × 3 cells around a point, with no branch.
//!
//! Where a farther cell could hold a nearer feature, the value is marked with NaN, and then gets the
//! full search. That is rare: every other cell is at least a cell away.

use noise_math::{Real, vectorize};

use super::measure::Measure;
use super::{Worley, WorleyOutput};
use crate::kernel::{self, Kernel};
use crate::rounding::Rounding;
use crate::{Layer, Noise};

/// One layer of F1, or if `SECOND` of F2 or F2 − F1.
#[derive(Clone, Copy)]
pub(super) struct Nearby<T, const D: usize, const SECOND: bool> {
    measure: Measure<T, D>,
    difference: bool,
}

/// The two least keys so far.
pub(super) type Least<T> = [T; 2];

impl<T: Real, const D: usize, const SECOND: bool> Nearby<T, D, SECOND> {
    #[inline(always)]
    pub(super) fn new(worley: &Worley, measure: Measure<T, D>) -> Self {
        Self { measure: measure.euclidean(), difference: worley.output == WorleyOutput::F2MinusF1 }
    }

    /// The hashes of the cell that holds a coordinate and of its neighbours, and the offsets to their centres.
    #[inline(always)]
    pub(super) fn neighbours<R: Rounding>(&self, axis: usize, coordinate: T) -> ([u32; 3], [T; 3]) {
        let x = coordinate * self.measure.lattice.axes[axis].frequency;
        let corner = R::round(x);
        let (middle, centre) = if x < corner { (-1, -T::HALF) } else { (0, T::HALF) };
        let mut lines = self.measure.lattice.lines::<R, 3>(axis, corner, middle - 1);
        if axis == 0 {
            lines = lines.map(|line| self.measure.jittered(line));
        }
        let offset = |centre: T| (centre - (x - corner)) * self.measure.units_per_cell;
        (lines, [offset(centre - T::ONE), offset(centre), offset(centre + T::ONE)])
    }

    #[inline(always)]
    pub(super) fn displacement(&self, lines: [u32; 2]) -> [T; 2] {
        let [x, y, ..] =
            self.measure.displacement(self.measure.lattice.point([lines[0], lines[1], 0, 0]));
        [x, y]
    }

    /// Takes in the key of the cell numbered `index`, counting from 0.
    #[inline(always)]
    pub(super) fn keep([first, second]: Least<T>, index: usize, key: T) -> Least<T> {
        match index {
            0 => [key, key],
            1 => [key.lesser_size(first), key.greater(first)],
            _ => [key.lesser_size(first), key.greater(first).lesser_size(second)],
        }
    }

    /// The least key of any cell beyond the three, given the offset to the centre of the middle one.
    #[inline(always)]
    pub(super) fn sure_within(&self, middle: T) -> T {
        self.measure.least_key(self.measure.units_per_cell * T::from_f32(1.499) - middle.abs())
    }

    /// The value, or NaN if it is in doubt.
    #[inline(always)]
    pub(super) fn finish(&self, least: Least<T>, sure_within: T) -> T {
        let key = least[usize::from(SECOND)];
        let mut value = self.measure.distance(key);
        if SECOND && self.difference {
            value -= self.measure.distance(least[0]);
        }
        if key < sure_within { value } else { T::NAN }
    }
}

impl<T: Real, const D: usize, const SECOND: bool> Kernel<T, D> for Nearby<T, D, SECOND> {
    /// It gives no gradient.
    #[inline(always)]
    fn evaluate<R: Rounding, const GRADIENT: bool>(&self, point: [T; D]) -> (T, [T; D]) {
        let ((columns, across), (rows, down)) =
            (self.neighbours::<R>(0, point[0]), self.neighbours::<R>(1, point[1 % D]));
        let mut least = [T::ZERO; 2];
        kernel::unrolled!(row < 3 => {
            for column in 0..3 {
                let [x, y] = self.displacement([columns[column], rows[row]]);
                let key = (across[column] + x) * (across[column] + x) + (down[row] + y) * (down[row] + y);
                least = Self::keep(least, 3 * row + column, key);
            }
        });
        (
            self.finish(least, self.sure_within(across[1]).lesser(self.sure_within(down[1]))),
            [T::NAN; D],
        )
    }
}

/// The values at many points, for layers with no period.
pub(super) fn block<T: Real, const D: usize, const SECOND: bool>(
    worley: &Worley,
    layers: &[Layer<T, D>],
    points: [&[T]; D],
    out: &mut [T],
) {
    let make =
        |layer: &Layer<T, D>| Nearby::<T, D, SECOND>::new(worley, Measure::new(worley, layer));
    kernel::values(
        make,
        |nearby| Nearby { measure: nearby.measure.euclidean().unwrapped(), ..nearby },
        layers,
        points,
        out,
    );
    settle_doubts(worley, layers, out, &|index| points.map(|axis| axis[index]));
}

/// Works out again each value that is NaN, at the point that `point_at` gives for its index.
pub(super) fn settle_doubts<T: Real, const D: usize>(
    worley: &Worley,
    layers: &[Layer<T, D>],
    out: &mut [T],
    point_at: &dyn Fn(usize) -> [T; D],
) {
    const STRETCH: usize = 128;
    vectorize(
        #[inline(always)]
        || {
            for (stretch, values) in out.chunks_mut(STRETCH).enumerate() {
                if values.iter().fold(false, |any, value| any | value.is_nan()) {
                    settle(worley, layers, values, &|index| point_at(stretch * STRETCH + index));
                }
            }
        },
    );
}

#[cold]
#[inline(never)]
fn settle<T: Real, const D: usize>(
    worley: &Worley,
    layers: &[Layer<T, D>],
    values: &mut [T],
    point_at: &dyn Fn(usize) -> [T; D],
) {
    for (index, value) in values.iter_mut().enumerate().filter(|(_, value)| value.is_nan()) {
        *value = worley.point_sum(layers, point_at(index), -T::ZERO);
    }
}
