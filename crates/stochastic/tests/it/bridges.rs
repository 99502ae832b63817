//! Bridges, and the Wiener path that is built of them.

use noise_spectra::strategies::{config, log_uniform, seeds};
use noise_spectra::{assert_distribution, assert_within, autocorrelation, normal_cdf};
use proptest::{prop_assert, proptest};
use stochastic::{Bridge, Draws, OrnsteinUhlenbeck, WienerPath};

use crate::{ALARM, assert_mean, refused};

/// Holds a bridge of six samples over 5 units to a free process from 1 that is conditioned to end at −2.
fn assert_conditioned(
    bridge: Bridge<f64>,
    seed: u64,
    free_mean: impl Fn(f64) -> f64,
    free_covariance: impl Fn(f64, f64) -> f64,
) {
    let pull = |t: f64| free_covariance(t, 5.0) / free_covariance(5.0, 5.0);
    let mean = |t: f64| free_mean(t) + pull(t) * (-2.0 - free_mean(5.0));
    let mut paths = vec![[0.0; 6]; 4000];
    (0..).zip(&mut paths).for_each(|(index, path)| bridge.fill(seed, index, path).unwrap());
    assert!(paths.iter().all(|path| [path[0], path[5]] == [1.0, -2.0]));
    for (i, j) in [(1, 1), (1, 2), (4, 2), (3, 3), (4, 4)] {
        let (s, t) = (i as f64, j as f64);
        let covariance = free_covariance(s, t) - pull(s) * free_covariance(t, 5.0);
        assert_within("the stated mean", bridge.mean(s), mean(s), 1e-9);
        assert_within("the stated covariance", bridge.covariance(s, t), covariance, 1e-9);
        assert_mean("the mean", paths.iter().map(|path| path[i]), mean(s), 0.0);
        let products = paths.iter().map(|path| (path[i] - mean(s)) * (path[j] - mean(t)));
        assert_mean("the covariance", products, covariance, 0.0);
    }
}

proptest! {
    #![proptest_config(config(6))]

    #[test]
    fn bridges_are_their_processes_given_both_ends(
        seed in seeds(),
        sigma in log_uniform(0.1..=10.0),
        tau in log_uniform(0.001..=1000.0),
    ) {
        let brownian = Bridge::brownian(sigma, 5.0, [1.0, -2.0])?;
        assert_conditioned(brownian, seed, |_| 1.0, |s, t| sigma * sigma * s.min(t));
        let reverting = Bridge::ornstein_uhlenbeck(OrnsteinUhlenbeck::new(4.0, sigma, tau)?, 5.0, [1.0, -2.0])?;
        let decay = |t: f64| (-t.abs() / tau).exp();
        let covariance = |s, t| sigma * sigma * (decay(s - t) - decay(s + t));
        assert_conditioned(reverting, seed, |t| 4.0 - 3.0 * decay(t), covariance);
    }

    #[test]
    fn a_path_has_the_covariances_of_a_wiener_process_and_of_its_integral(
        seed in seeds(),
        start in log_uniform(1e-9..=1e6),
        share in log_uniform(1e-8..=100.0),
    ) {
        let (end, path) = (start + share * start, WienerPath::new(seed));
        let (dt, mut pairs, mut draws) = (end - start, vec![[0.0; 2]; 1500], vec![[0.0; 2]; 1500]);
        path.fill_integrals(start, end, &mut pairs)?;
        Draws::new(seed, 0).fill_wiener_integrals(dt, &mut draws)?;
        for pairs in [&pairs, &draws] {
            for (i, j, covariance) in [(0, 0, dt), (0, 1, dt * dt / 2.0), (1, 1, dt.powi(3) / 3.0)] {
                assert_mean("a covariance", pairs.iter().map(|p| p[i] * p[j] / covariance), 1.0, 0.0);
            }
            let bulges = pairs.iter().map(|[dw, dz]| (dz / dt - dw / 2.0).powi(2) / dt);
            assert_mean("the bulge", bulges, 1.0 / 12.0, 0.0);
        }
        let mut starts = vec![0.0; 1500];
        path.fill_increments(0.0, start, &mut starts)?;
        assert_mean("the variance", starts.iter().map(|w| w * w / start), 1.0, 0.0);
        assert_mean("the link", starts.iter().zip(&pairs).map(|(w, [dw, _])| w * dw), 0.0, 0.0);
    }
}

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn any_cut_refines_the_same_path(
        seed in seeds(),
        start in log_uniform(1e-6..=1e4),
        gaps in [log_uniform(1e-9..=1e3), log_uniform(1e-9..=1e3)],
    ) {
        let (path, cut) = (WienerPath::new(seed), start + gaps[0]);
        let end = cut + gaps[1];
        let [whole, first, second] = [(start, end), (start, cut), (cut, end)].map(|(from, to)| {
            let mut pair = [[0.0; 2]];
            path.fill_integrals(from, to, &mut pair).unwrap();
            pair[0]
        });
        let (length, rounding) = (end - start, 1e-13 * (end - start).sqrt());
        prop_assert!((whole[0] - (first[0] + second[0])).abs() < rounding);
        prop_assert!((whole[1] - (first[1] + second[1] + first[0] * (end - cut))).abs() < rounding * length);
        prop_assert!((whole[0] - (path.at(end)? - path.at(start)?)).abs() < 1e-13 * end.sqrt());
        prop_assert!(path.at(start as f32)? == path.at(f64::from(start as f32))? as f32);
    }
}

#[test]
fn the_steps_of_one_path_are_independent_normals() {
    for dt in [1.0 / 1024.0, 0.37] {
        let step = |index: i32| {
            WienerPath::new(1).increment(f64::from(index) * dt, f64::from(index + 1) * dt)
        };
        let steps: Vec<f64> = (0..1 << 14).map(|index| step(index).unwrap() / dt.sqrt()).collect();
        assert_distribution(&steps, normal_cdf, ALARM);
        let tolerance = ALARM.shared_by(4096).correlation_tolerance(steps.len());
        for found in &autocorrelation(&steps, 4096).unwrap()[1..] {
            assert_within("a correlation", *found, 0.0, tolerance);
        }
    }
}

#[test]
fn the_ends_of_the_ranges_work_and_what_is_beyond_is_named() {
    let path = WienerPath::new(1);
    assert_eq!([path.at(0.0), path.at(-0.0), path.increment(0.3, 0.3)], [Ok(0.0); 3]);
    for time in [5e-324, 1e-300, 1e30] {
        assert!((0.0..8.0).contains(&(path.at::<f64>(time).unwrap().abs() / time.sqrt())));
    }
    assert_eq!([refused(path.at(-1.0)), refused(path.at(f32::NAN))], ["a time"; 2]);
    assert_eq!(refused(path.increment(2.0, 1.0)), "the end of the interval");

    let bridge = Bridge::brownian(1.0_f32, 2.0, [0.0, 1.0]).unwrap();
    assert!(
        bridge.mean(2.5).is_nan()
            && bridge.covariance(-1.0, 1.0).is_nan()
            && bridge.covariance(1.0, 3.0).is_nan()
    );
    assert_eq!(refused(bridge.fill(1, 0, &mut [0.0])), "the number of values");
    assert_eq!(refused(Bridge::brownian(1.0, 0.0, [0.0; 2])), "duration");
    assert_eq!(refused(Bridge::brownian(1.0, 1.0, [0.0, f64::NAN])), "end");
}
