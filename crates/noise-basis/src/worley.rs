//! Worley noise: its settings, and the choice between its paths.

mod findings;
mod measure;
mod nearby;
mod profile;
mod search;
mod strip;

use noise_math::{Parameter, Real, vectorize};

use self::findings::{Distances, Features, Findings};
use self::measure::Measure;
use self::nearby::Nearby;
use self::search::Search;
use crate::kernel::{Kernel, LANES, checked_by_source, for_each_group, for_each_pass, store_group};
use crate::rounding::{AnySize, InLoop};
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

    /// Whether this is a Euclidean distance, which has paths of its own, and if so whether it needs F2.
    #[inline(always)]
    fn euclidean_needs_second(&self) -> Option<bool> {
        (self.norm == Norm::Euclidean && self.output != WorleyOutput::Cell)
            .then_some(self.output != WorleyOutput::F1)
    }

    /// The value at one point, by the full search.
    fn search_point<T: Real, const D: usize, F: Findings<T, D, 1>>(
        &self,
        measure: &Measure<T, D>,
        point: [T; D],
    ) -> F {
        let mut found = F::new();
        Search::new().run::<AnySize>(
            measure,
            point.each_ref().map(core::array::from_ref),
            &mut found,
        );
        found
    }

    /// The values at many points, by the full search.
    #[inline(always)]
    fn search_block<T: Real, const D: usize, F: Findings<T, D, LANES>>(
        &self,
        layers: &[Layer<T, D>],
        points: [&[T]; D],
        out: &mut [T],
    ) {
        let (search, found) = (&mut Search::new(), &mut F::new());
        for_each_pass(layers, points, out, |layer, points, out, add| {
            vectorize(
                #[inline(always)]
                || {
                    let measure = Measure::new(self, layer);
                    for_each_group(
                        points,
                        #[inline(always)]
                        |first, group| {
                            search.run::<InLoop>(&measure, group, found);
                            store_group(
                                &found.values(&measure, self.output),
                                &mut out[first..],
                                add,
                            );
                        },
                    );
                },
            );
        });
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
        let measure = &Measure::new(self, layer);
        if const { D == 2 } {
            let value = match self.euclidean_needs_second() {
                Some(false) => Nearby::<T, D, false>::new(self, *measure).value::<AnySize>(point),
                Some(true) => Nearby::<T, D, true>::new(self, *measure).value::<AnySize>(point),
                None => T::NAN,
            };
            if !value.is_nan() {
                return value;
            }
        }
        let [value] = match self.output {
            WorleyOutput::F1 => self
                .search_point::<T, D, Distances<T, 1, false>>(measure, point)
                .values(measure, self.output),
            WorleyOutput::Cell => self
                .search_point::<T, D, Features<T, D, 1>>(measure, point)
                .values(measure, self.output),
            _ => self
                .search_point::<T, D, Distances<T, 1, true>>(measure, point)
                .values(measure, self.output),
        };
        value
    }

    fn point_gradient(&self, layer: &Layer<T, D>, point: [T; D]) -> (T, [T; D]) {
        let measure = &Measure::new(self, layer);
        let found: Features<T, D, 1> = self.search_point(measure, point);
        (found.values(measure, self.output)[0], found.gradient(measure, self.output, 0))
    }

    fn block_values(&self, layers: &[Layer<T, D>], points: [&[T]; D], out: &mut [T]) {
        if const { D == 2 } {
            match self
                .euclidean_needs_second()
                .filter(|_| layers.iter().all(|layer| layer.period() == [T::ZERO; D]))
            {
                Some(false) => return nearby::block::<T, D, false>(self, layers, points, out),
                Some(true) => return nearby::block::<T, D, true>(self, layers, points, out),
                None => {}
            }
        }
        match self.output {
            WorleyOutput::F1 => {
                self.search_block::<T, D, Distances<T, LANES, false>>(layers, points, out)
            }
            WorleyOutput::Cell => {
                self.search_block::<T, D, Features<T, D, LANES>>(layers, points, out)
            }
            _ => self.search_block::<T, D, Distances<T, LANES, true>>(layers, points, out),
        }
    }

    fn block_gradients(
        &self,
        layer: &Layer<T, D>,
        points: [&[T]; D],
        out: &mut [T],
        gradients: [&mut [T]; D],
    ) {
        let (search, found, measure) =
            (&mut Search::new(), &mut Features::new(), &Measure::new(self, layer));
        for_each_group(points, |first, group| {
            vectorize(
                #[inline(always)]
                || search.run::<InLoop>(measure, group, found),
            );
            store_group(&found.values(measure, self.output), &mut out[first..], false);
            for lane in 0..LANES.min(out.len() - first) {
                for (axis, slope) in
                    found.gradient(measure, self.output, lane).into_iter().enumerate()
                {
                    gradients[axis][first + lane] = slope;
                }
            }
        });
    }

    fn tile_values(
        &self,
        layers: &[Layer<T, D>],
        tile: &Tile<'_, T, D>,
        out: &mut [T],
        stride: usize,
    ) {
        if const { D == 2 } {
            match self.euclidean_needs_second().filter(|_| strip::suits(layers, tile)) {
                Some(false) => return strip::fill::<T, D, false>(self, layers, tile, out, stride),
                Some(true) => return strip::fill::<T, D, true>(self, layers, tile, out, stride),
                None => {}
            }
        }
        crate::noise::tile_by_blocks(self, layers, tile, out, stride);
    }
}
