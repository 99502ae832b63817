//! Links that change the value after the source gives it.

mod curve;
mod equalise;
pub(crate) mod moments;
mod ping_pong;
mod segments;
mod terrace;

use noise_basis::{Error, Layer, Noise, Profile, Real, Source, Usage};
use noise_math::Parameter;

pub use self::curve::{ControlPoints, Spline};
pub use self::equalise::Equalisation;
pub use self::ping_pong::PingPong;
pub use self::segments::Knot;
pub use self::terrace::{EvenTerraces, Levels, Terraces};
use crate::axes::check_count;
use crate::link::bounds::derived;
use crate::link::checks::{finite_or_nan, fits, range_serves};
use crate::link::slices::{apply, multiply};
use crate::link::{Differentiable, Jet, Link, Probe, Scratch, Sites, Sources, hooks};
use crate::relayer::check_order;

/// A noise whose values pass through a curve.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Output<N, C> {
    pub(crate) source: N,
    pub(crate) curve: C,
}

mod sealed {
    use super::{Error, Profile, Real, Usage, apply};

    /// Each method is given the source's profile. NaN must stay NaN.
    pub trait Curve<T: Real> {
        /// Whether `value` reads that profile, and whether `slope` does. If not, it is not worked out.
        const READS_PROFILE: bool = false;
        const SLOPE_READS_PROFILE: bool = Self::READS_PROFILE;

        fn value(&self, source: &Profile<T>) -> impl Fn(T) -> T;
        fn slope(&self, source: &Profile<T>) -> impl Fn(T) -> T;
        fn profile(&self, source: &Profile<T>) -> Profile<T>;

        /// Checks that the settings fit the float.
        #[inline]
        fn check_float(&self) -> Result<(), Error> {
            Ok(())
        }

        /// Replaces each of some values by the curve's.
        #[inline(always)]
        fn apply<const MANY: bool>(&self, source: &Profile<T>, values: &mut [T]) {
            apply::<MANY, T>(values, self.value(source));
        }

        /// The same, and writes the curve's slope at each.
        #[inline(always)]
        fn apply_with_rates<const MANY: bool>(
            &self,
            source: &Profile<T>,
            values: &mut [T],
            rates: &mut [T],
        ) {
            rates.copy_from_slice(values);
            apply::<MANY, T>(rates, self.slope(source));
            self.apply::<MANY>(source, values);
        }

        /// [`value`](Self::value), as steps of a shader.
        #[cfg(feature = "_record")]
        fn record(&self, _source: &Profile<T>, _value: super::Recorded<T>) -> super::Recorded<T> {
            unreachable!("a recipe refuses to make a shader of a closure")
        }
    }

    pub trait Settings {
        #[inline]
        fn check(&self) -> Result<(), Error> {
            Ok(())
        }

        /// How the source is used. By default, whoever relies on the curve's range relies on the source's.
        #[inline]
        fn source_usage(&self, usage: Usage) -> Usage {
            usage
        }
    }
}
#[cfg(feature = "_record")]
use crate::link::recorded::{self, Point, Recorded};
use sealed::{Curve, Settings};

/// The profile of `scale` · value + `bias`.
#[inline]
pub(crate) fn scaled_profile<T: Real>(source: &Profile<T>, scale: T, bias: T) -> Profile<T> {
    derived([source], |[source]| {
        let [a, b, mean] =
            [source.min(), source.max(), source.mean()].map(|value| value * scale + bias);
        Profile::uniform(a.lesser(b), a.greater(b)).with_moments(
            mean,
            source.deviation() * scale.abs(),
            source.mean_deviation() * scale.abs(),
        )
    })
}

/// The source's moments, as far as they fit a range that some of its values are pushed into.
#[inline]
fn confined_profile<T: Real>(source: &Profile<T>, min: T, max: T) -> Profile<T> {
    let widest = (max - min) * T::HALF;
    let mean = source.mean().greater(min).lesser(max);
    Profile::uniform(min, max).with_moments(
        mean,
        source.deviation().lesser(widest),
        source.mean_deviation().lesser(widest),
    )
}

/// 1 over the width of the range, or 0 if it has none.
#[inline(always)]
pub(crate) fn per_range<T: Real>(profile: &Profile<T>) -> T {
    if profile.max() > profile.min() {
        T::ONE / finite_or_nan(profile.max() - profile.min())
    } else {
        T::ZERO
    }
}

/// The setting of [`scale_bias`](crate::Compose::scale_bias).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ScaleBias {
    scale: Parameter,
    bias: Parameter,
}

