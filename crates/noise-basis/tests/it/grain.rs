//! The two faults of the plain bases, which `noise-spectra` must catch and the refined bases must lack.

use std::array;
use std::panic::{AssertUnwindSafe, catch_unwind};

use noise_basis::prelude::*;
use noise_spectra::{FalseAlarm, assert_axis_share, assert_independent_rows};

use crate::reference::uniform;

/// For each of the under 100 checks of rows here.
const ALARM: FalseAlarm = FalseAlarm::new(1e-6).shared_by(100);
/// Where a lattice point lies on each axis.
const ON_LATTICE: [f64; 4] = [-0.381_966, -0.585_786_4, -0.442_695, -0.618_034];
/// Over 3600 cells, so that a share has a standard error near 0.4%. The true shares come as near as
/// that to the limits, so a new seed may need a larger side.
const SIDE: usize = 1200;

#[track_caller]
fn assert_fails(words: &str, assertion: impl FnOnce()) {
    let panic = catch_unwind(AssertUnwindSafe(assertion)).expect_err("the assertion passed");
    let message = panic.downcast_ref::<String>().unwrap();
    assert!(message.contains(words), "{message}");
}

fn filled<const D: usize>(noise: &dyn Noise<f64, D>, seed: u64, grid: Grid<f64, D>) -> Vec<f64> {
    let mut values = vec![0.0; grid.sample_count().unwrap()];
    noise.fill(seed, &grid, &mut values).unwrap();
    values
}

fn plane<const D: usize>(
    noise: &dyn Noise<f64, D>,
    axes: [usize; 2],
    origin: [f64; D],
    step: f64,
) -> Vec<f64> {
    let size = array::from_fn(|axis| if axes.contains(&axis) { SIDE } else { 1 });
    filled(noise, 3, Grid::new(size).origin(origin).step(step))
}

fn check_planes<const D: usize>() {
    let pairs = (0..D).flat_map(|second| (0..second).map(move |first| [first, second]));
    for (index, axes) in pairs.enumerate() {
        let anywhere = array::from_fn(|axis| uniform(axis as u64, index));
        for origin in [[0.0; D], array::from_fn(|axis| ON_LATTICE[axis]), anywhere] {
            assert_axis_share(&plane(&Perlin, axes, origin, 0.07), [SIDE; 2], 0.0, 0.26..=0.41);
            for simplex in [&Simplex as &dyn Noise<f64, D>, &SuperSimplex] {
                assert_axis_share(&plane(simplex, axes, origin, 0.05), [SIDE; 2], 0.0, 0.29..=0.38);
            }
        }
    }
}

#[test]
fn refined_contours_favour_no_axis_in_any_plane() {
    check_planes::<2>();
    check_planes::<3>();
    check_planes::<4>();
}

#[test]
fn the_brickwork_of_plain_simplex_noise_is_caught() {
    for values in [
        plane(&Simplex.plain(), [0, 1], [0.0; 3], 0.05),
        plane(&Simplex.plain(), [0, 1], [0.0; 4], 0.05),
    ] {
        assert_fails("axis is 0.5", || assert_axis_share(&values, [SIDE; 2], 0.0, 0.29..=0.38));
    }
}

/// The lattice values of a box that begins at some lattice point.
fn lattice<const D: usize>(
    noise: &dyn Noise<f64, D>,
    seed: u64,
    size: [usize; D],
    start: [i64; D],
) -> Vec<f64> {
    filled(
        noise,
        seed,
        Grid::new(size).origin(array::from_fn(|axis| ON_LATTICE[axis])).start(start),
    )
}

#[test]
fn the_plain_hashs_known_faults_are_caught_and_the_refined_one_lacks_them() {
    let row = |noise: &dyn Noise<f64, 2>| {
        assert_independent_rows(&lattice(noise, 2, [4096, 1], [0, 409]), [4096, 1], 1..=2048, ALARM)
    };
    assert_fails("row 0 and row 0 at lag", || row(&Value.plain()));
    row(&Value);

    let pairs = |noise: &dyn Noise<f64, 2>| {
        assert_independent_rows(
            &lattice(noise, 0, [128, 14_800], [0, 0]),
            [128, 14_800],
            0..=0,
            ALARM,
        )
    };
    assert_fails("an agreement of -1.000", || pairs(&Value.plain()));
    pairs(&Value);

    let shifted = |noise: &dyn Noise<f64, 2>, shift| {
        let fields = [[0, 0], shift].map(|start| lattice(noise, 0, [100; 2], start)).concat();
        assert_independent_rows(&fields, [10_000, 2], 0..=0, ALARM);
    };
    assert_fails("row 0 and row 1", || shifted(&Value.plain(), [188_339_543, 0]));
    for shift in [[188_339_543, 0], [0, 188_339_543], [1 << 31, 0], [1 << 31, 1 << 31]] {
        shifted(&Value, shift);
    }
}

fn check_lines<const D: usize>(noise: &dyn Noise<f64, D>) {
    for along in 0..D {
        // Lines along one axis, side by side on the next; on a line, those of several seeds.
        let line = |index: usize| {
            let start =
                array::from_fn(
                    |axis| if D > 1 && axis == (along + 1) % D { index as i64 } else { 0 },
                );
            let size = array::from_fn(|axis| if axis == along { 512 } else { 1 });
            lattice(noise, if D == 1 { index as u64 } else { 5 }, size, start)
        };
        assert_independent_rows(
            &(0..48).flat_map(line).collect::<Vec<_>>(),
            [512, 48],
            0..=256,
            ALARM,
        );
    }
}

#[test]
fn refined_lines_are_independent_on_every_axis_at_every_lag() {
    check_lines::<1>(&Value);
    check_lines::<2>(&Value);
    check_lines::<3>(&Value);
    check_lines::<4>(&Value);
}

/// The shifts that change one or two bits of a line's number times its stride are the hardest to hide.
#[test]
fn refined_fields_are_unrelated_at_the_hardest_shifts() {
    let inverse = |stride: u32| {
        (0..5).fold(stride, |guess, _| {
            guess.wrapping_mul(2_u32.wrapping_sub(stride.wrapping_mul(guess)))
        })
    };
    let changes = [0, 1, 1 << 15, 1 << 16, 1 << 16 | 1 << 31, 1 << 30, 3 << 30, 1 << 31_u32];
    let [xs, ys] = [0x6A09_E667, 0xBB67_AE85]
        .map(|stride| changes.map(|change| i64::from(inverse(stride).wrapping_mul(change))));
    let shifts = xs.into_iter().flat_map(|x| ys.map(|y| [x, y]));
    let fields: Vec<f64> = shifts.flat_map(|start| lattice(&Value, 1, [128; 2], start)).collect();
    assert_independent_rows(&fields, [128 * 128, 64], 0..=0, ALARM);
}
