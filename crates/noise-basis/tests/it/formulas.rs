//! Each smooth basis against its textbook formula, by brute force in `f64`.

use std::array;

use noise_basis::prelude::*;

use crate::reference::{SEED, around, gradient, hash_at, level, minus, scatter, uniform};

const SHIFTS: [f32; 4] = [0.381_966, 0.585_786_4, 0.442_695, 0.618_034];

fn shifted<const D: usize>(point: [f64; D]) -> [f64; D] {
    array::from_fn(|axis| point[axis] + f64::from(SHIFTS[axis]))
}

fn ramp<const D: usize>(refined: bool, hash: u32, offset: [f64; D]) -> f64 {
    gradient::<D>(refined, hash).iter().zip(offset).map(|(slope, step)| slope * step).sum()
}

/// The steepest ramp that any hash gives.
fn steepest<const D: usize>(refined: bool, offset: [f64; D]) -> f64 {
    if refined && D == 4 {
        // The plane's vector is chosen apart from the rest, so the steepest serves for all.
        let top = |bits: &u32| ramp(true, bits << 27, [offset[0], offset[1 % D]]);
        let best = (0..32).max_by(|a, b| top(a).total_cmp(&top(b))).unwrap();
        return (0..32).map(|rest| ramp(true, best << 27 | rest << 22, offset)).fold(0.0, f64::max);
    }
    let hash = |bits: u32| if refined { bits << 27 } else { (bits >> 1 << 28) | (bits & 1) << 23 };
    let ramps = (0..32).map(|bits| ramp(refined, hash(bits), offset));
    ramps.fold(ramp(refined, i32::MAX as u32, offset), f64::max)
}

/// What a lattice point adds, from its place and the offset from it.
type Corner<'a, const D: usize> = &'a dyn Fn([f64; D], [f64; D]) -> f64;

fn blended<const D: usize>(point: [f64; D], fade: Fade, corner: Corner<'_, D>) -> f64 {
    let curve = |t: f64| match fade {
        Fade::Linear => t,
        Fade::Cubic => 3.0 * t.powi(2) - 2.0 * t.powi(3),
        Fade::Quintic => 6.0 * t.powi(5) - 15.0 * t.powi(4) + 10.0 * t.powi(3),
        _ => unreachable!("{fade:?} has no formula here"),
    };
    let point = shifted(point);
    let term = |cell| {
        minus(point, cell).map(|d| curve(1.0 - d.abs())).iter().product::<f64>()
            * corner(cell, minus(point, cell))
    };
    around(point, 0, 1).map(term).sum()
}

/// Sums over every lattice point nearby, so a corner wrongly left out would show.
fn simplex<const D: usize>(point: [f64; D], reach: f64, corner: Corner<'_, D>) -> f64 {
    let root = (D as f64 + 1.0).sqrt();
    let skewed = shifted(point.map(|x| x + point.iter().sum::<f64>() * (root - 1.0) / D as f64));
    let term = |cell| {
        let apart = minus(skewed, cell);
        let offset = apart.map(|d| d - apart.iter().sum::<f64>() * (1.0 - 1.0 / root) / D as f64);
        let room = reach - offset.iter().map(|d| d * d).sum::<f64>();
        if room > 0.0 { room.powi(4) * corner(cell, offset) } else { 0.0 }
    };
    around(skewed, -1, 2).map(term).sum()
}

