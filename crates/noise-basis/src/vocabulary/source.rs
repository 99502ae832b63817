use crate::Error;

/// The part of a noise that is the same in every dimension and float: its settings can be checked,
/// and links can be chained to it.
///
/// For a type of your own that implements [`Noise`](crate::Noise), `impl Source for MyNoise {}` is enough.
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
    /// The first fault found. Sampling reports the same, and also a link that needs more axes than
    /// the point has.
    #[inline]
    fn validate(&self) -> Result<(), Error> {
        self.check(Usage::default())
    }

    /// Hook: checks the settings for a given use. By default anything is accepted but tiling.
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
}

impl Usage {
    /// The default.
    #[cfg(feature = "alloc")]
    pub(crate) const ANY: Self = Self { dimensions: None, tiling: false };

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
