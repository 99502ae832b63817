//! Pointwise links that are joined at run time, so that a noise which several of them take is computed once.
//!
//! It serves `noise-recipe`, has the bits of the plain chain, and allocates its scratch space. No promise covers it.

mod blocks;
mod joint;
mod pool;
mod walks;

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use noise_core::machinery::{SMALL_STACK, Slab};
use noise_core::{Error, Layer, Noise, Profile, Real, Source, Usage};

pub use self::blocks::Roots;
pub use self::joint::{Joint, Jointed};
use self::pool::Pool;
#[cfg(feature = "_record")]
use crate::link::recorded::{Point, Recorded};
use crate::link::{
    Differentiable, Interval, Jet, Link, Outline, Region, Scratch, Sites, Sources, drive, hooks,
};

/// A step of a chain, in a list in which each comes after those that it takes.
#[derive(Clone, Debug)]
pub struct Step<N, T> {
    /// The chain up to here, which must be valid.
    pub noise: N,
    /// If it is a pointwise link: its rule, and the places of its operands.
    pub link: Option<(Joint<T>, Vec<usize>)>,
}

#[derive(Debug)]
struct Node<N, T> {
    /// It has no link if it is sampled as a whole.
    step: Step<N, T>,
    outline: Outline,
    is_shared: bool,
    /// Whether something dear is computed for it alone, so that it gains by knowing where it is wanted.
    has_own_work: bool,
    /// Whether it is taken only by way of the sides of mixtures, and so is often not needed.
    is_optional: bool,
}

/// The last node is the whole chain.
#[derive(Debug)]
pub struct Graph<N, T, const D: usize> {
    nodes: Vec<Node<N, T>>,
    /// If not, only its flat parts gain, and those only on grids.
    has_sharing: bool,
    pool: Pool<T>,
}

impl<T: Real, const D: usize, N: Noise<T, D> + Clone> Graph<N, T, D> {
    /// The graph that ends at a step, unless it would gain nothing.
    pub fn of(steps: &[Step<N, T>], last: usize) -> Option<Self> {
        let operands = |place: usize| steps[place].link.as_ref().map_or(&[][..], |link| &link.1);
        let places = taken_apart(last, &operands, &|place| steps[place].noise.outline());
        if SMALL_STACK || places.len() == 1 {
            return None;
        }
        Some(Self {
            nodes: nodes_at::<T, D, N>(steps, &places),
            has_sharing: places.iter().any(|(_, role)| role.is_shared),
            pool: Pool::default(),
        })
    }
}

/// Works out `has_own_work` and `is_optional`.
fn mark_needs<N, T: Real>(nodes: &mut [Node<N, T>]) {
    for index in 0..nodes.len() {
        let is_dear = match &nodes[index].step.link {
            None => nodes[index].outline.list_cost > 0,
            Some((_, operands)) => operands.iter().any(|&operand| nodes[operand].has_own_work),
        };
        nodes[index].has_own_work = is_dear && !nodes[index].is_shared;
        nodes[index].is_optional = index + 1 < nodes.len();
    }
    let mut rest = nodes;
    while let [earlier @ .., node] = rest {
        if let (Some((joint, operands)), false) = (&node.step.link, node.is_optional) {
            for place in 0..operands.len() {
                earlier[operands[place]].is_optional &= joint.is_side(place);
            }
        }
        rest = earlier;
    }
}

fn nodes_at<T: Real, const D: usize, N: Noise<T, D> + Clone>(
    steps: &[Step<N, T>],
    places: &[(usize, Role)],
) -> Vec<Node<N, T>> {
    let index = |place: &usize| places.partition_point(|earlier| earlier.0 < *place);
    let node = |&(place, Role { is_open, is_shared }): &(usize, Role)| {
        let Step { noise, link } = &steps[place];
        let link = link
            .as_ref()
            .filter(|_| is_open)
            .map(|(joint, places)| (joint.clone(), places.iter().map(index).collect()));
        let (outline, step) = (noise.outline(), Step { noise: noise.clone(), link });
        Node { step, outline, is_shared, has_own_work: false, is_optional: false }
    };
    let mut nodes: Vec<_> = places.iter().map(node).collect();
    mark_needs(&mut nodes);
    nodes
}

impl<N, T, const D: usize> Graph<N, T, D> {
    fn last(&self) -> usize {
        self.nodes.len() - 1
    }

    fn whole(&self) -> &N {
        &self.nodes[self.last()].step.noise
    }
}

#[derive(Clone, Copy)]
struct Role {
    /// Whether its operands are nodes too.
    is_open: bool,
    is_shared: bool,
}

