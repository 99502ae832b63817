use std::f64::consts::FRAC_1_SQRT_2;

use crate::Error;
use crate::error::{checked_mean, require};

/// A summary of some samples, made by [`moments`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Moments {
    /// The arithmetic mean.
    pub mean: f64,
    /// The unbiased variance, with n − 1 below the line.
    pub variance: f64,
    /// The square root of the variance.
    pub standard_deviation: f64,
    /// The third standardised moment: 0 for a symmetric law, NaN for a constant.
    pub skewness: f64,
    /// The fourth standardised moment less 3: 0 for a Gaussian, NaN for a constant.
    pub excess_kurtosis: f64,
    /// The least sample.
    pub min: f64,
    /// The greatest sample.
    pub max: f64,
}

/// The first four moments of some samples, and their range.
///
/// ```
/// let die = noise_spectra::moments(&[1, 2, 3, 4, 5, 6])?;
/// assert_eq!((die.mean, die.variance, die.skewness), (3.5, 3.5, 0.0));
/// # Ok::<(), noise_spectra::Error>(())
/// ```
///
/// # Errors
/// If there are under two samples, or one is not finite.
pub fn moments<T: Copy + Into<f64>>(samples: &[T]) -> Result<Moments, Error> {
    let mean = checked_mean(samples)?;
    let (mut second, mut third, mut fourth) = (0.0, 0.0, 0.0);
    let (mut min, mut max) = (f64::INFINITY, f64::NEG_INFINITY);
    for &sample in samples {
        let value: f64 = sample.into();
        (min, max) = (min.min(value), max.max(value));
        let square = (value - mean) * (value - mean);
        second += square;
        third += square * (value - mean);
        fourth += square * square;
    }
    if !fourth.is_finite() {
        return Err(Error::Overflow);
    }
    let count = samples.len() as f64;
    let (variance, spread) = (second / (count - 1.0), second / count);
    Ok(Moments {
        mean,
        variance,
        standard_deviation: variance.sqrt(),
        skewness: third / count / (spread * spread.sqrt()),
        excess_kurtosis: fourth / count / (spread * spread) - 3.0,
        min,
        max,
    })
}

/// The probability that a standard normal variable is at most `x`, accurate far into the tail.
pub fn normal_cdf(x: f64) -> f64 {
    0.5 * libm::erfc(-x * FRAC_1_SQRT_2)
}

/// The outcome of [`kolmogorov_smirnov`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct KolmogorovSmirnov {
    /// The widest gap between the samples' distribution function and the stated one.
    pub distance: f64,
    /// The sample at which that gap lies.
    pub at: f64,
    /// The chance of a gap this wide, if the samples are independent draws from the stated law.
    pub p_value: f64,
}

/// Compares independent samples with a continuous distribution function.
///
/// ```
/// let even: Vec<f64> = (0..100).map(|i| (i as f64 + 0.5) / 100.0).collect();
/// assert!(noise_spectra::kolmogorov_smirnov(&even, |x| x)?.p_value > 0.99);
/// assert!(noise_spectra::kolmogorov_smirnov(&even, |x| x * x)?.p_value < 1e-4);
/// # Ok::<(), noise_spectra::Error>(())
/// ```
///
/// # Errors
/// If there are under two samples, one is not finite, or `cdf` leaves the range 0 to 1.
pub fn kolmogorov_smirnov<T: Copy + Into<f64>>(
    samples: &[T],
    cdf: impl Fn(f64) -> f64,
) -> Result<KolmogorovSmirnov, Error> {
    checked_mean(samples)?;
    widest_gap(samples.iter().map(|&sample| sample.into()).collect(), &cdf)
}

fn widest_gap(mut samples: Vec<f64>, cdf: &dyn Fn(f64) -> f64) -> Result<KolmogorovSmirnov, Error> {
    samples.sort_unstable_by(f64::total_cmp);
    let count = samples.len() as f64;
    let (mut distance, mut at) = (0.0, samples[0]);
    for (rank, &sample) in samples.iter().enumerate() {
        let stated = cdf(sample);
        require((0.0..=1.0).contains(&stated), "the cdf's value", stated, "from 0 to 1")?;
        let gap = (stated - rank as f64 / count).max((rank + 1) as f64 / count - stated);
        if gap > distance {
            (distance, at) = (gap, sample);
        }
    }
    // Stephens' correction makes the limiting law hold for small samples.
    let scaled = distance * (count.sqrt() + 0.12 + 0.11 / count.sqrt());
    Ok(KolmogorovSmirnov { distance, at, p_value: kolmogorov_tail(scaled) })
}

fn kolmogorov_tail(x: f64) -> f64 {
    // Below this the tail is 1 to twelve digits, and the series converges slowly.
    if x < 0.2 {
        return 1.0;
    }
    let term = |k: i32| (-1f64).powi(k - 1) * libm::exp(-2.0 * (f64::from(k) * x).powi(2));
    (2.0 * (1..=30).map(term).sum::<f64>()).min(1.0)
}
