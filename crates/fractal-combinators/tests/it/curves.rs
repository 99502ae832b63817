//! Curves, terraces, powers and folds, each against its formula.

use fractal_combinators::prelude::*;
use fractal_combinators::{ConstChain, Constant, Coordinate};

use crate::{Plane, SEED, assert_formula, scatter, values_at};

/// x, as a noise that is declared to span ±2.
fn ramp() -> BoxedNoise<f64, 1> {
    Coordinate::new(0).with_range(-2, 2).boxed()
}

fn hills() -> Plane {
    Perlin.boxed()
}

fn range<const D: usize>(noise: &impl Noise<f64, D>) -> [f64; 2] {
    [noise.profile().min(), noise.profile().max()]
}

/// The slopes of Fritsch and Butland, and the cubic Hermite basis, as a textbook has them.
fn monotone_cubic(points: &[[f64; 2]], x: f64) -> f64 {
    let last = points.len() - 1;
    let (width, rise) =
        (|k: usize| points[k + 1][0] - points[k][0], |k: usize| points[k + 1][1] - points[k][1]);
    let secant = |k: usize| rise(k) / width(k);
    let slope = |k: usize| match k {
        0 => secant(0),
        _ if k == last => secant(last - 1),
        _ if secant(k - 1) * secant(k) <= 0.0 => 0.0,
        _ => {
            let (before, after) = (2.0 * width(k) + width(k - 1), width(k) + 2.0 * width(k - 1));
            (before + after) / (before / secant(k - 1) + after / secant(k))
        }
    };
    let k = points[1..last].iter().filter(|point| point[0] <= x).count();
    let t = ((x - points[k][0]) / width(k)).clamp(0.0, 1.0);
    points[k][1]
        + rise(k) * t * t * (3.0 - 2.0 * t)
        + width(k) * t * (1.0 - t) * (slope(k) * (1.0 - t) - slope(k + 1) * t)
}

#[test]
fn a_curve_meets_its_points_and_never_overshoots() {
    for count in [2, 3, 7, 12, 13, 40] {
        let mut points: Vec<[f64; 2]> = scatter(count as u64, count, 3.0).collect();
        points.sort_by(|a, b| a[0].total_cmp(&b[0]));
        points[count / 2][1] = points[(count - 1) / 3][1];
        let curve = Coordinate::new(0).curve(&points).boxed();
        assert_formula(&curve, |[x]| monotone_cubic(&points, x));
        assert!(points.iter().all(|&[x, y]| curve.sample(SEED, [x]) == y));
        let (xs, ys) = (scatter(1, 500, 4.0), values_at(&curve, SEED, scatter(1, 500, 4.0)));
        for ([x], y) in xs.zip(ys) {
            let k = points[1..count - 1].iter().filter(|point| point[0] <= x).count();
            assert!((y - points[k][1]) * (y - points[k + 1][1]) <= 0.0);
            let (value, [slope]) = curve.sample_with_gradient(SEED, [x]);
            let wanted =
                (monotone_cubic(&points, x + 1e-7) - monotone_cubic(&points, x - 1e-7)) / 2e-7;
            assert!(value == y && (slope - wanted).abs() < 1e-5 * (1.0 + wanted.abs()));
        }
    }
}

#[test]
fn a_curves_range_is_what_its_source_can_reach() {
    let points = [[-3, 100], [-2, -7], [0, 9], [2, 1], [3, -100]];
    assert_eq!(range(&ramp().curve(points)), [-7.0, 9.0]);
    assert_eq!(range::<1>(&Coordinate::new(0).curve(points)), [-100.0, 100.0]);
    const METRES: &(dyn Noise<f64, 2> + Sync) =
        &ConstChain::new(Perlin).curve([[-1.0, -40.0], [0.0, 0.0], [1.0, 300.0]]).build();
    assert_formula(METRES, |point| {
        monotone_cubic(&[[-1.0, -40.0], [0.0, 0.0], [1.0, 300.0]], hills().sample(SEED, point))
    });
}

#[test]
fn terraces_are_parabolas_between_their_levels() {
    let between = |levels: &[f64], x: f64, inverted: bool| {
        let k = levels[1..levels.len() - 1].iter().filter(|&&level| level <= x).count();
        let t = ((x - levels[k]) / (levels[k + 1] - levels[k])).clamp(0.0, 1.0);
        levels[k] + (levels[k + 1] - levels[k]) * if inverted { t * (2.0 - t) } else { t * t }
    };
    for inverted in [false, true] {
        let levels = [-3.0, -0.5, 0.0, 4.0];
        assert_formula(ramp().terrace(levels).inverted(inverted), |[x]| {
            between(&levels, x, inverted)
        });
        assert_formula(ramp().terrace(5).inverted(inverted), |[x]| {
            between(&[-2.0, -1.0, 0.0, 1.0, 2.0], x, inverted)
        });
    }
    assert_eq!(range(&ramp().terrace([-1, 0, 1])), [-1.0, 1.0]);
}

