//! Each basis against its textbook formula, by brute force in `f64`, with the hash written out plainly.

use std::array;

use noise_basis::Real;
use noise_basis::prelude::*;
use noise_math::derive_seed;

const SHIFTS: [f32; 4] = [0.381_966, 0.585_786_4, 0.442_695, 0.618_034];
const SEED: u64 = 11;

fn uniform(stream: u64, index: usize) -> f64 {
    (derive_seed(derive_seed(stream, index as u64), 0) >> 44) as f64 / f64::from(1 << 20)
}

/// Points on both sides of zero that `f32` holds exactly.
fn scatter<const D: usize>(count: usize) -> Vec<[f64; D]> {
    (0..count)
        .map(|index| array::from_fn(|axis| 16.0 * uniform(axis as u64, index) - 8.0))
        .collect()
}

fn hash_at<const D: usize>(cell: [f64; D]) -> u32 {
    const STRIDES: [u32; 4] = [0x6A09_E667, 0xBB67_AE85, 0x3C6E_F373, 0x510E_527F];
    let first = derive_seed(SEED, 0);
    let second = derive_seed(first, 0);
    let keys = [first, first >> 32, second, second >> 32].map(|key| key as u32);
    let [x, y, z, w] = array::from_fn(|axis| {
        let Some(&at) = cell.get(axis) else { return 0 };
        let bits = (at as i32 as u32).wrapping_mul(STRIDES[axis]).wrapping_add(keys[axis]);
        if axis < 2 { (bits ^ (bits >> 15)) | 1 } else { (bits ^ (bits >> 14)) & !1 }
    });
    if D > 1 {
        return (x ^ w).wrapping_mul(y ^ z);
    }
    let mixed = x.wrapping_mul(keys[1] | 1);
    (mixed ^ (mixed >> 15)).wrapping_mul(STRIDES[1])
}

fn gradient<const D: usize>(hash: u32) -> [f64; 4] {
    let bit = |place: u32| hash >> place & 1 == 1;
    let sign = |negative: bool| if negative { -1.0 } else { 1.0 };
    let pair = |top: u32| {
        if bit(top - 1) { [2.0 * sign(bit(top)), 0.0] } else { [0.0, 2.0 * sign(bit(top))] }
    };
    let ([x, y], [z, w]) = (pair(29), pair(31));
    match D {
        1 => [level(hash, [0.0]), 0.0, 0.0, 0.0],
        2 => {
            let (across, down) = if bit(23) { (1.0, 0.5) } else { (0.5, 1.0) };
            [
                across * sign(bit(31)),
                down * sign(hash.wrapping_add(0x4080_0000) >> 31 == 1),
                0.0,
                0.0,
            ]
        }
        3 => [x, y, f64::from(2_f32.sqrt()) * sign(bit(31)), 0.0],
        _ => [x, y, z, w],
    }
}

/// The lattice points from `first` to `last` cells away on each axis.
fn around<const D: usize>(
    point: [f64; D],
    first: i32,
    last: i32,
) -> impl Iterator<Item = [f64; D]> {
    let side = last - first + 1;
    (0..side.pow(D as u32)).map(move |index| {
        array::from_fn(|axis| {
            point[axis].floor() + f64::from(first + index / side.pow(axis as u32) % side)
        })
    })
}

fn minus<const D: usize>(a: [f64; D], b: [f64; D]) -> [f64; D] {
    array::from_fn(|axis| a[axis] - b[axis])
}

fn shifted<const D: usize>(point: [f64; D]) -> [f64; D] {
    array::from_fn(|axis| point[axis] + f64::from(SHIFTS[axis]))
}

fn ramp<const D: usize>(hash: u32, offset: [f64; D]) -> f64 {
    gradient::<D>(hash).iter().zip(offset).map(|(slope, step)| slope * step).sum()
}

fn level<const D: usize>(hash: u32, _offset: [f64; D]) -> f64 {
    f64::from(hash as i32) / 2f64.powi(31)
}

/// The steepest ramp that any hash gives.
fn steepest<const D: usize>(_hash: u32, offset: [f64; D]) -> f64 {
    (0..32_u32)
        .map(|bits| ramp((bits >> 1 << 28) | (bits & 1) << 23, offset))
        .fold(ramp(i32::MAX as u32, offset), f64::max)
}

type Corner<const D: usize> = fn(u32, [f64; D]) -> f64;

fn blended<const D: usize>(point: [f64; D], fade: Fade, corner: Corner<D>) -> f64 {
    let curve = |t: f64| match fade {
        Fade::Linear => t,
        Fade::Cubic => 3.0 * t.powi(2) - 2.0 * t.powi(3),
        Fade::Quintic => 6.0 * t.powi(5) - 15.0 * t.powi(4) + 10.0 * t.powi(3),
        _ => unreachable!("{fade:?} has no formula here"),
    };
    let point = shifted(point);
    let term = |cell| {
        minus(point, cell).map(|d| curve(1.0 - d.abs())).iter().product::<f64>()
            * corner(hash_at(cell), minus(point, cell))
    };
    around(point, 0, 1).map(term).sum()
}

