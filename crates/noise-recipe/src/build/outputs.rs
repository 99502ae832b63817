//! Building several outputs into one graph.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use fractal_combinators::Real;
use fractal_combinators::graph::Roots;
use fractal_combinators::prelude::{BoxedNoise, Grid, Noise};

use super::builder::Builder;
use super::shared::build_roots;
use crate::error::refuse;
use crate::recipe::{Node, Shared};
use crate::settings::{Held, Settings};
use crate::vocabulary::{LINKS, Link};
use crate::{Error, Recipe, chains, cost};

/// Outputs that are filled in one call, which computes what they share once. Made by [`Recipe::build_outputs`].
///
/// Each has the bits that it has alone.
#[derive(Debug)]
pub struct Outputs<T, const D: usize, N = BoxedNoise<T, D>> {
    roots: Roots<N, T, D>,
    /// For each output, whether it lacks each axis.
    flat: Vec<[bool; D]>,
}

impl<T: Real, const D: usize, N: Noise<T, D>> Outputs<T, D, N> {
    /// Writes each output's values on a grid to its slice, with x running fastest.
    ///
    /// An output that lacks some of the grid's [axes](crate::Output::along) has one value along those. So in a chunk of
    /// 16×64×16, a map along `"xz"` has 16×16 values.
    ///
    /// # Errors
    /// Unless there is a slice of the right length for each output, or if a coordinate would overflow. The slices are then untouched.
    pub fn fill(
        &self,
        seed: u64,
        grid: &Grid<T, D>,
        out: &mut [&mut [T]],
    ) -> Result<(), chains::Error> {
        self.roots.fill(seed, grid, &self.flat, out)
    }

    /// Writes each output's values at a list of points, given as a slice for each axis.
    ///
    /// # Errors
    /// Unless there is a slice for each output, and all are as long as the list.
    pub fn sample_many(
        &self,
        seed: u64,
        points: [&[T]; D],
        out: &mut [&mut [T]],
    ) -> Result<(), chains::Error> {
        self.roots.sample_many(seed, points, out)
    }

    /// The number of values that an output has along each axis of a grid. `index` counts the outputs as they were named.
    ///
    /// # Panics
    /// If there are not so many.
    pub fn size(&self, index: usize, grid: &Grid<T, D>) -> [usize; D] {
        Roots::<N, T, D>::size(grid, self.flat[index])
    }
}

/// All the outputs of a recipe.
#[inline(never)] // So that `precompiled.rs` can share it.
pub fn build_outputs<B: Builder, T: Real, const D: usize>(
    recipe: &Recipe,
) -> Result<Outputs<T, D, B::Noise<T, D>>, Error> {
    let (chains, flat): (Vec<Recipe>, Vec<Vec<u32>>) = lifted(recipe, D)?.into_iter().unzip();
    let flat = flat.iter().map(|axes| core::array::from_fn(|axis| axes.contains(&(axis as u32))));
    Ok(Outputs { roots: build_roots::<B, T, D>(&chains)?, flat: flat.collect() })
}

/// Each output as a chain in so many dimensions, with the axes that it lacked.
fn lifted(recipe: &Recipe, dimensions: usize) -> Result<Vec<(Recipe, Vec<u32>)>, Error> {
    let mut all = Vec::new();
    for output in recipe.outputs() {
        if output.chain.components() > 1 {
            refuse!(
                "the output {} is a vector; build it alone, or make an output of each component",
                output.name()
            );
        }
        let flat = output.flat_axes(dimensions)?;
        output.chain.check_cost(dimensions - flat.len())?;
        all.push((
            flat.iter().fold(output.chain.clone(), |chain, &axis| extruded(chain, axis, "")),
            flat,
        ));
    }
    cost::check_sum(&mut all.iter().map(|it| &it.0), dimensions)?;
    let mut inwards = Inwards::default();
    all.into_iter().map(|(chain, flat)| Ok((inwards.of(&chain, None)?, flat))).collect()
}

fn extruded(source: Recipe, axis: u32, place: &str) -> Recipe {
    let link = LINKS.iter().find(|link| link.link == Link::Extrude).expect("it is a link");
    let mut settings = Settings::default();
    settings.set(link, "axis", Held::Count(axis));
    Recipe::placed(link, Some(source), settings, place)
}

/// Moves each `extrude` inwards past pointwise links, which changes no bit. What two maps share then lies in the graph
/// of the volume, where it would have been hidden in a leaf for each.
#[derive(Default)]
struct Inwards {
    /// The step itself is kept too, so that no other takes its address.
    known: BTreeMap<(*const Node, Option<u32>), [Recipe; 2]>,
}

impl Inwards {
    /// The chain, followed by an `extrude` if an axis and its place are given.
    fn of(&mut self, chain: &Recipe, lift: Option<(u32, &str)>) -> Result<Recipe, Error> {
        let key = (Shared::as_ptr(&chain.0), lift.map(|(axis, _)| axis));
        if let Some([_, moved]) = self.known.get(&key) {
            return Ok(moved.clone());
        }
        let (node, link) = (chain.node(), chain.0.signature.link);
        let moved = match (link, lift) {
            // A number means more as a mask than an extruded constant does, so each stays what it is.
            (Link::Constant, _) => chain.clone(),
            (Link::Extrude, None) if node.before().0.signature.link != Link::Constant => {
                let source = self.of(node.before(), None)?;
                self.of(&source, node.settings.count("axis").map(|axis| (axis, &node.place[..])))?
            }
            // It measures its source in its own dimensions.
            (Link::Equalise, Some((axis, place))) => extruded(chain.clone(), axis, place),
            _ if link.is_pointwise() || link.keeps_values() => {
                chain.remade(node.settings.clone(), &mut |input| self.of(input, lift))?
            }
            (_, Some((axis, place))) => extruded(chain.clone(), axis, place),
            (_, None) => chain.clone(),
        };
        self.known.insert(key, [chain.clone(), moved.clone()]);
        Ok(moved)
    }
}
