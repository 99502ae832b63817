//! The grid path of Euclidean distances in 2-D and 3-D.
//!
//! While a column stays in one cell, the same 9 or 27 features lie around it, and only their offsets
//! in y change. On a long run of rows in 3-D, most are never the nearest, and are left out. A
//! minimum does not depend on the order or the losers, so the bits are those of a full search.

use core::marker::PhantomData;

use noise_core::machinery::{SMALL_STACK, Slab};
use noise_math::Real;
use noise_math::lanes::{self, Job, Lanes, Simd, unrolled};

use super::around::{Around, Feature, Held, LONGEST, SHORTEST, Shortlist};
use super::band::{Band, surroundings};
use super::measure::Measure;
use super::plane::Plane;
use super::search::Wanted;
use super::{Nearest, Norm, search};
use crate::Layer;
use crate::bases::hash::Hash;
use crate::routes::batch;
use crate::routes::formula::{Setup, Sum};
use crate::routes::sweep::{Block, Descent, KEPT, ROWS, Sums, sixteenths_used, sweep};
use crate::routes::widths::is_fallback;

/// Whether there is a loop for rows that seldom share a cell. They still share the work on x and y.
const fn finds_afresh<const D: usize>() -> bool {
    D == 2
}

#[inline(always)]
pub(super) fn fill<T: Real, const D: usize, H: Hash>(
    sum: &Sum<'_, T, D>,
    slab: &Slab<'_, T, D>,
    out: &mut [T],
) {
    if !(const { (D == 2 || D == 3) && !SMALL_STACK }
        && suits(sum, slab)
        && lanes::run(Fill { sum, slab, out: &mut *out, hash: PhantomData::<H> }))
    {
        batch::over_slab::<Nearest<H>, T, D>(sum, slab, out);
    }
}

/// Whether there are enough samples to repay finding features afresh, or else the rows lie close
/// enough, on average over the layers, for features to be used again.
#[inline(always)]
fn suits<T: Real, const D: usize>(sum: &Sum<'_, T, D>, slab: &Slab<'_, T, D>) -> bool {
    let [first, second, _, ..] = *slab.axes[1] else { return false };
    let cells = |layer: &Layer<T, D>| ((second - first) * layer.frequency()[1 % D]).abs();
    let moves = sum
        .layers
        .iter()
        .fold(T::ZERO, |moves, layer| moves + cells(layer).lesser(T::from_f32(2.0)));
    let are_close = moves <= T::from_f32(0.6) * T::from_i32(sum.layers.len() as i32);
    sum.options.cells.is_euclidean_distance()
        && (are_close || (finds_afresh::<D>() && slab.count() >= 128))
}

/// Fills a slab if it has enough columns, and says whether it has.
struct Fill<'a, T, const D: usize, H> {
    sum: &'a Sum<'a, T, D>,
    slab: &'a Slab<'a, T, D>,
    out: &'a mut [T],
    hash: PhantomData<H>,
}

impl<T: Real, const D: usize, H: Hash> Job<T> for Fill<'_, T, D, H> {
    type Output = bool;
    const AVX512: bool = !T::IS_DOUBLE || D == 2;
    const SSE2: bool = !T::IS_DOUBLE;

    #[inline(always)]
    fn run<S: Simd<Real = T, Part = S>>(self) -> bool {
        if const { is_fallback::<S>() } || sixteenths_used::<S, D>(self.slab.size()) < 6 {
            return false;
        }
        let around = Around::<S>::new(self.sum.options.cells);
        // A repeated constant would be copied whole, where this writes only each `None`'s tag.
        let bands = &mut core::array::from_fn(|_| None);
        sweep::<T, S, _, D>(
            &mut Columns { around, bands, hash: self.hash },
            self.sum,
            self.slab,
            self.out,
        );
        true
    }
}

struct Columns<'a, S: Simd, H> {
    around: Around<S>,
    bands: &'a mut [Option<Band<S::Real>>; KEPT],
    hash: PhantomData<H>,
}

impl<T: Real, S: Simd<Real = T, Part = S>, const D: usize, H: Hash> Descent<S, D>
    for Columns<'_, S, H>
{
    type Formula = Nearest<H>;

    #[inline(always)]
    fn descend(
        &mut self,
        (setup, place): (&Setup<T, D>, usize),
        block: &Block<'_, S>,
        has_new_rows: bool,
        sums: &mut Sums<'_, S>,
    ) {
        let around = &mut self.around;
        let measure = Measure::<S, D, H>::new(around.cells, setup.lanes()).by(Norm::Euclidean);
        let band = self.bands[place].get_or_insert_with(Band::blank);
        if has_new_rows {
            band.locate(&measure, block);
        }
        let mut point = block.columns::<D>();
        let (mut xs, mut sure_within) = surroundings(&measure, 0, point[0]);
        unrolled!(cell < 3 => { xs[cell].line = measure.column(xs[cell].line); });
        let mut zs = xs;
        if const { D > 2 } {
            let sure_in_z;
            (zs, sure_in_z) = surroundings(&measure, 2, point[2 % D]);
            sure_within = sure_within.lesser(sure_in_z);
        }
        let mut shortlist = Shortlist::EMPTY;
        let (second, mut held) = (around.cells.needs_second(), Held::NONE);
        let (mut row, mut next_end, mut run_end) = (0, band.starts.ends(block.rows), 0);
        // Holding features for fewer than two rows costs more than finding them again.
        let afresh = const { finds_afresh::<D>() } && 2 * band.starts.count() > block.rows;
        while row < block.rows.min(ROWS) {
            if row == run_end && !afresh {
                run_end = next_end();
                around.hold(
                    &measure,
                    [band.lines[0][row], band.lines[1][row], band.lines[2][row]],
                    [&xs, &zs],
                    &mut held,
                );
            }
            if const { D == 2 } {
                let plane = Plane { measure: &measure, band, xs: &xs, sure_within };
                let end = if afresh { block.rows } else { run_end };
                let blank = [[Feature::blank(); 3]; 3];
                row = match (afresh, second) {
                    (true, true) if const { finds_afresh::<D>() } => {
                        plane.sum::<true, true>(blank, row..end, sums)
                    }
                    (true, false) if const { finds_afresh::<D>() } => {
                        plane.sum::<true, false>(blank, row..end, sums)
                    }
                    (_, true) => plane.sum::<false, true>(around.in_plane(&held), row..end, sums),
                    (_, false) => plane.sum::<false, false>(around.in_plane(&held), row..end, sums),
                };
                if row < end {
                    core::hint::cold_path();
                    point[1 % D] = Lanes::splat(block.ys[row + 1]);
                    sums.take(row, search::evaluate(measure, point, Wanted::Value).0);
                    row += 1;
                }
                continue;
            }
            let end = if run_end - row < LONGEST + SHORTEST { run_end } else { row + LONGEST };
            around.sift(&measure, band, [row, end - 1], &held, &mut shortlist);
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
                            value = search::evaluate(measure, point, Wanted::Value).0;
                        }
                    }
                    sums.take(row, value);
                    row += 1;
                }
            }
        }
    }
}
