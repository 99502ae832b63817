//! Splitting work between rayon's threads.

use noise_math::Real;
use rayon::prelude::*;

use crate::{Grid, Layer, Noise};

/// Enough samples for the cheapest noise to outweigh the handing over of a job.
const SAMPLES_PER_JOB: usize = 1 << 16;

pub(crate) fn sample_many<T: Real, const D: usize>(
    noise: &(impl Noise<T, D> + Sync),
    seed: u64,
    points: [&[T]; D],
    out: &mut [T],
) {
    const POINTS_PER_JOB: usize = SAMPLES_PER_JOB / 8;
    out.par_chunks_mut(POINTS_PER_JOB).enumerate().for_each(|(job, out)| {
        let points = points.map(|axis| &axis[job * POINTS_PER_JOB..][..out.len()]);
        noise.block_values(&[Layer::new(seed)], points, out);
    });
}

pub(crate) fn fill<T: Real, const D: usize>(
    noise: &(impl Noise<T, D> + Sync),
    seed: u64,
    grid: &Grid<T, D>,
    out: &mut [T],
) {
    let size = grid.size();
    // Halves along the slowest axis that has any length are contiguous.
    let Some(axis) =
        size.iter().rposition(|&side| side > 1).filter(|_| out.len() > SAMPLES_PER_JOB)
    else {
        return grid.fill_with(noise, seed, out);
    };
    let (mut lower_size, mut upper_size, mut offset) = (size, size, [0; D]);
    lower_size[axis] = size[axis] / 2;
    upper_size[axis] -= lower_size[axis];
    offset[axis] = lower_size[axis];
    let (lower, upper) = out.split_at_mut(lower_size.iter().product());
    rayon::join(
        || fill(noise, seed, &grid.window([0; D], lower_size), lower),
        || fill(noise, seed, &grid.window(offset, upper_size), upper),
    );
}
