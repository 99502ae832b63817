//! Several noises, joined by a closure.

use core::fmt;

use noise_core::{Error, Layer, Noise, Profile, Real, Source, Usage};
use noise_math::array::from_fn;
use noise_math::lanes::one;

use crate::Operand;
use crate::link::slices::{add_products, each, multiply, reborrow};
use crate::link::{Differentiable, Jet, Link, Outline, Probe, Scratch, Sites, Sources, hooks};

/// A function of the values of some noises. Made by [`zip_with`](crate::Compose::zip_with) and
/// [`zip_many`](crate::Compose::zip_many).
#[derive(Clone, Copy)]
#[must_use]
pub struct Zip<S, F> {
    pub(crate) sources: S,
    pub(crate) function: F,
}

/// The closure of [`zip_with`](crate::Compose::zip_with).
#[derive(Clone, Copy)]
pub struct Binary<F>(pub(crate) F);

impl<S: fmt::Debug, F> fmt::Debug for Zip<S, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Zip").field("sources", &self.sources).finish_non_exhaustive()
    }
}

impl<F> fmt::Debug for Binary<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Binary").finish_non_exhaustive()
    }
}

/// A tuple of one to seven noises, closures or numbers, which with one more noise make `N`. The trait is sealed.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a tuple of one to seven noises, with one fewer than the function takes"
)]
pub trait Operands<Markers, const N: usize>: sealed::Sealed {
    /// The tuple of a first noise and these.
    type After<First>;

    /// Makes that tuple.
    fn after<First>(self, first: First) -> Self::After<First>;
}

mod sealed {
    pub trait Sealed {}

    pub trait Function<T, const N: usize> {
        fn at(&self, values: [T; N]) -> T;
    }
}
use sealed::Function;

impl<T, const N: usize, F: Fn([T; N]) -> T> Function<T, N> for F {
    #[inline(always)]
    fn at(&self, values: [T; N]) -> T {
        self(values)
    }
}

impl<T, F: Fn(T, T) -> T> Function<T, 2> for Binary<F> {
    #[inline(always)]
    fn at(&self, [a, b]: [T; 2]) -> T {
        self.0(a, b)
    }
}

#[inline(always)]
fn has_nan<T: Real, const N: usize>(values: [T; N]) -> bool {
    values.iter().fold(false, |any, value| any | value.is_nan())
}

#[inline(always)]
fn apply<const MANY: bool, T: Real, const N: usize>(
    function: &impl Function<T, N>,
    operands: [&[T]; N],
    out: &mut [T],
) {
    each::<MANY, _, _, _>(
        operands,
        [out],
        #[inline(always)]
        move |given, _| {
            let values = from_fn(|index| given[index].get());
            [one(if has_nan(values) { T::NAN } else { function.at(values) })]
        },
    );
}

