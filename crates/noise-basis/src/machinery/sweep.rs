//! The loop around every grid path.
//!
//! A vector's lanes are columns: neighbours in x, and where a grid is narrow, in z too. Such a block
//! goes down a band of rows once for each layer, which shares what it can between the rows. The sums
//! stay in the first-level cache, so each sample is stored once, whatever the number of layers.

mod sums;

use noise_math::Real;
use noise_math::lanes::{Lanes, MOST_LANES, Simd, Words};

pub(crate) use self::sums::Sums;
use super::formula::{Formula, Setup, Sum};
use super::slab::copy_box;
use super::{SMALL_STACK, Slab, Step};
use crate::stack_slice;

/// The most rows in a band.
pub(crate) const ROWS: usize = if SMALL_STACK { 16 } else { 64 };
/// Layers that keep their tables from block to block. Any further ones share the last place.
const KEPT: usize = if SMALL_STACK { 1 } else { 12 };
const WIDEST: usize = 2 * MOST_LANES;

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
    type Tables;

    fn blank_tables() -> Self::Tables;

    /// Gives one layer's value on each row to `sums`.
    fn descend(
        &mut self,
        layer: (&Setup<S::Real, D>, &mut Self::Tables),
        block: &Block<'_, S>,
        changed: Changed,
        sums: &mut Sums<'_, S>,
    );
}

/// The share of the lanes that would hold a column, in 16ths, with blocks of `lanes` and parts of `part`.
pub(crate) fn sixteenths_used(
    [columns, _, planes]: [usize; 3],
    lanes: usize,
    part: usize,
) -> usize {
    let (rest, mut blocks) = (columns % lanes, columns / lanes * planes);
    if let Some(depth) = lanes.checked_div(rest) {
        blocks += planes.div_ceil(depth.min(part));
    }
    16 * columns * planes / (blocks * lanes)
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
    let area = all_ys.len().min(ROWS) * S::LEN;
    let len = if fold.shape.cascades() { 2 * area } else { area };
    stack_slice!(space = [T::ZERO; len] within 512, 2048, if SMALL_STACK { 1 } else { 2 } * ROWS * WIDEST);
    let (totals, carried) = space.split_at_mut(area);
    let mut kept: [Option<(Setup<T, D>, G::Tables)>; KEPT] = [const { None }; KEPT];
    let mut ys = [T::NAN; ROWS + 1];
    let mut changed = Changed { xs: true, ys: true, zs: true };

    for (down, band) in all_ys.chunks(ROWS).enumerate() {
        ys[1..].fill(band[band.len() - 1]);
        ys[1..][..band.len()].copy_from_slice(band);
        changed.ys = true;
        for (back, stack) in
            all_zs[..if D > 2 { all_zs.len() } else { 1 }].chunks(S::Part::LEN).enumerate()
        {
            let zs = if D > 2 { Lanes::load_some(stack) } else { Lanes::number(0.0) };
            changed.zs |= all_zs.len() > S::Part::LEN;
            for (across, strip) in all_xs.chunks(S::LEN).enumerate() {
                let depth = if D > 2 { (S::LEN / strip.len()).min(stack.len()) } else { 1 };
                let (xs, planes) = lay_out::<S>(strip, depth);
                changed.xs = true;
                let mut plane = 0;
                while plane < stack.len() {
                    let size = [strip.len(), band.len(), depth.min(stack.len() - plane)];
                    let first =
                        (back * S::Part::LEN + plane) * strides[1] + down * ROWS * strides[0];
                    let out = &mut out[first + across * S::LEN..];
                    let first_plane = T::from_i32(plane as i32);
                    let block =
                        Block { xs, planes, depth, zs, first_plane, w, ys: &ys, rows: band.len() };
                    let mut sums =
                        Sums::new(&fold, [&mut *totals, &mut *carried], out, size, strides);
                    let mut weight = T::ONE;
                    for (index, layer) in layers.iter().enumerate() {
                        let (place, mut changed) = (&mut kept[index.min(KEPT - 1)], changed);
                        if place.is_none() || (index + 1 >= KEPT && layers.len() > KEPT) {
                            *place = Some((sum.setup::<G::Formula>(layer), G::blank_tables()));
                            changed = Changed { xs: true, ys: true, zs: true };
                        }
                        let Some((setup, tables)) = place else { continue };
                        sums.begin_layer(
                            index,
                            layers.len(),
                            Step { share: setup.octave.share, weight },
                        );
                        descent.descend((setup, tables), &block, changed, &mut sums);
                        weight *= fold.gain;
                    }
                    if !sums.writes_out() {
                        copy_box(size, totals, [S::LEN, strip.len()], out, strides);
                    }
                    changed = Changed { xs: false, ys: false, zs: false };
                    plane += depth;
                }
            }
        }
    }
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
    }
    let [xs, planes] = &repeated(strip, depth);
    (Lanes::load(xs), Lanes::load(planes))
}
