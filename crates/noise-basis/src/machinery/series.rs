//! One point of a fractal that has not been prepared.
//!
//! The kernel works out the octaves itself, so that they never pass through memory.

use noise_math::lanes::{Lanes, MOST_LANES, One, Simd, Words};
use noise_math::{Parameter, Real, derive_seed};

use super::formula::{Formula, unrolled};
use super::point::{Evaluated, SHORT};
use super::widths::{HAS_SWEEP, is_everyday};
use super::{Fold, Folding, SMALL_STACK, Shape};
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
    pub first_octaves: &'a FirstOctaves,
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
pub struct FirstOctaves {
    frequencies: [f32; Self::LEN],
    weights: [f32; Self::LEN],
    /// 1 over the sum of all the weights.
    pub per_total: f32,
}

impl FirstOctaves {
    const LEN: usize = if SMALL_STACK { 0 } else { SHORT };

    /// Whether a series in this float has one.
    #[inline(always)]
    pub const fn serves<T: Real>() -> bool {
        !SMALL_STACK && !T::IS_DOUBLE && !T::IS_TRACED
    }

    /// Takes the first frequency, the two ratios, and the number of octaves.
    #[inline(always)]
    pub const fn new(mut frequency: f32, [lacunarity, gain]: [f32; 2], count: u32) -> Self {
        let mut first_octaves =
            Self { frequencies: [0.0; Self::LEN], weights: [0.0; Self::LEN], per_total: 0.0 };
        let (mut weight, mut index) = (1.0, 0);
        while index != Self::LEN {
            (first_octaves.frequencies[index], first_octaves.weights[index]) = (frequency, weight);
            (frequency, weight, index) = (frequency * lacunarity, weight * gain, index + 1);
        }
        if const { !SMALL_STACK } {
            let (mut total, mut weight, mut index) = (0.0, 1.0, 0);
            while index < count && index < super::MOST_LAYERS as u32 {
                (total, weight, index) = (total + weight, weight * gain, index + 1);
            }
            first_octaves.per_total = 1.0 / total;
        }
        first_octaves
    }
}

impl core::fmt::Debug for FirstOctaves {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.write_str("..")
    }
}

/// Octaves in one vector.
const TURN: usize = if MOST_LANES < SHORT { MOST_LANES } else { SHORT };

