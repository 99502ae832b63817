//! From a seed and a lattice point to random bits. Nothing here can change without changing every seed.
//!
//! Each axis is hashed alone, which a cell's corners share, and a corner costs one multiplication.

use noise_math::{Real, derive_seed};

use crate::Layer;
use crate::rounding::Rounding;

/// The fractional parts of √2, √3, √5 and √11, made odd. Strides drawn from the seed would save an
/// addition, but about one in a thousand would leave streaks.
const STRIDES: [u32; 4] = [0x6A09_E667, 0xBB67_AE85, 0x3C6E_F373, 0x510E_527F];

/// One axis of a layer's lattice.
#[derive(Clone, Copy)]
pub(crate) struct Axis<T> {
    /// Cells per unit of the caller's coordinate.
    pub(crate) frequency: T,
    /// The period in cells, or 0.
    cells: T,
    per_period: T,
    key: u32,
}

/// A layer's lattice. Arrays always have four entries, so that code for all dimensions can index them.
#[derive(Clone, Copy)]
pub(crate) struct Lattice<T, const D: usize> {
    pub(crate) axes: [Axis<T>; 4],
    pub(crate) periodic: bool,
}

impl<T: Real, const D: usize> Lattice<T, D> {
    #[inline(always)]
    pub(crate) fn new(layer: &Layer<T, D>) -> Self {
        const { assert!(D >= 1 && D <= 4, "the built-in noises have 1 to 4 dimensions") };
        let first = derive_seed(layer.seed(), 0);
        let second = derive_seed(first, 0);
        let axis = |bits: u64| Axis {
            frequency: T::ZERO,
            cells: T::ZERO,
            per_period: T::ZERO,
            key: bits as u32,
        };
        let mut axes = [axis(first), axis(first >> 32), axis(second), axis(second >> 32)];
        let mut periodic = false;
        for index in 0..D {
            let (axis, period) = (&mut axes[index], layer.period()[index]);
            axis.frequency = layer.frequency()[index];
            if period != T::ZERO {
                // Stretched a little if need be, so that a period holds a whole number of cells.
                axis.cells = period.round_ties_even_scalar().greater(T::ONE);
                axis.per_period = T::ONE / axis.cells;
                axis.frequency *= axis.cells / period;
                periodic = true;
            }
        }
        Self { axes, periodic }
    }

    /// The same lattice, which must have no period, in a form that lets the compiler see that.
    #[inline(always)]
    pub(crate) fn unwrapped(self) -> Self {
        Self { periodic: false, ..self }
    }

    /// The same lattice, in a form that wraps with no branch, which is harmless without a period.
    #[inline(always)]
    pub(crate) fn wrapped(self) -> Self {
        Self { periodic: true, ..self }
    }

    /// The hash of the lattice line `first + further` cells on from the whole number `cell`. In two
    /// parts, so that lines in a row share one multiplication.
    #[inline(always)]
    fn line<R: Rounding>(&self, axis: usize, mut cell: T, first: i32, further: i32) -> u32 {
        let Axis { cells, per_period, key, .. } = self.axes[axis];
        if self.periodic {
            cell -= cells
                * R::round(
                    (cell + (T::from_i32(first + further) + T::HALF)) * per_period - T::HALF,
                );
        }
        let number = cell.wrapping_index().wrapping_add_signed(first);
        let start = key.wrapping_add((further as u32).wrapping_mul(STRIDES[axis]));
        let bits = number.wrapping_mul(STRIDES[axis]).wrapping_add(start);
        // Lines that `point` joins by xor must mix differently, or steps of 2³¹ on both would cancel.
        let bits = bits ^ (bits >> if axis < 2 { 15 } else { 14 });
        // Both factors of `point` must be odd, or the product would lose low bits.
        if axis < 2 { bits | 1 } else { bits & !1 }
    }

    /// The hashes of `N` lines in a row, from that `first` cells on.
    #[inline(always)]
    pub(crate) fn lines<R: Rounding, const N: usize>(
        &self,
        axis: usize,
        cell: T,
        first: i32,
    ) -> [u32; N] {
        let mut lines = [0; N];
        for index in 0..N {
            lines[index] = self.line::<R>(axis, cell, first, index as i32);
        }
        lines
    }

