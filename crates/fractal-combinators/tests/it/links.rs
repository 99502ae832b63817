//! Each link against what it is defined to be.

use std::f64::consts::TAU;

use fractal_combinators::prelude::*;
use noise_math::derive_seed;
use noise_spectra::{FalseAlarm, assert_within, correlation, moments};

use crate::{Plane, SEED, assert_formula, scatter, values_at};

fn perlin<const D: usize>() -> BoxedNoise<f64, D> {
    Perlin.boxed()
}

fn at<const D: usize>(point: [f64; D]) -> f64 {
    Perlin.sample(SEED, point)
}

fn deviation(values: &[f64]) -> f64 {
    moments(values).unwrap().standard_deviation
}

#[test]
fn input_links_move_the_point() {
    let (sine, cosine) = 0.7_f64.sin_cos();
    assert_formula(perlin().scale(3).shift([1.0, -2.0]), |[x, y]| {
        at([3.0 * (x + 1.0), 3.0 * (y - 2.0)])
    });
    assert_formula(perlin().shift([1]).scale_axes([2.0, -0.5]), |[x, y, z]| {
        at([2.0 * x + 1.0, -0.5 * y, z])
    });
    assert_formula(perlin().rotate(0.7), |[x, y]| {
        at([x * cosine - y * sine, x * sine + y * cosine])
    });
    assert_formula(perlin().rotate_in([2, 0], 0.7), |[x, y, z]| {
        at([z * sine + x * cosine, y, z * cosine - x * sine])
    });
    assert_formula(perlin().polar(), |[angle, radius]| {
        at([radius * angle.cos(), radius * angle.sin()])
    });
    assert_formula(perlin::<2>().circular(2), |[angle]| at([2.0 * angle.cos(), 2.0 * angle.sin()]));
    assert_formula(perlin::<3>().circular(2), |[x, angle]| {
        at([x, 2.0 * angle.cos(), 2.0 * angle.sin()])
    });
    assert_formula(perlin().map_input(|[x, y]: [f64; 2]| [x * y]), |[x, y]| at([x * y]));
    assert_formula(perlin::<2>().fixed_seed(3).offset_seed(5), |point| Perlin.sample(3, point));
    assert_formula(perlin::<2>().offset_seed(u64::MAX), |point| Perlin.sample(SEED - 1, point));
}

#[test]
fn output_links_change_the_value() {
    let (a, other) = (perlin::<2>, || perlin::<2>().offset_seed(1).boxed());
    let b = |point: [f64; 2]| Perlin.sample(SEED + 1, point);
    assert_formula(a().scale_bias(-2, 0.5), |p| 0.5 - 2.0 * at(p));
    assert_formula(a().map(f64::exp), |p| at(p).exp());
    assert_formula(a().clamp(-0.1, f64::INFINITY).abs(), |p| at(p).max(-0.1).abs());
    assert_formula(a().unipolar(), |p| at(p) / 2.0 + 0.5);
    assert_formula(a().scale_bias(-3, 1).bipolar(), |p| -at(p));
    assert_formula(a().with_range(-0.5, 1.5).unipolar(), |p| at(p) / 2.0 + 0.25);
    assert_formula(a().add(other()), |p| at(p) + b(p));
    assert_formula(a().multiply(other()), |p| at(p) * b(p));
    assert_formula(a().min(other()), |p| at(p).min(b(p)));
    assert_formula(a().max(other()), |p| at(p).max(b(p)));
    assert_formula(a().blend(other(), 0.25), |p| 0.75 * at(p) + 0.25 * b(p));
    assert_formula(a().blend_by(other(), a()), |p| at(p) + (b(p) - at(p)) * (at(p) + 1.0) / 2.0);

    let levels = (|_: u64, [x]: [f64; 1]| x).posterise(4);
    let third = 1.0 / 3.0;
    for (x, wanted) in [
        (-1.0, -1.0),
        (-0.51, -1.0),
        (-0.5, -third),
        (0.0, third),
        (0.99, 1.0),
        (1.0, 1.0),
        (5.0, 1.0),
    ] {
        assert!((levels.sample(0, [x]) - wanted).abs() < 1e-15, "at {x}");
    }
}

