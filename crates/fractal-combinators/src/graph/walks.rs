//! Walks from a graph's last node, which work out each node that they need once.

use alloc::vec;
use alloc::vec::Vec;

use noise_core::{Layer, Noise, Real};
use noise_math::Parameter;
use noise_math::array::{empty_slices, from_fn};

use super::joint::{Operand, Pointwise, Rule};
use super::{Graph, Joint, Step};
use crate::link::pointwise::chain_rule;
use crate::link::skipping::{Skipping, lead_of_gradient};
use crate::link::{Jet, Scratch, Sites, Sources};
use crate::mixture::fold;
use crate::mixture::terms::Weighting;

/// Works out a step, given a way to find an earlier one.
type Work<'a, N, T, V> = dyn Fn(&Step<N, T>, &mut dyn FnMut(usize) -> V) -> V + 'a;

/// Values, and then the slopes along each axis, for so many points.
fn jet_in<T: Real, const D: usize>(space: &mut [T], len: usize) -> Jet<'_, T, D> {
    let mut scratch = Scratch::new(space, len);
    scratch.take_jet()
}

impl<T: Real, const D: usize, N: Noise<T, D>> Graph<N, T, D> {
    fn find<V: Clone>(&self, index: usize, known: &mut [Option<V>], work: &Work<'_, N, T, V>) -> V {
        if let Some(found) = &known[index] {
            return found.clone();
        }
        let node = &self.nodes[index];
        let found = work(&node.step, &mut |operand| self.find(operand, known, work));
        // One that costs nothing is not called shared, but may be taken often.
        if node.is_shared || node.outline.list_cost == 0 {
            known[index] = Some(found.clone());
        }
        found
    }

    /// The last node's result, from that of every leaf.
    pub(super) fn each_once<V: Copy>(
        &self,
        leaf: &dyn Fn(&N) -> V,
        join: &dyn Fn(&Joint<T>, &mut Operand<'_, V>) -> V,
    ) -> V {
        let mut found: Vec<V> = Vec::with_capacity(self.nodes.len());
        for node in &self.nodes {
            found.push(match &node.step.link {
                None => leaf(&node.step.noise),
                Some((joint, operands)) => join(joint, &mut |index| found[operands[index]]),
            });
        }
        found[self.last()]
    }

    /// What is known before a walk. A plan's answers come in order, so with one, every dear leaf is sampled first.
    /// Those that are optional go without the plan.
    #[inline(always)]
    fn begun<V: Clone>(&self, has_notes: bool, mut sample: impl FnMut(&N) -> V) -> Vec<Option<V>> {
        let mut known = vec![None; self.nodes.len()];
        for (node, known) in self.nodes.iter().zip(&mut known).take_while(|_| has_notes) {
            if node.step.link.is_none() && node.outline.list_cost > 0 && !node.is_optional {
                *known = Some(sample(&node.step.noise));
            }
        }
        known
    }

    pub(super) fn value_at<const MANY: bool>(
        &self,
        layer: &Layer<T, D>,
        point: [&[T]; D],
        sources: &mut Sources<'_, '_, T, MANY>,
    ) -> T {
        let mut known = self.begun(sources.has_notes(), |noise| {
            let mut value = [T::ZERO];
            sources.values(noise, layer, &Sites::Points(point), &mut value);
            value[0]
        });
        if sources.is_planning() {
            return T::ZERO;
        }
        let point = from_fn(|axis| point[axis][0]);
        self.find(self.last(), &mut known, &|step, find| match &step.link {
            None => step.noise.point_value(layer, point),
            Some((Joint(Rule::Mixture(weighting)), operands)) => {
                mix_at(weighting.borrowed(), &mut |index| find(operands[index]))
            }
            Some((Joint(Rule::Pointwise(joint)), operands))
                if let [first, second, mask] = operands[..] =>
            {
                let mask = find(mask);
                match joint.skipping.sides().map(|side| side.at(mask)) {
                    [true, _] => find(second),
                    [_, true] => find(first),
                    _ => joint.value([find(first), find(second), mask]),
                }
            }
            Some((Joint(Rule::Pointwise(joint)), operands)) => joint.value([
                find(operands[0]),
                operands.get(1).map_or(T::ZERO, |&second| find(second)),
                T::ZERO,
            ]),
        })
    }

    /// `zeros` has room for the values and gradients at the points.
    pub(super) fn write_jets<const MANY: bool, V: Clone + AsMut<[T]>>(
        &self,
        zeros: V,
        (layer, points): (&Layer<T, D>, [&[T]; D]),
        mut out: Jet<'_, T, D>,
        sources: &mut Sources<'_, '_, T, MANY>,
    ) {
        let len = out.values.len();
        let sample = |noise: &N, sources: &mut Sources<'_, '_, T, MANY>| {
            let mut found = zeros.clone();
            sources.jets(noise, layer, points, &mut jet_in(found.as_mut(), len));
            found
        };
        let mut known = self.begun(sources.has_notes(), |noise| sample(noise, sources));
        if sources.is_planning() {
            return;
        }
        let mut found = self.find(self.last(), &mut known, &|step, find| match &step.link {
            None => {
                sample(&step.noise, &mut Sources::new(&mut noise_core::machinery::Visit::plain()))
            }
            Some((Joint(Rule::Mixture(weighting)), operands)) => {
                let operand = &mut |index: usize| find(operands[index]);
                mix_jets::<MANY, T, D, V>(weighting.borrowed(), (&zeros, len), operand)
            }
            Some((Joint(Rule::Pointwise(joint)), operands)) => {
                join_jets::<MANY, T, D, V>((joint, operands), (&zeros, len), find)
            }
        });
        out.copy_from(&jet_in(found.as_mut(), len));
    }
}

fn mix_at<T: Real>(weighting: Weighting<&[Parameter]>, operand: &mut Operand<'_, T>) -> T {
    let (mut value, mut space) = ([T::ZERO], [T::ZERO; fold::BUFFERS]);
    let sample: &mut fold::Values<'_, T> = &mut |index, wanted, out| {
        if wanted.is_none_or(|wanted| wanted.count > 0) {
            out[0] = operand(index);
        }
    };
    fold::values::<false, T>(weighting, sample, &mut value, Scratch::new(&mut space, 1));
    value[0]
}

