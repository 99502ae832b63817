//! What a search keeps of the cells that it has seen.

use noise_math::Real;
use noise_math::lanes::{Lanes, Simd, Words};

use super::WorleyOutput;
use super::measure::{Least, Measure};
use crate::bases::hash::{PER_SIGNED, remix};
use crate::machinery::formula::unrolled;

/// The two nearest features. Of two at the same distance, that with the lesser hash is the nearer.
pub(super) struct Found<S: Simd, const D: usize> {
    keys: Least<S>,
    hashes: [Words<S>; 2],
    offsets: [[Lanes<S>; D]; 2],
    /// Whether the second is wanted, and whether more than the keys is.
    second: bool,
    features: bool,
}

impl<S: Simd, const D: usize> Found<S, D> {
    /// `poison` is 0, or NaN where the point is not finite.
    #[inline(always)]
    pub(super) fn new(measure: &Measure<'_, S, D>, poison: Lanes<S>, gradient: bool) -> Self {
        Self {
            keys: [Lanes::splat(S::Real::INFINITY) + poison; 2],
            hashes: [Words::splat(0); 2],
            offsets: [[Lanes::number(0.0); D]; 2],
            second: measure.cells.needs_second(),
            features: gradient || matches!(measure.cells.output, WorleyOutput::Cell),
        }
    }

    #[inline(always)]
    pub(super) fn consider(&mut self, key: Lanes<S>, hash: Words<S>, offset: [Lanes<S>; D]) {
        if self.features {
            let first = key.lt(self.keys[0]) | (key.eq(self.keys[0]) & hash.lt(self.hashes[0]));
            if self.second {
                let second =
                    key.lt(self.keys[1]) | (key.eq(self.keys[1]) & hash.lt(self.hashes[1]));
                self.hashes[1] =
                    first.select_words(self.hashes[0], second.select_words(hash, self.hashes[1]));
                unrolled!(axis < D => {
                    let held = second.select(offset[axis], self.offsets[1][axis]);
                    self.offsets[1][axis] = first.select(self.offsets[0][axis], held);
                });
            }
            self.hashes[0] = first.select_words(hash, self.hashes[0]);
            unrolled!(axis < D => { self.offsets[0][axis] = first.select(offset[axis], self.offsets[0][axis]); });
        }
        // The held key comes last, so that a NaN stays.
        if self.second {
            self.keys[1] = key.greater(self.keys[0]).lesser(self.keys[1]);
        }
        self.keys[0] = key.lesser(self.keys[0]);
    }

    /// No feature with a larger key matters.
    #[inline(always)]
    pub(super) fn horizon(&self) -> Lanes<S> {
        if self.second { self.keys[1] } else { self.keys[0] }
    }

    /// 0, or NaN where the point is not finite.
    #[inline(always)]
    fn poison(&self) -> Lanes<S> {
        self.keys[0] * Lanes::number(0.0)
    }

    #[inline(always)]
    pub(super) fn value(&self, measure: &Measure<'_, S, D>) -> Lanes<S> {
        if !matches!(measure.cells.output, WorleyOutput::Cell) {
            return measure.distance(self.keys);
        }
        let scale = measure.octave.height * Lanes::number(PER_SIGNED);
        remix(self.hashes[0], 0x297A_2D39).signed() * scale + self.poison()
    }

    #[inline(always)]
    pub(super) fn gradient(&self, measure: &Measure<'_, S, D>) -> [Lanes<S>; D] {
        let mut slopes = [[Lanes::number(0.0); D]; 2];
        let (keys, offsets) = (self.keys, self.offsets);
        let wanted = match measure.cells.output {
            WorleyOutput::F1 => 0..1,
            WorleyOutput::F2 => 1..2,
            WorleyOutput::F2MinusF1 => 0..2,
            WorleyOutput::Cell => 0..0,
        };
        for place in wanted.clone() {
            slopes[place] = measure.gradient(keys[place], offsets[place]);
        }
        let mut gradient = slopes[wanted.start];
        unrolled!(axis < D => {
            if wanted.len() == 2 {
                gradient[axis] = slopes[1][axis] - slopes[0][axis];
            }
            gradient[axis] = gradient[axis] + self.poison();
        });
        gradient
    }
}
