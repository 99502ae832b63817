//! Gaussian fields. The crate's own tests hold the grid's covariance to the model without sampling.

use std::f64::consts::TAU;

use noise_spectra::strategies::{config, log_uniform, seeds};
use noise_spectra::{
    Welch, assert_density, assert_distribution, assert_within, grid_variogram, normal_cdf,
};
use proptest::prelude::{Strategy, prop_oneof, proptest};
use stochastic::{Embedding, GaussianField, PlaneWaves, Wave};

use crate::{ALARM, assert_mean, refused};

/// A ν of `None` is the Gaussian model.
fn model<const D: usize>(length: f64, nu: Option<f64>) -> GaussianField<D> {
    nu.map_or(GaussianField::gaussian(length), |nu| GaussianField::matern(length, nu)).unwrap()
}

fn smoothnesses() -> impl Strategy<Value = Option<f64>> {
    proptest::option::weighted(0.8, prop_oneof![log_uniform(0.05..=1.0), log_uniform(0.5..=30.0)])
}

/// The covariance that these waves have over all their phases.
pub(crate) fn own_covariance<const D: usize>(waves: &PlaneWaves<f64, D>, lag: [f64; D]) -> f64 {
    let angle =
        |wave: &Wave<f64, D>| (0..D).map(|axis| wave.wavevector[axis] * lag[axis]).sum::<f64>();
    waves.waves().map(|wave| 0.5 * wave.weight.powi(2) * angle(&wave).cos()).sum()
}

#[test]
fn the_models_have_their_defined_correlations() {
    let correlation = |nu: Option<f64>, h: f64| model(2.0, nu).covariance([-2.0 * h]).unwrap();
    for h in [0.0, 1e-9, 0.01, 0.7, 3.0, 20.0, 1e200_f64] {
        let [three, five] = [3_f64, 5.0].map(|twice| twice.sqrt() * h.min(1e3));
        for (nu, defined) in [
            (None, (-h * h / 2.0).exp()),
            (Some(0.5), (-h).exp()),
            (Some(1.5), (1.0 + three) * (-three).exp()),
            (Some(2.5), (1.0 + five + five * five / 3.0) * (-five).exp()),
        ] {
            assert_within("the correlation", correlation(nu, h), defined, 1e-14);
        }
    }
    // From the Bessel function, in 30-digit arithmetic.
    for (nu, h, defined) in [
        (0.01, 0.5, 0.053_891_322_352_816_49),
        (0.2, 0.001, 0.949_520_489_348_487_4),
        (1.0, 1.0, 0.444_342_523_632_236_03),
        (1.0, 4.0, 0.011_070_734_099_161_846),
        (3.7, 0.3, 0.941_161_925_915_815_5),
        (40.0, 2.0, 0.135_386_226_530_626_43),
        (1000.0, 1.5, 0.324_492_865_170_912_36),
    ] {
        assert_within("the correlation", correlation(Some(nu), h), defined, 1e-13);
    }
    assert_eq!(GaussianField::<2>::exponential(2.0), GaussianField::matern(2.0, 0.5));
}

#[test]
fn a_stretch_turns_with_the_field() {
    let field = model(2.0, Some(0.5)).stretch([5.0, 1.0, 0.5]).unwrap().variance(3.0).unwrap();
    let (sine, cosine) = 0.5_f64.sin_cos();
    let turned = field.rotate(0.5).unwrap();
    for lag in
        [[10.0 * cosine, 10.0 * sine, 0.0], [-2.0 * sine, 2.0 * cosine, 0.0], [0.0, 0.0, 1.0]]
    {
        assert_within("the covariance", turned.covariance(lag).unwrap(), 3.0 / 1_f64.exp(), 1e-13);
    }
}

pub(crate) fn assert_waves_have_the_covariance<const D: usize>(
    field: GaussianField<D>,
    seed: u64,
    count: usize,
) {
    let draws: Vec<_> =
        (0..60).map(|index| field.waves_of(count, seed.wrapping_add(index)).unwrap()).collect();
    for scale in [0.0, 0.02, 0.5, 2.0, 6.0] {
        let lag = std::array::from_fn(|axis| scale * [1.0, -0.6, 0.8][axis]);
        let trials = draws.iter().map(|waves| own_covariance(waves, lag));
        let stated = field.covariance(lag).unwrap();
        if scale == 0.0 {
            trials.for_each(|variance| assert_within("the variance", variance, stated, 1e-12));
        } else {
            assert_mean(
                "the covariance",
                trials,
                stated,
                1e-3 * field.covariance([0.0; D]).unwrap(),
            );
        }
    }
}

