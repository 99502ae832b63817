//! Signals whose spectra are known in closed form.

use std::f64::consts::TAU;

use noise_spectra::FalseAlarm;
use rand_chacha::ChaCha8Rng;
use rand_core::SeedableRng;
use rand_distr::{Distribution, StandardNormal};
use rustfft::FftPlanner;
use rustfft::num_complex::Complex64;

pub(crate) const ALARM: FalseAlarm = FalseAlarm::new(1e-6);

pub(crate) fn white(seed: u64, count: usize) -> Vec<f64> {
    StandardNormal.sample_iter(ChaCha8Rng::seed_from_u64(seed)).take(count).collect()
}

/// x ← memory·x + a normal draw.
pub(crate) fn autoregressive(seed: u64, count: usize, memory: f64) -> Vec<f64> {
    let mut series = white(seed, count);
    for i in 1..count {
        series[i] += memory * series[i - 1];
    }
    series
}

pub(crate) fn autoregressive_density(memory: f64, frequency: f64) -> f64 {
    1.0 / (1.0 + memory * memory - 2.0 * memory * (TAU * frequency).cos())
}

/// A Gaussian field at unit spacing with the density `density(fx, fy)`, and none at frequency 0.
pub(crate) fn shaped(
    seed: u64,
    [width, height]: [usize; 2],
    density: impl Fn(f64, f64) -> f64,
) -> Vec<f64> {
    let signed = |i: usize, n: usize| i as f64 / n as f64 - f64::from(2 * i > n);
    let draws = white(seed, 2 * width * height);
    let mode = |i: usize| {
        let power = density(signed(i % width, width), signed(i / width, height));
        Complex64::new(draws[2 * i], draws[2 * i + 1]) * (power / (width * height) as f64).sqrt()
    };
    let mut rows: Vec<Complex64> = (0..width * height).map(mode).collect();
    rows[0] = Complex64::ZERO;
    let mut planner = FftPlanner::new();
    planner.plan_fft_inverse(width).process(&mut rows);
    let mut columns: Vec<_> =
        (0..rows.len()).map(|i| rows[i % height * width + i / height]).collect();
    planner.plan_fft_inverse(height).process(&mut columns);
    (0..rows.len()).map(|i| columns[i % width * height + i / width].re).collect()
}

pub(crate) fn power_law(seed: u64, size: [usize; 2], slope: f64) -> Vec<f64> {
    shaped(seed, size, |fx, fy| fx.hypot(fy).powf(slope))
}
