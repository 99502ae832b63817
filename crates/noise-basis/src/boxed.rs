use core::fmt;

use noise_math::Real;

use crate::adapters::forward_hooks;
use crate::{Error, Layer, Noise, Profile, Source, Tile, Usage};

#[cfg(target_has_atomic = "ptr")]
mod sharing {
    pub(super) use alloc::sync::Arc as Shared;

    /// What a noise must be to be boxed: `Send + Sync`, on targets that have atomics.
    pub trait Shareable: Send + Sync {}
    impl<N: Send + Sync> Shareable for N {}
}

#[cfg(not(target_has_atomic = "ptr"))]
mod sharing {
    pub(super) use alloc::rc::Rc as Shared;

    /// What a noise must be to be boxed: `Send + Sync`, on targets that have atomics.
    pub trait Shareable {}
    impl<N> Shareable for N {}
}
pub(crate) use sharing::Shareable;
use sharing::Shared;

/// A noise chosen at run time, made by [`Noise::boxed`]. Clones share it.
///
/// A `Box<dyn Noise<T, D>>` works too, but cannot be cloned and takes longer to compile.
///
/// ```
/// use noise_basis::prelude::*;
///
/// let choices: [BoxedNoise<f32, 2>; 2] = [Perlin.boxed(), Worley::new().boxed()];
/// assert_eq!(choices[0].sample(1, [0.5, 0.5]), Perlin.sample(1, [0.5, 0.5]));
/// ```
#[derive(Clone)]
pub struct BoxedNoise<T: Real, const D: usize>(Shared<dyn Hooks<T, D>>);

/// The hooks alone, so that the other methods are not compiled again for each boxed type.
trait Hooks<T: Real, const D: usize>: Shareable {
    fn profile(&self) -> Profile<T>;
    fn accepts(&self, usage: Usage) -> Result<(), Error>;
    fn point_value(&self, layer: &Layer<T, D>, point: [T; D]) -> T;
    fn block_values(&self, layers: &[Layer<T, D>], points: [&[T]; D], out: &mut [T]);
    fn tile_values(
        &self,
        layers: &[Layer<T, D>],
        tile: &Tile<'_, T, D>,
        out: &mut [T],
        stride: usize,
    );
    fn tile_ridges(
        &self,
        layers: &[Layer<T, D>],
        offset: T,
        tile: &Tile<'_, T, D>,
        out: &mut [T],
        stride: usize,
    ) -> bool;
    fn point_gradient(&self, layer: &Layer<T, D>, point: [T; D]) -> (T, [T; D]);
    fn block_gradients(
        &self,
        layer: &Layer<T, D>,
        points: [&[T]; D],
        out: &mut [T],
        gradients: [&mut [T]; D],
    );
}

struct Erased<N>(N);

impl<T: Real, const D: usize, N: Noise<T, D> + Shareable> Hooks<T, D> for Erased<N> {
    forward_hooks!(self => self.0);
}

impl<T: Real, const D: usize> BoxedNoise<T, D> {
    pub(crate) fn new(noise: impl Noise<T, D> + Shareable + 'static) -> Self {
        Self(Shared::new(Erased(noise)))
    }
}

impl<T: Real, const D: usize> fmt::Debug for BoxedNoise<T, D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("BoxedNoise").finish_non_exhaustive()
    }
}

impl<T: Real, const D: usize> Source for BoxedNoise<T, D> {
    fn check(&self, usage: Usage) -> Result<(), Error> {
        self.accepts(usage.in_dimensions(D))
    }
}

impl<T: Real, const D: usize> Noise<T, D> for BoxedNoise<T, D> {
    forward_hooks!(self => self.0);

    #[inline]
    fn sample(&self, seed: u64, point: [T; D]) -> T {
        crate::noise::checked_sample(self, seed, point)
    }
}
