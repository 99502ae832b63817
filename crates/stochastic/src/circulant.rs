//! Gaussian arrays that wrap round, whose Fourier terms are independent (Davies and Harte, 1987; Wood and
//! Chan, 1994; Dietrich and Newsam, 1997).

use alloc::vec::Vec;
use core::array::from_fn;

use noise_math::Real;
use noise_math::check::{Checked, count, product};

use crate::Draws;
use crate::fourier::{Bundle, LANES, Order, Term, Transform, zero};
use crate::memory::filled;

/// The lag or frequency that an index stands for: the one nearest to zero.
#[inline]
pub(crate) fn signed(index: [usize; 3], period: [usize; 3]) -> [f64; 3] {
    let back = |axis: usize| if 2 * index[axis] > period[axis] { period[axis] } else { 0 };
    from_fn(|axis| (index[axis] as isize - back(axis) as isize) as f64)
}

/// The size of an array that wraps round.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Period {
    pub(crate) sides: [usize; 3],
    /// Whether its covariance is the same for y and −y, which halves the work and the memory of a plan.
    is_even: bool,
}

impl Period {
    /// Refuses sides that, with their padding, could overflow.
    pub(crate) fn new(sides: [usize; 3], is_even: bool) -> Checked<Self> {
        let points = product(&sides).unwrap_or(usize::MAX);
        let fits = points <= usize::MAX >> 6 && sides.iter().all(|&side| side as u64 <= 1 << 31);
        count("the number of points to transform", points, fits, "few enough to fit in memory")?;
        Ok(Self { sides, is_even: is_even && sides[1] > 1 })
    }

    /// How many of a column's rows differ. Row y of the others is like row `rows` − y.
    fn distinct(self, rows: usize) -> usize {
        if self.is_even { rows / 2 + 1 } else { rows }
    }
}

/// The variance of each Fourier term of a covariance that wraps round. It exists only if none is negative.
pub(crate) struct Powers {
    period: Period,
    /// The terms along each axis that are kept: the first half of x, and perhaps of y.
    size: [usize; 3],
    /// In [`Order::Strips`].
    kept: Vec<f64>,
}

impl Powers {
    /// `covariance` takes a lag in samples.
    pub(crate) fn of(period: Period, mut covariance: impl FnMut([f64; 3]) -> f64) -> Checked<Self> {
        let [width, height, depth] = period.sides;
        let size = [width / 2 + 1, period.distinct(height), depth];
        let share = 1.0 / (width * height * depth) as f64;
        let mut kept = filled(size[0].next_multiple_of(LANES) * size[1] * depth, 0.0)?;
        let transform = Transform::new(period.sides, size)?;
        let mut terms = |column: usize, bundles: &mut [Bundle<f64>]| {
            let (rows, distinct) = (bundles.len(), period.distinct(bundles.len()));
            bundles[..distinct].fill(zero());
            transform.each_term(column, distinct, |row, lane, term| {
                bundles[row][0][lane] = share * covariance(signed(term.index, period.sides));
            });
            (distinct..rows).for_each(|row| bundles[row] = bundles[rows - row]);
        };
        transform.run(&mut terms, Order::Strips, &mut kept)?;
        Ok(Self { period, size, kept })
    }

    /// The variance that is gained by taking negative powers as zero. No covariance changes by more.
    pub(crate) fn excess(&self) -> f64 {
        let ([width, height, _], [_, rows, depth]) = (self.period.sides, self.size);
        let copies =
            |index: usize, side: usize| if index == 0 || 2 * index == side { 1.0 } else { 2.0 };
        let negative = self.kept.iter().enumerate().filter(|&(_, &power)| power < 0.0);
        negative.fold(0.0, |sum, (place, power)| {
            let (x, y) =
                (place / (LANES * rows * depth) * LANES + place % LANES, place / LANES % rows);
            sum - power
                * copies(x, width)
                * if self.period.is_even { copies(y, height) } else { 1.0 }
        })
    }

