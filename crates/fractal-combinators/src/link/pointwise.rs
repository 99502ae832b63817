//! The driver of every [`Pointwise`] link: it samples the operands, and applies the chain rule.

use noise_core::machinery::SMALL_STACK;
use noise_core::{Error, Layer, Noise, Profile, Real, Usage, stack_slice};
use noise_math::array::empty_slices;

use super::checks::range_serves;
use super::rule::{Evaluate, Pointwise, RangeUse};
use super::skipping::{Idle, Skipping, lead_of_gradient};
use super::slices::{add_products, multiply, reborrow};
use super::sparse::write_wanted_jets;
use super::{Jet, Outline, Scratch, Sites, Sources};

/// A slice for the values of each operand. The first has the link's own.
#[inline(always)]
pub(crate) fn room<'a, T: Real, const N: usize>(
    out: &'a mut [T],
    mut scratch: Scratch<'a, T>,
) -> [&'a mut [T]; N] {
    let (mut operands, mut index) = (empty_slices(), 1);
    operands[0] = out;
    while index < N {
        (operands[index], index) = (scratch.take(), index + 1);
    }
    operands
}

/// Whether an operand has one value everywhere, and so needs no slice as long as the sites.
#[inline(always)]
pub(crate) fn is_number<T: Real, const D: usize>(noise: &impl Noise<T, D>) -> bool {
    !SMALL_STACK && matches!(noise.outline(), Outline { axes: 0, signs: 0, list_cost: 0, .. })
}

/// Replaces the values of a first operand by those of a link whose second is this number.
#[inline(never)]
pub(crate) fn with_number<T: Real, const N: usize>(
    link: &impl Evaluate<T, N>,
    profiles: &[Profile<T>; N],
    number: T,
    out: &mut [T],
) {
    const STRETCH: usize = 512;
    stack_slice!(numbers = aligned out.len().min(STRETCH), within STRETCH);
    numbers.fill(number);
    for values in out.chunks_mut(STRETCH) {
        let len = values.len();
        link.values::<true>(profiles, room(values, Scratch::new(numbers, len)));
    }
}

