//! The bases beside their textbook formula in `f64`: a weighted sum over a cell's corners.

extern crate std;

use core::array;

use rand_core::Rng;

use super::{Kernel, Patch, SHIFTS, Weights, gradients, hash, point};
use crate::{Perlin, TinyRng, Value};

/// The limit that the manual states, in steps of the output.
const MOST_ERROR: f64 = 16.0;

/// `corner` takes the corner's number, which has a bit for each axis, and the offset from it.
fn corner_sum<const D: usize>(t: [f64; D], corner: impl Fn(usize, [f64; D]) -> f64) -> f64 {
    let term = |number: usize| {
        let offset: [f64; D] = array::from_fn(|axis| t[axis] - (number >> axis & 1) as f64);
        let weights = offset.map(|d| 1.0 - 3.0 * d * d + 2.0 * d.abs().powi(3));
        weights.iter().product::<f64>() * corner(number, offset)
    };
    (0..1 << D).map(term).sum()
}

fn dot<const D: usize>(slopes: [i32; 3], offset: [f64; D]) -> f64 {
    (0..D).map(|axis| f64::from(slopes[axis]) / 64.0 * offset[axis]).sum()
}

fn check_random_points<const D: usize>() {
    let mut rng = TinyRng::new(1);
    for _ in 0..200_000 {
        let (key, at) = (rng.next_u32(), [(); D].map(|()| rng.next_u32()));
        let moved: [u32; D] = array::from_fn(|axis| at[axis].wrapping_add(SHIFTS[axis]));
        let t = moved.map(|x| f64::from(x % 65_536) / 65_536.0);
        let hash_of = |number: usize| {
            let cell =
                |axis: usize| (moved[axis] / 65_536 + u32::from(number >> axis & 1 == 1)) % 65_536;
            let line = |axis: usize| hash::line(axis, cell(axis).try_into().unwrap());
            hash::point((0..D).map(line).fold(key, |all, line| all ^ line))
        };

        let v = corner_sum(t, |number, offset| dot(gradients::pick::<D>(hash_of(number)), offset));
        let v = if D == 3 { v * 2.0_f64.cbrt() } else { v };
        let error = f64::from(point::sample::<Perlin, D>(key, at)) - 16_384.0 * v * (3.0 - v * v);
        assert!(error.abs() <= MOST_ERROR, "Perlin noise is {error} out at {at:?}");

        let v = corner_sum(t, |number, _| f64::from(hash_of(number).cast_signed()) / 65_536.0);
        let error = f64::from(point::sample::<Value, D>(key, at)) - v;
        assert!(error.abs() <= MOST_ERROR, "value noise is {error} out at {at:?}");
    }
}

#[test]
fn the_bases_follow_their_formulas() {
    check_random_points::<1>();
    check_random_points::<2>();
    check_random_points::<3>();
}

fn every_gradient<const D: usize>() -> impl Iterator<Item = [i32; 3]> {
    (0..128).map(|index| gradients::pick::<D>(index << 25))
}

/// Gives every corner the gradient that most raises or lowers the height, in every pattern of signs.
fn check_worst_cells<const D: usize>() {
    const PLACES: [u32; 7] = [0, 1, 20_000, 32_767, 32_768, 50_000, 65_535];
    let mut highest = 0;
    for index in 0..PLACES.len().pow(D.try_into().unwrap()) {
        let at: [u32; D] = array::from_fn(|axis| PLACES[index / [1, 7, 49][axis] % 7]);
        let extremes = |number: usize| {
            let offset: [f64; D] =
                array::from_fn(|axis| f64::from(at[axis]) / 65_536.0 - (number >> axis & 1) as f64);
            let order = |a: &[i32; 3], b: &[i32; 3]| dot(*a, offset).total_cmp(&dot(*b, offset));
            [every_gradient::<D>().max_by(order), every_gradient::<D>().min_by(order)]
        };
        let extremes: std::vec::Vec<_> = (0..1 << D).map(extremes).collect();
        for signs in 0..1_usize << (1 << D) {
            let patch = |number: usize| {
                let slopes = extremes[number % (1 << D)][signs >> number & 1].unwrap();
                Patch { height: 0, slopes }
            };
            let mut patches: [Patch; 8] = array::from_fn(patch);
            for axis in (0..D).rev() {
                for low in 0..1 << axis {
                    let ends = [patches[low], patches[low + (1 << axis)]];
                    patches[low] = Weights::at(at[axis]).blend::<D>(axis, ends);
                }
            }
            assert!(patches[0].height.abs() <= 32_800, "{} at {at:?}", patches[0].height);
            highest = highest.max(patches[0].height);
        }
    }
    assert!(highest > 31_500, "the worst case is only {highest}");
    let finished = (-32_800..=32_800).map(Perlin::finish::<D>);
    assert!(finished.clone().min() < Some(-32_760) && finished.max() > Some(32_760));
}

#[test]
fn the_worst_cells_just_fit() {
    check_worst_cells::<1>();
    check_worst_cells::<2>();
    check_worst_cells::<3>();
}

fn check_gradients<const D: usize>() {
    let dimensions = i32::try_from(D).unwrap();
    for slopes in every_gradient::<D>() {
        assert!(dimensions * slopes.iter().map(|s| s * s).sum::<i32>() <= 128 * 128, "{slopes:?}");
    }
    for axis in 0..D {
        assert_eq!(every_gradient::<D>().map(|slopes| slopes[axis]).sum::<i32>(), 0);
    }
}

#[test]
fn gradients_are_short_enough_and_sum_to_nothing() {
    check_gradients::<1>();
    check_gradients::<2>();
    check_gradients::<3>();
}
