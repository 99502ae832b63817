//! Closures as noises, and chains in constants.

use crate::fractal::Shape;
use crate::{Fractal, Noise, Perlin, Scale, Shift, Stretch, Value, Warp};

impl<F: Fn([u32; D]) -> i16, const D: usize> Noise<D> for F {
    #[inline]
    fn sample(&self, point: [u32; D]) -> i16 {
        self(point)
    }
}

/// A function that can begin a chain in a constant. Made by [`from_fn`].
#[derive(Clone, Copy, Debug)]
pub struct FromFn<F>(F);

/// Lets a function begin a chain in a constant. Elsewhere a closure chains as it is.
///
/// ```
/// use noise_fixed::prelude::*;
///
/// fn saw([x]: [u32; 1]) -> i16 {
///     x as i16
/// }
/// const TEETH: Fractal<FromFn<fn([u32; 1]) -> i16>> = from_fn(saw as _).fbm();
///
/// assert_eq!(TEETH.sample([1000]), saw.fbm().sample([1000]));
/// ```
pub const fn from_fn<F: Fn([u32; D]) -> i16, const D: usize>(function: F) -> FromFn<F> {
    FromFn(function)
}

impl<F: Fn([u32; D]) -> i16, const D: usize> Noise<D> for FromFn<F> {
    #[inline]
    fn sample(&self, point: [u32; D]) -> i16 {
        (self.0)(point)
    }
}

/// A trait's methods cannot be `const`, and those of `Noise` would need the dimension.
macro_rules! const_links {
    ($([$($parameters:tt)*] $noise:ty),*) => {$(
        impl<$($parameters)*> $noise {
            /// [`Noise::fbm`], in any dimension and in a constant.
            #[inline(always)]
            pub const fn fbm(self) -> Fractal<Self> {
                Fractal::new(self, Shape::Plain)
            }

            /// [`Noise::turbulence`], in any dimension and in a constant.
            #[inline(always)]
            pub const fn turbulence(self) -> Fractal<Self> {
                Fractal::new(self, Shape::Billows)
            }

            /// [`Noise::ridged`], in any dimension and in a constant.
            #[inline(always)]
            pub const fn ridged(self) -> Fractal<Self> {
                Fractal::new(self, Shape::Crests)
            }

            /// [`Noise::stretch`], in any dimension and in a constant.
            pub const fn stretch(self) -> Stretch<Self> {
                Stretch::new(self)
            }

            /// [`Noise::scale_axes`], in a constant.
            pub const fn scale_axes<const A: usize>(self, factors: [i32; A]) -> Scale<Self, A> {
                Scale { source: self, factors }
            }

            /// [`Noise::shift`], in a constant.
            pub const fn shift<const A: usize>(self, offsets: [u32; A]) -> Shift<Self, A> {
                Shift { source: self, offsets }
            }

            /// [`Noise::warp`], in any dimension and in a constant.
            pub const fn warp<By>(self, by: By, strength: u32) -> Warp<Self, By> {
                self.warp_axes(by, [strength; 2])
            }

            /// [`Noise::warp_axes`], in any dimension and in a constant.
            pub const fn warp_axes<By>(self, by: By, strengths: [u32; 2]) -> Warp<Self, By> {
                Warp { source: self, by, strengths }
            }
        }
    )*};
}
const_links!(
    [] Perlin,
    [] Value,
    [F] FromFn<F>,
    [N] Fractal<N>,
    [N] Stretch<N>,
    [N, const D: usize] Scale<N, D>,
    [N, const D: usize] Shift<N, D>,
    [N, W] Warp<N, W>
);
