//! Sums of models, with a nugget and a mean; the spherical model; rotations; and velocities.

use std::array::from_fn;
use std::f64::consts::{PI, TAU};

use noise_spectra::{assert_distribution, assert_within, normal_cdf};
use stochastic::{Embedding, GaussianField, PlaneWaves};

use crate::fields::{assert_waves_have_the_covariance, own_covariance};
use crate::{ALARM, assert_mean, refused};

fn spherical(h: f64) -> f64 {
    if h < 1.0 { 1.0 - 1.5 * h + 0.5 * h.powi(3) } else { 0.0 }
}

/// Two of its models are alike, so that shared draws would show.
fn nested() -> GaussianField<2> {
    let rough = GaussianField::exponential(2.0).unwrap();
    let sum = rough.clone().mean(4.0).unwrap() + rough.nugget(0.5).unwrap().mean(1.0).unwrap();
    sum + GaussianField::spherical(3.0).unwrap().variance(1.5).unwrap()
}

fn nested_covariance(distance: f64) -> f64 {
    2.0 * (-distance / 2.0).exp()
        + 1.5 * spherical(distance / 3.0)
        + 0.5 * f64::from(distance == 0.0)
}

#[test]
fn a_sum_has_the_summed_law_by_waves_and_on_a_grid() {
    let (field, xs) = (nested(), [0.0, 1.0, 2.0]);
    let plan = field.on_grid::<f64>([3, 1], [1.0; 2], Embedding::padded()).unwrap();
    let on_grid = |seed| {
        let mut row = [0.0; 3];
        plan.fill(seed, &mut row).unwrap();
        row
    };
    let grids: Vec<[f64; 3]> = (0..20_000).map(on_grid).collect();
    let sums: Vec<_> = (0..60).map(|seed| field.waves_of::<f64>(100, seed).unwrap()).collect();
    let rows = |waves: &PlaneWaves<f64, 2>| -> Vec<[f64; 3]> {
        (0..100).map(|row| xs.map(|x| waves.sample([x, 50.0 * f64::from(row)], 0.0))).collect()
    };
    for rows in [grids, sums.iter().flat_map(rows).collect()] {
        assert_mean("the mean", rows.iter().map(|row| row[0]), 5.0, 0.0);
        for lag in 0..3 {
            let products = rows.iter().map(|row| (row[0] - 5.0) * (row[lag] - 5.0));
            assert_mean("the covariance", products, nested_covariance(xs[lag]), 0.01);
        }
    }
    // Where waves had the same phases, the origin would show it most.
    let twice = GaussianField::<1>::gaussian(1.0).unwrap() + GaussianField::gaussian(1.0).unwrap();
    let square = |seed| twice.waves_of::<f64>(20, seed).unwrap().sample([0.0], 0.0).powi(2);
    assert_mean("the variance", (0..400).map(square), 2.0, 0.0);
}

#[test]
fn a_nugget_is_white_and_normal_and_the_same_by_every_route() {
    let field = GaussianField::gaussian(1.0).unwrap().variance(0.0).unwrap().nugget(1.0).unwrap();
    let (waves, axis) = (field.waves_of::<f64>(1, 3).unwrap(), from_fn::<_, 100, _>(|i| i as f64));
    let (mut map, mut row) = (vec![0.0; 10_000], [0.0; 100]);
    waves.fill([&axis, &axis], 0.0, &mut map).unwrap();
    assert_distribution(&map, normal_cdf, ALARM);
    for lag in [1, 100, 101] {
        assert_mean("the covariance", map.windows(lag + 1).map(|it| it[0] * it[lag]), 0.0, 0.0);
    }
    waves.sample_many([&axis, &[7.0; 100]], 0.0, &mut row).unwrap();
    assert_eq!(row, map[700..800]);
    assert_eq!(waves.sample([-0.0, 7.0], 0.0), map[700]);
    assert_eq!(field.waves_of::<f32>(1, 3).unwrap().sample([0.0, 7.0], 0.0), map[700] as f32);
    assert_ne!(field.waves_of::<f64>(1, 4).unwrap().sample([0.0, 7.0], 0.0), map[700]);
}

