use crate::Real;
use crate::lanes::{Lanes, Simd};

/// Horner's rule on the coefficients for the float, highest power first.
///
/// All coefficients in this crate are Chebyshev fits, rounded to the nearest `f64`.
#[inline(always)]
pub(crate) fn polynomial<S: Simd, const N: usize, const M: usize>(
    x: Lanes<S>,
    single: [f64; N],
    double: [f64; M],
) -> Lanes<S> {
    if const { S::Real::IS_DOUBLE } { horner(x, double) } else { horner(x, single) }
}

#[inline(always)]
fn horner<S: Simd, const N: usize>(x: Lanes<S>, coefficients: [f64; N]) -> Lanes<S> {
    let mut sum = Lanes::number(coefficients[0]);
    // Spelt out, so that a build for size still converts each coefficient when it is compiled.
    macro_rules! terms {
        ($($index:literal)*) => {$(
            if const { $index < N } {
                sum = sum * x + Lanes::number(coefficients[$index % N]);
            }
        )*};
    }
    const { assert!(N <= 11) };
    terms!(1 2 3 4 5 6 7 8 9 10);
    sum
}

/// The constant that suits `T`.
#[inline(always)]
pub(crate) fn constant<T: Real>(single: f64, double: f64) -> T {
    T::from_f64(if T::IS_DOUBLE { double } else { single })
}
