//! A fractal in which the slope so far damps later octaves.

use noise_core::machinery::{Shape, Stencil};
use noise_core::{Error, Layer, Noise, Profile, Real, Source, Usage};
use noise_math::Parameter;
use noise_math::lanes::{Lanes, Simd, one};

use super::Fbm;
use super::plan::{self, Plan};
#[cfg(feature = "_record")]
use crate::link::recorded::{self, Point, Recorded};
use crate::link::slices::{
    add_offset, add_products, add_scaled, apply, each, locate, multiply, reborrow, view,
};
use crate::link::{
    Differentiable, Interval, Jet, Link, Outline, Region, Scratch, Sites, Sources, checks, hooks,
};

/// fBm whose steep flanks stay smooth, while crests and valleys keep their detail. Made by
/// [`eroded`](crate::Compose::eroded).
///
/// Octave k is that of [`fbm`](crate::Compose::fbm), less its mean, over 1 + erosion · |sₖ|². Here sₖ
/// is the slope of the earlier octaves, in the first one's cells and with its range scaled to ±1. So
/// the range is that of fBm, and the look does not depend on the scale. A crease in the source, as
/// Worley noise or `abs` has, makes the slope jump and so leaves a cliff.
///
/// The gradient needs the source's curvature, which comes from differences of its exact gradients,
/// taken within each octave. That part is good to about 10⁻⁴ in `f32` and 10⁻⁹ in `f64`.
///
/// ```
/// use fractal_combinators::prelude::*;
///
/// let mountains = Perlin.eroded().octaves(8).erosion(2);
/// let height: f32 = mountains.sample(7, [0.3, 1.2]);
/// assert!(height.abs() <= 1.0);
/// ```
///
/// After Quilez, "Value noise derivatives" (2008).
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Eroded<N> {
    fbm: Fbm<N>,
    erosion: Parameter,
}

macro_rules! setters {
    ($($name:ident: $type:ty),*) => {$(
        #[doc = concat!("As [`Fractal::", stringify!($name), "`](crate::Fractal::", stringify!($name), ").")]
        #[inline]
        pub fn $name(self, $name: $type) -> Self {
            Self { fbm: self.fbm.$name($name), ..self }
        }
    )*};
}

impl<N> Eroded<N> {
    /// With the settings of this fBm, for this project's own crates.
    #[doc(hidden)]
    #[inline]
    pub const fn of(fbm: Fbm<N>) -> Self {
        Self { fbm, erosion: Parameter::new(1.0) }
    }

    /// Sets how strongly slope damps the later octaves, from 0 (plain fBm) to 10⁶. The default is 1.
    #[inline]
    pub fn erosion(self, erosion: impl Into<f64>) -> Self {
        Self { erosion: Parameter::new(erosion.into()), ..self }
    }

    setters!(
        octaves: u32, lacunarity: impl Into<f64>, gain: impl Into<f64>, hurst: impl Into<f64>,
        frequency: impl Into<f64>, normalised: bool, antialias: impl Into<f64>, keep_range: bool
    );

    /// Calls `add` for each octave with its layer, its share of the sum, and the factor that takes its
    /// gradient into the slope so far. Returns the constant to add to the damped sum.
    #[inline(always)]
    fn for_each_octave<T: Real, const D: usize>(
        &self,
        (layer, source): (&Layer<T, D>, Profile<T>),
        mut add: impl FnMut(&Layer<T, D>, [T; 2]),
    ) -> T {
        let settings = &self.fbm.settings;
        let plan = Plan::new(settings, Shape::Plain, source).at(layer);
        let reach = (source.max() - source.mean()).greater(source.mean() - source.min());
        let mut steepness = if reach > T::ZERO {
            self.erosion.get::<T>().sqrt() / checks::finite_or_nan(reach * settings.frequency.get())
        } else {
            T::ZERO
        };
        let mut offset = plan.fold().1;
        plan.for_each_layer(&layer.located(), |octave| {
            add(&octave.with_amplitude(T::ONE), [octave.amplitude(), steepness]);
            offset += octave.amplitude() * source.mean();
            steepness *= settings.gain.get();
        });
        offset
    }
}

impl<N: Source> Source for Eroded<N> {
    #[inline]
    fn check(&self, usage: Usage) -> Result<(), Error> {
        self.erosion.check("erosion", 0.0..=1e6, "from 0 to 1e6")?;
        self.fbm.check(usage.with_range_reader(Some("eroded")))
    }
}

/// The weight of an octave, given the slope so far.
#[inline(always)]
fn damping_by<S: Simd, const D: usize>(slope: [Lanes<S>; D]) -> Lanes<S> {
    let unit = Lanes::number(1.0);
    unit / slope.into_iter().fold(unit, |sum, part| sum + part * part)
}

/// The sum, plus `share` times a damped term.
#[inline(always)]
fn plus_damped<S: Simd>(sum: Lanes<S>, share: S::Real, [damping, term]: [Lanes<S>; 2]) -> Lanes<S> {
    sum + Lanes::splat(share) * damping * term
}

