//! The grid path of Perlin and value noise.
//!
//! Going down a strip of columns, each layer keeps the coefficients of the cells that it is in. A
//! row is then one pass that sums several layers from those tables and stores each sample once.

use noise_math::{Real, vectorize};

use super::Fade;
use super::blend::{Blend, Span, between_rows, row_coefficients};
use crate::{Layer, SMALL_STACK, Tile};

/// Columns in a strip.
const WIDTH: usize = if SMALL_STACK { 16 } else { 128 };
/// Rows whose place in the lattice is found together.
const ROWS: usize = if SMALL_STACK { 1 } else { 32 };
/// Layers summed in one pass.
const FUSED: usize = if SMALL_STACK { 1 } else { 4 };

/// One layer's state in a strip.
#[repr(C)]
#[cfg_attr(not(target_os = "none"), repr(align(64)))]
struct Tables<T, const D: usize, const SLOPED: bool> {
    coefficients: [[T; WIDTH]; 4],
    /// The far lattice row, which is the near one of the next cell.
    far_row: [[T; WIDTH]; 2],
    lines: [[u32; WIDTH]; 2],
    weights: [[T; WIDTH]; 2],
    levers: [[T; WIDTH]; 2],
    row_lines: [[u32; ROWS]; 2],
    row_t: [T; ROWS],
    row_faded: [T; ROWS],
    /// The hashes of the lattice rows that `coefficients` lie between.
    between: Option<[u32; 2]>,
    /// The spans of z and w.
    fixed: [Span<T>; 4],
    blend: Blend<T, D, SLOPED>,
}

impl<T: Real, const D: usize, const SLOPED: bool> Tables<T, D, SLOPED> {
    #[inline(always)]
    fn new(blend: Blend<T, D, SLOPED>) -> Self {
        Self {
            coefficients: [[T::ZERO; WIDTH]; 4],
            far_row: [[T::ZERO; WIDTH]; 2],
            lines: [[0; WIDTH]; 2],
            weights: [[T::ZERO; WIDTH]; 2],
            levers: [[T::ZERO; WIDTH]; 2],
            row_lines: [[0; ROWS]; 2],
            row_t: [T::ZERO; ROWS],
            row_faded: [T::ZERO; ROWS],
            between: None,
            fixed: [Span::default(); 4],
            blend,
        }
    }

    #[inline(always)]
    fn begin_strip(&mut self, xs: &[T], fixed: [T; D]) {
        let blend = self.blend.general();
        self.between = None;
        for axis in 2..D {
            self.fixed[axis] = blend.span::<true>(axis, fixed[axis]);
        }
        for column in 0..xs.len().min(WIDTH) {
            let span = blend.span::<true>(0, xs[column]);
            for side in 0..2 {
                self.lines[side][column] = span.lines[side];
                self.weights[side][column] = span.weights[side];
                if SLOPED {
                    self.levers[side][column] = span.levers[side];
                }
            }
        }
    }

    #[inline(always)]
    fn begin_rows(&mut self, ys: &[T]) {
        let blend = self.blend.general();
        for row in 0..ys.len().min(ROWS) {
            let span = blend.span::<true>(1, ys[row]);
            [self.row_lines[0][row], self.row_lines[1][row]] = span.lines;
            (self.row_t[row], self.row_faded[row]) = (span.t, span.weights[1]);
        }
    }

    /// Brings the coefficients to the cells that hold this row.
    #[inline(always)]
    fn enter_row(&mut self, row: usize, width: usize) {
        let wanted = [self.row_lines[0][row], self.row_lines[1][row]];
        let known = match self.between {
            Some([near, far]) if near == wanted[0] && far == wanted[1] => return,
            Some([_, far]) if far == wanted[0] => 1,
            _ => 0,
        };
        for &line in &wanted[known..] {
            self.advance(line, width);
        }
        self.between = Some(wanted);
    }