type Kernel<T, const D: usize, Found> = fn(&Options<T>, &Series<'_, T, D>) -> Found;

/// The kernels of a basis: for the value, and for the gradient too.
pub(super) struct Kernels<T, const D: usize> {
    value: Kernel<T, D, T>,
    gradient: Kernel<T, D, (T, [T; D])>,
}

impl<T: Real, const D: usize> Kernels<T, D> {
    #[inline(always)]
    pub(super) fn run<const GRADIENT: bool>(
        &self,
        options: &Options<T>,
        series: &Series<'_, T, D>,
    ) -> (T, [T; D]) {
        if const { GRADIENT } {
            (self.gradient)(options, series)
        } else {
            ((self.value)(options, series), *series.point)
        }
    }
}

/// A basis's kernels, if it has them on these vectors. On x86 they need AVX2.
pub(super) const fn kernels<F: Formula, S: Simd, const D: usize>() -> Option<Kernels<S::Real, D>> {
    if HAS_SWEEP && F::IS_COMMON && is_everyday::<S::Real, D>() && S::LEN >= TURN {
        Some(Kernels { value: value::<F, S, D>, gradient: gradient::<F, S, D> })
    } else {
        None
    }
}

#[inline(never)]
fn value<F: Formula, S: Simd, const D: usize>(
    options: &Options<S::Real>,
    series: &Series<'_, S::Real, D>,
) -> S::Real {
    // A point is quick only if it takes few instructions, so the shortest series have functions of their own.
    macro_rules! apart {
        ($FEW:literal, $count:expr) => {
            S::apart(
                #[inline(always)]
                move || fold::<F, S, D, 0, $FEW>(options, series, $count).0,
            )
        };
    }
    if const { F::FEW[D - 1] == 2 && S::Short::LEN == SHORT } && series.count <= 2 {
        apart!(true, series.count.min(2))
    } else if series.count <= TURN {
        apart!(false, series.count.min(TURN))
    } else {
        apart!(false, series.count)
    }
}

#[inline(never)]
fn gradient<F: Formula, S: Simd, const D: usize>(
    options: &Options<S::Real>,
    series: &Series<'_, S::Real, D>,
) -> (S::Real, [S::Real; D]) {
    S::apart(
        #[inline(always)]
        move || fold::<F, S, D, 4, false>(options, series, series.count),
    )
}

/// Folds `count` octaves, a vector at a time. In a common formula a seed sets only the keys, and an
/// amplitude scales the height.
#[inline(always)]
fn fold<F: Formula, S: Simd, const D: usize, const SLOPES: usize, const FEW: bool>(
    options: &Options<S::Real>,
    series: &Series<'_, S::Real, D>,
    count: usize,
) -> (S::Real, [S::Real; D]) {
    let Series { layer, first_octaves, fold, .. } = *series;
    let unit = layer.with_period([S::Real::ZERO; D]).with_amplitude(S::Real::ONE).with_seed(0);
    let mut lists = [[S::Real::ZERO; TURN]; 2];
    for lane in 0..TURN {
        lists[0][lane] = S::Real::from_f32(first_octaves.frequencies[lane]);
        lists[1][lane] = S::Real::from_f32(first_octaves.weights[lane]);
    }
    let (mut frequencies, mut weights) =
        (Lanes::<S::Short>::load(&lists[0]), Lanes::<S::Short>::load(&lists[1]));
    let (mut first, mut folding) = (0, Folding::new(fold));
    loop {
        let (used, shares) =
            ((count - first).clamp(1, TURN), weights * Lanes::splat(series.normaliser));
        let mut octaves = F::setup(options, &unit).octave.lanes::<S::Short, D>();
        write_keys::<S, D>(&mut octaves.keys, layer.seed(), first, used);
        unrolled!(axis < D => { octaves.frequency[axis] = octaves.frequency[axis] * frequencies; });
        if fold.shape == Shape::Plain {
            octaves.height = shares * octaves.height;
        }
        let mut found = Evaluated::<_, TURN, SLOPES>::BLANK;
        shares.store(&mut found.shares);
        found.evaluate::<F, S::Short, D, FEW>(options, &octaves, series.point);
        found.join(used, fold, &mut folding);
        first += TURN;
        if first >= count {
            return folding.result();
        }
        // Each octave rounds from the one before, so a lane takes as many products as it lies further on.
        frequencies = Lanes::splat(frequencies.to_array()[TURN - 1]);
        weights = Lanes::splat(weights.to_array()[TURN - 1]);
        for lane in 0..TURN.min(count - first) {
            let later = Lanes::number(lane as f64).le(Lanes::counting());
            frequencies =
                later.select(frequencies * Lanes::splat(series.lacunarity.get()), frequencies);
            weights = later.select(weights * Lanes::splat(series.gain.get()), weights);
        }
    }
}

/// Writes the keys of `used` octaves of a fractal's seed, from the one with the index `first` on.
#[inline(always)]
fn write_keys<S: Simd, const D: usize>(
    keys: &mut [Words<S::Short>; 4],
    seed: u64,
    first: usize,
    used: usize,
) {
    let of_lane = |lane: usize| hash::keys::<S::Real, D>(derive_seed(seed, (first + lane) as u64));
    // Seeds are mixed in 64 bits, which only the widest vectors multiply in one step.
    if used <= if S::LEN > TURN { 2 } else { 5 } {
        for lane in 0..used {
            let (found, later) =
                (of_lane(lane), Lanes::<S::Short>::number(lane as f64).le(Lanes::counting()));
            unrolled!(axis < D => { keys[axis] = later.select_words(Words::splat(found[axis]), keys[axis]); });
        }
    } else {
        let mut lists = [[S::Real::ZERO; TURN]; D];
        for lane in 0..TURN {
            let found = of_lane(lane);
            unrolled!(axis < D => { lists[axis][lane] = Words::<One<_>>::splat(found[axis]).carried().get(); });
        }
        unrolled!(axis < D => { keys[axis] = Lanes::load(&lists[axis]).to_words(); });
    }
}
