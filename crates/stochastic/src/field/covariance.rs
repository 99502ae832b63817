//! A field's covariance between one place and many points.

use alloc::vec::Vec;

use noise_math::array::from_fn;
use noise_math::check::{Checked, count};
use noise_math::{ParameterError, vectorize};

use super::GaussianField;
use super::axes::{dot, square};
use super::kernel::Kernel;

/// The points that are taken at a time. It sets the speed, never a result.
pub(super) const BLOCK: usize = 256;

/// The sum of a field's models, without its nugget. It serves any number of dimensions.
#[derive(Clone)]
pub(super) struct Covariance {
    terms: Vec<Term>,
}

#[derive(Clone)]
struct Term {
    kernel: Kernel,
    variance: f64,
    /// Each row gives one part of the model's lag.
    reduction: [[f64; 3]; 3],
}

impl<const D: usize> GaussianField<D> {
    /// The stated covariance of two points that are `lag` apart. A field from your own spectrum has none.
    ///
    /// A nugget counts only where the lag is 0. For many lags, [`covariances`](Self::covariances) is far quicker.
    pub fn covariance(&self, lag: [f64; D]) -> Option<f64> {
        let mut sum = 0.0;
        for model in &self.models {
            sum += model.variance * Kernel::of(&model.shape)?.at(square(model.axes.reduce(lag)));
        }
        Some(if lag == [0.0; D] { sum + self.nugget } else { sum })
    }

    /// Overwrites `values` with the covariance at lags that are given as one slice per coordinate.
    ///
    /// Each is that of [`covariance`](Self::covariance), within 10⁻¹⁴ of the variance.
    ///
    /// # Errors
    /// If the slices differ in length, or the field is from your own spectrum.
    pub fn covariances(&self, lags: [&[f64]; D], values: &mut [f64]) -> Checked<()> {
        check_lengths(&lags, values.len())?;
        Covariance::of(self)?.at_lags(&lags, self.nugget, values);
        Ok(())
    }
}

pub(super) fn check_lengths(points: &[&[f64]], values: usize) -> Checked<()> {
    points.iter().try_for_each(|axis| {
        let matches = axis.len() == values;
        count("the number of coordinates", axis.len(), matches, "the number of values").map(drop)
    })
}

/// The points from this one on, with an empty slice for each axis that they lack.
pub(super) fn from_point<'a>(points: &[&'a [f64]], first: usize) -> [&'a [f64]; 3] {
    from_fn(|axis| points.get(axis).and_then(|it| it.get(first..)).unwrap_or(&[]))
}

pub(super) const NO_COVARIANCE: ParameterError = ParameterError::new(
    "the number of spectra in the field",
    1.0,
    "0: a field from a spectrum states no covariance",
);

impl Covariance {
    pub(super) fn of<const D: usize>(field: &GaussianField<D>) -> Checked<Self> {
        let mut terms = Vec::new();
        for model in &field.models {
            let kernel = Kernel::of(&model.shape).ok_or(NO_COVARIANCE)?;
            terms.push(Term {
                kernel,
                variance: model.variance,
                reduction: model.axes.reduction(),
            });
        }
        Ok(Self { terms })
    }

    /// The same, made quick for every distance from a ten-millionth of a length on.
    pub(super) fn prepared(mut self) -> Self {
        let squares = core::iter::successors(Some(1e-14), |square| Some(1.1 * square));
        let squares: Vec<f64> = squares.take_while(|&square| square < 1e6).collect();
        self.terms.iter_mut().for_each(|term| term.kernel.prepare(&squares));
        self
    }

    fn at_lags(&mut self, lags: &[&[f64]], nugget: f64, values: &mut [f64]) {
        let mut squares = [0.0; BLOCK];
        for (block, values) in values.chunks_mut(BLOCK).enumerate() {
            let (points, squares) = (from_point(lags, block * BLOCK), &mut squares[..values.len()]);
            values.fill(0.0);
            for term in &mut self.terms {
                term.find_squares([0.0; 3], points, squares);
                term.kernel.prepare(squares);
                term.kernel.add(squares, term.variance, values);
            }
            for (index, value) in values.iter_mut().enumerate().filter(|_| nugget > 0.0) {
                if points[..lags.len()].iter().all(|axis| axis[index] == 0.0) {
                    *value += nugget;
                }
            }
        }
    }

    /// Adds `weight` times the covariance between `place` and each of the first points to its sum.
    ///
    /// `squares` is room for as many numbers as there are sums.
    pub(super) fn add(
        &self,
        place: [f64; 3],
        weight: f64,
        points: [&[f64]; 3],
        squares: &mut [f64],
        sums: &mut [f64],
    ) {
        let squares = &mut squares[..sums.len()];
        for term in &self.terms {
            term.find_squares(place, points, squares);
            term.kernel.add(squares, weight * term.variance, sums);
        }
    }
}

impl Term {
    /// The squared distance from a place to each point, in the model's lengths.
    fn find_squares(&self, place: [f64; 3], points: [&[f64]; 3], squares: &mut [f64]) {
        match points.map(<[f64]>::is_empty) {
            [_, true, _] => self.find_squares_in::<1>(place, points, squares),
            [_, _, true] => self.find_squares_in::<2>(place, points, squares),
            _ => self.find_squares_in::<3>(place, points, squares),
        }
    }

    fn find_squares_in<const D: usize>(
        &self,
        place: [f64; 3],
        points: [&[f64]; 3],
        squares: &mut [f64],
    ) {
        let reduction: [[f64; D]; D] = from_fn(|row| from_fn(|axis| self.reduction[row][axis]));
        vectorize(
            #[inline(always)]
            move || {
                let points: [&[f64]; D] = from_fn(|axis| &points[axis][..squares.len()]);
                for index in 0..squares.len() {
                    let lag = from_fn(|axis| points[axis][index] - place[axis]);
                    squares[index] = square::<D>(from_fn(|row| dot(reduction[row], lag)));
                }
            },
        );
    }
}
