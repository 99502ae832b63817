//! The integer noises as a user sees them. Overflow checks are on in the test profile.

mod faults;
mod fractals;
mod grids;
mod links;
mod palettes;
mod processes;
mod spectra;
mod wiring;

use noise_fixed::prelude::*;

/// Every basis, and the fractals of one.
fn noises<const D: usize>(seed: u32) -> Vec<Box<dyn Noise<D>>>
where
    Perlin: Noise<D>,
    Value: Noise<D>,
{
    let (perlin, value) = (Perlin::new(seed), Value::new(seed));
    vec![
        Box::new(perlin),
        Box::new(value),
        Box::new(perlin.fbm().octaves(3).stretch()),
        Box::new(perlin.ridged().lacunarity(3).octaves(2)),
        Box::new(value.stretch().turbulence().gain(2, 3)),
        Box::new(value.ridged().octaves(2).fbm().octaves(2)),
    ]
}

/// The samples of a plane, whose rows run along `axes[0]`.
fn plane<const D: usize>(
    noise: &dyn Noise<D>,
    axes: [usize; 2],
    origin: [u32; D],
    step: u32,
    [width, height]: [u32; 2],
) -> Vec<i16> {
    let sample = |index: u32| {
        let mut point = origin;
        for (axis, steps) in axes.into_iter().zip([index % width, index / width]) {
            point[axis] = point[axis].wrapping_add(step.wrapping_mul(steps));
        }
        noise.sample(point)
    };
    (0..width * height).map(sample).collect()
}

/// Where a lattice point lies on each axis.
const ON_LATTICE: [u32; 3] = [CELL - 25_033, CELL - 38_390, CELL - 29_012];

/// Runs a function of the dimension in all three.
macro_rules! in_every_dimension {
    ($check:ident($($argument:expr),*)) => {{
        $check::<1>($($argument),*);
        $check::<2>($($argument),*);
        $check::<3>($($argument),*);
    }};
}
use in_every_dimension;
