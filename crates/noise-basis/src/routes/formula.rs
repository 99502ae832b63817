//! What a basis supplies, and the hooks of `Noise` that it gets for that.

use noise_core::machinery::engine::Octave;
use noise_core::machinery::{Fold, Shape, Sites, Slab};
use noise_math::lanes::{Lanes, One, Simd, Words, one, unit, unrolled};
#[cfg(feature = "_record")]
use noise_math::recording::Recorder;
use noise_math::{PRECOMPILES, Real};

use super::batch;
use super::widths::HAS_SWEEP;
use crate::Layer;
use crate::bases::Options;

/// Values, and their gradients.
pub(crate) type Jets<S, const D: usize> = (Lanes<S>, [Lanes<S>; D]);

/// A lattice's period in cells on each axis, or 0, and the reciprocal of that.
pub(crate) type Period<T, const D: usize> = [[T; 2]; D];

/// The periods of the octaves in a vector.
#[derive(Clone, Copy)]
pub(crate) enum Periods<'a, S: Simd, const D: usize> {
    Alike(&'a Period<S::Real, D>),
    ByLane(&'a Period<Lanes<S>, D>),
}

impl<S: Simd, const D: usize> Periods<'_, S, D> {
    #[inline(always)]
    pub(crate) fn on(self, axis: usize) -> [Lanes<S>; 2] {
        match self {
            Self::Alike(period) => [Lanes::splat(period[axis][0]), Lanes::splat(period[axis][1])],
            Self::ByLane(period) => period[axis],
        }
    }
}

/// An octave, and its period if it has one.
#[derive(Clone, Copy)]
pub(crate) struct Setup<T, const D: usize> {
    pub(crate) octave: Octave<T>,
    pub(crate) period: Option<Period<T, D>>,
}

/// An octave in each lane: the same for all the points of a batch, or several for one point.
#[derive(Clone, Copy)]
pub(crate) struct OctaveLanes<'a, S: Simd, const D: usize> {
    pub(crate) frequency: [Lanes<S>; D],
    pub(crate) keys: [Words<S>; 4],
    pub(crate) height: Lanes<S>,
    pub(crate) period: Option<Periods<'a, S, D>>,
}

impl<S: Simd, const D: usize> OctaveLanes<'_, S, D> {
    /// The same octave in every lane, with no period.
    #[inline(always)]
    pub(crate) fn of(octave: &Octave<S::Real>) -> Self {
        unit!(S, {
            let height = Lanes::splat(octave.height);
            let (mut frequency, mut keys) = ([height; D], [Words::splat(octave.keys[1]); 4]);
            unrolled!(axis < D => {
                frequency[axis] = Lanes::splat(octave.frequency[axis]);
                keys[axis] = Words::splat(octave.keys[axis]);
            });
            OctaveLanes { frequency, keys, height, period: None }
        })
    }
}

impl<T: Real, const D: usize> Setup<T, D> {
    #[inline(always)]
    pub(crate) fn lanes<S: Simd<Real = T>>(&self) -> OctaveLanes<'_, S, D> {
        OctaveLanes {
            period: self.period.as_ref().map(Periods::Alike),
            ..OctaveLanes::of(&self.octave)
        }
    }
}

/// An octave's [cost](noise_core::machinery::Outline::list_cost) in a list.
pub(crate) const LIST_COST: u32 = 16;

