use noise_basis::{Cellular, Noise, Profile, Real, Source, Typed};
use noise_math::Parameter;

use crate::axes::PerAxis;
use crate::links::*;
use crate::{Fbm, Fractal, Operand};

/// The links that can follow any noise or closure.
///
/// A chain reads left to right, and each link acts on all that stands before it. `Marker` only
/// tells closures from other noises, and is always inferred.
///
/// ```
/// use fractal_combinators::prelude::*;
///
/// let bands = |_seed: u64, [x, _y]: [f32; 2]| (6.0 * x).sin();
/// let marble = bands.warp(Perlin.turbulence().octaves(5), 1.5).unipolar();
/// assert!((0.0..=1.0).contains(&marble.sample(7, [0.3, 1.2])));
/// ```
///
/// To keep chaining after a function, return `impl Noise<f32, 2> + Source`, or call
/// [`typed`](Noise::typed) on a plain `impl Noise<f32, 2>`.
///
/// Settings for each axis may cover fewer axes than the point has; the rest are left alone. Angles
/// are in radians. Two noises that are joined get the same seed and point, so give one an
/// [`offset_seed`](Self::offset_seed) if they are of the same basis and should differ. Wherever a
/// second noise is taken, a plain number will do.
pub trait Compose<Marker>: Sized + sealed::Sealed<Marker> {
    /// The form in which this enters a chain: itself, or a closure tied to its float and dimension.
    type Source: Source;

    /// Converts to that form.
    fn into_source(self) -> Self::Source;

    /// Fractional Brownian motion: Σ aₖ·nₖ, for the octaves nₖ and weights aₖ of a [`Fractal`].
    #[inline]
    fn fbm(self) -> Fbm<Self::Source> {
        Fractal::new(self.into_source())
    }

    /// Billows: Σ aₖ·|bₖ|, where bₖ is an octave less its mean, scaled to lie in [−1, 1].
    #[inline]
    #[doc(alias = "billow")]
    fn turbulence(self) -> Fractal<Self::Source, Turbulence> {
        Fractal::new(self.into_source())
    }

    /// Sharp crests: Σ aₖ·(1 − |bₖ|)².
    #[inline]
    fn ridged(self) -> Fractal<Self::Source, Ridged> {
        Fractal::new(self.into_source())
    }

    /// Rough crests and smooth valleys: Σ aₖ·mₖ, where mₖ = mₖ₋₁·(1 − |bₖ|)².
    #[inline]
    #[doc(alias = "ridged_multi")]
    fn ridged_cascade(self) -> Fractal<Self::Source, RidgedCascade> {
        Fractal::new(self.into_source())
    }

    /// More detail where the coarse shape is strong: Σ aₖ·wₖ·bₖ, where wₖ₊₁ = wₖ·(1 + |bₖ|)/2.
    #[inline]
    fn hybrid(self) -> Fractal<Self::Source, Hybrid> {
        Fractal::new(self.into_source())
    }

    /// Detail in clusters: Π(1 + aₖ·bₖ/2) − 1.
    #[inline]
    fn multifractal(self) -> Fractal<Self::Source, Multifractal> {
        Fractal::new(self.into_source())
    }

    /// Weathered mountains: fBm in which the slope so far damps later octaves. See [`Eroded`].
    #[inline]
    fn eroded(self) -> Eroded<Self::Source> {
        Eroded::of(self.fbm())
    }

    /// Multiplies every coordinate. Larger factors give smaller features.
    #[inline]
    fn scale(self, factor: impl Into<f64>) -> Relayered<Self::Source, Scale> {
        Relayered { source: self.into_source(), change: Scale(PerAxis::all(factor.into())) }
    }

    /// Multiplies each coordinate by a factor of its own.
    #[inline]
    fn scale_axes<const A: usize>(
        self,
        factors: [impl Into<f64>; A],
    ) -> Relayered<Self::Source, Scale> {
        Relayered { source: self.into_source(), change: Scale(PerAxis::new(factors, 1.0)) }
    }

    /// Adds to each coordinate.
    #[inline]
    #[doc(alias = "translate")]
    fn shift<const A: usize>(self, offsets: [impl Into<f64>; A]) -> Input<Self::Source, Shift> {
        Input { source: self.into_source(), map: Shift(PerAxis::new(offsets, 0.0)) }
    }

