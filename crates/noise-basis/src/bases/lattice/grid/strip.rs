//! Which columns and planes go into each column vector of a block.

use noise_math::Real;
use noise_math::lanes::{Lanes, Simd};

use super::VECTORS;

/// The blocks that have the same columns, one behind the other.
///
/// A column vector is some neighbours in x. Where too few are left to fill it, it takes them on several planes.
/// Where too few column vectors lie side by side to fill a block, further ones lie behind them.
pub(super) struct Strip {
    /// Each column vector's first column.
    pub(super) lefts: [usize; VECTORS],
    /// Its first plane, counted from the block's.
    pub(super) behind: [usize; VECTORS],
    /// Where it begins in the output, counted from the first column of the block's first plane.
    pub(super) offsets: [usize; VECTORS],
    /// The columns and the planes of one column vector.
    pub(super) columns: usize,
    pub(super) depth: usize,
    /// The column vectors and the planes of a full block.
    pub(super) vectors: usize,
    pub(super) planes: usize,
    /// The planes of as many blocks as have their z in one register.
    pub(super) stack: usize,
    /// The first column of the next strip.
    pub(super) end: usize,
}

/// Each column vector's place from the left and from the front, by the number that lie side by side.
const ARRANGEMENTS: [[[usize; 2]; VECTORS]; VECTORS] = [
    [[0, 0], [0, 1], [0, 2], [0, 3]],
    [[0, 0], [1, 0], [0, 1], [1, 1]],
    [[0, 0], [1, 0], [2, 0], [0, 1]],
    [[0, 0], [1, 0], [2, 0], [3, 0]],
];

impl Strip {
    /// The strip after the first `done` columns, for column vectors of so many lanes and blocks of so many
    /// column vectors. The sum has so many layers, and the output's planes lie `stride` apart.
    #[inline(always)]
    pub(super) fn next(
        [lanes, widest]: [usize; 2],
        done: usize,
        [width, planes]: [usize; 2],
        (layers, stride): (usize, usize),
    ) -> Self {
        let (rest, spare) = (width - done, width % lanes);
        // A last column vector that goes back over some columns repeats work, but is written straight out.
        let goes_back =
            spare > 0 && width > lanes && (layers < 2 || planes < 2 || 2 * spare > lanes);
        let whole = rest / lanes + usize::from(goes_back);
        // The last blocks share the column vectors evenly, since a narrow one is slower for each.
        let across =
            whole.clamp(1, if matches!(whole, 5 | 6 | 9) { widest.min(3) } else { widest });
        let (mut columns, mut depth) = (lanes, 1);
        let mut deep = usize::from(widest as u8 / across as u8).min(planes).min(lanes);
        if whole == 0 {
            (columns, depth) = (rest, (lanes / rest).min(planes));
            deep = deep.min(lanes / depth).min(planes.div_ceil(depth));
        }
        let [mut lefts, mut behind, mut offsets] = [[0; VECTORS]; 3];
        for vector in 0..VECTORS {
            let [right, back] = const { &ARRANGEMENTS }[across - 1][vector];
            (lefts[vector], behind[vector]) =
                ((done + right * columns).min(width - columns), back * depth);
            offsets[vector] = lefts[vector].wrapping_add(behind[vector].wrapping_mul(stride));
        }
        let (end, planes) = (width.min(done + across * columns), deep * depth);
        let stack = if planes == 1 { lanes } else { lanes - lanes % planes };
        Self { lefts, behind, offsets, columns, depth, vectors: across * deep, planes, stack, end }
    }

    /// The column vectors of a block that has no more than these planes left.
    #[inline(always)]
    pub(super) fn vectors_for(&self, planes: usize) -> usize {
        if planes >= self.planes {
            self.vectors
        } else {
            self.behind.iter().filter(|&&behind| behind < planes).count()
        }
    }

    /// The x of each lane of a column vector, and its plane, counted from the block's first.
    #[inline(always)]
    pub(super) fn lanes<S: Simd<Part = S>>(&self, vector: usize, xs: &[S::Real]) -> [Lanes<S>; 2] {
        let (left, behind) = (self.lefts[vector], self.behind[vector]);
        let (mut xs, mut planes) = (Lanes::load_some(&xs[left..]), whole::<S>(behind));
        if self.depth > 1 {
            let [plane, column] = divided::<S>(self.columns);
            xs = Lanes::pick(xs, column.biased_index());
            planes = planes + plane.lesser(whole(self.depth - 1));
        }
        [xs, planes]
    }
}

#[inline(always)]
pub(super) fn whole<S: Simd>(count: usize) -> Lanes<S> {
    Lanes::splat(S::Real::from_i32(count as i32))
}

/// The quotient and the remainder of each lane's index.
#[inline(always)]
pub(super) fn divided<S: Simd>(by: usize) -> [Lanes<S>; 2] {
    let (by, half) = (S::Real::from_i32(by as i32), Lanes::number(0.5));
    let quotient = ((Lanes::counting() + half) * Lanes::splat(S::Real::ONE / by) - half).nearest();
    [quotient, Lanes::counting() - quotient * Lanes::splat(by)]
}
