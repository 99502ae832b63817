//! A field as a sum of plane waves.

use alloc::vec::Vec;
use core::f64::consts::TAU;

use libm::{floor, sqrt};
use noise_math::array::from_fn;
use noise_math::check::{Checked, count};
use noise_math::{Real, sin_cos_turns};
use rand_chacha::ChaCha8Rng;
use rand_core::SeedableRng;

use super::odds::{MODEL_BAND, Odds, with_odds};
use super::shape::Shape;
use super::{GaussianField, Model};
use crate::draws::{Draws, Purpose};
use crate::waves::{Comb, Level, MOST_WAVES, WAVE_COUNTS, greatest_density, uniform};
use crate::{PlaneWaves, Wave};

pub(super) const USUAL_WAVES: usize = 1000;
/// So far from the origin, `f32` still has the phase of a model's finest wave.
const LENGTHS_IN_F32: f64 = 1000.0;
/// The inverse of the golden ratio.
pub(super) const GOLDEN: f64 = 0.618_033_988_749_894_9;

impl<const D: usize> GaussianField<D> {
    /// Draws a field as 1000 plane waves for each of its models. See [`waves_of`](Self::waves_of).
    ///
    /// Their `fill` and `sample_many` refuse an even grid that they do not [suit](Self::waves_suit).
    ///
    /// # Errors
    /// If `T` cannot hold the variance, the mean or a wavenumber.
    pub fn waves<T: Real>(&self, seed: u64) -> Checked<PlaneWaves<T, D>> {
        Ok(self.waves_of(USUAL_WAVES, seed)?.guarded_by(self.combs()))
    }

    /// Whether 1000 waves can stand for this field on a grid of `size` samples that lie `step` apart.
    ///
    /// They cannot if the grid is long enough to tell their frequencies apart, so that its spectrum is a comb
    /// of lines. That is asked of every line, and of planes and volumes from your own spectrum. Nor can they if
    /// a model is rough, with ν below 1, and the step is under a 20 000th of its length.
    /// [`on_grid`](Self::on_grid) has neither limit.
    ///
    /// ```
    /// let red = stochastic::GaussianField::from_spectrum([1e-5, 0.5], |f| f.powi(-2))?;
    /// assert!(red.waves_suit([256], [1.0]) && !red.waves_suit([65_536], [1.0]));
    /// # Ok::<(), stochastic::ParameterError>(())
    /// ```
    pub fn waves_suit(&self, size: [usize; D], step: [f64; D]) -> bool {
        !self.combs().iter().any(|comb| comb.shows(size, step))
    }

    pub(super) fn combs(&self) -> Vec<Comb<D>> {
        self.models.iter().filter(|model| model.variance > 0.0).map(Model::comb).collect()
    }

    /// Draws a field as a sum of this many plane waves for each of its models (after Kraichnan, 1970). It is
    /// their real part.
    ///
    /// Every draw has the stated variance. Over all seeds the covariance is the stated one, within 0.1% of
    /// the variance from 100 waves up, at lags from a hundredth of a length. One seed's own covariance strays
    /// from that by 2% to 3% with 1000 waves, and by less with more. The values are close to Gaussian, not
    /// exactly so. The spectrum is a line for each wave, and no grid is refused for that.
    ///
    /// A model's waves go up to 4096 cycles per length, and the last of them take on the variance of all
    /// finer ones. Far from the origin, where `f32` would lose their phases, they are summed in `f64`.
    ///
    /// # Errors
    /// Unless the number is from 1 to 65536, or if `T` cannot hold the variance, the mean or a wavenumber.
    pub fn waves_of<T: Real>(&self, waves: usize, seed: u64) -> Checked<PlaneWaves<T, D>> {
        self.check_float::<T>()?;
        let least_reach = from_fn(|axis| {
            self.models.iter().fold(f64::INFINITY, |least, model| match model.shape {
                Shape::Own(_) => 0.0,
                _ => least.min(LENGTHS_IN_F32 * model.axes.extents()[axis]),
            })
        });
        let level = Level { mean: self.mean, deviation: sqrt(self.nugget), seed };
        Ok(PlaneWaves::rounded(&self.draw_waves::<T>(waves, seed)?, least_reach)?.raised_by(level))
    }

