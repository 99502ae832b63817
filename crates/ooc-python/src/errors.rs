//! The libraries' refusals, as Python's exceptions.

use std::fmt::Display;

use pyo3::exceptions::{PyMemoryError, PyValueError};
use pyo3::{PyErr, PyResult};
use stochastic::ParameterError;

pub(crate) fn refusal(cause: impl Display) -> PyErr {
    PyValueError::new_err(cause.to_string())
}

/// For the libraries' own words, which name floats as Rust does.
fn in_numpy_terms(cause: impl Display) -> PyErr {
    refusal(cause.to_string().replace("f32", "float32").replace("f64", "float64"))
}

/// For a library's result.
pub(crate) trait OrRaise<V> {
    fn or_raise(self) -> PyResult<V>;
}

impl<V> OrRaise<V> for Result<V, ParameterError> {
    fn or_raise(self) -> PyResult<V> {
        self.map_err(|error| match error.allowed().contains("memory") {
            true => PyMemoryError::new_err(error.to_string()),
            false => in_numpy_terms(error),
        })
    }
}

impl<V> OrRaise<V> for Result<V, ooc_ops::Error> {
    fn or_raise(self) -> PyResult<V> {
        self.map_err(|error| match error {
            ooc_ops::Error::Memory { .. } => PyMemoryError::new_err(error.to_string()),
            _ => in_numpy_terms(error),
        })
    }
}

pub(crate) fn zeros<V: Clone + Default>(count: usize) -> PyResult<Vec<V>> {
    let mut values = Vec::new();
    let short = |_| PyMemoryError::new_err(format!("not enough memory for {count} values"));
    values.try_reserve_exact(count).map_err(short)?;
    values.resize(count, V::default());
    Ok(values)
}
