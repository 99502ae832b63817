//! Runs a [`Recursion`] along every axis of an image, on many lines at once.
//!
//! Lines are independent, so the sizes here never change a result.

use noise_math::{Real, vectorize};

use super::recursion::{Recursion, State};

/// Columns filtered side by side.
const STRIP: usize = if noise_math::SMALL_STACK { 16 } else { 1024 };
/// The side of the squares in which rows are transposed, so that they too lie side by side.
const SIDE: usize = 16;
/// Squares copied at a time. Rows a power of two apart compete for the cache, so visits are few.
const SQUARES: usize = if noise_math::SMALL_STACK { 1 } else { 8 };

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
    let blank = Square([[T::ZERO; SIDE]; SIDE]);
    let (mut tile, mut spare) = ([blank; SQUARES], blank);
    let tiles = width.div_ceil(SQUARES * SIDE);
    for backwards in [false, true] {
        let ordered =
            |index: usize, count: usize| if backwards { count - 1 - index } else { index };
        for index in 0..tiles {
            let start = SQUARES * SIDE * ordered(index, tiles);
            let span = start..width.min(start + SQUARES * SIDE);
            for line in 0..SIDE {
                let Some(row) = rows.get(line * width..(line + 1) * width) else { break };
                for (square, part) in tile.iter_mut().zip(row[span.clone()].chunks(SIDE)) {
                    copy(part, &mut square.0[line]);
                }
            }
            let squares = span.len().div_ceil(SIDE);
            for index in 0..squares {
                let index = ordered(index, squares);
                let (square, columns) = (&mut tile[index], SIDE.min(span.len() - index * SIDE));
                // A whole square fits its place either way round, so it waits there transposed.
                let ragged = columns < SIDE || rows.len() < SIDE * width;
                if ragged || !backwards {
                    square.transpose(&mut spare);
                }
                for column in 0..columns {
                    lines.step(&filter, &mut square.0[ordered(column, columns)]);
                }
                if ragged || backwards {
                    square.transpose(&mut spare);
                }
            }
            for line in 0..SIDE {
                let Some(row) = rows.get_mut(line * width..(line + 1) * width) else { break };
                for (square, part) in tile.iter().zip(row[span.clone()].chunks_mut(SIDE)) {
                    copy(&square.0[line], part);
                }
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

#[derive(Clone, Copy)]
#[repr(align(64))]
struct Square<T>([[T; SIDE]; SIDE]);

impl<T: Real> Square<T> {
    /// Four perfect shuffles swap the four bits of the row with those of the column.
    #[inline(always)]
    fn transpose(&mut self, spare: &mut Self) {
        for _ in 0..2 {
            shuffle(self.0.as_flattened(), spare.0.as_flattened_mut());
            shuffle(spare.0.as_flattened(), self.0.as_flattened_mut());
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

#[cfg(test)]
mod tests {
    extern crate std;
    use std::{vec, vec::Vec};

    use super::*;
    use crate::Draws;

    fn blurred<T: Real>(radius: f64, size: &[usize], mut values: Vec<T>) -> Vec<T> {
        blur(&Recursion::new(radius).unwrap(), size, &mut values);
        values
    }

    /// The kernel, from the middle of a line so long that its ends play no part.
    fn kernel(radius: f64) -> Vec<f64> {
        let mut impulse = vec![0.0; 8001];
        impulse[4000] = 1.0;
        blurred(radius, &[8001], impulse).split_off(4000)
    }

    #[test]
    fn centre_taps_are_those_of_gmic() {
        let radii = [0.25, 0.5, 1.0, 2.0, 8.0, 32.0];
        let taps = [0.98259, 0.87149, 0.43227, 0.20784, 0.05005, 0.01264];
        for (radius, tap) in radii.into_iter().zip(taps) {
            assert!((kernel(radius)[0] - tap).abs() < 6e-6, "{radius}: {}", kernel(radius)[0]);
        }
        assert!(Recursion::<f64>::new(0.099).is_none());
    }

    #[test]
    fn small_radii_have_the_kernel_of_deriche() {
        for radius in [0.1, 0.3, 0.499] {
            let (kernel, c) = (kernel(radius), 1.695 / radius);
            for lag in 1..6 {
                let expected = (1.0 + c * lag as f64) * libm::exp(-c * lag as f64);
                assert!((kernel[lag] / kernel[0] - expected).abs() < 1e-14);
            }
        }
    }

    #[test]
    fn gain_is_one_at_large_radii_in_f32() {
        for radius in [300.0, 3000.0] {
            let length = 40 * radius as usize;
            let line = blurred(radius, &[length], vec![1.0_f32; length]);
            assert!((line[length / 2] - 1.0).abs() < 3e-4, "{}", line[length / 2]);
            assert!((line[0] - 0.5).abs() < 2e-3 && (line[length - 1] - 0.5).abs() < 2e-3);
        }
    }

    #[test]
    fn equals_a_convolution_with_zeros_outside() {
        let sizes = [[150, 35, 1], [1, 40, 1], [16, 16, 3], [5, 1, 4], [1040, 2, 1]];
        for (size, radius) in sizes.into_iter().flat_map(|size| [0.3, 2.0, 90.0].map(|r| (size, r)))
        {
            let mut expected = vec![0.0; 2 * size.iter().product::<usize>()];
            Draws::new(1, 0).fill_normal(&mut expected);
            let (found, kernel) = (blurred(radius, &size, expected.clone()), kernel(radius));
            let mut stride = 1;
            for length in size.into_iter().filter(|&length| length > 1) {
                let convolve = |index: usize| {
                    let at = index / stride % length;
                    let line = expected[index - at * stride..].iter().step_by(stride).take(length);
                    line.enumerate().map(|(i, value)| value * kernel[i.abs_diff(at)]).sum()
                };
                expected = (0..expected.len()).map(convolve).collect();
                stride *= length;
            }
            let close = found.iter().zip(&expected).all(|(a, b): (&f64, _)| (a - b).abs() < 1e-12);
            assert!(close, "{size:?} at radius {radius}");
        }
    }
}