fn mix_jets<const MANY: bool, T: Real, const D: usize, V: Clone + AsMut<[T]>>(
    weighting: Weighting<&[Parameter]>,
    (zeros, len): (&V, usize),
    operand: &mut Operand<'_, V>,
) -> V {
    let (mut mixed, mut space) = (zeros.clone(), vec![T::ZERO; fold::jet_buffers(D) * len]);
    let sample: &mut fold::Jets<'_, T, D> = &mut |index, wanted, out| {
        if wanted.is_none_or(|wanted| wanted.count > 0) {
            out.copy_from(&jet_in(operand(index).as_mut(), len));
        }
    };
    let scratch = Scratch::new(&mut space, len);
    fold::jets::<MANY, T, D>(weighting, sample, jet_in(mixed.as_mut(), len), scratch);
    mixed
}

fn join_jets<const MANY: bool, T: Real, const D: usize, V: Clone + AsMut<[T]>>(
    (joint, operands): (&Pointwise<T>, &[usize]),
    (zeros, len): (&V, usize),
    find: &mut dyn FnMut(usize) -> V,
) -> V {
    let (mut found, mut spare) = ([None, None, None], zeros.clone());
    let own = &mut spare.as_mut()[..len];
    if let Skipping::Mask(_) = joint.skipping {
        let mask = found[2].insert(find(operands[2]));
        lead_of_gradient::<MANY, T, D>(joint.skipping, &jet_in(mask.as_mut(), len), own);
        for (side, idle) in joint.skipping.sides().into_iter().enumerate() {
            let jet = found[side].insert(if own.iter().all(|&lead| idle.at(lead)) {
                zeros.clone()
            } else {
                find(operands[side])
            });
            jet.as_mut().chunks_mut(len).for_each(|part| idle.clear::<MANY>(own, part));
        }
    } else {
        found.iter_mut().zip(operands).for_each(|(found, &operand)| *found = Some(find(operand)));
    }
    let (mut partials, mut slopes): ([&mut [T]; 3], [[&mut [T]; D]; 3]) =
        (empty_slices(), [empty_slices(), empty_slices(), empty_slices()]);
    for (index, jet) in found.iter_mut().flatten().enumerate() {
        Jet { values: partials[index], slopes: slopes[index] } = jet_in(jet.as_mut(), len);
    }
    joint.partials(&mut partials, own);
    chain_rule::<MANY, T, D>(&partials, &mut slopes[..operands.len()]);
    partials[0].copy_from_slice(own);
    found[0].take().expect("a link has an operand")
}
