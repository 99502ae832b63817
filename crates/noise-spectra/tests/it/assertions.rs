//! Each assertion fails on a wrong signal, and says what it measured and what it expected.

use std::panic::{UnwindSafe, catch_unwind};

use noise_spectra::{
    Error, Spectrum, Welch, assert_band_limited, assert_density, assert_distribution,
    assert_isotropic, assert_slope, assert_within, normal_cdf,
};

use crate::signals::{ALARM, autoregressive, power_law, shaped, white};

#[track_caller]
pub(crate) fn assert_fails(assertion: impl FnOnce() + UnwindSafe, words: &[&str]) {
    let panic = catch_unwind(assertion).expect_err("the assertion passed");
    let message = panic.downcast_ref::<String>().unwrap();
    assert!(words.iter().all(|word| message.contains(word)), "{message}");
}

fn spectrum_of(samples: &[f64]) -> Spectrum {
    Welch::new(1.0).segment(256).line(samples).unwrap()
}

#[test]
fn brown_noise_is_not_pink() {
    let brown = spectrum_of(&power_law(1, [1 << 16, 1], -2.0));
    assert_fails(|| assert_slope(&brown, 0.03..=0.5, -1.0, 0.1), &["is -1.99", "-1.000 ± 0.100"]);
    assert_fails(|| assert_slope(&brown, 0.6..=0.7, -2.0, 0.1), &["too few"]);
}

#[test]
fn a_wrong_level_or_a_notch_is_not_the_stated_density() {
    let flat = spectrum_of(&white(1, 1 << 17));
    assert_density(&flat, 0.05..=0.5, |_| 1.0, 0.5);
    assert_fails(|| assert_density(&flat, 0.05..=0.5, |_| 2.0, 0.5), &["2.0000e0", "by -3."]);
    assert_fails(|| assert_density(&flat, 0.05..=0.5, |f| (f - 0.1).sqrt(), 99.0), &["NaN"]);
    let notch = |f: f64, _| if (0.2..0.25).contains(&f.abs()) { 0.1 } else { 1.0 };
    let notched = spectrum_of(&shaped(1, [1 << 16, 1], notch));
    assert_fails(|| assert_density(&notched, 0.05..=0.5, |_| 1.0, 1.0), &["frequency 2.2"]);
}

#[test]
fn each_third_of_an_octave_has_its_own_tolerance() {
    let (samples, band) = (white(1, 1 << 17), 0.0..=0.5);
    let spectrum = Welch::new(1.0).line(&samples).unwrap();
    let tolerance = ALARM.density_tolerance(&spectrum, band.clone()).unwrap();
    assert!(tolerance > 6.1, "the lowest part alone cannot tell a factor of four");
    assert!(tolerance.narrowest() < 0.5);
    assert_density(&spectrum, band.clone(), |_| 1.0, tolerance);
    for stated in [0.25, 0.85, 1.2, 4.0] {
        assert_fails(|| assert_density(&spectrum, band.clone(), |_| stated, tolerance), &["dB"]);
    }
    // A factor of 1.2 is 0.8 dB, and an allowance is not shrunk with the part that it is added to.
    assert_density(&spectrum, band.clone(), |_| 1.2, 0.8 + tolerance);
    assert_density(&spectrum, band, |_| 1.2, 4.0 * tolerance);
}

#[test]
fn the_window_s_blur_does_not_fail_a_steep_density() {
    for slope in [-1.0, -2.0, -4.0] {
        let line = spectrum_of(&power_law(1, [1 << 20, 1], slope));
        let picture = power_law(1, [512; 2], slope);
        let rings = Welch::new(1.0).segment(64).plane(&picture, [512; 2]).unwrap().rings();
        for spectrum in [line, rings] {
            let tolerance = ALARM.shared_by(6).density_tolerance(&spectrum, 0.0..=0.5).unwrap();
            assert_density(&spectrum, 0.0..=0.5, |f| f.powf(slope), tolerance);
            for wrong in [0.9, 1.1] {
                let stated = |f: f64| wrong * f.powf(slope);
                assert_fails(|| assert_density(&spectrum, 0.0..=0.5, stated, tolerance), &["dB"]);
            }
        }
    }
}

#[test]
fn samples_that_follow_their_neighbours_are_not_blamed_on_their_law() {
    let smooth: Vec<f64> = autoregressive(1, 100_000, 0.999).iter().map(|x| x * 0.0447).collect();
    assert_fails(|| assert_distribution(&smooth, normal_cdf, ALARM), &["cannot measure", "apart"]);
}

#[test]
fn a_band_beyond_the_measurement_is_an_error() {
    let (flat, beyond) = (spectrum_of(&white(1, 1 << 14)), &["beyond the measurement"]);
    let plane = Welch::new(1.0).segment(32).plane(&white(1, 1 << 14), [128; 2]).unwrap();
    for band in [0.1..=0.6, 1e-4..=0.4] {
        let is_beyond = |error| matches!(error, Error::BeyondMeasurement { .. });
        assert!(ALARM.density_tolerance(&flat, band.clone()).is_err_and(is_beyond));
        assert!(ALARM.slope_tolerance(&flat, band.clone()).is_err_and(is_beyond));
        assert_fails(|| assert_density(&flat, band.clone(), |_| 1.0, 99.0), beyond);
        assert_fails(|| assert_density(&plane.rings(), band.clone(), |_| 1.0, 99.0), beyond);
        assert_fails(|| assert_slope(&flat, band.clone(), 0.0, 99.0), beyond);
        assert_fails(|| assert_isotropic(&plane, band.clone(), 99.0), beyond);
    }
    assert_fails(|| assert_band_limited(&flat, 0.0..=2.0, 1e-6), beyond);
    assert_density(&flat, 0.0..=f64::INFINITY, |_| 1.0, 3.0);
    // No frequency of an odd segment lies at half a cycle a sample.
    let odd = Welch::new(1.0).segment(15).line(&white(1, 1 << 14)).unwrap();
    assert_density(&odd, 0.1..=0.5, |_| 1.0, 3.0);
}

