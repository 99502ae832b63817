//! Worley noise: its settings.

mod around;
mod band;
mod descent;
mod features;
mod formula;
mod found;
mod geometry;
mod measure;
mod nearby;
mod patches;
mod plane;
mod profile;
#[cfg(feature = "_record")]
mod recorded;
mod search;

use noise_math::{Parameter, Real};

pub use self::features::Cellular;
pub(super) use self::features::Features;
pub(super) use self::formula::Nearest;
pub(super) use self::geometry::Cells;
use super::Options;
use super::hash::{Strong, Weak};
use crate::routes::formula::hooks_by_formula;
use crate::{Error, Noise, Plain, Profile, Source, Usage};

/// How [`Worley`] noise measures distance.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Metric {
    /// The straight line: round cells.
    #[default]
    Euclidean,
    /// The sum over the axes: diamonds.
    Manhattan,
    /// The largest over the axes: squares.
    Chebyshev,
    /// (Σ|d|ᵖ)^(1/p) for an exponent p from 1 to 64. Several times slower than the others.
    Minkowski(f64),
}

/// What [`Worley`] noise returns.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WorleyOutput {
    /// The distance to the nearest feature point.
    #[default]
    F1,
    /// The distance to the second nearest.
    F2,
    /// The difference, which is 0 on the borders between cells.
    F2MinusF1,
    /// A uniform random value in [−1, 1] that belongs to the nearest feature point.
    Cell,
    /// The distance to the third nearest.
    F3,
    /// The true distance to the nearest border between cells, for the Euclidean metric.
    ///
    /// Its cracks have one width everywhere, where those of `F2MinusF1` flare. It takes two searches.
    Edge,
}

/// Worley's cellular noise: distances, in cells, to random feature points.
///
/// Each unit cell holds one point, at its centre plus jitter · U for U uniform in ±½ on each axis.
/// The search widens until no unseen cell could hold a nearer point, so every output is exact for
/// every metric. [`Noise::profile`] gives the range, mean and spread of any setting. In 2-D the
/// default has mean 0.43, standard deviation 0.19, and is at most √2.
///
/// ```
/// use noise_basis::prelude::*;
///
/// let cracks = Worley::new().metric(Metric::Manhattan).output(WorleyOutput::F2MinusF1);
/// assert!(cracks.sample(7, [0.3_f32, 1.2]) >= 0.0);
/// assert_eq!(Worley::new().jitter(0.0).sample(7, [0.5, 0.75]), 0.25);
/// ```
///
/// After Worley, "A Cellular Texture Basis Function" (1996).
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Worley {
    norm: Norm,
    exponent: Parameter,
    output: WorleyOutput,
    jitter: Parameter,
}

/// A [`Metric`] without its exponent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Norm {
    Euclidean,
    Manhattan,
    Chebyshev,
    Minkowski,
}

impl Worley {
    /// Euclidean F1 at full jitter.
    pub const fn new() -> Self {
        Self {
            norm: Norm::Euclidean,
            exponent: Parameter::new(2.0),
            output: WorleyOutput::F1,
            jitter: Parameter::new(1.0),
        }
    }

    /// Sets how distance is measured.
    #[inline]
    pub const fn metric(self, metric: Metric) -> Self {
        let (norm, exponent) = match metric {
            Metric::Euclidean => (Norm::Euclidean, 2.0),
            Metric::Manhattan => (Norm::Manhattan, 1.0),
            Metric::Chebyshev => (Norm::Chebyshev, f64::INFINITY),
            Metric::Minkowski(exponent) => (Norm::Minkowski, exponent),
        };
        Self { norm, exponent: Parameter::new(exponent), ..self }
    }

    /// Sets what is returned.
    #[inline]
    pub const fn output(self, output: WorleyOutput) -> Self {
        Self { output, ..self }
    }

    /// Sets how far points stray from their cells' centres, from 0 (a regular lattice) to 1.
    #[inline]
    pub fn jitter(self, jitter: impl Into<f64>) -> Self {
        self.with_jitter(jitter.into())
    }

    /// The same, for this project's constant chains.
    #[doc(hidden)]
    #[inline]
    pub const fn with_jitter(self, jitter: f64) -> Self {
        Self { jitter: Parameter::new(jitter), ..self }
    }
}

impl Plain<Worley> {
    /// As [`Worley::metric`].
    #[inline]
    pub const fn metric(self, metric: Metric) -> Self {
        Self(self.0.metric(metric))
    }

    /// As [`Worley::output`].
    #[inline]
    pub const fn output(self, output: WorleyOutput) -> Self {
        Self(self.0.output(output))
    }

    /// As [`Worley::jitter`].
    #[inline]
    pub fn jitter(self, jitter: impl Into<f64>) -> Self {
        self.with_jitter(jitter.into())
    }

    /// The same, for this project's constant chains.
    #[doc(hidden)]
    #[inline]
    pub const fn with_jitter(self, jitter: f64) -> Self {
        Self(self.0.with_jitter(jitter))
    }
}

impl Default for Worley {
    fn default() -> Self {
        Self::new()
    }
}

impl Source for Worley {
    #[inline]
    fn check(&self, _usage: Usage) -> Result<(), Error> {
        if self.norm == Norm::Minkowski {
            self.exponent.check("the Minkowski exponent", 1.0..=64.0, "from 1 to 64")?;
        }
        if self.output == WorleyOutput::Edge {
            let allowed = "2 (Euclidean) for the distance to an edge";
            self.exponent.check("the metric's exponent", 2.0..=2.0, allowed)?;
        }
        Ok(self.jitter.check("jitter", 0.0..=1.0, "from 0 to 1")?)
    }
}

impl Source for Plain<Worley> {
    #[inline]
    fn check(&self, usage: Usage) -> Result<(), Error> {
        self.0.check(usage)
    }
}

impl<T: Real, const D: usize> Noise<T, D> for Worley {
    hooks_by_formula!(Nearest<Strong>, self => Options { cells: Cells::new(self), ..Options::NONE });

    #[inline]
    fn profile(&self) -> Profile<T> {
        profile::of::<T, D>(self)
    }
}

impl<T: Real, const D: usize> Noise<T, D> for Plain<Worley> {
    hooks_by_formula!(Nearest<Weak>, self => Options { cells: Cells::new(&self.0), ..Options::NONE });

    #[inline]
    fn profile(&self) -> Profile<T> {
        profile::of::<T, D>(&self.0)
    }
}
