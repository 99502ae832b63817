//! Links that move the point before the source sees it.

mod cells;
mod chart;
mod circular;
mod closure;
mod distinct;
mod extrude;
mod motions;
mod rule;

use noise_core::machinery::Slab;
use noise_core::{Error, Layer, Noise, Profile, Real, Source, Usage, stack_slice};
use noise_math::array::from_fn;
use noise_math::lanes::{One, one};

pub use self::cells::PerCell;
pub use self::chart::Chart;
pub use self::circular::Circular;
pub use self::closure::MapInput;
pub use self::extrude::Extruded;
pub use self::motions::{Polar, Rotation, Shift};
use self::rule::{MapRule, Motion, PointMap};
use crate::link::erased::values_by;
use crate::link::slices::{Scalar, coordinates, locate, reborrow, view};
use crate::link::{
    Differentiable, Interval, Jet, Link, Outline, Region, Scratch, Sites, Sources, checks, drive,
    frequency, hooks,
};

/// A noise sampled at shifted, rotated or curved coordinates.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Input<N, M> {
    pub(crate) source: N,
    pub(crate) map: M,
}

/// The values of `source` at the images of the points. Takes `E` slices.
#[inline(always)]
fn mapped_values<const MANY: bool, T: Real, const D: usize, const E: usize>(
    (source, inner): (&impl Noise<T, E>, Layer<T, E>),
    map: &impl PointMap<T, D, E>,
    points: [&[T]; D],
    out: &mut [T],
    mut scratch: Scratch<'_, T>,
    sources: &mut Sources<'_, '_, T, MANY>,
) {
    let mut images = scratch.take_array();
    if !sources.is_planning() {
        map.map_forward::<MANY>(points, reborrow(&mut images));
    }
    sources.values(source, &inner, &Sites::Points(view(&images)), out);
}

/// The same with gradients. Takes `2E` slices.
#[inline(always)]
fn mapped_gradients<const MANY: bool, T: Real, const D: usize, const E: usize>(
    (source, inner): (&impl Noise<T, E>, Layer<T, E>),
    map: &impl PointMap<T, D, E>,
    (layer, points): (&Layer<T, D>, [&[T]; D]),
    mut out: Jet<'_, T, D>,
    mut scratch: Scratch<'_, T>,
    sources: &mut Sources<'_, '_, T, MANY>,
) {
    let mut images = scratch.take_array();
    for axis in 0..D {
        coordinates::<MANY, T, D>(
            &Sites::Points(points),
            axis,
            layer.frequency()[axis],
            out.slopes[axis],
        );
    }
    if !sources.is_planning() {
        map.map_forward::<MANY>(view(&out.slopes), reborrow(&mut images));
    }
    let mut at_images = Jet { values: &mut *out.values, slopes: scratch.take_array() };
    sources.jets(source, &inner, view(&images), &mut at_images);
    if !sources.is_planning() {
        map.map_backward::<MANY>(view(&at_images.slopes), reborrow(&mut out.slopes));
    }
    out.unlocate::<MANY>(layer);
}

/// Implements the link traits for a type with a field `source` and a map from `$D` axes to `$E`. Further methods of `Link` may follow.
macro_rules! mapped_link {
    ([$($generics:tt)*] $link:ty, $D:tt => $E:tt, |$self:ident, $layer:ident| $map:expr, $inner:expr; $($methods:tt)*) => {
        impl<T: Real, N: Noise<T, $E>, $($generics)*> Link<T, $D> for $link {
            #[inline]
            fn buffers(&self) -> usize {
                $D + $E
            }

            #[inline(always)]
            fn values<const MANY: bool>(&$self, $layer: &Layer<T, $D>, sites: &Sites<'_, T, $D>, out: &mut [T], mut scratch: Scratch<'_, T>, sources: &mut Sources<'_, '_, T, MANY>) {
                let points = locate::<MANY, T, _>(sites, $layer, &mut scratch);
                mapped_values::<MANY, T, $D, $E>((&$self.source, $inner), $map, view(&points), out, scratch, sources);
            }

            $($methods)*

            #[cfg(feature = "_record")]
            fn record(&$self, $layer: &Layer<T, $D>, point: $crate::link::recorded::Point<T, $D>) -> $crate::link::recorded::Recorded<T> {
                $self.source.record(&$inner, $crate::input::PointMap::<T, $D, $E>::record($map, $crate::link::recorded::locate($layer, point)))
            }
        }

        impl<T: Real, N: Noise<T, $E>, $($generics)*> Differentiable<T, $D> for $link {
            const BUFFERS: usize = 2 * $E;

            #[inline(always)]
            fn gradients<const MANY: bool>(&$self, $layer: &Layer<T, $D>, points: [&[T]; $D], out: Jet<'_, T, $D>, scratch: Scratch<'_, T>, sources: &mut Sources<'_, '_, T, MANY>) {
                mapped_gradients::<MANY, T, $D, $E>((&$self.source, $inner), $map, ($layer, points), out, scratch, sources);
            }
        }
    };
}
use mapped_link;

