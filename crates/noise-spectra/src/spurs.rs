//! Narrow peaks: a hum, a short period, or the trace of a lattice.
//!
//! A peak is a spur if it stands clear of the median on every side of it. So a slope or a step has none,
//! and one spur does not hide the next.

use std::f64::consts::PI;
use std::ops::RangeInclusive;

use crate::error::checked_power;
use crate::spectrum::{contains, decibels};
use crate::{Error, FalseAlarm, PlaneSpectrum, Spectrum};

/// The window spreads a tone over two frequencies either way, so a side starts at the third.
const FIRST_STEP: usize = 3;
/// The lowest frequency, in cycles per segment, that has a side between it and 0.
pub(crate) const LOWEST: usize = FIRST_STEP + 1;
/// A peak so far below the whole power may be the rounding of the transform.
const ROUNDING: f64 = 1e-26;
const COMPASS: [[isize; 2]; 8] =
    [[1, 0], [-1, 0], [0, 1], [0, -1], [1, 1], [-1, -1], [1, -1], [-1, 1]];

/// A narrow peak that chance does not explain. See [`Spectrum::spurs`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Spur {
    /// Its frequency, to the nearest one of the estimate.
    pub frequency: f64,
    /// In the plane, its direction in radians from the x axis, from 0 up to π. Otherwise 0.
    pub angle: f64,
    /// The decibels by which it stands above the floor on its highest side.
    pub height: f64,
}

/// The rule for one estimate and one band.
#[derive(Clone, Copy)]
pub(crate) struct SpurTest {
    /// The logarithm of one over the rate for each frequency.
    surprise: f64,
    coupling: f64,
}

impl SpurTest {
    pub(crate) fn new(alarm: FalseAlarm, frequencies: usize, coupling: f64) -> Self {
        Self { surprise: -libm::log(alarm.shared_by(frequencies).rate()), coupling }
    }

    /// The steps from a peak that make up a side. A steady estimate needs few, and so can follow a bending floor.
    pub(crate) fn steps(freedom: f64) -> RangeInclusive<usize> {
        FIRST_STEP..=FIRST_STEP - 1 + (512.0 / freedom).clamp(3.0, 32.0) as usize
    }

    /// The degrees of freedom of a side's median, which is worth half of its mean.
    pub(crate) fn side_freedom(self, freedom: f64, length: usize) -> f64 {
        0.5 * freedom * (length as f64 / self.coupling).max(1.0)
    }

    /// Chernoff's bound on Fisher's ratio of two chi-squared estimates.
    pub(crate) fn is_beyond_chance(self, ratio: f64, peak: f64, side: f64) -> bool {
        let pooled = (peak + side / ratio) / (peak + side);
        let exponent = 0.5 * ((peak + side) * libm::log(pooled) + side * libm::log(ratio));
        ratio > 1.0 && exponent > self.surprise
    }

    /// The decibels of a peak above its highest side, if it is clear of all. Each has densities and their freedom.
    fn height(
        self,
        (density, freedom): (f64, f64),
        sides: &mut dyn Iterator<Item = (Vec<f64>, f64)>,
    ) -> Option<f64> {
        let mut least = f64::INFINITY;
        for (mut side, each) in sides {
            let (length, median_over_mean) = (side.len(), (1.0 - 2.0 / (9.0 * each)).powi(3));
            let median = *side.select_nth_unstable_by(length / 2, f64::total_cmp).1;
            let ratio = density * median_over_mean / median;
            if !self.is_beyond_chance(ratio, freedom, self.side_freedom(each, length)) {
                return None;
            }
            least = least.min(ratio);
        }
        Some(decibels(least))
    }
}

impl Spectrum {
    /// The narrow peaks in a band that stand above the floor around them by more than chance allows, the highest first.
    ///
    /// It needs no stated density. A true resonance counts too, unless the segment is long enough to spread it
    /// over some tens of frequencies. Rings dilute a spur, so for a picture take [`PlaneSpectrum::spurs`].
    ///
    /// ```
    /// use noise_spectra::{FalseAlarm, Welch};
    /// # use rand_core::{Rng, SeedableRng};
    /// # let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
    /// # let mut coin = || if rng.next_u32() % 2 == 0 { 1.0 } else { -1.0 };
    ///
    /// let humming = |t: f64| coin() + 0.2 * (std::f64::consts::TAU * 50.0 * t).sin();
    /// let spectrum = Welch::new(0.001).segment(1000).line_fn(100_000, humming)?;
    /// let spurs = spectrum.spurs(10.0..=500.0, FalseAlarm::new(1e-6))?;
    /// assert!(spurs.len() == 1 && spurs[0].frequency == 50.0);
    /// # Ok::<(), noise_spectra::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the signal is constant, or the band is empty or reaches beyond the measurement. That starts at four
    /// cycles per segment, for which an edge of 0 stands.
    pub fn spurs(&self, band: RangeInclusive<f64>, alarm: FalseAlarm) -> Result<Vec<Spur>, Error> {
        let band = self.band_for_spurs(band)?;
        let faintest = ROUNDING * checked_power(self.bins.iter().map(|bin| bin.density).sum())?;
        let test = SpurTest::new(alarm, self.band(&band, 1)?.len(), self.coupling);
        let mut spurs = Vec::new();
        for (index, bin) in self.bins.iter().enumerate().skip(LOWEST) {
            let is_top = bin.density > self.bins[index - 1].density.max(faintest)
                && self.bins.get(index + 1).is_none_or(|next| next.density <= bin.density);
            if !is_top || !contains(&band, bin.frequency) {
                continue;
            }
            let (near, far) = SpurTest::steps(bin.freedom).into_inner();
            let below = &self.bins[index.saturating_sub(far).max(1)..=index - near];
            let above = self.bins.get(index + near..self.bins.len().min(index + far + 1));
            let sides = [Some(below), above.filter(|side| side.len() >= FIRST_STEP)];
            let mut sides = sides.into_iter().flatten().map(|side| {
                (side.iter().map(|bin| bin.density).collect(), side[side.len() / 2].freedom)
            });
            let height = test.height((bin.density, bin.freedom), &mut sides);
            spurs.extend(height.map(|height| Spur {
                frequency: bin.frequency,
                angle: 0.0,
                height,
            }));
        }
        Ok(highest_first(spurs))
    }

