//! Where the nearest feature lies.

use core::marker::PhantomData;

#[cfg(feature = "_record")]
use noise_core::machinery::Recorded;
use noise_core::machinery::{Fold, Sites};
use noise_math::Real;
use noise_math::lanes::{Lanes, Simd};

use super::geometry::Cells;
use super::measure::Measure;
use super::search::{self, Wanted};
use super::{Worley, WorleyOutput, patches};
use crate::bases::Options;
use crate::bases::hash::{self, Hash, Strong, Weak};
use crate::routes::batch;
use crate::routes::formula::{Formula, Jets, OctaveLanes, Setup, Sum, scalar};
#[cfg(feature = "_record")]
use crate::routes::recording;
use crate::{Layer, Plain, Source};

/// [`Worley`] noise, plain or refined, as a division of space into cells. The trait is sealed.
pub trait Cellular: Source + sealed::Sealed {
    /// Hook: the nearest feature to a point.
    #[doc(hidden)]
    fn point_feature<T: Real, const D: usize>(&self, layer: &Layer<T, D>, point: [T; D]) -> [T; D];

    /// Hook: the nearest feature to each point. It may overwrite `spare`.
    #[doc(hidden)]
    fn block_features<T: Real, const D: usize>(
        &self,
        layer: &Layer<T, D>,
        points: [&[T]; D],
        spare: &mut [T],
        features: [&mut [T]; D],
    );

    /// Hook: the same for sites that lie near each other. Returns whether they do.
    #[doc(hidden)]
    fn patch_features<T: Real, const D: usize>(
        &self,
        layer: &Layer<T, D>,
        sites: &Sites<'_, T, D>,
        features: &mut [&mut [T]; D],
    ) -> bool;

    /// Hook: the nearest feature, as steps of a shader.
    #[cfg(feature = "_record")]
    #[doc(hidden)]
    fn record_feature<T: Real, const D: usize>(
        &self,
        layer: &Layer<T, D>,
        point: [Recorded<T>; D],
    ) -> [Recorded<T>; D];
}

mod sealed {
    pub trait Sealed {}
}

macro_rules! cellular {
    ($noise:ty, $hash:ty, $self:ident => $worley:expr) => {
        impl $noise {
            /// Where the feature point lies that is nearest to `point`, or NaNs if a setting is invalid.
            ///
            /// Every point of a cell gets the same bits, so it can serve as the cell's name.
            ///
            /// ```
            /// use noise_basis::prelude::*;
            ///
            /// let [x, y]: [f64; 2] = Worley::new().nearest_feature(7, [0.3, 1.2]);
            /// let distance: f64 = Worley::new().sample(7, [0.3, 1.2]);
            /// assert!(((x - 0.3).hypot(y - 1.2) - distance).abs() < 1e-12);
            /// ```
            pub fn nearest_feature<T: Real, const D: usize>(&self, seed: u64, point: [T; D]) -> [T; D] {
                if self.validate().is_ok() && point.iter().all(|coordinate| coordinate.is_finite()) {
                    self.point_feature(&Layer::new(seed), point)
                } else {
                    [T::NAN; D]
                }
            }
        }

        impl sealed::Sealed for $noise {}

        impl Cellular for $noise {
            #[inline]
            fn point_feature<T: Real, const D: usize>(&$self, layer: &Layer<T, D>, point: [T; D]) -> [T; D] {
                scalar::<Features<$hash>, T, D, true>(&options($worley), layer, &point).1
            }

            #[inline]
            fn block_features<T: Real, const D: usize>(
                &$self,
                layer: &Layer<T, D>,
                points: [&[T]; D],
                spare: &mut [T],
                features: [&mut [T]; D],
            ) {
                batch::gradients::<Features<$hash>, T, D>(&options($worley), layer, points, spare, features);
            }

            #[inline]
            fn patch_features<T: Real, const D: usize>(&$self, layer: &Layer<T, D>, sites: &Sites<'_, T, D>, features: &mut [&mut [T]; D]) -> bool {
                let sum = Sum { options: &options($worley), layers: core::slice::from_ref(layer), fold: &Fold::plain() };
                patches::write::<$hash, T, D>(&sum, sites, features) > 0
            }

            #[cfg(feature = "_record")]
            fn record_feature<T: Real, const D: usize>(&$self, layer: &Layer<T, D>, point: [Recorded<T>; D]) -> [Recorded<T>; D] {
                let options @ Options { cells, .. } = options::<T>($worley);
                recording::octave::<Features<$hash>, T, D>((&options, layer), point, true, &|octave, point| {
                    super::recorded::evaluate(Measure::<_, D, $hash>::new(cells, *octave), point, Wanted::Position)
                })
                .1
            }
        }
    };
}

cellular!(Worley, Strong, self => self);
cellular!(Plain<Worley>, Weak, self => &self.0);

#[inline(always)]
fn options<T: Real>(worley: &Worley) -> Options<T> {
    Options { cells: Cells::new(&worley.output(WorleyOutput::F1)), ..Options::NONE }
}

/// F1, with the nearest feature in place of the gradient.
pub(crate) struct Features<H>(PhantomData<H>);

impl<H: Hash> Formula for Features<H> {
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
        search::evaluate(Measure::<S, D, H>::new(options.cells, *octave), point, Wanted::Position)
    }
}
