use core::array::from_fn;
use core::cmp::Ordering;

use noise_math::lanes::one;
use noise_math::{ParameterError, Real};

use crate::machinery::checks::{
    check_grid, check_noise, check_points, check_reach, check_slopes, check_values,
};
use crate::machinery::{
    Engine, Fold, Interval, Outline, Recorded, Region, Sites, Slab, Visit, add_jets, interleaved,
};
use crate::{Borrowed, Error, Grid, Layer, Prepared, Profile, Tile, Typed, Usage};

/// A pure function from a seed and a point in `D` dimensions to a value.
///
/// Every way of sampling gives the same bits and never panics, and a written chain never allocates. A coordinate that
/// is NaN or infinite gives NaN.
///
/// Any `Fn(u64, [T; D]) -> T` is a noise. On grids and lists, one that is short and has no branch runs on the processor's vectors:
///
/// ```
/// use noise_core::Noise;
///
/// let stripes = |_seed: u64, [x, _y]: [f64; 2]| x.fract();
/// let mut out = [0.0; 3];
/// stripes.sample_many(0, [&[0.25, 1.5, 2.75], &[0.0; 3]], &mut out)?;
/// assert_eq!(out, [0.25, 0.5, 0.75]);
/// # Ok::<(), noise_core::Error>(())
/// ```
///
/// # Implementing it
/// Write [`sample`](Self::sample), and [`profile`](Self::profile) unless the values span [−1, 1]
/// with zero mean. Links can be chained to it once it has `impl Source for MyNoise {}`. If it has settings that can be wrong, see
/// [how to check them](crate::Source#a-noise-with-settings-to-check). To serve both floats with the same bits everywhere, take
/// `sin`, `exp` and `derive_seed` from the crate `noise-math`, and find cells by [`Real::round_ties_even`].
///
/// Apart from [`accepts`](Self::accepts), the methods marked *hook* are for speed; each defaults to a simpler one. An
/// override must give the same bits as that default, and may assume that the noise has been checked
/// and that slice lengths agree.
pub trait Noise<T: Real, const D: usize> {
    /// The value at one point, or NaN if a setting is invalid. One that overflows is infinite or NaN.
    fn sample(&self, seed: u64, point: [T; D]) -> T;

    /// The values at many points, given as one slice per axis.
    ///
    /// # Errors
    /// If a setting is invalid or the lengths differ; `out` is then untouched. Or if a value overflows, as for [`fill`](Self::fill).
    fn sample_many(&self, seed: u64, points: [&[T]; D], out: &mut [T]) -> Result<(), Error> {
        check_points(self, points, out.len())?;
        self.block_values(&[Layer::new(seed)], points, out);
        check_values(self, out)
    }

    /// The values on a grid, with x running fastest. This is the fastest way to sample.
    ///
    /// # Errors
    /// If a setting is invalid, a coordinate of the grid is not finite or would overflow in the chain, or
    /// `out` is not the size of the grid; `out` is then untouched. Or if a link makes a value too large for the
    /// float; `out` then shows where. A pole or a closure may give infinity or NaN with no error.
    fn fill(&self, seed: u64, grid: &Grid<T, D>, out: &mut [T]) -> Result<(), Error> {
        check_grid(self, grid, out.len())?;
        grid.fill_with(self, seed, out);
        check_values(self, out)
    }

    /// [`sample_many`](Self::sample_many) on all cores, with the same bits.
    ///
    /// # Errors
    /// As for `sample_many`.
    #[cfg(feature = "rayon")]
    fn par_sample_many(&self, seed: u64, points: [&[T]; D], out: &mut [T]) -> Result<(), Error>
    where
        Self: Sync + Sized,
    {
        check_points(self, points, out.len())?;
        crate::machinery::parallel::sample_many(self, seed, points, out);
        check_values(self, out)
    }

    /// [`fill`](Self::fill) on all cores, with the same bits.
    ///
    /// # Errors
    /// As for `fill`.
    #[cfg(feature = "rayon")]
    fn par_fill(&self, seed: u64, grid: &Grid<T, D>, out: &mut [T]) -> Result<(), Error>
    where
        Self: Sync + Sized,
    {
        check_grid(self, grid, out.len())?;
        crate::machinery::parallel::fill(self, seed, grid, out);
        check_values(self, out)
    }

