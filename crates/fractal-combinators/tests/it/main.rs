//! Tests of the composition language. Most go through boxes, which keeps the time to compile them short.

mod bounds;
mod charts;
mod closures;
mod curves;
mod detail;
mod evenness;
mod folds;
mod fractals;
mod gullies;
mod interpolated;
mod links;
mod meshes;
mod mixtures;
mod nestings;
mod overflow;
mod points;
mod probes;
mod ranges;
mod remedies;
mod skipping;
mod spectra;
mod surface;
mod terrain;
mod wrappers;

use fractal_combinators::prelude::*;
use noise_math::derive_seed;

type Plane = BoxedNoise<f64, 2>;

/// A uniform number in [0, 1).
fn uniform(stream: u64, index: usize) -> f64 {
    (derive_seed(derive_seed(stream, index as u64), 0) >> 11) as f64 / 2f64.powi(53)
}

/// Points spread over ±`reach`.
fn scatter<const D: usize>(seed: u64, count: usize, reach: f64) -> impl Iterator<Item = [f64; D]> {
    (0..count).map(move |index| {
        std::array::from_fn(|axis| reach * (2.0 * uniform(seed ^ axis as u64, index) - 1.0))
    })
}

fn values_at<const D: usize>(
    noise: &BoxedNoise<f64, D>,
    seed: u64,
    points: impl Iterator<Item = [f64; D]>,
) -> Vec<f64> {
    let points: Vec<[f64; D]> = points.collect();
    let axes: [Vec<f64>; D] =
        std::array::from_fn(|axis| points.iter().map(|point| point[axis]).collect());
    let mut out = vec![0.0; points.len()];
    noise.sample_many(seed, axes.each_ref().map(Vec::as_slice), &mut out).unwrap();
    out
}

/// Checks a noise against a formula at scattered points.
#[track_caller]
fn assert_formula<const D: usize>(noise: impl Noise<f64, D>, formula: impl Fn([f64; D]) -> f64) {
    for point in scatter(1, 100, 5.0) {
        let (got, wanted) = (noise.sample(SEED, point), formula(point));
        assert!((got - wanted).abs() < 1e-11, "{got} is not {wanted} at {point:?}");
    }
}

const SEED: u64 = 7;
