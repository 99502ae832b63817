//! Closures, trait objects and type-fixing wrappers as noises.

use core::fmt;
use core::marker::PhantomData;

use noise_math::array::from_fn;
use noise_math::{Real, SMALL_STACK, vectorize};

use crate::machinery::{Outline, Wrapper};
use crate::{Error, Layer, Noise, Profile, Source, Usage, forward_hooks};

impl<T: Real, const D: usize, F: Fn(u64, [T; D]) -> T> Noise<T, D> for F {
    #[inline]
    fn sample(&self, seed: u64, point: [T; D]) -> T {
        if point.iter().all(|coordinate| coordinate.is_finite()) {
            self(seed, point)
        } else {
            T::NAN
        }
    }

    fn block_values(&self, layers: &[Layer<T, D>], points: [&[T]; D], out: &mut [T]) {
        // −0 is the one value whose sum with any other changes no bit.
        out.fill(-T::ZERO);
        for layer in layers {
            if const { SMALL_STACK } || !stay_finite(points, layer) {
                for (index, sum) in out.iter_mut().enumerate() {
                    *sum += self.point_value(layer, from_fn(|axis| points[axis][index]));
                }
            } else {
                vectorize(
                    #[inline(always)]
                    || add_layer(self, *layer, points, out),
                );
            }
        }
    }
}

/// Whether every coordinate is finite in the layer's units, so that a loop need not ask.
#[inline(never)]
fn stay_finite<T: Real, const D: usize>(points: [&[T]; D], layer: &Layer<T, D>) -> bool {
    points.into_iter().zip(layer.frequency()).all(|(axis, frequency)| {
        vectorize(
            #[inline(always)]
            move || axis.iter().fold(true, |all, &at| all & (at * frequency).is_finite()),
        )
    })
}

/// A loop for the compiler to vectorise. It inlines longer functions into a nested loop than into a single one.
#[inline(always)]
fn add_layer<T: Real, const D: usize>(
    noise: &impl Fn(u64, [T; D]) -> T,
    layer: Layer<T, D>,
    points: [&[T]; D],
    sums: &mut [T],
) {
    const STRETCH: usize = 1024;
    for (stretch, sums) in sums.chunks_mut(STRETCH).enumerate() {
        let len = sums.len();
        let points: [&[T]; D] = from_fn(|axis| &points[axis][stretch * STRETCH..][..len]);
        for index in 0..len {
            let point = from_fn(|axis| points[axis][index] * layer.frequency()[axis]);
            sums[index] += layer.amplitude() * noise(layer.seed(), point);
        }
    }
}

/// Implements `Noise` for a wrapper around the noise `$inner`, and `Source` too if it knows its dimension.
macro_rules! forward {
    ([$($generics:tt)*] $wrapper:ty, $self:ident => $inner:expr) => {
        impl<$($generics)* T: Real, const D: usize> Source for $wrapper {
            #[inline]
            fn check(&self, usage: Usage) -> Result<(), Error> {
                self.accepts(usage.in_dimensions(D))
            }
        }

        forward!(Noise [$($generics)*] $wrapper, $self => $inner);
    };
    (Noise [$($generics:tt)*] $wrapper:ty, $self:ident => $inner:expr) => {
        impl<$($generics)* T: Real, const D: usize> Wrapper<T, D> for $wrapper {}

        impl<$($generics)* T: Real, const D: usize> Noise<T, D> for $wrapper {
            forward_hooks!($self => $inner);

            #[inline]
            fn sample(&$self, seed: u64, point: [T; D]) -> T {
                ($inner).sample(seed, point)
            }

            #[inline]
            fn profile(&$self) -> Profile<T> {
                ($inner).profile()
            }

            #[inline]
            fn outline(&$self) -> Outline {
                ($inner).outline()
            }

            #[inline]
            fn accepts(&$self, usage: Usage) -> Result<(), Error> {
                ($inner).accepts(usage)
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

/// A reference to a noise, as a noise. Made by [`Source::borrowed`] and [`Noise::prepare`].
#[derive(Debug)]
pub struct Borrowed<'a, N>(pub(crate) &'a N);

impl<N> Clone for Borrowed<'_, N> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<N> Copy for Borrowed<'_, N> {}

impl<N: Source> Source for Borrowed<'_, N> {
    #[inline]
    fn check(&self, usage: Usage) -> Result<(), Error> {
        self.0.check(usage)
    }
}

forward!(Noise [N: Noise<T, D>,] Borrowed<'_, N>, self => *self.0);
forward!([N: Noise<T, D>,] Typed<N, T, D>, self => self.0);
forward!([] &(dyn Noise<T, D> + '_), self => **self);
forward!([] &(dyn Noise<T, D> + Sync + '_), self => **self);
forward!([] &(dyn Noise<T, D> + Send + Sync + '_), self => **self);

#[cfg(feature = "alloc")]
forward!([] &crate::BoxedNoise<T, D>, self => **self);
#[cfg(feature = "alloc")]
forward!([] alloc::boxed::Box<dyn Noise<T, D> + '_>, self => **self);
#[cfg(feature = "alloc")]
forward!([] alloc::boxed::Box<dyn Noise<T, D> + Send + Sync + '_>, self => **self);
