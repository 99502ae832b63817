//! `select`, `per_cell` and the eroded fractal, against their formulas.

use fractal_combinators::prelude::*;
use noise_math::derive_seed;

use crate::{Plane, SEED, assert_formula, scatter, values_at};

#[test]
fn select_takes_the_first_under_the_threshold_and_blends_within_the_falloff() {
    let [first, second, mask]: [Plane; 3] = [Perlin.boxed(), Simplex.boxed(), Value.boxed()];
    let select = first.clone().select(second.clone(), mask.clone(), 0.2);
    let parts = |point| [&first, &second, &mask].map(|noise| noise.sample(SEED, point));
    assert_formula(select.clone(), |point| parts(point)[usize::from(parts(point)[2] >= 0.2)]);
    assert_formula(select.falloff(0.3), |point| {
        let [a, b, mask] = parts(point);
        let t = ((mask + 0.1) / 0.6).clamp(0.0, 1.0);
        a + (b - a) * t * t * (3.0 - 2.0 * t)
    });

    let range = |threshold: f64| {
        let profile = first.clone().select(5, mask.clone(), threshold).profile();
        [profile.min(), profile.max()]
    };
    assert_eq!([range(0.0), range(2.0), range(-2.0)], [[-1.0, 5.0], [-1.0, 1.0], [5.0, 5.0]]);
    let undefined = |_: u64, _: [f64; 2]| f64::NAN;
    assert_formula(first.clone().select(undefined, 0, 1), |point| parts(point)[0]);
    assert!(first.select(1, undefined, 0).sample(SEED, [0.0; 2]).is_nan());
}

#[test]
fn per_cell_has_one_value_in_each_cell_and_tiles() {
    let (cells, source): (_, Plane) = (Worley::new(), Perlin.boxed());
    let biomes = source.clone().per_cell(cells).boxed();
    assert_formula(biomes.clone().scale(3), |point| {
        source.sample(SEED, cells.nearest_feature(SEED, point.map(|x| 3.0 * x)))
    });
    let [names, values] = [cells.output(WorleyOutput::Cell).boxed(), biomes.clone()]
        .map(|noise| values_at(&noise, SEED, scatter(2, 300, 3.0)));
    for (a, b) in (0..300).flat_map(|a| (0..a).map(move |b| (a, b))) {
        assert_eq!(names[a] == names[b], values[a] == values[b]);
    }
    let tiled = biomes.tile([2.5, 3.0]);
    assert_formula(tiled.clone(), |[x, y]| tiled.sample(SEED, [x + 2.5, y - 3.0]));
}

#[test]
fn eroded_octaves_are_damped_by_the_slope_so_far() {
    let source: Plane = Worley::new().boxed();
    let (mean, reach) = (source.profile().mean(), source.profile().max() - source.profile().mean());
    let eroded = source.clone().eroded().octaves(5).gain(0.6).lacunarity(1.9).frequency(0.7);
    assert_formula(eroded.clone().erosion(3), |point| {
        let (mut sum, mut total, mut slope) = (0.0, 0.0, [0.0_f64; 2]);
        for octave in 0..5 {
            let (weight, frequency) = (0.6_f64.powi(octave), 1.9_f64.powi(octave));
            let (value, gradient) = source.sample_with_gradient(
                derive_seed(SEED, octave as u64),
                point.map(|x| 0.7 * frequency * x),
            );
            sum += weight * (value - mean) / (1.0 + 3.0 * (slope[0].powi(2) + slope[1].powi(2)));
            total += weight;
            slope = [0, 1].map(|axis| slope[axis] + weight * frequency * gradient[axis] / reach);
        }
        mean + sum / total
    });
    let fbm = source.fbm().octaves(5).gain(0.6).lacunarity(1.9).frequency(0.7);
    assert_formula(eroded.erosion(0), |point| fbm.sample(SEED, point));
}

#[test]
fn eroded_slopes_hold_at_any_scale_and_in_both_floats() {
    for scale in [1e-3, 1.0, 100.0] {
        let double: Plane = Perlin.boxed().eroded().octaves(8).boxed().scale(scale).boxed();
        let single: BoxedNoise<f32, 2> =
            Perlin.boxed().eroded().octaves(8).boxed().scale(scale).boxed();
        for point in scatter::<2>(5, 40, 1.0 / scale) {
            let ([x, y], step) = (point.map(|x| f64::from(x as f32)), 1e-8 / scale);
            let wanted = (double.sample(SEED, [x + step, y]) - double.sample(SEED, [x - step, y]))
                / (2.0 * step);
            let rough = f64::from(single.sample_with_gradient(SEED, [x as f32, y as f32]).1[0]);
            assert!((double.sample_with_gradient(SEED, [x, y]).1[0] - wanted).abs() < 1e-6 * scale);
            assert!((rough - wanted).abs() < 1e-3 * scale, "{rough} is not {wanted}");
        }
    }
}
