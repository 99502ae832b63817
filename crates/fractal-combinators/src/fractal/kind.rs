//! The ways of joining octaves, and their statistics. The formulas are those of [`Shape`].

use noise_core::Real;
use noise_core::machinery::Shape;

/// How a [`Fractal`](crate::Fractal) joins its octaves. The trait is sealed.
pub trait Kind: sealed::Shaped {}

impl<K: sealed::Shaped> Kind for K {}

mod sealed {
    pub trait Shaped {
        const SHAPE: super::Shape;
        /// The link's name, if it scales each octave by the source's range.
        const RANGE_READER: Option<&'static str>;
    }
}

macro_rules! kinds {
    ($($(#[$doc:meta])* $kind:ident => $shape:ident $reader:expr,)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $kind {}

        impl sealed::Shaped for $kind {
            const SHAPE: Shape = Shape::$shape;
            const RANGE_READER: Option<&'static str> = $reader;
        }
    )*};
}

kinds! {
    /// The kind of [`fbm`](crate::Compose::fbm).
    Additive => Plain None,
    /// The kind of [`turbulence`](crate::Compose::turbulence).
    Turbulence => Turbulence Some("turbulence"),
    /// The kind of [`ridged`](crate::Compose::ridged).
    Ridged => Ridged Some("ridged"),
    /// The kind of [`ridged_cascade`](crate::Compose::ridged_cascade).
    RidgedCascade => RidgedCascade Some("ridged_cascade"),
    /// The kind of [`hybrid`](crate::Compose::hybrid).
    Hybrid => Hybrid Some("hybrid"),
    /// The kind of [`multifractal`](crate::Compose::multifractal).
    Multifractal => Multifractal Some("multifractal"),
}

/// A shape's f and g, over a source whose scaled values b have these means of |b| and of b².
#[derive(Clone, Copy)]
pub(super) struct Statistics<T> {
    pub(super) shape: Shape,
    pub(super) absolute: T,
    pub(super) square: T,
}

impl<T: Real> Statistics<T> {
    /// The least and most that f can be.
    #[inline(always)]
    pub(super) fn range(&self) -> [T; 2] {
        match self.shape {
            Shape::Plain | Shape::Hybrid => [-T::ONE, T::ONE],
            Shape::Multifractal => [-T::HALF, T::HALF],
            Shape::Turbulence | Shape::Ridged | Shape::RidgedCascade => [T::ZERO, T::ONE],
        }
    }

    /// The mean of f, which is exact.
    #[inline(always)]
    pub(super) fn mean(&self) -> T {
        match self.shape {
            Shape::Plain | Shape::Hybrid | Shape::Multifractal => T::ZERO,
            Shape::Turbulence => self.absolute,
            Shape::Ridged | Shape::RidgedCascade => {
                ((T::ONE - self.absolute) - self.absolute) + self.square
            }
        }
    }

    /// The standard deviation of f.
    #[inline(always)]
    pub(super) fn deviation(&self) -> T {
        let of_size = || (self.square - self.absolute * self.absolute).greater(T::ZERO).sqrt();
        let ridge = T::ONE - self.absolute;
        match self.shape {
            Shape::Plain | Shape::Hybrid => self.square.sqrt(),
            Shape::Multifractal => self.square.sqrt() * T::HALF,
            Shape::Turbulence => of_size(),
            Shape::Ridged | Shape::RidgedCascade => (ridge + ridge) * of_size(),
        }
    }

    /// The mean of g, and the most it can be, in an octave of weight `a`.
    #[inline(always)]
    pub(super) fn carry(&self, a: T) -> [T; 2] {
        match self.shape {
            Shape::Plain | Shape::Turbulence | Shape::Ridged => [T::ONE; 2],
            Shape::RidgedCascade => [self.mean(), T::ONE],
            Shape::Hybrid => [(T::ONE + self.absolute) * T::HALF, T::ONE],
            Shape::Multifractal => [T::ONE, T::ONE + a * T::HALF],
        }
    }
}
