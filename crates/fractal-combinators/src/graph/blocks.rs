//! A graph at many sites, a block at a time.
//!
//! A node that is shared, or that ignores an axis, keeps its values. The blocks that follow each other lie
//! along that axis, so they find them there too.

mod roots;

use alloc::vec::Vec;

use noise_core::machinery::Slab;
use noise_core::{Layer, Noise, Real};
use noise_math::array::from_fn;

pub use self::roots::Roots;
use super::joint::Rule;
use super::pool::Pool;
use super::{Graph, Node};
use crate::link::skipping::{self, Operands, Wanted};
use crate::link::sparse::AtSites;
use crate::link::{Interval, Outline, Scratch, Sites, drive};
use crate::mixture::fold;

/// A block's size across its long axis: so small a part of a map that most masks pick one side for all of it.
const ACROSS: usize = 2048;
/// The samples in a block that has a long axis. Its slices fit the second-level cache.
const ALONG: usize = 16_384;
/// The values that all the nodes may keep, which makes the blocks of a huge graph smaller.
const ROOM: usize = 1 << 22;

/// For each axis, the place and number of the coordinates that some values are of.
type Key = [[usize; 2]; 3];

struct Kept<T> {
    key: Option<Key>,
    values: Vec<T>,
    bounds: Option<Interval<T>>,
}

struct Blocks<'a, N, T, const D: usize> {
    nodes: &'a [Node<N, T>],
    layer: &'a Layer<T, D>,
    kept: Vec<Kept<T>>,
    spare: Vec<Vec<T>>,
    pool: &'a Pool<T>,
}

impl<N, T, const D: usize> Drop for Blocks<'_, N, T, D> {
    fn drop(&mut self) {
        let kept = self.kept.drain(..).map(|kept| kept.values).filter(|list| !list.is_empty());
        self.spare.extend(kept);
        self.pool.give_back(core::mem::take(&mut self.spare));
    }
}

#[inline(never)]
pub(super) fn write<T: Real, const D: usize, N: Noise<T, D>>(
    graph: &Graph<N, T, D>,
    layer: &Layer<T, D>,
    sites: &Sites<'_, T, D>,
    out: &mut [T],
) {
    let (nodes, last) = (&graph.nodes[..], graph.last());
    let mut blocks = Blocks::new(nodes, layer, &graph.pool);
    let Sites::Slab(slab) = sites else { return blocks.compute(last, sites, None, out) };
    for_each_block(slab, nodes[last].outline, nodes.len(), &mut |first, block| {
        blocks.write_slab(last, &block, &mut out[first..]);
    });
}

/// Calls `work` on each block for a graph of so many nodes, with the place of its first sample.
fn for_each_block<'a, T: Real, const D: usize>(
    slab: &Slab<'a, T, D>,
    outline: Outline,
    nodes: usize,
    work: &mut dyn FnMut(usize, Slab<'a, T, D>),
) {
    let long = drive::long_axis(slab.size(), outline.spread.into());
    let size = block_size(slab.size(), long, (ROOM / nodes).clamp(64, ALONG));
    let mut column = size;
    if let Some(long) = long {
        column[long] = usize::MAX / 2;
    }
    slab.for_each_piece(
        from_fn(|axis| column[axis].min(slab.size()[axis]).max(1)),
        &mut |column_first, column| {
            column.for_each_piece(size, &mut |first, block| work(column_first + first, block));
        },
    );
}

fn block_size(size: [usize; 3], long: Option<usize>, most: usize) -> [usize; 3] {
    let across = |axis: usize| size[axis] > 1 && Some(axis) != long;
    let is_plane = (0..3).filter(|&axis| across(axis)).count() == 2 && long.is_none();
    let (total, side) = if is_plane { (most.min(ACROSS), 64) } else { (most, 32) };
    let mut block = [1; 3];
    let mut grow = |axis: usize, limit: usize| {
        let others = block.iter().product::<usize>() / block[axis];
        block[axis] = size[axis].min(limit).min(total / others).max(block[axis]);
    };
    (0..3).filter(|&axis| across(axis)).for_each(|axis| grow(axis, side));
    long.into_iter().chain(0..3).for_each(|axis| grow(axis, total));
    block
}

