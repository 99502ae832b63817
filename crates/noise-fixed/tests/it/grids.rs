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
    noises.extend(linked::<D>(seed));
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

/// Scale, shift and warp, on both sides of each other and of a fractal.
fn linked<const D: usize>(seed: u32) -> [Box<dyn Noise<D>>; 5]
where
    Perlin: Noise<D>,
    Value: Noise<D>,
{
    let (perlin, value) = (Perlin::new(seed), Value::new(!seed));
    let (factors, offsets) = (array::from_fn(|axis| [3, -2, 5][axis]), [seed; D]);
    let clouds = perlin.fbm().octaves(2).stretch();
    let moved = clouds.scale_axes(factors).shift(offsets);
    let closure = move |point: [u32; D]| value.sample(point);
    [
        Box::new(moved),
        Box::new(perlin.shift(offsets).scale_axes(factors).ridged().octaves(2)),
        Box::new(moved.warp(clouds, CELL / 2).scale_axes(factors)),
        Box::new(value.warp_axes(moved, [0, CELL]).warp_axes(closure, [seed, 0])),
        Box::new(perlin.warp(value.warp(perlin, CELL), CELL).stretch()),
    ]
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

#[test]
fn the_cells_at_the_origin_are_not_taken_for_known_ones() {
    in_every_dimension!(check(7, [CELL.wrapping_neg(); 3], CELL / 2, 20, 200));
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn a_grid_has_the_bits_of_its_points(
        seed: u32,
        origin in prop::array::uniform3(coordinates()),
        step in steps(),
        width in prop_oneof![8 => 0..40_usize, 2 => 60..140_usize, 1 => Just(usize::MAX)],
        length in 0..400_usize,
    ) {
        in_every_dimension!(check(seed, origin, step, width, length));
    }
}