/// Writes the damping for a slope so far, and takes the mean from the octave's values.
#[inline(always)]
fn damp<const MANY: bool, T: Real, const D: usize>(
    slope: [&[T]; D],
    mean: T,
    [damping, values]: [&mut [T]; 2],
) {
    each::<MANY, T, D, 2>(slope, [damping, values], move |slope, [_, value]| {
        [damping_by(slope), value - one(mean)]
    });
}

/// Adds `share` times the damped terms.
#[inline(always)]
fn add_damped<const MANY: bool, T: Real>(sums: &mut [T], share: T, given: [&[T]; 2]) {
    each::<MANY, _, _, _>(given, [sums], move |given, [sum]| [plus_damped(sum, share, given)]);
}

#[inline(always)]
fn zeros<'s, T: Real, const N: usize>(scratch: &mut Scratch<'s, T>) -> [&'s mut [T]; N] {
    let mut slices: [&mut [T]; N] = scratch.take_array();
    slices.iter_mut().for_each(|slice| slice.fill(T::ZERO));
    slices
}

impl<T: Real, const D: usize, N: Noise<T, D>> Link<T, D> for Eroded<N> {
    #[inline]
    fn buffers(&self) -> usize {
        3 * D + 2
    }

    #[inline(always)]
    fn values<const MANY: bool>(
        &self,
        layer: &Layer<T, D>,
        sites: &Sites<'_, T, D>,
        out: &mut [T],
        mut scratch: Scratch<'_, T>,
        sources: &mut Sources<'_, '_, T, MANY>,
    ) {
        let (points, mut slope) =
            (locate::<MANY, T, D>(sites, layer, &mut scratch), zeros::<T, D>(&mut scratch));
        let (mut jet, damping, source) =
            (scratch.take_jet(), scratch.take(), sources.profile(&self.fbm.source));
        out.fill(T::ZERO);
        let offset = self.for_each_octave((layer, source), |octave, [share, steepness]| {
            sources.jets(&self.fbm.source, octave, view(&points), &mut jet);
            damp::<MANY, T, D>(view(&slope), source.mean(), [damping, jet.values]);
            add_damped::<MANY, T>(out, share, [damping, jet.values]);
            for axis in 0..D {
                add_scaled::<MANY, T>(slope[axis], steepness, jet.slopes[axis]);
            }
        });
        add_offset::<MANY, T>(out, offset);
    }

    #[inline(always)]
    fn profile_from(&self, [.., source]: &[Profile<T>; 3]) -> Profile<T> {
        plan::profile(&self.fbm.settings, Shape::Plain, *source)
    }

    fn bounds_within(&self, layer: &Layer<T, D>, region: &Region<T, D>) -> Interval<T> {
        let region =
            noise_math::array::from_fn(|axis| region[axis].scaled(layer.frequency()[axis]));
        let (source, mut sum, mut damping) =
            (self.fbm.source.profile(), Interval::at(T::ZERO), Interval::at(T::ONE));
        let offset = self.for_each_octave((layer, source), |octave, [share, _]| {
            let term =
                self.fbm.source.layer_bounds(octave, &region).plus(Interval::at(-source.mean()));
            sum = sum.plus(damping.scaled(share).times(term));
            // Nothing is known of the slopes, not even that they are finite.
            damping = Interval::between(T::ZERO, T::ONE).after(Interval::all());
        });
        sum.plus(Interval::at(offset))
    }

    #[inline]
    fn own_outline(&self) -> Outline {
        let source = self.fbm.settings.first_octave::<T>(self.fbm.source.outline());
        Outline { spread: 0, grid_cost: source.list_cost, ..source }
            .times(self.fbm.settings.octaves.saturating_mul(2))
    }

    #[cfg(feature = "_record")]
    fn record(&self, layer: &Layer<T, D>, point: Point<T, D>) -> Recorded<T> {
        let (point, source, zero) =
            (recorded::locate(layer, point), self.fbm.source.profile(), recorded::of(T::ZERO));
        let (mut sum, mut slope) = (zero, [zero; D]);
        let offset = self.for_each_octave((layer, source), |octave, [share, steepness]| {
            let sample = |point| self.fbm.source.record(&octave.located(), point);
            let (value, gradient) =
                recorded::with_gradient(&sample, recorded::locate(octave, point));
            sum = plus_damped(sum, share, [damping_by(slope), value - recorded::of(source.mean())]);
            let gradient = recorded::locate(octave, gradient);
            slope = noise_math::array::from_fn(|axis| {
                slope[axis] + recorded::of(steepness) * gradient[axis]
            });
        });
        sum + recorded::of(offset)
    }
}

/// Writes the values and gradients of one layer of the source.
type Sampler<'a, T, const D: usize> = dyn FnMut(&Layer<T, D>, [&[T]; D], &mut Jet<'_, T, D>) + 'a;

