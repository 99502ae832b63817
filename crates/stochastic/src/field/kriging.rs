//! Simple kriging in any number of dimensions: the weights K⁻¹y, their sum k(x)ᵀK⁻¹y, and its variance.

use alloc::vec;
use alloc::vec::Vec;
use core::array::from_fn;

use noise_math::Real;

use super::cholesky::{Cholesky, PANEL};
use super::conditioned::ConditioningError;
use super::covariance::{BLOCK, Covariance, from_point};
use super::sites::{Place, Sites, place_of};

/// How many times further from the mean than any measurement, or than one deviation, the kriged mean may swing.
const MOST_OVERSHOOT: f64 = 30.0;

pub(super) struct Kriging {
    covariance: Covariance,
    pub(super) sites: Sites,
    pub(super) nugget: f64,
    sill: f64,
    /// What is added to the diagonal, so that rounding cannot make a pivot negative.
    jitter: f64,
    /// Of K over the sill, padded with the identity.
    factor: Cholesky,
}

impl Kriging {
    /// `errors` are deviations.
    pub(super) fn new(
        covariance: Covariance,
        [nugget, sill]: [f64; 2],
        sites: Sites,
        errors: &[f64],
    ) -> Result<Self, ConditioningError> {
        let jitter = 2e-14 * (50 + errors.len()) as f64;
        let mut kriging =
            Self { covariance, sites, nugget, sill, jitter, factor: Cholesky::default() };
        for first in (0..errors.len()).step_by(PANEL) {
            let mut panel = kriging.factor.blank_panel()?;
            let points = from_point(&kriging.sites.slices(), first);
            kriging.correlate(points, PANEL.min(errors.len() - first), &mut panel);
            for row in 0..PANEL {
                let share = |error: &f64| jitter + error * error / sill;
                panel[first + row][row] += errors.get(first + row).map_or(1.0, share);
            }
            kriging.factor.push(panel).map_err(|site| kriging.conflict_at(site))?;
        }
        Ok(kriging)
    }

    /// Writes into blank `columns` the correlation of each site with the first `count` points, side by side.
    fn correlate(&self, points: [&[f64]; 3], count: usize, columns: &mut [[f64; PANEL]]) {
        let mut squares = [0.0; PANEL];
        for (&place, column) in self.sites.places.iter().zip(&mut *columns) {
            self.covariance.add(place, 1.0 / self.sill, points, &mut squares, &mut column[..count]);
        }
        for index in 0..count {
            for site in self.sharing_nugget(points, index) {
                if let Some(column) = columns.get_mut(site) {
                    column[index] += self.nugget / self.sill;
                }
            }
        }
    }

    /// The sites that lie at the point with this index, if there is a nugget for them to share with it.
    fn sharing_nugget(&self, points: [&[f64]; 3], index: usize) -> impl Iterator<Item = usize> {
        let point = points.map(|axis| axis.get(index).copied().unwrap_or(0.0));
        (self.nugget > 0.0).then(|| self.sites.at(place_of(&point))).into_iter().flatten()
    }

    /// The weights whose sum passes through these values at the sites, and by how much it misses each.
    ///
    /// The jitter misses them by itself times the weights. A second solution takes nearly all of that back.
    pub(super) fn solve(&self, values: &[f64]) -> [Vec<f64>; 2] {
        let mut weights = values.to_vec();
        weights.resize(self.factor.size(), 0.0);
        self.factor.solve(&mut weights);
        let mut rest: Vec<f64> = weights.iter().map(|weight| self.jitter * weight).collect();
        self.factor.solve(&mut rest);
        rest.truncate(values.len());
        [
            weights.iter().zip(&rest).map(|(weight, rest)| (weight + rest) / self.sill).collect(),
            rest.iter().map(|rest| self.jitter * rest).collect(),
        ]
    }

    /// The weights for measurements less their mean, unless the field cannot pass through them, or only wildly.
    pub(super) fn checked_weights(&self, values: &[f64]) -> Result<Vec<f64>, ConditioningError> {
        let [weights, misses] = self.solve(values);
        let Some(strained) = largest(&weights) else { return Ok(weights) };
        let scale = values.iter().fold(Real::sqrt(self.sill), |most, value| value.abs().max(most));
        // The mean swings furthest on the line through the two sites that pull hardest against each other.
        let [near, other] =
            [strained, self.closest_to(strained)].map(|site| self.sites.places[site]);
        let along =
            (0..48).flat_map(|power| [1.0, -1.0].map(|sign| sign * (1_u64 << power) as f64));
        let probes: Vec<Place> = along
            .map(|gaps| from_fn(|axis| near[axis] + gaps * (near[axis] - other[axis])))
            .collect();
        let mut swings = vec![0.0; probes.len()];
        self.add_sums(&weights, &Sites::new(probes, self.sites.axes.len()).slices(), &mut swings);

        let is_met = misses.iter().all(|miss| miss.abs() <= 10.0 * Real::sqrt(self.jitter) * scale);
        let is_wild = swings.iter().any(|swing| swing.abs() > MOST_OVERSHOOT * scale);
        if is_met && !is_wild { Ok(weights) } else { Err(self.conflict_at(strained)) }
    }

    /// The other site that is most correlated with this one, if there is any.
    fn closest_to(&self, site: usize) -> usize {
        let count = self.sites.places.len();
        let (mut squares, mut sums) = (vec![0.0; count], vec![0.0; count]);
        let (place, points) = (self.sites.places[site], from_point(&self.sites.slices(), 0));
        self.covariance.add(place, 1.0, points, &mut squares, &mut sums);
        sums[site] = 0.0;
        self.sites.at(place).find(|&twin| twin != site).or(largest(&sums)).unwrap_or(site)
    }

    fn conflict_at(&self, site: usize) -> ConditioningError {
        let other = self.closest_to(site);
        ConditioningError::Conflict([site.min(other), site.max(other)])
    }

    /// Adds to each sum the weighted covariances of its point with the sites.
    pub(super) fn add_sums(&self, weights: &[f64], points: &[&[f64]], sums: &mut [f64]) {
        let mut squares = [0.0; BLOCK];
        for (block, sums) in sums.chunks_mut(BLOCK).enumerate() {
            let points = from_point(points, block * BLOCK);
            for (&place, &weight) in self.sites.places.iter().zip(weights) {
                self.covariance.add(place, weight, points, &mut squares, sums);
            }
            for (index, sum) in sums.iter_mut().enumerate() {
                self.sharing_nugget(points, index)
                    .for_each(|site| *sum += self.nugget * weights[site]);
            }
        }
    }

    /// Overwrites each value with the variance that remains at its point.
    pub(super) fn variances(&self, points: &[&[f64]], values: &mut [f64]) {
        let mut columns = vec![[0.0; PANEL]; self.factor.size()];
        for (run, values) in values.chunks_mut(PANEL).enumerate() {
            columns.fill([0.0; PANEL]);
            self.correlate(from_point(points, run * PANEL), values.len(), &mut columns);
            self.factor.forward_many(&mut columns);
            let explained = columns.iter().fold([0.0; PANEL], |sums, column| {
                from_fn(|lane| sums[lane] + column[lane] * column[lane])
            });
            for (value, explained) in values.iter_mut().zip(explained) {
                // The jitter alone leaves up to this much at a site.
                let share = 1.0 - explained;
                *value = if share <= 2.0 * self.jitter { 0.0 } else { self.sill * share };
            }
        }
    }
}

/// The index of the value of the greatest size.
fn largest(values: &[f64]) -> Option<usize> {
    (0..values.len()).max_by(|&a, &b| values[a].abs().total_cmp(&values[b].abs()))
}
