//! Noises whose value is a vector.

mod copies;
mod curl;
mod flow;

use noise_core::machinery::{Visit, check_slopes};
use noise_core::{Error, Grid, Layer, Noise, Profile, Real, Source, Usage};
use noise_math::child_seed;

pub use self::copies::Vector;
pub use self::curl::Curl;
pub use self::flow::Flow;
use crate::axes::check_count;
use crate::link::checks::moved;
#[cfg(feature = "_record")]
use crate::link::recorded::{self, Point, Recorded};
use crate::link::slices::reborrow;
use crate::link::{
    Interval, Link, Outline, Region, Scratch, Sites, Sources, drive, frequency, hooks,
};

/// A pure function from a seed and a point in `D` dimensions to a vector of `C` components.
///
/// It keeps the promises of [`Noise`]. Many vectors are stored as one slice per component. The trait is sealed.
///
/// ```
/// use fractal_combinators::prelude::*;
///
/// let wind = Simplex.fbm().curl2();
/// let [east, north]: [f32; 2] = wind.sample(7, [0.3, 1.2]);
/// assert_eq!(wind.component(1).sample(7, [0.3, 1.2]), north);
/// ```
pub trait VectorNoise<T: Real, const D: usize, const C: usize>: sealed::Sealed {
    /// The vector at one point, or NaNs if a setting is invalid.
    fn sample(&self, seed: u64, point: [T; D]) -> [T; C];

    /// The vectors at many points, given as one slice per axis.
    ///
    /// # Errors
    /// If a setting is invalid or the lengths differ. `out` is then untouched.
    fn sample_many(&self, seed: u64, points: [&[T]; D], out: [&mut [T]; C]) -> Result<(), Error>;

    /// The vectors on a grid, with x running fastest.
    ///
    /// # Errors
    /// If a setting is invalid or a slice is not the size of the grid. `out` is then untouched.
    fn fill(&self, seed: u64, grid: &Grid<T, D>, out: [&mut [T]; C]) -> Result<(), Error>;
}

mod sealed {
    pub trait Sealed {}
}

/// The vector counterpart of [`Link`].
trait Field<T: Real, const D: usize, const C: usize> {
    const BUFFERS: usize;

    fn vectors<const MANY: bool>(
        &self,
        layer: &Layer<T, D>,
        sites: &Sites<'_, T, D>,
        out: [&mut [T]; C],
        scratch: Scratch<'_, T>,
        sources: &mut Sources<'_, '_, T, MANY>,
    );

    /// Takes `C` slices more.
    #[inline(always)]
    fn one_component<const MANY: bool>(
        &self,
        (index, layer): (usize, &Layer<T, D>),
        sites: &Sites<'_, T, D>,
        out: &mut [T],
        mut scratch: Scratch<'_, T>,
        sources: &mut Sources<'_, '_, T, MANY>,
    ) {
        let mut components = scratch.take_array();
        components[index] = out;
        self.vectors::<MANY>(layer, sites, components, scratch, sources);
    }

    fn component_bounds(&self, _: (usize, &Layer<T, D>), _: &Region<T, D>) -> Interval<T> {
        Interval::all()
    }

    /// The profile of a component, given that of the source.
    fn component_profile(source: Profile<T>) -> Profile<T>;

    fn source(&self) -> &impl Noise<T, D>;

    /// As [`Noise::check_layer`].
    fn check_layer(&self, layer: &Layer<T, D>) -> Result<(), Error>;

    /// [`vectors`](Self::vectors) at one point, as steps of a shader.
    #[cfg(feature = "_record")]
    fn record(&self, layer: &Layer<T, D>, point: Point<T, D>) -> Point<T, C>;
}

/// The layer for one component. Its seed is clear of those of octaves and warps.
#[inline(always)]
fn component_layer<T: Real, const D: usize>(layer: &Layer<T, D>, component: usize) -> Layer<T, D> {
    layer.with_seed(child_seed::<T>(layer.seed(), (2 << 32) + component as u64))
}

/// One component of a [`VectorNoise`], as a noise. Its gradient comes from central differences, and
/// that of a curl has no range until one is [declared](crate::Compose::with_range), or a clamp or a curve sets one.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Component<V> {
    field: V,
    index: usize,
}

fn many<T: Real, const D: usize, const C: usize>(
    field: &impl Field<T, D, C>,
    seed: u64,
    sites: &Sites<'_, T, D>,
    out: [&mut [T]; C],
    scratch: Scratch<'_, T>,
) {
    field.vectors::<true>(
        &Layer::new(seed),
        sites,
        out,
        scratch,
        &mut Sources::new(&mut Visit::plain()),
    );
}

fn sample_many<T: Real, const D: usize, const C: usize, F: Field<T, D, C>>(
    field: &F,
    seed: u64,
    points: [&[T]; D],
    mut out: [&mut [T]; C],
) -> Result<(), Error> {
    let len = Some(out[0].len());
    points
        .iter()
        .try_for_each(|axis| Error::check_length("a coordinate slice", axis.len(), len))?;
    out.iter()
        .try_for_each(|component| Error::check_length("a component slice", component.len(), len))?;
    drive::for_each_stretch(points, F::BUFFERS, &mut |first, points, scratch| {
        let out = out.each_mut().map(|component| &mut component[first..][..points[0].len()]);
        many(field, seed, &Sites::Points(points), out, scratch);
    });
    out.iter().try_for_each(|values| check_slopes(field.source(), values))
}