/// Writes the values and the gradient. The first jet's slopes are the link's own.
fn join_jets<const MANY: bool, T: Real, const D: usize, const N: usize>(
    function: &impl Function<T, N>,
    (jets, profiles): (&mut [Jet<'_, T, D>; N], [Profile<T>; N]),
    out: &mut [T],
) {
    for operand in 0..N {
        let source = profiles[operand].assumed();
        let (bounds, span) = (source.bounds(), source.max().greater(-source.min()));
        let probe = move |at: T| Probe { at, bounds, span: span.greater(at.abs()) };
        let varied = move |values: [T; N], at: T| {
            function.at(from_fn(|other| if other == operand { at } else { values[other] }))
        };
        let operands: [&[T]; N] = from_fn(|other| &*jets[other].values);
        out.copy_from_slice(operands[operand]);
        each::<MANY, _, _, _>(
            operands,
            [&mut *out],
            #[inline(always)]
            move |given, [at]| {
                let values = from_fn(|index| given[index].get());
                [one(if has_nan(values) {
                    T::NAN
                } else {
                    probe(at.get()).by_usual_step(|at| varied(values, at))
                })]
            },
        );
        for (index, partial) in out.iter_mut().enumerate().filter(|(_, partial)| partial.is_nan()) {
            let values = from_fn(|other| operands[other][index]);
            if !has_nan(values) {
                *partial = probe(values[operand]).carefully(&|at| varied(values, at), false);
            }
        }
        let [own, others @ ..] = &mut jets[..] else { return };
        for axis in 0..D {
            match operand {
                0 => multiply::<MANY, T>(own.slopes[axis], out),
                _ => {
                    add_products::<MANY, T>(own.slopes[axis], out, others[operand - 1].slopes[axis])
                }
            }
        }
    }
    apply::<MANY, T, N>(function, from_fn(|operand| &*jets[operand].values), out);
}

macro_rules! zips {
    (@link $N:literal: $($index:tt $B:ident),+) => {
        impl<$($B: Source,)+ Z> Source for Zip<($($B),+), Z> {
            #[inline]
            fn check(&self, usage: Usage) -> Result<(), Error> {
                $(self.sources.$index.check(usage.with_range_reader(None))?;)+
                Ok(())
            }
        }

        impl<T: Real, const D: usize, $($B: Noise<T, D>,)+ Z: Function<T, $N>> Link<T, D> for Zip<($($B),+), Z> {
            #[inline]
            fn buffers(&self) -> usize {
                $N
            }

            #[inline(always)]
            fn values<const MANY: bool>(&self, layer: &Layer<T, D>, sites: &Sites<'_, T, D>, out: &mut [T], mut scratch: Scratch<'_, T>, sources: &mut Sources<'_, '_, T, MANY>) {
                let operands: [&mut [T]; $N] = scratch.take_array();
                // A plan must be asked what a gradient would ask it.
                $(if sources.has_notes() {
                    sources.values_and_profile(&self.sources.$index, layer, sites, operands[$index]);
                } else {
                    sources.values(&self.sources.$index, layer, sites, operands[$index]);
                })+
                if !sources.is_planning() {
                    apply::<MANY, T, $N>(&self.function, [$(&*operands[$index]),+], out);
                }
            }

            #[inline(always)]
            fn profile_from(&self, _: &[Profile<T>; 3]) -> Profile<T> {
                Profile::default()
            }

            #[inline]
            fn own_outline(&self) -> Outline {
                Outline::CONSTANT$(.beside(self.sources.$index.outline()))+
            }
        }

        impl<T: Real, const D: usize, $($B: Noise<T, D>,)+ Z: Function<T, $N>> Differentiable<T, D> for Zip<($($B),+), Z> {
            const BUFFERS: usize = $N + ($N - 1) * D;

            #[inline(always)]
            fn gradients<const MANY: bool>(&self, layer: &Layer<T, D>, points: [&[T]; D], mut out: Jet<'_, T, D>, mut scratch: Scratch<'_, T>, sources: &mut Sources<'_, '_, T, MANY>) {
                let mut own = Some(reborrow(&mut out.slopes));
                let mut jets: [Jet<'_, T, D>; $N] = core::array::from_fn(|_| {
                    Jet { values: scratch.take(), slopes: own.take().unwrap_or_else(|| scratch.take_array()) }
                });
                let profiles = [$(sources.jets_and_profile(&self.sources.$index, layer, points, &mut jets[$index])),+];
                if !sources.is_planning() {
                    join_jets::<MANY, T, D, $N>(&self.function, (&mut jets, profiles), out.values);
                }
            }
        }

        impl<T: Real, const D: usize, $($B: Noise<T, D> + Source,)+ Z: Function<T, $N>> Noise<T, D> for Zip<($($B),+), Z> {
            hooks!(D: values gradients);

            #[inline]
            fn check_layer(&self, layer: &Layer<T, D>) -> Result<(), Error> {
                $(self.sources.$index.check_layer(layer)?;)+
                Ok(())
            }
        }
    };
    ($($N:literal: $($index:tt $B:ident $M:ident),+;)*) => {$(
        impl<$($B),+> sealed::Sealed for ($($B,)+) {}

        impl<$($M, $B: Operand<$M>),+> Operands<($($M,)+), $N> for ($($B,)+) {
            type After<First> = (First, $($B::Source),+);

            #[inline]
            #[allow(non_snake_case, reason = "each value is named for its type")]
            fn after<First>(self, first: First) -> Self::After<First> {
                let ($($B,)+) = self;
                (first, $($B.into_operand()),+)
            }
        }

        zips!(@link $N: 0 A $(, $index $B)+);
    )*};
}

zips! {
    2: 1 B MB;
    3: 1 B MB, 2 C MC;
    4: 1 B MB, 2 C MC, 3 E ME;
    5: 1 B MB, 2 C MC, 3 E ME, 4 F MF;
    6: 1 B MB, 2 C MC, 3 E ME, 4 F MF, 5 G MG;
    7: 1 B MB, 2 C MC, 3 E ME, 4 F MF, 5 G MG, 6 H MH;
    8: 1 B MB, 2 C MC, 3 E ME, 4 F MF, 5 G MG, 6 H MH, 7 I MI;
}
