//! The slopes of closures, which come from differences.

use fractal_combinators::prelude::*;

use crate::{SEED, scatter};

type Single = BoxedNoise<f32, 2>;
type Function = fn(f32) -> f32;

/// Its value is x, and it is declared to lie in a range.
fn ramp([min, max]: [f32; 2]) -> Single {
    let x = Perlin.scale_bias(0, 0).boxed().add((|_: u64, [x, _]: [f32; 2]| x).boxed());
    x.boxed().with_range(min, max).boxed()
}

fn hills() -> Single {
    Perlin.boxed().fbm().boxed()
}

/// For many points, the source's value and the slope that was found for the function there.
fn slopes(source: &Single, function: Function) -> Vec<[f32; 2]> {
    let mapped = source.clone().map(function);
    let ready = mapped.prepare(SEED).unwrap();
    let points: Vec<[f32; 2]> = scatter(1, 500, 9.0).map(|at| at.map(|it| it as f32)).collect();
    let [xs, ys] = [0, 1].map(|axis| points.iter().map(|at| at[axis]).collect::<Vec<_>>());
    let [mut values, mut east, mut north] = [[0.0; 500]; 3];
    mapped
        .sample_many_with_gradient(SEED, [&xs, &ys], &mut values, [&mut east, &mut north])
        .unwrap();
    let mut found = Vec::new();
    for (index, point) in points.into_iter().enumerate() {
        let jet = (values[index], [east[index], north[index]]);
        assert_eq!(
            [mapped.sample_with_gradient(SEED, point), ready.sample_with_gradient(point)],
            [jet; 2]
        );
        let (value, [rate, _]) = source.sample_with_gradient(SEED, point);
        found.extend((rate != 0.0).then(|| [value, east[index] / rate]));
    }
    found
}

#[test]
fn a_function_is_probed_only_within_the_range() {
    let power: Function = |value| {
        assert!((0.0..=1.0).contains(&value), "probed at {value}");
        value.powf(1.5)
    };
    let doubtful = hills().map((|value| 3.0 * value) as Function).boxed();
    for source in [hills(), doubtful] {
        for [value, slope] in slopes(&source.clamp(0, 1).boxed(), power) {
            assert!((slope / (1.5 * value.sqrt()) - 1.0).abs() < 0.06, "{slope} at {value}");
        }
    }
}

#[test]
fn at_the_ends_of_a_range_the_slope_of_a_parabola_is_right() {
    for [min, max] in [[0.0, 1.0], [-3.0, -2.0], [0.0, 1e-3], [2000.0, 2100.0]] {
        let square = ramp([min, max]).map((|value| value * value) as Function);
        for at in [min, min + 1e-4 * (max - min), max] {
            let slope = square.sample_with_gradient(SEED, [at, 0.0]).1[0];
            assert!((slope - 2.0 * at).abs() <= 2e-3 * max.abs(), "{slope} at {at}");
        }
    }
}

#[test]
fn a_function_with_values_on_one_side_only_has_a_finite_slope() {
    let floor = hills().map((|value| value.max(0.0)) as Function).boxed();
    let found = slopes(&floor, f32::sqrt);
    assert!(found.len() > 200 && found.iter().all(|[_, slope]| slope.is_finite()));
}

#[test]
fn slopes_of_large_values_are_right_to_a_thousandth() {
    let cases: [(Function, Function, f32); 5] = [
        (|h| h * 1.1, |_| 1.1, 1.1),
        (|h| h * 1.1 - 3300.0, |_| 1.1, 1.1),
        (|h| h * h, |h| 2.0 * h, 6000.0),
        (|h| (h / 64.0).sin(), |h| (h / 64.0).cos() / 64.0, 1.0 / 64.0),
        // A long step would miss features this fine.
        (f32::sin, f32::cos, 1.0),
    ];
    let heights = hills().scale_bias(200, 3000).boxed();
    for (function, derivative, scale) in cases {
        for [height, slope] in slopes(&heights, function) {
            assert!((slope - derivative(height)).abs() < 1e-3 * scale, "{slope} at {height}");
        }
    }
    for level in [9.0, 50.0, -4e4, 1e9, 1e30] {
        let found = slopes(&hills().scale_bias(level / 10.0, level).boxed(), |h| h * 1.1);
        assert!(found.iter().all(|[_, slope]| (slope / 1.1 - 1.0).abs() < 1e-3), "{level}");
    }
    // Only a point within a step of an edge sees it.
    assert!(slopes(&heights, f32::floor).iter().filter(|[_, slope]| *slope != 0.0).count() < 15);
}

#[test]
fn large_results_that_change_slowly_have_the_right_slopes() {
    let cases: [(f64, Function, Function); 3] = [
        (1000.0, |h| 288.15 - 0.0065 * h, |_| -0.0065),
        (
            1000.0,
            |h| 101_325.0 * (-h / 8400.0).exp(),
            |h| -101_325.0 / 8400.0 * (-h / 8400.0).exp(),
        ),
        (40.0, |h| h + 3000.0, |_| 1.0),
    ];
    for (reach, function, derivative) in cases {
        for [height, slope] in slopes(&hills().scale_bias(reach, 0).boxed(), function) {
            assert!((slope / derivative(height) - 1.0).abs() < 1e-3, "{slope} at {height}");
        }
    }
}

#[test]
fn small_values_take_a_plain_central_difference() {
    let (function, reach): (Function, f32) = (|value| value * value * value + value, 1.0 / 512.0);
    let mapped = hills().map(function);
    for point in scatter(1, 200, 9.0).map(|at| at.map(|it| it as f32)) {
        let (value, rates) = hills().sample_with_gradient(SEED, point);
        let (ahead, behind) = (value + reach, value - reach);
        let slope = (function(ahead) - function(behind)) / (ahead - behind);
        assert_eq!(mapped.sample_with_gradient(SEED, point).1, rates.map(|rate| rate * slope));
    }
}

#[test]
fn a_map_of_large_coordinates_has_the_right_slopes() {
    for (factor, offset, reach) in [(1.1, 2000.0, 3000.0), (1.1, 2000.0, 4.0), (0.001, 5.0, 4.0)] {
        let (base, map) = (hills(), move |[x, y]: [f32; 2]| [factor * x, factor * y + offset]);
        let moved = base.clone().map_input(map);
        for point in scatter(1, 200, reach).map(|at| at.map(|it| it as f32)) {
            let [east, north] = base.sample_with_gradient(SEED, map(point)).1;
            let found = moved.sample_with_gradient(SEED, point).1.map(|slope| slope / factor);
            let error = (found[0] - east).hypot(found[1] - north);
            assert!(error < 1e-3 * east.hypot(north), "{error} at {point:?}");
        }
    }
}