proptest! {
    #![proptest_config(config(6))]

    #[test]
    fn waves_have_the_covariance_in_every_dimension(
        seed in seeds(),
        nu in smoothnesses(),
        stretch in log_uniform(0.3..=3.0),
        angle in -4.0..4.0,
    ) {
        assert_waves_have_the_covariance(model::<1>(stretch, nu).variance(2.0)?, seed, 1000);
        assert_waves_have_the_covariance(model(1.0, nu).stretch([stretch, 1.0])?.rotate(angle)?, seed, 1000);
        let volume = model(1.0, nu).stretch([1.0, 2.0, stretch])?.rotate_in([2, 0], angle)?;
        assert_waves_have_the_covariance(volume, seed, 300);
    }

    #[test]
    fn grids_have_the_variogram_in_every_direction(
        seed in seeds(),
        nu in smoothnesses(),
        length in log_uniform(0.5..=3.0),
        angle in -4.0..4.0,
    ) {
        let field = model(length, nu).stretch([2.0, 1.0])?.rotate(angle)?.variance(5.0)?;
        let plan = field.on_grid([41, 24], [1.0, 1.5], Embedding::padded())?;
        let mut maps = vec![vec![f32::NAN; 41 * 24]; 150];
        (0..).zip(&mut maps).try_for_each(|(index, map)| plan.fill(seed.wrapping_add(index), map))?;
        for direction in [[1, 0], [0, 1], [1, 1], [2, -1], [40, 0]] {
            let lag = [direction[0] as f64, 1.5 * direction[1] as f64];
            let trials = maps.iter().map(|map| grid_variogram(map, [41, 24], direction, 1).unwrap()[1]);
            assert_mean("the variogram", trials, 5.0 - field.covariance(lag).unwrap(), 0.0);
        }
    }

    #[test]
    fn grids_have_the_density_of_a_model_and_of_an_own_spectrum(
        seed in seeds(),
        nu in 1.5..4.0,
        slope in -3.0..1.0,
        is_padded: bool,
    ) {
        let own = GaussianField::from_spectrum([0.0, 1.0], |f| 7.0 * (f + 0.05_f64).powf(slope))?;
        let matern = model(2.0, Some(nu)).variance(3.0)?;
        let densities: [&dyn Fn(f64) -> f64; 2] =
            [&|f| 7.0 * (f + 0.05).powf(slope), &|f| matern.density([0.6 * f, 0.8 * f])];
        for (field, density) in [&own, &matern].into_iter().zip(densities) {
            let embedding = if is_padded { Embedding::padded() } else { Embedding::periodic() };
            let mut map = vec![0.0_f64; 256 * 254];
            field.on_grid([256, 254], [0.5; 2], embedding)?.fill(seed, &mut map)?;
            let (rings, band) = (Welch::new(0.5).segment(128).plane(&map, [256, 254])?.rings(), 0.1..=0.4);
            // The window's own smoothing, and aliases, add up to this much.
            let tolerance = 0.3 + ALARM.density_tolerance(&rings, band.clone())?;
            assert_density(&rings, band, density, tolerance);
        }
    }
}

#[test]
fn waves_of_an_own_spectrum_have_its_power_in_each_octave() {
    let field = GaussianField::<2>::from_spectrum([0.01, 2.56], |f| f.powi(-3)).unwrap();
    let waves = field.waves::<f64>(1).unwrap();
    let cycles = |wave: &Wave<f64, 2>| wave.wavevector[0].hypot(wave.wavevector[1]) / TAU;
    assert!(waves.waves().all(|wave| (0.01..=2.56).contains(&cycles(&wave))));
    for low in (0..8).map(|octave| 0.01 * 2_f64.powi(octave)) {
        let within: Vec<_> =
            waves.waves().filter(|wave| (low..2.0 * low).contains(&cycles(wave))).collect();
        let power: f64 = within.iter().map(|wave| 0.5 * wave.weight.powi(2)).sum();
        // The wave at each edge may fall on either side of it.
        assert_within("the power", power / (TAU * 0.5 / low), 1.0, 2.0 / within.len() as f64);
    }
}

#[test]
fn the_fine_detail_of_a_rough_field_is_shared_by_many_waves() {
    // Waves of equal weight would leave it to about 1000 / length of them, which look woven.
    for (nu, length) in [(0.2, 100.0), (0.5, 30.0), (0.5, 300.0), (1.0, 100.0)] {
        let waves = model::<2>(length, Some(nu)).waves::<f64>(1).unwrap();
        let share = |wave: Wave<f64, 2>| wave.weight.powi(2) * (1.0 - wave.wavevector[0].cos());
        let [sum, squares] =
            [1, 2].map(|power| waves.waves().map(|w| share(w).powi(power)).sum::<f64>());
        assert!(sum * sum / squares > 70.0, "{nu} {length}: {}", sum * sum / squares);
    }
}