impl ScaleBias {
    #[inline]
    pub(crate) const fn new(scale: f64, bias: f64) -> Self {
        Self { scale: Parameter::new(scale), bias: Parameter::new(bias) }
    }
}

impl Settings for ScaleBias {
    #[inline]
    fn check(&self) -> Result<(), Error> {
        self.scale.check_finite("scale")?;
        Ok(self.bias.check_finite("bias")?)
    }
}

/// The setting of [`unipolar`](crate::Compose::unipolar) and [`bipolar`](crate::Compose::bipolar).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rescale {
    pub(crate) bipolar: bool,
}

impl Settings for Rescale {
    #[inline]
    fn source_usage(&self, usage: Usage) -> Usage {
        usage.with_range_reader(Some(if self.bipolar { "bipolar" } else { "unipolar" }))
    }
}

macro_rules! straight_line {
    ($curve:ty, $reads:literal, [$($setting:ident),*], |$self:ident, $source:ident| $scale_and_bias:expr) => {
        impl $curve {
            #[inline(always)]
            fn line<T: Real>(&$self, $source: &Profile<T>) -> (T, T) {
                $scale_and_bias
            }
        }

        impl<T: Real> Curve<T> for $curve {
            const READS_PROFILE: bool = $reads;

            #[inline]
            fn check_float(&self) -> Result<(), Error> {
                $(fits::<T>(stringify!($setting), self.$setting)?;)*
                Ok(())
            }

            #[inline(always)]
            fn value(&self, source: &Profile<T>) -> impl Fn(T) -> T {
                let (scale, bias) = self.line(source);
                move |value| value * scale + bias
            }

            #[inline(always)]
            fn slope(&self, source: &Profile<T>) -> impl Fn(T) -> T {
                let (scale, _) = self.line(source);
                move |_| scale
            }

            #[inline]
            fn profile(&self, source: &Profile<T>) -> Profile<T> {
                let (scale, bias) = self.line(source);
                scaled_profile(source, scale, bias)
            }

            #[cfg(feature = "_record")]
            fn record(&self, source: &Profile<T>, value: Recorded<T>) -> Recorded<T> {
                let (scale, bias) = self.line(source);
                value * recorded::of(scale) + recorded::of(bias)
            }
        }
    };
}

straight_line!(ScaleBias, false, [scale, bias], |self, _source| (
    self.scale.get(),
    self.bias.get()
));
straight_line!(Rescale, true, [], |self, source| {
    let bottom = if self.bipolar { -T::ONE } else { T::ZERO };
    let scale = (T::ONE - bottom) * per_range(source);
    (scale, bottom - source.min() * scale)
});

/// The setting of [`clamp`](crate::Compose::clamp).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Clamp {
    min: Parameter,
    max: Parameter,
}

impl Clamp {
    #[inline]
    pub(crate) const fn new(min: f64, max: f64) -> Self {
        Self { min: Parameter::new(min), max: Parameter::new(max) }
    }
}

impl Settings for Clamp {
    #[inline]
    fn source_usage(&self, usage: Usage) -> Usage {
        usage.with_range_reader(None)
    }

    #[inline]
    fn check(&self) -> Result<(), Error> {
        Ok(check_order(self.min, self.max)?)
    }
}

impl<T: Real> Curve<T> for Clamp {
    #[inline(always)]
    fn value(&self, _source: &Profile<T>) -> impl Fn(T) -> T {
        let (min, max): (T, T) = (self.min.get(), self.max.get());
        move |value| max.lesser(min.greater(value))
    }

    #[inline(always)]
    fn slope(&self, _source: &Profile<T>) -> impl Fn(T) -> T {
        let (min, max): (T, T) = (self.min.get(), self.max.get());
        move |value| if value < min || value > max { T::ZERO } else { T::ONE }
    }

    #[inline]
    fn profile(&self, source: &Profile<T>) -> Profile<T> {
        let (clamp, assumed) = (self.value(source), source.assumed());
        let range = [clamp(assumed.min()), clamp(assumed.max())];
        if source.is_known() {
            confined_profile(source, range[0], range[1])
        } else {
            clamped_in_doubt(&assumed, range, source.bounds().map(clamp))
                .lacking_range(source.lacks_range())
        }
    }

    #[cfg(feature = "_record")]
    fn record(&self, _source: &Profile<T>, value: Recorded<T>) -> Recorded<T> {
        recorded::of(self.max.get()).lesser(recorded::of(self.min.get()).greater(value))
    }
}

