//! One point of a fractal that has not been prepared.
//!
//! The kernel works out the octaves itself, so that they never pass through memory.

use noise_core::machinery::engine::{Evaluated, SHORT, SeriesKernels, Settings};
use noise_core::machinery::{Folding, Series, Shape};
use noise_math::lanes::{Lanes, MOST_LANES, One, Simd, Words, unrolled};
use noise_math::{Real, derive_seed};

use super::formula::{Formula, OctaveLanes};
use super::point::evaluate;
use super::widths::{HAS_SWEEP, is_everyday};
use crate::bases::{Options, hash};

/// Octaves in one vector.
const TURN: usize = if MOST_LANES < SHORT { MOST_LANES } else { SHORT };

/// A basis's kernels, if it has them on these vectors. On x86 they need AVX2.
pub(super) const fn kernels<F: Formula, S: Simd, const D: usize>()
-> Option<SeriesKernels<S::Real, D>> {
    if HAS_SWEEP && F::IS_COMMON && is_everyday::<S::Real, D>() && S::LEN >= TURN {
        Some(SeriesKernels { value: value::<F, S, D>, gradient: gradient::<F, S, D> })
    } else {
        None
    }
}

#[inline(never)]
fn value<F: Formula, S: Simd, const D: usize>(
    settings: &Settings<S::Real>,
    series: &Series<'_, S::Real, D>,
) -> S::Real {
    // A point is quick only if it takes few instructions, so the shortest series have functions of their own.
    macro_rules! apart {
        ($FEW:literal, $count:expr) => {
            S::apart(
                #[inline(always)]
                move || fold::<F, S, D, 0, $FEW>(settings, series, $count).0,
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
    settings: &Settings<S::Real>,
    series: &Series<'_, S::Real, D>,
) -> (S::Real, [S::Real; D]) {
    S::apart(
        #[inline(always)]
        move || fold::<F, S, D, 4, false>(settings, series, series.count),
    )
}

/// Folds `count` octaves, a vector at a time. In a common formula a seed sets only the keys, and an
/// amplitude scales the height.
#[inline(always)]
fn fold<F: Formula, S: Simd, const D: usize, const SLOPES: usize, const FEW: bool>(
    settings: &Settings<S::Real>,
    series: &Series<'_, S::Real, D>,
    count: usize,
) -> (S::Real, [S::Real; D]) {
    let Series { layer, first_octaves, fold, .. } = *series;
    let options = &Options::from(settings);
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
        let mut octaves = OctaveLanes::<S::Short, D>::of(&F::setup(options, &unit).octave);
        write_keys::<S, D>(&mut octaves.keys, layer.seed(), first, used);
        unrolled!(axis < D => { octaves.frequency[axis] = octaves.frequency[axis] * frequencies; });
        if fold.shape == Shape::Plain {
            octaves.height = shares * octaves.height;
        }
        let mut found = Evaluated::<_, TURN, SLOPES>::BLANK;
        shares.store(&mut found.shares);
        evaluate::<F, S::Short, D, TURN, SLOPES, FEW>(options, &octaves, series.point, &mut found);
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
