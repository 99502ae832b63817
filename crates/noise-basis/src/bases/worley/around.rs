//! The features around a vector of columns, which serve every row that stays in their cells.

use noise_math::Real;
use noise_math::lanes::{Lanes, One, Simd, Words, one, unrolled};

use super::band::Band;
use super::geometry::{Cells, Least, Neighbour, Place, keep};
use super::measure::Measure;
use crate::bases::hash::Hash;
use crate::routes::sweep::ROWS;

/// Runs of at least this many rows repay sifting the features, which is done again after `LONGEST`.
pub(super) const SHORTEST: usize = 6;
pub(super) const LONGEST: usize = 16;
/// Where the last of three lattice rows begins among 27 features.
const LAST_PLACE: usize = 18;

/// A feature near each column.
#[derive(Clone, Copy)]
pub(super) struct Feature<S: Simd> {
    /// The squares of the offsets in x and z.
    across: Lanes<S>,
    deep: Lanes<S>,
    /// The displacement in y from its cell's centre.
    down: Lanes<S>,
}

impl<S: Simd> Feature<S> {
    #[inline(always)]
    pub(super) fn blank() -> Self {
        let zero = Lanes::number(0.0);
        Self { across: zero, down: zero, deep: zero }
    }

    /// Becomes the feature of the cell that has these x and z, and this hash in y.
    #[inline(always)]
    pub(super) fn find<const D: usize>(
        &mut self,
        measure: &Measure<'_, S, D, impl Hash>,
        [x, z]: [&Neighbour<S>; 2],
        y: Words<S>,
    ) {
        let moved = measure.moved([x.line, y, z.line, y]);
        let across = x.centre + moved[0];
        (self.across, self.down) = (across * across, moved[1 % D]);
        if const { D > 2 } {
            let deep = z.centre + moved[2 % D];
            self.deep = deep * deep;
        }
    }

    /// Its key, given the offset in y to the centre of its cell.
    #[inline(always)]
    pub(super) fn key_from<const D: usize>(&self, centre: S::Real) -> Lanes<S> {
        self.key::<D>(Lanes::splat(centre) + self.down)
    }

    #[inline(always)]
    fn key<const D: usize>(&self, down: Lanes<S>) -> Lanes<S> {
        let key = self.across + down * down;
        if const { D > 2 } { key + self.deep } else { key }
    }
}

pub(super) struct Around<S: Simd> {
    pub(super) cells: Cells<S::Real>,
    /// The features of three lattice rows, in any order.
    features: [Feature<S>; 27],
}

/// The three lattice rows whose features are held, in the order of y.
pub(super) struct Held {
    /// Each one's hash, or at first a number that is none.
    hashes: [u64; 3],
    /// Where its features begin.
    places: [usize; 3],
}

impl Held {
    pub(super) const NONE: Self = Self { hashes: [u64::MAX; 3], places: [0, 9, LAST_PLACE] };

    /// The bound spares a check at each feature.
    #[inline(always)]
    fn place(&self, cell: usize) -> usize {
        self.places[cell].min(LAST_PLACE)
    }
}

/// The features that may be wanted on some rows.
pub(super) struct Shortlist {
    /// Each one's index, and that of its cell in y.
    entries: [[u8; 2]; 32],
    len: usize,
    /// Whether no farther cell can matter on any of the rows.
    pub(super) is_sure: bool,
}

impl Shortlist {
    pub(super) const EMPTY: Self = Self { entries: [[0; 2]; 32], len: 0, is_sure: false };
}

impl<T: Real, S: Simd<Real = T>> Around<S> {
    #[inline(always)]
    pub(super) fn new(cells: Cells<T>) -> Self {
        Self { cells, features: [Feature::blank(); 27] }
    }