    /// Turns the point about the origin, from x toward y. The picture turns the other way.
    #[inline]
    fn rotate(self, angle: impl Into<f64>) -> Input<Self::Source, Rotation> {
        self.rotate_in([0, 1], angle)
    }

    /// Turns the point from the first of two axes toward the second.
    #[inline]
    fn rotate_in(self, plane: [usize; 2], angle: impl Into<f64>) -> Input<Self::Source, Rotation> {
        Input {
            source: self.into_source(),
            map: Rotation { plane, angle: Parameter::new(angle.into()) },
        }
    }

    /// Takes the first two coordinates as an angle and a radius about the origin.
    #[inline]
    fn polar(self) -> Input<Self::Source, Polar> {
        Input { source: self.into_source(), map: Polar }
    }

    /// Samples at (r, θ): the point's distance from the origin in x and y, and its angle from −π to π.
    ///
    /// Features along the source's x become rings. There is a seam where the angle jumps, unless the
    /// source repeats every 2π there. [`shift`](Self::shift) afterwards moves the centre.
    ///
    /// ```
    /// # use fractal_combinators::prelude::*;
    /// let rings = Perlin.scale_axes([8, 1]).tile([0.0, std::f64::consts::TAU]).radial();
    /// let (above, below): (f64, f64) = (rings.sample(7, [-1.0, 1e-9]), rings.sample(7, [-1.0, -1e-9]));
    /// assert!((above - below).abs() < 1e-6);
    /// ```
    #[inline]
    fn radial(self) -> Input<Self::Source, Chart> {
        Input { source: self.into_source(), map: Chart::RADIAL }
    }

    /// Samples at (θ, r), as [`radial`](Self::radial) names them. Features along the source's x become rays.
    #[inline]
    fn azimuthal(self) -> Input<Self::Source, Chart> {
        Input { source: self.into_source(), map: Chart::AZIMUTHAL }
    }

    /// As [`radial`](Self::radial), with r = 1 on the ellipse that has these half-axes in x and y.
    #[inline]
    fn elliptic(self, half_axes: [impl Into<f64>; 2]) -> Input<Self::Source, Chart> {
        Input { source: self.into_source(), map: Chart::elliptic(half_axes.map(Into::into), 0.0) }
    }

    /// Samples at (`pitch` · r + `arms` · θ, r), as [`radial`](Self::radial) names them.
    ///
    /// There is no seam if `arms` is whole and the source repeats every 2π in x.
    #[inline]
    fn spiral(self, arms: impl Into<f64>, pitch: impl Into<f64>) -> Input<Self::Source, Chart> {
        Input { source: self.into_source(), map: Chart::spiral(pitch.into(), arms.into(), 0.0) }
    }

    /// Swaps x and y.
    #[inline]
    fn transpose(self) -> Input<Self::Source, Chart> {
        Input { source: self.into_source(), map: Chart::TRANSPOSED }
    }

    /// Samples at the nearest feature point of Worley noise, so that each of its cells has one value.
    ///
    /// The cells are those that `cells` itself has at the same seed and point, whatever its output.
    ///
    /// ```
    /// # use fractal_combinators::prelude::*;
    /// let (warmth, cells) = (Simplex.scale(0.2), Worley::new());
    /// let home: [f32; 2] = cells.nearest_feature(7, [0.3, 1.2]);
    /// assert_eq!(warmth.per_cell(cells).sample(7, [0.3, 1.2]), warmth.sample(7, home));
    /// ```
    #[inline]
    fn per_cell<C: Cellular>(self, cells: C) -> PerCell<Self::Source, C> {
        PerCell { source: self.into_source(), cells }
    }

    /// Takes the last coordinate as an angle around a circle, so that it loops every 2π.
    ///
    /// The source is sampled in one more dimension, so the point may have 1 to 3.
    #[inline]
    fn circular(self, radius: impl Into<f64>) -> Circular<Self::Source> {
        Circular { source: self.into_source(), radius: Parameter::new(radius.into()) }
    }

