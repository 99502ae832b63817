//! Links that only change the layer they pass on, and so cost nothing per sample.

use noise_core::machinery::{Outline, Visit, Wrapper};
use noise_core::{Error, Layer, Noise, Profile, Real, Source, Usage, forward_hooks};
use noise_math::{Parameter, ParameterError, offset_seed};

use crate::axes::PerAxis;
use crate::link::{frequency, hooks};

/// A noise with another scale, seed, period or declared range.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Relayered<N, C> {
    pub(crate) source: N,
    pub(crate) change: C,
}

mod sealed {
    use super::{Error, Layer, Outline, Profile, Real, Usage};

    pub trait Change {
        /// Checks the settings, and says how the source is used.
        #[inline]
        fn check(&self, usage: Usage) -> Result<Usage, Error> {
            Ok(usage)
        }

        #[inline(always)]
        fn layer<T: Real, const D: usize>(&self, layer: &Layer<T, D>) -> Layer<T, D> {
            *layer
        }

        #[inline]
        fn profile<T: Real>(&self, source: Profile<T>) -> Profile<T> {
            source
        }

        #[inline]
        fn outline<T: Real, const D: usize>(&self, source: Outline) -> Outline {
            source
        }
    }
}
use sealed::Change;

/// The setting of [`scale`](crate::Compose::scale) and [`scale_axes`](crate::Compose::scale_axes).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scale(pub(crate) PerAxis);

impl Change for Scale {
    #[inline]
    fn check(&self, usage: Usage) -> Result<Usage, Error> {
        self.0.check("scale_axes", usage, |factor| factor.check_finite("scale")).map(|()| usage)
    }

    #[inline(always)]
    fn layer<T: Real, const D: usize>(&self, layer: &Layer<T, D>) -> Layer<T, D> {
        layer.scaled(self.0.get())
    }

    #[inline]
    fn outline<T: Real, const D: usize>(&self, source: Outline) -> Outline {
        let (factors, mut kept) = (self.0.get::<T, D>(), u8::MAX);
        for axis in 0..D {
            kept ^= u8::from(factors[axis] == T::ZERO) << axis;
        }
        let scaled = frequency::scaled::<T>(source, &self.0.as_given()[..D]);
        Outline { axes: source.axes & kept, spread: source.spread & kept, ..scaled }
    }
}

/// The setting of [`fixed_seed`](crate::Compose::fixed_seed) and [`offset_seed`](crate::Compose::offset_seed).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Seed {
    pub(crate) fixed: bool,
    pub(crate) value: u64,
}

impl Change for Seed {
    #[inline(always)]
    fn layer<T: Real, const D: usize>(&self, layer: &Layer<T, D>) -> Layer<T, D> {
        layer.with_seed(if self.fixed {
            self.value
        } else {
            offset_seed::<T>(layer.seed(), self.value)
        })
    }
}

/// The setting of [`at_spacing`](crate::Compose::at_spacing).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spacing(pub(crate) Parameter);

impl Change for Spacing {
    #[inline]
    fn check(&self, usage: Usage) -> Result<Usage, Error> {
        self.0.check("spacing", 0.0..=3e38, "from 0 to 3e38")?;
        Ok(usage)
    }

    #[inline(always)]
    fn layer<T: Real, const D: usize>(&self, layer: &Layer<T, D>) -> Layer<T, D> {
        layer.with_spacing(layer.spacing().greater(self.0.get()))
    }
}

/// The setting of [`tile`](crate::Compose::tile).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Period(pub(crate) PerAxis);

impl Change for Period {
    #[inline]
    fn check(&self, usage: Usage) -> Result<Usage, Error> {
        usage.refuse_tiling("a noise that already has a period")?;
        self.0.check("tile", usage, |period| {
            period.check("period", 0.0..=1e9, "from 0 (none) to 1e9")
        })?;
        Ok(usage.tiling())
    }

    #[inline(always)]
    fn layer<T: Real, const D: usize>(&self, layer: &Layer<T, D>) -> Layer<T, D> {
        layer.with_period(self.0.get())
    }
}

/// The setting of [`with_range`](crate::Compose::with_range), [`with_profile`](crate::Compose::with_profile)
/// and [`assume_range`](crate::Compose::assume_range).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Declaration {
    /// `None` for the one that is guessed.
    pub(crate) range: Option<[Parameter; 2]>,
    /// The mean, and the standard and mean absolute deviation.
    pub(crate) moments: Option<[Parameter; 3]>,
}

impl Declaration {
    pub(crate) const ASSUMED: Self = Self { range: None, moments: None };

    #[inline]
    pub(crate) const fn of_range(min: f64, max: f64) -> Self {
        Self { range: Some([Parameter::new(min), Parameter::new(max)]), moments: None }
    }
}

/// Checks that two settings are in order. Either may be infinite.
#[inline]
pub(crate) fn check_order(min: Parameter, max: Parameter) -> Result<(), ParameterError> {
    min.check("min", f64::NEG_INFINITY..=f64::MAX, "a number below infinity")?;
    max.check("max", min.get::<f64>()..=f64::INFINITY, "at least min")
}

impl Change for Declaration {
    #[inline]
    fn check(&self, usage: Usage) -> Result<Usage, Error> {
        let usage = usage.with_range_reader(None);
        let Some([min, max]) = self.range else { return Ok(usage) };
        min.check_finite("min")?;
        max.check_finite("max")?;
        check_order(min, max)?;
        if let Some([mean, deviation, mean_deviation]) = self.moments {
            mean.check("mean", min.get()..=max.get(), "from min to max")?;
            deviation.check("deviation", 0.0..=f64::MAX, "finite and at least 0")?;
            mean_deviation.check("mean deviation", 0.0..=f64::MAX, "finite and at least 0")?;
        }
        Ok(usage)
    }

    #[inline]
    fn profile<T: Real>(&self, source: Profile<T>) -> Profile<T> {
        let Some([min, max]) = self.range else { return source.assumed() };
        let uniform = Profile::uniform(min.get(), max.get());
        self.moments.map_or(uniform, |[mean, deviation, absolute]| {
            uniform.with_moments(mean.get(), deviation.get(), absolute.get())
        })
    }
}

impl<N: Source, C: Change> Source for Relayered<N, C> {
    #[inline]
    fn check(&self, usage: Usage) -> Result<(), Error> {
        self.source.check(self.change.check(usage)?)
    }
}

impl<T: Real, const D: usize, N, C: Change> Wrapper<T, D> for Relayered<N, C> {
    const RELAYERS: bool = true;

    #[inline(always)]
    fn relayer(&self, layer: &Layer<T, D>) -> Layer<T, D> {
        self.change.layer(layer)
    }

    #[inline(always)]
    fn visit<'a, R>(
        &self,
        visit: &mut Visit<'a, T>,
        inner: impl FnOnce(&mut Visit<'a, T>) -> R,
    ) -> R {
        let result = inner(visit);
        let source = visit.reported();
        visit.report(|| self.change.profile(source));
        result
    }
}

impl<T: Real, const D: usize, N: Noise<T, D> + Source, C: Change> Noise<T, D> for Relayered<N, C> {
    hooks!(D: checked);
    forward_hooks!(self => self.source);

    #[inline]
    fn profile(&self) -> Profile<T> {
        let source = self.source.profile();
        self.change.profile(source).after(&[source])
    }

    #[inline]
    fn outline(&self) -> Outline {
        self.change.outline::<T, D>(self.source.outline())
    }
}
