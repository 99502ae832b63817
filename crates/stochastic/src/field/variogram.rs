//! The variogram of a user's spectrum at lags all over a grid, to which a plan is held.

use alloc::vec::Vec;
use core::f64::consts::{PI, TAU};

use libm::{cos, j0, round, sin, sqrt};
use noise_math::array::from_fn;

use super::axes::{Axes, square};
use super::polyline::{Polyline, Segment};

struct Probe<const D: usize> {
    /// In samples, with x never negative.
    lag: [f64; D],
    value: f64,
    /// The greatest value up to this lag in its direction, since a narrow spectrum's returns to 0.
    scale: f64,
}

#[derive(Default)]
pub(super) struct Variogram<const D: usize> {
    probes: Vec<Probe<D>>,
}

impl<const D: usize> Variogram<D> {
    /// Along the grid's edges and diagonals.
    pub(super) fn new(line: &Polyline, axes: &Axes<D>, size: [usize; D], step: [f64; D]) -> Self {
        let (segments, mut probes) = (line.segments().collect::<Vec<_>>(), Vec::new());
        let directions = 3_usize.pow(D as u32);
        // Those with a lower number are their opposites.
        for direction in directions / 2 + 1..directions {
            let sign =
                |axis: usize| (direction / 3_usize.pow((D - 1 - axis) as u32) % 3) as f64 - 1.0;
            let shares = core::iter::successors(Some(1.0), |share| Some(0.875 * share));
            let lag =
                |share: f64| from_fn(|axis| sign(axis) * round(share * (size[axis] - 1) as f64));
            let mut lags: Vec<[f64; D]> =
                shares.map(lag).take_while(|&lag| square(lag) > 0.0).collect();
            lags.dedup();
            let mut scale = 0.0_f64;
            for &lag in lags.iter().rev() {
                let distance = sqrt(square(axes.reduce(from_fn(|axis| lag[axis] * step[axis]))));
                let value = segments.iter().map(|&segment| share_of(segment, distance, D)).sum();
                scale = scale.max(value);
                probes.push(Probe { lag, value, scale });
            }
        }
        Self { probes }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.probes.is_empty()
    }

    /// The greatest share by which `found` is off, beyond its `rounding`.
    pub(super) fn error(&self, rounding: f64, found: impl Fn([f64; D]) -> f64) -> f64 {
        let error =
            |probe: &Probe<D>| ((found(probe.lag) - probe.value).abs() - rounding) / probe.scale;
        self.probes.iter().map(error).fold(0.0, f64::max)
    }
}

/// What one segment adds to the variogram: its variance, less its covariance.
fn share_of(Segment { middle, width, power }: Segment, distance: f64, dimensions: usize) -> f64 {
    let (angle, sinc) = (TAU * middle * distance, |x: f64| sin(x) / x);
    if angle < 0.01 {
        return power * angle * angle / (2 * dimensions) as f64;
    }
    let correlation = match dimensions {
        1 => cos(angle),
        2 => j0(angle),
        _ => sinc(angle),
    };
    power * (1.0 - correlation * sinc(PI * width * distance))
}
