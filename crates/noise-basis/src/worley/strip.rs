//! The grid path of Euclidean distances in 2-D.
//!
//! Going down a strip of columns, the features that [`Nearby`] would find for each are kept in tables.

use noise_math::{Real, vectorize};

use super::Worley;
use super::measure::Measure;
use super::nearby::{Nearby, settle_doubts};
use crate::kernel::value_or_sum;
use crate::rounding::InLoop;
use crate::{Layer, SMALL_STACK, Tile};

const WIDTH: usize = if SMALL_STACK { 8 } else { 128 };
const ROWS: usize = if SMALL_STACK { 8 } else { 128 };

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
    /// The hash of the lattice row in each of `rows`.
    held: [Option<u32>; 3],
}

impl<T: Real> Strip<T> {
    #[inline(always)]
    fn begin<const D: usize, const SECOND: bool>(
        &mut self,
        nearby: &Nearby<T, D, SECOND>,
        xs: &[T],
    ) {
        self.held = [None; 3];
        for column in 0..xs.len().min(WIDTH) {
            let (lines, centres) = nearby.neighbours::<InLoop>(0, xs[column]);
            for index in 0..3 {
                (self.lines[index][column], self.centres[index][column]) =
                    (lines[index], centres[index]);
            }
        }
    }

    /// Makes sure that the tables hold these lattice rows, from the place `turn` on, which it may advance.
    #[inline(always)]
    fn hold<const D: usize, const SECOND: bool>(
        &mut self,
        nearby: &Nearby<T, D, SECOND>,
        wanted: [u32; 3],
        width: usize,
        turn: &mut usize,
    ) {
        if self.held[*turn] != Some(wanted[0]) {
            *turn = (*turn + 1) % 3;
        }
        for (index, line) in wanted.into_iter().enumerate() {
            let place = (*turn + index) % 3;
            if self.held[place].replace(line) == Some(line) {
                continue;
            }
            for cell in 0..3 {
                for column in 0..width.min(WIDTH) {
                    let [x, y] = nearby.displacement([self.lines[cell][column], line]);
                    let across = self.centres[cell][column] + x;
                    (self.rows[place].across[cell][column], self.rows[place].down[cell][column]) =
                        (across * across, y);
                }
            }
        }
    }

    /// Writes or adds a row, given the offset in y to the centres of the cells in each place.
    #[inline(always)]
    fn write_row<const D: usize, const SECOND: bool>(
        &self,
        nearby: &Nearby<T, D, SECOND>,
        centres: [T; 3],
        sure_within: T,
        out: &mut [T],
        add: bool,
    ) {
        for (column, sum) in (0..WIDTH).zip(out) {
            let mut least = [T::ZERO; 2];
            for place in 0..3 {
                for cell in 0..3 {
                    let down = centres[place] + self.rows[place].down[cell][column];
                    let key = self.rows[place].across[cell][column] + down * down;
                    least = Nearby::<T, D, SECOND>::keep(least, 3 * place + cell, key);
                }
            }
            let value = nearby
                .finish(least, nearby.sure_within(self.centres[1][column]).lesser(sure_within));
            *sum = value_or_sum(*sum, value, add);
        }
    }
}

pub(super) fn fill<T: Real, const D: usize, const SECOND: bool>(
    worley: &Worley,
    layers: &[Layer<T, D>],
    tile: &Tile<'_, T, D>,
    out: &mut [T],
    stride: usize,
) {
    let zeros = [[T::ZERO; WIDTH]; 3];
    let rows = [FeatureRow { across: zeros, down: zeros }; 3];
    let strip = &mut Strip { rows, lines: [[0; WIDTH]; 3], centres: zeros, held: [None; 3] };
    let (mut row_lines, mut row_centres) = ([[0; ROWS]; 3], [[T::ZERO; ROWS]; 3]);
    for ([left, top], piece) in tile.pieces(WIDTH, ROWS) {
        let (xs, ys, out) = (piece.xs(), piece.ys(), &mut out[top * stride + left..]);
        for (index, layer) in layers.iter().enumerate() {
            let measure = Measure::new(worley, layer);
            vectorize(
                #[inline(always)]
                || {
                    let (nearby, mut turn) =
                        (Nearby::<T, D, SECOND>::new(worley, measure.wrapped()), 0);
                    strip.begin(&nearby, xs);
                    for row in 0..ys.len().min(ROWS) {
                        let (lines, centres) = nearby.neighbours::<InLoop>(1, ys[row]);
                        for index in 0..3 {
                            (row_lines[index][row], row_centres[index][row]) =
                                (lines[index], centres[index]);
                        }
                    }
                    for (row, out) in (0..ys.len().min(ROWS)).zip(out.chunks_mut(stride)) {
                        strip.hold(
                            &nearby,
                            [row_lines[0][row], row_lines[1][row], row_lines[2][row]],
                            xs.len(),
                            &mut turn,
                        );
                        let centre = |place: usize| row_centres[(place + 3 - turn) % 3][row];
                        strip.write_row(
                            &nearby,
                            [centre(0), centre(1), centre(2)],
                            nearby.sure_within(row_centres[1][row]),
                            &mut out[..xs.len()],
                            index > 0,
                        );
                    }
                },
            );
        }
        for (out, &y) in out.chunks_mut(stride).zip(ys) {
            settle_doubts(worley, layers, &mut out[..xs.len()], &|column| {
                core::array::from_fn(|axis| [xs[column], y][axis % 2])
            });
        }
    }
}
