//! A vector of independent copies of a noise.

use noise_core::{Error, Layer, Noise, Profile, Real, Source, Usage};

use super::{Field, component_layer};
#[cfg(feature = "_record")]
use crate::link::recorded::Point;
use crate::link::sources::together;
use crate::link::{Interval, Region, Scratch, Sites, Sources};

/// Independent copies of a noise as the components of a vector. Made by
/// [`vector2`](crate::Compose::vector2) and [`vector3`](crate::Compose::vector3).
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Vector<N, const C: usize>(pub(crate) N);

impl<N: Source, const C: usize> Vector<N, C> {
    #[inline]
    pub(super) fn check(&self, usage: Usage) -> Result<(), Error> {
        self.0.check(usage)
    }
}

impl<T: Real, const D: usize, const C: usize, N: Noise<T, D>> Field<T, D, C> for Vector<N, C> {
    const BUFFERS: usize = if noise_math::SMALL_STACK { 0 } else { C };

    #[inline(always)]
    fn vectors<const MANY: bool>(
        &self,
        layer: &Layer<T, D>,
        sites: &Sites<'_, T, D>,
        out: [&mut [T]; C],
        mut scratch: Scratch<'_, T>,
        sources: &mut Sources<'_, '_, T, MANY>,
    ) {
        let all = scratch.take_joined(<Self as Field<T, D, C>>::BUFFERS);
        let are_found =
            together::<MANY, T, D, C>(&self.0, |index| component_layer(layer, index), sites, all);
        for (index, out) in out.into_iter().enumerate() {
            if are_found {
                out.copy_from_slice(&all[index * out.len()..][..out.len()]);
            } else {
                sources.values(&self.0, &component_layer(layer, index), sites, out);
            }
        }
    }

    #[inline(always)]
    fn one_component<const MANY: bool>(
        &self,
        (index, layer): (usize, &Layer<T, D>),
        sites: &Sites<'_, T, D>,
        out: &mut [T],
        _scratch: Scratch<'_, T>,
        sources: &mut Sources<'_, '_, T, MANY>,
    ) {
        sources.values(&self.0, &component_layer(layer, index), sites, out);
    }

    fn component_bounds(
        &self,
        (index, layer): (usize, &Layer<T, D>),
        region: &Region<T, D>,
    ) -> Interval<T> {
        self.0.layer_bounds(&component_layer(layer, index), region)
    }

    fn check_layer(&self, layer: &Layer<T, D>) -> Result<(), Error> {
        self.0.check_layer(layer)
    }

    fn component_profile(source: Profile<T>) -> Profile<T> {
        source
    }

    fn source(&self) -> &impl Noise<T, D> {
        &self.0
    }

    #[cfg(feature = "_record")]
    fn record(&self, layer: &Layer<T, D>, point: Point<T, D>) -> Point<T, C> {
        noise_math::array::from_fn(|component| {
            self.0.record(&component_layer(layer, component), point)
        })
    }
}