#[test]
fn a_warp_is_centred_and_strength_0_is_the_identity() {
    let cells: Plane = Worley::new().boxed();
    let push = |level: u64, from: [f64; 2], at: [f64; 2]| {
        let seed = |axis: usize| derive_seed(SEED, (1 << 32) + 4 * level + axis as u64);
        std::array::from_fn(|axis| {
            from[axis] + 0.8 * (cells.sample(seed(axis), at) - cells.profile().mean())
        })
    };
    assert_formula(perlin().warp(cells.clone(), 0.8), |p| at::<2>(push(0, p, p)));
    assert_formula(perlin().warp(cells.clone(), 0.8).levels(3), |p| {
        at(push(2, p, push(1, p, push(0, p, p))))
    });
    for point in scatter(2, 50, 9.0) {
        assert_eq!(perlin::<2>().warp(cells.clone(), 0).levels(2).sample(SEED, point), at(point));
    }
}

#[test]
fn a_cross_fade_loops_with_no_jump_kink_or_loss_of_contrast() {
    for (width, keep_contrast) in [(0.3, true), (1.0, true), (0.5, false)] {
        let looped =
            perlin::<2>().cross_fade(1, 7).start(-2.2).width(width).keep_contrast(keep_contrast);
        assert_formula(looped.clone(), |[x, t]| looped.sample(SEED, [x, t - 21.0]));
        for (seam, x) in [-2.2, 4.8, -2.2 + 7.0 * width].into_iter().zip([0.1, 1.7, 3.3]) {
            let [before, after] =
                [-1e-9, 1e-9].map(|by| looped.sample_with_gradient(SEED, [x, seam + by]));
            assert!(
                (before.0 - after.0).abs() < 1e-7 && (before.1[1] - after.1[1]).abs() < 1e-6,
                "{before:?} {after:?}"
            );
        }
        assert!((looped.sample(SEED, [0.4, 4.799_999]) - at([0.4, 4.799_999])).abs() < 1e-9);

        let (count, middle) = (20_000, -2.2 + 3.5 * width);
        let along = |noise: Plane| {
            deviation(&values_at(&noise, SEED, scatter(3, count, 1e5).map(|[x]| [x, middle])))
                .powi(2)
        };
        let ratio = along(looped.boxed()) / along(perlin());
        let chance = 2.0 * FalseAlarm::new(1e-6).shared_by(3).variance_tolerance(count);
        assert_within(
            "the variance at mid-fade",
            ratio,
            if keep_contrast { 1.0 } else { 0.5 },
            chance,
        );
    }
}

#[test]
fn tiles_repeat_and_keep_their_contrast_through_fractals_and_warps() {
    let cracks = Worley::new().output(WorleyOutput::F2).metric(Metric::Manhattan);
    let bases: [Plane; 5] =
        [perlin(), Value.boxed(), CubicValue.boxed(), Worley::new().boxed(), cracks.boxed()];
    for basis in bases {
        let fractal = basis
            .clone()
            .ridged()
            .lacunarity(1.83)
            .frequency(1.3)
            .boxed()
            .shift([0.4, 9.1])
            .boxed();
        for chain in [
            basis.clone(),
            fractal.warp(basis.fbm().boxed().scale(-0.77).boxed(), 0.9).levels(2).boxed(),
        ] {
            let tiled = chain.clone().tile([5.0, 3.4]).boxed();
            assert_formula(tiled.clone(), |[x, y]| tiled.sample(SEED, [x - 10.0, y + 3.4]));
            let across = values_at(
                &tiled,
                SEED,
                (0..6000).map(|index| [1e-3, 7e-4].map(|step| f64::from(index - 500) * step)),
            );
            assert!(
                across.windows(2).all(|pair| (pair[1] - pair[0]).abs() < 0.05),
                "there is a seam"
            );
            let strip = chain.clone().tile([5]);
            assert_ne!(strip.sample(SEED, [1.0, 1.0]), strip.sample(SEED, [1.0, 6.0]));

            // One point a seed, so that the samples are independent.
            let count = 3000;
            let spread = |noise: &Plane| {
                deviation(
                    &(0..)
                        .zip(scatter(4, count, 50.0))
                        .map(|(seed, point)| noise.sample(seed, point))
                        .collect::<Vec<_>>(),
                )
            };
            let chance = 2.0 * FalseAlarm::new(1e-6).shared_by(10).variance_tolerance(count);
            assert_within(
                "the variance of a tile",
                (spread(&tiled) / spread(&chain)).powi(2),
                1.0,
                chance,
            );
        }
    }
}

