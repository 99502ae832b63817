//! A field as a sum of plane waves.
//!
//! Waves of equal weight would leave the finest detail of a rough field to a few of them, which look woven.
//! So fine waves are drawn more often than their power asks, and are made fainter to match.

use alloc::vec::Vec;
use core::f64::consts::TAU;

use libm::{cbrt, exp, floor, log, sqrt};
use noise_math::array::from_fn;
use noise_math::check::{Checked, count, require};
use noise_math::{Real, sin_cos_turns};
use rand_chacha::ChaCha8Rng;
use rand_core::SeedableRng;

use super::GaussianField;
use super::shape::Shape;
use super::table::sphere;
use crate::draws::{Draws, Purpose};
use crate::waves::{MOST_WAVES, WAVE_COUNTS, uniform};
use crate::{PlaneWaves, Wave};

/// The frequencies of a model's waves, in cycles per length. Finer ones would lose their phases in `f32`.
const MODEL_BAND: [f64; 2] = [1e-6, 4096.0];
const BINS: usize = 1024;

impl<const D: usize> GaussianField<D> {
    /// Draws a field as 1000 plane waves. See [`waves_of`](Self::waves_of).
    ///
    /// # Errors
    /// If the variance or a wavenumber is too large for `T`.
    pub fn waves<T: Real>(&self, seed: u64) -> Checked<PlaneWaves<T, D>> {
        self.waves_of(1000, seed)
    }

    /// Draws a field as a sum of this many plane waves (after Kraichnan, 1970). It is their real part.
    ///
    /// Every draw has the stated variance. Over all seeds the covariance is the stated one, within 0.1% of
    /// the variance from 100 waves up, at lags from a hundredth of a length. One seed's own covariance strays
    /// from that by 2% to 3% with 1000 waves, and by less with more. The values are close to Gaussian, not
    /// exactly so.
    ///
    /// A model's waves go up to 4096 cycles per length, and the last of them take on the variance of all
    /// finer ones. In `f32` those lose their phases beyond about 1000 lengths from the origin.
    ///
    /// # Errors
    /// Unless the number is from 1 to 65536, or if the variance or a wavenumber is too large for `T`.
    pub fn waves_of<T: Real>(&self, waves: usize, seed: u64) -> Checked<PlaneWaves<T, D>> {
        count("waves", waves, (1..=MOST_WAVES).contains(&waves), WAVE_COUNTS)?;
        let amplitude = self.deviation::<T>()?.to_f64() * sqrt(2.0);
        let drawn = draw(&self.shape, D, waves, seed);
        let total: f64 = drawn.iter().map(|wave| wave.power).sum();
        let allowed = "enough to meet the spectrum's narrow peaks";
        count("waves", waves, total > 0.0, allowed)?;
        PlaneWaves::new(drawn.iter().map(|wave| {
            let frequency = self.axes.frequency(from_fn(|axis| wave.frequency[axis]));
            Wave::new(
                frequency.map(|cycles| T::from_f64(TAU * cycles)),
                T::from_f64(TAU * wave.turns),
                T::from_f64(amplitude * sqrt(wave.power / total)),
            )
        }))
    }

    pub(super) fn deviation<T: Real>(&self) -> Checked<T> {
        let deviation = sqrt(self.variance);
        let fits = T::from_f64(1024.0 * deviation).is_finite();
        require("variance", self.variance, fits, "small enough that the field does not overflow")?;
        Ok(T::from_f64(deviation))
    }
}

struct Drawn {
    frequency: [f64; 3],
    turns: f64,
    /// In proportion to its share of the variance.
    power: f64,
}

/// One wave from each of equal slices of the odds, with its direction far from those of its neighbours.
fn draw(shape: &Shape, dimensions: usize, waves: usize, seed: u64) -> Vec<Drawn> {
    let band = if let Shape::Own(table) = shape { table.support() } else { MODEL_BAND };
    let (lowest, width) = (log(band[0]), (log(band[1]) - log(band[0])) / BINS as f64);
    let frequency = |bins: f64| exp(lowest + bins * width).clamp(band[0], band[1]);
    // The variance for each unit of ln f.
    let plain_power = |bins: f64| {
        let radius = frequency(bins);
        (0..dimensions)
            .fold(sphere(dimensions) * shape.density(dimensions, radius), |p, _| p * radius)
    };
    // Matérn's falls as f^(−2ν), so this is all that lies beyond the band, spread over its last bins.
    const LAST_BINS: f64 = 64.0;
    let beyond =
        if let Shape::Matern(nu) = shape { plain_power(BINS as f64) / (2.0 * nu) } else { 0.0 };
    let power = |bins: f64| {
        plain_power(bins)
            + if bins >= BINS as f64 - LAST_BINS { beyond / (LAST_BINS * width) } else { 0.0 }
    };
    let odds = odds(&power);
    let total: f64 = odds.iter().sum();

    let mut rng = ChaCha8Rng::from_seed(Draws::new(seed, 0).purpose(Purpose::FieldWaves).key(0));
    let start = [uniform(&mut rng), uniform(&mut rng)];
    let (mut bin, mut passed) = (0, 0.0);
    let wave = |index: usize| {
        let place = (index as f64 + uniform(&mut rng)) / waves as f64 * total;
        while bin < BINS - 1 && passed + odds[bin] <= place {
            passed += odds[bin];
            bin += 1;
        }
        let bins = bin as f64 + ((place - passed) / odds[bin]).min(1.0);
        let radius = if uniform(&mut rng) < 0.5 { frequency(bins) } else { -frequency(bins) };
        Drawn {
            frequency: direction(dimensions, start, index).map(|part| part * radius),
            turns: uniform(&mut rng),
            power: if odds[bin] > 0.0 { power(bins) / odds[bin] } else { 0.0 },
        }
    };
    (0..waves).map(wave).collect()
}

/// The odds of a wave in each bin: its power up to the strongest bin, and the cube root of that beyond.
fn odds(power: &dyn Fn(f64) -> f64) -> Vec<f64> {
    let most =
        |bin: usize| (0..4).map(move |part| power(bin as f64 + f64::from(2 * part + 1) / 8.0));
    let powers: Vec<f64> = (0..BINS).map(|bin| most(bin).fold(0.0, f64::max)).collect();
    let peak = (0..BINS).fold(0, |peak, bin| if powers[bin] > powers[peak] { bin } else { peak });
    let shares = powers.iter().map(|power| power / powers[peak].max(f64::MIN_POSITIVE));
    shares.enumerate().map(|(bin, share)| if bin > peak { cbrt(share) } else { share }).collect()
}

/// Any run of indices covers a half circle or a hemisphere evenly, since opposite waves are alike.
fn direction(dimensions: usize, start: [f64; 2], index: usize) -> [f64; 3] {
    /// The inverse of the golden ratio, and those of the plastic number and its square (Roberts, 2018).
    const STRIDES: [f64; 3] =
        [0.618_033_988_749_894_9, 0.754_877_666_246_692_7, 0.569_840_290_998_053_2];
    let share = |start: f64, stride: f64| {
        let sum = start + index as f64 * stride;
        sum - floor(sum)
    };
    let (turns, height) = match dimensions {
        1 => return [1.0, 0.0, 0.0],
        2 => (0.5 * share(start[0], STRIDES[0]), 0.0),
        _ => (share(start[0], STRIDES[1]), share(start[1], STRIDES[2])),
    };
    let ((sine, cosine), ring) = (sin_cos_turns(turns), sqrt(1.0 - height * height));
    [ring * cosine, ring * sine, height]
}
