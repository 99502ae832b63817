//! Where a cell's feature point lies, and how far away that is.
//!
//! Lengths are in units of jitter / 2³², so that a hash is a displacement with no scaling.

use noise_math::{Real, powf};

use super::{Norm, Worley};
use crate::Layer;
use crate::hash::{Lattice, PER_SIGNED, remix, signed};

/// One layer of Worley noise.
#[derive(Clone, Copy)]
pub(super) struct Measure<T, const D: usize> {
    pub(super) lattice: Lattice<T, D>,
    pub(super) amplitude: T,
    pub(super) units_per_cell: T,
    /// The most that a feature point strays from its cell's centre, on one axis.
    pub(super) stray: T,
    /// All ones, or 0 when there is no jitter.
    jitter_mask: u32,
    /// The amplitude, per unit.
    scale: T,
    pub(super) norm: Norm,
    exponent: T,
}

impl<T: Real, const D: usize> Measure<T, D> {
    #[inline(always)]
    pub(super) fn new(worley: &Worley, layer: &Layer<T, D>) -> Self {
        let jitter: T = worley.jitter.get();
        // Less would be lost to rounding, and squared lengths would overflow.
        let jittered = jitter > T::EPSILON * T::from_f32(0.125);
        let unit = if jittered { jitter * T::from_f64(0.5 * PER_SIGNED) } else { T::ONE };
        Self {
            lattice: Lattice::new(layer),
            amplitude: layer.amplitude(),
            units_per_cell: T::ONE / unit,
            stray: if jittered { T::from_f64(1.0 / PER_SIGNED) } else { T::ZERO },
            jitter_mask: if jittered { u32::MAX } else { 0 },
            scale: layer.amplitude() * unit,
            norm: worley.norm,
            exponent: worley.exponent.get(),
        }
    }

    /// The same layer, whose norm must be `norm`, with that known to the compiler.
    #[inline(always)]
    pub(super) fn known(self, norm: Norm) -> Self {
        Self { norm, ..self }
    }

    #[inline(always)]
    pub(super) fn euclidean(self) -> Self {
        self.known(Norm::Euclidean)
    }

    /// The same layer, which must have no period, with that known to the compiler.
    #[inline(always)]
    pub(super) fn unwrapped(self) -> Self {
        Self { lattice: self.lattice.unwrapped(), ..self }
    }

    /// The same layer, free of branches whether it has a period or not.
    #[inline(always)]
    pub(super) fn wrapped(self) -> Self {
        Self { lattice: self.lattice.wrapped(), ..self }
    }

    /// The hash, or 0 when there is no jitter. In 2-D the hash of a column will do.
    #[inline(always)]
    pub(super) fn jittered(&self, hash: u32) -> u32 {
        hash & self.jitter_mask
    }

    /// The feature point of the cell with this [`jittered`](Self::jittered) hash, from the cell's centre.
    #[inline(always)]
    pub(super) fn displacement(&self, hash: u32) -> [T; 4] {
        // Successive states of a congruential generator, whose multiplier spreads them evenly in up
        // to eight dimensions (Steele and Vigna, 2022).
        const MULTIPLIER: u32 = 0x93D7_65DD;
        let second = hash.wrapping_mul(MULTIPLIER);
        let third = second.wrapping_mul(MULTIPLIER);
        [signed(hash), signed(second), signed(third), signed(third.wrapping_mul(MULTIPLIER))]
    }

    /// The value of the cell with this hash, times the amplitude.
    #[inline(always)]
    pub(super) fn cell_value(&self, hash: u32) -> T {
        signed::<T>(remix(hash, 0x297A_2D39)) * (self.amplitude * T::from_f64(PER_SIGNED))
    }

    /// A number that rises with the length of `offset`, and is cheaper to find. NaN in gives NaN.
    #[inline(always)]
    pub(super) fn key(&self, offset: [T; D]) -> T {
        let (mut squares, mut sum, mut largest) = (-T::ZERO, -T::ZERO, offset[0].abs());
        for axis in 0..D {
            squares += offset[axis] * offset[axis];
            sum += offset[axis].abs();
            largest = if axis > 0 { offset[axis].abs().greater(largest) } else { largest };
        }
        match self.norm {
            Norm::Euclidean => squares,
            Norm::Manhattan => sum,
            // The sum keeps a NaN that comparisons would drop.
            Norm::Chebyshev => largest + sum * T::ZERO,
            Norm::Minkowski => {
                // Dividing by the largest keeps high powers from underflowing. The sum is then at least 1.
                let (divisor, mut powers) = (largest.greater(T::MIN_POSITIVE), -T::ZERO);
                crate::kernel::unrolled!(axis < D => {
                    powers += powf(offset[axis].abs() / divisor, self.exponent);
                });
                largest * powf(powers, T::ONE / self.exponent)
            }
        }
    }

    /// The least key of any offset that reaches `gap` on some axis.
    #[inline(always)]
    pub(super) fn least_key(&self, gap: T) -> T {
        if self.norm == Norm::Euclidean { gap * gap } else { gap }
    }

    #[inline(always)]
    fn length(&self, key: T) -> T {
        if self.norm == Norm::Euclidean { key.sqrt() } else { key }
    }

    /// The distance with this key, in cells, times the amplitude.
    #[inline(always)]
    pub(super) fn distance(&self, key: T) -> T {
        self.length(key) * self.scale
    }

    /// The gradient of [`distance`](Self::distance) to the point at `offset`; 0 on the point itself.
    pub(super) fn gradient(&self, key: T, offset: [T; D]) -> [T; D] {
        let length = self.length(key);
        let longest = offset.iter().position(|part| part.abs() == length);
        core::array::from_fn(|axis| {
            let share = offset[axis].abs() / length.greater(T::MIN_POSITIVE);
            let rate = match self.norm {
                _ if share == T::ZERO => T::ZERO,
                Norm::Euclidean => share,
                Norm::Manhattan => T::ONE,
                Norm::Chebyshev => T::from_i32((longest == Some(axis)).into()),
                Norm::Minkowski => powf(share, self.exponent - T::ONE),
            };
            -rate.copysign(offset[axis]) * (self.amplitude * self.lattice.axes[axis].frequency)
        })
    }
}
