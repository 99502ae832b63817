//! The steps that a solver chooses, against known laws and solutions, at times that lie far apart.

use std::f64::consts::{E, PI};

use noise_spectra::assert_within;
use stochastic::{ItoSystem, Scheme, SolveError, Stepping, StratonovichSystem, WienerPath};

use crate::{assert_mean, refused};

/// The default.
const TOLERANCE: f64 = 0.01;

type Scalar<'a> = &'a dyn Fn(f64, f64) -> f64;

fn solve<const N: usize>(
    [a, b]: [Scalar<'_>; 2],
    stepping: Stepping,
    seed: u64,
    initial: f64,
    times: [f64; N],
) -> Result<[f64; N], SolveError> {
    let drift = |x: &[f64], t, out: &mut [f64]| out[0] = a(x[0], t);
    let mut system = ItoSystem::new(1, 1, drift, |x: &[f64], t, out| out[0] = b(x[0], t)).unwrap();
    let mut states = [0.0; N];
    system.solve(stepping, WienerPath::new(seed), &[initial], &times, &mut states).map(|()| states)
}

/// The states at `end` of so many paths.
fn ends(equation: [Scalar<'_>; 2], initial: f64, end: f64, paths: u64) -> Vec<f64> {
    let path = |seed| solve(equation, Stepping::default(), seed, initial, [0.0, end]).unwrap()[1];
    (0..paths).map(path).collect()
}

fn assert_law(ends: &[f64], mean: f64, variance: f64) {
    assert_mean("the mean", ends.iter().copied(), mean, TOLERANCE * variance.sqrt());
    let squares = ends.iter().map(|x| (x - mean).powi(2));
    assert_mean("the variance", squares, variance, TOLERANCE * variance);
}

#[test]
fn a_relaxation_has_its_variance_by_every_scheme() {
    let (equation, times): ([Scalar<'_>; 2], _) = ([&|x, _| -x, &|_, _| 1.0], [0.0, 1.0, 2.0, 5.0]);
    let path = |stepping, seed| solve(equation, stepping, seed, 0.0, times).unwrap();
    let paths: Vec<_> = (0..3000).map(|seed| path(Stepping::default(), seed)).collect();
    for (at, t) in times.into_iter().enumerate().skip(1) {
        let states: Vec<f64> = paths.iter().map(|path| path[at]).collect();
        assert_law(&states, 0.0, 0.5 * (1.0 - f64::exp(-2.0 * t)));
    }
    for scheme in [Scheme::EulerMaruyama, Scheme::Milstein, Scheme::Heun, Scheme::Additive] {
        let gap =
            |seed| path(Stepping::default().scheme(scheme), seed)[3] - paths[seed as usize][3];
        let variance = (0..50).map(|seed| gap(seed).powi(2)).sum::<f64>() / 50.0;
        assert_within("the gap between two schemes", variance.sqrt(), 0.0, 2.0 * TOLERANCE);
    }
}

#[test]
fn a_path_follows_its_solution_in_any_units_and_to_any_tolerance() {
    for (size, period, tolerance) in [(1.0, 1.0, 0.01), (1e-20, 1e9, 0.01), (1e20, 1e-9, 1e-3)] {
        let (rate, sigma) = (-2.0 / period, 0.7 / f64::sqrt(period));
        let drift = |x: &[f64], _, a: &mut [f64]| a[0] = rate * x[0];
        let diffusion = |x: &[f64], _, b: &mut [f64]| b[0] = sigma * x[0];
        let (stepping, times) = (Stepping::within(tolerance).unwrap(), [0.0, 3.0 * period]);
        for wiener in (0..20).map(WienerPath::new) {
            let (mut ito, mut other) = ([0.0; 2], [0.0; 2]);
            let mut system = ItoSystem::new(1, 1, drift, diffusion).unwrap();
            system.solve(stepping, wiener, &[size], &times, &mut ito).unwrap();
            let mut system = StratonovichSystem::new(1, 1, drift, diffusion).unwrap();
            system.solve(stepping, wiener, &[size], &times, &mut other).unwrap();
            let exponent = rate * times[1] + sigma * wiener.at(times[1]).unwrap();
            // The path moves through six of its own sizes.
            assert_within("Stratonovich's", (other[1] / size).ln(), exponent, 6.0 * tolerance);
            assert_within("Itô's", (ito[1] / size).ln(), exponent - 0.735, 6.0 * tolerance);
        }
    }
}

#[test]
fn rough_coefficients_keep_their_laws() {
    // Cox, Ingersoll and Ross's process, with noise enough to reach 0.
    let root = ends([&|x, _| 0.04 - x, &|x, _| 0.5 * x.max(0.0).sqrt()], 0.04, 1.0, 2000);
    assert_law(&root, 0.04, 0.005 * (1.0 - f64::exp(-2.0)));
    // Dry friction settles to Laplace's distribution.
    assert_law(&ends([&|x, _| -x.signum(), &|_, _| 1.0], 0.0, 8.0, 400), 0.0, 0.5);
    // With no drift the mean stays put, and the path spends two thirds of its time on the quieter side.
    let uneven = ends([&|_, _| 0.0, &|x, _| if x > 0.0 { 2.0 } else { 1.0 }], 0.0, 1.0, 1000);
    assert_law(&uneven, 0.0, 2.0);
    // A bridge's drift is infinite at its end.
    let bridge = ends([&|x, t| -x / (1.0 - t), &|_, _| 1.0], 0.0, 1.0, 10);
    assert!(bridge.iter().all(|end| end.abs() < 1e-4));
}

#[test]
fn forcing_and_fast_starts_are_followed() {
    let cases: [(Scalar<'_>, f64, f64); 4] = [
        (&|_, t| (64.0 * std::f64::consts::TAU * t).sin().powi(2), 0.0, 0.5),
        (&|_, t| f64::from(t > 0.3), 0.0, 0.7),
        (&|_, t| t * t, 0.0, 1.0 / 3.0),
        (&|x, _| -x * x * x, 1e5, 0.5_f64.sqrt()),
    ];
    for (drift, initial, known) in cases {
        let found = ends([drift, &|_, _| 0.0], initial, 1.0, 1)[0];
        assert_within("the end", found, known, TOLERANCE * known);
    }
}

#[test]
fn brief_pulses_are_followed_wherever_they_lie() {
    for centre in [0.013, 1.7, 4.321, 7.77, 9.99] {
        let boxed = |t: f64| f64::from((t - centre).abs() < 0.0025) / 0.005;
        let bell = |t: f64| f64::exp(-((t - centre) / 0.002).powi(2)) / 0.002 / PI.sqrt();
        for pulse in [&boxed as &dyn Fn(f64) -> f64, &bell] {
            let kicked = ends([&|_, t| 0.1 + pulse(t), &|_, _| 0.0], 0.0, 10.0, 1)[0];
            assert_within("the end after a kick", kicked, 2.0, 2.0 * TOLERANCE);
            // This one does not show at the initial state.
            let grown = ends([&|x, t| 0.1 + x * pulse(t), &|_, _| 0.0], 0.0, 10.0, 1)[0];
            let known = 1.0 + 0.1 * centre * (E - 1.0);
            assert_within("the end after growth", grown, known, 2.0 * TOLERANCE * known);
        }
    }
    let burst = |_, t: f64| 10.0 * f64::from((3.3..3.31).contains(&t));
    assert_law(&ends([&|_, _| 0.0, &burst], 0.0, 10.0, 500), 0.0, 1.0);
}

#[test]
fn a_fast_part_and_a_lasting_swing_are_each_right_beside_the_other() {
    let drift = |x: &[f64], _, a: &mut [f64]| a.copy_from_slice(&[-20.0 * x[0], 9.0 * x[2], -x[1]]);
    let mut system = ItoSystem::new(3, 1, drift, |_, _, b| b[0] = 1.0).unwrap();
    let end = |seed| {
        let (mut states, wiener) = ([0.0; 6], WienerPath::new(seed));
        system
            .solve(Stepping::default(), wiener, &[1e6, 0.0, 1.0], &[0.0, 2.0], &mut states)
            .unwrap();
        assert_within("the swing", states[4], 3.0 * f64::sin(6.0), TOLERANCE);
        states[3]
    };
    assert_law(&(0..500).map(end).collect::<Vec<_>>(), 0.0, 1.0 / 40.0);
}

#[test]
fn fixed_steps_are_the_fewest_equal_ones() {
    let equation: [Scalar<'_>; 2] = [&|x, t| t - x, &|x, _| 0.5 * x];
    let found = solve(equation, Stepping::fixed(0.3).unwrap(), 7, 1.0, [0.0, 1.0, 1.3]).unwrap();
    let euler = |x: f64, &[t, end]: &[f64; 2]| {
        x + ((t - x) * (end - t) + 0.5 * x * WienerPath::new(7).increment(t, end).unwrap())
    };
    let middle = [0.0, 0.25, 0.5, 0.75, 1.0].array_windows().fold(1.0, euler);
    assert_eq!(found, [1.0, middle, euler(middle, &[1.0, 1.3])]);
}

#[test]
fn refusals_name_their_cause_and_time() {
    assert_eq!(
        [refused(Stepping::within(0.0)), refused(Stepping::fixed(0.0))],
        ["tolerance", "dt"]
    );
    let pole: [Scalar<'_>; 2] = [&|x, _| x * x, &|_, _| 0.0];
    let error = solve(pole, Stepping::default(), 7, 1.0, [0.0, 2.0]).unwrap_err();
    assert_within("the time of the pole", error.time(), 1.0, TOLERANCE);
    let backwards = solve(pole, Stepping::default(), 7, 1.0, [0.5, 0.0]).unwrap_err();
    assert_eq!(backwards.cause().name(), "a time");
    // Times this late cannot be cut finely enough.
    let late = solve([&|x, _| -x, &|_, _| 1.0], Stepping::default(), 7, 0.0, [1e15, 1e15 + 9.0]);
    assert_eq!(late.unwrap_err().cause().name(), "the shortest step");
}
