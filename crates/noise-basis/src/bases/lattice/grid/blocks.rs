//! The loops over a slab's bands, strips and blocks, and the room that they share.

use core::marker::PhantomData;

use noise_core::machinery::even_share;
use noise_core::machinery::{ArrayVec, Slab, append, room};
use noise_math::lanes::{Lanes, Simd};

use super::band::{BandPlan, that_fit};
use super::lattice_rows::{self, RowFinder};
use super::samples::BlockSums;
use super::strip::Strip;
use super::{BEYOND_CACHE, KEPT, KEPT_ROWS, LATTICE_ROWS, Lattices, ROWS, TOTALS, VECTORS, sums};
use crate::bases::hash::Hash;
use crate::bases::lattice::blend::{Blend, Row};
use crate::routes::formula::{Setup, Sum};
use crate::routes::sweep::scatter;

/// Fills a slab that is not empty.
#[inline(always)]
pub(super) fn fill<S: Simd<Part = S>, const D: usize, const SLOPED: bool, H: Hash>(
    sum: &Sum<'_, S::Real, D>,
    slab: &Slab<'_, S::Real, D>,
    out: &mut [S::Real],
) {
    let Slab { axes: [xs, ys, zs], w, strides } = *slab;
    let (fold, layers) = (sum.fold, sum.layers.len());
    let (zs, strides) = if D > 2 { (zs, strides) } else { (&zs[..1], [strides[0], 0]) };
    let widest = sums::widest::<S, D>(fold, layers, slab);
    // One layer goes straight out, and a cascade keeps two vectors for each.
    let kept = if fold.shape.cascades() { 2 } else { usize::from(layers > 1 || xs.len() < S::LEN) };
    let height = even_share(ys.len(), tallest::<S>(layers, kept * widest));
    let prefetches = prefetches(size_of_val(out), layers);

    // The parts borrow their room, since moving it would copy all of it.
    let totals = &mut room::<_, TOTALS>();
    let mut known = Known::<S, D> {
        setups: &mut room(),
        plan: &mut BandPlan {
            places: [&mut room(), &mut room()],
            runs: &mut room(),
            hashes: &mut room(),
            segments: &mut room(),
        },
        finder: RowFinder { vectors: &mut room(), sharing: &mut room(), depths: &mut room() },
        lattice_rows: &mut room(),
    };

    for (down, band) in ys.chunks(height).enumerate() {
        let (mut done, rows) = (0, band.len());
        while done < xs.len() {
            let strip =
                &Strip::next([S::LEN, widest], done, [xs.len(), zs.len()], (layers, strides[1]));
            let totals = at_least(totals, Lanes::number(0.0), kept * strip.vectors * rows);
            let next = if zs.len() > 1 { strip.planes * strides[1] } else { VECTORS * S::LEN };
            let (mut plane, mut stack, mut stack_zs) = (0, 0..0, Lanes::number(0.0));
            while plane < zs.len() {
                if D > 2 && plane == stack.end {
                    (stack, stack_zs) =
                        (plane..plane + strip.stack, Lanes::load_some(&zs[plane..]));
                }
                let out = &mut out[plane * strides[1] + down * height * strides[0]..];
                let (planes, is_whole) = (zs.len() - plane, strip.columns == S::LEN);
                let block = &Block {
                    strip,
                    xs,
                    band,
                    stack: (stack_zs, plane - stack.start),
                    w,
                    vectors: strip.vectors_for(planes),
                    begins_band: (plane, done) == (0, 0),
                    begins_strip: plane == 0,
                };
                // Asking for memory that is not mapped walks the page tables every time.
                let ahead = if prefetches && next < out.len() / 2 { next } else { 0 };
                let (offsets, stride) = (&strip.offsets, strides[0]);
                known.take::<SLOPED, H>(
                    sum,
                    block,
                    &mut BlockSums { fold, totals, out, offsets, stride, ahead, rows, is_whole },
                );
                for vector in 0..if is_whole { 0 } else { block.vectors.min(VECTORS) } {
                    let size =
                        [strip.columns, rows, strip.depth.min(planes - strip.behind[vector])];
                    scatter::<S>(
                        (&totals[vector..], block.vectors),
                        size,
                        &mut out[offsets[vector]..],
                        strides,
                    );
                }
                plane += strip.planes;
            }
            done = strip.end;
        }
    }
}