/// Adds `factor` times an octave's second derivatives to `bends`. Takes `2D + 3` slices.
#[inline(always)]
fn add_bends<const MANY: bool, T: Real, const D: usize>(
    (probe, octave): (&mut Sampler<'_, T, D>, &Layer<T, D>),
    (points, factor): ([&[T]; D], T),
    bends: &mut [[&mut [T]; D]; D],
    mut scratch: Scratch<'_, T>,
) {
    // The point is moved after it is scaled, so that the step suits the octave.
    let moved = locate::<MANY, T, D>(&Sites::Points(points), octave, &mut scratch);
    let (mut jet, [centres, rates]) = (scratch.take_jet(), scratch.take_array());
    let frequency = octave.frequency()[0];
    for axis in 0..D {
        centres.copy_from_slice(moved[axis]);
        for side in [T::ONE, -T::ONE] {
            step::<MANY, T>(centres, side, factor * frequency * frequency, [moved[axis], rates]);
            probe(&octave.located(), view(&moved), &mut jet);
            for part in 0..D {
                add_products::<MANY, T>(bends[axis][part], rates, jet.slopes[part]);
            }
        }
        moved[axis].copy_from_slice(centres);
    }
}

/// Writes the coordinates a step to one side, and `factor` over the signed width of the two steps.
#[inline(always)]
fn step<const MANY: bool, T: Real>(centres: &[T], side: T, factor: T, out: [&mut [T]; 2]) {
    each::<MANY, _, _, _>([centres], out, move |[centre], _| {
        let stencil = Stencil::around(centre);
        [
            if side > T::ZERO { stencil.ahead } else { stencil.behind },
            stencil.slope(one(factor * side)),
        ]
    });
}

impl<T: Real, const D: usize, N: Noise<T, D>> Differentiable<T, D> for Eroded<N> {
    const BUFFERS: usize = D * D + 5 * D + 6;

    #[inline(always)]
    fn gradients<const MANY: bool>(
        &self,
        layer: &Layer<T, D>,
        points: [&[T]; D],
        mut out: Jet<'_, T, D>,
        mut scratch: Scratch<'_, T>,
        sources: &mut Sources<'_, '_, T, MANY>,
    ) {
        let (noise, points) =
            (&self.fbm.source, locate::<MANY, T, D>(&Sites::Points(points), layer, &mut scratch));
        // The slope so far, and its derivative along each axis.
        let mut slope = zeros::<T, D>(&mut scratch);
        let mut bends: [[&mut [T]; D]; D] = core::array::from_fn(|_| zeros(&mut scratch));
        let (mut jet, [damping, rates], source) =
            (scratch.take_jet(), scratch.take_array(), sources.profile(noise));
        reborrow(&mut out.slopes)
            .into_iter()
            .chain([&mut *out.values])
            .for_each(|sums| sums.fill(T::ZERO));
        let is_planning = sources.is_planning();
        let offset = self.for_each_octave((layer, source), |octave, [share, steepness]| {
            sources.jets(noise, octave, view(&points), &mut jet);
            damp::<MANY, T, D>(view(&slope), source.mean(), [damping, jet.values]);
            add_damped::<MANY, T>(out.values, share, [damping, jet.values]);
            multiply::<MANY, T>(jet.values, damping);
            for axis in 0..D {
                // The damping w changes by −2w² · (slope · bend).
                rates.fill(T::ZERO);
                (0..D).for_each(|part| {
                    add_products::<MANY, T>(rates, slope[part], bends[axis][part])
                });
                multiply::<MANY, T>(rates, jet.values);
                apply::<MANY, T>(rates, |rate| -(rate + rate));
                add_scaled::<MANY, T>(rates, T::ONE, jet.slopes[axis]);
                add_damped::<MANY, T>(out.slopes[axis], share, [damping, rates]);
            }
            (0..D).for_each(|axis| add_scaled::<MANY, T>(slope[axis], steepness, jet.slopes[axis]));
            if !is_planning {
                // A plan's answers come in order, so the probes take a walk of their own.
                let probe =
                    &mut |layer: &Layer<T, D>, points: [&[T]; D], jet: &mut Jet<'_, T, D>| {
                        Sources::<T, MANY>::new(&mut noise_core::machinery::Visit::plain())
                            .jets(noise, layer, points, jet);
                    };
                add_bends::<MANY, T, D>(
                    (probe, octave),
                    (view(&points), steepness),
                    &mut bends,
                    scratch.lend(),
                );
            }
        });
        add_offset::<MANY, T>(out.values, offset);
        out.unlocate::<MANY>(layer);
    }
}

impl<T: Real, const D: usize, N: Noise<T, D> + Source> Noise<T, D> for Eroded<N> {
    hooks!(D: values gradients);

    #[inline]
    fn check_layer(&self, layer: &Layer<T, D>) -> Result<(), Error> {
        self.fbm.check_layer(&checks::moved(layer, [T::ZERO; D]))?;
        checks::divides("1 over the frequency", self.fbm.settings.frequency.get::<T>())?;
        checks::range_serves("eroded", &self.fbm.source.profile())
    }

    #[inline]
    fn profile(&self) -> Profile<T> {
        self.fbm.profile()
    }
}
