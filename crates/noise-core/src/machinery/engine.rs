//! A basis's kernels for one point, which hold its octaves across the lanes of a vector.
//!
//! They are only pointers here, so that fractals and prepared chains need not know the basis.

use noise_math::Real;

pub use super::quad::{Octave, QUAD, Quad};
pub use super::stack::Evaluated;
use super::{Fold, MOST_LAYERS, Series, Stack, Visit, room};
use crate::Layer;

/// The lanes of the usual vector for a point.
pub const SHORT: usize = 2 * QUAD;
/// The lanes of the widest.
pub const LONG: usize = 2 * SHORT;

/// A basis's settings, which only its own kernels read.
#[derive(Clone, Copy, Debug)]
pub struct Settings<T> {
    /// Those that are one of a few.
    pub choices: [u8; 4],
    /// The others.
    pub numbers: [T; 3],
}

/// What a kernel is given, and what it finds.
#[derive(Debug)]
pub struct Call<'a, T, const N: usize, const SLOPES: usize> {
    /// Where it writes.
    pub found: Evaluated<T, N, SLOPES>,
    /// The basis's settings.
    pub settings: &'a Settings<T>,
    /// The octaves, and then their periods if they have any.
    pub quads: [&'a [Quad<T>]; 2],
    /// The index of the octave that begins the vector.
    pub first: usize,
    /// The point, padded to four axes.
    pub point: [T; 4],
}

/// Evaluates a vector's worth of octaves at a point, and says how many lanes it has.
pub type Kernel<T, const N: usize, const SLOPES: usize> = fn(&mut Call<'_, T, N, SLOPES>) -> usize;

/// Writes an octave for each layer of a fold.
type WorkOut<T, const D: usize> = fn(&Settings<T>, &[Layer<T, D>], &Fold<T>, &mut [Octave<T>]);

/// The kernels of a basis, in one dimension and for one instruction set.
#[derive(Debug)]
pub struct Kernels<T, const D: usize> {
    /// For one octave and for two, if they have no period, for a short vector of them, and for more.
    pub values: [Kernel<T, LONG, 0>; 4],
    /// For values with their gradients.
    pub gradients: Kernel<T, SHORT, 4>,
    /// For a series, if the basis has those.
    pub series: Option<SeriesKernels<T, D>>,
    /// For all that depends only on a layer.
    pub work_out: WorkOut<T, D>,
}

type SeriesKernel<T, const D: usize, Found> = fn(&Settings<T>, &Series<'_, T, D>) -> Found;

/// The kernels that work out and fold a whole series.
#[derive(Debug)]
pub struct SeriesKernels<T, const D: usize> {
    /// For the value.
    pub value: SeriesKernel<T, D, T>,
    /// For the gradient too.
    pub gradient: SeriesKernel<T, D, (T, [T; D])>,
}

/// A basis, as it is run for a point.
#[derive(Clone, Copy, Debug)]
pub struct Engine<T: 'static, const D: usize> {
    /// Its settings.
    pub settings: Settings<T>,
    /// Its kernels.
    pub kernels: &'static Kernels<T, D>,
    /// Whether a link changes the layers on their way to it, after which they are no series.
    pub is_relayered: bool,
}

impl<T: Real, const D: usize> Engine<T, D> {
    /// The value of a series, and the gradient if it is wanted, if there is a kernel for that.
    #[inline(always)]
    pub fn series<const GRADIENT: bool>(&self, series: &Series<'_, T, D>) -> Option<(T, [T; D])> {
        let kernels = self.kernels.series.as_ref().filter(|_| !self.is_relayered)?;
        (series.layer.period() == [T::ZERO; D]).then(|| {
            if const { GRADIENT } {
                (kernels.gradient)(&self.settings, series)
            } else {
                ((kernels.value)(&self.settings, series), *series.point)
            }
        })
    }

    /// The fold of some layers at a point plus `offset`, and the gradient if it is wanted. A visit that
    /// prepares takes note of them.
    #[inline(never)]
    pub fn fold<const GRADIENT: bool>(
        &self,
        layers: &[Layer<T, D>],
        (fold, offset): (&Fold<T>, T),
        point: &[T; D],
        visit: &mut Visit<'_, T>,
    ) -> (T, [T; D]) {
        crate::stack_slice!(octaves = [Octave::default(); layers.len()] within MOST_LAYERS);
        (self.kernels.work_out)(&self.settings, layers, fold, octaves);
        let mut quads = room::<_, { 2 * MOST_LAYERS / QUAD }>();
        let has_periods = Quad::extend::<D, _>(&mut quads, octaves);
        let values = self.kernels.values[match layers.len() {
            count @ (1 | 2) if !has_periods => count - 1,
            ..=SHORT => 2,
            _ => 3,
        }];
        let (settings, gradients, count) =
            (self.settings, self.kernels.gradients, layers.len() as u8);
        let stack = Stack { settings, values, gradients, fold: *fold, offset, count };
        visit.note(&stack, &quads);
        stack.sample::<D, GRADIENT>(&quads, point)
    }
}
