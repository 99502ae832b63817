//! Systems of SDEs, whose drift and diffusion are Python's functions.

use std::cell::RefCell;

use numpy::{PyArray1, PyArrayMethods};
use pyo3::exceptions::{PyArithmeticError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyFloat;
use stochastic::{Law, Scheme, Stepping, SystemEnsemble};

use crate::callback::call_back;
use crate::errors::{OrRaise, refusal};
use crate::float::{readable, writable};
use crate::process::Rows;

/// Read from a dictionary with these keys.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct System<'py> {
    drift: Coefficient<'py>,
    diffusion: Coefficient<'py>,
    initial: Vec<f64>,
    /// Whether the state has no axis of parts.
    is_scalar: bool,
    /// Whether it has an axis of paths.
    is_ensemble: bool,
    is_refinable: bool,
    /// Diagonal noise has none.
    columns: Option<usize>,
    correlation: Option<Vec<f64>>,
    is_ito: bool,
    method: Option<String>,
    dt: Option<f64>,
    tolerance: Option<f64>,
    seed: u64,
}

/// The caller's function, and ours that cuts what it gives into floats, which fill a row, and contiguous arrays.
#[derive(FromPyObject)]
struct Coefficient<'py>(Bound<'py, PyAny>, Bound<'py, PyAny>);

/// What outlasts a call. The solver sees an exception as a NaN, so it waits here.
#[derive(Default)]
struct Aftermath {
    /// No function is called after this one.
    fatal: Option<PyErr>,
    /// The latest from outside a function's domain, and its time. A shorter step may stay inside.
    domain: Option<(f64, PyErr)>,
    /// The latest values. If a call freed all its arrays, the next would get fresh pages from the system.
    values: Option<Py<PyAny>>,
}

impl System<'_> {
    fn stepping(&self) -> PyResult<Stepping> {
        let stepping = match self.dt {
            Some(dt) => Stepping::fixed(dt),
            None => self.tolerance.map_or(Ok(Stepping::default()), Stepping::within),
        };
        let stepping = stepping.or_raise()?;
        Ok(match self.method.as_deref() {
            None => stepping,
            Some("milstein") => stepping.scheme(Scheme::Milstein),
            Some("heun") => stepping.scheme(Scheme::Heun),
            Some("platen") => stepping.scheme(Scheme::Platen),
            Some("additive") => stepping.scheme(Scheme::Additive),
            Some(_) => stepping.scheme(Scheme::EulerMaruyama),
        })
    }

    /// Says whether it wrote `out`.
    fn call(
        &self,
        Coefficient(function, convert): &Coefficient<'_>,
        (x, t): (&[f64], f64),
        out: &mut [f64],
        aftermath: &mut Aftermath,
    ) -> PyResult<bool> {
        let py = function.py();
        py.check_signals()?;
        let (state, paths) = (PyArray1::from_slice(py, x), x.len() / self.initial.len());
        let state = match (self.is_scalar, self.is_ensemble) {
            (true, false) => state.get_item(0)?,
            (false, true) => state.reshape([self.initial.len(), paths])?.into_any(),
            _ => state.into_any(),
        };
        let values = match call_back(function, (state, t)) {
            // Among many paths, one's fault would change the others' steps.
            Err(error)
                if !self.is_ensemble
                    && (error.is_instance_of::<PyValueError>(py)
                        || error.is_instance_of::<PyArithmeticError>(py)) =>
            {
                aftermath.domain = Some((t, error));
                return Ok(false);
            }
            values => values?,
        };
        match (values.cast::<PyFloat>(), out) {
            (Ok(number), [only]) => *only = number.value(),
            (_, mut out) => {
                for piece in call_back(convert, (&values, paths))?.try_iter()? {
                    let (piece, misfit) = (piece?, || refusal("a function gave too many values"));
                    if let Ok(number) = piece.cast::<PyFloat>() {
                        out.split_off_mut(..paths).ok_or_else(misfit)?.fill(number.value());
                    } else {
                        let rows = readable(&piece)?;
                        let rows = rows.as_slice()?;
                        out.split_off_mut(..rows.len()).ok_or_else(misfit)?.copy_from_slice(rows);
                    }
                }
            }
        }
        aftermath.values = Some(values.unbind());
        Ok(true)
    }
}

/// Fills `out` with the state at each time, in which each part has a row of paths.
#[pyfunction]
pub(crate) fn solve(
    system: System<'_>,
    times: Vec<f64>,
    paths: Rows,
    out: &Bound<'_, PyAny>,
) -> PyResult<()> {
    let (mut array, aftermath) = (writable::<f64>(out)?, RefCell::new(Aftermath::default()));
    let call = |coefficient: &Coefficient<'_>, x: &[f64], t: f64, out: &mut [f64]| {
        let aftermath = &mut *aftermath.borrow_mut();
        let is_written = aftermath.fatal.is_none()
            && system.call(coefficient, (x, t), out, aftermath).unwrap_or_else(|error| {
                aftermath.fatal = Some(error);
                false
            });
        if !is_written {
            out.fill(f64::NAN);
        }
    };
    let drift = |x: &[f64], t: f64, out: &mut [f64]| call(&system.drift, x, t, out);
    let diffusion = |x: &[f64], t: f64, out: &mut [f64]| call(&system.diffusion, x, t, out);

    let (law, parts) =
        (if system.is_ito { Law::Ito } else { Law::Stratonovich }, system.initial.len());
    let mut ensemble = match system.columns {
        Some(noises) => SystemEnsemble::new(law, parts, noises, drift, diffusion),
        None => SystemEnsemble::diagonal(law, parts, drift, diffusion),
    }
    .or_raise()?;
    if let Some(matrix) = &system.correlation {
        ensemble = ensemble.correlated(matrix).or_raise()?;
    }
    if system.is_refinable {
        ensemble = ensemble.refinable();
    }
    let (stepping, states) = (system.stepping()?, array.as_slice_mut()?);
    let outcome =
        ensemble.solve(stepping, system.seed, paths.numbers(), &system.initial, &times, states);
    let Aftermath { fatal, domain, .. } = aftermath.take();
    fatal.map_or(Ok(()), Err)?;
    outcome.map_err(|error| match domain {
        Some((time, cause)) if time >= error.time() => cause,
        _ => refusal(error),
    })
}
