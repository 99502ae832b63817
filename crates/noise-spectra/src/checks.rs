//! The assertions, for callers that cannot catch a panic. Each returns its failure in place of one.
//!
//! ```
//! let failure = noise_spectra::checks::within("the mean", 0.3, 0.0, 0.1).unwrap_err();
//! assert_eq!(failure.to_string(), "the mean is 0.3, expected 0.0 ± 0.1");
//! ```

use std::fmt;
use std::ops::RangeInclusive;

use crate::error::checked_power;
use crate::plane::ISOTROPY_SECTORS;
use crate::spectrum::{Bin, decibels, mean_of};
use crate::{
    DensityTolerance, Error, FalseAlarm, Likeness, PlaneSpectrum, Spectrum, Spur, correlation,
    kolmogorov_smirnov, likest_rows,
};

/// Why a claim does not stand, in the words of the assertion's panic.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Failure {
    /// The noise is not as stated.
    Wrong(String),
    /// These samples and settings cannot tell.
    Unmeasurable(String),
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Self::Wrong(message) | Self::Unmeasurable(message)) = self;
        f.write_str(message)
    }
}

impl std::error::Error for Failure {}

/// What a check returns.
pub type Verdict = Result<(), Failure>;

/// As `assert!`, for a verdict.
macro_rules! claim {
    ($holds:expr, $($message:tt)+) => {
        if $holds { Ok(()) } else { Err(Failure::Wrong(format!($($message)+))) }
    };
}

/// See [`assert_within`](crate::assert_within).
pub fn within(what: &str, measured: f64, expected: f64, tolerance: f64) -> Verdict {
    claim!(
        (measured - expected).abs() <= tolerance,
        "{what} is {measured:?}, expected {expected:?} ± {tolerance:?}"
    )
}

/// See [`assert_slope`](crate::assert_slope).
pub fn slope(
    spectrum: &Spectrum,
    band: RangeInclusive<f64>,
    expected: f64,
    tolerance: f64,
) -> Verdict {
    let slope = measured("the slope", spectrum.slope_over_all(band.clone()))?;
    claim!(
        (slope.value() - expected).abs() <= tolerance,
        "the slope over {band:.4?} is {:.3} (standard error {:.3}), \
         expected {expected:.3} ± {tolerance:.3}",
        slope.value(),
        slope.standard_error(),
    )
}

/// See [`assert_density`](crate::assert_density).
pub fn density(
    spectrum: &Spectrum,
    band: RangeInclusive<f64>,
    stated: &dyn Fn(f64) -> f64,
    tolerance: DensityTolerance,
) -> Verdict {
    let judged = measured("the density", spectrum.third_octaves(&band))?.into_iter().map(|bins| {
        let ratio = |end: usize| {
            mean_of(bins, |bin: &Bin| bin.density / spectrum.blurred(bin, stated)[end])
        };
        let (above_least, above_most) = (ratio(0), ratio(1));
        let gap = decibels(if above_most > 1.0 { above_most } else { above_least.clamp(0.0, 1.0) });
        let allowed = tolerance.down_and_up(spectrum.pooled_freedom(bins))[usize::from(gap > 0.0)];
        (gap / allowed.max(f64::MIN_POSITIVE), (gap, allowed, bins))
    });
    let (_, (gap, allowed, bins)) = farthest(judged);
    claim!(
        gap.abs() <= allowed,
        "the density near frequency {:.4e} is {:.4e}, expected {:.4e} ± {allowed:.2} dB: \
         off by {gap:+.2} dB (standard error {:.2} dB)",
        mean_of(bins, |bin| bin.frequency),
        mean_of(bins, |bin| bin.density),
        mean_of(bins, |bin| stated(bin.frequency)),
        decibels(1.0 + (2.0 / spectrum.pooled_freedom(bins)).sqrt()),
    )
}

/// See [`assert_band_limited`](crate::assert_band_limited).
pub fn band_limited(spectrum: &Spectrum, band: RangeInclusive<f64>, leakage: f64) -> Verdict {
    measured("the band limit", spectrum.check_upper_edge(&band))?;
    let total = measured("the band limit", checked_power(spectrum.total_power()))?;
    let (outside, blur) = (1.0 - spectrum.power(band.clone()) / total, spectrum.blur());
    let wider = band.start() - blur..=band.end() + blur;
    if outside > leakage && 1.0 - spectrum.power(wider.clone()) / total <= leakage {
        return Err(unmeasurable(
            "the band limit",
            format_args!(
                "the share of power outside {band:.4?} is {outside:.3e}, but the window spreads a band so far; \
                 widen it to {wider:.4?}, and lengthen the segment if that is too wide"
            ),
        ));
    }
    claim!(
        outside <= leakage,
        "the share of power outside {band:.4?} is {outside:.3e}, expected at most {leakage:.3e}"
    )
}

/// See [`assert_no_spurs`](crate::assert_no_spurs).
pub fn no_spurs(spectrum: &Spectrum, band: RangeInclusive<f64>, alarm: FalseAlarm) -> Verdict {
    none_of(spectrum.spurs(band, alarm), |_| String::new())
}

