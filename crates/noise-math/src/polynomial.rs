use crate::Real;

/// Horner's rule on the coefficients for `T`, highest power first.
///
/// All coefficients in this crate are Chebyshev fits, rounded to the nearest `f64`.
#[inline(always)]
pub(crate) fn polynomial<T: Real, const N: usize, const M: usize>(
    x: T,
    single: [f64; N],
    double: [f64; M],
) -> T {
    if T::IS_DOUBLE { horner(x, double) } else { horner(x, single) }
}

#[inline(always)]
fn horner<T: Real, const N: usize>(x: T, coefficients: [f64; N]) -> T {
    let mut sum = T::from_f64(coefficients[0]);
    // Spelt out, so that a build for size still converts each coefficient when it is compiled.
    macro_rules! terms {
        ($($index:literal)*) => {$(
            if let Some(&coefficient) = coefficients.get($index) {
                sum = sum * x + T::from_f64(coefficient);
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
