use noise_basis::{Cellular, Error, Layer, Noise, Profile, Real, Source, Usage};

use crate::link::checks::moved;
#[cfg(feature = "_record")]
use crate::link::recorded::{self, Point, Recorded};
use crate::link::slices::{add_scaled, locate, reborrow, view};
use crate::link::{Differentiable, Interval, Jet, Link, Region, Scratch, Sites, Sources, hooks};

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

impl<N, C: Cellular> PerCell<N, C> {
    /// The nearest features, in the layer's own units. Takes `2D` slices, and overwrites `spare`.
    #[inline(always)]
    fn features<'s, const MANY: bool, T: Real, const D: usize>(
        &self,
        (layer, sites): (&Layer<T, D>, &Sites<'_, T, D>),
        spare: &mut [T],
        scratch: &mut Scratch<'s, T>,
    ) -> [&'s mut [T]; D] {
        let (points, mut features) =
            (locate::<MANY, T, D>(sites, layer, scratch), scratch.take_array());
        if const { MANY } {
            self.cells.block_features(
                &layer.located(),
                view(&points),
                spare,
                reborrow(&mut features),
            );
        } else {
            let feature =
                self.cells.point_feature(&layer.located(), view(&points).map(|axis| axis[0]));
            features.iter_mut().zip(feature).for_each(|(axis, at)| axis[0] = at);
        }
        features
    }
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
        let features = self.features::<MANY, T, D>((layer, sites), out, &mut scratch);
        sources.values(&self.source, &layer.located(), &Sites::Points(view(&features)), out);
    }

    #[inline]
    fn bounds_within(&self, layer: &Layer<T, D>, _: &Region<T, D>) -> Interval<T> {
        self.source.layer_bounds(&layer.located(), &[Interval::all(); D])
    }

    #[cfg(feature = "_record")]
    fn record(&self, layer: &Layer<T, D>, point: Point<T, D>) -> Recorded<T> {
        let feature = self.cells.record_feature(&layer.located(), recorded::locate(layer, point));
        self.source.record(&layer.located(), feature)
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