mapped_link!(
    [const D: usize, M: Motion + MapRule<D, D>] Input<N, M>, D => D, |self, layer| &self.map, layer.located();

    #[inline]
    fn bounds_within(&self, layer: &Layer<T, D>, region: &Region<T, D>) -> Interval<T> {
        let image = if const { M::MONOTONE } { image_of(&self.map.forward::<One<T>>(), layer, region) } else { [Interval::all(); D] };
        self.source.layer_bounds(&layer.located(), &image)
    }

    #[inline]
    fn own_outline(&self) -> Outline {
        let source = self.source.outline().shifted();
        if M::SEPARABLE {
            return source;
        }
        let source = self.map.scale().map_or(source, |by| frequency::scaled::<T>(source, &[by; D]));
        // Any coordinate can change the sign of a zero.
        let signs = if source.signs != 0 || !M::MONOTONE { 0b1111 } else { 0 };
        let mixed = if source.axes & self.map.mixed() != 0 { self.map.mixed() } else { 0 };
        Outline { axes: source.axes | mixed | signs, signs, ..source.listed() }
    }
);

/// A box that holds the image of another, under a monotone map.
#[inline(never)]
fn image_of<T: Real, const D: usize>(
    forward: &dyn Fn([Scalar<T>; D]) -> [Scalar<T>; D],
    layer: &Layer<T, D>,
    region: &Region<T, D>,
) -> Region<T, D> {
    let located = from_fn::<_, D>(|axis| region[axis].scaled(layer.frequency()[axis]));
    from_fn(|axis| {
        Interval::of(located, |point| forward(from_fn(|axis| one(point[axis])))[axis].get())
    })
}

impl<N: Source, M: Motion> Source for Input<N, M> {
    #[inline]
    fn check(&self, usage: Usage) -> Result<(), Error> {
        self.map.check(usage)?;
        self.source.check(usage)
    }
}

impl<T: Real, const D: usize, N: Noise<T, D> + Source, M: Motion + MapRule<D, D>> Noise<T, D>
    for Input<N, M>
{
    hooks!(D: checked point block tile gradients);

    #[inline]
    fn check_layer(&self, layer: &Layer<T, D>) -> Result<(), Error> {
        self.source.check_layer(&checks::moved(layer, self.map.check_float()?))
    }

    #[inline]
    fn profile(&self) -> Profile<T> {
        self.source.profile()
    }

    fn slab_values(&self, layers: &[Layer<T, D>], slab: &Slab<'_, T, D>, out: &mut [T]) {
        if const { M::SEPARABLE } {
            let forward = self.map.forward::<One<T>>();
            moved_slab(&forward, layers, slab, out, &|layer, image, out| {
                self.source.slab_values(&[layer.located()], image, out);
            });
        } else {
            drive::many(self, layers, &Sites::Slab(*slab), out);
        }
    }
}

/// Fills a slab with one layer of a source.
type Fill<'a, T, const D: usize> = dyn Fn(&Layer<T, D>, &Slab<'_, T, D>, &mut [T]) + 'a;

/// Samples through a map that takes slabs to slabs, which keeps the source on its grid path.
#[inline(never)]
fn moved_slab<T: Real, const D: usize>(
    forward: &dyn Fn([Scalar<T>; D]) -> [Scalar<T>; D],
    layers: &[Layer<T, D>],
    slab: &Slab<'_, T, D>,
    out: &mut [T],
    fill: &Fill<'_, T, D>,
) {
    const MOST: [usize; 3] =
        if noise_core::machinery::SMALL_STACK { [16, 16, 1] } else { [1024, 256, 64] };
    let one_layer = |layer: &Layer<T, D>, slab: &Slab<'_, T, D>, out: &mut [T]| {
        let moved = |axis: usize, coordinate: T| {
            let point = layer.locate([coordinate; D]);
            forward(from_fn(|axis| one(point[axis])))[axis % D].get()
        };
        slab.for_each_piece(MOST, &mut |first, piece| {
            let [columns, rows, planes] = piece.size();
            stack_slice!(space = aligned columns + rows + planes, within MOST[0] + MOST[1] + MOST[2]);
            let given = piece.axes.iter().enumerate().flat_map(|(axis, all)| all.iter().map(move |&at| (axis, at)));
            space.iter_mut().zip(given).for_each(|(image, (axis, at))| *image = moved(axis, at));
            let axes = [&space[..columns], &space[columns..][..rows], &space[columns + rows..]];
            fill(layer, &Slab { axes, w: moved(3, piece.w), ..piece }, &mut out[first..]);
        });
    };
    match layers {
        [layer] if layer.amplitude() == T::ONE => one_layer(layer, slab, out),
        _ => drive::in_pieces(
            [0; 2],
            layers,
            &Sites::Slab(*slab),
            out,
            &values_by(|layer, sites, out, _| {
                if let Sites::Slab(piece) = sites {
                    one_layer(layer, piece, out);
                }
            }),
        ),
    }
}
