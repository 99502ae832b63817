//! The Fourier transform from half a spectrum to a real array of up to three axes.
//!
//! It is our own because the usual crates need `std`, and choose their algorithm by processor. Here the
//! sizes alone decide the order of every sum.

mod line;
mod passes;

use alloc::vec::Vec;
use core::array::from_fn;

use noise_math::check::Checked;
use noise_math::{Real, sin_cos_turns};
use num_complex::Complex;

use self::line::Line;
pub(crate) use self::passes::smooth_length;
use crate::memory::filled;

/// The lines that are transformed side by side. It sets the bits.
pub(crate) const LANES: usize = 8;

/// One term of each of those lines: their real parts, then their imaginary parts.
pub(crate) type Bundle<T> = [[T; LANES]; 2];

/// One term of half a spectrum.
#[derive(Clone, Copy)]
pub(crate) struct Term {
    pub(crate) index: [usize; 3],
    /// Whether it also stands for its mirror image, which is its conjugate.
    pub(crate) is_paired: bool,
}

/// How an output of several axes is laid out.
#[derive(Clone, Copy)]
pub(crate) enum Order {
    /// With x fastest.
    Rows,
    /// As the terms are: in strips that are [`LANES`] wide.
    Strips,
}

/// x(j) = Re Σ c(k)·exp(2πi·j·k/period), for the first `size` values of j on each axis.
///
/// The terms come in *columns* along y, each of them [`LANES`] wide in x. A lone axis is folded into x
/// and y, so that it too fills the lanes and fits the cache.
#[derive(Clone, Debug)]
pub(crate) struct Transform<T> {
    lines: [Line<T>; 3],
    /// The outputs that are wanted along each of those.
    wanted: [usize; 3],
    /// For a folded axis, the factors between its two transforms.
    twists: Option<Vec<Bundle<T>>>,
}

impl<T: Real> Transform<T> {
    pub(crate) fn new(period: [usize; 3], size: [usize; 3]) -> Checked<Self> {
        let [length, 1, 1] = period else {
            let [x, y, z] = period.map(Line::new);
            return Ok(Self { lines: [x?, y?, z?], wanted: size, twists: None });
        };
        let across = (1..=length.isqrt()).rfind(|&factor| length % factor == 0).unwrap_or(1);
        let down = length / across;
        let wanted = [size[0].div_ceil(down), size[0].min(down), 1];
        let mut twists = filled(strips(across) * wanted[1], zero())?;
        for (place, [re, im]) in twists.iter_mut().enumerate() {
            let (first, y) = (place / wanted[1] * LANES, place % wanted[1]);
            for lane in 0..LANES.min(across / 2 + 1 - first) {
                Complex { re: re[lane], im: im[lane] } = root(((first + lane) * y) as u64, length);
            }
        }
        let lines = [Line::new(across)?, Line::new(down)?, Line::new(1)?];
        Ok(Self { lines, wanted, twists: Some(twists) })
    }

    /// The number of columns, and the bundles in each.
    pub(crate) fn columns(&self) -> [usize; 2] {
        let [x, y, z] = &self.lines;
        [strips(x.length()) * z.length(), y.length()]
    }

    /// Calls `visit` with the row, the lane and the term of each place that counts in a column's first `rows`.
    #[inline(always)]
    pub(crate) fn each_term(
        &self,
        column: usize,
        rows: usize,
        mut visit: impl FnMut(usize, usize, Term),
    ) {
        let [across, _, deep] = self.lines.each_ref().map(Line::length);
        let (first, z) = (column / deep * LANES, column % deep);
        for y in 0..rows {
            for lane in 0..LANES.min(across / 2 + 1 - first) {
                let x = first + lane;
                let index = if self.twists.is_some() { [x + across * y, 0, 0] } else { [x, y, z] };
                visit(y, lane, Term { index, is_paired: x != 0 && 2 * x != across });
            }
        }
    }

    /// `terms` overwrites a column with its terms. `out` changes only on success.
    pub(crate) fn run(
        &self,
        terms: &mut dyn FnMut(usize, &mut [Bundle<T>]),
        order: Order,
        out: &mut [T],
    ) -> Checked<()> {
        let [x, y, z] = &self.lines;
        let [_, height, depth] = self.wanted;
        let mut work = filled(x.room().max(y.room()).max(z.room()), zero())?;
        let mut slab = filled(if z.length() > 1 { z.length() * height } else { 0 }, zero())?;
        let mut halfway = filled(strips(x.length()) * height * depth, zero())?;

        for (strip, halfway) in halfway.chunks_exact_mut(height * depth).enumerate() {
            let planes = if z.length() > 1 { &mut slab[..] } else { &mut *halfway };
            for (plane, rows) in planes.chunks_exact_mut(height).enumerate() {
                terms(strip * z.length() + plane, &mut work[..y.length()]);
                y.transform(&mut work);
                rows.iter_mut().zip(y.places()).for_each(|(row, &place)| *row = work[place]);
            }
            if let Some(twists) = &self.twists {
                passes::multiply(halfway, &twists[strip * height..]);
            }
            for row in 0..height.min(slab.len()) {
                work.iter_mut().zip(slab[row..].iter().step_by(height)).for_each(|(a, b)| *a = *b);
                z.transform(&mut work);
                let pillar = halfway[row..].iter_mut().step_by(height);
                pillar.zip(z.places()).for_each(|(value, &place)| *value = work[place]);
            }
        }
        for first in (0..height * depth).step_by(2 * LANES) {
            self.gather_rows(&halfway, first, &mut work);
            x.transform(&mut work);
            self.write_rows(&work, first, order, out);
        }
        Ok(())
    }

