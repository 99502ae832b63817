//! The operators' formulas as plain scalar loops over `libm` and rand_distr.
//!
//! Weights, frequencies and phases are worked out beforehand, as any careful loop would.

use std::array::from_fn;
use std::f64::consts::{FRAC_2_PI, PI, TAU};
use std::hint::black_box;

use ooc_benches::Suite;
use ooc_benches::workload::{PLANE, buffer, count};
use rand_chacha::ChaCha8Rng;
use rand_core::SeedableRng;
use rand_distr::{Distribution, StandardNormal, StandardUniform};

const DT: f64 = 0.016_666_7;
const FINE: f64 = 1.0 / 256.0;
/// A pattern takes as long for each row, so every 16th gives the time of the whole.
const ROW_STRIDE: usize = 16;

fn main() {
    let mut suite = Suite::from_args();
    let mut rng = ChaCha8Rng::seed_from_u64(7);
    let mut uniform = |low: f64, high: f64| {
        low + (high - low) * Distribution::<f64>::sample(&StandardUniform, &mut rng)
    };

    let octaves: [[f64; 3]; 6] = black_box(from_fn(|octave| {
        let frequency = f64::from(1 << octave);
        [1.0 / frequency.sqrt(), frequency, uniform(0.0, TAU)]
    }));
    let waves =
        |u: f64| octaves.iter().map(move |[a, f, phase]| (a, libm::cos(TAU * f * u + phase)));
    profile(&mut suite, "Cosine fBm", FINE, |u| waves(u).map(|(a, b)| a * b).sum());
    profile(&mut suite, "Turbulence", FINE, |u| {
        waves(u).map(|(a, b)| a * (b.abs() - FRAC_2_PI)).sum()
    });
    profile(&mut suite, "Multifractal", FINE, |u| {
        waves(u).map(|(a, b)| 1.0 + 0.5 * a * b).product::<f64>() - 1.0
    });
    profile(&mut suite, "Hybrid fBm", FINE, |u| {
        let next = |(sum, w): (f64, f64), (a, b): (&f64, f64)| {
            (sum + a * w * b, w * (1.0 + b.abs()) / 2.0)
        };
        waves(u).fold((0.0, 1.0), next).0
    });
    profile(&mut suite, "Ridged", FINE, |u| {
        waves(u).map(|(a, b)| a * ((1.0 - b.abs()).powi(2) - (1.5 - 4.0 / PI))).sum()
    });
    let features: [[f64; 3]; 64] = from_fn(|_| [uniform(0.1, 1.0), uniform(0.0, TAU), 0.125]);
    profile(&mut suite, "Random Fourier", 1.0, |u| {
        features.iter().map(|[k, phase, w]| w * libm::cos(k * u + phase)).sum()
    });

    planar(&mut suite, "Worley", |u, v| worley(4.0 * u, 4.0 * v));
    planar(&mut suite, "Value fBm", |u, v| {
        (0..).zip(&octaves).map(|(seed, [a, f, _])| a * value_noise(seed, f * u, f * v)).sum()
    });

    let shells: [[f64; 4]; 72] = from_fn(|_| {
        let (k, angle) = (uniform(0.2, 2.5), uniform(0.0, TAU));
        [k * angle.cos(), k * angle.sin(), uniform(0.0, TAU), 0.12]
    });
    pattern(&mut suite, "Shells, set-up and first step", 1.0, |x, y| {
        shells.iter().map(|[kx, ky, phase, w]| w * libm::cos(kx * x + ky * y + phase)).sum()
    });

    let (spread, decay) = (0.1 * DT.sqrt(), libm::exp(-DT));
    let renewal = (1.0 - decay * decay).sqrt();
    process(&mut suite, "White noise", |x, normal| x + spread * normal);
    process(&mut suite, "Stochastic noise, white", |x, normal| x + spread * normal);
    process(&mut suite, "Ornstein-Uhlenbeck", |x, normal| decay * x + renewal * normal);

    suite.time("Adding one field to another", count(PLANE), || {
        let (field, other) = (buffer::<f64>(count(PLANE)), buffer::<f64>(count(PLANE)));
        // Pages that were never written would all be one page.
        other.fill(black_box(0.5));
        move || black_box(&mut *field).iter_mut().zip(&*other).for_each(|(sum, term)| *sum += term)
    });
}

