//! A fractal and its setters. `plan` works out its octaves from the `settings`, and `point` and `many` join those.

mod bounds;
pub(crate) mod eroded;
mod hooks;
pub(crate) mod kind;
pub(crate) mod many;
pub(crate) mod plan;
pub(crate) mod point;
#[cfg(feature = "_record")]
mod recorded;
mod settings;

use core::marker::PhantomData;

use noise_core::{Error, Source, Usage};
use noise_math::Parameter;

use self::kind::{Additive, Kind};
pub(crate) use self::settings::{Change, Settings};

/// The most octaves in one fractal.
pub const MAX_OCTAVES: u32 = noise_core::machinery::MOST_LAYERS as u32;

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
    pub(crate) source: N,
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

impl<N, K: Kind> Fractal<N, K> {
    #[inline]
    pub(crate) const fn new(source: N) -> Self {
        Self { source, settings: Settings::new(K::SHAPE), kind: PhantomData }
    }

    /// These settings on another source, so that our own crates compile the setters for only one.
    #[doc(hidden)]
    #[inline]
    pub fn with_source<M>(self, source: M) -> Fractal<M, K> {
        Fractal { source, settings: self.settings, kind: PhantomData }
    }

    #[inline(always)]
    pub(crate) const fn change(&mut self, change: Change) {
        self.settings.change(change);
    }

    #[inline(always)]
    fn with(mut self, change: Change) -> Self {
        self.change(change);
        self
    }

    /// Sets the lacunarity, and the gain too if there is a Hurst exponent.
    #[inline(always)]
    fn with_lacunarity(self, lacunarity: f64, hurst: Option<Parameter>) -> Self {
        self.with(match hurst {
            Some(hurst) => {
                let gain = libm::pow(Parameter::new(lacunarity).get(), -hurst.get::<f64>());
                Change::Hurst { hurst, lacunarity, gain }
            }
            None => Change::LacunarityAlone(lacunarity),
        })
    }

    /// Sets the number of octaves.
    #[inline(always)]
    pub fn octaves(self, octaves: u32) -> Self {
        self.with(Change::Octaves(octaves))
    }

    /// Sets the ratio of each octave's frequency to that of the one before.
    #[inline(always)]
    pub fn lacunarity(self, lacunarity: impl Into<f64>) -> Self {
        let hurst = self.settings.hurst;
        self.with_lacunarity(lacunarity.into(), hurst)
    }

    /// Sets the ratio of each octave's weight to that of the one before, in place of any Hurst exponent.
    #[inline(always)]
    pub fn gain(self, gain: impl Into<f64>) -> Self {
        self.with(Change::Gain(gain.into()))
    }

    /// Sets the gain to lacunarity^(−H), whichever of the two is set first, for H from −2 to 8.
    ///
    /// Between its first and last octave, the power of fBm falls as f^−(2H + 1) along a line and as
    /// f^−(2H + 2) in the plane. The default gain is H = 1.
    #[inline(always)]
    pub fn hurst(self, hurst: impl Into<f64>) -> Self {
        let lacunarity = self.settings.lacunarity.get();
        self.with_lacunarity(lacunarity, Some(Parameter::new(hurst.into())))
    }

    /// Sets the frequency of the first octave.
    #[inline(always)]
    pub fn frequency(self, frequency: impl Into<f64>) -> Self {
        self.with(Change::Frequency(frequency.into()))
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
        self.with(Change::Normalised(normalised))
    }

    /// Sets whether each octave's mean is subtracted. It is by default, except in fBm.
    ///
    /// Over all seeds and points, the mean of a centred and normalised fractal is within 0.005 of zero
    /// for Perlin, value, simplex and cosine noise, and within 0.02 for Worley noise. Over a longer
    /// chain the mean is an estimate, and a closure must [declare](crate::Compose::with_profile) its own.
    #[inline(always)]
    pub fn centred(self, centred: bool) -> Self {
        self.with(Change::Centred(centred))
    }

    /// Keeps only the part that one octave adds, counted from 0. The parts sum to the whole.
    #[inline(always)]
    pub fn octave(self, octave: u32) -> Self {
        self.with(Change::Only(octave))
    }

    /// Fades out the octaves that samples `spacing` apart, in this fractal's input units, cannot resolve.
    ///
    /// If a later link scales the coordinates, multiply the grid's step by its factor, or take
    /// [`at_spacing`](crate::Compose::at_spacing), which does that for a whole chain as it is sampled.
    /// An octave is whole at 4 or more samples per cell, and has become its mean at 2 or fewer, when it
    /// costs no time. The mean and the range stay those of the whole fractal, so levels of detail agree.
    #[inline(always)]
    pub fn antialias(self, spacing: impl Into<f64>) -> Self {
        self.with(Change::Spacing(spacing.into()))
    }

    /// Sets whether later links see the whole fractal's range under [`antialias`](Self::antialias), as they
    /// do by default, or only that of the octaves that are left.
    #[inline(always)]
    pub fn keep_range(self, keep_range: bool) -> Self {
        self.with(Change::KeepRange(keep_range))
    }
}

impl<N: Source, K: Kind> Source for Fractal<N, K> {
    #[cfg_attr(target_os = "none", inline(always))]
    #[cfg_attr(not(target_os = "none"), inline)]
    fn check(&self, usage: Usage) -> Result<(), Error> {
        if !self.settings.valid {
            core::hint::cold_path();
            self.settings.find_fault()?;
        }
        self.source.check(K::RANGE_READER.map_or(usage, |link| usage.with_range_reader(Some(link))))
    }
}
