//! A user's own basis, and a user's own way of joining noises.

use std::array::from_fn;

use fractal_combinators::prelude::*;
use noise_math::{Level, derive_seed};

use crate::{Plane, SEED, assert_formula, scatter, values_at};

#[test]
fn a_closure_has_the_bits_of_a_plain_loop_over_its_octaves() {
    let own = |seed: u64, [x, y]: [f32; 2]| {
        assert!(x.is_finite() && y.is_finite());
        (x - x.floor()) * y + (seed % 5) as f32
    };
    let plain_loop = |[x, y]: [f32; 2]| {
        let octave = |k: i32| {
            0.5_f32.powi(k)
                * own(derive_seed(SEED, k as u64), [x, y].map(|at| at * 2.0_f32.powi(k)))
        };
        octave(0) + octave(1) + octave(2)
    };
    let (fractal, grid) = (own.fbm().octaves(3).normalised(false), Grid::new([53, 31]).step(0.07));
    for level in Level::available() {
        let mut out = [0.0; 53 * 31];
        level.force(|| fractal.fill(SEED, &grid, &mut out).unwrap());
        for (index, value) in out.into_iter().enumerate() {
            assert_eq!(value, plain_loop(grid.point([index % 53, index / 53])));
        }
    }

    let mut out = [0.0; 3];
    fractal.sample_many(SEED, [&[0.5, f32::NAN, 1e38], &[0.25; 3]], &mut out).unwrap();
    assert!(out[0] == plain_loop([0.5, 0.25]) && out[1].is_nan() && out[2].is_nan());
}

fn layer(index: u64) -> Plane {
    Perlin.offset_seed(index).boxed()
}

#[test]
fn two_noises_are_joined_with_the_gradient_of_the_product_rule() {
    let joined = layer(0).zip_with(layer(1), |a: f64, b| a * b.exp()).boxed();
    assert_formula(&joined, |point| {
        layer(0).sample(SEED, point) * layer(1).sample(SEED, point).exp()
    });
    let ready = joined.prepare(SEED).unwrap();
    for point in scatter(2, 50, 5.0) {
        let [(a, by_a), (b, by_b)] =
            [0, 1].map(|index| layer(index).sample_with_gradient(SEED, point));
        let (value, gradient) = joined.sample_with_gradient(SEED, point);
        assert!((0..2).all(|axis| (gradient[axis] - b.exp() * (by_a[axis] + a * by_b[axis])).abs() < 1e-8));
        assert_eq!(
            (ready.sample(point), ready.sample_with_gradient(point)),
            (value, (value, gradient))
        );
    }
    assert!(joined.sample(SEED, [f64::NAN, 0.0]).is_nan());
}

#[test]
fn eight_noises_are_given_in_order() {
    let others = (layer(1), layer(2), layer(3), layer(4), layer(5), layer(6), 0.25);
    let weighted = |values: [f64; 8]| {
        values.into_iter().zip(1..).map(|(value, k)| value * f64::from(k)).sum::<f64>()
    };
    let joined = layer(0).zip_many(others, weighted).boxed();
    let points = Vec::from_iter(scatter::<2>(3, 700, 5.0));
    let (mut values, mut gradients) = (vec![0.0; 700], vec![[0.0; 2]; 700]);
    joined.sample_points_with_gradient(SEED, &points, &mut values, &mut gradients).unwrap();
    assert_eq!(values, values_at(&joined, SEED, points.iter().copied()));
    for (index, &point) in points.iter().enumerate() {
        let jets: [_; 8] = from_fn(|k| {
            if k < 7 { layer(k as u64).sample_with_gradient(SEED, point) } else { (0.25, [0.0; 2]) }
        });
        assert_eq!(values[index], weighted(jets.map(|jet| jet.0)));
        assert!(
            (0..2)
                .all(|axis| (gradients[index][axis] - weighted(jets.map(|jet| jet.1[axis]))).abs()
                    < 1e-7)
        );
    }
}

#[test]
fn a_fault_in_any_of_them_is_reported() {
    let joined = layer(0).zip_with(layer(1).fbm().octaves(0).boxed(), |a: f64, b| a + b);
    assert!(joined.validate().unwrap_err().to_string().contains("octaves"));
}

#[test]
fn a_joining_closure_is_not_called_beyond_the_bounds_of_its_noises() {
    let (size, other) = (layer(0).clamp(0, 0.3).boxed(), layer(1));
    let joined = size.borrowed().zip_with(other.borrowed(), |a: f64, b| {
        assert!((0.0..=0.3).contains(&a), "{a}");
        a * b
    });
    let points = Vec::from_iter(scatter::<2>(4, 300, 5.0));
    let (mut values, mut gradients) = (vec![0.0; 300], vec![[0.0; 2]; 300]);
    joined.sample_points_with_gradient(SEED, &points, &mut values, &mut gradients).unwrap();
    for (point, gradient) in points.into_iter().zip(gradients) {
        let [(a, by_a), (b, by_b)] = [&size, &other].map(|it| it.sample_with_gradient(SEED, point));
        assert!((0..2).all(|axis| (gradient[axis] - b * by_a[axis] - a * by_b[axis]).abs() < 1e-8));
    }
}