fn fill<T: Real, const D: usize, const C: usize, F: Field<T, D, C>>(
    field: &F,
    seed: u64,
    grid: &Grid<T, D>,
    mut out: [&mut [T]; C],
) -> Result<(), Error> {
    out.iter().try_for_each(|component| {
        Error::check_length("a component slice", component.len(), grid.sample_count())
    })?;
    grid.for_each_slab(|slab_first, slab| {
        drive::for_each_piece(slab, [F::BUFFERS + C, 0], &mut |first, piece, mut scratch| {
            let mut staged = scratch.take_array();
            many(field, seed, &Sites::Slab(piece.packed()), reborrow(&mut staged), scratch);
            for (out, values) in out.iter_mut().zip(staged) {
                piece.unpack(values, &mut out[slab_first + first..]);
            }
        });
    });
    out.iter().try_for_each(|values| check_slopes(field.source(), values))
}

macro_rules! vector_noise {
    ([$($generics:tt)*] $field:ty, $C:tt) => {
        impl<N, $($generics)*> sealed::Sealed for $field {}

        impl<N: Source, $($generics)*> $field {
            /// Checks every setting, as [`Source::validate`] does for a noise.
            ///
            /// # Errors
            /// The first fault found.
            pub fn validate(&self) -> Result<(), Error> {
                self.check(Usage::default())
            }

            /// One component, from 0 for x, as a noise that the chain can go on from.
            pub fn component(self, index: usize) -> Component<Self> {
                Component { field: self, index }
            }
        }

        impl<T: Real, const D: usize, N: Noise<T, D> + Source, $($generics)*> VectorNoise<T, D, $C> for $field {
            #[inline]
            fn sample(&self, seed: u64, point: [T; D]) -> [T; $C] {
                let mut vector = [[T::NAN]; $C];
                if self.check(Usage::default().in_dimensions(D)).is_ok() {
                    drive::with_point(&point, |points, scratch| {
                        let out = vector.each_mut().map(|component| &mut component[..]);
                        let (layer, visit) = (Layer::new(seed), &mut Visit::plain());
                        self.vectors::<false>(&layer, &Sites::Points(points), out, scratch, &mut Sources::new(visit));
                    });
                }
                vector.map(|[component]| component)
            }

            fn sample_many(&self, seed: u64, points: [&[T]; D], out: [&mut [T]; $C]) -> Result<(), Error> {
                self.check(Usage::default().in_dimensions(D))?;
                Field::<T, D, $C>::check_layer(self, &Layer::new(0))?;
                sample_many(self, seed, points, out)
            }

            fn fill(&self, seed: u64, grid: &Grid<T, D>, out: [&mut [T]; $C]) -> Result<(), Error> {
                self.check(Usage::default().in_dimensions(D))?;
                Field::<T, D, $C>::check_layer(self, &moved(&Layer::new(0), grid.reach()?))?;
                fill(self, seed, grid, out)
            }
        }

        impl<N: Source, $($generics)*> Source for Component<$field> {
            #[inline]
            fn check(&self, usage: Usage) -> Result<(), Error> {
                let index = u32::try_from(self.index).unwrap_or(u32::MAX);
                check_count("component", index, 0..=$C as u32 - 1, if $C == 2 { "0 or 1" } else { "0, 1 or 2" })?;
                self.field.check(usage)
            }
        }

        impl<T: Real, const D: usize, N: Noise<T, D>, $($generics)*> Link<T, D> for Component<$field> {
            #[inline]
            fn buffers(&self) -> usize {
                <$field as Field<T, D, $C>>::BUFFERS + $C
            }

            #[inline(always)]
            fn values<const MANY: bool>(&self, layer: &Layer<T, D>, sites: &Sites<'_, T, D>, out: &mut [T], scratch: Scratch<'_, T>, sources: &mut Sources<'_, '_, T, MANY>) {
                <$field as Field<T, D, $C>>::one_component::<MANY>(&self.field, (self.index, layer), sites, out, scratch, sources);
            }

            fn bounds_within(&self, layer: &Layer<T, D>, region: &Region<T, D>) -> Interval<T> {
                <$field as Field<T, D, $C>>::component_bounds(&self.field, (self.index, layer), region)
            }

            #[inline(always)]
            fn profile_from(&self, [.., source]: &[Profile<T>; 3]) -> Profile<T> {
                <$field as Field<T, D, $C>>::component_profile(*source)
            }

            #[inline]
            fn own_outline(&self) -> Outline {
                frequency::sized_like(Field::<T, D, $C>::source(&self.field).outline())
            }

            #[cfg(feature = "_record")]
            fn record(&self, layer: &Layer<T, D>, point: Point<T, D>) -> Recorded<T> {
                let part = |point| [<$field as Field<T, D, $C>>::record(&self.field, &layer.located(), point)[self.index]];
                let point = recorded::locate(layer, point);
                recorded::by_differences(part(recorded::held_still(point)), &part, point)[0]
            }
        }

        impl<T: Real, const D: usize, N: Noise<T, D> + Source, $($generics)*> Noise<T, D> for Component<$field> {
            hooks!(D: values differences);

            #[inline]
            fn check_layer(&self, layer: &Layer<T, D>) -> Result<(), Error> {
                Field::<T, D, $C>::check_layer(&self.field, layer)
            }

            #[inline]
            fn profile(&self) -> Profile<T> {
                let source = Field::<T, D, $C>::source(&self.field).profile();
                <$field as Field<T, D, $C>>::component_profile(source).after(&[source])
            }
        }
    };
}

vector_noise!([const C: usize] Vector<N, C>, C);
vector_noise!([const C: usize] Curl<N, C>, C);
vector_noise!([] Flow<N>, 2);
