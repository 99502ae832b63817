//! rand_distr's normals, and sums of waves as plain loops over `libm`.

use std::f64::consts::TAU;
use std::hint::black_box;

use ooc_benches::Suite;
use rand_chacha::ChaCha8Rng;
use rand_core::{Rng, SeedableRng};
use rand_distr::{Distribution, StandardNormal, StandardUniform};
use rand_xoshiro::Xoshiro256PlusPlus;

const SIDE: usize = 1024;
/// A direct sum takes as long for each sample, so every 16th row gives the time of the whole.
const ROW_STRIDE: usize = 16;

fn main() {
    let mut suite = Suite::from_args();
    normals::<f64, ChaCha8Rng>(&mut suite, "Normals, f64: rand_distr on ChaCha8");
    normals::<f32, ChaCha8Rng>(&mut suite, "Normals, f32: rand_distr on ChaCha8");
    normals::<f64, Xoshiro256PlusPlus>(&mut suite, "Normals, f64: rand_distr on Xoshiro");
    normals::<f32, Xoshiro256PlusPlus>(&mut suite, "Normals, f32: rand_distr on Xoshiro");

    let mut rng = ChaCha8Rng::seed_from_u64(7);
    let mut uniform = |low: f64, high: f64| {
        low + (high - low) * Distribution::<f64>::sample(&StandardUniform, &mut rng)
    };
    let shells: Vec<[f64; 4]> = (0..72)
        .map(|_| {
            let (k, angle) = (uniform(0.2, 2.5), uniform(0.0, TAU));
            [k * angle.cos(), k * angle.sin(), uniform(0.0, TAU), 0.12]
        })
        .collect();
    direct_sum(&mut suite, "Shells, 6×12 modes: direct sum", |x, y| {
        shells.iter().map(|[kx, ky, phase, w]| w * libm::cos(kx * x + ky * y + phase)).sum()
    });
    let features: Vec<[f64; 3]> =
        (0..64).map(|_| [uniform(0.1, 1.0), uniform(0.0, TAU), 0.125]).collect();
    direct_sum(&mut suite, "Random Fourier, 64 features: direct sum", |x, _| {
        features.iter().map(|[k, phase, w]| w * libm::cos(k * x + phase)).sum()
    });
}

fn normals<T: Copy + Default, R: Rng + SeedableRng>(suite: &mut Suite, name: &str)
where
    StandardNormal: Distribution<T>,
{
    suite.time(name, SIDE * SIDE, || {
        let (mut rng, mut field) = (R::seed_from_u64(7), vec![T::default(); SIDE * SIDE]);
        move || {
            field.fill_with(|| StandardNormal.sample(&mut rng));
            black_box(&mut field);
        }
    });
}

fn direct_sum(suite: &mut Suite, name: &str, sum: impl Fn(f64, f64) -> f64) {
    let mut field = vec![0.0; SIDE * SIDE / ROW_STRIDE];
    suite.time(name, field.len(), || {
        move || {
            for (index, row) in field.chunks_mut(SIDE).enumerate() {
                for (x, value) in row.iter_mut().enumerate() {
                    *value = sum(black_box(x as f64), (index * ROW_STRIDE) as f64);
                }
            }
            black_box(&mut field);
        }
    });
}
