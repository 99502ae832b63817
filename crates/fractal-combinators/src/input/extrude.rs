use noise_core::machinery::{Slab, check_reach};
use noise_core::{Error, Layer, Noise, Profile, Real, Source, Usage};
use noise_math::array::from_fn;

use crate::axes::check_axis;
#[cfg(feature = "_record")]
use crate::link::recorded::{Point, Recorded};
use crate::link::slices::{add_scaled, spoil};
use crate::link::{
    Differentiable, Interval, Jet, Link, Outline, Region, Scratch, Sites, Sources, hooks,
};

/// A noise with one more axis, along which it does not change. Made by [`extrude`](crate::Compose::extrude).
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Extruded<N> {
    pub(crate) source: N,
    pub(crate) axis: usize,
}

impl<N> Extruded<N> {
    /// What is given for each of the source's axes.
    #[inline(always)]
    fn without<V: Copy, const D: usize, const E: usize>(&self, all: [V; D]) -> [V; E] {
        from_fn(|axis| all[axis + usize::from(axis >= self.axis)])
    }

    #[inline(always)]
    fn inner<T: Real, const D: usize, const E: usize>(&self, layer: &Layer<T, D>) -> Layer<T, E> {
        Layer::new(layer.seed())
            .scaled(self.without(layer.frequency()))
            .with_period(self.without(layer.period()))
            .with_spacing(layer.spacing())
    }
}

/// Copies the source's values, which are in `found` with no gaps, along an axis of the slab.
#[inline(never)]
fn spread<T: Real, const D: usize>(
    slab: &Slab<'_, T, D>,
    axis: usize,
    found: &mut [T],
    out: &mut [T],
) {
    let (mut flat, fourth) = (*slab, [slab.w]);
    let along =
        flat.axes.get_mut(axis).map_or(&fourth[..], |all| core::mem::replace(all, &all[..1]));
    flat.unpack(found, out);
    slab.spread(flat.size(), out);
    if !along.iter().all(|coordinate| coordinate.is_finite()) {
        slab.write_axis(axis, T::ONE, found);
        spoil::<true, T>(found, out);
    }
}

impl<N: Source> Source for Extruded<N> {
    #[inline]
    fn check(&self, usage: Usage) -> Result<(), Error> {
        check_axis("extrude", self.axis, usage)?;
        usage.require_dimensions("extrude", 2)?;
        self.source.check(
            usage.dimensions().map_or(usage, |dimensions| usage.in_dimensions(dimensions - 1)),
        )
    }
}

macro_rules! extruded {
    ($($D:tt => $E:tt),*) => {$(
        impl<T: Real, N: Noise<T, $E>> Link<T, $D> for Extruded<N> {
            #[inline]
            fn buffers(&self) -> usize {
                1
            }

            #[inline(always)]
            fn values<const MANY: bool>(&self, layer: &Layer<T, $D>, sites: &Sites<'_, T, $D>, out: &mut [T], mut scratch: Scratch<'_, T>, sources: &mut Sources<'_, '_, T, MANY>) {
                let (inner, axis) = (self.inner::<T, $D, $E>(layer), self.axis.min($E));
                match sites {
                    Sites::Points(points) => {
                        sources.values(&self.source, &inner, &Sites::Points(self.without(*points)), out);
                        spoil::<MANY, T>(points[axis], out);
                    }
                    Sites::Slab(slab) if MANY => {
                        let ([xs, ys, zs], fourth, found) = (slab.axes, [slab.w], scratch.take());
                        let lower = Slab { axes: self.without([xs, ys, zs, &fourth]), w: T::ZERO, strides: [0; 2] }.packed();
                        sources.values(&self.source, &inner, &Sites::Slab(lower), &mut found[..lower.count()]);
                        spread(slab, axis, found, out);
                    }
                    Sites::Slab(_) => {}
                }
            }

            #[inline]
            fn bounds_within(&self, layer: &Layer<T, $D>, region: &Region<T, $D>) -> Interval<T> {
                self.source.layer_bounds(&self.inner(layer), &self.without(*region)).after(region[self.axis.min($E)])
            }

            #[inline]
            fn own_outline(&self) -> Outline {
                let (source, before) = (self.source.outline(), (1 << self.axis.min($E)) - 1);
                let lifted = |axes: u8| (axes & before | (axes & !before) << 1) & 0b1111;
                Outline { axes: lifted(source.axes), signs: lifted(source.signs), spread: lifted(source.spread), ..source }
            }

            #[cfg(feature = "_record")]
            fn record(&self, layer: &Layer<T, $D>, point: Point<T, $D>) -> Recorded<T> {
                self.source.record(&self.inner(layer), self.without(point))
            }
        }

        impl<T: Real, N: Noise<T, $E>> Differentiable<T, $D> for Extruded<N> {
            const BUFFERS: usize = 0;

            #[inline(always)]
            fn gradients<const MANY: bool>(&self, layer: &Layer<T, $D>, points: [&[T]; $D], out: Jet<'_, T, $D>, _: Scratch<'_, T>, sources: &mut Sources<'_, '_, T, MANY>) {
                let (Jet { values, mut slopes }, axis) = (out, self.axis.min($E));
                slopes[..=axis].rotate_right(1);
                let [level, slopes @ ..] = slopes;
                let mut found = Jet { values, slopes };
                sources.jets(&self.source, &self.inner(layer), self.without(points), &mut found);
                spoil::<MANY, T>(points[axis], found.values);
                for slopes in found.slopes {
                    spoil::<MANY, T>(points[axis], slopes);
                }
                level.fill(T::ZERO);
                add_scaled::<MANY, T>(level, T::ZERO, found.values);
            }
        }

        impl<T: Real, N: Noise<T, $E> + Source> Noise<T, $D> for Extruded<N> {
            hooks!($D: values gradients);

            #[inline]
            fn check_layer(&self, layer: &Layer<T, $D>) -> Result<(), Error> {
                check_reach(layer)?;
                self.source.check_layer(&self.inner(layer))
            }

            #[inline]
            fn profile(&self) -> Profile<T> {
                self.source.profile()
            }
        }
    )*};
}
extruded!(2 => 1, 3 => 2, 4 => 3);
