//! Gullies run downhill, branch, and leave flat ground alone.

use std::array::from_fn;

use fractal_combinators::Coordinate;
use fractal_combinators::prelude::*;

use crate::{Plane, SEED, assert_formula, scatter};

/// The mean square of the change that gullies make, over a small step in a direction.
fn roughness<const D: usize>(
    [ground, carved]: [&BoxedNoise<f64, D>; 2],
    places: &[([f64; D], [f64; D])],
) -> f64 {
    let relief = |point| carved.sample(SEED, point) - ground.sample(SEED, point);
    let squares = places.iter().map(|&(point, way)| {
        (relief(from_fn(|axis| point[axis] + 1e-4 * way[axis])) - relief(point)).powi(2)
    });
    squares.sum::<f64>() / places.len() as f64
}

#[test]
fn channels_run_down_a_slope_and_their_branches_leave_at_an_angle() {
    for angle in [0.0, 0.6, 2.2] {
        let ground: Plane = Coordinate::new(0).boxed().rotate(-angle).boxed();
        let [first, both] =
            [1, 2].map(|octaves| ground.clone().gullies().octaves(octaves).gain(1).boxed());
        let ratio = |pair: [&Plane; 2]| {
            let along = |angle: f64| {
                let way = [angle.cos(), angle.sin()];
                roughness(pair, &scatter(1, 400, 9.0).map(|point| (point, way)).collect::<Vec<_>>())
            };
            along(angle + std::f64::consts::FRAC_PI_2) / along(angle)
        };
        let (trunks, branches) = (ratio([&ground, &first]), ratio([&first, &both]));
        assert!(trunks > 3.0 && branches < 0.75 * trunks, "{trunks} and {branches} at {angle}");
    }
}

#[test]
fn on_a_planet_they_run_from_a_high_pole_to_a_low_one() {
    let ground = Coordinate::new(2).boxed();
    let carved = ground.clone().gullies().octaves(1).boxed();
    let (mut north, mut east) = (Vec::new(), Vec::new());
    for [longitude, latitude] in scatter::<2>(1, 400, 1.0) {
        let ((sin, cos), (rise, run)) = ((3.1 * longitude).sin_cos(), latitude.sin_cos());
        let point = [5.0 * cos * run, 5.0 * sin * run, 5.0 * rise];
        north.push((point, [-cos * rise, -sin * rise, run]));
        east.push((point, [-sin, cos, 0.0]));
    }
    let ratio = roughness([&ground, &carved], &east) / roughness([&ground, &carved], &north);
    assert!(ratio > 3.0, "{ratio}");
}

#[test]
fn flat_ground_keeps_its_height_and_a_crease_leaves_no_cliff() {
    let coast: Plane = Coordinate::new(0).boxed().clamp(0, 9).boxed().gullies().boxed();
    assert!(scatter::<2>(1, 50, 3.0).all(|[x, y]| coast.sample(SEED, [x - 3.2, y]) == 0.0));
    let ridge: Plane = Coordinate::new(0).boxed().abs().boxed().gullies().boxed();
    for [y] in scatter::<1>(1, 50, 9.0) {
        assert!((ridge.sample(SEED, [-1e-9, y]) - ridge.sample(SEED, [1e-9, y])).abs() < 1e-7);
    }
}

#[test]
fn they_keep_their_look_at_any_size_and_tile() {
    let hills = || -> Plane { Perlin.boxed() };
    let usual = hills().gullies().octaves(3).boxed();
    let metres =
        hills().scale(0.125).boxed().multiply(64).boxed().gullies().octaves(3).frequency(1);
    assert_formula(metres, |point| 64.0 * usual.sample(SEED, point.map(|at| at / 8.0)));
    let tiled = usual.tile([3.3, 2.0]).boxed();
    assert_formula(tiled.clone(), |[x, y]| tiled.sample(SEED, [x - 3.3, y + 2.0]));

    let refusal = Noise::<f64, 3>::boxed(Perlin).gullies().boxed().tile([4, 4]).prepare(SEED).err();
    assert!(refusal.unwrap().to_string().contains("gullies on a planet"));
}

#[test]
fn gradients_are_as_good_as_stated() {
    let (double, single): (Plane, BoxedNoise<f32, 2>) =
        (Perlin.boxed().gullies().boxed(), Perlin.boxed().gullies().boxed());
    let mut errors = [Vec::new(), Vec::new()];
    for [x, y] in scatter::<2>(1, 101, 3.0).map(|point| point.map(|at| f64::from(at as f32))) {
        let at = |by: f64| double.sample(SEED, [x + by, y]);
        let slope = (at(1e-8) - at(-1e-8)) / 2e-8;
        let rough = single.sample_with_gradient(SEED, [x as f32, y as f32]).1[0];
        errors[0].push((f64::from(rough) / slope - 1.0).abs());
        errors[1].push((double.sample_with_gradient(SEED, [x, y]).1[0] / slope - 1.0).abs());
    }
    let medians = errors.map(|mut all| *all.select_nth_unstable_by(50, f64::total_cmp).1);
    assert!(medians[0] < 1e-3 && medians[1] < 1e-7, "{medians:?}");
}
