//! The integer noises. They have no float, so both of a pin's hashes are the same.

use alloc::format;
use alloc::vec::Vec;
use core::array;

use noise_fixed::prelude::*;

use crate::Results;

const WIDTH: u32 = 19;
const ROWS: u32 = 7;

pub(crate) fn cases(results: &mut Results) {
    bases::<1>(results);
    bases::<2>(results);
    bases::<3>(results);

    let (perlin, value) = (Perlin::new(7), Value::new(7));
    let saw = |[x, y]: [u32; 2]| (x ^ (y >> 3)) as i16;
    let chains: [(&str, &dyn Noise<2>); 4] = [
        ("fbm", &perlin.fbm()),
        ("turbulence", &value.turbulence().octaves(9).gain(7, 10)),
        ("ridged, stretched", &perlin.ridged().octaves(3).lacunarity(3).stretch()),
        ("fbm of a closure", &saw.fbm()),
    ];
    for (name, chain) in chains {
        noise(results, name, chain);
    }

    leds(results);

    let mut rng = TinyRng::new(7);
    let colours = [Audio::white(3000), Audio::pink(20_000), Audio::brown(9000)];
    for (name, mut audio) in ["white", "pink", "brown"].into_iter().zip(colours) {
        let mut samples = [0; 1000];
        audio.fill(&mut rng, &mut samples);
        record(results, name, "buffer", &samples);
    }
    let mut flickers = [1, 12, 60_000].map(|memory| Flicker::new(9000, 12_000, memory));
    let values: [i16; 300] = array::from_fn(|index| flickers[index % 3].sample(&mut rng));
    record(results, "flicker", "step", &values);
}

fn leds(results: &mut Results) {
    let (clouds, eddies) = (Perlin::new(7).fbm().octaves(2), Value::new(8));
    let moved = clouds.scale_axes([3, -2, 1]).shift([12_345, CELL, u32::MAX]);
    noise(results, "scale and shift", &moved);
    noise::<1>(results, "warp 1-D", &clouds.warp(eddies, CELL));
    noise::<2>(results, "warp 2-D", &clouds.warp_axes(eddies, [CELL / 3, 5 * CELL]));
    noise(results, "warp 3-D", &moved.warp(eddies, CELL / 2));

    let mut values = [0; 61];
    moved.fill_serpentine([0; 3], CELL / 7, 8, &mut values);
    record(results, "serpentine", "grid", &values);
    moved.fill_ring([0; 3], 3 * CELL / 2, 1000, &mut values);
    record(results, "ring", "point", &values);

    let palettes = [Palette::FIRE, Palette::OCEAN, Palette::AURORA];
    for (name, palette) in ["fire", "ocean", "aurora"].into_iter().zip(palettes) {
        let colours = (i16::MIN..=i16::MAX).step_by(85).flat_map(|value| palette.colour(value));
        record(results, name, "colour", &colours.map(i16::from).collect::<Vec<_>>());
    }
}

fn bases<const D: usize>(results: &mut Results)
where
    Perlin: Noise<D>,
    Value: Noise<D>,
{
    noise::<D>(results, &format!("Perlin {D}-D"), &Perlin::new(7));
    noise::<D>(results, &format!("value {D}-D"), &Value::new(u32::MAX));
}

/// A fine window across the wrap, and a coarse one.
fn noise<const D: usize>(results: &mut Results, name: &str, noise: &dyn Noise<D>) {
    let (mut points, mut grids) = (Vec::new(), Vec::new());
    for (start, step) in [(u32::MAX - CELL, 12_345), (0x1234_5678, 1000 * CELL + 777)] {
        let mut grid = [0; (WIDTH * ROWS) as usize];
        noise.fill([start; D], step, WIDTH as usize, &mut grid);
        grids.extend(grid);
        points.extend((0..WIDTH * ROWS).map(|index| {
            let steps = [index % WIDTH, index / WIDTH, 0];
            noise.sample(array::from_fn(|axis| start.wrapping_add(steps[axis].wrapping_mul(step))))
        }));
    }
    record(results, name, "point", &points);
    record(results, name, "grid", &grids);
}

fn record(results: &mut Results, name: &str, route: &'static str, values: &[i16]) {
    let name = format!("integer {name}");
    results.record(&name, route, &values.iter().map(|&v| v.into()).collect::<Vec<f32>>());
    results.record(&name, route, &values.iter().map(|&v| v.into()).collect::<Vec<f64>>());
}