#[test]
fn ping_pong_crosses_the_range_back_and_forth() {
    assert_formula(ramp().ping_pong(3), |[x]| {
        let crossed = ((x + 2.0) / 4.0 * 3.0).rem_euclid(2.0);
        4.0 * crossed.min(2.0 - crossed) - 2.0
    });
}

#[test]
fn a_power_keeps_the_sign_and_has_finite_slopes_beside_a_clamp() {
    for exponent in [0.3, 0.5, 1.0, 2.0, 2.5, -0.5] {
        assert_formula(ramp().power(exponent), |[x]| x.abs().powf(exponent).copysign(x));
    }
    assert_formula(ramp().abs().power(ramp().multiply(0.5)), |[x]| x.abs().powf(0.5 * x));
    assert_eq!(range(&ramp().power(2)), [-4.0, 4.0]);
    assert_eq!(range(&ramp().power(-1).clamp(-9, 9)), [-9.0, 9.0]);
    let root = hills().clamp(0, 1).power(0.5);
    assert!(
        scatter(1, 100, 5.0).all(|point| root.sample_with_gradient(SEED, point).1[0].is_finite())
    );
}

#[test]
fn a_number_stands_for_a_noise_and_gains_no_method() {
    use std::ops::Add;
    let height = |point| hills().sample(SEED, point);
    assert_formula(Compose::add(hills(), 64).multiply(0.5_f32).min(32.1).max(31_u32), |point| {
        ((height(point) + 64.0) * 0.5).min(32.1)
    });
    assert_formula(hills().blend(2, 0.25).blend_by(1, 0.5).warp(3, 1), |point| {
        0.375 * height(point) + 0.75
    });
    assert_eq!(range(&hills().multiply(-3)), [-3.0, 3.0]);
    assert_eq!(1.0_f64.add(2.0).max(0.5), 3.0);

    let mut out = [0.0_f32; 3];
    Constant::new(2.0).sample_many(SEED, [&[0.0; 3], &[f32::NAN; 3]], &mut out).unwrap();
    assert!(out[2].is_nan() && Constant::new(2.0).sample(SEED, [f32::INFINITY]).is_nan());
}

#[test]
fn means_and_spreads_are_estimated_to_a_fifth_of_the_spread() {
    let fbm = || hills().fbm().boxed();
    let chains = [
        fbm().curve([[-1, -40], [0, 0], [1, 300]]).boxed(),
        fbm().terrace(6).boxed(),
        fbm().ping_pong(4).boxed(),
        fbm().unipolar().boxed().power(2).boxed(),
        fbm().select(3, hills().offset_seed(1), 0.1).falloff(0.1).boxed(),
    ];
    for (index, chain) in chains.iter().enumerate() {
        let found =
            noise_spectra::moments(&values_at(chain, SEED, scatter(3, 20_000, 900.0))).unwrap();
        let (profile, deviation) = (chain.profile(), found.variance.sqrt());
        let errors = [profile.mean() - found.mean, profile.deviation() - deviation];
        assert!(
            errors.iter().all(|error| error.abs() < 0.2 * deviation),
            "{index}: {profile:?}, {found:?}"
        );
    }
}

#[test]
fn bad_settings_are_named() {
    let cases: [(&dyn Source, &str); 9] = [
        (&Perlin.curve([[0, 0]]), "the number of control points is 1, but must be from 2 to 65536"),
        (
            &Perlin.curve([[0, 0], [0, 1]]),
            "a control point's input is 0, but must be above the one before",
        ),
        (&Perlin.curve([[0.0, f64::NAN], [1.0, 1.0]]), "a control point's output is NaN"),
        (&Perlin.terrace([0.5, 0.25]), "a level is 0.25, but must be above the one before"),
        (&Perlin.terrace(1), "levels is 1"),
        (&Perlin.ping_pong(0.5), "crossings is 0.5"),
        (&Perlin.add(f64::INFINITY), "a constant is inf"),
        (&Perlin.select(0, Value, 0).falloff(-1), "falloff is -1"),
        (&Perlin.add(Coordinate::new(0)).tile([4]), "a coordinate"),
    ];
    for (chain, words) in cases {
        let message = chain.validate().unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
}
