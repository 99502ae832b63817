//! Gaussian random fields.

use std::array::from_fn;

use numpy::PyArray1;
use pyo3::prelude::*;
use stochastic::{Embedding, GaussianField};

use crate::errors::{OrRaise, refusal, zeros};
use crate::float::Float;
use crate::pace::whole;
use crate::sampler::Sampler;

/// The attributes of the package's class of that name.
#[derive(FromPyObject)]
pub(crate) struct Law<'py> {
    model: String,
    length: Option<f64>,
    nu: Option<f64>,
    variance: Option<f64>,
    stretch: Option<Vec<f64>>,
    angle: Option<f64>,
    plane: [usize; 2],
    density: Option<Density<'py>>,
    band: Option<[f64; 2]>,
}

#[derive(FromPyObject)]
enum Density<'py> {
    /// Frequencies, and their densities.
    Table(Vec<f64>, Vec<f64>),
    Function(Bound<'py, PyAny>),
}

impl Law<'_> {
    fn field<const D: usize>(&self) -> PyResult<GaussianField<D>> {
        let length = self.length.unwrap_or(f64::NAN);
        let mut field = match (&self.model[..], &self.density, self.band) {
            ("exponential", ..) => GaussianField::exponential(length),
            ("gaussian", ..) => GaussianField::gaussian(length),
            (_, Some(Density::Table(frequencies, densities)), _) => {
                GaussianField::from_table(frequencies, densities)
            }
            (_, Some(Density::Function(density)), Some(band)) => {
                let mut fault = None;
                let field = GaussianField::from_spectrum(band, |frequency| {
                    let value = density.call1((frequency,)).and_then(|value| value.extract());
                    value.map_err(|error| fault = Some(error)).unwrap_or(f64::NAN)
                });
                fault.map_or(Ok(field), Err)?
            }
            _ => GaussianField::matern(length, self.nu.unwrap_or(f64::NAN)),
        };
        if let Some(variance) = self.variance {
            field = field.and_then(|field| field.variance(variance));
        }
        if let Some(stretch) = &self.stretch {
            let wrong = |_| {
                refusal(format!("stretch has {} factors, but there are {D} axes", stretch.len()))
            };
            let factors = stretch[..].try_into().map_err(wrong)?;
            field = field.and_then(|field| field.stretch(factors));
        }
        if let Some(angle) = self.angle {
            field = field.and_then(|field| field.rotate_in(self.plane, angle));
        }
        field.or_raise()
    }
}

enum InSpace {
    Line(GaussianField<1>),
    Plane(GaussianField<2>),
    Volume(GaussianField<3>),
}

/// A law in one number of dimensions. Lists have an item for each, x first.
#[pyclass(frozen, module = "ooc_noise._native")]
pub(crate) struct Field(InSpace);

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
    fn new(law: Law<'_>, dimensions: usize) -> PyResult<Self> {
        Ok(Self(match dimensions {
            1 => InSpace::Line(law.field()?),
            2 => InSpace::Plane(law.field()?),
            3 => InSpace::Volume(law.field()?),
            _ => return Err(refusal(format!("a field has 1 to 3 dimensions, not {dimensions}"))),
        }))
    }

    fn waves(&self, count: usize, seed: u64, is_double: bool) -> PyResult<Sampler> {
        fn waves<const D: usize>(
            field: &GaussianField<D>,
            count: usize,
            seed: u64,
            is_double: bool,
        ) -> PyResult<Sampler> {
            Ok(match is_double {
                true => Sampler::double(field.waves_of::<f64>(count, seed).or_raise()?, D),
                false => Sampler::single(field.waves_of::<f32>(count, seed).or_raise()?, D),
            })
        }
        in_space!(self, field => waves(field, count, seed, is_double))
    }

    fn waves_suit(&self, sides: Vec<usize>, steps: Vec<f64>) -> bool {
        in_space!(self, field => field.waves_suit(from_fn(|axis| sides[axis]), from_fn(|axis| steps[axis])))
    }

    fn covariance(&self, lag: Vec<f64>) -> Option<f64> {
        in_space!(self, field => field.covariance(from_fn(|axis| lag[axis])))
    }

    fn exact<'py>(
        &self,
        py: Python<'py>,
        grid: Exact,
        is_double: bool,
    ) -> PyResult<Bound<'py, PyAny>> {
        in_space!(self, field => match is_double {
            true => grid.draw::<f64, _>(py, field.clone()),
            false => grid.draw::<f32, _>(py, field.clone()),
        })
    }
}

/// The sides, the steps, the seed, whether it is periodic, and the tolerance.
#[derive(FromPyObject)]
pub(crate) struct Exact(Vec<usize>, Vec<f64>, u64, bool, Option<f64>);

impl Exact {
    fn draw<'py, T: Float, const D: usize>(
        self,
        py: Python<'py>,
        field: GaussianField<D>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let Self(sides, steps, seed, is_periodic, tolerance) = self;
        let embedding = if is_periodic { Embedding::periodic() } else { Embedding::padded() };
        let embedding = tolerance.map_or(embedding, |share| embedding.tolerance(share));
        // Padding can make even a small grid long work.
        let values = whole(py, usize::MAX, move || {
            let plan = field.on_grid::<T>(
                from_fn(|axis| sides[axis]),
                from_fn(|axis| steps[axis]),
                embedding,
            );
            let (plan, mut values) = (plan.or_raise()?, zeros(sides.iter().product())?);
            plan.fill(seed, &mut values).or_raise().map(|()| values)
        })?;
        Ok(PyArray1::from_vec(py, values).into_any())
    }
}
