//! From a seed and a lattice point to random bits. Nothing here can change without changing every seed.
//!
//! Each axis is hashed alone, which a cell's corners share. A [`Hash`] says how, and how those are joined.

pub(crate) mod sides;
mod strong;
mod weak;

use noise_core::machinery::engine::Octave;
use noise_math::lanes::{Lanes, Mask, One, Simd, Words, unit, unrolled};
use noise_math::{Real, derive_seed};

pub(crate) use self::strong::Strong;
pub(crate) use self::weak::Weak;
use crate::Layer;
use crate::routes::formula::{OctaveLanes, Setup};

/// The fractional parts of √2, √3, √5 and √11, made odd. Strides drawn from the seed would save an
/// addition, but about one in a thousand would leave streaks.
pub(super) const STRIDES: [u32; 4] = [0x6A09_E667, 0xBB67_AE85, 0x3C6E_F373, 0x510E_527F];

/// What a lattice point holds.
pub(crate) trait Hash: Copy + 'static {
    /// Whether this is the hash of the refined bases.
    const IS_STRONG: bool;
    /// The greatest length of a gradient, by dimension.
    const LONGEST: [f32; 4];

    /// The hash of a lattice line, from its number times the stride, plus the key.
    fn line<S: Simd>(axis: usize, bits: Words<S>) -> Words<S>;

    /// The hash of a lattice point, from those of its lines. The top bits are the best.
    fn point<S: Simd, const D: usize>(
        octave: &OctaveLanes<'_, S, D>,
        lines: [Words<S>; 4],
    ) -> Words<S>;

    /// The gradient at a lattice point. It has zero mean, and the same variance in every direction.
    fn gradient<S: Simd, const D: usize>(hash: Words<S>) -> [Lanes<S>; 4];
}

/// A seed's key for each axis.
#[inline(always)]
pub(crate) fn keys<T: Real, const D: usize>(seed: u64) -> [u32; 4] {
    let first = derive_seed(seed, 0);
    let second = if const { D > 2 } { derive_seed(first, 0) } else { 0 };
    let mut keys = [first as u32, (first >> 32) as u32, second as u32, (second >> 32) as u32];
    unrolled!(axis < D => {
        keys[axis] = keys[axis].wrapping_sub(key_bias::<T>(axis));
    });
    keys
}

/// What is taken from a key, to cancel the bias in a cell's index.
#[inline(always)]
pub(crate) fn key_bias<T: Real>(axis: usize) -> u32 {
    Lanes::<One<T>>::INDEX_BIAS.wrapping_mul(STRIDES[axis])
}

/// A layer's lattice, for a formula whose value is multiplied by `height`.
#[inline(always)]
pub(super) fn lattice<T: Real, const D: usize>(layer: &Layer<T, D>, height: T) -> Setup<T, D> {
    const { assert!(D >= 1 && D <= 4, "the built-in noises have 1 to 4 dimensions") };
    let keys = keys::<T, D>(layer.seed());
    let mut octave = Octave { keys, height, share: T::ONE, ..Octave::default() };
    let (mut periods, mut periodic) = ([[T::ZERO; 2]; D], false);
    unrolled!(axis < D => {
        octave.frequency[axis] = layer.frequency()[axis];
        let period = layer.period()[axis];
        if period != T::ZERO {
            (periods[axis], periodic) = (fit_period(period, &mut octave.frequency[axis]), true);
        }
    });
    Setup { octave, period: if periodic { Some(periods) } else { None } }
}

