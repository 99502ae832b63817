//! Closing time, the last axis, into a loop.

use std::f64::consts::TAU;

use crate::args::render::LoopBy;
use anyhow::{Context, Result, anyhow, ensure};
use fractal_combinators::Real;
use fractal_combinators::prelude::*;
use noise_recipe::Recipe;
use noise_recipe::internals::{Builder, Bulk, Held, LINKS, Link, Node, Settings, build, checked};

use super::Watchful;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Looping {
    pub(crate) by: LoopBy,
    pub(crate) start: f64,
    pub(crate) period: f64,
}

impl Looping {
    /// The chain, looped. If it is `held`, a fade does not take it beyond its bounds.
    pub(super) fn close<T: Real, const D: usize>(
        self,
        chain: &Recipe,
        held: bool,
    ) -> Result<Bulk<T, D>> {
        let on_time = |value: f64, mut others: [f64; 4]| {
            others[D - 1] = value;
            others
        };
        match self.by {
            LoopBy::Fade => self.fade(chain, held),
            LoopBy::Tile => {
                let (source, periods) = without_tile(chain);
                ensure!(
                    periods[D - 1] == 0.0,
                    "--loop-by tile: the chain has a period in time already"
                );
                let tiled = build::<Watchful, T, D>(source)?.tile(on_time(self.period, periods));
                checked("--loop-by tile", Bulk::of(tiled))
                    .map_err(|cause| anyhow!("{cause:#}; or try --loop-by circle"))
            }
            LoopBy::Circle => {
                ensure!(
                    D < 4,
                    "--loop-by circle adds a dimension, so --size must have one axis or two"
                );
                // This radius keeps the speed of time.
                let circle = Watchful::circular::<T, D>(&tilted(chain, D - 1), self.period / TAU);
                let circle = circle.context("--loop-by circle")?;
                Ok(checked(
                    "--loop-by circle",
                    Bulk::of(circle.scale_axes(on_time(TAU / self.period, [1.0; 4]))),
                )?)
            }
        }
    }
}

/// The chain with its lattices turned, so that no frame lies along their planes. The contrast differs
/// from one such plane to the next, most of all in 4-D simplex noise, and so would pulse.
///
/// The circle lies in the axes `time` and `time + 1`.
fn tilted(chain: &Recipe, time: usize) -> Recipe {
    /// Far from any plane of a few lattice points.
    const ANGLE: f64 = 0.5;
    let Node { signature, source, settings, .. } = chain.node();
    match signature.link {
        Link::Perlin
        | Link::Value
        | Link::Simplex
        | Link::SuperSimplex
        | Link::Worley
        | Link::PerCell => {
            let turn = LINKS.iter().find(|link| link.name == "rotate_in").expect("it is a link");
            let planes = [[0, time], [time.saturating_sub(1), time + 1]];
            planes.into_iter().fold(chain.clone(), |chain, plane| {
                let mut settings = Settings::default();
                settings.set(turn, "plane", Held::List(plane.map(|axis| axis as f64).into()));
                settings.set(turn, "angle", Held::Number(ANGLE));
                Recipe::of(turn, Some(chain), settings)
            })
        }
        // A tile needs its lattice straight, and beyond the others the axes are no longer these.
        Link::Tile | Link::Circular | Link::Extrude | Link::MapInput => chain.clone(),
        Link::Cosine
        | Link::Constant
        | Link::Coordinate
        | Link::Closure
        | Link::Fractal(_)
        | Link::Eroded
        | Link::Gullies
        | Link::Interpolated
        | Link::Scale
        | Link::ScaleAxes
        | Link::Shift
        | Link::Rotate
        | Link::Polar
        | Link::Chart(_)
        | Link::FixedSeed
        | Link::OffsetSeed
        | Link::Warp
        | Link::Pointwise(_)
        | Link::BlendBy
        | Link::BlendMany
        | Link::Spline
        | Link::Terrace
        | Link::Equalise
        | Link::Map
        | Link::WithRange
        | Link::WithProfile
        | Link::AssumeRange
        | Link::CrossFade
        | Link::Derivative
        | Link::DiagonalDerivative
        | Link::Vector(_)
        | Link::Component => {
            let mut within = settings.clone();
            within.noises_mut().into_iter().for_each(|other| *other = tilted(other, time));
            Recipe::of(signature, source.as_ref().map(|source| tilted(source, time)), within)
        }
    }
}

/// A chain that ends by tiling, as its source and its periods, since it cannot be tiled again.
fn without_tile(chain: &Recipe) -> (&Recipe, [f64; 4]) {
    match chain.node().signature.link {
        Link::Tile => (chain.node().before(), chain.node().settings.per_axis("periods", 0.0)),
        _ => (chain, [0.0; 4]),
    }
}
