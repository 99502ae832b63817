use std::f64::consts::{PI, TAU};

use noise_spectra::strategies::{config, log_uniform, seeds};
use noise_spectra::{Welch, assert_density, assert_within};
use proptest::proptest;
use stochastic::{Complex, Draws, OrnsteinUhlenbeck, OuTransition, Real, normal};

use crate::{ALARM, assert_moments, normals, refused, rng};

fn transition<T: Real>(mean: f64, sigma: f64, tau: f64, dt: f64) -> OuTransition<T> {
    let [mean, sigma, tau, dt] = [mean, sigma, tau, dt].map(T::from_f64);
    OrnsteinUhlenbeck::new(mean, sigma, tau).unwrap().transition(dt).unwrap()
}

fn check_terms<T: Real>() {
    let draw = normal::<T>(&mut rng(1)).to_f64();
    for span in (-80..=24).map(|quarter| 10_f64.powf(f64::from(quarter) / 4.0)) {
        let span = T::from_f64(span).to_f64();
        // Each term stands alone, so that its relative error shows.
        for (mean, sigma, start, expected) in [
            (1.0, 0.0, 0.0, -(-span).exp_m1()),
            (0.0, 0.0, 1.0, (-span).exp()),
            (0.0, 1.0, 0.0, (-(-2.0 * span).exp_m1()).sqrt() * draw),
        ] {
            let found: T =
                transition::<T>(mean, sigma, 1.0, span).step(T::from_f64(start), &mut rng(1));
            let tolerance = 4.0 * T::EPSILON.to_f64() * expected.abs() + T::MIN_POSITIVE.to_f64();
            assert_within("a term", found.to_f64(), expected, tolerance);
        }
    }
}

#[test]
fn nothing_cancels_at_any_step() {
    check_terms::<f32>();
    check_terms::<f64>();
    assert_eq!(transition::<f32>(0.25, 0.0, 1.0, 1e6).step(1e30, &mut rng(1)), 0.25);
    assert_eq!(transition::<f32>(1e6, 1.0, 1.0, 0.0).step(0.1, &mut rng(1)), 0.1);
}

#[test]
fn uneven_steps_give_the_law_of_their_sum() {
    let mut values = vec![3.0; 1 << 16];
    for (step, dt) in (0..).zip([0.3, 1e-9, 0.05, 0.65]) {
        transition::<f64>(1.0, 0.5, 2.0, dt).advance(Draws::new(1, step), &mut values);
    }
    assert_moments(&values, 1.0 + 2.0 * f64::exp(-0.5), 0.25 * (1.0 - f64::exp(-1.0)), 0.0);
    transition::<f64>(1.0, 0.5, 2.0, f64::INFINITY).advance(Draws::new(1, 9), &mut values);
    assert_moments(&values, 1.0, 0.25, 0.0);
}

#[test]
fn complex_steps_follow_their_formulas() {
    let (draws, step) = (Draws::new(1, 2), transition::<f64>(0.3, 0.8, 1.0, 0.4));
    let next =
        |x: f64, n: f64| 0.3 + f64::exp(-0.4) * (x - 0.3) + 0.8 * (1.0 - f64::exp(-0.8)).sqrt() * n;
    let mut start = vec![Complex::new(0.0, 0.0); 500];
    Draws::new(9, 9).fill_normal(&mut start[1..]);
    let (mut component, mut polar) = (start.clone(), start.clone());
    step.advance(draws, &mut component);
    step.advance_polar(draws, &mut polar);
    for (i, n) in normals::<f64>(draws, 1000).chunks(2).enumerate() {
        let Complex { re, im } = start[i];
        let (r, angle) = (next(re.hypot(im), n[0]), next(im.atan2(re), n[1]));
        let by_parts = component[i] - Complex::new(next(re, n[0]), next(im, n[1]));
        let by_polar = polar[i] - Complex::new(r * angle.cos(), r * angle.sin());
        assert!(by_parts.l1_norm() < 1e-14 && by_polar.l1_norm() < 1e-14);
    }
}

#[test]
fn polar_steps_keep_extreme_moduli_and_ignore_the_sign_of_zero() {
    let still = transition::<f32>(0.0, 0.0, 1.0, 0.0);
    for size in [1e-36, 1e-20, 1e-13, 1.0, 1e13, 1e20, 1e37] {
        let found = still.step_polar(Complex::new(3.0 * size, -4.0 * size), &mut rng(1));
        assert!((found / size - Complex::new(3.0, -4.0)).l1_norm() < 1e-5, "{found}");
    }
    let halving = transition::<f64>(0.0, 0.0, 1.0, f64::ln(2.0));
    let found = halving.step_polar(Complex::new(-2.0, -0.0), &mut rng(1));
    assert_within("the argument", found.im.atan2(found.re), PI / 2.0, 1e-15);
}

proptest! {
    #![proptest_config(config(12))]

    #[test]
    fn the_spectrum_is_lorentzian(
        seed in seeds(),
        tau in log_uniform(1e-3..=1e3),
        span in log_uniform(0.03..=10.0),
    ) {
        let (dt, mut rng, mut x) = (span * tau, rng(seed), 1.0);
        let step = transition::<f64>(1.0, 0.7, tau, dt);
        let spectrum = Welch::new(dt).segment(1024).line_fn(1 << 18, |_| {
            x = step.step(x, &mut rng);
            x
        });
        // Sampling folds the Lorentzian's tail back, which sums to this.
        let stated = |f: f64| 0.49 * dt * span.sinh() / (span.cosh() - (TAU * f * dt).cos());
        let (spectrum, band) = (spectrum.unwrap(), 0.01 / dt..=0.5 / dt);
        let tolerance = ALARM.density_tolerance(&spectrum, band.clone()).unwrap();
        assert_density(&spectrum, band, stated, tolerance);
    }
}

#[test]
fn bad_parameters_are_named() {
    assert_eq!(refused(OrnsteinUhlenbeck::new(f64::INFINITY, 1.0, 1.0)), "mean");
    assert_eq!(refused(OrnsteinUhlenbeck::new(0.0, -1.0, 1.0)), "sigma");
    assert_eq!(refused(OrnsteinUhlenbeck::new(0.0, 1.0, 0.0)), "tau");
    assert_eq!(refused(OrnsteinUhlenbeck::new(0.0, 1.0, 1.0).unwrap().transition(f32::NAN)), "dt");
}