/// See [`assert_no_plane_spurs`](crate::assert_no_plane_spurs).
pub fn no_plane_spurs(
    plane: &PlaneSpectrum,
    band: RangeInclusive<f64>,
    alarm: FalseAlarm,
) -> Verdict {
    none_of(plane.spurs(band, alarm), |angle| format!(" and {:.1}°", angle.to_degrees()))
}

fn none_of(spurs: Result<Vec<Spur>, Error>, direction: fn(f64) -> String) -> Verdict {
    let spurs = measured("the spurs", spurs)?;
    let Some(&Spur { frequency, angle, height }) = spurs.first() else { return Ok(()) };
    Err(Failure::Wrong(format!(
        "a spur at frequency {frequency:.4e}{} stands {height:.1} dB above the floor; \
         found {} in all, expected none",
        direction(angle),
        spurs.len(),
    )))
}

/// See [`assert_isotropic`](crate::assert_isotropic).
pub fn isotropic(plane: &PlaneSpectrum, band: RangeInclusive<f64>, tolerance_db: f64) -> Verdict {
    let directions = measured("the isotropy", plane.directions(band.clone(), ISOTROPY_SECTORS))?;
    let (gap, angle) = farthest(directions.iter().map(|way| (decibels(way.power), way.angle)));
    claim!(
        gap.abs() <= tolerance_db,
        "the power over {band:.4?} at {:.1}° is {gap:+.2} dB from the mean of all directions, \
         expected 0 ± {tolerance_db:.2} dB",
        angle.to_degrees(),
    )
}

/// See [`assert_distribution`](crate::assert_distribution).
pub fn distribution<T: Copy + Into<f64>>(
    samples: &[T],
    cdf: impl Fn(f64) -> f64,
    alarm: FalseAlarm,
) -> Verdict {
    let test = measured("the distribution", kolmogorov_smirnov(samples, cdf))?;
    let tolerance = alarm.distribution_tolerance(samples.len());
    let verdict = claim!(
        test.distance <= tolerance,
        "the Kolmogorov-Smirnov distance is {:.5} (at {:.4}, p = {:.1e}), \
         expected at most {tolerance:.5}",
        test.distance,
        test.at,
        test.p_value,
    );
    // Samples that follow their neighbours stray further, even from their true law.
    verdict.map_err(|wrong| match correlation(&samples[1..], &samples[..samples.len() - 1]) {
        Ok(likeness) if likeness > alarm.correlation_tolerance(samples.len()) => unmeasurable(
            "the distribution",
            format_args!(
                "neighbours have a correlation of {likeness:.3}, but must be independent; sample \
                 further apart, or one point over many seeds. As they are, {wrong}"
            ),
        ),
        _ => wrong,
    })
}

/// See [`assert_axis_share`](crate::assert_axis_share).
pub fn axis_share<T: Copy + Into<f64>>(
    samples: &[T],
    size: [usize; 2],
    level: f64,
    allowed: RangeInclusive<f64>,
) -> Verdict {
    let share = measured("the contours", crate::axis_share(samples, size, level))?;
    claim!(
        allowed.contains(&share),
        "the share of contours within 15° of an axis is {share:.3}, expected {allowed:.3?}, \
         where 0.333 is neutral"
    )
}

/// See [`assert_independent_rows`](crate::assert_independent_rows).
pub fn independent_rows<T: Copy + Into<f64>>(
    samples: &[T],
    size: [usize; 2],
    lags: RangeInclusive<usize>,
    alarm: FalseAlarm,
) -> Verdict {
    let longest = (size[0].saturating_sub(*lags.start()) as f64).sqrt();
    let Likeness { rows: [first, second], lag, agreement, sigmas, comparisons } =
        measured("the rows", likest_rows(samples, size, lags))?;
    let tolerance = alarm.shared_by(comparisons).hoeffding_sigmas();
    if longest <= tolerance {
        let needed = (tolerance * tolerance).ceil() + (size[0] as f64 - longest * longest);
        return Err(unmeasurable(
            "the rows",
            format_args!("even equal ones would pass, unless they were {needed:.0} samples long"),
        ));
    }
    claim!(
        sigmas <= tolerance,
        "row {first} and row {second} at lag {lag} have an agreement of {agreement:+.3}, which is \
         {sigmas:.1} standard errors; expected at most {tolerance:.1} among {comparisons} comparisons"
    )
}

fn measured<T>(what: &str, estimate: Result<T, Error>) -> Result<T, Failure> {
    estimate.map_err(|error| unmeasurable(what, format_args!("{error}")))
}

fn unmeasurable(what: &str, why: fmt::Arguments<'_>) -> Failure {
    Failure::Unmeasurable(format!("cannot measure {what}: {why}"))
}

/// The gap of greatest size, with NaN the greatest of all.
fn farthest<T>(gaps: impl Iterator<Item = (f64, T)>) -> (f64, T) {
    gaps.max_by(|a, b| a.0.abs().total_cmp(&b.0.abs())).expect("an empty band is an error")
}
