//! The part of a spectrum that is too long for a grid's array, as waves with Gaussian amplitudes.
//!
//! An array has few frequencies there, and gives all that is longer than itself to a constant. These waves are
//! the nodes of a quadrature in its place, like the subharmonics of a phase screen.

use alloc::vec::Vec;
use core::f64::consts::TAU;

use libm::{atan2, hypot, sin, sqrt};
use noise_math::array::from_fn;
use noise_math::check::Checked;

use super::axes::{Axes, dot};
use super::polyline::Polyline;
use super::waves::{GOLDEN, on_sphere};
use crate::memory::filled;
use crate::{Draws, PlaneWaves, Wave};

const SHELLS: usize = 32;

#[derive(Clone, Default)]
pub(super) struct LongWaves<const D: usize> {
    /// Each one's wavevector, in radians a sample, and its variance.
    waves: Vec<([f64; D], f64)>,
}

impl<const D: usize> LongWaves<D> {
    /// They have the covariance of `line` up to the distance `reach`, in the model's units.
    pub(super) fn new(line: &Polyline, axes: &Axes<D>, step: [f64; D], reach: f64) -> Self {
        let mut shells = [[0.0; 2]; SHELLS];
        for segment in line.segments() {
            // Shells are thinner near 0, where a steep density changes most.
            let root = libm::cbrt(segment.middle / line.band()[1]);
            let [power, moment] =
                &mut shells[((root * root * SHELLS as f64) as usize).min(SHELLS - 1)];
            *power += segment.power;
            *moment += segment.power * segment.middle * segment.middle;
        }
        let mut waves = Vec::new();
        for (shell, &[power, moment]) in shells.iter().enumerate().filter(|(_, it)| it[0] > 0.0) {
            // The root mean square keeps the variance of the field's slope.
            let radius = sqrt(moment / power);
            let radians = TAU * radius * reach;
            let count =
                [1.0, 0.5 * radians + 4.0, (0.25 * radians * radians).max(64.0)][D - 1] as usize;
            waves.extend((0..count).map(|index| {
                let unit = direction(D, index, count, shell as f64 * GOLDEN);
                let frequency = axes.frequency(from_fn(|axis| radius * unit[axis]));
                (from_fn(|axis| TAU * frequency[axis] * step[axis]), power / count as f64)
            }));
        }
        Self { waves }
    }

    pub(super) fn variance(&self) -> f64 {
        self.waves.iter().map(|(_, power)| power).sum()
    }

    /// At a lag in samples.
    pub(super) fn variogram(&self, lag: [f64; D]) -> f64 {
        self.waves.iter().fold(0.0, |sum, &(wavevector, power)| {
            let sine = sin(0.5 * dot(wavevector, lag));
            sum + 2.0 * power * sine * sine
        })
    }

    /// Their sum on the grid, which is empty if there are none. It is in `f64`, since it can dwarf its own changes.
    pub(super) fn draw(&self, draws: Draws, size: [usize; D]) -> Checked<Vec<f64>> {
        if self.waves.is_empty() {
            return Ok(Vec::new());
        }
        let mut normals = filled(self.waves.len(), [0.0; 2])?;
        draws.fill_normal::<f64, f64>(normals.as_flattened_mut());
        let waves = self.waves.iter().zip(normals).map(|(&(wavevector, power), [re, im])| {
            Wave::new(wavevector, atan2(im, re), sqrt(power) * hypot(re, im))
        });
        let mut indices = filled(size.into_iter().fold(0, usize::max), 0.0)?;
        indices.iter_mut().enumerate().for_each(|(index, at)| *at = index as f64);
        let mut sums = filled(size.iter().product(), 0.0)?;
        PlaneWaves::new(waves)?.fill(size.map(|side| &indices[..side]), 0.0, &mut sums)?;
        Ok(sums)
    }
}

/// One of `count` directions that cover a half circle or a hemisphere evenly, turned by `offset`.
fn direction(dimensions: usize, index: usize, count: usize, offset: f64) -> [f64; 3] {
    match dimensions {
        1 => [1.0, 0.0, 0.0],
        2 => on_sphere(0.5 * (index as f64 + offset) / count as f64, 0.0),
        _ => on_sphere(index as f64 * GOLDEN + offset, (index as f64 + 0.5) / count as f64),
    }
}
