//! The lamp in integers, for a core with no floating-point unit: a fire on a serpentine LED matrix, a wind
//! that wanders, a flicker, a ring of water around the base, and pink noise for a speaker.
//!
//! Under QEMU it runs for a second of its own time, and prints the last frame.
#![no_std]
#![no_main]

use firmware::{exit, peak_stack, println, show};
use noise_fixed::prelude::*;

const SIDE: usize = 16;
const FRAME_RATE: usize = 50;
const SAMPLE_RATE: usize = 8000;
const RING: usize = 24;

/// Flames that are three times as tall as they are wide.
const FLAMES: Stretch<Scale<Fractal<Perlin>, 3>> =
    Perlin::new(7).fbm().octaves(2).scale_axes([3, 1, 1]).stretch();
const EDDIES: Perlin = Perlin::new(8);
const WATER: Perlin = Perlin::new(9);
/// The flames rise by two cells a second.
const RISE: u32 = 2 * CELL / FRAME_RATE as u32;
/// All change by a cell in two seconds.
const CHANGE: u32 = CELL / 2 / FRAME_RATE as u32;

struct Lamp {
    rng: TinyRng,
    /// In coordinates for each frame.
    wind: Flicker,
    glow: Flicker,
    hiss: Audio,
    /// Each coordinate may wrap, so the lamp can stay on for good.
    drift: [u32; 2],
    time: u32,
    /// In the order of the wire.
    matrix: [[u8; 3]; SIDE * SIDE],
    ring: [[u8; 3]; RING],
    audio: [i16; SAMPLE_RATE / FRAME_RATE],
}

impl Lamp {
    const NEW: Self = Self {
        rng: TinyRng::new(7),
        wind: Flicker::new(0, 400, 150),
        glow: Flicker::new(0, 1500, 10),
        hiss: Audio::pink(3000),
        drift: [0; 2],
        time: 0,
        matrix: [[0; 3]; _],
        ring: [[0; 3]; _],
        audio: [0; _],
    };

    /// Makes the next frame, and the sound that goes with it.
    fn advance(&mut self) {
        let wind = self.wind.sample(&mut self.rng).into();
        let [x, y] = [self.drift[0].wrapping_add_signed(wind), self.drift[1].wrapping_add(RISE)];
        (self.drift, self.time) = ([x, y], self.time.wrapping_add(CHANGE));

        // The flames move, through eddies that stay in place.
        let (fire, mut heat) = (FLAMES.shift([x, y, 0]).warp(EDDIES, CELL / 6), [0; SIDE * SIDE]);
        fire.fill_serpentine([0, 0, self.time], CELL / 12, SIDE, &mut heat);
        let glow = self.glow.sample(&mut self.rng);
        for (index, (led, heat)) in self.matrix.iter_mut().zip(heat).enumerate() {
            // The top row is the coolest.
            let warmth = (index / SIDE) as i16 * 2000 - 18_000;
            *led = Palette::FIRE.colour(heat.saturating_add(warmth).saturating_add(glow));
        }

        let mut waves = [0; RING];
        WATER.fill_ring([0, 0, self.time], CELL / 2, 0, &mut waves);
        self.ring = waves.map(|wave| Palette::OCEAN.colour(wave));

        self.hiss.fill(&mut self.rng, &mut self.audio);
    }
}

#[cortex_m_rt::entry]
fn main() -> ! {
    let stack = peak_stack(&mut || {
        let mut lamp = Lamp::NEW;
        for _ in 0..FRAME_RATE {
            lamp.advance();
        }
        // Odd rows of the wire run backward.
        let on_wire = |index: usize| index ^ (index / SIDE % 2 * (SIDE - 1));
        let matrix = (0..SIDE * SIDE).map(|index| lamp.matrix[on_wire(index)][0]);
        show(matrix, &lamp.audio);
        println!(
            "blue in the ring: {}",
            lamp.ring.iter().map(|&[.., blue]| u32::from(blue)).sum::<u32>()
        );
    });
    println!("stack: {}", stack);
    exit(true)
}
