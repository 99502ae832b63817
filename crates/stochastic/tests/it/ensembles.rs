//! Many paths at once: their laws, and that each stands alone.

use stochastic::{
    ItoSystem, Law, Paths, Process, Scheme, SolveError, Stepping, SystemEnsemble, WienerPath,
};

use crate::{assert_mean, assert_moments};

const TIMES: [f64; 3] = [0.0, 0.3, 1.0];
const INITIAL: [f64; 2] = [1.0, 0.04];
const CORRELATIONS: [f64; 4] = [1.0, -0.7, -0.7, 1.0];

type Coefficient = fn([f64; 2]) -> [f64; 2];

/// Heston's model.
const DRIFT: Coefficient = |[price, variance]| [0.05 * price, 2.0 * (0.04 - variance)];
const DIFFUSION: Coefficient =
    |[price, variance]| [price, 0.3].map(|b| b * variance.max(0.0).sqrt());

/// Writes the two values of each path to these rows, and zeros to any others.
fn in_rows(function: Coefficient, rows: [usize; 2]) -> impl Fn(&[f64], f64, &mut [f64]) {
    move |x, _, out| {
        let paths = x.len() / 2;
        out.fill(0.0);
        for path in 0..paths {
            [out[rows[0] * paths + path], out[rows[1] * paths + path]] =
                function([x[path], x[paths + path]]);
        }
    }
}

fn diagonal(law: Law, diffusion: Coefficient) -> SystemEnsemble<'static> {
    let ensemble =
        SystemEnsemble::diagonal(law, 2, in_rows(DRIFT, [0, 1]), in_rows(diffusion, [0, 1]));
    ensemble.unwrap().correlated(&CORRELATIONS).unwrap()
}

/// For each path, its states at every time.
fn solve(ensemble: &mut SystemEnsemble<'_>, stepping: Stepping, paths: &[u64]) -> Vec<Vec<f64>> {
    let mut rows = vec![0.0; 6 * paths.len()];
    ensemble.solve(stepping, 7, paths.iter().copied(), &INITIAL, &TIMES, &mut rows).unwrap();
    (0..paths.len())
        .map(|path| rows.iter().skip(path).step_by(paths.len()).copied().collect())
        .collect()
}

#[test]
fn a_path_has_the_same_bits_in_any_company_and_with_a_whole_matrix() {
    let schemes =
        [Scheme::EulerMaruyama, Scheme::Milstein, Scheme::Heun, Scheme::Platen, Scheme::Additive];
    let (all, some): (Vec<u64>, _) = ((0..70).collect(), [69, 0, 1, 2, 40, 40, 3]);
    for scheme in schemes {
        let diffusion: Coefficient =
            if scheme == Scheme::Additive { |_| [0.2, 0.1] } else { DIFFUSION };
        let (drift, matrix) = (|| in_rows(DRIFT, [0, 1]), || in_rows(diffusion, [0, 3]));
        for stepping in [Stepping::fixed(0.07), Stepping::within(0.05)] {
            let stepping = stepping.unwrap().scheme(scheme);
            let whole = solve(&mut diagonal(Law::Ito, diffusion), stepping, &all);
            let mut dense = SystemEnsemble::new(Law::Ito, 2, 2, drift(), matrix())
                .unwrap()
                .correlated(&CORRELATIONS)
                .unwrap();
            assert_eq!(
                solve(&mut dense, stepping, &some),
                some.map(|path| whole[path as usize].clone())
            );
            assert_ne!(whole[1], whole[2]);

            let refined = solve(&mut diagonal(Law::Ito, diffusion).refinable(), stepping, &all);
            assert_eq!(refined[0], whole[0]);
            let mut system =
                ItoSystem::new(2, 2, drift(), matrix()).unwrap().correlated(&CORRELATIONS).unwrap();
            for path in [0, 33, 69] {
                let (wiener, mut alone) = (WienerPath::new(7).component(2 * path), [0.0; 6]);
                system.solve(stepping, wiener, &INITIAL, &TIMES, &mut alone).unwrap();
                assert_eq!(refined[path as usize], alone, "{stepping:?}");
            }
        }
    }
}

