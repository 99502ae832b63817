use std::f64::consts::TAU;

use noise_spectra::{
    Error, FalseAlarm, Welch, Window, assert_no_plane_spurs, assert_no_spurs, assert_within,
};

use crate::assertions::assert_fails;
use crate::signals::{ALARM, autoregressive, power_law, shaped, white};

/// Adds tones of so many cycles per segment and decibels above a density of 1.
fn with_tones(mut samples: Vec<f64>, segment: usize, tones: &[(f64, f64)]) -> Vec<f64> {
    for &(cycles, height) in tones {
        let amplitude = (10_f64.powf(0.1 * height) * 6.0 / segment as f64).sqrt();
        for (index, sample) in samples.iter_mut().enumerate() {
            *sample += amplitude * (TAU * cycles * index as f64 / segment as f64).cos();
        }
    }
    samples
}

#[test]
fn a_tone_of_twenty_decibels_fails_under_default_settings_wherever_it_lies() {
    for cycles in [4.0, 5.4, 17.5, 1000.0, 2044.5, 2046.0, 2048.0] {
        let samples = with_tones(white(1, 1 << 15), 4096, &[(cycles, 20.0)]);
        let spectrum = Welch::new(1.0).line(&samples).unwrap();
        assert_fails(|| assert_no_spurs(&spectrum, 0.0..=0.5, ALARM), &["found 1 in all"]);
    }
}

#[test]
fn each_harmonic_of_a_hum_is_found_with_its_height() {
    let tones: Vec<_> = (2..12).map(|k| (8.0 * f64::from(k), 40.0 - 2.0 * f64::from(k))).collect();
    let samples = with_tones(white(1, 1 << 15), 512, &tones);
    let spectrum = Welch::new(1.0).segment(512).line(&samples).unwrap();
    let spurs = spectrum.spurs(0.0..=0.5, ALARM).unwrap();
    assert_eq!(spurs.len(), tones.len());
    for (spur, (cycles, height)) in spurs.iter().zip(tones) {
        assert_eq!(spur.frequency, cycles / 512.0);
        assert_within("the height", spur.height, height, 1.5);
    }
    assert_no_spurs(&spectrum, 0.2..=0.5, ALARM);
}

#[test]
fn a_plane_wave_is_found_once_with_its_direction() {
    for [u, v] in [[0.0, 9.0], [9.0, 0.0], [3.0, 3.0], [-7.0, 20.0], [32.0, 32.0], [30.0, 1.0_f64]]
    {
        let mut picture = white(1, 256 * 256);
        for (index, value) in picture.iter_mut().enumerate() {
            *value +=
                0.3 * (TAU * (u * (index % 256) as f64 + v * (index / 256) as f64) / 64.0).cos();
        }
        let plane = Welch::new(1.0).segment(64).plane(&picture, [256; 2]).unwrap();
        let [spur] = plane.spurs(0.0..=f64::INFINITY, ALARM).unwrap()[..] else {
            panic!("{u} {v}")
        };
        assert_within("the frequency", spur.frequency, u.hypot(v) / 64.0, 1e-12);
        assert_within("the angle", spur.angle, v.atan2(u), 1e-12);
        assert_fails(|| assert_no_plane_spurs(&plane, 0.0..=f64::INFINITY, ALARM), &["°"]);
    }
}

#[test]
fn slopes_knees_and_edges_are_no_spurs() {
    let size = [1 << 17, 1];
    let mut lines = [-6.0, -2.0, 2.0].map(|slope| power_law(1, size, slope)).to_vec();
    lines.extend([0.99, -0.8].map(|memory| autoregressive(1, size[0], memory)));
    lines.push(shaped(1, size, |f, _| f64::from((0.1..0.2).contains(&f.abs()))));
    for samples in &lines {
        for welch in
            [Welch::new(1.0), Welch::new(1.0).segment(512), Welch::new(1.0).segment(size[0])]
        {
            assert_no_spurs(&welch.line(samples).unwrap(), 0.0..=0.5, ALARM.shared_by(18));
        }
    }
    let ring = shaped(1, [256; 2], |x, y| f64::from((0.1..0.3).contains(&x.hypot(y))));
    for picture in [power_law(1, [256; 2], -4.0), power_law(1, [256; 2], 2.0), ring] {
        let plane = Welch::new(1.0).plane(&picture, [256; 2]).unwrap();
        assert_no_plane_spurs(&plane, 0.0..=f64::INFINITY, ALARM.shared_by(3));
        assert_no_spurs(&plane.rings(), 0.0..=0.5, ALARM.shared_by(3));
    }
}

#[test]
fn the_search_keeps_to_its_false_alarm_rate() {
    let (alarm, runs) = (FalseAlarm::new(0.1), 200);
    for window in [Window::Hann, Window::Rectangular] {
        for segment in [32, 256, 4096] {
            let welch = Welch::new(1.0).segment(segment).window(window);
            let spurs = |seed| welch.line(&white(seed, 4096)).unwrap().spurs(0.0..=0.5, alarm);
            assert!((0..runs).filter(|&seed| !spurs(seed).unwrap().is_empty()).count() <= 20);
        }
    }
}

#[test]
fn a_band_that_cannot_be_searched_is_an_error() {
    let spectrum = Welch::new(1.0).segment(64).line(&white(1, 4096)).unwrap();
    for band in [0.02..=0.5, 0.1..=0.6] {
        assert!(matches!(spectrum.spurs(band, ALARM), Err(Error::BeyondMeasurement { .. })));
    }
    assert!(matches!(spectrum.spurs(0.0..=0.03, ALARM), Err(Error::NarrowBand { .. })));
    assert_eq!(
        Welch::new(1.0).line(&[1; 64]).unwrap().spurs(0.0..=0.5, ALARM),
        Err(Error::NoPower)
    );
}
