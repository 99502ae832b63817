//! What the user chooses, and its form as the keys and values of a URL.

use std::ops::RangeInclusive;

use noise_recipe::internals::{BASES, LINKS, Link, Signature};

pub(crate) const MOST_OCTAVES: u32 = 8;
const OCTAVE_COUNTS: [u32; 5] = [1, 2, 4, 6, MOST_OCTAVES];

/// The bases whose octaves make a power law.
pub(crate) fn bases() -> impl Iterator<Item = &'static Signature> {
    BASES.iter().filter(|basis| basis.link != Link::Cosine)
}

pub(crate) fn fractals() -> impl Iterator<Item = &'static Signature> {
    LINKS.iter().filter(|link| matches!(link.link, Link::Fractal(_)))
}

/// The settings of the field. They are always valid.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Settings {
    pub(crate) basis: &'static str,
    pub(crate) refined: bool,
    pub(crate) kind: &'static str,
    pub(crate) octaves: u32,
    pub(crate) gain: f64,
    pub(crate) lacunarity: f64,
    pub(crate) warp: f64,
    pub(crate) seed: u64,
}

/// What a new visitor sees.
impl Default for Settings {
    fn default() -> Self {
        Self {
            basis: "perlin",
            refined: true,
            kind: "fbm",
            octaves: 4,
            gain: 0.55,
            lacunarity: 2.0,
            warp: 0.0,
            seed: 7,
        }
    }
}

/// A number in a range, to the two decimals that the page shows.
fn hundredths(text: &str, range: RangeInclusive<f64>) -> Option<f64> {
    let rounded = (text.parse::<f64>().ok()? * 100.0).round() / 100.0;
    range.contains(&rounded).then_some(rounded.abs())
}

impl Settings {
    /// Changes one setting, or returns `None` and changes nothing if the key or the value is bad.
    pub fn set(&mut self, key: &str, value: &str) -> Option<()> {
        match key {
            "basis" => self.basis = bases().find(|basis| basis.name == value)?.name,
            "refined" => self.refined = value.parse().ok()?,
            "fractal" => self.kind = fractals().find(|link| link.name == value)?.name,
            "octaves" => self.octaves = value.parse().ok().filter(|n| OCTAVE_COUNTS.contains(n))?,
            "gain" => self.gain = hundredths(value, 0.2..=0.9)?,
            "lacunarity" => self.lacunarity = hundredths(value, 1.5..=3.0)?,
            "warp" => self.warp = hundredths(value, 0.0..=1.0)?,
            "seed" => self.seed = value.trim().parse().ok()?,
            _ => return None,
        }
        Some(())
    }

    /// Goes to the next of 1, 2, 4, 6 and 8 octaves.
    pub fn cycle_octaves(&mut self) {
        self.octaves = OCTAVE_COUNTS.into_iter().find(|&count| count > self.octaves).unwrap_or(1);
    }

    /// Every setting, as a URL's query.
    pub fn query(&self) -> String {
        let Self { basis, refined, kind, octaves, gain, lacunarity, warp, seed } = self;
        format!(
            "basis={basis}&fractal={kind}&octaves={octaves}&gain={gain}\
             &lacunarity={lacunarity}&warp={warp}&seed={seed}&refined={refined}"
        )
    }

    /// The settings of the octaves, in words.
    pub fn readout(&self) -> String {
        let Self { octaves, gain, lacunarity, .. } = self;
        let plural = if *octaves == 1 { "" } else { "s" };
        format!("{octaves} octave{plural} · gain {gain:.2} · lacunarity {lacunarity:.2}")
    }

    pub(crate) fn basis(&self) -> &'static Signature {
        bases().find(|basis| basis.name == self.basis).expect("the settings are valid")
    }

    /// Cycles per unit in an octave, counted from 0.
    pub(crate) fn frequency(&self, octave: u32) -> f64 {
        self.lacunarity.powi(octave as i32)
    }
}
