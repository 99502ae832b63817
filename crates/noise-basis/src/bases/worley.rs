//! Worley noise: its settings, and the choice between its paths.

mod around;
mod band;
mod descent;
mod found;
mod measure;
mod nearby;
mod profile;
mod search;

use noise_math::lanes::{Lanes, Simd};
use noise_math::{Parameter, Real};

pub(super) use self::measure::Cells;
use self::measure::Measure;
use super::{Options, hash};
use crate::machinery::Slab;
use crate::machinery::formula::{Formula, Jets, OctaveLanes, Setup, Sum, hooks_by_formula};
use crate::{Error, Layer, Noise, Profile, Source, Usage};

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
}

/// Worley's cellular noise: distances, in cells, to random feature points.
///
/// Each unit cell holds one point, at its centre plus jitter · U for U uniform in ±½ on each axis.
/// The search widens until no unseen cell could hold a nearer point, so F1 and F2 are exact for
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
        Ok(self.jitter.check("jitter", 0.0..=1.0, "from 0 to 1")?)
    }
}

impl<T: Real, const D: usize> Noise<T, D> for Worley {
    hooks_by_formula!(Nearest, self => Options { cells: Cells::new(self), ..Options::NONE });

    #[inline]
    fn profile(&self) -> Profile<T> {
        profile::of::<T, D>(self)
    }
}

/// The formula of Worley noise.
pub(crate) enum Nearest {}

impl Formula for Nearest {
    const PAIRED_UP_TO: usize = 0;

    #[inline(always)]
    fn setup<T: Real, const D: usize>(_options: &Options<T>, layer: &Layer<T, D>) -> Setup<T, D> {
        hash::lattice(layer, layer.amplitude())
    }

    #[inline(always)]
    fn evaluate<S: Simd, const D: usize, const GRADIENT: bool>(
        options: &Options<S::Real>,
        octave: &OctaveLanes<'_, S, D>,
        point: [Lanes<S>; D],
    ) -> Jets<S, D> {
        let measure = Measure { cells: options.cells, octave: *octave };
        if const { !GRADIENT && (D == 2 || D == 3) } && measure.cells.is_euclidean_distance() {
            if let Some(value) = nearby::value(&measure, point) {
                return (value, point);
            }
            core::hint::cold_path();
        }
        search::evaluate(measure, point, GRADIENT)
    }

    #[inline(always)]
    fn grid<T: Real, const D: usize>(sum: &Sum<'_, T, D>, slab: &Slab<'_, T, D>, out: &mut [T]) {
        descent::fill(sum, slab, out);
    }
}