    /// Samples where `map` says, which may be in another dimension.
    ///
    /// ```
    /// # use fractal_combinators::prelude::*;
    /// let slice = Simplex.map_input(|[x, y]: [f32; 2]| [x, y, 0.5]);
    /// assert_eq!(slice.sample(7, [0.3, 1.2]), Simplex.sample(7, [0.3, 1.2, 0.5]));
    /// ```
    #[inline]
    fn map_input<T: Real, const D: usize, const E: usize, F: Fn([T; D]) -> [T; E]>(
        self,
        map: F,
    ) -> MapInput<Self::Source, F, E> {
        MapInput { source: self.into_source(), map }
    }

    /// Ignores the caller's seed. The octaves of a later fractal then share this one.
    #[inline]
    fn fixed_seed(self, seed: u64) -> Relayered<Self::Source, Seed> {
        Relayered { source: self.into_source(), change: Seed { fixed: true, value: seed } }
    }

    /// Adds to the caller's seed, wrapping, which gives an unrelated field.
    #[inline]
    fn offset_seed(self, offset: u64) -> Relayered<Self::Source, Seed> {
        Relayered { source: self.into_source(), change: Seed { fixed: false, value: offset } }
    }

    /// Displaces each coordinate by `strength` times its own copy of `by`, less that noise's mean.
    ///
    /// Strength 0 changes nothing. [`Warp::levels`] goes deeper.
    #[inline]
    fn warp<M, W: Operand<M>>(
        self,
        by: W,
        strength: impl Into<f64>,
    ) -> Warp<Self::Source, W::Source> {
        Warp::new(self.into_source(), by.into_operand(), strength.into())
    }

    /// `scale` · value + `bias`.
    #[inline]
    fn scale_bias(
        self,
        scale: impl Into<f64>,
        bias: impl Into<f64>,
    ) -> Output<Self::Source, ScaleBias> {
        Output { source: self.into_source(), curve: ScaleBias::new(scale.into(), bias.into()) }
    }

    /// Any function of the value. It is taken to span [−1, 1] until [`with_range`](Self::with_range) says otherwise.
    ///
    /// For a gradient, the function is also called at nearby values. Those stay within the source's
    /// range, as far as that is known. They lie 1/512 away in `f32` and 1/262 144 in `f64`, or farther
    /// if the source's values are so large that rounding would blur the slope. So in `f32`, give a
    /// source that lies within ±1 its offset with [`scale_bias`](Self::scale_bias) afterwards, and
    /// scale up one whose whole range is small.
    #[inline]
    fn map<T: Real, F: Fn(T) -> T>(self, function: F) -> Output<Self::Source, Function<F>> {
        Output { source: self.into_source(), curve: Function(function) }
    }

    /// Limits the value. Either end may be infinite.
    ///
    /// The range is what remains of the source's. After a derivative or a curl it is the clamp's own.
    /// A closure is taken to span [−1, 1], so there it is the clamp's own only if that lies wholly
    /// outside; otherwise declare it with [`with_range`](Self::with_range). An infinite end sets
    /// nothing, so that side of such a range is still only assumed.
    #[inline]
    fn clamp(self, min: impl Into<f64>, max: impl Into<f64>) -> Output<Self::Source, Clamp> {
        Output { source: self.into_source(), curve: Clamp::new(min.into(), max.into()) }
    }

    /// The magnitude of the value.
    #[inline]
    fn abs(self) -> Output<Self::Source, Abs> {
        Output { source: self.into_source(), curve: Abs }
    }

    /// Takes the noise's range to [0, 1], with no clamp.
    #[inline]
    fn unipolar(self) -> Output<Self::Source, Rescale> {
        Output { source: self.into_source(), curve: Rescale { bipolar: false } }
    }

    /// Takes the noise's range to [−1, 1], with no clamp.
    #[inline]
    fn bipolar(self) -> Output<Self::Source, Rescale> {
        Output { source: self.into_source(), curve: Rescale { bipolar: true } }
    }

    /// Cuts the noise's range into 2 to 65 536 equal bands, whose values run evenly from its one end to the other.
    #[inline]
    #[doc(alias = "posterize")]
    fn posterise(self, levels: u32) -> Output<Self::Source, Posterise> {
        Output { source: self.into_source(), curve: Posterise { levels } }
    }

