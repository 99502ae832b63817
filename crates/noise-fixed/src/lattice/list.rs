//! Scattered points of one slice. Those that lie in a recent cell share its corners.

use super::{Kernel, Patch, Slice, Weights, cell, lines, point, shifted};
use crate::window::{Layout, List, Window};

/// The cells that are remembered, at 68 bytes of stack each. A block of 4 by 2 has a slot for each cell.
const SLOTS: usize = 8;

pub(crate) fn join_into<B: Kernel, const D: usize>(
    key: u32,
    window: Window<D, List>,
    join: impl Fn(i16, i16) -> i16,
) {
    if D == 1 {
        // On a line, corners cost no more to make than to find.
        return Layout::each_point(window, |at, sample| {
            *sample = join(*sample, point::sample::<B, D>(key, at));
        });
    }
    let slice = Slice::at::<D>(key, shifted(window.origin)[2]);
    let mut recent = [Cell::default(); SLOTS];
    // A slot is empty while it has the number of a cell that belongs in another.
    recent[0].number = 1;
    Layout::each_point(window, |point, sample| {
        let [x, y, _] = shifted(point);
        let known = &mut recent[slot(number(x, y))];
        if known.number != number(x, y) {
            known.find::<B, D>(&slice, x, y);
        }
        let down = Weights::at(y);
        let sides = [known.side::<B, D>(0, down), known.side::<B, D>(1, down)];
        *sample = join(*sample, B::finish::<D>(Weights::at(x).blend::<D>(0, sides).height));
    });
}

/// Tells the cells of a slice apart.
#[inline(always)]
fn number(x: u32, y: u32) -> u32 {
    u32::from(cell(x)) | (u32::from(cell(y)) << 16)
}

/// The high bits of this product are x + 4y, plus a little that changes only every 2¹⁴ cells.
#[inline(always)]
fn slot(number: u32) -> usize {
    usize::from(number.wrapping_mul((1 << 29) + (1 << 15)).to_be_bytes()[0] >> (8 - SLOTS.ilog2()))
}

#[derive(Clone, Copy, Default)]
struct Cell {
    number: u32,
    /// The upper and lower corner on each line of x.
    sides: [[Patch; 2]; 2],
}

impl Cell {
    #[inline(always)]
    fn side<B: Kernel, const D: usize>(&self, side: usize, down: Weights) -> Patch {
        let [upper, lower] = self.sides[side];
        down.blend::<D>(1, [B::recalled::<D>(upper), B::recalled::<D>(lower)])
    }

    /// A call, so that the loop over points keeps its registers.
    #[inline(never)]
    fn find<B: Kernel, const D: usize>(&mut self, slice: &Slice, x: u32, y: u32) {
        self.number = number(x, y);
        let (across, down) = (lines(0, x), lines(1, y));
        for side in 0..2 {
            for end in 0..2 {
                self.sides[side][end] = slice.corner::<B, D>(across[side] ^ down[end]);
            }
        }
    }
}
