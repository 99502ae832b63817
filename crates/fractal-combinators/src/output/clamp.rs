use noise_core::{Error, Profile, Real};
use noise_math::Parameter;
use noise_math::lanes::Lanes;

use crate::link::rule::{Lane, Partials, Pointwise, RangeUse, Rule};
use crate::link::skipping::Skipping;
use crate::relayer::check_order;

/// The setting of [`clamp`](crate::Compose::clamp).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Clamp {
    min: Parameter,
    max: Parameter,
}

impl Clamp {
    #[inline]
    pub(crate) const fn new(min: f64, max: f64) -> Self {
        Self { min: Parameter::new(min), max: Parameter::new(max) }
    }
}

impl Rule<1> for Clamp {
    #[inline(always)]
    fn rule<S: Lane>(&self, _: &[Profile<S::Real>; 1]) -> impl Fn([Lanes<S>; 1]) -> Partials<S, 1> {
        let (min, max) = (Lanes::splat(self.min.get()), Lanes::splat(self.max.get()));
        #[inline(always)]
        move |[value]| {
            let is_held = value.lt(min) | max.lt(value);
            (
                max.lesser(min.greater(value)),
                [is_held.select(Lanes::number(0.0), Lanes::number(1.0))],
            )
        }
    }
}

impl Pointwise<1> for Clamp {
    const RANGES: [RangeUse<Self>; 1] = [RangeUse::Ignored];
    const SKIPS: bool = true;

    #[inline(always)]
    fn skipping<T: Real>(&self, _: &Profile<T>) -> Skipping<T> {
        Skipping::Level([self.min.get(), self.max.get()])
    }

    #[inline]
    fn check(&self) -> Result<(), Error> {
        Ok(check_order(self.min, self.max)?)
    }

    #[inline]
    fn profile<T: Real>(&self, operands @ [source]: &[Profile<T>; 1]) -> Profile<T> {
        let (clamp, assumed) = (self.value(operands), source.assumed());
        let range = [clamp([assumed.min()]), clamp([assumed.max()])];
        if source.is_known() {
            confined_profile(source, range[0], range[1])
        } else {
            clamped_in_doubt(&assumed, range, source.bounds().map(|end| clamp([end])))
                .lacking_range(source.lacks_range())
        }
    }
}

/// The source's moments, as far as they fit a range that some of its values are pushed into.
#[inline]
fn confined_profile<T: Real>(source: &Profile<T>, min: T, max: T) -> Profile<T> {
    let widest = (max - min) * T::HALF;
    let mean = source.mean().greater(min).lesser(max);
    Profile::uniform(min, max).with_moments(
        mean,
        source.deviation().lesser(widest),
        source.mean_deviation().lesser(widest),
    )
}

/// The profile after a clamp, given what that makes of the source's assumed range and of its bounds.
#[cold]
fn clamped_in_doubt<T: Real>(source: &Profile<T>, range: [T; 2], bounds: [T; 2]) -> Profile<T> {
    let [has_min, has_max] = bounds.map(T::is_finite);
    // The clamp lies wholly outside what was assumed, so that cannot have been meant.
    let is_refuted = range[0] == range[1];
    // With one end open, nothing better is known than the width that was assumed.
    let spare = if is_refuted { source.max() - source.min() } else { T::ZERO };
    let min = if has_min { bounds[0] } else { range[0] - spare };
    let max = if has_max { bounds[1] } else { range[1] + spare };
    let profile = if is_refuted {
        Profile::uniform(min, max)
    } else if source.is_guessed() {
        confined_profile(source, min, max)
    } else {
        confined_profile(source, range[0], range[1])
    };
    profile.with_bounds(bounds, is_refuted || source.is_guessed())
}
