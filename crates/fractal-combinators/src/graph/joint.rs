//! The rule of a pointwise link without its operands. It knows no dimension, so it is compiled once for each float.

use core::fmt;

use noise_basis::machinery::{Shareable, Shared};
use noise_basis::{Profile, Real};
use noise_math::array::from_fn;

use crate::link::Interval;
#[cfg(feature = "_record")]
use crate::link::recorded::Recorded;
use crate::link::rule::Evaluate;
use crate::link::skipping::Skipping;

/// A pointwise link.
pub trait Jointed<T: Real, const D: usize> {
    /// Its rule, as it applies to its own operands.
    fn joint(&self) -> Joint<T>;
}

/// Such a rule.
#[derive(Clone)]
pub struct Joint<T> {
    rule: Shared<dyn Erased<T>>,
    pub(super) skipping: Skipping<T>,
}

impl<T> fmt::Debug for Joint<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Joint").finish_non_exhaustive()
    }
}

/// [`Evaluate`], with an item in each slice for each operand.
trait Erased<T>: Shareable {
    fn values(&self, operands: &mut [&mut [T]]);
    fn value(&self, operands: [T; 3]) -> T;
    fn partials(&self, operands: &mut [&mut [T]], out: &mut [T]);
    fn bounds(&self, operands: &[Interval<T>]) -> Interval<T>;
    #[cfg(feature = "_record")]
    fn record(&self, operands: &[Recorded<T>]) -> Recorded<T>
    where
        T: Real;
}

struct Applied<R, T, const N: usize> {
    rule: R,
    profiles: [Profile<T>; N],
}

#[inline(always)]
fn lent<'a, T, const N: usize>(operands: &'a mut [&mut [T]]) -> [&'a mut [T]; N] {
    crate::link::slices::reborrow(
        operands.first_chunk_mut().expect("there is a slice for each operand"),
    )
}

impl<T: Real, const N: usize, R: Evaluate<T, N> + Shareable> Erased<T> for Applied<R, T, N>
where
    Self: Shareable,
{
    fn values(&self, operands: &mut [&mut [T]]) {
        self.rule.values::<true>(&self.profiles, lent(operands));
    }

    fn value(&self, operands: [T; 3]) -> T {
        let mut operands: [T; N] = from_fn(|index| operands[index]);
        self.rule.values::<false>(&self.profiles, noise_math::array::singles_mut(&mut operands));
        operands[0]
    }

    fn partials(&self, operands: &mut [&mut [T]], out: &mut [T]) {
        self.rule.partials::<true>(&self.profiles, lent(operands), out);
    }

    fn bounds(&self, operands: &[Interval<T>]) -> Interval<T> {
        self.rule.bounds(&self.profiles, from_fn(|index| operands[index]))
    }

    #[cfg(feature = "_record")]
    fn record(&self, operands: &[Recorded<T>]) -> Recorded<T> {
        if const { T::IS_DOUBLE } {
            operands[0]
        } else {
            self.rule.record(&self.profiles, from_fn(|index| operands[index]))
        }
    }
}

impl<T: Real> Joint<T> {
    #[inline(never)]
    pub(crate) fn of<R: Evaluate<T, N> + Clone + Shareable + 'static, const N: usize>(
        rule: &R,
        profiles: [Profile<T>; N],
    ) -> Self {
        Self {
            skipping: rule.skipping(&profiles[N - 1]),
            rule: Shared::new(Applied { rule: rule.clone(), profiles }),
        }
    }

    pub(super) fn values(&self, operands: &mut [&mut [T]]) {
        self.rule.values(operands);
    }

    pub(super) fn value(&self, operands: [T; 3]) -> T {
        self.rule.value(operands)
    }

    pub(super) fn partials(&self, operands: &mut [&mut [T]], out: &mut [T]) {
        self.rule.partials(operands, out);
    }

    pub(super) fn bounds(&self, operands: &[Interval<T>]) -> Interval<T> {
        self.rule.bounds(operands)
    }

    #[cfg(feature = "_record")]
    pub(super) fn record(&self, operands: &[Recorded<T>]) -> Recorded<T> {
        self.rule.record(operands)
    }
}
