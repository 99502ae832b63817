//! A user's spectrum, with a variance of 1.

use alloc::vec::Vec;

use noise_math::check::{Checked, count, require};

use super::polyline::{Knot, Polyline};
use super::scan::Scan;
use super::table::{Table, checked_density, checked_frequency};

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Spectrum {
    pub(super) line: Polyline,
    /// The same density at even nodes, if they are close enough to hold it. They are quicker to look up.
    pub(super) table: Option<Table>,
}

impl Spectrum {
    /// Also gives the variance that the density has.
    pub(super) fn read(
        band: [f64; 2],
        dimensions: usize,
        density: &mut dyn FnMut(f64) -> f64,
    ) -> Checked<(Self, f64)> {
        let (table, rough) = Table::read(band, dimensions, density)?;
        let nodes = table.knots();
        let knots = Scan { density, dimensions }.knots(&nodes, rough)?;
        let (line, variance) = Polyline::normalised(&knots, dimensions)?;
        let even = Polyline::normalised(&nodes, dimensions).ok();
        Ok(match even.filter(|(even, total)| holds(&nodes, even, total / variance, &line)) {
            Some((line, _)) => (Self { line, table: Some(table.over(rough)) }, rough),
            None => (Self { line, table: None }, variance),
        })
    }

    /// Also gives the variance that the rows have.
    pub(super) fn of_rows(
        frequencies: &[f64],
        densities: &[f64],
        dimensions: usize,
    ) -> Checked<(Self, f64)> {
        let rows = frequencies.len();
        count("the number of frequencies", rows, rows >= 2, "at least 2")?;
        let matches = densities.len() == rows;
        count("the number of densities", densities.len(), matches, "that of the frequencies")?;
        let mut knots: Vec<Knot> = Vec::with_capacity(rows);
        for (&frequency, &density) in frequencies.iter().zip(densities) {
            let rises = knots.last().is_none_or(|last| last[0] <= frequency);
            checked_frequency("a frequency", frequency)?;
            require("a frequency", frequency, rises, "at least the one before it")?;
            knots.push([frequency, checked_density(density)?]);
        }
        let (line, variance) = Polyline::normalised(&knots, dimensions)?;
        Ok((Self { line, table: None }, variance))
    }

    pub(super) fn density(&self, frequency: f64) -> f64 {
        self.table.as_ref().map_or_else(|| self.line.density(frequency), |it| it.density(frequency))
    }
}

/// Whether `even`, times `scale`, puts 99% of the variance where `true_line` does, and misses no weak peak.
fn holds(nodes: &[Knot], even: &Polyline, scale: f64, true_line: &Polyline) -> bool {
    const NODES_TOGETHER: usize = 8;
    let powers = |band| [scale * even.power_in(band), true_line.power_in(band)];
    let edges = &nodes[usize::from(nodes[0][0] == 0.0)..];
    let [found, wanted] = powers([0.0, edges[0][0]]);
    let mut misplaced = (found - wanted).abs();
    for first in (0..edges.len()).step_by(NODES_TOGETHER) {
        let edge = |node: usize| edges[node.min(edges.len() - 1)][0];
        let [found, wanted] = powers([edge(first), edge(first + NODES_TOGETHER)]);
        // The nodes blur a jump, which is small beside what lies next to it.
        let around = [edge(first.saturating_sub(NODES_TOGETHER)), edge(first + 2 * NODES_TOGETHER)];
        if (found - wanted).abs() > 0.1 * true_line.power_in(around) + 1e-15 {
            return false;
        }
        misplaced += (found - wanted).abs();
    }
    misplaced <= 0.01
}
