//! Plans for exact grids, which serve any number of seeds.

use std::array::from_fn;
use std::sync::Arc;

use numpy::PyArray1;
use pyo3::prelude::*;
use stochastic::{Embedding, GaussianField};

use crate::errors::{OrRaise, zeros};
use crate::float::Float;
use crate::pace::whole;

/// The sides, the steps, whether it is periodic, the tolerance, and whether it is in `f64`.
#[derive(FromPyObject)]
pub(crate) struct Grid(Vec<usize>, Vec<f64>, bool, Option<f64>, bool);

type Draw = dyn Fn(Python<'_>, u64) -> PyResult<Py<PyAny>> + Send + Sync;

#[pyclass(frozen, module = "ooc_noise._native")]
pub(crate) struct Plan(Box<Draw>);

#[pymethods]
impl Plan {
    fn draw(&self, py: Python<'_>, seed: u64) -> PyResult<Py<PyAny>> {
        self.0(py, seed)
    }
}

impl Grid {
    pub(super) fn plan<const D: usize>(
        self,
        py: Python<'_>,
        field: GaussianField<D>,
    ) -> PyResult<Plan> {
        if self.4 { self.plan_in::<f64, D>(py, field) } else { self.plan_in::<f32, D>(py, field) }
    }

    fn plan_in<T: Float, const D: usize>(
        self,
        py: Python<'_>,
        field: GaussianField<D>,
    ) -> PyResult<Plan> {
        let Self(sides, steps, is_periodic, tolerance, _) = self;
        let (size, step) = (from_fn(|axis| sides[axis]), from_fn(|axis| steps[axis]));
        let embedding = if is_periodic { Embedding::periodic() } else { Embedding::padded() };
        let embedding = tolerance.map_or(embedding, |share| embedding.tolerance(share));
        // Padding can make even a small grid long work.
        let plan =
            whole(py, usize::MAX, move || field.on_grid::<T>(size, step, embedding).or_raise())?;
        let (points, plan) = (plan.period().iter().product(), Arc::new(plan));
        Ok(Plan(Box::new(move |py, seed| {
            let plan = plan.clone();
            let values = whole(py, points, move || {
                let mut values = zeros(size.iter().product())?;
                plan.fill(seed, &mut values).or_raise().map(|()| values)
            })?;
            Ok(PyArray1::from_vec(py, values).into_any().unbind())
        })))
    }
}