#[test]
fn the_leakage_of_a_steep_spectrum_is_not_taken_for_its_slope() {
    let line = |samples: Vec<f64>| Welch::new(1.0).line(&samples).unwrap().slope(0.01..=0.25);
    for slope in [-5.0, -6.0, -8.0] {
        let fit = line(power_law(1, [1 << 14, 1], slope)).unwrap();
        assert_within("the slope", fit.value(), slope, ALARM.sigmas() * fit.standard_error());
    }
    assert_eq!(line(power_law(1, [1 << 10, 1], -12.0)), Err(Error::Leakage));
    let plane = |slope: f64| {
        let plane = Welch::new(1.0).plane(&power_law(1, [256; 2], slope), [256; 2]);
        plane.unwrap().rings().slope(0.06..=0.5)
    };
    let fit = plane(-8.0).unwrap();
    assert_within("the slope", fit.value(), -8.0, ALARM.sigmas() * fit.standard_error());
    assert_eq!(plane(-14.0), Err(Error::Leakage));
    // This is flat at first, so little leaks.
    let kneed = line(shaped(1, [1 << 14, 1], |f, _| f.abs().max(0.008).powi(-6))).unwrap();
    assert_within("the slope", kneed.value(), -6.0, ALARM.sigmas() * kneed.standard_error());
}

#[test]
fn trends_longer_than_the_record_give_the_true_slope_or_an_error() {
    for slope in [-5.0, -7.0, -8.0, -9.0, -10.0, -11.5, -12.0] {
        for seed in 0..8 {
            let record = &power_law(seed, [1 << 13, 1], slope)[..2048];
            match Welch::new(1.0).segment(256).line(record).unwrap().slope(0.015..=0.125) {
                Ok(fit) => {
                    let tolerance = ALARM.shared_by(56).sigmas() * fit.standard_error();
                    assert_within("the slope", fit.value(), slope, tolerance);
                }
                Err(error) => assert!(error == Error::Leakage && slope < -10.0, "{slope}"),
            }
        }
    }
}

#[test]
fn records_of_one_segment_have_their_slope() {
    for slope in [-4.0, -6.0, -8.0] {
        let records: Vec<_> =
            (0..400).map(|seed| power_law(seed, [512, 1], slope)[..64].to_vec()).collect();
        let fit = Welch::new(1.0).lines(&records).unwrap().slope(0.06..=0.4).unwrap();
        assert_within(
            "the slope",
            fit.value(),
            slope,
            ALARM.shared_by(3).sigmas() * fit.standard_error(),
        );
    }
}

#[test]
fn the_slope_of_many_short_records_is_not_steepened_by_the_window() {
    for slope in [-2.0, -3.0, -3.5, -4.0, -6.0] {
        let records: Vec<_> = (0..1024).map(|seed| power_law(seed, [512, 1], slope)).collect();
        let pictures: Vec<_> = (0..32).map(|seed| power_law(seed, [128; 2], slope)).collect();
        let welch = Welch::new(1.0).segment(64);
        let rings = welch.planes(&pictures, [128; 2]).unwrap().rings();
        for spectrum in [welch.lines(&records).unwrap(), rings] {
            let tolerance = ALARM.shared_by(10).slope_tolerance(&spectrum, 0.06..=0.25).unwrap();
            assert_slope(&spectrum, 0.06..=0.25, slope, tolerance);
        }
    }
}

#[test]
fn power_outside_a_band_is_found() {
    let band = |f: f64, _| f64::from((0.1..0.2).contains(&f.abs()));
    let limited = spectrum_of(&shaped(1, [1 << 16, 1], band));
    assert_band_limited(&limited, 0.09..=0.21, 1e-4);
    assert_fails(|| assert_band_limited(&limited, 0.09..=0.175, 0.01), &["is 2.", "1.000e-2"]);
    assert_fails(|| assert_band_limited(&limited, 0.1..=0.2, 1e-4), &["cannot measure", "widen"]);
    let silent = spectrum_of(&[0.0; 256]);
    assert_fails(|| assert_band_limited(&silent, 0.1..=0.2, 0.01), &["constant"]);
}

#[test]
fn a_stretched_field_is_not_isotropic() {
    let field = shaped(1, [256; 2], |fx, fy| 1.0 / (fx * fx + 2.0 * fy * fy));
    let plane = Welch::new(1.0).segment(64).plane(&field, [256; 2]).unwrap();
    let tolerance = ALARM.isotropy_tolerance(&plane, 0.1..=0.5).unwrap();
    assert_fails(|| assert_isotropic(&plane, 0.1..=0.5, tolerance), &["°", "1.", "expected 0 ±"]);
}

#[test]
fn a_wider_law_is_not_the_standard_normal() {
    let samples = white(1, 100_000);
    assert_distribution(&samples, normal_cdf, ALARM);
    let wider = |x: f64| normal_cdf(x / 1.1);
    assert_fails(|| assert_distribution(&samples, wider, ALARM), &["is 0.02", "at most 0.0085"]);
}

#[test]
fn nan_is_within_nothing() {
    assert_fails(|| assert_within("it", f64::NAN, 1.0, 9.0), &["it is NaN, expected 1.0 ± 9.0"]);
}
