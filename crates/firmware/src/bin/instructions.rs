//! Counts the instructions of the integer and float paths, and prints a line for each job.
//!
//! QEMU must run it with `-icount`, under which the clock advances equally with each instruction.
#![no_std]
#![no_main]

use core::hint::black_box;

use cortex_m::peripheral::{SYST, syst::SystClkSource};
use firmware::{exit, println};
use stochastic::rand_core::SeedableRng;

const SIDE: usize = 16;
/// Of a cell. `STEP` is the same in integers.
const FLOAT_STEP: f32 = 0.08;
const STEP: u32 = 5243;
const CALLS: u32 = 64;
const LONGEST_COUNT: u32 = 0x00ff_ffff;

/// The ticks of one call, with those of the call itself.
#[inline(never)]
fn ticks(work: &mut dyn FnMut(&Place), place: &Place) -> u32 {
    let work = black_box(work);
    let start = SYST::get_current();
    work(place);
    start.wrapping_sub(SYST::get_current()) & LONGEST_COUNT
}

/// One point in both forms.
struct Place {
    integer: [u32; 3],
    float: [f32; 3],
}

/// The ticks of calls at places scattered over 256 cells.
fn total_ticks(work: &mut dyn FnMut(&Place)) -> u64 {
    let place = |call: u32| {
        let integer = [0x9e37_79b9, 0x6a09_e667, 0xbb67_ae85].map(|k| call.wrapping_mul(k) >> 8);
        Place { integer, float: integer.map(|coordinate| coordinate as f32 / 65_536.0) }
    };
    (1..=CALLS).map(|call| u64::from(ticks(work, &place(call)))).sum()
}

struct Counter {
    ticks_for_nothing: u64,
    ticks_for_thousand: u64,
}

impl Counter {
    fn start() -> Option<Self> {
        let mut timer = cortex_m::Peripherals::take()?.SYST;
        timer.set_clock_source(SystClkSource::Core);
        timer.set_reload(LONGEST_COUNT);
        timer.clear_current();
        timer.enable_counter();
        let ticks_for_nothing = total_ticks(&mut |_| {});
        // SAFETY: these instructions do nothing.
        let mut thousand = |_: &Place| unsafe { core::arch::asm!(".rept 1000", "nop", ".endr") };
        let ticks_for_thousand = total_ticks(&mut thousand) - ticks_for_nothing;
        Some(Self { ticks_for_nothing, ticks_for_thousand })
    }

    /// Prints the instructions for each sample of a call, rounded up.
    fn report(&self, name: &str, samples: usize, work: &mut dyn FnMut(&Place)) {
        let ticks = total_ticks(work) - self.ticks_for_nothing;
        println!("{}: {}", name, (1000 * ticks).div_ceil(self.ticks_for_thousand * samples as u64));
    }
}

/// The compiler sees no seed, setting or size.
fn integers(counter: &Counter) {
    use noise_fixed::prelude::*;

    fn slice<const D: usize>(counter: &Counter, name: &str, noise: impl Noise<D>) {
        let (noise, mut out) = (black_box(noise), [0; SIDE * SIDE]);
        counter.report(name, out.len(), &mut |place| {
            let origin = core::array::from_fn(|axis| place.integer[axis]);
            noise.fill(origin, black_box(STEP), black_box(SIDE), black_box(&mut out));
        });
    }
    fn basis(counter: &Counter, names: [&str; 3], noise: impl Noise<2> + Noise<3> + Copy) {
        let noise = black_box(noise);
        counter.report(names[0], 1, &mut |&Place { integer: [x, y, _], .. }| {
            black_box(noise.sample([x, y]));
        });
        counter.report(names[1], 1, &mut |place| {
            black_box(noise.sample(place.integer));
        });
        slice::<3>(counter, names[2], noise);
    }
    basis(counter, ["Perlin 2-D point", "Perlin 3-D point", "Perlin slice"], Perlin::new(7));
    basis(counter, ["value 2-D point", "value 3-D point", "value slice"], Value::new(7));
    slice::<3>(counter, "Perlin slice, 3 octaves", Perlin::new(7).fbm().octaves(3));

    let (clouds, eddies) = black_box((Perlin::new(7).fbm().octaves(2), [8, 9].map(Perlin::new)));
    slice::<3>(counter, "warped slice", clouds.warp(eddies[0], CELL / 2));
    let swirls = clouds.octaves(3).warp(eddies[0].fbm().octaves(2), CELL / 2);
    slice::<2>(counter, "warped 2-D slice", swirls);
    slice(counter, "warped slice, by a closure", |[x, y, z]: [u32; 3]| {
        let moved = |at: u32, by: Perlin| at.wrapping_add_signed(by.sample([x, y, z]).into());
        clouds.sample([moved(x, eddies[0]), moved(y, eddies[1]), z])
    });
    let mut ring = [0; 24];
    counter.report("ring", ring.len(), &mut |place| {
        eddies[0].fill_ring(place.integer, black_box(CELL), black_box(0), black_box(&mut ring[..]));
    });
    counter.report("palette", 1, &mut |place| {
        black_box(black_box(&Palette::FIRE).colour(place.integer[0] as i16));
    });

    let mut rng = black_box(TinyRng::new(7));
    let colours = [Audio::white(3000), Audio::pink(3000), Audio::brown(3000)];
    for (name, mut audio) in ["white", "pink", "brown"].into_iter().zip(black_box(colours)) {
        counter.report(name, 1, &mut |_| {
            black_box(audio.sample(&mut rng));
        });
    }
    let mut flame = black_box(Flicker::new(0, 6000, 12));
    counter.report("flicker", 1, &mut |_| {
        black_box(flame.sample(&mut rng));
    });
}

fn floats(counter: &Counter) -> Result<(), fractal_combinators::Error> {
    use fractal_combinators::prelude::*;

    fn slice(counter: &Counter, name: &str, noise: impl Noise<f32, 3>) {
        let mut out = [0.0; SIDE * SIDE];
        counter.report(name, out.len(), &mut |place| {
            let grid = Grid::new([SIDE, SIDE, 1]).origin(place.float).step(black_box(FLOAT_STEP));
            if noise.fill(black_box(7), &grid, black_box(&mut out)).is_err() {
                exit(false);
            }
        });
    }
    counter.report("float Perlin 2-D point", 1, &mut |&Place { float: [x, y, _], .. }| {
        black_box(Perlin.sample(black_box(7), [x, y]));
    });
    counter.report("float Perlin 3-D point", 1, &mut |place| {
        black_box(Perlin.sample(black_box(7), place.float));
    });
    slice(counter, "float Perlin slice", Perlin);
    slice(counter, "float Perlin slice, 3 octaves", Perlin.fbm().octaves(3));

    let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(7);
    let pink = stochastic::ColouredNoise::audio(1.0, 0.1_f32, 48_000.0)?;
    let mut pink = pink.channel(1.0 / 48_000.0)?;
    pink.settle(&mut rng);
    counter.report("float pink", 1, &mut |_| {
        black_box(pink.sample(&mut rng));
    });
    Ok(())
}

#[cortex_m_rt::entry]
fn main() -> ! {
    let Some(counter) = Counter::start() else { exit(false) };
    integers(&counter);
    exit(floats(&counter).is_ok())
}