/// The mathematics of a basis.
pub(crate) trait Formula: Sized + 'static {
    /// Up to this dimension it is too short a chain of steps to keep a processor busy, so a batch
    /// takes two registers at a time.
    const PAIRED_UP_TO: usize;
    /// Whether it is in such common use that it has every kernel, for every instruction set.
    const IS_COMMON: bool = true;
    /// By dimension, the octaves that its own [`evaluate_few`](Self::evaluate_few) takes.
    const FEW: [usize; 4] = [0; 4];

    /// An octave's [cost](noise_core::machinery::Outline::grid_cost) on a grid.
    const GRID_COST: u32 = LIST_COST;

    fn setup<T: Real, const D: usize>(options: &Options<T>, layer: &Layer<T, D>) -> Setup<T, D>;

    /// The most that its gradient's length can be, at a height and a frequency of 1.
    ///
    /// Where corners hold gradients, it is the maximum over a cell and over directions of the sum of what each
    /// corner can add to the slope, given the best gradient that it could have.
    #[inline(always)]
    fn steepest<T: Real, const D: usize>(_options: &Options<T>) -> f32 {
        f32::INFINITY
    }

    /// The values at some points, and the gradients if they are wanted.
    fn evaluate<S: Simd, const D: usize, const GRADIENT: bool>(
        options: &Options<S::Real>,
        octave: &OctaveLanes<'_, S, D>,
        point: [Lanes<S>; D],
    ) -> Jets<S, D>;

    /// Makes what an octave has from its layer's seed follow a shader's own.
    #[cfg(feature = "_record")]
    fn reseed<T: Real, const D: usize>(
        layer: &Layer<T, D>,
        octave: &mut OctaveLanes<'_, Recorder<T>, D>,
    ) {
        let first = noise_math::child_seed::<T>(layer.seed(), 0);
        let words =
            [first, noise_math::child_seed::<T>(first, 0)].map(noise_math::recording::seed_words);
        for axis in 0..4 {
            let bias = if axis < D { crate::bases::hash::key_bias::<T>(axis) } else { 0 };
            octave.keys[axis] = words[axis / 2][axis % 2] - Words::splat(bias);
        }
    }

    /// [`evaluate`](Self::evaluate) as steps of a shader. A gradient that is not used is dropped afterwards.
    #[cfg(feature = "_record")]
    fn record<T: Real, const D: usize>(
        options: &Options<T>,
        octave: &OctaveLanes<'_, Recorder<T>, D>,
        point: [Lanes<Recorder<T>>; D],
        _wants_gradient: bool,
    ) -> Jets<Recorder<T>, D> {
        Self::evaluate::<Recorder<T>, D, true>(options, octave, point)
    }

    /// The values of the first [few](Self::FEW) of eight lanes, at one point. With so few octaves it is
    /// quicker to give each corner or cell a lane.
    #[inline(always)]
    fn evaluate_few<S: Simd, const D: usize>(
        options: &Options<S::Real>,
        octaves: &OctaveLanes<'_, S, D>,
        point: [Lanes<S>; D],
    ) -> Lanes<S> {
        Self::evaluate::<S, D, false>(options, octaves, point).0
    }

    /// Writes what it can [by patches](super::patch): a whole list, or the first columns of a slab. Says how many.
    #[inline(always)]
    fn patches<T: Real, const D: usize>(
        _sum: &Sum<'_, T, D>,
        _sites: &Sites<'_, T, D>,
        _out: &mut [T],
    ) -> usize {
        0
    }

    /// Fills a slab.
    #[inline(always)]
    fn grid<T: Real, const D: usize>(sum: &Sum<'_, T, D>, slab: &Slab<'_, T, D>, out: &mut [T]) {
        batch::over_slab::<Self, T, D>(sum, slab, out);
    }
}

/// Layers of a basis, and how to join them.
#[derive(Clone, Copy)]
pub(crate) struct Sum<'a, T, const D: usize> {
    pub(crate) options: &'a Options<T>,
    pub(crate) layers: &'a [Layer<T, D>],
    pub(crate) fold: &'a Fold<T>,
}

impl<T: Real, const D: usize> Sum<'_, T, D> {
    /// A layer at the amplitude at which the fold takes it.
    #[inline(always)]
    pub(crate) fn as_sampled(&self, layer: &Layer<T, D>) -> Layer<T, D> {
        layer.with_amplitude(if self.fold.shape == Shape::Plain {
            layer.amplitude()
        } else {
            T::ONE
        })
    }

    #[inline(always)]
    pub(crate) fn setup<F: Formula>(&self, layer: &Layer<T, D>) -> Setup<T, D> {
        let mut setup = F::setup(self.options, &self.as_sampled(layer));
        setup.octave.share = layer.amplitude();
        setup
    }
}

/// A basis's [`scalar`].
pub(crate) type Scalar<T, const D: usize> = fn(&Options<T>, &Layer<T, D>, &[T; D]) -> (T, [T; D]);

/// One layer at one point, with no vector.
#[inline(never)]
pub(crate) fn scalar<F: Formula, T: Real, const D: usize, const GRADIENT: bool>(
    options: &Options<T>,
    layer: &Layer<T, D>,
    point: &[T; D],
) -> (T, [T; D]) {
    one_lane::<F, T, D, GRADIENT>(options, layer, point)
}

