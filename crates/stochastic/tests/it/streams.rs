//! Noise without end: its spectrum and its blocks.

use noise_spectra::{Welch, assert_density};
use stochastic::{ColouredNoise, Paths, Process, Real, Stream};

use crate::{ALARM, assert_mean, assert_moments, refused};

/// Mains hum of variance 2, over a floor of variance 1.
const HUM: [[f64; 5]; 2] = [[0.0, 48.0, 50.0, 52.0, 500.0], [1e-3, 1e-3, 0.501, 1e-3, 1e-3]];

fn both<T: Real>(seed: u64) -> [Stream<T>; 2] {
    let pink = ColouredNoise::new(T::ONE, T::ONE).unwrap().f_min(T::HALF).unwrap();
    [
        Stream::coloured(pink, T::from_f64(0.001), seed),
        Stream::tabulated(&HUM[0], &HUM[1], 0.001, seed),
    ]
    .map(Result::unwrap)
}

fn read<T: Real>(stream: &mut Stream<T>, count: usize) -> Vec<T> {
    let mut samples = vec![T::ZERO; count];
    stream.fill(&mut samples).unwrap();
    samples
}

#[test]
fn any_blocks_have_the_same_bits() {
    for (mut whole, mut cut) in both::<f32>(7).into_iter().zip(both::<f32>(7)) {
        let blocks = [0, 1, 1023, 1024, 7, 5000, 2].map(|count| read(&mut cut, count)).concat();
        assert_eq!(blocks, read(&mut whole, blocks.len()));
        assert_eq!(cut.position(), 7057);
    }
}

#[test]
fn a_coloured_stream_begins_as_a_path_does_and_has_the_density_asked_for() {
    let (alpha, density, f_min, dt) = (1.5, 3e-7, 0.1, 0.01);
    let noise = ColouredNoise::new(1.0, alpha).unwrap().f_min(f_min).unwrap();
    let mut stream = Stream::coloured(noise.with_density(density).unwrap(), dt, 7).unwrap();
    let (samples, mut path) = (read(&mut stream, 1 << 18), [0.0; 500]);
    let process = Process::PowerLaw { alpha, density, f_min: Some(f_min) };
    Paths::new(process, 500, dt).unwrap().fill(7, 0, &mut path).unwrap();
    assert_eq!(path, samples[..500]);

    let spectrum = Welch::new(dt).segment(1024).line(&samples).unwrap();
    let tolerance = 0.5 + ALARM.density_tolerance(&spectrum, 1.0..=45.0).unwrap();
    assert_density(&spectrum, 1.0..=45.0, |f| density * f.powf(-alpha), tolerance);
}

#[test]
fn a_table_gives_its_density_over_twelve_decades() {
    let law = |f: f64| 1e-40 * ((f / 30.0).powi(-8).min(1e6) + 1e-6 * (1.0 + f / 100.0));
    let frequencies: Vec<f64> = (0..=700).map(|row| f64::exp(0.01 * f64::from(row))).collect();
    let densities: Vec<f64> = frequencies.iter().copied().map(law).collect();
    let samples =
        read::<f64>(&mut Stream::tabulated(&frequencies, &densities, 0.001, 7).unwrap(), 1 << 19);
    // Two differences flatten the spectrum, so that the window's leakage does not hide its faint end.
    let bends: Vec<f64> =
        samples.array_windows().map(|[a, b, c]| 1e20 * (a - 2.0 * b + c)).collect();
    let spectrum = Welch::new(0.001).segment(8192).line(&bends).unwrap();
    let bent = |f: f64| 1e40 * law(f) * (2.0 * (std::f64::consts::PI * f * 0.001).sin()).powi(4);
    let tolerance = 0.1 + ALARM.density_tolerance(&spectrum, 2.0..=499.0).unwrap();
    assert_density(&spectrum, 2.0..=499.0, bent, tolerance);
}

#[test]
fn every_sample_has_the_tables_variance_and_covariance() {
    let paths: Vec<Vec<f64>> = (0..1500)
        .map(|seed| Stream::tabulated(&HUM[0], &HUM[1], 0.001, seed).unwrap())
        .map(|mut stream| read(&mut stream, 1100))
        .collect();
    // The start, the middle of a hop, and both sides of the end of one.
    for at in [0, 512, 1023, 1024] {
        assert_moments(&paths.iter().map(|path| path[at]).collect::<Vec<_>>(), 0.0, 3.0, 0.0);
    }
    // A triangle's transform is a squared sinc, and 110 samples are five and a half cycles.
    let angle = std::f64::consts::PI * 2.0 * 0.11;
    let known = -2.0 * (angle.sin() / angle).powi(2);
    assert_mean("the covariance", paths.iter().map(|path| path[980] * path[1090]), known, 0.02);
}

#[test]
fn a_line_that_is_too_narrow_is_refused_or_keeps_its_variance() {
    let (frequencies, densities) = ([0.25 - 1e-9, 0.25, 0.25 + 1e-9], [0.0, 1e9, 0.0]);
    let error = Stream::<f64>::tabulated(&frequencies, &densities, 1.0, 7).unwrap_err();
    assert!(error.to_string().contains("give a resolution"), "{error}");
    let mut line =
        Stream::tabulated_with_resolution(&frequencies, &densities, 1e-3, 1.0, 7).unwrap();
    let apart: Vec<f64> = read(&mut line, 1 << 21).into_iter().step_by(4096).collect();
    assert_moments(&apart, 0.0, 2.0, 0.0);

    let flat = |band: [f64; 2], density: f64, dt: f64| {
        Stream::<f32>::tabulated(&band, &[density; 2], dt, 7)
    };
    assert_eq!(refused(flat([1.0, 2.0], 1.0, 1.0)), "the variance below half the sample rate");
    assert_eq!(refused(flat([0.0, 1.0], 1e-80, 1.0)), "the variance");
    let steep = Stream::<f32>::tabulated(&[0.0, 0.1, 0.5], &[1.0, 1e-20, 1e-20], 1.0, 7);
    assert_eq!(refused(steep), "the least density");
    assert_eq!(refused(flat([0.0, 1.0], 1.0, 0.0)), "dt");
    assert_eq!(refused(flat([0.0, 1.0], -1.0, 1.0)), "the density");
}
