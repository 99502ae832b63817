//! Fields from a user's spectrum, held to closed forms and to a quadrature of their own.

use std::f64::consts::{PI, TAU};

use noise_spectra::{Welch, assert_density, assert_within, grid_variogram};
use stochastic::{Embedding, GaussianField, PlaneWaves, Wave};

use crate::{ALARM, assert_mean, refused};

fn resonance(peak: f64, q: f64, f: f64) -> f64 {
    1.0 / ((1.0 - (f / peak).powi(2)).powi(2) + (f / (peak * q)).powi(2))
}

/// The variance of the waves whose frequencies lie between two.
fn power_in<const D: usize>(field: &GaussianField<D>, [low, high]: [f64; 2]) -> f64 {
    let cycles =
        |wave: &Wave<f64, D>| wave.wavevector.iter().fold(0.0, |r: f64, &k| r.hypot(k)) / TAU;
    let waves: PlaneWaves<f64, D> = field.waves(1).unwrap();
    let within = waves.waves().filter(|wave| (low..high).contains(&cycles(wave)));
    within.map(|wave| 0.5 * wave.weight.powi(2)).sum()
}

const ALL: [f64; 2] = [0.0, f64::INFINITY];

#[test]
fn a_resonance_keeps_its_variance_wherever_it_lies() {
    for q in [100.0, 150.0, 1e3, 1e4, 1e6] {
        for peak in [1e-5, 0.0371, 50.0, 123.4, 450.0] {
            let field = GaussianField::<1>::from_spectrum([0.0, 500.0], |f| resonance(peak, q, f));
            // The integral over the whole line, less a Lorentzian's tail beyond the band.
            let beyond = (0.5 * peak / q / (500.0 - peak)).atan() / PI;
            let variance = PI * peak * q * (1.0 - beyond);
            assert_within("the variance", power_in(&field.unwrap(), ALL) / variance, 1.0, 0.015);
        }
    }
}

#[test]
fn each_of_several_peaks_has_its_share_of_every_draw() {
    // These have no skirts to give them away, and each has a variance of 1.
    let peaks = [0.317, 7.77, 7.79, 431.0];
    let bell = |peak: f64, f: f64| {
        let width = peak * 1e-4 / 2.355;
        (-0.5 * ((f - peak) / width).powi(2)).exp() / (width * TAU.sqrt())
    };
    let all = |f: f64| peaks.iter().map(|&peak| bell(peak, f)).sum::<f64>();
    let line = GaussianField::<1>::from_spectrum([0.0, 500.0], |f| 1e-3 + 0.5 * all(f)).unwrap();
    let plane = GaussianField::<2>::from_spectrum([0.1, 500.0], |f| all(f) / (TAU * f)).unwrap();
    assert_within("the variance", power_in(&line, ALL), 5.0, 0.01);
    for band in peaks.map(|peak| [0.999 * peak, 1.001 * peak]) {
        assert_within("a peak on a line", power_in(&line, band), 1.0, 0.02);
        assert_within("a peak in the plane", power_in(&plane, band), 1.0, 0.02);
    }
}

#[test]
fn a_band_from_zero_has_the_integral_from_zero_or_is_refused() {
    let line = |density: fn(f64) -> f64| GaussianField::<1>::from_spectrum([0.0, 1.0], density);
    let lorentzian = line(|f| 1e-9 / (f * f + 1e-18)).unwrap();
    assert_within("the variance", power_in(&lorentzian, ALL), PI, 0.01);
    assert_within("the variance", power_in(&line(|f| f.powf(-0.9)).unwrap(), ALL), 20.0, 0.1);
    assert_eq!(refused(line(|f| 1.0 / f)), "the band's lower edge");
    assert_eq!(refused(line(|f| (f - 0.3).powi(-2))), "a frequency in the band");
    assert!(GaussianField::<2>::from_spectrum([0.0, 1.0], |f| 1.0 / f).is_ok());
}

#[test]
fn a_table_is_straight_between_its_rows() {
    let (frequencies, densities) = ([0.0, 1.0, 1.0, 3.0], [0.0, 4.0, 2.0, 2.0]);
    let plane = GaussianField::<2>::from_table(&frequencies, &densities).unwrap();
    for (frequency, density) in [(0.0, 0.0), (0.25, 1.0), (2.0, 2.0), (3.1, 0.0)] {
        assert_within("the density", plane.density([0.0, frequency]), density, 1e-9);
    }
    assert_within("the variance", power_in(&plane, ALL), TAU * (4.0 / 3.0 + 8.0), 1e-9);

    let line = |frequencies, densities| GaussianField::<1>::from_table(frequencies, densities);
    assert_eq!(refused(line(&[1.0], &[1.0])), "the number of frequencies");
    assert_eq!(refused(line(&[1.0, 2.0], &[1.0])), "the number of densities");
    assert_eq!(refused(line(&[2.0, 1.0], &[1.0, 1.0])), "a frequency");
    assert_eq!(refused(line(&[-1.0, 1.0], &[1.0, 1.0])), "a frequency");
    assert_eq!(refused(line(&[1.0, 2.0], &[1.0, f64::NAN])), "the density");
    assert_eq!(refused(line(&[1.0, 1.0], &[1.0, 1.0])), "the density's integral");
}

