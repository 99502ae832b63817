//! One point of a fractal that has not been prepared.
//!
//! The kernel works out the octaves itself, so that they never pass through memory.

use core::marker::PhantomData;

use noise_math::lanes::{self, Job, Lanes, MOST_LANES, One, Simd, Words, one};
use noise_math::{Parameter, Real, derive_seed};

use super::formula::{Formula, unrolled};
use super::point::BANK;
use super::widths::{HAS_SWEEP, IS_LEAN};
use super::{Fold, SMALL_STACK, Shape, Step, Tally};
use crate::Layer;
use crate::bases::{Options, hash};

/// Octaves whose frequencies and weights are geometric series, at a point.
///
/// It borrows its numbers. A kernel would load several copies at once, and wait for all their stores.
#[derive(Clone, Copy, Debug)]
pub struct Series<'a, T, const D: usize> {
    /// The fractal's own layer.
    pub layer: &'a Layer<T, D>,
    /// The number of octaves, which is at least 1.
    pub count: usize,
    /// The first octaves' frequencies and weights.
    pub opening: &'a Opening,
    /// The ratio of each frequency to the one before.
    pub lacunarity: &'a Parameter,
    /// The ratio of each weight to the one before.
    pub gain: &'a Parameter,
    /// The factor that takes weights to shares.
    pub normaliser: T,
    /// How they are joined.
    pub fold: &'a Fold<T>,
    /// Where.
    pub point: &'a [T; D],
}

/// The start of a series in `f32`. It follows from the settings alone, so a point need not wait for it.
#[derive(Clone, Copy, PartialEq)]
pub struct Opening {
    frequencies: [f32; Self::LEN],
    weights: [f32; Self::LEN],
    /// 1 over the sum of all the weights.
    pub per_total: f32,
}

impl Opening {
    const LEN: usize = if SMALL_STACK { 0 } else { BANK };

    /// Whether a series in this float has one.
    #[inline(always)]
    pub const fn serves<T: Real>() -> bool {
        !SMALL_STACK && !T::IS_DOUBLE
    }

    /// Takes the first frequency, the two ratios, and the number of octaves.
    #[inline(always)]
    pub const fn new(mut frequency: f32, [lacunarity, gain]: [f32; 2], count: u32) -> Self {
        let mut opening =
            Self { frequencies: [0.0; Self::LEN], weights: [0.0; Self::LEN], per_total: 0.0 };
        let (mut weight, mut index) = (1.0, 0);
        while index != Self::LEN {
            (opening.frequencies[index], opening.weights[index]) = (frequency, weight);
            (frequency, weight, index) = (frequency * lacunarity, weight * gain, index + 1);
        }
        if const { !SMALL_STACK } {
            let (mut total, mut weight, mut index) = (0.0, 1.0, 0);
            while index < count && index < super::MOST_LAYERS as u32 {
                (total, weight, index) = (total + weight, weight * gain, index + 1);
            }
            opening.per_total = 1.0 / total;
        }
        opening
    }

    /// The frequency and the weight of one of the first octaves.
    #[inline(always)]
    pub fn octave<T: Real>(&self, index: usize) -> [T; 2] {
        [T::from_f32(self.frequencies[index]), T::from_f32(self.weights[index])]
    }
}

impl core::fmt::Debug for Opening {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.write_str("..")
    }
}

/// Octaves in one vector.
const TURN: usize = if MOST_LANES < BANK { MOST_LANES } else { BANK };

/// Whether a basis has a kernel for a series. On x86 it needs AVX2.
pub(super) const fn exists<F: Formula, T: Real, const D: usize>() -> bool {
    HAS_SWEEP && !IS_LEAN && F::IS_COMMON && !T::IS_DOUBLE && (D == 2 || D == 3)
}

