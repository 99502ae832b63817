//! The grid path of Euclidean distances in 2-D and 3-D.
//!
//! While a column stays in one cell, the same 9 or 27 features lie around it, and only their offsets
//! in y change. On a long run of rows, most of them are never the nearest, and are left out. A
//! minimum does not depend on the order or the losers, so the bits are those of a full search.

use noise_math::Real;
use noise_math::lanes::{self, Job, Lanes, One, Simd, Words, one};

use super::measure::{Cells, Least, Measure, Neighbour, Place, keep};
use super::{Nearest, search};
use crate::Layer;
use crate::bases::hash::is_near;
use crate::machinery::formula::{Setup, Sum, is_fallback, unrolled};
use crate::machinery::sweep::{
    Block, Changed, Descent, KEPT, ROWS, Starts, Sums, sixteenths_used, sweep,
};
use crate::machinery::{SMALL_STACK, Slab, batch};

/// Runs of at least this many rows repay sifting the features, which is done again after `LONGEST`.
const SHORTEST: usize = 6;
const LONGEST: usize = 16;

#[inline(always)]
pub(super) fn fill<T: Real, const D: usize>(
    sum: &Sum<'_, T, D>,
    slab: &Slab<'_, T, D>,
    out: &mut [T],
) {
    if !(const { (D == 2 || D == 3) && !SMALL_STACK }
        && suits(sum, slab)
        && lanes::run(Fill { sum, slab, out: &mut *out }))
    {
        batch::over_slab::<Nearest, T, D>(sum, slab, out);
    }
}

/// Whether rows lie close enough, on average over the layers, for features to be used again.
#[inline(always)]
fn suits<T: Real, const D: usize>(sum: &Sum<'_, T, D>, slab: &Slab<'_, T, D>) -> bool {
    let [first, second, _, ..] = *slab.axes[1] else { return false };
    let cells = |layer: &Layer<T, D>| ((second - first) * layer.frequency()[1 % D]).abs();
    let moves = sum
        .layers
        .iter()
        .fold(T::ZERO, |moves, layer| moves + cells(layer).lesser(T::from_f32(2.0)));
    sum.options.cells.is_euclidean_distance()
        && moves <= T::from_f32(0.6) * T::from_i32(sum.layers.len() as i32)
}

/// Fills a slab if it has enough columns, and says whether it has.
struct Fill<'a, T, const D: usize> {
    sum: &'a Sum<'a, T, D>,
    slab: &'a Slab<'a, T, D>,
    out: &'a mut [T],
}

impl<T: Real, const D: usize> Job<T> for Fill<'_, T, D> {
    type Output = bool;
    const AVX512: bool = !T::IS_DOUBLE || D == 2;
    const SSE2: bool = !T::IS_DOUBLE;

    #[inline(always)]
    fn run<S: Simd<Real = T, Part = S>>(self) -> bool {
        if const { is_fallback::<S>() } || sixteenths_used::<S, D>(self.slab.size()) < 6 {
            return false;
        }
        let zero = Lanes::number(0.0);
        let features = [Feature { across: zero, down: zero, deep: zero }; 27];
        let around = Around::<S> { cells: self.sum.options.cells, features, held: [None; 3] };
        // A repeated constant would be copied whole, where this writes only each `None`'s tag.
        let bands = &mut core::array::from_fn(|_| None);
        sweep::<T, S, _, D>(&mut Columns { around, bands }, self.sum, self.slab, self.out);
        true
    }
}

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

struct Columns<'a, S: Simd> {
    around: Around<S>,
    bands: &'a mut [Option<Band<S::Real>>; KEPT],
}

struct Around<S: Simd> {
    cells: Cells<S::Real>,
    /// The features of three lattice rows, in any order, and the hash of each.
    features: [Feature<S>; 27],
    held: [Option<u32>; 3],
}

/// For each row of a band: the cell that holds it, between its two neighbours.
struct Band<T> {
    /// Hashes, carried as floats.
    lines: [[T; ROWS]; 3],
    /// Longer, so that rows can be taken several at a time.
    centres: [[T; ROWS + 3]; 3],
    sure_within: [T; ROWS],
    starts: Starts,
    /// Whether y never falls, or never rises.
    is_ordered: bool,
}

/// The cell that holds each coordinate, between its neighbours, and the least key beyond those.
#[inline(always)]
fn surroundings<S: Simd, const D: usize>(
    measure: &Measure<'_, S, D>,
    axis: usize,
    coordinate: Lanes<S>,
) -> ([Neighbour<S>; 3], Lanes<S>) {
    let place = measure.place(axis, coordinate);
    let hops = [
        measure.hop(axis, &place, [-2, -1]),
        measure.hop(axis, &place, [-1, 0]),
        measure.hop(axis, &place, [0, 1]),
    ];
    (measure.neighbours(axis, &place, hops), measure.least_key_from(3, &place))
}

impl<T: Real> Band<T> {
    #[inline(always)]
    fn blank() -> Self {
        let (lines, centres) = ([[T::ZERO; ROWS]; 3], [[T::ZERO; ROWS + 3]; 3]);
        Self {
            lines,
            centres,
            sure_within: [T::ZERO; ROWS],
            starts: Starts::NONE,
            is_ordered: false,
        }
    }

