use noise_math::Real;
use num_complex::Complex;
use stochastic::WaveValue;

/// What a field holds: `T` or `Complex<T>`, where `T` is `f32` or `f64`. The trait is sealed.
#[diagnostic::on_unimplemented(
    note = "all fields of a context hold one float type, `f32` or `f64`, or `Complex` values of it"
)]
pub trait FieldValue<T: Real>: Arithmetic<T> {}

impl<T: Real> FieldValue<T> for T {}
impl<T: Real> FieldValue<T> for Complex<T> {}

pub(crate) use sealed::{Arithmetic, View};

mod sealed {
    use super::{Complex, Real, WaveValue};

    #[derive(Debug)]
    pub enum View<'a, T> {
        Real(&'a mut [T]),
        Complex(&'a mut [Complex<T>]),
    }

    pub trait Arithmetic<T: Real>: WaveValue<T> + core::fmt::Debug + 'static {
        const COMPONENTS: usize;
        const NOUGHT: Self;

        fn view(values: &mut [Self]) -> View<'_, T>;
        /// `self + gain·other`.
        fn add_scaled(self, gain: T, other: Self) -> Self;
        /// A real value takes only the real part.
        fn add_complex(self, other: Complex<T>) -> Self;
    }
}

impl<T: Real> Arithmetic<T> for T {
    const COMPONENTS: usize = 1;
    const NOUGHT: Self = T::ZERO;

    fn view(values: &mut [Self]) -> View<'_, T> {
        View::Real(values)
    }
    #[inline(always)]
    fn add_scaled(self, gain: T, other: Self) -> Self {
        self + gain * other
    }
    #[inline(always)]
    fn add_complex(self, other: Complex<T>) -> Self {
        self + other.re
    }
}

impl<T: Real> Arithmetic<T> for Complex<T> {
    const COMPONENTS: usize = 2;
    const NOUGHT: Self = Self::new(T::ZERO, T::ZERO);

    fn view(values: &mut [Self]) -> View<'_, T> {
        View::Complex(values)
    }
    #[inline(always)]
    fn add_scaled(self, gain: T, other: Self) -> Self {
        Self::new(self.re + gain * other.re, self.im + gain * other.im)
    }
    #[inline(always)]
    fn add_complex(self, other: Self) -> Self {
        Self::new(self.re + other.re, self.im + other.im)
    }
}

#[inline(always)]
pub(crate) fn product<T: Real>(a: Complex<T>, b: Complex<T>) -> Complex<T> {
    Complex::new(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re)
}