/// The fold of the octaves, if there is a kernel for them.
#[inline(always)]
pub(crate) fn value<F: Formula, T: Real, const D: usize>(
    options: &Options<T>,
    series: &Series<'_, T, D>,
) -> Option<T> {
    if const { exists::<F, T, D>() } {
        if series.layer.period() == [T::ZERO; D] {
            kernel::<F, T, D>(options, series)
        } else {
            None
        }
    } else {
        None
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

impl<F: Formula, T: Real, const D: usize> Job<T> for Across<'_, F, T, D> {
    type Output = Option<T>;
    const SSE2: bool = false;

    #[inline(always)]
    fn run<S: Simd<Real = T, Part = S>>(self) -> Option<T> {
        if const { S::LEN < TURN } {
            return None;
        }
        let Self(options, series, _) = self;
        let first =
            Progress { index: 0, frequency: T::ONE, weight: T::ONE, tally: series.fold.begin() };
        if series.count <= TURN {
            return Some(turn::<F, S, D>(options, series, first)?.tally.sum.get());
        }
        S::aside(
            #[inline(always)]
            move || {
                let mut progress = first;
                while progress.index < series.count {
                    progress = turn::<F, S, D>(options, series, progress)?;
                }
                Some(progress.tally.sum.get())
            },
        )
    }
}

/// How far the work on a series has come.
#[derive(Clone, Copy)]
struct Progress<T: Real> {
    /// Those of the next octave. The first vector takes its own from the opening.
    index: usize,
    frequency: T,
    weight: T,
    tally: Tally<One<T>>,
}

/// Takes in a vector of octaves. In a common formula a seed sets only the keys, and an amplitude
/// scales the height.
#[inline(always)]
fn turn<F: Formula, S: Simd, const D: usize>(
    options: &Options<S::Real>,
    series: &Series<'_, S::Real, D>,
    Progress { index, frequency, weight, mut tally }: Progress<S::Real>,
) -> Option<Progress<S::Real>> {
    let Series { layer, normaliser, fold, .. } = *series;
    let (lacunarity, gain) = (series.lacunarity.get(), series.gain.get());
    let is_plain = matches!(fold.shape, Shape::Plain);
    let unit = layer.with_period([S::Real::ZERO; D]).with_amplitude(S::Real::ONE);
    let seed = |lane: usize| derive_seed(layer.seed(), (index + lane) as u64);
    let mut octaves = F::setup(options, &unit.with_seed(0)).octave.lanes::<S::Short, D>();
    let used = series.count.wrapping_sub(index).clamp(1, TURN);
    // Seeds are mixed in 64 bits, which only the widest vectors multiply in one step.
    let is_few = used <= if S::LEN > TURN { 2 } else { 5 };
    let (mut frequencies, mut weights) = (Lanes::splat(frequency), Lanes::splat(weight));
    if index == 0 {
        let mut lists = [[weight; TURN]; 2];
        for lane in 0..TURN {
            [lists[0][lane], lists[1][lane]] = series.opening.octave(lane);
        }
        (frequencies, weights) = (Lanes::load(&lists[0]), Lanes::load(&lists[1]));
    }
    let from = Lanes::<S::Short>::counting();
    for lane in 1..if index > 0 { used } else { 0 } {
        let later = Lanes::number(lane as f64).le(from);
        frequencies = later.select(frequencies * Lanes::splat(lacunarity), frequencies);
        weights = later.select(weights * Lanes::splat(gain), weights);
    }
    if is_few {
        for lane in 0..used {
            let (keys, later) =
                (hash::keys::<S::Real, D>(seed(lane)), Lanes::number(lane as f64).le(from));
            unrolled!(axis < D => { octaves.keys[axis] = later.select_words(Words::splat(keys[axis]), octaves.keys[axis]); });
        }
    } else {
        let mut keys = [[weight; TURN]; D];
        for lane in 0..TURN {
            let found = hash::keys::<S::Real, D>(seed(lane));
            unrolled!(axis < D => { keys[axis][lane] = Words::<One<_>>::splat(found[axis]).carried().get(); });
        }
        unrolled!(axis < D => { octaves.keys[axis] = Lanes::load(&keys[axis]).to_words(); });
    }
    let (shares, mut point) = (weights * Lanes::splat(normaliser), [weights; D]);
    unrolled!(axis < D => {
        octaves.frequency[axis] = octaves.frequency[axis] * frequencies;
        point[axis] = Lanes::splat(series.point[axis]);
    });
    if is_plain {
        octaves.height = shares * octaves.height;
    }
    let (mut values, mut lists) = ([weight; TURN], [[weight; TURN]; 3]);
    F::evaluate::<S::Short, D, false>(options, &octaves, point).0.store(&mut values);
    unrolled!(list < 3 => { [shares, weights, frequencies][list].store(&mut lists[list]); });
    let [shares, weights, frequencies] = &lists;
    if !is_plain {
        for lane in 0..used {
            fold.add(
                Step { share: shares[lane], weight: weights[lane] },
                one(values[lane]),
                &mut tally,
            );
        }
    // The amplitudes between lie between.
    } else if F::may_fuse::<_, D>(shares[0]) && F::may_fuse::<_, D>(shares[used - 1]) {
        for lane in 0..TURN {
            tally.sum = tally.sum + one(values[lane]);
            if lane + 1 == used {
                break;
            }
        }
    } else {
        return None;
    }
    let (frequency, weight) = (frequencies[TURN - 1] * lacunarity, weights[TURN - 1] * gain);
    Some(Progress { index: index + TURN, frequency, weight, tally })
}
