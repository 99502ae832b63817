use core::fmt;

use noise_math::Real;

use crate::machinery::{Notes, Visit, check_noise};
use crate::{Error, Grid, Layer, Noise};

/// A noise and a seed, checked and planned once for sampling single points. Made by
/// [`Noise::prepare`] and [`Noise::into_prepared`].
///
/// It gives the bits of the noise's own methods, and allocates nothing. The plan is held in place,
/// in under 6 KiB for `f32` and 11 KiB for `f64` (a few hundred bytes on bare metal). That covers 24
/// bases or fractals of 4 octaves, or 12 of 8, and half as many that tile or are sides of a mask. Any
/// more are planned again at each point.
///
/// ```
/// use noise_basis::Prepared;
/// use noise_basis::prelude::*;
///
/// struct World {
///     ground: Prepared<BoxedNoise<f32, 2>, f32, 2>,
/// }
///
/// let world = World { ground: Simplex.boxed().into_prepared(7)? };
/// let (height, slopes) = world.ground.sample_with_gradient([0.3, 1.2]);
/// assert_eq!((height, slopes), Simplex.sample_with_gradient(7, [0.3, 1.2]));
/// # Ok::<(), noise_basis::Error>(())
/// ```
#[derive(Clone)]
pub struct Prepared<N, T: 'static, const D: usize> {
    noise: N,
    layers: [Layer<T, D>; 1],
    notes: Notes<T>,
}

/// Methods that pass their arguments on to the noise, with the seed.
macro_rules! with_seed {
    ($($name:ident($($argument:ident: $type:ty),*) -> $result:ty;)*) => {$(
        #[doc = concat!("[`Noise::", stringify!($name), "`] with this seed, and with the same errors.")]
        #[inline]
        pub fn $name(&self, $($argument: $type),*) -> Result<$result, Error> {
            self.noise.$name(self.layers[0].seed(), $($argument),*)
        }
    )*};
}

impl<N: Noise<T, D>, T: Real, const D: usize> Prepared<N, T, D> {
    pub(crate) fn new(noise: N, seed: u64) -> Result<Self, Error> {
        check_noise(&noise, [T::ZERO; D])?;
        let (layers, mut notes) = ([Layer::new(seed)], Notes::new());
        noise.visit_sum(&layers, [T::ZERO; D], T::ZERO, &mut Visit::preparing(&mut notes));
        Ok(Self { noise, layers, notes })
    }

    /// The value at one point.
    #[inline]
    pub fn sample(&self, point: [T; D]) -> T {
        match self.notes.sample_whole::<D, false>(&point) {
            Some((value, _)) => value,
            None => self.walk(point),
        }
    }

    /// The value and its gradient at one point.
    #[inline]
    pub fn sample_with_gradient(&self, point: [T; D]) -> (T, [T; D]) {
        match self.notes.sample_whole::<D, true>(&point) {
            Some(jet) => jet,
            None => self.walk_with_gradient(point),
        }
    }

    with_seed! {
        fill(grid: &Grid<T, D>, out: &mut [T]) -> ();
        fill_with_gradient(grid: &Grid<T, D>, out: &mut [T], gradients: &mut [impl From<[T; D]>]) -> ();
        sample_many(points: [&[T]; D], out: &mut [T]) -> ();
        sample_many_with_gradient(points: [&[T]; D], out: &mut [T], gradients: [&mut [T]; D]) -> ();
        sample_points(points: &[impl Copy + Into<[T; D]>], out: &mut [T]) -> ();
        sample_points_with_gradient(points: &[impl Copy + Into<[T; D]>], out: &mut [T], gradients: &mut [impl From<[T; D]>]) -> ();
        bounds(low: [T; D], high: [T; D]) -> [T; 2];
    }

    /// [`sample`](Self::sample) as a plain function of the point.
    ///
    /// ```
    /// use noise_basis::prelude::*;
    ///
    /// let height = Simplex.into_prepared(7)?.into_fn();
    /// assert_eq!([[0.3_f32, 1.2]].map(height), [Simplex.sample(7, [0.3, 1.2])]);
    /// # Ok::<(), noise_basis::Error>(())
    /// ```
    pub fn into_fn(self) -> impl Fn([T; D]) -> T {
        move |point| self.sample(point)
    }

    #[inline(never)]
    fn walk(&self, point: [T; D]) -> T {
        self.noise.visit_sum(&self.layers, point, -T::ZERO, &mut Visit::replaying(&self.notes))
    }

    #[inline(never)]
    fn walk_with_gradient(&self, point: [T; D]) -> (T, [T; D]) {
        let (nothing, visit) = ((-T::ZERO, [-T::ZERO; D]), &mut Visit::replaying(&self.notes));
        self.noise.visit_gradient_sum(&self.layers, point, nothing, visit)
    }
}

impl<N, T: Real, const D: usize> fmt::Debug for Prepared<N, T, D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Prepared").field("seed", &self.layers[0].seed()).finish_non_exhaustive()
    }
}
