//! What the user chooses, and its form as the keys and values of a URL.

use std::ops::RangeInclusive;

pub(crate) const MOST_OCTAVES: u32 = 8;
const OCTAVE_COUNTS: [u32; 5] = [1, 2, 4, 6, MOST_OCTAVES];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Basis {
    Perlin,
    Simplex,
    SuperSimplex,
    Value,
    Worley,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Kind {
    Fbm,
    Turbulence,
    Ridged,
    RidgedCascade,
    Hybrid,
    Multifractal,
}

/// A choice whose word is the same in the URL and in `ooc render`.
pub(crate) trait Word: Copy + PartialEq + 'static {
    const WORDS: &[(&str, Self)];

    fn word(self) -> &'static str {
        Self::WORDS.iter().find(|(_, choice)| *choice == self).map_or("", |(word, _)| word)
    }

    fn from_word(text: &str) -> Option<Self> {
        Self::WORDS.iter().find(|(word, _)| *word == text).map(|&(_, choice)| choice)
    }
}

impl Word for Basis {
    const WORDS: &[(&str, Self)] = &[
        ("perlin", Self::Perlin),
        ("simplex", Self::Simplex),
        ("super_simplex", Self::SuperSimplex),
        ("value", Self::Value),
        ("worley", Self::Worley),
    ];
}

impl Word for Kind {
    const WORDS: &[(&str, Self)] = &[
        ("fbm", Self::Fbm),
        ("turbulence", Self::Turbulence),
        ("ridged", Self::Ridged),
        ("ridged_cascade", Self::RidgedCascade),
        ("hybrid", Self::Hybrid),
        ("multifractal", Self::Multifractal),
    ];
}

/// The settings of the field. They are always valid.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Settings {
    pub(crate) basis: Basis,
    pub(crate) refined: bool,
    pub(crate) kind: Kind,
    pub(crate) octaves: u32,
    pub(crate) gain: f64,
    pub(crate) lacunarity: f64,
    pub(crate) warp: f64,
    pub(crate) seed: u64,
}

/// What a URL means where it is silent.
impl Default for Settings {
    fn default() -> Self {
        let (basis, kind) = (Basis::Perlin, Kind::Fbm);
        Self {
            basis,
            refined: false,
            kind,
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
            "basis" => self.basis = Basis::from_word(value)?,
            "refined" => self.refined = value.parse().ok()?,
            "fractal" => self.kind = Kind::from_word(value)?,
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
        let (basis, kind) = (basis.word(), kind.word());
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

    /// Whether the basis has a refined form, and that is wanted.
    pub(crate) fn refines_basis(&self) -> bool {
        self.refined && self.basis != Basis::SuperSimplex
    }

    /// Cycles per unit in an octave, counted from 0.
    pub(crate) fn frequency(&self, octave: u32) -> f64 {
        self.lacunarity.powi(octave as i32)
    }
}
