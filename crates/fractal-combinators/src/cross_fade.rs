use core::f64::consts::{FRAC_PI_2, SQRT_2};

use noise_basis::{Error, Layer, Noise, Profile, Real, Source, Usage};
use noise_math::{Parameter, sin_cos_turns};

use crate::axes::check_axis;
use crate::link::bounds::derived;
use crate::link::checks::{divides, fits, moved};
#[cfg(feature = "_record")]
use crate::link::recorded::{self, Point, Recorded};
use crate::link::slices::{add_scaled, each, locate, view};
use crate::link::{Differentiable, Jet, Link, Scratch, Sites, Sources, hooks};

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
struct Fader<T> {
    period: T,
    start: T,
    per_width: T,
    mean: T,
    keep_contrast: bool,
}

impl<T: Real> Fader<T> {
    /// The coordinate within the first period, and one period later.
    #[inline(always)]
    fn wrap(self, coordinate: T) -> [T; 2] {
        let turns = (coordinate - self.start) / self.period;
        let early = self.start + (turns - (turns - T::HALF).round_ties_even()) * self.period;
        [early, early + self.period]
    }

    /// The blend of the early and the late value, and its derivatives by each and by the coordinate.
    #[inline(always)]
    fn blend(self, wrapped: T, early: T, late: T) -> [T; 4] {
        let t = T::ONE.lesser(T::ZERO.greater((wrapped - self.start) * self.per_width));
        let (share, rate) =
            (t * t * (T::from_f32(3.0) - (t + t)), T::from_f32(6.0) * (t - t * t) * self.per_width);
        let (sine, cosine) = sin_cos_turns(share * T::from_f32(0.25));
        let turning = rate * T::from_f64(FRAC_PI_2);
        let (weights, rates) = if self.keep_contrast {
            ([sine, cosine], [cosine * turning, -sine * turning])
        } else {
            ([share, T::ONE - share], [rate, -rate])
        };
        let (early, late) = (early - self.mean, late - self.mean);
        [
            self.mean + (weights[0] * early + weights[1] * late),
            weights[0],
            weights[1],
            rates[0] * early + rates[1] * late,
        ]
    }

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
                let blend = self.blend(at, results[0], late);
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

    /// The fader, the points in the first period, and the coordinates one period later. Takes `D + 1` slices.
    #[inline(always)]
    fn wrapped<'s, const MANY: bool, T: Real, const D: usize>(
        &self,
        layer: &Layer<T, D>,
        sites: &Sites<'_, T, D>,
        scratch: &mut Scratch<'s, T>,
    ) -> (Fader<T>, [&'s mut [T]; D], &'s mut [T]) {
        let period: T = self.period.get();
        // The mean is known once the source has been sampled.
        let (per_width, mean) = (T::ONE / (period * self.width.get()), T::ZERO);
        let fader = Fader {
            period,
            start: self.start.get(),
            per_width,
            mean,
            keep_contrast: self.keep_contrast,
        };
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
        Fader { mean, ..fader }.blend_all::<MANY, 1>([points[self.axis], late], [out]);
    }

    #[inline(always)]
    fn profile_from(&self, [.., source]: &[Profile<T>; 3]) -> Profile<T> {
        widened(source, self.keep_contrast)
    }

    #[cfg(feature = "_record")]
    fn record(&self, layer: &Layer<T, D>, point: Point<T, D>) -> Recorded<T> {
        let [period, start, width, mean, half] = [
            self.period.get(),
            self.start.get(),
            self.width.get(),
            self.source.profile().mean(),
            T::HALF,
        ]
        .map(recorded::of);
        let mut point = recorded::locate(layer, point);
        let turns = (point[self.axis] - start) / period;
        let wrapped = start + (turns - (turns - half).round()) * period;
        let [early, late] = [wrapped, wrapped + period].map(|coordinate| {
            point[self.axis] = coordinate;
            self.source.record(&layer.located(), point) - mean
        });
        let share = recorded::smoothstep(recorded::saturated((wrapped - start) / (period * width)));
        let angle = share * half * half;
        mean + if self.keep_contrast {
            angle.sin_turns() * early + angle.cos_turns() * late
        } else {
            recorded::mix(late, early, share)
        }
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
        Fader { mean, ..fader }.blend_all::<MANY, 4>([points[self.axis], late.values], results);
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
        widened(&self.source.profile(), self.keep_contrast)
    }
}
