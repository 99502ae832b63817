//! Arrays of either float.

use numpy::{Element, PyArray1, PyArrayMethods, PyReadonlyArray1, PyReadwriteArray1};
use pyo3::prelude::*;
use stochastic::Real;

use crate::errors::refusal;

pub(crate) trait Float: Real + Element + Default {}
impl Float for f32 {}
impl Float for f64 {}

const IN_USE: &str = "the array is read-only, or another call is using it";

pub(crate) fn readable<'py, V: Element>(
    array: &Bound<'py, PyAny>,
) -> PyResult<PyReadonlyArray1<'py, V>> {
    array.cast::<PyArray1<V>>()?.try_readonly().map_err(|_| refusal(IN_USE))
}

pub(crate) fn writable<'py, V: Element>(
    array: &Bound<'py, PyAny>,
) -> PyResult<PyReadwriteArray1<'py, V>> {
    array.cast::<PyArray1<V>>()?.try_readwrite().map_err(|_| refusal(IN_USE))
}

pub(crate) fn is_double(array: &Bound<'_, PyAny>) -> bool {
    array.is_instance_of::<PyArray1<f64>>()
}
