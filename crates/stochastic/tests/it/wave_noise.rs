//! A field as a noise.

use noise_basis::prelude::*;
use noise_basis::{Layer, Tile};
use stochastic::{GaussianField, WaveNoise};

use crate::assert_mean;

fn noise<const D: usize>() -> WaveNoise<f64, D> {
    GaussianField::matern(2.0, 4.0)
        .unwrap()
        .variance(9.0)
        .unwrap()
        .waves_of(70, 1)
        .unwrap()
        .into_noise()
}

fn check_routes<const D: usize>() {
    let noise = noise::<D>();
    let layers = [Layer::new(0), Layer::new(5).with_amplitude(-0.3).scaled([1.7; D])];
    let xs: Vec<f64> = (0..300).map(|i| f64::from(i) * 0.3 - 4.0).collect();
    let (xs, ys) = if D == 1 { (&xs[..], &xs[..1]) } else { (&xs[..67], &xs[100..166]) };
    let (tile, stride) = (Tile::new(xs, ys, [0.7; D]), xs.len() + 3);
    let axes: [Vec<f64>; D] = std::array::from_fn(|axis| {
        let mut coordinates = vec![0.0; xs.len() * ys.len()];
        tile.write_axis(axis, &mut coordinates);
        coordinates
    });
    let (mut block, mut grid) = (vec![0.0; axes[0].len()], vec![0.0; stride * ys.len()]);
    noise.block_values(&layers, axes.each_ref().map(Vec::as_slice), &mut block);
    noise.tile_values(&layers, &tile, &mut grid, stride);
    for (at, value) in block.into_iter().enumerate() {
        let point = axes.each_ref().map(|axis| axis[at]);
        assert_eq!(value, noise.sample(0, point) - 0.3 * noise.sample(5, point.map(|x| x * 1.7)));
        assert_eq!(value, grid[at / xs.len() * stride + at % xs.len()]);
    }

    let (point, reach) = ([0.4; D], 1e-6);
    let (value, gradient) = noise.point_gradient(&layers[1], point);
    assert_eq!(value, noise.point_value(&layers[1], point));
    for axis in 0..D {
        let moved = |by: f64| {
            let mut point = point;
            point[axis] += by;
            noise.point_value(&layers[1], point)
        };
        assert!((gradient[axis] - (moved(reach) - moved(-reach)) / (2.0 * reach)).abs() < 1e-7);
    }
}

#[test]
fn every_route_has_the_same_bits_and_the_gradient_is_the_slope() {
    check_routes::<1>();
    check_routes::<2>();
    check_routes::<3>();
}

#[test]
fn seeds_are_unrelated_and_keep_the_stated_spread() {
    let (noise, point) = (noise::<2>(), [0.3, 0.8]);
    let values: Vec<f64> = (0..4000).map(|seed| noise.sample(seed, point)).collect();
    let profile = noise.profile();
    assert!((profile.deviation() - 3.0).abs() < 1e-12 && (profile.max() - 12.0).abs() < 1e-12);
    assert_mean("the variance", values.iter().map(|value| value * value), 9.0, 0.0);
    assert_mean("the size", values.iter().map(|value| value.abs()), profile.mean_deviation(), 0.0);
    assert_mean("the link", values.chunks(2).map(|pair| pair[0] * pair[1]), 0.0, 0.0);
    assert!(noise.sample(1, [f64::INFINITY, 0.0]).is_nan());
}

#[test]
fn a_long_record_is_refused_as_it_is_for_the_waves() {
    let field = GaussianField::<1>::from_spectrum([1e-4, 0.5], |f| 1.0 / (f * f)).unwrap();
    let (long, mut out) = (Grid::new([1 << 16]), vec![7.0_f64; 1 << 16]);
    let fault = field.waves(7).unwrap().into_noise().fill(0, &long, &mut out).unwrap_err();
    assert!(fault.to_string().contains("on_grid") && out[0] == 7.0, "{fault}");

    let chosen = field.waves_of(8, 7).unwrap();
    chosen.clone().into_noise().fill(0, &long, &mut out).unwrap();
    assert_eq!(out[5], chosen.sample([5.0], 0.0));
}

#[test]
fn the_size_of_its_features_follows_the_length() {
    // In the plane, half of this model's variance lies below √(2 ln 2) radians a length.
    for length in [0.01, 1.0, 300.0] {
        let noise =
            GaussianField::<2>::gaussian(length).unwrap().waves::<f64>(7).unwrap().into_noise();
        let median = (2.0 * 2.0_f64.ln()).sqrt() / (std::f64::consts::TAU * length);
        let ratio = 0.6 * f64::from(noise.outline().frequency) / median;
        // Five standard errors of the median of 1000 independent draws.
        assert!((ratio - 1.0).abs() < 0.12, "{length}: {ratio}");
    }
}
