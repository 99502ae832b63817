//! From the package's settings to the law of a field.

use std::array::from_fn;

use pyo3::prelude::*;
use stochastic::GaussianField;

use crate::errors::{OrRaise, refusal};

/// The attributes of the package's `GaussianField`.
#[derive(FromPyObject)]
pub(crate) struct Law<'py> {
    model: String,
    length: Option<f64>,
    nu: Option<f64>,
    variance: Option<f64>,
    stretch: Option<Vec<f64>>,
    angle: Option<Angle>,
    plane: [usize; 2],
    density: Option<Density<'py>>,
    band: Option<[f64; 2]>,
    nugget: f64,
    mean: f64,
    /// It may have no rows.
    rotation: Vec<Vec<f64>>,
}

#[derive(Clone, Copy, FromPyObject)]
enum Angle {
    InPlane(f64),
    AboutZYX([f64; 3]),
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
            ("spherical", ..) => GaussianField::spherical(length),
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
        field = field.and_then(|field| match self.angle {
            None => Ok(field),
            Some(Angle::InPlane(angle)) => field.rotate_in(self.plane, angle),
            Some(Angle::AboutZYX([z, y, x])) => {
                field.rotate(z)?.rotate_in([2, 0], y)?.rotate_in([1, 2], x)
            }
        });
        // It is as large as the stretch, which has been checked.
        if let rows @ [_, ..] = &self.rotation[..] {
            field =
                field.and_then(|it| it.rotate_by(from_fn(|row| from_fn(|axis| rows[row][axis]))));
        }
        field.and_then(|field| field.nugget(self.nugget)?.mean(self.mean)).or_raise()
    }
}

pub(super) fn sum<const D: usize>(terms: &[Law<'_>]) -> PyResult<GaussianField<D>> {
    let fields = terms.iter().map(Law::field).collect::<PyResult<Vec<_>>>()?;
    fields.into_iter().reduce(|sum, term| sum + term).ok_or_else(|| refusal("a sum needs a field"))
}
