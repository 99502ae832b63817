//! The grid path of simplex noise.
//!
//! The skew ties every axis to the others, so each sample must be located alone. But a patch of
//! samples meets few lattice lines, and picks their hashes from a register in place of computing them.

use core::marker::PhantomData;

use noise_math::Real;
use noise_math::lanes::{self, Job, Lanes, Pair, Simd, Words};

use super::cells::{Cells, locate};
use super::corners::{Corners, corners, sides, sum_corners};
use crate::bases::hash::{self, Hash, Strong};
use crate::machinery::formula::{Formula, Setup, Sum, unrolled};
use crate::machinery::sweep::{Block, Descent, Sums, sixteenths_used, sweep};
use crate::machinery::{SMALL_STACK, Slab, batch};

/// Rows in a patch.
const PATCH: usize = 16;

#[inline(always)]
pub(super) fn fill<T: Real, const D: usize, H: Hash>(
    sum: &Sum<'_, T, D>,
    slab: &Slab<'_, T, D>,
    out: &mut [T],
) {
    let (mut done, [xs, ys, zs]) = (0, slab.axes);
    if const { (D == 2 || D == 3) && !T::IS_DOUBLE && !SMALL_STACK } {
        done = lanes::run(Fill { sum, slab, out: &mut *out, hash: PhantomData::<H> });
    }
    if done < xs.len() {
        let rest = Slab { axes: [&xs[done..], ys, zs], ..*slab };
        batch::over_slab::<Corners<H>, T, D>(sum, &rest, &mut out[done..]);
    }
}

/// Fills the first columns of a slab, as far as its shape suits, and says how many.
struct Fill<'a, T, const D: usize, H> {
    sum: &'a Sum<'a, T, D>,
    slab: &'a Slab<'a, T, D>,
    out: &'a mut [T],
    hash: PhantomData<H>,
}

impl<T: Real, const D: usize, H: Hash> Job<T> for Fill<'_, T, D, H> {
    type Output = usize;

    #[inline(always)]
    fn run<S: Simd<Real = T, Part = S>>(self) -> usize {
        if const { !S::PICKS } {
            0
        } else if const { D <= Corners::<H>::PAIRED_UP_TO } {
            self.run_on::<Pair<S>>()
        } else {
            self.run_on::<S>()
        }
    }
}

impl<T: Real, const D: usize, H: Hash> Fill<'_, T, D, H> {
    /// Lists of points leave no lane empty, which is worth more than the tables.
    #[inline(always)]
    fn run_on<S: Simd<Real = T>>(self) -> usize {
        let ([xs, ys, zs], is_full) =
            (self.slab.axes, sixteenths_used::<S, D>(self.slab.size()) >= 15);
        let columns = xs.len() - if is_full { 0 } else { xs.len() % S::LEN };
        if columns == 0 || ys.len() < PATCH / 2 {
            return 0;
        }
        let slab = Slab { axes: [&xs[..columns], ys, zs], ..*self.slab };
        sweep::<T, S, _, D>(&mut Patches(self.hash), self.sum, &slab, self.out);
        columns
    }
}

struct Patches<H>(PhantomData<H>);

/// The hashes of both sides of some cubes in a row.
#[derive(Clone, Copy)]
struct Table<S: Simd> {
    sides: [Words<S::Part>; 2],
    /// Adding it to a cube's number leaves the cube's place in the low bits.
    to_place: Lanes<S>,
}

impl<S: Simd, const D: usize, H: Hash> Descent<S, D> for Patches<H> {
    type Formula = Corners<H>;

    #[inline(always)]
    fn descend(
        &mut self,
        (setup, _): (&Setup<S::Real, D>, usize),
        block: &Block<'_, S>,
        _has_new_rows: bool,
        sums: &mut Sums<'_, S>,
    ) {
        let (octave, mut point) = (setup.lanes::<S>(), block.columns::<D>());
        for (patch, ys) in block.ys[1..][..block.rows].chunks(PATCH).enumerate() {
            let (mut low, mut high) = (S::Real::INFINITY, -S::Real::INFINITY);
            for &y in ys {
                (low, high) = (y.lesser(low), y.greater(high));
            }
            let (tables, extents) = tables::<S, D, H>(setup, point, [low, high]);
            let squares = match &tables {
                Some(tables) if const { H::IS_STRONG && D == 2 } => {
                    Squares::of(setup, tables, extents)
                }
                _ => None,
            };
            for (row, &y) in ys.iter().enumerate() {
                point[1 % D] = Lanes::splat(y);
                let [cells, fractions] = locate::<S, D, H>(&octave, point);
                let (simplex, mut lines) = (Cells::new::<H>(fractions), [[Words::splat(0); 2]; D]);
                let hashes = if const { H::IS_STRONG && D == 2 }
                    && let Some(squares) = &squares
                {
                    squares.corners(cells, &simplex)
                } else {
                    if let Some(tables) = &tables {
                        unrolled!(axis < D => {
                            let places = (cells[axis] + tables[axis].to_place).to_words();
                            let [near, far] = tables[axis].sides;
                            lines[axis] = [Words::pick(near, places), Words::pick(far, places)];
                        });
                    } else {
                        unrolled!(axis < D => { lines[axis] = sides::<S, D, H>(&octave, axis, cells[axis]); });
                    }
                    corners::<S, D, H>(&octave, &simplex, &lines)
                };
                sums.take(
                    patch * PATCH + row,
                    sum_corners::<S, D, false, H>(&octave, &simplex, hashes).0,
                );
            }
        }
    }
}

