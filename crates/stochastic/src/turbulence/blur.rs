//! Runs a [`Recursion`] along every axis of an image, on many lines at once.
//!
//! Lines are independent, so the sizes here never change a result.

use noise_math::{Real, vectorize};

use super::recursion::{Recursion, State};

/// Columns filtered side by side.
const STRIP: usize = if cfg!(target_os = "none") { 16 } else { 512 };
/// The side of the squares in which rows are transposed, so that they too lie side by side.
const SIDE: usize = 16;

/// Blurs the images in `values`, which lie one after another. Everything outside counts as zero.
pub(super) fn blur<T: Real>(filter: &Recursion<T>, size: &[usize], values: &mut [T]) {
    let mut stride = 1;
    // G'MIC leaves an axis of one sample alone.
    for &length in size.iter().filter(|&&length| length > 1) {
        if stride == 1 {
            for rows in values.chunks_mut(length.saturating_mul(SIDE)) {
                vectorize(
                    #[inline(always)]
                    || blur_rows(*filter, length, rows),
                );
            }
        } else {
            for plane in values.chunks_mut(stride * length) {
                vectorize(
                    #[inline(always)]
                    || blur_columns(*filter, stride, plane),
                );
            }
        }
        stride *= length;
    }
}

/// The states of `N` lines.
#[repr(align(64))]
struct Lines<T, const N: usize>([[T; N]; 3]);

impl<T: Real, const N: usize> Lines<T, N> {
    #[inline(always)]
    fn new() -> Self {
        Self([[T::ZERO; N]; 3])
    }

    #[inline(always)]
    fn get(&self, line: usize) -> State<T> {
        [self.0[0][line], self.0[1][line], self.0[2][line]]
    }

    #[inline(always)]
    fn set(&mut self, line: usize, state: State<T>) {
        [self.0[0][line], self.0[1][line], self.0[2][line]] = state;
    }

    /// Filters one value of each line in place.
    #[inline(always)]
    fn step(&mut self, filter: &Recursion<T>, values: &mut [T]) {
        for line in 0..N.min(values.len()) {
            let (state, output) = filter.step(self.get(line), values[line]);
            self.set(line, state);
            values[line] = output;
        }
    }

    #[inline(always)]
    fn turn_back(&mut self, filter: &Recursion<T>) {
        for line in 0..N {
            self.set(line, filter.turn_back(self.get(line)));
        }
    }
}

#[inline(always)]
fn blur_columns<T: Real>(filter: Recursion<T>, width: usize, plane: &mut [T]) {
    for start in (0..width).step_by(STRIP) {
        let mut lines = Lines::<T, STRIP>::new();
        for row in plane.chunks_exact_mut(width) {
            lines.step(&filter, &mut row[start..]);
        }
        lines.turn_back(&filter);
        for row in plane.chunks_exact_mut(width).rev() {
            lines.step(&filter, &mut row[start..]);
        }
    }
}

/// Blurs up to [`SIDE`] rows.
#[inline(always)]
fn blur_rows<T: Real>(filter: Recursion<T>, width: usize, rows: &mut [T]) {
    let mut lines = Lines::<T, SIDE>::new();
    let mut square = Square([[[T::ZERO; SIDE]; SIDE]; 2]);
    let squares = width.div_ceil(SIDE);
    for backwards in [false, true] {
        for index in 0..squares {
            let start = SIDE * if backwards { squares - 1 - index } else { index };
            let columns = SIDE.min(width - start);
            for (line, row) in square.0[0].iter_mut().zip(rows.chunks(width)) {
                copy(&row[start..], line);
            }
            square.transpose();
            for index in 0..columns {
                let column = if backwards { columns - 1 - index } else { index };
                lines.step(&filter, &mut square.0[0][column]);
            }
            square.transpose();
            for (line, row) in square.0[0].iter().zip(rows.chunks_mut(width)) {
                copy(line, &mut row[start..]);
            }
        }
        lines.turn_back(&filter);
    }
}

/// Copies up to [`SIDE`] values, as one vector where there are that many.
#[inline(always)]
fn copy<T: Real>(from: &[T], to: &mut [T]) {
    if let (Some(from), Some(to)) = (from.first_chunk::<SIDE>(), to.first_chunk_mut()) {
        *to = *from;
    } else {
        copy_ragged(from, to);
    }
}

/// Out of line, or the compiler merges both copies into one call of `memcpy`.
#[inline(never)]
fn copy_ragged<T: Real>(from: &[T], to: &mut [T]) {
    let length = from.len().min(to.len());
    to[..length].copy_from_slice(&from[..length]);
}

/// A square of values, and room to shuffle it.
#[repr(align(64))]
struct Square<T>([[[T; SIDE]; SIDE]; 2]);

impl<T: Real> Square<T> {
    /// Four perfect shuffles swap the four bits of the row with those of the column.
    #[inline(always)]
    fn transpose(&mut self) {
        let [square, spare] = &mut self.0;
        for _ in 0..2 {
            shuffle(square.as_flattened(), spare.as_flattened_mut());
            shuffle(spare.as_flattened(), square.as_flattened_mut());
        }
    }
}

#[inline(always)]
fn shuffle<T: Real>(from: &[T], to: &mut [T]) {
    const HALF: usize = SIDE * SIDE / 2;
    for index in 0..HALF {
        to[2 * index] = from[index];
        to[2 * index + 1] = from[HALF + index];
    }
}