/// Sums over every lattice point nearby, so a corner wrongly left out would show.
fn simplex<const D: usize>(point: [f64; D], corner: Corner<D>) -> f64 {
    let root = (D as f64 + 1.0).sqrt();
    let skewed = shifted(point.map(|x| x + point.iter().sum::<f64>() * (root - 1.0) / D as f64));
    let term = |cell| {
        let apart = minus(skewed, cell);
        let offset = apart.map(|d| d - apart.iter().sum::<f64>() * (1.0 - 1.0 / root) / D as f64);
        let room = 0.5 - offset.iter().map(|d| d * d).sum::<f64>();
        if room > 0.0 { room.powi(4) * corner(hash_at(cell), offset) } else { 0.0 }
    };
    around(skewed, -1, 2).map(term).sum()
}

fn catmull_rom<const D: usize>(point: [f64; D]) -> f64 {
    let kernel = |d: f64| match d.abs() {
        d if d < 1.0 => 1.5 * d.powi(3) - 2.5 * d.powi(2) + 1.0,
        d => -0.5 * d.powi(3) + 2.5 * d.powi(2) - 4.0 * d + 2.0,
    };
    let point = shifted(point);
    around(point, -1, 2)
        .map(|cell| {
            minus(point, cell).map(kernel).iter().product::<f64>() * level(hash_at(cell), cell)
        })
        .sum()
}

/// The factor by which `noise` exceeds `formula`, which must be the same everywhere.
fn scale_of<const D: usize>(noise: &dyn Noise<f64, D>, formula: &dyn Fn([f64; D]) -> f64) -> f64 {
    let pairs: Vec<(f64, f64)> =
        scatter(200).into_iter().map(|point| (noise.sample(SEED, point), formula(point))).collect();
    let scale = pairs.iter().map(|(ours, theirs)| ours * theirs).sum::<f64>()
        / pairs.iter().map(|(_, theirs)| theirs * theirs).sum::<f64>();
    for (ours, theirs) in pairs {
        assert!((ours - scale * theirs).abs() < 1e-12, "{D}-D: {ours} is not {scale} × {theirs}");
    }
    scale
}

/// The maximum of `bound`, by a random search that narrows on its best point.
fn worst_case<const D: usize>(bound: &dyn Fn([f64; D]) -> f64) -> f64 {
    let mut best = ([0.0; D], 0.0);
    for trial in 0..1200 {
        let reach = 0.99_f64.powi((trial as i32 - 400).max(0));
        let point =
            array::from_fn(|axis| best.0[axis] + reach * (uniform(axis as u64, trial) - 0.5));
        best = Some((point, bound(point))).filter(|tried| tried.1 > best.1).unwrap_or(best);
    }
    best.1
}

fn check_smooth_bases<const D: usize>() {
    let near_one = |name: &str, reach: f64| {
        assert!((0.995..=0.99995).contains(&reach), "{name} in {D}-D reaches {reach}")
    };
    for fade in [Fade::Linear, Fade::Cubic, Fade::Quintic] {
        let scale = scale_of::<D>(&Perlin.fade(fade), &|point| blended(point, fade, ramp));
        near_one("Perlin", scale * worst_case::<D>(&|point| blended(point, fade, steepest)));
        near_one("value", scale_of::<D>(&Value.fade(fade), &|point| blended(point, fade, level)));
    }
    let scale = scale_of::<D>(&Simplex, &|point| simplex(point, ramp));
    near_one("simplex", scale * worst_case::<D>(&|point| simplex(point, steepest)));
    near_one("cubic value", scale_of::<D>(&CubicValue, &catmull_rom) * 1.25_f64.powi(D as i32));
}

#[test]
fn smooth_bases_follow_their_formulas_and_their_worst_cases_just_reach_one() {
    check_smooth_bases::<1>();
    check_smooth_bases::<2>();
    check_smooth_bases::<3>();
    check_smooth_bases::<4>();
}

/// The offset to every feature within `reach` cells, with its cell's hash.
fn features<const D: usize>(point: [f64; D], jitter: f64, reach: i32) -> Vec<([f64; D], u32)> {
    let feature = |cell: [f64; D]| {
        let hash = hash_at(cell);
        let fields =
            [0, 1, 2, 3].map(|steps| hash.wrapping_mul(0x93D7_65DD_u32.wrapping_pow(steps)));
        (
            minus(
                array::from_fn(|axis| cell[axis] + 0.5 + 0.5 * jitter * level(fields[axis], cell)),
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
    let nearby: Vec<_> = points.iter().map(|&point| features(point, jitter, reach)).collect();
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
                        Worley::new().metric(metric).jitter(jitter).output(output),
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
            let value = level((first.2 ^ (first.2 >> 15)).wrapping_mul(0x297A_2D39), first.1);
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
