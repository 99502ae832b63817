//! The expression language of `ooc render`.
//!
//! Lua evaluates an expression to a [`Chain`], a tree that knows neither its float nor its
//! dimension. `build` turns that into the library's own links, so both give the same bits.

mod bases;
mod build;
mod bulk;
mod callback;
mod evaluate;
mod looping;
mod settings;
mod vocabulary;
mod watch;

use std::sync::Arc;

use fractal_combinators::MAX_OCTAVES;

pub(crate) use self::build::{Axes, Lift, build_channels};
pub(crate) use self::evaluate::Expression;
pub(crate) use self::looping::{LoopBy, Looping};
use self::settings::Settings;
use self::vocabulary::{Link, Signature};
pub(crate) use self::watch::warn_of_strays;

const MAX_DEPTH: u32 = 32;
const MAX_TOTAL_OCTAVES: u64 = 1024;

/// A basis, or a link and all that stands before it. Clones share their parts.
#[derive(Clone, Debug)]
pub(crate) struct Chain(Arc<Node>);

#[derive(Debug)]
struct Node {
    signature: &'static Signature,
    source: Option<Chain>,
    settings: Settings,
    depth: u32,
    /// Evaluations of a basis for each sample.
    octaves: u64,
}

impl Chain {
    /// Checks the limits as the chain grows, so that no later walk over it can take long.
    fn new(
        signature: &'static Signature,
        source: Option<Chain>,
        settings: Settings,
        axes: usize,
    ) -> Result<Self, String> {
        let depths = source.iter().chain(settings.noises()).map(|part| part.0.depth);
        let depth = 1 + depths.max().unwrap_or(0);
        if depth > MAX_DEPTH {
            return Err(format!(
                "the chain is too deep: the limit is a depth of {MAX_DEPTH} links"
            ));
        }
        let before = source.as_ref().map_or(1, |source| source.0.octaves);
        let others: u64 = settings.noises().map(|other| other.0.octaves).sum();
        // A count beyond its own range is left for the link to refuse by name.
        let count = |name: &str, usual: u32, most: u32| {
            settings.count(name).or(Some(usual)).filter(|n| (1..=most).contains(n)).unwrap_or(1)
        };
        let octaves = match signature.link {
            Link::Fractal(_) => before * u64::from(count("octaves", 4, MAX_OCTAVES)),
            Link::Eroded => before * u64::from(count("octaves", 4, MAX_OCTAVES)) * 2,
            Link::Warp => before + others * axes as u64 * u64::from(count("levels", 1, 8)),
            Link::CrossFade => 2 * before,
            Link::Derivative | Link::DiagonalDerivative => before * (1 + axes as u64),
            Link::Vector(kind) => before * kind.cost(axes),
            _ => before + others,
        };
        if octaves > MAX_TOTAL_OCTAVES {
            return Err(format!(
                "the chain takes {octaves} octaves for each sample, but the limit is \
                 {MAX_TOTAL_OCTAVES}; nested fractals multiply their octaves"
            ));
        }
        Ok(Self(Arc::new(Node { signature, source, settings, depth, octaves })))
    }

    /// Whether the user has declared a range in it, which may be wrong.
    fn has_declaration(&self) -> bool {
        let Node { signature, source, settings, .. } = &*self.0;
        matches!(signature.link, Link::WithRange | Link::WithProfile)
            || source.iter().chain(settings.noises()).any(Self::has_declaration)
    }

    /// The number of values in a sample.
    pub(crate) fn channels(&self) -> usize {
        match self.0.signature.link {
            Link::Vector(kind) => kind.components(),
            _ => 1,
        }
    }
}
