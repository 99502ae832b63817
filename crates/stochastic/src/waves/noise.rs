//! A sum of waves as a noise.

use alloc::vec::Vec;
use core::array::from_fn;
use core::f64::consts::TAU;

use noise_core::machinery::Outline;
use noise_core::{Error, Grid, Layer, Noise, Profile, Source, Tile, Usage};
use noise_math::{Real, SMALL_STACK};

use super::level::FARTHEST;
use super::{Mode, PlaneWaves, Shift};

/// The samples of one layer that are held at a time.
const SCRATCH: usize = if SMALL_STACK { 64 } else { 4096 };

/// The real part of [`PlaneWaves`], as a noise to which the links of `fractal-combinators` can be chained.
///
/// Seed 0 gives the field itself. Any other keeps its wavevectors and draws new phases, so the octaves of a
/// fractal are unrelated. The gradient is exact, and grids keep their fast path. It does not tile.
/// Its own `fill` and `sample_many` refuse a record that is too long for the default waves, as [`PlaneWaves::fill`] does.
/// A link, a box or `par_fill` shows it only part of a grid at a time, so ask [`waves_suit`](crate::GaussianField::waves_suit) first.
///
/// Links that need a range take it as four standard deviations either way, which one value in 16 000 passes.
///
/// ```
/// use noise_basis::prelude::*;
/// use stochastic::GaussianField;
///
/// let waves = GaussianField::matern(10.0, 2.5)?.waves::<f64>(7)?;
/// let hills = waves.clone().into_noise();
/// let (height, [east, north]) = hills.sample_with_gradient(0, [3.0, 4.0]);
/// assert_eq!(height, waves.sample([3.0, 4.0], 0.0));
/// # Ok::<(), stochastic::ParameterError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct WaveNoise<T, const D: usize> {
    waves: PlaneWaves<T, D>,
    profile: Profile<T>,
    /// The cells in a unit of a lattice noise whose features are as large.
    frequency: f32,
}

impl<T: Real, const D: usize> PlaneWaves<T, D> {
    /// These waves as a noise. It needs the feature `noise`.
    pub fn into_noise(self) -> WaveNoise<T, D> {
        let weights = || self.modes.iter().map(|mode| mode.weight.to_f64().abs());
        let (mean, nugget) = self.level.map_or((0.0, 0.0), |it| (it.mean, it.deviation));
        let variance = 0.5 * weights().map(|weight| weight * weight).sum::<f64>();
        let deviation = libm::sqrt(variance + nugget * nugget);
        // Each term and each sum can round up.
        let slack = 1.0 + (self.modes.len() + 512) as f64 * T::EPSILON.to_f64();
        let bound = (weights().sum::<f64>() + FARTHEST * nugget) * slack
            + mean.abs() * 4.0 * T::EPSILON.to_f64();
        let about_mean = |reach: f64| [mean - reach, mean + reach].map(T::from_f64);
        let [least, most] = about_mean(bound.min(4.0 * deviation));
        let moments = [mean, deviation, deviation * libm::sqrt(4.0 / TAU)].map(T::from_f64);
        let profile =
            Profile::uniform(least, most).with_moments(moments[0], moments[1], moments[2]);
        // Half the variance of Perlin noise lies below about 0.6 cycles a cell.
        let frequency = (self.median_frequency() / 0.6) as f32;
        WaveNoise { waves: self, profile: profile.with_bounds(about_mean(bound), true), frequency }
    }

    /// The cycles in a unit below which half of the waves' variance lies, or infinity if nothing varies.
    fn median_frequency(&self) -> f64 {
        let square = |value: T| value.to_f64() * value.to_f64();
        let line =
            |mode: &Mode<T, D>| [mode.frequency.map(square).iter().sum(), square(mode.weight)];
        let mut lines: Vec<[f64; 2]> =
            self.modes.iter().map(line).filter(|line| line[0] > 0.0).collect();
        lines.sort_unstable_by(|a, b| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
        let mut rest = 0.5 * lines.iter().map(|line| line[1]).sum::<f64>();
        let median = lines.iter().find(|line| {
            rest -= line[1];
            rest <= 0.0
        });
        median.map_or(f64::INFINITY, |line| libm::sqrt(line[0]))
    }
}

impl<T: Real, const D: usize> Source for WaveNoise<T, D> {
    fn check(&self, usage: Usage) -> Result<(), Error> {
        usage.refuse_tiling("a sum of plane waves")
    }
}

impl<T: Real, const D: usize> Noise<T, D> for WaveNoise<T, D> {
    fn sample(&self, seed: u64, point: [T; D]) -> T {
        self.waves.sum(point, Shift::of_seed(seed))
    }

