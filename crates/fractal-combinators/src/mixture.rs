//! Links that join any number of noises, and compute each only where it has weight.
//!
//! `terms` states the formula, `fold` runs it over slices, and `members` holds noises of different types.

pub(crate) mod fold;
mod members;
mod pairs;
pub(crate) mod terms;

use core::cell::Cell;

use noise_core::{Error, Layer, Noise, Profile, Real, Source, Usage};
use noise_math::Parameter;

pub use self::members::Member;
use self::members::{Checked, Members};
pub use self::pairs::{Knots, WeightedNoises};
use self::terms::Weighting;
#[cfg(feature = "_record")]
use crate::link::recorded::{Point, Recorded};
use crate::link::{
    Differentiable, Interval, Jet, Link, Outline, Region, Scratch, Sites, Sources, frequency, hooks,
};

/// Several noises, each with a weight that changes from place to place. Made by
/// [`spline`](crate::Compose::spline) and [`blend_many`](crate::Compose::blend_many).
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Mixture<N, L, P = [Parameter; 0]> {
    /// The source, and then the knots' values or each noise and its weight.
    operands: (Member<N>, L),
    weighting: Weighting<P>,
}

impl<N, L, P> Mixture<N, L, P> {
    #[inline]
    pub(crate) const fn spline(source: N, places: P, values: L) -> Self {
        Self { operands: (Member(source), values), weighting: Weighting::Knots(places) }
    }

    #[inline]
    pub(crate) const fn weighted(source: N, count: usize, pairs: L) -> Self {
        Self { operands: (Member(source), pairs), weighting: Weighting::Weights(count) }
    }
}

impl<N: Source, L: Checked, P: AsRef<[Parameter]>> Source for Mixture<N, L, P> {
    #[inline]
    fn check(&self, usage: Usage) -> Result<(), Error> {
        let weighting = self.weighting.borrowed();
        weighting.check()?;
        (0..weighting.operands()).try_for_each(|place| {
            let passed = usage.range_reader().filter(|_| weighting.is_side(place));
            self.operands.check_member(place, usage.with_range_reader(passed))
        })
    }
}

impl<T: Real, const D: usize, N, L, P> Link<T, D> for Mixture<N, L, P>
where
    N: Noise<T, D> + Source,
    L: Members<T, D>,
    P: AsRef<[Parameter]>,
{
    #[inline]
    fn buffers(&self) -> usize {
        fold::BUFFERS
    }

    #[inline(always)]
    fn values<const MANY: bool>(
        &self,
        layer: &Layer<T, D>,
        sites: &Sites<'_, T, D>,
        out: &mut [T],
        scratch: Scratch<'_, T>,
        sources: &mut Sources<'_, '_, T, MANY>,
    ) {
        let sample: &mut fold::Values<'_, T> = &mut |place, wanted, out| {
            self.operands.write::<MANY>(place, (layer, sites), wanted, out, sources);
        };
        fold::values::<MANY, T>(self.weighting.borrowed(), sample, out, scratch);
    }

    fn profile_from(&self, _: &[Profile<T>; 3]) -> Profile<T> {
        let all = Cell::new(Profile::uniform(T::ZERO, T::ZERO));
        let operand = |place| {
            let profile = self.operands.profile_of(place);
            all.set(all.get().after(&[profile]));
            profile
        };
        self.weighting.borrowed().profile(&operand).after(&[all.get()])
    }

    fn bounds_within(&self, layer: &Layer<T, D>, region: &Region<T, D>) -> Interval<T> {
        self.weighting.borrowed().bounds(&mut |place| self.operands.bounds_of(place, layer, region))
    }

    fn own_outline(&self) -> Outline {
        (0..self.weighting.borrowed().operands()).fold(Outline::ARITHMETIC, |all, place| {
            frequency::beside::<T>(all, self.operands.outline_of(place))
        })
    }

    #[cfg(feature = "_record")]
    fn record(&self, layer: &Layer<T, D>, point: Point<T, D>) -> Recorded<T> {
        self.weighting.borrowed().record(&mut |place| self.operands.record_of(place, layer, point))
    }
}

impl<T: Real, const D: usize, N, L, P> Differentiable<T, D> for Mixture<N, L, P>
where
    N: Noise<T, D> + Source,
    L: Members<T, D>,
    P: AsRef<[Parameter]>,
{
    const BUFFERS: usize = fold::jet_buffers(D);

    #[inline(always)]
    fn gradients<const MANY: bool>(
        &self,
        layer: &Layer<T, D>,
        points: [&[T]; D],
        out: Jet<'_, T, D>,
        scratch: Scratch<'_, T>,
        sources: &mut Sources<'_, '_, T, MANY>,
    ) {
        let sample: &mut fold::Jets<'_, T, D> = &mut |place, wanted, out| {
            self.operands.write_jets::<MANY>(place, (layer, points), wanted, out, sources);
        };
        fold::jets::<MANY, T, D>(self.weighting.borrowed(), sample, out, scratch);
    }
}

#[cfg(feature = "alloc")]
impl<T: Real, const D: usize, N, L, P: AsRef<[Parameter]>> crate::graph::Jointed<T, D>
    for Mixture<N, L, P>
{
    fn joint(&self) -> crate::graph::Joint<T> {
        crate::graph::Joint::of_mixture(self.weighting.borrowed())
    }
}

impl<T: Real, const D: usize, N, L, P> Noise<T, D> for Mixture<N, L, P>
where
    N: Noise<T, D> + Source,
    L: Members<T, D>,
    P: AsRef<[Parameter]>,
{
    hooks!(D: values gradients);

    fn check_layer(&self, layer: &Layer<T, D>) -> Result<(), Error> {
        (0..self.weighting.borrowed().operands())
            .try_for_each(|place| self.operands.check_layer_of(place, layer))
    }

    fn profile(&self) -> Profile<T> {
        Link::<T, D>::profile_from(self, &[Profile::default(); 3])
    }
}