/// The most rows in a band of so many layers, if each row keeps so many vectors of sums.
#[inline(always)]
fn tallest<S: Simd>(layers: usize, sums: usize) -> usize {
    if sums == 0 {
        2 * ROWS
    } else if layers * ROWS <= KEPT_ROWS {
        ROWS.min(TOTALS / sums)
    } else {
        // Each layer lists whole registers of rows.
        (KEPT_ROWS / S::LEN / layers.min(KEPT) * S::LEN).min(TOTALS / sums)
    }
}

/// Whether to ask for the output's memory ahead of time. While a cache holds it, only many layers have the time.
#[inline(always)]
fn prefetches(bytes: usize, layers: usize) -> bool {
    bytes > if layers > 2 { 512 << 10 } else { BEYOND_CACHE }
}

struct Block<'a, S: Simd> {
    strip: &'a Strip,
    /// The x of all of the slab's columns, and the y of the block's rows.
    xs: &'a [S::Real],
    band: &'a [S::Real],
    /// The z of some planes, and which of those is the block's first.
    stack: (Lanes<S>, usize),
    w: S::Real,
    vectors: usize,
    begins_band: bool,
    begins_strip: bool,
}

/// What lasts from block to block.
struct Known<'a, S: Simd, const D: usize> {
    setups: &'a mut ArrayVec<Setup<S::Real, D>, KEPT>,
    plan: &'a mut BandPlan<'a, S::Real>,
    finder: RowFinder<'a, S>,
    lattice_rows: &'a mut ArrayVec<Row<S>, { LATTICE_ROWS * VECTORS }>,
}

impl<S: Simd<Part = S>, const D: usize> Known<'_, S, D> {
    /// Sums all the layers of a block.
    #[inline(always)]
    fn take<const SLOPED: bool, H: Hash>(
        &mut self,
        sum: &Sum<'_, S::Real, D>,
        block: &Block<'_, S>,
        sums: &mut BlockSums<'_, S>,
    ) {
        let Self { setups, plan, finder, lattice_rows } = self;
        let Block { strip, xs, vectors, stack: (zs, plane), .. } = *block;
        let (layers, mut earlier, mut steps) = (sum.layers.len(), 0, sum.fold.steps());
        let forgets = layers > KEPT;
        while earlier < layers {
            if forgets || setups.is_empty() {
                setups.clear();
                for layer in sum.layers[earlier..].iter().take(KEPT) {
                    setups.push(sum.setup::<Blend<SLOPED, H>>(layer));
                }
            }
            let lattices =
                &Lattices::<S, D, SLOPED, H> { setups, fade: sum.options.fade, hash: PhantomData };
            if forgets || block.begins_band {
                plan.list(lattices, block.band, (earlier, layers), &mut steps);
            }
            if const { D > 2 } && (forgets || block.begins_strip) {
                finder.place_vectors(lattices, strip, xs);
            }
            if const { D > 2 } && (forgets || plane == 0) {
                finder.place_planes(lattices, zs);
            }
            let lattice_rows =
                at_least(lattice_rows, [Lanes::number(0.0); 2], plan.hashes.len() * vectors);
            let mut rest = &plan.segments[..];
            while !rest.is_empty() {
                let segments;
                (segments, rest) = rest.split_at(that_fit(rest, vectors, lattice_rows.len()));
                if const { D > 2 } {
                    finder.climb(
                        lattices,
                        (segments, plan.hashes),
                        (vectors, plane),
                        block.w,
                        lattice_rows,
                    );
                } else {
                    lattice_rows::climb_plane(
                        lattices,
                        (segments, plan.hashes),
                        strip,
                        xs,
                        lattice_rows,
                    );
                }
                sums.take::<SLOPED>(plan, segments, lattice_rows, vectors);
            }
            earlier += KEPT;
        }
    }
}

/// Room for `len` values, or all that there is. Clearing more than is needed would show on a small chunk.
#[inline(always)]
fn at_least<V: Copy, const N: usize>(space: &mut ArrayVec<V, N>, blank: V, len: usize) -> &mut [V] {
    while space.len() < len.min(N) {
        append(space, &[blank; VECTORS]);
    }
    space
}
