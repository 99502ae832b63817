//! Looks between and below the nodes of a user's density, for what they miss.

use alloc::vec::Vec;
use core::f64::consts::LN_2;

use libm::{exp, pow};
use noise_math::check::{Checked, require};

use super::polyline::{Knot, between};
use super::table::{NODES_PER_E_FOLD, checked_density, sphere};

/// The share of their frequency by which readings lie apart, so that one falls on any peak of Q = 10⁴.
const SPACING: f64 = 1e-4;
/// A straight piece may miss this share of the variance between two nodes.
const MOST_MISSED: f64 = 1e-5;
/// Enough for a resonance of Q = 10⁸ between two nodes.
const MOST_KNOTS: usize = 4096;

pub(super) struct Scan<'a> {
    pub(super) density: &'a mut dyn FnMut(f64) -> f64,
    pub(super) dimensions: usize,
}

impl Scan<'_> {
    /// Knots that follow the density wherever it has variance, given its nodes and their estimate of that.
    pub(super) fn knots(&mut self, nodes: &[Knot], variance: f64) -> Checked<Vec<Knot>> {
        let (mut nodes, mut knots) = (nodes.to_vec(), Vec::new());
        if nodes[0][0] == 0.0 {
            let lower = self.nodes_below(&nodes[1..], variance)?;
            nodes.splice(..1, lower);
            knots.push([0.0, nodes[0][1]]);
        }
        for pair in nodes.windows(2) {
            self.fill_gap(pair[0], pair[1], variance, &mut knots)?;
        }
        knots.extend(nodes.last());
        Ok(knots)
    }

    fn read(&mut self, frequency: f64) -> Checked<Knot> {
        Ok([frequency, checked_density((self.density)(frequency))?])
    }

    /// The variance for each unit of ln f.
    fn power(&self, [at, density]: Knot) -> f64 {
        density * sphere(self.dimensions) * pow(at, self.dimensions as f64)
    }

    /// Further nodes, down to where the variance has died away. The density is asked no lower than it must be.
    fn nodes_below(&mut self, nodes: &[Knot], mut variance: f64) -> Checked<Vec<Knot>> {
        const OCTAVE: usize = (NODES_PER_E_FOLD * LN_2) as usize;
        const MOST_OCTAVES: usize = 100;
        let (mut above, mut power) = (self.power(nodes[OCTAVE]), self.power(nodes[0]));
        let node = |count: usize| nodes[0][0] * exp(-(count as f64) / NODES_PER_E_FOLD);
        let mut octaves = 0;
        while (power > 1e-5 * variance || power > above) && octaves < MOST_OCTAVES {
            octaves += 1;
            let knot = self.read(node(octaves * OCTAVE))?;
            (above, power) = (power, self.power(knot));
            variance += LN_2 * power;
        }
        let allowed =
            "above 0 for a density whose integral from 0 is infinite; try one cycle a grid";
        require("the band's lower edge", 0.0, power <= 2e-3 * variance, allowed)?;
        (1..=octaves * OCTAVE).rev().map(|count| self.read(node(count))).collect()
    }

    /// Adds `start`, and the knots that are needed before `end`.
    fn fill_gap(
        &mut self,
        start: Knot,
        end: Knot,
        variance: f64,
        knots: &mut Vec<Knot>,
    ) -> Checked<()> {
        let width = end[0] - start[0];
        let parts = (width / (SPACING * start[0])) as usize + 1;
        let mut readings = Vec::from([start]);
        for part in 1..parts {
            readings.push(self.read(start[0] + width * part as f64 / parts as f64)?);
        }
        readings.push(end);
        let level = readings.iter().map(|knot| knot[1]).sum::<f64>() / readings.len() as f64;
        let is_straight =
            |knot: &Knot| (knot[1] - between(start, end, knot[0])[1]).abs() <= 1e-3 * level;
        let is_faint = self.power([end[0], level]) <= 1e-20 * variance;
        if width == 0.0 || is_faint || readings.iter().all(is_straight) {
            knots.push(start);
            return Ok(());
        }
        let mut found = Vec::new();
        for pair in readings.windows(2) {
            self.bisect(pair[0], pair[1], MOST_MISSED * level * width, &mut found)?;
        }
        if found.len() < MOST_KNOTS {
            knots.extend(found);
            return Ok(());
        }
        // No number of knots follows a ragged density, but its readings have its mean.
        let is_ragged = found.iter().all(|knot| knot[1] < 100.0 * level);
        let allowed = "no pole of the density; give a line as a table";
        require("a frequency in the band", start[0], is_ragged, allowed)?;
        knots.extend(&readings[..parts]);
        Ok(())
    }

    /// Halves until a straight piece misses at most this area.
    fn bisect(&mut self, start: Knot, end: Knot, area: f64, knots: &mut Vec<Knot>) -> Checked<()> {
        let at = 0.5 * (start[0] + end[0]);
        if knots.len() >= MOST_KNOTS || at <= start[0] || at >= end[0] {
            knots.push(start);
            return Ok(());
        }
        let middle = self.read(at)?;
        if (middle[1] - 0.5 * (start[1] + end[1])).abs() * (end[0] - start[0]) <= area {
            knots.extend([start, middle]);
            return Ok(());
        }
        self.bisect(start, middle, area, knots)?;
        self.bisect(middle, end, area, knots)
    }
}
