//! The grid path of simplex noise.
//!
//! The skew ties every axis to the others, so each sample must be located alone. But a patch of
//! samples meets few lattice lines, and picks their hashes from a register in place of computing them.

use noise_math::Real;
use noise_math::lanes::{self, Job, Lanes, Pair, Simd, Words};

use super::{Corners, locate, sides, sum_corners};
use crate::bases::hash;
use crate::machinery::formula::{Formula, Setup, Sum, unrolled};
use crate::machinery::sweep::{Block, Changed, Descent, Sums, sixteenths_used, sweep};
use crate::machinery::{SMALL_STACK, Slab, batch};

/// Rows in a patch.
const PATCH: usize = 16;

#[inline(always)]
pub(super) fn fill<T: Real, const D: usize>(
    sum: &Sum<'_, T, D>,
    slab: &Slab<'_, T, D>,
    out: &mut [T],
) {
    if !(const { (D == 2 || D == 3) && !T::IS_DOUBLE && !SMALL_STACK }
        && lanes::run(Fill { sum, slab, out: &mut *out }))
    {
        batch::over_slab::<Corners, T, D>(sum, slab, out);
    }
}

/// Fills a slab if its shape suits, and says whether it has.
struct Fill<'a, T, const D: usize> {
    sum: &'a Sum<'a, T, D>,
    slab: &'a Slab<'a, T, D>,
    out: &'a mut [T],
}

impl<T: Real, const D: usize> Job<T> for Fill<'_, T, D> {
    type Output = bool;

    #[inline(always)]
    fn run<S: Simd<Real = T, Part = S>>(self) -> bool {
        if const { !S::PICKS } {
            false
        } else if const { D <= Corners::PAIRED_UP_TO } {
            self.run_on::<Pair<S>>()
        } else {
            self.run_on::<S>()
        }
    }
}

impl<T: Real, const D: usize> Fill<'_, T, D> {
    /// Lists of points leave no lane empty, which is worth more than the tables.
    #[inline(always)]
    fn run_on<S: Simd<Real = T>>(self) -> bool {
        let size = self.slab.size();
        let suits = size[1] >= PATCH / 2 && sixteenths_used::<S, D>(size) >= 14;
        if suits {
            sweep::<T, S, _, D>(&mut Patches, self.sum, self.slab, self.out);
        }
        suits
    }
}

struct Patches;

/// The hashes of both sides of some cubes in a row.
#[derive(Clone, Copy)]
struct Table<S: Simd> {
    sides: [Words<S::Part>; 2],
    /// Adding it to a cube's number leaves the cube's place in the low bits.
    to_place: Lanes<S>,
}

impl<S: Simd, const D: usize> Descent<S, D> for Patches {
    type Formula = Corners;

    #[inline(always)]
    fn descend(
        &mut self,
        (setup, _): (&Setup<S::Real, D>, usize),
        block: &Block<'_, S>,
        _changed: Changed,
        sums: &mut Sums<'_, S>,
    ) {
        let (octave, mut point) = (setup.lanes::<S>(), block.columns::<D>());
        for (patch, ys) in block.ys[1..][..block.rows].chunks(PATCH).enumerate() {
            let (mut low, mut high) = (S::Real::INFINITY, -S::Real::INFINITY);
            for &y in ys {
                (low, high) = (y.lesser(low), y.greater(high));
            }
            let tables = tables(setup, point, [low, high]);
            for (row, &y) in ys.iter().enumerate() {
                point[1 % D] = Lanes::splat(y);
                let ([cells, fractions], mut lines) =
                    (locate(&octave, point), [[Words::splat(0); 2]; D]);
                if let Some(tables) = &tables {
                    unrolled!(axis < D => {
                        let places = (cells[axis] + tables[axis].to_place).to_words();
                        let [near, far] = tables[axis].sides;
                        lines[axis] = [Words::pick(near, places), Words::pick(far, places)];
                    });
                } else {
                    unrolled!(axis < D => { lines[axis] = sides(&octave, axis, cells[axis]); });
                }
                sums.take(
                    patch * PATCH + row,
                    sum_corners::<S, D, false>(&octave, fractions, lines).0,
                );
            }
        }
    }
}

/// A table for each axis, if those can hold every cube that the columns meet between two heights.
///
/// Each step to a cube's number is monotone in y, rounding included, so the two ends bound the rest.
#[inline(always)]
fn tables<S: Simd, const D: usize>(
    setup: &Setup<S::Real, D>,
    mut point: [Lanes<S>; D],
    ends: [S::Real; 2],
) -> Option<[Table<S>; D]> {
    point[1 % D] = Lanes::splat(ends[0]);
    let [low, _] = locate(&setup.lanes(), point);
    point[1 % D] = Lanes::splat(ends[1]);
    let [high, _] = locate(&setup.lanes(), point);
    let mut tables = [Table { sides: [Words::splat(0); 2], to_place: point[0] }; D];
    let mut fits = hash::is_near(low[0]);
    unrolled!(axis < D => {
        let first = Lanes::<S>::pick(low[axis].part(0), Words::splat(0));
        let (least, most) = (low[axis].lesser(high[axis]), low[axis].greater(high[axis]));
        let end = first + Lanes::number(S::Part::LEN as f64);
        fits = fits & first.le(least) & most.lt(end) & hash::is_near(low[axis]);
        let sides = sides(&setup.lanes(), axis, first.part(0) + Lanes::counting());
        tables[axis] = Table { sides, to_place: Lanes::index_bias() - first };
    });
    if fits.all() { Some(tables) } else { None }
}
