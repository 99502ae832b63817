//! The noise that the settings describe. `code` writes the same chain as text.

use fractal_combinators::Fractal;
use fractal_combinators::links::Kind as FractalKind;
use fractal_combinators::prelude::*;

use crate::settings::{Basis, Kind, Settings};

pub(crate) type Chain = BoxedNoise<f32, 2>;

/// The octave count whose spread sets the ends of the palette.
const REFERENCE_OCTAVES: u32 = 4;
/// The ends of the palette, in standard deviations.
const REACH: f64 = 2.4;
pub(crate) const WARP_OCTAVES: u32 = 2;

fn boxed(basis: Basis, refined: bool) -> Chain {
    match (basis, refined) {
        (Basis::Perlin, true) => Perlin.refined().boxed(),
        (Basis::Perlin, false) => Perlin.boxed(),
        (Basis::Simplex, true) => Simplex.refined().boxed(),
        (Basis::Simplex, false) => Simplex.boxed(),
        (Basis::SuperSimplex, _) => SuperSimplex.boxed(),
        (Basis::Value, true) => Value.refined().boxed(),
        (Basis::Value, false) => Value.boxed(),
        (Basis::Worley, true) => Worley::new().refined().boxed(),
        (Basis::Worley, false) => Worley::new().boxed(),
    }
}

impl Settings {
    /// The field for samples `spacing` apart, or the part of it that one octave adds.
    pub(crate) fn chain(&self, spacing: f64, only: Option<u32>) -> Chain {
        let basis = boxed(self.basis, self.refined);
        let fractal = match self.kind {
            Kind::Fbm => self.finish(basis.fbm(), spacing, only),
            Kind::Turbulence => self.finish(basis.turbulence(), spacing, only),
            Kind::Ridged => self.finish(basis.ridged(), spacing, only),
            Kind::RidgedCascade => self.finish(basis.ridged_cascade(), spacing, only),
            Kind::Hybrid => self.finish(basis.hybrid(), spacing, only),
            Kind::Multifractal => self.finish(basis.multifractal(), spacing, only),
        };
        if self.warp == 0.0 {
            return fractal;
        }
        fractal
            .warp(boxed(Basis::Perlin, self.refined).fbm().octaves(WARP_OCTAVES), self.warp)
            .boxed()
    }

    fn finish<K>(&self, fractal: Fractal<Chain, K>, spacing: f64, only: Option<u32>) -> Chain
    where
        K: FractalKind + Send + Sync + 'static,
    {
        // The sum is not normalised, so that added octaves leave the large shapes as they were.
        let fractal = fractal.octaves(self.octaves).gain(self.gain).lacunarity(self.lacunarity);
        let fractal = fractal.normalised(false).centred(true).antialias(spacing);
        match only {
            Some(octave) => fractal.octave(octave).boxed(),
            None => fractal.boxed(),
        }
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
