//! Links that move the point before the source sees it.

mod circular;
mod closure;
mod motions;

use noise_basis::{Error, Layer, Noise, Profile, Real, Source, Tile, Usage};

pub use self::circular::Circular;
pub use self::closure::MapInput;
pub use self::motions::{Polar, Rotation, Shift};
use crate::link::{Differentiable, Jet, Link, Scratch, Sites, drive, each, hooks, reborrow, view};

/// A noise sampled at shifted, rotated or polar coordinates.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Input<N, M> {
    pub(crate) source: N,
    pub(crate) map: M,
}

mod sealed {
    use super::{Error, Usage};

    /// A map from `D` coordinates to `E`.
    pub trait PointMap<T, const D: usize, const E: usize> {
        fn forward(&self) -> impl Fn([T; D]) -> [T; E];
        /// Given a point, and the gradient at its image, the gradient at the point.
        fn backward(&self) -> impl Fn([T; D], [T; E]) -> [T; D];
    }

    /// A map that keeps the dimension.
    pub trait Motion {
        /// Whether each coordinate depends on itself alone, so that a tile stays a tile.
        const SEPARABLE: bool = false;
        fn check(&self, usage: Usage) -> Result<(), Error>;
    }
}
use sealed::{Motion, PointMap};

/// The values of `source` at the images of the points. Takes `E` slices.
#[inline(always)]
fn mapped_values<const MANY: bool, T: Real, const D: usize, const E: usize>(
    (source, inner): (&impl Noise<T, E>, Layer<T, E>),
    map: &impl PointMap<T, D, E>,
    points: [&[T]; D],
    out: &mut [T],
    mut scratch: Scratch<'_, T>,
) {
    let (mut images, forward) = (scratch.take_array(), map.forward());
    each::<MANY, T, D, E>(
        points,
        reborrow(&mut images),
        #[inline(always)]
        move |point, _| forward(point),
    );
    Sites::Points(view(&images)).sample::<MANY>(source, &inner, out);
}

/// The same with gradients. Takes `2E` slices.
#[inline(always)]
fn mapped_gradients<const MANY: bool, T: Real, const D: usize, const E: usize>(
    (source, inner): (&impl Noise<T, E>, Layer<T, E>),
    map: &impl PointMap<T, D, E>,
    (layer, points): (&Layer<T, D>, [&[T]; D]),
    mut out: Jet<'_, T, D>,
    mut scratch: Scratch<'_, T>,
) {
    let (mut images, forward, backward, layer) =
        (scratch.take_array(), map.forward(), map.backward(), *layer);
    each::<MANY, T, D, D>(points, reborrow(&mut out.slopes), move |point, _| layer.locate(point));
    each::<MANY, T, D, E>(
        view(&out.slopes),
        reborrow(&mut images),
        #[inline(always)]
        move |point, _| forward(point),
    );
    let mut at_images = Jet { values: out.values, slopes: scratch.take_array() };
    at_images.sample::<MANY>(source, &inner, view(&images));
    each::<MANY, T, E, D>(
        view(&at_images.slopes),
        out.slopes,
        #[inline(always)]
        move |gradient, point| layer.locate(backward(point, gradient)),
    );
}

/// Implements the link traits for a type with a field `source` and a map from `$D` axes to `$E`.
macro_rules! mapped_link {
    ([$($generics:tt)*] $link:ty, $D:tt => $E:tt, |$self:ident, $layer:ident| $map:expr, $inner:expr) => {
        impl<T: Real, N: Noise<T, $E>, $($generics)*> Link<T, $D> for $link {
            #[inline]
            fn buffers(&self) -> usize {
                $D + $E
            }

            #[inline(always)]
            fn values<const MANY: bool>(&$self, $layer: &Layer<T, $D>, sites: Sites<'_, T, $D>, out: &mut [T], mut scratch: Scratch<'_, T>) {
                let points = sites.locate::<MANY>($layer, &mut scratch);
                mapped_values::<MANY, T, $D, $E>((&$self.source, $inner), $map, view(&points), out, scratch);
            }
        }

        impl<T: Real, N: Noise<T, $E>, $($generics)*> Differentiable<T, $D> for $link {
            const BUFFERS: usize = 2 * $E;

            #[inline(always)]
            fn gradients<const MANY: bool>(&$self, $layer: &Layer<T, $D>, points: [&[T]; $D], out: Jet<'_, T, $D>, scratch: Scratch<'_, T>) {
                mapped_gradients::<MANY, T, $D, $E>((&$self.source, $inner), $map, ($layer, points), out, scratch);
            }
        }
    };
}
use mapped_link;

mapped_link!([const D: usize, M: PointMap<T, D, D>] Input<N, M>, D => D, |self, layer| &self.map, layer.located());

impl<N: Source, M: Motion> Source for Input<N, M> {
    #[inline]
    fn check(&self, usage: Usage) -> Result<(), Error> {
        self.map.check(usage)?;
        self.source.check(usage)
    }
}

impl<T: Real, const D: usize, N: Noise<T, D> + Source, M: Motion + PointMap<T, D, D>> Noise<T, D>
    for Input<N, M>
{
    hooks!(D: checked point block gradients);

    #[inline]
    fn profile(&self) -> Profile<T> {
        self.source.profile()
    }

    fn tile_values(
        &self,
        layers: &[Layer<T, D>],
        tile: &Tile<'_, T, D>,
        out: &mut [T],
        stride: usize,
    ) {
        if M::SEPARABLE {
            drive::tile(&Separable(self), layers, tile, out, stride);
        } else {
            drive::tile(self, layers, tile, out, stride);
        }
    }
}

/// A map that takes tiles to tiles, which keeps the source on its grid path.
struct Separable<'a, N, M>(&'a Input<N, M>);

impl<T: Real, const D: usize, N: Noise<T, D>, M: PointMap<T, D, D>> Link<T, D>
    for Separable<'_, N, M>
{
    fn buffers(&self) -> usize {
        1
    }

    fn values<const MANY: bool>(
        &self,
        layer: &Layer<T, D>,
        sites: Sites<'_, T, D>,
        out: &mut [T],
        mut scratch: Scratch<'_, T>,
    ) {
        let Sites::Tile(tile) = sites else { return };
        let forward = self.0.map.forward();
        let moved = |axis: usize, coordinate: T| forward(layer.locate([coordinate; D]))[axis % D];
        let (width, mut single) = (tile.xs().len(), [T::ZERO]);
        // Columns and rows together fit one slice, unless one of them is alone.
        let (xs, ys) = match scratch.take() {
            space if tile.ys().len() == 1 => (space, &mut single[..]),
            space if width == 1 => (&mut single[..], space),
            space => space[..width + tile.ys().len()].split_at_mut(width),
        };
        xs.iter_mut().zip(tile.xs()).for_each(|(image, &x)| *image = moved(0, x));
        ys.iter_mut().zip(tile.ys()).for_each(|(image, &y)| *image = moved(1, y));
        let image = Tile::new(xs, ys, forward(layer.locate(tile.fixed())));
        Sites::Tile(image).sample::<MANY>(&self.0.source, &layer.located(), out);
    }
}