/// A slice of a list that grows as it must. Its contents are arbitrary.
fn room<T: Real>(list: &mut Vec<T>, len: usize) -> &mut [T] {
    if list.len() < len {
        *list = alloc::vec![T::ZERO; len];
    }
    &mut list[..len]
}

impl<'a, T: Real, const D: usize, N: Noise<T, D>> Blocks<'a, N, T, D> {
    fn new(nodes: &'a [Node<N, T>], layer: &'a Layer<T, D>, pool: &'a Pool<T>) -> Self {
        let kept = nodes.iter().map(|_| Kept { key: None, values: Vec::new(), bounds: None });
        Self { nodes, layer, kept: kept.collect(), spare: pool.take(), pool }
    }

    /// Writes a node's values to their places in a grid, which may have gaps between them.
    fn write_slab(&mut self, index: usize, block: &Slab<'_, T, D>, out: &mut [T]) {
        let sites = Sites::Slab(block.packed());
        if block.is_packed() {
            return self.write(index, &sites, &mut out[..block.count()]);
        }
        let mut staged = self.spare.pop().unwrap_or_default();
        let values = room(&mut staged, block.count());
        self.write(index, &sites, values);
        block.unpack(values, out);
        self.spare.push(staged);
    }

    /// The sites at which a node keeps its values, if it does.
    fn kept_sites<'s>(&self, index: usize, sites: &Sites<'s, T, D>) -> Option<Sites<'s, T, D>> {
        let Node { outline, is_shared, .. } = self.nodes[index];
        let own = match sites {
            Sites::Slab(slab) => Sites::Slab(slab.flattened(outline).packed()),
            points => *points,
        };
        (is_shared || own.count() < sites.count()).then_some(own)
    }

    /// Brings what a node keeps up to date.
    fn kept(&mut self, index: usize, own: &Sites<'_, T, D>) -> &mut Kept<T> {
        let outline = self.nodes[index].outline;
        let key = from_fn(|axis| match own {
            Sites::Points(_) => [0; 2],
            Sites::Slab(slab) => match *slab.axes[axis] {
                [only]
                    if let Some(sign) = [T::ONE, -T::ONE]
                        .iter()
                        .position(|&like| outline.equates(axis, [only, like])) =>
                {
                    [sign, 0]
                }
                _ => [slab.axes[axis].as_ptr().addr(), slab.axes[axis].len()],
            },
        });
        if self.kept[index].key != Some(key) {
            let mut values = core::mem::take(&mut self.kept[index].values);
            if values.is_empty() {
                values = self.spare.pop().unwrap_or_default();
            }
            self.compute(index, own, None, room(&mut values, own.count()));
            self.kept[index] = Kept { key: Some(key), values, bounds: None };
        }
        &mut self.kept[index]
    }

    /// Writes a node's values, with no gaps.
    fn write(&mut self, index: usize, sites: &Sites<'_, T, D>, out: &mut [T]) {
        let Some(own) = self.kept_sites(index, sites) else {
            return self.compute(index, sites, None, out);
        };
        let values = &self.kept(index, &own).values[..own.count()];
        match (own, sites) {
            (Sites::Slab(flat), Sites::Slab(slab)) if values.len() < out.len() => {
                Slab { strides: slab.strides, ..flat }.unpack(values, out);
                slab.spread(flat.size(), out);
            }
            _ => out.copy_from_slice(values),
        }
    }

    /// Writes a node's values where a mixture above it wants them, if there is one, and where its own link does.
    fn write_within(
        &mut self,
        index: usize,
        sites: &Sites<'_, T, D>,
        [within, wanted]: [Option<Wanted<'_, T>>; 2],
        out: &mut [T],
    ) {
        let node = &self.nodes[index];
        let is_sparse = node.has_own_work && self.kept_sites(index, sites).is_none();
        match (within, wanted) {
            (Some(within), Some(wanted)) if wanted.count > 0 => {
                let mut list = self.spare.pop().unwrap_or_default();
                let both = wanted.within(within, room(&mut list, out.len()));
                self.write_within(index, sites, [None, Some(both)], out);
                self.spare.push(list);
            }
            (_, Some(wanted)) | (Some(wanted), None) if wanted.count == 0 => {
                out.fill(wanted.filler)
            }
            (_, Some(wanted)) | (Some(wanted), None) if is_sparse && wanted.count < out.len() => {
                if node.step.link.is_none() {
                    return AtSites { noises: &[&node.step.noise], layer: self.layer, sites }
                        .write_wanted(0, wanted, out);
                }
                self.compute(index, sites, Some(wanted), out);
                wanted.fill_rest(out);
            }
            _ => self.write(index, sites, out),
        }
    }

    /// Outside the sites that are wanted, `within`, it may write anything.
    fn compute(
        &mut self,
        index: usize,
        sites: &Sites<'_, T, D>,
        within: Option<Wanted<'_, T>>,
        out: &mut [T],
    ) {
        let step = &self.nodes[index].step;
        let Some((joint, operands)) = &step.link else {
            return AtSites { noises: &[&step.noise], layer: self.layer, sites }.write(0, out);
        };
        let joint = match &joint.0 {
            Rule::Pointwise(joint) => joint,
            Rule::Mixture(weighting) => {
                let (mut space, len) = (self.spare.pop().unwrap_or_default(), out.len());
                let scratch = Scratch::new(room(&mut space, fold::BUFFERS * len), len);
                let sample: &mut fold::Values<'_, T> = &mut |operand, wanted, out| {
                    self.write_within(operands[operand], sites, [within, wanted], out);
                };
                fold::values::<true, T>(weighting.borrowed(), sample, out, scratch);
                return self.spare.push(space);
            }
        };
        let mut lists = [1, 2].map(|index| {
            if index < operands.len() { self.spare.pop().unwrap_or_default() } else { Vec::new() }
        });
        let ([second, third], len) = (&mut lists, out.len());
        let lens = [1, 2].map(|index| if index < operands.len() { len } else { 0 });
        let slices = &mut [out, room(second, lens[0]), room(third, lens[1])][..operands.len()];
        let of_node = &mut OfNode { blocks: self, operands, sites, within };
        if skipping::sample(joint.skipping, of_node, slices) {
            joint.values(slices);
        }
        self.spare.extend(lists.into_iter().take(operands.len() - 1));
    }

    /// Values that are kept are computed, since they are cheap or wanted anyway, and give the narrowest bounds.
    fn bounds(&mut self, index: usize, sites: &Sites<'_, T, D>) -> Interval<T> {
        // A curve's bounds are as narrow without its values.
        let is_curve =
            matches!(&self.nodes[index].step.link, Some((_, operands)) if operands.len() == 1);
        if !is_curve && let Some(own) = self.kept_sites(index, sites) {
            let Kept { values, bounds, .. } = self.kept(index, &own);
            return *bounds.get_or_insert_with(|| Interval::around(&values[..own.count()]));
        }
        let step = &self.nodes[index].step;
        let Some((joint, operands)) = &step.link else {
            return AtSites { noises: &[&step.noise], layer: self.layer, sites }.bounds(0);
        };
        joint.bounds(&mut |operand| self.bounds(operands[operand], sites))
    }
}

