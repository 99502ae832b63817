//! Wide maps, a row at a time.
//!
//! A block's narrow columns are slow to write where a map is larger than the cache, or its rows meet in
//! one set of the cache. Here a *table* holds every layer's coefficients for a long stretch of a row.
//! Each sample must load them, but no sum is stored between layers, and memory is written in order.

mod run;
mod table;

use core::marker::PhantomData;

use noise_core::machinery::even_share;
use noise_core::machinery::{Shape, Slab, Step, room};
use noise_math::Real;
use noise_math::lanes::{Lanes, MOST_LANES, Simd, one};

use self::run::Run;
use self::table::Table;
use super::sums::{groups, is_crowded};
use super::{BEYOND_CACHE, Lattices};
use crate::bases::hash::Hash;
use crate::bases::lattice::blend::{Blend, Cell};
use crate::routes::formula::Sum;
use crate::routes::widths::pairs;

/// The registers of columns in an entry. Their sums take half of AVX2's registers.
const VECTORS: usize = 8;
/// The most entries in a table. Each layer needs one at least.
const ENTRIES: usize = 16;
/// The bytes of coefficients that stay in the first-level cache, beside the rows that pass through it.
const CACHED: usize = 16 << 10;
/// With more layers, a stretch is too short to gain on a map that the cache holds.
const FEW_LAYERS: usize = 8;

/// One layer's four coefficients on some columns.
type Entry<S> = [[Lanes<S>; VECTORS]; 4];

/// Whether this path is compiled.
pub(super) const fn exists<S: Simd, const D: usize>() -> bool {
    D == 2 && pairs::<S>()
}

/// Whether it can fill this slab, and is quicker than blocks. The output has so many bytes from the slab on.
#[inline(always)]
pub(super) fn suits<S: Simd, const D: usize, const SLOPED: bool>(
    Sum { fold, layers, .. }: &Sum<'_, S::Real, D>,
    slab: &Slab<'_, S::Real, D>,
    bytes: usize,
) -> bool {
    let (width, columns) = (slab.axes[0].len(), VECTORS * S::LEN);
    // The last entry goes back over some columns, which must be few.
    let fits = width >= 2 * columns && width.next_multiple_of(columns) - width <= width / 5;
    let waits_for_memory = is_crowded(slab) || bytes > BEYOND_CACHE;
    let gains = if size_of::<Lanes<S>>() < 64 {
        waits_for_memory || (2..=FEW_LAYERS).contains(&layers.len())
    } else {
        // These vectors can be slow to load. Grouped layers of Perlin noise store so seldom that memory keeps up.
        waits_for_memory && !(groups::<S>() && SLOPED && fold.shape == Shape::Plain)
    };
    fits && gains && layers.len() <= ENTRIES && run::joins(fold)
}

