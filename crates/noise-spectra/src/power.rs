//! How many samples it takes to catch a fault.
//!
//! Each answer comes from the assertion's own tolerance, on the estimate that a faulty Gaussian signal has on average.

use std::f64::consts::PI;
use std::ops::RangeInclusive;

use libm::{exp, log, pow};

use crate::error::require;
use crate::plane::ISOTROPY_SECTORS;
use crate::spectrum::{contains, decibels};
use crate::spurs::{LOWEST, SpurTest};
use crate::{Error, FalseAlarm, PlaneSpectrum, Spectrum, Welch, Window};

/// The formulas aim to miss one fault in 20, so that one in 10 holds where they are rough.
const MISSES: f64 = 0.05;
/// No search goes beyond so many samples.
const MOST: usize = usize::MAX >> (usize::BITS / 8 + 1);

/// A fault in a spectrum, with its size. See [`Welch::length_to_catch`].
///
/// The size is what remains beyond any allowance that you add to a tolerance. It may have either sign.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Fault {
    /// For [`assert_density`](crate::assert_density): the whole band is off by so many decibels.
    Level(f64),
    /// For the same: any one third of an octave is off by so many decibels.
    Bump(f64),
    /// For [`assert_slope`](crate::assert_slope): the exponent is off by so much.
    Slope(f64),
    /// For [`assert_no_spurs`](crate::assert_no_spurs): a tone anywhere in the band stands so many decibels above a flat floor.
    ///
    /// With the default window, that is a²·segment / 6σ² for an amplitude a in white noise, or a²·segment² / 9σ² in the plane.
    Spur(f64),
    /// For [`assert_isotropic`](crate::assert_isotropic): a power law's features are longer in some direction.
    Stretch {
        /// Their length over their width.
        ratio: f64,
        /// The law's exponent. The steeper it is, the more a stretch shows.
        slope: f64,
    },
    /// For [`assert_band_limited`](crate::assert_band_limited): too much power is spread outside the band.
    Aliasing {
        /// Its share of all the power.
        share: f64,
        /// The share that the assertion allows.
        allowed: f64,
    },
}

/// A fault in independent samples, with its size. See [`FalseAlarm::samples_to_catch`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum SampleFault {
    /// For [`FalseAlarm::mean_tolerance`]: the mean is off by so many standard deviations.
    Mean(f64),
    /// For [`FalseAlarm::variance_tolerance`]: the variance of Gaussian samples is off by this fraction of itself.
    Variance(f64),
    /// For [`FalseAlarm::correlation_tolerance`]: pairs have this correlation.
    Correlation(f64),
    /// For [`assert_distribution`](crate::assert_distribution): the distribution function is off by this much somewhere.
    Distribution(f64),
    /// For [`assert_independent_rows`](crate::assert_independent_rows): one row resembles another. The answer is their length.
    Echo {
        /// Their [agreement](crate::Likeness::agreement).
        agreement: f64,
        /// How many [comparisons](crate::Likeness::comparisons) are made.
        comparisons: usize,
    },
}

impl FalseAlarm {
    /// How many samples it takes to catch a fault at least nine times in ten.
    ///
    /// ```
    /// use noise_spectra::{FalseAlarm, SampleFault};
    ///
    /// let samples = FalseAlarm::new(1e-6).samples_to_catch(SampleFault::Mean(0.01))?;
    /// assert!((420_000..430_000).contains(&samples));
    /// # Ok::<(), noise_spectra::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the fault is not finite, or so small that no record would do.
    pub fn samples_to_catch(self, fault: SampleFault) -> Result<usize, Error> {
        let (SampleFault::Mean(size)
        | SampleFault::Variance(size)
        | SampleFault::Correlation(size)
        | SampleFault::Distribution(size)
        | SampleFault::Echo { agreement: size, .. }) = fault;
        let is_share = !matches!(fault, SampleFault::Mean(_) | SampleFault::Variance(_));
        require(!is_share || size.abs() <= 1.0, "the fault's size", size, "from -1 to 1")?;
        fewest(2..=MOST, size, &|count| {
            let root = (count as f64).sqrt();
            let (tolerance, standard_deviation) = match fault {
                SampleFault::Mean(_) => (self.mean_tolerance(1.0, count), 1.0),
                SampleFault::Variance(_) => {
                    (self.variance_tolerance(count), 2_f64.sqrt() * (1.0 + size.abs()))
                }
                SampleFault::Correlation(_) => (self.correlation_tolerance(count), 1.0),
                SampleFault::Distribution(_) => (self.distribution_tolerance(count), 0.5),
                SampleFault::Echo { comparisons, .. } => {
                    (self.shared_by(comparisons).hoeffding_sigmas() / root, 1.0)
                }
            };
            Ok(size.abs() > tolerance + margin(1) * standard_deviation / root)
        })
    }
}

