//! Worley noise: its settings, and the choice between its paths.

mod measure;
mod profile;
mod search;
mod strip;

use noise_math::{Parameter, Real, vectorize};

use self::measure::Measure;
use self::search::{Distances, Features, Search};
use crate::kernel::{LANES, checked_by_source, for_each_group, load_group};
use crate::{Error, Layer, Noise, Profile, Source, Tile, Usage};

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
        Self { jitter: Parameter::new(jitter.into()), ..self }
    }

    /// Whether this is Euclidean F1, which has paths of its own.
    #[inline(always)]
    fn is_usual(&self) -> bool {
        self.norm == Norm::Euclidean && self.output == WorleyOutput::F1
    }

    /// The values at a group of points.
    #[inline(always)]
    fn values<T: Real, const D: usize, const L: usize, const VECTOR: bool>(
        &self,
        search: &mut Search<T, D, L>,
        measure: &Measure<T, D>,
        points: &[[T; L]; D],
    ) -> [T; L] {
        match self.output {
            WorleyOutput::F1 if self.is_usual() => {
                let measure = measure.euclidean();
                search
                    .run::<VECTOR, Distances<T, L, false>>(&measure, points)
                    .values(&measure, self.output)
            }
            WorleyOutput::F1 => search
                .run::<VECTOR, Distances<T, L, false>>(measure, points)
                .values(measure, self.output),
            WorleyOutput::Cell => search
                .run::<VECTOR, Features<T, D, L>>(measure, points)
                .values(measure, self.output),
            _ => search
                .run::<VECTOR, Distances<T, L, true>>(measure, points)
                .values(measure, self.output),
        }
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
    checked_by_source!();

    #[inline]
    fn profile(&self) -> Profile<T> {
        profile::of::<T, D>(self)
    }

    fn point_value(&self, layer: &Layer<T, D>, point: [T; D]) -> T {
        self.values::<T, D, 1, false>(
            &mut Search::new(),
            &Measure::new(self, layer),
            &point.map(|x| [x]),
        )[0]
    }

    fn point_gradient(&self, layer: &Layer<T, D>, point: [T; D]) -> (T, [T; D]) {
        let measure = Measure::new(self, layer);
        let found: Features<T, D, 1> = Search::new().run::<false, _>(&measure, &point.map(|x| [x]));
        (found.values(&measure, self.output)[0], found.gradient(&measure, self.output, 0))
    }

    fn block_values(&self, layers: &[Layer<T, D>], points: [&[T]; D], out: &mut [T]) {
        let search = &mut Search::new();
        vectorize(
            #[inline(always)]
            || {
                for_each_group(
                    layers,
                    points,
                    out,
                    #[inline(always)]
                    |layer, group| {
                        self.values::<T, D, LANES, true>(search, &Measure::new(self, layer), group)
                    },
                );
            },
        );
    }

    fn block_gradients(
        &self,
        layer: &Layer<T, D>,
        points: [&[T]; D],
        out: &mut [T],
        gradients: [&mut [T]; D],
    ) {
        let (search, measure) = (&mut Search::new(), Measure::new(self, layer));
        for (first, out) in (0..).step_by(LANES).zip(out.chunks_mut(LANES)) {
            let found: Features<T, D, LANES> = vectorize(
                #[inline(always)]
                || search.run::<true, _>(&measure, &load_group(points, first)),
            );
            out.copy_from_slice(&found.values(&measure, self.output)[..out.len()]);
            for lane in 0..out.len() {
                for (axis, slope) in
                    found.gradient(&measure, self.output, lane).into_iter().enumerate()
                {
                    gradients[axis][first + lane] = slope;
                }
            }
        }
    }

    fn tile_values(
        &self,
        layers: &[Layer<T, D>],
        tile: &Tile<'_, T, D>,
        out: &mut [T],
        stride: usize,
    ) {
        if const { D == 2 } && self.is_usual() && strip::suits(layers, tile) {
            strip::fill(self, layers, tile, out, stride);
        } else {
            crate::noise::tile_by_blocks(self, layers, tile, out, stride);
        }
    }
}
