use rustfft::FftPlanner;
use rustfft::num_complex::Complex64;

use crate::Error;
use crate::error::{checked_mean, checked_power, require_length};

/// The correlation of a series with itself at lags 0 to `max_lag`, about the series' own mean.
///
/// Each sum is divided by the one at lag 0, so lag k is low by the factor 1 − k/n.
///
/// ```
/// let zigzag: Vec<i8> = (0..1000).map(|i| if i % 2 == 0 { 1 } else { -1 }).collect();
/// let lags = noise_spectra::autocorrelation(&zigzag, 2)?;
/// assert!((lags[1] + 0.999).abs() < 1e-9 && (lags[2] - 0.998).abs() < 1e-9);
/// # Ok::<(), noise_spectra::Error>(())
/// ```
///
/// # Errors
/// If the series is constant, not finite, or no longer than `max_lag`.
pub fn autocorrelation<T: Copy + Into<f64>>(
    samples: &[T],
    max_lag: usize,
) -> Result<Vec<f64>, Error> {
    require_length(samples.len(), max_lag.saturating_add(1))?;
    let mean = checked_mean(samples)?;
    lagged_products(samples.iter().map(|&sample| (sample.into() - mean).into()).collect(), max_lag)
}

fn lagged_products(mut series: Vec<Complex64>, max_lag: usize) -> Result<Vec<f64>, Error> {
    // The padding keeps the circular correlation from wrapping round.
    series.resize((series.len() + max_lag).next_power_of_two(), Complex64::ZERO);
    let fourier = FftPlanner::new().plan_fft_forward(series.len());
    fourier.process(&mut series);
    series.iter_mut().for_each(|term| *term = term.norm_sqr().into());
    // The powers are real and even, so their inverse transform is the forward one.
    fourier.process(&mut series);
    let at_zero = checked_power(series[0].re)?;
    Ok(series[..=max_lag].iter().map(|sum| sum.re / at_zero).collect())
}

/// Pearson's correlation of two series, from −1 to 1.
///
/// ```
/// assert_eq!(noise_spectra::correlation(&[0, 0, 1, 1], &[5, 5, 3, 3]), Ok(-1.0));
/// ```
///
/// # Errors
/// If the lengths differ, or a series is constant or not finite.
pub fn correlation<T: Copy + Into<f64>>(first: &[T], second: &[T]) -> Result<f64, Error> {
    if first.len() != second.len() {
        return Err(Error::Length { found: second.len(), expected: first.len() });
    }
    let (mean_a, mean_b) = (checked_mean(first)?, checked_mean(second)?);
    let (mut aa, mut ab, mut bb) = (0.0, 0.0, 0.0);
    for (&a, &b) in first.iter().zip(second) {
        let (a, b) = (a.into() - mean_a, b.into() - mean_b);
        aa += a * a;
        ab += a * b;
        bb += b * b;
    }
    Ok(ab / checked_power(aa)?.sqrt() / checked_power(bb)?.sqrt())
}