    /// The value and its gradient at one point, or NaNs if a setting is invalid.
    ///
    /// The gradient is exact through the built-in bases and links. Closures get central differences.
    ///
    /// ```
    /// use noise_basis::prelude::*;
    ///
    /// let (height, [east, north]) = Perlin.sample_with_gradient(7, [0.3_f32, 1.2]);
    /// let normal = [-east, -north, 1.0];
    /// assert_eq!(height, Perlin.sample(7, [0.3, 1.2]));
    /// ```
    #[inline]
    fn sample_with_gradient(&self, seed: u64, point: [T; D]) -> (T, [T; D]) {
        if self.accepts(Usage::default().in_dimensions(D)).is_err() {
            return (T::NAN, [T::NAN; D]);
        }
        self.point_gradient(&Layer::new(seed), point)
    }

    /// The values and gradients at many points. Points and gradients are one slice per axis.
    ///
    /// # Errors
    /// As for [`sample_many`](Self::sample_many).
    fn sample_many_with_gradient(
        &self,
        seed: u64,
        points: [&[T]; D],
        out: &mut [T],
        mut gradients: [&mut [T]; D],
    ) -> Result<(), Error> {
        check_points(self, points, out.len())?;
        for axis in &gradients {
            Error::check_length("a gradient slice", axis.len(), Some(out.len()))?;
        }
        self.block_gradients(
            &Layer::new(seed),
            points,
            out,
            gradients.each_mut().map(|axis| &mut **axis),
        );
        gradients.iter().try_for_each(|axis| check_slopes(self, axis))?;
        check_values(self, out)
    }

    /// The values at a list of points, each an array or anything that converts to one, such as glam's `Vec3`.
    ///
    /// ```
    /// use noise_basis::prelude::*;
    ///
    /// let (vertices, mut heights) = ([[0.3_f32, 1.2], [0.4, 1.2]], [0.0; 2]);
    /// Perlin.sample_points(7, &vertices, &mut heights)?;
    /// assert_eq!(heights[1], Perlin.sample(7, vertices[1]));
    /// # Ok::<(), noise_basis::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`sample_many`](Self::sample_many).
    fn sample_points(
        &self,
        seed: u64,
        points: &[impl Copy + Into<[T; D]>],
        out: &mut [T],
    ) -> Result<(), Error>
    where
        Self: Sized,
    {
        check_noise(self, [T::ZERO; D])?;
        Error::check_length("the output", out.len(), Some(points.len()))?;
        interleaved::values(self, seed, &interleaved::split(points), out);
        check_values(self, out)
    }

    /// The same with a gradient for each point, as an array or anything that is made from one.
    ///
    /// # Errors
    /// As for [`sample_many`](Self::sample_many).
    fn sample_points_with_gradient(
        &self,
        seed: u64,
        points: &[impl Copy + Into<[T; D]>],
        out: &mut [T],
        gradients: &mut [impl From<[T; D]>],
    ) -> Result<(), Error>
    where
        Self: Sized,
    {
        check_noise(self, [T::ZERO; D])?;
        Error::check_length("the output", out.len(), Some(points.len()))?;
        interleaved::gradients(self, seed, &interleaved::split(points), out, gradients)
    }

    /// The values on a grid, and a gradient for each, as an array or anything that is made from one.
    ///
    /// It is as quick as a list, and shares no work between samples. So in a volume it is far quicker to
    /// [`fill`](Self::fill), and to take gradients only at a mesh's vertices.
    ///
    /// # Errors
    /// As for [`fill`](Self::fill), or if there is not one gradient for each value.
    fn fill_with_gradient(
        &self,
        seed: u64,
        grid: &Grid<T, D>,
        out: &mut [T],
        gradients: &mut [impl From<[T; D]>],
    ) -> Result<(), Error>
    where
        Self: Sized,
    {
        check_grid(self, grid, out.len())?;
        interleaved::gradients(
            self,
            seed,
            &|first, axes| grid.write_points(first, axes),
            out,
            gradients,
        )
    }

    /// The least and the most that any value can be, in the box from `low` to `high`, rounding included.
    ///
    /// It takes about as long as a few points, and can prove that a chunk is all air or all rock. The
    /// interval narrows with the box. It is infinite where nothing is known, as after a closure or a derivative,
    /// until a `clamp` or a `curve` holds the values. A range that is only declared is not relied on.
    ///
    /// ```
    /// use noise_basis::prelude::*;
    ///
    /// let [least, most] = Perlin.bounds(7, [0.3_f32, 1.2], [0.32, 1.21])?;
    /// assert!((least..=most).contains(&Perlin.sample(7, [0.31, 1.2])) && most - least < 0.1);
    /// # Ok::<(), noise_basis::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a setting is invalid, or a coordinate of `high` is not at least that of `low`.
    fn bounds(&self, seed: u64, low: [T; D], high: [T; D]) -> Result<[T; 2], Error> {
        check_noise(self, [T::ZERO; D])?;
        if let Some(axis) =
            (0..D).find(|&axis| low[axis].partial_cmp(&high[axis]).is_none_or(Ordering::is_gt))
        {
            let side = (high[axis] - low[axis]).to_f64();
            return Err(ParameterError::new("a side of the box", side, "at least 0").into());
        }
        let found = self.layer_bounds(
            &Layer::new(seed),
            &from_fn(|axis| Interval::between(low[axis], high[axis])),
        );
        Ok([found.low, found.high])
    }

