//! Worley noise against a wide search by brute force.

use std::array;

use noise_basis::Real;
use noise_basis::prelude::*;

use crate::reference::{SEED, around, hash_at, level, minus, scatter};

/// The offset to every feature within `reach` cells, with its cell's hash.
fn features<const D: usize>(
    point: [f64; D],
    (refined, jitter): (bool, f64),
    reach: i32,
) -> Vec<([f64; D], u32)> {
    let feature = |cell: [f64; D]| {
        let hash = hash_at(refined, cell);
        let fields =
            [0, 1, 2, 3].map(|steps| hash.wrapping_mul(0x93D7_65DD_u32.wrapping_pow(steps)));
        (
            minus(
                array::from_fn(|axis| cell[axis] + 0.5 + 0.5 * jitter * level(fields[axis])),
                point,
            ),
            hash,
        )
    };
    around(point, -reach, reach).map(feature).collect()
}

fn length<const D: usize>(offset: [f64; D], metric: Metric) -> f64 {
    let sizes = offset.map(f64::abs).into_iter();
    match metric {
        Metric::Euclidean => sizes.map(|d| d * d).sum::<f64>().sqrt(),
        Metric::Manhattan => sizes.sum(),
        Metric::Chebyshev => sizes.fold(0.0, f64::max),
        Metric::Minkowski(p) => sizes.map(|d| d.powf(p)).sum::<f64>().powf(1.0 / p),
        _ => unreachable!("{metric:?} has no formula here"),
    }
}

fn check_worley<T: Real, const D: usize>(count: usize, reach: i32, jitter: f64) {
    let points = scatter::<D>(count);
    let axes: [Vec<T>; D] =
        array::from_fn(|axis| points.iter().map(|point| T::from_f64(point[axis])).collect());
    let nearby: Vec<_> =
        points.iter().map(|&point| features(point, (false, jitter), reach)).collect();
    let mut beyond_three_cells = 0;
    for metric in [
        Metric::Euclidean,
        Metric::Manhattan,
        Metric::Chebyshev,
        Metric::Minkowski(1.5),
        Metric::Minkowski(16.0),
    ] {
        let [f1, f2, gap, cell] =
            [WorleyOutput::F1, WorleyOutput::F2, WorleyOutput::F2MinusF1, WorleyOutput::Cell].map(
                |output| {
                    let (worley, mut out) = (
                        Worley::new().plain().metric(metric).jitter(jitter).output(output),
                        vec![T::ZERO; count],
                    );
                    worley.sample_many(SEED, axes.each_ref().map(Vec::as_slice), &mut out).unwrap();
                    out
                },
            );
        for (index, features) in nearby.iter().enumerate() {
            // No metric is shorter than the longest axis, so only features within the second's reach can matter.
            let within = |(offset, _): &&([f64; D], u32)| {
                length(*offset, Metric::Chebyshev) < f2[index].to_f64() + 0.01
            };
            let mut found: Vec<_> = features
                .iter()
                .filter(within)
                .map(|&(offset, hash)| (length(offset, metric), offset, hash))
                .collect();
            found.sort_by(|a, b| a.0.total_cmp(&b.0));
            let (first, second, tolerance) = (found[0], found[1], 16.0 * T::EPSILON.to_f64());
            let value = level((first.2 ^ (first.2 >> 15)).wrapping_mul(0x297A_2D39));
            let tied = second.0 - first.0 < tolerance;
            for (ours, wanted) in
                [(&f1, first.0), (&f2, second.0), (&gap, second.0 - first.0), (&cell, value)]
                    .iter()
                    .take(4 - usize::from(tied))
            {
                assert!(
                    (ours[index].to_f64() - wanted).abs() < tolerance,
                    "{metric:?} at {:?}: {} is not {wanted}",
                    points[index],
                    ours[index]
                );
            }
            let far = |axis: usize| {
                ((points[index][axis] + second.1[axis]).floor() - points[index][axis].floor()).abs()
                    > 1.0
            };
            beyond_three_cells += usize::from((0..D).any(far));
        }
    }
    assert!(
        D == 1 || jitter < 1.0 || beyond_three_cells > 0,
        "no point in {D}-D needed more than 3 cells a side"
    );
}

