//! From a seed and a lattice point to random bits. Nothing here can change without changing every seed.
//!
//! Each axis is hashed alone, which a cell's corners share, and a corner costs one multiplication.

use noise_math::lanes::{Lanes, Mask, One, Simd, Words};
use noise_math::{Real, derive_seed};

use crate::Layer;
use crate::machinery::Octave;
use crate::machinery::formula::{OctaveLanes, Setup, unrolled};

/// The fractional parts of √2, √3, √5 and √11, made odd. Strides drawn from the seed would save an
/// addition, but about one in a thousand would leave streaks.
pub(super) const STRIDES: [u32; 4] = [0x6A09_E667, 0xBB67_AE85, 0x3C6E_F373, 0x510E_527F];

/// A seed's key for each axis.
#[inline(always)]
pub(crate) fn keys<T: Real, const D: usize>(seed: u64) -> [u32; 4] {
    let first = derive_seed(seed, 0);
    let second = if const { D > 2 } { derive_seed(first, 0) } else { 0 };
    let mut keys = [first as u32, (first >> 32) as u32, second as u32, (second >> 32) as u32];
    unrolled!(axis < D => {
        // The key cancels the bias in a cell's index.
        keys[axis] = keys[axis].wrapping_sub(Lanes::<One<T>>::INDEX_BIAS.wrapping_mul(STRIDES[axis]));
    });
    keys
}

/// A layer's lattice, for a formula whose value is multiplied by `height`.
#[inline(always)]
pub(super) fn lattice<T: Real, const D: usize>(layer: &Layer<T, D>, height: T) -> Setup<T, D> {
    const { assert!(D >= 1 && D <= 4, "the built-in noises have 1 to 4 dimensions") };
    let keys = keys::<T, D>(layer.seed());
    let mut octave = Octave { frequency: [T::ZERO; 4], keys, height, share: T::ONE };
    let (mut periods, mut periodic) = ([[T::ZERO; 2]; D], false);
    unrolled!(axis < D => {
        octave.frequency[axis] = layer.frequency()[axis];
        let period = layer.period()[axis];
        if period != T::ZERO {
            // Stretched a little if need be, so that a period holds a whole number of cells.
            let cells = period.round_ties_even_scalar().greater(T::ONE);
            (periods[axis], periodic) = ([cells, T::ONE / cells], true);
            octave.frequency[axis] *= cells / period;
        }
    });
    Setup { octave, period: if periodic { Some(periods) } else { None } }
}

/// A whole number of cells along one axis, in each lane.
#[derive(Clone, Copy)]
pub(super) struct Hop<S: Simd> {
    /// That number plus ½: the way from a lattice line to the centre of the cell so many further on.
    pub(super) centre: Lanes<S>,
    /// The axis's key, plus that many strides.
    key: Words<S>,
}

impl<S: Simd> Hop<S> {
    #[inline(always)]
    pub(super) fn select(mask: Mask<S>, yes: Self, no: Self) -> Self {
        Self { centre: mask.select(yes.centre, no.centre), key: mask.select_words(yes.key, no.key) }
    }
}

impl<S: Simd, const D: usize> OctaveLanes<'_, S, D> {
    #[inline(always)]
    pub(super) fn hop(&self, axis: usize, cells: i32) -> Hop<S> {
        Hop {
            centre: Lanes::splat(S::Real::from_i32(cells) + S::Real::HALF),
            key: self.keys[axis] + (cells as u32).wrapping_mul(STRIDES[axis]),
        }
    }

    /// The hashes of the lattice lines that lie these hops on from the whole number `cell`.
    #[inline(always)]
    pub(super) fn lines<const N: usize>(
        &self,
        axis: usize,
        cell: Lanes<S>,
        hops: [Hop<S>; N],
    ) -> [Words<S>; N] {
        let mut lines = [cell.biased_index() * STRIDES[axis]; N];
        if let Some(period) = self.period {
            core::hint::cold_path();
            let [cells, per_period] = period[axis];
            unrolled!(line < N => {
                let turns = (cell + hops[line].centre) * Lanes::splat(per_period) - Lanes::number(0.5);
                lines[line] = (cell - Lanes::splat(cells) * turns.nearest()).biased_index() * STRIDES[axis];
            });
        }
        unrolled!(line < N => { lines[line] = mixed(axis, lines[line] + hops[line].key); });
        lines
    }

    /// The hashes of the lines on both sides of a cell.
    #[inline(always)]
    pub(super) fn sides(&self, axis: usize, cell: Lanes<S>) -> [Words<S>; 2] {
        self.lines(axis, cell, [self.hop(axis, 0), self.hop(axis, 1)])
    }

    /// The hash of a lattice point, from those of its lines. The top bits are the best.
    #[inline(always)]
    pub(super) fn point(&self, [x, y, z, w]: [Words<S>; 4]) -> Words<S> {
        if const { D == 1 } {
            // With no other rows to average over, one more round is needed.
            remix(x * (self.keys[1] | 1), STRIDES[1])
        } else if const { D == 2 } {
            x * y
        } else if const { D == 3 } {
            x * (y ^ z)
        } else {
            (x ^ w) * (y ^ z)
        }
    }
}

