//! Points and gradients that are stored as arrays, taken to and from the one slice for each axis that hooks use.

use noise_math::Real;
use noise_math::array::{empty_slices, from_fn};

use super::{SMALL_STACK, check_slopes, check_values};
use crate::{Error, Layer, Noise, stack_slice};

const BLOCK: usize = if SMALL_STACK { 8 } else { 512 };

/// Writes the coordinates of the points from this index on.
type Points<'a, T, const D: usize> = dyn Fn(usize, [&mut [T]; D]) + 'a;
/// Work on the points from this index on, with a spare slice for each axis.
type Work<'a, T, const D: usize> = dyn FnMut(usize, [&[T]; D], [&mut [T]; D]) + 'a;

pub(crate) fn split<T: Real, const D: usize>(
    points: &[impl Copy + Into<[T; D]>],
) -> impl Fn(usize, [&mut [T]; D]) {
    |first, axes| {
        for (index, &point) in points[first..][..axes[0].len()].iter().enumerate() {
            let point = point.into();
            (0..D).for_each(|axis| axes[axis][index] = point[axis]);
        }
    }
}

fn slices<T, const D: usize>(space: &mut [T]) -> [&mut [T]; D] {
    let (mut axes, len) = (empty_slices(), space.len() / D);
    axes.iter_mut().zip(space.chunks_mut(len)).for_each(|(axis, part)| *axis = part);
    axes
}

#[inline(never)]
fn in_blocks<T: Real, const D: usize>(
    count: usize,
    points: &Points<'_, T, D>,
    work: &mut Work<'_, T, D>,
) {
    stack_slice!(space = aligned 2 * D * count.min(BLOCK), within 8 * BLOCK);
    for first in (0..count).step_by(BLOCK) {
        let len = BLOCK.min(count - first);
        let (coordinates, spare) = space[..2 * D * len].split_at_mut(D * len);
        points(first, slices(coordinates));
        work(first, from_fn(|axis| &coordinates[axis * len..][..len]), slices(spare));
    }
}

pub(crate) fn values<T: Real, const D: usize>(
    noise: &impl Noise<T, D>,
    seed: u64,
    points: &Points<'_, T, D>,
    out: &mut [T],
) {
    in_blocks(out.len(), points, &mut |first, axes, _| {
        noise.block_values(&[Layer::new(seed)], axes, &mut out[first..][..axes[0].len()]);
    });
}

pub(crate) fn gradients<T: Real, const D: usize>(
    noise: &impl Noise<T, D>,
    seed: u64,
    points: &Points<'_, T, D>,
    out: &mut [T],
    gradients: &mut [impl From<[T; D]>],
) -> Result<(), Error> {
    Error::check_length("the list of gradients", gradients.len(), Some(out.len()))?;
    let mut outcome = Ok(());
    in_blocks(out.len(), points, &mut |first, axes, mut slopes| {
        let (range, lent) =
            (first..first + axes[0].len(), slopes.each_mut().map(|axis| &mut **axis));
        noise.block_gradients(&Layer::new(seed), axes, &mut out[range.clone()], lent);
        outcome =
            outcome.and_then(|()| slopes.iter().try_for_each(|axis| check_slopes(noise, axis)));
        for (index, gradient) in gradients[range].iter_mut().enumerate() {
            *gradient = from_fn(|axis| slopes[axis][index]).into();
        }
    });
    outcome.and_then(|()| check_values(noise, out))
}
