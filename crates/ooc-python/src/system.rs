//! Systems of SDEs, whose drift and diffusion are Python's functions.

use std::cell::RefCell;

use numpy::PyArray1;
use pyo3::exceptions::{PyArithmeticError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyFloat;
use stochastic::{ItoSystem, Scheme, Stepping, StratonovichSystem, WienerPath};

use crate::callback::call_back;
use crate::errors::{OrRaise, refusal};
use crate::float::{readable, writable};

/// Read from a dictionary with these keys.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct System<'py> {
    drift: Coefficient<'py>,
    diffusion: Coefficient<'py>,
    initial: Vec<f64>,
    /// Whether the functions take a number, and not an array.
    is_scalar: bool,
    noises: usize,
    correlation: Option<Vec<f64>>,
    is_ito: bool,
    method: Option<String>,
    dt: Option<f64>,
    tolerance: Option<f64>,
    seed: u64,
}

/// The caller's function, and ours that makes what it gives a contiguous array of the right length.
#[derive(FromPyObject)]
struct Coefficient<'py>(Bound<'py, PyAny>, Bound<'py, PyAny>);

/// The solver sees an exception as a NaN, so it waits here.
#[derive(Default)]
struct Faults {
    /// No function is called after this one.
    fatal: Option<PyErr>,
    /// The latest from outside a function's domain, and its time. A shorter step may stay inside.
    domain: Option<(f64, PyErr)>,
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
        faults: &mut Faults,
    ) -> PyResult<bool> {
        let py = function.py();
        py.check_signals()?;
        let state = PyArray1::from_slice(py, x).into_any();
        let state = if self.is_scalar { state.get_item(0)? } else { state };
        let values = match call_back(function, (state, t)) {
            Err(error)
                if error.is_instance_of::<PyValueError>(py)
                    || error.is_instance_of::<PyArithmeticError>(py) =>
            {
                faults.domain = Some((t, error));
                return Ok(false);
            }
            values => values?,
        };
        match (values.cast::<PyFloat>(), out) {
            (Ok(number), [only]) => *only = number.value(),
            (_, out) => {
                let array = call_back(convert, (&values,))?;
                out.copy_from_slice(readable(&array)?.as_slice()?);
            }
        }
        Ok(true)
    }
}

/// Fills `out` with the state at each time.
#[pyfunction]
pub(crate) fn solve(system: System<'_>, times: Vec<f64>, out: &Bound<'_, PyAny>) -> PyResult<()> {
    let (mut array, faults) = (writable::<f64>(out)?, RefCell::new(Faults::default()));
    let call = |coefficient: &Coefficient<'_>, x: &[f64], t: f64, out: &mut [f64]| {
        let faults = &mut *faults.borrow_mut();
        let is_written = faults.fatal.is_none()
            && system.call(coefficient, (x, t), out, faults).unwrap_or_else(|error| {
                faults.fatal = Some(error);
                false
            });
        if !is_written {
            out.fill(f64::NAN);
        }
    };
    let drift = |x: &[f64], t: f64, out: &mut [f64]| call(&system.drift, x, t, out);
    let diffusion = |x: &[f64], t: f64, out: &mut [f64]| call(&system.diffusion, x, t, out);

    let (parts, noises) = (system.initial.len(), system.noises);
    let mut ito = match system.is_ito {
        true => ItoSystem::new(parts, noises, drift, diffusion).or_raise()?,
        false => StratonovichSystem::new(parts, noises, drift, diffusion).or_raise()?.into_ito(),
    };
    if let Some(matrix) = &system.correlation {
        ito = ito.correlated(matrix).or_raise()?;
    }
    let (stepping, wiener) = (system.stepping()?, WienerPath::new(system.seed));
    let (initial, states) = (&system.initial, array.as_slice_mut()?);
    let outcome = match system.is_ito {
        true => ito.solve(stepping, wiener, initial, &times, states),
        // Two conversions cancel exactly.
        false => ito.into_stratonovich().solve(stepping, wiener, initial, &times, states),
    };
    let Faults { fatal, domain } = faults.take();
    fatal.map_or(Ok(()), Err)?;
    outcome.map_err(|error| match domain {
        Some((time, cause)) if time >= error.time() => cause,
        _ => refusal(error),
    })
}
