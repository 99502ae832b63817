//! The presets, spelled as chains. A test holds them equal to the library's, which are types of their own.

use alloc::vec::Vec;

use crate::recipe::Node;
use crate::settings::Held;
use crate::vocabulary::PRESET;
use crate::{Error, Recipe};

/// Each preset's name, the factor on x before its fractal, and the settings of that.
type Preset = (&'static str, f64, &'static [(&'static str, f64)]);

/// Every preset.
pub const PRESETS: &[Preset] = &[
    ("clouds", 1.0, &[("frequency", 0.5), ("octaves", 6.0)]),
    ("terrain", 1.0, &[("lacunarity", 2.2), ("gain", 0.45)]),
    ("marble", 1.0, &[("frequency", 2.0), ("octaves", 3.0), ("gain", 0.65)]),
    ("wood_grain", 10.0, &[("octaves", 2.0)]),
    (
        "water_ripples",
        1.0,
        &[("frequency", 5.0), ("octaves", 2.0), ("lacunarity", 3.0), ("gain", 0.3)],
    ),
    ("smoke", 1.0, &[("frequency", 0.3), ("octaves", 8.0), ("gain", 0.6)]),
];

pub(crate) fn build(&(_, stretch, settings): &Preset) -> Result<Recipe, Error> {
    let mut basis = Recipe::new("perlin", [])?;
    if stretch != 1.0 {
        basis = basis.then("scale_axes", [("factors", [stretch].into())])?;
    }
    let given = settings.iter().map(|&(name, value)| (name, value.into()));
    let fractal = basis.then("fbm", given.collect::<Vec<_>>())?;
    Ok(Recipe::of(&PRESET, Some(basis), fractal.0.settings.clone()))
}

/// A preset's source, with this value of `refined` on its basis.
pub(crate) fn with_refined(chain: &Recipe, refined: Held) -> Recipe {
    let Node { signature, source, settings, place, .. } = chain.node();
    let mut settings = settings.clone();
    let source = match source {
        Some(source) => Some(with_refined(source, refined)),
        None => {
            settings.set(signature, "refined", refined);
            None
        }
    };
    Recipe::placed(signature, source, settings, place)
}
