//! What is found from scattered measurements: a variogram, a fitted model and a conditioned field.

use std::array::from_fn;

use pyo3::prelude::*;
use stochastic::{ConditionedField, ConditioningError, Fitting, GaussianField, Surface};

use crate::errors::{OrRaise, refusal};
use crate::pace::whole;
use crate::sampler::{Axis, Sampler, Source, coordinates};
use crate::stack::{DEEP, with_stack};

fn rows<const D: usize>(points: Vec<Vec<f64>>) -> Vec<[f64; D]> {
    points.iter().map(|point| from_fn(|axis| point[axis])).collect()
}

/// The work on measurements grows at least as fast as their pairs.
fn pairs(values: &[f64]) -> usize {
    values.len().saturating_mul(values.len())
}

/// The lag, the semivariance and the pairs of each class.
#[pyfunction]
pub(crate) fn variogram_classes(
    py: Python<'_>,
    points: Vec<[f64; 3]>,
    values: Vec<f64>,
    most_lag: Option<f64>,
) -> PyResult<Vec<(f64, f64, u64)>> {
    let classes = whole(py, pairs(&values), move || {
        stochastic::variogram_classes(&points, &values, most_lag).or_raise()
    })?;
    Ok(classes.iter().map(|class| (class.lag, class.semivariance, class.pairs)).collect())
}

pub(super) fn fit<const D: usize>(
    py: Python<'_>,
    model: GaussianField<D>,
    points: Vec<Vec<f64>>,
    values: Vec<f64>,
    fitting: Fitting,
) -> PyResult<[f64; 5]> {
    let fit =
        whole(py, pairs(&values), move || model.fit(&rows(points), &values, fitting).or_raise())?;
    Ok([fit.misfit, fit.scale, fit.variance, fit.nugget, fit.mean])
}

/// A conditioned field in any number of dimensions.
trait Known: Send + Sync {
    fn realisation_sampler(&self, waves: usize, seed: u64) -> PyResult<Sampler>;
    fn moment_sampler(&self, is_variance: bool) -> Sampler;
}

impl<const D: usize> Known for ConditionedField<D> {
    fn realisation_sampler(&self, waves: usize, seed: u64) -> PyResult<Sampler> {
        Ok(Sampler::double(self.realisation_of(waves, seed).or_raise()?, D))
    }

    fn moment_sampler(&self, is_variance: bool) -> Sampler {
        Sampler::double(if is_variance { self.variance() } else { self.mean() }, D)
    }
}

#[pyclass(frozen, module = "ooc_noise._native")]
pub(crate) struct Conditioned(Box<dyn Known>);

impl Conditioned {
    pub(super) fn new<const D: usize>(
        py: Python<'_>,
        field: GaussianField<D>,
        points: Vec<Vec<f64>>,
        values: Vec<f64>,
        errors: Vec<f64>,
    ) -> PyResult<Self> {
        let known = whole(py, pairs(&values), move || {
            let points = rows(points);
            field.conditioned_with_errors(&points, &values, &errors).or_else(|error| match error {
                ConditioningError::Parameter(error) => Err(error).or_raise(),
                ConditioningError::Conflict([a, b]) => Err(refusal(format!(
                    "{error}. They are {:?} with {}, and {:?} with {}",
                    points[a], values[a], points[b], values[b]
                ))),
                _ => Err(refusal(error)),
            })
        })?;
        Ok(Self(Box::new(known)))
    }
}

#[pymethods]
impl Conditioned {
    fn realisation(&self, py: Python<'_>, waves: usize, seed: u64) -> PyResult<Sampler> {
        py.detach(|| with_stack(DEEP, || self.0.realisation_sampler(waves, seed)))
    }

    fn moment(&self, is_variance: bool) -> Sampler {
        self.0.moment_sampler(is_variance)
    }
}

/// A surface has its seed already.
impl<const D: usize> Source<f64> for Surface<D> {
    fn point(&self, _: u64, point: &[f64]) -> f64 {
        self.sample(from_fn(|axis| point[axis]))
    }

    fn points(
        &self,
        _: u64,
        points: &[&[f64]],
        out: &mut [f64],
        _: Vec<&mut [f64]>,
    ) -> PyResult<()> {
        self.sample_many(from_fn(|axis| points[axis]), out).or_raise()
    }

    fn grid(&self, _: u64, axes: &[Axis], out: &mut [f64]) -> PyResult<()> {
        self.fill(coordinates(axes).each_ref().map(Vec::as_slice), out).or_raise()
    }
}
