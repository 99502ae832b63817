#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::array::from_fn;

use noise_core::Noise;
use noise_math::{ParameterError, Real, SMALL_STACK};

use crate::{Error, Point, Scatter};

/// How many points the density is sampled at together.
const BATCH: usize = if SMALL_STACK { 16 } else { 256 };

/// The points of a scatter that a noise keeps. See [`Scatter::thin`].
///
/// ```
/// use noise_scatter::Scatter;
///
/// let eastward = |_seed: u64, [x, _y]: [f64; 2]| x / 100.0;
/// let bushes = Scatter::new(2.0).thin(eastward).points(7, [-100.0, 0.0], [100.0, 100.0])?;
/// assert!(bushes.len() > 500 && bushes.iter().all(|bush| bush.position()[0] > 0.0));
/// # Ok::<(), noise_scatter::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Thinned<N> {
    pub(crate) scatter: Scatter,
    pub(crate) density: N,
}

impl<N> Thinned<N> {
    /// As [`Scatter::for_each`]. The noise gets the same seed, and is sampled on its vector path.
    ///
    /// # Errors
    /// As there, or if a setting of the noise is invalid. Also if the noise is NaN at a point, in which case
    /// some points may have been visited.
    pub fn for_each<T: Real, const D: usize>(
        &self,
        seed: u64,
        low: [T; D],
        high: [T; D],
        mut visit: impl FnMut(Point<T, D>),
    ) -> Result<(), Error>
    where
        N: Noise<T, D>,
    {
        let mut batch = Batch { axes: [[T::ZERO; BATCH]; D], ids: [0; BATCH], count: 0 };
        let mut outcome = Ok(());
        self.scatter.for_each(seed, low, high, |point| {
            if outcome.is_ok() {
                batch.push(point);
                if batch.count == BATCH {
                    outcome = batch.sift(&self.density, seed, &mut visit);
                }
            }
        })?;
        outcome.and_then(|()| batch.sift(&self.density, seed, &mut visit))
    }

    /// The points that [`for_each`](Self::for_each) visits.
    ///
    /// # Errors
    /// As for `for_each`.
    #[cfg(feature = "alloc")]
    pub fn points<T: Real, const D: usize>(
        &self,
        seed: u64,
        low: [T; D],
        high: [T; D],
    ) -> Result<Vec<Point<T, D>>, Error>
    where
        N: Noise<T, D>,
    {
        let mut points = Vec::new();
        self.for_each(seed, low, high, |point| points.push(point)).map(|()| points)
    }
}

/// Points that wait for their density.
struct Batch<T, const D: usize> {
    axes: [[T; BATCH]; D],
    ids: [u64; BATCH],
    count: usize,
}

impl<T: Real, const D: usize> Batch<T, D> {
    fn push(&mut self, Point { position, id }: Point<T, D>) {
        for axis in 0..D {
            self.axes[axis][self.count] = position[axis];
        }
        self.ids[self.count] = id;
        self.count += 1;
    }

    /// Visits those that the density keeps, and forgets them all.
    fn sift(
        &mut self,
        density: &impl Noise<T, D>,
        seed: u64,
        visit: &mut impl FnMut(Point<T, D>),
    ) -> Result<(), Error> {
        let count = core::mem::take(&mut self.count);
        let chances = &mut [T::ZERO; BATCH][..count];
        density.sample_many(seed, from_fn(|axis| &self.axes[axis][..count]), chances)?;
        for (index, chance) in chances.iter().enumerate() {
            if chance.is_nan() {
                return Err(ParameterError::new("the density", f64::NAN, "a number").into());
            }
            let point =
                Point { position: from_fn(|axis| self.axes[axis][index]), id: self.ids[index] };
            if chance.to_f64() > point.threshold() {
                visit(point);
            }
        }
        Ok(())
    }
}
