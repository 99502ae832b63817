//! Systems of SDEs, whose drift and diffusion are Python's functions.

use std::cell::RefCell;

use numpy::PyArray1;
use pyo3::prelude::*;
use stochastic::{ItoSystem, StratonovichSystem, WienerPath};

use crate::errors::{OrRaise, refusal, zeros};
use crate::float::{readable, writable};

/// Read from a dictionary with these keys.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct System<'py> {
    /// Each gives a contiguous array of the right length.
    drift: Bound<'py, PyAny>,
    diffusion: Bound<'py, PyAny>,
    noises: usize,
    correlation: Option<Vec<f64>>,
    is_ito: bool,
    method: String,
    seed: u64,
}

enum Law<A, B> {
    Ito(ItoSystem<f64, A, B>),
    Stratonovich(StratonovichSystem<f64, A, B>),
}

/// Fills `out` with the state at each time, given that at the first.
#[pyfunction]
pub(crate) fn solve(system: System<'_>, times: Vec<f64>, out: &Bound<'_, PyAny>) -> PyResult<()> {
    let (py, mut array, fault) = (out.py(), writable::<f64>(out)?, RefCell::new(None));
    let states = array.as_slice_mut()?;
    let (parts, noises) = (states.len() / times.len().max(1), system.noises);
    let call = |function: &Bound<'_, PyAny>, x: &[f64], t: f64, out: &mut [f64]| {
        let mut attempt = || {
            out.copy_from_slice(
                readable(&function.call1((PyArray1::from_slice(py, x), t))?)?.as_slice()?,
            );
            Ok::<(), PyErr>(())
        };
        // A step cannot be stopped, so the first exception waits for its end.
        if fault.borrow().is_none() {
            fault.replace(attempt().err());
        }
    };
    let drift = |x: &[f64], t: f64, out: &mut [f64]| call(&system.drift, x, t, out);
    let diffusion = |x: &[f64], t: f64, out: &mut [f64]| call(&system.diffusion, x, t, out);

    let mut ito = match system.is_ito {
        true => ItoSystem::new(parts, noises, drift, diffusion).or_raise()?,
        false => StratonovichSystem::new(parts, noises, drift, diffusion).or_raise()?.into_ito(),
    };
    if let Some(matrix) = &system.correlation {
        ito = ito.correlated(matrix).or_raise()?;
    }
    // Two conversions cancel exactly.
    let mut equations = match &system.method[..] {
        "heun" => Law::Stratonovich(ito.into_stratonovich()),
        _ => Law::Ito(ito),
    };

    let (wiener, mut increments, mut pairs) =
        (WienerPath::new(system.seed), zeros(noises)?, zeros(noises)?);
    for (index, span) in times.windows(2).enumerate() {
        states.copy_within(index * parts..(index + 1) * parts, (index + 1) * parts);
        let (x, t, dt) = (&mut states[(index + 1) * parts..][..parts], span[0], span[1] - span[0]);
        match &system.method[..] {
            "additive" => wiener.fill_integrals(t, span[1], &mut pairs),
            _ => wiener.fill_increments(t, span[1], &mut increments),
        }
        .or_raise()?;
        let outcome = match (&mut equations, &system.method[..]) {
            (Law::Stratonovich(equations), _) => equations.heun(x, t, dt, &increments),
            (Law::Ito(equations), "additive") => equations.additive(x, t, dt, &pairs),
            (Law::Ito(equations), "milstein") => equations.milstein(x, t, dt, &increments),
            (Law::Ito(equations), _) => equations.euler_maruyama(x, t, dt, &increments),
        };
        fault.take().map_or(Ok(()), Err)?;
        outcome.map_err(|error| refusal(format!("in the step from t = {t}: {error}")))?;
    }
    Ok(())
}
