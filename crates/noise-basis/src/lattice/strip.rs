//! The grid path of Perlin and value noise.
//!
//! Going down a strip of columns, each layer keeps the coefficients of the cells that it is in.
//! Until one of them leaves its cells, rows are sums from those tables, and each sample is stored once.

use core::ops::Range;

use noise_math::{Real, vectorize};

use super::Fade;
use super::blend::{Blend, between_rows};
use super::tables::{ROWS, Tables, WIDTH};
use crate::{Layer, SMALL_STACK, Tile};

/// Layers summed in one pass.
const FUSED: usize = 4;

/// A tile to fill: with the sum of some layers, or if `RIDGED` with an offset plus their ridges.
pub(super) struct Strips<'a, T, const D: usize, const SLOPED: bool, const RIDGED: bool> {
    pub(super) fade: Fade,
    pub(super) tile: &'a Tile<'a, T, D>,
    pub(super) stride: usize,
    pub(super) offset: T,
}

impl<T: Real, const D: usize, const SLOPED: bool, const RIDGED: bool>
    Strips<'_, T, D, SLOPED, RIDGED>
{
    pub(super) fn fill(&self, layers: &[Layer<T, D>], out: &mut [T]) {
        if SMALL_STACK {
            return self.fill_singly(layers, out);
        }
        for (group, layers) in layers.chunks(FUSED).enumerate() {
            match *layers {
                [a] => self.fill_fused([a], out, group > 0),
                [a, b] => self.fill_fused([a, b], out, group > 0),
                [a, b, c] => self.fill_fused([a, b, c], out, group > 0),
                [a, b, c, d] => self.fill_fused([a, b, c, d], out, group > 0),
                _ => {}
            }
        }
    }

    /// A ridge is folded before it is weighted.
    #[inline(always)]
    fn blend(&self, layer: &Layer<T, D>) -> Blend<T, D, SLOPED> {
        Blend::new(&if RIDGED { layer.with_amplitude(T::ONE) } else { *layer }, self.fade)
    }

    #[inline(always)]
    fn rows<const N: usize>(
        &self,
        layers: &[Layer<T, D>; N],
        width: usize,
        add: bool,
    ) -> Rows<T, SLOPED, RIDGED, N> {
        Rows {
            amplitudes: layers.each_ref().map(Layer::amplitude),
            offset: self.offset,
            width,
            stride: self.stride,
            add,
        }
    }

    /// One layer and one row at a time, for the least flash and stack.
    #[inline(always)]
    fn fill_singly(&self, layers: &[Layer<T, D>], out: &mut [T]) {
        let tables = &mut [const { Tables::EMPTY }];
        for (index, layer) in layers.iter().enumerate() {
            let blend = self.blend(layer);
            for (strip, xs) in self.tile.xs().chunks(WIDTH).enumerate() {
                let rows = self.rows(core::array::from_ref(layer), xs.len(), index > 0);
                tables[0].begin_strip(blend, xs, self.tile.fixed());
                for (row, &y) in self.tile.ys().iter().enumerate() {
                    tables[0].begin_band(blend, &[y]);
                    tables[0].enter(blend, 0, xs.len());
                    rows.write_row(
                        tables,
                        0,
                        &mut out[row * self.stride + strip * WIDTH..],
                        rows.add,
                    );
                }
            }
        }
    }

    #[inline(never)]
    fn fill_fused<const N: usize>(&self, layers: [Layer<T, D>; N], out: &mut [T], add: bool) {
        let (blends, tables) =
            (layers.map(|layer| self.blend(&layer)), &mut [const { Tables::EMPTY }; N]);
        for (strip, xs) in self.tile.xs().chunks(WIDTH).enumerate() {
            let rows = self.rows(&layers, xs.len(), add);
            for (band, ys) in self.tile.ys().chunks(ROWS).enumerate() {
                begin(&blends, tables, (band == 0).then_some(xs), ys, self.tile.fixed());
                let mut row = 0;
                while row < ys.len() {
                    let end = enter(&blends, tables, row, xs.len()).min(ys.len());
                    rows.write(
                        tables,
                        row..end,
                        &mut out[(band * ROWS + row) * self.stride + strip * WIDTH..],
                    );
                    row = end;
                }
            }
        }
    }
}

