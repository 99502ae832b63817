//! The faults that users of integer noise report.

use std::array;

use noise_fixed::prelude::*;
use noise_fixed::rand_core::Rng;
use noise_spectra::{FalseAlarm, assert_within, correlation, moments};

use crate::{ON_LATTICE, in_every_dimension, noises};

/// For each of the under 200 comparisons here.
const ALARM: FalseAlarm = FalseAlarm::new(1e-6).shared_by(200);

fn scattered<const D: usize>(count: usize) -> Vec<[u32; D]> {
    let mut rng = TinyRng::new(5);
    (0..count).map(|_| array::from_fn(|_| rng.next_u32())).collect()
}

fn moved<const D: usize>(mut point: [u32; D], axis: usize, by: u32) -> [u32; D] {
    point[axis] = point[axis].wrapping_add(by);
    point
}

fn check_crossings<const D: usize>()
where
    Perlin: Noise<D>,
    Value: Noise<D>,
{
    // The bases rise by at most 4 steps for each unit, and round by a few more.
    let limits = [8, 8, 30, 30, 30, 50];
    for (noise, limit) in noises::<D>(3).iter().zip(limits) {
        for (index, mut point) in scattered::<D>(3000).into_iter().enumerate() {
            let axis = index % D;
            let (last_border, border) = (ON_LATTICE[axis], point[axis] << 16 | ON_LATTICE[axis]);
            for place in [0, 1 << 31, last_border.wrapping_sub(CELL), border] {
                point[axis] = place;
                let [before, after] =
                    [moved(point, axis, u32::MAX), point].map(|p| noise.sample(p));
                assert!(before.abs_diff(after) <= limit, "{before} to {after} at {point:?}");
            }
        }
    }
}

#[test]
fn nothing_jumps_at_a_wrap_or_at_a_border() {
    in_every_dimension!(check_crossings());
}

fn check_repeats<const D: usize>()
where
    Perlin: Noise<D>,
    Value: Noise<D>,
{
    let points = scattered::<D>(2000);
    let values = |noise: &dyn Noise<D>, axis, by| -> Vec<i16> {
        points.iter().map(|&point| noise.sample(moved(point, axis, by))).collect()
    };
    let unrelated = |first: &[i16], second: &[i16]| {
        let tolerance = ALARM.correlation_tolerance(first.len());
        assert_within("the correlation", correlation(first, second).unwrap(), 0.0, tolerance);
    };
    for (noise, next_seed) in noises::<D>(0).iter().zip(noises::<D>(1)).take(2) {
        let here = values(&**noise, 0, 0);
        unrelated(&here, &values(&*next_seed, 0, 0));
        for axis in 0..D {
            for power in 1..16 {
                unrelated(&here, &values(&**noise, axis, CELL << power));
            }
        }
    }
    unrelated(&values(&Perlin::new(0), 0, 0), &values(&Value::new(0), 0, 0));
}

#[test]
fn no_shift_by_a_power_of_two_cells_repeats_and_no_seed_does() {
    in_every_dimension!(check_repeats());
}

/// The deviations of Perlin and value noise that the manual states, as shares of 2¹⁵.
const SPREADS: [[f64; 2]; 3] = [[0.40, 0.50], [0.41, 0.43], [0.37, 0.37]];

fn check_spread<const D: usize>()
where
    Perlin: Noise<D>,
    Value: Noise<D>,
{
    let points = scattered::<D>(100_000);
    for (noise, spread) in noises::<D>(11).iter().zip(SPREADS[D - 1]) {
        let values: Vec<i16> = points.iter().map(|&point| noise.sample(point)).collect();
        let found = moments(&values).unwrap();
        let (deviation, rounding) = (found.standard_deviation / 32_768.0, 0.005);
        let chance = spread * ALARM.variance_tolerance(values.len()) / 2.0;
        assert_within("the deviation", deviation, spread, chance + rounding);
        // A line has only 65 536 independent cells.
        assert_within("the mean", found.mean / 32_768.0, 0.0, ALARM.mean_tolerance(spread, 39_000));
        assert!(to_u8(found.min as i16) < 10 && to_u8(found.max as i16) > 245, "{found:?}");

        let whole: Vec<i16> = points.iter().map(|p| noise.sample(p.map(|x| x << 16))).collect();
        assert!(moments(&whole).unwrap().standard_deviation > 0.2 * 32_768.0);
        assert!(whole.iter().filter(|&&value| value == 0).count() < whole.len() / 500);
    }
}

#[test]
fn values_use_the_range_at_whole_coordinates_too() {
    in_every_dimension!(check_spread());
}

fn check_runs<const D: usize>()
where
    Perlin: Noise<D>,
    Value: Noise<D>,
{
    // In 256ths of a cell. Value noise is nearly level where two neighbours happen to be alike.
    let longest = [16, 64, 16];
    for (noise, longest) in noises::<D>(2).iter().zip(longest) {
        for axis in 0..D {
            for origin in [[0; D], array::from_fn(|axis| ON_LATTICE[axis])] {
                let along = |step: u32| noise.sample(moved(origin, axis, step * CELL / 256));
                let values: Vec<i16> = (0..60_000).map(along).collect();
                let runs: Vec<usize> = values.chunk_by(|a, b| a == b).map(<[_]>::len).collect();
                assert!(runs.len() > values.len() * 9 / 10, "{} runs", runs.len());
                assert!(runs.iter().all(|&run| run <= longest), "{:?}", runs.iter().max());
            }
        }
    }
}

#[test]
fn no_run_is_flat_for_long() {
    in_every_dimension!(check_runs());
}

#[test]
fn conversions_keep_the_order_and_reach_both_ends() {
    for value in i16::MIN..=i16::MAX {
        let above_least = i32::from(value) + 32_768;
        assert_eq!(i32::from(to_u16(value)), above_least);
        assert_eq!(i32::from(to_u8(value)), above_least / 256);
    }
}

#[test]
fn a_line_has_bumps_of_every_height() {
    let mut line = vec![0; 16 * 4096];
    Perlin::new(7).fill([ON_LATTICE[0]], CELL / 16, 0, &mut line);
    let mut eighths = [0; 8];
    for cell in line.chunks(16) {
        let peak = cell.iter().map(|value| value.saturating_abs()).max().unwrap();
        eighths[peak as usize / 4096] += 1;
    }
    assert!(eighths.iter().all(|&cells| cells > 4096 / 50), "{eighths:?}");
}