/// Fills a slab that it [`suits`].
#[inline(always)]
pub(super) fn fill<S: Simd<Part = S>, const D: usize, const SLOPED: bool, H: Hash>(
    sum: &Sum<'_, S::Real, D>,
    slab: &Slab<'_, S::Real, D>,
    out: &mut [S::Real],
) {
    let Slab { axes: [xs, ys, _], strides: [stride, _], .. } = *slab;
    let (layers, columns) = (sum.layers.len(), VECTORS * S::LEN);
    let (setups, tracks) = (&mut room::<_, ENTRIES>(), &mut room::<_, ENTRIES>());
    for layer in sum.layers {
        setups.push(sum.setup::<Blend<SLOPED, H>>(layer));
    }
    let lattices =
        &Lattices::<S, D, SLOPED, H> { setups, fade: sum.options.fade, hash: PhantomData };
    // Value noise uses two of the four coefficients, but a coarse map needs that room for its column vectors.
    let used = size_of::<Entry<S>>() / if SLOPED || is_coarse(sum, ys) { 1 } else { 2 };
    let most = ENTRIES.min(CACHED / used);
    let across = even_share(xs.len().div_ceil(columns), (most / layers).max(1));
    let (entries, vectors) = (&mut room::<_, ENTRIES>(), &mut room());
    while entries.len() < across * layers {
        entries.push([[Lanes::number(0.0); VECTORS]; 4]);
    }

    let mut done = 0;
    while done < xs.len() {
        let end = xs.len().min(done + across * columns);
        let left = done.min(end - columns);
        let (xs, out) = (&xs[left..end], &mut out[left..]);
        let across = xs.len().div_ceil(columns);
        vectors.clear();
        tracks.clear();
        let table =
            &mut Table { entries: &mut entries[..across * layers], vectors, layers, across };
        for (layer, setup) in lattices.setups.iter().enumerate() {
            table.place(&lattices.cell(layer), xs);
            tracks.push(Track::new::<S>(setup.octave.share));
        }
        let mut top = 0;
        while top < ys.len() {
            let next = ys.len().min(top + 2) - 1;
            let (here, below) = (Lanes::load_some(&ys[top..]), Lanes::load_some(&ys[next..]));
            let (mut row, rows, mut stops) = (0, S::LEN.min(ys.len() - top), 0);
            for (layer, track) in tracks.iter_mut().enumerate() {
                track.plan(&lattices.cell(layer), here, below);
                stops |= track.entrances;
            }
            while row < rows {
                for (layer, track) in tracks.iter_mut().enumerate() {
                    if track.entrances >> row & 1 == 1 {
                        track.enter((&lattices.cell(layer), layer), row, table);
                    }
                }
                let end = rows.min(row + 1 + (stops >> (row + 1)).trailing_zeros() as usize);
                let mut run =
                    Run { table: table.entries, tracks, rows: [row, end], width: xs.len(), stride };
                run.write::<SLOPED>(sum.fold, &mut out[top * stride..]);
                row = end;
            }
            top += S::LEN;
        }
        done = end;
    }
}

/// Whether the last layer enters a new cell on most rows.
#[inline(always)]
fn is_coarse<T: Real, const D: usize>(sum: &Sum<'_, T, D>, ys: &[T]) -> bool {
    let ([first, second, ..], [.., last]) = (ys, sum.layers) else { return false };
    ((*second - *first) * last.frequency()[1 % D]).abs() > T::from_f32(0.5)
}

/// Where a register of rows lies in one layer's lattice.
struct Track<T> {
    step: Step<T>,
    /// Each row's place t in its cell, and the fade of that.
    places: [[T; MOST_LANES]; 2],
    /// The hashes of the lattice rows before and after each row, carried as floats.
    sides: [[T; MOST_LANES]; 2],
    /// A bit for each row that is the first in its cell, and one for the row after them.
    entrances: u32,
    /// The hash of the last lattice row that the table has found.
    reached: Option<u32>,
}

impl<T: Real> Track<T> {
    /// Before the first row. Only a cascade would use the weight.
    #[inline(always)]
    fn new<S: Simd>(share: T) -> Self {
        let (step, blank) = (Step { share, weight: T::ONE }, [[T::ZERO; MOST_LANES]; 2]);
        Self { step, places: blank, sides: blank, entrances: 1 << S::LEN, reached: None }
    }

    /// Moves on to the next rows, given their y and that of the row after each.
    #[inline(always)]
    fn plan<S: Simd<Real = T>, const D: usize, const SLOPED: bool, H: Hash>(
        &mut self,
        cell: &Cell<'_, S, D, SLOPED, H>,
        ys: Lanes<S>,
        below: Lanes<S>,
    ) {
        let span = cell.span(1, ys);
        span.t.store(&mut self.places[0]);
        span.mix.weights[1].store(&mut self.places[1]);
        span.lines[0].carried().store(&mut self.sides[0]);
        span.lines[1].carried().store(&mut self.sides[1]);
        let exits = (!span.cell.eq(cell.locate(1, below).0)).bits();
        self.entrances = exits << 1 | self.entrances >> S::LEN;
    }

    /// Brings the layer's entries to the cell of this row.
    #[inline(always)]
    fn enter<S: Simd<Real = T>, const D: usize, const SLOPED: bool, H: Hash>(
        &mut self,
        layer: (&Cell<'_, S, D, SLOPED, H>, usize),
        row: usize,
        table: &mut Table<'_, S>,
    ) {
        let hash = |side: usize| one(self.sides[side][row]).to_words().get();
        let (near, far) = (hash(0), hash(1));
        // The far side of one cell is most often the near side of the next.
        table.climb(layer, (self.reached != Some(near)).then_some(near), far);
        self.reached = Some(far);
    }
}
