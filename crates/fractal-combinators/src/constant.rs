//! Chains that are built at compile time.

use noise_basis::{Cellular, Plain, Worley};
use noise_core::Source;
use noise_math::Parameter;

#[cfg(doc)]
use crate::Compose;
use crate::axes::PerAxis;
use crate::compose::table::with_links;
use crate::fractal::Change;
use crate::links::*;
use crate::{Fbm, Fractal};

/// Builds a chain in a `const` or a `static`, where stable Rust allows no method of a trait.
///
/// Each link has the name and the meaning of that in [`Compose`], and takes its numbers as `f64`. In place
/// of a second noise, a number is a [`Constant`](crate::Constant).
///
/// ```
/// use fractal_combinators::prelude::*;
/// use fractal_combinators::{ConstChain, Fbm};
///
/// const HILLS: Fbm<Perlin> = ConstChain::new(Perlin).fbm().octaves(6).gain(0.45).build();
///
/// // A reference spares you the name of a long type.
/// static LAND: &(dyn Noise<f32, 2> + Sync) =
///     &ConstChain::new(HILLS).warp(Simplex, 0.2).scale_bias(40.0, 0.0).build();
///
/// let at_run_time = Perlin.fbm().octaves(6).gain(0.45).warp(Simplex, 0.2).scale_bias(40, 0);
/// assert_eq!(LAND.sample(7, [0.3, 1.2]), at_run_time.sample(7, [0.3, 1.2]));
/// assert_eq!(LAND.into_prepared(7)?.sample([0.3, 1.2]), LAND.sample(7, [0.3, 1.2]));
/// # Ok::<(), fractal_combinators::Error>(())
/// ```
///
/// What is not here, such as `hurst`, `equalise`, closures and vectors, can follow at run time, or stand in a
/// `std::sync::LazyLock`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct ConstChain<N>(N);