fn catmull_rom<const D: usize>(refined: bool, point: [f64; D]) -> f64 {
    let kernel = |d: f64| match d.abs() {
        d if d < 1.0 => 1.5 * d.powi(3) - 2.5 * d.powi(2) + 1.0,
        d => -0.5 * d.powi(3) + 2.5 * d.powi(2) - 4.0 * d + 2.0,
    };
    let point = shifted(point);
    around(point, -1, 2)
        .map(|cell| {
            minus(point, cell).map(kernel).iter().product::<f64>() * level(hash_at(refined, cell))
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
    // Many gradients in 3-D make many local peaks.
    let starts = if D == 3 { 8 } else { 1 };
    (0..starts).map(|start| climb(bound, 4 * start)).fold(0.0, f64::max)
}

fn climb<const D: usize>(bound: &dyn Fn([f64; D]) -> f64, stream: u64) -> f64 {
    let mut best = ([0.0; D], 0.0);
    for trial in 0..1200 {
        let reach = 0.99_f64.powi((trial as i32 - 400).max(0));
        let point = array::from_fn(|axis| {
            best.0[axis] + reach * (uniform(stream + axis as u64, trial) - 0.5)
        });
        best = Some((point, bound(point))).filter(|tried| tried.1 > best.1).unwrap_or(best);
    }
    best.1
}

fn check_smooth_bases<const D: usize>(refined: bool) {
    macro_rules! basis {
        ($basis:expr) => {
            &if refined { $basis.boxed() } else { $basis.plain().boxed() }
        };
    }
    let near_one = |name: &str, reach: f64| {
        assert!((0.995..=0.99995).contains(&reach), "{name} in {D}-D reaches {reach}")
    };
    let sloped = &|cell, offset| ramp(refined, hash_at(refined, cell), offset);
    let (flat, worst) =
        (&|cell, _| level(hash_at(refined, cell)), &|_, offset| steepest(refined, offset));
    for fade in [Fade::Linear, Fade::Cubic, Fade::Quintic] {
        let scale = scale_of::<D>(basis!(Perlin.fade(fade)), &|point| blended(point, fade, sloped));
        near_one("Perlin", scale * worst_case::<D>(&|point| blended(point, fade, worst)));
        near_one(
            "value",
            scale_of::<D>(basis!(Value.fade(fade)), &|point| blended(point, fade, flat)),
        );
    }
    let wide = refined.then_some((&SuperSimplex as &dyn Noise<f64, D>, 2.0 / 3.0));
    for (noise, reach) in wide.into_iter().chain([(basis!(Simplex) as _, 0.5)]) {
        let scale = scale_of::<D>(noise, &|point| simplex(point, reach, sloped));
        // The refined gradients are not in opposite pairs, so the lowest value may be the farthest.
        let lowest = &|_, offset: [f64; D]| steepest(refined, offset.map(|part| -part));
        let ends = [worst as Corner<'_, D>, lowest]
            .map(|end| worst_case::<D>(&|point| simplex(point, reach, end)));
        near_one("simplex", scale * ends[0].max(ends[1]));
    }
    near_one(
        "cubic value",
        scale_of::<D>(basis!(CubicValue), &|point| catmull_rom(refined, point))
            * 1.25_f64.powi(D as i32),
    );
}

#[test]
fn smooth_bases_follow_their_formulas_and_their_worst_cases_just_reach_one() {
    for refined in [false, true] {
        check_smooth_bases::<1>(refined);
        check_smooth_bases::<2>(refined);
        check_smooth_bases::<3>(refined);
        check_smooth_bases::<4>(refined);
    }
}

#[test]
fn refined_gradients_are_unit_vectors_with_the_moments_of_a_sphere() {
    fn check<const D: usize>() {
        let all: Vec<[f64; 4]> = (0..1024).map(|bits| gradient::<D>(true, bits << 22)).collect();
        for direction in scatter::<D>(20) {
            let length = direction.iter().map(|part| part * part).sum::<f64>().sqrt();
            let along = |slope: &[f64; 4]| {
                (0..D).map(|axis| slope[axis] * direction[axis]).sum::<f64>() / length
            };
            let sphere = [0.0, 1.0 / D as f64, 0.0, 3.0 / (D * (D + 2)) as f64];
            for (power, wanted) in (1..).zip(sphere) {
                let found = all.iter().map(|slope| along(slope).powi(power)).sum::<f64>() / 1024.0;
                assert!((found - wanted).abs() < 0.002, "moment {power} in {D}-D is {found}");
            }
        }
        assert!(all.iter().all(|slope| {
            (slope[..D].iter().map(|part| part * part).sum::<f64>() - 1.0).abs() < 1e-5
        }));
    }
    check::<2>();
    check::<3>();
    check::<4>();
}
