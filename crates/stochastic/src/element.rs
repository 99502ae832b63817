use noise_math::Real;
use num_complex::Complex;

/// A value made of real parts: `T`, `Complex<T>` or `[T; N]`. Each part takes its own draw.
///
/// An array in a slice has from 1 to 16 parts, which is checked when the program is compiled.
/// The trait is sealed.
#[diagnostic::on_unimplemented(
    note = "a value is `T`, `Complex<T>` or `[T; N]`, where `T` is the float of the parameters"
)]
pub trait Element<T: Real>: Parts<T> {}

impl<T: Real> Element<T> for T {}
impl<T: Real> Element<T> for Complex<T> {}
impl<T: Real, const N: usize> Element<T> for [T; N] {}

pub(crate) use sealed::Parts;

mod sealed {
    pub trait Parts<T: Copy>: Copy + Send + Sync {
        const PARTS: usize;
        /// Calls `part` once for each index, in order.
        fn from_parts(part: impl FnMut(usize) -> T) -> Self;
        fn part(&self, index: usize) -> T;

        #[inline(always)]
        fn from_real(value: T) -> Self {
            Self::from_parts(|_| value)
        }
    }
}

impl<T: Real> Parts<T> for T {
    const PARTS: usize = 1;
    #[inline(always)]
    fn from_parts(mut part: impl FnMut(usize) -> T) -> Self {
        part(0)
    }
    #[inline(always)]
    fn part(&self, _index: usize) -> T {
        *self
    }
}

impl<T: Real> Parts<T> for Complex<T> {
    const PARTS: usize = 2;
    #[inline(always)]
    fn from_parts(mut part: impl FnMut(usize) -> T) -> Self {
        Self { re: part(0), im: part(1) }
    }
    #[inline(always)]
    fn part(&self, index: usize) -> T {
        if index == 0 { self.re } else { self.im }
    }
    #[inline(always)]
    fn from_real(value: T) -> Self {
        Self { re: value, im: T::ZERO }
    }
}

impl<T: Real, const N: usize> Parts<T> for [T; N] {
    const PARTS: usize = N;
    #[inline(always)]
    fn from_parts(mut part: impl FnMut(usize) -> T) -> Self {
        let mut parts = [T::ZERO; N];
        for index in 0..N {
            parts[index] = part(index);
        }
        parts
    }
    #[inline(always)]
    fn part(&self, index: usize) -> T {
        self[index]
    }
}

/// `rule` on each pair of corresponding parts.
#[inline(always)]
pub(crate) fn by_parts<T: Real, E: Element<T>>(a: E, b: E, rule: impl Fn(T, T) -> T) -> E {
    E::from_parts(
        #[inline(always)]
        |index| rule(a.part(index), b.part(index)),
    )
}
