//! What follows from a fractal's settings and its source's profile: the share of each octave.

use noise_core::machinery::{FirstOctaves, Fold, Series, Shape};
use noise_core::{Layer, Profile, Real};
use noise_math::child_seed;

use super::Settings;
use super::kind::Statistics;
use crate::link::bounds::derived;
use crate::link::checks::finite_or_nan;
use crate::link::choices::if_less;
use crate::link::formulas::resolved;
use crate::output::NORMAL_SPREAD;

#[derive(Clone, Copy)]
pub(super) struct Plan<'a, T> {
    settings: &'a Settings,
    source: Profile<T>,
    /// 1 over the source's farthest reach from its mean, which scales a value to b.
    per_reach: T,
    statistics: Statistics<T>,
    normaliser: T,
    /// How far apart the samples lie, if octaves are faded.
    spacing: Option<T>,
}

/// An octave as a term of the fractal's sum.
#[derive(Clone, Copy)]
struct Term<T> {
    index: u32,
    frequency: T,
    /// gainᵏ.
    weight: T,
    /// The mean and the most of the factor that earlier octaves put on this one.
    carried: [T; 2],
}

impl<T: Real> Term<T> {
    #[inline(always)]
    fn first(settings: &Settings) -> Self {
        Self { index: 0, frequency: settings.frequency.get(), weight: T::ONE, carried: [T::ONE; 2] }
    }

    /// This octave of a fractal's layer.
    #[inline(always)]
    fn layer<const D: usize>(&self, fractal: &Layer<T, D>, amplitude: T) -> Layer<T, D> {
        let seed = child_seed::<T>(fractal.seed(), self.index.into());
        fractal.scaled([self.frequency; D]).with_seed(seed).with_amplitude(amplitude)
    }
}

impl<'a, T: Real> Plan<'a, T> {
    #[inline(always)]
    pub(super) fn new(settings: &'a Settings, shape: Shape, source: Profile<T>) -> Self {
        let linear = shape == Shape::Plain;
        let reach = (source.max() - source.mean()).greater(source.mean() - source.min());
        let scale = || if_less([T::ZERO, reach], || T::ONE / finite_or_nan(reach), || T::ONE);
        let per_reach = if linear { T::ONE } else { scale() };
        let (absolute, deviation) =
            (source.mean_deviation() * per_reach, source.deviation() * per_reach);
        let statistics = Statistics { shape, absolute, square: deviation * deviation };
        let spacing = settings.spacing.map(|spacing| spacing.get());
        let mut plan =
            Self { settings, source, per_reach, statistics, normaliser: T::ONE, spacing };
        if const { FirstOctaves::serves::<T>() } && settings.normalised && linear {
            plan.normaliser = T::from_f32(settings.first_octaves.per_total);
        } else if settings.normalised {
            let (mut low, mut high) = (T::ZERO, T::ZERO);
            let mut next = Term::first(settings);
            for _ in 0..plan.most_octaves() {
                let octave = plan.advance(&mut next);
                if linear {
                    high += octave.weight;
                    continue;
                }
                let [least, most] = plan.term_range(&octave);
                let mean = if settings.centred { plan.term_mean(&octave) } else { T::ZERO };
                low += octave.weight * (least - mean);
                high += octave.weight * (most - mean);
            }
            plan.normaliser =
                T::ONE / if linear { high } else { finite_or_nan(high.greater(-low)) };
        }
        plan
    }

    /// The same plan, at a layer's level of detail.
    #[inline(always)]
    pub(super) fn at<const D: usize>(mut self, layer: &Layer<T, D>) -> Self {
        if layer.spacing() != T::ZERO {
            core::hint::cold_path();
            self.spacing = Some(layer.spacing().greater(self.spacing.unwrap_or(T::ZERO)));
        }
        self
    }

    /// Whether every octave is there in full.
    #[inline(always)]
    fn is_whole(&self) -> bool {
        self.settings.only.is_none() && self.spacing.is_none()
    }

    /// Whether the octaves are simply summed.
    #[inline(always)]
    fn is_linear(&self) -> bool {
        self.statistics.shape == Shape::Plain
    }

