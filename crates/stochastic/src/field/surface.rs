//! The functions of position that a conditioned field gives.

use alloc::vec::Vec;
use core::array::from_fn;
use core::fmt;

use noise_math::array::singles;
use noise_math::check::{Checked, count, product};

use super::conditioned::Shared;
use super::covariance::{BLOCK, check_lengths};
use super::kriging::Kriging;
use crate::PlaneWaves;
use crate::waves::grid_point;

/// A realisation of a [`ConditionedField`](crate::ConditionedField), or its mean, or its variance.
///
/// A point has the same bits from [`sample`](Self::sample), [`sample_many`](Self::sample_many) and
/// [`fill`](Self::fill), in any window.
#[derive(Clone)]
pub struct Surface<const D: usize> {
    pub(super) kriging: Shared<Kriging>,
    pub(super) kind: Kind<D>,
}

#[derive(Clone)]
pub(super) enum Kind<const D: usize> {
    /// Waves, or for the mean none but their level, and the weights of the covariances that are added to them.
    Sum(PlaneWaves<f64, D>, Vec<f64>),
    Variance,
}

impl<const D: usize> Surface<D> {
    /// The value at one point.
    pub fn sample(&self, point: [f64; D]) -> f64 {
        let point = from_fn(|axis| self.snapped(axis, point[axis]));
        let mut value = [self.waves().map_or(0.0, |waves| waves.sample(point, 0.0))];
        self.finish(singles(&point), &mut value);
        value[0]
    }

    /// Overwrites `values` with those at arbitrary points, given as one slice per coordinate.
    ///
    /// # Errors
    /// As for [`PlaneWaves::sample_many`].
    pub fn sample_many(&self, points: [&[f64]; D], values: &mut [f64]) -> Checked<()> {
        check_lengths(&points, values.len())?;
        let points = self.all_snapped(points);
        let points = points.each_ref().map(Vec::as_slice);
        self.waves().map_or(Ok(()), |waves| waves.sample_many(points, 0.0, values))?;
        self.finish(points, values);
        Ok(())
    }

    /// Overwrites `values` with those on a grid, given as the coordinates along each axis. The first runs fastest.
    ///
    /// # Errors
    /// As for [`PlaneWaves::fill`].
    pub fn fill(&self, axes: [&[f64]; D], values: &mut [f64]) -> Checked<()> {
        let matches = product(&axes.map(<[f64]>::len)) == Some(values.len());
        count("the number of values", values.len(), matches, "the product of the axes' lengths")?;
        let axes = self.all_snapped(axes);
        let axes = axes.each_ref().map(Vec::as_slice);
        self.waves().map_or(Ok(()), |waves| waves.fill(axes, 0.0, values))?;
        let mut points = [[0.0; BLOCK]; D];
        for (block, values) in values.chunks_mut(BLOCK).enumerate() {
            for index in 0..values.len() {
                let point = grid_point(axes, block * BLOCK + index);
                (0..D).for_each(|axis| points[axis][index] = point[axis]);
            }
            self.finish(points.each_ref().map(|axis| &axis[..]), values);
        }
        Ok(())
    }

    fn waves(&self) -> Option<&PlaneWaves<f64, D>> {
        if let Kind::Sum(waves, _) = &self.kind { Some(waves) } else { None }
    }

    /// Takes the values of the waves, if there are any.
    fn finish(&self, points: [&[f64]; D], values: &mut [f64]) {
        match &self.kind {
            Kind::Sum(_, weights) => self.kriging.add_sums(weights, &points, values),
            Kind::Variance => self.kriging.variances(&points, values),
        }
    }

    /// A nugget is honoured only at the site itself, which a grid's node must not miss by rounding.
    fn snapped(&self, axis: usize, coordinate: f64) -> f64 {
        if self.kriging.nugget > 0.0 {
            self.kriging.sites.snapped(axis, coordinate)
        } else {
            coordinate
        }
    }

    fn all_snapped(&self, axes: [&[f64]; D]) -> [Vec<f64>; D] {
        from_fn(|axis| axes[axis].iter().map(|&at| self.snapped(axis, at)).collect())
    }
}

impl<const D: usize> fmt::Debug for Surface<D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Surface").finish_non_exhaustive()
    }
}
