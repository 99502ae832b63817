//! Closures as noises, and chains in constants.

use crate::fractal::Shape;
use crate::{Fractal, Noise, Perlin, Stretch, Value};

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
    ($($noise:ident $(<$source:ident>)?),*) => {$(
        impl$(<$source>)? $noise$(<$source>)? {
            /// [`Noise::fbm`], in any dimension and in a constant.
            pub const fn fbm(self) -> Fractal<Self> {
                Fractal::new(self, Shape::Plain)
            }

            /// [`Noise::turbulence`], in any dimension and in a constant.
            pub const fn turbulence(self) -> Fractal<Self> {
                Fractal::new(self, Shape::Billows)
            }

            /// [`Noise::ridged`], in any dimension and in a constant.
            pub const fn ridged(self) -> Fractal<Self> {
                Fractal::new(self, Shape::Crests)
            }

            /// [`Noise::stretch`], in any dimension and in a constant.
            pub const fn stretch(self) -> Stretch<Self> {
                Stretch::new(self)
            }
        }
    )*};
}
const_links!(Perlin, Value, FromFn<F>, Fractal<N>, Stretch<N>);
