pub(crate) mod table;

use noise_basis::Cellular;
use noise_core::{Borrowed, Noise, Profile, Real, Source, Typed};
use noise_math::Parameter;

use self::table::with_links;
use crate::axes::PerAxis;
use crate::links::*;
use crate::{Fbm, Fractal, Operand};

/// The type that a method takes for one in the table.
macro_rules! taken {
    (f64) => { impl Into<f64> };
    ([f64; $A:ident]) => { [impl Into<f64>; $A] };
    ($other:ty) => { $other };
}

/// From that type to the table's.
macro_rules! converted {
    ($given:ident: f64) => {
        $given.into()
    };
    ($given:ident: [f64; $A:ident]) => {
        $given.map(Into::into)
    };
    ($given:ident: $(u32)? $(u64)? $(usize)? $([usize; 2])?) => {
        $given
    };
    ($given:ident: $Operand:ident) => {
        $given.into_operand()
    };
}

macro_rules! methods {
    ($source:ident; $(
        $(#[$doc:meta])*
        fn $name:ident $([$A:ident])? $(<$($M:ident, $B:ident),+>)? ($($argument:ident: $type:tt),*)
            -> $link:ident<.. $(, $setting:ty)?> $body:block
    )*) => {$(
        $(#[$doc])*
        #[inline]
        fn $name<$(const $A: usize)? $($($M, $B: Operand<$M>),+)?>(
            self,
            $($argument: taken!($type)),*
        ) -> $link<Self::Source $($(, $B::Source)+)? $(, $setting)?> {
            let $source = self.into_source();
            $(let $argument = converted!($argument: $type);)*
            $body
        }
    )*};
}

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
pub trait Compose<Marker>: Sized + sealed::Chainable<Marker> {
    /// The form in which this enters a chain: itself, or a closure tied to its float and dimension.
    type Source: Source;

    /// Converts to that form.
    fn into_source(self) -> Self::Source;

    with_links!(methods);

    /// Weathered mountains: fBm in which the slope so far damps later octaves. See [`Eroded`].
    #[inline]
    fn eroded(self) -> Eroded<Self::Source> {
        Eroded::of(self.fbm())
    }

    /// As [`radial`](Self::radial), with r = 1 on the ellipse that has these half-axes in x and y.
    #[inline]
    fn elliptic(self, half_axes: [impl Into<f64>; 2]) -> Input<Self::Source, Chart> {
        Input { source: self.into_source(), map: Chart::elliptic(half_axes.map(Into::into), 0.0) }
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

    /// Any function of this noise's value and another's.
    ///
    /// Each noise keeps its grid path and is computed once, however often the function uses its value. The range and
    /// the gradient are as for [`map`](Self::map).
    ///
    /// ```
    /// # use fractal_combinators::prelude::*;
    /// let joined = Perlin.zip_with(Simplex, |a: f32, b: f32| a * b.abs());
    /// assert_eq!(joined.sample(7, [0.3, 1.2]), Perlin.multiply(Simplex.abs()).sample(7, [0.3, 1.2]));
    /// ```
    #[inline]
    fn zip_with<T: Real, M, B: Operand<M>, F: Fn(T, T) -> T>(
        self,
        other: B,
        function: F,
    ) -> Zip<(Self::Source, B::Source), Binary<F>> {
        Zip { sources: (self.into_source(), other.into_operand()), function: Binary(function) }
    }

    /// As [`zip_with`](Self::zip_with), with a tuple of up to seven other noises. The function takes all their values in order.
    ///
    /// ```
    /// # use fractal_combinators::prelude::*;
    /// let [land, warmth, rain] = [1, 2, 3].map(|seed| Simplex.fbm().offset_seed(seed));
    /// let trees = land.zip_many((warmth, rain), |[land, warmth, rain]: [f32; 3]| {
    ///     land.max(0.0) * (1.0 - warmth * warmth) * (rain - land).max(0.0)
    /// });
    /// assert!(trees.sample(7, [0.3, 1.2]) >= 0.0);
    /// ```
    #[inline]
    fn zip_many<T: Real, M, const N: usize, B: Operands<M, N>, F: Fn([T; N]) -> T>(
        self,
        others: B,
        function: F,
    ) -> Zip<B::After<Self::Source>, F> {
        Zip { sources: others.after(self.into_source()), function }
    }

    /// This chain at a level of detail: for samples that lie `spacing` apart.
    ///
    /// Every fractal in it, and `gullies`, fades out the octaves that such samples cannot resolve, as by its own
    /// [`antialias`](Fractal::antialias), and spends no time on them. The chain is borrowed and nothing is built, so call
    /// this for each chunk. Ranges stay as they are, so levels of detail agree.
    ///
    /// A `scale` scales the spacing, and `scale_axes` does so by its largest factor. What lies before a `map_input` or a
    /// `per_cell` keeps all its detail.
    ///
    /// ```
    /// # use fractal_combinators::prelude::*;
    /// let planet = Simplex.fbm().octaves(20).scale(1e-6).multiply(8000).boxed();
    /// let mut metres = [0.0_f64; 33 * 33];
    /// for step in [1.0, 64.0, 4096.0] {
    ///     planet.at_spacing(step).fill(7, &Grid::new([33, 33]).step(step), &mut metres)?;
    ///     assert!((metres[0] - planet.sample(7, [0.0, 0.0])).abs() < 0.1 * step);
    /// }
    /// # Ok::<(), fractal_combinators::Error>(())
    /// ```
    #[inline]
    #[doc(alias = "lod", alias = "level_of_detail")]
    fn at_spacing(&self, spacing: impl Into<f64>) -> Relayered<Borrowed<'_, Self>, Spacing>
    where
        Self: Source,
    {
        Relayered { source: self.borrowed(), change: Spacing(Parameter::new(spacing.into())) }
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
    fn curve<P: ControlPoints>(self, points: P) -> Output<Self::Source, Spline<P::Knots>> {
        Output { source: self.into_source(), curve: points.into_spline() }
    }

    /// A smooth curve whose knots are numbers or noises, and so other splines. Each is an input and a value.
    ///
    /// The inputs must rise. Between two knots it blends their values by 3t² − 2t³, so it is level at each knot and
    /// never overshoots. Beyond the first and the last it has their values. A knot is computed only where this noise
    /// lies between its neighbours. For numbers alone, [`curve`](Self::curve) is quicker, and is not level at each.
    ///
    /// ```
    /// # use fractal_combinators::prelude::*;
    /// let (land, erosion) = (Simplex.fbm().scale(0.002), Perlin.scale(0.004));
    /// let inland = erosion.spline(((-0.3, Perlin.ridged().scale(0.01).multiply(90)), (0.3, 12)));
    /// let height = land.spline(((-0.4, -30), (0.0, 2), (0.5, inland)));
    /// assert!((-90.0..=90.0).contains(&height.sample(7, [300.0_f32, 120.0])));
    /// ```
    #[inline]
    fn spline<M, K: Knots<M>>(self, knots: K) -> Mixture<Self::Source, K::Values, K::Places> {
        let (places, values) = knots.into_knots();
        Mixture::spline(self.into_source(), places, values)
    }

    /// The weighted mean of several noises, each given with its weight. This noise has what those leave of 1.
    ///
    /// A negative weight counts as 0, and weights that sum to more than 1 are scaled down. A noise is computed only
    /// where it has weight. Weights that rise smoothly from 0, as a [`spline`](Self::spline)'s do, give smooth borders.
    ///
    /// ```
    /// # use fractal_combinators::prelude::*;
    /// let climate = |seed| Simplex.offset_seed(seed).scale(0.002).spline(((0.1, 0), (0.3, 1)));
    /// let (plains, dunes, peaks) = (Perlin.scale(0.01), Cosine.scale(0.05), Perlin.ridged().scale(0.01));
    /// let land = plains.blend_many(((dunes, climate(1)), (peaks.multiply(90), climate(2))));
    /// assert!(land.sample(7, [300.0_f32, 120.0]).abs() <= 90.0);
    /// ```
    #[inline]
    #[doc(alias = "biomes")]
    fn blend_many<M, W: WeightedNoises<M>>(self, others: W) -> Mixture<Self::Source, W::Pairs> {
        let (count, pairs) = others.into_pairs();
        Mixture::weighted(self.into_source(), count, pairs)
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
        let source = self.into_source();
        Equalisation::measured(&source, &mut []).after(source)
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

// There is only one `impl`, since only then does the compiler say why a link's method is missing.
impl<Marker, N: sealed::Chainable<Marker>> Compose<Marker> for N {
    type Source = N::Start;

    #[inline]
    fn into_source(self) -> N::Start {
        self.into_start()
    }
}

mod sealed {
    use noise_core::{Noise, Real, Source, Typed};

    #[diagnostic::on_unimplemented(
        note = "to chain an `impl Noise<T, D>`, return `impl Noise<T, D> + Source`, or call `typed()` on it"
    )]
    pub trait Chainable<Marker> {
        type Start: Source;

        fn into_start(self) -> Self::Start;
    }

    impl<N: Source> Chainable<()> for N {
        type Start = Self;

        #[inline]
        fn into_start(self) -> Self {
            self
        }
    }

    impl<T: Real, const D: usize, F: Fn(u64, [T; D]) -> T> Chainable<[T; D]> for F {
        type Start = Typed<Self, T, D>;

        #[inline]
        fn into_start(self) -> Self::Start {
            self.typed()
        }
    }
}
