//! The loop around every grid path.
//!
//! A vector's lanes are columns: neighbours in x, and where a grid is narrow, in z too. Such a block
//! goes down a band of rows once for each layer, which shares what it can between the rows. The sums
//! stay in the first-level cache, so each sample is stored once, whatever the number of layers.

mod sums;

use core::ops::Range;

use noise_math::Real;
use noise_math::lanes::{Lanes, MOST_LANES, Mask, Simd, Words};

pub(crate) use self::sums::Sums;
use super::formula::{Formula, Setup, Sum};
use super::slab::{copy_box, even_share};
use super::{SMALL_STACK, Slab, Step};
use crate::stack_slice;

/// The most rows in a band.
pub(crate) const ROWS: usize = if SMALL_STACK { 16 } else { 128 };
/// Layers that keep their tables from block to block. Any further ones share the last place.
const KEPT: usize = if SMALL_STACK { 1 } else { 12 };
const WIDEST: usize = if MOST_LANES > 1 { 2 * MOST_LANES } else { 1 };

/// The rows of a band that lie in other cells than the row before.
#[derive(Clone, Copy, Default)]
pub(crate) struct Starts([u16; ROWS / 16]);

impl Starts {
    /// Marks some rows from `row` on, which must be a multiple of the number of lanes.
    #[inline(always)]
    pub(crate) fn mark<S: Simd>(&mut self, row: usize, starts: Mask<S>) {
        self.0[row % ROWS / 16] |= (starts.bits() as u16) << (row % 16);
    }

    /// For each run of rows, the row after its last.
    #[inline(always)]
    pub(crate) fn ends(&self, rows: usize) -> impl FnMut() -> usize + use<> {
        let mut bits =
            self.0.iter().rev().fold(0_u128, |bits, &more| bits << 16 | u128::from(more));
        #[inline(always)]
        move || {
            bits &= bits.wrapping_sub(1);
            rows.min(bits.trailing_zeros() as usize)
        }
    }
}

/// The columns that go down a band together.
pub(crate) struct Block<'a, S: Simd> {
    /// Each column's x.
    pub(crate) xs: Lanes<S>,
    /// Each column's plane, counted from the block's first. Spare lanes repeat a column.
    pub(crate) planes: Lanes<S>,
    /// The most planes in any block of this strip.
    pub(crate) depth: usize,
    /// The z of some planes, and which of those is the block's first.
    pub(crate) zs: Lanes<S::Part>,
    pub(crate) first_plane: S::Real,
    pub(crate) w: S::Real,
    /// NaN, then the y of each row, and then the last of those again.
    pub(crate) ys: &'a [S::Real; ROWS + 1],
    pub(crate) rows: usize,
}

impl<S: Simd> Block<'_, S> {
    /// The places in [`zs`](Self::zs) of planes that are counted from the block's first.
    #[inline(always)]
    pub(crate) fn places<V: Simd<Real = S::Real>>(&self, planes: Lanes<V>) -> Words<V> {
        (planes + Lanes::splat(self.first_plane)).biased_index()
    }

    /// The coordinates of the columns, with a y of 0.
    #[inline(always)]
    pub(crate) fn columns<const D: usize>(&self) -> [Lanes<S>; D] {
        let mut point = [Lanes::number(0.0); D];
        point[0] = self.xs;
        if const { D > 2 } {
            point[2 % D] = Lanes::pick(self.zs, self.places(self.planes));
        }
        if const { D > 3 } {
            point[3 % D] = Lanes::splat(self.w);
        }
        point
    }
}

/// Which of a block's coordinates differ from those that a layer's tables were made for.
#[derive(Clone, Copy)]
pub(crate) struct Changed {
    pub(crate) xs: bool,
    pub(crate) ys: bool,
    pub(crate) zs: bool,
}

/// A basis's way down a block.
pub(crate) trait Descent<S: Simd, const D: usize> {
    type Formula: Formula;
    /// What a layer keeps from block to block.
    type Tables: Default;

    /// Gives one layer's value on each row to `sums`.
    fn descend(
        &mut self,
        layer: (&Setup<S::Real, D>, &mut Self::Tables),
        block: &Block<'_, S>,
        changed: Changed,
        sums: &mut Sums<'_, S>,
    );
}

/// The share of the lanes that would do new work, in 16ths.
pub(crate) fn sixteenths_used<S: Simd, const D: usize>([columns, _, planes]: [usize; 3]) -> usize {
    let (mut done, mut blocks) = (columns - columns % S::LEN, columns / S::LEN * planes);
    while done < columns {
        let strip = next_strip::<S, D>(done, columns);
        blocks += planes.div_ceil((S::LEN / strip.len()).min(S::Part::LEN));
        done = strip.end;
    }
    16 * columns * planes / (blocks * S::LEN)
}

