use noise_math::Real;

use crate::{Borrowed, Error, Noise, Profile};

/// The part of a noise that is the same in every dimension and float: its settings can be checked,
/// and links can be chained to it.
///
/// For a type of your own that implements [`Noise`], `impl Source for MyNoise {}` is enough.
///
/// # A noise with settings to check
/// Links ask [`check`](Self::check), but `fill`, `prepare` and a boxed noise ask [`Noise::accepts`],
/// and neither trait can call the other by default. So write `check`, pass `accepts` on to it, and
/// have `sample` give NaN when it fails. `noise_basis` exports these names too.
///
/// ```
/// use noise_core::{Error, Grid, Noise, ParameterError, Source, Usage};
///
/// struct Stripes {
///     width: f32,
/// }
///
/// impl Source for Stripes {
///     fn check(&self, usage: Usage) -> Result<(), Error> {
///         if self.width > 0.0 {
///             return usage.refuse_tiling("stripes");
///         }
///         Err(ParameterError::new("width", self.width.into(), "above 0").into())
///     }
/// }
///
/// impl Noise<f32, 2> for Stripes {
///     fn accepts(&self, usage: Usage) -> Result<(), Error> {
///         self.check(usage)
///     }
///
///     fn sample(&self, _seed: u64, [x, _y]: [f32; 2]) -> f32 {
///         self.validate().map_or(f32::NAN, |()| (x / self.width).sin())
///     }
/// }
///
/// let broken = Stripes { width: -1.0 };
/// assert!(broken.sample(7, [0.3, 1.2]).is_nan());
/// assert!(broken.fill(7, &Grid::new([1, 1]), &mut [0.0]).is_err());
/// assert!(broken.prepare(7).is_err());
/// assert!(broken.boxed().validate().is_err());
/// ```
#[diagnostic::on_unimplemented(
    note = "to chain links to an `impl Noise<T, D>`, return `impl Noise<T, D> + Source`, or call `typed()` on it"
)]
pub trait Source {
    /// Checks every setting in the chain.
    ///
    /// ```
    /// use noise_basis::prelude::*;
    ///
    /// let error = Worley::new().jitter(1.5).validate().unwrap_err();
    /// assert_eq!(error.to_string(), "jitter is 1.5, but must be from 0 to 1");
    /// ```
    ///
    /// # Errors
    /// The first fault found. Sampling reports the same, and also what depends on the float and the
    /// dimension: a link that needs more axes than the point has, a setting that overflows, or a pole.
    #[inline]
    fn validate(&self) -> Result<(), Error> {
        self.check(Usage::default())
    }

    /// The range and spread of the values, in one float and dimension.
    ///
    /// This is [`Noise::profile`] for a noise that serves several, where Rust cannot tell which is meant.
    ///
    /// ```
    /// use noise_basis::prelude::*;
    ///
    /// assert!(Simplex.profile_in::<f32, 2>().deviation() > Simplex.profile_in::<f32, 3>().deviation());
    /// ```
    #[inline]
    fn profile_in<T: Real, const D: usize>(&self) -> Profile<T>
    where
        Self: Noise<T, D> + Sized,
    {
        self.profile()
    }

    /// A reference to this noise that can be sampled and chained, so that the noise is not moved.
    #[inline]
    fn borrowed(&self) -> Borrowed<'_, Self>
    where
        Self: Sized,
    {
        Borrowed(self)
    }

    /// Hook: checks the settings for a given use. By default anything is accepted except tiling.
    ///
    /// If you write it, write [`Noise::accepts`] too, as [above](Source#a-noise-with-settings-to-check).
    ///
    /// # Errors
    /// The first fault found.
    #[inline]
    fn check(&self, usage: Usage) -> Result<(), Error> {
        usage.refuse_tiling("a custom noise")
    }
}

/// What is known about how a chain will be sampled, for [`Source::check`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Usage {
    dimensions: Option<usize>,
    tiling: bool,
    /// The link that relies on the range of the values.
    range_reader: Option<&'static str>,
}

impl Usage {
    /// The default.
    #[cfg(feature = "alloc")]
    pub(crate) const ANY: Self = Self { dimensions: None, tiling: false, range_reader: None };

    /// The same use, with points of this many axes.
    #[inline]
    #[must_use]
    pub const fn in_dimensions(self, dimensions: usize) -> Self {
        Self { dimensions: Some(dimensions), ..self }
    }

    /// The number of axes of the points, if it is known.
    #[inline]
    pub const fn dimensions(self) -> Option<usize> {
        self.dimensions
    }

    /// The same use, with a period to be kept.
    #[inline]
    #[must_use]
    pub const fn tiling(self) -> Self {
        Self { tiling: true, ..self }
    }

    /// For a `link` that needs at least `needed` axes.
    ///
    /// # Errors
    /// [`Error::Dimensions`] if the points are known to have fewer.
    #[inline]
    pub const fn require_dimensions(self, link: &'static str, needed: usize) -> Result<(), Error> {
        match self.dimensions {
            Some(found) if found < needed => Err(Error::Dimensions { link, found, needed }),
            _ => Ok(()),
        }
    }

    /// For a `link` that ignores [`Layer::period`](crate::Layer::period).
    ///
    /// # Errors
    /// [`Error::NotPeriodic`] if a period is to be kept.
    #[inline]
    pub const fn refuse_tiling(self, link: &'static str) -> Result<(), Error> {
        if self.tiling { Err(Error::NotPeriodic { link }) } else { Ok(()) }
    }
}

/// For this project's own crates.
#[doc(hidden)]
impl Usage {
    /// The same use, in which this link, or none, relies on the range.
    #[inline]
    #[must_use]
    pub const fn with_range_reader(self, range_reader: Option<&'static str>) -> Self {
        Self { range_reader, ..self }
    }

    /// The link that relies on the range.
    #[inline]
    pub const fn range_reader(self) -> Option<&'static str> {
        self.range_reader
    }

    /// For a noise that has no range.
    #[inline]
    pub const fn refuse_range(self) -> Result<(), Error> {
        if let Some(link) = self.range_reader { Err(Error::NoRange { link }) } else { Ok(()) }
    }
}