/// Holds the mean over seeds to `stated(distance)`, within the plan's own error.
fn assert_variogram<const D: usize>(
    field: &GaussianField<D>,
    size: [usize; D],
    lags: &[[isize; D]],
    stated: impl Fn([f64; D]) -> f64,
) {
    let plan = field.on_grid::<f64>(size, [1.0; D], Embedding::padded()).unwrap();
    assert!(plan.error() <= 0.02, "{plan:?}");
    let mut maps = vec![vec![0.0; size.iter().product()]; 2000];
    (0..).zip(&mut maps).for_each(|(seed, map)| plan.fill(seed, map).unwrap());
    for &lag in lags {
        let trials = maps.iter().map(|map| grid_variogram(map, size, lag, 1).unwrap()[1]);
        let stated = stated(lag.map(|part| part as f64));
        assert_mean("the variogram", trials, stated, 0.02 * stated);
    }
}

#[test]
fn waves_longer_than_a_line_count_in_its_variogram() {
    let density = |f: f64| (f * f + 1e-8).powf(-4.0 / 3.0);
    let stated = |[lag]: [f64; 1]| {
        let midpoints = (0..200_000).map(|node| (f64::from(node) + 0.5) * 2.5e-6);
        midpoints.map(|f| 2.0 * density(f) * (1.0 - (TAU * f * lag).cos()) * 2.5e-6).sum()
    };
    let field = GaussianField::from_spectrum([0.0, 0.5], density).unwrap();
    assert_variogram(&field, [256], &[[1], [20], [250]], stated);
    let loose = field.on_grid::<f64>([256], [1.0], Embedding::padded().tolerance(1.0)).unwrap();
    assert!(loose.error() > 0.5 && loose.period() == [512], "{loose:?}");
}

/// The exponential model, by way of its density: far longer than the grid, and with detail far finer than its step.
fn assert_is_the_model<const D: usize>(stretch: [f64; D], size: [usize; D], lags: &[[isize; D]]) {
    let model = GaussianField::<D>::exponential(100.0).unwrap();
    let density = |f: f64| model.density(std::array::from_fn(|axis| f64::from(axis == 0) * f));
    let own = GaussianField::from_spectrum([0.0, 100.0], density).unwrap();
    let [own, model] = [own, model].map(|it| it.stretch(stretch).unwrap().rotate(0.6).unwrap());
    assert_variogram(&own, size, lags, |lag| 1.0 - model.covariance(lag).unwrap());
}

#[test]
fn waves_longer_and_finer_than_a_grid_count_in_every_direction() {
    assert_is_the_model([2.0, 1.0], [16, 9], &[[1, 0], [0, 1], [15, 0], [8, 8], [8, -8]]);
    assert_is_the_model([1.0; 3], [4, 4, 4], &[[1, 0, 0], [0, 0, 3], [3, -3, 3]]);
}

#[test]
fn a_line_keeps_its_phase_across_a_grid() {
    let field =
        GaussianField::from_table(&[0.1013, 0.101_300_1, 0.101_300_2], &[0.0, 5e6, 0.0]).unwrap();
    assert_variogram(&field, [40], &[[3], [37]], |[lag]| 1.0 - (TAU * 0.1013 * lag).cos());
    let cramped = field.on_grid::<f64>([40], [1.0], Embedding::padded().most_points(100));
    assert_eq!(refused(cramped), "the error of the nearest embedding");
}

#[test]
fn a_long_record_gets_its_spectrum_or_is_refused() {
    const LENGTH: usize = 1 << 16;
    let red = GaussianField::from_spectrum([1.0 / LENGTH as f64, 0.5], |f| f.powi(-2)).unwrap();
    let (times, mut record): (Vec<f64>, _) =
        ((0..LENGTH).map(|at| at as f64).collect(), vec![0.0; LENGTH]);
    let waves = red.waves(1).unwrap();
    let error = waves.fill([&times], 0.0, &mut record).unwrap_err();
    assert!(error.to_string().contains("on_grid"), "{error}");
    assert_eq!(waves.sample_many([&times], 0.0, &mut record), Err(error));
    let with_gaps: Vec<f64> =
        times.iter().map(|time| time + 50.0 * (time / 999.0).floor()).collect();
    assert_eq!(waves.sample_many([&with_gaps], 0.0, &mut record), Err(error));
    waves.sample_many([&times[..256].repeat(32)], 0.0, &mut record[..8192]).unwrap();
    waves.fill([&times[..256]], 0.0, &mut record[..256]).unwrap();

    let chosen = red.waves_of(1000, 1).unwrap();
    chosen.fill([&times[..8192]], 0.0, &mut record[..8192]).unwrap();
    assert_eq!(chosen, waves);

    red.on_grid([LENGTH], [1.0], Embedding::padded()).unwrap().fill(1, &mut record).unwrap();
    let (spectrum, band) = (Welch::new(1.0).segment(1024).line(&record).unwrap(), 0.01..=0.5);
    let tolerance = 0.1 + ALARM.density_tolerance(&spectrum, band.clone()).unwrap();
    assert_density(&spectrum, band, |f| f.powi(-2), tolerance);
}

#[test]
fn waves_suit_a_grid_until_it_shows_them() {
    let clouds = GaussianField::from_spectrum([1e-3, 0.5], |f| f.powi(-3)).unwrap();
    assert!(clouds.waves_suit([512; 2], [1.0; 2]) && !clouds.waves_suit([4096; 2], [1.0; 2]));
    let line = GaussianField::matern(20.0, 1.5).unwrap();
    assert!(line.waves_suit([2048], [1.0]) && !line.waves_suit([65_536], [1.0]));
    let smooth = GaussianField::matern(100.0, 5.0).unwrap();
    assert!([2, 300, 10_000].into_iter().all(|size| smooth.waves_suit([size], [1.0])));
    let plane = GaussianField::exponential(20.0).unwrap();
    assert!(plane.waves_suit([100_000; 2], [1.0; 2]) && !plane.waves_suit([64; 2], [1e-4; 2]));
}
