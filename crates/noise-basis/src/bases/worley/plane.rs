//! The rows of a block in 2-D, where nine features take less time than sifting them would.

use core::ops::Range;

use noise_math::Real;
use noise_math::lanes::{Lanes, Simd, unrolled};

use super::around::Feature;
use super::band::Band;
use super::geometry::{Neighbour, keep};
use super::measure::Measure;
use crate::bases::hash::Hash;
use crate::routes::sweep::{ROWS, Sums};

/// One layer of a block.
pub(super) struct Plane<'a, S: Simd, const D: usize, H> {
    pub(super) measure: &'a Measure<'a, S, D, H>,
    pub(super) band: &'a Band<S::Real>,
    /// The cells around each column, and the least key beyond those.
    pub(super) xs: &'a [Neighbour<S>; 3],
    pub(super) sure_within: Lanes<S>,
}

impl<T: Real, S: Simd<Real = T>, const D: usize, H: Hash> Plane<'_, S, D, H> {
    /// Sums rows up to the first on which a farther cell could matter, and returns that. If
    /// `AFRESH`, each row finds its own features. Otherwise these serve them all.
    #[inline(always)]
    pub(super) fn sum<const AFRESH: bool, const SECOND: bool>(
        &self,
        mut features: [[Feature<S>; 3]; 3],
        rows: Range<usize>,
        sums: &mut Sums<'_, S>,
    ) -> usize {
        let Self { measure, band, xs, sure_within } = *self;
        for row in rows.start..rows.end.min(ROWS) {
            let mut least = [Lanes::splat(T::INFINITY); 2];
            unrolled!(cell < 3 => {
                unrolled!(x < 3 => {
                    if const { AFRESH } {
                        let y = Lanes::splat(band.lines[cell][row]).to_words();
                        features[cell][x].find(measure, [&xs[x]; 2], y);
                    }
                    let key = features[cell][x].key_from::<D>(band.centres[cell][row]);
                    if const { cell + x == 0 } { least[0] = key } else { keep(&mut least, key, SECOND) }
                });
            });
            let sure_within = sure_within.lesser(Lanes::splat(band.sure_within[row]));
            if !least[usize::from(SECOND)].lt(sure_within).all() {
                return row;
            }
            sums.take(row, measure.distance_as(least, SECOND));
        }
        rows.end
    }
}
