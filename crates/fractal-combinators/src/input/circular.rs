use noise_core::machinery::check_reach;
use noise_core::{Error, Layer, Noise, Profile, Real, Source, Usage};
use noise_math::Parameter;
use noise_math::lanes::{Lanes, Simd};

use super::{MapRule, mapped_gradients, mapped_link, mapped_values};
use crate::link::checks::{fits, moved};
use crate::link::formulas::sin_cos;
use crate::link::slices::{locate, view};
use crate::link::{
    Differentiable, Interval, Jet, Link, Outline, Region, Scratch, Sites, Sources, frequency, hooks,
};

/// A noise whose last coordinate is an angle around a circle. Made by [`circular`](crate::Compose::circular).
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Circular<N> {
    pub(crate) source: N,
    pub(crate) radius: Parameter,
}

/// Its radius.
struct Circle(Parameter);

impl<const D: usize, const E: usize> MapRule<D, E> for Circle {
    #[inline(always)]
    fn forward<S: Simd>(&self) -> impl Fn([Lanes<S>; D]) -> [Lanes<S>; E] {
        let radius = Lanes::splat(self.0.get());
        #[inline(always)]
        move |point| {
            let ((sine, cosine), mut image) = (sin_cos(point[D - 1]), [radius; E]);
            image[..D].copy_from_slice(&point);
            (image[E - 2], image[E - 1]) = (radius * cosine, radius * sine);
            image
        }
    }

    #[inline(always)]
    fn backward<S: Simd>(&self) -> impl Fn([Lanes<S>; D], [Lanes<S>; E]) -> [Lanes<S>; D] {
        let radius = Lanes::splat(self.0.get());
        #[inline(always)]
        move |mut point, gradient| {
            let (sine, cosine) = sin_cos(point[D - 1]);
            point.copy_from_slice(&gradient[..D]);
            point[D - 1] = radius * (gradient[E - 1] * cosine - gradient[E - 2] * sine);
            point
        }
    }
}

impl<N: Source> Source for Circular<N> {
    #[inline]
    fn check(&self, usage: Usage) -> Result<(), Error> {
        usage.refuse_tiling("circular")?;
        self.radius.check_positive("radius")?;
        self.source.check(
            usage.dimensions().map_or(usage, |dimensions| usage.in_dimensions(dimensions + 1)),
        )
    }
}

macro_rules! circular {
    ($($D:tt => $E:tt),*) => {$(
        mapped_link!(
            [] Circular<N>, $D => $E, |self, layer| &Circle(self.radius), Layer::new(layer.seed()).with_spacing(layer.spacing());

            #[inline]
            fn own_outline(&self) -> Outline {
                frequency::sized_like(self.source.outline())
            }

            #[inline]
            fn bounds_within(&self, layer: &Layer<T, $D>, _: &Region<T, $D>) -> Interval<T> {
                self.source.layer_bounds(&Layer::new(layer.seed()).with_spacing(layer.spacing()), &[Interval::all(); $E])
            }
        );

        impl<T: Real, N: Noise<T, $E> + Source> Noise<T, $D> for Circular<N> {
            hooks!($D: values gradients);

            #[inline]
            fn check_layer(&self, layer: &Layer<T, $D>) -> Result<(), Error> {
                check_reach(layer)?;
                self.source.check_layer(&moved(&Layer::new(0), [fits("radius", self.radius)?; $E]))
            }

            #[inline]
            fn profile(&self) -> Profile<T> {
                self.source.profile()
            }
        }
    )*};
}
circular!(1 => 2, 2 => 3, 3 => 4);
