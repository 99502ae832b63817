use core::array::from_fn;

use noise_math::Real;

/// One use of a noise inside a chain: amplitude · noise(seed, frequency · point).
///
/// Only the hooks of [`Noise`](crate::Noise) see layers. They let a fractal hand all its octaves to
/// a basis at once, which then sums them with no pass over memory in between.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Layer<T, const D: usize> {
    seed: u64,
    amplitude: T,
    frequency: [T; D],
    period: [T; D],
    spacing: T,
}

impl<T: Real, const D: usize> Layer<T, D> {
    /// The noise as it is.
    #[inline(always)]
    pub const fn new(seed: u64) -> Self {
        Self {
            seed,
            amplitude: T::ONE,
            frequency: [T::ONE; D],
            period: [T::ZERO; D],
            spacing: T::ZERO,
        }
    }

    /// The seed.
    #[inline(always)]
    pub const fn seed(&self) -> u64 {
        self.seed
    }

    /// The factor on the value.
    #[inline(always)]
    pub const fn amplitude(&self) -> T {
        self.amplitude
    }

    /// The factor on each coordinate.
    #[inline(always)]
    pub const fn frequency(&self) -> [T; D] {
        self.frequency
    }

    /// The distance after which the noise is to repeat on each axis, in the noise's own units; 0 for never.
    #[inline(always)]
    pub const fn period(&self) -> [T; D] {
        self.period
    }

    /// How far apart the samples lie, in the noise's own units, if detail that is finer may be left out; otherwise 0.
    #[inline(always)]
    pub const fn spacing(&self) -> T {
        self.spacing
    }

    /// The point in the noise's own units.
    #[inline(always)]
    pub fn locate(&self, point: [T; D]) -> [T; D] {
        from_fn(|axis| point[axis] * self.frequency[axis])
    }

    /// The layer to use on points that have been through [`locate`](Self::locate).
    #[inline(always)]
    #[must_use]
    pub const fn located(self) -> Self {
        Self { frequency: [T::ONE; D], ..self }
    }

    /// The same layer with another seed.
    #[inline(always)]
    #[must_use]
    pub const fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// The same layer with another amplitude.
    #[inline(always)]
    #[must_use]
    pub const fn with_amplitude(self, amplitude: T) -> Self {
        Self { amplitude, ..self }
    }

    /// The same layer with another period.
    #[inline(always)]
    #[must_use]
    pub const fn with_period(self, period: [T; D]) -> Self {
        Self { period, ..self }
    }

    /// The same layer with another spacing.
    #[inline(always)]
    #[must_use]
    pub const fn with_spacing(self, spacing: T) -> Self {
        Self { spacing, ..self }
    }

    /// The same layer with its frequency, and so its period, multiplied on each axis. Its spacing takes the largest factor.
    #[inline(always)]
    #[must_use]
    pub fn scaled(mut self, factors: [T; D]) -> Self {
        for axis in 0..D {
            self.frequency[axis] *= factors[axis];
            // Testing first lets the compiler drop all tiling code from a chain that has no period.
            if self.period[axis] != T::ZERO {
                self.period[axis] *= factors[axis].abs();
            }
        }
        if self.spacing != T::ZERO {
            core::hint::cold_path();
            self.spacing *= factors.iter().fold(T::ZERO, |most, factor| factor.abs().greater(most));
        }
        self
    }
}
