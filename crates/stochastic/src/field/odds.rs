//! The odds that a wave has each frequency.
//!
//! Waves of equal weight would leave the finest detail of a rough field to a few of them, which look woven.
//! So fine waves are drawn more often than their power asks, and are made fainter to match.

use alloc::vec::Vec;

use libm::{cbrt, exp, log};

use super::polyline::Polyline;
use super::shape::Shape;
use super::spectrum::Spectrum;
use super::table::sphere;
use crate::waves::Bin;

/// The frequencies of a model's waves, in cycles per length. Finer ones would lose their phases in `f32`.
pub(super) const MODEL_BAND: [f64; 2] = [1e-6, 4096.0];
const BINS: usize = 1024;

/// Draws one wave from each of equal slices of the odds.
pub(super) trait Odds {
    /// The frequency for the next slice, and a number in proportion to its variance.
    fn draw(&mut self, slice: usize, uniform: f64) -> [f64; 2];

    fn bins(&self) -> Vec<Bin>;
}

pub(super) fn with_odds<R>(
    shape: &Shape,
    dimensions: usize,
    waves: usize,
    work: impl FnOnce(&mut dyn Odds) -> R,
) -> R {
    match shape {
        Shape::Own(Spectrum { line, table: None }) => work(&mut Peaked::new(line, waves)),
        Shape::Own(Spectrum { table: Some(table), .. }) => {
            work(&mut Smooth::new(shape, table.support(), dimensions, waves))
        }
        _ => work(&mut Smooth::new(shape, MODEL_BAND, dimensions, waves)),
    }
}

/// For a density that changes little within one of [`BINS`] even steps of ln f.
struct Smooth<'a> {
    shape: &'a Shape,
    dimensions: usize,
    band: [f64; 2],
    /// The logarithms of the lowest frequency, and of a bin's ratio.
    lowest: f64,
    width: f64,
    /// The variance beyond the band.
    beyond: f64,
    odds: Vec<f64>,
    total: f64,
    waves: usize,
    /// The bin that was last drawn from, and the odds below it.
    bin: usize,
    passed: f64,
}

impl<'a> Smooth<'a> {
    /// The odds of a bin are its power up to the strongest bin, and the cube root of that beyond.
    fn new(shape: &'a Shape, band: [f64; 2], dimensions: usize, waves: usize) -> Self {
        let (lowest, width) = (log(band[0]), (log(band[1]) - log(band[0])) / BINS as f64);
        let (beyond, odds, total, bin, passed) = (0.0, Vec::new(), 0.0, 0, 0.0);
        let mut smooth = Self {
            shape,
            dimensions,
            band,
            lowest,
            width,
            beyond,
            odds,
            total,
            waves,
            bin,
            passed,
        };
        if let Shape::Matern(nu) = shape {
            // Its power falls as f^(−2ν).
            smooth.beyond = smooth.power(BINS as f64) / (2.0 * nu);
        }
        let most = |bin: usize| {
            let places = (0..4).map(|part| bin as f64 + f64::from(2 * part + 1) / 8.0);
            places.map(|bins| smooth.power(bins)).fold(0.0, f64::max)
        };
        let powers: Vec<f64> = (0..BINS).map(most).collect();
        let peak =
            (0..BINS).fold(0, |peak, bin| if powers[bin] > powers[peak] { bin } else { peak });
        let shares = powers.iter().map(|power| power / powers[peak].max(f64::MIN_POSITIVE));
        let odds =
            shares.enumerate().map(|(bin, share)| if bin > peak { cbrt(share) } else { share });
        smooth.odds = odds.collect();
        Self { total: smooth.odds.iter().sum(), ..smooth }
    }

    fn frequency(&self, bins: f64) -> f64 {
        exp(self.lowest + bins * self.width).clamp(self.band[0], self.band[1])
    }

    /// The variance for each unit of ln f. What lies beyond the band is spread over its last bins.
    fn power(&self, bins: f64) -> f64 {
        const LAST_BINS: f64 = 64.0;
        let (radius, dimensions) = (self.frequency(bins), self.dimensions);
        let density = sphere(dimensions) * self.shape.density(dimensions, radius);
        let is_last = bins >= BINS as f64 - LAST_BINS && self.beyond > 0.0;
        (0..dimensions).fold(density, |power, _| power * radius)
            + if is_last { self.beyond / (LAST_BINS * self.width) } else { 0.0 }
    }
}

impl Odds for Smooth<'_> {
    fn draw(&mut self, slice: usize, uniform: f64) -> [f64; 2] {
        let place = (slice as f64 + uniform) / self.waves as f64 * self.total;
        while self.bin < BINS - 1 && self.passed + self.odds[self.bin] <= place {
            self.passed += self.odds[self.bin];
            self.bin += 1;
        }
        let odds = self.odds[self.bin];
        let bins = self.bin as f64 + ((place - self.passed) / odds).min(1.0);
        [self.frequency(bins), if odds > 0.0 { self.power(bins) / odds } else { 0.0 }]
    }

    fn bins(&self) -> Vec<Bin> {
        let bin = |(bin, odds): (usize, &f64)| {
            let (middle, power) = (self.frequency(bin as f64 + 0.5), self.power(bin as f64 + 0.5));
            let waves = self.waves as f64 * odds / self.total;
            Bin { middle, width: middle * self.width, power, waves }
        };
        self.odds.iter().enumerate().map(bin).collect()
    }
}

/// For any density. A wave has the whole variance of its slice, so every seed gives each peak its share.
struct Peaked {
    bins: Vec<Bin>,
    /// The first bin that is not used up, and the waves below it.
    first: usize,
    passed: f64,
}

impl Peaked {
    /// Half of the waves go by power, and half by its cube root.
    fn new(line: &Polyline, waves: usize) -> Self {
        let bins = line.segments().map(|it| {
            let e_folds = it.width / it.middle;
            let root = cbrt(it.power / e_folds) * e_folds;
            Bin { middle: it.middle, width: it.width, power: it.power, waves: root }
        });
        let mut bins: Vec<Bin> = bins.collect();
        let roots: f64 = bins.iter().map(|bin| bin.waves).sum();
        for bin in &mut bins {
            bin.waves = 0.5 * waves as f64 * (bin.power + bin.waves / roots);
        }
        Self { bins, first: 0, passed: 0.0 }
    }
}

impl Odds for Peaked {
    fn draw(&mut self, slice: usize, uniform: f64) -> [f64; 2] {
        // The lowest frequency, the width and the variance of each bin's part in this slice.
        let mut parts = Vec::new();
        while let Some(bin) = self.bins.get(self.first) {
            let share = |slice: usize| ((slice as f64 - self.passed) / bin.waves).clamp(0.0, 1.0);
            let (from, to) = (share(slice), share(slice + 1));
            let start = bin.middle + (from - 0.5) * bin.width;
            parts.push([start, (to - from) * bin.width, (to - from) * bin.power]);
            if to < 1.0 {
                break;
            }
            (self.first, self.passed) = (self.first + 1, self.passed + bin.waves);
        }
        let total: f64 = parts.iter().map(|part| part[2]).sum();
        let (mut place, mut frequency) = (uniform * total, 0.0);
        for [start, width, power] in parts {
            if place >= 0.0 && power > 0.0 {
                frequency = start + width * (place / power).min(1.0);
            }
            place -= power;
        }
        [frequency, total]
    }

    fn bins(&self) -> Vec<Bin> {
        self.bins.clone()
    }
}
