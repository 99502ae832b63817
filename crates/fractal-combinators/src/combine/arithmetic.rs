use noise_basis::{Profile, Real};
use noise_math::lanes::Lanes;

use super::{bell, variance, weighted};
use crate::link::bounds::derived;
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
            let (mean, square) =
                (a.mean() * b.mean(), |p: &Profile<T>| variance(p) + p.mean() * p.mean());
            bell(range, mean, square(a) * square(b) - mean * mean)
        })
    }
}
