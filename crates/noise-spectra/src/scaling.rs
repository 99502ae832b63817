//! How fluctuations grow with the time scale. Both estimates are mean squares of second differences.

use std::iter::successors;
use std::ops::RangeInclusive;

use crate::Error;
use crate::error::{checked_mean, checked_power, require, require_length};

/// The overlapping Allan deviation of a rate, such as a clock's frequency or a gyroscope's output.
///
/// For each of the `spans` m, it is the rms change between neighbouring means of m samples, over √2 (Allan,
/// 1966). With τ = m·dt, it falls as τ^−½ for white noise, is flat for pink, and rises as τ^½ for brown.
/// Given phases or angles, take their differences over dt first.
///
/// ```
/// let drifting: Vec<f64> = (0..100).map(f64::from).collect();
/// let deviations = noise_spectra::allan_deviation(&drifting, &[1, 10])?;
/// assert!((deviations[1] - 10.0 / 2_f64.sqrt()).abs() < 1e-12);
/// # Ok::<(), noise_spectra::Error>(())
/// ```
///
/// # Errors
/// If the samples are not finite, or a span is 0 or more than half their number.
pub fn allan_deviation<T: Copy + Into<f64>>(
    samples: &[T],
    spans: &[usize],
) -> Result<Vec<f64>, Error> {
    let phases = running_sum(samples)?;
    let deviation = |&span: &usize| {
        require(span >= 1, "a span", 0.0, "at least 1")?;
        require_length(samples.len(), span.saturating_mul(2))?;
        let deviation = (0.5 * mean_square_bend(&phases, span)).sqrt() / span as f64;
        if deviation.is_finite() { Ok(deviation) } else { Err(Error::Overflow) }
    };
    spans.iter().map(deviation).collect()
}

/// An estimate of a Hurst exponent H: the changes of a path over a lag k go as k^H.
///
/// It fits the mean squares of second differences (Istas and Lang, 1997), at lags that double from the first
/// of a range. That holds for every H in (0, 1), and a steady drift does not disturb it. Short lags count
/// most, so start the range above any scale at which the signal is smoothed or noisy.
///
/// ```
/// use noise_spectra::Hurst;
/// # use rand_core::{Rng, SeedableRng};
/// # let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
/// # let mut coin = || if rng.next_u32() % 2 == 0 { 1.0 } else { -1.0 };
///
/// let steps: Vec<f64> = (0..10_000).map(|_| coin()).collect();
/// let hurst = Hurst::of_noise(&steps, 1..=32)?;
/// assert!((hurst.value() - 0.5).abs() < 4.0 * hurst.standard_error());
/// # Ok::<(), noise_spectra::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hurst {
    value: f64,
    standard_error: f64,
}

impl Hurst {
    /// From a path, such as fractional Brownian motion or a profile of heights.
    ///
    /// # Errors
    /// If the path is straight or not finite, the range does not hold a lag and its double, or there are
    /// fewer than 8 samples for each of the longest lag's.
    pub fn of_path<T: Copy + Into<f64>>(
        path: &[T],
        lags: RangeInclusive<usize>,
    ) -> Result<Self, Error> {
        checked_mean(path)?;
        Self::fit(&path.iter().map(|&value| value.into()).collect::<Vec<f64>>(), lags)
    }

    /// From a path's steps, such as fractional Gaussian noise or the returns of a price.
    ///
    /// # Errors
    /// As for [`of_path`](Self::of_path).
    pub fn of_noise<T: Copy + Into<f64>>(
        noise: &[T],
        lags: RangeInclusive<usize>,
    ) -> Result<Self, Error> {
        Self::fit(&running_sum(noise)?, lags)
    }

    /// The estimate. Near 0, a path may be a noise; at 1 or more, a noise may be a path.
    pub const fn value(&self) -> f64 {
        self.value
    }

    /// Its sampling error, if the path is fractional Brownian motion.
    pub const fn standard_error(&self) -> f64 {
        self.standard_error
    }

