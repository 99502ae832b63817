//! Chains that are built at compile time.

use noise_basis::{Cellular, Plain, Source, Worley};
use noise_math::Parameter;

#[cfg(doc)]
use crate::Compose;
use crate::axes::PerAxis;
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

/// Methods that wrap the chain so far, which they know as `$source`.
macro_rules! links {
    ($source:ident; $(
        $name:ident $([$($generics:tt)*])? ($($argument:ident: $type:ty),*) -> $link:ty = $value:expr;
    )*) => {$(
        #[doc = concat!("As [`Compose::", stringify!($name), "`].")]
        pub const fn $name $(<$($generics)*>)? (self, $($argument: $type),*) -> ConstChain<$link> {
            let $source = self.0;
            ConstChain($value)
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

    links! { source;
        fbm() -> Fbm<N> = Fractal::new(source);
        turbulence() -> Fractal<N, Turbulence> = Fractal::new(source);
        ridged() -> Fractal<N, Ridged> = Fractal::new(source);
        ridged_cascade() -> Fractal<N, RidgedCascade> = Fractal::new(source);
        hybrid() -> Fractal<N, Hybrid> = Fractal::new(source);
        multifractal() -> Fractal<N, Multifractal> = Fractal::new(source);

        scale(factor: f64) -> Relayered<N, Scale> =
            Relayered { source, change: Scale(PerAxis::all(factor)) };
        scale_axes[const A: usize](factors: [f64; A]) -> Relayered<N, Scale> =
            Relayered { source, change: Scale(PerAxis::of(factors, 1.0)) };
        shift[const A: usize](offsets: [f64; A]) -> Input<N, Shift> =
            Input { source, map: Shift(PerAxis::of(offsets, 0.0)) };
        rotate(angle: f64) -> Input<N, Rotation> = Self(source).rotate_in([0, 1], angle).0;
        rotate_in(plane: [usize; 2], angle: f64) -> Input<N, Rotation> =
            Input { source, map: Rotation { plane, angle: Parameter::new(angle) } };
        polar() -> Input<N, Polar> = Input { source, map: Polar };
        radial() -> Input<N, Chart> = Input { source, map: Chart::RADIAL };
        azimuthal() -> Input<N, Chart> = Input { source, map: Chart::AZIMUTHAL };
        spiral(arms: f64, pitch: f64) -> Input<N, Chart> = Input { source, map: Chart::spiral(pitch, arms, 0.0) };
        transpose() -> Input<N, Chart> = Input { source, map: Chart::TRANSPOSED };
        per_cell[C: Cellular](cells: C) -> PerCell<N, C> = PerCell { source, cells };
        circular(radius: f64) -> Circular<N> = Circular { source, radius: Parameter::new(radius) };
        fixed_seed(seed: u64) -> Relayered<N, Seed> =
            Relayered { source, change: Seed { fixed: true, value: seed } };
        offset_seed(offset: u64) -> Relayered<N, Seed> =
            Relayered { source, change: Seed { fixed: false, value: offset } };
        warp[W: Source](by: W, strength: f64) -> Warp<N, W> = Warp::new(source, by, strength);

        scale_bias(scale: f64, bias: f64) -> Output<N, ScaleBias> =
            Output { source, curve: ScaleBias::new(scale, bias) };
        clamp(min: f64, max: f64) -> Output<N, Clamp> =
            Output { source, curve: Clamp::new(min, max) };
        abs() -> Output<N, Abs> = Output { source, curve: Abs };
        unipolar() -> Output<N, Rescale> = Output { source, curve: Rescale { bipolar: false } };
        bipolar() -> Output<N, Rescale> = Output { source, curve: Rescale { bipolar: true } };
        posterise(levels: u32) -> Output<N, Posterise> =
            Output { source, curve: Posterise { levels } };
        curve[const P: usize](points: [[f64; 2]; P]) -> Output<N, Spline<[Knot; P]>> =
            Output { source, curve: Spline::through(points) };
        terrace(levels: u32) -> Output<N, EvenTerraces> = Output { source, curve: EvenTerraces::new(levels) };
        ping_pong(crossings: f64) -> Output<N, PingPong> =
            Output { source, curve: PingPong(Parameter::new(crossings)) };
        with_range(min: f64, max: f64) -> Relayered<N, Declaration> =
            Relayered { source, change: Declaration::of_range(min, max) };
        assume_range() -> Relayered<N, Declaration> = Relayered { source, change: Declaration::ASSUMED };

        add[B: Source](other: B) -> Combined<N, B, Sum> =
            Combined { first: source, second: other, operation: Sum };
        multiply[B: Source](other: B) -> Combined<N, B, Product> =
            Combined { first: source, second: other, operation: Product };
        power[B: Source](exponent: B) -> Combined<N, B, Power> =
            Combined { first: source, second: exponent, operation: Power };
        min[B: Source](other: B) -> Combined<N, B, Minimum> =
            Combined { first: source, second: other, operation: Minimum };
        max[B: Source](other: B) -> Combined<N, B, Maximum> =
            Combined { first: source, second: other, operation: Maximum };
        blend[B: Source](other: B, share: f64) -> Combined<N, B, Mix> =
            Combined { first: source, second: other, operation: Mix(Parameter::new(share)) };
        blend_by[B: Source, M: Source](other: B, mask: M) -> Blend<N, B, M> =
            Blend { first: source, second: other, mask };
        select[B: Source, M: Source](other: B, mask: M, threshold: f64) -> Select<N, B, M> =
            Select::new(source, other, mask, threshold);

        cross_fade(axis: usize, period: f64) -> CrossFade<N> = CrossFade::new(source, axis, period);
        tile[const A: usize](periods: [f64; A]) -> Relayered<N, Period> =
            Relayered { source, change: Period(PerAxis::of(periods, 0.0)) };
        derivative(axis: usize) -> Derivative<N> = Derivative { source, axis: Some(axis) };
        diagonal_derivative() -> Derivative<N> = Derivative { source, axis: None };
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
