use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Mul};

use crate::FalseAlarm;

/// How far each third of an octave may lie from a stated density, for [`assert_density`](crate::assert_density).
///
/// A part with few frequencies strays much further by chance than one with many, so
/// [`FalseAlarm::density_tolerance`] gives each part a tolerance of its own. Add decibels to allow for more than
/// chance, or multiply for a signal that strays further than a Gaussian one. It prints, and compares with a
/// number, as the widest of them.
///
/// ```
/// # let samples: Vec<f64> = (0..1 << 14).map(|i| f64::from(i * i % 101)).collect();
/// let spectrum = noise_spectra::Welch::new(1.0).segment(64).line(&samples)?;
/// let tolerance = noise_spectra::FalseAlarm::new(1e-6).density_tolerance(&spectrum, 0.1..=0.5)? + 0.2;
/// assert!(tolerance < 3.0, "a factor of two must not pass anywhere");
/// # Ok::<(), noise_spectra::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct DensityTolerance {
    chance: Option<Chance>,
    /// The decibels that every part gets besides.
    allowance: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Chance {
    /// The rate for one part.
    alarm: FalseAlarm,
    /// Those of the least and the most certain part.
    freedoms: [f64; 2],
    factor: f64,
}

impl DensityTolerance {
    pub(crate) fn by_chance(alarm: FalseAlarm, freedoms: [f64; 2]) -> Self {
        Self { chance: Some(Chance { alarm, freedoms, factor: 1.0 }), allowance: 0.0 }
    }

    /// The decibels that the least certain part may stray.
    pub fn widest(self) -> f64 {
        self.down_and_up(self.chance.map_or(f64::INFINITY, |chance| chance.freedoms[0]))[0]
    }

    /// The decibels that the most certain part may stray. A wrong level shows only beyond this.
    pub fn narrowest(self) -> f64 {
        self.down_and_up(self.chance.map_or(f64::INFINITY, |chance| chance.freedoms[1]))[0]
    }

    /// The decibels by which a part with so many degrees of freedom may be too low, and too high.
    pub(crate) fn down_and_up(self, freedom: f64) -> [f64; 2] {
        let strays = |Chance { alarm, factor, .. }| alarm.decibels(freedom).map(|by| factor * by);
        self.chance.map_or([0.0; 2], strays).map(|stray| stray + self.allowance)
    }
}

/// The same decibels for every part.
impl From<f64> for DensityTolerance {
    fn from(decibels: f64) -> Self {
        Self { chance: None, allowance: decibels }
    }
}

impl Add<f64> for DensityTolerance {
    type Output = Self;

    fn add(self, decibels: f64) -> Self {
        Self { allowance: self.allowance + decibels, ..self }
    }
}

impl Add<DensityTolerance> for f64 {
    type Output = DensityTolerance;

    fn add(self, tolerance: DensityTolerance) -> DensityTolerance {
        tolerance + self
    }
}

impl Mul<f64> for DensityTolerance {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        let chance = self.chance.map(|chance| Chance { factor: chance.factor * factor, ..chance });
        Self { chance, allowance: self.allowance * factor }
    }
}

impl Mul<DensityTolerance> for f64 {
    type Output = DensityTolerance;

    fn mul(self, tolerance: DensityTolerance) -> DensityTolerance {
        tolerance * self
    }
}

impl PartialEq<f64> for DensityTolerance {
    fn eq(&self, decibels: &f64) -> bool {
        self.widest() == *decibels
    }
}

impl PartialOrd<f64> for DensityTolerance {
    fn partial_cmp(&self, decibels: &f64) -> Option<Ordering> {
        self.widest().partial_cmp(decibels)
    }
}

impl PartialEq<DensityTolerance> for f64 {
    fn eq(&self, tolerance: &DensityTolerance) -> bool {
        tolerance == self
    }
}

impl PartialOrd<DensityTolerance> for f64 {
    fn partial_cmp(&self, tolerance: &DensityTolerance) -> Option<Ordering> {
        self.partial_cmp(&tolerance.widest())
    }
}

impl fmt::Display for DensityTolerance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.widest().fmt(f)
    }
}