    /// Passes the value through a smooth curve through 2 or more points, each an input and an output.
    ///
    /// The inputs must rise. Between two points the curve never leaves their outputs, and beyond the
    /// first and the last it is level. It is the monotone cubic of Fritsch and Butland (1984).
    ///
    /// ```
    /// # use fractal_combinators::prelude::*;
    /// let metres = Perlin.fbm().curve([[-1.0, -40.0], [0.0, 0.0], [1.0, 300.0]]);
    /// let range = metres.profile_in::<f32, 2>();
    /// assert_eq!((range.min(), range.max()), (-40.0, 300.0));
    /// ```
    #[inline]
    #[doc(alias = "spline")]
    fn curve<P: ControlPoints>(self, points: P) -> Output<Self::Source, Spline<P::Knots>> {
        Output { source: self.into_source(), curve: points.into_spline() }
    }

    /// Terraces: the ground leaves each level flat, and rises as a parabola to a brink at the next.
    ///
    /// `levels` is a rising list, or a number from 2 to 65 536 that are spread evenly over the noise's
    /// range. Values beyond the outer levels are held there. `inverted` turns each terrace over.
    ///
    /// ```
    /// # use fractal_combinators::prelude::*;
    /// let hills = Perlin.fbm();
    /// let (fields, mesas) = (hills.terrace(12), hills.terrace([-0.2, 0.0, 0.3]).inverted(true));
    /// assert!(fields.sample(7, [0.3, 1.2]) <= hills.sample(7, [0.3_f32, 1.2]));
    /// assert!((-0.2..=0.3).contains(&mesas.sample(7, [0.3, 1.2])));
    /// ```
    #[inline]
    fn terrace<L: Levels>(self, levels: L) -> Output<Self::Source, L::Terraces> {
        Output { source: self.into_source(), curve: levels.into_terraces() }
    }

    /// Runs back and forth across the noise's range, 1 to 65 536 times as the value goes once from its
    /// bottom to its top. It goes on likewise beyond the range.
    #[inline]
    fn ping_pong(self, crossings: impl Into<f64>) -> Output<Self::Source, PingPong> {
        Output { source: self.into_source(), curve: PingPong(Parameter::new(crossings.into())) }
    }

    /// Spreads the values evenly over the noise's range, and keeps their order.
    ///
    /// Each tenth of the range then holds 9% to 11% of all seeds and points, so a threshold selects the
    /// share that it names. A small window of one seed can hold any share. A value that the noise
    /// keeps over whole areas, as at the end of a clamp, cannot be spread, and takes the middle of its share.
    ///
    /// This call measures the noise, from about 200 000 samples that span a thousand of its features, so
    /// build the chain once and keep it. Values that grow with the distance, as a
    /// [`Coordinate`](crate::Coordinate)'s do, are refused. It allocates nothing, and the link holds 3 KiB. The result serves one float and
    /// dimension, which Rust infers from its use.
    ///
    /// ```
    /// # use fractal_combinators::prelude::*;
    /// let height = Perlin.fbm().equalise().unipolar();
    /// let mut map = vec![0.0_f32; 200 * 200];
    /// height.fill(7, &Grid::new([200, 200]).step(0.77), &mut map)?;
    /// let land = map.iter().filter(|&&height| height > 0.7).count();
    /// assert!((land as f32 / 40_000.0 - 0.3).abs() < 0.02);
    /// # Ok::<(), fractal_combinators::Error>(())
    /// ```
    #[inline]
    #[doc(alias = "equalize")]
    fn equalise<T: Real, const D: usize>(self) -> Output<Typed<Self::Source, T, D>, Equalisation>
    where
        Self::Source: Noise<T, D>,
    {
        Equalisation::after(self.into_source(), &mut [])
    }