impl Welch {
    /// How long a line must be for an assertion on `band` to catch a fault at least nine times in ten.
    ///
    /// That is with the tolerance that `alarm` gives. The answer depends on the [segment](Self::segment), so set it.
    ///
    /// ```
    /// use noise_spectra::{FalseAlarm, Fault, Welch};
    ///
    /// let (welch, alarm) = (Welch::new(0.001).segment(512), FalseAlarm::new(1e-6));
    /// let length = welch.length_to_catch(Fault::Slope(0.1), 10.0..=500.0, alarm)?;
    /// assert!((20_000..40_000).contains(&length));
    /// # Ok::<(), noise_spectra::Error>(())
    /// ```
    ///
    /// # Errors
    /// If no segment is set, the assertion would refuse the band, or the fault is a stretch, or so small that no
    /// record would do.
    pub fn length_to_catch(
        &self,
        fault: Fault,
        band: RangeInclusive<f64>,
        alarm: FalseAlarm,
    ) -> Result<usize, Error> {
        let segment = self.chosen_segment(1)?;
        fewest(segment..=MOST, fault.size(), &|length| {
            fault.shows(&self.white_line(length, segment), None, &band, alarm)
        })
    }

    /// As [`length_to_catch`](Self::length_to_catch), for the side of a square picture.
    ///
    /// # Errors
    /// As there, but a stretch is allowed.
    pub fn side_to_catch(
        &self,
        fault: Fault,
        band: RangeInclusive<f64>,
        alarm: FalseAlarm,
    ) -> Result<usize, Error> {
        let segment = self.chosen_segment(2)?;
        fewest(segment..=MOST.isqrt().max(segment), fault.size(), &|side| {
            let plane = self.white_plane(side, segment);
            fault.shows(&plane.rings(), Some(plane), &band, alarm)
        })
    }
}

impl Fault {
    fn size(self) -> f64 {
        match self {
            Self::Level(size) | Self::Bump(size) | Self::Slope(size) | Self::Spur(size) => size,
            Self::Stretch { ratio: size, .. } | Self::Aliasing { share: size, .. } => size,
        }
    }

    /// Whether it is caught by an estimate as steady as this one of white noise, which are the rings of any `plane`.
    fn shows(
        self,
        white: &Spectrum,
        plane: Option<PlaneSpectrum>,
        band: &RangeInclusive<f64>,
        alarm: FalseAlarm,
    ) -> Result<bool, Error> {
        match self {
            Self::Level(size) | Self::Bump(size) => {
                let tolerance = alarm.density_tolerance(white, band.clone())?;
                let mut caught = white.third_octaves(band)?.into_iter().map(|bins| {
                    let freedom = white.pooled_freedom(bins);
                    let [down, up] = tolerance.down_and_up(freedom);
                    size.abs() > (down + stray(freedom, 1.0)).max(up + stray(freedom, -1.0))
                });
                Ok(if self == Self::Level(size) {
                    caught.any(|it| it)
                } else {
                    caught.all(|it| it)
                })
            }
            Self::Slope(size) => {
                let standard_error = white.slope_over_all(band.clone())?.standard_error();
                Ok(size.abs() > (alarm.sigmas() + margin(1)) * standard_error)
            }
            Self::Spur(height) => spur_shows(height, white, plane, band, alarm),
            Self::Stretch { ratio, slope } => {
                require(plane.is_some(), "a line's stretch", ratio, "asked of a picture")?;
                require(ratio > 0.0, "the stretch", ratio, "above 0")?;
                require((-20.0..=20.0).contains(&slope), "the slope", slope, "from -20 to 20")?;
                plane.map_or(Ok(false), |plane| stretch_shows(ratio, slope, plane, band, alarm))
            }
            Self::Aliasing { share, allowed } => {
                require(allowed >= 0.0, "the allowed share", allowed, "at least 0")?;
                let is_fault = allowed < share && share < 1.0;
                require(is_fault, "the share", share, "above the allowed one, and below 1")?;
                let inside = white.band(band, 1)?.iter().map(|bin| bin.freedom).sum::<f64>();
                let outside = white.bins.iter().map(|bin| bin.freedom).sum::<f64>() - inside;
                let has_room = white.bins.iter().any(|bin| !contains(band, bin.frequency));
                require(
                    has_room,
                    "the band's upper edge",
                    *band.end(),
                    "low enough to leave some out",
                )?;
                let odds = |share: f64| log(share / (1.0 - share));
                let variance = 2.0 * white.coupling * (1.0 / inside + 1.0 / outside);
                Ok(odds(share) - odds(allowed) > margin(1) * variance.sqrt())
            }
        }
    }
}