fn slope<const D: usize>(of: impl Fn([f64; D]) -> f64, point: [f64; D], axis: usize) -> f64 {
    let at = |by: f64| {
        of(std::array::from_fn(|other| point[other] + if other == axis { by } else { 0.0 }))
    };
    (at(1e-6) - at(-1e-6)) / 2e-6
}

#[test]
fn curls_have_no_divergence_and_derivatives_are_slopes() {
    let source = perlin::<3>().fbm().octaves(2).boxed();
    let (plane, space, potential) =
        (source.clone().curl2(), source.clone().curl3(), source.clone().vector3());
    for point in scatter::<3>(5, 50, 9.0) {
        let rate = |axis| slope(|p| source.sample(SEED, p), point, axis);
        let turn =
            |component: usize, axis| slope(|p| potential.sample(SEED, p)[component], point, axis);
        let pairs = [
            (plane.sample(SEED, point)[0], rate(1)),
            (plane.sample(SEED, point)[1], -rate(0)),
            (space.sample(SEED, point)[0], turn(2, 1) - turn(1, 2)),
            (space.sample(SEED, point)[2], turn(1, 0) - turn(0, 1)),
            ((0..2).map(|axis| slope(|p| plane.sample(SEED, p)[axis], point, axis)).sum(), 0.0),
            ((0..3).map(|axis| slope(|p| space.sample(SEED, p)[axis], point, axis)).sum(), 0.0),
            (source.clone().derivative(2).sample(SEED, point), rate(2)),
            (source.clone().diagonal_derivative().sample(SEED, point), rate(0) + rate(1)),
        ];
        for (index, (got, wanted)) in pairs.into_iter().enumerate() {
            assert!((got - wanted).abs() < 1e-7, "pair {index}: {got} is not {wanted}");
        }
    }
    assert!(perlin::<2>().curl3().sample(1, [0.5, 0.5]).iter().all(|part| part.is_nan()));
}

#[test]
fn vectors_agree_on_every_path() {
    fn check(field: impl VectorNoise<f64, 2, 2>) -> [Vec<f64>; 2] {
        let (grid, count) = (Grid::new([150, 40]).step(3.37), 6000);
        let points: Vec<[f64; 2]> =
            (0..count).map(|index| grid.point([index % 150, index / 150])).collect();
        let [xs, ys] =
            [0, 1].map(|axis| points.iter().map(|point| point[axis]).collect::<Vec<_>>());
        let [mut filled, mut many] = [(); 2].map(|()| [vec![0.0; count], vec![0.0; count]]);
        field.fill(SEED, &grid, filled.each_mut().map(Vec::as_mut_slice)).unwrap();
        field.sample_many(SEED, [&xs, &ys], many.each_mut().map(Vec::as_mut_slice)).unwrap();
        assert_eq!(filled, many);
        assert!(
            (0..count)
                .all(|index| field.sample(SEED, points[index]) == [many[0][index], many[1][index]])
        );
        assert!(field.fill(SEED, &grid, [&mut filled[0], &mut [0.0]]).is_err());
        many
    }
    check(perlin().curl2());
    check(perlin().flow());
    let [xs, ys] = check(perlin().vector2());
    let chance = FalseAlarm::new(1e-6).correlation_tolerance(xs.len());
    assert_within("the correlation of two components", correlation(&xs, &ys).unwrap(), 0.0, chance);
    assert_formula(perlin::<2>().flow().component(0), |p| (2.0 * TAU * (at(p) + 1.0) / 2.0).cos());
    assert_formula(perlin::<2>().flow().turns(1).component(1), |p| {
        (TAU * (at(p) + 1.0) / 2.0).sin()
    });
}
