//! The directions in which a field's contour lines run.

use crate::Error;
use crate::error::{checked_mean, require, require_length};

/// The share of the length of a field's contour at `level` that runs within 15° of an axis.
///
/// A third is neutral. A field that looks like brickwork has far more, even if its power is the same
/// in every direction. Take the field's mean as the level, since that is where a ridged fractal has its crests.
///
/// The samples are `size[0]` wide and `size[1]` high, with x running fastest, and equally spaced on both
/// axes. The contour is traced by marching squares, so the finest features should be ten samples wide.
///
/// ```
/// let stripes: Vec<f64> = (0..32 * 32).map(|i| (0.3 * f64::from(i % 32)).cos()).collect();
/// assert_eq!(noise_spectra::axis_share(&stripes, [32, 32], 0.0), Ok(1.0));
/// ```
///
/// # Errors
/// If the size is wrong or under 2 by 2, a sample is not finite, or the field never crosses the level.
pub fn axis_share<T: Copy + Into<f64>>(
    samples: &[T],
    size: [usize; 2],
    level: f64,
) -> Result<f64, Error> {
    /// tan 15°.
    const NEAR: f64 = 0.267_949_192_431_122_7;
    let [width, _] = checked_size(samples.len(), size, [2, 2])?;
    checked_mean(samples)?;
    let (mut near, mut all) = (0.0, 0.0);
    for (upper, lower) in samples.chunks(width).zip(samples.chunks(width).skip(1)) {
        for (upper, lower) in upper.windows(2).zip(lower.windows(2)) {
            let above = |sample: T| sample.into() - level;
            let corners = [above(upper[0]), above(upper[1]), above(lower[1]), above(lower[0])];
            // The contour passes through few squares.
            let side = corners[0] < 0.0;
            if side == (corners[1] < 0.0)
                && side == (corners[2] < 0.0)
                && side == (corners[3] < 0.0)
            {
                continue;
            }
            let (points, count) = crossings(corners);
            for ends in points[..count].chunks(2) {
                let [across, down] = [0, 1].map(|axis| (ends[1][axis] - ends[0][axis]).abs());
                let length = (across * across + down * down).sqrt();
                all += length;
                if across.min(down) < NEAR * across.max(down) {
                    near += length;
                }
            }
        }
    }
    require(all > 0.0, "the level", level, "one that the field crosses")?;
    Ok(near / all)
}

/// Where the sides of a unit square pass through 0, given its corners' values in turn, and how often.
fn crossings(values: [f64; 4]) -> ([[f64; 2]; 4], usize) {
    let (mut points, mut count) = ([[0.0; 2]; 4], 0);
    for side in 0..4 {
        let (from, to) = (values[side], values[(side + 1) % 4]);
        if (from < 0.0) != (to < 0.0) {
            let t = from / (from - to);
            points[count] = [[t, 0.0], [1.0, t], [1.0 - t, 1.0], [0.0, 1.0 - t]][side];
            count += 1;
        }
    }
    (points, count)
}

/// Passes on a size that fits the samples, and is at least `least` on each axis.
pub(crate) fn checked_size(
    found: usize,
    size: [usize; 2],
    least: [usize; 2],
) -> Result<[usize; 2], Error> {
    let expected = size[0].saturating_mul(size[1]);
    if found != expected {
        return Err(Error::Length { found, expected });
    }
    require_length(size[0], least[0])?;
    require_length(size[1], least[1]).map(|()| size)
}