#[test]
fn many_covariances_are_those_of_single_lags() {
    let xs: Vec<f64> = (0..700).map(|at| 1e3 * 0.97_f64.powi(at)).chain([0.0, 1e300]).collect();
    let ys: Vec<f64> = xs.iter().map(|x| -0.75 * x).collect();
    let mut values = vec![0.0; xs.len()];
    nested().covariances([&xs, &ys], &mut values).unwrap();
    for (x, value) in xs.iter().zip(&values) {
        assert_within("the covariance", *value, nested_covariance(1.25 * x), 1e-14);
    }
    for nu in [0.01, 0.8, 1.5, 2.5, 30.0] {
        let field = GaussianField::matern(0.5, nu).unwrap().stretch([3.0, 1.0]).unwrap();
        let field = field.rotate(0.4).unwrap();
        field.covariances([&xs, &ys], &mut values).unwrap();
        for at in 0..xs.len() {
            assert_within(
                "the covariance",
                values[at],
                field.covariance([xs[at], ys[at]]).unwrap(),
                1e-14,
            );
        }
        field.covariances([&[f64::NAN, 1.0], &[0.0; 2]], &mut values[..2]).unwrap();
        assert!(values[0].is_nan() && values[1] > 0.0);
    }
}

#[test]
fn a_lag_has_the_same_bits_among_any_others() {
    // Many of their squares lie just where one fitted polynomial hands over to the next.
    let lags: Vec<f64> = (0..600).map(|at| f64::from(at) / 16.0).collect();
    let (field, mut values) = (GaussianField::matern(1.0, 0.8).unwrap(), vec![0.0; lags.len()]);
    field.covariances([&lags], &mut values).unwrap();
    for (lag, value) in lags.into_iter().zip(values) {
        let mut alone = [0.0; 2];
        field.covariances([&[lag, 0.0]], &mut alone).unwrap();
        assert_eq!(alone[0], value, "{lag}");
    }
}

#[test]
fn the_spherical_density_is_the_transform_of_its_correlation() {
    for frequency in [0.0, 0.3, 0.7, 2.2, 9.0, 11.0, 40.0] {
        let transform = |kernel: &dyn Fn(f64, f64) -> f64| {
            let nodes = (0..20_000).map(|node| (f64::from(node) + 0.5) / 2e4);
            nodes.map(|h| spherical(h) * kernel(h, TAU * frequency * h + 1e-300) / 2e4).sum::<f64>()
        };
        let (line, plane, space) = (
            GaussianField::spherical(1.0),
            GaussianField::spherical(1.0),
            GaussianField::spherical(1.0),
        );
        for (found, stated) in [
            (line.unwrap().density([frequency]), transform(&|_, angle| 2.0 * angle.cos())),
            (
                plane.unwrap().density([0.0, frequency]),
                transform(&|h, angle| TAU * h * libm::j0(angle)),
            ),
            (
                space.unwrap().density([0.0, frequency, 0.0]),
                transform(&|h, angle| 4.0 * PI * h * h * angle.sin() / angle),
            ),
        ] {
            assert_within("the density", found, stated, 2e-9);
        }
    }
    assert_waves_have_the_covariance(GaussianField::<1>::spherical(3.0).unwrap(), 1, 1000);
    assert_waves_have_the_covariance(GaussianField::<2>::spherical(3.0).unwrap(), 1, 1000);
    assert_waves_have_the_covariance(GaussianField::<3>::spherical(3.0).unwrap(), 1, 1000);
}

