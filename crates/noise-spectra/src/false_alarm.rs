use std::ops::RangeInclusive;

use crate::plane::ISOTROPY_SECTORS;
use crate::spectrum::decibels;
use crate::{DensityTolerance, Error, PlaneSpectrum, Spectrum, normal_cdf};

/// The chance that a correct noise fails a check, and the tolerances that follow from it.
///
/// They cover sampling error alone, for independent samples or a Gaussian signal. Add whatever
/// departure from the stated figure your noise is allowed.
///
/// They narrow as the square root of the record's length, and a short record passes anything. So take the length
/// that catches the fault you fear, from [`Welch::length_to_catch`](crate::Welch::length_to_catch) or [`samples_to_catch`](Self::samples_to_catch).
///
/// ```
/// use noise_spectra::FalseAlarm;
///
/// // One false alarm in a million runs of a test that has 32 cases.
/// let alarm = FalseAlarm::new(1e-6).shared_by(32);
/// assert!((alarm.sigmas() - 5.53).abs() < 0.01);
/// assert!((alarm.mean_tolerance(2.0, 10_000) - 0.111).abs() < 0.001);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
#[must_use]
pub struct FalseAlarm {
    rate: f64,
}

impl FalseAlarm {
    /// A chance, such as 10⁻⁶.
    ///
    /// # Panics
    /// Unless it lies strictly between 0 and 1.
    #[track_caller]
    pub const fn new(rate: f64) -> Self {
        assert!(rate > 0.0 && rate < 1.0, "a false-alarm rate must be between 0 and 1");
        Self { rate }
    }

    /// The chance left for each of several checks that together keep to this one.
    pub const fn shared_by(self, checks: usize) -> Self {
        Self { rate: if checks > 1 { self.rate / checks as f64 } else { self.rate } }
    }

    /// The chance itself.
    pub const fn rate(self) -> f64 {
        self.rate
    }

    /// How many standard errors a normal estimate may stray either way.
    pub fn sigmas(self) -> f64 {
        least_where(|sigmas| 2.0 * normal_cdf(-sigmas) <= self.rate)
    }

    /// How far the mean of `count` samples may stray.
    pub fn mean_tolerance(self, standard_deviation: f64, count: usize) -> f64 {
        self.sigmas() * standard_deviation / (count as f64).sqrt()
    }

    /// How far the variance of `count` Gaussian samples may stray, as a fraction of itself.
    pub fn variance_tolerance(self, count: usize) -> f64 {
        let bound = self.chernoff_bound(count.saturating_sub(1) as f64);
        least_where(|excess| excess - libm::log1p(excess) >= bound)
    }

    /// How far from 0 the correlation of `count` unrelated pairs may stray.
    pub fn correlation_tolerance(self, count: usize) -> f64 {
        self.mean_tolerance(1.0, count)
    }

    /// How far the Kolmogorov-Smirnov distance of `count` samples may stray from 0, by the
    /// Dvoretzky-Kiefer-Wolfowitz inequality.
    pub fn distribution_tolerance(self, count: usize) -> f64 {
        (libm::log(2.0 / self.rate) / (2.0 * count as f64)).sqrt()
    }

    /// The tolerance for [`assert_slope`](crate::assert_slope).
    ///
    /// # Errors
    /// As for [`Spectrum::slope`], or if the band starts below the estimate's frequencies.
    pub fn slope_tolerance(
        self,
        spectrum: &Spectrum,
        band: RangeInclusive<f64>,
    ) -> Result<f64, Error> {
        Ok(self.sigmas() * spectrum.slope_over_all(band)?.standard_error())
    }

    /// The tolerance for [`assert_density`](crate::assert_density), in which each third of an octave has its own.
    ///
    /// # Errors
    /// If the band holds no frequency of the estimate, or reaches beyond them.
    pub fn density_tolerance(
        self,
        spectrum: &Spectrum,
        band: RangeInclusive<f64>,
    ) -> Result<DensityTolerance, Error> {
        let parts = spectrum.third_octaves(&band)?;
        let freedoms = parts.iter().map(|bins| spectrum.pooled_freedom(bins));
        let ends = [least(freedoms.clone()), freedoms.fold(0.0, f64::max)];
        Ok(DensityTolerance::by_chance(self.shared_by(parts.len()), ends))
    }

    /// The tolerance for [`assert_isotropic`](crate::assert_isotropic), in decibels.
    ///
    /// # Errors
    /// As for [`PlaneSpectrum::directions`].
    pub fn isotropy_tolerance(
        self,
        plane: &PlaneSpectrum,
        band: RangeInclusive<f64>,
    ) -> Result<f64, Error> {
        let directions = plane.directions(band, ISOTROPY_SECTORS)?;
        let freedom = least(directions.iter().map(|direction| direction.freedom));
        Ok(self.shared_by(directions.len()).decibels(freedom)[0])
    }

    /// As [`sigmas`](Self::sigmas), for a sum of however few signs, by Hoeffding's bound.
    pub(crate) fn hoeffding_sigmas(self) -> f64 {
        (2.0 * libm::log(2.0 / self.rate)).sqrt()
    }

    /// How far a chi-squared estimate may stray down, and up. The first is the wider.
    pub(crate) fn decibels(self, freedom: f64) -> [f64; 2] {
        let bound = self.chernoff_bound(freedom);
        let stray = |sign: f64| least_where(|log| libm::expm1(sign * log) - sign * log >= bound);
        [-1.0, 1.0].map(|sign| decibels(libm::exp(stray(sign))))
    }

    /// A ratio r = χ²/ν is rarer than half the rate, on each side, once r − 1 − ln r exceeds this.
    fn chernoff_bound(self, freedom: f64) -> f64 {
        2.0 * libm::log(2.0 / self.rate) / freedom
    }
}

fn least(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(f64::INFINITY, f64::min)
}

/// Bisects for the point from which `holds` is true.
fn least_where(holds: impl Fn(f64) -> bool) -> f64 {
    let (mut low, mut high) = (0.0, 1e4);
    for _ in 0..64 {
        let middle = 0.5 * (low + high);
        if holds(middle) { high = middle } else { low = middle }
    }
    high
}
