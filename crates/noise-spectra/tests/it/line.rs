use std::f64::consts::TAU;
use std::panic::catch_unwind;

use noise_spectra::strategies::{alphas, config, log_uniform, seeds};
use noise_spectra::{
    Error, FalseAlarm, Welch, Window, assert_density, assert_slope, assert_within, moments,
};
use proptest::prelude::*;
use rustfft::FftPlanner;
use rustfft::num_complex::Complex64;

use crate::signals::{ALARM, autoregressive, autoregressive_density, power_law, white};

#[test]
fn one_plain_segment_equals_the_direct_transform() {
    for length in [4, 8, 12, 15, 16, 32, 64] {
        let samples = white(1, length);
        let welch = Welch::new(0.25).window(Window::Rectangular).mean(0.0);
        let spectrum = welch.line(&samples).unwrap();
        assert_eq!(spectrum.points().len(), length / 2 + 1);
        for (frequency, density) in spectrum.points() {
            let project = |wave: fn(f64) -> f64| -> f64 {
                (0..length).map(|i| samples[i] * wave(TAU * frequency * 0.25 * i as f64)).sum()
            };
            let direct = (project(f64::cos).powi(2) + project(f64::sin).powi(2)) * 0.25;
            assert_within("the density", density, direct / length as f64, 1e-12);
        }
        let mean_square = samples.iter().map(|x| x * x).sum::<f64>() / length as f64;
        assert_within("the power", spectrum.total_power(), mean_square, 1e-12);
    }
}

#[test]
fn long_segments_and_their_mean_equal_another_library_s_transforms() {
    for segment in [128, 256, 1000, 1021, 4096] {
        let samples = white(1, 3 * segment);
        let mut terms: Vec<Complex64> = samples.iter().map(Complex64::from).collect();
        FftPlanner::new().plan_fft_forward(segment).process(&mut terms);
        let welch = Welch::new(1.0).segment(segment).window(Window::Rectangular).mean(0.0);
        for (k, (_, density)) in welch.line(&samples).unwrap().points().enumerate() {
            let sum: f64 = terms[k..].iter().step_by(segment).map(Complex64::norm_sqr).sum();
            assert_within("the density", density, sum / samples.len() as f64, 1e-12);
        }
    }
}

#[test]
fn white_noise_is_flat_at_zero_and_at_nyquist() {
    let samples: Vec<f64> = white(2, 1 << 17).iter().map(|x| 100.0 + 3.0 * x).collect();
    let spectrum = Welch::new(0.01).segment(16).line(&samples).unwrap();
    for band in [0.0..=0.0, 50.0..=50.0, 0.0..=50.0] {
        let tolerance = ALARM.density_tolerance(&spectrum, band.clone()).unwrap();
        assert!(tolerance < 0.4, "a factor of two must not pass");
        assert_density(&spectrum, band, |_| 9.0 * 0.01, tolerance);
    }
}

#[test]
fn a_known_mean_leaves_an_offset_at_frequency_zero() {
    let spectrum = Welch::new(1.0).mean(0.0).line(&[3u8; 256]).unwrap();
    assert_within("the power", spectrum.power(0.0..=spectrum.resolution()), 9.0, 1e-12);
}

#[test]
fn smoothing_keeps_the_level_and_thins_the_points() {
    let spectrum = Welch::new(1.0).segment(1024).line(&white(3, 1 << 16)).unwrap();
    let points = spectrum.smoothed(1);
    assert_eq!(points.len(), 9);
    assert_within("the top octave", points[8].1, 1.0, ALARM.variance_tolerance(1 << 14));
}

proptest! {
    #![proptest_config(config(12))]

    #[test]
    fn an_autoregression_has_its_density(
        seed in seeds(), memory in -0.8..0.8, dt in log_uniform(1e-6..=1e3),
    ) {
        let records: Vec<_> = (0..4).map(|i| autoregressive(seed ^ i, 1 << 14, memory)).collect();
        let spectrum = Welch::new(dt).segment(256).lines(&records)?;
        let band = 0.0..=0.5 / dt;
        let tolerance = ALARM.shared_by(12).density_tolerance(&spectrum, band.clone())?;
        assert_density(&spectrum, band, |f| dt * autoregressive_density(memory, f * dt), tolerance);
    }

    #[test]
    fn a_power_law_has_its_slope(seed in seeds(), alpha in alphas()) {
        let spectrum = Welch::new(1.0).line(&power_law(seed, [1 << 15, 1], -1.6 * alpha))?;
        let tolerance = ALARM.shared_by(12).slope_tolerance(&spectrum, 0.004..=0.5)?;
        prop_assert!(tolerance < 0.15);
        assert_slope(&spectrum, 0.004..=0.5, -1.6 * alpha, tolerance);
    }
}

