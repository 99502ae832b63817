//! The driver of every [`Pointwise`] link: it samples the operands, and applies the chain rule.

use noise_basis::{Error, Layer, Noise, Profile, Real, Usage};
use noise_math::array::empty_slices;

use super::checks::range_serves;
use super::rule::{Evaluate, Pointwise, RangeUse};
use super::slices::{add_products, multiply, reborrow};
use super::{Jet, Scratch, Sites, Sources};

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

    /// Samples operand `I`, and gives its profile if the link needs that.
    #[inline(always)]
    pub(crate) fn sample<const I: usize, const MANY: bool, R: Pointwise<N>>(
        &mut self,
        noise: &impl Noise<T, D>,
        (layer, points): (&Layer<T, D>, [&[T]; D]),
        sources: &mut Sources<'_, '_, T, MANY>,
    ) -> Profile<T> {
        let mut jet = Jet { values: self.values[I], slopes: reborrow(&mut self.slopes[I]) };
        if const { matches!(R::RANGES[I], RangeUse::Read(_) | RangeUse::Probed) } {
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
        self.chain_rule::<MANY>();
    }

    #[inline]
    fn chain_rule<const MANY: bool>(&mut self) {
        let Self { values: partials, slopes } = self;
        let [own, others @ ..] = &mut slopes[..] else { return };
        for axis in 0..D {
            multiply::<MANY, T>(own[axis], partials[0]);
            for other in 1..N {
                add_products::<MANY, T>(own[axis], partials[other], others[other - 1][axis]);
            }
        }
    }
}

/// Samples operand `I` of `N`, and gives its profile if the link needs that.
#[inline(always)]
pub(crate) fn sample<const I: usize, const N: usize, const MANY: bool, T, const D: usize, R>(
    noise: &impl Noise<T, D>,
    (layer, sites): (&Layer<T, D>, &Sites<'_, T, D>),
    out: &mut [T],
    sources: &mut Sources<'_, '_, T, MANY>,
) -> Profile<T>
where
    T: Real,
    R: Pointwise<N>,
{
    if const { matches!(R::RANGES[I], RangeUse::Read(_)) }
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
            use noise_basis::{Error, Layer, Noise, Profile, Real, Source, Usage};

            use $crate::link::pointwise::{self, OperandJets};
            #[cfg(feature = "_record")]
            use $crate::link::recorded::{Point, Recorded};
            use $crate::link::rule::{Evaluate, Pointwise};
            use $crate::link::{Differentiable, Jet, Link, Scratch, Sites, Sources, hooks};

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
                    let operands = pointwise::room::<T, $N>(out, scratch);
                    let profiles = [$(pointwise::sample::<$index, $N, MANY, T, D, $R>(
                        &$self.$operand, (layer, sites), operands[$index], sources,
                    )),+];
                    if !sources.is_planning() {
                        Evaluate::values::<MANY>($rule, &profiles, operands);
                    }
                }

                #[inline(always)]
                fn profile_from(&$self, reported: &[Profile<T>; 3]) -> Profile<T> {
                    Pointwise::profile($rule, &[$(reported[$index + (3 - $N)]),+])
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
                    let profiles =
                        [$(jets.sample::<$index, MANY, $R>(&$self.$operand, (layer, points), sources)),+];
                    if !sources.is_planning() {
                        jets.join::<MANY>($rule, &profiles, out.values);
                    }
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
                    Pointwise::profile($rule, &[$($self.$operand.profile()),+])
                }
            }
        };
    };
}
pub(crate) use pointwise_link;
