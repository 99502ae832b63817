//! Migration from version 1, a step at a time. Every field keeps its bits.

use alloc::format;
use alloc::string::String;

use crate::Recipe;
use crate::settings::{Held, Settings};
use crate::vocabulary::{FractalKind, LINKS, Link, Pointwise, Signature, VectorKind};

/// The links that version 1 had. Any other name was free for a part.
const LINKS_THEN: &str = "fbm turbulence ridged ridged_cascade hybrid multifractal eroded scale scale_axes shift \
    rotate rotate_in polar radial azimuthal elliptic spiral transpose per_cell circular fixed_seed offset_seed warp \
    scale_bias clamp abs unipolar bipolar posterise curve terrace ping_pong equalise with_range with_profile add \
    multiply power min max blend blend_by select cross_fade tile derivative diagonal_derivative vector2 vector3 flow \
    curl2 curl3 map map_input";

/// The name of a part, changed if it has since become a link's.
pub(crate) fn part_name(name: &str) -> String {
    let is_later = LINKS.iter().any(|link| link.name == name)
        && !LINKS_THEN.split(' ').any(|link| link == name);
    if is_later { format!("{name}_part") } else { name.into() }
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
        | Link::Pointwise(
            Pointwise::Unipolar | Pointwise::Bipolar | Pointwise::Posterise | Pointwise::PingPong,
        )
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
    let link = LINKS.iter().find(|link| link.name == "assume_range").expect("it is a link");
    Recipe::of(link, Some(chain), Settings::default())
}
