use noise_core::{Profile, Real};
use noise_math::lanes::Lanes;

use super::NORMAL_SPREAD;
use super::line::scaled_profile;
use super::moments::root;
use crate::link::Interval;
use crate::link::bounds::derived;
use crate::link::choices::if_less;
use crate::link::rule::{Lane, Partials, Pointwise, Rule};

/// The setting of [`abs`](crate::Compose::abs).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Abs;

impl Rule<1> for Abs {
    #[inline]
    fn interval<T: Real>(&self, _: &[Profile<T>; 1], [source]: [Interval<T>; 1]) -> Interval<T> {
        Interval::between(source.nearest(T::ZERO).abs(), source.reach()).after(source)
    }

    #[inline(always)]
    fn rule<S: Lane>(&self, _: &[Profile<S::Real>; 1]) -> impl Fn([Lanes<S>; 1]) -> Partials<S, 1> {
        #[inline(always)]
        |[value]| (value.abs(), [Lanes::number(1.0).copysign(value)])
    }
}

impl Pointwise<1> for Abs {
    #[inline]
    fn profile<T: Real>(&self, [source]: &[Profile<T>; 1]) -> Profile<T> {
        derived([source], |[source]| magnitude_profile(source))
    }
}

#[inline]
fn magnitude_profile<T: Real>(source: &Profile<T>) -> Profile<T> {
    let unfolded =
        || scaled_profile(source, [T::ONE.copysign(source.min() + source.max()), T::ZERO]);
    if_less([T::ZERO, source.max().lesser(-source.min())], || folded_profile(source), unfolded)
}

/// For a source that has both signs.
#[inline]
fn folded_profile<T: Real>(source: &Profile<T>) -> Profile<T> {
    // Exact at zero mean, and right in the limit of a mean far from zero.
    let (spread, deviation) = (source.mean_deviation(), source.deviation());
    let mean = root([source.mean(), spread], |[mean, spread]| mean * mean + spread * spread);
    let folded = root([deviation, spread], |[whole, part]| whole * whole - part * part);
    Profile::uniform(T::ZERO, source.max().greater(-source.min())).with_moments(
        mean,
        folded,
        folded * T::from_f64(NORMAL_SPREAD),
    )
}
