//! One point of a fractal that has not been prepared.
//!
//! The kernel works out the octaves itself, so that they never pass through memory.

use core::marker::PhantomData;

use noise_math::lanes::{self, Job, Lanes, Simd, one};
use noise_math::{Real, derive_seed};

use super::formula::{Formula, unrolled};
use super::point::BANK;
use super::{Fold, SMALL_STACK, Shape, Step};
use crate::Layer;
use crate::bases::Options;

/// Octaves whose frequencies and weights are geometric series, at a point.
#[derive(Clone, Copy, Debug)]
pub struct Series<'a, T, const D: usize> {
    /// The fractal's own layer.
    pub layer: &'a Layer<T, D>,
    /// The number of octaves, which is at least 1.
    pub count: usize,
    /// The first octave's frequency, and the ratio of each to the one before.
    pub frequencies: [T; 2],
    /// The factor that takes weights to shares, and the ratio of each weight to the one before.
    pub shares: [T; 2],
    /// How they are joined.
    pub fold: Fold<T>,
    /// Where.
    pub point: [T; D],
}

/// The fold of the octaves, if there is a kernel for them and they fit one vector.
#[inline(always)]
pub(crate) fn value<F: Formula, T: Real, const D: usize>(
    options: &Options<T>,
    series: &Series<'_, T, D>,
) -> Option<T> {
    if const { SMALL_STACK || T::IS_DOUBLE || D < 2 || D > 3 } {
        None
    } else {
        kernel::<F, T, D>(options, series)
    }
}

#[cfg_attr(precompile = "common", inline(never))]
#[cfg_attr(not(precompile = "common"), inline)]
pub(crate) fn kernel<F: Formula, T: Real, const D: usize>(
    options: &Options<T>,
    series: &Series<'_, T, D>,
) -> Option<T> {
    lanes::run(Across::<F, T, D>(options, series, PhantomData))
}

struct Across<'a, F, T, const D: usize>(&'a Options<T>, &'a Series<'a, T, D>, PhantomData<F>);

impl<T, const D: usize> Series<'_, T, D> {
    /// No kernel takes more octaves.
    pub const MOST: usize = BANK;
}

impl<F: Formula, T: Real, const D: usize> Job<T> for Across<'_, F, T, D> {
    type Output = Option<T>;
    const AVX512: bool = false;
    const SSE2: bool = false;

    #[inline(always)]
    fn run<S: Simd<Real = T, Part = S>>(self) -> Option<T> {
        let Self(options, series, _) = self;
        let Series {
            layer,
            count,
            frequencies: [mut frequency, lacunarity],
            shares: [normaliser, gain],
            ..
        } = *series;
        let (fold, is_plain) = (&series.fold, matches!(series.fold.shape, Shape::Plain));
        if const { S::LEN == 1 } || count > S::LEN.min(BANK) || layer.period() != [T::ZERO; D] {
            return None;
        }
        let unwrapped = layer.with_period([T::ZERO; D]);
        macro_rules! octave {
            ($index:expr, $amplitude:expr) => {{
                let layer =
                    unwrapped.scaled([frequency; D]).with_seed(derive_seed(layer.seed(), $index));
                F::setup(options, &layer.with_amplitude(if is_plain { $amplitude } else { T::ONE }))
                    .octave
            }};
        }
        let (mut octaves, mut weight) = (octave!(0, normaliser).lanes::<S, D>(), T::ONE);
        let mut places = Lanes::<S>::counting();
        for index in 1..count {
            (frequency, weight, places) =
                (frequency * lacunarity, weight * gain, places - Lanes::number(1.0));
            octaves.replace(
                places.eq(Lanes::number(0.0)),
                &octave!(index as u64, weight * normaliser),
            );
        }
        // The amplitudes between lie between.
        if is_plain
            && !(F::may_fuse::<T, D>(normaliser) && F::may_fuse::<T, D>(weight * normaliser))
        {
            return None;
        }

        let (mut point, mut values) = ([places; D], [T::ZERO; BANK]);
        unrolled!(axis < D => { point[axis] = Lanes::splat(series.point[axis]); });
        F::evaluate::<S, D, false>(options, &octaves, point).0.store(&mut values);
        let (mut tally, mut weight) = (fold.begin(), T::ONE);
        if is_plain {
            return Some(values[1..count].iter().fold(values[0], |sum, &value| sum + value));
        }
        for &value in &values[..count] {
            fold.add(Step { share: weight * normaliser, weight }, one(value), &mut tally);
            weight *= gain;
        }
        Some(tally.sum.get())
    }
}
