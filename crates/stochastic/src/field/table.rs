//! A user's density, at frequencies in geometric progression.

use alloc::vec::Vec;
use core::f64::consts::{PI, TAU};
use core::fmt;

use libm::{exp, log, pow};
use noise_math::check::{Checked, require};

use super::cells::Density;
use super::polyline::Knot;

pub(super) const NODES_PER_E_FOLD: f64 = 256.0;
/// A range that starts at 0 has its first node at this share of its end.
pub(super) const FLAT_BELOW: f64 = 1e-6;
const FEWEST_NODES: usize = 256;

/// The size of the sphere of radius 1: two points, a circle or a surface.
pub(super) fn sphere(dimensions: usize) -> f64 {
    [2.0, TAU, 4.0 * PI][dimensions - 1]
}

/// The difference of two radii to the power of the dimension, without cancellation.
pub(super) fn shell(a: f64, b: f64, dimensions: usize) -> f64 {
    (b - a) * [1.0, a + b, a * a + a * b + b * b][dimensions - 1]
}

pub(super) fn checked_density(value: f64) -> Checked<f64> {
    let allowed = "finite and at least 0 throughout the band";
    require("the density", value, value >= 0.0 && value.is_finite(), allowed)
}

pub(super) fn checked_frequency(name: &'static str, value: f64) -> Checked<f64> {
    require(
        name,
        value,
        value == 0.0 || (1e-30..=1e30).contains(&value),
        "0, or from 1e-30 to 1e30",
    )
}

#[derive(Clone, PartialEq)]
pub(super) struct Table {
    band: [f64; 2],
    /// The frequency of the first node. The density is flat from the lower edge up to there.
    first: f64,
    /// The logarithm of the ratio of neighbouring nodes.
    spacing: f64,
    densities: Vec<f64>,
    dimensions: usize,
}

impl Table {
    /// Also gives the variance that the density has.
    pub(super) fn read(
        band: [f64; 2],
        dimensions: usize,
        density: &mut dyn FnMut(f64) -> f64,
    ) -> Checked<(Self, f64)> {
        let [low, high] = band;
        checked_frequency("the band's lower edge", low)?;
        let allowed = "above the lower edge, and from 1e-30 to 1e30";
        require(
            "the band's upper edge",
            high,
            high > low && (1e-30..=1e30).contains(&high),
            allowed,
        )?;

        let first = if low > 0.0 { low } else { FLAT_BELOW * high };
        let span = libm::log1p((high - first) / first);
        let gaps = FEWEST_NODES.max((span * NODES_PER_E_FOLD) as usize + 1);
        let spacing = span / gaps as f64;
        let mut table = Self { band, first, spacing, densities: Vec::new(), dimensions };
        let mut variance = 0.0;
        for node in 0..=gaps {
            let frequency = table.frequency(node);
            let value = checked_density(density(frequency))?;
            let mut width = if node == 0 || node == gaps { 0.5 * spacing } else { spacing };
            if node == 0 && low == 0.0 {
                width += 1.0 / dimensions as f64;
            }
            variance += value * sphere(dimensions) * pow(frequency, dimensions as f64) * width;
            table.densities.push(value);
        }
        Ok((table, variance))
    }

    /// The same, with every density divided by `variance`.
    pub(super) fn over(mut self, variance: f64) -> Self {
        self.densities.iter_mut().for_each(|value| *value /= variance);
        self
    }

    fn frequency(&self, node: usize) -> f64 {
        (self.first * exp(node as f64 * self.spacing)).min(self.band[1])
    }

    /// The nodes, after one at 0 if the band starts there.
    pub(super) fn knots(&self) -> Vec<Knot> {
        let nodes = self.densities.iter().enumerate().map(|(node, &it)| [self.frequency(node), it]);
        (self.band[0] == 0.0).then_some([0.0, self.densities[0]]).into_iter().chain(nodes).collect()
    }

    /// The frequencies between which the variance lies.
    pub(super) fn support(&self) -> [f64; 2] {
        [if self.band[0] > 0.0 { self.first } else { 1e-3 * self.first }, self.band[1]]
    }

    pub(super) fn density(&self, frequency: f64) -> f64 {
        if frequency < self.band[0] || frequency > self.band[1] {
            return 0.0;
        }
        let place =
            log(if frequency < self.first { 1.0 } else { frequency / self.first }) / self.spacing;
        let node = (place as usize).min(self.densities.len() - 2);
        let share = if place > node as f64 + 1.0 { 1.0 } else { place - node as f64 };
        (1.0 - share) * self.densities[node] + share * self.densities[node + 1]
    }
}

impl Density for Table {
    fn constant_over(&self, [low, high]: [f64; 2]) -> Option<f64> {
        if high < self.band[0] || low > self.band[1] {
            return Some(0.0);
        }
        (self.band[0] == 0.0 && high <= self.first).then_some(self.densities[0])
    }

    fn has_edge_in(&self, [low, high]: [f64; 2]) -> bool {
        self.band.iter().any(|edge| (low..=high).contains(edge))
    }

    fn mean_over(&self, [low, high]: [f64; 2]) -> f64 {
        const THINNEST: f64 = 1.0 + 1e-12;
        if high <= low * THINNEST {
            return self.density(low);
        }
        let shell = |a: f64, b: f64| shell(a, b, self.dimensions);
        let (ratio, end) = ((1.0 + self.spacing).max(THINNEST), high.min(self.band[1]));
        let (mut inner, mut sum) = (low.max(self.band[0]), 0.0);
        while inner < end {
            let outer = (inner * ratio).max(self.first).min(end);
            sum += self.density(0.5 * (inner + outer)) * shell(inner, outer);
            inner = outer;
        }
        sum / shell(low, high)
    }
}

impl fmt::Debug for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Table").field("band", &self.band).finish_non_exhaustive()
    }
}
