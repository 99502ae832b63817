//! A noise behind a pointer, for a program that samples only grids.
//!
//! A `BoxedNoise` compiles each link's paths for single points too, which would double our build.

use std::slice::{from_mut, from_ref};
use std::sync::Arc;

use fractal_combinators::Real;
use fractal_combinators::basis::machinery::{Fold, Sites, Slab};
use fractal_combinators::basis::{
    Error, Layer, Noise, Profile, Source, Tile, Usage, with_hook_list,
};

use super::watch::{Reliance, Watch};

#[derive(Clone)]
pub(crate) struct Bulk<T: Real, const D: usize> {
    noise: Arc<dyn Hooks<T, D>>,
    profile: Profile<T>,
}

/// Calls a macro with each of the library's hooks for many samples.
macro_rules! for_many_samples {
    (
        $then:ident; nothing $bare:tt unchanged layers $whole:tt one layer $one:tt
        all layers { $($hook:ident($($name:ident: $type:ty),*) -> $result:ty;)* } layers to add $adding:tt
    ) => {
        $($then!($hook(layers: &[Layer<T, D>], $($name: $type),*) -> $result);)*
        $then!(block_gradients(layer: &Layer<T, D>, points: [&[T]; D], out: &mut [T], slopes: [&mut [T]; D]) -> ());
    };
}

// A tile is passed on as a slab.
macro_rules! declare {
    (tile_values $($signature:tt)*) => {};
    ($hook:ident($($name:ident: $type:ty),*) -> $result:ty) => {
        fn $hook(&self, $($name: $type),*) -> $result;
    };
}

macro_rules! forward {
    (tile_values $($signature:tt)*) => {};
    ($hook:ident($($name:ident: $type:ty),*) -> $result:ty) => {
        fn $hook(&self, $($name: $type),*) -> $result {
            self.noise.$hook($($name),*)
        }
    };
}

trait Hooks<T: Real, const D: usize>: Send + Sync {
    fn accepts(&self, usage: Usage) -> Result<(), Error>;
    fn profile(&self) -> Profile<T>;
    with_hook_list!([for_many_samples] declare;);
}

struct Erased<N> {
    noise: N,
}

impl<T: Real, const D: usize, N: Noise<T, D> + Send + Sync> Hooks<T, D> for Erased<N> {
    forward!(accepts(usage: Usage) -> Result<(), Error>);
    forward!(profile() -> Profile<T>);
    with_hook_list!([for_many_samples] forward;);
}

pub(super) trait IntoBulk<T: Real, const D: usize>:
    Noise<T, D> + Send + Sync + Sized + 'static
{
    #[inline]
    fn bulk(self) -> Bulk<T, D> {
        Bulk::new(Box::new(Erased { noise: self }))
    }
}

impl<T: Real, const D: usize, N: Noise<T, D> + Send + Sync + 'static> IntoBulk<T, D> for N {}

impl<T: Real, const D: usize> Bulk<T, D> {
    #[inline(never)]
    fn new(noise: Box<dyn Hooks<T, D>>) -> Self {
        Self { profile: noise.profile(), noise: noise.into() }
    }

    /// The same noise, with a watch on whether its values bear out what a link relies on.
    pub(super) fn watched(self, reliance: Reliance) -> Self {
        let Self { profile, .. } = self;
        let watch =
            Watch::start(reliance, [profile.min(), profile.max(), profile.mean()].map(T::to_f64));
        Self::new(Box::new(Watched { noise: self, watch }))
    }
}

struct Watched<T: Real, const D: usize> {
    noise: Bulk<T, D>,
    watch: Arc<Watch>,
}

impl<T: Real, const D: usize> Watched<T, D> {
    /// A link that relies on a profile asks for one layer at a time, as it is.
    fn see(&self, layers: &[Layer<T, D>], values: &[T]) {
        if matches!(layers, [layer] if layer.amplitude() == T::ONE) {
            self.watch.see(values);
        }
    }
}

impl<T: Real, const D: usize> Hooks<T, D> for Watched<T, D> {
    forward!(accepts(usage: Usage) -> Result<(), Error>);
    forward!(profile() -> Profile<T>);

    fn block_values(&self, layers: &[Layer<T, D>], points: [&[T]; D], out: &mut [T]) {
        self.noise.block_values(layers, points, out);
        self.see(layers, out);
    }

    fn slab_values(&self, layers: &[Layer<T, D>], slab: &Slab<'_, T, D>, out: &mut [T]) {
        self.noise.slab_values(layers, slab, out);
        self.see(layers, if slab.is_packed() { &out[..slab.count()] } else { &[] });
    }

    /// A fold in the basis's own loop would hide the octaves.
    fn fold_values(
        &self,
        _: &[Layer<T, D>],
        _: &Fold<T>,
        _: &Sites<'_, T, D>,
        _: &mut [T],
    ) -> bool {
        false
    }

    fn block_gradients(
        &self,
        layer: &Layer<T, D>,
        points: [&[T]; D],
        out: &mut [T],
        slopes: [&mut [T]; D],
    ) {
        self.noise.block_gradients(layer, points, out, slopes);
        self.see(from_ref(layer), out);
    }
}

impl<T: Real, const D: usize> Source for Bulk<T, D> {
    fn check(&self, usage: Usage) -> Result<(), Error> {
        self.accepts(usage.in_dimensions(D))
    }
}

impl<T: Real, const D: usize> Noise<T, D> for Bulk<T, D> {
    forward!(accepts(usage: Usage) -> Result<(), Error>);
    with_hook_list!([for_many_samples] forward;);

    fn profile(&self) -> Profile<T> {
        self.profile
    }

    fn tile_values(
        &self,
        layers: &[Layer<T, D>],
        tile: &Tile<'_, T, D>,
        out: &mut [T],
        stride: usize,
    ) {
        self.slab_values(layers, &tile.slab(stride), out);
    }

    fn sample(&self, seed: u64, point: [T; D]) -> T {
        self.validate().map_or(T::NAN, |()| self.point_value(&Layer::new(seed), point))
    }

    fn point_value(&self, layer: &Layer<T, D>, point: [T; D]) -> T {
        let mut value = T::ZERO;
        let points = point.each_ref().map(from_ref);
        self.noise.block_values(from_ref(layer), points, from_mut(&mut value));
        value
    }

    fn point_gradient(&self, layer: &Layer<T, D>, point: [T; D]) -> (T, [T; D]) {
        let (mut value, mut gradient) = (T::ZERO, point);
        let (points, slopes) = (point.each_ref().map(from_ref), gradient.each_mut().map(from_mut));
        self.noise.block_gradients(layer, points, from_mut(&mut value), slopes);
        (value, gradient)
    }
}
