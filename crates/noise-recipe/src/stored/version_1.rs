//! Migration from version 1, a step at a time. Every field keeps its bits.

use alloc::format;
use alloc::string::String;

use crate::Recipe;
use crate::settings::{Held, Settings};
use crate::vocabulary::{FractalKind, LINKS, Link, Signature, VectorKind};

/// The one link that version 1 lacked.
const ASSUME_RANGE: &str = "assume_range";

/// The name of a part, changed if it has since become a link's.
pub(crate) fn part_name(name: &str) -> String {
    if name == ASSUME_RANGE { format!("{name}_part") } else { name.into() }
}

/// Spells out what version 1 took for granted in a step, and gives its source.
pub(crate) fn migrate(
    of: &Signature,
    source: Option<Recipe>,
    settings: &mut Settings,
) -> Option<Recipe> {
    if of.setting("refined").is_some() && settings.get("refined").is_none() {
        settings.set(of, "refined", Held::Flag(false));
    }
    if settings.get("antialias").is_some() && settings.get("keep_range").is_none() {
        settings.set(of, "keep_range", Held::Flag(false));
    }
    let reads_range = match of.link {
        Link::Fractal(kind) => kind != FractalKind::Fbm,
        Link::Terrace => settings.count("levels").is_some(),
        Link::Eroded
        | Link::Unipolar
        | Link::Bipolar
        | Link::Posterise
        | Link::PingPong
        | Link::Vector(VectorKind::Flow) => true,
        _ => false,
    };
    if let (Link::BlendBy, Some(mask)) = (of.link, settings.noise("mask")) {
        settings.set(of, "mask", Held::Noise(with_assumed_range(mask)));
    }
    if reads_range { source.map(with_assumed_range) } else { source }
}

fn with_assumed_range(chain: Recipe) -> Recipe {
    if !chain.0.may_lack_range {
        return chain;
    }
    let link = LINKS.iter().find(|link| link.name == ASSUME_RANGE).expect("it is a link");
    Recipe::of(link, Some(chain), Settings::default())
}
