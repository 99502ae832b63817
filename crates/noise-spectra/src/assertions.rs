//! Each assertion panics with the measured and the expected figure. `proptest!` catches the panic
//! and shrinks the case. NaN never passes.

use std::ops::RangeInclusive;

use crate::checks::{self, Verdict};
use crate::{DensityTolerance, FalseAlarm, PlaneSpectrum, Spectrum};

/// Asserts that a figure lies within `tolerance` of its expected value.
///
/// ```should_panic
/// // Panics with "the mean is 0.3, expected 0.0 ± 0.1".
/// noise_spectra::assert_within("the mean", 0.3, 0.0, 0.1);
/// ```
#[track_caller]
pub fn assert_within(what: &str, measured: f64, expected: f64, tolerance: f64) {
    insist(checks::within(what, measured, expected, tolerance));
}

/// Asserts that over `band` the density goes as frequency to the power `expected ± tolerance`.
///
/// Like every assertion on a band, it fails if the band reaches beyond what was measured.
#[track_caller]
pub fn assert_slope(spectrum: &Spectrum, band: RangeInclusive<f64>, expected: f64, tolerance: f64) {
    insist(checks::slope(spectrum, band, expected, tolerance));
}

/// Asserts that each third of an octave in `band` lies within `tolerance_db` of the two-sided
/// density `stated(frequency)`. Give it a [`DensityTolerance`], or the same decibels for every part.
///
/// It allows for the window's blur, and so also asks `stated` for up to two frequencies beyond each edge of the band.
#[track_caller]
pub fn assert_density(
    spectrum: &Spectrum,
    band: RangeInclusive<f64>,
    stated: impl Fn(f64) -> f64,
    tolerance_db: impl Into<DensityTolerance>,
) {
    insist(checks::density(spectrum, band, &stated, tolerance_db.into()));
}

/// Asserts that at most the fraction `leakage` of the power lies outside `band`.
///
/// The window spreads a tone by two [resolutions](Spectrum::resolution) either way, so widen the
/// band by that much. An upper edge that is infinite leaves the band open.
#[track_caller]
pub fn assert_band_limited(spectrum: &Spectrum, band: RangeInclusive<f64>, leakage: f64) {
    insist(checks::band_limited(spectrum, band, leakage));
}

/// Asserts that `band` holds no narrow peak that chance does not explain. See [`Spectrum::spurs`].
#[track_caller]
pub fn assert_no_spurs(spectrum: &Spectrum, band: RangeInclusive<f64>, alarm: FalseAlarm) {
    insist(checks::no_spurs(spectrum, band, alarm));
}

/// Asserts the same of each point of the frequency plane, which finds the trace of a lattice.
#[track_caller]
pub fn assert_no_plane_spurs(plane: &PlaneSpectrum, band: RangeInclusive<f64>, alarm: FalseAlarm) {
    insist(checks::no_plane_spurs(plane, band, alarm));
}

/// Asserts that over `band` the power in each of eight directions lies within `tolerance_db` of
/// their mean.
#[track_caller]
pub fn assert_isotropic(plane: &PlaneSpectrum, band: RangeInclusive<f64>, tolerance_db: f64) {
    insist(checks::isotropic(plane, band, tolerance_db));
}

/// Asserts that independent samples follow the distribution function `cdf`, by the
/// Kolmogorov-Smirnov test. If it fails and neighbours are correlated, it says that it cannot tell.
#[track_caller]
pub fn assert_distribution<T: Copy + Into<f64>>(
    samples: &[T],
    cdf: impl Fn(f64) -> f64,
    alarm: FalseAlarm,
) {
    insist(checks::distribution(samples, cdf, alarm));
}

/// Asserts that the share of the contour at `level` within 15° of an axis lies in `allowed`. A third is neutral.
///
/// See [`axis_share`](crate::axis_share). Over n features of the field, its standard error is about 0.4/√n, so a share
/// that is off by d is a [`SampleFault::Mean`](crate::SampleFault::Mean) of d / 0.4.
#[track_caller]
pub fn assert_axis_share<T: Copy + Into<f64>>(
    samples: &[T],
    size: [usize; 2],
    level: f64,
    allowed: RangeInclusive<f64>,
) {
    insist(checks::axis_share(samples, size, level, allowed));
}

/// Asserts that no row resembles itself or another at any of the `lags`, beyond what chance allows.
///
/// See [`likest_rows`](crate::likest_rows). Two equal rows show only if they are long enough: 50 samples for one pair at a
/// rate of 10⁻⁹, and 100 among a billion pairs.
#[track_caller]
pub fn assert_independent_rows<T: Copy + Into<f64>>(
    samples: &[T],
    size: [usize; 2],
    lags: RangeInclusive<usize>,
    alarm: FalseAlarm,
) {
    insist(checks::independent_rows(samples, size, lags, alarm));
}

#[track_caller]
fn insist(verdict: Verdict) {
    if let Err(failure) = verdict {
        panic!("{failure}");
    }
}
