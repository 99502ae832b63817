//! Gaussian random fields.

mod law;
mod measured;
mod plan;

use std::array::from_fn;

use pyo3::prelude::*;
use stochastic::{Fitting, GaussianField, PlaneWaves};

use self::law::Law;
pub(crate) use self::measured::{Conditioned, variogram_classes};
pub(crate) use self::plan::Plan;
use crate::errors::{OrRaise, refusal};
use crate::float::{Float, readable, writable};
use crate::pace::in_pieces;
use crate::sampler::Sampler;

pub(crate) enum InSpace {
    Line(GaussianField<1>),
    Plane(GaussianField<2>),
    Volume(GaussianField<3>),
}

/// A law in one number of dimensions. Lists have an item for each, x first.
#[pyclass(frozen, module = "ooc_noise._native")]
pub(crate) struct Field(pub(crate) InSpace);

/// Calls a function that is generic over the dimension.
macro_rules! in_space {
    ($self:ident, $field:ident => $call:expr) => {
        match &$self.0 {
            InSpace::Line($field) => $call,
            InSpace::Plane($field) => $call,
            InSpace::Volume($field) => $call,
        }
    };
}

#[pymethods]
impl Field {
    #[new]
    fn new(terms: Vec<Law<'_>>, dimensions: usize) -> PyResult<Self> {
        Ok(Self(match dimensions {
            1 => InSpace::Line(law::sum(&terms)?),
            2 => InSpace::Plane(law::sum(&terms)?),
            3 => InSpace::Volume(law::sum(&terms)?),
            _ => return Err(refusal(format!("a field has 1 to 3 dimensions, not {dimensions}"))),
        }))
    }

    /// One sampler, or for a velocity one for each component.
    fn waves(&self, draw: Draw, is_double: bool) -> PyResult<Vec<Sampler>> {
        in_space!(self, field => match is_double {
            true => draw.samplers::<f64, _>(field, Sampler::double),
            false => draw.samplers::<f32, _>(field, Sampler::single),
        })
    }

    fn waves_suit(&self, sides: Vec<usize>, steps: Vec<f64>) -> bool {
        in_space!(self, field => field.waves_suit(from_fn(|axis| sides[axis]), from_fn(|axis| steps[axis])))
    }

    fn covariances(&self, lags: Vec<Bound<'_, PyAny>>, out: &Bound<'_, PyAny>) -> PyResult<()> {
        let lags = lags.iter().map(readable::<f64>).collect::<PyResult<Vec<_>>>()?;
        let lags = lags.iter().map(|axis| axis.as_slice()).collect::<Result<Vec<_>, _>>()?;
        let mut array = writable::<f64>(out)?;
        let values = array.as_slice_mut()?;
        in_pieces(out.py(), values.len(), 1 << 20, |done, count| {
            let (lag, values) =
                (|axis: usize| &lags[axis][done..][..count], &mut values[done..][..count]);
            in_space!(self, field => field.covariances(from_fn(lag), values))
                .or_raise()
                .map(|()| count)
        })
    }

    fn plan(&self, py: Python<'_>, grid: plan::Grid) -> PyResult<Plan> {
        in_space!(self, field => grid.plan(py, field.clone()))
    }

    fn conditioned(
        &self,
        py: Python<'_>,
        points: Vec<Vec<f64>>,
        values: Vec<f64>,
        errors: Vec<f64>,
    ) -> PyResult<Conditioned> {
        in_space!(self, field => Conditioned::new(py, field.clone(), points, values, errors))
    }

    /// The misfit, the length, the variance, the nugget and the mean.
    fn fit(
        &self,
        py: Python<'_>,
        points: Vec<Vec<f64>>,
        values: Vec<f64>,
        nugget: Option<f64>,
        most_lag: Option<f64>,
    ) -> PyResult<[f64; 5]> {
        let fitting = nugget.map_or(Fitting::default(), |it| Fitting::default().nugget(it));
        let fitting = most_lag.map_or(fitting, |lag| fitting.most_lag(lag));
        in_space!(self, field => measured::fit(py, field.clone(), points, values, fitting))
    }
}

/// The number of waves, the seed, whether they are a velocity's, and whether they widen to `f64`.
#[derive(FromPyObject)]
pub(crate) struct Draw(usize, u64, bool, bool);

impl Draw {
    fn samplers<T: Float, const D: usize>(
        self,
        field: &GaussianField<D>,
        sampler: fn(PlaneWaves<T, D>, usize) -> Sampler,
    ) -> PyResult<Vec<Sampler>> {
        let Self(count, seed, is_velocity, widens) = self;
        let components = match is_velocity {
            true => Vec::from(field.velocity_of(count, seed).or_raise()?),
            false => vec![field.waves_of(count, seed).or_raise()?],
        };
        let chosen = components.into_iter().map(|it| if widens { it } else { it.unwidened() });
        Ok(chosen.map(|waves| sampler(waves, D)).collect())
    }
}