/// The hash of a lattice line, from its number times the stride, plus the key.
#[inline(always)]
pub(super) fn mixed<S: Simd>(axis: usize, bits: Words<S>) -> Words<S> {
    // Lines that `point` joins by xor must mix differently, or steps of 2³¹ on both would
    // cancel. Both of its factors must be odd, or the product would lose low bits.
    if axis < 2 { bits.xor_or(bits >> 15, 1) } else { bits.xor_and(bits >> 14, !1) }
}

/// More bits from a hash. It keeps 0.
#[inline(always)]
pub(super) fn remix<S: Simd>(hash: Words<S>, multiplier: u32) -> Words<S> {
    (hash ^ (hash >> 15)) * multiplier
}

/// The factor that takes a hash, read as a signed number, to [−1, 1].
pub(super) const PER_SIGNED: f64 = 1.0 / 2_147_483_648.0;

/// The gradient at a lattice point, assembled from the hash's bits so that it needs no table.
///
/// Each set has zero mean and the same variance in every direction.
///
/// | Dimensions | Gradients |
/// |---|---|
/// | 1 | uniform in [−1, 1] |
/// | 2 | (±1, ±½) and (±½, ±1) |
/// | 3 | (±2, 0, ±√2) and (0, ±2, ±√2): a cube's corners, turned so that none points along a diagonal |
/// | 4 | (±2, 0) or (0, ±2) in each pair of axes |
#[inline(always)]
pub(super) fn gradient<S: Simd, const D: usize>(hash: Words<S>) -> [Lanes<S>; 4] {
    const SIGN: u32 = 0x8000_0000;
    const TWO: u32 = 2.0_f32.to_bits();
    const HALF: u32 = 0.5_f32.to_bits();
    /// The exponent bit that turns ½ into 1.
    const DOUBLE: u32 = 1.0_f32.to_bits() - HALF;
    if const { D == 1 } {
        [hash.signed() * Lanes::number(PER_SIGNED); 4]
    } else if const { D == 2 } {
        // The sum flips `DOUBLE`, and flips the sign if the next bit down is set.
        let y = ((hash + (TWO | DOUBLE)) & (SIGN | DOUBLE) | HALF).as_f32();
        [(hash & (SIGN | DOUBLE) | HALF).as_f32(), y, y, y]
    } else {
        let low = (hash << 2) & (SIGN | TWO);
        let (x, y) = (low.as_f32(), (low ^ TWO).as_f32());
        if const { D == 3 } {
            [x, y, (hash & SIGN | core::f32::consts::SQRT_2.to_bits()).as_f32(), y]
        } else {
            let high = hash & (SIGN | TWO);
            [x, y, high.as_f32(), (high ^ TWO).as_f32()]
        }
    }
}

/// `sum + factor * slope`, for a gradient's part along `axis`. Most are powers of two, whose products are exact.
#[inline(always)]
pub(super) fn add_slope<S: Simd, const D: usize>(
    axis: usize,
    sum: Lanes<S>,
    factor: Lanes<S>,
    slope: Lanes<S>,
) -> Lanes<S> {
    if D == 1 || (D == 3 && axis == 2) {
        sum + factor * slope
    } else {
        sum.add_exact_product(factor, slope)
    }
}

/// Where whole-number coordinates fall within a cell, on each axis. At a lattice point a gradient
/// noise is 0 and a value noise is flat, so they are kept well away, and from halves and quarters too.
pub(super) const SHIFTS: [f32; 4] = [0.381_966, 0.585_786_4, 0.442_695, 0.618_034];

/// The cell of a shifted lattice that holds `x`, and how far across it `x` lies, from 0 to 1.
///
/// If `KEEP`, the shift survives at coordinates too large to hold it. The fraction can then stray
/// from [0, 1] by ⅛, which only gradient noise tolerates.
#[inline(always)]
pub(super) fn locate<S: Simd, const KEEP: bool>(axis: usize, x: Lanes<S>) -> (Lanes<S>, Lanes<S>) {
    locate_by::<S, KEEP>([single(SHIFTS[axis]), single(SHIFTS[axis] - 0.5)], x)
}

/// As [`locate`], given each lane's shift, and that less ½.
#[inline(always)]
pub(super) fn locate_by<S: Simd, const KEEP: bool>(
    [shift, to_centre]: [Lanes<S>; 2],
    x: Lanes<S>,
) -> (Lanes<S>, Lanes<S>) {
    let moved = x + to_centre;
    let cell = moved.nearest();
    (cell, if const { KEEP } { (x - cell) + shift } else { (moved - cell) + single(0.5) })
}

/// A constant that has the same value in both floats.
#[inline(always)]
pub(super) fn single<S: Simd>(value: f32) -> Lanes<S> {
    Lanes::splat(S::Real::from_f32(value))
}

/// Whether cells lie near enough to the origin for their neighbours' numbers and centres to be exact.
#[inline(always)]
pub(super) fn is_near<S: Simd>(cell: Lanes<S>) -> Mask<S> {
    cell.abs().lt(Lanes::splat(S::Real::from_f32(0.25) / S::Real::EPSILON))
}

/// Keeps rounding from carrying a basis's worst case past ±1.
pub(super) const HEADROOM: f32 = 0.9999;
