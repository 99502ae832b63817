//! What is measured on the samples themselves, with no spectrum.

use noise_spectra::{Hurst, SampleFault, checks};
use numpy::{IntoPyArray, PyArray1};
use pyo3::prelude::*;

use super::{Values, alarm, estimate, raise, require_power, tabulated};
use crate::errors::refusal;
use crate::pace::whole;

/// The package pads grids and points to so many axes.
const AXES: usize = 4;
/// Beyond this tolerance, a normal law may pass as one that is three times as wide.
const GAP_OF_NO_USE: f64 = 0.25;

#[pyfunction]
pub(crate) fn grid_variogram(
    py: Python<'_>,
    samples: Values,
    size: [usize; AXES],
    direction: [isize; AXES],
    max_lag: usize,
) -> PyResult<Vec<f64>> {
    estimate(py, samples.0.len().saturating_mul(max_lag), move || {
        noise_spectra::grid_variogram(&samples.0, size, direction, max_lag)
    })
}

/// Each bin's mean distance, semivariance and number of pairs.
#[pyfunction]
pub(crate) fn scattered_variogram(
    py: Python<'_>,
    points: Values,
    values: Values,
    edges: Values,
) -> PyResult<(Vec<f64>, Vec<f64>, Vec<u64>)> {
    let bins = estimate(py, values.0.len().saturating_pow(2), move || {
        noise_spectra::scattered_variogram(points.0.as_chunks::<AXES>().0, &values.0, &edges.0)
    })?;
    Ok(bins.iter().map(|bin| (bin.distance, bin.semivariance, bin.pairs)).collect())
}

/// The exponent and its standard error.
#[pyfunction]
pub(crate) fn hurst(
    py: Python<'_>,
    samples: Values,
    lags: (usize, usize),
    is_path: bool,
) -> PyResult<(f64, f64)> {
    let fit = if is_path { Hurst::of_path } else { Hurst::of_noise };
    let found = estimate(py, samples.0.len(), move || fit(&samples.0, lags.0..=lags.1))?;
    Ok((found.value(), found.standard_error()))
}

#[pyfunction]
pub(crate) fn allan_deviation(
    py: Python<'_>,
    samples: Values,
    spans: Vec<usize>,
) -> PyResult<Vec<f64>> {
    let steps = samples.0.len().saturating_mul(spans.len());
    estimate(py, steps, move || noise_spectra::allan_deviation(&samples.0, &spans))
}

#[pyfunction]
pub(crate) fn autocorrelation(
    py: Python<'_>,
    samples: Values,
    max_lag: usize,
) -> PyResult<Vec<f64>> {
    estimate(py, samples.0.len(), move || noise_spectra::autocorrelation(&samples.0, max_lag))
}

#[pyfunction]
pub(crate) fn axis_share(
    py: Python<'_>,
    samples: Values,
    size: [usize; 2],
    level: f64,
) -> PyResult<f64> {
    estimate(py, samples.0.len(), move || noise_spectra::axis_share(&samples.0, size, level))
}

#[pyfunction]
pub(crate) fn normal_cdf(py: Python<'_>, mut values: Values) -> Bound<'_, PyArray1<f64>> {
    values.0.iter_mut().for_each(|value| *value = noise_spectra::normal_cdf(*value));
    values.0.into_pyarray(py)
}

#[pyfunction]
pub(crate) fn assert_within(
    what: &str,
    measured: f64,
    expected: f64,
    tolerance: f64,
) -> PyResult<()> {
    raise(checks::within(what, measured, expected, tolerance))
}

/// The table has the samples in rising order, and the distribution function at each.
#[pyfunction]
pub(crate) fn assert_distribution(
    py: Python<'_>,
    samples: Values,
    table: (Values, Values),
    rate: f64,
) -> PyResult<f64> {
    let (alarm, count) = (alarm(rate)?, samples.0.len());
    whole(py, count, move || {
        raise(checks::distribution(&samples.0, tabulated(&table.0.0, &table.1.0), alarm))
    })?;
    let chance = alarm.distribution_tolerance(count);
    require_power("the distribution", chance, GAP_OF_NO_USE).map(|()| chance)
}

#[pyfunction]
pub(crate) fn assert_axis_share(
    py: Python<'_>,
    samples: Values,
    size: [usize; 2],
    level: f64,
    allowed: (f64, f64),
) -> PyResult<()> {
    whole(py, samples.0.len(), move || {
        raise(checks::axis_share(&samples.0, size, level, allowed.0..=allowed.1))
    })
}

#[pyfunction]
pub(crate) fn assert_independent_rows(
    py: Python<'_>,
    samples: Values,
    size: [usize; 2],
    lags: (usize, usize),
    rate: f64,
) -> PyResult<()> {
    let alarm = alarm(rate)?;
    whole(py, usize::MAX, move || {
        raise(checks::independent_rows(&samples.0, size, lags.0..=lags.1, alarm))
    })
}

#[pyfunction]
pub(crate) fn samples_to_catch(
    name: &str,
    size: f64,
    comparisons: usize,
    rate: f64,
) -> PyResult<usize> {
    let fault = match name {
        "mean" => SampleFault::Mean(size),
        "variance" => SampleFault::Variance(size),
        "correlation" => SampleFault::Correlation(size),
        "distribution" => SampleFault::Distribution(size),
        "echo" => SampleFault::Echo { agreement: size, comparisons },
        _ => return Err(refusal(format!("unknown fault {name}"))),
    };
    alarm(rate)?.samples_to_catch(fault).map_err(refusal)
}

/// The tolerances for the mean in standard deviations, the variance as a fraction, and a correlation.
#[pyfunction]
pub(crate) fn tolerances(count: usize, rate: f64) -> PyResult<(f64, f64, f64)> {
    let alarm = alarm(rate)?;
    Ok((
        alarm.mean_tolerance(1.0, count),
        alarm.variance_tolerance(count),
        alarm.correlation_tolerance(count),
    ))
}
