//! The estimates and assertions of `noise-spectra`.

pub(crate) mod samples;
pub(crate) mod spectra;

use noise_spectra::checks::{Failure, Verdict};
use noise_spectra::{Error, FalseAlarm};
use numpy::PyReadonlyArray1;
use pyo3::exceptions::PyAssertionError;
use pyo3::prelude::*;

use crate::errors::{refusal, zeros};
use crate::pace::whole;

/// A copy of an array, which work can keep after Ctrl-C.
pub(crate) struct Values(Vec<f64>);

impl<'py> FromPyObject<'_, 'py> for Values {
    type Error = PyErr;

    fn extract(array: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        let array: PyReadonlyArray1<'py, f64> = array.extract()?;
        let mut copy = zeros(array.as_slice()?.len())?;
        copy.copy_from_slice(array.as_slice()?);
        Ok(Self(copy))
    }
}

impl AsRef<[f64]> for Values {
    fn as_ref(&self) -> &[f64] {
        &self.0
    }
}

/// Makes an estimate that takes about so many steps.
fn estimate<V: Send + 'static>(
    py: Python<'_>,
    steps: usize,
    work: impl FnOnce() -> Result<V, Error> + Send + 'static,
) -> PyResult<V> {
    whole(py, steps, || work().map_err(refusal))
}

fn alarm(rate: f64) -> PyResult<FalseAlarm> {
    let refused = || refusal(format!("false_alarm is {rate}, but must be between 0 and 1"));
    (rate > 0.0 && rate < 1.0).then(|| FalseAlarm::new(rate)).ok_or_else(refused)
}

/// Only wrong noise fails an assertion. What cannot be measured is the caller's error.
fn raise(verdict: Verdict) -> PyResult<()> {
    verdict.map_err(|failure| match failure {
        Failure::Wrong(message) => PyAssertionError::new_err(message),
        Failure::Unmeasurable(message) => refusal(message),
    })
}

/// Refuses a pass where chance alone allows so much that plainly wrong noise would pass too.
fn require_power(what: &str, chance: f64, most: f64) -> PyResult<()> {
    let vacuous = || {
        refusal(format!(
            "cannot measure {what}: chance alone allows an error of {chance:.2}, which must be under {most}; \
             take more samples, or a wider band"
        ))
    };
    (chance < most).then_some(()).ok_or_else(vacuous)
}

/// A caller's function, from its values at the rising arguments that will be asked for.
fn tabulated<'a>(arguments: &'a [f64], values: &'a [f64]) -> impl Fn(f64) -> f64 + 'a {
    |argument| values.get(arguments.partition_point(|&x| x < argument)).copied().unwrap_or(f64::NAN)
}