    /// The band with its lower edge filled in, if it lies where spurs can be told.
    pub(crate) fn band_for_spurs(
        &self,
        band: RangeInclusive<f64>,
    ) -> Result<RangeInclusive<f64>, Error> {
        let lowest = LOWEST as f64 * self.resolution();
        let (low, high) = band.clone().into_inner();
        let searched = if low <= 0.0 { lowest..=high } else { band };
        self.band(&searched, 1)?;
        if *searched.start() <= lowest - 0.5 * self.resolution() {
            return Err(Error::BeyondMeasurement { low, high, measured: [lowest, self.nyquist] });
        }
        Ok(searched)
    }
}

impl PlaneSpectrum {
    /// As [`Spectrum::spurs`], for peaks at single points of the frequency plane, such as a lattice leaves.
    ///
    /// # Errors
    /// As there.
    pub fn spurs(&self, band: RangeInclusive<f64>, alarm: FalseAlarm) -> Result<Vec<Spur>, Error> {
        let band = self.rings().band_for_spurs(band)?;
        let faintest = ROUNDING * checked_power(self.densities.iter().sum())?;
        let (test, half) = (self.spur_test(&band, alarm), self.side as isize / 2);
        let mut spurs = Vec::new();
        for cell in self.cells().filter(|cell| contains(&band, cell.radius * self.resolution)) {
            let (x, y) = (cell.x as isize, cell.y as isize);
            let is_own_column = cell.count == 1.0;
            let is_top = COMPASS.iter().all(|[i, j]| self.at(x + i, y + j) <= cell.density);
            // Such a column holds each frequency twice. A side must also fit between the peak and 0.
            let reach = x.max(y.abs()) as usize;
            if !is_top || cell.density <= faintest || (is_own_column && y < 0) || reach < FIRST_STEP
            {
                continue;
            }
            let freedom = 2.0 * self.independent_segments;
            let steps = SpurTest::steps(freedom).take_while(|&step| step < reach.max(LOWEST));
            let fewest = steps.clone().count().min(FIRST_STEP);
            let side = |[i, j]: [isize; 2]| -> Vec<f64> {
                let places =
                    steps.clone().map(|step| (x + i * step as isize, y + j * step as isize));
                let inside = places.take_while(|(x, y)| x.abs().max(y.abs()) <= half);
                inside.map(|(x, y)| self.at(x, y)).collect()
            };
            let sides = COMPASS.into_iter().map(side).filter(|side| side.len() >= fewest);
            let is_real = is_own_column && (y == 0 || 2 * y == self.side as isize);
            let peak = (cell.density, if is_real { 0.5 * freedom } else { freedom });
            if let Some(height) = test.height(peak, &mut sides.map(|side| (side, freedom))) {
                let angle = libm::atan2(cell.y, cell.x).rem_euclid(PI);
                spurs.push(Spur { frequency: cell.radius * self.resolution, angle, height });
            }
        }
        Ok(highest_first(spurs))
    }

    pub(crate) fn spur_test(&self, band: &RangeInclusive<f64>, alarm: FalseAlarm) -> SpurTest {
        let searched = self.cells().filter(|cell| contains(band, cell.radius * self.resolution));
        SpurTest::new(alarm, searched.count(), self.window.coupling())
    }

    /// The density at any whole number of cycles per segment.
    fn at(&self, x: isize, y: isize) -> f64 {
        let wrap = |cycles: isize| cycles.rem_euclid(self.side as isize) as usize;
        let sign = if 2 * wrap(x) > self.side { -1 } else { 1 };
        self.densities[wrap(sign * x) * self.side + wrap(sign * y)]
    }
}

fn highest_first(mut spurs: Vec<Spur>) -> Vec<Spur> {
    spurs.sort_by(|a, b| b.height.total_cmp(&a.height));
    spurs
}
