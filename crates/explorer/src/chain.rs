//! The recipe that the demonstration's settings describe.

use noise_recipe::chains::prelude::*;
use noise_recipe::internals::{Bulk, Grids, build};
use noise_recipe::{Argument, Error, Recipe};

use crate::settings::Settings;

/// The octave count whose spread sets the ends of the palette.
const REFERENCE_OCTAVES: u32 = 4;
/// The ends of the palette, in standard deviations.
const REACH: f64 = 2.4;
const WARP_OCTAVES: u32 = 2;

impl Settings {
    /// The field for samples `spacing` apart, or the part of it that one octave adds.
    pub(crate) fn recipe(&self, spacing: f64, only: Option<u32>) -> Recipe {
        self.try_recipe(spacing, only).expect("the settings are valid")
    }

    fn try_recipe(&self, spacing: f64, only: Option<u32>) -> Result<Recipe, Error> {
        let basis = |name: &str, is_plain: bool| {
            Recipe::new(name, is_plain.then(|| ("refined", false.into())))
        };
        // The sum is not normalised, so that added octaves leave the large shapes as they were.
        let settings: [(&str, Argument); 6] = [
            ("octaves", self.octaves.into()),
            ("gain", self.gain.into()),
            ("lacunarity", self.lacunarity.into()),
            ("normalised", false.into()),
            ("centred", true.into()),
            ("antialias", spacing.into()),
        ];
        let settings = settings.into_iter().chain(only.map(|octave| ("octave", octave.into())));
        let has_plain_form = self.basis().setting("refined").is_some();
        let fractal =
            basis(self.basis, !self.refined && has_plain_form)?.then(self.kind, settings)?;
        if self.warp == 0.0 {
            return Ok(fractal);
        }
        let by = basis("perlin", !self.refined)?.then("fbm", [("octaves", WARP_OCTAVES.into())])?;
        fractal.then("warp", [("by", by.into()), ("strength", self.warp.into())])
    }

    /// The noise of that recipe.
    pub(crate) fn chain(&self, spacing: f64, only: Option<u32>) -> Bulk<f32, 2> {
        build::<Grids, f32, 2>(&self.recipe(spacing, only)).expect("the settings are valid")
    }

    /// The height at the top of the palette, and minus that at its bottom, to three decimals.
    ///
    /// It follows the gain, so that the whole palette is used, but not the number of octaves.
    pub(crate) fn reach(&self) -> f64 {
        let reference = Self { octaves: REFERENCE_OCTAVES, ..*self };
        let deviation = f64::from(reference.chain(0.0, None).profile().deviation());
        (REACH * deviation * 1000.0).round() / 1000.0
    }
}
