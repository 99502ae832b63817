use std::ops::RangeInclusive;

use libm::{exp, log, pow};

use crate::error::{checked_power, require};
use crate::spectrum::{Bin, contains, decibels, narrow_band};
use crate::{Error, FalseAlarm, Spectrum, Window, leakage};

const FEWEST_BINS: usize = 3;

/// A power law fitted to a spectrum: the density goes as `frequency.powf(value)`.
///
/// ```
/// # use rand_core::{Rng, SeedableRng};
/// # let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
/// # let mut coin = || if rng.next_u32() % 2 == 0 { 1.0 } else { -1.0 };
/// let mut position = 0.0;
/// let walk = noise_spectra::Welch::new(1.0).line_fn(1 << 16, |_| {
///     position += coin();
///     position
/// })?;
/// let slope = walk.slope(0.002..=0.05)?;
/// assert!(slope.interval(0.999).contains(&-2.0));
/// # Ok::<(), noise_spectra::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Slope {
    value: f64,
    standard_error: f64,
    log_density_at_one: f64,
    scatter: f64,
    band: [f64; 2],
}

impl Slope {
    /// The exponent: 0 for white noise, −1 for pink, −2 for a random walk.
    pub fn value(&self) -> f64 {
        self.value
    }

    /// The exponent's standard deviation between runs of a Gaussian signal. It does not cover a
    /// spectrum's departure from a power law; see [`scatter`](Self::scatter).
    pub fn standard_error(&self) -> f64 {
        self.standard_error
    }

    /// The interval that holds the exponent with probability `confidence`, such as 0.95.
    ///
    /// # Panics
    /// Unless `confidence` lies strictly between 0 and 1.
    #[track_caller]
    pub fn interval(&self, confidence: f64) -> RangeInclusive<f64> {
        let inside = confidence > 0.0 && confidence < 1.0;
        assert!(inside, "confidence is {confidence}, but must be between 0 and 1");
        let reach = FalseAlarm::new(1.0 - confidence).sigmas() * self.standard_error;
        self.value - reach..=self.value + reach
    }

    /// The lowest and the highest frequency that were fitted.
    pub fn band(&self) -> RangeInclusive<f64> {
        self.band[0]..=self.band[1]
    }

    /// The fitted density at a frequency.
    pub fn density(&self, frequency: f64) -> f64 {
        exp(self.log_density_at_one + self.value * log(frequency))
    }

    /// The root-mean-square distance of the estimate from the fit, in decibels.
    pub fn scatter(&self) -> f64 {
        self.scatter
    }
}

impl Spectrum {
    /// Fits a power law by least squares on logarithmic axes. Each octave counts equally, so
    /// ripples that repeat with the octaves of a fractal cancel.
    ///
    /// Frequencies below the [lowest clear one](Self::lowest_clear_frequency) would bias the fit. They
    /// are left out, as long as three remain, and [`Slope::band`] says what was fitted. The fit allows for the
    /// window's blur of the others, and measures a slope below −2.5 by the signal's second differences, or below −6.5 by its fourth.
    ///
    /// # Errors
    /// If the band starts at 0, ends above half a cycle per sample, holds under three frequencies beyond one cycle
    /// per segment, or holds one with no power; or if the spectrum is so steep that the window's leakage hides it.
    pub fn slope(&self, band: RangeInclusive<f64>) -> Result<Slope, Error> {
        self.fit_after(0, &band)
    }

    /// The fit of this estimate, which has had so many rounds of differences, or of a later one if that is better.
    fn fit_after(&self, rounds: usize, band: &RangeInclusive<f64>) -> Result<Slope, Error> {
        let gained = leakage::gain(rounds);
        match (self.fit(band, gained), &self.by_differences) {
            (Ok(fit), _) if fit.value >= leakage::STEEP - gained => Ok(fit),
            (outcome @ (Ok(_) | Err(Error::Leakage)), Some(next)) => {
                match next.fit_after(rounds + 1, band) {
                    // Its segment may be shorter.
                    Err(Error::NarrowBand { .. }) => outcome,
                    better => better,
                }
            }
            (outcome, _) => outcome,
        }
    }