    fn fit(path: &[f64], range: RangeInclusive<usize>) -> Result<Self, Error> {
        let (first, last) = range.into_inner();
        require(first >= 1, "the first lag", 0.0, "at least 1")?;
        require(last / 2 >= first, "the last lag", last as f64, "at least twice the first")?;
        let doubling = successors(Some(first), |lag| lag.checked_mul(2));
        let lags: Vec<usize> = doubling.take_while(|&lag| lag <= last).collect();
        require_length(path.len(), lags[lags.len() - 1].saturating_mul(8))?;

        let weights = slope_weights(&lags);
        let (mut value, largest) = (0.0, path.iter().fold(0.0, |most, x| x.abs().max(most)));
        for (&lag, weight) in lags.iter().zip(&weights) {
            let bend = mean_square_bend(path, lag);
            let is_rounding = bend.sqrt() < 2.0 * f64::EPSILON * largest;
            value += weight * libm::log(checked_power(if is_rounding { 0.0 } else { bend })?);
        }
        let mut variance = 0.0;
        for (a, b) in (0..lags.len()).flat_map(|a| (0..lags.len()).map(move |b| (a, b))) {
            let (short, long) = (lags[a.min(b)], lags[a.max(b)]);
            let overlap = summed_square_correlation(value.clamp(0.001, 0.999), short, long);
            variance += weights[a] * weights[b] * 2.0 * overlap / (path.len() - 2 * short) as f64;
        }
        Ok(Self { value, standard_error: variance.sqrt() })
    }
}

/// Half the slope of a least-squares line against ln(lag), as a weight for each height. A lag's mean square
/// has a variance in step with the lag.
fn slope_weights(lags: &[usize]) -> Vec<f64> {
    let points = || lags.iter().map(|&lag| (libm::log(lag as f64), 1.0 / lag as f64));
    let total: f64 = points().map(|(_, trust)| trust).sum();
    let centre = points().map(|(x, trust)| x * trust).sum::<f64>() / total;
    let spread: f64 = points().map(|(x, trust)| trust * (x - centre) * (x - centre)).sum();
    points().map(|(x, trust)| 0.5 * trust * (x - centre) / spread).collect()
}

/// The squared correlation of fractional Brownian motion's second differences at two lags, over all shifts.
fn summed_square_correlation(hurst: f64, short: usize, long: usize) -> f64 {
    const TAPS: [(f64, f64); 3] = [(-1.0, 1.0), (0.0, -2.0), (1.0, 1.0)];
    let covariance = |a: f64, b: f64, shift: f64| -> f64 {
        let pairs = TAPS.iter().flat_map(|&first| TAPS.map(|second| (first, second)));
        pairs
            .map(|((i, u), (j, v))| -u * v * libm::pow((shift + i * a - j * b).abs(), 2.0 * hurst))
            .sum()
    };
    let (a, b) = (short as f64, long as f64);
    // Far shifts add next to nothing, and those that are much closer than the shorter lag add alike.
    let stride = (short / 64).max(long / 4096).max(1);
    let squares =
        (stride..=6 * long).step_by(stride).map(|shift| covariance(a, b, shift as f64).powi(2));
    let sum = covariance(a, b, 0.0).powi(2) + 2.0 * squares.sum::<f64>();
    sum * stride as f64 / (covariance(a, a, 0.0) * covariance(b, b, 0.0))
}

/// It starts at 0, and leaves out the mean, which no second difference sees.
fn running_sum<T: Copy + Into<f64>>(samples: &[T]) -> Result<Vec<f64>, Error> {
    let (mean, mut sums) = (checked_mean(samples)?, vec![0.0; samples.len() + 1]);
    for (index, &sample) in samples.iter().enumerate() {
        sums[index + 1] = sums[index] + (sample.into() - mean);
    }
    Ok(sums)
}

fn mean_square_bend(path: &[f64], lag: usize) -> f64 {
    let bends =
        path.windows(2 * lag + 1).map(|run| (run[2 * lag] - run[lag]) - (run[lag] - run[0]));
    bends.map(|bend| bend * bend).sum::<f64>() / (path.len() - 2 * lag) as f64
}
