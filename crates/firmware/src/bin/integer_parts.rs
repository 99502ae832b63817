//! A fire, an aurora and a ring, with every link, fill and constructor that `noise-fixed` has for LEDs.
//!
//! It prints no number, so any division or panic that it links is the crate's.
#![no_std]
#![no_main]

use core::hint::black_box;

use firmware::exit;
use noise_fixed::prelude::*;

type Swirl = Warp<Shift<Scale<Fractal<Perlin>, 3>, 3>, Perlin>;

const FIRE: Scale<Fractal<Perlin>, 3> = Perlin::new(7).fbm().octaves(2).scale_axes([2, 1, 1]);
const AURORA: Scale<Fractal<Perlin>, 3> = Perlin::new(9).ridged().octaves(2).scale_axes([1, 0, 1]);

#[cortex_m_rt::entry]
fn main() -> ! {
    // The compiler sees no size, so that it can drop no check.
    let mut buffer = [0; 256];
    let (heights, width, step, time) = black_box((&mut buffer[..], 16, CELL / 12, 5000));
    let send = |palette: &Palette, heights: &[i16]| {
        for &height in heights {
            black_box(black_box(palette).colour(height));
        }
    };

    for (pattern, palette) in black_box([(&FIRE, &Palette::FIRE), (&AURORA, &Palette::AURORA)]) {
        let swirl: Swirl = pattern.shift([0, time, 0]).warp(Perlin::new(8), CELL / 2);
        swirl.fill_serpentine([0, 0, time], step, width, heights);
        send(palette, heights);
    }

    let waves = |point: [u32; 2]| Value::new(7).fbm().octaves(3).gain(7, 10).sample(point);
    waves.fill_ring([time, 0], black_box(CELL), black_box(0), heights);
    send(&Palette::OCEAN, heights);

    black_box(Flicker::new(0, 6000, 12).sample(&mut TinyRng::new(time)));
    exit(true)
}
