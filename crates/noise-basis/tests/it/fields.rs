//! What the fields look like: spread, continuity, and the absence of repeats.
//!
//! Samples lie many cells apart, so they are independent. Each statistical check allows `Z` standard
//! errors; with under 20 000 of them, a run raises a false alarm less than once in 20 000.

use noise_basis::Real;
use noise_basis::prelude::*;
use noise_spectra::strategies::{config, seeds};
use proptest::prelude::*;

use crate::{Basis, bases, in_every_form, scatter};

const Z: f64 = 6.0;
const REACH: f64 = 30_000.0;

fn mean(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = values.len() as f64;
    values.sum::<f64>() / count
}

/// Checks the mean of `terms` against a figure that is itself good to `slack`.
fn assert_mean(what: &str, terms: &[f64], wanted: f64, slack: f64) {
    let found = mean(terms.iter().copied());
    let error = (mean(terms.iter().map(|term| (term - found).powi(2))) / terms.len() as f64).sqrt();
    assert!(
        (found - wanted).abs() <= Z * error + slack,
        "{what} is {found}, not {wanted} ± {}",
        Z * error + slack
    );
}

fn assert_unrelated(what: &str, a: &[f64], b: &[f64]) {
    let (mean_a, mean_b) = (mean(a.iter().copied()), mean(b.iter().copied()));
    let products: Vec<f64> = a.iter().zip(b).map(|(a, b)| (a - mean_a) * (b - mean_b)).collect();
    assert_mean(&format!("the covariance of {what}"), &products, 0.0, 0.0);
}

fn assert_profile<T: Real, const D: usize>(basis: &Basis<T, D>, values: &[f64]) {
    let (profile, name) = (basis.noise.profile(), &basis.name);
    let (centre, deviation) = (profile.mean().to_f64(), profile.deviation().to_f64());
    let slack = if name.contains("Worley") { 0.01 } else { 0.002 };
    let apart: Vec<f64> = values.iter().map(|value| (value - centre).abs()).collect();
    assert_mean(&format!("the mean of {name}"), values, centre, slack);
    assert_mean(
        &format!("the mean deviation of {name}"),
        &apart,
        profile.mean_deviation().to_f64(),
        slack,
    );
    let squares: Vec<f64> = apart.iter().map(|apart| apart * apart).collect();
    assert_mean(
        &format!("the variance of {name}"),
        &squares,
        deviation * deviation,
        2.0 * deviation * slack,
    );
    assert!(
        values
            .iter()
            .all(|&value| profile.min().to_f64() <= value && value <= profile.max().to_f64()),
        "{name} leaves its range"
    );
}

fn random_bases<T: Real, const D: usize>() -> impl Iterator<Item = Basis<T, D>> {
    bases().into_iter().filter(|basis| basis.random)
}

fn moved<const D: usize>(points: &[Vec<f64>; D], by: impl Fn(usize, f64) -> f64) -> [Vec<f64>; D] {
    std::array::from_fn(|axis| points[axis].iter().map(|&x| by(axis, x)).collect())
}

fn check_profiles<T: Real, const D: usize>() {
    for basis in bases::<T, D>() {
        let values: Vec<f64> =
            (0..16).flat_map(|seed| basis.at(seed, &scatter(seed << 8, 2048, REACH))).collect();
        assert_profile(&basis, &values);
        if T::IS_DOUBLE {
            assert_profile(&basis, &basis.at(1, &moved(&scatter(2, 8192, REACH), |_, x| x + 1e12)));
        }
    }
}

#[test]
fn range_and_spread_are_as_stated_at_the_origin_and_at_1e12() {
    in_every_form!(check_profiles());
}

