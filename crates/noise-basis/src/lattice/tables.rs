//! What one layer keeps while going down a strip of columns.

use noise_math::Real;

use super::blend::{Blend, Span, row_coefficients};
use crate::SMALL_STACK;
use crate::rounding::InLoop;

/// Columns in a strip.
pub(super) const WIDTH: usize = if SMALL_STACK { 16 } else { 256 };
/// Rows whose place in the lattice is found together.
pub(super) const ROWS: usize = if SMALL_STACK { 1 } else { 64 };

/// One layer's state in a strip.
#[repr(C)]
#[cfg_attr(not(target_os = "none"), repr(align(64)))]
pub(super) struct Tables<T> {
    pub(super) coefficients: [[T; WIDTH]; 4],
    /// The far lattice row, which is the near one of the next cell.
    far_row: [[T; WIDTH]; 2],
    lines: [[u32; WIDTH]; 2],
    weights: [[T; WIDTH]; 2],
    levers: [[T; WIDTH]; 2],
    row_lines: [[u32; ROWS]; 2],
    pub(super) t: [T; ROWS],
    pub(super) faded: [T; ROWS],
    /// The hashes of the lattice rows that the coefficients lie between.
    between: Option<[u32; 2]>,
    /// The first row of the band that lies in other cells.
    pub(super) leaves_at: usize,
    /// The spans of z and w.
    fixed: [Span<T>; 4],
}

impl<T: Real> Tables<T> {
    pub(super) const EMPTY: Self = {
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
    pub(super) fn begin_strip<const D: usize, const SLOPED: bool>(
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
    pub(super) fn begin_band<const D: usize, const SLOPED: bool>(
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
    pub(super) fn enter<const D: usize, const SLOPED: bool>(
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
