//! A noise behind a pointer, for a program that samples only grids and lists.
//!
//! A `BoxedNoise` compiles each link's paths for single points too, which would double the build.

use alloc::boxed::Box;
use core::fmt;
use core::slice::{from_mut, from_ref};

use noise_math::Real;
use noise_math::array::{singles, singles_mut};

use super::{Interval, Outline, Recorded, Region, check_noise};
use crate::vocabulary::boxed::{Shareable, Shared};
use crate::{Error, Layer, Noise, Profile, Source, Tile, Usage, with_hook_list};

/// A noise that samples a single point as a batch of one.
#[derive(Clone)]
pub struct Bulk<T: Real, const D: usize> {
    noise: Shared<dyn Hooks<T, D>>,
    profile: Profile<T>,
    outline: Outline,
}

/// Calls a macro with each of the library's hooks for many samples.
macro_rules! for_many_samples {
    (
        $then:ident; layers to change $changing:tt one layer $one:tt
        all layers { $($hook:ident($($name:ident: $type:ty),*) -> $result:ty;)* } layers to add $adding:tt
    ) => {
        $($then!($hook(layers: &[Layer<T, D>], $($name: $type),*) -> $result);)*
        $then!(block_gradients(layer: &Layer<T, D>, points: [&[T]; D], out: &mut [T], slopes: [&mut [T]; D]) -> ());
        $then!(check_layer(layer: &Layer<T, D>) -> Result<(), Error>);
        $then!(layer_bounds(layer: &Layer<T, D>, region: &Region<T, D>) -> Interval<T>);
        $then!(record(layer: &Layer<T, D>, point: [Recorded<T>; D]) -> Recorded<T>);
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

trait Hooks<T: Real, const D: usize>: Shareable {
    fn accepts(&self, usage: Usage) -> Result<(), Error>;
    fn profile(&self) -> Profile<T>;
    fn outline(&self) -> Outline;
    with_hook_list!([for_many_samples] declare;);
}

struct Erased<N> {
    noise: N,
}

impl<T: Real, const D: usize, N: Noise<T, D> + Shareable> Hooks<T, D> for Erased<N> {
    forward!(accepts(usage: Usage) -> Result<(), Error>);
    forward!(profile() -> Profile<T>);
    forward!(outline() -> Outline);
    with_hook_list!([for_many_samples] forward;);
}

impl<T: Real, const D: usize> fmt::Debug for Bulk<T, D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Bulk").finish_non_exhaustive()
    }
}

impl<T: Real, const D: usize> Bulk<T, D> {
    /// Puts a noise behind the pointer.
    #[inline]
    pub fn of(noise: impl Noise<T, D> + Shareable + 'static) -> Self {
        Self::new(Box::new(Erased { noise }))
    }

    #[inline(never)]
    fn new(noise: Box<dyn Hooks<T, D>>) -> Self {
        Self { profile: noise.profile(), outline: noise.outline(), noise: noise.into() }
    }
}

impl<T: Real, const D: usize> Source for Bulk<T, D> {
    fn validate(&self) -> Result<(), Error> {
        check_noise(self, [T::ZERO; D])
    }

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

    fn outline(&self) -> Outline {
        self.outline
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
        let points = singles(&point);
        self.noise.block_values(from_ref(layer), points, from_mut(&mut value));
        value
    }

    fn point_gradient(&self, layer: &Layer<T, D>, point: [T; D]) -> (T, [T; D]) {
        let (mut value, mut gradient) = (T::ZERO, point);
        let (points, slopes) = (singles(&point), singles_mut(&mut gradient));
        self.noise.block_gradients(layer, points, from_mut(&mut value), slopes);
        (value, gradient)
    }
}
