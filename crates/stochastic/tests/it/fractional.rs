//! What is drawn. The crate's own tests hold the covariance to its definition without sampling.

use noise_spectra::strategies::{config, log_uniform, seeds};
use noise_spectra::{Hurst, assert_within, moments, variogram};
use proptest::{prop_oneof, proptest};
use stochastic::FractionalNoise;

use crate::{ALARM, assert_mean, refused};

proptest! {
    #![proptest_config(config(16))]

    #[test]
    fn the_motion_has_its_variogram_at_every_lag(
        seed in seeds(),
        hurst in prop_oneof![0.005..0.015, 0.985..0.995, 0.01..0.99],
        length in prop_oneof![1_usize..=3, 4_usize..200],
        dt in log_uniform(1e-3..=1e3),
    ) {
        let plan = FractionalNoise::<f32>::new(hurst, length)?.sigma(3.0)?.step(dt as f32)?;
        let mut paths = vec![vec![f32::NAN; length + 1]; 600];
        (0..).zip(&mut paths).try_for_each(|(index, path)| plan.fill_motion(seed, index, path))?;
        let variograms: Vec<Vec<f64>> = paths.iter().map(|path| variogram(path, length).unwrap()).collect();
        for lag in [1, length.div_ceil(3), length] {
            let stated = 4.5 * (lag as f64 * dt).powf(2.0 * hurst);
            assert_mean("the variogram", variograms.iter().map(|at| at[lag] / stated), 1.0, 0.0);
        }
        let neighbours = paths.chunks(2).map(|pair| f64::from(pair[0][length] * pair[1][length]));
        assert_mean("the link between paths", neighbours, 0.0, 0.0);
    }

    #[test]
    fn a_long_path_shows_its_exponent(seed in seeds(), hurst in 0.01..0.99) {
        let mut noise = vec![0.0_f64; 20_011];
        FractionalNoise::new(hurst, noise.len())?.fill(seed, 0, &mut noise)?;
        let found = Hurst::of_noise(&noise, 1..=64)?;
        assert_within("H", found.value(), hurst, ALARM.sigmas() * found.standard_error());
    }
}

#[test]
fn the_estimate_scatters_by_its_standard_error() {
    for (hurst, lags) in [(0.05, 1..=16), (0.7, 3..=12), (0.95, 1..=2)] {
        let (plan, mut motion) = (FractionalNoise::new(hurst, 2048).unwrap(), vec![0.0_f64; 2049]);
        let score = |path| {
            plan.fill_motion(1, path, &mut motion).unwrap();
            let found = Hurst::of_path(&motion, lags.clone()).unwrap();
            (found.value() - hurst) / found.standard_error()
        };
        let found = moments(&(0..600).map(score).collect::<Vec<_>>()).unwrap();
        assert_within("the bias", found.mean, 0.0, ALARM.mean_tolerance(1.0, 600));
        assert_within("the variance", found.variance, 1.0, ALARM.variance_tolerance(600));
    }
}

#[test]
fn the_stated_covariance_keeps_its_digits_at_long_lags() {
    // From the definition, in 60-digit arithmetic.
    for (hurst, exact) in [(0.01, -1.483_290_023_467_484_2e-20), (0.99, 0.641_004_783_256_969_4)] {
        let found = FractionalNoise::<f64>::new(hurst, 1).unwrap().covariance(1_000_000_000);
        assert_within("the covariance", found / exact, 1.0, 1e-13);
    }
}

#[test]
fn refusals_name_their_cause_and_change_nothing() {
    for hurst in [0.0, 1.0, f64::NAN] {
        assert_eq!(refused(FractionalNoise::<f32>::new(hurst, 8)), "hurst");
    }
    assert_eq!(refused(FractionalNoise::<f32>::new(0.5, 0)), "length");
    assert!(
        FractionalNoise::<f32>::new(0.5, usize::MAX).unwrap_err().to_string().contains("memory")
    );
    let (plan, mut values) = (FractionalNoise::<f32>::new(0.5, 4).unwrap(), [1.0; 4]);
    assert_eq!(refused(plan.fill_motion(1, 0, &mut values)), "the number of values");
    assert_eq!(refused(plan.fill(1, 0, &mut values[1..])), "the number of values");
    assert_eq!(values, [1.0; 4]);
    assert_eq!((refused(plan.clone().sigma(1e38)), refused(plan.step(0.0))), ("sigma", "dt"));
}