macro_rules! methods {
    ($source:ident; $(
        $(#[$doc:meta])*
        fn $name:ident $([$A:ident])? $(<$($M:ident, $B:ident),+>)? ($($argument:ident: $type:ty),*)
            -> $link:ident<.. $(, $setting:ty)?> $body:block
    )*) => {$(
        #[doc = concat!("As [`Compose::", stringify!($name), "`].")]
        pub const fn $name<$(const $A: usize)? $($($B: Source),+)?>(
            self,
            $($argument: $type),*
        ) -> ConstChain<$link<N $($(, $B)+)? $(, $setting)?>> {
            let $source = self.0;
            ConstChain($body)
        }
    )*};
}

impl<N: Source + Copy> ConstChain<N> {
    /// Starts from a basis, or from another constant chain.
    pub const fn new(source: N) -> Self {
        Self(source)
    }

    /// The chain. Like any other, it is checked when it is used.
    pub const fn build(self) -> N {
        self.0
    }

    with_links!(methods);

    /// As [`Compose::per_cell`].
    pub const fn per_cell<C: Cellular>(self, cells: C) -> ConstChain<PerCell<N, C>> {
        ConstChain(PerCell { source: self.0, cells })
    }

    /// As [`Compose::curve`].
    pub const fn curve<const P: usize>(
        self,
        points: [[f64; 2]; P],
    ) -> ConstChain<Output<N, Spline<[Knot; P]>>> {
        ConstChain(Output { source: self.0, curve: Spline::through(points) })
    }

    /// As [`Compose::spline`], for knots of one type. References to noises can differ in what they point to.
    pub const fn spline<B: Source + Copy, const K: usize>(
        self,
        knots: [(f64, B); K],
    ) -> ConstChain<Mixture<N, [Member<B>; K], [Parameter; K]>> {
        let (mut places, mut values, mut index) =
            ([Parameter::new(0.0); K], [Member(knots[0].1); K], 0);
        while index < K {
            (places[index], values[index]) =
                (Parameter::new(knots[index].0), Member(knots[index].1));
            index += 1;
        }
        ConstChain(Mixture::spline(self.0, places, values))
    }

    /// As [`Compose::blend_many`], for pairs of one type.
    #[expect(clippy::type_complexity, reason = "it is the type that `Compose` gives")]
    pub const fn blend_many<B: Source + Copy, W: Source + Copy, const K: usize>(
        self,
        others: [(B, W); K],
    ) -> ConstChain<Mixture<N, [(Member<B>, Member<W>); K]>> {
        let (mut pairs, mut index) = ([(Member(others[0].0), Member(others[0].1)); K], 0);
        while index < K {
            pairs[index] = (Member(others[index].0), Member(others[index].1));
            index += 1;
        }
        ConstChain(Mixture::weighted(self.0, K, pairs))
    }

    /// As [`Compose::terrace`].
    pub const fn terrace(self, levels: u32) -> ConstChain<Output<N, EvenTerraces>> {
        ConstChain(Output { source: self.0, curve: EvenTerraces::new(levels) })
    }

    /// As [`Compose::blend_by`].
    pub const fn blend_by<B: Source, M: Source>(
        self,
        other: B,
        mask: M,
    ) -> ConstChain<Blend<N, B, M>> {
        ConstChain(Blend { first: self.0, second: other, mask })
    }
}

macro_rules! fractal_setters {
    ($($(#[$note:meta])* $name:ident($value:ident: $type:ty) => $change:ident;)*) => {
        impl<N: Copy, K: Kind> ConstChain<Fractal<N, K>> {$(
            #[doc = concat!("As [`Fractal::", stringify!($name), "`].")]
            $(#[$note])*
            pub const fn $name(mut self, $value: $type) -> Self {
                self.0.change(Change::$change($value));
                self
            }
        )*}
    };
}

fractal_setters! {
    octaves(octaves: u32) => Octaves;
    /// The gain stays as it is, even if it came from a Hurst exponent.
    lacunarity(lacunarity: f64) => LacunarityAlone;
    gain(gain: f64) => Gain;
    frequency(frequency: f64) => Frequency;
    normalised(normalised: bool) => Normalised;
    centred(centred: bool) => Centred;
    octave(octave: u32) => Only;
    antialias(spacing: f64) => Spacing;
    keep_range(keep_range: bool) => KeepRange;
}

impl<N: Copy, W: Copy> ConstChain<Warp<N, W>> {
    /// As [`Warp::levels`].
    pub const fn levels(mut self, levels: u32) -> Self {
        self.0.levels = levels;
        self
    }
}

macro_rules! gullies_setters {
    ($($name:ident: $type:ty => $held:expr;)*) => {
        impl<N: Copy> ConstChain<Gullies<N>> {$(
            #[doc = concat!("As [`Gullies::", stringify!($name), "`].")]
            pub const fn $name(mut self, $name: $type) -> Self {
                self.0.settings.$name = $held;
                self
            }
        )*}
    };
}

gullies_setters! {
    octaves: u32 => octaves;
    frequency: f64 => Some(Parameter::new(frequency));
    depth: f64 => Parameter::new(depth);
    gain: f64 => Parameter::new(gain);
    planet: bool => Some(planet);
}

impl ConstChain<Worley> {
    /// As [`Worley::jitter`]. Its other setters are `const` already.
    pub const fn jitter(self, jitter: f64) -> Self {
        Self(self.0.with_jitter(jitter))
    }
}

impl ConstChain<Plain<Worley>> {
    /// As [`Worley::jitter`]. Its other setters are `const` already.
    pub const fn jitter(self, jitter: f64) -> Self {
        Self(self.0.with_jitter(jitter))
    }
}

impl<A: Copy, B: Copy, M: Copy> ConstChain<Select<A, B, M>> {
    /// As [`Select::falloff`].
    pub const fn falloff(mut self, falloff: f64) -> Self {
        self.0.border.falloff = Parameter::new(falloff);
        self
    }
}