#[test]
fn far_from_the_origin_f32_has_the_values_of_f64_by_every_route() {
    let own = GaussianField::from_spectrum([0.01, 0.5], |f| f.powi(-2)).unwrap();
    for field in [model(1.0, Some(0.5)), model(1.0, None), own.variance(1.0).unwrap()] {
        let (single, double) = (field.waves::<f32>(1).unwrap(), field.waves::<f64>(1).unwrap());
        let (xs, ys) = ([3.0, -900.0, 2e4, -5e6, 1e9], [0.5, 3e5, 7.0, -1e8]);
        let points = [0, 1].map(|axis| (0..20).map(|at| [xs[at % 5], ys[at / 5]][axis]).collect());
        let points: [Vec<f32>; 2] = points;
        let (mut grid, mut batch) = ([0.0_f32; 20], [0.0_f32; 20]);
        single.fill([&xs, &ys], 0.0, &mut grid).unwrap();
        single.sample_many([&points[0], &points[1]], 0.0, &mut batch).unwrap();
        for at in 0..20 {
            let point = [points[0][at], points[1][at]];
            let value = single.sample(point, 0.0);
            assert_eq!(
                [grid[at], batch[at], single.sample_with_gradient(point, 0.0).0],
                [value; 3]
            );
            assert_within(
                "the value",
                value.into(),
                double.sample(point.map(f64::from), 0.0),
                0.03,
            );
        }
        let unwidened = single.unwidened();
        assert_eq!(unwidened.sample([-900.0, 7.0], 0.0), grid[11]);
        assert!((unwidened.sample([1e9, -1e8], 0.0) - grid[19]).abs() > 1.0);
    }
}

#[test]
fn values_are_normal() {
    let field = model::<2>(1.0, Some(0.5));
    let waves = field.waves(1).unwrap();
    let far_apart =
        (0..2000).map(|i| waves.sample([f64::from(i) * 97.3, f64::from(i * i % 1009) * 31.7], 0.0));
    assert_distribution(&far_apart.collect::<Vec<f64>>(), normal_cdf, ALARM);
    let mut map = vec![0.0_f64; 100 * 100];
    field.on_grid([100, 100], [30.0; 2], Embedding::padded()).unwrap().fill(1, &mut map).unwrap();
    assert_distribution(&map, normal_cdf, ALARM);
}

#[test]
fn refusals_name_their_cause() {
    let (field, padded) = (model::<2>(20.0, None), Embedding::padded());
    let plan = |size, embedding| field.on_grid::<f32>(size, [1.0; 2], embedding);
    for (embedding, remedy) in
        [(Embedding::periodic(), "Pad it"), (padded.most_points(10_000), "draw waves")]
    {
        let error = plan([32, 32], embedding).unwrap_err();
        assert!(error.value() > 1e-10 && error.to_string().contains(remedy), "{error}");
    }
    assert_eq!(refused(plan([0, 4], padded)), "a side of the grid");
    assert_eq!(refused(plan([4, 4], padded.tolerance(-1.0))), "tolerance");
    for size in [[usize::MAX, 1], [1 << 25, 1 << 25]] {
        assert!(plan(size, padded).unwrap_err().to_string().contains("memory"));
    }
    assert_eq!(
        refused(plan([4, 4], padded).unwrap().fill(1, &mut [0.0; 15])),
        "the number of values"
    );
    assert_eq!(refused(field.on_grid::<f32>([4, 4], [1.0, f64::NAN], padded)), "step");
    assert_eq!(refused(field.waves_of::<f32>(0, 1)), "waves");
    for variance in [1e80, 1e-100] {
        assert_eq!(refused(field.clone().variance(variance).unwrap().waves::<f32>(1)), "variance");
    }
    assert_eq!(refused(field.clone().stretch([1.0, 0.0])), "a factor of the stretch");
    assert_eq!(refused(field.rotate_in([0, 2], 1.0)), "an axis of the rotation");
    assert_eq!(refused(GaussianField::<1>::matern(0.0, 1.0)), "length");
    assert_eq!(refused(GaussianField::<1>::matern(1.0, 0.0)), "nu");

    let own = |band, density: fn(f64) -> f64| GaussianField::<1>::from_spectrum(band, density);
    assert_eq!(refused(own([1.0, 1.0], |_| 1.0)), "the band's upper edge");
    assert_eq!(refused(own([0.0, 1.0], |f| 0.5 - f)), "the density");
    assert_eq!(refused(own([0.0, 1.0], |_| 0.0)), "the density's integral");
    let too_fine = own([5.0, 6.0], |_| 1.0).unwrap().on_grid::<f64>([8], [1.0], padded);
    assert_eq!(refused(too_fine), "the variance on this grid");
    assert_eq!(refused(PlaneWaves::new([Wave::new([f64::NAN], 0.0, 1.0)])), "a wavenumber");
}
