//! Exponential relaxation over a span given in time constants, free of cancellation.

use noise_math::Real;

/// The share of the way covered: 1 − exp(−span).
pub(crate) fn covered<T: Real>(span: T) -> T {
    if T::IS_DOUBLE {
        T::from_f64(-libm::expm1(-span.to_f64()))
    } else {
        T::from_f32(-libm::expm1f(-span.to_f64() as f32))
    }
}

/// The mean of [`covered`] over the span: 1 − (1 − exp(−span))/span.
pub(crate) fn mean_covered<T: Real>(span: T) -> T {
    if span > T::HALF {
        return T::ONE - covered(span) / span;
    }
    (2..=16).rev().fold(T::ZERO, |rest, order| span / T::from_i32(order) * (T::ONE - rest))
}
