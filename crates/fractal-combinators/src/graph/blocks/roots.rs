//! Several chains in one graph, which are written a block at a time while the block's shared nodes are kept.

use alloc::vec::Vec;

use noise_core::machinery::{SMALL_STACK, Slab, check_grid, check_noise, check_values};
use noise_core::{Error, Grid, Layer, Noise, Real};
use noise_math::array::from_fn;

use super::{ACROSS, Blocks, for_each_block};
use crate::graph::pool::Pool;
use crate::graph::{Node, Step, nodes_at, taken_apart};
use crate::link::{Outline, Sites};

/// Chains that are sampled together.
#[derive(Debug)]
pub struct Roots<N, T, const D: usize> {
    /// Each chain as it is sampled alone.
    wholes: Vec<N>,
    /// There are none if the chains share nothing.
    nodes: Vec<Node<N, T>>,
    /// The node of each chain.
    roots: Vec<usize>,
    pool: Pool<T>,
}

impl<T: Real, const D: usize, N: Noise<T, D> + Clone> Roots<N, T, D> {
    /// The chains that end at some steps, each given as its place and as a noise.
    pub fn of(steps: &[Step<N, T>], ends: &[usize], wholes: Vec<N>) -> Self {
        // One more step, beyond the list, stands for the caller, who takes them all.
        let operands = |place: usize| {
            steps.get(place).map_or(ends, |step| step.link.as_ref().map_or(&[][..], |link| &link.1))
        };
        let outline =
            |place: usize| steps.get(place).map_or(Outline::CONSTANT, |step| step.noise.outline());
        let mut places = taken_apart(steps.len(), &operands, &outline);
        places.pop();
        if SMALL_STACK || !places.iter().any(|(_, role)| role.is_shared) {
            places.clear();
        }
        let roots =
            ends.iter().map(|end| places.partition_point(|earlier| earlier.0 < *end)).collect();
        Self { wholes, nodes: nodes_at::<T, D, N>(steps, &places), roots, pool: Pool::default() }
    }
}

impl<T: Real, const D: usize, N: Noise<T, D>> Roots<N, T, D> {
    /// The size of a grid, for a chain that is wanted only once along its `flat` axes.
    pub fn size(grid: &Grid<T, D>, flat: [bool; D]) -> [usize; D] {
        from_fn(|axis| if flat[axis] { grid.size()[axis].min(1) } else { grid.size()[axis] })
    }

    /// Writes each chain's values on a grid, but only the first along its `flat` axes.
    ///
    /// # Errors
    /// As for [`Noise::fill`].
    pub fn fill(
        &self,
        seed: u64,
        grid: &Grid<T, D>,
        flat: &[[bool; D]],
        out: &mut [&mut [T]],
    ) -> Result<(), Error> {
        Error::check_length("the list of outputs", out.len(), Some(self.wholes.len()))?;
        let grids: Vec<_> =
            flat.iter().map(|&flat| grid.window([0; D], Self::size(grid, flat))).collect();
        let each = || self.wholes.iter().zip(&grids);
        each()
            .zip(&*out)
            .try_for_each(|((noise, grid), out)| check_grid(noise, grid, out.len()))?;
        if self.nodes.is_empty() {
            return each()
                .zip(out)
                .try_for_each(|((noise, grid), out)| noise.fill(seed, grid, out));
        }

        // The least grid that holds them all.
        let size: [usize; D] =
            from_fn(|axis| grids.iter().map(|it| it.size()[axis]).max().unwrap_or(0));
        let outline = self
            .roots
            .iter()
            .fold(Outline::CONSTANT, |all, &root| all.beside(self.nodes[root].outline));
        let layer = Layer::new(seed);
        grid.window([0; D], size).for_each_slab(|slab_first, slab| {
            let mut blocks = Blocks::new(&self.nodes, &layer, &self.pool);
            for_each_block(slab, outline, self.nodes.len(), &mut |first, block| {
                for ((&root, grid), out) in self.roots.iter().zip(&grids).zip(&mut *out) {
                    if let Some((first, part)) =
                        within(grid.size(), size, slab_first + first, block)
                    {
                        blocks.write_slab(root, &part, &mut out[first..]);
                    }
                }
            });
        });
        self.check_values(out)
    }

    /// Writes each chain's values at a list of points.
    ///
    /// # Errors
    /// As for [`Noise::sample_many`].
    pub fn sample_many(
        &self,
        seed: u64,
        points: [&[T]; D],
        out: &mut [&mut [T]],
    ) -> Result<(), Error> {
        let (layer, count) = (Layer::new(seed), points[0].len());
        Error::check_length("the list of outputs", out.len(), Some(self.wholes.len()))?;
        points.iter().try_for_each(|axis| {
            Error::check_length("a coordinate slice", axis.len(), Some(count))
        })?;
        for (noise, out) in self.wholes.iter().zip(&*out) {
            check_noise(noise, [T::ZERO; D])?;
            Error::check_length("the output", out.len(), Some(count))?;
        }
        if self.nodes.is_empty() {
            return self
                .wholes
                .iter()
                .zip(out)
                .try_for_each(|(noise, out)| noise.sample_many(seed, points, out));
        }
        for first in (0..count).step_by(ACROSS) {
            let (part, mut blocks) =
                (first..count.min(first + ACROSS), Blocks::new(&self.nodes, &layer, &self.pool));
            let sites = Sites::Points(from_fn(|axis| &points[axis][part.clone()]));
            for (&root, out) in self.roots.iter().zip(&mut *out) {
                blocks.write(root, &sites, &mut out[part.clone()]);
            }
        }
        self.check_values(out)
    }

    fn check_values(&self, out: &[&mut [T]]) -> Result<(), Error> {
        self.wholes.iter().zip(out).try_for_each(|(noise, values)| check_values(noise, values))
    }
}

/// The part of a block that lies in a grid's `own` size, which on each axis is 1 or that of the `whole`, and the place of
/// its first sample there.
fn within<'a, T: Real, const D: usize>(
    own: [usize; D],
    whole: [usize; D],
    mut first: usize,
    mut block: Slab<'a, T, D>,
) -> Option<(usize, Slab<'a, T, D>)> {
    let (mut place, mut stride) = (0, 1);
    for axis in 0..D {
        let index = first % whole[axis];
        if index >= own[axis] {
            return None;
        }
        if let Some(all) = block.axes.get_mut(axis) {
            *all = &all[..all.len().min(own[axis])];
        }
        (place, stride, first) = (place + index * stride, stride * own[axis], first / whole[axis]);
        if let Some(next) = block.strides.get_mut(axis) {
            *next = stride;
        }
    }
    Some((place, block))
}