fn check_whole_numbers<T: Real, const D: usize>(seed: u64) {
    for basis in random_bases::<T, D>() {
        let spread = |values: Vec<f64>| {
            let centre = mean(values.iter().copied());
            mean(values.iter().map(|value| (value - centre).powi(2))).sqrt()
                / basis.noise.profile().deviation().to_f64()
        };
        for (reach, offset) in [(500.0, 0.0), (500.0, 0.5), (4e6, 0.0)] {
            // Simplex noise skews the point first, and `f32` cannot hold the fraction of such a sum.
            if reach < 1e6 || T::IS_DOUBLE || !basis.name.contains("Simplex") {
                let ratio = spread(
                    basis.at(seed, &moved(&scatter(seed, 256, reach), |_, x| x.round() + offset)),
                );
                assert!(
                    ratio > 0.3,
                    "{} has {ratio} of its spread at whole numbers + {offset}",
                    basis.name
                );
            }
        }
        let ratio = spread(
            (0..128)
                .map(|step| basis.noise.sample(seed.wrapping_add(step), [T::ZERO; D]).to_f64())
                .collect(),
        );
        assert!(ratio > 0.2, "{} has {ratio} of its spread at the origin", basis.name);
    }
}

/// The values less those of an unrelated seed. That removes what all seeds share: in Worley noise
/// the mean depends a little on the place within a cell.
fn random_part<T: Real, const D: usize>(
    basis: &Basis<T, D>,
    seed: u64,
    points: &[Vec<f64>; D],
) -> Vec<f64> {
    basis
        .at(seed, points)
        .iter()
        .zip(basis.at(seed ^ 0x5EED_0000_0000_5EED, points))
        .map(|(own, other)| own - other)
        .collect()
}

fn check_unrelated<T: Real, const D: usize>(seed: u64) {
    let points = scatter::<D>(seed, 1024, REACH);
    for basis in random_bases::<T, D>() {
        let (name, values) = (&basis.name, random_part(&basis, seed, &points));
        for other in [0, 1, seed.wrapping_add(1), seed.wrapping_add(1 << 32), u64::MAX]
            .into_iter()
            .filter(|&other| other != seed)
        {
            assert_unrelated(
                &format!("{name} with seeds {seed} and {other}"),
                &values,
                &basis.at(other, &points),
            );
        }
        let mirrors =
            (0..D).map(|axis| moved(&points, |other, x| if other == axis { -x } else { x }));
        let swaps = (1..D).map(|axis| {
            let mut swapped = points.clone();
            swapped.swap(axis - 1, axis);
            swapped
        });
        for image in mirrors.chain(swaps).chain([moved(&points, |_, x| -x)]) {
            assert_unrelated(
                &format!("{name} and its mirror image"),
                &values,
                &basis.at(seed, &image),
            );
        }
    }
}

fn check_periods<T: Real, const D: usize>(seed: u64) {
    let points = scatter::<D>(seed, 1024, REACH);
    let powers: &[i32] = if T::IS_DOUBLE { &[8, 16, 24, 29, 30, 31] } else { &[8, 10, 16] };
    // The variants of Worley noise share one lattice.
    let is_variant = |basis: &Basis<T, D>| {
        basis.name.contains("Worley")
            && !basis.name.contains("Euclidean, exponent: 2.0, output: F1")
    };
    for basis in random_bases::<T, D>().filter(|basis| !is_variant(basis)) {
        let values = random_part(&basis, seed, &points);
        // Each bit of `axes` says whether the step goes along that axis.
        for (&power, axes) in
            powers.iter().flat_map(|power| (1..1_u32 << D).map(move |axes| (power, axes)))
        {
            // Skewing doubles a step along the diagonal, which makes this one 2³² simplex cells.
            let whole_period =
                power == 31 && axes.count_ones() == 3 && D == 3 && basis.name.contains("Simplex");
            if whole_period || (power < 31 && axes.count_ones() > 1 && axes.count_ones() < D as u32)
            {
                continue;
            }
            let image =
                moved(&points, |axis, x| x + f64::from(axes >> axis & 1) * 2f64.powi(power));
            assert_unrelated(
                &format!("{} 2^{power} along axes {axes:b}", basis.name),
                &values,
                &basis.at(seed, &image),
            );
        }
    }
}