/// The profile after a clamp, given what that makes of the source's assumed range and of its bounds.
#[cold]
fn clamped_in_doubt<T: Real>(source: &Profile<T>, range: [T; 2], bounds: [T; 2]) -> Profile<T> {
    let [has_min, has_max] = bounds.map(T::is_finite);
    // The clamp lies wholly outside what was assumed, so that cannot have been meant.
    let is_refuted = range[0] == range[1];
    // With one end open, nothing better is known than the width that was assumed.
    let spare = if is_refuted { source.max() - source.min() } else { T::ZERO };
    let min = if has_min { bounds[0] } else { range[0] - spare };
    let max = if has_max { bounds[1] } else { range[1] + spare };
    let profile = if is_refuted {
        Profile::uniform(min, max)
    } else if source.is_guessed() {
        confined_profile(source, min, max)
    } else {
        confined_profile(source, range[0], range[1])
    };
    profile.with_bounds(bounds, is_refuted || source.is_guessed())
}

/// The setting of [`abs`](crate::Compose::abs).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Abs;

impl Settings for Abs {}

impl<T: Real> Curve<T> for Abs {
    #[inline(always)]
    fn value(&self, _source: &Profile<T>) -> impl Fn(T) -> T {
        T::abs
    }

    #[inline(always)]
    fn slope(&self, _source: &Profile<T>) -> impl Fn(T) -> T {
        |value| T::ONE.copysign(value)
    }

    #[inline]
    fn profile(&self, source: &Profile<T>) -> Profile<T> {
        derived([source], |[source]| magnitude_profile(source))
    }

    #[cfg(feature = "_record")]
    fn record(&self, _source: &Profile<T>, value: Recorded<T>) -> Recorded<T> {
        value.abs()
    }
}

#[inline]
fn magnitude_profile<T: Real>(source: &Profile<T>) -> Profile<T> {
    if source.min() >= T::ZERO || source.max() <= T::ZERO {
        return scaled_profile(source, T::ONE.copysign(source.min() + source.max()), T::ZERO);
    }
    // Exact at zero mean, and right in the limit of a mean far from zero.
    let (spread, deviation) = (source.mean_deviation(), source.deviation());
    let mean = (source.mean() * source.mean() + spread * spread).sqrt();
    let folded = (deviation * deviation - spread * spread).greater(T::ZERO).sqrt();
    Profile::uniform(T::ZERO, source.max().greater(-source.min())).with_moments(
        mean,
        folded,
        folded * T::from_f64(NORMAL_SPREAD),
    )
}

/// A normal distribution's mean absolute deviation over its standard deviation, √(2/π).
pub(crate) const NORMAL_SPREAD: f64 = 0.797_884_560_802_865_4;

/// The setting of [`posterise`](crate::Compose::posterise).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Posterise {
    pub(crate) levels: u32,
}

impl Settings for Posterise {
    #[inline]
    fn source_usage(&self, usage: Usage) -> Usage {
        usage.with_range_reader(Some("posterise"))
    }

    #[inline]
    fn check(&self) -> Result<(), Error> {
        Ok(check_count("levels", self.levels, 2..=65_536, "from 2 to 65536")?)
    }
}

/// Which of `levels` equal bands of [0, 1] holds `share`, from 0. The end bands take what lies outside.
#[inline(always)]
pub(crate) fn band<T: Real>(share: T, levels: T) -> T {
    let scaled = share * levels;
    let nearest = scaled.round_ties_even();
    let floor = if nearest > scaled { nearest - T::ONE } else { nearest };
    (levels - T::ONE).lesser(T::ZERO.greater(floor))
}

impl<T: Real> Curve<T> for Posterise {
    const READS_PROFILE: bool = true;

    #[inline(always)]
    fn value(&self, source: &Profile<T>) -> impl Fn(T) -> T {
        let (levels, min, max, per_range) =
            (T::from_i32(self.levels as i32), source.min(), source.max(), per_range(source));
        let rise = (max - min) / (levels - T::ONE);
        move |value| max.lesser(min + band((value - min) * per_range, levels) * rise)
    }

    #[inline(always)]
    fn slope(&self, _source: &Profile<T>) -> impl Fn(T) -> T {
        |_| T::ZERO
    }

    #[inline]
    fn profile(&self, source: &Profile<T>) -> Profile<T> {
        // The end bands take what lies outside.
        source.with_bounds([source.min(), source.max()], false)
    }

    #[cfg(feature = "_record")]
    fn record(&self, source: &Profile<T>, value: Recorded<T>) -> Recorded<T> {
        let (levels, [min, max]) =
            (T::from_i32(self.levels as i32), [source.min(), source.max()].map(recorded::of));
        let band = recorded::band((value - min) * recorded::of(per_range(source)), levels);
        max.lesser(min + band * ((max - min) / recorded::of(levels - T::ONE)))
    }
}

