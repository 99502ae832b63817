use std::hint::black_box;
use std::time::Instant;

use fractal_combinators::prelude::*;
use noise::{MultiFractal, NoiseFn};

const SIDE: usize = 128;
const STEP: f32 = 1.0 / 64.0;
const OCTAVES: u32 = 4;

/// The best time of a job that fills a map, in nanoseconds a sample.
fn time(job: impl Fn(&mut [f32])) -> f64 {
    let mut map = vec![0.0; SIDE * SIDE];
    let mut once = |_| {
        let start = Instant::now();
        job(black_box(&mut map));
        start.elapsed().as_secs_f64() * 1e9 / map.len() as f64
    };
    (0..40).map(&mut once).fold(f64::INFINITY, f64::min)
}

fn time_points(sample: impl Fn([f32; 2]) -> f32) -> f64 {
    time(|map| {
        for (index, value) in map.iter_mut().enumerate() {
            *value = sample([(index % SIDE) as f32 * STEP, (index / SIDE) as f32 * STEP]);
        }
    })
}

fn compare(name: &str, ours: impl Noise<f32, 2>, theirs: impl NoiseFn<f64, 2>) {
    let (grid, ready) = (Grid::new([SIDE; 2]).step(STEP), ours.prepare(7).expect("it is valid"));
    let peer = time_points(|[x, y]| theirs.get([x.into(), y.into()]) as f32);
    for (route, time, goal) in [
        ("`fill`", time(|map| ours.fill(7, &grid, map).expect("it is valid")), 5.0),
        ("`sample`", time_points(|point| ours.sample(7, point)), 0.2),
        ("prepared", time_points(|point| ready.sample(point)), 0.2),
    ] {
        let (ratio, verdict) = (peer / time, if peer / time >= goal { "met" } else { "**missed**" });
        println!("| {name}, {route} | {time:.1} | {peer:.1} | {ratio:.2}× | ≥ {goal}, {verdict} |");
    }
}

fn main() {
    println!("| Work | ns | noise-rs | Speed | Goal |\n|---|--:|--:|--:|---|");
    let octaves = OCTAVES as usize;
    let theirs = noise::Fbm::<noise::Simplex>::new(7).set_octaves(octaves);
    compare("Simplex fBm", Simplex.fbm().octaves(OCTAVES), theirs);
    let theirs = noise::Fbm::<noise::Perlin>::new(7).set_octaves(octaves);
    compare("Perlin fBm", Perlin.fbm().octaves(OCTAVES), theirs);
}
