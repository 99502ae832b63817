//! What follows from a fractal's settings and its source's profile: the share of each octave.

use core::marker::PhantomData;

use noise_basis::{Layer, Profile, Real};
use noise_math::derive_seed;

use super::Settings;
use super::kind::Kind;
use crate::output::NORMAL_SPREAD;

pub(super) struct Plan<'a, T, K> {
    settings: &'a Settings,
    source: Profile<T>,
    /// 1 over the source's farthest reach from its mean, which scales a value to b.
    pub(super) per_reach: T,
    /// The mean of |b| and of b².
    moments: [T; 2],
    normaliser: T,
    kind: PhantomData<K>,
}

#[derive(Clone, Copy)]
pub(super) struct Octave<T> {
    index: u32,
    frequency: T,
    /// gainᵏ.
    pub(super) weight: T,
    /// The mean and the most of the factor that earlier octaves put on this one.
    carried: [T; 2],
}

impl<T: Real> Octave<T> {
    /// This octave of a fractal's layer.
    #[inline(always)]
    pub(super) fn layer<const D: usize>(&self, fractal: &Layer<T, D>, amplitude: T) -> Layer<T, D> {
        let seed = derive_seed(fractal.seed(), self.index.into());
        fractal.scaled([self.frequency; D]).with_seed(seed).with_amplitude(amplitude)
    }
}

impl<'a, T: Real, K: Kind> Plan<'a, T, K> {
    #[inline(always)]
    pub(super) fn new(settings: &'a Settings, source: Profile<T>) -> Self {
        let reach = (source.max() - source.mean()).greater(source.mean() - source.min());
        let per_reach = if reach > T::ZERO && !K::LINEAR { T::ONE / reach } else { T::ONE };
        let deviation = source.deviation() * per_reach;
        let moments = [source.mean_deviation() * per_reach, deviation * deviation];
        let mut plan =
            Self { settings, source, per_reach, moments, normaliser: T::ONE, kind: PhantomData };
        if settings.normalised {
            let (mut low, mut high) = (T::ZERO, T::ZERO);
            for octave in plan.all_octaves() {
                let [least, most] =
                    if K::LINEAR { [T::ZERO, T::ONE] } else { plan.term_range(&octave) };
                let mean =
                    if settings.centred && !K::LINEAR { plan.term_mean(&octave) } else { T::ZERO };
                low += octave.weight * (least - mean);
                high += octave.weight * (most - mean);
            }
            plan.normaliser = T::ONE / if K::LINEAR { high } else { high.greater(-low) };
        }
        plan
    }

    /// What is taken from a value before it is scaled to b.
    #[inline(always)]
    pub(super) fn source_mean(&self) -> T {
        self.source.mean()
    }

    #[inline(always)]
    fn first_octave(&self) -> Octave<T> {
        Octave {
            index: 0,
            frequency: self.settings.frequency.get(),
            weight: T::ONE,
            carried: [T::ONE; 2],
        }
    }

    /// Returns `octave`, and moves it on to the next.
    #[inline(always)]
    fn advance(&self, octave: &mut Octave<T>) -> Octave<T> {
        let [mean, most] = K::carry_mean_and_max(self.moments[0], self.moments[1], octave.weight);
        let next = Octave {
            index: octave.index + 1,
            frequency: octave.frequency * self.settings.lacunarity.get(),
            weight: octave.weight * self.settings.gain.get(),
            carried: [octave.carried[0] * mean, octave.carried[1] * most],
        };
        core::mem::replace(octave, next)
    }

    #[inline(always)]
    fn all_octaves(&self) -> impl Iterator<Item = Octave<T>> {
        let mut next = self.first_octave();
        // A bad count is refused before sampling, but `profile` may be asked regardless.
        (0..self.settings.octaves.min(super::MAX_OCTAVES)).map(
            #[inline(always)]
            move |_| self.advance(&mut next),
        )
    }