/// The closure of [`map`](crate::Compose::map).
#[derive(Clone, Copy)]
pub struct Function<F>(pub(crate) F);

impl<F> core::fmt::Debug for Function<F> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Function").finish_non_exhaustive()
    }
}

impl<F> Settings for Function<F> {
    #[inline]
    fn source_usage(&self, usage: Usage) -> Usage {
        usage.with_range_reader(None)
    }
}

impl<T: Real, F: Fn(T) -> T> Curve<T> for Function<F> {
    const SLOPE_READS_PROFILE: bool = true;

    #[inline(always)]
    fn value(&self, _source: &Profile<T>) -> impl Fn(T) -> T {
        |value| if value.is_nan() { value } else { (self.0)(value) }
    }

    #[inline(always)]
    fn slope(&self, source: &Profile<T>) -> impl Fn(T) -> T {
        let source = source.assumed();
        let (bounds, span) = (source.bounds(), source.max().greater(-source.min()));
        move |at| Probe { at, bounds, span: span.greater(at.abs()) }.slope(&self.0)
    }

    #[inline]
    fn profile(&self, _source: &Profile<T>) -> Profile<T> {
        Profile::default()
    }
}

impl<N: Source, C: Settings> Source for Output<N, C> {
    #[inline]
    fn check(&self, usage: Usage) -> Result<(), Error> {
        self.curve.check()?;
        self.source.check(self.curve.source_usage(usage))
    }
}

impl<T: Real, const D: usize, N: Noise<T, D>, C: Curve<T>> Link<T, D> for Output<N, C> {
    #[inline]
    fn buffers(&self) -> usize {
        0
    }

    #[inline(always)]
    fn values<const MANY: bool>(
        &self,
        layer: &Layer<T, D>,
        sites: &Sites<'_, T, D>,
        out: &mut [T],
        _scratch: Scratch<'_, T>,
        sources: &mut Sources<'_, '_, T, MANY>,
    ) {
        let mut profile = Profile::default();
        if const { C::READS_PROFILE }
            || (const { C::SLOPE_READS_PROFILE && !MANY } && sources.has_notes())
        {
            profile = sources.values_and_profile(&self.source, layer, sites, out);
        } else {
            sources.values(&self.source, layer, sites, out);
        }
        if !sources.is_planning() {
            self.curve.apply::<MANY>(&profile, out);
        }
    }

    #[inline(always)]
    fn profile_from(&self, [.., source]: &[Profile<T>; 3]) -> Profile<T> {
        self.curve.profile(source)
    }

    #[cfg(feature = "_record")]
    fn record(&self, layer: &Layer<T, D>, point: Point<T, D>) -> Recorded<T> {
        self.curve.record(&self.source.profile(), self.source.record(layer, point))
    }
}

impl<T: Real, const D: usize, N: Noise<T, D>, C: Curve<T>> Differentiable<T, D> for Output<N, C> {
    const BUFFERS: usize = 1;

    #[inline(always)]
    fn gradients<const MANY: bool>(
        &self,
        layer: &Layer<T, D>,
        points: [&[T]; D],
        mut out: Jet<'_, T, D>,
        mut scratch: Scratch<'_, T>,
        sources: &mut Sources<'_, '_, T, MANY>,
    ) {
        let (mut profile, rates) = (Profile::default(), scratch.take());
        if const { C::SLOPE_READS_PROFILE } {
            profile = sources.jets_and_profile(&self.source, layer, points, &mut out);
        } else {
            sources.jets(&self.source, layer, points, &mut out);
        }
        if sources.is_planning() {
            return;
        }
        self.curve.apply_with_rates::<MANY>(&profile, out.values, rates);
        for slopes in out.slopes {
            multiply::<MANY, T>(slopes, rates);
        }
    }
}

impl<T: Real, const D: usize, N: Noise<T, D> + Source, C: Curve<T> + Settings> Noise<T, D>
    for Output<N, C>
{
    hooks!(D: values gradients);

    #[inline]
    fn check_layer(&self, layer: &Layer<T, D>) -> Result<(), Error> {
        self.source.check_layer(layer)?;
        if let Some(link) = self.curve.source_usage(Usage::default()).range_reader() {
            range_serves(link, &self.source.profile())?;
        }
        self.curve.check_float()
    }

    #[inline]
    fn profile(&self) -> Profile<T> {
        self.curve.profile(&self.source.profile())
    }
}
