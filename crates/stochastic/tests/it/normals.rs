use noise_spectra::strategies::{config, log_uniform, seeds};
use noise_spectra::{Welch, assert_density, assert_distribution, assert_within};
use noise_spectra::{correlation, normal_cdf};
use proptest::proptest;
use stochastic::{Complex, Draws, Real, WhiteNoise, normal};

use crate::{ALARM, assert_moments, normals, refused, rng};

fn check_law<T: Real + Into<f64>>() {
    assert_distribution(&normals::<T>(Draws::new(1, 0), 1 << 19), normal_cdf, ALARM);
    let mut rng = rng(1);
    let singles: Vec<T> = (0..1 << 18).map(|_| normal(&mut rng)).collect();
    assert_distribution(&singles, normal_cdf, ALARM);

    let many = normals::<T>(Draws::new(2, 0), 1 << 24);
    for bound in [-4.5, -4.0, -3.0, 3.0, 4.0, 4.5] {
        let beyond = many.iter().filter(|x| x.to_f64() / bound > 1.0).count() as f64;
        let expected = many.len() as f64 * normal_cdf(-f64::abs(bound));
        assert_within("the count in a tail", beyond, expected, ALARM.sigmas() * expected.sqrt());
    }
}

#[test]
fn draws_are_normal_out_to_the_tails() {
    check_law::<f32>();
    check_law::<f64>();
}

#[test]
fn neighbouring_addresses_are_unrelated() {
    const COUNT: usize = 1 << 16;
    let base = Draws::new(0, 0);
    let others = [(1, 0), (1 << 32, 0), (u64::MAX, 0), (0, 1), (0, 1 << 32), (0, u64::MAX)]
        .map(|(seed, step)| Draws::new(seed, step));
    // An offset of 64 meets the other half of each Box-Muller pair.
    let offsets = [1, 64, 128, 512, 1 << 32, 1 << 63].map(|offset| base.offset(offset));
    for (other, power) in others.into_iter().chain(offsets).flat_map(|d| [(d, 1), (d, 2)]) {
        let [a, b] = [base, other].map(|draws| {
            normals(draws, COUNT).iter().map(|x: &f64| x.powi(power)).collect::<Vec<_>>()
        });
        let found = correlation(&a, &b).unwrap();
        assert_within("the correlation", found, 0.0, ALARM.correlation_tolerance(COUNT));
    }
}

proptest! {
    #![proptest_config(config(8))]

    #[test]
    fn wiener_increments_are_white(seed in seeds(), dt in log_uniform(1e-6..=1e3)) {
        let mut increments = vec![0.0; 1 << 17];
        WhiteNoise::wiener(dt).unwrap().fill(Draws::new(seed, 0), &mut increments);
        assert_moments(&increments, 0.0, dt, 0.0);
        let spectrum = Welch::new(dt).segment(256).line(&increments).unwrap();
        let band = 0.01 / dt..=0.5 / dt;
        let tolerance = ALARM.density_tolerance(&spectrum, band.clone()).unwrap();
        assert_density(&spectrum, band, |_| dt * dt, tolerance);
    }
}

#[test]
fn increments_scale_the_mean_by_dt_and_give_it_to_the_real_part() {
    let draws = Draws::new(3, 4);
    let mut field = vec![Complex::new(1.0, 2.0); 300];
    WhiteNoise::new(8.0, 3.0).unwrap().increments(0.25).unwrap().add(draws, &mut field);
    for (value, n) in field.iter().zip(normals::<f64>(draws, 600).chunks(2)) {
        assert_eq!(*value, Complex::new(1.0 + (2.0 + 1.5 * n[0]), 2.0 + 1.5 * n[1]));
    }
}

#[test]
fn bad_parameters_are_named() {
    assert_eq!(refused(WhiteNoise::new(f64::NAN, 1.0)), "mean");
    assert_eq!(refused(WhiteNoise::new(0.0, -1.0)), "sigma");
    assert_eq!(refused(WhiteNoise::wiener(f32::INFINITY)), "dt");
    assert_eq!(refused(WhiteNoise::new(1e30_f32, 1.0).unwrap().increments(1e30)), "mean·dt");
}
