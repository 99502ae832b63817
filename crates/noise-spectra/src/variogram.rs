use crate::Error;
use crate::error::{checked_mean, require, require_length};

/// Half the mean square difference of samples at lags 0 to `max_lag`, by Matheron's estimate (1962).
///
/// For a stationary signal it is the variance less the covariance. Unlike a covariance, it needs no mean, and
/// it exists for a random walk too. The time taken grows as the samples times the lags.
///
/// ```
/// let ramp = [0, 2, 4, 6];
/// assert_eq!(noise_spectra::variogram(&ramp, 2)?, [0.0, 2.0, 8.0]);
/// # Ok::<(), noise_spectra::Error>(())
/// ```
///
/// # Errors
/// If the series is not finite, or no longer than `max_lag`.
pub fn variogram<T: Copy + Into<f64>>(samples: &[T], max_lag: usize) -> Result<Vec<f64>, Error> {
    grid_variogram(samples, [samples.len()], [1], max_lag)
}

/// The [`variogram`] of a grid whose x runs fastest, along a `direction` such as `[1, 0]` or `[1, -1]`.
///
/// Lag k compares samples that lie k times the direction apart.
///
/// ```
/// let stripes = [0, 0, 0, 4, 4, 4];
/// assert_eq!(noise_spectra::grid_variogram(&stripes, [3, 2], [1, 0], 1)?, [0.0, 0.0]);
/// assert_eq!(noise_spectra::grid_variogram(&stripes, [3, 2], [1, -1], 1)?, [0.0, 8.0]);
/// # Ok::<(), noise_spectra::Error>(())
/// ```
///
/// # Errors
/// If the samples are not finite or do not fit `size`, the direction is zero, or the last lag leaves the grid.
pub fn grid_variogram<T: Copy + Into<f64>, const D: usize>(
    samples: &[T],
    size: [usize; D],
    direction: [isize; D],
    max_lag: usize,
) -> Result<Vec<f64>, Error> {
    let expected = size.iter().fold(1_usize, |product, &side| product.saturating_mul(side));
    if samples.len() != expected {
        return Err(Error::Length { found: samples.len(), expected });
    }
    require(direction != [0; D], "the direction", 0.0, "other than zero on some axis")?;
    for axis in 0..D {
        let span = direction[axis].unsigned_abs().saturating_mul(max_lag);
        require_length(size[axis], span.saturating_add(1))?;
    }
    checked_mean(samples)?;
    (0..=max_lag)
        .map(|lag| at_offset(samples, size, direction.map(|by| by * lag as isize)))
        .collect()
}

fn at_offset<T: Copy + Into<f64>, const D: usize>(
    samples: &[T],
    size: [usize; D],
    offset: [isize; D],
) -> Result<f64, Error> {
    let overlap: [usize; D] = std::array::from_fn(|axis| size[axis] - offset[axis].unsigned_abs());
    let (pairs, mut sum) = (overlap.iter().product::<usize>(), 0.0);
    for row in 0..pairs / overlap[0] {
        let (mut rest, mut stride, mut starts) = (row * overlap[0], 1, [0; 2]);
        for axis in 0..D {
            for (start, sign) in starts.iter_mut().zip([1, -1]) {
                *start +=
                    (rest % overlap[axis] + (sign * offset[axis]).max(0).unsigned_abs()) * stride;
            }
            (rest, stride) = (rest / overlap[axis], stride * size[axis]);
        }
        let [ahead, behind] = starts.map(|start| &samples[start..start + overlap[0]]);
        let gaps = ahead.iter().zip(behind).map(|(&a, &b)| a.into() - b.into());
        sum += gaps.map(|gap| gap * gap).sum::<f64>();
    }
    if sum.is_finite() { Ok(0.5 * sum / pairs as f64) } else { Err(Error::Overflow) }
}

/// The pairs of scattered points within one range of distances. See [`scattered_variogram`].
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct DistanceBin {
    /// Their mean distance.
    pub distance: f64,
    /// Half the mean square difference of their values.
    pub semivariance: f64,
    /// How many there are. If none, the other two are NaN.
    pub pairs: u64,
}

/// The [`variogram`] of values at scattered points, in all directions together.
///
/// A bin holds the pairs from one of the `edges` up to, but not at, the next. Every pair is looked at.
///
/// ```
/// let wells = [[0.0, 0.0], [3.0, 4.0], [0.0, 1.0]];
/// let bins = noise_spectra::scattered_variogram(&wells, &[10.0, 14.0, 12.0], &[0.0, 2.0, 6.0])?;
/// assert_eq!((bins[0].distance, bins[0].semivariance), (1.0, 2.0));
/// assert_eq!((bins[1].pairs, bins[1].semivariance), (2, 5.0));
/// # Ok::<(), noise_spectra::Error>(())
/// ```
///
/// # Errors
/// If the lengths differ, a number is not finite, or there are not at least two edges in rising order.
pub fn scattered_variogram<T: Copy + Into<f64>, const D: usize>(
    points: &[[f64; D]],
    values: &[T],
    edges: &[f64],
) -> Result<Vec<DistanceBin>, Error> {
    if values.len() != points.len() {
        return Err(Error::Length { found: values.len(), expected: points.len() });
    }
    checked_mean(values)?;
    for &coordinate in points.as_flattened() {
        require(coordinate.is_finite(), "a coordinate", coordinate, "finite")?;
    }
    require(edges.len() >= 2, "the number of edges", edges.len() as f64, "at least 2")?;
    for pair in edges.windows(2) {
        require(pair[1] > pair[0], "an edge", pair[1], "above the one before")?;
    }
    let mut bins = vec![DistanceBin::default(); edges.len() - 1];
    for (index, (point, &value)) in points.iter().zip(values).enumerate() {
        for (other, &other_value) in points[..index].iter().zip(values) {
            let distance =
                point.iter().zip(other).map(|(a, b)| (a - b) * (a - b)).sum::<f64>().sqrt();
            let place = edges.partition_point(|&edge| edge <= distance).checked_sub(1);
            if let Some(bin) = place.and_then(|place| bins.get_mut(place)) {
                let gap = value.into() - other_value.into();
                bin.distance += distance;
                bin.semivariance += 0.5 * gap * gap;
                bin.pairs += 1;
            }
        }
    }
    for bin in &mut bins {
        if bin.semivariance.is_infinite() {
            return Err(Error::Overflow);
        }
        bin.distance /= bin.pairs as f64;
        bin.semivariance /= bin.pairs as f64;
    }
    Ok(bins)
}
