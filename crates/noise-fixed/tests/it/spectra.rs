//! The slopes of fBm, and the limits on grain of the refined Perlin noise.

use std::array;

use noise_fixed::prelude::*;
use noise_spectra::{
    FalseAlarm, Welch, assert_axis_share, assert_independent_rows, assert_slope, autocorrelation,
};

use crate::{ON_LATTICE, plane};

/// For each of the under 100 checks here.
const ALARM: FalseAlarm = FalseAlarm::new(1e-6).shared_by(100);
/// What the octaves' ripple may add to a slope over whole octaves.
const RIPPLE: f64 = 0.1;

#[test]
fn fbm_has_the_slope_of_its_gain() {
    fn check(source: impl Noise<1> + Noise<2> + Copy) {
        for tenths in [4, 5, 7] {
            let hurst = -(f64::from(tenths) / 10.0).log2();
            let fbm = Noise::<1>::fbm(source).octaves(9).gain(tenths, 10);

            let mut line = vec![0; 1 << 19];
            fbm.fill([0], CELL / 1024, 0, &mut line);
            let spectrum = Welch::new(1.0 / 1024.0).segment(4096).line(&line).unwrap();
            let chance = ALARM.slope_tolerance(&spectrum, 4.0..=32.0).unwrap();
            assert_slope(&spectrum, 4.0..=32.0, -(2.0 * hurst + 1.0), chance + RIPPLE);

            let mut field = vec![0; 1 << 20];
            fbm.octaves(7).fill([0, 0], CELL / 128, 1024, &mut field);
            let welch = Welch::new(1.0 / 128.0).segment(256);
            let spectrum = welch.plane(&field, [1024; 2]).unwrap().rings();
            let chance = ALARM.slope_tolerance(&spectrum, 2.0..=16.0).unwrap();
            assert_slope(&spectrum, 2.0..=16.0, -(2.0 * hurst + 2.0), chance + RIPPLE);
        }
    }
    check(Perlin::new(4));
    check(Value::new(4));
}

fn check_grain<const D: usize>(axes: [usize; 2])
where
    Perlin: Noise<D>,
{
    // Over 7000 cells, so that a share has a standard error near 0.3%.
    const SIDE: u32 = 1200;
    for offset in [0, CELL / 4, CELL / 2] {
        let origin = array::from_fn(|axis| ON_LATTICE[axis] + offset);
        let values = plane(&Perlin::new(offset), axes, origin, CELL / 14, [SIDE; 2]);
        assert_axis_share(&values, [SIDE as usize; 2], 0.0, 0.26..=0.41);
    }
}

#[test]
fn contours_favour_no_axis_in_any_plane() {
    check_grain::<2>([0, 1]);
    [[0, 1], [0, 2], [1, 2]].into_iter().for_each(check_grain::<3>);
}

fn check_rows<const D: usize>(axes: [usize; 2])
where
    Value: Noise<D>,
{
    let origin = array::from_fn(|axis| ON_LATTICE[axis]);
    for (size, lags) in [([4096, 8], 0..=2048), ([128, 4000], 0..=0), ([512, 64], 0..=64)] {
        let values = plane(&Value::new(size[1]), axes, origin, CELL, size);
        assert_independent_rows(&values, size.map(|side| side as usize), lags, ALARM);
    }
}

#[test]
fn no_row_of_the_lattice_is_like_itself_or_another() {
    [[0, 1], [1, 0]].into_iter().for_each(check_rows::<2>);
    [[0, 2], [2, 0], [1, 2], [2, 1]].into_iter().for_each(check_rows::<3>);

    let mut lines = vec![0; 16 * 4096];
    for (seed, line) in (0..).zip(lines.chunks_mut(4096)) {
        Value::new(seed).fill([ON_LATTICE[0]], CELL, 0, line);
    }
    assert_independent_rows(&lines, [4096, 16], 0..=2048, ALARM);
}

#[test]
fn no_whole_line_echoes_at_any_lag() {
    const SEEDS: u32 = 24;
    let tolerance = ALARM.shared_by(3 * SEEDS as usize * 32_768).correlation_tolerance(65_536);
    for (seed, axis) in (0..SEEDS).flat_map(|seed| [0, 1, 2].map(|axis| (seed, axis))) {
        let line = plane(&Value::new(seed), [axis, (axis + 1) % 3], ON_LATTICE, CELL, [65_536, 1]);
        let lags = autocorrelation(&line, 32_768).unwrap();
        assert!(lags[1..].iter().all(|found| found.abs() < tolerance), "seed {seed}, axis {axis}");
    }
}