    /// Makes sure that these lattice rows are held.
    #[inline(always)]
    pub(super) fn hold<const D: usize>(
        &mut self,
        measure: &Measure<'_, S, D, impl Hash>,
        wanted: [T; 3],
        [xs, zs]: [&[Neighbour<S>; 3]; 2],
        Held { hashes, places }: &mut Held,
    ) {
        // Rows mostly move on by one cell, which frees the first one's place for the last.
        let known = [hashes[1], hashes[2], hashes[0]];
        *places = [places[1], places[2], places[0]];
        for cell in 0..3 {
            hashes[cell] = Words::<One<T>>::get(one(wanted[cell]).to_words()).into();
            if hashes[cell] == known[cell] {
                continue;
            }
            let (y, features) = (
                Lanes::splat(wanted[cell]).to_words(),
                &mut self.features[places[cell].min(LAST_PLACE)..],
            );
            for (layer, z) in zs.iter().enumerate().take(if D > 2 { 3 } else { 1 }) {
                unrolled!(x < 3 => {
                    features[3 * layer + x].find(measure, [&xs[x], z], y);
                });
            }
        }
    }

    /// The features that are held, in the plane.
    #[inline(always)]
    pub(super) fn in_plane(&self, held: &Held) -> [[Feature<S>; 3]; 3] {
        let mut features = [[self.features[0]; 3]; 3];
        unrolled!(cell < 3 => { features[cell].copy_from_slice(&self.features[held.place(cell)..][..3]); });
        features
    }

    /// Lists the features that can be nearest, or second nearest if that is wanted, on some rows of
    /// a volume.
    ///
    /// Rounding is monotone, so the keys at the two ends bound those between them exactly.
    #[inline(always)]
    pub(super) fn sift<const D: usize>(
        &self,
        measure: &Measure<'_, S, D, impl Hash>,
        band: &Band<T>,
        [first, last]: [usize; 2],
        held: &Held,
        list: &mut Shortlist,
    ) {
        let (count, second) = (9, self.cells.needs_second());
        let of_cell = |cell: usize| held.place(cell);
        (list.len, list.is_sure) = (0, false);
        if last + 1 - first < SHORTEST || !band.is_ordered {
            for cell in 0..3 {
                for index in 0..count {
                    list.entries[cell * count + index] =
                        [(of_cell(cell) + index) as u8, cell as u8];
                }
            }
            list.len = 3 * count;
            return;
        }
        let ends = |cell: usize| {
            let [a, b] = [band.centres[cell][first], band.centres[cell][last]];
            [a.lesser(b), a.greater(b)]
        };
        let mut worst = [Lanes::splat(T::INFINITY); 2];
        for cell in 0..3 {
            let [low, high] = ends(cell);
            for feature in &self.features[of_cell(cell)..][..count] {
                let farthest =
                    (Lanes::splat(-low) - feature.down).greater(Lanes::splat(high) + feature.down);
                keep(&mut worst, feature.key::<D>(farthest), second);
            }
        }
        let (horizon, zero) = (if second { worst[1] } else { worst[0] }, Lanes::number(0.0));
        list.is_sure =
            horizon.lt(measure.least_key_from(3, &Place { corner: zero, beyond: zero })).all();
        for cell in 0..3 {
            let [low, high] = ends(cell);
            for (index, feature) in self.features[of_cell(cell)..][..count].iter().enumerate() {
                let nearest = (Lanes::splat(low) + feature.down)
                    .greater((Lanes::splat(high) + feature.down).lesser(zero));
                list.entries[list.len % 32] = [(of_cell(cell) + index) as u8, cell as u8];
                list.len += usize::from(feature.key::<D>(nearest).le(horizon).any());
            }
        }
    }

    /// Takes in the keys of the listed features on `N` rows from `row` on.
    #[inline(always)]
    pub(super) fn lower<const D: usize, const N: usize>(
        &self,
        least: &mut [Least<S>; 4],
        list: &Shortlist,
        band: &Band<T>,
        row: usize,
        second: bool,
    ) {
        for &[index, cell] in &list.entries[..list.len] {
            let (feature, centres) = (
                &self.features[usize::from(index)],
                &band.centres[usize::from(cell)][row % ROWS..][..N],
            );
            unrolled!(next < N => {
                keep(&mut least[next % 4], feature.key_from::<D>(centres[next]), second);
            });
        }
    }
}
