//! Each assertion catches its fault nine times in ten, with the samples that the kit asks for, and passes right noise.

use std::f64::consts::{PI, TAU};
use std::ops::RangeInclusive;

use noise_spectra::checks::{self, Failure, Verdict};
use noise_spectra::{Fault, SampleFault, Welch, correlation, moments, normal_cdf};

use crate::signals::{ALARM, power_law, shaped, white};

const RUNS: u64 = 100;
const BAND: RangeInclusive<f64> = 0.05..=0.45;
const LINE: Welch = Welch::new(1.0).segment(256);
const PLANE: Welch = Welch::new(1.0).segment(32);

/// `trial(seed, size)` plants a fault of that multiple of the stated size. A third of it must mostly pass,
/// or the kit asks for far too many samples.
#[track_caller]
fn assert_power(trial: impl Fn(u64, f64) -> Verdict) {
    let caught = |runs: u64, size: f64| {
        let is_caught = |&seed: &u64| match trial(seed, size) {
            Err(Failure::Unmeasurable(why)) => panic!("{why}"),
            verdict => verdict.is_err(),
        };
        (0..runs).filter(is_caught).count() as u64
    };
    let found = [caught(RUNS / 4, 0.0), caught(RUNS / 4, 1.0 / 3.0), caught(RUNS, 1.0)];
    println!("caught {found:?}");
    assert!(found[0] == 0 && found[1] < RUNS / 8 && found[2] >= RUNS * 9 / 10, "caught {found:?}");
}

fn length(fault: Fault) -> usize {
    let length = LINE.length_to_catch(fault, BAND, ALARM).unwrap();
    println!("{fault:?}: {length}");
    length
}

fn side(fault: Fault) -> usize {
    let side = PLANE.side_to_catch(fault, BAND, ALARM).unwrap();
    println!("{fault:?}: {side}");
    side
}

fn count(fault: SampleFault) -> usize {
    let count = ALARM.samples_to_catch(fault).unwrap();
    println!("{fault:?}: {count}");
    count
}

fn either_way(seed: u64, size: f64) -> f64 {
    if seed.is_multiple_of(2) { size } else { -size }
}

fn is_white(samples: &[f64]) -> Verdict {
    let spectrum = LINE.line(samples).unwrap();
    checks::density(&spectrum, BAND, &|_| 1.0, ALARM.density_tolerance(&spectrum, BAND).unwrap())
}

#[test]
fn a_level_that_is_off_by_one_decibel() {
    let length = length(Fault::Level(1.0));
    assert_power(|seed, size| {
        let gain = 10_f64.powf(either_way(seed, size) / 20.0);
        is_white(&white(seed, length).iter().map(|x| gain * x).collect::<Vec<_>>())
    });
}

#[test]
fn a_bump_of_three_decibels_in_the_lowest_third_of_an_octave() {
    let length = length(Fault::Bump(3.0));
    assert_power(|seed, size| {
        let bump = 10_f64.powf(0.3 * either_way(seed, size));
        is_white(&shaped(seed, [length, 1], |f, _| if f.abs() < 0.068 { bump } else { 1.0 }))
    });
}

#[test]
fn a_slope_that_is_off_by_a_fifth() {
    let (length, side) = (length(Fault::Slope(0.2)), side(Fault::Slope(0.2)));
    let has_slope = |spectrum: noise_spectra::Spectrum, band: RangeInclusive<f64>| {
        checks::slope(
            &spectrum,
            band.clone(),
            -1.0,
            ALARM.slope_tolerance(&spectrum, band).unwrap(),
        )
    };
    let slope = |seed, size: f64| -1.0 + 0.2 * either_way(seed, size);
    assert_power(|seed, size| {
        has_slope(LINE.line(&power_law(seed, [length, 1], slope(seed, size))).unwrap(), BAND)
    });
    assert_power(|seed, size| {
        let picture = power_law(seed, [side; 2], slope(seed, size));
        has_slope(PLANE.plane(&picture, [side; 2]).unwrap().rings(), BAND)
    });
}

/// The tones lie anywhere in the band, and every other one midway between its two lowest frequencies.
#[test]
fn a_spur_of_six_or_twenty_decibels() {
    for height in [6.0, 20.0] {
        let length = length(Fault::Spur(height));
        assert_power(|seed, size| {
            let amplitude = size * (10_f64.powf(0.1 * height) * 6.0 / 256.0).sqrt();
            let frequency = [13.5 / 256.0, 0.053 + 0.0039 * seed as f64][seed as usize % 2];
            let tone = |i: usize| amplitude * (TAU * frequency * i as f64 + seed as f64).sin();
            let mut samples = white(seed, length);
            (0..length).for_each(|i| samples[i] += tone(i));
            checks::no_spurs(&LINE.line(&samples).unwrap(), BAND, ALARM)
        });
    }
}

#[test]
fn a_plane_wave_of_ten_decibels() {
    let band = 0.2..=0.45;
    let side = PLANE.side_to_catch(Fault::Spur(10.0), band.clone(), ALARM).unwrap();
    assert_power(|seed, size| {
        let amplitude = size * (10.0_f64 * 9.0).sqrt() / 32.0;
        let (sine, cosine) = (seed as f64).sin_cos();
        let [u, v] = [[5.5 / 32.0; 2], [0.3 * cosine, 0.3 * sine]][seed as usize % 2];
        let mut picture = white(seed, side * side);
        for (index, value) in picture.iter_mut().enumerate() {
            *value +=
                amplitude * (TAU * (u * (index % side) as f64 + v * (index / side) as f64)).sin();
        }
        checks::no_plane_spurs(&PLANE.plane(&picture, [side; 2]).unwrap(), band.clone(), ALARM)
    });
}