#[test]
fn worley_equals_a_wide_brute_force_search() {
    for jitter in [1.0, 0.6, 0.0] {
        let share = if jitter == 1.0 { 1 } else { 10 };
        check_worley::<f32, 1>(1000, 4, jitter);
        check_worley::<f32, 2>(10_000 / share, 3, jitter);
        check_worley::<f64, 2>(10_000 / share, 3, jitter);
        check_worley::<f32, 3>(6000 / share, 3, jitter);
        check_worley::<f64, 4>(2000 / share, 3, jitter);
    }
}

fn check_further_outputs<T: Real, const D: usize>(count: usize, refined: bool, jitter: f64) {
    let (points, tolerance) = (scatter::<D>(count), 64.0 * T::EPSILON.to_f64());
    let axes: [Vec<T>; D] =
        array::from_fn(|axis| points.iter().map(|point| T::from_f64(point[axis])).collect());
    let cells = Worley::new().jitter(jitter);
    let values = |worley: Worley| {
        let (noise, mut out) =
            (if refined { worley.boxed() } else { worley.plain().boxed() }, vec![T::ZERO; count]);
        noise.sample_many(SEED, axes.each_ref().map(Vec::as_slice), &mut out).unwrap();
        assert!(out.iter().all(|&value| value <= noise.profile().max()), "{worley:?}");
        out
    };
    let metrics = [Metric::Euclidean, Metric::Manhattan, Metric::Chebyshev, Metric::Minkowski(3.0)];
    let thirds = metrics.map(|metric| values(cells.metric(metric).output(WorleyOutput::F3)));
    let (nearest, edges) = (values(cells), values(cells.output(WorleyOutput::Edge)));
    for (index, &point) in points.iter().enumerate() {
        let mut offsets: Vec<[f64; D]> =
            features(point, (refined, jitter), 3).into_iter().map(|found| found.0).collect();
        let assert_near = |what: &str, ours: T, wanted: f64| {
            assert!(
                (ours.to_f64() - wanted).abs() < tolerance,
                "{what} at {point:?}: {ours} is not {wanted}"
            );
        };
        for (metric, thirds) in metrics.into_iter().zip(&thirds) {
            let within = offsets.iter().filter(|offset| {
                length(**offset, Metric::Chebyshev) < thirds[index].to_f64() + 0.01
            });
            let mut lengths: Vec<f64> = within.map(|&offset| length(offset, metric)).collect();
            lengths.sort_by(f64::total_cmp);
            assert_near("F3", thirds[index], lengths[2]);
        }
        let square = |offset: [f64; D]| offset.iter().map(|part| part * part).sum::<f64>();
        offsets.select_nth_unstable_by(0, |a, b| square(*a).total_cmp(&square(*b)));
        let own = offsets[0];
        let to_bisector = |&other: &[f64; D]| {
            (square(other) - square(own)) / (2.0 * square(minus(other, own)).sqrt())
        };
        let edge = offsets[1..].iter().map(to_bisector).fold(f64::INFINITY, f64::min);
        assert_near("F1", nearest[index], square(own).sqrt());
        assert_near("the edge", edges[index], edge);
        let at = point.map(T::from_f64);
        let find = |at| {
            if refined {
                cells.nearest_feature(SEED, at)
            } else {
                cells.plain().nearest_feature(SEED, at)
            }
        };
        let feature: [T; D] = find(at);
        for axis in (0..D).filter(|_| edge > tolerance) {
            assert_near("the feature", feature[axis], point[axis] + own[axis]);
        }
        assert_eq!(find(feature), feature, "a cell has one name");
    }
}

#[test]
fn f3_the_edge_and_the_nearest_feature_equal_brute_force() {
    for (refined, jitter) in [(true, 1.0), (false, 1.0), (true, 0.5), (true, 0.0)] {
        check_further_outputs::<f32, 1>(300, refined, jitter);
        check_further_outputs::<f32, 2>(2000, refined, jitter);
        check_further_outputs::<f64, 2>(500, refined, jitter);
        check_further_outputs::<f32, 3>(500, refined, jitter);
        check_further_outputs::<f64, 4>(100, refined, jitter);
    }
}

#[test]
fn an_edge_needs_the_euclidean_metric() {
    let edge = Worley::new().output(WorleyOutput::Edge);
    let error = edge.metric(Metric::Manhattan).validate().unwrap_err().to_string();
    assert_eq!(
        error,
        "the metric's exponent is 1, but must be 2 (Euclidean) for the distance to an edge"
    );
    let point = [0.3_f32, 1.2];
    assert_eq!(edge.metric(Metric::Minkowski(2.0)).sample(7, point), edge.sample(7, point));
    assert!(edge.jitter(2).nearest_feature(7, point)[0].is_nan());
}
