//! From a matrix of correlations to the factor that mixes independent noises.

use alloc::vec::Vec;

use noise_math::Real;
use noise_math::check::{Checked, count, require};

use crate::memory::filled;

/// The lower triangular L with L·Lᵀ = `matrix`. A noise that the earlier ones determine gets a column of zeros.
pub(super) fn cholesky<T: Real>(matrix: &[T], side: usize) -> Checked<Vec<T>> {
    let is_square = side.checked_mul(side) == Some(matrix.len());
    count(
        "the number of correlations",
        matrix.len(),
        is_square,
        "the square of the number of noises",
    )?;
    let slack = 8.0 * side as f64 * T::EPSILON.to_f64();
    let given = |row: usize, column: usize| matrix[row * side + column].to_f64();
    let mut lower = filled(matrix.len(), 0.0)?;
    for row in 0..side {
        let own = given(row, row);
        require("a noise's correlation with itself", own, (own - 1.0).abs() <= slack, "1")?;
        for column in 0..=row {
            let value = given(row, column);
            require("a correlation", value, value.abs() <= 1.0 + slack, "from -1 to 1")?;
            let is_mirrored = (value - given(column, row)).abs() <= slack;
            require(
                "a correlation",
                value,
                is_mirrored,
                "equal to its mirror across the diagonal",
            )?;

            let shared = (0..column).map(|k| lower[row * side + k] * lower[column * side + k]);
            let (rest, pivot) = (value - shared.sum::<f64>(), lower[column * side + column]);
            let (entry, is_possible) = match rest {
                _ if column == row && rest > slack => (libm::sqrt(rest), true),
                _ if column < row && pivot > 0.0 => (rest / pivot, true),
                _ => (0.0, rest.abs() <= libm::sqrt(slack)),
            };
            let allowed = "one whose correlations the earlier rows allow: the matrix is not positive semi-definite";
            count("the row of the correlations", row, is_possible, allowed)?;
            lower[row * side + column] = entry;
        }
    }
    Ok(lower.into_iter().map(T::from_f64).collect())
}