    /// Checks the settings and plans the octaves once, for sampling many single points with one seed.
    ///
    /// The result borrows this noise. To store it or return it, take [`into_prepared`](Self::into_prepared).
    ///
    /// ```
    /// use noise_basis::prelude::*;
    ///
    /// let cells = Worley::new().jitter(0.8);
    /// let ready = cells.prepare(7)?;
    /// let distance: f32 = ready.sample([0.3, 1.2]);
    /// assert_eq!(distance, cells.sample(7, [0.3, 1.2]));
    /// # Ok::<(), noise_basis::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a setting is invalid.
    #[inline]
    fn prepare(&self, seed: u64) -> Result<Prepared<Borrowed<'_, Self>, T, D>, Error>
    where
        Self: Sized,
    {
        Prepared::new(Borrowed(self), seed)
    }

    /// As [`prepare`](Self::prepare), but the result owns this noise.
    ///
    /// # Errors
    /// If a setting is invalid.
    #[inline]
    fn into_prepared(self, seed: u64) -> Result<Prepared<Self, T, D>, Error>
    where
        Self: Sized,
    {
        Prepared::new(self, seed)
    }

    /// The range and spread of the values.
    ///
    /// If the compiler asks for the float and the dimension, give them to
    /// [`profile_in`](crate::Source::profile_in).
    #[inline]
    fn profile(&self) -> Profile<T> {
        Profile::default()
    }

    /// This noise as a plain function.
    ///
    /// A function has no range and no grid path. Links take it to span [−1, 1], so if this noise does not, follow the
    /// function with `with_range` or `with_profile`. To hide only its type, take [`typed`](Self::typed) or `boxed`.
    fn into_fn(self) -> impl Fn(u64, [T; D]) -> T
    where
        Self: Sized,
    {
        move |seed, point| self.sample(seed, point)
    }

    /// This noise, tied to one float and dimension, as a [`Source`](crate::Source) that links can
    /// be chained to. Generic code needs it where it knows only `impl Noise<T, D>`.
    fn typed(self) -> Typed<Self, T, D>
    where
        Self: Sized,
    {
        Typed::new(self)
    }

    /// This noise behind a pointer, for chains built at run time. It keeps the vector path.
    ///
    /// `Shareable` means `Send + Sync`, on targets that have atomics.
    #[cfg(feature = "alloc")]
    fn boxed(self) -> crate::BoxedNoise<T, D>
    where
        Self: Sized + super::boxed::Shareable + 'static,
    {
        crate::BoxedNoise::new(self)
    }

    /// Hook: [`Source::check`](crate::Source::check), where the type may be a closure or erased.
    ///
    /// # Errors
    /// The first fault found.
    #[inline]
    fn accepts(&self, usage: Usage) -> Result<(), Error> {
        usage.refuse_tiling("a closure or custom noise")
    }

    /// Hook: the value of a layer at one point.
    #[inline]
    fn point_value(&self, layer: &Layer<T, D>, point: [T; D]) -> T {
        layer.amplitude() * self.sample(layer.seed(), layer.locate(point))
    }

    /// Hook: `sum` plus the value of each of the layers at one point, added in order.
    #[inline]
    fn point_sum(&self, layers: &[Layer<T, D>], point: [T; D], sum: T) -> T {
        layers.iter().fold(sum, |sum, layer| sum + self.point_value(layer, point))
    }

    /// Hook: the sum of one or more layers, added in order, at each of any number of points.
    fn block_values(&self, layers: &[Layer<T, D>], points: [&[T]; D], out: &mut [T]) {
        for (index, value) in out.iter_mut().enumerate() {
            // −0 is the one value whose sum with any other changes no bit.
            *value = self.point_sum(layers, points.map(|axis| axis[index]), -T::ZERO);
        }
    }

    /// Hook: the same sum on a tile, whose rows begin `stride` apart in `out`.
    fn tile_values(
        &self,
        layers: &[Layer<T, D>],
        tile: &Tile<'_, T, D>,
        out: &mut [T],
        stride: usize,
    ) {
        tile.slab(stride).by_blocks(out, &mut |points, out| self.block_values(layers, points, out));
    }

    /// Hook: [`point_sum`](Self::point_sum) for values and gradients.
    #[inline]
    fn point_gradient_sum(
        &self,
        layers: &[Layer<T, D>],
        point: [T; D],
        sum: (T, [T; D]),
    ) -> (T, [T; D]) {
        layers.iter().fold(sum, |sum, layer| add_jets(sum, self.point_gradient(layer, point)))
    }

