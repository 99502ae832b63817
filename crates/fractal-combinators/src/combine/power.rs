use noise_basis::{Profile, Real};
use noise_math::{exp, ln};

use super::sealed::Operation;
use crate::link::bounds::of_slope;
#[cfg(feature = "_record")]
use crate::link::recorded::Recorded;
use crate::output::moments::{of_values, typical_values};

/// The operation of [`power`](crate::Compose::power).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Power;

impl Operation for Power {
    #[inline(always)]
    fn apply<T: Real>(self, a: T, b: T) -> [T; 3] {
        let (size, logarithm) = (a.abs(), ln(a.abs()));
        // The commonest exponents are exact, and 0⁰ is 1.
        let raised = match b {
            _ if b == T::ONE => size,
            _ if b == T::from_f32(2.0) => size * size,
            _ if b == T::HALF => size.sqrt(),
            _ if b == T::ZERO && size == T::ZERO => T::ONE,
            _ => exp(b * logarithm),
        };
        let value = if a < T::ZERO { -raised } else { raised };
        if size == T::ZERO {
            // A root's slope here is infinite, which would turn the level side of a clamp to NaN.
            [value, if b == T::ONE { T::ONE } else { T::ZERO }, T::ZERO]
        } else {
            [value, b * raised / size, value * logarithm]
        }
    }

    #[inline(never)]
    fn profile<T: Real>(self, a: &Profile<T>, b: &Profile<T>) -> Profile<T> {
        // It is monotone in each, unless a negative exponent meets 0.
        let corners =
            [[a.min(), b.min()], [a.min(), b.max()], [a.max(), b.min()], [a.max(), b.max()]];
        let ends = corners.map(|[a, b]| self.apply(a, b)[0]);
        let has_pole = b.min() < T::ZERO && a.min() <= T::ZERO && a.max() >= T::ZERO;
        if has_pole || !ends.iter().all(|end| end.is_finite()) {
            return of_slope();
        }
        let range =
            [ends.into_iter().fold(ends[0], T::lesser), ends.into_iter().fold(ends[0], T::greater)];
        let (bases, exponents) = (typical_values(a), typical_values(b));
        // A stride of 7 pairs them with little relation.
        let values: [T; 16] = core::array::from_fn(|index| {
            self.apply(bases[index], exponents[(7 * index + 6) % 16])[0]
        });
        of_values(range, &values)
    }

    #[cfg(feature = "_record")]
    fn record<T: Real>(self, a: Recorded<T>, b: Recorded<T>) -> Recorded<T> {
        let (number, size, exponent) =
            (Recorded::<T>::number, a.abs().following(&[], &[]), b.following(&[], &[]));
        let (zero, one, logarithm) = (number(0.0), number(1.0), size.ln());
        let exact = [(1.0, size), (2.0, size * size), (0.5, size.sqrt()), (0.0, one)];
        let raised =
            exact.into_iter().fold((exponent * logarithm).exp(), |raised, (power, exact)| {
                exponent.eq(number(power)).select(exact, raised)
            });
        let (value, is_zero) = (a.lt(zero).select(-raised, raised), size.eq(zero));
        let own = is_zero.select(exponent.eq(one).select(one, zero), exponent * raised / size);
        value.following(&[a, b], &[own, is_zero.select(zero, value * logarithm)])
    }
}