/// The squares that a patch of the plane meets, one to a lane, if they are few. Each holds the places
/// of its four corners' gradients, which spares a strong hash for each sample.
struct Squares<S: Simd> {
    places: Words<S::Part>,
    /// What takes a square's x to its column in the low bits, and the first square's y.
    to_column: Lanes<S>,
    first_row: Lanes<S>,
}

impl<S: Simd> Squares<S> {
    const COLUMNS: u32 = 4;

    #[inline(always)]
    fn of<const D: usize>(
        setup: &Setup<S::Real, D>,
        tables: &[Table<S>; D],
        extents: [Lanes<S>; D],
    ) -> Option<Self> {
        let [columns, rows] = [Self::COLUMNS, S::Part::LEN as u32 / Self::COLUMNS].map(f64::from);
        if !(extents[0].lt(Lanes::number(columns)) & extents[1 % D].lt(Lanes::number(rows))).all() {
            return None;
        }
        let (octave, mut places) = (setup.lanes(), Words::splat(0));
        let lanes = Lanes::<S::Part>::counting().biased_index();
        unrolled!(corner < 4 => {
            let x = Words::pick(tables[0].sides[corner % 2], lanes & (Self::COLUMNS - 1));
            let y = Words::pick(tables[1 % D].sides[corner / 2], lanes >> Self::COLUMNS.ilog2());
            places = places | Strong::place(Strong::point(&octave, [x, y, y, y])) << (5 * corner as u32);
        });
        let first_row = Lanes::index_bias() - tables[1 % D].to_place;
        Some(Self { places, to_column: tables[0].to_place, first_row })
    }

    #[inline(always)]
    fn corners<const D: usize>(
        &self,
        cells: [Lanes<S>; D],
        simplex: &Cells<S, D>,
    ) -> [Words<S>; 5] {
        let row = cells[1 % D] - self.first_row;
        let lanes =
            (cells[0] + self.to_column).add_exact_product(row, Lanes::number(Self::COLUMNS.into()));
        let places = Words::pick(self.places, lanes.to_words());
        let middle = simplex.stepped[0][1].select_words(places >> 5, places >> 10);
        [places, middle, places >> 15, places, places]
    }
}

/// A table for each axis, if those can hold every cube that the columns meet between two heights.
/// It comes with how far each lane goes in it.
///
/// Each step to a cube's number is monotone in y, rounding included, so the two ends bound the rest.
#[inline(always)]
fn tables<S: Simd, const D: usize, H: Hash>(
    setup: &Setup<S::Real, D>,
    mut point: [Lanes<S>; D],
    ends: [S::Real; 2],
) -> (Option<[Table<S>; D]>, [Lanes<S>; D]) {
    point[1 % D] = Lanes::splat(ends[0]);
    let [low, _] = locate::<S, D, H>(&setup.lanes(), point);
    point[1 % D] = Lanes::splat(ends[1]);
    let [high, _] = locate::<S, D, H>(&setup.lanes(), point);
    let mut tables = [Table { sides: [Words::splat(0); 2], to_place: point[0] }; D];
    let (mut fits, mut extents) = (hash::is_near(low[0]), point);
    unrolled!(axis < D => {
        let first = Lanes::<S>::pick(low[axis].part(0), Words::splat(0));
        let (least, most) = (low[axis].lesser(high[axis]), low[axis].greater(high[axis]));
        extents[axis] = most - first;
        let end = first + Lanes::number(S::Part::LEN as f64);
        fits = fits & first.le(least) & most.lt(end) & hash::is_near(low[axis]);
        let sides = sides::<_, D, H>(&setup.lanes(), axis, first.part(0) + Lanes::counting());
        tables[axis] = Table { sides, to_place: Lanes::index_bias() - first };
    });
    (if fits.all() { Some(tables) } else { None }, extents)
}
