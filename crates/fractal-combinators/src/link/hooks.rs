/// Methods of `Noise`, for a type that is a `Source`.
///
/// | Part | Writes |
/// |---|---|
/// | `checked` | `sample`, `sample_with_gradient` and `accepts` |
/// | `point`, `block`, `slab` | The value hooks of a [`Link`](super::Link) |
/// | `values` | All of those |
/// | `gradients` | The gradient hooks of a [`Differentiable`](super::Differentiable) |
/// | `differences` | In their place, what a link with no exact gradient needs |
macro_rules! hooks {
    ($dimensions:tt: $($part:ident)*) => { $($crate::link::hooks!(@$part $dimensions);)* };
    (@values $D:tt) => { $crate::link::hooks!($D: checked point block slab); };
    (@checked $D:tt) => {
        #[inline(always)]
        fn sample(&self, seed: u64, point: [T; $D]) -> T {
            noise_core::machinery::checked_sample::<T, $D, false>(self, seed, point).0
        }

        #[inline(always)]
        fn sample_with_gradient(&self, seed: u64, point: [T; $D]) -> (T, [T; $D]) {
            noise_core::machinery::checked_sample::<T, $D, true>(self, seed, point)
        }

        #[inline]
        fn accepts(&self, usage: Usage) -> Result<(), Error> {
            Source::check(self, usage)
        }
    };
    (@point $D:tt) => {
        #[inline]
        fn point_value(&self, layer: &Layer<T, $D>, point: [T; $D]) -> T {
            self.point_sum(core::slice::from_ref(layer), point, -T::ZERO)
        }

        #[inline]
        fn point_sum(&self, layers: &[Layer<T, $D>], point: [T; $D], sum: T) -> T {
            self.visit_sum(layers, point, sum, &mut noise_core::machinery::Visit::plain())
        }

        #[inline(never)]
        fn visit_sum(&self, layers: &[Layer<T, $D>], point: [T; $D], sum: T, visit: &mut noise_core::machinery::Visit<'_, T>) -> T {
            $crate::link::drive::point(self, layers, point, sum, visit)
        }
    };
    (@block $D:tt) => {
        #[cfg(feature = "_record")]
        fn record(&self, layer: &Layer<T, $D>, point: $crate::link::recorded::Point<T, $D>) -> $crate::link::recorded::Recorded<T> {
            if const { !T::IS_TRACED } {
                point[0]
            } else {
                $crate::link::recorded::layered(layer, point, |layer| $crate::link::Link::record(self, layer, point))
            }
        }

        fn layer_bounds(&self, layer: &Layer<T, $D>, region: &$crate::link::Region<T, $D>) -> $crate::link::Interval<T> {
            $crate::link::Link::bounds_within(self, &layer.with_amplitude(T::ONE), region).scaled(layer.amplitude())
        }

        #[inline]
        fn outline(&self) -> $crate::link::Outline {
            $crate::link::Link::<T, $D>::own_outline(self)
        }

        fn block_values(&self, layers: &[Layer<T, $D>], points: [&[T]; $D], out: &mut [T]) {
            $crate::link::drive::many(self, layers, &$crate::link::Sites::Points(points), out);
        }
    };
    (@slab $D:tt) => {
        $crate::link::hooks!($D: tile);

        fn slab_values(&self, layers: &[Layer<T, $D>], slab: &noise_core::machinery::Slab<'_, T, $D>, out: &mut [T]) {
            $crate::link::drive::many(self, layers, &$crate::link::Sites::Slab(*slab), out);
        }
    };
    (@tile $D:tt) => {
        #[inline]
        fn tile_values(&self, layers: &[Layer<T, $D>], tile: &noise_core::Tile<'_, T, $D>, out: &mut [T], stride: usize) {
            self.slab_values(layers, &tile.slab(stride), out);
        }
    };
    (@gradients $D:tt) => {
        #[inline]
        fn point_gradient(&self, layer: &Layer<T, $D>, point: [T; $D]) -> (T, [T; $D]) {
            self.point_gradient_sum(core::slice::from_ref(layer), point, (-T::ZERO, [-T::ZERO; $D]))
        }

        #[inline]
        fn point_gradient_sum(&self, layers: &[Layer<T, $D>], point: [T; $D], sum: (T, [T; $D])) -> (T, [T; $D]) {
            self.visit_gradient_sum(layers, point, sum, &mut noise_core::machinery::Visit::plain())
        }

        #[inline(never)]
        fn visit_gradient_sum(&self, layers: &[Layer<T, $D>], point: [T; $D], sum: (T, [T; $D]), visit: &mut noise_core::machinery::Visit<'_, T>) -> (T, [T; $D]) {
            $crate::link::drive::point_gradient(self, layers, point, sum, visit)
        }

        fn block_gradients(&self, layer: &Layer<T, $D>, points: [&[T]; $D], out: &mut [T], gradients: [&mut [T]; $D]) {
            $crate::link::drive::block_gradients(self, layer, points, $crate::link::Jet { values: out, slopes: gradients });
        }
    };
    (@differences $D:tt) => {
        fn block_gradients(&self, layer: &Layer<T, $D>, points: [&[T]; $D], out: &mut [T], gradients: [&mut [T]; $D]) {
            let values = |layer: &Layer<T, $D>, points: [&[T]; $D], out: &mut [T]| self.block_values(core::slice::from_ref(layer), points, out);
            $crate::link::differences::gradients(&values, layer, points, $crate::link::Jet { values: out, slopes: gradients });
        }

        fn visit_gradient_sum(&self, layers: &[Layer<T, $D>], point: [T; $D], sum: (T, [T; $D]), visit: &mut noise_core::machinery::Visit<'_, T>) -> (T, [T; $D]) {
            // A plan's answers come in order, so the value must ask for them. The probes have layers of their own.
            let value = self.visit_sum(layers, point, sum.0, visit);
            (value, if visit.is_preparing() { sum.1 } else { self.point_gradient_sum(layers, point, sum).1 })
        }
    };
}
pub(crate) use hooks;
