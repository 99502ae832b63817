use noise_basis::{Error, Layer, Noise, Profile, Real, Source, Usage};
use noise_math::Parameter;

use super::masked::{Masking, masked_link};
use super::{bell, mix, variance};
use crate::link::bounds::derived;
#[cfg(feature = "_record")]
use crate::link::recorded::{self, Point, Recorded};
use crate::link::{Differentiable, Jet, Link, Scratch, Sites, Sources, hooks};
use crate::output::moments::typical_values;

/// One noise or another, as a mask says. Made by [`select`](crate::Compose::select).
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Select<A, B, M> {
    first: A,
    second: B,
    mask: M,
    pub(crate) border: Border,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Border {
    threshold: Parameter,
    pub(crate) falloff: Parameter,
}

impl<A, B, M> Select<A, B, M> {
    #[inline]
    pub(crate) const fn new(first: A, second: B, mask: M, threshold: f64) -> Self {
        let border = Border { threshold: Parameter::new(threshold), falloff: Parameter::new(0.0) };
        Self { first, second, mask, border }
    }

    /// Blends the two smoothly, by 3t² − 2t³, where the mask lies within `falloff` of the threshold.
    ///
    /// The default of 0 leaves a cliff.
    #[inline]
    pub fn falloff(mut self, falloff: impl Into<f64>) -> Self {
        self.border.falloff = Parameter::new(falloff.into());
        self
    }
}

impl<A: Source, B: Source, M: Source> Source for Select<A, B, M> {
    #[inline]
    fn check(&self, usage: Usage) -> Result<(), Error> {
        self.border.threshold.check_finite("threshold")?;
        self.border.falloff.check("falloff", 0.0..=f64::MAX, "finite and at least 0")?;
        self.first.check(usage)?;
        self.second.check(usage)?;
        self.mask.check(usage.with_range_reader(None))
    }
}

impl Border {
    /// From a mask's value to the share of the second noise, and the derivative of that.
    #[inline(always)]
    fn share<T: Real>(self) -> impl Fn(T) -> (T, T) {
        let (threshold, per_width) = (self.threshold.get::<T>(), T::HALF / self.falloff.get());
        let is_cliff = !per_width.is_finite();
        let per_width = if is_cliff { T::ZERO } else { per_width };
        move |mask| {
            let step = if mask < threshold {
                T::ZERO
            } else if mask >= threshold {
                T::ONE
            } else {
                mask
            };
            let ramp = T::ONE.lesser(T::ZERO.greater((mask - threshold) * per_width + T::HALF));
            let t = if is_cliff { step } else { ramp };
            (t * t * (T::from_f32(3.0) - (t + t)), (t - t * t) * T::from_f32(6.0) * per_width)
        }
    }
}

impl<T: Real> Masking<T> for Border {
    const RANGE_READER: Option<&'static str> = None;

    #[inline(always)]
    fn join(self, _mask: &Profile<T>) -> impl Fn([T; 3]) -> [T; 4] {
        let share = self.share();
        move |[a, b, mask]| {
            let (share, rate) = share(mask);
            let [mixed, own, theirs] = mix(a, b, share);
            // What is not selected must not show, even if it is not finite.
            match share {
                _ if share == T::ZERO => [a, T::ZERO, own, theirs],
                _ if share == T::ONE => [b, T::ZERO, own, theirs],
                _ => [a.greater(b).lesser(a.lesser(b).greater(mixed)), (b - a) * rate, own, theirs],
            }
        }
    }

    #[cfg(feature = "_record")]
    fn record(self, _mask: &Profile<T>, [a, b, mask]: Point<T, 3>) -> Recorded<T> {
        let (threshold, per_width) =
            (recorded::of(self.threshold.get()), T::HALF / self.falloff.get());
        if !per_width.is_finite() {
            return mask.lt(threshold).select(a, b);
        }
        let t = recorded::saturated(
            (mask - threshold) * recorded::of(per_width) + recorded::of(T::HALF),
        );
        let mixed = recorded::mix(a, b, recorded::smoothstep(t));
        t.eq(recorded::of(T::ZERO)).select(a, t.eq(recorded::of(T::ONE)).select(b, mixed))
    }
}

#[inline(never)]
fn selected_profile<T: Real>(border: Border, [a, b, mask]: &[Profile<T>; 3]) -> Profile<T> {
    let share_at = border.share();
    match mask.bounds().map(|end| share_at(end).0) {
        [_, most] if most == T::ZERO => return *a,
        [least, _] if least == T::ONE => return *b,
        _ => {}
    }
    let shares = typical_values(&mask.assumed()).map(|value| share_at(value).0);
    let share =
        shares.into_iter().fold(T::ZERO, |sum, share| sum + share) * T::from_f32(1.0 / 16.0);
    derived([a, b], |[a, b]| {
        let (rest, apart) = (T::ONE - share, b.mean() - a.mean());
        let variance = rest * variance(a) + share * variance(b) + rest * share * apart * apart;
        bell(
            [a.min().lesser(b.min()), a.max().greater(b.max())],
            a.mean() + share * apart,
            variance,
        )
    })
}

masked_link!(Select, |self, profiles| self.border, selected_profile(self.border, profiles));