struct OfNode<'a, 'b, N, T, const D: usize> {
    blocks: &'a mut Blocks<'b, N, T, D>,
    operands: &'a [usize],
    sites: &'a Sites<'a, T, D>,
    within: Option<Wanted<'a, T>>,
}

impl<T: Real, const D: usize, N: Noise<T, D>> Operands<T> for OfNode<'_, '_, N, T, D> {
    fn outline(&self, index: usize) -> Outline {
        self.blocks.nodes[self.operands[index]].outline
    }

    fn bounds(&mut self, index: usize) -> Interval<T> {
        self.blocks.bounds(self.operands[index], self.sites)
    }

    fn write(&mut self, index: usize, out: &mut [T]) {
        self.blocks.write_within(self.operands[index], self.sites, [self.within, None], out);
    }

    fn write_wanted(&mut self, index: usize, wanted: Wanted<'_, T>, out: &mut [T]) {
        let place = self.operands[index];
        let step = &self.blocks.nodes[place].step;
        // Only beneath a mixture does a link pass on where it is wanted, since that has its cost.
        if wanted.count == 0 || step.link.is_none() || self.within.is_some() {
            self.blocks.write_within(place, self.sites, [self.within, Some(wanted)], out);
        } else {
            self.write(index, out);
        }
    }
}
