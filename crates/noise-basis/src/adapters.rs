//! Closures, trait objects and type-fixing wrappers as noises.

use core::fmt;
use core::marker::PhantomData;

use noise_math::Real;

use crate::{Error, Layer, Noise, Profile, Source, Tile, Usage};

impl<T: Real, const D: usize, F: Fn(u64, [T; D]) -> T> Noise<T, D> for F {
    #[inline]
    fn sample(&self, seed: u64, point: [T; D]) -> T {
        if point.iter().all(|coordinate| coordinate.is_finite()) {
            self(seed, point)
        } else {
            T::NAN
        }
    }
}

/// The hooks of `Noise` that a boxed noise keeps, passed on to `$inner`.
macro_rules! forward_hooks {
    ($self:ident => $inner:expr) => {
        #[inline]
        fn profile(&$self) -> Profile<T> {
            ($inner).profile()
        }
        #[inline]
        fn accepts(&$self, usage: Usage) -> Result<(), Error> {
            ($inner).accepts(usage)
        }
        #[inline]
        fn point_value(&$self, layer: &Layer<T, D>, point: [T; D]) -> T {
            ($inner).point_value(layer, point)
        }
        #[inline]
        fn block_values(&$self, layers: &[Layer<T, D>], points: [&[T]; D], out: &mut [T]) {
            ($inner).block_values(layers, points, out);
        }
        #[inline]
        fn tile_values(&$self, layers: &[Layer<T, D>], tile: &Tile<'_, T, D>, out: &mut [T], stride: usize) {
            ($inner).tile_values(layers, tile, out, stride);
        }
        #[inline]
        fn tile_ridges(&$self, layers: &[Layer<T, D>], offset: T, tile: &Tile<'_, T, D>, out: &mut [T], stride: usize) -> bool {
            ($inner).tile_ridges(layers, offset, tile, out, stride)
        }
        #[inline]
        fn point_gradient(&$self, layer: &Layer<T, D>, point: [T; D]) -> (T, [T; D]) {
            ($inner).point_gradient(layer, point)
        }
        #[inline]
        fn block_gradients(&$self, layer: &Layer<T, D>, points: [&[T]; D], out: &mut [T], gradients: [&mut [T]; D]) {
            ($inner).block_gradients(layer, points, out, gradients);
        }
    };
}
#[cfg(feature = "alloc")]
pub(crate) use forward_hooks;

/// Implements both traits for a wrapper around the noise `$inner`.
macro_rules! forward {
    ([$($generics:tt)*] $wrapper:ty, $self:ident => $inner:expr) => {
        impl<$($generics)* T: Real, const D: usize> Source for $wrapper {
            #[inline]
            fn check(&self, usage: Usage) -> Result<(), Error> {
                self.accepts(usage.in_dimensions(D))
            }
        }

        impl<$($generics)* T: Real, const D: usize> Noise<T, D> for $wrapper {
            forward_hooks!($self => $inner);

            #[inline]
            fn sample(&$self, seed: u64, point: [T; D]) -> T {
                ($inner).sample(seed, point)
            }
            #[inline]
            fn point_sum(&$self, layers: &[Layer<T, D>], point: [T; D], sum: T) -> T {
                ($inner).point_sum(layers, point, sum)
            }
        }
    };
}

/// A noise tied to one float and dimension, made by [`Noise::typed`]. A closure enters a chain as one.
#[derive(Clone, Copy)]
pub struct Typed<N, T, const D: usize>(N, PhantomData<T>);

impl<N, T, const D: usize> Typed<N, T, D> {
    pub(crate) const fn new(noise: N) -> Self {
        Self(noise, PhantomData)
    }
}

impl<N, T, const D: usize> fmt::Debug for Typed<N, T, D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Typed").finish_non_exhaustive()
    }
}

forward!([N: Noise<T, D>,] Typed<N, T, D>, self => self.0);
forward!([] &(dyn Noise<T, D> + '_), self => **self);

#[cfg(feature = "alloc")]
forward!([] alloc::boxed::Box<dyn Noise<T, D> + '_>, self => **self);
#[cfg(feature = "alloc")]
forward!([] alloc::boxed::Box<dyn Noise<T, D> + Send + Sync + '_>, self => **self);
