//! The variogram of scattered measurements.

use alloc::vec::Vec;

use noise_math::Real;
use noise_math::check::{Checked, count, require};

use super::sites::{Place, checked_places};

/// The bits of a squared distance that lie within one class, of which there are four to an octave of distance.
const WITHIN: u32 = 51;
const CLASSES: usize = 128;
/// A class with fewer pairs joins the next, unless there are few in all.
const FEWEST_PAIRS: u64 = 30;

/// The pairs of measurements that lie about one distance apart.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct LagClass {
    /// Their mean distance.
    pub lag: f64,
    /// Half of their mean squared difference. It estimates the sill less the covariance.
    pub semivariance: f64,
    /// Their number.
    pub pairs: u64,
}

/// The variogram of `values` that were measured at `points`, in all directions, in the classes that a
/// [`fit`](crate::GaussianField::fit) heeds. `noise-spectra` takes classes of your own.
///
/// There are four classes to an octave of distance, joined so that each has 30 pairs where the data allow. They
/// end at `most_lag`, by default half the diagonal of the box that holds the points. The time grows as the square
/// of their number.
///
/// # Errors
/// If a number is not finite, or the slices differ in length; if there are fewer than two points or all coincide;
/// or unless `most_lag` is from 10⁻³⁰ to 10³⁰.
pub fn variogram_classes<const D: usize>(
    points: &[[f64; D]],
    values: &[f64],
    most_lag: Option<f64>,
) -> Checked<Vec<LagClass>> {
    const { assert!(D >= 1 && D <= 3, "points have 1 to 3 dimensions") };
    classes(&checked_places(points, values)?, values, most_lag)
}

pub(super) fn classes(
    places: &[Place],
    values: &[f64],
    most_lag: Option<f64>,
) -> Checked<Vec<LagClass>> {
    count("the number of points", places.len(), places.len() >= 2, "at least 2")?;
    let corner = |pick: fn(f64, f64) -> f64| {
        places
            .iter()
            .fold(places[0], |ends, place| [0, 1, 2].map(|axis| pick(ends[axis], place[axis])))
    };
    let (name, most_lag) = match most_lag {
        Some(most_lag) => ("most_lag", most_lag),
        None => (
            "half the points' extent",
            0.5 * Real::sqrt(square(corner(f64::min), corner(f64::max))),
        ),
    };
    require(name, most_lag, (1e-30..=1e30).contains(&most_lag), "from 1e-30 to 1e30")?;

    let (top, mut sums) = (most_lag * most_lag, [LagClass::default(); CLASSES]);
    for (index, (&place, &value)) in places.iter().zip(values).enumerate() {
        for (&other, &other_value) in places[..index].iter().zip(values) {
            let square = square(place, other);
            if square <= top {
                let class = ((top.to_bits() - square.to_bits()) >> WITHIN).min(CLASSES as u64 - 1);
                let semivariance = 0.5 * (value - other_value) * (value - other_value);
                sums[class as usize].add(LagClass {
                    lag: Real::sqrt(square),
                    semivariance,
                    pairs: 1,
                });
            }
        }
    }

    let fewest = (sums.iter().map(|sum| sum.pairs).sum::<u64>() / 8).clamp(1, FEWEST_PAIRS);
    let mut classes: Vec<LagClass> = Vec::new();
    for sum in sums.into_iter().rev().filter(|sum| sum.pairs > 0) {
        match classes.last_mut() {
            Some(last) if last.pairs < fewest => last.add(sum),
            _ => classes.push(sum),
        }
    }
    for class in &mut classes {
        class.lag /= class.pairs as f64;
        class.semivariance /= class.pairs as f64;
    }
    Ok(classes)
}

impl LagClass {
    /// For classes that hold sums, and not yet means.
    fn add(&mut self, other: Self) {
        self.lag += other.lag;
        self.semivariance += other.semivariance;
        self.pairs += other.pairs;
    }
}

fn square(a: Place, b: Place) -> f64 {
    (0..3).fold(0.0, |sum, axis| sum + (a[axis] - b[axis]) * (a[axis] - b[axis]))
}