    #[inline(always)]
    fn survey<S: Simd<Real = T>, const D: usize>(
        &mut self,
        measure: &Measure<'_, S, D>,
        block: &Block<'_, S>,
    ) {
        let (mut row, mut starts, mut falls, mut rises) = (0, Starts::NONE, false, false);
        while row < block.rows.min(ROWS + 1 - S::LEN) {
            let (ys, before) = (Lanes::load(&block.ys[row + 1..]), Lanes::load(&block.ys[row..]));
            let (cells, sure_within) = surroundings(measure, 1, ys);
            unrolled!(cell < 3 => {
                cells[cell].line.carried().store(&mut self.lines[cell][row..]);
                cells[cell].centre.store(&mut self.centres[cell][row..]);
            });
            sure_within.store(&mut self.sure_within[row..]);
            (falls, rises) = (falls | ys.lt(before).any(), rises | before.lt(ys).any());
            let (now, before) = (measure.place(1, ys), measure.place(1, before));
            let stays = now.cell().eq(before.cell()) & is_near(now.corner);
            starts.mark(row, !stays);
            row += S::LEN;
        }
        (self.starts, self.is_ordered) = (starts, !(falls && rises));
    }
}

/// The features that may be wanted on some rows.
struct Shortlist {
    /// Each one's index, and that of its cell in y.
    entries: [[u8; 2]; 32],
    len: usize,
    /// Whether no farther cell can matter on any of the rows.
    is_sure: bool,
}

impl<T: Real, S: Simd<Real = T, Part = S>, const D: usize> Descent<S, D> for Columns<'_, S> {
    type Formula = Nearest;

    #[inline(always)]
    fn descend(
        &mut self,
        (setup, place): (&Setup<T, D>, usize),
        block: &Block<'_, S>,
        changed: Changed,
        sums: &mut Sums<'_, S>,
    ) {
        let around = &mut self.around;
        let measure = Measure::<S, D> { cells: around.cells, octave: setup.lanes() }.euclidean();
        let band = self.bands[place].get_or_insert_with(Band::blank);
        if changed.ys {
            band.survey(&measure, block);
        }
        let mut point = block.columns::<D>();
        let (mut xs, mut sure_within) = surroundings(&measure, 0, point[0]);
        unrolled!(cell < 3 => { xs[cell].line = measure.jittered(xs[cell].line); });
        let mut zs = xs;
        if const { D > 2 } {
            let sure_in_z;
            (zs, sure_in_z) = surroundings(&measure, 2, point[2 % D]);
            sure_within = sure_within.lesser(sure_in_z);
        }
        around.held = [None; 3];
        let mut shortlist = Shortlist { entries: [[0; 2]; 32], len: 0, is_sure: false };
        let (second, mut turn) = (around.cells.needs_second(), 0);
        let (mut row, mut next_end, mut run_end) = (0, band.starts.ends(block.rows), 0);
        while row < block.rows.min(ROWS) {
            if row == run_end {
                run_end = next_end();
                around.hold(
                    &measure,
                    [band.lines[0][row], band.lines[1][row], band.lines[2][row]],
                    [&xs, &zs],
                    &mut turn,
                );
            }
            let end = if run_end - row < LONGEST + SHORTEST { run_end } else { row + LONGEST };
            around.sift(&measure, band, [row, end - 1], turn, &mut shortlist);
            while row < end {
                let (count, mut least) = ((end - row).min(4), [[Lanes::splat(T::INFINITY); 2]; 4]);
                match (second, count > 2) {
                    (false, true) => around.lower::<D, 4>(&mut least, &shortlist, band, row, false),
                    (false, false) => {
                        around.lower::<D, 2>(&mut least, &shortlist, band, row, false)
                    }
                    (true, _) => around.lower::<D, 4>(&mut least, &shortlist, band, row, true),
                }
                for least in &least[..count] {
                    let mut value = measure.distance(*least);
                    if !shortlist.is_sure {
                        let sure_within =
                            sure_within.lesser(Lanes::splat(band.sure_within[row % ROWS]));
                        if !least[usize::from(second)].lt(sure_within).all() {
                            core::hint::cold_path();
                            point[1 % D] = Lanes::splat(block.ys[row + 1]);
                            value = search::evaluate(measure, point, false).0;
                        }
                    }
                    sums.take(row, value);
                    row += 1;
                }
            }
        }
    }
}

impl<T: Real, S: Simd<Real = T>> Around<S> {
    /// Makes sure that these lattice rows are held, from the place `turn` on, which it may advance.
    #[inline(always)]
    fn hold<const D: usize>(
        &mut self,
        measure: &Measure<'_, S, D>,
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
                    let moved = Measure::<S, D>::displacement(measure.octave.point([xs[x].line, y, z.line, y]));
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

    /// Lists the features that can be nearest, or second nearest if that is wanted, on some of the rows.
    ///
    /// Rounding is monotone, so the keys at the two ends bound those between them exactly.
    #[inline(always)]
    fn sift<const D: usize>(
        &self,
        measure: &Measure<'_, S, D>,
        band: &Band<T>,
        [first, last]: [usize; 2],
        turn: usize,
        list: &mut Shortlist,
    ) {
        let (count, second) = (if D > 2 { 9 } else { 3 }, self.cells.needs_second());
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
    fn lower<const D: usize, const N: usize>(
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
