//! A fractal's settings. `plan` works out its octaves from them, and `point` and `many` join those.

mod hooks;
pub(crate) mod kind;
pub(crate) mod many;
pub(crate) mod plan;
pub(crate) mod point;

use core::marker::PhantomData;

use noise_basis::machinery::Shape;
use noise_basis::{Error, Source, Usage};
use noise_math::{Parameter, ParameterError};

use self::kind::{Additive, Kind};
use crate::axes::check_count;

/// The most octaves in one fractal.
pub const MAX_OCTAVES: u32 = noise_basis::machinery::MOST_LAYERS as u32;

/// Copies of a noise at rising frequencies and falling weights, joined as the [`Kind`] says.
///
/// Octave k has frequency · lacunarityᵏ and the weight aₖ = gainᵏ. Its seed is
/// `noise_math::derive_seed(seed, k)`, so neighbouring seeds and nested fractals share no layer, and
/// more octaves keep the earlier ones.
///
/// | Setting | Default | Range |
/// |---|---|---|
/// | [`octaves`](Self::octaves) | 4 | 1 to 32 |
/// | [`lacunarity`](Self::lacunarity) | 2 | above 0 |
/// | [`gain`](Self::gain), or [`hurst`](Self::hurst) | 0.5 | 0 to 8 |
/// | [`frequency`](Self::frequency) | 1 | above 0 |
///
/// ```
/// use fractal_combinators::prelude::*;
///
/// let coast = Perlin.fbm().octaves(8).hurst(0.7).frequency(0.01);
/// let height: f64 = coast.sample(7, [120.0, 45.0]);
/// assert!(height.abs() <= 1.0);
/// assert!(coast.octaves(0).validate().is_err());
/// ```
///
/// After Mandelbrot and Van Ness (1968), and Musgrave, Kolb and Mace (1989).
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Fractal<N, K> {
    source: N,
    settings: Settings,
    kind: PhantomData<K>,
}

/// Fractional Brownian motion. Made by [`fbm`](crate::Compose::fbm).
pub type Fbm<N> = Fractal<N, Additive>;

/// Four well-worn pairs of lacunarity and gain. Despite their names, none folds the noise.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Variant {
    /// Lacunarity 2, gain 0.5.
    Standard,
    /// Lacunarity 2, gain 0.7.
    Turbulent,
    /// Lacunarity 2, gain 0.3.
    Smooth,
    /// Lacunarity 2.5, gain 0.5.
    Billowy,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Settings {
    octaves: u32,
    lacunarity: Parameter,
    gain: Parameter,
    hurst: Option<Parameter>,
    frequency: Parameter,
    normalised: bool,
    centred: bool,
    only: Option<u32>,
    spacing: Option<Parameter>,
    /// Whether [`Settings::check`] passes, kept so that single points need not repeat it.
    valid: bool,
}

impl Settings {
    /// Whether every octave is there in full.
    #[inline(always)]
    fn is_whole(&self) -> bool {
        self.only.is_none() && self.spacing.is_none()
    }

    // On bare metal, constant settings must fold away, and with them the routes that they never take.
    #[cfg_attr(target_os = "none", inline(always))]
    #[cfg_attr(not(target_os = "none"), inline)]
    fn check(&self) -> Result<(), ParameterError> {
        check_count("octaves", self.octaves, 1..=MAX_OCTAVES, "from 1 to 32")?;
        self.lacunarity.check_positive("lacunarity")?;
        self.frequency.check_positive("frequency")?;
        if let Some(hurst) = self.hurst {
            hurst.check("hurst", -2.0..=8.0, "from -2 to 8")?;
        }
        self.gain.check("gain", 0.0..=8.0, "from 0 to 8")?;
        check_count(
            "octave",
            self.only.unwrap_or(0),
            0..=self.octaves - 1,
            "less than the number of octaves",
        )?;
        if let Some(spacing) = self.spacing {
            spacing.check("spacing", 0.0..=f64::MAX, "finite and at least 0")?;
        }
        let finest = (1..self.octaves).fold(self.frequency.get::<f32>(), |frequency, _| {
            frequency * self.lacunarity.get::<f32>()
        });
        match (self.frequency.get::<f32>().is_finite(), finest.is_finite()) {
            (false, _) => Err(ParameterError::new("frequency", self.frequency.get(), "under 3e38")),
            (_, false) => Err(ParameterError::new(
                "lacunarity",
                self.lacunarity.get(),
                "small enough to keep the finest frequency under 3e38",
            )),
            _ => Ok(()),
        }
    }

    #[cfg_attr(target_os = "none", inline(always))]
    #[cfg_attr(not(target_os = "none"), inline(never))]
    fn find_fault(&self) -> Result<(), ParameterError> {
        self.check()
    }
}