/// As [`scalar`], but inlined where that pays: in a caller's loop the seed is then hashed once.
/// Firmware has no flash for that, and in a debug build the caller may be unoptimised.
#[inline(always)]
pub(crate) fn scalar_in_place<F: Formula, T: Real, const D: usize, const GRADIENT: bool>(
    options: &Options<T>,
    layer: &Layer<T, D>,
    point: &[T; D],
) -> (T, [T; D]) {
    if const { F::IS_COMMON && D < 4 && HAS_SWEEP && !PRECOMPILES } {
        one_lane::<F, T, D, GRADIENT>(options, layer, point)
    } else {
        scalar::<F, T, D, GRADIENT>(options, layer, point)
    }
}

#[inline(always)]
fn one_lane<F: Formula, T: Real, const D: usize, const GRADIENT: bool>(
    options: &Options<T>,
    layer: &Layer<T, D>,
    point: &[T; D],
) -> (T, [T; D]) {
    let (mut lanes, mut gradient) = ([one(T::ZERO); D], *point);
    unrolled!(axis < D => { lanes[axis] = one(point[axis]); });
    let setup = F::setup(options, layer);
    let (value, slopes) = F::evaluate::<One<T>, D, GRADIENT>(options, &setup.lanes(), lanes);
    unrolled!(axis < if GRADIENT { D } else { 0 } => { gradient[axis] = slopes[axis].get(); });
    (value.get(), gradient)
}

/// [`Formula::grid`], in a function that can be compiled beforehand.
#[cfg_attr(not(target_os = "none"), inline(never))]
#[cfg_attr(target_os = "none", inline(always))]
pub(crate) fn grid<F: Formula, T: Real, const D: usize>(
    sum: &Sum<'_, T, D>,
    slab: &Slab<'_, T, D>,
    out: &mut [T],
) {
    if slab.count() > 0 {
        F::grid(sum, slab, out);
    }
}

/// Joins layers by any fold, and says whether it has.
#[inline(always)]
pub(crate) fn folded<F: Formula, T: Real, const D: usize>(
    sum: &Sum<'_, T, D>,
    sites: &Sites<'_, T, D>,
    out: &mut [T],
) -> bool {
    if const { !HAS_SWEEP } || sum.layers.len() > noise_core::machinery::MOST_LAYERS {
        return false;
    } else if sum.fold.components > 1 {
        return F::patches(sum, sites, out) > 0;
    }
    match sites {
        Sites::Points(points) => batch::values::<F, T, D>(sum, *points, out),
        Sites::Slab(slab) => grid::<F, T, D>(sum, slab, out),
    }
    true
}

