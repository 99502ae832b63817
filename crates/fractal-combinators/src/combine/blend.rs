use noise_basis::{Error, Layer, Noise, Profile, Real, Source, Usage};

use super::masked::{Masking, masked_link};
use super::{bell, mix, variance, weighted};
use crate::link::bounds::derived;
#[cfg(feature = "_record")]
use crate::link::recorded::{self, Point, Recorded};
use crate::link::{Differentiable, Jet, Link, Scratch, Sites, Sources, hooks};
use crate::output::per_range;

const NAME: &str = "the mask of blend_by";

/// Two noises blended by a third. Made by [`blend_by`](crate::Compose::blend_by).
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Blend<A, B, M> {
    pub(crate) first: A,
    pub(crate) second: B,
    pub(crate) mask: M,
}

impl<A: Source, B: Source, M: Source> Source for Blend<A, B, M> {
    #[inline]
    fn check(&self, usage: Usage) -> Result<(), Error> {
        self.first.check(usage)?;
        self.second.check(usage)?;
        self.mask.check(usage.with_range_reader(Some(NAME)))
    }
}

/// From a mask's value to the share of the second noise, and the derivative of that.
#[inline(always)]
fn share_of<T: Real>(mask: &Profile<T>) -> impl Fn(T) -> (T, T) + use<T> {
    let (min, per_range) = (mask.min(), per_range(mask));
    move |value| {
        let share = (value - min) * per_range;
        let clamped = T::ONE.lesser(T::ZERO.greater(share));
        (clamped, if clamped == share { per_range } else { T::ZERO })
    }
}

#[derive(Clone, Copy)]
struct ByShare;

impl<T: Real> Masking<T> for ByShare {
    const RANGE_READER: Option<&'static str> = Some(NAME);

    #[inline(always)]
    fn join(self, mask: &Profile<T>) -> impl Fn([T; 3]) -> [T; 4] {
        let share = share_of(mask);
        move |[a, b, mask]| {
            let (share, rate) = share(mask);
            let [value, own, theirs] = mix(a, b, share);
            [value, (b - a) * rate, own, theirs]
        }
    }

    #[cfg(feature = "_record")]
    fn record(self, mask: &Profile<T>, [a, b, value]: Point<T, 3>) -> Recorded<T> {
        let share = (value - recorded::of(mask.min())) * recorded::of(per_range(mask));
        recorded::mix(a, b, recorded::saturated(share))
    }
}

#[inline(never)]
fn blended_profile<T: Real>([a, b, mask]: &[Profile<T>; 3]) -> Profile<T> {
    let (share, _) = share_of(mask)(mask.mean());
    derived([a, b], |[a, b]| {
        let typical = weighted(a, b, [T::ONE - share, share]);
        let range = [a.min().lesser(b.min()), a.max().greater(b.max())];
        bell(range, typical.mean(), variance(&typical))
    })
}

masked_link!(Blend, |self, profiles| ByShare, blended_profile(profiles));
