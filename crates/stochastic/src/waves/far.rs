//! Waves in `f32` at points so far from the origin that it would lose their phases.
//!
//! There a fine wave's angle rounds to whole turns, so that all such waves crest together. Each point beyond a
//! fixed reach is therefore summed in `f64`, whichever call asks for it.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::array::from_fn;
use core::f64::consts::TAU;

use noise_math::Real;
use noise_math::check::Checked;
use num_complex::Complex;

use super::{BATCH, Mode, PlaneWaves, Shift, Wave, WaveValue, grid};

/// The error that `f32` may have, as a share of the deviation.
const MOST_ERROR: f64 = 0.005;
const ROUNDING: f64 = 0.5 * f32::EPSILON as f64;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Far<const D: usize> {
    pub(super) waves: PlaneWaves<f64, D>,
    /// On each axis, the coordinate up to which `f32` serves.
    reach: [f64; D],
}

impl<T: Real, const D: usize> PlaneWaves<T, D> {
    /// The sum of these waves in `T`, which gives way to `f64` where it strays, but not within `least_reach`.
    pub(crate) fn rounded(waves: &[Wave<f64, D>], least_reach: [f64; D]) -> Checked<Self> {
        let rounded = Self::new(waves.iter().map(|wave| {
            let [phase, weight] = [wave.phase, wave.weight].map(T::from_f64);
            Wave::new(wave.wavevector.map(T::from_f64), phase, weight)
        }))?;
        if const { T::IS_DOUBLE } {
            return Ok(rounded);
        }
        let waves = PlaneWaves::new(waves.iter().copied())?;
        let reach = from_fn(|axis| reach(&waves.modes, axis, least_reach[axis]));
        Ok(Self { far: Some(Box::new(Far { waves, reach })), ..rounded })
    }

    /// The same waves, summed in their own float at every point.
    ///
    /// The waves of a [`GaussianField`](crate::GaussianField) in `f32` otherwise take the values of `f64`
    /// wherever they would be off by more than 0.5% of the deviation, except within 1000 lengths of the origin.
    /// Without that they are twice as fast there, but wrong. These are the bits of version 0.1.
    #[must_use]
    pub fn unwidened(self) -> Self {
        Self { far: None, ..self }
    }

    /// What takes over, if any of these coordinates needs it.
    #[inline]
    pub(super) fn far_for(&self, axes: [&[T]; D]) -> Option<&Far<D>> {
        if const { T::IS_DOUBLE } {
            return None;
        }
        let far = self.far.as_deref()?;
        (0..D).any(|axis| axes[axis].iter().any(|&at| far.is_beyond(axis, at))).then_some(far)
    }
}

fn reach<const D: usize>(modes: &[Mode<f64, D>], axis: usize, least: f64) -> f64 {
    let variance: f64 = modes.iter().map(|mode| 0.5 * mode.weight * mode.weight).sum();
    let holds_at = |distance: f64| {
        let (mut scatter, mut crests) = (0.0, 0.0);
        for mode in modes {
            let slip = mode.frequency[axis].abs() * distance * ROUNDING;
            scatter += 0.5 * mode.weight * mode.weight * (TAU * slip * TAU * slip).min(2.0);
            crests += if slip >= 0.25 { mode.weight.abs() } else { 0.0 };
        }
        Real::sqrt(scatter) + crests <= MOST_ERROR * Real::sqrt(variance)
    };
    let finest = modes.iter().fold(0.0, |most, mode| mode.frequency[axis].abs().max(most));
    let mut reach = least.max(MOST_ERROR / (TAU * ROUNDING * finest));
    while reach < f64::from(f32::MAX) && holds_at(2.0 * reach) {
        reach *= 2.0;
    }
    reach
}

impl<const D: usize> Far<D> {
    #[inline]
    fn is_beyond<T: Real>(&self, axis: usize, coordinate: T) -> bool {
        coordinate.to_f64().abs() > self.reach[axis]
    }

    pub(super) fn sum<T: Real, V: WaveValue<T>>(&self, point: [T; D], shift: Shift<T>) -> V {
        let sum: Complex<f64> = self.waves.sum_terms(point.map(T::to_f64), shift.widened());
        narrowed(sum)
    }

    /// Overwrites the values of those points that are beyond the reach.
    pub(super) fn mend_many<T: Real, V: WaveValue<T>>(
        &self,
        points: [&[T]; D],
        shift: Shift<T>,
        values: &mut [V],
    ) {
        let is_far = |&index: &usize| (0..D).any(|axis| self.is_beyond(axis, points[axis][index]));
        let indices: Vec<usize> = (0..values.len()).filter(is_far).collect();
        for indices in indices.chunks(BATCH) {
            let points: [Vec<f64>; D] =
                points.map(|axis| indices.iter().map(|&index| axis[index].to_f64()).collect());
            let mut sums = vec![Complex::new(0.0, 0.0); indices.len()];
            self.waves.sum_terms_many(
                points.each_ref().map(Vec::as_slice),
                shift.widened(),
                &mut sums,
            );
            indices.iter().zip(sums).for_each(|(&index, sum)| values[index] = narrowed(sum));
        }
    }

    /// Whether no point of this grid is within the reach.
    pub(super) fn covers<T: Real>(&self, axes: [&[T]; D]) -> bool {
        (0..D).any(|axis| axes[axis].iter().all(|&at| self.is_beyond(axis, at)))
    }

    /// As [`mend_many`](Self::mend_many), for a grid of two or more dimensions that is not empty.
    pub(super) fn mend_grid<T: Real, V: WaveValue<T>>(
        &self,
        axes: [&[T]; D],
        shift: Shift<T>,
        values: &mut [V],
    ) {
        if const { V::PARTS == 1 } {
            self.mend_grid_by::<T, V, f64>(axes, shift, values);
        } else {
            self.mend_grid_by::<T, V, Complex<f64>>(axes, shift, values);
        }
    }

    fn mend_grid_by<T: Real, V: WaveValue<T>, W: WaveValue<f64>>(
        &self,
        axes: [&[T]; D],
        shift: Shift<T>,
        values: &mut [V],
    ) {
        let wide: [Vec<f64>; D] = axes.map(|axis| axis.iter().map(|at| at.to_f64()).collect());
        // A band of rows, or a plane, at a time.
        let (layers, layer) = (if D == 2 { BATCH } else { 1 }, values.len() / axes[D - 1].len());
        for (last, values) in wide[D - 1].chunks(layers).zip(values.chunks_mut(layers * layer)) {
            let band = from_fn(|axis| if axis == D - 1 { last } else { &wide[axis][..] });
            let mut sums = vec![W::from_real(0.0); values.len()];
            grid::fill(&self.waves, band, shift.widened(), &mut sums);
            for (index, (value, sum)) in values.iter_mut().zip(sums).enumerate() {
                let point = grid::point(band, index);
                if (0..D).any(|axis| self.is_beyond(axis, point[axis])) {
                    *value = narrowed(sum);
                }
            }
        }
    }
}

fn narrowed<T: Real, V: WaveValue<T>>(sum: impl WaveValue<f64>) -> V {
    V::from_parts(|part| T::from_f64(sum.part(part)))
}
