//! Scattered points. The package thins them, by their thresholds.

use std::array::from_fn;

use noise_scatter::{Error, Scatter};
use numpy::IntoPyArray;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

use crate::errors::{OrRaise, refusal, zeros};
use crate::float::Float;
use crate::pace::whole;

/// The coordinates of each point in turn, their ids and their thresholds.
#[pyfunction]
pub(crate) fn scatter(
    py: Python<'_>,
    spacing: f64,
    seed: u64,
    sides: Vec<(f64, f64)>,
    is_double: bool,
) -> PyResult<Py<PyAny>> {
    match (sides.len(), is_double) {
        (2, false) => in_box::<f32, 2>(py, spacing, seed, &sides),
        (2, true) => in_box::<f64, 2>(py, spacing, seed, &sides),
        (3, false) => in_box::<f32, 3>(py, spacing, seed, &sides),
        (3, true) => in_box::<f64, 3>(py, spacing, seed, &sides),
        (other, _) => Err(refusal(format!("a scatter has 2 or 3 dimensions, not {other}"))),
    }
}

fn in_box<T: Float, const D: usize>(
    py: Python<'_>,
    spacing: f64,
    seed: u64,
    sides: &[(f64, f64)],
) -> PyResult<Py<PyAny>> {
    let low: [T; D] = from_fn(|axis| T::from_f64(sides[axis].0));
    let high: [T; D] = from_fn(|axis| T::from_f64(sides[axis].1));
    let cells: f64 = sides.iter().map(|(low, high)| (high - low) / spacing + 1.0).product();
    let (coordinates, ids, thresholds) = whole(py, cells as usize, move || {
        let points = match Scatter::new(spacing).points(seed, low, high) {
            Err(Error::Parameter(error)) => Err(error).or_raise(),
            other => other.map_err(refusal),
        }?;
        let count = points.len();
        let (mut coordinates, mut ids, mut thresholds) =
            (zeros::<T>(D * count)?, zeros::<u64>(count)?, zeros::<f64>(count)?);
        for (index, point) in points.iter().enumerate() {
            coordinates[D * index..][..D].copy_from_slice(&point.position());
            (ids[index], thresholds[index]) = (point.id(), point.threshold());
        }
        Ok((coordinates, ids, thresholds))
    })?;
    (coordinates.into_pyarray(py), ids.into_pyarray(py), thresholds.into_pyarray(py))
        .into_py_any(py)
}
