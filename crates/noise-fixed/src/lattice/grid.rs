//! A grid, in strips of the columns that share a cell. Each strip goes down all the rows.

use super::{Kernel, Patch, Slice, Weights, cell, hash, lines, shifted};
use crate::window::{Rows, Window};

/// The most columns in a strip. Each takes 6 bytes of stack.
const STRIP: usize = 16;

pub(crate) fn join_into<B: Kernel, const D: usize>(
    key: u32,
    Window { origin, steps, layout, out }: Window<D, Rows>,
    join: impl Fn(i16, i16) -> i16,
) {
    let ([mut x, top, z], width) = (shifted(origin), layout.width.get());
    let slice = Slice::at::<D>(key, z);
    let (mut first, mut columns) = (0, [Weights::default(); STRIP]);
    let mut corners = Corners::default();
    while first < width {
        corners.begin::<B, D>(&slice, lines(0, x), cell(top));
        let (left, mut count) = (x, 0);
        while count < STRIP && first + count < width && cell(x) == cell(left) {
            columns[count] = Weights::at(x).narrowed();
            (count, x) = (count + 1, x.wrapping_add(steps[0]));
        }
        let mut y = top;
        for row in out.get_mut(first..).unwrap_or_default().chunks_mut(width) {
            let sides = corners.sides::<B, D>(&slice, y);
            for (sample, column) in row.iter_mut().zip(&columns[..count]) {
                *sample =
                    join(*sample, B::finish::<D>(column.widened().blend::<D>(0, sides).height));
            }
            y = y.wrapping_add(steps[1]);
        }
        first += count;
    }
}

/// The corners of the cell that a strip has reached. They are changed in place, to save stack.
#[derive(Default)]
struct Corners {
    across: [u32; 2],
    /// The line of y that `upper` lies on.
    line: u16,
    upper: [Patch; 2],
    lower: [Patch; 2],
}

impl Corners {
    /// As if the strip were about to leave the cell before `line`.
    #[inline(always)]
    fn begin<B: Kernel, const D: usize>(&mut self, slice: &Slice, across: [u32; 2], line: u16) {
        (self.across, self.line) = (across, line.wrapping_sub(2));
        self.descend::<B, D>(slice);
    }

    /// Moves on by one cell. It is a loop in a call, to save flash.
    #[inline(never)]
    fn descend<B: Kernel, const D: usize>(&mut self, slice: &Slice) {
        self.line = self.line.wrapping_add(1);
        let below = hash::line(1, self.line.wrapping_add(1));
        for side in 0..2 {
            self.upper[side] = self.lower[side];
            self.lower[side] = slice.corner::<B, D>(self.across[side] ^ below);
        }
    }

    /// The patches at `y` on the strip's two lines of x.
    #[inline(always)]
    fn sides<B: Kernel, const D: usize>(&mut self, slice: &Slice, y: u32) -> [Patch; 2] {
        if D == 1 {
            return self.lower;
        }
        if cell(y) != self.line {
            if cell(y) != self.line.wrapping_add(1) {
                self.begin::<B, D>(slice, self.across, cell(y));
            }
            self.descend::<B, D>(slice);
        }
        let (down, Self { upper, lower, .. }) = (Weights::at(y), &*self);
        [down.blend::<D>(1, [upper[0], lower[0]]), down.blend::<D>(1, [upper[1], lower[1]])]
    }
}
