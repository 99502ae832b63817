//! Which copy of the innermost loop takes each flight. They serve every dimension and hash.
//!
//! A choice inside that loop would cost as much as a tenth of it, so the common cases are compiled apart.

use noise_math::Real;
use noise_math::lanes::Simd;

use super::rows::{Descent, Sums};
use super::survey::{Flight, Survey};
use super::{KEPT_STRANDS, STRANDS, TOTALS};
use crate::bases::lattice::blend::Row;
use crate::machinery::widths::pairs;
use crate::machinery::{Fold, Shape, Slab};

/// The most layers whose coefficients fit in 32 registers, for two strands of Perlin noise or four of value noise.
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

/// The most strands in a block, for a sum of so many layers.
#[inline(always)]
pub(super) fn widest<S: Simd, const D: usize>(
    fold: &Fold<S::Real>,
    layers: usize,
    slab: &Slab<'_, S::Real, D>,
) -> usize {
    let [width, rows, _] = slab.size();
    // Each crowded row must fill more than one line of the cache.
    let is_crowded = !groups::<S>() && is_crowded(slab);
    // Narrower blocks are taller, and so find fewer rungs twice. But they share fewer posts.
    let is_tall = layers > 2
        && if D == 2 { !is_crowded } else { width <= 2 * S::LEN && rows > TOTALS / STRANDS };
    if !pairs::<S>() {
        1
    } else if is_tuned::<S>()
        && fold.shape == Shape::Plain
        && !is_tall
        && layers * STRANDS <= KEPT_STRANDS
    {
        STRANDS
    } else {
        2
    }
}

impl<T: Real, S: Simd<Real = T, Part = S>> Sums<'_, S> {
    /// Takes in flights of a block that has so many strands.
    #[inline(never)]
    pub(super) fn take<const SLOPED: bool>(
        &mut self,
        survey: &Survey<'_, T>,
        mut flights: &[Flight<T>],
        mut rungs: &[Row<S>],
        strands: usize,
    ) {
        while !flights.is_empty() {
            let mut count = 1;
            let fits = strands == 2 || (!SLOPED && strands == STRANDS);
            if groups::<S>() && fits && self.fold.shape == Shape::Plain {
                // Groups are counted from the end, since the last one has the output to wait for.
                let willing = flights.iter().take_while(|flight| flight.may_group).count();
                count = willing.saturating_sub(1) % TOGETHER + 1;
            }
            let descent = &Descent { flights: &flights[..count], survey, rungs };
            match (strands, count) {
                (STRANDS, 2) if const { groups::<S>() && !SLOPED } => {
                    self.take_on::<SLOPED, STRANDS, 2>(descent)
                }
                (STRANDS, TOGETHER) if const { groups::<S>() && !SLOPED } => {
                    self.take_on::<SLOPED, STRANDS, TOGETHER>(descent)
                }
                (_, 2) if const { groups::<S>() } => self.take_on::<SLOPED, 2, 2>(descent),
                (_, TOGETHER) if const { groups::<S>() } => {
                    self.take_on::<SLOPED, 2, TOGETHER>(descent)
                }
                (2, _) if const { pairs::<S>() } => self.take_on::<SLOPED, 2, 1>(descent),
                (3, _) if const { is_tuned::<S>() } => self.take_on::<SLOPED, 3, 1>(descent),
                (STRANDS, _) if const { is_tuned::<S>() } => {
                    self.take_on::<SLOPED, STRANDS, 1>(descent)
                }
                _ => self.take_on::<SLOPED, 1, 1>(descent),
            }
            rungs = &rungs[descent.flights.iter().map(Flight::rungs).sum::<usize>() * strands..];
            flights = &flights[count..];
        }
    }

    #[inline(always)]
    fn take_on<const SLOPED: bool, const N: usize, const G: usize>(
        &mut self,
        descent: &Descent<'_, S>,
    ) {
        macro_rules! descend {
            ($fold:expr, $stage:expr) => {
                S::apart(
                    #[inline(always)]
                    move || self.descend::<SLOPED, N, G>(descent, $fold, $stage),
                )
            };
        }
        macro_rules! shaped {
            ($shape:ident) => {{
                let fold = |fold: &Fold<T>| Fold { shape: Shape::$shape, rescale: None, ..*fold };
                match self.stage(descent) {
                    [false, false] => descend!(fold(self.fold), [false, false]),
                    [false, true] => descend!(fold(self.fold), [false, true]),
                    [true, _] => descend!(fold(self.fold), [true, self.stage(descent)[1]]),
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
                _ => descend!(*self.fold, self.stage(descent)),
            }
        } else if const { G == 1 && (is_tuned::<S>() || N > 1) } {
            match self.stage(descent) {
                [false, false] => descend!(Fold::plain(), [false, false]),
                [false, true] => descend!(Fold::plain(), [false, true]),
                [true, false] => descend!(Fold::plain(), [true, false]),
                [true, true] => descend!(Fold::plain(), [true, true]),
            }
        } else if const { G == TOGETHER } && self.stage(descent) == [true, true] {
            descend!(Fold::plain(), [true, true]);
        } else {
            descend!(Fold::plain(), self.stage(descent));
        }
    }

    /// Whether flights begin the sums, and whether they write them out.
    #[inline(always)]
    fn stage(&self, Descent { flights, .. }: &Descent<'_, S>) -> [bool; 2] {
        [flights[0].is_first, flights[flights.len() - 1].is_last && self.is_whole]
    }
}
