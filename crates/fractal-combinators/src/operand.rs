//! What a link takes as its second noise.

use noise_basis::Source;

use crate::{Compose, Constant};

/// A noise, a closure or a plain number, which stands for a [`Constant`]. The trait is sealed.
///
/// `Marker` only tells those apart, and is always inferred.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a noise, a closure of a seed and a point, or a number",
    note = "a number may be an `f64`, an `f32`, an `i32` or a `u32`; write `as f64` for others"
)]
pub trait Operand<Marker>: sealed::Sealed<Marker> {
    /// The form in which this enters a chain.
    type Source: Source;

    /// Converts to that form.
    fn into_operand(self) -> Self::Source;
}

mod sealed {
    pub trait Sealed<Marker> {}
}

impl<M, N: Compose<M>> sealed::Sealed<M> for N {}

impl<M, N: Compose<M>> Operand<M> for N {
    type Source = N::Source;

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

            #[inline]
            fn into_operand(self) -> Constant {
                Constant::new(self.into())
            }
        }
    )*};
}

numbers!(f64, f32, i32, u32);
