//! The links that [`Compose`](crate::Compose) and [`ConstChain`](crate::ConstChain) both have, each written once.
//!
//! A row is a `const fn` of `source`, the chain so far. In its result, `..` stands for the types of that and of
//! its operands. `[A]` is the length of an array, and `<M, B>` an [`Operand`](crate::Operand) after its marker.

/// Gives the rows to a macro that makes methods of them.
macro_rules! with_links {
    ($methods:ident) => {
        $methods! {
            source;

            /// Fractional Brownian motion: Σ aₖ·nₖ, for the octaves nₖ and weights aₖ of a [`Fractal`].
            fn fbm() -> Fbm<..> {
                Fractal::new(source)
            }

            /// Billows: Σ aₖ·|bₖ|, where bₖ is an octave less its mean, scaled to lie in [−1, 1].
            #[doc(alias = "billow")]
            fn turbulence() -> Fractal<.., Turbulence> {
                Fractal::new(source)
            }

            /// Sharp crests: Σ aₖ·(1 − |bₖ|)².
            fn ridged() -> Fractal<.., Ridged> {
                Fractal::new(source)
            }

            /// Rough crests and smooth valleys: Σ aₖ·mₖ, where mₖ = mₖ₋₁·(1 − |bₖ|)².
            #[doc(alias = "ridged_multi")]
            fn ridged_cascade() -> Fractal<.., RidgedCascade> {
                Fractal::new(source)
            }

            /// More detail where the coarse shape is strong: Σ aₖ·wₖ·bₖ, where wₖ₊₁ = wₖ·(1 + |bₖ|)/2.
            fn hybrid() -> Fractal<.., Hybrid> {
                Fractal::new(source)
            }

            /// Detail in clusters: Π(1 + aₖ·bₖ/2) − 1.
            fn multifractal() -> Fractal<.., Multifractal> {
                Fractal::new(source)
            }

            /// Multiplies every coordinate. Larger factors give smaller features.
            fn scale(factor: f64) -> Relayered<.., Scale> {
                Relayered { source, change: Scale(PerAxis::all(factor)) }
            }

            /// Multiplies each coordinate by a factor of its own.
            fn scale_axes[A](factors: [f64; A]) -> Relayered<.., Scale> {
                Relayered { source, change: Scale(PerAxis::of(factors, 1.0)) }
            }

            /// Adds to each coordinate.
            #[doc(alias = "translate")]
            fn shift[A](offsets: [f64; A]) -> Input<.., Shift> {
                Input { source, map: Shift(PerAxis::of(offsets, 0.0)) }
            }

            /// Turns the point about the origin, from x toward y. The picture turns the other way.
            fn rotate(angle: f64) -> Input<.., Rotation> {
                Input { source, map: Rotation { plane: [0, 1], angle: Parameter::new(angle) } }
            }

            /// Turns the point from the first of two axes toward the second.
            fn rotate_in(plane: [usize; 2], angle: f64) -> Input<.., Rotation> {
                Input { source, map: Rotation { plane, angle: Parameter::new(angle) } }
            }

            /// Takes the first two coordinates as an angle and a radius about the origin.
            fn polar() -> Input<.., Polar> {
                Input { source, map: Polar }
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
            fn radial() -> Input<.., Chart> {
                Input { source, map: Chart::RADIAL }
            }

            /// Samples at (θ, r), as [`radial`](Self::radial) names them. Features along the source's x become rays.
            fn azimuthal() -> Input<.., Chart> {
                Input { source, map: Chart::AZIMUTHAL }
            }

            /// Samples at (`pitch` · r + `arms` · θ, r), as [`radial`](Self::radial) names them.
            ///
            /// There is no seam if `arms` is whole and the source repeats every 2π in x.
            fn spiral(arms: f64, pitch: f64) -> Input<.., Chart> {
                Input { source, map: Chart::spiral(pitch, arms, 0.0) }
            }

            /// Swaps x and y.
            fn transpose() -> Input<.., Chart> {
                Input { source, map: Chart::TRANSPOSED }
            }

            /// Takes the last coordinate as an angle around a circle, so that it loops every 2π.
            ///
            /// The source is sampled in one more dimension, so the point may have 1 to 3.
            fn circular(radius: f64) -> Circular<..> {
                Circular { source, radius: Parameter::new(radius) }
            }

            /// Adds an axis, counted from 0, along which nothing changes: `heights.extrude(1)` is a volume with y up.
            ///
            /// The values are the source's own, to the bit, and a grid computes each only once.
            fn extrude(axis: usize) -> Extruded<..> {
                Extruded { source, axis }
            }

            /// Samples only on a lattice with this spacing, and blends linearly between its points.
            ///
            /// The lattice has a point at the origin, so every window has the same bits. A spacing of 0 leaves an
            /// axis alone. A grid that is finer than the lattice is filled many times as fast, while a single point
            /// costs a sample at each corner of its cell. The gradient is that of the blend, and jumps at the faces.
            ///
            /// ```
            /// # use fractal_combinators::prelude::*;
            /// let caves = Simplex.fbm().scale(0.02);
            /// let quick = caves.interpolated([4, 8, 4]);
            /// assert_eq!(quick.sample(7, [4.0, -8.0, 12.0]), caves.sample(7, [4.0_f32, -8.0, 12.0]));
            /// ```
            fn interpolated[A](spacing: [f64; A]) -> Interpolated<..> {
                Interpolated { source, spacing: PerAxis::of(spacing, 0.0) }
            }

            /// Cuts branching channels down the slopes, in the plane or on a planet. See [`Gullies`].
            #[doc(alias = "erosion")]
            fn gullies() -> Gullies<..> {
                Gullies::new(source)
            }

            /// Ignores the caller's seed. The octaves of a later fractal then share this one.
            fn fixed_seed(seed: u64) -> Relayered<.., Seed> {
                Relayered { source, change: Seed { fixed: true, value: seed } }
            }

            /// Adds to the caller's seed, wrapping, which gives an unrelated field.
            fn offset_seed(offset: u64) -> Relayered<.., Seed> {
                Relayered { source, change: Seed { fixed: false, value: offset } }
            }

            /// Displaces each coordinate by `strength` times its own copy of `by`, less that noise's mean.
            ///
            /// Strength 0 changes nothing. [`Warp::levels`] goes deeper.
            fn warp<M, W>(by: W, strength: f64) -> Warp<..> {
                Warp::new(source, by, strength)
            }

            /// `scale` · value + `bias`.
            fn scale_bias(scale: f64, bias: f64) -> Output<.., ScaleBias> {
                Output { source, curve: ScaleBias::new(scale, bias) }
            }

            /// Limits the value. Either end may be infinite.
            ///
            /// The range is what remains of the source's. After a derivative or a curl it is the clamp's own.
            /// A closure is taken to span [−1, 1], so there it is the clamp's own only if that lies wholly
            /// outside; otherwise declare it with [`with_range`](Self::with_range). An infinite end sets
            /// nothing, so that side of such a range is still only assumed.
            fn clamp(min: f64, max: f64) -> Output<.., Clamp> {
                Output { source, curve: Clamp::new(min, max) }
            }

            /// The magnitude of the value.
            fn abs() -> Output<.., Abs> {
                Output { source, curve: Abs }
            }

            /// Takes the noise's range to [0, 1], with no clamp.
            fn unipolar() -> Output<.., Rescale> {
                Output { source, curve: Rescale { bipolar: false } }
            }

            /// Takes the noise's range to [−1, 1], with no clamp.
            fn bipolar() -> Output<.., Rescale> {
                Output { source, curve: Rescale { bipolar: true } }
            }

            /// Cuts the noise's range into 2 to 65 536 equal bands, whose values run evenly from its one end to the other.
            #[doc(alias = "posterize")]
            fn posterise(levels: u32) -> Output<.., Posterise> {
                Output { source, curve: Posterise { levels } }
            }

            /// Runs back and forth across the noise's range, 1 to 65 536 times as the value goes once from its
            /// bottom to its top. It goes on likewise beyond the range.
            fn ping_pong(crossings: f64) -> Output<.., PingPong> {
                Output { source, curve: PingPong(Parameter::new(crossings)) }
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
            fn with_range(min: f64, max: f64) -> Relayered<.., Declaration> {
                Relayered { source, change: Declaration::of_range(min, max) }
            }

            /// Lets later links rely on a guess where there is no range. No value changes.
            ///
            /// The guess is that each derivative, curl, coordinate and pole in the chain spans [−1, 1], which is
            /// seldom so: prefer [`with_range`](Self::with_range). Recipes of version 1 keep their bits by it.
            fn assume_range() -> Relayered<.., Declaration> {
                Relayered { source, change: Declaration::ASSUMED }
            }

            /// The sum with another noise.
            fn add<M, B>(other: B) -> Combined<.., Sum> {
                Combined { first: source, second: other, operation: Sum }
            }

            /// The product with another noise.
            fn multiply<M, B>(other: B) -> Combined<.., Product> {
                Combined { first: source, second: other, operation: Product }
            }

            /// This noise less another.
            fn subtract<M, B>(other: B) -> Combined<.., Difference> {
                Combined { first: source, second: other, operation: Difference }
            }

            /// This noise over another. If that can be 0, there is a pole, which has no range.
            fn divide<M, B>(other: B) -> Combined<.., Quotient> {
                Combined { first: source, second: other, operation: Quotient }
            }

            /// The magnitude raised to `exponent`, with the sign kept. Above 1 it flattens the ground near 0.
            ///
            /// The slope at 0 is taken to be 0. If a negative exponent can meet 0, that is a pole, which has no range.
            #[doc(alias = "pow", alias = "exponent")]
            fn power<M, B>(exponent: B) -> Combined<.., Power> {
                Combined { first: source, second: exponent, operation: Power }
            }

            /// The smaller of this and another noise.
            fn min<M, B>(other: B) -> Combined<.., Minimum> {
                Combined { first: source, second: other, operation: Minimum }
            }

            /// The larger of this and another noise.
            fn max<M, B>(other: B) -> Combined<.., Maximum> {
                Combined { first: source, second: other, operation: Maximum }
            }

            /// As [`min`](Self::min), with the crease rounded where the two are less than `width` apart.
            ///
            /// It lies (`width` − |a − b|)² / (4 · `width`) below the smaller there, so at most `width` / 4.
            fn smooth_min<M, B>(other: B, width: f64) -> Combined<.., SmoothExtreme> {
                let operation = SmoothExtreme { width: Parameter::new(width), is_least: true };
                Combined { first: source, second: other, operation }
            }

            /// As [`max`](Self::max), with the crease rounded as by [`smooth_min`](Self::smooth_min).
            fn smooth_max<M, B>(other: B, width: f64) -> Combined<.., SmoothExtreme> {
                let operation = SmoothExtreme { width: Parameter::new(width), is_least: false };
                Combined { first: source, second: other, operation }
            }

            /// A fixed blend, from all of this noise at a `share` of 0 to all of `other` at 1.
            fn blend<M, B>(other: B, share: f64) -> Combined<.., Mix> {
                Combined { first: source, second: other, operation: Mix(Parameter::new(share)) }
            }

            /// This noise where `mask` is under `threshold`, and `other` elsewhere. [`Select::falloff`] smooths the border.
            ///
            /// ```
            /// # use fractal_combinators::prelude::*;
            /// let (plains, peaks) = (Perlin.multiply(10), SuperSimplex.ridged().multiply(500));
            /// let land = plains.select(peaks, Simplex.scale(0.2), 0.3).falloff(0.1);
            /// assert!(land.sample(7, [0.3_f32, 1.2]).abs() <= 500.0);
            /// ```
            fn select<M, B, N, C>(other: B, mask: C, threshold: f64) -> Select<..> {
                Select::new(source, other, mask, threshold)
            }

            /// Makes any noise loop along one axis, counted from 0, by fading its end into its beginning.
            fn cross_fade(axis: usize, period: f64) -> CrossFade<..> {
                CrossFade::new(source, axis, period)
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
            #[doc(alias = "periodic")]
            fn tile[A](periods: [f64; A]) -> Relayered<.., Period> {
                Relayered { source, change: Period(PerAxis::of(periods, 0.0)) }
            }

            /// The exact rate of change along one axis, counted from 0.
            fn derivative(axis: usize) -> Derivative<..> {
                Derivative { source, axis: Some(axis) }
            }

            /// ∂/∂x + ∂/∂y, which is √2 times the slope along the diagonal; in one dimension, ∂/∂x.
            ///
            /// This is what orx-noise calls `gradient`. As a vector field it is not free of divergence:
            /// for that, take [`curl2`](Self::curl2).
            fn diagonal_derivative() -> Derivative<..> {
                Derivative { source, axis: None }
            }
        }
    };
}
pub(crate) use with_links;
