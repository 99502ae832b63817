//! Each process against its formula, its law and its spectrum.

mod audio;
mod bridges;
mod coloured;
#[cfg(feature = "alloc")]
mod conditioning;
#[cfg(feature = "alloc")]
mod ensembles;
#[cfg(feature = "alloc")]
mod field_fits;
#[cfg(feature = "alloc")]
mod field_sums;
#[cfg(feature = "alloc")]
mod fields;
#[cfg(feature = "alloc")]
mod fractional;
mod normals;
mod ornstein_uhlenbeck;
mod own_spectra;
mod rounding;
mod same_bits;
mod sde;
#[cfg(feature = "alloc")]
mod solver;
#[cfg(feature = "alloc")]
mod streams;
#[cfg(feature = "alloc")]
mod systems;
mod turbulence;
#[cfg(feature = "noise")]
mod wave_noise;
#[cfg(feature = "alloc")]
mod waves;

use noise_spectra::{FalseAlarm, assert_within, moments};
use rand_chacha::ChaCha8Rng;
use stochastic::rand_core::SeedableRng;
use stochastic::{Draws, ParameterError, Real};

/// One false alarm in a thousand choices of all the seeds, over at most a thousand checks.
const ALARM: FalseAlarm = FalseAlarm::new(1e-3).shared_by(1000);

fn rng(seed: u64) -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(seed)
}

fn normals<T: Real>(draws: Draws, count: usize) -> Vec<T> {
    let mut values = vec![T::ZERO; count];
    draws.fill_normal::<T, T>(&mut values);
    values
}

/// Checks the mean and variance of independent Gaussian samples. `slack` is a share of the variance.
#[track_caller]
fn assert_moments<T: Copy + Into<f64>>(samples: &[T], mean: f64, variance: f64, slack: f64) {
    let (found, count) = (moments(samples).unwrap(), samples.len());
    assert_within("the mean", found.mean, mean, ALARM.mean_tolerance(variance.sqrt(), count));
    let tolerance = variance * (ALARM.variance_tolerance(count) + slack);
    assert_within("the variance", found.variance, variance, tolerance);
}

/// Checks the mean of many independent trials, by their own spread. A test may make a hundred such checks.
#[track_caller]
fn assert_mean(what: &str, trials: impl IntoIterator<Item = f64>, expected: f64, slack: f64) {
    let trials: Vec<f64> = trials.into_iter().collect();
    let found = moments(&trials).unwrap();
    let chance = ALARM.shared_by(100).mean_tolerance(found.variance.sqrt(), trials.len());
    assert_within(what, found.mean, expected, chance + slack);
}

/// The name of the parameter that was refused.
#[track_caller]
fn refused<T>(result: Result<T, ParameterError>) -> &'static str {
    result.err().expect("it should be refused").name()
}
