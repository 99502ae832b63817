//! A density that is straight between knots, which may lie as close together as it needs.

use alloc::vec::Vec;
use core::fmt;

use noise_math::check::{Checked, require};

use super::cells::Density;
use super::table::{FLAT_BELOW, NODES_PER_E_FOLD, shell, sphere};

/// A segment with more variance than this for each unit of ln f is part of a narrow peak.
const CROWDED: f64 = 16.0;

/// A frequency, and the density there.
pub(super) type Knot = [f64; 2];

/// The part between two knots. It is so short that its variance can be taken as spread evenly.
#[derive(Clone, Copy)]
pub(super) struct Segment {
    pub(super) middle: f64,
    pub(super) width: f64,
    pub(super) power: f64,
}

#[derive(Clone, PartialEq)]
pub(super) struct Polyline {
    knots: Vec<Knot>,
    dimensions: usize,
    /// The ends, and the frequencies of narrow peaks, in order.
    edges: Vec<f64>,
}

impl Polyline {
    /// The density through these knots, with a variance of 1, and the variance that it had.
    pub(super) fn normalised(knots: &[Knot], dimensions: usize) -> Checked<(Self, f64)> {
        let variance: f64 = knots.windows(2).map(|pair| power(pair[0], pair[1], dimensions)).sum();
        require("the density's integral", variance, variance.is_normal(), "finite and above 0")?;
        let mut close = Vec::new();
        for pair in knots.windows(2) {
            let [start, end] = [pair[0], pair[1]].map(|[at, density]| [at, density / variance]);
            subdivide(start, end, dimensions, &mut close);
        }
        close.extend(knots.last().map(|&[at, density]| [at, density / variance]));
        Ok((Self::new(close, dimensions), variance))
    }

    fn new(mut knots: Vec<Knot>, dimensions: usize) -> Self {
        let has_power = |knot: &Knot| knot[1] > 0.0;
        knots.truncate(knots.iter().rposition(has_power).unwrap_or(0) + 2);
        knots.drain(..knots.iter().position(has_power).unwrap_or(0).saturating_sub(1));
        let mut line = Self { knots, dimensions, edges: Vec::new() };
        let peaks = line.segments().filter(|it| it.power * it.middle > CROWDED * it.width);
        let [low, high] = line.band();
        line.edges = [low].into_iter().chain(peaks.map(|it| it.middle)).chain([high]).collect();
        line
    }

    pub(super) fn band(&self) -> [f64; 2] {
        [self.knots[0][0], self.knots[self.knots.len() - 1][0]]
    }

    /// Those that have any variance.
    pub(super) fn segments(&self) -> impl Iterator<Item = Segment> {
        let segment = |pair: &[Knot]| Segment {
            middle: 0.5 * (pair[0][0] + pair[1][0]),
            width: pair[1][0] - pair[0][0],
            power: power(pair[0], pair[1], self.dimensions),
        };
        self.knots.windows(2).map(segment).filter(|segment| segment.power > 0.0)
    }

    pub(super) fn variance(&self) -> f64 {
        self.segments().map(|segment| segment.power).sum()
    }

    /// The low part and the high part, which cross smoothly between two frequencies.
    pub(super) fn split(&self, [from, to]: [f64; 2]) -> [Self; 2] {
        [false, true].map(|is_high| {
            let weigh = |&[at, density]: &Knot| {
                let share = ((at - from) / (to - from)).clamp(0.0, 1.0);
                let high = share * share * (3.0 - 2.0 * share);
                [at, density * if is_high { high } else { 1.0 - high }]
            };
            Self::new(self.knots.iter().map(weigh).collect(), self.dimensions)
        })
    }

    /// The pairs of knots from the one that holds this frequency on.
    fn pairs_from(&self, frequency: f64) -> impl Iterator<Item = &[Knot]> {
        let first = self.knots.partition_point(|knot| knot[0] < frequency).saturating_sub(1);
        self.knots[first..].windows(2).filter(|pair| pair[1][0] > pair[0][0])
    }

    pub(super) fn density(&self, frequency: f64) -> f64 {
        let pair = self.pairs_from(frequency).next().filter(|pair| pair[0][0] <= frequency);
        pair.map_or(0.0, |pair| between(pair[0], pair[1], frequency)[1])
    }

    /// The variance between two frequencies.
    pub(super) fn power_in(&self, [low, high]: [f64; 2]) -> f64 {
        let pairs = self.pairs_from(low).take_while(|pair| pair[0][0] < high);
        pairs.fold(0.0, |sum, pair| {
            let ends = [low.max(pair[0][0]), high.min(pair[1][0])];
            let [start, end] = ends.map(|at| between(pair[0], pair[1], at));
            sum + power(start, end, self.dimensions)
        })
    }
}

impl Density for Polyline {
    fn constant_over(&self, [low, high]: [f64; 2]) -> Option<f64> {
        let [lowest, highest] = self.band();
        if high < lowest || low > highest {
            return Some(0.0);
        }
        (lowest == 0.0 && high <= self.knots[1][0]).then_some(self.knots[1][1])
    }

    fn has_edge_in(&self, [low, high]: [f64; 2]) -> bool {
        let next = self.edges.get(self.edges.partition_point(|&edge| edge < low));
        next.is_some_and(|&edge| edge <= high)
    }

    fn mean_over(&self, [low, high]: [f64; 2]) -> f64 {
        let volume = sphere(self.dimensions) * shell(low, high, self.dimensions);
        match volume > 0.0 {
            true => self.power_in([low, high]) * self.dimensions as f64 / volume,
            false => self.density(low),
        }
    }
}

/// The point at a frequency on the straight line through two knots.
pub(super) fn between(start: Knot, end: Knot, at: f64) -> Knot {
    let share = (at - start[0]) / (end[0] - start[0]);
    [at, (1.0 - share) * start[1] + share * end[1]]
}

/// The variance under a straight line, for which Simpson's rule is exact.
fn power(start: Knot, end: Knot, dimensions: usize) -> f64 {
    let term = |[at, density]: Knot| density * [1.0, at, at * at][dimensions - 1];
    let middle = [0, 1].map(|part| 0.5 * (start[part] + end[part]));
    sphere(dimensions) * (end[0] - start[0]) * (term(start) + 4.0 * term(middle) + term(end)) / 6.0
}

/// Adds `start`, and enough knots before `end` that each part is a [`Segment`].
fn subdivide(start: Knot, end: Knot, dimensions: usize, knots: &mut Vec<Knot>) {
    const MOST_UNEVEN: f64 = 1e-3;
    let (width, level) = (end[0] - start[0], start[1] + end[1]);
    if start[0] == 0.0 && width > 0.0 && level > 0.0 {
        knots.push(start);
        return subdivide(between(start, end, FLAT_BELOW * end[0]), end, dimensions, knots);
    }
    let is_wide = width * NODES_PER_E_FOLD > 1.01 * start[0];
    let is_uneven = power(start, end, dimensions) * (end[1] - start[1]).abs() > MOST_UNEVEN * level;
    let middle = libm::sqrt(start[0] * end[0]);
    if level > 0.0 && (is_wide || is_uneven) && start[0] < middle && middle < end[0] {
        let middle = between(start, end, middle);
        subdivide(start, middle, dimensions, knots);
        return subdivide(middle, end, dimensions, knots);
    }
    knots.push(start);
}

impl fmt::Debug for Polyline {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Polyline").field("band", &self.band()).finish_non_exhaustive()
    }
}
