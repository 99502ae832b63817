//! A lamp with no allocator: clouds of fBm on an LED matrix, a wind that wanders as an
//! Ornstein-Uhlenbeck process, and pink noise for a speaker.
//!
//! Under QEMU it runs for a second of its own time, and prints the last frame.
#![no_std]
#![no_main]

use firmware::{exit, peak_stack, println, show};
use fractal_combinators::prelude::*;
use rand_chacha::ChaCha8Rng;
use stochastic::rand_core::SeedableRng;
use stochastic::{ColouredChannel, ColouredNoise, OrnsteinUhlenbeck, OuTransition};

const SEED: u64 = 7;
const SIDE: usize = 16;
const FRAME_RATE: usize = 50;
const SAMPLE_RATE: usize = 8000;
const FRAME_TIME: f32 = 1.0 / FRAME_RATE as f32;

struct Lamp {
    rng: ChaCha8Rng,
    gusts: OuTransition<f32>,
    wind: [f32; 2],
    position: [f32; 2],
    hiss: ColouredChannel<f32>,
    leds: [[u8; 3]; SIDE * SIDE],
    audio: [i16; SAMPLE_RATE / FRAME_RATE],
}

impl Lamp {
    fn new() -> Result<Self, fractal_combinators::Error> {
        let mut rng = ChaCha8Rng::seed_from_u64(SEED);
        let gusts = OrnsteinUhlenbeck::new(0.0, 0.6, 3.0)?.transition(FRAME_TIME)?;
        let pink = ColouredNoise::new(0.08, 1.0)?.f_min(2.0)?.narrow_band();
        let mut hiss = pink.channel(1.0 / SAMPLE_RATE as f32)?;
        hiss.settle(&mut rng);
        let (leds, audio) = ([[0; 3]; _], [0; _]);
        Ok(Self { rng, gusts, wind: [0.0; 2], position: [0.0; 2], hiss, leds, audio })
    }

    /// Makes the next frame, and the sound that goes with it.
    fn advance(&mut self) -> Result<(), fractal_combinators::Error> {
        self.wind = self.gusts.step(self.wind, &mut self.rng);
        for (position, wind) in self.position.iter_mut().zip(self.wind) {
            *position += wind * FRAME_TIME;
        }

        let mut heights = [0.0_f32; SIDE * SIDE];
        let view = Grid::new([SIDE, SIDE]).origin(self.position).step(0.08);
        Perlin.fbm().octaves(3).fill(SEED, &view, &mut heights)?;
        for (led, height) in self.leds.iter_mut().zip(heights) {
            *led = Ramp::SLATE_TO_AMBER.colour(0.5 + height);
        }

        self.audio.fill_with(|| (self.hiss.sample(&mut self.rng) * f32::from(i16::MAX)) as i16);
        Ok(())
    }
}

fn run() -> Result<(), fractal_combinators::Error> {
    let mut lamp = Lamp::new()?;
    for _ in 0..FRAME_RATE {
        lamp.advance()?;
    }
    show(lamp.leds.iter().map(|[red, ..]| *red), &lamp.audio);
    Ok(())
}

#[cortex_m_rt::entry]
fn main() -> ! {
    let mut success = false;
    let stack = peak_stack(&mut || success = run().is_ok());
    println!("stack: {}", stack);
    exit(success)
}