    /// Declares the range that later links rely on, with values spread evenly over it. No value changes.
    ///
    /// Those links are `unipolar`, `bipolar`, `posterise`, `ping_pong`, `flow`, a `terrace` of a number of
    /// levels, the mask of `blend_by`, and every fractal but `fbm`. They refuse a derivative, a curl, a
    /// coordinate or a pole that has been given no range.
    ///
    /// ```
    /// # use fractal_combinators::prelude::*;
    /// let slope = Perlin.fbm().derivative(0);
    /// assert!(slope.unipolar().validate().is_err());
    /// assert!(slope.with_range(-6, 6).unipolar().validate().is_ok());
    /// ```
    #[inline]
    fn with_range(
        self,
        min: impl Into<f64>,
        max: impl Into<f64>,
    ) -> Relayered<Self::Source, Declaration> {
        let change = Declaration::of_range(min.into(), max.into());
        Relayered { source: self.into_source(), change }
    }

    /// Declares the range, mean and spread that later links rely on. No value changes.
    #[inline]
    fn with_profile(self, profile: Profile<f64>) -> Relayered<Self::Source, Declaration> {
        let range = Some([profile.min(), profile.max()].map(Parameter::new));
        let moments = Some(
            [profile.mean(), profile.deviation(), profile.mean_deviation()].map(Parameter::new),
        );
        Relayered { source: self.into_source(), change: Declaration { range, moments } }
    }

    /// Lets later links rely on a guess where there is no range. No value changes.
    ///
    /// The guess is that each derivative, curl, coordinate and pole in the chain spans [−1, 1], which is
    /// seldom so: prefer [`with_range`](Self::with_range). Recipes of version 1 keep their bits by it.
    #[inline]
    fn assume_range(self) -> Relayered<Self::Source, Declaration> {
        Relayered { source: self.into_source(), change: Declaration::ASSUMED }
    }

    /// The sum with another noise.
    #[inline]
    fn add<M, B: Operand<M>>(self, other: B) -> Combined<Self::Source, B::Source, Sum> {
        Combined { first: self.into_source(), second: other.into_operand(), operation: Sum }
    }

    /// The product with another noise.
    #[inline]
    fn multiply<M, B: Operand<M>>(self, other: B) -> Combined<Self::Source, B::Source, Product> {
        Combined { first: self.into_source(), second: other.into_operand(), operation: Product }
    }

    /// The magnitude raised to `exponent`, with the sign kept. Above 1 it flattens the ground near 0.
    ///
    /// The slope at 0 is taken to be 0. If a negative exponent can meet 0, that is a pole, which has no range.
    #[inline]
    #[doc(alias = "pow", alias = "exponent")]
    fn power<M, B: Operand<M>>(self, exponent: B) -> Combined<Self::Source, B::Source, Power> {
        Combined { first: self.into_source(), second: exponent.into_operand(), operation: Power }
    }

    /// The smaller of this and another noise.
    #[inline]
    fn min<M, B: Operand<M>>(self, other: B) -> Combined<Self::Source, B::Source, Minimum> {
        Combined { first: self.into_source(), second: other.into_operand(), operation: Minimum }
    }

    /// The larger of this and another noise.
    #[inline]
    fn max<M, B: Operand<M>>(self, other: B) -> Combined<Self::Source, B::Source, Maximum> {
        Combined { first: self.into_source(), second: other.into_operand(), operation: Maximum }
    }

    /// A fixed blend, from all of this noise at a `share` of 0 to all of `other` at 1.
    #[inline]
    fn blend<M, B: Operand<M>>(
        self,
        other: B,
        share: impl Into<f64>,
    ) -> Combined<Self::Source, B::Source, Mix> {
        Combined {
            first: self.into_source(),
            second: other.into_operand(),
            operation: Mix(Parameter::new(share.into())),
        }
    }

    /// A blend from this noise, where `mask` is at the bottom of its range, to `other` at the top.
    ///
    /// A number as the mask is the share of `other`, from 0 to 1.
    #[inline]
    fn blend_by<M, B: Operand<M>, N, C: Operand<N>>(
        self,
        other: B,
        mask: C,
    ) -> Blend<Self::Source, B::Source, C::Mask> {
        Blend { first: self.into_source(), second: other.into_operand(), mask: mask.into_mask() }
    }