    /// Makes the far lattice row the near one, and `line` the far one.
    #[inline(always)]
    fn advance(&mut self, line: u32, width: usize) {
        let (blend, mut spans) = (self.blend, self.fixed);
        for column in 0..width.min(WIDTH) {
            spans[0].lines = [self.lines[0][column], self.lines[1][column]];
            spans[0].weights = [self.weights[0][column], self.weights[1][column]];
            spans[0].levers = [self.levers[0][column], self.levers[1][column]];
            let far = blend.row(&spans, line);
            let [a, b, c, d] = row_coefficients::<T, SLOPED>(
                [self.far_row[0][column], self.far_row[1][column]],
                far,
            );
            (self.coefficients[0][column], self.coefficients[2][column], self.far_row[0][column]) =
                (a, c, far[0]);
            if SLOPED {
                (
                    self.coefficients[1][column],
                    self.coefficients[3][column],
                    self.far_row[1][column],
                ) = (b, d, far[1]);
            }
        }
    }

    #[inline(always)]
    fn value(&self, row: usize, column: usize) -> T {
        let [a, b, c, d] = &self.coefficients;
        between_rows::<T, SLOPED>(
            [a[column], b[column], c[column], d[column]],
            self.row_t[row],
            self.row_faded[row],
        )
    }
}

#[inline(always)]
fn sum_row<T: Real, const D: usize, const SLOPED: bool, const N: usize>(
    layers: [&Tables<T, D, SLOPED>; N],
    row: usize,
    out: &mut [T],
    add: bool,
) {
    for column in 0..out.len().min(WIDTH) {
        let mut sum = layers[0].value(row, column);
        if add {
            sum = out[column] + sum;
        }
        for layer in 1..N {
            sum += layers[layer].value(row, column);
        }
        out[column] = sum;
    }
}

pub(super) fn fill<T: Real, const D: usize, const SLOPED: bool>(
    fade: Fade,
    layers: &[Layer<T, D>],
    tile: &Tile<'_, T, D>,
    out: &mut [T],
    stride: usize,
) {
    // Options, so that only the tables in use are cleared.
    let mut slots: [Option<Tables<T, D, SLOPED>>; FUSED] = [const { None }; FUSED];
    for (group, layers) in layers.chunks(FUSED).enumerate() {
        for (slot, layer) in slots.iter_mut().zip(layers) {
            let blend = Blend::new(layer, fade);
            slot.get_or_insert_with(|| Tables::new(blend)).blend = blend;
        }
        let slots = &mut slots[..layers.len()];
        for (strip, xs) in tile.xs().chunks(WIDTH).enumerate() {
            let (strip_tile, out) =
                (Tile::new(xs, tile.ys(), tile.fixed()), &mut out[strip * WIDTH..]);
            vectorize(
                #[inline(always)]
                || fill_strip(slots, &strip_tile, out, stride, group > 0),
            );
        }
    }
}

#[inline(always)]
fn fill_strip<T: Real, const D: usize, const SLOPED: bool>(
    slots: &mut [Option<Tables<T, D, SLOPED>>],
    tile: &Tile<'_, T, D>,
    out: &mut [T],
    stride: usize,
    add: bool,
) {
    let width = tile.xs().len();
    for tables in slots.iter_mut().flatten() {
        tables.begin_strip(tile.xs(), tile.fixed());
    }
    for (band, ys) in tile.ys().chunks(ROWS).enumerate() {
        for tables in slots.iter_mut().flatten() {
            tables.begin_rows(ys);
        }
        for row in 0..ys.len().min(ROWS) {
            for tables in slots.iter_mut().flatten() {
                tables.enter_row(row, width);
            }
            let out = &mut out[(band * ROWS + row) * stride..][..width];
            match &*slots {
                [Some(a)] => sum_row([a], row, out, add),
                [Some(a), Some(b)] if FUSED > 1 => sum_row([a, b], row, out, add),
                [Some(a), Some(b), Some(c)] if FUSED > 1 => sum_row([a, b, c], row, out, add),
                [Some(a), Some(b), Some(c), Some(d)] if FUSED > 1 => {
                    sum_row([a, b, c, d], row, out, add)
                }
                _ => {}
            }
        }
    }
}
