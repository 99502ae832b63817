//! The choice between the paths of Worley noise.

use core::marker::PhantomData;

use noise_math::Real;
use noise_math::lanes::{Lanes, Simd};
#[cfg(feature = "_record")]
use noise_math::recording::Recorder;

use super::measure::Measure;
use super::search::{self, Wanted};
use super::{Norm, descent, nearby};
use crate::Layer;
use crate::bases::Options;
use crate::bases::hash::{self, Hash};
use crate::machinery::Slab;
use crate::machinery::formula::{Formula, Jets, OctaveLanes, Setup, Sum};

/// The formula of Worley noise.
pub(crate) struct Nearest<H>(PhantomData<H>);

impl<H: Hash> Formula for Nearest<H> {
    const PAIRED_UP_TO: usize = 2;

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
