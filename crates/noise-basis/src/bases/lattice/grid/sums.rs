//! Which copy of the innermost loop takes each segment. They serve every dimension and hash.
//!
//! A choice inside that loop would cost as much as a tenth of it, so the common cases are compiled apart.

use noise_core::machinery::{Fold, Shape, Slab};
use noise_math::Real;
use noise_math::lanes::Simd;

use super::band::{BandPlan, Segment};
use super::samples::{BlockSums, FoundSegments};
use super::{KEPT_VECTORS, TOTALS, VECTORS};
use crate::bases::lattice::blend::Row;
use crate::routes::widths::pairs;

/// The most layers whose coefficients fit in 32 registers, for two column vectors of Perlin noise or four of value noise.
const TOGETHER: usize = 3;

/// Whether these vectors are in such common use that each kind of block and fold has a loop of its own.
const fn is_tuned<S: Simd>() -> bool {
    pairs::<S>() && !S::Real::IS_DOUBLE
}

/// Whether such blocks sum several layers of a plain sum at a time, which spares storing the sums in between.
pub(super) const fn groups<S: Simd>() -> bool {
    S::LEN == 16
}

/// Whether the rows lie whole pages apart, and so meet in one set of the cache.
#[inline(always)]
pub(super) fn is_crowded<T, const D: usize>(slab: &Slab<'_, T, D>) -> bool {
    slab.strides[0].is_multiple_of(4096 / size_of::<T>())
}

/// The most column vectors in a block, for a sum of so many layers.
#[inline(always)]
pub(super) fn widest<S: Simd, const D: usize>(
    fold: &Fold<S::Real>,
    layers: usize,
    slab: &Slab<'_, S::Real, D>,
) -> usize {
    let [width, rows, _] = slab.size();
    // Each crowded row must fill more than one line of the cache.
    let is_crowded = !groups::<S>() && is_crowded(slab);
    // Narrower blocks are taller, and so find fewer lattice rows twice. But they share fewer nodes.
    let is_tall = layers > 2
        && if D == 2 { !is_crowded } else { width <= 2 * S::LEN && rows > TOTALS / VECTORS };
    if !pairs::<S>() {
        1
    } else if is_tuned::<S>()
        && fold.shape == Shape::Plain
        && !is_tall
        && layers * VECTORS <= KEPT_VECTORS
    {
        VECTORS
    } else {
        2
    }
}

impl<T: Real, S: Simd<Real = T, Part = S>> BlockSums<'_, S> {
    /// Takes in segments of a block that has so many column vectors.
    #[inline(never)]
    pub(super) fn take<const SLOPED: bool>(
        &mut self,
        plan: &BandPlan<'_, T>,
        mut segments: &[Segment<T>],
        mut lattice_rows: &[Row<S>],
        vectors: usize,
    ) {
        while !segments.is_empty() {
            let mut count = 1;
            let fits = vectors == 2 || (!SLOPED && vectors == VECTORS);
            if groups::<S>() && fits && self.fold.shape == Shape::Plain {
                // Groups are counted from the end, since the last one has the output to wait for.
                let willing = segments.iter().take_while(|segment| segment.may_group).count();
                count = willing.saturating_sub(1) % TOGETHER + 1;
            }
            let found = &FoundSegments { segments: &segments[..count], plan, lattice_rows };
            match (vectors, count) {
                (VECTORS, 2) if const { groups::<S>() && !SLOPED } => {
                    self.take_on::<SLOPED, VECTORS, 2>(found)
                }
                (VECTORS, TOGETHER) if const { groups::<S>() && !SLOPED } => {
                    self.take_on::<SLOPED, VECTORS, TOGETHER>(found)
                }
                (_, 2) if const { groups::<S>() } => self.take_on::<SLOPED, 2, 2>(found),
                (_, TOGETHER) if const { groups::<S>() } => {
                    self.take_on::<SLOPED, 2, TOGETHER>(found)
                }
                (2, _) if const { pairs::<S>() } => self.take_on::<SLOPED, 2, 1>(found),
                (3, _) if const { is_tuned::<S>() } => self.take_on::<SLOPED, 3, 1>(found),
                (VECTORS, _) if const { is_tuned::<S>() } => {
                    self.take_on::<SLOPED, VECTORS, 1>(found)
                }
                _ => self.take_on::<SLOPED, 1, 1>(found),
            }
            lattice_rows = &lattice_rows
                [found.segments.iter().map(Segment::lattice_rows).sum::<usize>() * vectors..];
            segments = &segments[count..];
        }
    }

    #[inline(always)]
    fn take_on<const SLOPED: bool, const N: usize, const G: usize>(
        &mut self,
        found: &FoundSegments<'_, S>,
    ) {
        macro_rules! add_segments {
            ($fold:expr, $stage:expr) => {
                S::apart(
                    #[inline(always)]
                    move || self.add_segments::<SLOPED, N, G>(found, $fold, $stage),
                )
            };
        }
        macro_rules! shaped {
            ($shape:ident) => {{
                let fold = |fold: &Fold<T>| Fold { shape: Shape::$shape, rescale: None, ..*fold };
                match self.stage(found) {
                    [false, false] => add_segments!(fold(self.fold), [false, false]),
                    [false, true] => add_segments!(fold(self.fold), [false, true]),
                    [true, _] => add_segments!(fold(self.fold), [true, self.stage(found)[1]]),
                }
            }};
        }
        if const { N <= 2 && G == 1 } && self.fold.shape != Shape::Plain {
            match (self.fold.shape, self.fold.rescale) {
                (Shape::Turbulence, None) if const { N == 2 && is_tuned::<S>() } => {
                    shaped!(Turbulence)
                }
                (Shape::Ridged, None) if const { N == 2 && is_tuned::<S>() } => shaped!(Ridged),
                (Shape::RidgedCascade, None) if const { N == 2 && is_tuned::<S>() } => {
                    shaped!(RidgedCascade)
                }
                (Shape::Hybrid, None) if const { N == 2 && is_tuned::<S>() } => shaped!(Hybrid),
                _ => add_segments!(*self.fold, self.stage(found)),
            }
        } else if const { G == 1 && (is_tuned::<S>() || N > 1) } {
            match self.stage(found) {
                [false, false] => add_segments!(Fold::plain(), [false, false]),
                [false, true] => add_segments!(Fold::plain(), [false, true]),
                [true, false] => add_segments!(Fold::plain(), [true, false]),
                [true, true] => add_segments!(Fold::plain(), [true, true]),
            }
        } else if const { G == TOGETHER } && self.stage(found) == [true, true] {
            add_segments!(Fold::plain(), [true, true]);
        } else {
            add_segments!(Fold::plain(), self.stage(found));
        }
    }

    /// Whether segments begin the sums, and whether they write them out.
    #[inline(always)]
    fn stage(&self, FoundSegments { segments, .. }: &FoundSegments<'_, S>) -> [bool; 2] {
        [segments[0].is_first, segments[segments.len() - 1].is_last && self.is_whole]
    }
}
