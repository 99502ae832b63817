//! Noises with nothing random in them.

use noise_core::{Error, Layer, Noise, Profile, Real, Source, Usage};
use noise_math::Parameter;

use crate::axes::check_axis;
use crate::link::bounds::of_slope;
use crate::link::checks::fits;
#[cfg(feature = "_record")]
use crate::link::recorded::{self, Point, Recorded};
use crate::link::slices::{add_scaled, coordinates, spoil};
use crate::link::{
    Differentiable, Interval, Jet, Link, Outline, Region, Scratch, Sites, Sources, frequency, hooks,
};

/// The same value everywhere. Where a link takes a second noise, a plain number will do in its place.
///
/// ```
/// use fractal_combinators::Constant;
/// use fractal_combinators::prelude::*;
///
/// let sea_or_land = Constant::new(0.0).select(1, Perlin, 0.1);
/// assert!([0.0, 1.0].contains(&sea_or_land.sample(7, [0.3, 1.2])));
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Constant(Parameter);

impl Constant {
    /// The noise that has this value, which must be finite.
    #[inline]
    pub const fn new(value: f64) -> Self {
        Self(Parameter::new(value))
    }
}

/// One coordinate of the point, such as the height in a voxel world.
///
/// It has no range until one is [declared](crate::Compose::with_range), or a clamp or a
/// curve sets one. It cannot tile, so join it to a chain after that is tiled.
///
/// ```
/// use fractal_combinators::prelude::*;
///
/// let depth = Coordinate::new(1).multiply(-1);
/// assert_eq!(depth.sample(7, [0.3, -12.0, 0.5]), 12.0);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Coordinate(usize);

impl Coordinate {
    /// The coordinate on this axis, counted from 0.
    #[inline]
    pub const fn new(axis: usize) -> Self {
        Self(axis)
    }
}

impl Source for Constant {
    #[inline]
    fn check(&self, _usage: Usage) -> Result<(), Error> {
        Ok(self.0.check_finite("a constant")?)
    }
}

impl Source for Coordinate {
    #[inline]
    fn check(&self, usage: Usage) -> Result<(), Error> {
        usage.refuse_tiling("a coordinate")?;
        usage.refuse_range()?;
        check_axis("coordinate", self.0, usage)
    }
}

/// Makes the value NaN wherever a coordinate is not finite.
#[inline(always)]
fn spoil_all<const MANY: bool, T: Real, const D: usize>(sites: &Sites<'_, T, D>, out: &mut [T]) {
    match sites {
        Sites::Points(points) => points.iter().for_each(|axis| spoil::<MANY, T>(axis, out)),
        Sites::Slab(slab) => {
            let (fourth, mut run) = ([slab.w], 1);
            for all in slab.axes.into_iter().chain([&fourth[..]]).take(D) {
                if !all.iter().all(|coordinate| coordinate.is_finite()) {
                    let runs = out.chunks_mut(run).zip(all.iter().cycle());
                    runs.filter(|(_, at)| !at.is_finite())
                        .for_each(|(values, _)| values.fill(T::NAN));
                }
                run *= all.len().max(1);
            }
        }
    }
}

/// Implements the traits of a link with no source, given its values, its slope on an axis, its record, its bounds, its outline, its profile and any check of its float.
macro_rules! sourceless {
    ($noise:ty, |$self:ident, $layer:ident, $sites:ident, $out:ident, $axis:ident, $point:ident, $region:ident| $values:expr, $slope:expr, $recorded:expr, $bounds:expr, $outline:expr, $profile:expr $(, $check:expr)?) => {
        impl<T: Real, const D: usize> Link<T, D> for $noise {
            #[inline]
            fn buffers(&self) -> usize {
                0
            }

            #[inline(always)]
            fn values<const MANY: bool>(&$self, $layer: &Layer<T, D>, $sites: &Sites<'_, T, D>, $out: &mut [T], _scratch: Scratch<'_, T>, _sources: &mut Sources<'_, '_, T, MANY>) {
                $values;
                spoil_all::<MANY, T, D>($sites, $out);
            }

            #[inline(always)]
            fn profile_from(&self, _sources: &[Profile<T>; 3]) -> Profile<T> {
                Noise::<T, D>::profile(self)
            }

            #[inline]
            fn bounds_within(&$self, $layer: &Layer<T, D>, $region: &Region<T, D>) -> Interval<T> {
                $region.iter().fold($bounds, |bounds, &side| bounds.after(side))
            }

            #[inline(always)]
            fn own_outline(&$self) -> Outline {
                $outline
            }

            #[cfg(feature = "_record")]
            fn record(&$self, $layer: &Layer<T, D>, $point: Point<T, D>) -> Recorded<T> {
                $recorded
            }
        }

        impl<T: Real, const D: usize> Differentiable<T, D> for $noise {
            const BUFFERS: usize = 0;

            #[inline(always)]
            fn gradients<const MANY: bool>(&$self, $layer: &Layer<T, D>, points: [&[T]; D], out: Jet<'_, T, D>, scratch: Scratch<'_, T>, sources: &mut Sources<'_, '_, T, MANY>) {
                $self.values($layer, &Sites::Points(points), out.values, scratch, sources);
                for ($axis, slopes) in out.slopes.into_iter().enumerate() {
                    slopes.fill($slope);
                    add_scaled::<MANY, T>(slopes, T::ZERO, out.values);
                }
            }
        }

        impl<T: Real, const D: usize> Noise<T, D> for $noise {
            hooks!(D: values gradients);

            #[inline]
            fn check_layer(&$self, layer: &Layer<T, D>) -> Result<(), Error> {
                $($check?;)?
                noise_core::machinery::check_reach(layer)
            }

            #[inline]
            fn profile(&$self) -> Profile<T> {
                $profile
            }
        }
    };
}

sourceless!(
    Constant,
    |self, _layer, sites, out, _axis, _point, region| out.fill(self.0.get()),
    T::ZERO,
    recorded::of(self.0.get()),
    Interval::at(self.0.get()),
    Outline::CONSTANT,
    Profile::uniform(self.0.get(), self.0.get()),
    fits::<T>("a constant", self.0)
);
sourceless!(
    Coordinate,
    |self, layer, sites, out, axis, point, region| coordinates::<MANY, T, D>(
        sites,
        self.0 % D,
        layer.frequency()[self.0 % D],
        out
    ),
    if axis == self.0 { layer.frequency()[axis] } else { T::ZERO },
    recorded::locate(layer, point)[self.0 % D],
    region[self.0 % D].scaled(layer.frequency()[self.0 % D]),
    Outline {
        axes: 1 << (self.0 % D),
        signs: 1 << (self.0 % D),
        has_trend: true,
        frequency: frequency::OF_COORDINATE,
        ..Outline::CONSTANT
    },
    of_slope()
);