#[test]
fn eulers_step_in_blocks_has_the_bits_of_a_single_step() {
    let (paths, stepping): (Vec<u64>, _) = ((0..1100).collect(), Stepping::fixed(1.0).unwrap());
    let plain = solve(&mut diagonal(Law::Ito, DIFFUSION), stepping, &paths);
    assert_eq!(solve(&mut diagonal(Law::Ito, DIFFUSION), stepping, &paths[511..]), plain[511..]);
    let system = ItoSystem::new(2, 2, in_rows(DRIFT, [0, 1]), in_rows(DIFFUSION, [0, 3]));
    let mut system = system.unwrap().correlated(&CORRELATIONS).unwrap();
    for (path, found) in
        (0..).zip(solve(&mut diagonal(Law::Ito, DIFFUSION).refinable(), stepping, &paths))
    {
        let (mut x, mut dw) = (INITIAL, [0.0; 2]);
        WienerPath::new(7).component(2 * path).fill_increments(0.0, TIMES[1], &mut dw).unwrap();
        system.euler_maruyama(&mut x, 0.0, TIMES[1], &dw).unwrap();
        assert_eq!(found[2..4], x);
    }
}

#[test]
fn paths_have_their_means_and_correlation_under_both_laws() {
    let paths: Vec<u64> = (0..4000).collect();
    for stepping in [Stepping::fixed(0.01).unwrap(), Stepping::default()] {
        let found = solve(&mut diagonal(Law::Ito, DIFFUSION), stepping, &paths);
        assert_mean("the price", found.iter().map(|x| x[4]), f64::exp(0.05), 1e-4);
        let variance = 0.04 * 0.09 / 4.0 * (1.0 - f64::exp(-4.0));
        assert_mean(
            "the variance's own",
            found.iter().map(|x| (x[5] - 0.04).powi(2)),
            variance,
            0.02 * variance,
        );

        let found = solve(
            &mut diagonal(Law::Stratonovich, |[price, _]| [0.5 * price, 1.0]),
            stepping,
            &paths,
        );
        let logs: Vec<f64> = found.iter().map(|x| x[4].ln()).collect();
        assert_moments(&logs, 0.05, 0.25, 0.01);
        let products = logs.iter().zip(&found).map(|(log, x)| log * (x[5] - 0.04));
        assert_mean("the covariance", products, -0.7 * 0.25 * (1.0 - f64::exp(-2.0)), 0.002);
        let neighbours = logs.chunks(2).map(|pair| (pair[0] - 0.05) * (pair[1] - 0.05));
        assert_mean("the covariance of two paths", neighbours, 0.0, 0.0);
    }
}

#[test]
fn a_fixed_step_is_one_call_and_an_error_names_its_path() {
    let run = |limit: f64,
               stepping: Stepping,
               paths: std::ops::Range<u64>|
     -> (Result<(), SolveError>, Vec<usize>) {
        let (mut widths, mut states) = (Vec::new(), vec![0.0; 2 * paths.clone().count()]);
        let drift = |x: &[f64], _, a: &mut [f64]| {
            widths.push(x.len());
            a.iter_mut().zip(x).for_each(|(a, &x)| *a = if x > limit { f64::NAN } else { 0.0 });
        };
        let outcome = SystemEnsemble::diagonal(Law::Ito, 1, drift, |_, _, b| b.fill(1.0))
            .unwrap()
            .solve(stepping, 7, paths, &[0.0], &[0.0, 1.0], &mut states);
        (outcome, widths)
    };
    let fixed = Stepping::fixed(0.1).unwrap();
    assert_eq!(run(99.0, fixed, 0..500), (Ok(()), vec![500; 10]));
    assert_eq!(run(99.0, fixed, 0..0), (Ok(()), vec![]));
    for stepping in [fixed, Stepping::default()] {
        let error = run(1.5, stepping, 100..150).0.unwrap_err();
        let path = error.path().unwrap();
        assert_eq!(
            run(1.5, stepping, path..path + 1).0.unwrap_err().to_string(),
            error.to_string()
        );
    }
}

#[test]
fn even_times_have_the_bits_of_single_ones_and_a_walk_has_their_law() {
    for dt in [1.0, 0.25, 8.0, 3.0, 0.01, 1e-7, 1234.5] {
        let (plan, mut values) =
            (Paths::new(Process::Wiener { sigma: 1.3 }, 2500, dt).unwrap(), [0.0; 2500]);
        plan.fill(7, 3, &mut values).unwrap();
        let wiener = WienerPath::new(7).component(3);
        for (at, value) in values.into_iter().enumerate() {
            assert_eq!(value, 1.3 * wiener.at(at as f64 * dt).unwrap(), "{at} steps of {dt}");
        }
    }
    let (walk, mut values) =
        (Paths::new(Process::RandomWalk { sigma: 2.0 }, 301, 0.01).unwrap(), [1.0; 301]);
    let end = |path| {
        walk.fill(7, path, &mut values).unwrap();
        assert_eq!(values[0], 0.0);
        values[300]
    };
    assert_moments(&(0..20_000).map(end).collect::<Vec<f64>>(), 0.0, 12.0, 0.0);
}
