//! The loop around the grid path of Worley noise's distances.
//!
//! A vector's lanes are columns: neighbours in x, and where a grid is narrow, in z too. Such a block
//! goes down a band of rows for one layer after another, each sharing what it can between the rows.
//! The sums stay in the first-level cache, so each sample is written out once, whatever the number
//! of layers.

mod scatter;
mod sums;

use core::ops::Range;

use noise_core::machinery::even_share;
use noise_core::machinery::{Slab, refill, room};
use noise_math::Real;
use noise_math::lanes::{Lanes, MOST_LANES, Simd};

pub(crate) use self::scatter::scatter;
pub(crate) use self::sums::Sums;
use super::formula::{Formula, Setup, Sum};

/// The most rows in a band.
pub(crate) const ROWS: usize = 128;
/// Layers that keep their tables from block to block. Any further ones share the last place.
pub(crate) const KEPT: usize = 12;
const WIDEST: usize = 2 * MOST_LANES;

/// The columns that go down a band together.
pub(crate) struct Block<'a, S: Simd> {
    /// Each column's x.
    pub(crate) xs: Lanes<S>,
    /// Each column's plane, counted from the block's first. Spare lanes repeat a column.
    pub(crate) planes: Lanes<S>,
    /// The z of some planes, and which of those is the block's first.
    pub(crate) zs: Lanes<S::Part>,
    pub(crate) first_plane: usize,
    pub(crate) w: S::Real,
    /// NaN, then the y of each row, and then the last of those again to fill a register.
    pub(crate) ys: &'a [S::Real; ROWS + 1],
    pub(crate) rows: usize,
}

impl<S: Simd> Block<'_, S> {
    /// The coordinates of the columns, with a y of 0.
    #[inline(always)]
    pub(crate) fn columns<const D: usize>(&self) -> [Lanes<S>; D] {
        let mut point = [Lanes::number(0.0); D];
        point[0] = self.xs;
        if const { D > 2 } {
            point[2 % D] =
                Lanes::pick(self.zs, self.planes.biased_index() + self.first_plane as u32);
        }
        if const { D > 3 } {
            point[3 % D] = Lanes::splat(self.w);
        }
        point
    }
}

/// A basis's way down a block.
pub(crate) trait Descent<S: Simd, const D: usize> {
    type Formula: Formula;

    /// Gives one layer's value on each row to `sums`. The layer comes with its place, below [`KEPT`],
    /// for what it keeps from block to block. That holds until it `has_new_rows`.
    fn descend(
        &mut self,
        layer: (&Setup<S::Real, D>, usize),
        block: &Block<'_, S>,
        has_new_rows: bool,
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
    let space = &mut room::<_, ROWS>();
    let (totals, carried) =
        refill(space, Lanes::<S>::number(0.0), per_row * height).split_at_mut(height);
    let mut setups = room::<_, KEPT>();
    for layer in layers.iter().take(KEPT) {
        setups.push(sum.setup::<G::Formula>(layer));
    }
    let mut ys = [T::NAN; ROWS + 1];
    let mut is_new_band;

    for (down, band) in all_ys.chunks(height).enumerate() {
        for (index, some) in band.chunks(S::Part::LEN).enumerate() {
            Lanes::<S::Part>::load_some(some).store(&mut ys[1 + index * S::Part::LEN..]);
        }
        is_new_band = true;
        for (back, stack) in
            all_zs[..if D > 2 { all_zs.len() } else { 1 }].chunks(S::Part::LEN).enumerate()
        {
            let zs = if D > 2 { Lanes::load_some(stack) } else { Lanes::number(0.0) };
            let mut done = 0;
            while done < all_xs.len() {
                let columns = next_strip::<S, D>(done, all_xs.len());
                let (left, strip) = (columns.start, &all_xs[columns.clone()]);
                done = columns.end;
                let depth = if D > 2 { (S::LEN / strip.len()).min(stack.len()) } else { 1 };
                let (xs, planes) = lay_out::<S>(strip, depth);
                let mut plane = 0;
                while plane < stack.len() {
                    let size = [strip.len(), band.len(), depth.min(stack.len() - plane)];
                    let first =
                        (back * S::Part::LEN + plane) * strides[1] + down * height * strides[0];
                    let out = &mut out[first + left..];
                    let (first_plane, ys, rows) = (plane, &ys, band.len());
                    let block = Block { xs, planes, zs, first_plane, w, ys, rows };
                    let ahead = if stack.len() > 1 { depth * strides[1] } else { 2 * S::LEN };
                    // Asking for memory that is not mapped walks the page tables every time.
                    let span = (depth - 1) * strides[1] + (rows - 1) * strides[0];
                    let ahead = if ahead + span < out.len() { ahead } else { 0 };
                    let mut sums =
                        Sums::new(&fold, [&mut *totals, &mut *carried], out, size, strides, ahead);
                    let mut steps = fold.steps();
                    for (index, layer) in layers.iter().enumerate() {
                        let (place, mut has_new_rows) = (index.min(KEPT - 1), is_new_band);
                        let setup = &mut setups[place];
                        if index + 1 >= KEPT && layers.len() > KEPT {
                            core::hint::cold_path();
                            *setup = sum.setup::<G::Formula>(layer);
                            has_new_rows = true;
                        }
                        sums.begin_layer(index, layers.len(), steps.next(setup.octave.share));
                        descent.descend((setup, place), &block, has_new_rows, &mut sums);
                    }
                    sums.finish();
                    is_new_band = false;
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