    /// Each model has draws of its own, and a deviation that `T` holds exactly.
    pub(super) fn draw_waves<T: Real>(
        &self,
        waves: usize,
        seed: u64,
    ) -> Checked<Vec<Wave<f64, D>>> {
        count("waves", waves, (1..=MOST_WAVES).contains(&waves), WAVE_COUNTS)?;
        let mut all = Vec::new();
        for (index, Model { shape, variance, axes }) in (0..).zip(&self.models) {
            let draws = Draws::new(seed, index).purpose(Purpose::FieldWaves);
            let drawn = with_odds(shape, D, waves, |odds| draw(odds, D, waves, draws));
            let total: f64 = drawn.iter().map(|wave| wave.power).sum();
            count("waves", waves, total > 0.0, "enough to meet the spectrum's narrow peaks")?;
            let amplitude = T::from_f64(sqrt(*variance)).to_f64() * sqrt(2.0);
            all.extend(drawn.iter().map(|wave| {
                let frequency = axes.frequency(from_fn(|axis| wave.frequency[axis]));
                let weight = amplitude * sqrt(wave.power / total);
                Wave::new(frequency.map(|cycles| TAU * cycles), TAU * wave.turns, weight)
            }));
        }
        Ok(all)
    }
}

impl<const D: usize> Model<D> {
    fn comb(&self) -> Comb<D> {
        // A model states a covariance, to which its faintest frequencies add nothing.
        let is_own = matches!(self.shape, Shape::Own(_));
        let is_rough = matches!(self.shape, Shape::Spherical | Shape::Matern(..1.0));
        let bins = match is_own || D == 1 {
            true => with_odds(&self.shape, D, USUAL_WAVES, |odds| odds.bins()),
            false => Vec::new(),
        };
        Comb {
            faint: if is_own { 0.0 } else { 1e-6 * greatest_density(bins.iter()) },
            bins,
            extents: self.axes.extents(),
            finest_step: if is_rough { 0.2 / MODEL_BAND[1] } else { 0.0 },
        }
    }
}

struct Drawn {
    frequency: [f64; 3],
    turns: f64,
    /// In proportion to its share of the variance.
    power: f64,
}

/// Each wave's direction is far from those of its neighbours in frequency.
fn draw(odds: &mut dyn Odds, dimensions: usize, waves: usize, draws: Draws) -> Vec<Drawn> {
    let mut rng = ChaCha8Rng::from_seed(draws.key(0));
    let start = [uniform(&mut rng), uniform(&mut rng)];
    let wave = |index: usize| {
        let [frequency, power] = odds.draw(index, uniform(&mut rng));
        let radius = if uniform(&mut rng) < 0.5 { frequency } else { -frequency };
        let frequency = direction(dimensions, start, index).map(|part| part * radius);
        Drawn { frequency, turns: uniform(&mut rng), power }
    };
    (0..waves).map(wave).collect()
}

/// Any run of indices covers a half circle or a hemisphere evenly, since opposite waves are alike.
fn direction(dimensions: usize, start: [f64; 2], index: usize) -> [f64; 3] {
    /// The inverse of the golden ratio, and those of the plastic number and its square (Roberts, 2018).
    const STRIDES: [f64; 3] = [GOLDEN, 0.754_877_666_246_692_7, 0.569_840_290_998_053_2];
    let share = |start: f64, stride: f64| {
        let sum = start + index as f64 * stride;
        sum - floor(sum)
    };
    match dimensions {
        1 => [1.0, 0.0, 0.0],
        2 => on_sphere(0.5 * share(start[0], STRIDES[0]), 0.0),
        _ => on_sphere(share(start[0], STRIDES[1]), share(start[1], STRIDES[2])),
    }
}

/// The unit vector at a longitude, in turns, and a height.
pub(super) fn on_sphere(turns: f64, height: f64) -> [f64; 3] {
    let ((sine, cosine), ring) = (sin_cos_turns(turns), sqrt(1.0 - height * height));
    [ring * cosine, ring * sine, height]
}
