//! The rule of a pointwise link or a mixture, without its operands. It knows no dimension, so it is compiled once for each float.

use alloc::vec::Vec;
use core::fmt;

use noise_core::machinery::{Shareable, Shared};
use noise_core::{Profile, Real};
use noise_math::Parameter;
use noise_math::array::from_fn;

use crate::link::Interval;
#[cfg(feature = "_record")]
use crate::link::recorded::Recorded;
use crate::link::rule::Evaluate;
use crate::link::skipping::Skipping;
use crate::mixture::terms::Weighting;

/// A pointwise link.
pub trait Jointed<T: Real, const D: usize> {
    /// Its rule, as it applies to its own operands.
    fn joint(&self) -> Joint<T>;
}

/// Such a rule.
#[derive(Clone)]
pub struct Joint<T>(pub(super) Rule<T>);

#[derive(Clone)]
pub(super) enum Rule<T> {
    Pointwise(Pointwise<T>),
    Mixture(Weighting<Vec<Parameter>>),
}

/// That of a link of up to three operands.
#[derive(Clone)]
pub(super) struct Pointwise<T> {
    rule: Shared<dyn Erased<T>>,
    pub(super) skipping: Skipping<T>,
}

impl<T> fmt::Debug for Joint<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Joint").finish_non_exhaustive()
    }
}

/// Finds something of the operand at a place.
pub(super) type Operand<'a, V> = dyn FnMut(usize) -> V + 'a;

/// [`Evaluate`], with an item in each slice for each operand.
trait Erased<T>: Shareable {
    fn values(&self, operands: &mut [&mut [T]]);
    fn value(&self, operands: [T; 3]) -> T;
    fn partials(&self, operands: &mut [&mut [T]], out: &mut [T]);
    fn bounds(&self, operand: &mut Operand<'_, Interval<T>>) -> Interval<T>;
    #[cfg(feature = "_record")]
    fn record(&self, operand: &mut Operand<'_, Recorded<T>>) -> Recorded<T>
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

    fn bounds(&self, operand: &mut Operand<'_, Interval<T>>) -> Interval<T> {
        self.rule.bounds(&self.profiles, from_fn(operand))
    }

    #[cfg(feature = "_record")]
    fn record(&self, operand: &mut Operand<'_, Recorded<T>>) -> Recorded<T> {
        if const { !T::IS_TRACED } {
            operand(0)
        } else {
            self.rule.record(&self.profiles, from_fn(operand))
        }
    }
}

impl<T: Real> Joint<T> {
    #[inline(never)]
    pub(crate) fn of<R: Evaluate<T, N> + Clone + Shareable + 'static, const N: usize>(
        rule: &R,
        profiles: [Profile<T>; N],
    ) -> Self {
        Self(Rule::Pointwise(Pointwise {
            skipping: rule.skipping(&profiles[N - 1]),
            rule: Shared::new(Applied { rule: rule.clone(), profiles }),
        }))
    }

    pub(crate) fn of_mixture(weighting: Weighting<&[Parameter]>) -> Self {
        Self(Rule::Mixture(match weighting {
            Weighting::Knots(places) => Weighting::Knots(places.into()),
            Weighting::Weights(count) => Weighting::Weights(count),
        }))
    }

    /// Whether this operand is a side of a mixture.
    pub(super) fn is_side(&self, operand: usize) -> bool {
        matches!(&self.0, Rule::Mixture(weighting) if weighting.borrowed().is_side(operand))
    }

    pub(super) fn bounds(&self, operand: &mut Operand<'_, Interval<T>>) -> Interval<T> {
        match &self.0 {
            Rule::Pointwise(link) => link.rule.bounds(operand),
            Rule::Mixture(weighting) => weighting.borrowed().bounds(operand),
        }
    }

    #[cfg(feature = "_record")]
    pub(super) fn record(&self, operand: &mut Operand<'_, Recorded<T>>) -> Recorded<T> {
        match &self.0 {
            Rule::Pointwise(link) => link.rule.record(operand),
            Rule::Mixture(weighting) => weighting.borrowed().record(operand),
        }
    }
}

impl<T: Real> Pointwise<T> {
    pub(super) fn values(&self, operands: &mut [&mut [T]]) {
        self.rule.values(operands);
    }

    pub(super) fn value(&self, operands: [T; 3]) -> T {
        self.rule.value(operands)
    }

    pub(super) fn partials(&self, operands: &mut [&mut [T]], out: &mut [T]) {
        self.rule.partials(operands, out);
    }
}
