//! Each assertion panics with the measured and the expected figure. `proptest!` catches the panic
//! and shrinks the case. NaN never passes.

use std::ops::RangeInclusive;

use crate::error::checked_power;
use crate::plane::ISOTROPY_SECTORS;
use crate::spectrum::{decibels, mean_of};
use crate::{
    DensityTolerance, Error, FalseAlarm, Likeness, PlaneSpectrum, Spectrum, axis_share,
    kolmogorov_smirnov, likest_rows,
};

/// Asserts that a figure lies within `tolerance` of its expected value.
///
/// ```should_panic
/// // Panics with "the mean is 0.3, expected 0.0 ± 0.1".
/// noise_spectra::assert_within("the mean", 0.3, 0.0, 0.1);
/// ```
#[track_caller]
pub fn assert_within(what: &str, measured: f64, expected: f64, tolerance: f64) {
    assert!(
        (measured - expected).abs() <= tolerance,
        "{what} is {measured:?}, expected {expected:?} ± {tolerance:?}"
    );
}

/// Asserts that over `band` the density goes as frequency to the power `expected ± tolerance`.
///
/// Like every assertion on a band, it fails if the band reaches beyond what was measured.
#[track_caller]
pub fn assert_slope(spectrum: &Spectrum, band: RangeInclusive<f64>, expected: f64, tolerance: f64) {
    let slope = measured("the slope", spectrum.slope_over_all(band.clone()));
    assert!(
        (slope.value() - expected).abs() <= tolerance,
        "the slope over {band:.4?} is {:.3} (standard error {:.3}), \
         expected {expected:.3} ± {tolerance:.3}",
        slope.value(),
        slope.standard_error(),
    );
}

/// Asserts that each third of an octave in `band` lies within `tolerance_db` of the two-sided
/// density `stated(frequency)`. Give it a [`DensityTolerance`], or the same decibels for every part.
#[track_caller]
pub fn assert_density(
    spectrum: &Spectrum,
    band: RangeInclusive<f64>,
    stated: impl Fn(f64) -> f64,
    tolerance_db: impl Into<DensityTolerance>,
) {
    let (parts, tolerance) =
        (measured("the density", spectrum.third_octaves(&band)), tolerance_db.into());
    let judged = parts.into_iter().map(|bins| {
        let gap = decibels(mean_of(bins, |bin| bin.density / stated(bin.frequency)));
        let allowed = tolerance.down_and_up(spectrum.pooled_freedom(bins))[usize::from(gap > 0.0)];
        (gap / allowed.max(f64::MIN_POSITIVE), (gap, allowed, bins))
    });
    let (_, (gap, allowed, bins)) = farthest(judged);
    assert!(
        gap.abs() <= allowed,
        "the density near frequency {:.4e} is {:.4e}, expected {:.4e} ± {allowed:.2} dB: \
         off by {gap:+.2} dB (standard error {:.2} dB)",
        mean_of(bins, |bin| bin.frequency),
        mean_of(bins, |bin| bin.density),
        mean_of(bins, |bin| stated(bin.frequency)),
        decibels(1.0 + (2.0 / spectrum.pooled_freedom(bins)).sqrt()),
    );
}

/// Asserts that at most the fraction `leakage` of the power lies outside `band`.
///
/// The window spreads a tone by two [resolutions](Spectrum::resolution) either way, so widen the
/// band by that much. An upper edge that is infinite leaves the band open.
#[track_caller]
pub fn assert_band_limited(spectrum: &Spectrum, band: RangeInclusive<f64>, leakage: f64) {
    measured("the band limit", spectrum.check_upper_edge(&band));
    let total = measured("the band limit", checked_power(spectrum.total_power()));
    let outside = 1.0 - spectrum.power(band.clone()) / total;
    assert!(
        outside <= leakage,
        "the share of power outside {band:.4?} is {outside:.3e}, expected at most {leakage:.3e}"
    );
}

