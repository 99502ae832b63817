//! Perlin fBm or pink sound, and nothing else. What it costs is the difference that a feature makes.
#![no_std]
#![no_main]

use core::hint::black_box;

use firmware::{exit, peak_stack, println};
use fractal_combinators::prelude::*;
use stochastic::rand_core::SeedableRng;

const SIDE: usize = 16;

fn pink(out: &mut [f32]) -> Result<(), stochastic::ParameterError> {
    let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(black_box(7));
    let mut pink = stochastic::ColouredNoise::audio(1.0, 0.1, 48_000.0)?.channel(1.0 / 48_000.0)?;
    out.fill_with(|| pink.sample(&mut rng));
    Ok(())
}

#[cortex_m_rt::entry]
fn main() -> ! {
    // The output is the caller's, so it lies outside the stack that is measured.
    let mut heights = [0.0_f32; SIDE * SIDE];
    let mut integers = [0_i16; SIDE * SIDE];
    let stack = peak_stack(&mut || {
        // The chain is constant, as in most firmware. The seed and the place are not.
        let (noise, seed, place) = (Perlin.fbm().octaves(4), black_box(7), black_box([0.3, 1.2]));
        if cfg!(feature = "point") {
            heights[0] = noise.sample(seed, place);
        }
        if cfg!(feature = "grid") {
            let grid = Grid::new([SIDE, SIDE]).origin(place).step(black_box(0.08));
            if noise.fill(seed, &grid, &mut heights).is_err() {
                exit(false);
            }
        }
        if cfg!(feature = "integer-grid") {
            let noise = noise_fixed::Perlin::new(black_box(7)).fbm().octaves(3);
            let (place, step) = black_box(([100, 200, 300], 5243));
            noise_fixed::Noise::fill(&noise, place, step, SIDE, &mut integers);
        }
        if cfg!(feature = "sound") && pink(&mut heights).is_err() {
            exit(false);
        }
        if cfg!(feature = "integer-sound") {
            let mut rng = noise_fixed::TinyRng::new(black_box(7));
            noise_fixed::Audio::pink(3000).fill(&mut rng, &mut integers);
        }
    });
    black_box((&heights, &integers));
    println!("stack: {}", stack);
    exit(true)
}
