use noise_core::{Profile, Real};
use noise_math::lanes::Lanes;

use super::{bell, root, weighted};
use crate::link::Interval;
use crate::link::bounds::{derived, may_be_zero, of_slope};
use crate::link::rule::{Lane, Partials, Pointwise, Rule};

/// The operation of [`add`](crate::Compose::add).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sum;

impl Rule<2> for Sum {
    #[inline(always)]
    fn rule<S: Lane>(&self, _: &[Profile<S::Real>; 2]) -> impl Fn([Lanes<S>; 2]) -> Partials<S, 2> {
        #[inline(always)]
        |[a, b]| (a + b, [Lanes::number(1.0); 2])
    }
}

impl Pointwise<2> for Sum {
    #[inline]
    fn profile<T: Real>(&self, [a, b]: &[Profile<T>; 2]) -> Profile<T> {
        derived([a, b], |[a, b]| weighted(a, b, [T::ONE; 2]))
    }
}

/// The operation of [`multiply`](crate::Compose::multiply).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Product;

impl Rule<2> for Product {
    #[inline(always)]
    fn rule<S: Lane>(&self, _: &[Profile<S::Real>; 2]) -> impl Fn([Lanes<S>; 2]) -> Partials<S, 2> {
        #[inline(always)]
        |[a, b]| (a * b, [b, a])
    }
}

impl Pointwise<2> for Product {
    #[inline]
    fn profile<T: Real>(&self, [a, b]: &[Profile<T>; 2]) -> Profile<T> {
        derived([a, b], |[a, b]| {
            let corners =
                [a.min() * b.min(), a.min() * b.max(), a.max() * b.min(), a.max() * b.max()];
            let range = [
                corners.into_iter().fold(T::INFINITY, T::lesser),
                corners.into_iter().fold(-T::INFINITY, T::greater),
            ];
            bell(range, a.mean() * b.mean(), product_deviation(a, b))
        })
    }
}

#[inline]
fn product_deviation<T: Real>(a: &Profile<T>, b: &Profile<T>) -> T {
    let [first, second] = [a, b].map(|it| it.deviation() * it.deviation() + it.mean() * it.mean());
    let (mean, square) = (a.mean() * b.mean(), first * second);
    if T::IS_TRACED
        || (first.lesser(second).lesser(square) >= T::MIN_POSITIVE && square.is_finite())
    {
        return (square - mean * mean).greater(T::ZERO).sqrt();
    }
    // The same, multiplied out so that no square need fit. It rounds otherwise.
    let terms = [a.deviation() * b.deviation(), a.deviation() * b.mean(), a.mean() * b.deviation()];
    root(terms, |[x, y, z]| x * x + y * y + z * z)
}

/// The operation of [`subtract`](crate::Compose::subtract).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Difference;

impl Rule<2> for Difference {
    #[inline(always)]
    fn rule<S: Lane>(&self, _: &[Profile<S::Real>; 2]) -> impl Fn([Lanes<S>; 2]) -> Partials<S, 2> {
        #[inline(always)]
        |[a, b]| (a - b, [Lanes::number(1.0), Lanes::number(-1.0)])
    }
}

impl Pointwise<2> for Difference {
    #[inline]
    fn profile<T: Real>(&self, [a, b]: &[Profile<T>; 2]) -> Profile<T> {
        derived([a, b], |[a, b]| {
            let range = [a.min() - b.max(), a.max() - b.min()];
            bell(
                range,
                a.mean() - b.mean(),
                root([a.deviation(), b.deviation()], |[a, b]| a * a + b * b),
            )
        })
    }
}

/// The operation of [`divide`](crate::Compose::divide).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Quotient;

impl Rule<2> for Quotient {
    #[inline]
    fn interval<T: Real>(&self, _: &[Profile<T>; 2], [a, b]: [Interval<T>; 2]) -> Interval<T> {
        if b.nearest(T::ZERO) == T::ZERO {
            return Interval::all();
        }
        Interval::of([a, b], |[a, b]| a / b)
    }

    #[inline(always)]
    fn rule<S: Lane>(&self, _: &[Profile<S::Real>; 2]) -> impl Fn([Lanes<S>; 2]) -> Partials<S, 2> {
        #[inline(always)]
        |[a, b]| (a / b, [Lanes::number(1.0) / b, -(a / b) / b])
    }
}

impl Pointwise<2> for Quotient {
    #[inline(never)]
    fn profile<T: Real>(&self, operands @ [a, b]: &[Profile<T>; 2]) -> Profile<T> {
        derived([a, b], |[a, b]| {
            let ranges = [a, b].map(|operand| Interval::between(operand.min(), operand.max()));
            let range = self.interval(operands, ranges);
            if !range.is_sure {
                return of_slope().overflowing_if(!may_be_zero(b));
            }
            // To first order in the divisor's spread.
            let mean = a.mean() / b.mean();
            let spread = root([a.deviation(), mean * b.deviation()], |[a, b]| a * a + b * b);
            bell([range.low, range.high], mean, spread / b.mean().abs())
        })
        .with_poles(may_be_zero(b))
    }
}
