//! The grid path of Perlin and value noise.
//!
//! Going down a strip of columns, each layer keeps the coefficients of the cells that it is in.
//! Until one of them leaves its cells, rows are sums from those tables, and each sample is stored once.

use noise_math::{Real, vectorize};

use super::Fade;
use super::blend::{Blend, Span, between_rows, row_coefficients};
use crate::rounding::InLoop;
use crate::{Layer, SMALL_STACK, Tile};

/// Columns in a strip.
const WIDTH: usize = if SMALL_STACK { 16 } else { 128 };
/// Rows whose place in the lattice is found together.
const ROWS: usize = if SMALL_STACK { 1 } else { 64 };
/// Layers summed in one pass.
const FUSED: usize = 4;

/// One layer's state in a strip.
#[repr(C)]
#[cfg_attr(not(target_os = "none"), repr(align(64)))]
struct Tables<T> {
    coefficients: [[T; WIDTH]; 4],
    /// The far lattice row, which is the near one of the next cell.
    far_row: [[T; WIDTH]; 2],
    lines: [[u32; WIDTH]; 2],
    weights: [[T; WIDTH]; 2],
    levers: [[T; WIDTH]; 2],
    row_lines: [[u32; ROWS]; 2],
    t: [T; ROWS],
    faded: [T; ROWS],
    /// The hashes of the lattice rows that the coefficients lie between.
    between: Option<[u32; 2]>,
    /// The first row of the band that lies in other cells.
    leaves_at: usize,
    /// The spans of z and w.
    fixed: [Span<T>; 4],
}

impl<T: Real> Tables<T> {
    const EMPTY: Self = {
        let (columns, rows) = ([T::ZERO; WIDTH], [T::ZERO; ROWS]);
        Self {
            coefficients: [columns; 4],
            t: rows,
            faded: rows,
            far_row: [columns; 2],
            lines: [[0; WIDTH]; 2],
            weights: [columns; 2],
            levers: [columns; 2],
            row_lines: [[0; ROWS]; 2],
            between: None,
            leaves_at: 0,
            fixed: [Span::EMPTY; 4],
        }
    };

