//! What `ooc` adds to the building of a recipe: Lua functions, loops, and a watch on assumed ranges.

use crate::expression::Callback;
use anyhow::Result;
use fractal_combinators::Real;
use fractal_combinators::prelude::*;
use noise_recipe::internals::{
    Builder, Bulk, Link, Node, Reliance, Shareable, VectorKind, build, component,
};
use noise_recipe::{Error, Recipe};

use super::Looping;
use super::watch::{Watch, Watched};

pub(crate) enum Watchful {}

impl Builder for Watchful {
    type Noise<T: Real, const D: usize> = Bulk<T, D>;

    fn keep<T: Real, const D: usize>(noise: impl Noise<T, D> + Shareable) -> Bulk<T, D> {
        Bulk::of(noise)
    }

    fn with_function<T: Real, const D: usize>(node: &Node) -> Result<Bulk<T, D>, Error> {
        let function = Callback::of(node);
        Ok(match node.signature.link {
            Link::Closure => Bulk::of(move |seed: u64, point: [T; D]| {
                function.call::<T, 1>(Some(seed), &point)[0]
            }),
            Link::Map => {
                let source = build::<Self, T, D>(node.before())?;
                Bulk::of(source.map(move |value: T| function.call::<T, 1>(None, &[value])[0]))
            }
            Link::MapInput => match function
                .count_results(D)
                .map_err(|cause| Error::new(format!("map_input: {cause:#}")))?
            {
                1 => map_input::<T, D, 1>(node)?,
                2 => map_input::<T, D, 2>(node)?,
                3 => map_input::<T, D, 3>(node)?,
                4 => map_input::<T, D, 4>(node)?,
                found => {
                    let message = format!(
                        "map_input: the function returns {found} values, but must return 1 to 4"
                    );
                    return Err(Error::new(message));
                }
            },
            link => unreachable!("{link:?} holds no function"),
        })
    }

    /// It is watched unless its profile is certain. A range that the user has declared may be wrong.
    #[inline(never)]
    fn watch<T: Real, const D: usize>(
        reliance: &dyn Fn() -> Option<Reliance>,
        chain: &Recipe,
        noise: &Bulk<T, D>,
    ) -> Option<Reliance> {
        let is_certain = noise.profile().assumed().is_known()
            && chain.find(&[Link::WithRange, Link::WithProfile]).is_none();
        if is_certain { None } else { reliance() }
    }

    fn watched<T: Real, const D: usize>(reliance: Reliance, noise: Bulk<T, D>) -> Bulk<T, D> {
        let profile = noise.profile().assumed();
        let watch =
            Watch::start(reliance, [profile.min(), profile.max(), profile.mean()].map(T::to_f64));
        Bulk::of(Watched { noise, watch })
    }
}

fn map_input<T: Real, const D: usize, const E: usize>(node: &Node) -> Result<Bulk<T, D>, Error> {
    let function = Callback::of(node);
    let map = move |point: [T; D]| function.call::<T, E>(None, &point);
    Ok(Bulk::of(build::<Watchful, T, E>(node.before())?.map_input(map)))
}

/// One noise for each channel. A vector loops by its source, so it keeps its length or its curl.
pub(crate) fn build_channels<T: Real, const D: usize>(
    chain: &Recipe,
    looping: Option<Looping>,
) -> Result<Vec<Bulk<T, D>>> {
    let looped = |chain: &Recipe, held: bool| match looping {
        Some(looping) => looping.close::<T, D>(chain, held),
        None => Ok(build::<Watchful, T, D>(chain)?),
    };
    let node = chain.node();
    let Link::Vector(kind) = node.signature.link else { return Ok(vec![looped(chain, true)?]) };
    // A flow and a curl take any values, and a clamp would crease them.
    let source = looped(node.before(), matches!(kind, VectorKind::Vector2 | VectorKind::Vector3))?;
    (0..kind.components())
        .map(|index| Ok(component::<Watchful, T, D>(node, source.clone(), index)?))
        .collect()
}
