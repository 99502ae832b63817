//! Joining the octaves that an engine's kernels have evaluated at a point.

use noise_math::Real;
use noise_math::array::from_fn;
use noise_math::lanes::{One, one};

use super::engine::{Call, Kernel, LONG, QUAD, Quad, SHORT, Settings};
use super::{Fold, Folding, Shape};

/// Runs a block with the fold's shape as a constant. A choice inside a loop would take longer than the shape does.
macro_rules! by_shape {
    ($fold:ident => $body:expr) => {
        by_shape!($fold => $body; Plain Turbulence Ridged RidgedCascade Hybrid Multifractal)
    };
    ($fold:ident => $body:expr; $($shape:ident)*) => {
        match $fold.shape {
            $(Shape::$shape => {
                let $fold = &Fold { shape: Shape::$shape, ..*$fold };
                $body
            })*
        }
    };
}

/// The octaves that a vector has evaluated, a lane for each.
#[derive(Debug)]
pub struct Evaluated<T, const N: usize, const SLOPES: usize> {
    /// Each one's factor in a fold that is not plain.
    pub shares: [T; N],
    /// Each one's value.
    pub values: [T; N],
    /// Each one's slope, by axis.
    pub slopes: [[T; N]; SLOPES],
}

impl<T: Real, const N: usize, const SLOPES: usize> Evaluated<T, N, SLOPES> {
    /// All zeros.
    pub const BLANK: Self =
        Self { shares: [T::ZERO; N], values: [T::ZERO; N], slopes: [[T::ZERO; N]; SLOPES] };

    /// Folds the first `count`, which is at least 1.
    #[inline(always)]
    pub fn join<const D: usize>(
        &self,
        count: usize,
        fold: &Fold<T>,
        folding: &mut Folding<One<T>, D>,
    ) {
        if fold.shape == Shape::Plain {
            self.join_by(count, &Fold::plain(), folding);
        } else {
            *folding = self.join_shaped(count, fold, *folding);
        }
    }

    #[inline(never)]
    fn join_shaped<const D: usize>(
        &self,
        count: usize,
        fold: &Fold<T>,
        mut folding: Folding<One<T>, D>,
    ) -> Folding<One<T>, D> {
        by_shape!(fold => self.join_by(count, fold, &mut folding));
        folding
    }

    /// The loop has a constant bound, so that it is unrolled.
    #[inline(always)]
    fn join_by<const D: usize>(
        &self,
        count: usize,
        fold: &Fold<T>,
        folding: &mut Folding<One<T>, D>,
    ) {
        for lane in 0..N {
            let (share, value) = (self.shares[lane], one(self.values[lane]));
            if const { SLOPES > 0 } {
                folding.take::<true>(
                    fold,
                    share,
                    (value, from_fn(|axis| one(self.slopes[axis][lane]))),
                );
            } else {
                folding.take::<false>(fold, share, (value, [value; D]));
            }
            if lane + 1 == count {
                break;
            }
        }
    }
}

/// A fractal of one basis, but for its quads.
#[derive(Clone, Copy)]
pub(super) struct Stack<T: 'static> {
    pub(super) settings: Settings<T>,
    pub(super) values: Kernel<T, LONG, 0>,
    pub(super) gradients: Kernel<T, SHORT, 4>,
    pub(super) fold: Fold<T>,
    /// Added to a plain sum, unless it is 0.
    pub(super) offset: T,
    pub(super) count: u8,
}

impl<T: Real> Stack<T> {
    /// The value at a point, and the gradient if it is wanted.
    #[inline(always)]
    pub(super) fn sample<const D: usize, const GRADIENT: bool>(
        &self,
        quads: &[Quad<T>],
        point: &[T; D],
    ) -> (T, [T; D]) {
        if self.fold.shape != Shape::Plain {
            return self.sample_shaped::<D, GRADIENT>(quads, point);
        }
        let (mut value, slopes) = self.sample_in::<D, GRADIENT>(&Fold::plain(), quads, point);
        // A branch is off the path that the processor waits on.
        if self.offset != T::ZERO {
            core::hint::cold_path();
            value += self.offset;
        }
        (value, slopes)
    }

    #[inline(never)]
    fn sample_shaped<const D: usize, const GRADIENT: bool>(
        &self,
        quads: &[Quad<T>],
        point: &[T; D],
    ) -> (T, [T; D]) {
        let fold = &self.fold;
        by_shape!(fold => self.sample_in::<D, GRADIENT>(fold, quads, point))
    }

    #[inline(always)]
    fn sample_in<const D: usize, const GRADIENT: bool>(
        &self,
        fold: &Fold<T>,
        quads: &[Quad<T>],
        point: &[T; D],
    ) -> (T, [T; D]) {
        if const { GRADIENT } {
            self.sample_by(self.gradients, fold, quads, point)
        } else {
            self.sample_by(self.values, fold, quads, point)
        }
    }

    #[inline(always)]
    fn sample_by<const D: usize, const N: usize, const SLOPES: usize>(
        &self,
        kernel: Kernel<T, N, SLOPES>,
        fold: &Fold<T>,
        quads: &[Quad<T>],
        point: &[T; D],
    ) -> (T, [T; D]) {
        let (count, mut folding) = (usize::from(self.count), Folding::new(fold));
        let (quads, point) =
            (quads.split_at(count.div_ceil(QUAD)).into(), from_fn(|axis| point[axis % D]));
        let call =
            &mut Call { found: Evaluated::BLANK, settings: &self.settings, quads, first: 0, point };
        loop {
            let lanes = kernel(call);
            call.found.join_by(lanes.min(count - call.first), fold, &mut folding);
            call.first += lanes;
            if call.first >= count {
                return folding.result();
            }
        }
    }
}
