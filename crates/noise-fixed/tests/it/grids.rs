//! `fill` beside `sample`.

use std::array;

use noise_fixed::prelude::*;
use noise_spectra::strategies::config;
use proptest::prelude::*;

use crate::{in_every_dimension, noises};

fn check<const D: usize>(seed: u32, origin: [u32; 3], step: u32, width: usize, length: usize)
where
    Perlin: Noise<D>,
    Value: Noise<D>,
{
    let closure = move |point: [u32; D]| (point.iter().fold(seed, |all, x| all ^ x) >> 7) as i16;
    let mut noises = noises::<D>(seed);
    noises.push(Box::new(closure));
    noises.push(Box::new(closure.turbulence().stretch()));
    for (number, noise) in noises.iter().enumerate() {
        let mut out = vec![12_345; length];
        noise.fill(array::from_fn(|axis| origin[axis]), step, width, &mut out);
        let width = if width == 0 { length } else { width };
        for (index, &value) in out.iter().enumerate() {
            let steps = [index % width, index / width, 0].map(|n| step.wrapping_mul(n as u32));
            let point = array::from_fn(|axis| origin[axis].wrapping_add(steps[axis]));
            assert_eq!(value, noise.sample(point), "noise {number} in {D}-D, sample {index}");
        }
    }
}

/// Anywhere, or just before the wrap.
fn coordinates() -> impl Strategy<Value = u32> {
    prop_oneof![any::<u32>(), u32::MAX - 3 * CELL..]
}

/// Fine, coarse, backwards, and so long that they come round to the same cell.
fn steps() -> impl Strategy<Value = u32> {
    let special = prop::sample::select(vec![0, 1, CELL, 1 << 31, u32::MAX, CELL.wrapping_neg()]);
    prop_oneof![0..CELL / 8, 0..3 * CELL, u32::MAX - CELL.., any::<u32>(), special]
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn a_grid_has_the_bits_of_its_points(
        seed: u32,
        origin in prop::array::uniform3(coordinates()),
        step in steps(),
        width in prop_oneof![8 => 0..40_usize, 1 => Just(usize::MAX)],
        length in 0..400_usize,
    ) {
        in_every_dimension!(check(seed, origin, step, width, length));
    }
}