#[test]
fn the_standard_error_of_a_slope_is_its_spread_between_runs() {
    const RUNS: usize = 1000;
    for (window, length) in [(Window::Hann, 2048), (Window::Rectangular, 256)] {
        let welch = Welch::new(1.0).segment(256).window(window);
        let fit = |seed| welch.line(&white(seed, length)).unwrap().slope(0.03..=0.5).unwrap();
        let slopes: Vec<_> = (0..RUNS as u64).map(fit).collect();
        let scores: Vec<f64> = slopes.iter().map(|s| s.value() / s.standard_error()).collect();
        let found = moments(&scores).unwrap();
        assert_within("the bias", found.mean, 0.0, ALARM.mean_tolerance(1.0, RUNS));
        assert_within("the variance", found.variance, 1.0, ALARM.variance_tolerance(RUNS));

        let covered = slopes.iter().filter(|slope| slope.interval(0.9).contains(&0.0)).count();
        assert_within("the coverage", covered as f64 / 1e3, 0.9, ALARM.mean_tolerance(0.3, RUNS));
        let levels = moments(&slopes.iter().map(|s| s.density(0.1).ln()).collect::<Vec<_>>());
        let levels = levels.unwrap();
        let tolerance = ALARM.mean_tolerance(levels.standard_deviation, RUNS);
        assert_within("the fitted level", levels.mean, 0.0, tolerance);
    }
}

#[test]
fn the_density_tolerance_keeps_to_its_false_alarm_rate() {
    let (rate, runs) = (0.3, 400);
    let alarms = (0..runs).filter(|&seed| {
        let spectrum = Welch::new(1.0).segment(64).line(&white(seed, 2048)).unwrap();
        let tolerance = FalseAlarm::new(rate).density_tolerance(&spectrum, 0.05..=0.5).unwrap();
        catch_unwind(|| assert_density(&spectrum, 0.05..=0.5, |_| 1.0, tolerance)).is_err()
    });
    assert!((4..=120).contains(&alarms.count()), "neither slack nor above the rate");
}

#[test]
fn bad_input_is_an_error_that_names_its_cause() {
    let samples = white(1, 64);
    let message = |welch: Welch, samples: &[f64]| welch.line(samples).unwrap_err().to_string();
    let welch = Welch::new(1.0);
    assert!(message(Welch::new(0.0), &samples).starts_with("spacing is 0.0"));
    assert!(message(welch.mean(f64::NAN), &samples).starts_with("mean is NaN"));
    assert!(message(welch.segment(0), &samples).starts_with("segment is 0"));
    assert!(message(welch.segment(65), &samples).ends_with("needs at least 65"));
    assert!(message(welch, &[]).ends_with("needs at least 4"));
    assert!(message(welch, &[0.0, 1.0, f64::INFINITY, 0.0]).starts_with("sample 2 is inf"));
    assert_eq!(welch.line(&[1e200, -1e200, 0.0, 0.0]), Err(Error::Overflow));
    assert_eq!(welch.line(&[0.1; 64]).unwrap().slope(0.1..=0.5), Err(Error::NoPower));

    let spectrum = welch.line(&samples).unwrap();
    for band in [0.1..=0.11, 0.4..=0.1, 0.1..=f64::NAN, 2.0..=3.0] {
        assert!(matches!(spectrum.slope(band), Err(Error::NarrowBand { .. })));
    }
    assert!(matches!(spectrum.slope(0.0..=0.5), Err(Error::Parameter { .. })));
}

#[test]
fn a_band_that_reaches_the_lowest_frequencies_still_covers_the_truth() {
    const RUNS: usize = 1000;
    let fit = |seed| {
        let walk = autoregressive(seed, 4096, 1.0);
        Welch::new(1.0).line(&walk).unwrap().slope(0.000_01..=0.1).unwrap()
    };
    assert_eq!(fit(0).band(), 4.0 / 512.0..=51.0 / 512.0);
    let covered = (0..RUNS as u64).filter(|&seed| fit(seed).interval(0.95).contains(&-2.0)).count();
    let tolerance = ALARM.mean_tolerance((0.95_f64 * 0.05).sqrt(), RUNS);
    assert_within("the coverage", covered as f64 / RUNS as f64, 0.95, tolerance);

    // With no taper nothing leaks from a periodic signal, and three frequencies are always kept.
    let (welch, samples) = (Welch::new(1.0).segment(64), white(1, 256));
    let lowest = |welch: Welch, top| {
        *welch.line(&samples).unwrap().slope(1e-9..=top).unwrap().band().start()
    };
    assert_eq!(lowest(welch.window(Window::Rectangular), 0.5), 1.0 / 64.0);
    assert_eq!(lowest(welch, 4.0 / 64.0), 2.0 / 64.0);
    assert!(matches!(
        welch.line(&samples).unwrap().slope(1e-9..=3.0 / 64.0),
        Err(Error::NarrowBand { .. })
    ));
}