    #[inline]
    pub(crate) fn at(&self, [x, y, z]: [usize; 3]) -> f64 {
        // Only a lone axis is asked for its second half.
        let (x, [_, rows, depth]) = (x.min(self.period.sides[0] - x), self.size);
        self.kept[((x / LANES * depth + z) * rows + y) * LANES + x % LANES]
    }
}

/// Draws the first samples of such an array.
#[derive(Clone, Debug)]
pub(crate) struct Circulant<T> {
    period: Period,
    transform: Transform<T>,
    /// The deviation of each part of each term, for the distinct rows of column after column.
    deviations: Vec<[T; LANES]>,
    /// The variance of a sample.
    pub(crate) variance: f64,
}

impl<T: Real> Circulant<T> {
    pub(crate) fn of(powers: &Powers, size: [usize; 3]) -> Checked<Self> {
        Self::new(powers.period, size, |index| powers.at(index))
    }

    pub(crate) fn new(
        period: Period,
        size: [usize; 3],
        mut power: impl FnMut([usize; 3]) -> f64,
    ) -> Checked<Self> {
        let transform = Transform::new(period.sides, size)?;
        let [columns, all_rows] = transform.columns();
        let (rows, mut variance) = (period.distinct(all_rows), 0.0);
        let mut deviations = filled(columns * rows, [T::ZERO; LANES])?;
        for (column, deviations) in deviations.chunks_exact_mut(rows).enumerate() {
            transform.each_term(column, rows, |row, lane, Term { index, is_paired }| {
                let (power, pair) = (power(index).greater(0.0), if is_paired { 2.0 } else { 1.0 });
                let has_mirror = row > 0 && all_rows - row >= rows;
                variance += power * if has_mirror { pair + pair } else { pair };
                deviations[row][lane] = T::from_f64(Real::sqrt(power / pair));
            });
        }
        Ok(Self { period, transform, deviations, variance })
    }

    /// The samples are multiplied by `scale`.
    pub(crate) fn fill(&self, draws: Draws, scale: T, out: &mut [T]) -> Checked<()> {
        self.shape(&mut |first, normals| draws.offset(first).fill_normal::<T, T>(normals), out)?;
        out.iter_mut().for_each(|value| *value *= scale);
        Ok(())
    }

    /// `draw` gives the normals from the one with this index on.
    fn shape(&self, draw: &mut dyn FnMut(u64, &mut [T]), out: &mut [T]) -> Checked<()> {
        let mut terms = |column: usize, bundles: &mut [Bundle<T>]| {
            let (rows, distinct) = (bundles.len(), self.period.distinct(bundles.len()));
            let normals = bundles.as_flattened_mut().as_flattened_mut();
            draw(column as u64 * normals.len() as u64, normals);
            for (row, bundle) in bundles.iter_mut().enumerate() {
                let like = if row < distinct { row } else { rows - row };
                let deviations = self.deviations[column * distinct + like];
                *bundle = bundle.map(|part| from_fn(|lane| part[lane] * deviations[lane]));
            }
        };
        self.transform.run(&mut terms, Order::Rows, out)
    }
}

#[cfg(test)]
impl Circulant<f64> {
    /// The covariance of every two of `samples`, from the response to each draw: exact, with no sampling.
    pub(crate) fn covariances(&self, samples: usize) -> Vec<f64> {
        let (mut sums, mut response) =
            (alloc::vec![0.0; samples * samples], alloc::vec![0.0; samples]);
        let [columns, rows] = self.transform.columns();
        for kicked in 0..(columns * rows * 2 * LANES) as u64 {
            let mut impulse = |first: u64, normals: &mut [f64]| {
                (first..)
                    .zip(normals)
                    .for_each(|(index, normal)| *normal = f64::from(index == kicked));
            };
            self.shape(&mut impulse, &mut response).unwrap();
            for (pair, sum) in sums.iter_mut().enumerate() {
                *sum += response[pair / samples] * response[pair % samples];
            }
        }
        sums
    }
}