fn profile(suite: &mut Suite, work: &str, spacing: f64, f: impl Fn(f64) -> f64) {
    let centre = 512.0 * spacing;
    pattern(suite, &format!("{work}, axis, moving"), spacing, |x, _| f(x));
    pattern(suite, &format!("{work}, radial, moving"), spacing, |x, y| {
        f(((x - centre).powi(2) + (y - centre).powi(2)).sqrt())
    });
}

fn planar(suite: &mut Suite, work: &str, f: impl Fn(f64, f64) -> f64) {
    pattern(suite, &format!("{work}, axis, moving"), FINE, &f);
    pattern(suite, &format!("{work}, radial, moving"), FINE, |x, y| {
        let (dx, dy) = (x - 512.0 * FINE, y - 512.0 * FINE);
        f((dx * dx + dy * dy).sqrt(), libm::atan2(dy, dx))
    });
}

fn pattern(suite: &mut Suite, name: &str, spacing: f64, f: impl Fn(f64, f64) -> f64) {
    let samples = count(PLANE) / ROW_STRIDE;
    suite.time(&format!("{name}: plain loop"), samples, || {
        let (field, mut time) = (buffer::<f64>(samples), 0.0);
        move || {
            for (row, values) in black_box(&mut *field).chunks_mut(PLANE[0]).enumerate() {
                let y = (row * ROW_STRIDE) as f64 * spacing + 0.2 * time;
                for (column, value) in values.iter_mut().enumerate() {
                    // The opaque x keeps the loop scalar.
                    *value += f(black_box(column as f64 * spacing - 0.3 * time), y);
                }
            }
            time += DT;
        }
    });
}

fn process(suite: &mut Suite, name: &str, next: impl Fn(f64, f64) -> f64) {
    suite.time(&format!("{name}: plain loop"), count(PLANE), || {
        let (field, mut rng) = (buffer::<f64>(count(PLANE)), ChaCha8Rng::seed_from_u64(7));
        move || {
            for value in black_box(&mut *field) {
                *value = next(*value, StandardNormal.sample(&mut rng));
            }
        }
    });
}

/// Two uniforms in [0, 1) for a cell, by the finaliser of SplitMix64.
fn uniforms(seed: u64, i: i64, j: i64) -> [f64; 2] {
    let mut bits = seed
        ^ (i as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15)
        ^ (j as u64).wrapping_mul(0xC2B2_AE3D_27D4_EB4F);
    bits = (bits ^ (bits >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    bits = (bits ^ (bits >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
    [bits as u32, (bits >> 32) as u32].map(|half| f64::from(half) / 4_294_967_296.0)
}

/// Euclidean F2 − F1 within 3×3 cells, which is a little less work than the exact search.
fn worley(x: f64, y: f64) -> f64 {
    let (mut first, mut second) = (f64::INFINITY, f64::INFINITY);
    for down in -1..=1 {
        for across in -1..=1 {
            let (i, j) = (x.floor() as i64 + across, y.floor() as i64 + down);
            let [dx, dy] = uniforms(7, i, j);
            let square = (i as f64 + dx - x).powi(2) + (j as f64 + dy - y).powi(2);
            (first, second) = (first.min(square), second.min(first.max(square)));
        }
    }
    second.sqrt() - first.sqrt()
}

fn value_noise(seed: u64, x: f64, y: f64) -> f64 {
    let fade = |t: f64| t * t * t * (t * (6.0 * t - 15.0) + 10.0);
    let (i, j) = (x.floor() as i64, y.floor() as i64);
    let (s, t) = (fade(x - x.floor()), fade(y - y.floor()));
    let [lower, upper] = [j, j + 1].map(|j| {
        let [left, right] = [i, i + 1].map(|i| uniforms(seed, i, j)[0]);
        left + s * (right - left)
    });
    2.0 * (lower + t * (upper - lower)) - 1.0
}