    /// The layers of a [plain](Self::is_plain) fractal, in fours, which a basis can take in one vector.
    #[inline(always)]
    pub(super) fn for_each_four<const D: usize>(
        &self,
        fractal: &Layer<T, D>,
        mut visit: impl FnMut(&[Layer<T, D>]),
    ) {
        let (mut next, mut left) = (self.first_octave(), self.settings.octaves as usize);
        while left > 0 {
            let mut layers = [*fractal; 4];
            for layer in &mut layers {
                let octave = self.advance(&mut next);
                *layer = octave.layer(fractal, octave.weight * self.normaliser);
            }
            visit(&layers[..left.min(4)]);
            left = left.saturating_sub(4);
        }
    }

    /// The octaves that must be sampled, each with its factor in the sum. There is at least one, so
    /// that a point that is not finite gives NaN.
    #[inline(always)]
    pub(super) fn for_each_octave(&self, mut visit: impl FnMut(&Octave<T>, T)) {
        let first = self.settings.only.unwrap_or(0);
        for octave in self.all_octaves() {
            let share = self.share(&octave);
            let feeds_later =
                K::CASCADES && self.settings.only.is_none_or(|only| octave.index < only);
            if self.is_plain() || share != T::ZERO || octave.index == first || feeds_later {
                visit(&octave, share);
            }
        }
    }

    /// Whether every octave is there in full.
    #[inline(always)]
    pub(super) fn is_plain(&self) -> bool {
        self.settings.only.is_none() && self.settings.spacing.is_none()
    }

    /// An octave's factor in the sum, before any fading.
    #[inline(always)]
    fn full_share(&self, octave: &Octave<T>) -> T {
        let kept = self.settings.only.is_none_or(|only| only == octave.index);
        if kept { octave.weight * self.normaliser } else { T::ZERO }
    }

    #[inline(always)]
    fn share(&self, octave: &Octave<T>) -> T {
        let Some(spacing) = self.settings.spacing else { return self.full_share(octave) };
        let cells_per_sample = octave.frequency * spacing.get();
        let t =
            T::ONE.lesser(T::ZERO.greater(T::from_f32(2.0) - T::from_f32(4.0) * cells_per_sample));
        self.full_share(octave) * (t * t * (T::from_f32(3.0) - (t + t)))
    }

    /// The mean of wₖ·f(bₖ).
    #[inline(always)]
    fn term_mean(&self, octave: &Octave<T>) -> T {
        if K::LINEAR {
            self.source.mean()
        } else {
            octave.carried[0] * K::shape_moments(self.moments[0], self.moments[1])[0]
        }
    }

    #[inline(always)]
    fn term_range(&self, octave: &Octave<T>) -> [T; 2] {
        let [least, most] = K::SHAPE_RANGE;
        if K::LINEAR {
            [self.source.min(), self.source.max()]
        } else {
            [octave.carried[1] * T::from_f32(least), octave.carried[1] * T::from_f32(most)]
        }
    }

    /// The constant that centres the sum, or that stands in for the mean of faded octaves.
    #[inline(always)]
    pub(super) fn offset(&self) -> T {
        let mut offset = T::ZERO;
        if self.settings.centred || self.settings.spacing.is_some() {
            for octave in self.all_octaves() {
                let wanted = if self.settings.centred { T::ZERO } else { self.full_share(&octave) };
                offset += (wanted - self.share(&octave)) * self.term_mean(&octave);
            }
        }
        offset
    }

    #[inline]
    pub(super) fn profile(&self) -> Profile<T> {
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
        } else if K::LINEAR && self.settings.normalised && self.is_plain() {
            // The sums above say the same, but for rounding.
            (min, max, mean) = (self.source.min(), self.source.max(), self.source.mean());
        }
        let deviation = squares.sqrt() * K::shape_moments(self.moments[0], self.moments[1])[1];
        // A sum nears the normal shape as its weight spreads over more octaves.
        let mut spread = T::from_f64(NORMAL_SPREAD);
        if K::LINEAR && deviation > T::ZERO && fourths > T::ZERO && fourths.is_finite() {
            spread += (self.source.mean_deviation() / self.source.deviation() - spread)
                * (fourths / (squares * squares));
        }
        Profile::uniform(min, max).with_moments(mean, deviation, deviation * spread)
    }
}
