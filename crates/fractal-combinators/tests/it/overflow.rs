//! What a float cannot hold is refused, and the output is left alone.

use fractal_combinators::prelude::*;
use fractal_combinators::{Constant, Real};

fn too_large_for_f32<T: Real>() -> [BoxedNoise<T, 2>; 14] {
    let perlin = || Perlin.boxed();
    [
        perlin().multifractal().octaves(20).gain(2).boxed(),
        perlin().multifractal().octaves(20).gain(2).normalised(false).boxed(),
        perlin().scale(1e39).boxed(),
        perlin().scale(1e20).boxed().scale(1e20).boxed(),
        perlin().scale(1e20).boxed().shift([1, 1]).boxed().scale(1e20).boxed(),
        perlin().scale(1e30).boxed().fbm().octaves(32).boxed(),
        perlin().shift([0.0, -1e39]).boxed(),
        perlin().rotate(1e39).boxed(),
        perlin().warp(perlin(), 1e39).boxed(),
        perlin().scale_bias(1e39, 0).boxed(),
        perlin().multiply(1e39).boxed(),
        perlin().scale_bias(3e38, 0).boxed().unipolar().boxed(),
        perlin().scale_bias(1e-42, 0).boxed().unipolar().boxed(),
        perlin().cross_fade(0, 1e39).boxed(),
    ]
}

#[test]
fn a_chain_that_overflows_f32_is_refused_there_and_serves_in_f64() {
    for (index, chain) in too_large_for_f32::<f32>().into_iter().enumerate() {
        let mut out = [7.0; 4];
        let faults = [
            chain.fill(7, &Grid::new([2, 2]).step(0.3), &mut out).err(),
            chain.sample_many(7, [&[0.3; 4]; 2], &mut out).err(),
            chain.prepare(7).err(),
        ];
        assert!(
            faults.iter().all(|it| it.is_some_and(|it| it.to_string().contains("use f64"))),
            "{index}"
        );
        assert_eq!(out, [7.0; 4]);
    }
    for (index, chain) in too_large_for_f32::<f64>().into_iter().enumerate() {
        let mut out = [f64::NAN; 4];
        chain.fill(7, &Grid::new([2, 2]).step(0.3), &mut out).unwrap();
        assert!(out.iter().all(|value| value.is_finite()), "{index}");
    }
    assert!(too_large_for_f32::<f32>()[0].sample(7, [0.3, 1.2]).is_nan());
}

#[test]
fn a_grid_that_is_not_finite_is_refused() {
    let (grid, chain) = (Grid::<f32, 2>::new([4, 1]), Perlin.boxed().scale(1e10).boxed());
    for (grid, cause) in [
        (grid.step(f32::NAN), "step is NaN"),
        (grid.steps([1.0, f32::INFINITY]), "step is inf"),
        (grid.origin([0.0, f32::NEG_INFINITY]), "origin is -inf"),
        (grid.step(2e38), "farthest coordinate"),
        (grid.origin([1e30, 0.0]), "scaled or shifted coordinate"),
    ] {
        let mut outs = [[7.0; 4]; 2];
        let [east, north] = &mut outs;
        for fault in
            [chain.fill(7, &grid, east), chain.clone().vector2().fill(7, &grid, [east, north])]
        {
            assert!(fault.unwrap_err().to_string().contains(cause), "{cause}");
        }
        assert_eq!(outs, [[7.0; 4]; 2]);
    }
}

/// Each setting fits `f32`, and the values do not.
fn outgrowing_f32<T: Real>() -> [BoxedNoise<T, 2>; 12] {
    let large = || Perlin.boxed().multiply(1e30).boxed();
    let huge = || large().multiply(1e30).boxed();
    [
        huge(),
        large().power(3).boxed(),
        large().divide(1e-30).boxed(),
        huge().multiply(1e-30).boxed(),
        huge().subtract(huge()).boxed().clamp(-1, 1).boxed(),
        huge().with_range(-1, 1).boxed(),
        huge().derivative(0).boxed(),
        large().scale(1e10).boxed().derivative(0).boxed().abs().boxed(),
        Coordinate::new(1).boxed().add(3).boxed().power(100).boxed(),
        large().fbm().octaves(12).gain(8).normalised(false).boxed(),
        Perlin.boxed().spline(((-1, huge()), (1, 0))).boxed(),
        Perlin.boxed().warp(large(), 1e30).boxed(),
    ]
}

