//! What a float cannot hold is refused, and the output is left alone.

use fractal_combinators::Real;
use fractal_combinators::prelude::*;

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
