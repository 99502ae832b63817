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
    let metres = hills().scale(0.125).boxed().multiply(64).boxed().gullies().octaves(3);
    assert_formula(metres, |point| 64.0 * usual.sample(SEED, point.map(|at| at / 8.0)));
    let tiled = usual.tile([3.3, 2.0]).boxed();
    assert_formula(tiled.clone(), |[x, y]| tiled.sample(SEED, [x - 3.3, y + 2.0]));

    let refusal = Noise::<f64, 3>::boxed(Perlin).gullies().boxed().tile([4, 4]).prepare(SEED).err();
    assert!(refusal.unwrap().to_string().contains("gullies on a planet"));
}

#[test]
fn by_default_eight_lie_in_a_cell_of_the_coarsest_basis() {
    let (fine, x): (Plane, Plane) = (Perlin.boxed(), Coordinate::new(0).boxed());
    let scaled = |noise: &Plane, factor: f64| noise.clone().scale(factor).boxed();
    let (wide, volume) = (scaled(&fine, 0.25), Noise::<f64, 3>::boxed(Perlin).scale(0.25).boxed());
    let cases: [(Plane, f64); _] = [
        (scaled(&wide, -0.5), 0.125),
        (fine.clone().scale_axes([0.125, 0.5]).boxed(), 0.5),
        (fine.clone().scale_axes([0.0, 0.5]).boxed(), 0.5),
        (wide.clone().fbm().frequency(0.5).boxed(), 0.125),
        (wide.clone().fbm().octave(1).boxed(), 0.5),
        (wide.clone().eroded().frequency(0.5).boxed(), 0.125),
        (fine.clone().add(wide.clone()).boxed().add(scaled(&x, 0.01)).boxed(), 0.25),
        (fine.clone().add(scaled(&wide, 0.0)).boxed(), 1.0),
        (wide.clone().spline([(0.0, fine.clone()), (0.5, x.clone())]).boxed(), 0.25),
        (fine.clone().warp(wide.clone(), 1).boxed(), 1.0),
        (x.clone().warp(wide.clone(), 1).boxed(), 0.25),
        (scaled(&x, 0.25), 0.25),
        (x.clone().elliptic([4.0, 8.0]).boxed(), 0.25),
        (wide.clone().per_cell(Worley::new()).boxed(), 0.25),
        (wide.clone().cross_fade(0, 9).boxed(), 0.25),
        (wide.clone().derivative(0).boxed().with_range(-1, 1).boxed(), 0.25),
        (wide.clone().vector2().component(1).boxed(), 0.25),
        (volume.clone().circular(1).boxed(), 0.25),
        (volume.map_input(|[x, y]: [f64; 2]| [x, y, 0.3]).boxed(), 0.25),
        (Noise::<f64, 1>::boxed(Perlin).extrude(0).boxed().scale_axes([1.0, 0.25]).boxed(), 0.25),
    ];
    for (index, (source, cells)) in cases.into_iter().enumerate() {
        let at =
            |noise: Plane| Vec::from_iter(scatter(1, 20, 9.0).map(|at| noise.sample(SEED, at)));
        let (carved, plain) = (source.clone().gullies().octaves(1), at(source));
        let usual = at(carved.clone().boxed());
        assert!(
            usual == at(carved.frequency(8.0 * cells).boxed()) && usual != plain,
            "case {index}"
        );
    }
}

#[test]
fn a_scale_that_leaves_time_alone_still_sets_their_width() {
    let moving =
        Noise::<f64, 3>::boxed(Perlin).scale_axes([0.25, 0.25]).boxed().gullies().planet(false);
    let wide = moving.clone().frequency(2).boxed();
    assert_formula(moving, |point| wide.sample(SEED, point));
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