    /// The window met a spectrum whose slope was greater than this one's by `flattening`.
    fn fit(&self, band: &RangeInclusive<f64>, flattening: f64) -> Result<Slope, Error> {
        require(*band.start() > 0.0, "the band's lower edge", *band.start(), "above 0")?;
        let bins = self.band(band, FEWEST_BINS)?;
        let clear = self.lowest_clear_frequency()..=f64::INFINITY;
        let leaking = bins.partition_point(|bin| !contains(&clear, bin.frequency));
        let bins = &bins[leaking.min(bins.len() - FEWEST_BINS)..];
        // The first holds the power of all that lies below it, and is never worth keeping.
        if leaking > 0 && bins[0].frequency < 1.5 * self.resolution() {
            return Err(narrow_band(band, self.resolution()));
        }
        for bin in bins {
            checked_power(bin.density)?;
        }
        let total_weight: f64 = bins.iter().map(|bin| 1.0 / bin.frequency).sum();
        let weight = |bin: &Bin| 1.0 / bin.frequency / total_weight;
        let mean = |of: &dyn Fn(&Bin) -> f64| bins.iter().map(|b| weight(b) * of(b)).sum::<f64>();

        let centre = mean(&|bin| log(bin.frequency));
        let x = |bin: &Bin| log(bin.frequency) - centre;
        let spread = mean(&|bin| x(bin) * x(bin));
        let y = |bin: &Bin, slope: f64| {
            log(bin.density / self.excess(bin, slope, flattening)) - log_scatter(bin.freedom).0
        };
        let fitted = |slope: f64| mean(&|bin| x(bin) * y(bin, slope)) / spread;
        let rough = fitted(-flattening);
        if self.is_leakage(rough, exp(centre), exp(mean(&|bin| y(bin, -flattening)))) {
            return Err(Error::Leakage);
        }
        // The excess depends on the slope, but only weakly.
        let value = (0..3).fold(rough, |slope, _| fitted(slope));
        let level = mean(&|bin| y(bin, value));
        let variance = mean(&|bin| weight(bin) * x(bin) * x(bin) * log_scatter(bin.freedom).1);
        let misfit = mean(&|bin| (y(bin, value) - level - value * x(bin)).powi(2));
        Ok(Slope {
            value,
            standard_error: (self.coupling * variance).sqrt() / spread,
            log_density_at_one: level - value * centre,
            scatter: decibels(exp(misfit.sqrt())),
            band: [bins[0].frequency, bins[bins.len() - 1].frequency],
        })
    }

    /// The factor by which a bin lies above a power law on average, since the law bends within what it gathers.
    fn excess(&self, bin: &Bin, slope: f64, flattening: f64) -> f64 {
        if self.window != Window::Hann {
            return 1.0;
        }
        let step = self.resolution() / bin.frequency;
        // The mean with these weights has the variance of Hann's blur, along each axis.
        let blur = |[a, b]: [f64; 2]| {
            (pow(a, slope + flattening) + 4.0 + pow(b, slope + flattening)) / 6.0
        };
        let along = blur([1.0 - step, 1.0 + step]);
        if !self.is_rings {
            return along;
        }
        // A ring's radii are spread evenly over one step.
        let width = 1.0 + slope * (slope - 1.0) * step * step / 24.0;
        along * blur([libm::hypot(1.0, step); 2]) * width
    }

    /// Whether a fit through this density is about as steep as leakage or more, and near the level that it has so far
    /// from the lowest frequencies. A spectrum that turns steep only higher up lies far above that.
    fn is_leakage(&self, slope: f64, frequency: f64, density: f64) -> bool {
        let source = self.bins[leakage::SOURCE];
        self.leakage_slope.is_some_and(|floor| {
            let ratio = frequency / source.frequency;
            slope < floor + 1.0 && leakage::may_be(density, source.density, ratio, floor)
        })
    }

    /// The fit for a claim about the whole band, which must not start below the measurement.
    pub(crate) fn slope_over_all(&self, band: RangeInclusive<f64>) -> Result<Slope, Error> {
        let slope = self.slope(band.clone())?;
        self.check_lower_edge(&band).map(|()| slope)
    }
}

/// The mean and variance of ln(χ²/ν) with ν degrees of freedom: ψ(ν/2) − ln(ν/2), and ψ′(ν/2).
fn log_scatter(freedom: f64) -> (f64, f64) {
    let half = freedom / 2.0;
    let (mut x, mut mean, mut variance) = (half, 0.0, 0.0);
    // The recurrences lift x to where the asymptotic series hold.
    while x < 8.0 {
        mean -= 1.0 / x;
        variance += 1.0 / (x * x);
        x += 1.0;
    }
    mean += log(x / half) - 1.0 / (2.0 * x) - 1.0 / (12.0 * x * x);
    variance += 1.0 / x + 1.0 / (2.0 * x * x) + 1.0 / (6.0 * x * x * x);
    (mean, variance)
}