/// Asserts that over `band` the power in each of eight directions lies within `tolerance_db` of
/// their mean.
#[track_caller]
pub fn assert_isotropic(plane: &PlaneSpectrum, band: RangeInclusive<f64>, tolerance_db: f64) {
    let directions = measured("the isotropy", plane.directions(band.clone(), ISOTROPY_SECTORS));
    let (gap, angle) = farthest(directions.iter().map(|way| (decibels(way.power), way.angle)));
    assert!(
        gap.abs() <= tolerance_db,
        "the power over {band:.4?} at {:.1}° is {gap:+.2} dB from the mean of all directions, \
         expected 0 ± {tolerance_db:.2} dB",
        angle.to_degrees(),
    );
}

/// Asserts that independent samples follow the distribution function `cdf`, by the
/// Kolmogorov-Smirnov test.
#[track_caller]
pub fn assert_distribution<T: Copy + Into<f64>>(
    samples: &[T],
    cdf: impl Fn(f64) -> f64,
    alarm: FalseAlarm,
) {
    let test = measured("the distribution", kolmogorov_smirnov(samples, cdf));
    let tolerance = alarm.distribution_tolerance(samples.len());
    assert!(
        test.distance <= tolerance,
        "the Kolmogorov-Smirnov distance is {:.5} (at {:.4}, p = {:.1e}), \
         expected at most {tolerance:.5}",
        test.distance,
        test.at,
        test.p_value,
    );
}

/// Asserts that the share of the contour at `level` within 15° of an axis lies in `allowed`. A third is neutral.
///
/// See [`axis_share`]. Over n features of the field, its standard error is about 0.4/√n.
#[track_caller]
pub fn assert_axis_share<T: Copy + Into<f64>>(
    samples: &[T],
    size: [usize; 2],
    level: f64,
    allowed: RangeInclusive<f64>,
) {
    let share = measured("the contours", axis_share(samples, size, level));
    assert!(
        allowed.contains(&share),
        "the share of contours within 15° of an axis is {share:.3}, expected {allowed:.3?}, \
         where 0.333 is neutral"
    );
}

/// Asserts that no row resembles itself or another at any of the `lags`, beyond what chance allows.
///
/// See [`likest_rows`]. Two equal rows show only if they are long enough: 50 samples for one pair at a
/// rate of 10⁻⁹, and 100 among a billion pairs.
#[track_caller]
pub fn assert_independent_rows<T: Copy + Into<f64>>(
    samples: &[T],
    size: [usize; 2],
    lags: RangeInclusive<usize>,
    alarm: FalseAlarm,
) {
    let longest = (size[0].saturating_sub(*lags.start()) as f64).sqrt();
    let Likeness { rows: [first, second], lag, agreement, sigmas, comparisons } =
        measured("the rows", likest_rows(samples, size, lags));
    // Hoeffding's bound, which holds however short the rows are.
    let tolerance = (2.0 * libm::log(2.0 / alarm.shared_by(comparisons).rate())).sqrt();
    assert!(
        longest > tolerance,
        "cannot measure the rows: even equal ones would pass, unless they were {:.0} samples long",
        (tolerance * tolerance).ceil() + (size[0] as f64 - longest * longest),
    );
    assert!(
        sigmas <= tolerance,
        "row {first} and row {second} at lag {lag} have an agreement of {agreement:+.3}, which is \
         {sigmas:.1} standard errors; expected at most {tolerance:.1} among {comparisons} comparisons"
    );
}

#[track_caller]
fn measured<T>(what: &str, estimate: Result<T, Error>) -> T {
    match estimate {
        Ok(value) => value,
        Err(error) => panic!("cannot measure {what}: {error}"),
    }
}

/// The gap of greatest size, with NaN the greatest of all.
fn farthest<T>(gaps: impl Iterator<Item = (f64, T)>) -> (f64, T) {
    gaps.max_by(|a, b| a.0.abs().total_cmp(&b.0.abs())).expect("an empty band is an error")
}