fn check_continuity<T: Real, const D: usize>(seed: u64) {
    // Lines through the origin, which cross zero on every axis and many cell borders.
    let (step, direction) = (1.0 / 256.0, scatter::<D>(seed, 1, 1.0));
    let line = direction
        .map(|rate| (-1000..1000).map(|index| f64::from(index) * step * rate[0]).collect());
    for basis in bases::<T, D>().iter().filter(|basis| basis.continuous) {
        let jump = basis
            .at(seed, &line)
            .windows(2)
            .map(|pair| (pair[1] - pair[0]).abs())
            .fold(0.0, f64::max);
        assert!(jump < 13.0 * step, "{} jumps by {jump}", basis.name);
    }
}

fn check_gradients<const D: usize>(seed: u64) {
    let points = scatter::<D>(seed, 20, 50.0);
    for (basis, single) in bases::<f64, D>().iter().zip(bases::<f32, D>()) {
        for index in 0..20 {
            let point = points.each_ref().map(|axis| f64::from(axis[index] as f32));
            let (value, gradient) = basis.noise.sample_with_gradient(seed, point);
            let rounded = single.noise.sample(seed, point.map(|x| x as f32));
            assert!(
                (value - f64::from(rounded)).abs() < 2e-4,
                "{} is {value}, but {rounded} in f32",
                basis.name
            );
            for axis in 0..D {
                let at = |by: f64| {
                    basis.noise.sample(
                        seed,
                        std::array::from_fn(|other| {
                            point[other] + if other == axis { by } else { 0.0 }
                        }),
                    )
                };
                let slope = (at(1e-7) - at(-1e-7)) / 2e-7;
                assert!(
                    (gradient[axis] - slope).abs() < 1e-5,
                    "{} has slope {}, not {slope}",
                    basis.name,
                    gradient[axis]
                );
            }
        }
    }
}

proptest! {
    #![proptest_config(config(3))]

    #[test]
    fn whole_numbers_give_varied_values(seed in seeds()) {
        in_every_form!(check_whole_numbers(seed));
    }

    #[test]
    fn other_seeds_and_mirror_images_are_unrelated(seed in seeds()) {
        in_every_form!(check_unrelated(seed));
    }

    #[test]
    fn there_is_no_period_under_2_to_the_32(seed in seeds()) {
        in_every_form!(check_periods(seed));
    }

    #[test]
    fn there_is_no_seam_or_jump(seed in seeds()) {
        in_every_form!(check_continuity(seed));
    }

    #[test]
    fn gradients_match_central_differences_and_both_floats_draw_one_field(seed in seeds()) {
        check_gradients::<1>(seed);
        check_gradients::<2>(seed);
        check_gradients::<3>(seed);
        check_gradients::<4>(seed);
    }
}

/// A weak hash shows as streaks: single lattice lines whose neighbouring values are related. Each
/// line's correlation times √cells should be a standard normal, whose square has mean 1.
#[test]
fn lattice_lines_are_white() {
    let (cells, mut line) = (4096, vec![0.0_f64; 4096]);
    let on_lattice = [-0.381_966, -0.585_786_4, -0.442_695];
    for (size, lag) in [[cells, 1, 1], [1, cells, 1], [1, 1, cells]]
        .into_iter()
        .flat_map(|size| [1, 2, 3, 8].map(|lag| (size, lag)))
    {
        let squared_score = |seed| {
            Value.fill(seed, &Grid::new(size).origin(on_lattice), &mut line).unwrap();
            (3.0 * mean(line.windows(lag + 1).map(|pair| pair[0] * pair[lag]))).powi(2)
                * cells as f64
        };
        let scores: Vec<f64> = (0..200).map(squared_score).collect();
        let (found, allowed) = (mean(scores.iter().copied()), Z * (2.0 / 200.0_f64).sqrt());
        assert!((found - 1.0).abs() < allowed, "cells {lag} apart in {size:?} score {found}");
    }
}
