//! The spectrum of the field along a line, beside the slope that is stated for it.

use noise_recipe::chains::prelude::*;
use noise_spectra::{Error, Welch};

use crate::settings::Settings;

const STEP: f64 = 1.0 / 512.0;
const LINE: usize = 4096;
const LINES: usize = 48;
/// The highest frequency to fit, well below the octaves that fade at this step.
const BAND_LIMIT: f64 = 32.0;
/// A field with creases has this slope at the steepest, whatever its gain.
const CREASED: f64 = -4.0;

/// A spectrum, measured on lines far enough apart to be independent.
#[derive(Debug)]
pub struct Measurement {
    /// Frequencies in cycles per unit, with their densities.
    pub points: Vec<[f64; 2]>,
    /// The fitted slope, unless the octaves span too few frequencies for a power law.
    pub measured: Option<f64>,
    /// −(2H + 1), or −4 where creases rule. Kinds whose octaves multiply state none.
    pub stated: Option<f64>,
    /// The ends of a line with the stated slope, which meets the fit in the middle of the band.
    pub stated_line: Option<[[f64; 2]; 2]>,
    /// What the stated slope rests on.
    pub explanation: String,
}

impl Measurement {
    /// Samples the field and estimates its spectrum.
    ///
    /// # Errors
    /// If the field has no power in the band.
    pub fn new(settings: &Settings) -> Result<Self, Error> {
        let mut heights = vec![0.0; LINE * LINES];
        let grid = Grid::new([LINE, LINES]).steps([STEP as f32, 1.37]);
        let chain = settings.chain(STEP, None);
        chain.fill(settings.seed, &grid, &mut heights).expect("the settings are valid");
        let lines: Vec<&[f32]> = heights.chunks(LINE).collect();
        let spectrum = Welch::new(STEP).segment(LINE).mean(0.0).lines(&lines)?;

        // Folding an octave doubles its frequencies.
        let folds = matches!(settings.kind, "turbulence" | "ridged" | "ridged_cascade");
        let low = if folds { 2.0 } else { 1.0 };
        let high = (low * settings.frequency(settings.octaves - 1) / 2.0).min(BAND_LIMIT);
        let fit = (high >= 3.0 * low).then(|| spectrum.slope(low..=high)).transpose()?;

        let (stated, explanation) = match fit {
            Some(_) => stated_slope(settings, folds),
            None => (None, "These octaves span too few frequencies for a power law.".into()),
        };
        let middle = (low * high).sqrt();
        let stated_line = fit.zip(stated).map(|(fit, slope)| {
            [low, high].map(|end| [end, fit.density(middle) * (end / middle).powf(slope)])
        });
        Ok(Self {
            points: spectrum.smoothed(6).into_iter().map(Into::into).collect(),
            measured: fit.map(|fit| fit.value()),
            stated,
            stated_line,
            explanation,
        })
    }
}

fn stated_slope(settings: &Settings, folds: bool) -> (Option<f64>, String) {
    if !matches!(settings.kind, "fbm" | "turbulence" | "ridged") {
        return (None, "Here each octave scales the next, so no slope is stated.".into());
    }
    let hurst = -settings.gain.ln() / settings.lacunarity.ln();
    let slope = -(2.0 * hurst + 1.0);
    let law = format!("H = −ln gain / ln lacunarity = {hurst:.2}");
    if (folds || settings.basis == "worley") && slope < CREASED {
        let why = "but this field has creases, which keep its slope from falling below −4";
        return (Some(CREASED), format!("{law}, {why}."));
    }
    let why = "Power falls with slope −(2H + 1) along a line, and −(2H + 2) in the plane";
    (Some(slope), format!("{law}. {why}. Pink noise, at −1, would need a gain of 1."))
}