/// Fills a slab that is not empty.
#[inline(always)]
pub(crate) fn sweep<T: Real, S: Simd<Real = T>, G: Descent<S, D>, const D: usize>(
    descent: &mut G,
    sum: &Sum<'_, T, D>,
    slab: &Slab<'_, T, D>,
    out: &mut [T],
) {
    let Slab { axes: [all_xs, all_ys, all_zs], w, strides } = *slab;
    let (fold, layers) = (*sum.fold, sum.layers);
    // A cascade keeps two vectors for each row.
    let per_row = 1 + usize::from(fold.shape.cascades());
    let height = even_share(all_ys.len(), ROWS / per_row);
    stack_slice!(space = [[T::ZERO; WIDEST]; per_row * height] within 16, 64, ROWS);
    let (totals, carried) = space.split_at_mut(height);
    // A repeated constant would be copied whole, where this writes only each `None`'s tag.
    let mut kept: [(Option<Setup<T, D>>, G::Tables); KEPT] =
        core::array::from_fn(|_| Default::default());
    let mut ys = [T::NAN; ROWS + 1];
    let mut changed = Changed { xs: true, ys: true, zs: true };

    for (down, band) in all_ys.chunks(height).enumerate() {
        ys[1..].fill(band[band.len() - 1]);
        ys[1..][..band.len()].copy_from_slice(band);
        changed.ys = true;
        for (back, stack) in
            all_zs[..if D > 2 { all_zs.len() } else { 1 }].chunks(S::Part::LEN).enumerate()
        {
            let zs = if D > 2 { Lanes::load_some(stack) } else { Lanes::number(0.0) };
            changed.zs |= all_zs.len() > S::Part::LEN;
            let mut done = 0;
            while done < all_xs.len() {
                let columns = next_strip::<S, D>(done, all_xs.len());
                let (left, strip) = (columns.start, &all_xs[columns.clone()]);
                done = columns.end;
                let depth = if D > 2 { (S::LEN / strip.len()).min(stack.len()) } else { 1 };
                let (xs, planes) = lay_out::<S>(strip, depth);
                changed.xs = true;
                let mut plane = 0;
                while plane < stack.len() {
                    let size = [strip.len(), band.len(), depth.min(stack.len() - plane)];
                    let first =
                        (back * S::Part::LEN + plane) * strides[1] + down * height * strides[0];
                    let out = &mut out[first + left..];
                    let first_plane = T::from_i32(plane as i32);
                    let block =
                        Block { xs, planes, depth, zs, first_plane, w, ys: &ys, rows: band.len() };
                    let mut sums =
                        Sums::new(&fold, [&mut *totals, &mut *carried], out, size, strides);
                    let mut weight = T::ONE;
                    for (index, layer) in layers.iter().enumerate() {
                        let ((place, tables), mut changed) =
                            (&mut kept[index.min(KEPT - 1)], changed);
                        if place.is_none() || (index + 1 >= KEPT && layers.len() > KEPT) {
                            *place = Some(sum.setup::<G::Formula>(layer));
                            changed = Changed { xs: true, ys: true, zs: true };
                        }
                        let Some(setup) = place else { continue };
                        sums.begin_layer(
                            index,
                            layers.len(),
                            Step { share: setup.octave.share, weight },
                        );
                        descent.descend((setup, tables), &block, changed, &mut sums);
                        weight *= fold.gain;
                    }
                    if !sums.is_written() {
                        copy_box(
                            size,
                            (totals.as_flattened(), [WIDEST, strip.len()]),
                            (out, strides),
                        );
                    }
                    changed = Changed { xs: false, ys: false, zs: false };
                    plane += depth;
                }
            }
        }
    }
}

/// The columns after the first `done` that go into blocks together.
///
/// Whole registers are written straight out, so the last strip goes back over a few columns to fill them.
#[inline(always)]
fn next_strip<S: Simd, const D: usize>(done: usize, all: usize) -> Range<usize> {
    let (rest, part) = (all - done, S::Part::LEN);
    let wanted = match rest {
        _ if D == 2 || 8 * rest > 7 * S::LEN => S::LEN,
        // Narrower strips are filled up from further planes.
        _ if 3 * rest > 2 * part => part,
        _ => rest,
    };
    let end = all.min(done + wanted);
    end.saturating_sub(wanted)..end
}

/// The x and the plane of each lane, for `depth` copies of a strip side by side.
#[inline(always)]
fn lay_out<S: Simd>(strip: &[S::Real], depth: usize) -> (Lanes<S>, Lanes<S>) {
    #[inline(never)]
    fn repeated<T: Real>(strip: &[T], depth: usize) -> [[T; WIDEST]; 2] {
        let (mut xs, mut planes) = ([strip[0]; WIDEST], [T::ZERO; WIDEST]);
        for plane in 0..depth {
            xs[plane * strip.len()..][..strip.len()].copy_from_slice(strip);
            planes[plane * strip.len()..][..strip.len()].fill(T::from_i32(plane as i32));
        }
        [xs, planes]
    }
    if S::LEN == 1 || strip.len() == S::LEN {
        return (Lanes::load(strip), Lanes::number(0.0));
    } else if strip.len() == S::Part::LEN && depth == 2 {
        let second = Lanes::number(S::Part::LEN as f64).le(Lanes::counting());
        let xs = Lanes::pick(Lanes::load(strip), Lanes::<S>::counting().biased_index());
        return (xs, second.select(Lanes::number(1.0), Lanes::number(0.0)));
    }
    let [xs, planes] = &repeated(strip, depth);
    (Lanes::load(xs), Lanes::load(planes))
}
