//! The peers' side of the `noise` group.

use std::hint::black_box;

use fastnoise_lite::{FastNoiseLite, FractalType, NoiseType};
use noise::{MultiFractal, NoiseFn};
use noise_functions::Noise;
use ooc_benches::Suite;
use ooc_benches::workload::{OCTAVES, PLANE, VOLUME};
use ooc_peers::{quick_batch, quick_grid};
use quick_noise::{Cellular, Perlin, Simplex, Value};

fn lite_perlin() -> FastNoiseLite {
    let mut noise = FastNoiseLite::with_seed(7);
    noise.set_noise_type(Some(NoiseType::Perlin));
    noise.set_fractal_type(Some(FractalType::FBm));
    noise.set_fractal_octaves(Some(OCTAVES as i32));
    noise.set_frequency(Some(1.0));
    noise
}

fn main() {
    let mut suite = Suite::from_args();
    quick_grid!(suite, "grid Perlin 2-D", Perlin, PLANE, 2, 0 1);
    quick_grid!(suite, "grid value 2-D", Value, PLANE, 2, 0 1);
    quick_grid!(suite, "grid Worley 2-D", Cellular, PLANE, 2, 0 1);
    quick_grid!(suite, "grid Perlin 3-D", Perlin, VOLUME, 3, 0 1 2);
    quick_grid!(suite, "grid value 3-D", Value, VOLUME, 3, 0 1 2);
    quick_batch!(suite, "batch Perlin 2-D", Perlin, PLANE, 2, 0 1);
    quick_batch!(suite, "batch value 2-D", Value, PLANE, 2, 0 1);
    quick_batch!(suite, "batch simplex 2-D", Simplex, PLANE, 2, 0 1);
    quick_batch!(suite, "batch Worley 2-D", Cellular, PLANE, 2, 0 1);
    quick_batch!(suite, "batch Perlin 3-D", Perlin, VOLUME, 3, 0 1 2);
    quick_batch!(suite, "batch value 3-D", Value, VOLUME, 3, 0 1 2);
    quick_batch!(suite, "batch simplex 3-D", Simplex, VOLUME, 3, 0 1 2);
    quick_batch!(suite, "batch Worley 3-D", Cellular, VOLUME, 3, 0 1 2);

    let functions = |point| noise_functions::Perlin.fbm(OCTAVES, 0.5, 2.0).seed(7).sample2(point);
    suite.time_loop("point Perlin 2-D: noise-functions", PLANE, |point| {
        functions(point.map(black_box))
    });
    suite.time_loop("point loop Perlin 2-D: noise-functions", PLANE, functions);
    let noise_rs =
        noise::Fbm::<noise::Perlin>::new(7).set_octaves(OCTAVES as usize).set_lacunarity(2.0);
    suite.time_loop("point Perlin 2-D: noise-rs", PLANE, |point| {
        noise_rs.get(point.map(f64::from)) as f32
    });
    let lite = lite_perlin();
    suite.time_loop("point Perlin 2-D: fastnoise-lite", PLANE, |[x, y]| lite.get_noise_2d(x, y));
}