#[test]
fn a_matrix_turns_each_axis_to_its_column() {
    let matrix =
        [[2.0, -1.0, 2.0], [2.0, 2.0, -1.0], [-1.0, 2.0, 2.0]].map(|row| row.map(|it| it / 3.0));
    let lengths = [5.0, 2.0, 0.5];
    let layers = GaussianField::exponential(1.0).unwrap().stretch(lengths).unwrap();
    let turned = layers.clone().rotate_by(matrix).unwrap();
    for axis in 0..3 {
        let lag = matrix.map(|row| lengths[axis] * row[axis]);
        assert_within("the covariance", turned.covariance(lag).unwrap(), (-1_f64).exp(), 1e-14);
    }
    assert_waves_have_the_covariance(turned, 1, 300);
    assert_eq!(refused(layers.rotate_by([[1.0, 0.0, 0.0]; 3])), "the rotation's error");
}

fn check_velocity<const D: usize>() {
    let field = GaussianField::<D>::exponential(2.0).unwrap().variance(3.0).unwrap();
    let slanted =
        field.clone().stretch(from_fn(|axis| 1.0 + axis as f64)).unwrap().rotate(0.5).unwrap();
    let flow = slanted.velocity::<f64>(1).unwrap();
    let rates: [f64; D] = from_fn(|axis| flow[axis].sample_with_gradient([0.7; D], 0.0).1[axis]);
    assert!(rates.iter().sum::<f64>().abs() < 1e-9 * rates[0].abs(), "{rates:?}");

    let flows: Vec<_> = (0..60).map(|seed| field.velocity_of::<f64>(300, seed).unwrap()).collect();
    let lag = from_fn(|axis| f64::from(axis == 0));
    for axis in 0..D {
        let variances = flows.iter().map(|flow| own_covariance(&flow[axis], [0.0; D]));
        assert_mean("a component's variance", variances, 3.0, 0.003);
    }
    let traces =
        flows.iter().map(|flow| flow.iter().map(|it| own_covariance(it, lag)).sum::<f64>());
    assert_mean("the covariance", traces, D as f64 * 3.0 * (-0.5_f64).exp(), 0.01);

    let drifting = field.clone().mean(2.0).unwrap().velocity_of::<f64>(300, 0).unwrap();
    let drift: [f64; D] =
        from_fn(|axis| drifting[axis].sample(lag, 0.0) - flows[0][axis].sample(lag, 0.0));
    (0..D).for_each(|axis| assert_within("the drift", drift[axis], 2.0 * lag[axis], 1e-14));
    assert_eq!(refused(field.nugget(0.1).unwrap().velocity::<f64>(1)), "nugget");
}

#[test]
fn a_velocity_has_no_divergence_and_the_covariance_of_its_field() {
    check_velocity::<2>();
    check_velocity::<3>();
}

#[test]
fn a_gradient_is_the_slope_of_the_values() {
    let waves =
        GaussianField::matern(2.0, 4.0).unwrap().mean(9.0).unwrap().waves::<f64>(1).unwrap();
    let (value, [east, north]) = waves.sample_with_gradient([0.3, 0.8], 0.0);
    let at = |x: f64, y: f64| waves.sample([0.3 + x, 0.8 + y], 0.0);
    assert_eq!(value, at(0.0, 0.0));
    assert_within("the slope", east, (at(1e-5, 0.0) - at(-1e-5, 0.0)) / 2e-5, 1e-7);
    assert_within("the slope", north, (at(0.0, 1e-5) - at(0.0, -1e-5)) / 2e-5, 1e-7);
}

#[test]
fn a_mean_that_would_bury_the_field_is_refused() {
    let pressure =
        GaussianField::<1>::gaussian(1.0).unwrap().variance(1e-4).unwrap().mean(101_325.0).unwrap();
    assert_eq!(refused(pressure.waves::<f32>(1)), "mean");
    assert_eq!(refused(pressure.on_grid::<f32>([4], [1.0], Embedding::padded())), "mean");
    assert!(pressure.waves::<f64>(1).is_ok());
}