#[test]
fn a_stretch_by_three_tenths_in_any_direction() {
    let band = 0.12..=0.45;
    let stretch = Fault::Stretch { ratio: 1.3, slope: -3.0 };
    let side = PLANE.side_to_catch(stretch, band.clone(), ALARM).unwrap();
    println!("{side}");
    assert_power(|seed, size| {
        let (ratio, (sine, cosine)) = (1.3_f64.powf(size), (seed as f64 * PI / 16.0).sin_cos());
        let picture = shaped(seed, [side; 2], |x, y| {
            let (along, across) = (x * cosine + y * sine, y * cosine - x * sine);
            (along * along * ratio + across * across / ratio).powf(-1.5)
        });
        let plane = PLANE.plane(&picture, [side; 2]).unwrap();
        checks::isotropic(
            &plane,
            band.clone(),
            ALARM.isotropy_tolerance(&plane, band.clone()).unwrap(),
        )
    });
}

/// Every other sample is kept after too weak a filter, so what that let through folds down beyond the band.
#[test]
fn aliasing_a_fifth_above_what_is_allowed() {
    let (band, share, allowed) = (0.0..=0.3, 0.012, 0.01);
    let length = LINE.length_to_catch(Fault::Aliasing { share, allowed }, band.clone(), ALARM);
    let length = length.unwrap();
    println!("{length}");
    assert_power(|seed, size| {
        let stopped = share * size / (1.0 - share * size) * 0.145 / 0.095;
        let density = |f: f64, _| match f.abs() {
            ..0.145 => 1.0,
            0.25..0.345 => stopped,
            _ => 0.0,
        };
        let kept: Vec<f64> =
            shaped(seed, [2 * length, 1], density).into_iter().step_by(2).collect();
        checks::band_limited(&LINE.line(&kept).unwrap(), band.clone(), allowed)
    });
}

#[test]
fn a_mean_a_variance_or_a_correlation_that_is_off_by_a_tenth() {
    let n = count(SampleFault::Mean(0.1));
    assert_power(|seed, size| {
        let mean = moments(&white(seed, n)).unwrap().mean + 0.1 * either_way(seed, size);
        checks::within("it", mean, 0.0, ALARM.mean_tolerance(1.0, n))
    });
    let n = count(SampleFault::Variance(0.1));
    assert_power(|seed, size| {
        let variance =
            moments(&white(seed, n)).unwrap().variance * (1.0 + 0.1 * either_way(seed, size));
        checks::within("it", variance, 1.0, ALARM.variance_tolerance(n))
    });
    let n = count(SampleFault::Correlation(0.1));
    assert_power(|seed, size| {
        let (draws, rho) = (white(seed, 2 * n), 0.1 * either_way(seed, size));
        let mix = |i: usize| rho * draws[i] + (1.0 - rho * rho).sqrt() * draws[n + i];
        let found = correlation(&draws[..n], &(0..n).map(mix).collect::<Vec<_>>()).unwrap();
        checks::within("it", found, 0.0, ALARM.correlation_tolerance(n))
    });
}

#[test]
fn a_distribution_that_is_off_by_a_twentieth() {
    let n = count(SampleFault::Distribution(0.05));
    // Φ(0.0627) − Φ(−0.0627) = 0.05.
    assert_power(|seed, size| {
        checks::distribution(&white(seed, n), |x| normal_cdf(x + 0.1254 * size), ALARM)
    });
}

#[test]
fn a_row_that_echoes_a_fifth_of_another() {
    let width = count(SampleFault::Echo { agreement: 0.2, comparisons: 6 });
    assert_power(|seed, size| {
        let mut rows = white(seed, 5 * width);
        for x in 0..width {
            if normal_cdf(rows[4 * width + x]) < 0.2 * size {
                rows[2 * width + x] = rows[x];
            }
        }
        checks::independent_rows(&rows[..4 * width], [width, 4], 0..=0, ALARM)
    });
}

/// The field is three times as long as it is wide.
#[test]
fn contours_that_favour_an_axis() {
    // A feature is half a wavelength across.
    let (side, features) = (256, (256.0_f64 / 8.0).powi(2));
    let reach = ALARM.mean_tolerance(0.4, features as usize);
    assert_power(|seed, size| {
        let ratio = 3_f64.powf(size);
        let density = |x: f64, y: f64| f64::from(x * x * ratio + y * y / ratio < 0.005);
        let allowed = 1.0 / 3.0 - reach..=1.0 / 3.0 + reach;
        checks::axis_share(&shaped(seed, [side; 2], density), [side; 2], 0.0, allowed)
    });
}

#[test]
fn a_question_with_no_answer_is_an_error() {
    let message =
        |welch: Welch, fault| welch.length_to_catch(fault, BAND, ALARM).unwrap_err().to_string();
    assert!(message(Welch::new(1.0), Fault::Level(1.0)).starts_with("segment"));
    assert!(message(Welch::new(9.0).segment(64), Fault::Level(1.0)).starts_with("the band"));
    assert!(message(LINE, Fault::Slope(0.0)).ends_with("some record to show"));
    assert!(message(LINE, Fault::Spur(f64::NAN)).ends_with("finite"));
    assert!(message(LINE, Fault::Stretch { ratio: 2.0, slope: -2.0 }).ends_with("picture"));
    assert!(
        message(LINE, Fault::Aliasing { share: 0.1, allowed: 0.2 }).contains("above the allowed")
    );
    assert!(PLANE.side_to_catch(Fault::Stretch { ratio: 2.0, slope: 0.0 }, BAND, ALARM).is_err());
    assert!(ALARM.samples_to_catch(SampleFault::Correlation(2.0)).is_err());
}