#[test]
fn values_that_overflow_are_an_error_on_every_route_that_has_one() {
    let (grid, points) = (Grid::new([2, 2]).step(0.3), [[0.3, 0.6]; 4]);
    for (index, chain) in outgrowing_f32::<f32>().into_iter().enumerate() {
        let ([mut out, mut east, mut north], mut slopes) = ([[0.0; 4]; 3], [[0.0; 2]; 4]);
        let axes: [&[f32]; 2] = [&[0.3; 4], &[0.6; 4]];
        let outcomes = [
            chain.fill(7, &grid, &mut out),
            chain.fill_with_gradient(7, &grid, &mut out, &mut slopes),
            chain.sample_many(7, axes, &mut out),
            chain.sample_many_with_gradient(7, axes, &mut out, [&mut east, &mut north]),
            chain.sample_points(7, &points, &mut out),
            chain.borrowed().fbm().fill(7, &grid, &mut out),
            chain.borrowed().vector2().fill(7, &grid, [&mut east, &mut north]),
        ];
        let large = chain.fill(7, &Grid::new([100, 100]).step(0.3), &mut [0.0; 10_000]);
        for (route, outcome) in outcomes.into_iter().chain([large]).enumerate() {
            assert!(outcome.is_err_and(|it| it.to_string().contains("use f64")), "{index} {route}");
        }
    }
    for (index, chain) in outgrowing_f32::<f64>().into_iter().enumerate() {
        let mut out = [f64::NAN; 4];
        chain.fill(7, &Grid::new([2, 2]).step(0.3), &mut out).unwrap();
        assert!(out.iter().all(|value| value.is_finite()), "{index}");
    }
}

#[test]
fn an_overflow_that_does_not_show_is_no_error_and_nor_is_a_pole() {
    let (grid, mut out) = (Grid::new([8, 8]).step(0.25), [0.0_f32; 64]);
    let source = Perlin.boxed();
    let sign = source.clone().multiply(1e30).boxed().multiply(1e30).boxed().clamp(-1, 1);
    sign.fill(7, &grid, &mut out).unwrap();
    assert_eq!(out[9], source.sample(7, [0.25, 0.25]).signum());
    // The range reaches 6·10³⁸, and these values under half of that.
    source.clone().multiply(3e38).boxed().multiply(2).fill(7, &grid.step(0.01), &mut out).unwrap();

    source.multiply(0).boxed().power(-1).boxed().multiply(2).fill(7, &grid, &mut out).unwrap();
    assert!(out[0].is_infinite());
    let hyperbola = Constant::new(1.0).boxed().divide(Coordinate::new(0).boxed().add(-1.5).boxed());
    hyperbola.fill(7, &grid, &mut out).unwrap();
    assert!(out[6].is_infinite());
    hyperbola.sample_many(7, [&[f32::NAN]; 2], &mut out[..1]).unwrap();
    let no_data = |_seed: u64, _point: [f32; 2]| f32::NAN;
    no_data.typed().boxed().multiply(2).fill(7, &grid, &mut out).unwrap();
}

#[test]
fn slopes_that_overflow_are_an_error() {
    let steep = Perlin.boxed().multiply(1e30).boxed().scale(1e10).boxed();
    let (grid, [mut east, mut north]) = (Grid::new([2, 2]).step(3e-11_f32), [[0.0; 4]; 2]);
    steep.fill(7, &grid, &mut east).unwrap();
    let outcomes = [
        steep.fill_with_gradient(7, &grid, &mut east, &mut [[0.0; 2]; 4]),
        steep.sample_many_with_gradient(7, [&[3e-11]; 2], &mut [0.0], [&mut [0.0], &mut [0.0]]),
        steep.curl2().fill(7, &grid, [&mut east, &mut north]),
    ];
    assert!(outcomes.iter().all(|it| it.is_err_and(|it| it.to_string().contains("use f64"))));
}

#[test]
fn a_spread_whose_square_leaves_the_float_scales_as_any_other() {
    type Chain = BoxedNoise<f32, 2>;
    let links: [fn(Chain, Chain) -> Chain; 8] = [
        |a, _| a,
        |a, b| a.add(b).boxed(),
        |a, b| a.subtract(b).boxed(),
        |a, b| a.min(b).boxed(),
        |a, b| a.blend(b, 0.3).boxed(),
        |a, b| a.select(b, Value.boxed(), 0).boxed(),
        |a, _| a.abs().boxed(),
        |a, _| a.divide(3).boxed(),
    ];
    for (index, link) in links.into_iter().enumerate() {
        let ridges = |factor: f64| {
            let [a, b] =
                [Perlin.boxed(), Worley::new().boxed()].map(|it| it.multiply(factor).boxed());
            let source = link(a, b);
            (
                f64::from(source.profile().deviation()) / factor,
                source.ridged().sample(7, [0.3, 1.2]),
            )
        };
        let usual = ridges(1.0);
        for factor in [1e-30, 1e-22, 1e20, 1e30] {
            let found = ridges(factor);
            assert!((found.0 / usual.0 - 1.0).abs() < 1e-5, "{index} {factor}");
            assert!((found.1 - usual.1).abs() < 1e-5, "{index} {factor}");
        }
    }
}