    /// Each row's transform is real, so one row goes in as it is, and another times i.
    fn gather_rows(&self, halfway: &[Bundle<T>], first: usize, work: &mut [Bundle<T>]) {
        let (length, rows) = (self.lines[0].length(), self.wanted[1] * self.wanted[2]);
        let nothing = zero();
        for (strip, bundles) in halfway.chunks_exact(rows).enumerate() {
            let both: [&Bundle<T>; 2 * LANES] =
                from_fn(|row| bundles.get(first + row).unwrap_or(&nothing));
            for lane in 0..LANES.min(length / 2 + 1 - strip * LANES) {
                let index = strip * LANES + lane;
                let across = |half: usize, part: usize| -> [T; LANES] {
                    from_fn(|row| both[half * LANES + row][part][lane])
                };
                let (a_re, b_re) = (across(0, 0), across(1, 0));
                if index == 0 || 2 * index == length {
                    work[index] = [a_re, b_re];
                    continue;
                }
                let (a_im, b_im) = (across(0, 1), across(1, 1));
                work[index] = [from_fn(|i| a_re[i] - b_im[i]), from_fn(|i| b_re[i] + a_im[i])];
                work[length - index] =
                    [from_fn(|i| a_re[i] + b_im[i]), from_fn(|i| b_re[i] - a_im[i])];
            }
        }
    }

    fn write_rows(&self, work: &[Bundle<T>], first: usize, order: Order, out: &mut [T]) {
        let [width, height, depth] = self.wanted;
        let count = (height * depth - first).min(2 * LANES);
        let places = &self.lines[0].places()[..width];
        if self.twists.is_some() {
            for (run, &place) in out.chunks_mut(self.lines[1].length()).zip(places) {
                let values = &work[place].as_flattened()[..count];
                run.iter_mut().skip(first).zip(values).for_each(|(to, from)| *to = *from);
            }
            return;
        }
        let (strip_stride, row_stride) = match order {
            Order::Rows => (LANES, width),
            Order::Strips => (LANES * height * depth, LANES),
        };
        for (strip, places) in places.chunks(LANES).enumerate() {
            let columns: [&[T]; LANES] =
                from_fn(|lane| work[places[lane.min(places.len() - 1)]].as_flattened());
            for row in 0..count {
                let values: [T; LANES] = from_fn(|lane| columns[lane][row]);
                let run = &mut out[strip * strip_stride + (first + row) * row_stride..];
                if places.len() == LANES {
                    run[..LANES].copy_from_slice(&values);
                } else {
                    run[..places.len()].copy_from_slice(&values[..places.len()]);
                }
            }
        }
    }
}

/// How many columns it takes to cover half of an axis.
fn strips(length: usize) -> usize {
    (length / 2 + 1).div_ceil(LANES)
}

pub(crate) fn zero<T: Real>() -> Bundle<T> {
    [[T::ZERO; LANES]; 2]
}

/// exp(2πi·`power`/`length`).
fn root<T: Real>(power: u64, length: usize) -> Complex<T> {
    let (sine, cosine) = sin_cos_turns((power % length as u64) as f64 / length as f64);
    Complex::new(T::from_f64(cosine), T::from_f64(sine))
}

#[cfg(test)]
mod tests {
    use core::f64::consts::TAU;

    use super::*;
    use crate::Draws;

    fn check(period: [usize; 3], size: [usize; 3]) {
        let transform = Transform::<f64>::new(period, size).unwrap();
        let (mut found, mut terms) = (alloc::vec![f64::NAN; size.iter().product()], Vec::new());
        let mut draw = |column: usize, bundles: &mut [Bundle<f64>]| {
            let parts = bundles.as_flattened_mut().as_flattened_mut();
            Draws::new(1, column as u64).fill_normal::<f64, f64>(parts);
            transform.each_term(column, bundles.len(), |row, lane, term| {
                terms.push((term, bundles[row][0][lane], bundles[row][1][lane]));
            });
        };
        transform.run(&mut draw, Order::Rows, &mut found).unwrap();

        let weight = |term: &Term| 1 + usize::from(term.is_paired);
        let total: usize = period.iter().product();
        assert_eq!(terms.iter().map(|(term, ..)| weight(term)).sum::<usize>(), total);
        for (at, found) in found.into_iter().enumerate() {
            let point = [at % size[0], at / size[0] % size[1], at / size[0] / size[1]];
            let wave = |(term, re, im): &(Term, f64, f64)| {
                let turns =
                    |a: usize| (term.index[a] * point[a] % period[a]) as f64 / period[a] as f64;
                let (sine, cosine) = libm::sincos(TAU * (turns(0) + turns(1) + turns(2)));
                weight(term) as f64 * (re * cosine - im * sine)
            };
            let error = found - terms.iter().map(wave).sum::<f64>();
            assert!(
                error.abs() < 1e-13 * libm::sqrt(total as f64),
                "{period:?} {point:?}: {error}"
            );
        }
    }

    #[test]
    fn every_length_of_a_line_gives_the_plain_sum() {
        for length in (1..=70).chain([97, 128, 289, 360, 625, 1024, 1058]) {
            check([length, 1, 1], [length, 1, 1]);
            check([length, 1, 1], [length / 3 + 1, 1, 1]);
        }
    }

    #[test]
    fn planes_and_volumes_give_the_plain_sum() {
        for period in
            [[1, 5, 1], [1, 1, 6], [2, 2, 2], [34, 20, 1], [7, 37, 1], [4, 1, 9], [18, 7, 11]]
        {
            check(period, period);
            check(period, period.map(|side| side / 2 + 1));
        }
    }
}
