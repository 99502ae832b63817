//! Building each step once, and joining pointwise links into a graph that computes each once too.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::cell::RefCell;

use fractal_combinators::Real;
use fractal_combinators::graph::{Graph, Roots, Step};

use super::builder::Builder;
use super::links::{checked, reliance_on_range, stand_in, step};
use crate::numbering::Numbering;
use crate::vocabulary::Link;
use crate::{Error, Recipe};

/// The noise of a recipe that is no vector. Its cost is not checked.
#[inline(never)] // So that `precompiled.rs` can share it.
pub fn build<B: Builder, T: Real, const D: usize>(
    recipe: &Recipe,
) -> Result<B::Noise<T, D>, Error> {
    let mut built = Built::<B, T, D>::new();
    let [place, _] = built.add(recipe)?;
    Ok(built.whole(place))
}

/// The noises of several such recipes, in one graph.
pub(super) fn build_roots<B: Builder, T: Real, const D: usize>(
    recipes: &[Recipe],
) -> Result<Roots<B::Noise<T, D>, T, D>, Error> {
    let (mut built, mut ends, mut wholes) = (Built::<B, T, D>::new(), Vec::new(), Vec::new());
    for recipe in recipes {
        let [place, alike] = built.add(recipe)?;
        ends.push(alike);
        wholes.push(built.whole(place));
    }
    Ok(Roots::of(&built.steps, &ends, wholes))
}

struct Built<B: Builder, T: Real, const D: usize> {
    numbering: Numbering,
    /// By number: the place of a step, and that of the first with the same values.
    places: BTreeMap<usize, [usize; 2]>,
    steps: Vec<Step<B::Noise<T, D>, T>>,
}

impl<B: Builder, T: Real, const D: usize> Built<B, T, D> {
    fn new() -> Self {
        Self { numbering: Numbering::default(), places: BTreeMap::new(), steps: Vec::new() }
    }

    /// The noise that ends at a step, for whoever samples it as a whole.
    fn whole(&self, place: usize) -> B::Noise<T, D> {
        Graph::<_, T, D>::of(&self.steps, place)
            .map_or_else(|| self.steps[place].noise.clone(), B::keep)
    }

    fn push(&mut self, step: Step<B::Noise<T, D>, T>) -> usize {
        self.steps.push(step);
        self.steps.len() - 1
    }

    fn add(&mut self, recipe: &Recipe) -> Result<[usize; 2], Error> {
        let (number, node) = (self.numbering.of(recipe), recipe.node());
        if let Some(&places) = self.places.get(&number) {
            return Ok(places);
        }
        let (link, taking) = (node.signature.link, RefCell::new((&mut *self, Vec::new())));
        let input = |name: &str, chain: &Recipe| {
            let reliance = || {
                let trial = step::<B, T, D>(
                    node,
                    &|other, _| Ok(stand_in::<B, T, D>(other == name)),
                    &mut None,
                );
                reliance_on_range(node, &trial.ok()?)
            };
            let (built, operands) = &mut *taking.borrow_mut();
            let [place, mut operand] = built.add(chain)?;
            let mut noise = built.steps[place].noise.clone();
            if let Some(reliance) = B::watch(&reliance, chain, &noise) {
                noise = B::watched(reliance, built.whole(place));
                operand = built.push(Step { noise: noise.clone(), link: None });
            } else if !link.is_pointwise() || link == Link::Equalise {
                noise = built.whole(place);
            }
            operands.push(operand);
            Ok(noise)
        };
        let mut joint = None;
        let noise = step::<B, T, D>(node, &input, &mut joint)
            .and_then(|noise| checked(node.signature.name, noise));
        let (noise, operands) =
            (noise.map_err(|error| error.at(&node.place))?, taking.into_inner().1);
        let alike = operands.first().copied().filter(|_| link.keeps_values());
        let place = self.push(Step { noise, link: joint.map(|joint| (joint, operands)) });
        Ok(*self.places.entry(number).or_insert([place, alike.unwrap_or(place)]))
    }
}
