//! The filters on chosen draws, which leaves nothing to chance.

extern crate std;

use core::f64::consts::TAU;
use std::vec::Vec;

use super::{Audio, Filter};
use crate::random::LARGEST_DRAW;

/// Each filter has forgotten a draw after this many more.
const LENGTH: usize = 20_000;

fn filters() -> [Filter; 3] {
    [Audio::white(0), Audio::pink(0), Audio::brown(0)].map(|audio| audio.filter)
}

/// At each step, the output and the largest other part of the state.
fn run(filter: &Filter, draws: &[i32]) -> Vec<[i32; 2]> {
    let (mut filter, mut before) = (filter.clone(), 0);
    let step = |&now: &i32| {
        let out = filter.step(now, core::mem::replace(&mut before, now));
        match filter {
            Filter::White => [out; 2],
            Filter::Pink(sums) => [out, sums[0]],
            Filter::Brown { low, .. } => [out, low],
        }
    };
    draws.iter().map(step).collect()
}

fn response(filter: &Filter) -> Vec<[i32; 2]> {
    let mut draws = [0; LENGTH];
    draws[0] = LARGEST_DRAW;
    run(filter, &draws)
}

#[test]
fn the_response_to_one_draw_has_the_stated_density() {
    /// A draw's deviation, over the largest draw and the deviation of the output.
    const SCALE: f64 = 1672.185 / 4095.0 / 8_388_608.0;
    for ((filter, at_one_hertz), exponent) in
        filters().iter().zip([1.0 / 48_000.0, 0.0564, 4.62]).zip(0..)
    {
        let response = response(filter);
        for step in 0..=120 {
            let frequency = 20.0 * 1000.0_f64.powf(f64::from(step) / 120.0);
            // Differences, since a filter comes to rest a rounding away from 0.
            let (mut real, mut imaginary, mut before) = (0.0, 0.0, 0);
            let turn = TAU * frequency / 48_000.0;
            for (&[value, _], index) in response.iter().zip(0..) {
                let change = f64::from(value - core::mem::replace(&mut before, value));
                let (sin, cos) = (turn * f64::from(index)).sin_cos();
                (real, imaginary) = (real + change * cos, imaginary + change * sin);
            }
            let gain = SCALE * real.hypot(imaginary) / (2.0 * (turn / 2.0).sin());
            let ratio = gain * gain / 48_000.0 * frequency.powi(exponent) / at_one_hertz;
            assert!((10.0 * ratio.log10()).abs() <= 0.2, "{filter:?}: {ratio} at {frequency} Hz");
        }
    }
}

/// A linear filter peaks on the largest draws, signed as its response is in reverse.
#[test]
fn the_worst_runs_of_draws_leave_room_to_spare() {
    for filter in filters() {
        for part in 0..2 {
            let signed = |parts: &[i32; 2]| LARGEST_DRAW * if parts[part] < 0 { -1 } else { 1 };
            let draws: Vec<i32> = response(&filter).iter().rev().map(signed).collect();
            let peak = run(&filter, &draws)[LENGTH - 1][part];
            assert!((1 << 24..1 << 30).contains(&peak), "{filter:?} reaches {peak}");
        }
    }
}
