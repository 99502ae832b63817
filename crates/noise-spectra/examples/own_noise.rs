//! A property test of a home-made noise: a rumble, held to the density that its formula states.
//!
//! `noise-spectra` is its only dependency. In your crate, `main` would be a `#[test]`.

use std::f64::consts::TAU;

use noise_spectra::proptest::prelude::*;
use noise_spectra::strategies::{config, log_uniform, seeds};
use noise_spectra::{FalseAlarm, Welch, assert_density};

const CASES: u32 = 16;

/// Coin tosses through a one-pole filter that keeps `memory` of its last output. The variance is 1.
fn rumble(seed: u64, memory: f64) -> impl Iterator<Item = f64> {
    let (mut state, mut level) = (seed, 0.0);
    std::iter::repeat_with(move || {
        // A linear congruential generator, whose top bit is its best.
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        let toss = if state >> 63 == 0 { 1.0 } else { -1.0 };
        level = memory * level + (1.0 - memory * memory).sqrt() * toss;
        level
    })
}

/// Two-sided, with the frequency in cycles per sample.
fn stated_density(memory: f64, frequency: f64) -> f64 {
    (1.0 - memory * memory) / (1.0 - 2.0 * memory * (TAU * frequency).cos() + memory * memory)
}

fn main() {
    // A correct noise fails one run in a million.
    let alarm = FalseAlarm::new(1e-6).shared_by(CASES as usize);

    proptest!(config(CASES), |(seed in seeds(), tau in log_uniform(0.5..=10.0))| {
        let memory = (-1.0 / tau).exp();
        let samples: Vec<f64> = rumble(seed, memory).take(1 << 16).collect();
        let spectrum = Welch::new(1.0).segment(512).line(&samples)?;

        let band = 0.01..=0.5;
        let tolerance = alarm.density_tolerance(&spectrum, band.clone())?;
        assert_density(&spectrum, band, |frequency| stated_density(memory, frequency), tolerance);
    });
    println!("The rumble has its stated density in all {CASES} cases.");
}
