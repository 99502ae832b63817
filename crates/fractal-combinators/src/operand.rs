//! What a link takes as its second noise.

use noise_core::Source;

use crate::links::{Declaration, Relayered};
use crate::{Compose, Constant};

/// A noise, a closure or a plain number, which stands for a [`Constant`]. The trait is sealed.
///
/// `Marker` only tells those apart, and is always inferred.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a noise, a closure of a seed and a point, or a number",
    note = "for an `impl Noise<T, D>`, return `impl Noise<T, D> + Source`, or call `typed()` on it",
    note = "write `as f64` for a whole number of more than 32 bits"
)]
pub trait Operand<Marker>: sealed::Sealed<Marker> {
    /// The form in which this enters a chain.
    type Source: Source;

    /// The form in which it is a blend's mask. A number is then the share itself.
    type Mask: Source;

    /// Converts to the first form.
    fn into_operand(self) -> Self::Source;

    /// Converts to the second.
    fn into_mask(self) -> Self::Mask;
}

mod sealed {
    pub trait Sealed<Marker> {}
}

impl<M, N: Compose<M>> sealed::Sealed<M> for N {}

impl<M, N: Compose<M>> Operand<M> for N {
    type Source = N::Source;
    type Mask = N::Source;

    #[inline]
    fn into_mask(self) -> N::Source {
        self.into_source()
    }

    #[inline]
    fn into_operand(self) -> N::Source {
        self.into_source()
    }
}

// A number must not be `Compose` itself: it would gain methods such as `add` and `min`.
macro_rules! numbers {
    ($($number:ty),*) => {$(
        impl sealed::Sealed<Constant> for $number {}

        impl Operand<Constant> for $number {
            type Source = Constant;
            type Mask = Relayered<Constant, Declaration>;

            #[inline]
            fn into_mask(self) -> Self::Mask {
                Constant::new(self.into()).with_range(0, 1)
            }

            #[inline]
            fn into_operand(self) -> Constant {
                Constant::new(self.into())
            }
        }
    )*};
}

numbers!(f64, f32, i32, u32, i16, u16, i8, u8);
