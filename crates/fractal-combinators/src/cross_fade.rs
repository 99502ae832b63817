use core::f64::consts::{FRAC_PI_2, SQRT_2};

use noise_core::{Error, Layer, Noise, Profile, Real, Source, Usage};
use noise_math::Parameter;
use noise_math::lanes::{Lanes, One, Simd, one};

use crate::axes::check_axis;
use crate::link::bounds::derived;
use crate::link::checks::{divides, fits, moved};
use crate::link::formulas::smoothstep;
#[cfg(feature = "_record")]
use crate::link::recorded::{self, Point, Recorded};
use crate::link::slices::{add_scaled, each, locate, view};
use crate::link::{
    Differentiable, Interval, Jet, Link, Outline, Region, Scratch, Sites, Sources, frequency, hooks,
};

/// A noise that loops along one axis. Made by [`cross_fade`](crate::Compose::cross_fade).
///
/// Each period shows the source from `start` on. Over its first part, the source from one period
/// later, which continues the end of the period before, fades out. The fade is smooth, so neither the
/// value nor its slope jumps.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct CrossFade<N> {
    source: N,
    axis: usize,
    period: Parameter,
    start: Parameter,
    width: Parameter,
    keep_contrast: bool,
}

/// The settings in one float.
#[derive(Clone, Copy)]
struct Fader<S: Simd> {
    period: Lanes<S>,
    start: Lanes<S>,
    per_width: Lanes<S>,
    mean: Lanes<S>,
    keep_contrast: bool,
}

impl<S: Simd> Fader<S> {
    /// The coordinate within the first period, and one period later.
    #[inline(always)]
    fn wrap(self, coordinate: Lanes<S>) -> [Lanes<S>; 2] {
        let turns = (coordinate - self.start) / self.period;
        let early = self.start + (turns - (turns - Lanes::number(0.5)).round()) * self.period;
        [early, early + self.period]
    }

    /// The blend of the early and the late value, and its derivatives by each and by the wrapped coordinate.
    #[inline(always)]
    fn blend(self, [early, late, wrapped]: [Lanes<S>; 3]) -> [Lanes<S>; 4] {
        let (share, slope) = smoothstep((wrapped - self.start) * self.per_width);
        let (rate, turns) = (slope * self.per_width, share * Lanes::number(0.25));
        let (sine, cosine) = (turns.sin_turns(), turns.cos_turns());
        let turning = rate * Lanes::number(FRAC_PI_2);
        let (weights, rates) = if self.keep_contrast {
            ([sine, cosine], [cosine * turning, -sine * turning])
        } else {
            ([share, Lanes::number(1.0) - share], [rate, -rate])
        };
        let (early, late) = (early - self.mean, late - self.mean);
        [
            self.mean + (weights[0] * early + weights[1] * late),
            weights[0],
            weights[1],
            rates[0] * early + rates[1] * late,
        ]
    }
}

impl<T: Real> Fader<One<T>> {
    /// Turns coordinates, and a slice of anything, into those of [`wrap`](Self::wrap).
    #[inline(always)]
    fn wrap_all<const MANY: bool>(self, both: [&mut [T]; 2]) {
        each::<MANY, _, _, _>([], both, move |[], [coordinate, _]| self.wrap(coordinate));
    }

    /// Turns early values into the first `N` results of [`blend`](Self::blend), given coordinates and late values.
    #[inline(always)]
    fn blend_all<const MANY: bool, const N: usize>(self, given: [&[T]; 2], results: [&mut [T]; N]) {
        each::<MANY, _, _, _>(
            given,
            results,
            #[inline(always)]
            move |[at, late], mut results| {
                let blend = self.blend([results[0], late, at]);
                results.copy_from_slice(&blend[..N]);
                results
            },
        );
    }
}

impl<N> CrossFade<N> {
    #[inline]
    pub(crate) const fn new(source: N, axis: usize, period: f64) -> Self {
        let (start, width) = (Parameter::new(0.0), Parameter::new(0.5));
        Self { source, axis, period: Parameter::new(period), start, width, keep_contrast: true }
    }