/// The hardest tone to see lies between two frequencies, at the foot of the band, where one side of it is short.
fn spur_shows(
    height: f64,
    white: &Spectrum,
    plane: Option<PlaneSpectrum>,
    band: &RangeInclusive<f64>,
    alarm: FalseAlarm,
) -> Result<bool, Error> {
    let band = white.band_for_spurs(band.clone())?;
    let (bins, cycles) = (white.band(&band, 1)?, band.start() / white.resolution());
    let (test, freedom, axes, sides, reach) = match plane {
        None => {
            let test = SpurTest::new(alarm, bins.len(), white.coupling);
            (test, bins[0].freedom, 1, 2, cycles)
        }
        Some(plane) => {
            let freedom = 2.0 * plane.independent_segments;
            (plane.spur_test(&band, alarm), freedom, 2, 8, cycles / 2_f64.sqrt())
        }
    };
    let scalloping = match white.window {
        Window::Hann => 8.0 / (3.0 * PI),
        Window::Rectangular => 2.0 / PI,
    };
    let tone = pow(10.0, 0.1 * height.min(300.0)) * scalloping.powi(2 * axes);
    let steps = SpurTest::steps(freedom).filter(|&step| step < (reach as usize).max(LOWEST));
    let side = test.side_freedom(freedom, steps.count());
    let variance = 2.0 / freedom * (1.0 + 2.0 * tone) / (1.0 + tone).powi(2) + 2.0 / side;
    let ratio = (1.0 + tone) * exp(-margin(sides) * variance.sqrt());
    Ok(test.is_beyond_chance(ratio, freedom, side))
}

/// The hardest stretch to see lies between two of the directions that are compared.
fn stretch_shows(
    ratio: f64,
    slope: f64,
    mut plane: PlaneSpectrum,
    band: &RangeInclusive<f64>,
    alarm: FalseAlarm,
) -> Result<bool, Error> {
    let (sine, cosine) = libm::sincos(0.5 * PI / ISOTROPY_SECTORS as f64);
    let densities = plane.cells().map(|cell| {
        let (along, across) = (cell.x * cosine + cell.y * sine, cell.y * cosine - cell.x * sine);
        let square = (along * along * ratio + across * across / ratio) / cell.radius.powi(2);
        // Each frequency is measured against its own ring, so only the direction counts.
        if cell.radius > 0.0 { pow(square, 0.5 * slope) } else { 1.0 }
    });
    plane.densities = densities.collect();
    let tolerance = alarm.isotropy_tolerance(&plane, band.clone())?;
    Ok(plane.directions(band.clone(), ISOTROPY_SECTORS)?.iter().any(|way| {
        let gap = decibels(way.power);
        gap.abs() > tolerance + stray(way.freedom, -gap.signum())
    }))
}

/// The standard errors beyond which any of several normal estimates lies, on one side, as often as a fault may be missed.
fn margin(estimates: usize) -> f64 {
    FalseAlarm::new(2.0 * MISSES).shared_by(estimates).sigmas()
}

/// The decibels that a chi-squared estimate strays as often, up (1) or down (−1), by Wilson and Hilferty's formula.
fn stray(freedom: f64, sign: f64) -> f64 {
    let variance = 2.0 / (9.0 * freedom);
    sign * 3.0 * decibels((1.0 - variance + sign * margin(1) * variance.sqrt()).max(0.0))
}

/// The least of some counts that catches a fault of this size.
fn fewest(
    counts: RangeInclusive<usize>,
    size: f64,
    catches: &dyn Fn(usize) -> Result<bool, Error>,
) -> Result<usize, Error> {
    require(size.is_finite(), "the fault's size", size, "finite")?;
    let (first, last) = counts.into_inner();
    let (mut too_few, mut enough) = (first - 1, first);
    while !catches(enough)? {
        require(enough < last, "the fault's size", size, "large enough for some record to show")?;
        (too_few, enough) = (enough, enough.saturating_mul(2).min(last));
    }
    while enough - too_few > 1 {
        let middle = too_few.midpoint(enough);
        if catches(middle)? { enough = middle } else { too_few = middle }
    }
    Ok(enough)
}
