use noise_core::machinery::{Stencil, check_reach};
use noise_core::{Error, Layer, Noise, Profile, Real, Source, Usage};
use noise_math::array::from_fn;
use noise_math::lanes::one;

use super::{PointMap, mapped_gradients, mapped_link, mapped_values};
use crate::link::slices::{each, locate, view};
use crate::link::{
    Differentiable, Interval, Jet, Link, Outline, Probe, Region, Scratch, Sites, Sources, blurs,
    frequency, hooks,
};

/// A noise sampled where a closure says. Made by [`map_input`](crate::Compose::map_input).
#[derive(Clone, Copy)]
#[must_use]
pub struct MapInput<N, F, const E: usize> {
    pub(crate) source: N,
    pub(crate) map: F,
}

impl<N: core::fmt::Debug, F, const E: usize> core::fmt::Debug for MapInput<N, F, E> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("MapInput").field("source", &self.source).finish_non_exhaustive()
    }
}

struct ByClosure<'a, F>(&'a F);

impl<T: Real, const D: usize, const E: usize, F: Fn([T; D]) -> [T; E]> PointMap<T, D, E>
    for ByClosure<'_, F>
{
    #[inline(always)]
    fn map_forward<const MANY: bool>(&self, points: [&[T]; D], images: [&mut [T]; E]) {
        let map = self.0;
        each::<MANY, T, D, E>(
            points,
            images,
            #[inline(always)]
            move |point, _| {
                let point = from_fn(|axis| point[axis].get());
                let image = poisoned(map(point), point);
                from_fn(|axis| one(image[axis]))
            },
        );
    }

    #[inline(always)]
    fn map_backward<const MANY: bool>(&self, at_images: [&[T]; E], points: [&mut [T]; D]) {
        slopes_at_each(&self.0, at_images, points);
    }
}

/// Multiplying by 0 keeps a NaN or infinite coordinate from vanishing in the closure.
#[inline(always)]
fn poisoned<T: Real, const D: usize, const E: usize>(mut image: [T; E], point: [T; D]) -> [T; E] {
    let mut poison = T::ZERO;
    for coordinate in &point {
        poison *= *coordinate;
    }
    for coordinate in &mut image {
        *coordinate += poison;
    }
    image
}

/// Each point takes a call, so a loop for each instruction set would gain nothing.
#[inline]
fn slopes_at_each<T: Real, const D: usize, const E: usize>(
    map: &dyn Fn([T; D]) -> [T; E],
    at_images: [&[T]; E],
    points: [&mut [T]; D],
) {
    for index in 0..points[0].len() {
        let point = from_fn(|axis| points[axis][index]);
        let slopes = slopes_along(map, point, from_fn(|axis| at_images[axis][index]));
        for axis in 0..D {
            points[axis][index] = slopes[axis];
        }
    }
}

/// The slopes of the map's image, as measured along `gradient`.
#[inline(never)]
fn slopes_along<T: Real, const D: usize, const E: usize>(
    map: &dyn Fn([T; D]) -> [T; E],
    point: [T; D],
    gradient: [T; E],
) -> [T; D] {
    /// The least slope that a step is lengthened for. An axis may have no effect at all.
    const GENTLEST: f32 = 1.0 / 1024.0;
    let mut slopes = [T::NAN; D];
    if !point.iter().all(|coordinate| coordinate.is_finite()) {
        return slopes;
    }
    let along =
        |image: [T; E]| (0..E).fold(T::ZERO, |sum, part| sum + image[part] * gradient[part]);
    for axis in 0..D {
        let at = point[axis];
        let image_at = |coordinate: T| {
            let mut moved = point;
            moved[axis] = coordinate;
            map(moved)
        };
        let stencil = Stencil::around(one(at));
        let slope = |rise: T| stencil.slope(one(rise)).get();
        let (last, first) = (image_at(stencil.ahead.get()), image_at(stencil.behind.get()));
        let (mut size, mut steepest) = (T::ZERO, T::from_f32(GENTLEST));
        for part in 0..E {
            size = size.greater(last[part].abs());
            steepest = slope(last[part] - first[part]).abs().greater(steepest);
        }
        slopes[axis] = slope(along(last) - along(first));
        if blurs(at.abs(), T::ONE) || blurs(size, steepest) || !slopes[axis].is_finite() {
            let probe = Probe { at, bounds: [-T::INFINITY, T::INFINITY], span: size / steepest };
            slopes[axis] = along(from_fn(|part| probe.carefully(&|to| image_at(to)[part], true)));
        }
    }
    slopes
}

mapped_link!(
    [const D: usize, const E: usize, F: Fn([T; D]) -> [T; E]] MapInput<N, F, E>, D => E,
    |self, layer| &ByClosure(&self.map), Layer::new(layer.seed());

    #[inline]
    fn own_outline(&self) -> Outline {
        frequency::sized_like(self.source.outline())
    }

    #[inline]
    fn bounds_within(&self, layer: &Layer<T, D>, _: &Region<T, D>) -> Interval<T> {
        self.source.layer_bounds(&Layer::new(layer.seed()), &[Interval::all(); E])
    }
);

impl<N: Source, F, const E: usize> Source for MapInput<N, F, E> {
    #[inline]
    fn check(&self, usage: Usage) -> Result<(), Error> {
        usage.refuse_tiling("map_input")?;
        self.source.check(usage.in_dimensions(E))
    }
}

impl<T: Real, const D: usize, const E: usize, N, F> Noise<T, D> for MapInput<N, F, E>
where
    N: Noise<T, E> + Source,
    F: Fn([T; D]) -> [T; E],
{
    hooks!(D: values gradients);

    #[inline]
    fn check_layer(&self, layer: &Layer<T, D>) -> Result<(), Error> {
        check_reach(layer)?;
        self.source.check_layer(&Layer::new(0))
    }

    #[inline]
    fn profile(&self) -> Profile<T> {
        self.source.profile()
    }
}
