use noise_basis::Cellular;
use noise_core::machinery::Slab;
use noise_core::{Error, Layer, Noise, Profile, Real, Source, Usage};
use noise_math::SMALL_STACK;
use noise_math::array::from_fn;

use super::distinct::sample_distinct;
use crate::link::checks::moved;
#[cfg(feature = "_record")]
use crate::link::recorded::{self, Point, Recorded};
use crate::link::slices::{add_scaled, coordinates, reborrow, view};
use crate::link::{
    Differentiable, Interval, Jet, Link, Outline, Region, Scratch, Sites, Sources, frequency, hooks,
};

/// A noise sampled once for each cell. Made by [`per_cell`](crate::Compose::per_cell).
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct PerCell<N, C> {
    pub(crate) source: N,
    pub(crate) cells: C,
}

impl<N: Source, C: Cellular> Source for PerCell<N, C> {
    #[inline]
    fn check(&self, usage: Usage) -> Result<(), Error> {
        self.cells.check(usage)?;
        self.source.check(usage)
    }
}

/// The source's layer. A cell has the same value at every level of detail.
#[inline(always)]
fn at_features<T: Real, const D: usize>(layer: &Layer<T, D>) -> Layer<T, D> {
    layer.located().with_spacing(T::ZERO)
}

impl<N, C: Cellular> PerCell<N, C> {
    /// Writes the nearest features, in the layer's own units. It overwrites `spare` and `points`.
    #[inline(always)]
    fn find<const MANY: bool, T: Real, const D: usize>(
        &self,
        (layer, sites): (&Layer<T, D>, &Sites<'_, T, D>),
        (spare, points): (&mut [T], &mut [&mut [T]; D]),
        features: &mut [&mut [T]; D],
    ) {
        let (own, has_patches) = (layer.located(), MANY && !SMALL_STACK);
        if let Sites::Slab(slab) = sites
            && has_patches
            && self.cells.patch_features(&own, &Sites::Slab(located(slab, layer, points)), features)
        {
            return;
        }
        for axis in 0..D {
            coordinates::<MANY, T, D>(sites, axis, layer.frequency()[axis], points[axis]);
        }
        if const { !MANY } {
            let feature = self.cells.point_feature(&own, from_fn(|axis| points[axis][0]));
            features.iter_mut().zip(feature).for_each(|(axis, at)| axis[0] = at);
        } else if !(has_patches
            && self.cells.patch_features(&own, &Sites::Points(view(points)), features))
        {
            self.cells.block_features(&own, view(points), spare, reborrow(features));
        }
    }
}

/// A slab in the layer's own units, with its axes in `space`.
fn located<'a, T: Real, const D: usize>(
    slab: &Slab<'a, T, D>,
    layer: &Layer<T, D>,
    space: &'a mut [&mut [T]; D],
) -> Slab<'a, T, D> {
    let mut own = Slab { w: slab.w * layer.frequency()[3 % D], ..*slab };
    for ((axis, room), frequency) in own.axes.iter_mut().zip(space).zip(layer.frequency()) {
        room.iter_mut().zip(*axis).for_each(|(to, &at)| *to = at * frequency);
        *axis = &room[..axis.len()];
    }
    own
}

impl<T: Real, const D: usize, N: Noise<T, D>, C: Cellular> Link<T, D> for PerCell<N, C> {
    #[inline]
    fn buffers(&self) -> usize {
        2 * D
    }

    #[inline(always)]
    fn values<const MANY: bool>(
        &self,
        layer: &Layer<T, D>,
        sites: &Sites<'_, T, D>,
        out: &mut [T],
        mut scratch: Scratch<'_, T>,
        sources: &mut Sources<'_, '_, T, MANY>,
    ) {
        let (inner, mut points, mut features) =
            (at_features(layer), scratch.take_array(), scratch.take_array());
        self.find::<MANY, T, D>((layer, sites), (out, &mut points), &mut features);
        if const { MANY && !SMALL_STACK } {
            sample_distinct(&mut features, points, out, &|points, out| {
                self.source.block_values(&[inner], points, out)
            });
        } else {
            sources.values(&self.source, &inner, &Sites::Points(view(&features)), out);
        }
    }

    #[inline]
    fn bounds_within(&self, layer: &Layer<T, D>, region: &Region<T, D>) -> Interval<T> {
        // By any metric, the nearest feature is no farther than that of the point's own cell can be.
        let near = from_fn(|axis| {
            let side = region[axis].scaled(layer.frequency()[axis]);
            side.widened(T::from_i32(D as i32 + 1) + side.reach() * T::from_i32(8) * T::EPSILON)
        });
        let is_stretched = layer.period() != [T::ZERO; D];
        self.source.layer_bounds(
            &at_features(layer),
            &if is_stretched { [Interval::all(); D] } else { near },
        )
    }

    #[inline]
    fn own_outline(&self) -> Outline {
        // The cells are a basis too.
        frequency::sized_like(frequency::beside::<T>(self.source.outline(), Outline::UNKNOWN))
    }

    #[cfg(feature = "_record")]
    fn record(&self, layer: &Layer<T, D>, point: Point<T, D>) -> Recorded<T> {
        let feature = self.cells.record_feature(&layer.located(), recorded::locate(layer, point));
        self.source.record(&at_features(layer), feature)
    }
}

impl<T: Real, const D: usize, N: Noise<T, D>, C: Cellular> Differentiable<T, D> for PerCell<N, C> {
    const BUFFERS: usize = 2 * D;

    #[inline(always)]
    fn gradients<const MANY: bool>(
        &self,
        layer: &Layer<T, D>,
        points: [&[T]; D],
        out: Jet<'_, T, D>,
        scratch: Scratch<'_, T>,
        sources: &mut Sources<'_, '_, T, MANY>,
    ) {
        self.values(layer, &Sites::Points(points), out.values, scratch, sources);
        for slopes in out.slopes {
            slopes.fill(T::ZERO);
            add_scaled::<MANY, T>(slopes, T::ZERO, out.values);
        }
    }
}

impl<T: Real, const D: usize, N: Noise<T, D> + Source, C: Cellular> Noise<T, D> for PerCell<N, C> {
    hooks!(D: values gradients);

    #[inline]
    fn check_layer(&self, layer: &Layer<T, D>) -> Result<(), Error> {
        self.source.check_layer(&moved(layer, [T::ZERO; D]))
    }

    #[inline]
    fn profile(&self) -> Profile<T> {
        self.source.profile()
    }
}