    /// Sets where a period begins. The default is 0.
    #[inline]
    pub fn start(self, start: impl Into<f64>) -> Self {
        Self { start: Parameter::new(start.into()), ..self }
    }

    /// Sets the part of a period that the fade takes, above 0 and at most 1. The default is ½.
    #[inline]
    pub fn width(self, width: impl Into<f64>) -> Self {
        Self { width: Parameter::new(width.into()), ..self }
    }

    /// Sets whether the squares of the two weights sum to 1 (the default), or the weights themselves.
    ///
    /// The first keeps the variance steady when the period is longer than the source's features, and
    /// widens the range by √2. The second keeps the range, and halves the variance at mid-fade.
    #[inline]
    pub fn keep_contrast(self, keep_contrast: bool) -> Self {
        Self { keep_contrast, ..self }
    }

    /// Its mean is left at 0, to be set once the source has been sampled.
    #[inline(always)]
    fn fader<S: Simd>(&self) -> Fader<S> {
        let period = Lanes::splat(self.period.get());
        Fader {
            period,
            start: Lanes::splat(self.start.get()),
            per_width: Lanes::number(1.0) / (period * Lanes::splat(self.width.get())),
            mean: Lanes::number(0.0),
            keep_contrast: self.keep_contrast,
        }
    }

    /// The fader, the points in the first period, and the coordinates one period later. Takes `D + 1` slices.
    #[inline(always)]
    fn wrapped<'s, const MANY: bool, T: Real, const D: usize>(
        &self,
        layer: &Layer<T, D>,
        sites: &Sites<'_, T, D>,
        scratch: &mut Scratch<'s, T>,
    ) -> (Fader<One<T>>, [&'s mut [T]; D], &'s mut [T]) {
        let fader = self.fader();
        let (points, later) = (locate::<MANY, T, _>(sites, layer, scratch), scratch.take());
        fader.wrap_all::<MANY>([points[self.axis], later]);
        (fader, points, later)
    }

    #[inline(always)]
    fn replace_axis<'a, T, const D: usize>(
        &self,
        mut points: [&'a [T]; D],
        coordinates: &'a [T],
    ) -> [&'a [T]; D] {
        points[self.axis] = coordinates;
        points
    }
}

#[inline]
fn widened<T: Real>(source: &Profile<T>, keep_contrast: bool) -> Profile<T> {
    let reach = if keep_contrast { T::from_f64(SQRT_2) } else { T::ONE };
    derived([source], |[source]| {
        let [min, max] =
            [source.min(), source.max()].map(|end| source.mean() + (end - source.mean()) * reach);
        Profile::uniform(min, max).with_moments(
            source.mean(),
            source.deviation(),
            source.mean_deviation(),
        )
    })
}

impl<N: Source> Source for CrossFade<N> {
    #[inline]
    fn check(&self, usage: Usage) -> Result<(), Error> {
        usage.refuse_tiling("cross_fade (tile first, then cross-fade)")?;
        check_axis("cross_fade", self.axis, usage)?;
        self.period.check_positive("period")?;
        self.start.check_finite("start")?;
        self.width.check("width", f64::from_bits(1)..=1.0, "above 0 and at most 1")?;
        self.source.check(usage)
    }
}

impl<T: Real, const D: usize, N: Noise<T, D>> Link<T, D> for CrossFade<N> {
    #[inline]
    fn buffers(&self) -> usize {
        D + 2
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
        let ((fader, points, later), late) =
            (self.wrapped::<MANY, T, D>(layer, sites, &mut scratch), scratch.take());
        let (inner, early) = (layer.located(), Sites::Points(view(&points)));
        let mean = sources.values_and_profile(&self.source, &inner, &early, out).mean();
        sources.values(
            &self.source,
            &inner,
            &Sites::Points(self.replace_axis(view(&points), later)),
            late,
        );
        Fader { mean: one(mean), ..fader }.blend_all::<MANY, 1>([points[self.axis], late], [out]);
    }

