use std::f64::consts::{PI, TAU};

use noise_spectra::strategies::{config, hurst_exponents, seeds};
use noise_spectra::{
    Error, Welch, Window, assert_density, assert_isotropic, assert_slope, assert_within, moments,
};
use proptest::prelude::*;

use crate::signals::{ALARM, power_law, shaped, white};

#[test]
fn the_rings_hold_the_whole_variance() {
    for side in [4, 5, 16, 21] {
        let samples = white(1, side * side);
        let plane = Welch::new(0.3).window(Window::Rectangular).plane(&samples, [side; 2]).unwrap();
        let variance = moments(&samples).unwrap().variance * (1.0 - 1.0 / samples.len() as f64);
        assert_within("the power", plane.rings().total_power(), variance, 1e-12);
    }
}

#[test]
fn white_noise_has_the_density_of_its_cell() {
    let rings =
        Welch::new(0.5).segment(16).plane(&white(2, 300 * 200), [300, 200]).unwrap().rings();
    let tolerance = ALARM.density_tolerance(&rings, 0.0..=1.0).unwrap();
    assert_density(&rings, 0.0..=1.0, |_| 0.25, tolerance);
}

#[test]
fn a_plane_wave_shows_at_its_frequency_and_angle() {
    for sector in 0..8 {
        let angle = sector as f64 * PI / 8.0;
        let wave = |[x, y]: [f64; 2]| (TAU * 3.0 * (x * angle.cos() + y * angle.sin())).sin();
        let plane = Welch::new(0.1).plane_fn([96, 64], wave).unwrap();
        assert_within("the power", plane.rings().power(2.6..=3.4), 0.5, 1e-3);
        let direction = plane.directions(2.8..=3.2, 8).unwrap()[sector];
        assert_within("the angle", direction.angle, angle, 1e-12);
        assert_within("its power", direction.power, 8.0, 0.01);
    }
}

#[test]
fn power_by_direction_follows_a_stated_pattern() {
    let pattern = |fx: f64, fy: f64| 1.0 + 0.5 * (2.0 * fy.atan2(fx)).sin();
    let field = shaped(3, [256; 2], |fx, fy| pattern(fx, fy) / (fx * fx + fy * fy));
    let plane = Welch::new(1.0).segment(64).plane(&field, [256; 2]).unwrap();
    let tolerance = ALARM.isotropy_tolerance(&plane, 0.1..=0.45).unwrap();
    for direction in plane.directions(0.1..=0.45, 8).unwrap() {
        let blur = (PI / 8.0).sin() / (PI / 8.0);
        let expected = 1.0 + 0.5 * blur * (2.0 * direction.angle).sin();
        assert_within("the gap", 10.0 * (direction.power / expected).log10(), 0.0, tolerance);
    }
}

#[test]
fn the_standard_error_of_a_ring_slope_is_its_spread_between_runs() {
    const RUNS: usize = 600;
    let score = |seed: u64| {
        let plane = Welch::new(1.0).plane(&white(seed, 64 * 64), [64; 2]).unwrap();
        let slope = plane.rings().slope(0.06..=0.5).unwrap();
        slope.value() / slope.standard_error()
    };
    let found = moments(&(0..RUNS as u64).map(score).collect::<Vec<_>>()).unwrap();
    assert_within("the bias", found.mean, 0.0, ALARM.mean_tolerance(1.0, RUNS));
    assert_within("the variance", found.variance, 1.0, ALARM.variance_tolerance(RUNS));
}

proptest! {
    #![proptest_config(config(8))]

    #[test]
    fn a_brownian_surface_is_isotropic_with_its_slope(seed in seeds(), hurst in hurst_exponents()) {
        let (slope, band, alarm) = (-2.0 * hurst - 2.0, 0.06..=0.5, ALARM.shared_by(16));
        let plane = Welch::new(1.0).plane(&power_law(seed, [256; 2], slope), [256; 2])?;
        let rings = plane.rings();
        assert_slope(&rings, band.clone(), slope, alarm.slope_tolerance(&rings, band.clone())?);
        assert_isotropic(&plane, band.clone(), alarm.isotropy_tolerance(&plane, band)?);
    }
}

#[test]
fn bad_input_is_an_error() {
    let (welch, samples) = (Welch::new(1.0), white(1, 256));
    assert_eq!(welch.plane(&samples, [16, 15]), Err(Error::Length { found: 256, expected: 240 }));
    assert!(matches!(welch.plane(&samples, [usize::MAX; 2]), Err(Error::Length { .. })));
    assert_eq!(welch.plane(&samples, [128, 2]), Err(Error::TooShort { found: 2, needed: 4 }));
    let plane = welch.plane(&samples, [16; 2]).unwrap();
    assert!(matches!(plane.directions(0.0..=0.07, 8), Err(Error::NarrowBand { .. })));
    assert!(matches!(plane.directions(0.0..=0.5, 0), Err(Error::Parameter { .. })));
    let flat = welch.plane(&[1.0; 256], [16; 2]).unwrap();
    assert_eq!(flat.directions(0.0..=0.5, 4), Err(Error::NoPower));
}
