//! Three routes to the nearest whole number. They can differ in the sign of a zero, which no basis lets show.

use noise_math::Real;

pub(crate) trait Rounding {
    fn round<T: Real>(value: T) -> T;
}

/// For dispatched loops, which have an instruction for it.
pub(crate) enum InLoop {}

impl Rounding for InLoop {
    #[inline(always)]
    fn round<T: Real>(value: T) -> T {
        value.round_ties_even()
    }
}

/// For values known to be under [`Small::limit`].
pub(crate) enum Small {}

impl Small {
    #[inline(always)]
    pub(crate) fn limit<T: Real>() -> T {
        T::HALF / T::EPSILON
    }
}

impl Rounding for Small {
    #[inline(always)]
    fn round<T: Real>(value: T) -> T {
        // The sum has no room for a fraction.
        let bias = T::from_f32(1.5) / T::EPSILON;
        (value + bias) - bias
    }
}

/// For single points.
pub(crate) enum AnySize {}

impl Rounding for AnySize {
    #[inline(always)]
    fn round<T: Real>(value: T) -> T {
        #[cold]
        #[inline(never)]
        fn round_large<T: Real>(value: T) -> T {
            value.round_ties_even_scalar()
        }
        if value.abs() < Small::limit() { Small::round(value) } else { round_large(value) }
    }
}
