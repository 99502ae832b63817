//! A sum of waves on a grid, as products of column and row phasors.
//!
//! The sizes here set the stack use and the speed. Each sample adds its waves in order whatever
//! they are, so they never change a result.

use noise_math::{Real, vectorize};
use num_complex::Complex;

use super::{Mode, Phasor, PlaneWaves, Shift, WaveValue, add_product};

/// The side of a tile: large enough to repay its phasors, and small enough to stay in the cache.
const TILE: usize = if noise_math::SMALL_STACK { 16 } else { 256 };
/// Waves added in one pass over a tile.
const GROUP: usize = 4;

/// One phasor for each column, or each row, of a tile.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Phasors<T> {
    re: [T; TILE],
    im: [T; TILE],
}

impl<T: Real> Phasors<T> {
    #[inline(always)]
    fn set(&mut self, coordinates: &[T], phasor: impl Fn(T) -> Complex<T>) {
        for ((re, im), &at) in self.re.iter_mut().zip(&mut self.im).zip(coordinates) {
            Complex { re: *re, im: *im } = phasor(at);
        }
    }

    #[inline(always)]
    fn get(&self, index: usize) -> Complex<T> {
        Complex::new(self.re[index], self.im[index])
    }
}

struct Tables<T> {
    columns: [Phasors<T>; GROUP],
    rows: [Phasors<T>; GROUP],
}

/// The point with this index in a grid whose first axis runs fastest.
#[inline]
pub(crate) fn point<T: Copy, const D: usize>(axes: [&[T]; D], mut index: usize) -> [T; D] {
    axes.map(|axis| {
        let coordinate = axis[index % axis.len()];
        index /= axis.len();
        coordinate
    })
}

/// Fills a grid of two or more dimensions that is not empty.
pub(super) fn fill<T: Real, V: WaveValue<T>, const D: usize>(
    PlaneWaves { modes, phasor, .. }: &PlaneWaves<T, D>,
    axes: [&[T]; D],
    shift: Shift<T>,
    values: &mut [V],
) {
    let [xs, ys, outer @ ..] = &axes[..] else { return };
    let blank = [Phasors { re: [T::ZERO; TILE], im: [T::ZERO; TILE] }; GROUP];
    let mut tables = Tables { columns: blank, rows: blank };
    let width = xs.len();
    for (mut rest, plane) in values.chunks_mut(width * ys.len()).enumerate() {
        let mut point = [T::ZERO; D];
        for (coordinate, axis) in point.iter_mut().skip(2).zip(outer) {
            *coordinate = axis[rest % axis.len()];
            rest /= axis.len();
        }
        for (ys, band) in ys.chunks(TILE).zip(plane.chunks_mut(width.saturating_mul(TILE))) {
            band.fill(V::from_real(T::ZERO));
            for (index, xs) in xs.chunks(TILE).enumerate() {
                let tile = &mut band[index * TILE..];
                for (number, group) in modes.chunks(GROUP).enumerate() {
                    let shifts = core::array::from_fn(|wave| shift.of(number * GROUP + wave));
                    tables.prepare(*phasor, group, xs, ys, point, shifts);
                    vectorize(
                        #[inline(always)]
                        || tables.add(group.len(), xs.len(), width, tile),
                    );
                }
            }
        }
    }
}

impl<T: Real> Tables<T> {
    #[inline(never)]
    fn prepare<const D: usize>(
        &mut self,
        phasor: Phasor,
        group: &[Mode<T, D>],
        xs: &[T],
        ys: &[T],
        point: [T; D],
        shifts: [T; GROUP],
    ) {
        vectorize(
            #[inline(always)]
            || {
                for (index, &mode) in group.iter().enumerate() {
                    self.columns[index].set(
                        xs,
                        #[inline(always)]
                        |x| mode.column_phasor(phasor, x),
                    );
                    self.rows[index].set(
                        ys,
                        #[inline(always)]
                        |y| {
                            let mut point = point;
                            point[1.min(D - 1)] = y;
                            mode.row_phasor(phasor, point, shifts[index])
                        },
                    );
                }
            },
        );
    }

    /// Adds the first `waves` waves to the first `columns` values of each row of `tile`.
    #[inline(always)]
    fn add<V: WaveValue<T>>(&self, waves: usize, columns: usize, stride: usize, tile: &mut [V]) {
        for (row, values) in tile.chunks_mut(stride).enumerate() {
            let values = &mut values[..columns.min(TILE)];
            if waves == GROUP {
                self.add_to_row::<V, GROUP>(0, row, values);
            } else {
                for wave in 0..waves {
                    self.add_to_row::<V, 1>(wave, row, values);
                }
            }
        }
    }

    #[inline(always)]
    fn add_to_row<V: WaveValue<T>, const N: usize>(
        &self,
        first: usize,
        row: usize,
        values: &mut [V],
    ) {
        let columns = &self.columns[first..first + N];
        let mut rows = [Complex::new(T::ZERO, T::ZERO); N];
        for wave in 0..N {
            rows[wave] = self.rows[first + wave].get(row);
        }
        for column in 0..values.len().min(TILE) {
            let mut sum = values[column];
            for wave in 0..N {
                sum = add_product(sum, columns[wave].get(column), rows[wave]);
            }
            values[column] = sum;
        }
    }
}
