//! Links that join two noises.

mod arithmetic;
mod blend;
mod extreme;
mod power;
mod select;
mod smooth;

use noise_core::{Profile, Real};

pub use self::arithmetic::{Difference, Product, Quotient, Sum};
pub use self::blend::{Blend, Mix};
pub use self::extreme::{Maximum, Minimum};
pub use self::power::Power;
pub use self::select::Select;
pub use self::smooth::SmoothExtreme;
use crate::link::bounds::derived;
use crate::link::pointwise::pointwise_link;
use crate::output::NORMAL_SPREAD;
use crate::output::moments::root;

/// Two noises joined value by value.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Combined<A, B, O> {
    pub(crate) first: A,
    pub(crate) second: B,
    pub(crate) operation: O,
}

pointwise_link!(Combined<A, B, O>, 2: [0: first A, 1: second B], |self| -> O { &self.operation });

/// A profile that is taken to be normal within its range.
#[inline]
fn bell<T: Real>([min, max]: [T; 2], mean: T, deviation: T) -> Profile<T> {
    Profile::uniform(min, max).with_moments(
        mean.greater(min).lesser(max),
        deviation,
        deviation * T::from_f64(NORMAL_SPREAD),
    )
}

/// The profile of values that are taken from `b` in this share of places, and elsewhere from `a`.
#[inline]
pub(crate) fn either<T: Real>(sides: [&Profile<T>; 2], share: T) -> Profile<T> {
    derived(sides, |[a, b]| {
        let (rest, apart) = (T::ONE - share, b.mean() - a.mean());
        let deviation = root([a.deviation(), b.deviation(), apart], |[a, b, apart]| {
            rest * (a * a) + share * (b * b) + rest * share * apart * apart
        });
        bell(
            [a.min().lesser(b.min()), a.max().greater(b.max())],
            a.mean() + share * apart,
            deviation,
        )
    })
}

/// The profile of a sum with weights of at least 0.
#[inline]
fn weighted<T: Real>(a: &Profile<T>, b: &Profile<T>, [u, v]: [T; 2]) -> Profile<T> {
    let range = [u * a.min() + v * b.min(), u * a.max() + v * b.max()];
    let deviation =
        root([a.deviation(), b.deviation()], |[a, b]| u * u * (a * a) + v * v * (b * b));
    bell(range, u * a.mean() + v * b.mean(), deviation)
}
