//! The links that bend the axes, against their formulas.

use fractal_combinators::prelude::*;

use crate::{SEED, assert_formula, scatter};

type Formula = fn(f64, f64) -> [f64; 2];

#[test]
fn each_samples_where_it_says_and_has_the_slope_of_that() {
    let source = || -> BoxedNoise<f64, 3> { Simplex.boxed() };
    let charts: [(_, Formula); 5] = [
        (source().radial(), |x, y| [x.hypot(y), y.atan2(x)]),
        (source().azimuthal(), |x, y| [y.atan2(x), x.hypot(y)]),
        (source().elliptic([2.0, 0.5]), |x, y| {
            [(x / 2.0).hypot(2.0 * y), (2.0 * y).atan2(x / 2.0)]
        }),
        (source().spiral(3, -1.5), |x, y| [3.0 * y.atan2(x) - 1.5 * x.hypot(y), x.hypot(y)]),
        (source().transpose(), |x, y| [y, x]),
    ];
    for (chain, chart) in charts {
        let formula =
            |[x, y, z]: [f64; 3]| source().sample(SEED, [chart(x, y)[0], chart(x, y)[1], z]);
        assert_formula(chain.clone(), formula);
        for (point, axis) in scatter::<3>(2, 60, 4.0).zip((0..3).cycle()) {
            let at = |by: f64| {
                formula(std::array::from_fn(|other| {
                    point[other] + if other == axis { by } else { 0.0 }
                }))
            };
            let slope = chain.sample_with_gradient(SEED, point).1[axis];
            assert!((slope - (at(1e-7) - at(-1e-7)) / 2e-7).abs() < 1e-5);
        }
        assert!(chain.sample_with_gradient(SEED, [0.0; 3]).1.iter().all(|slope| slope.is_finite()));
    }
}

#[test]
fn each_refuses_a_line_a_tile_and_a_bad_setting() {
    assert!(Perlin.radial().fill(SEED, &Grid::new([1]), &mut [0.0_f32]).is_err());
    assert!(Perlin.spiral(1, 1).tile([4, 4]).validate().is_err());
    assert!(Perlin.spiral(f64::NAN, 1).validate().is_err());
    let message = Perlin.elliptic([1, 0]).validate().unwrap_err().to_string();
    assert_eq!(message, "a half-axis is 0, but must be from 1e-30 to 1e30");
}