    /// How the octaves are joined, and a constant to add afterwards unless it is 0.
    #[inline(always)]
    pub(super) fn fold(&self) -> (Fold<T>, T) {
        if self.is_linear() {
            return (Fold::plain(), self.offset());
        }
        let rescale = [self.source.mean(), self.per_reach];
        let rescale = (rescale != [T::ZERO, T::ONE]).then_some(rescale);
        let (shape, gain) = (self.statistics.shape, self.settings.gain.get());
        (Fold { shape, start: self.offset(), rescale, gain, components: 1 }, T::ZERO)
    }

    /// The octaves as a series, if all are there in full.
    #[inline(always)]
    pub(super) fn series<const D: usize>(
        &self,
        layer: &'a Layer<T, D>,
        fold: &'a Fold<T>,
        point: &'a [T; D],
    ) -> Option<Series<'a, T, D>> {
        let Settings { first_octaves, lacunarity, gain, .. } = self.settings;
        let (count, normaliser) = (self.most_octaves(), self.normaliser);
        self.is_whole().then_some(Series {
            layer,
            count,
            first_octaves,
            lacunarity,
            gain,
            normaliser,
            fold,
            point,
        })
    }

    /// A bad count is refused before sampling, but a hook may be called regardless.
    #[inline(always)]
    pub(super) fn most_octaves(&self) -> usize {
        self.settings.octaves.clamp(1, super::MAX_OCTAVES) as usize
    }

    /// Returns `octave`, and moves it on to the next.
    #[inline(always)]
    fn advance(&self, octave: &mut Term<T>) -> Term<T> {
        let [mean, most] = self.statistics.carry(octave.weight);
        let next = Term {
            index: octave.index + 1,
            frequency: octave.frequency * self.settings.lacunarity.get(),
            weight: octave.weight * self.settings.gain.get(),
            carried: [octave.carried[0] * mean, octave.carried[1] * most],
        };
        core::mem::replace(octave, next)
    }

    #[inline(always)]
    fn all_octaves(&self) -> impl Iterator<Item = Term<T>> {
        let mut next = Term::first(self.settings);
        (0..self.most_octaves()).map(
            #[inline(always)]
            move |_| self.advance(&mut next),
        )
    }

    /// The octaves of a fractal's layer that must be sampled, with their shares of the sum as their
    /// amplitudes. There is at least one, so that a point that is not finite gives NaN.
    #[inline(always)]
    pub(super) fn for_each_layer<const D: usize>(
        &self,
        fractal: &Layer<T, D>,
        mut visit: impl FnMut(Layer<T, D>),
    ) {
        // In a cascade, an octave that adds nothing itself still scales those after it.
        let mut feeding = 0;
        if !self.is_whole() && self.statistics.shape.cascades() {
            core::hint::cold_path();
            let adding = self.all_octaves().filter(|octave| self.share(octave) != T::ZERO);
            feeding = adding.last().map_or(0, |octave| octave.index);
        }
        for octave in self.all_octaves() {
            let mut share = octave.weight * self.normaliser;
            if !self.is_whole() {
                core::hint::cold_path();
                share = self.share(&octave);
                let is_kept =
                    octave.index < feeding || octave.index == self.settings.only.unwrap_or(0);
                if share == T::ZERO && !is_kept {
                    continue;
                }
            }
            visit(octave.layer(fractal, share));
        }
    }

    /// Lists those layers in `space`, which has room for the [most](Self::most_octaves) there can be.
    #[inline(always)]
    pub(super) fn write_layers<'s, const D: usize>(
        &self,
        fractal: &Layer<T, D>,
        space: &'s mut [Layer<T, D>],
    ) -> &'s [Layer<T, D>] {
        let mut count = 0;
        self.for_each_layer(fractal, |layer| {
            space[count] = layer;
            count += 1;
        });
        &space[..count]
    }

    /// An octave's factor in the sum, before any fading.
    #[inline(always)]
    fn full_share(&self, octave: &Term<T>) -> T {
        let kept = self.settings.only.is_none_or(|only| only == octave.index);
        if kept { octave.weight * self.normaliser } else { T::ZERO }
    }

    #[inline(always)]
    fn share(&self, octave: &Term<T>) -> T {
        let Some(spacing) = self.spacing else { return self.full_share(octave) };
        self.full_share(octave) * resolved(octave.frequency * spacing)
    }

    /// The mean of wₖ·f(bₖ).
    #[inline(always)]
    fn term_mean(&self, octave: &Term<T>) -> T {
        if self.is_linear() {
            self.source.mean()
        } else {
            octave.carried[0] * self.statistics.mean()
        }
    }

    #[inline(always)]
    fn term_range(&self, octave: &Term<T>) -> [T; 2] {
        let [least, most] = self.statistics.range();
        if self.is_linear() {
            [self.source.min(), self.source.max()]
        } else {
            [octave.carried[1] * least, octave.carried[1] * most]
        }
    }

    /// The constant that centres the sum, or that stands in for the mean of faded octaves.
    #[inline(always)]
    fn offset(&self) -> T {
        let mut offset = T::ZERO;
        if self.settings.centred || self.spacing.is_some() {
            for octave in self.all_octaves() {
                let wanted = if self.settings.centred { T::ZERO } else { self.full_share(&octave) };
                offset += (wanted - self.share(&octave)) * self.term_mean(&octave);
            }
        }
        offset
    }

    #[inline(always)]
    fn profile(&self) -> Profile<T> {
        let ([mut min, mut max, mut mean], mut squares, mut fourths) =
            ([self.offset(); 3], T::ZERO, T::ZERO);
        for octave in self.all_octaves() {
            let (share, [least, most]) = (self.share(&octave), self.term_range(&octave));
            min += share * least;
            max += share * most;
            mean += share * self.term_mean(&octave);
            let square = (share * octave.carried[0]) * (share * octave.carried[0]);
            squares += square;
            fourths += square * square;
        }
        if self.settings.centred {
            mean = T::ZERO;
        } else if self.is_linear() && self.settings.normalised && self.is_whole() {
            // The sums above say the same, apart from rounding.
            (min, max, mean) = (self.source.min(), self.source.max(), self.source.mean());
        }
        let deviation = squares.sqrt() * self.statistics.deviation();
        // A sum nears the normal shape as its weight spreads over more octaves.
        let mut spread = T::from_f64(NORMAL_SPREAD);
        if self.is_linear() && deviation > T::ZERO && fourths > T::ZERO && fourths.is_finite() {
            spread += (self.source.mean_deviation() / self.source.deviation() - spread)
                * (fourths / (squares * squares));
        }
        Profile::uniform(min, max).with_moments(mean, deviation, deviation * spread)
    }
}