    #[inline(always)]
    fn begin_strip<const D: usize, const SLOPED: bool>(
        &mut self,
        blend: Blend<T, D, SLOPED>,
        xs: &[T],
        fixed: [T; D],
    ) {
        self.between = None;
        for axis in 2..D {
            self.fixed[axis] = blend.span::<InLoop>(axis, fixed[axis]);
        }
        for column in 0..xs.len().min(WIDTH) {
            let span = blend.span::<InLoop>(0, xs[column]);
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
    fn begin_band<const D: usize, const SLOPED: bool>(
        &mut self,
        blend: Blend<T, D, SLOPED>,
        ys: &[T],
    ) {
        self.leaves_at = 0;
        for row in 0..ys.len().min(ROWS) {
            let span = blend.span::<InLoop>(1, ys[row]);
            [self.row_lines[0][row], self.row_lines[1][row]] = span.lines;
            (self.t[row], self.faded[row]) = (span.t, span.weights[1]);
        }
    }

    /// Brings the coefficients to the cells that hold this row of the band.
    #[inline(always)]
    fn enter<const D: usize, const SLOPED: bool>(
        &mut self,
        blend: Blend<T, D, SLOPED>,
        row: usize,
        width: usize,
    ) {
        let wanted @ [near, far] = [self.row_lines[0][row], self.row_lines[1][row]];
        let known = match self.between.replace(wanted) {
            Some(held) if held[0] == near && held[1] == far => 2,
            Some(held) if held[1] == near => 1,
            _ => 0,
        };
        for &line in &wanted[known..] {
            self.advance(blend, line, width);
        }
        // One bit per row, found with no branch.
        let mut elsewhere = 0_u64;
        for other in 0..ROWS {
            elsewhere |=
                u64::from((self.row_lines[0][other] != near) | (self.row_lines[1][other] != far))
                    << other;
        }
        self.leaves_at = row + (elsewhere >> row).trailing_zeros() as usize;
    }

    /// Makes the far lattice row the near one, and `line` the far one.
    #[inline(always)]
    fn advance<const D: usize, const SLOPED: bool>(
        &mut self,
        blend: Blend<T, D, SLOPED>,
        line: u32,
        width: usize,
    ) {
        let (mut spans, coefficients) = (self.fixed, &mut self.coefficients);
        for column in 0..width.min(WIDTH) {
            spans[0].lines = [self.lines[0][column], self.lines[1][column]];
            spans[0].weights = [self.weights[0][column], self.weights[1][column]];
            spans[0].levers = [self.levers[0][column], self.levers[1][column]];
            let far = blend.row::<InLoop>(&spans, line);
            let [a, b, c, d] = row_coefficients::<T, SLOPED>(
                [self.far_row[0][column], self.far_row[1][column]],
                far,
            );
            (coefficients[0][column], coefficients[2][column], self.far_row[0][column]) =
                (a, c, far[0]);
            if SLOPED {
                (coefficients[1][column], coefficients[3][column], self.far_row[1][column]) =
                    (b, d, far[1]);
            }
        }
    }
}

pub(super) fn fill<T: Real, const D: usize, const SLOPED: bool>(
    fade: Fade,
    layers: &[Layer<T, D>],
    tile: &Tile<'_, T, D>,
    out: &mut [T],
    stride: usize,
) {
    if SMALL_STACK {
        return fill_singly::<T, D, SLOPED>(fade, layers, tile, out, stride);
    }
    for (group, layers) in layers.chunks(FUSED).enumerate() {
        let strips = Strips::<T, D, SLOPED> { fade, tile, stride, add: group > 0 };
        match *layers {
            [a] => strips.fill([a], out),
            [a, b] => strips.fill([a, b], out),
            [a, b, c] => strips.fill([a, b, c], out),
            [a, b, c, d] => strips.fill([a, b, c, d], out),
            _ => {}
        }
    }
}

/// One layer and one row at a time, for the least flash and stack.
#[inline(always)]
fn fill_singly<T: Real, const D: usize, const SLOPED: bool>(
    fade: Fade,
    layers: &[Layer<T, D>],
    tile: &Tile<'_, T, D>,
    out: &mut [T],
    stride: usize,
) {
    let tables = &mut [const { Tables::EMPTY }];
    for (index, layer) in layers.iter().enumerate() {
        let blend = Blend::<T, D, SLOPED>::new(layer, fade);
        for (strip, xs) in tile.xs().chunks(WIDTH).enumerate() {
            tables[0].begin_strip(blend, xs, tile.fixed());
            for (row, &y) in tile.ys().iter().enumerate() {
                tables[0].begin_band(blend, &[y]);
                tables[0].enter(blend, 0, xs.len());
                sum_together::<T, SLOPED, 1, 1>(
                    tables,
                    0,
                    xs.len(),
                    [&mut out[row * stride + strip * WIDTH..]],
                    index > 0,
                );
            }
        }
    }
}

struct Strips<'a, T, const D: usize, const SLOPED: bool> {
    fade: Fade,
    tile: &'a Tile<'a, T, D>,
    stride: usize,
    add: bool,
}

impl<T: Real, const D: usize, const SLOPED: bool> Strips<'_, T, D, SLOPED> {
    #[inline(never)]
    fn fill<const N: usize>(&self, layers: [Layer<T, D>; N], out: &mut [T]) {
        let (blends, tables) =
            (layers.map(|layer| Blend::new(&layer, self.fade)), &mut [const { Tables::EMPTY }; N]);
        for (strip, xs) in self.tile.xs().chunks(WIDTH).enumerate() {
            for (band, ys) in self.tile.ys().chunks(ROWS).enumerate() {
                self.begin(&blends, tables, (band == 0).then_some(xs), ys);
                let mut row = 0;
                while row < ys.len() {
                    let end = Self::enter(&blends, tables, row, xs.len()).min(ys.len());
                    let out = &mut out[(band * ROWS + row) * self.stride + strip * WIDTH..];
                    sum_rows::<T, SLOPED, N>(
                        tables,
                        row..end,
                        xs.len(),
                        out,
                        self.stride,
                        self.add,
                    );
                    row = end;
                }
            }
        }
    }

