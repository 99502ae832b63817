//! Lists of noises that may differ in type: one [`Member`], a pair of lists, or an array or `Vec` of equal lists.

use noise_core::machinery::SMALL_STACK;
use noise_core::{Error, Layer, Noise, Profile, Real, Source, Usage};

#[cfg(feature = "_record")]
use crate::link::recorded::{Point, Recorded};
use crate::link::skipping::{Operands, Wanted};
use crate::link::sparse::{AtSites, write_wanted_jets};
use crate::link::{Interval, Jet, Outline, Region, Sites, Sources};

/// One of the noises of a [`Mixture`](super::Mixture).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Member<N>(pub(crate) N);

/// The number of members in a list that is itself part of one, which its type settles.
pub trait Counted {
    const COUNT: usize;
}

impl<N> Counted for Member<N> {
    const COUNT: usize = 1;
}

impl<A: Counted, B: Counted> Counted for (A, B) {
    const COUNT: usize = A::COUNT + B::COUNT;
}

/// Declares a trait whose methods act on the member at a place, given what each does to a noise.
macro_rules! by_place {
    (
        trait $name:ident [$($parameters:tt)*] [$($arguments:tt)*] $(: $parent:ident)? where N: [$($bound:tt)*];
        $(
            $(#[$condition:meta])*
            fn $method:ident $(<$many:ident>)? ($noise:ident $(, $argument:ident: $type:ty)*) -> $result:ty $body:block
        )*
    ) => {
        #[allow(private_interfaces, reason = "nobody outside can name the trait")]
        pub trait $name<$($parameters)*> $(: $parent)? {$(
            $(#[$condition])*
            fn $method $(<const $many: bool>)? (&self, place: usize $(, $argument: $type)*) -> $result;
        )*}

        #[allow(private_interfaces, reason = "nobody outside can name the trait")]
        const _: () = {
            impl<N: $($bound)*, $($parameters)*> $name<$($arguments)*> for Member<N> {$(
                $(#[$condition])*
                #[inline]
                fn $method $(<const $many: bool>)? (&self, _: usize $(, $argument: $type)*) -> $result {
                    let $noise = &self.0;
                    $body
                }
            )*}

            impl<A: $name<$($arguments)*> + Counted, B: $name<$($arguments)*>, $($parameters)*> $name<$($arguments)*> for (A, B) {$(
                $(#[$condition])*
                #[inline]
                fn $method $(<const $many: bool>)? (&self, place: usize $(, $argument: $type)*) -> $result {
                    match place.checked_sub(A::COUNT) {
                        None => self.0.$method(place $(, $argument)*),
                        Some(place) => self.1.$method(place $(, $argument)*),
                    }
                }
            )*}

            impl<A: $name<$($arguments)*> + Counted, const K: usize, $($parameters)*> $name<$($arguments)*> for [A; K] {$(
                $(#[$condition])*
                #[inline]
                fn $method $(<const $many: bool>)? (&self, place: usize $(, $argument: $type)*) -> $result {
                    self[place / A::COUNT].$method(place % A::COUNT $(, $argument)*)
                }
            )*}

            #[cfg(feature = "alloc")]
            impl<A: $name<$($arguments)*> + Counted, $($parameters)*> $name<$($arguments)*> for alloc::vec::Vec<A> {$(
                $(#[$condition])*
                #[inline]
                fn $method $(<const $many: bool>)? (&self, place: usize $(, $argument: $type)*) -> $result {
                    self[place / A::COUNT].$method(place % A::COUNT $(, $argument)*)
                }
            )*}
        };
    };
}

by_place! {
    trait Checked [] [] where N: [Source];

    fn check_member(noise, usage: Usage) -> Result<(), Error> {
        noise.check(usage)
    }
}

by_place! {
    trait Members [T: Real, const D: usize] [T, D]: Checked where N: [Noise<T, D> + Source];

    fn write<MANY>(
        noise,
        at: (&Layer<T, D>, &Sites<'_, T, D>),
        wanted: Option<Wanted<'_, T>>,
        out: &mut [T],
        sources: &mut Sources<'_, '_, T, MANY>
    ) -> () {
        let (layer, sites) = at;
        if const { !MANY } {
            let is_idle = wanted.is_some_and(|wanted| wanted.count == 0);
            sources.unless_idle(is_idle, noise, |sources| sources.values(noise, layer, sites, out));
        } else if const { SMALL_STACK } {
            sources.values(noise, layer, sites, out);
        } else {
            let mut at_sites = AtSites { noises: &[noise], layer, sites };
            match wanted {
                Some(wanted) => at_sites.write_wanted(0, wanted, out),
                None => at_sites.write(0, out),
            }
        }
    }

    fn write_jets<MANY>(
        noise,
        at: (&Layer<T, D>, [&[T]; D]),
        wanted: Option<Wanted<'_, T>>,
        out: &mut Jet<'_, T, D>,
        sources: &mut Sources<'_, '_, T, MANY>
    ) -> () {
        let (layer, points) = at;
        if const { !MANY } {
            let is_idle = wanted.is_some_and(|wanted| wanted.count == 0);
            sources.unless_idle(is_idle, noise, |sources| sources.jets(noise, layer, points, out));
        } else if let Some(wanted) = wanted.filter(|_| !SMALL_STACK) {
            let jets = |points: [&[T]; D], out: Jet<'_, T, D>| {
                noise.block_gradients(layer, points, out.values, out.slopes)
            };
            write_wanted_jets((noise.outline(), &jets), points, wanted, out);
        } else {
            sources.jets(noise, layer, points, out);
        }
    }

    fn profile_of(noise) -> Profile<T> {
        noise.profile()
    }

    fn outline_of(noise) -> Outline {
        noise.outline()
    }

    fn bounds_of(noise, layer: &Layer<T, D>, region: &Region<T, D>) -> Interval<T> {
        noise.layer_bounds(layer, region)
    }

    fn check_layer_of(noise, layer: &Layer<T, D>) -> Result<(), Error> {
        noise.check_layer(layer)
    }

    #[cfg(feature = "_record")]
    fn record_of(noise, layer: &Layer<T, D>, point: Point<T, D>) -> Recorded<T> {
        noise.record(layer, point)
    }
}
