//! The share of a user's spectrum that lies nearest to each frequency of an array.
//!
//! The density at a cell's centre will not do: a steep spectrum, or a narrow one, changes within the cell.

use alloc::vec::Vec;

use noise_math::Real;
use noise_math::array::from_fn;

use super::axes::{Axes, dot, square};

/// A piece is halved until no edge is longer than this share of its frequency, in 1 to 3 dimensions.
const LONGEST_EDGE: [f64; 3] = [f64::INFINITY, 1.0 / 32.0, 1.0 / 10.0];
/// How much smaller it must be at an edge of the band, where the density jumps.
const AT_EDGE: f64 = 1.0 / 8.0;
/// Only an extreme stretch at a slant, or a band of some 20 decades in space, needs more.
const MOST_HALVINGS: usize = 1 << 22;

/// A density that is the same in all directions. Each method takes two sizes of frequency.
pub(super) trait Density {
    /// The density between them, if they lie outside the band or in its flat start.
    fn constant_over(&self, band: [f64; 2]) -> Option<f64>;

    /// Whether it jumps, or has a narrow peak, between them.
    fn has_edge_in(&self, band: [f64; 2]) -> bool;

    /// The mean density in the shell between them.
    fn mean_over(&self, band: [f64; 2]) -> f64;
}

pub(super) struct Cells<'a, const D: usize> {
    density: &'a dyn Density,
    pub(super) period: [usize; D],
    /// From a cell to itself and to each of its aliases, in cycles a period.
    shifts: Vec<[f64; D]>,
    /// From one cell to the next on each axis, in the model's frequencies.
    edges: [[f64; D]; D],
    volume: f64,
    halvings_left: usize,
}

impl<'a, const D: usize> Cells<'a, D> {
    pub(super) fn new(
        density: &'a dyn Density,
        axes: &Axes<D>,
        period: [usize; D],
        step: [f64; D],
    ) -> Self {
        let spacings: [f64; D] = from_fn(|axis| 1.0 / (period[axis] as f64 * step[axis]));
        let edge = |axis: usize| from_fn(|part| if part == axis { spacings[axis] } else { 0.0 });
        Self {
            density,
            period,
            shifts: Vec::from([[0.0; D]]),
            edges: from_fn(|axis| axes.reduce_frequency(edge(axis))),
            volume: spacings.iter().product::<f64>() * axes.volume(),
            halvings_left: MOST_HALVINGS,
        }
    }

    /// The same, with each cell joined by so many of its aliases either way on each axis.
    pub(super) fn with_aliases(mut self, aliases: [f64; D]) -> Self {
        for axis in 0..D {
            let (most, period) = (aliases[axis] as i32, self.period[axis] as f64);
            let along = |&shift: &[f64; D]| {
                (-most..=most).map(move |alias| {
                    from_fn(
                        |part| if part == axis { f64::from(alias) * period } else { shift[part] },
                    )
                })
            };
            self.shifts = self.shifts.iter().flat_map(along).collect();
        }
        self
    }

    /// The variance in the cell at so many cycles a period.
    pub(super) fn power(&mut self, cycles: [f64; D]) -> f64 {
        self.volume * self.mean_from(0, cycles, self.edges)
    }

    /// A cell at half a cycle a step has a half at each end of its axis.
    fn mean_from(&mut self, first: usize, mut cycles: [f64; D], mut edges: [[f64; D]; D]) -> f64 {
        let Some(axis) = (first..D).find(|&axis| 2.0 * cycles[axis] == self.period[axis] as f64)
        else {
            return (0..self.shifts.len()).fold(0.0, |sum, alias| {
                let cycles = from_fn(|axis| cycles[axis] + self.shifts[alias][axis]);
                let centre = from_fn(|part| dot(cycles, self.edges.map(|edge| edge[part])));
                sum + self.mean(centre, edges)
            });
        };
        edges[axis] = edges[axis].map(|part| 0.5 * part);
        let inner = cycles[axis] - 0.25;
        [inner, -inner].into_iter().fold(0.0, |sum, end| {
            cycles[axis] = end;
            sum + 0.5 * self.mean_from(axis + 1, cycles, edges)
        })
    }

    /// The mean density over a parallelepiped.
    fn mean(&mut self, centre: [f64; D], mut edges: [[f64; D]; D]) -> f64 {
        let (radius, lengths) = (length(centre), edges.map(length));
        let reach = 0.5 * lengths.iter().sum::<f64>();
        if let Some(density) = self.density.constant_over([radius - reach, radius + reach]) {
            return density;
        }
        let axis = (0..D).fold(0, |most, at| if lengths[at] > lengths[most] { at } else { most });
        let finer =
            if self.density.has_edge_in([radius - reach, radius + reach]) { AT_EDGE } else { 1.0 };
        if lengths[axis] > LONGEST_EDGE[D - 1] * finer * radius && self.halvings_left > 0 {
            self.halvings_left -= 1;
            edges[axis] = edges[axis].map(|part| 0.5 * part);
            return [0.5, -0.5].into_iter().fold(0.0, |sum, side| {
                sum + 0.5 * self.mean(from_fn(|at| centre[at] + side * edges[axis][at]), edges)
            });
        }
        // A shell in which the size of the frequency has the spread that it has in this piece.
        let thickness = match radius > 0.0 {
            true => length(edges.map(|edge| dot(edge, centre) / radius)),
            false => lengths[axis],
        };
        self.density.mean_over([(radius - 0.5 * thickness).max(0.0), radius + 0.5 * thickness])
    }
}

fn length<const D: usize>(vector: [f64; D]) -> f64 {
    Real::sqrt(square(vector))
}