    /// The hash of a lattice point, from those of its lines. The top bits are the best.
    #[inline(always)]
    pub(crate) fn point(&self, [x, y, z, w]: [u32; 4]) -> u32 {
        match D {
            // With no other rows to average over, one more round is needed.
            1 => remix(x.wrapping_mul(self.axes[1].key | 1), STRIDES[1]),
            2 => x.wrapping_mul(y),
            3 => x.wrapping_mul(y ^ z),
            _ => (x ^ w).wrapping_mul(y ^ z),
        }
    }
}

/// More bits from a hash. It keeps 0.
#[inline(always)]
pub(crate) fn remix(hash: u32, multiplier: u32) -> u32 {
    (hash ^ (hash >> 15)).wrapping_mul(multiplier)
}

/// The factor that takes [`signed`] to [−1, 1].
pub(crate) const PER_SIGNED: f64 = 1.0 / 2_147_483_648.0;

/// A hash as a uniform number in ±2³¹.
#[inline(always)]
pub(crate) fn signed<T: Real>(hash: u32) -> T {
    T::from_i32(hash as i32)
}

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
pub(crate) fn gradient<T: Real, const D: usize>(hash: u32) -> [T; 4] {
    const SIGN: u32 = 0x8000_0000;
    const TWO: u32 = 2.0_f32.to_bits();
    const HALF: u32 = 0.5_f32.to_bits();
    /// The exponent bit that turns ½ into 1.
    const DOUBLE: u32 = 1.0_f32.to_bits() - HALF;
    let bits = match D {
        1 => return [signed::<T>(hash) * T::from_f64(PER_SIGNED), T::ZERO, T::ZERO, T::ZERO],
        // The sum flips `DOUBLE`, and flips the sign if the next bit down is set.
        2 => [
            hash & (SIGN | DOUBLE) | HALF,
            hash.wrapping_add(TWO | DOUBLE) & (SIGN | DOUBLE) | HALF,
            0,
            0,
        ],
        _ => {
            let (low, high) = ((hash << 2) & (SIGN | TWO), hash & (SIGN | TWO));
            let third =
                if D == 3 { hash & SIGN | core::f32::consts::SQRT_2.to_bits() } else { high };
            [low, low ^ TWO, third, high ^ TWO]
        }
    };
    [widen(bits[0]), widen(bits[1]), widen(bits[2]), widen(bits[3])]
}

#[inline(always)]
fn widen<T: Real>(bits: u32) -> T {
    T::from_f32(f32::from_bits(bits))
}

/// Where whole-number coordinates fall within a cell, on each axis. At a lattice point a gradient
/// noise is 0 and a value noise is flat, so they are kept well away, and from halves and quarters too.
pub(crate) const SHIFTS: [f32; 4] = [0.381_966, 0.585_786_4, 0.442_695, 0.618_034];

/// The cell of a shifted lattice that holds `x`, and how far across it `x` lies, from 0 to 1.
#[inline(always)]
pub(crate) fn locate<T: Real, R: Rounding>(axis: usize, x: T) -> (T, T) {
    let moved = x + T::from_f32(SHIFTS[axis] - 0.5);
    let cell = R::round(moved);
    (cell, (moved - cell) + T::HALF)
}

/// As [`locate`], but the shift survives at coordinates too large to hold it. The fraction can then
/// stray from [0, 1] by ⅛, which only gradient noise tolerates.
#[inline(always)]
pub(crate) fn locate_keeping_shift<T: Real, R: Rounding>(axis: usize, x: T) -> (T, T) {
    let cell = R::round(x + T::from_f32(SHIFTS[axis] - 0.5));
    (cell, (x - cell) + T::from_f32(SHIFTS[axis]))
}

/// Keeps rounding from carrying a basis's worst case past ±1.
pub(crate) const HEADROOM: f32 = 0.9999;
