//! Scale, shift and warp beside their formulas.

use std::array;

use noise_fixed::prelude::*;
use noise_spectra::strategies::config;
use proptest::prelude::*;

use crate::in_every_dimension;

fn wrapped(coordinate: f64) -> u32 {
    coordinate.floor().rem_euclid(2_f64.powi(32)) as u32
}

fn check_warp<const D: usize>(seed: u32, at: [u32; 3], strengths: [u32; 2])
where
    Perlin: Noise<D>,
{
    let (source, at): (_, [u32; D]) = (Perlin::new(seed), array::from_fn(|axis| at[axis]));
    let extreme = |point: [u32; D]| [i16::MIN, i16::MAX][point[0] as usize >> 13 & 1];
    let offsets: [&dyn Noise<D>; 2] = [&Perlin::new(!seed), &extreme];
    for by in offsets {
        let apart = at.map(|x| wrapped(f64::from(x) + 27_145.375 * 65_536.0));
        let mut moved = at;
        for (axis, place) in [at, apart].into_iter().enumerate().take(D) {
            let offset = f64::from(strengths[axis]) * f64::from(by.sample(place)) / 32_768.0;
            moved[axis] = wrapped(f64::from(at[axis]) + offset);
        }
        let warped = source.warp_axes(|point: [u32; D]| by.sample(point), strengths);
        assert_eq!(warped.sample(at), source.sample(moved), "in {D}-D");
    }
}

proptest! {
    #![proptest_config(config(500))]

    #[test]
    fn scale_and_shift_move_the_point(seed: u32, at: [u32; 3], factors: [i32; 3], offsets: [u32; 3]) {
        let moved: [u32; 3] = array::from_fn(|axis| {
            (i64::from(at[axis]) * i64::from(factors[axis]) + i64::from(offsets[axis])) as u32
        });
        let source = Value::new(seed);
        prop_assert_eq!(source.shift(offsets).scale_axes(factors).sample(at), source.sample(moved));
    }

    #[test]
    fn a_warp_follows_its_formula(
        seed: u32,
        at: [u32; 3],
        strengths in prop::array::uniform2(prop_oneof![Just(0), 0..2 * CELL, any::<u32>()]),
    ) {
        in_every_dimension!(check_warp(seed, at, strengths));
    }
}

#[test]
fn a_closure_takes_the_links_that_a_constant_does() {
    const SWIRL: Warp<Shift<Scale<Perlin, 2>, 2>, Value> =
        Perlin::new(1).scale_axes([3, -1]).shift([5000, 9]).warp(Value::new(2), CELL);
    let closure = |point: [u32; 2]| Perlin::new(1).sample(point);
    let swirl = closure.scale_axes([3, -1]).shift([5000, 9]).warp(Value::new(2), CELL);
    let [mut left, mut right] = [[0; 256]; 2];
    SWIRL.fill([0, 0], CELL / 8, 16, &mut left);
    swirl.fill([0, 0], CELL / 8, 16, &mut right);
    assert_eq!(left, right);
}

#[test]
fn a_chain_has_no_seam_where_a_coordinate_wraps() {
    for seed in 0..100 {
        let chain = Perlin::new(seed).scale_axes([3, -2, 1]).warp(Perlin::new(!seed), CELL / 2);
        for before in [[u32::MAX, 0, 0], [0, u32::MAX, 0], [0, 0, u32::MAX]] {
            // Two unrelated values would differ by about 13 000.
            assert!(chain.sample(before).abs_diff(chain.sample([0; 3])) < 200, "seed {seed}");
        }
    }
}
