//! Closing time, the last axis, into a loop.

use std::f64::consts::TAU;
use std::sync::Arc;

use anyhow::{Context, Result, anyhow, ensure};
use fractal_combinators::Real;
use fractal_combinators::prelude::*;

use super::build::{Axes, Lift, build, checked, relied_on};
use super::bulk::{Bulk, IntoBulk};
use super::settings::{Argument, Settings};
use super::vocabulary::{LINKS, Link};
use super::watch::Reliance;
use super::{Chain, Node};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum LoopBy {
    /// Fade the end into the beginning; for any chain
    Fade,
    /// Wrap the lattices; for perlin, value and worley
    Tile,
    /// Go round a circle, in one more dimension
    Circle,
}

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
        chain: &Chain,
        held: bool,
    ) -> Result<Bulk<T, D>>
    where
        Axes<D>: Lift<D>,
    {
        let on_time = |value: f64, mut others: [f64; 4]| {
            others[D - 1] = value;
            others
        };
        match self.by {
            LoopBy::Fade => {
                let source = relied_on(Reliance::Mean("--loop"), chain, build::<T, D>(chain)?);
                let [min, max] = source.profile().bounds().map(T::to_f64);
                let faded = source.cross_fade(D - 1, self.period).start(self.start).bulk();
                checked("--loop", if held { faded.clamp(min, max).bulk() } else { faded })
            }
            LoopBy::Tile => {
                let (source, periods) = without_tile(chain);
                ensure!(
                    periods[D - 1] == 0.0,
                    "--loop-by tile: the chain has a period in time already"
                );
                let tiled = build::<T, D>(source)?.tile(on_time(self.period, periods)).bulk();
                checked("--loop-by tile", tiled)
                    .map_err(|cause| anyhow!("{cause:#}; or try --loop-by circle"))
            }
            LoopBy::Circle => {
                ensure!(
                    D < 4,
                    "--loop-by circle adds a dimension, so --size must have one axis or two"
                );
                // This radius keeps the speed of time.
                let circle = Axes::<D>::circular(&tilted(chain, D - 1), self.period / TAU);
                let circle = circle.context("--loop-by circle")?;
                checked(
                    "--loop-by circle",
                    circle.scale_axes(on_time(TAU / self.period, [1.0; 4])).bulk(),
                )
            }
        }
    }
}

/// The chain with its lattices turned, so that no frame lies along their planes. The contrast differs
/// from one such plane to the next, most of all in 4-D simplex noise, and so would pulse.
///
/// The circle lies in the axes `time` and `time + 1`.
fn tilted(chain: &Chain, time: usize) -> Chain {
    /// Far from any plane of a few lattice points.
    const ANGLE: f64 = 0.5;
    let Node { signature, source, settings, depth, octaves } = &*chain.0;
    let node = |signature, source, settings| {
        Chain(Arc::new(Node { signature, source, settings, depth: *depth, octaves: *octaves }))
    };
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
                let plane = Argument::List(plane.map(|axis| axis as f64).into());
                node(
                    turn,
                    Some(chain),
                    Settings::of(vec![("plane", plane), ("angle", Argument::Number(ANGLE))]),
                )
            })
        }
        // A tile needs its lattice straight, and beyond the others the axes are no longer these.
        Link::Tile | Link::Circular | Link::MapInput => chain.clone(),
        _ => {
            let within = settings.iter().map(|(name, argument)| match argument {
                Argument::Noise(other) => (name, Argument::Noise(tilted(other, time))),
                other => (name, other.clone()),
            });
            node(
                signature,
                source.as_ref().map(|source| tilted(source, time)),
                Settings::of(within.collect()),
            )
        }
    }
}

/// A chain that ends by tiling, as its source and its periods, since it cannot be tiled again.
fn without_tile(chain: &Chain) -> (&Chain, [f64; 4]) {
    match chain.0.signature.link {
        Link::Tile => (chain.0.source(), chain.0.settings.per_axis("periods", 0.0)),
        _ => (chain, [0.0; 4]),
    }
}