    /// This noise where `mask` is under `threshold`, and `other` elsewhere. [`Select::falloff`] smooths the border.
    ///
    /// ```
    /// # use fractal_combinators::prelude::*;
    /// let (plains, peaks) = (Perlin.multiply(10), SuperSimplex.ridged().multiply(500));
    /// let land = plains.select(peaks, Simplex.scale(0.2), 0.3).falloff(0.1);
    /// assert!(land.sample(7, [0.3_f32, 1.2]).abs() <= 500.0);
    /// ```
    #[inline]
    fn select<M, B: Operand<M>, N, C: Operand<N>>(
        self,
        other: B,
        mask: C,
        threshold: impl Into<f64>,
    ) -> Select<Self::Source, B::Source, C::Source> {
        Select::new(self.into_source(), other.into_operand(), mask.into_operand(), threshold.into())
    }

    /// Makes any noise loop along one axis, counted from 0, by fading its end into its beginning.
    #[inline]
    fn cross_fade(self, axis: usize, period: impl Into<f64>) -> CrossFade<Self::Source> {
        CrossFade::new(self.into_source(), axis, period.into())
    }

    /// Makes the whole chain repeat with these periods, with no blending. A period of 0 leaves an axis alone.
    ///
    /// Every lattice in the chain wraps. Each octave is stretched to the nearest whole number of
    /// cells, so any lacunarity will do. The chain may hold Perlin, value and Worley noise, under any
    /// link except `cross_fade` and those that turn or bend the axes; others are refused.
    ///
    /// ```
    /// # use fractal_combinators::prelude::*;
    /// let texture = Perlin.fbm().lacunarity(1.9).warp(Value, 0.3).tile([4.0, 4.0]);
    /// let (here, next): (f64, f64) = (texture.sample(7, [0.3, 1.2]), texture.sample(7, [4.3, -2.8]));
    /// assert!((here - next).abs() < 1e-12);
    /// ```
    #[inline]
    #[doc(alias = "periodic")]
    fn tile<const A: usize>(self, periods: [impl Into<f64>; A]) -> Relayered<Self::Source, Period> {
        Relayered { source: self.into_source(), change: Period(PerAxis::new(periods, 0.0)) }
    }

    /// The exact rate of change along one axis, counted from 0.
    #[inline]
    fn derivative(self, axis: usize) -> Derivative<Self::Source> {
        Derivative { source: self.into_source(), axis: Some(axis) }
    }

    /// ∂/∂x + ∂/∂y, which is √2 times the slope along the diagonal; in one dimension, ∂/∂x.
    ///
    /// This is what orx-noise calls `gradient`. As a vector field it is not free of divergence:
    /// for that, take [`curl2`](Self::curl2).
    #[inline]
    fn diagonal_derivative(self) -> Derivative<Self::Source> {
        Derivative { source: self.into_source(), axis: None }
    }

    /// A vector of two independent copies.
    #[inline]
    fn vector2(self) -> Vector<Self::Source, 2> {
        Vector(self.into_source())
    }

    /// A vector of three independent copies.
    #[inline]
    fn vector3(self) -> Vector<Self::Source, 3> {
        Vector(self.into_source())
    }

    /// Unit vectors in the plane, whose angle goes twice round over the noise's range.
    #[inline]
    fn flow(self) -> Flow<Self::Source> {
        Flow { source: self.into_source(), turns: Parameter::new(2.0) }
    }

    /// (∂/∂y, −∂/∂x): a flow in the plane with no divergence. Further coordinates can serve as time.
    #[inline]
    fn curl2(self) -> Curl<Self::Source, 2> {
        Curl(self.into_source())
    }

    /// The curl of [`vector3`](Self::vector3): a flow in space with no divergence. A fourth coordinate can serve as time.
    #[inline]
    fn curl3(self) -> Curl<Self::Source, 3> {
        Curl(self.into_source())
    }
}

mod sealed {
    pub trait Sealed<Marker> {}
}

impl<N: Source> sealed::Sealed<()> for N {}

impl<N: Source> Compose<()> for N {
    type Source = Self;

    #[inline]
    fn into_source(self) -> Self {
        self
    }
}

impl<T: Real, const D: usize, F: Fn(u64, [T; D]) -> T> sealed::Sealed<[T; D]> for F {}

impl<T: Real, const D: usize, F: Fn(u64, [T; D]) -> T> Compose<[T; D]> for F {
    type Source = Typed<Self, T, D>;

    #[inline]
    fn into_source(self) -> Self::Source {
        self.typed()
    }
}