/// Slices for the values and gradients of the operands.
pub(crate) struct OperandJets<'a, T, const D: usize, const N: usize> {
    values: [&'a mut [T]; N],
    /// The first has the link's own.
    slopes: [[&'a mut [T]; D]; N],
}

impl<'a, T: Real, const D: usize, const N: usize> OperandJets<'a, T, D, N> {
    pub(crate) const BUFFERS: usize = N + (N - 1) * D;

    #[inline(always)]
    pub(crate) fn new(own: [&'a mut [T]; D], mut scratch: Scratch<'a, T>) -> Self {
        let mut own = Some(own);
        let slopes = core::array::from_fn(
            #[inline(always)]
            |_| own.take().unwrap_or_else(|| scratch.take_array()),
        );
        Self { values: scratch.take_array(), slopes }
    }

    /// Writes the lead of the sides, once the mask has been sampled.
    #[inline(always)]
    pub(crate) fn lead<const MANY: bool>(&mut self, skipping: Skipping<T>, lead: &mut [T]) {
        let mask = Jet { values: self.values[N - 1], slopes: reborrow(&mut self.slopes[N - 1]) };
        lead_of_gradient::<MANY, T, D>(skipping, &mask, lead);
    }

    /// Samples operand `I`, and gives its profile if the link needs that. The side of a mask may be idle.
    #[inline(always)]
    pub(crate) fn sample<const I: usize, const MANY: bool, R: Pointwise<N>>(
        &mut self,
        noise: &impl Noise<T, D>,
        (layer, points): (&Layer<T, D>, [&[T]; D]),
        (idle, lead): (Idle<T>, &[T]),
        sources: &mut Sources<'_, '_, T, MANY>,
    ) -> Profile<T> {
        let mut jet = Jet { values: self.values[I], slopes: reborrow(&mut self.slopes[I]) };
        if const { R::IS_MASKED && I + 1 < N } {
            if const { !MANY } {
                sources.unless_idle(
                    idle.at(lead[0]),
                    noise,
                    #[inline(always)]
                    |sources| sources.jets(noise, layer, points, &mut jet),
                );
            } else if const { SMALL_STACK } {
                sources.jets(noise, layer, points, &mut jet);
            } else {
                let jets = |points: [&[T]; D], out: Jet<'_, T, D>| {
                    noise.block_gradients(layer, points, out.values, out.slopes)
                };
                write_wanted_jets(
                    (noise.outline(), &jets),
                    points,
                    idle.wanted(lead, T::ZERO),
                    &mut jet,
                );
            }
            idle.clear::<MANY>(lead, jet.values);
            for axis in 0..D {
                idle.clear::<MANY>(lead, jet.slopes[axis]);
            }
            Profile::default()
        } else if const { matches!(R::RANGES[I], RangeUse::Read(_) | RangeUse::Probed) } {
            sources.jets_and_profile(noise, layer, points, &mut jet)
        } else {
            sources.jets(noise, layer, points, &mut jet);
            Profile::default()
        }
    }

    /// Writes the link's values, and its gradient by the chain rule.
    #[inline(always)]
    pub(crate) fn join<const MANY: bool>(
        mut self,
        link: &impl Evaluate<T, N>,
        profiles: &[Profile<T>; N],
        out: &mut [T],
    ) {
        link.partials::<MANY>(profiles, reborrow(&mut self.values), out);
        chain_rule::<MANY, T, D>(&self.values, &mut self.slopes);
    }
}

/// Turns the first operand's gradient into the link's, given the partial derivative by each.
#[inline]
pub(crate) fn chain_rule<const MANY: bool, T: Real, const D: usize>(
    partials: &[&mut [T]],
    slopes: &mut [[&mut [T]; D]],
) {
    let [own, others @ ..] = slopes else { return };
    for axis in 0..D {
        multiply::<MANY, T>(own[axis], partials[0]);
        for other in 0..others.len() {
            add_products::<MANY, T>(own[axis], partials[other + 1], others[other][axis]);
        }
    }
}

/// The profile of operand `I`, if the link's values need that.
#[inline(always)]
pub(crate) fn profile_read<
    const I: usize,
    const N: usize,
    T: Real,
    const D: usize,
    R: Pointwise<N>,
>(
    noise: &impl Noise<T, D>,
) -> Profile<T> {
    if const { matches!(R::RANGES[I], RangeUse::Read(_)) } {
        noise.profile()
    } else {
        Profile::default()
    }
}

/// Samples operand `I` of `N`, and gives its profile if the link needs that.
#[inline(always)]
pub(crate) fn sample<const I: usize, const N: usize, const MANY: bool, T, const D: usize, R>(
    noise: &impl Noise<T, D>,
    (layer, sites): (&Layer<T, D>, &Sites<'_, T, D>),
    (is_idle, out): (bool, &mut [T]),
    sources: &mut Sources<'_, '_, T, MANY>,
) -> Profile<T>
where
    T: Real,
    R: Pointwise<N>,
{
    if const { !MANY && R::IS_MASKED && I + 1 < N } {
        sources.unless_idle(
            is_idle,
            noise,
            #[inline(always)]
            |sources| sources.values(noise, layer, sites, out),
        );
        Profile::default()
    } else if const { matches!(R::RANGES[I], RangeUse::Read(_)) }
        || (const { matches!(R::RANGES[I], RangeUse::Probed) && !MANY } && sources.has_notes())
    {
        sources.values_and_profile(noise, layer, sites, out)
    } else {
        sources.values(noise, layer, sites, out);
        Profile::default()
    }
}

/// Checks an operand, and its range if the link reads that.
#[inline(always)]
pub(crate) fn check_layer<T: Real, const D: usize, R>(
    (link, range): (&R, &RangeUse<R>),
    noise: &impl Noise<T, D>,
    layer: &Layer<T, D>,
) -> Result<(), Error> {
    noise.check_layer(layer)?;
    let reader = range.usage(link, Usage::default()).range_reader();
    reader.map_or(Ok(()), |name| range_serves(name, &noise.profile()))
}

/// Makes a noise of a struct that holds `$N` operands and a [`Pointwise`] link of type `$R`.
macro_rules! pointwise_link {
    (
        $link:ident<$($S:ident),+>, $N:literal: [$($index:literal: $operand:ident $Operand:ident),+],
        |$self:ident| -> $R:ty { $rule:expr }
    ) => {
        const _: () = {
            use noise_core::{Error, Layer, Noise, Profile, Real, Source, Usage};
            use noise_core::machinery::Slab;

            use $crate::link::coarse;
            use $crate::link::erased::{Linked, Values};
            use $crate::link::pointwise::{self, OperandJets};
            #[cfg(feature = "_record")]
            use $crate::link::recorded::{Point, Recorded};
            use $crate::link::rule::{Evaluate, Pointwise};
            use $crate::link::skipping::{self, Skipping};
            use $crate::link::sparse::AtSites;
            use $crate::link::{Differentiable, Interval, Jet, Link, Outline, Region, Scratch, Sites, Sources, hooks};

            impl<$($S),+> Source for $link<$($S),+>
            where
                $($Operand: Source,)+
                $R: Pointwise<$N>,
            {
                #[inline]
                fn check(&$self, usage: Usage) -> Result<(), Error> {
                    Pointwise::check($rule)?;
                    $($self.$operand.check(<$R>::RANGES[$index].usage($rule, usage))?;)+
                    Ok(())
                }
            }

            impl<T: Real, const D: usize, $($S),+> Link<T, D> for $link<$($S),+>
            where
                $($Operand: Noise<T, D>,)+
                $R: Evaluate<T, $N>,
            {
                #[inline]
                fn buffers(&self) -> usize {
                    $(if const { $N == 2 && $index == 1 && !<$R>::SKIPS } && pointwise::is_number(&self.$operand) {
                        return 0;
                    })+
                    $N - 1
                }

                #[inline(always)]
                fn values<const MANY: bool>(
                    &$self,
                    layer: &Layer<T, D>,
                    sites: &Sites<'_, T, D>,
                    out: &mut [T],
                    scratch: Scratch<'_, T>,
                    sources: &mut Sources<'_, '_, T, MANY>,
                ) {
                    if const { MANY && $N == 2 && !<$R>::SKIPS } && Link::<T, D>::buffers($self) == 0 {
                        let profiles = [$(pointwise::profile_read::<$index, $N, T, D, $R>(&$self.$operand)),+];
                        let mut number = [T::ZERO];
                        $(if const { $index == 0 } {
                            sources.values(&$self.$operand, layer, sites, out);
                        } else {
                            $self.$operand.block_values(&[*layer], [&[T::ZERO]; D], &mut number);
                        })+
                        return pointwise::with_number($rule, &profiles, number[0], out);
                    }
                    let mut operands = pointwise::room::<T, $N>(out, scratch);
                    let mut profiles = [Profile::default(); $N];
                    let needs_rule = if const { MANY && <$R>::SKIPS && !noise_math::SMALL_STACK }
                        && (<$R>::IS_MASKED || Link::<T, D>::own_outline($self).has_trend)
                    {
                        profiles = [$(pointwise::profile_read::<$index, $N, T, D, $R>(&$self.$operand)),+];
                        let at_sites = &mut AtSites { noises: &[$(&$self.$operand),+], layer, sites };
                        skipping::sample(Pointwise::skipping($rule, &profiles[$N - 1]), at_sites, &mut operands)
                    } else {
                        let mut idle = [false; 2];
                        // A mask comes first.
                        $(if const { <$R>::IS_MASKED && $index + 1 == $N } {
                            profiles[$index] = pointwise::sample::<$index, $N, MANY, T, D, $R>(
                                &$self.$operand, (layer, sites), (false, operands[$index]), sources,
                            );
                            if const { !MANY } {
                                let sides = Pointwise::skipping($rule, &profiles[$index]).sides();
                                idle = [sides[0].at(operands[$index][0]), sides[1].at(operands[$index][0])];
                            }
                        })+
                        $(if const { !<$R>::IS_MASKED || $index + 1 < $N } {
                            profiles[$index] = pointwise::sample::<$index, $N, MANY, T, D, $R>(
                                &$self.$operand, (layer, sites), (idle[$index % 2], operands[$index]), sources,
                            );
                        })+
                        !sources.is_planning()
                    };
                    if needs_rule {
                        Evaluate::values::<MANY>($rule, &profiles, operands);
                    }
                }

                #[inline(never)]
                fn write_uncut(&$self, layer: &Layer<T, D>, slab: &Slab<'_, T, D>, out: &mut [T]) -> bool {
                    let skips = <$R>::SKIPS && (<$R>::IS_MASKED || Link::<T, D>::own_outline($self).has_trend);
                    if Link::<T, D>::buffers($self) == 0 && slab.is_packed() && (!skips || slab.count() <= coarse::MOST_UNCUT) {
                        let (out, scratch) = (&mut out[..slab.count()], Scratch::new(&mut [], 0));
                        Values::write(&Linked($self), layer, &Sites::Slab(slab.packed()), out, scratch);
                        return true;
                    }
                    let profiles = [$(pointwise::profile_read::<$index, $N, T, D, $R>(&$self.$operand)),+];
                    let rule = |operands: [&mut [T]; $N]| Evaluate::values::<true>($rule, &profiles, operands);
                    !skips && coarse::write([$(&$self.$operand),+], &rule, (layer, slab), out)
                }

                #[inline(always)]
                fn profile_from(&$self, reported: &[Profile<T>; 3]) -> Profile<T> {
                    let first = 3 - $N + usize::from(<$R>::IS_MASKED);
                    Pointwise::profile($rule, &[$(reported[(first + $index) % 3]),+])
                }

                #[inline]
                fn bounds_within(&$self, layer: &Layer<T, D>, region: &Region<T, D>) -> Interval<T> {
                    let profiles = [$(pointwise::profile_read::<$index, $N, T, D, $R>(&$self.$operand)),+];
                    Evaluate::bounds($rule, &profiles, [$($self.$operand.layer_bounds(layer, region)),+])
                }

                #[inline]
                fn own_outline(&$self) -> Outline {
                    let all = Outline::ARITHMETIC;
                    $(let all = $crate::link::frequency::beside::<T>(all, $self.$operand.outline());)+
                    all
                }

                #[cfg(feature = "_record")]
                fn record(&$self, layer: &Layer<T, D>, point: Point<T, D>) -> Recorded<T> {
                    let operands = [$($self.$operand.record(layer, point)),+];
                    Evaluate::record($rule, &[$($self.$operand.profile()),+], operands)
                }
            }

            impl<T: Real, const D: usize, $($S),+> Differentiable<T, D> for $link<$($S),+>
            where
                $($Operand: Noise<T, D>,)+
                $R: Evaluate<T, $N>,
            {
                const BUFFERS: usize = OperandJets::<T, D, $N>::BUFFERS;

                #[inline(always)]
                fn gradients<const MANY: bool>(
                    &$self,
                    layer: &Layer<T, D>,
                    points: [&[T]; D],
                    out: Jet<'_, T, D>,
                    scratch: Scratch<'_, T>,
                    sources: &mut Sources<'_, '_, T, MANY>,
                ) {
                    let mut jets = OperandJets::<T, D, $N>::new(out.slopes, scratch);
                    let (mut profiles, mut sides) = ([Profile::default(); $N], Skipping::Nothing.sides());
                    // Until the end, the link's own values hold the lead of a mask's sides.
                    $(if const { <$R>::IS_MASKED && $index + 1 == $N } {
                        profiles[$index] = jets.sample::<$index, MANY, $R>(&$self.$operand, (layer, points), (sides[0], &[]), sources);
                        let skipping = Pointwise::skipping($rule, &profiles[$index]);
                        jets.lead::<MANY>(skipping, out.values);
                        sides = skipping.sides();
                    })+
                    $(if const { !<$R>::IS_MASKED || $index + 1 < $N } {
                        let idle = (sides[$index % 2], &*out.values);
                        profiles[$index] = jets.sample::<$index, MANY, $R>(&$self.$operand, (layer, points), idle, sources);
                    })+
                    if !sources.is_planning() {
                        jets.join::<MANY>($rule, &profiles, out.values);
                    }
                }
            }

            #[cfg(feature = "alloc")]
            impl<T: Real, const D: usize, $($S),+> $crate::graph::Jointed<T, D> for $link<$($S),+>
            where
                $($Operand: Noise<T, D>,)+
                $R: Evaluate<T, $N> + Clone + noise_core::machinery::Shareable + 'static,
            {
                #[inline]
                fn joint(&$self) -> $crate::graph::Joint<T> {
                    $crate::graph::Joint::of::<$R, $N>($rule, [$($self.$operand.profile()),+])
                }
            }

            impl<T: Real, const D: usize, $($S),+> Noise<T, D> for $link<$($S),+>
            where
                $($Operand: Noise<T, D> + Source,)+
                $R: Evaluate<T, $N>,
            {
                hooks!(D: values gradients);

                #[inline]
                fn check_layer(&$self, layer: &Layer<T, D>) -> Result<(), Error> {
                    $(pointwise::check_layer(($rule, &<$R>::RANGES[$index]), &$self.$operand, layer)?;)+
                    Pointwise::check_float::<T>($rule)
                }

                #[inline]
                fn profile(&$self) -> Profile<T> {
                    let operands = [$($self.$operand.profile()),+];
                    Pointwise::profile($rule, &operands).after(&operands)
                }
            }
        };
    };
}
pub(crate) use pointwise_link;
