//! What a link states, if it moves each point by a formula.

use noise_core::{Error, Real, Usage};
use noise_math::Parameter;
use noise_math::lanes::{Lanes, Simd};

#[cfg(feature = "_record")]
use crate::link::recorded::{Point, held_still};
use crate::link::slices::each;

/// The settings of a map that keeps the dimension.
pub trait Motion {
    /// Whether each coordinate depends on itself alone, so that a grid stays a grid.
    const SEPARABLE: bool = false;

    /// Whether each coordinate is monotone in each of those given.
    const MONOTONE: bool = Self::SEPARABLE;

    fn check(&self, usage: Usage) -> Result<(), Error>;

    /// The axes that it mixes.
    #[inline]
    fn mixed(&self) -> u8 {
        0b1111
    }

    /// The factor by which it scales lengths, if it does.
    #[inline]
    fn scale(&self) -> Option<Parameter> {
        None
    }

    /// Checks that the settings fit the float, and says how far they move a point on each axis.
    #[inline]
    fn check_float<T: Real, const D: usize>(&self) -> Result<[T; D], Error> {
        Ok([T::ZERO; D])
    }
}

/// The one formula of a map from `D` coordinates to `E`, for points, slices, gradients and shaders.
pub trait MapRule<const D: usize, const E: usize> {
    fn forward<S: Simd>(&self) -> impl Fn([Lanes<S>; D]) -> [Lanes<S>; E];

    /// Given a point, and the gradient at its image, the gradient at the point.
    fn backward<S: Simd>(&self) -> impl Fn([Lanes<S>; D], [Lanes<S>; E]) -> [Lanes<S>; D];

    /// Writes the images of the points. A map that branches on its settings has a loop for each branch.
    #[inline(always)]
    fn write_images<const MANY: bool, T: Real>(&self, points: [&[T]; D], images: [&mut [T]; E]) {
        let forward = self.forward();
        each::<MANY, T, D, E>(
            points,
            images,
            #[inline(always)]
            move |point, _| forward(point),
        );
    }
}

/// A map at work on slices. A [`MapRule`] gives this; only a closure needs its own.
pub(super) trait PointMap<T: Real, const D: usize, const E: usize> {
    /// Writes the images of the points.
    fn map_forward<const MANY: bool>(&self, points: [&[T]; D], images: [&mut [T]; E]);

    /// Replaces the points by the gradients there, from those at their images.
    fn map_backward<const MANY: bool>(&self, at_images: [&[T]; E], points: [&mut [T]; D]);

    /// The image, as steps of a shader.
    #[cfg(feature = "_record")]
    fn record(&self, _point: Point<T, D>) -> Point<T, E> {
        unreachable!("a recipe refuses to make a shader of a closure")
    }
}

impl<T: Real, const D: usize, const E: usize, M: MapRule<D, E>> PointMap<T, D, E> for M {
    #[inline(always)]
    fn map_forward<const MANY: bool>(&self, points: [&[T]; D], images: [&mut [T]; E]) {
        self.write_images::<MANY, T>(points, images);
    }

    #[inline(always)]
    fn map_backward<const MANY: bool>(&self, at_images: [&[T]; E], points: [&mut [T]; D]) {
        let backward = self.backward();
        each::<MANY, T, E, D>(
            at_images,
            points,
            #[inline(always)]
            move |gradient, point| backward(point, gradient),
        );
    }

    #[cfg(feature = "_record")]
    fn record(&self, point: Point<T, D>) -> Point<T, E> {
        use noise_math::array::from_fn;

        let (still, backward) = (held_still(point), self.backward());
        let image = self.forward()(still);
        from_fn(|part| {
            let unit = from_fn(|other| Lanes::number(f64::from(other == part)));
            image[part].following(&point, &backward(still, unit))
        })
    }
}