    #[inline(always)]
    fn profile_from(&self, [.., source]: &[Profile<T>; 3]) -> Profile<T> {
        widened(source, self.keep_contrast)
    }

    fn bounds_within(&self, layer: &Layer<T, D>, region: &Region<T, D>) -> Interval<T> {
        let mut region: Region<T, D> =
            noise_math::array::from_fn(|axis| region[axis].scaled(layer.frequency()[axis]));
        region[self.axis % D] = Interval::all();
        let (source, mean) =
            (self.source.layer_bounds(&layer.located(), &region), self.source.profile().mean());
        let weights = Interval::between(
            T::ONE,
            if self.keep_contrast { T::from_f64(SQRT_2) } else { T::ONE },
        );
        let faded = source.plus(Interval::at(-mean)).times(weights).plus(Interval::at(mean));
        faded.widened((faded.reach() + mean.abs()) * T::EPSILON * T::from_f32(32.0))
    }

    #[inline]
    fn own_outline(&self) -> Outline {
        frequency::sized_like(self.source.outline())
    }

    #[cfg(feature = "_record")]
    fn record(&self, layer: &Layer<T, D>, point: Point<T, D>) -> Recorded<T> {
        let fader = Fader { mean: recorded::of(self.source.profile().mean()), ..self.fader() };
        let mut point = recorded::locate(layer, point);
        let wrapped = fader.wrap(point[self.axis]);
        let [early, late] = wrapped.map(|coordinate| {
            point[self.axis] = coordinate;
            self.source.record(&layer.located(), point)
        });
        let operands = [early, late, wrapped[0]];
        let [value, partials @ ..] = fader.blend(recorded::held_still(operands));
        value.following(&operands, &partials)
    }
}

impl<T: Real, const D: usize, N: Noise<T, D>> Differentiable<T, D> for CrossFade<N> {
    const BUFFERS: usize = 2 * D + 5;

    #[inline(always)]
    fn gradients<const MANY: bool>(
        &self,
        layer: &Layer<T, D>,
        points: [&[T]; D],
        mut out: Jet<'_, T, D>,
        mut scratch: Scratch<'_, T>,
        sources: &mut Sources<'_, '_, T, MANY>,
    ) {
        let (fader, points, later) =
            self.wrapped::<MANY, T, D>(layer, &Sites::Points(points), &mut scratch);
        let (mut late, [own, theirs, fading]) = (scratch.take_jet(), scratch.take_array());
        let mean = sources
            .jets_and_profile(&self.source, &layer.located(), view(&points), &mut out)
            .mean();
        sources.jets(
            &self.source,
            &layer.located(),
            self.replace_axis(view(&points), later),
            &mut late,
        );
        let results = [&mut *out.values, &mut *own, &mut *theirs, &mut *fading];
        Fader { mean: one(mean), ..fader }
            .blend_all::<MANY, 4>([points[self.axis], late.values], results);
        out.mix_slopes::<MANY>(own, &late, theirs);
        add_scaled::<MANY, T>(out.slopes[self.axis], T::ONE, fading);
        out.unlocate::<MANY>(layer);
    }
}

impl<T: Real, const D: usize, N: Noise<T, D> + Source> Noise<T, D> for CrossFade<N> {
    hooks!(D: values gradients);

    #[inline]
    fn check_layer(&self, layer: &Layer<T, D>) -> Result<(), Error> {
        let (period, start): (T, T) = (fits("period", self.period)?, fits("start", self.start)?);
        divides("1 over the length of a fade", period * self.width.get())?;
        self.source.check_layer(&moved(layer, [start.abs() + period + period; D]))
    }

    #[inline]
    fn profile(&self) -> Profile<T> {
        let source = self.source.profile();
        widened(&source, self.keep_contrast).after(&[source])
    }
}
