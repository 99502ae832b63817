//! Variograms, the Hurst exponent and the Allan deviation.

use noise_spectra::{
    Error, Hurst, allan_deviation, assert_within, grid_variogram, scattered_variogram, variogram,
};

use crate::signals::{ALARM, autoregressive, white};

#[test]
fn the_variogram_of_an_autoregressive_series_is_its_variance_less_its_covariance() {
    let (memory, count) = (0.6_f64, 200_000);
    let found = variogram(&autoregressive(1, count, memory), 8).unwrap();
    // The squared correlations of the differences, over all shifts, sum to less than 4.
    let tolerance = ALARM.shared_by(8).variance_tolerance(count / 4);
    for lag in 1..=8 {
        let stated = (1.0 - memory.powi(lag as i32)) / (1.0 - memory * memory);
        assert_within("the variogram", found[lag] / stated, 1.0, tolerance);
    }
}

#[test]
fn variograms_of_grids_and_of_scattered_points_are_sums_over_pairs() {
    let values = white(2, 7 * 5 * 4);
    let points: Vec<[f64; 3]> =
        (0..140).map(|at| [at % 7, at / 7 % 5, at / 35].map(f64::from)).collect();
    let brute_force = |counts: &dyn Fn([f64; 3]) -> bool| {
        let pairs = (0..140).flat_map(|a| (0..140).map(move |b| (a, b)));
        let kept = pairs.filter(|&(a, b)| counts([0, 1, 2].map(|i| points[a][i] - points[b][i])));
        let halves: Vec<f64> = kept.map(|(a, b)| 0.5 * (values[a] - values[b]).powi(2)).collect();
        (halves.iter().sum::<f64>() / halves.len() as f64, halves.len() as u64)
    };
    for direction in [[1, 0, 0], [-2, 1, 0], [0, -1, 1], [3, 2, -1]] {
        let found = grid_variogram(&values, [7, 5, 4], direction, 2).unwrap()[2];
        let (expected, _) = brute_force(&|gap| gap == direction.map(|by| 2.0 * by as f64));
        assert_within("the variogram", found, expected, 1e-12);
    }
    let edges = [1.0, 2.0, 4.5, 20.0, 30.0];
    let bins = scattered_variogram(&points, &values, &edges).unwrap();
    for (bin, ends) in bins[..3].iter().zip(edges.windows(2)) {
        let within = |gap: [f64; 3]| {
            (ends[0]..ends[1]).contains(&gap.iter().map(|x| x * x).sum::<f64>().sqrt())
        };
        let (expected, ordered_pairs) = brute_force(&within);
        assert_within("the variogram", bin.semivariance, expected, 1e-12);
        assert!(2 * bin.pairs == ordered_pairs && (ends[0]..ends[1]).contains(&bin.distance));
    }
    assert!(bins[3].pairs == 0 && bins[3].semivariance.is_nan());
}

#[test]
fn the_allan_deviation_has_its_published_values_and_that_of_white_noise() {
    // The test set of NBS Monograph 140.
    let rates = [892, 809, 823, 798, 671, 644, 883, 903, 677];
    let found = allan_deviation(&rates, &[1, 2]).unwrap();
    assert_within("span 1", found[0], 91.229_45, 1e-5);
    assert_within("span 2", found[1], 85.952_87, 1e-5);

    let offset: Vec<f64> = white(3, 1 << 18).iter().map(|x| 1e9 + x).collect();
    for span in [1, 10, 100] {
        let variance = allan_deviation(&offset, &[span]).unwrap()[0].powi(2);
        let tolerance = ALARM.shared_by(3).variance_tolerance(offset.len() / span / 2);
        assert_within("the variance", variance * span as f64, 1.0, tolerance);
    }
}

/// Fractional Gaussian noise by Hosking's recursion, which is slow and exact.
fn fractional(seed: u64, count: usize, hurst: f64) -> Vec<f64> {
    let power = |lag: f64| lag.abs().powf(2.0 * hurst);
    let covariances: Vec<f64> = (0..count)
        .map(|k| k as f64)
        .map(|k| 0.5 * (power(k + 1.0) + power(k - 1.0)) - power(k))
        .collect();
    let (mut noise, mut weights, mut variance) = (white(seed, count), Vec::<f64>::new(), 1.0);
    for n in 1..count {
        let dot = |weights: &[f64], values: &[f64]| -> f64 {
            weights.iter().zip(values[..n].iter().rev()).map(|(a, b)| a * b).sum()
        };
        let last = (covariances[n] - dot(&weights, &covariances)) / variance;
        weights = weights
            .iter()
            .zip(weights.iter().rev())
            .map(|(a, b)| a - last * b)
            .chain([last])
            .collect();
        variance *= 1.0 - last * last;
        noise[n] = dot(&weights, &noise) + variance.sqrt() * noise[n];
    }
    noise
}

#[test]
fn the_hurst_exponent_is_found_under_a_drift() {
    for hurst in [0.05, 0.3, 0.5, 0.8, 0.97] {
        let noise: Vec<f64> = fractional(4, 4096, hurst).iter().map(|x| x + 5.0).collect();
        let mut path = vec![0.0];
        noise.iter().for_each(|step| path.push(path[path.len() - 1] + step));
        let found = Hurst::of_noise(&noise, 1..=32).unwrap();
        assert!(found.standard_error() < 0.02);
        assert_within(
            "H",
            found.value(),
            hurst,
            ALARM.shared_by(5).sigmas() * found.standard_error(),
        );
        assert_within("H", Hurst::of_path(&path, 1..=32).unwrap().value(), found.value(), 1e-9);
    }
}

#[test]
fn what_cannot_be_measured_is_refused() {
    let samples = white(5, 20);
    assert_eq!(variogram(&samples, 20), Err(Error::TooShort { found: 20, needed: 21 }));
    assert_eq!(
        grid_variogram(&samples, [5, 5], [1, 0], 1),
        Err(Error::Length { found: 20, expected: 25 })
    );
    assert!(grid_variogram(&samples, [5, 4], [0, 0], 1).is_err());
    assert!(grid_variogram(&samples, [5, 4], [isize::MIN, 0], 1).is_err());
    assert!(scattered_variogram(&[[0.0]; 20], &samples, &[1.0, 1.0]).is_err());
    assert!(matches!(variogram(&[1.0, f64::NAN], 1), Err(Error::NotFinite { index: 1, .. })));
    assert_eq!(allan_deviation(&samples, &[11]), Err(Error::TooShort { found: 20, needed: 22 }));
    assert!(allan_deviation(&samples, &[0]).is_err());
    assert!(
        Hurst::of_path(&samples, 2..=3).is_err()
            && Hurst::of_path(&samples, 1..=usize::MAX).is_err()
    );
    assert_eq!(Hurst::of_path(&[3; 20], 1..=2), Err(Error::NoPower));
    let straight: Vec<f64> = (0..99).map(|index| 0.1 * f64::from(index) + 0.7).collect();
    assert_eq!(Hurst::of_path(&straight, 1..=4), Err(Error::NoPower));
}
