//! A fractal's settings, and their check. Both are `const`, for [`ConstChain`](crate::ConstChain).

use noise_core::machinery::{FirstOctaves, Shape, overflow};
use noise_core::{Error, Real};
use noise_math::{Parameter, ParameterError};

use super::MAX_OCTAVES;
use crate::axes::check_count;
use crate::link::{Outline, frequency};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Settings {
    pub(super) octaves: u32,
    pub(super) lacunarity: Parameter,
    pub(super) gain: Parameter,
    pub(super) hurst: Option<Parameter>,
    pub(super) frequency: Parameter,
    pub(super) normalised: bool,
    pub(super) centred: bool,
    pub(super) only: Option<u32>,
    pub(super) spacing: Option<Parameter>,
    pub(super) keep_range: bool,
    /// Whether [`Settings::check`] passes, kept so that single points need not repeat it.
    pub(super) valid: bool,
    pub(super) first_octaves: FirstOctaves,
}

/// What a setter does.
#[derive(Clone, Copy)]
pub(crate) enum Change {
    Octaves(u32),
    LacunarityAlone(f64),
    Gain(f64),
    Hurst { hurst: Parameter, lacunarity: f64, gain: f64 },
    Frequency(f64),
    Normalised(bool),
    Centred(bool),
    Only(u32),
    Spacing(f64),
    KeepRange(bool),
}

/// `?`, which a `const` function cannot use.
macro_rules! require {
    ($check:expr) => {
        if let Err(fault) = $check {
            return Err(fault);
        }
    };
}

impl Settings {
    #[inline]
    pub(super) const fn new(shape: Shape) -> Self {
        Self {
            octaves: 4,
            lacunarity: Parameter::new(2.0),
            gain: Parameter::new(0.5),
            hurst: None,
            frequency: Parameter::new(1.0),
            normalised: true,
            centred: !matches!(shape, Shape::Plain),
            only: None,
            spacing: None,
            keep_range: true,
            valid: true,
            first_octaves: const { FirstOctaves::new(1.0, [2.0, 0.5], 4) },
        }
    }

    #[inline(always)]
    pub(super) const fn change(&mut self, change: Change) {
        match change {
            Change::Octaves(octaves) => self.octaves = octaves,
            Change::LacunarityAlone(lacunarity) => {
                (self.lacunarity, self.hurst) = (Parameter::new(lacunarity), None);
            }
            Change::Gain(gain) => (self.gain, self.hurst) = (Parameter::new(gain), None),
            Change::Hurst { hurst, lacunarity, gain } => {
                (self.lacunarity, self.gain) = (Parameter::new(lacunarity), Parameter::new(gain));
                self.hurst = Some(hurst);
            }
            Change::Frequency(frequency) => self.frequency = Parameter::new(frequency),
            Change::Normalised(normalised) => self.normalised = normalised,
            Change::Centred(centred) => self.centred = centred,
            Change::Only(octave) => self.only = Some(octave),
            Change::Spacing(spacing) => self.spacing = Some(Parameter::new(spacing)),
            Change::KeepRange(keep_range) => self.keep_range = keep_range,
        }
        self.valid = self.check().is_ok();
        let ratios = [self.lacunarity.both().0, self.gain.both().0];
        self.first_octaves = FirstOctaves::new(self.frequency.both().0, ratios, self.octaves);
    }

    /// Whether every octave is there in full.
    #[inline(always)]
    pub(super) fn is_whole(&self) -> bool {
        self.only.is_none() && self.spacing.is_none()
    }

    /// The source's outline, at the frequency of the first octave that is there.
    ///
    /// Only gullies read the frequency, so once this is inlined it is seldom worked out.
    #[inline(always)]
    pub(super) fn first_octave<T: Real>(&self, source: Outline) -> Outline {
        let mut frequency = source.frequency;
        for octave in 0..self.only.unwrap_or(0).min(MAX_OCTAVES) + 1 {
            let factor = if octave == 0 { self.frequency } else { self.lacunarity };
            frequency =
                frequency::scaled::<T>(Outline { frequency, ..source }, &[factor; 4]).frequency;
        }
        Outline { frequency, ..source }
    }

    // On bare metal, constant settings must fold away, and with them the routes that they never take.
    #[cfg_attr(target_os = "none", inline(always))]
    #[cfg_attr(not(target_os = "none"), inline)]
    const fn check(&self) -> Result<(), ParameterError> {
        require!(check_count("octaves", self.octaves, 1..=MAX_OCTAVES, "from 1 to 32"));
        require!(self.lacunarity.check_positive("lacunarity"));
        require!(self.frequency.check_positive("frequency"));
        if let Some(hurst) = self.hurst {
            require!(hurst.check("hurst", -2.0..=8.0, "from -2 to 8"));
        }
        require!(self.gain.check("gain", 0.0..=8.0, "from 0 to 8"));
        if let Some(only) = self.only {
            let allowed = "less than the number of octaves";
            require!(check_count("octave", only, 0..=self.octaves - 1, allowed));
        }
        if let Some(spacing) = self.spacing {
            require!(spacing.check("spacing", 0.0..=f64::MAX, "finite and at least 0"));
        }
        let ((first, frequency), (ratio, lacunarity)) =
            (self.frequency.both(), self.lacunarity.both());
        let (mut finest, mut growth, mut octave) = (first, 1.0, 1);
        while octave < self.octaves {
            (finest, growth, octave) = (finest * ratio, growth * ratio, octave + 1);
        }
        if finest.is_finite() {
            return Ok(());
        }
        // The larger factor takes the blame.
        let (name, value) =
            if first >= growth { ("frequency", frequency) } else { ("lacunarity", lacunarity) };
        Err(ParameterError::new(
            name,
            value,
            "small enough to keep the finest frequency under 3e38",
        ))
    }

    /// Checks that the weights fit the float, and gives the highest frequency.
    #[cfg_attr(target_os = "none", inline(always))]
    #[cfg_attr(not(target_os = "none"), inline)]
    pub(super) fn check_float<T: Real>(&self, shape: Shape) -> Result<T, Error> {
        let (mut frequency, mut weight, mut product) = (self.frequency.get::<T>(), T::ONE, T::ONE);
        for octave in 0..self.octaves.min(MAX_OCTAVES) {
            if octave > 0 {
                frequency *= self.lacunarity.get::<T>().greater(T::ONE);
            }
            if shape == Shape::Multifractal {
                (product, weight) =
                    (product * (T::ONE + weight * T::HALF), weight * self.gain.get());
            }
        }
        if product.is_finite() {
            Ok(frequency)
        } else {
            Err(overflow::<T>(
                "the most that a multifractal of this gain and these octaves can reach",
            ))
        }
    }

    #[cfg_attr(target_os = "none", inline(always))]
    #[cfg_attr(not(target_os = "none"), inline(never))]
    pub(super) fn find_fault(&self) -> Result<(), ParameterError> {
        self.check()
    }
}
