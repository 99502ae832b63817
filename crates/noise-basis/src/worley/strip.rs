//! The grid path of Euclidean F1 in 2-D.
//!
//! Going down a strip of columns, the features of the 3 × 3 cells around each column are kept in
//! tables. The rare sample that a farther cell could change gets the full search.

use noise_math::{Real, vectorize};

use super::Worley;
use super::measure::Measure;
use crate::hash::round;
use crate::{Layer, Noise, SMALL_STACK, Tile};

const WIDTH: usize = if SMALL_STACK { 8 } else { 128 };

/// Whether the rows lie close enough for tables to be reused.
pub(super) fn suits<T: Real, const D: usize>(
    layers: &[Layer<T, D>],
    tile: &Tile<'_, T, D>,
) -> bool {
    let [first, second, _, ..] = *tile.ys() else { return false };
    layers.iter().all(|layer| ((second - first) * layer.frequency()[1 % D]).abs() <= T::HALF)
}

/// Three neighbouring features of one lattice row, for each column.
#[derive(Clone, Copy)]
#[repr(C)]
#[cfg_attr(not(target_os = "none"), repr(align(64)))]
struct FeatureRow<T> {
    /// The square of the offset in x from the sample.
    across: [[T; WIDTH]; 3],
    /// The displacement in y from the cell's centre.
    down: [[T; WIDTH]; 3],
}

#[repr(C)]
struct Strip<T> {
    rows: [FeatureRow<T>; 3],
    lines: [[u32; WIDTH]; 3],
    centres: [[T; WIDTH]; 3],
    values: [T; WIDTH],
    /// The hash of the lattice row in each of `rows`.
    held: [Option<u32>; 3],
}

/// The hashes of the cell that holds a coordinate and of its neighbours, and the offsets to their centres.
#[inline(always)]
fn neighbours<T: Real, const D: usize>(
    measure: &Measure<T, D>,
    axis: usize,
    coordinate: T,
) -> ([u32; 3], [T; 3]) {
    let x = coordinate * measure.lattice.axes[axis].frequency;
    let corner = round::<T, true>(x);
    let first = if x < corner { -2 } else { -1 };
    let (mut lines, mut centres) = ([0; 3], [T::ZERO; 3]);
    for index in 0..3 {
        let step = first + index as i32;
        lines[index] = measure.lattice.wrapped().line::<true>(axis, corner, step);
        centres[index] = ((T::from_i32(step) + T::HALF) - (x - corner)) * measure.units_per_cell;
    }
    (lines, centres)
}

impl<T: Real> Strip<T> {
    #[inline(always)]
    fn begin<const D: usize>(&mut self, measure: &Measure<T, D>, xs: &[T]) {
        self.held = [None; 3];
        for column in 0..xs.len().min(WIDTH) {
            let (lines, centres) = neighbours(measure, 0, xs[column]);
            for index in 0..3 {
                (self.lines[index][column], self.centres[index][column]) =
                    (lines[index], centres[index]);
            }
        }
    }

    /// Makes sure that the tables hold these lattice rows, and returns where.
    #[inline(always)]
    fn hold<const D: usize>(
        &mut self,
        measure: &Measure<T, D>,
        wanted: [u32; 3],
        width: usize,
        mut turn: usize,
    ) -> usize {
        if self.held[(turn + 1) % 3] == Some(wanted[0]) && self.held[turn] != Some(wanted[0]) {
            turn = (turn + 1) % 3;
        }
        for (index, line) in wanted.into_iter().enumerate() {
            let place = (turn + index) % 3;
            if self.held[place].replace(line) == Some(line) {
                continue;
            }
            for cell in 0..3 {
                for column in 0..width.min(WIDTH) {
                    let [x, y, ..] = measure.displacement(measure.lattice.point([
                        self.lines[cell][column],
                        line,
                        0,
                        0,
                    ]));
                    let across = self.centres[cell][column] + x;
                    (self.rows[place].across[cell][column], self.rows[place].down[cell][column]) =
                        (across * across, y);
                }
            }
        }
        turn
    }

    /// Finds a row's values, and tells whether any is in doubt. Those are NaN.
    #[inline(always)]
    fn find<const D: usize>(
        &mut self,
        measure: &Measure<T, D>,
        centres: [T; 3],
        width: usize,
    ) -> bool {
        // Any other cell is at least a cell away.
        let (sure, mut doubt) =
            (measure.least_key(measure.units_per_cell * T::from_f32(0.999)), false);
        for column in 0..width.min(WIDTH) {
            let mut least = T::INFINITY;
            for place in 0..3 {
                for cell in 0..3 {
                    let down = centres[place] + self.rows[place].down[cell][column];
                    least = (self.rows[place].across[cell][column] + down * down).lesser(least);
                }
            }
            doubt |= least >= sure;
            self.values[column] = if least >= sure { T::NAN } else { measure.distance(least) };
        }
        doubt
    }
}

pub(super) fn fill<T: Real, const D: usize>(
    worley: &Worley,
    layers: &[Layer<T, D>],
    tile: &Tile<'_, T, D>,
    out: &mut [T],
    stride: usize,
) {
    let zeros = [[T::ZERO; WIDTH]; 3];
    let rows = [FeatureRow { across: zeros, down: zeros }; 3];
    let strip = &mut Strip {
        rows,
        lines: [[0; WIDTH]; 3],
        centres: zeros,
        values: zeros[0],
        held: [None; 3],
    };
    for ([left, _], piece) in tile.pieces(WIDTH, tile.ys().len()) {
        for (index, layer) in layers.iter().enumerate() {
            let (measure, xs) = (Measure::new(worley, layer), piece.xs());
            vectorize(
                #[inline(always)]
                || {
                    let (measure, mut turn) = (measure.euclidean(), 0);
                    strip.begin(&measure, xs);
                    for (row, &y) in piece.ys().iter().enumerate() {
                        let (lines, [a, b, c]) = neighbours(&measure, 1, y);
                        turn = strip.hold(&measure, lines, xs.len(), turn);
                        if strip.find(&measure, [[a, b, c], [c, a, b], [b, c, a]][turn], xs.len()) {
                            settle_doubts(worley, layer, xs, y, &mut strip.values);
                        }
                        for (sum, &value) in
                            out[row * stride + left..][..xs.len()].iter_mut().zip(&strip.values)
                        {
                            *sum = if index > 0 { *sum + value } else { value };
                        }
                    }
                },
            );
        }
    }
}

#[cold]
#[inline(never)]
fn settle_doubts<T: Real, const D: usize>(
    worley: &Worley,
    layer: &Layer<T, D>,
    xs: &[T],
    y: T,
    values: &mut [T],
) {
    for (value, &x) in values.iter_mut().zip(xs).filter(|(value, _)| value.is_nan()) {
        *value =
            worley.point_value(layer, core::array::from_fn(|axis| if axis == 0 { x } else { y }));
    }
}