/// Stretches an axis a little if need be, so that a period holds a whole number of cells. It gives
/// that number and its reciprocal.
#[inline]
fn fit_period<T: Real>(period: T, frequency: &mut T) -> [T; 2] {
    let cells = period.round_ties_even_scalar().greater(T::ONE);
    *frequency *= cells / period;
    [cells, T::ONE / cells]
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
        unit!(S, {
            Hop {
                centre: Lanes::splat(S::Real::from_i32(cells) + S::Real::HALF),
                key: self.keys[axis] + (cells as u32).wrapping_mul(STRIDES[axis]),
            }
        })
    }

    /// [`hop`](Self::hop), by a number of cells that differs between the lanes.
    #[cfg(feature = "_record")]
    pub(super) fn hop_by(&self, axis: usize, cells: Lanes<S>) -> Hop<S> {
        let whole = cells.biased_index() - Words::splat(Lanes::<S>::INDEX_BIAS);
        Hop { centre: cells + Lanes::number(0.5), key: self.keys[axis] + whole * STRIDES[axis] }
    }

    /// The hashes of the lattice lines that lie these hops on from the whole number `cell`.
    #[inline(always)]
    pub(super) fn lines<H: Hash, const N: usize>(
        &self,
        axis: usize,
        cell: Lanes<S>,
        hops: [Hop<S>; N],
    ) -> [Words<S>; N] {
        let mut lines = [strides_to(axis, cell); N];
        if let Some(period) = self.period {
            core::hint::cold_path();
            let period = period.on(axis);
            unrolled!(line < N => { lines[line] = strides_to(axis, wrapped(cell, hops[line].centre, period)); });
        }
        unrolled!(line < N => { lines[line] = keyed::<S, H>(axis, lines[line], hops[line].key); });
        lines
    }

    /// Whether the lines around these cells have the same hashes from whichever cell they are reached.
    /// A long period wraps a cell below 0 to one whose number is no longer exact.
    #[inline(always)]
    pub(super) fn neighbours_agree(&self, axis: usize, cell: Lanes<S>) -> Mask<S> {
        match self.period {
            Some(period) => is_near(cell) & is_near(period.on(axis)[0]),
            None => is_near(cell),
        }
    }

    /// The hashes of the lines on both sides of a cell.
    #[inline(always)]
    pub(super) fn sides<H: Hash>(&self, axis: usize, cell: Lanes<S>) -> [Words<S>; 2] {
        self.lines::<H, 2>(axis, cell, [self.hop(axis, 0), self.hop(axis, 1)])
    }
}

/// A cell's number times the axis's stride.
#[inline(always)]
fn strides_to<S: Simd>(axis: usize, cell: Lanes<S>) -> Words<S> {
    unit!(S, { cell.biased_index() * STRIDES[axis] })
}

/// A cell, moved by the whole periods that bring the centre of a [`Hop`] from it into the first.
#[inline(always)]
fn wrapped<S: Simd>(
    cell: Lanes<S>,
    centre: Lanes<S>,
    [cells, per_period]: [Lanes<S>; 2],
) -> Lanes<S> {
    unit!(S, {
        let turns = (cell + centre) * per_period - Lanes::number(0.5);
        cell - cells * turns.nearest()
    })
}

#[inline(always)]
fn keyed<S: Simd, H: Hash>(axis: usize, strides: Words<S>, key: Words<S>) -> Words<S> {
    unit!(S, { H::line(axis, strides + key) })
}

/// More bits from a hash. It keeps 0.
#[inline(always)]
pub(super) fn remix<S: Simd>(hash: Words<S>, multiplier: u32) -> Words<S> {
    (hash ^ (hash >> 15)) * multiplier
}

/// The factor that takes a hash, read as a signed number, to [−1, 1].
pub(super) const PER_SIGNED: f64 = 1.0 / 2_147_483_648.0;

/// Where whole-number coordinates fall within a cell, on each axis. At a lattice point a gradient
/// noise is 0 and a value noise is flat, so they are kept well away, and from halves and quarters too.
pub(super) const SHIFTS: [f32; 4] = [0.381_966, 0.585_786_4, 0.442_695, 0.618_034];

/// The cell of a shifted lattice that holds `x`, and how far across it `x` lies, from 0 to 1.
///
/// If `KEEP`, the shift survives at coordinates too large to hold it. The fraction can then stray
/// from [0, 1] by ⅛, which only gradient noise tolerates.
#[inline(always)]
pub(super) fn locate<S: Simd, const KEEP: bool>(axis: usize, x: Lanes<S>) -> (Lanes<S>, Lanes<S>) {
    unit!(S, { locate_by::<S, KEEP>([single(SHIFTS[axis]), single(SHIFTS[axis] - 0.5)], x) })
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
