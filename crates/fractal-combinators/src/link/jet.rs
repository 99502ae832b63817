use noise_core::{Layer, Real};

use super::slices::{add_products, multiply, scale};

/// Values, and their gradients as one slice per axis.
pub(crate) struct Jet<'a, T, const D: usize> {
    pub(crate) values: &'a mut [T],
    pub(crate) slopes: [&'a mut [T]; D],
}

impl<T: Real, const D: usize> Jet<'_, T, D> {
    /// Makes the gradient `own` times itself, plus `theirs` times that of `other`.
    #[inline]
    pub(crate) fn mix_slopes<const MANY: bool>(
        &mut self,
        own: &[T],
        other: &Jet<'_, T, D>,
        theirs: &[T],
    ) {
        for axis in 0..D {
            multiply::<MANY, T>(self.slopes[axis], own);
            add_products::<MANY, T>(self.slopes[axis], theirs, other.slopes[axis]);
        }
    }

    /// Copies the values and the gradient of another.
    #[cfg(feature = "alloc")]
    pub(crate) fn copy_from(&mut self, other: &Jet<'_, T, D>) {
        self.values.copy_from_slice(other.values);
        for axis in 0..D {
            self.slopes[axis].copy_from_slice(other.slopes[axis]);
        }
    }

    /// Takes the gradient from the layer's own units to the caller's.
    #[inline]
    pub(crate) fn unlocate<const MANY: bool>(&mut self, layer: &Layer<T, D>) {
        for axis in 0..D {
            scale::<MANY, T>(self.slopes[axis], layer.frequency()[axis]);
        }
    }
}
