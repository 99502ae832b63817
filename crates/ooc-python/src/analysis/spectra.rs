//! Spectra, and what is asserted of them.

use noise_spectra::{Fault, Spur, Welch, Window, checks};
use pyo3::prelude::*;

use super::{Values, alarm, estimate, raise, require_power, tabulated};
use crate::errors::refusal;

/// Beyond these tolerances, pink noise may pass as white, and a density as its double.
const SLOPE_OF_NO_USE: f64 = 0.5;
const DECIBELS_OF_NO_USE: f64 = 3.0;

/// The spacing, the segment, whether the window is Hann's, and the mean.
#[derive(FromPyObject)]
pub(crate) struct Settings(f64, Option<usize>, bool, Option<f64>);

impl Settings {
    fn welch(&self) -> Welch {
        let welch =
            Welch::new(self.0).window(if self.2 { Window::Hann } else { Window::Rectangular });
        let welch = self.1.map_or(welch, |segment| welch.segment(segment));
        self.3.map_or(welch, |mean| welch.mean(mean))
    }
}

type Band = (f64, f64);

fn listed(spurs: Vec<Spur>) -> Vec<(f64, f64, f64)> {
    spurs.iter().map(|spur| (spur.frequency, spur.angle, spur.height)).collect()
}

fn total_length(records: &[Values]) -> usize {
    records.iter().map(|record| record.0.len()).sum()
}

#[pyclass(frozen, module = "ooc_noise._native")]
pub(crate) struct Spectrum(noise_spectra::Spectrum);

#[pymethods]
impl Spectrum {
    #[new]
    fn new(py: Python<'_>, settings: Settings, records: Vec<Values>) -> PyResult<Self> {
        estimate(py, total_length(&records), move || settings.welch().lines(&records)).map(Self)
    }

    fn points(&self) -> (Vec<f64>, Vec<f64>) {
        self.0.points().unzip()
    }

    fn smoothed(&self, per_octave: u32) -> (Vec<f64>, Vec<f64>) {
        self.0.smoothed(per_octave).into_iter().unzip()
    }

    /// The resolution, and the lowest clear frequency.
    fn limits(&self) -> (f64, f64) {
        (self.0.resolution(), self.0.lowest_clear_frequency())
    }

    fn power(&self, band: Band) -> f64 {
        self.0.power(band.0..=band.1)
    }

    /// The exponent, its standard error, the density at 1, the scatter and the fitted band.
    fn slope(&self, band: Band) -> PyResult<(f64, f64, f64, f64, Band)> {
        let fit = self.0.slope(band.0..=band.1).map_err(refusal)?;
        Ok((
            fit.value(),
            fit.standard_error(),
            fit.density(1.0),
            fit.scatter(),
            fit.band().into_inner(),
        ))
    }

    fn spurs(&self, band: Band, rate: f64) -> PyResult<Vec<(f64, f64, f64)>> {
        self.0.spurs(band.0..=band.1, alarm(rate)?).map(listed).map_err(refusal)
    }

    fn assert_no_spurs(&self, band: Band, rate: f64) -> PyResult<()> {
        raise(checks::no_spurs(&self.0, band.0..=band.1, alarm(rate)?))
    }

    /// Like each assertion with an allowance, it gives its whole tolerance.
    fn assert_slope(&self, band: Band, expected: f64, allowance: f64, rate: f64) -> PyResult<f64> {
        let band = band.0..=band.1;
        let chance = alarm(rate)?.slope_tolerance(&self.0, band.clone()).map_err(refusal)?;
        let tolerance = chance + allowance;
        raise(checks::slope(&self.0, band, expected, tolerance))?;
        require_power("the slope", chance, SLOPE_OF_NO_USE).map(|()| tolerance)
    }

    /// `stated` has a density for each frequency.
    fn assert_density(
        &self,
        band: Band,
        stated: Values,
        allowance: f64,
        rate: f64,
    ) -> PyResult<f64> {
        let (band, frequencies) = (band.0..=band.1, self.points().0);
        let chance = alarm(rate)?.density_tolerance(&self.0, band.clone()).map_err(refusal)?;
        let tolerance = chance + allowance;
        let stated = tabulated(&frequencies, &stated.0);
        raise(checks::density(&self.0, band, &stated, tolerance))?;
        require_power("the density in dB", chance.narrowest(), DECIBELS_OF_NO_USE)
            .map(|()| tolerance.widest())
    }

    fn assert_band_limited(&self, band: Band, leakage: f64) -> PyResult<()> {
        raise(checks::band_limited(&self.0, band.0..=band.1, leakage))
    }
}

#[pyclass(frozen, module = "ooc_noise._native")]
pub(crate) struct PlaneSpectrum(noise_spectra::PlaneSpectrum);

#[pymethods]
impl PlaneSpectrum {
    #[new]
    fn new(
        py: Python<'_>,
        settings: Settings,
        records: Vec<Values>,
        size: [usize; 2],
    ) -> PyResult<Self> {
        estimate(py, total_length(&records), move || settings.welch().planes(&records, size))
            .map(Self)
    }

    fn rings(&self) -> Spectrum {
        Spectrum(self.0.rings())
    }

    fn directions(&self, band: Band, sectors: usize) -> PyResult<(Vec<f64>, Vec<f64>)> {
        let directions = self.0.directions(band.0..=band.1, sectors).map_err(refusal)?;
        Ok(directions.iter().map(|way| (way.angle, way.power)).unzip())
    }

    fn spurs(&self, band: Band, rate: f64) -> PyResult<Vec<(f64, f64, f64)>> {
        self.0.spurs(band.0..=band.1, alarm(rate)?).map(listed).map_err(refusal)
    }

    fn assert_no_spurs(&self, band: Band, rate: f64) -> PyResult<()> {
        raise(checks::no_plane_spurs(&self.0, band.0..=band.1, alarm(rate)?))
    }

    fn assert_isotropic(&self, band: Band, allowance: f64, rate: f64) -> PyResult<f64> {
        let band = band.0..=band.1;
        let chance = alarm(rate)?.isotropy_tolerance(&self.0, band.clone()).map_err(refusal)?;
        let tolerance = chance + allowance;
        raise(checks::isotropic(&self.0, band, tolerance))?;
        require_power("the isotropy in dB", chance, DECIBELS_OF_NO_USE).map(|()| tolerance)
    }
}

/// A fault is its name, its size, and a stretch's slope or the aliasing that is allowed.
#[pyfunction]
pub(crate) fn length_to_catch(
    py: Python<'_>,
    settings: Settings,
    fault: (String, f64, f64),
    band: Band,
    rate: f64,
    is_plane: bool,
) -> PyResult<usize> {
    let ((name, size, detail), alarm) = (fault, alarm(rate)?);
    let fault = match &name[..] {
        "level" => Fault::Level(size),
        "bump" => Fault::Bump(size),
        "slope" => Fault::Slope(size),
        "spur" => Fault::Spur(size),
        "stretch" => Fault::Stretch { ratio: size, slope: detail },
        "aliasing" => Fault::Aliasing { share: size, allowed: detail },
        _ => return Err(refusal(format!("unknown fault {name}"))),
    };
    let ask = if is_plane { Welch::side_to_catch } else { Welch::length_to_catch };
    estimate(py, usize::MAX, move || ask(&settings.welch(), fault, band.0..=band.1, alarm))
}
