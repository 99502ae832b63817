use noise_spectra::strategies::{alphas, config, hurst_exponents, log_uniform, seeds, taus};
use noise_spectra::{
    Error, FalseAlarm, assert_distribution, assert_within, autocorrelation, correlation,
    kolmogorov_smirnov, moments, normal_cdf,
};
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use crate::signals::{ALARM, white};

#[test]
fn moments_of_a_biased_coin_survive_a_large_offset() {
    let found = moments(&[1e9, 1e9, 1e9, 1e9, 1e9 + 1.0]).unwrap();
    assert_within("the mean", found.mean, 1e9 + 0.2, 1e-6);
    assert_within("the variance", found.variance, 0.2, 1e-6);
    assert_within("the skewness", found.skewness, 1.5, 1e-6);
    assert_within("the kurtosis", found.excess_kurtosis, 0.25, 1e-5);
    assert_eq!((found.min, found.max), (1e9, 1e9 + 1.0));
}

#[test]
fn autocorrelation_equals_the_direct_sum() {
    let samples = white(1, 128);
    let mean = moments(&samples).unwrap().mean;
    let sum = |lag: usize| -> f64 {
        samples.iter().zip(&samples[lag..]).map(|(a, b)| (a - mean) * (b - mean)).sum()
    };
    for (lag, found) in autocorrelation(&samples, 127).unwrap().into_iter().enumerate() {
        assert_within("the correlation", found, sum(lag) / sum(0), 1e-12);
    }
    assert_eq!(autocorrelation(&samples, 128), Err(Error::TooShort { found: 128, needed: 129 }));
    assert_eq!(autocorrelation(&[0.1; 9], 1), Err(Error::NoPower));
    assert_eq!(autocorrelation(&[1e200, -1e200, 0.0], 1), Err(Error::Overflow));
}

#[test]
fn correlation_finds_a_shared_part() {
    let (first, other) = (white(1, 50_000), white(2, 50_000));
    let mixed: Vec<f64> = first.iter().zip(&other).map(|(a, b)| 0.6 * a + 0.8 * b).collect();
    let tolerance = ALARM.correlation_tolerance(first.len());
    assert_within("the unrelated", correlation(&first, &other).unwrap(), 0.0, tolerance);
    assert_within("the related", correlation(&first, &mixed).unwrap(), 0.6, tolerance);
}

#[test]
fn the_distance_is_the_widest_gap_on_either_side() {
    let below = kolmogorov_smirnov(&[0.9, 0.7], |x| x).unwrap();
    assert_eq!((below.distance, below.at), (0.7, 0.7));
    let above = kolmogorov_smirnov(&[0.25, 0.125], |x| x).unwrap();
    assert_eq!((above.distance, above.at), (0.75, 0.25));
    assert!(kolmogorov_smirnov(&[0.0, 1.0], |_| f64::NAN).is_err());
}

#[test]
fn p_values_of_the_true_law_are_uniform() {
    let p_value = |seed| kolmogorov_smirnov(&white(seed, 200), normal_cdf).unwrap().p_value;
    assert_distribution(&(0..2000).map(p_value).collect::<Vec<_>>(), |p| p, ALARM);
}

#[test]
fn tolerances_match_the_tables() {
    let alarm = FalseAlarm::new(0.05);
    assert_within("sigmas", alarm.sigmas(), 1.959964, 1e-6);
    assert_within("the distance", alarm.distribution_tolerance(10_000), 0.01358, 1e-5);
    assert_within("the far tail", normal_cdf(-10.0), 7.619853e-24, 1e-30);
    // The 97.5% point of chi-squared with 100 degrees of freedom is 129.56; the bound is wider.
    assert!((0.2956..0.45).contains(&alarm.variance_tolerance(101)));
}

#[test]
fn the_config_repeats_its_cases() {
    let draw = || seeds().new_tree(&mut TestRunner::new(config(1))).unwrap().current();
    assert_eq!(draw(), draw());
}

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn strategies_stay_in_range(
        alpha in alphas(), tau in taus(), hurst in hurst_exponents(), only in log_uniform(0.1..=0.1),
    ) {
        prop_assert!((0.0..=2.5).contains(&alpha) && (0.0..=1.0).contains(&hurst));
        prop_assert!(tau == 0.0 || (1e-3..=1e3).contains(&tau));
        prop_assert_eq!(only, 0.1);
    }
}