/// Begins a band of rows, and a strip too if its columns are given.
#[inline(never)]
fn begin<T: Real, const D: usize, const SLOPED: bool>(
    blends: &[Blend<T, D, SLOPED>],
    tables: &mut [Tables<T>],
    xs: Option<&[T]>,
    ys: &[T],
    fixed: [T; D],
) {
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
fn enter<T: Real, const D: usize, const SLOPED: bool>(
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

/// How far a row lies across each layer's cells, and the fade of that.
#[inline(always)]
fn places<T: Real, const N: usize>(tables: &[Tables<T>; N], row: usize) -> [(T, T); N] {
    let mut places = [(T::ZERO, T::ZERO); N];
    for layer in 0..N {
        places[layer] = (tables[layer].t[row % ROWS], tables[layer].faded[row % ROWS]);
    }
    places
}

/// How the rows of a strip are made from `N` layers' tables.
#[derive(Clone, Copy)]
struct Rows<T, const SLOPED: bool, const RIDGED: bool, const N: usize> {
    amplitudes: [T; N],
    offset: T,
    width: usize,
    stride: usize,
    add: bool,
}

impl<T: Real, const SLOPED: bool, const RIDGED: bool, const N: usize> Rows<T, SLOPED, RIDGED, N> {
    #[inline(always)]
    fn sum(
        &self,
        coefficients: &[[&[T]; 4]; N],
        places: [(T, T); N],
        column: usize,
        before: Option<T>,
    ) -> T {
        let mut sum = before.unwrap_or(if RIDGED { self.offset } else { -T::ZERO });
        for layer in 0..N {
            let ([a, b, c, d], (t, faded)) = (coefficients[layer], places[layer]);
            let value =
                between_rows::<T, SLOPED>([a[column], b[column], c[column], d[column]], t, faded);
            let ridge = T::ONE - value.abs();
            sum += if RIDGED { self.amplitudes[layer] * (ridge * ridge) } else { value };
        }
        sum
    }

    /// The tables cut to the strip's width. A bounds check left in a loop would send its last vector down the scalar path.
    #[inline(always)]
    fn coefficients<'a>(&self, tables: &'a [Tables<T>; N]) -> [[&'a [T]; 4]; N] {
        let mut coefficients = [[&[][..]; 4]; N];
        for layer in 0..N {
            for index in 0..4 {
                coefficients[layer][index] = &tables[layer].coefficients[index][..self.width];
            }
        }
        coefficients
    }

    #[inline(always)]
    fn write_row(&self, tables: &[Tables<T>; N], row: usize, out: &mut [T], add: bool) {
        let (coefficients, places, out) =
            (self.coefficients(tables), places(tables, row), &mut out[..self.width]);
        for column in 0..self.width {
            out[column] = self.sum(&coefficients, places, column, add.then_some(out[column]));
        }
    }

    #[inline(never)]
    fn write(self, tables: &[Tables<T>; N], rows: Range<usize>, out: &mut [T]) {
        vectorize(
            #[inline(always)]
            move || {
                let (this, mut row) = (self, rows.start);
                let (coefficients, Self { width, stride, .. }) = (this.coefficients(tables), this);
                // Two rows at a time halve the loads from the tables, which would otherwise set the pace.
                while !this.add && row + 1 < rows.end {
                    let (first, second) = out[(row - rows.start) * stride..].split_at_mut(stride);
                    let (first, second) = (&mut first[..width], &mut second[..width]);
                    let (upper, lower) = (places(tables, row), places(tables, row + 1));
                    for column in 0..width {
                        (first[column], second[column]) = (
                            this.sum(&coefficients, upper, column, None),
                            this.sum(&coefficients, lower, column, None),
                        );
                    }
                    row += 2;
                }
                for row in row..rows.end {
                    let out = &mut out[(row - rows.start) * stride..];
                    if this.add {
                        this.write_row(tables, row, out, true)
                    } else {
                        this.write_row(tables, row, out, false)
                    }
                }
            },
        );
    }
}