    /// Hook: the value of a layer at one point, and its gradient.
    fn point_gradient(&self, layer: &Layer<T, D>, point: [T; D]) -> (T, [T; D]) {
        let (inner, centre) = (layer.located(), layer.locate(point));
        let gradient = from_fn(|axis| {
            let stencil = crate::machinery::Stencil::around(one(centre[axis]));
            let (mut ahead, mut behind) = (centre, centre);
            (ahead[axis], behind[axis]) = (stencil.ahead.get(), stencil.behind.get());
            let rise = self.point_value(&inner, ahead) - self.point_value(&inner, behind);
            stencil.slope(one(rise)).get() * layer.frequency()[axis]
        });
        (self.point_value(layer, point), gradient)
    }

    /// Hook: the value of a layer, and its gradient, at each of any number of points.
    fn block_gradients(
        &self,
        layer: &Layer<T, D>,
        points: [&[T]; D],
        out: &mut [T],
        gradients: [&mut [T]; D],
    ) {
        for (index, value) in out.iter_mut().enumerate() {
            let gradient;
            (*value, gradient) = self.point_gradient(layer, points.map(|axis| axis[index]));
            for axis in 0..D {
                gradients[axis][index] = gradient[axis];
            }
        }
    }

    // The hooks from here on are private to this project's crates.

    /// Hook: the checks that need the float and the dimension, for a noise that [`accepts`](Self::accepts)
    /// its use. The layer's frequency is the farthest that a coordinate reaches. A single point is
    /// spared them, and gives NaN by itself.
    #[doc(hidden)]
    #[inline]
    fn check_layer(&self, layer: &Layer<T, D>) -> Result<(), Error> {
        check_reach(layer)
    }

    /// Hook: [`bounds`](Self::bounds) of one layer.
    #[doc(hidden)]
    #[inline]
    fn layer_bounds(&self, _layer: &Layer<T, D>, _region: &Region<T, D>) -> Interval<T> {
        Interval::all()
    }

    /// What it depends on, and what it costs.
    #[doc(hidden)]
    #[inline]
    fn outline(&self) -> Outline {
        Outline::UNKNOWN
    }

    /// Hook: [`tile_values`](Self::tile_values) for several planes at once.
    #[doc(hidden)]
    fn slab_values(&self, layers: &[Layer<T, D>], slab: &Slab<'_, T, D>, out: &mut [T]) {
        for (first, tile) in slab.tiles() {
            self.tile_values(layers, &tile, &mut out[first..], slab.strides[0]);
        }
    }

    /// Hook: the layers, joined by a fold into each of its components. Returns whether the noise has such a path.
    #[doc(hidden)]
    #[inline]
    fn fold_values(
        &self,
        _layers: &[Layer<T, D>],
        _fold: &Fold<T>,
        _sites: &Sites<'_, T, D>,
        _out: &mut [T],
    ) -> bool {
        false
    }

    /// Hook: [`point_sum`](Self::point_sum) as part of a walk through a chain.
    #[doc(hidden)]
    #[inline]
    fn visit_sum(
        &self,
        layers: &[Layer<T, D>],
        point: [T; D],
        sum: T,
        visit: &mut Visit<'_, T>,
    ) -> T {
        visit.report(|| self.profile());
        if visit.is_preparing() { sum } else { self.point_sum(layers, point, sum) }
    }

    /// Hook: [`point_gradient_sum`](Self::point_gradient_sum) as part of such a walk.
    #[doc(hidden)]
    #[inline]
    fn visit_gradient_sum(
        &self,
        layers: &[Layer<T, D>],
        point: [T; D],
        sum: (T, [T; D]),
        visit: &mut Visit<'_, T>,
    ) -> (T, [T; D]) {
        visit.report(|| self.profile());
        if visit.is_preparing() { sum } else { self.point_gradient_sum(layers, point, sum) }
    }

    /// Hook: the kernels that take several octaves in one vector, if this is a basis under links that only
    /// change layers. It changes the layers as those do.
    #[doc(hidden)]
    #[inline]
    fn point_engine(&self, _layers: &mut [Layer<T, D>]) -> Option<Engine<T, D>> {
        None
    }

    /// Hook: [`point_value`](Self::point_value) as steps of a shader. Only the built-in noises have it, in `f32`.
    #[doc(hidden)]
    #[inline]
    fn record(&self, _layer: &Layer<T, D>, _point: [Recorded<T>; D]) -> Recorded<T> {
        unreachable!("a recipe refuses to make a shader of a closure")
    }
}
