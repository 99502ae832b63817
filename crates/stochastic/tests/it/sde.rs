//! Geometric Brownian motion, dX = μX dt + σX dW, whose paths are known.

use noise_spectra::{assert_within, moments};
use stochastic::{Draws, Ito, Stratonovich, WhiteNoise};

use crate::{ALARM, normals};

const MU: f64 = 0.3;
const SIGMA: f64 = 0.8;
const ITO_RATE: f64 = MU - 0.5 * SIGMA * SIGMA;

fn drift(x: f64, _t: f64) -> f64 {
    MU * x
}

fn diffusion(x: f64, _t: f64) -> f64 {
    SIGMA * x
}

/// The order at which `step` approaches the path exp(rate·t + σW) at t = 1.
fn strong_order(rate: f64, step: impl Fn(f64, f64, f64, f64) -> f64) -> f64 {
    let error = |steps: usize| {
        let dt = 1.0 / steps as f64;
        let path_error = |path| {
            let dw = normals::<f64>(Draws::new(1, path), steps).into_iter().map(|n| n * dt.sqrt());
            let (x, w) = dw.fold((1.0, 0.0), |(x, w), dw| (step(x, 0.0, dt, dw), w + dw));
            (x / f64::exp(rate + SIGMA * w) - 1.0).abs()
        };
        (0..1000).map(path_error).sum::<f64>()
    };
    (error(32) / error(1024)).log2() / 5.0
}

#[test]
fn steps_converge_at_their_strong_orders_under_both_laws() {
    let (ito, stratonovich) = (Ito::new(drift, diffusion), Stratonovich::new(drift, diffusion));
    let from_ito = ito.into_stratonovich(|_, _| SIGMA);
    let from_stratonovich = stratonovich.into_ito(|_, _| SIGMA);
    for (found, expected) in [
        (strong_order(ITO_RATE, |x, t, dt, dw| ito.euler_maruyama(x, t, dt, dw)), 0.5),
        (strong_order(ITO_RATE, |x, t, dt, dw| ito.milstein(x, t, dt, dw)), 1.0),
        (strong_order(ITO_RATE, |x, t, dt, dw| from_ito.heun(x, t, dt, dw)), 1.0),
        (strong_order(MU, |x, t, dt, dw| stratonovich.heun(x, t, dt, dw)), 1.0),
        (strong_order(MU, |x, t, dt, dw| from_stratonovich.milstein(x, t, dt, dw)), 1.0),
    ] {
        // Each error has a spread about equal to its mean, and the order compares two of them.
        let tolerance = ALARM.mean_tolerance(2_f64.sqrt(), 1000) / f64::ln(32.0);
        assert_within("the strong order", found, expected, tolerance);
    }
}

#[test]
fn means_grow_as_each_law_says() {
    let (ito, stratonovich) = (Ito::new(drift, diffusion), Stratonovich::new(drift, diffusion));
    let (dt, mut paths) = (1.0 / 128.0, vec![[1.0; 3]; 1 << 14]);
    for step in 0..128 {
        WhiteNoise::wiener(dt).unwrap().drive(Draws::new(2, step), &mut paths, |x, dw| {
            [
                ito.euler_maruyama(x[0], 0.0, dt, dw[0]),
                ito.milstein(x[1], 0.0, dt, dw[1]),
                stratonovich.heun(x[2], 0.0, dt, dw[2]),
            ]
        });
    }
    for (part, rate) in [MU, MU, MU + 0.5 * SIGMA * SIGMA].into_iter().enumerate() {
        let found = moments(&paths.iter().map(|x| x[part]).collect::<Vec<_>>()).unwrap();
        let tolerance = ALARM.mean_tolerance(found.variance.sqrt(), paths.len());
        assert_within("the mean", found.mean, rate.exp(), tolerance);
    }
}

#[test]
fn diagonal_systems_step_each_part_with_its_own_noise_and_see_the_time() {
    let (a, b) = (|[x, y]: [f64; 2], t: f64| [y, t - x], |[x, y]: [f64; 2], t: f64| [t * x, y * y]);
    let (x, t, dt, dw) = ([1.0, 2.0], 3.0, 0.25, [0.75, -0.25]);
    assert_eq!(Ito::new(a, b).euler_maruyama(x, t, dt, dw), [3.75, 1.5]);
    // b rises by [4.5, 12] at the probe, and (dW² − dt)/(2√dt) is [0.3125, −0.1875].
    assert_eq!(Ito::new(a, b).milstein(x, t, dt, dw), [5.15625, -0.75]);
    // At the predicted point and t + dt, a is [1.5, −0.5] and b is [12.1875, 2.25].
    assert_eq!(Stratonovich::new(a, b).heun(x, t, dt, dw), [7.1328125, 1.40625]);
    assert_eq!(Ito::new(a, b).milstein(x, t, 0.0, [0.0; 2]), x);
}