impl<N, K: Kind> Fractal<N, K> {
    #[inline]
    pub(crate) const fn new(source: N) -> Self {
        let settings = Settings {
            octaves: 4,
            lacunarity: Parameter::new(2.0),
            gain: Parameter::new(0.5),
            hurst: None,
            frequency: Parameter::new(1.0),
            normalised: true,
            centred: !matches!(K::SHAPE, Shape::Plain),
            only: None,
            spacing: None,
            valid: true,
        };
        Self { source, settings, kind: PhantomData }
    }

    /// These settings on another source, so that our own crates compile the setters for only one.
    #[doc(hidden)]
    #[inline]
    pub fn with_source<M>(self, source: M) -> Fractal<M, K> {
        Fractal { source, settings: self.settings, kind: PhantomData }
    }

    #[inline(always)]
    fn with(mut self, change: impl FnOnce(&mut Settings)) -> Self {
        let settings = &mut self.settings;
        change(settings);
        if let Some(hurst) = settings.hurst {
            settings.gain =
                Parameter::new(libm::pow(settings.lacunarity.get(), -hurst.get::<f64>()));
        }
        settings.valid = settings.check().is_ok();
        self
    }

    /// Sets the number of octaves.
    #[inline(always)]
    pub fn octaves(self, octaves: u32) -> Self {
        self.with(|settings| settings.octaves = octaves)
    }

    /// Sets the ratio of each octave's frequency to that of the one before.
    #[inline(always)]
    pub fn lacunarity(self, lacunarity: impl Into<f64>) -> Self {
        self.with(|settings| settings.lacunarity = Parameter::new(lacunarity.into()))
    }

    /// Sets the ratio of each octave's weight to that of the one before, in place of any Hurst exponent.
    #[inline(always)]
    pub fn gain(self, gain: impl Into<f64>) -> Self {
        self.with(|settings| (settings.gain, settings.hurst) = (Parameter::new(gain.into()), None))
    }

    /// Sets the gain to lacunarity^(−H), whichever of the two is set first, for H from −2 to 8.
    ///
    /// Between its first and last octave, the power of fBm falls as f^−(2H + 1) along a line and as
    /// f^−(2H + 2) in the plane. The default gain is H = 1.
    #[inline(always)]
    pub fn hurst(self, hurst: impl Into<f64>) -> Self {
        self.with(|settings| settings.hurst = Some(Parameter::new(hurst.into())))
    }

    /// Sets the frequency of the first octave.
    #[inline(always)]
    pub fn frequency(self, frequency: impl Into<f64>) -> Self {
        self.with(|settings| settings.frequency = Parameter::new(frequency.into()))
    }

    /// Sets the lacunarity and the gain together.
    #[inline(always)]
    pub fn variant(self, variant: Variant) -> Self {
        let (lacunarity, gain) = match variant {
            Variant::Standard => (2.0, 0.5),
            Variant::Turbulent => (2.0, 0.7),
            Variant::Smooth => (2.0, 0.3),
            Variant::Billowy => (2.5, 0.5),
        };
        self.gain(gain).lacunarity(lacunarity)
    }

    /// Sets whether the sum is divided by the most it can reach. It is by default.
    ///
    /// fBm then keeps its source's range, and the other kinds lie in [−1, 1]. Added octaves then
    /// cost a little contrast; without it they leave the earlier ones as they were.
    #[inline(always)]
    pub fn normalised(self, normalised: bool) -> Self {
        self.with(|settings| settings.normalised = normalised)
    }

    /// Sets whether each octave's mean is subtracted. It is by default, except in fBm.
    ///
    /// Over all seeds and points, the mean of a centred and normalised fractal is within 0.005 of zero
    /// for Perlin, value, simplex and cosine noise, and within 0.02 for Worley noise. Over a longer
    /// chain the mean is an estimate, and a closure must [declare](crate::Compose::with_profile) its own.
    #[inline(always)]
    pub fn centred(self, centred: bool) -> Self {
        self.with(|settings| settings.centred = centred)
    }

    /// Keeps only the part that one octave adds, counted from 0. The parts sum to the whole.
    #[inline(always)]
    pub fn octave(self, octave: u32) -> Self {
        self.with(|settings| settings.only = Some(octave))
    }

    /// Fades out the octaves that samples `spacing` apart, in this fractal's input units, cannot resolve.
    ///
    /// An octave is whole at 4 or more samples per cell, and has become its mean at 2 or fewer.
    #[inline(always)]
    pub fn antialias(self, spacing: impl Into<f64>) -> Self {
        self.with(|settings| settings.spacing = Some(Parameter::new(spacing.into())))
    }
}

impl<N: Source, K> Source for Fractal<N, K> {
    #[cfg_attr(target_os = "none", inline(always))]
    #[cfg_attr(not(target_os = "none"), inline)]
    fn check(&self, usage: Usage) -> Result<(), Error> {
        if !self.settings.valid {
            core::hint::cold_path();
            self.settings.find_fault()?;
        }
        self.source.check(usage)
    }
}
