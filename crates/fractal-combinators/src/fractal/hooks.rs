//! A fractal as a noise.

use noise_core::machinery::{
    Fold, MOST_LAYERS, SMALL_STACK, Shape, Slab, Visit, check_grid, check_values,
};
use noise_core::{Error, Grid, Layer, Noise, Profile, Real, Source, Usage};

use super::kind::Kind;
use super::plan::Plan;
use super::{Fractal, bounds, many, plan, point};
use crate::link::checks::range_serves;
#[cfg(feature = "_record")]
use crate::link::recorded::{self, Point, Recorded};
use crate::link::slices::{add_offset, reborrow};
use crate::link::{Interval, Jet, Outline, Region, Sites, hooks};

impl<N, K: Kind> Fractal<N, K> {
    #[inline(always)]
    fn sum_at<T: Real, const D: usize>(
        &self,
        layers: &[Layer<T, D>],
        sites: &Sites<'_, T, D>,
        out: &mut [T],
    ) where
        N: Noise<T, D>,
    {
        many::values(
            (&self.settings, K::SHAPE),
            (&self.source, self.source.profile()),
            layers,
            sites,
            out,
        );
    }
}

impl<T: Real, const D: usize, N: Noise<T, D> + Source, K: Kind> Noise<T, D> for Fractal<N, K> {
    hooks!(D: checked tile);

    #[inline]
    fn check_layer(&self, layer: &Layer<T, D>) -> Result<(), Error> {
        self.source.check_layer(&layer.scaled([self.settings.check_float(K::SHAPE)?; D]))?;
        K::RANGE_READER.map_or(Ok(()), |link| range_serves(link, &self.source.profile()))
    }

    #[inline]
    fn fill(&self, seed: u64, grid: &Grid<T, D>, out: &mut [T]) -> Result<(), Error> {
        check_grid(self, grid, out.len())?;
        let layer = Layer::new(seed);
        if const { SMALL_STACK && matches!(K::SHAPE, Shape::Plain) } {
            // Firmware then links none of what sums several layers of a fractal.
            let plan = Plan::new(&self.settings, Shape::Plain, self.source.profile());
            let mut space = [layer; MOST_LAYERS];
            let octaves = plan.write_layers(&layer, &mut space);
            grid.for_each_slab(|first, slab| {
                self.source.slab_values(octaves, slab, &mut out[first..])
            });
            add_offset::<true, T>(out, plan.fold().1);
        } else {
            grid.for_each_slab(|first, slab| {
                slab.fill_flattened(self.outline(), &mut out[first..], |slab, out| {
                    self.slab_values(&[layer], slab, out)
                });
            });
        }
        check_values(self, out)
    }

    #[inline]
    fn profile(&self) -> Profile<T> {
        let source = self.source.profile();
        plan::profile(&self.settings, K::SHAPE, source).after(&[source])
    }

    #[inline]
    fn outline(&self) -> Outline {
        self.settings.first_octave::<T>(self.source.outline()).times(self.settings.octaves)
    }

    fn layer_bounds(&self, layer: &Layer<T, D>, region: &Region<T, D>) -> Interval<T> {
        let source = |octave: &Layer<T, D>| self.source.layer_bounds(octave, region);
        bounds::of_layer((&self.settings, K::SHAPE), (&source, self.source.profile()), layer)
    }

    #[inline(always)]
    fn point_value(&self, layer: &Layer<T, D>, point: [T; D]) -> T {
        match point::in_place::<T, D, false>((&self.settings, K::SHAPE), &self.source, layer, point)
        {
            Some((value, _)) => value,
            None => self.point_sum(&[*layer], point, -T::ZERO),
        }
    }

    #[cfg_attr(not(target_os = "none"), inline(never))]
    #[cfg_attr(target_os = "none", inline(always))]
    fn point_sum(&self, layers: &[Layer<T, D>], point: [T; D], sum: T) -> T {
        self.visit_sum(layers, point, sum, &mut Visit::plain())
    }

    #[inline]
    fn visit_sum(&self, layers: &[Layer<T, D>], at: [T; D], sum: T, visit: &mut Visit<'_, T>) -> T {
        point::sum::<T, D, false>(
            (&self.settings, K::SHAPE),
            &self.source,
            layers,
            &at,
            (sum, at),
            visit,
        )
        .0
    }

    #[inline(always)]
    fn point_gradient(&self, layer: &Layer<T, D>, point: [T; D]) -> (T, [T; D]) {
        point::in_place::<T, D, true>((&self.settings, K::SHAPE), &self.source, layer, point)
            .unwrap_or_else(|| self.point_gradient_sum(&[*layer], point, (-T::ZERO, [-T::ZERO; D])))
    }

    #[cfg_attr(not(target_os = "none"), inline(never))]
    #[cfg_attr(target_os = "none", inline(always))]
    fn point_gradient_sum(
        &self,
        layers: &[Layer<T, D>],
        point: [T; D],
        sum: (T, [T; D]),
    ) -> (T, [T; D]) {
        self.visit_gradient_sum(layers, point, sum, &mut Visit::plain())
    }

    #[inline]
    fn visit_gradient_sum(
        &self,
        layers: &[Layer<T, D>],
        at: [T; D],
        sum: (T, [T; D]),
        visit: &mut Visit<'_, T>,
    ) -> (T, [T; D]) {
        point::sum::<T, D, true>((&self.settings, K::SHAPE), &self.source, layers, &at, sum, visit)
    }

    #[inline]
    fn block_values(&self, layers: &[Layer<T, D>], points: [&[T]; D], out: &mut [T]) {
        self.sum_at(layers, &Sites::Points(points), out);
    }

    #[inline]
    fn slab_values(&self, layers: &[Layer<T, D>], slab: &Slab<'_, T, D>, out: &mut [T]) {
        self.sum_at(layers, &Sites::Slab(*slab), out);
    }

    #[inline]
    fn fold_values(
        &self,
        layers: &[Layer<T, D>],
        fold: &Fold<T>,
        sites: &Sites<'_, T, D>,
        out: &mut [T],
    ) -> bool {
        let is_one_each = fold.shape == Shape::Plain && layers.len() == fold.components.into();
        !SMALL_STACK
            && is_one_each
            && many::components(
                (&self.settings, K::SHAPE),
                (&self.source, self.source.profile()),
                layers,
                sites,
                out,
            )
    }

    fn block_gradients(
        &self,
        layer: &Layer<T, D>,
        points: [&[T]; D],
        values: &mut [T],
        slopes: [&mut [T]; D],
    ) {
        many::gradients(
            (&self.settings, K::SHAPE),
            (&gradients_of(&self.source), self.source.profile()),
            layer,
            points,
            Jet { values, slopes },
        );
    }

    #[cfg(feature = "_record")]
    fn record(&self, layer: &Layer<T, D>, point: Point<T, D>) -> Recorded<T> {
        if const { !T::IS_TRACED } {
            point[0]
        } else {
            recorded::layered(layer, point, |layer| {
                let octave = |octave: &Layer<T, D>| self.source.record(octave, point);
                super::recorded::sum(
                    (&self.settings, K::SHAPE),
                    (&octave, self.source.profile()),
                    layer,
                )
            })
        }
    }
}

#[inline(always)]
fn gradients_of<T: Real, const D: usize>(
    source: &impl Noise<T, D>,
) -> impl Fn(&Layer<T, D>, [&[T]; D], &mut Jet<'_, T, D>) {
    |layer, points, out| {
        source.block_gradients(layer, points, out.values, reborrow(&mut out.slopes))
    }
}
