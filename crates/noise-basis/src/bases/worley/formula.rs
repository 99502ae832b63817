//! The choice between the paths of Worley noise.

use core::marker::PhantomData;

use noise_core::machinery::{Sites, Slab};
use noise_math::Real;
use noise_math::array::from_fn;
use noise_math::lanes::{Lanes, Simd, one};
#[cfg(feature = "_record")]
use noise_math::recording::Recorder;

use super::measure::Measure;
use super::search::{self, Wanted};
use super::{Norm, WorleyOutput, descent, nearby, patches};
use crate::Layer;
use crate::bases::Options;
use crate::bases::hash::{self, Hash};
use crate::routes::formula::{Formula, Jets, OctaveLanes, Setup, Sum};

/// The formula of Worley noise.
pub(crate) struct Nearest<H>(PhantomData<H>);

impl<H: Hash> Formula for Nearest<H> {
    const PAIRED_UP_TO: usize = 2;
    const FEW: [usize; 4] = [0, 0, 1, 0];

    /// A distance changes no faster than the point moves, as its own norm measures that.
    #[inline(always)]
    fn steepest<T: Real, const D: usize>(options: &Options<T>) -> f32 {
        let by_norm = match options.cells.norm {
            Norm::Euclidean | Norm::Chebyshev => 1.0,
            Norm::Manhattan => [1.0, 1.415, 1.733, 2.0][D - 1],
            Norm::Minkowski => f32::INFINITY,
        };
        match options.cells.output {
            WorleyOutput::F1 | WorleyOutput::F2 | WorleyOutput::F3 => by_norm,
            WorleyOutput::F2MinusF1 => 2.0 * by_norm,
            WorleyOutput::Cell | WorleyOutput::Edge => f32::INFINITY,
        }
    }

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
        let measure = Measure::<S, D, H>::new(options.cells, *octave);
        let cells = &measure.cells;
        if const { !GRADIENT && D == 1 } {
            // On a line these norms agree to the bit, since the root of a rounded square is exact.
            if (cells.is_euclidean_distance() || cells.is_boxy_distance())
                && let Some(value) = nearby::boxy_value(&measure.by(Norm::Manhattan), point)
            {
                return (value, point);
            }
        } else if const { !GRADIENT && D < 4 } && cells.is_euclidean_distance() {
            if let Some(value) = nearby::value(&measure, point) {
                return (value, point);
            }
            core::hint::cold_path();
        }
        search::evaluate(measure, point, if GRADIENT { Wanted::Gradient } else { Wanted::Value })
    }

    #[inline(always)]
    fn evaluate_few<S: Simd, const D: usize>(
        options: &Options<S::Real>,
        octave: &OctaveLanes<'_, S, D>,
        point: [Lanes<S>; D],
    ) -> Lanes<S> {
        if options.cells.is_euclidean_distance()
            && let Some(value) =
                nearby::value_at_one(&Measure::<S, D, H>::new(options.cells, *octave), point)
        {
            return value;
        }
        // A search of one point is quicker in one lane.
        let first = |lanes: Lanes<S>| one(lanes.to_array()[0]);
        let (frequency, height) =
            (from_fn(|axis| first(octave.frequency[axis])), first(octave.height));
        let keys = from_fn(|axis| first(octave.keys[axis].carried()).to_words());
        let measure = Measure::<_, D, H>::new(
            options.cells,
            OctaveLanes { frequency, keys, height, period: None },
        );
        Lanes::splat(
            search::evaluate(measure, from_fn(|axis| first(point[axis])), Wanted::Value).0.get(),
        )
    }

    #[inline(always)]
    fn patches<T: Real, const D: usize>(
        sum: &Sum<'_, T, D>,
        sites: &Sites<'_, T, D>,
        out: &mut [T],
    ) -> usize {
        let is_of_cells =
            matches!(sum.options.cells.output, WorleyOutput::Cell | WorleyOutput::Edge);
        if is_of_cells && sum.fold.components == 1 {
            patches::write::<H, T, D>(sum, sites, &mut [out])
        } else {
            0
        }
    }

    #[inline(always)]
    fn grid<T: Real, const D: usize>(sum: &Sum<'_, T, D>, slab: &Slab<'_, T, D>, out: &mut [T]) {
        descent::fill::<T, D, H>(sum, slab, out);
    }

    #[cfg(feature = "_record")]
    fn record<T: Real, const D: usize>(
        options: &Options<T>,
        octave: &OctaveLanes<'_, Recorder<T>, D>,
        point: [Lanes<Recorder<T>>; D],
        wants_gradient: bool,
    ) -> Jets<Recorder<T>, D> {
        let wanted = if wants_gradient { Wanted::Gradient } else { Wanted::Value };
        super::recorded::evaluate(Measure::<_, D, H>::new(options.cells, *octave), point, wanted)
    }
}
