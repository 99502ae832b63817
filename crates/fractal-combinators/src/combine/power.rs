use noise_core::{Profile, Real};
use noise_math::lanes::Lanes;

use crate::link::Interval;
use crate::link::bounds::{derived, may_be_zero, of_slope};
use crate::link::rule::{Lane, Partials, Pointwise, Rule};
use crate::output::moments::{of_values, typical_values};

/// The operation of [`power`](crate::Compose::power).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Power;

impl Rule<2> for Power {
    #[inline]
    fn interval<T: Real>(
        &self,
        profiles: &[Profile<T>; 2],
        [a, b]: [Interval<T>; 2],
    ) -> Interval<T> {
        if b.low < T::ZERO && a.nearest(T::ZERO) == T::ZERO {
            return Interval::all();
        }
        // The logarithm's error grows into the result's by as much as its size.
        let Interval { low, high, is_sure } = Interval::of([a, b], self.value(profiles));
        let margin = |end: T| end.abs() * T::EPSILON * T::from_f32(4096.0) + T::MIN_POSITIVE;
        let widened = Interval::between(low - margin(low), high + margin(high));
        Interval { is_sure: is_sure && widened.is_sure, ..widened }
    }

    #[inline(always)]
    fn rule<S: Lane>(&self, _: &[Profile<S::Real>; 2]) -> impl Fn([Lanes<S>; 2]) -> Partials<S, 2> {
        #[inline(always)]
        |[a, b]| {
            let (size, zero, unit) = (a.abs(), Lanes::number(0.0), Lanes::number(1.0));
            let (is_zero, is_first) = (size.eq(zero), b.eq(unit));
            let (is_square, is_root) = (b.eq(Lanes::number(2.0)), b.eq(Lanes::number(0.5)));
            // The commonest exponents are exact, and 0⁰ is 1.
            let exact = is_first
                .select(size, is_square.select(size * size, is_root.select(size.sqrt(), unit)));
            let is_exact = is_first | is_square | is_root | (is_zero & b.eq(zero));
            let logarithm = size.ln();
            let raised = S::select_or_else(
                is_exact,
                exact,
                #[inline(always)]
                || (b * logarithm).exp(),
            );
            let value = a.lt(zero).select(-raised, raised);
            // A root's slope at 0 is infinite, which would turn the level side of a clamp to NaN.
            let by_base = is_zero.select(is_first.select(unit, zero), b * raised / size);
            (value, [by_base, is_zero.select(zero, value * logarithm)])
        }
    }
}

impl Pointwise<2> for Power {
    #[inline]
    fn profile<T: Real>(&self, [a, b]: &[Profile<T>; 2]) -> Profile<T> {
        derived([a, b], |[a, b]| self.profile_within(&[*a, *b]))
            .with_poles(b.bounds()[0] < T::ZERO && may_be_zero(a))
    }
}

impl Power {
    #[inline(never)]
    fn profile_within<T: Real>(self, operands @ [a, b]: &[Profile<T>; 2]) -> Profile<T> {
        let power = self.value(operands);
        // It is monotone in each, unless a negative exponent meets 0.
        let corners =
            [[a.min(), b.min()], [a.min(), b.max()], [a.max(), b.min()], [a.max(), b.max()]];
        let ends = corners.map(&power);
        let has_pole = b.min() < T::ZERO && a.min() <= T::ZERO && a.max() >= T::ZERO;
        if has_pole || !ends.iter().all(|end| end.is_finite()) {
            return of_slope().overflowing_if(!has_pole);
        }
        let range =
            [ends.into_iter().fold(ends[0], T::lesser), ends.into_iter().fold(ends[0], T::greater)];
        let (bases, exponents) = (typical_values(a), typical_values(b));
        // A stride of 7 pairs them with little relation.
        let values: [T; 16] =
            core::array::from_fn(|index| power([bases[index], exponents[(7 * index + 6) % 16]]));
        of_values(range, &values)
    }
}