    /// Begins a band of rows, and a strip too if its columns are given.
    #[inline(never)]
    fn begin(
        &self,
        blends: &[Blend<T, D, SLOPED>],
        tables: &mut [Tables<T>],
        xs: Option<&[T]>,
        ys: &[T],
    ) {
        let fixed = self.tile.fixed();
        vectorize(
            #[inline(always)]
            move || {
                for (blend, tables) in blends.iter().zip(tables) {
                    if let Some(xs) = xs {
                        tables.begin_strip(blend.general(), xs, fixed);
                    }
                    tables.begin_band(blend.general(), ys);
                }
            },
        );
    }

    /// Brings every layer to this row, and returns the next at which one must move again.
    #[inline(never)]
    fn enter(
        blends: &[Blend<T, D, SLOPED>],
        tables: &mut [Tables<T>],
        row: usize,
        width: usize,
    ) -> usize {
        vectorize(
            #[inline(always)]
            move || {
                let mut end = ROWS;
                for (&blend, tables) in blends.iter().zip(tables) {
                    if tables.leaves_at == row {
                        tables.enter(blend, row, width);
                    }
                    end = end.min(tables.leaves_at);
                }
                end
            },
        )
    }
}

#[inline(never)]
fn sum_rows<T: Real, const SLOPED: bool, const N: usize>(
    tables: &[Tables<T>; N],
    rows: core::ops::Range<usize>,
    width: usize,
    out: &mut [T],
    stride: usize,
    add: bool,
) {
    vectorize(
        #[inline(always)]
        move || {
            let (mut row, mut out) = (rows.start, out);
            // Two rows at a time halve the loads from the tables, which would otherwise set the pace.
            while !add && row + 1 < rows.end {
                let (first, rest) = out.split_at_mut(stride);
                let (second, rest) = rest.split_at_mut(stride.min(rest.len()));
                sum_together::<T, SLOPED, N, 2>(tables, row, width, [first, second], false);
                (row, out) = (row + 2, rest);
            }
            for (row, out) in (row..rows.end).zip(out.chunks_mut(stride)) {
                if add {
                    sum_together::<T, SLOPED, N, 1>(tables, row, width, [out], true);
                } else {
                    sum_together::<T, SLOPED, N, 1>(tables, row, width, [out], false);
                }
            }
        },
    );
}

#[inline(always)]
fn sum_together<T: Real, const SLOPED: bool, const N: usize, const R: usize>(
    tables: &[Tables<T>; N],
    first_row: usize,
    width: usize,
    mut out: [&mut [T]; R],
    add: bool,
) {
    let mut places = [[(T::ZERO, T::ZERO); N]; R];
    for row in 0..R {
        for layer in 0..N {
            places[row][layer] = (
                tables[layer].t[(first_row + row) % ROWS],
                tables[layer].faded[(first_row + row) % ROWS],
            );
        }
    }
    // Every slice is cut to one length: a bounds check would send the last vector down the scalar path.
    let mut coefficients = [[&[][..]; 4]; N];
    for layer in 0..N {
        for index in 0..4 {
            coefficients[layer][index] = &tables[layer].coefficients[index][..width];
        }
    }
    for row in &mut out {
        *row = &mut core::mem::take(row)[..width];
    }
    for column in 0..width {
        let mut sums = [-T::ZERO; R];
        for row in 0..R {
            if add {
                sums[row] = out[row][column];
            }
            for layer in 0..N {
                let ([a, b, c, d], (t, faded)) = (coefficients[layer], places[row][layer]);
                sums[row] += between_rows::<T, SLOPED>(
                    [a[column], b[column], c[column], d[column]],
                    t,
                    faded,
                );
            }
        }
        for row in 0..R {
            out[row][column] = sums[row];
        }
    }
}
