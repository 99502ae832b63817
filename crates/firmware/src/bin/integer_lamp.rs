//! The lamp in integers, for a core with no floating-point unit: clouds on an LED matrix, a wind that
//! wanders, a flame's flicker, and pink noise for a speaker.
//!
//! Under QEMU it runs for a second of its own time, and prints the last frame.
#![no_std]
#![no_main]

use firmware::{exit, peak_stack, println, show};
use noise_fixed::prelude::*;

const SIDE: usize = 16;
const FRAME_RATE: usize = 50;
const SAMPLE_RATE: usize = 8000;

const CLOUDS: Stretch<Fractal<Perlin>> = Perlin::new(7).fbm().octaves(3).stretch();
/// The clouds change by a cell in two seconds.
const CHANGE: u32 = CELL / 2 / FRAME_RATE as u32;

struct Lamp {
    rng: TinyRng,
    /// In coordinates for each frame.
    winds: [Flicker; 2],
    flame: Flicker,
    hiss: Audio,
    /// Each coordinate may wrap, so the lamp can stay on for good.
    position: [u32; 3],
    leds: [u8; SIDE * SIDE],
    audio: [i16; SAMPLE_RATE / FRAME_RATE],
}

impl Lamp {
    const NEW: Self = Self {
        rng: TinyRng::new(7),
        winds: [const { Flicker::new(0, 800, 150) }; 2],
        flame: Flicker::new(26_000, 2500, 10),
        hiss: Audio::pink(3000),
        position: [0; 3],
        leds: [0; _],
        audio: [0; _],
    };

    /// Makes the next frame, and the sound that goes with it.
    fn advance(&mut self) {
        for (position, wind) in self.position.iter_mut().zip(&mut self.winds) {
            *position = position.wrapping_add_signed(wind.sample(&mut self.rng).into());
        }
        self.position[2] = self.position[2].wrapping_add(CHANGE);

        let mut heights = [0; SIDE * SIDE];
        CLOUDS.fill(self.position, CELL / 12, SIDE, &mut heights);
        let glow = u16::from(to_u8(self.flame.sample(&mut self.rng)));
        for (led, height) in self.leds.iter_mut().zip(heights) {
            *led = ((u16::from(to_u8(height)) * glow) >> 8) as u8;
        }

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
        show(lamp.leds.iter().copied(), &lamp.audio);
    });
    println!("stack: {}", stack);
    exit(true)
}
