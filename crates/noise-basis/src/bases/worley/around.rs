//! The features around a vector of columns, which serve every row that stays in their cells.

use core::ops::Range;

use noise_math::Real;
use noise_math::lanes::{Lanes, One, Simd, Words, one};

use super::band::Band;
use super::measure::{Cells, Least, Measure, Neighbour, Place, keep};
use crate::bases::hash::Hash;
use crate::machinery::formula::unrolled;
use crate::machinery::sweep::{ROWS, Sums};

/// Runs of at least this many rows repay sifting the features, which is done again after `LONGEST`.
pub(super) const SHORTEST: usize = 6;
pub(super) const LONGEST: usize = 16;

/// A feature near each column.
#[derive(Clone, Copy)]
struct Feature<S: Simd> {
    /// The squares of the offsets in x and z.
    across: Lanes<S>,
    deep: Lanes<S>,
    /// The displacement in y from its cell's centre.
    down: Lanes<S>,
}

impl<S: Simd> Feature<S> {
    #[inline(always)]
    fn key<const D: usize>(&self, down: Lanes<S>) -> Lanes<S> {
        let key = self.across + down * down;
        if const { D > 2 } { key + self.deep } else { key }
    }
}

pub(super) struct Around<S: Simd> {
    pub(super) cells: Cells<S::Real>,
    /// The features of three lattice rows, in any order, and the hash of each.
    features: [Feature<S>; 27],
    pub(super) held: [Option<u32>; 3],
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
        let zero = Lanes::number(0.0);
        let features = [Feature { across: zero, down: zero, deep: zero }; 27];
        Self { cells, features, held: [None; 3] }
    }

    /// Makes sure that these lattice rows are held, from the place `turn` on, which it may advance.
    #[inline(always)]
    pub(super) fn hold<const D: usize>(
        &mut self,
        measure: &Measure<'_, S, D, impl Hash>,
        wanted: [T; 3],
        [xs, zs]: [&[Neighbour<S>; 3]; 2],
        turn: &mut usize,
    ) {
        let hash = |line: T| Words::<One<T>>::get(one(line).to_words());
        if self.held[*turn % 3] != Some(hash(wanted[0])) {
            *turn = (*turn + 1) % 3;
        }
        for (index, line) in wanted.into_iter().enumerate() {
            let place = (*turn + index) % 3;
            if self.held[place].replace(hash(line)) == Some(hash(line)) {
                continue;
            }
            let y = Lanes::splat(line).to_words();
            for (layer, z) in zs.iter().enumerate().take(if D > 2 { 3 } else { 1 }) {
                unrolled!(x < 3 => {
                    let moved = measure.moved([xs[x].line, y, z.line, y]);
                    let (feature, across) = (&mut self.features[9 * place + 3 * layer + x], xs[x].centre + moved[0]);
                    (feature.across, feature.down) = (across * across, moved[1 % D]);
                    if const { D > 2 } {
                        let deep = z.centre + moved[2 % D];
                        feature.deep = deep * deep;
                    }
                });
            }
        }
    }

    /// Sums rows of a plane up to the first on which a farther cell could matter, and returns that.
    ///
    /// Nine features stay in registers, and take less time than sifting them would.
    #[inline(always)]
    pub(super) fn in_plane<const D: usize, const SECOND: bool>(
        &self,
        measure: &Measure<'_, S, D, impl Hash>,
        (band, sure_within): (&Band<T>, Lanes<S>),
        (rows, turn): (Range<usize>, usize),
        sums: &mut Sums<'_, S>,
    ) -> usize {
        let mut features = [[self.features[0]; 3]; 3];
        unrolled!(cell < 3 => { features[cell].copy_from_slice(&self.features[(turn + cell) % 3 * 9..][..3]); });
        for row in rows.start..rows.end.min(ROWS) {
            let mut least = [Lanes::splat(T::INFINITY); 2];
            unrolled!(cell < 3 => {
                let centre = Lanes::splat(band.centres[cell][row]);
                unrolled!(x < 3 => {
                    let key = features[cell][x].key::<D>(centre + features[cell][x].down);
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
        turn: usize,
        list: &mut Shortlist,
    ) {
        let (count, second) = (9, self.cells.needs_second());
        let of_cell = |cell: usize| (turn + cell) % 3 * 9;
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
                keep(&mut least[next % 4], feature.key::<D>(Lanes::splat(centres[next]) + feature.down), second);
            });
        }
    }
}
