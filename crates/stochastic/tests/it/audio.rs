//! Levels, the colours above white, and the full band.

use std::f64::consts::TAU;

use noise_spectra::strategies::{config, log_uniform, seeds};
use noise_spectra::{Welch, assert_density};
use proptest::proptest;
use stochastic::{ColouredNoise, Draws};

use crate::{ALARM, assert_moments, refused, rng};

#[test]
fn sound_is_within_half_a_decibel_of_its_power_law_and_has_its_level() {
    for (alpha, rate) in
        (-4..=5).flat_map(|halves| [44_100.0, 48_000.0].map(|r| (halves as f32 / 2.0, r)))
    {
        let noise = ColouredNoise::audio(alpha, 0.1, rate).unwrap();
        let mut channel = noise.channel(1.0 / rate).unwrap();
        let response: Vec<f64> =
            (0..20_000).map(|n| channel.filter(f32::from(n == 0)).into()).collect();
        let level = response.iter().map(|x| x * x).sum::<f64>().sqrt();
        assert!((level / 0.1 - 1.0).abs() < 1e-3, "{alpha}: {level}");

        for hertz in (0..=20).map(|index| 20.0 * 1000_f64.powf(f64::from(index) / 20.0)) {
            let turn = stochastic::Complex::new(
                (TAU * hertz / f64::from(rate)).cos(),
                (TAU * hertz / f64::from(rate)).sin(),
            );
            let gain = response.iter().rfold(turn * 0.0, |sum, &x| sum * turn + x).norm_sqr();
            let law = f64::from(noise.density(1000.0)) * (hertz / 1000.0).powf(-f64::from(alpha));
            let decibels = 10.0 * (gain / f64::from(rate) / law).log10();
            assert!(decibels.abs() < 0.5, "{alpha} at {hertz} of {rate} Hz: {decibels} dB");
        }
    }
}

proptest! {
    #![proptest_config(config(12))]

    #[test]
    fn any_colour_follows_its_density_over_the_full_band(
        seed in seeds(),
        alpha in -2.0..=2.5,
        dt in log_uniform(1e-5..=10.0),
    ) {
        let noise = ColouredNoise::new(0.3, alpha)?.f_min(2e-3 / dt)?;
        let (mut channel, mut rng) = (noise.channel(dt)?, rng(seed));
        let samples: Vec<f64> = (0..1 << 17).map(|_| channel.sample(&mut rng)).collect();
        let (spectrum, band) = (Welch::new(dt).segment(512).line(&samples)?, 0.02 / dt..=0.45 / dt);
        let tolerance = 0.5 + ALARM.density_tolerance(&spectrum, band.clone())?;
        assert_density(&spectrum, band, |f| 0.09 * (TAU * f).powf(-alpha), tolerance);
    }

    #[test]
    fn a_settled_slice_has_the_level_that_was_asked_for(
        seed in seeds(),
        alpha in -2.0..=2.5,
        full_band: bool,
    ) {
        let noise = ColouredNoise::new(1.0, alpha)?.tau(0.02)?.f_min(0.5)?;
        let noise = if full_band { noise } else { noise.narrow_band() }.with_rms(3.0, 0.01)?;
        let (mut values, mut state) = (vec![0.0; 8192], vec![0.0; 8192 * noise.state_len()]);
        noise.transition(0.01)?.settle(Draws::new(seed, 0), &mut state, &mut values)?;
        assert_moments(&values, 0.0, 9.0, 0.02);
    }
}

#[test]
fn white_noise_has_the_level_of_its_formula_and_bad_settings_are_named() {
    let white = ColouredNoise::new(0.1, 0.0).unwrap();
    assert!((white.rms(1.0 / 48_000.0).unwrap() / (0.1 * 48_000_f64.sqrt()) - 1.0).abs() < 1e-10);
    assert_eq!(white.full_band().state_len(), 0);
    assert_eq!(refused(white.with_rms(-1.0, 1.0)), "the rms level");
    assert_eq!(refused(white.rms(0.0)), "dt");
    assert_eq!(refused(ColouredNoise::new(1.0, -2.1)), "alpha");
    assert_eq!(refused(ColouredNoise::audio(1.0, 0.1, 48.0)), "sample_rate");
    // In `f32`, rounding would bury the bottom of so many decades of violet.
    assert_eq!(refused(ColouredNoise::new(1.0_f32, -2.0).unwrap().transition(1e-7)), "f_min");
}