/// The steps that become nodes, in order. A link stays whole unless something in it is shared or flat.
fn taken_apart<'a>(
    last: usize,
    operands: &dyn Fn(usize) -> &'a [usize],
    outline: &dyn Fn(usize) -> Outline,
) -> Vec<(usize, Role)> {
    let count_uses = |is_open: &dyn Fn(usize) -> bool| {
        let (mut uses, mut waiting) = (BTreeMap::<usize, usize>::new(), alloc::vec![last]);
        while let Some(place) = waiting.pop() {
            let count = uses.entry(place).or_default();
            *count += 1;
            if *count == 1 && is_open(place) {
                waiting.extend(operands(place));
            }
        }
        uses
    };
    let mut roles = BTreeMap::<usize, Role>::new();
    for (place, uses) in count_uses(&|_| true) {
        let (own, mut taken) =
            (outline(place), operands(place).iter().map(|operand| roles[operand]));
        let is_open = taken.any(|operand| operand.is_open || operand.is_shared || own.spread != 0);
        roles.insert(place, Role { is_open, is_shared: uses > 1 && own.list_cost > 0 });
    }
    count_uses(&|place| roles[&place].is_open)
        .into_keys()
        .map(|place| (place, roles[&place]))
        .collect()
}

impl<T: Real, const D: usize, N: Noise<T, D>> Source for Graph<N, T, D> {
    fn check(&self, usage: Usage) -> Result<(), Error> {
        let whole = self.whole();
        let plain =
            if whole.profile().lacks_range() { usage } else { usage.with_range_reader(None) };
        if plain == Usage::default().in_dimensions(D) { Ok(()) } else { whole.accepts(usage) }
    }
}

impl<T: Real, const D: usize, N: Noise<T, D>> Link<T, D> for Graph<N, T, D> {
    fn buffers(&self) -> usize {
        0
    }

    #[inline(always)]
    fn values<const MANY: bool>(
        &self,
        layer: &Layer<T, D>,
        sites: &Sites<'_, T, D>,
        out: &mut [T],
        _: Scratch<'_, T>,
        sources: &mut Sources<'_, '_, T, MANY>,
    ) {
        if !self.has_sharing && matches!(sites, Sites::Points(_)) {
            sources.values(self.whole(), layer, sites, out);
        } else if const { MANY } {
            blocks::write(self, layer, sites, out);
        } else if let Sites::Points(point) = sites {
            out[0] = self.value_at(layer, *point, sources);
        }
    }

    fn profile_from(&self, _: &[Profile<T>; 3]) -> Profile<T> {
        self.whole().profile()
    }

    fn bounds_within(&self, layer: &Layer<T, D>, region: &Region<T, D>) -> Interval<T> {
        self.each_once(&|noise| noise.layer_bounds(layer, region), &Joint::bounds)
    }

    fn own_outline(&self) -> Outline {
        self.whole().outline()
    }

    #[cfg(feature = "_record")]
    fn record(&self, layer: &Layer<T, D>, point: Point<T, D>) -> Recorded<T> {
        self.each_once(&|noise| noise.record(layer, point), &Joint::record)
    }
}

impl<T: Real, const D: usize, N: Noise<T, D>> Differentiable<T, D> for Graph<N, T, D> {
    const BUFFERS: usize = 0;

    #[inline(always)]
    fn gradients<const MANY: bool>(
        &self,
        layer: &Layer<T, D>,
        points: [&[T]; D],
        mut out: Jet<'_, T, D>,
        _: Scratch<'_, T>,
        sources: &mut Sources<'_, '_, T, MANY>,
    ) {
        if !self.has_sharing {
            sources.jets(self.whole(), layer, points, &mut out);
        } else if const { MANY } {
            self.write_jets(
                alloc::vec![T::ZERO; (1 + D) * out.values.len()],
                (layer, points),
                out,
                sources,
            );
        } else {
            self.write_jets([T::ZERO; 5], (layer, points), out, sources);
        }
    }
}

impl<T: Real, const D: usize, N: Noise<T, D>> Noise<T, D> for Graph<N, T, D> {
    hooks!(D: checked point block tile gradients);

    fn slab_values(&self, layers: &[Layer<T, D>], slab: &Slab<'_, T, D>, out: &mut [T]) {
        match layers {
            [layer] if layer.amplitude() == T::ONE => {
                blocks::write(self, layer, &Sites::Slab(*slab), out)
            }
            _ => drive::many(self, layers, &Sites::Slab(*slab), out),
        }
    }

    /// What a pointwise link checks does not depend on the layer, and was checked as it was built.
    fn check_layer(&self, layer: &Layer<T, D>) -> Result<(), Error> {
        let mut leaves = self.nodes.iter().filter(|node| node.step.link.is_none());
        leaves.try_for_each(|node| node.step.noise.check_layer(layer))
    }

    fn profile(&self) -> Profile<T> {
        self.whole().profile()
    }
}
