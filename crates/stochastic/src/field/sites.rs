//! The places of measurements.

use alloc::vec::Vec;
use core::array::from_fn;
use core::cmp::Ordering;

use noise_math::check::{Checked, count, finite};

/// A point in 1 to 3 dimensions, with zeros for the rest.
pub(super) type Place = [f64; 3];

/// The places of measured `values`.
pub(super) fn checked_places<const D: usize>(
    points: &[[f64; D]],
    values: &[f64],
) -> Checked<Vec<Place>> {
    count(
        "the number of values",
        values.len(),
        values.len() == points.len(),
        "the number of points",
    )?;
    points.as_flattened().iter().try_for_each(|&it| finite("a coordinate", it).map(drop))?;
    values.iter().try_for_each(|&it| finite("a measured value", it).map(drop))?;
    Ok(points.iter().map(|point| place_of(point)).collect())
}

/// Adding 0 makes −0 the same place as 0.
pub(super) fn place_of(point: &[f64]) -> Place {
    from_fn(|axis| point.get(axis).map_or(0.0, |at| at + 0.0))
}

pub(super) struct Sites {
    pub(super) places: Vec<Place>,
    /// Their coordinates along each axis that they have.
    pub(super) axes: Vec<Vec<f64>>,
    /// The same, in rising order.
    sorted_axes: Vec<Vec<f64>>,
    /// The indices of the places, in the order of their coordinates.
    order: Vec<usize>,
}

impl Sites {
    pub(super) fn new(places: Vec<Place>, dimensions: usize) -> Self {
        let along = |axis: usize| places.iter().map(|place| place[axis]).collect();
        let axes: Vec<Vec<f64>> = (0..dimensions).map(along).collect();
        let mut sorted_axes = axes.clone();
        sorted_axes.iter_mut().for_each(|axis| axis.sort_by(f64::total_cmp));
        let mut order: Vec<usize> = (0..places.len()).collect();
        order.sort_by(|&a, &b| compare(places[a], places[b]));
        Self { places, axes, sorted_axes, order }
    }

    pub(super) fn slices(&self) -> Vec<&[f64]> {
        self.axes.iter().map(Vec::as_slice).collect()
    }

    /// The indices of the sites at just this place.
    pub(super) fn at(&self, place: Place) -> impl Iterator<Item = usize> {
        let first = self.order.partition_point(|&site| compare(self.places[site], place).is_lt());
        self.order[first..].iter().copied().take_while(move |&site| self.places[site] == place)
    }

    /// A site's coordinate, if this one differs from it only by rounding, as 3·0.1 does from 0.3.
    pub(super) fn snapped(&self, axis: usize, coordinate: f64) -> f64 {
        let sorted = &self.sorted_axes[axis];
        let size = sorted
            .first()
            .into_iter()
            .chain(sorted.last())
            .fold(0.0, |most, it| it.abs().max(most));
        let next = sorted.partition_point(|&it| it < coordinate);
        let neighbours = sorted[next.saturating_sub(1)..].iter().copied().take(2);
        let gap = |it: f64| (it - coordinate).abs();
        let nearest = neighbours.min_by(|&a, &b| gap(a).total_cmp(&gap(b)));
        nearest.filter(|&it| gap(it) <= 8.0 * f64::EPSILON * size).unwrap_or(coordinate)
    }
}

fn compare(a: Place, b: Place) -> Ordering {
    (0..3).fold(Ordering::Equal, |order, axis| order.then(a[axis].total_cmp(&b[axis])))
}