    fn fill(&self, seed: u64, grid: &Grid<T, D>, out: &mut [T]) -> Result<(), Error> {
        let (size, first) = (grid.size(), grid.point([0; D]));
        let last = grid.point(size.map(|side| side.saturating_sub(1)));
        let steps =
            from_fn(|axis| (last[axis] - first[axis]).to_f64() / (size[axis].max(2) - 1) as f64);
        self.waves.combs.iter().try_for_each(|comb| comb.check_even(size, steps))?;
        self.borrowed().fill(seed, grid, out)
    }

    fn sample_many(&self, seed: u64, points: [&[T]; D], out: &mut [T]) -> Result<(), Error> {
        if D == 1 {
            self.waves.check_grid(points)?;
        }
        self.borrowed().sample_many(seed, points, out)
    }

    fn profile(&self) -> Profile<T> {
        self.profile
    }

    fn outline(&self) -> Outline {
        Outline { frequency: self.frequency, ..Outline::UNKNOWN }
    }

    fn accepts(&self, usage: Usage) -> Result<(), Error> {
        self.check(usage)
    }

    fn block_values(&self, layers: &[Layer<T, D>], points: [&[T]; D], out: &mut [T]) {
        const BLOCK: usize = SCRATCH / 16;
        let (mut located, mut values) = ([[T::ZERO; BLOCK]; D], [T::ZERO; BLOCK]);
        for (block, out) in out.chunks_mut(BLOCK).enumerate() {
            for (index, layer) in layers.iter().enumerate() {
                for axis in 0..D {
                    locate(&mut located[axis], &points[axis][block * BLOCK..], layer, axis);
                }
                let values = &mut values[..out.len()];
                let points = located.each_ref().map(|axis| &axis[..]);
                self.waves.sum_many(points, Shift::of_seed(layer.seed()), values);
                join(out, values, layer, index);
            }
        }
    }

    fn tile_values(
        &self,
        layers: &[Layer<T, D>],
        tile: &Tile<'_, T, D>,
        out: &mut [T],
        stride: usize,
    ) {
        const SIDE: usize = SCRATCH.isqrt();
        if D == 1 {
            return self.block_values(layers, [tile.xs(); D], &mut out[..tile.xs().len()]);
        }
        let (mut located, mut values) = ([[T::ZERO; SIDE]; 2], [T::ZERO; SCRATCH]);
        for ([left, top], piece) in tile.pieces(SIDE, SIDE) {
            let sides = [piece.xs().len(), piece.ys().len()];
            for (index, layer) in layers.iter().enumerate() {
                locate(&mut located[0], piece.xs(), layer, 0);
                locate(&mut located[1], piece.ys(), layer, 1);
                let fixed = layer.locate(piece.fixed());
                let axes = from_fn(|a| if a < 2 { &located[a][..sides[a]] } else { &fixed[a..=a] });
                let values = &mut values[..sides[0] * sides[1]];
                self.waves.sum_grid(axes, Shift::of_seed(layer.seed()), values);
                for (row, values) in values.chunks(sides[0]).enumerate() {
                    join(&mut out[(top + row) * stride + left..], values, layer, index);
                }
            }
        }
    }

    fn point_gradient(&self, layer: &Layer<T, D>, point: [T; D]) -> (T, [T; D]) {
        let (located, shift) = (layer.locate(point), Shift::of_seed(layer.seed()));
        let (value, slopes) = self.waves.sum_with_slopes(located, shift);
        let scale = layer.amplitude() * T::from_f64(TAU);
        (layer.amplitude() * value, from_fn(|axis| scale * layer.frequency()[axis] * slopes[axis]))
    }
}

fn locate<T: Real, const D: usize>(to: &mut [T], from: &[T], layer: &Layer<T, D>, axis: usize) {
    let frequency = layer.frequency()[axis];
    to.iter_mut().zip(from).for_each(|(to, &from)| *to = from * frequency);
}

/// Adds the values of layer number `index` to the sums of those before it.
fn join<T: Real, const D: usize>(sums: &mut [T], values: &[T], layer: &Layer<T, D>, index: usize) {
    for (sum, &value) in sums.iter_mut().zip(values) {
        let value = layer.amplitude() * value;
        *sum = if index == 0 { value } else { *sum + value };
    }
}
