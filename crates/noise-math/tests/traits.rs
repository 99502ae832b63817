//! What a bound of `Real` gives generic code.

use ndarray::Array2;
use noise_math::Real;
use num_complex::Complex;

#[test]
fn real_is_enough_for_complex_numbers_and_arrays() {
    fn turned<T: Real>(mut z: Complex<T>) -> T {
        z *= Complex::i();
        z += z.conj() / Complex::new(T::ONE, T::ONE);
        (-z * T::HALF).norm_sqr()
    }
    fn trace<T: Real>() -> T {
        (Array2::<T>::zeros((3, 3)) + Array2::eye(3)).dot(&Array2::eye(3)).sum()
    }
    // i(2 + 0i) = 2i, and −2i/(1 + i) = −1 − i, so the sum is −1 + i.
    assert_eq!((turned(Complex::new(2.0_f32, 0.0)), trace::<f64>()), (0.5, 3.0));
}

/// These names belong to num-traits' `Float` and `ConstZero` too, which `Real` must not imply.
#[test]
fn its_own_methods_stay_unambiguous() {
    fn mixed<T: Real>(x: T) -> bool {
        let root = x.abs().sqrt().copysign(T::ZERO - T::ONE) * T::from_f64(2.0);
        root.is_finite() && !root.is_nan() && root.to_f64() == -4.0
    }
    assert!(mixed(-4.0_f32) && mixed(-4.0_f64));
}