/// The octave of a plain sum that has only one, and so needs no plan.
#[inline(always)]
pub(super) fn only_layer<T: Real, const D: usize>(
    settings: &Settings,
    fractal: &Layer<T, D>,
) -> Layer<T, D> {
    Term::first(settings).layer(fractal, T::ONE)
}

/// The profile of a fractal, from that of its source.
#[cfg_attr(not(target_os = "none"), inline(never))]
#[cfg_attr(target_os = "none", inline)]
pub(crate) fn profile<T: Real>(
    settings: &Settings,
    shape: Shape,
    source: Profile<T>,
) -> Profile<T> {
    let profile = derived([&source], |[source]| {
        let profile = Plan::new(settings, shape, *source).profile();
        if settings.spacing.is_some() && settings.keep_range {
            with_whole_range(profile, (settings, shape), source)
        } else {
            profile
        }
    });
    if shape == Shape::Plain || source.is_known() {
        profile
    } else {
        // The other shapes scale each octave by its range, and are bounded only if that holds.
        profile
            .with_bounds([-T::INFINITY, T::INFINITY], source.is_guessed())
            .lacking_range(source.lacks_range())
    }
}

/// The moments of a fractal with faded octaves, in the range that it has without `antialias`.
#[cold]
fn with_whole_range<T: Real>(
    faded: Profile<T>,
    (settings, shape): (&Settings, Shape),
    source: &Profile<T>,
) -> Profile<T> {
    let whole = Plan::new(&Settings { spacing: None, ..*settings }, shape, *source).profile();
    whole.with_moments(whole.mean(), faded.deviation(), faded.mean_deviation())
}