/// Every method of `Noise` but `profile`, for a basis with this formula and these options.
macro_rules! hooks_by_formula {
    ($formula:ty, $self:ident => $options:expr) => {
        #[inline(always)]
        fn sample(&self, seed: u64, point: [T; D]) -> T {
            noise_core::machinery::checked_sample::<T, D, false>(self, seed, point).0
        }

        #[inline(always)]
        fn sample_with_gradient(&self, seed: u64, point: [T; D]) -> (T, [T; D]) {
            noise_core::machinery::checked_sample::<T, D, true>(self, seed, point)
        }

        #[inline]
        fn accepts(&self, usage: $crate::Usage) -> Result<(), $crate::Error> {
            $crate::Source::check(self, usage)
        }

        #[inline(always)]
        fn outline(&self) -> noise_core::machinery::Outline {
            use noise_core::machinery::Outline;
            use $crate::routes::formula::{Formula, LIST_COST};
            Outline { signs: 0, grid_cost: <$formula>::GRID_COST, list_cost: LIST_COST, ..Outline::UNKNOWN }
        }

        #[inline]
        fn layer_bounds(&$self, layer: &$crate::Layer<T, D>, region: &noise_core::machinery::Region<T, D>) -> noise_core::machinery::Interval<T> {
            $crate::routes::bounds::of_basis::<$formula, T, D>((&$options, $crate::Noise::<T, D>::profile($self)), layer, region)
        }

        #[inline(always)]
        fn point_value(&$self, layer: &$crate::Layer<T, D>, point: [T; D]) -> T {
            $crate::routes::formula::scalar_in_place::<$formula, T, D, false>(&$options, layer, &point).0
        }

        #[inline(always)]
        fn point_gradient(&$self, layer: &$crate::Layer<T, D>, point: [T; D]) -> (T, [T; D]) {
            $crate::routes::formula::scalar_in_place::<$formula, T, D, true>(&$options, layer, &point)
        }

        #[inline]
        fn point_sum(&self, layers: &[$crate::Layer<T, D>], point: [T; D], sum: T) -> T {
            self.visit_sum(layers, point, sum, &mut noise_core::machinery::Visit::plain())
        }

        #[inline]
        fn point_gradient_sum(&self, layers: &[$crate::Layer<T, D>], point: [T; D], sum: (T, [T; D])) -> (T, [T; D]) {
            self.visit_gradient_sum(layers, point, sum, &mut noise_core::machinery::Visit::plain())
        }

        #[inline]
        fn visit_sum(&$self, layers: &[$crate::Layer<T, D>], point: [T; D], sum: T, visit: &mut noise_core::machinery::Visit<'_, T>) -> T {
            use $crate::routes::{formula::scalar, point::engine};
            visit.report(|| $crate::Noise::<T, D>::profile($self));
            $crate::routes::point::visit::<T, D, false>((&$options, scalar::<$formula, T, D, false>, engine::<$formula, T, D>), layers, &point, (sum, point), visit).0
        }

        #[inline]
        fn visit_gradient_sum(&$self, layers: &[$crate::Layer<T, D>], point: [T; D], sum: (T, [T; D]), visit: &mut noise_core::machinery::Visit<'_, T>) -> (T, [T; D]) {
            use $crate::routes::{formula::scalar, point::engine};
            visit.report(|| $crate::Noise::<T, D>::profile($self));
            $crate::routes::point::visit::<T, D, true>((&$options, scalar::<$formula, T, D, true>, engine::<$formula, T, D>), layers, &point, sum, visit)
        }

        #[inline(always)]
        fn point_engine(&$self, _layers: &mut [$crate::Layer<T, D>]) -> Option<noise_core::machinery::Engine<T, D>> {
            $crate::routes::point::engine::<$formula, T, D>(&$options)
        }

        #[cfg(feature = "_record")]
        #[inline]
        fn record(&$self, layer: &$crate::Layer<T, D>, point: [noise_core::machinery::Recorded<T>; D]) -> noise_core::machinery::Recorded<T> {
            if const { !T::IS_TRACED } { point[0] } else { $crate::routes::recording::basis::<$formula, T, D>(&$options, layer, point) }
        }

        #[inline]
        fn block_values(&$self, layers: &[$crate::Layer<T, D>], points: [&[T]; D], out: &mut [T]) {
            let sum = $crate::routes::formula::Sum { options: &$options, layers, fold: &noise_core::machinery::Fold::plain() };
            $crate::routes::batch::values::<$formula, T, D>(&sum, points, out);
        }

        #[inline]
        fn block_gradients(&$self, layer: &$crate::Layer<T, D>, points: [&[T]; D], out: &mut [T], gradients: [&mut [T]; D]) {
            $crate::routes::batch::gradients::<$formula, T, D>(&$options, layer, points, out, gradients);
        }

        #[inline]
        fn tile_values(&self, layers: &[$crate::Layer<T, D>], tile: &$crate::Tile<'_, T, D>, out: &mut [T], stride: usize) {
            self.slab_values(layers, &tile.slab(stride), out);
        }

        #[inline]
        fn slab_values(&$self, layers: &[$crate::Layer<T, D>], slab: &noise_core::machinery::Slab<'_, T, D>, out: &mut [T]) {
            let sum = $crate::routes::formula::Sum { options: &$options, layers, fold: &noise_core::machinery::Fold::plain() };
            $crate::routes::formula::grid::<$formula, T, D>(&sum, slab, out);
        }

        #[inline]
        fn fold_values(&$self, layers: &[$crate::Layer<T, D>], fold: &noise_core::machinery::Fold<T>, sites: &noise_core::machinery::Sites<'_, T, D>, out: &mut [T]) -> bool {
            let sum = $crate::routes::formula::Sum { options: &$options, layers, fold };
            $crate::routes::formula::folded::<$formula, T, D>(&sum, sites, out)
        }
    };
}
pub(crate) use hooks_by_formula;
