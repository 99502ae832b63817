//! The linear map between a field and its isotropic model of length 1.

use noise_math::array::from_fn;
use noise_math::check::{Checked, require};

type Matrix<const D: usize> = [[f64; D]; D];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Axes<const D: usize> {
    /// Takes the model's lags to the field's.
    lags: Matrix<D>,
    /// Takes the model's frequencies to the field's. It is the transposed inverse of the other.
    frequencies: Matrix<D>,
    volume: f64,
}

impl<const D: usize> Axes<D> {
    pub(super) fn new(length: f64) -> Checked<Self> {
        const { assert!(D >= 1 && D <= 3, "a Gaussian field has 1 to 3 dimensions") };
        require("length", length, (1e-30..=1e30).contains(&length), "from 1e-30 to 1e30")?;
        let identity = from_fn(|row| from_fn(|column| f64::from(row == column)));
        let mut axes = Self { lags: identity, frequencies: identity, volume: 1.0 };
        axes.stretch([length; D]);
        Ok(axes)
    }

    pub(super) fn stretch(&mut self, factors: [f64; D]) {
        for (axis, factor) in factors.into_iter().enumerate() {
            self.lags[axis] = self.lags[axis].map(|part| part * factor);
            self.frequencies[axis] = self.frequencies[axis].map(|part| part / factor);
            self.volume *= factor;
        }
    }

    pub(super) fn rotate(&mut self, [from, to]: [usize; 2], angle: f64) {
        let (sine, cosine) = libm::sincos(angle);
        for matrix in [&mut self.lags, &mut self.frequencies] {
            let (a, b) = (matrix[from], matrix[to]);
            matrix[from] = from_fn(|axis| cosine * a[axis] - sine * b[axis]);
            matrix[to] = from_fn(|axis| sine * a[axis] + cosine * b[axis]);
        }
    }

    pub(super) fn rotate_by(&mut self, rotation: Matrix<D>) {
        for matrix in [&mut self.lags, &mut self.frequencies] {
            *matrix = rotation.map(|row| transposed_times(matrix, row));
        }
    }

    /// The rows of [`reduce`](Self::reduce), padded with zeros.
    pub(super) fn reduction(&self) -> Matrix<3> {
        from_fn(|row| {
            from_fn(|axis| if row.max(axis) < D { self.frequencies[axis][row] } else { 0.0 })
        })
    }

    /// The model's lag for one of the field.
    #[inline]
    pub(super) fn reduce(&self, lag: [f64; D]) -> [f64; D] {
        transposed_times(&self.frequencies, lag)
    }

    /// The model's frequency for one of the field.
    pub(super) fn reduce_frequency(&self, frequency: [f64; D]) -> [f64; D] {
        transposed_times(&self.lags, frequency)
    }

    /// The field's frequency for one of the model.
    pub(super) fn frequency(&self, reduced: [f64; D]) -> [f64; D] {
        self.frequencies.map(|row| dot(row, reduced))
    }

    /// How far the lags of one length reach along each axis.
    pub(super) fn extents(&self) -> [f64; D] {
        self.lags.map(|row| libm::sqrt(square(row)))
    }

    /// How far the frequencies of one cycle a length reach along each axis.
    pub(super) fn frequency_extents(&self) -> [f64; D] {
        self.frequencies.map(|row| libm::sqrt(square(row)))
    }

    /// Whether a mirror in y leaves the field's law as it is.
    pub(super) fn is_even(&self) -> bool {
        let Some(&y) = self.lags.get(1) else { return false };
        (0..D).all(|axis| axis == 1 || dot(self.lags[axis], y) == 0.0)
    }

    pub(super) fn volume(&self) -> f64 {
        self.volume
    }
}

#[inline]
pub(super) fn square<const D: usize>(vector: [f64; D]) -> f64 {
    dot(vector, vector)
}

#[inline]
pub(super) fn dot<const D: usize>(a: [f64; D], b: [f64; D]) -> f64 {
    (1..D).fold(a[0] * b[0], |sum, axis| sum + a[axis] * b[axis])
}

#[inline]
fn transposed_times<const D: usize>(matrix: &Matrix<D>, vector: [f64; D]) -> [f64; D] {
    from_fn(|column| dot(from_fn(|row| matrix[row][column]), vector))
}
