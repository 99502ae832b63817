//! One point.

use super::{Kernel, Patch, Slice, Weights, lines, shifted};

#[inline(always)]
pub(crate) fn sample<B: Kernel, const D: usize>(key: u32, point: [u32; D]) -> i16 {
    let [x, y, z] = shifted(point);
    let (slice, [left, right]) = (Slice::at::<D>(key, z), lines(0, x));
    let sides = [side::<B, D>(&slice, left, y), side::<B, D>(&slice, right, y)];
    B::finish::<D>(Weights::at(x).blend::<D>(0, sides).height)
}

/// The patch at `y` on one line of x.
#[inline(always)]
fn side<B: Kernel, const D: usize>(slice: &Slice, line: u32, y: u32) -> Patch {
    if D == 1 {
        return slice.corner::<B, D>(line);
    }
    let [top, bottom] = lines(1, y);
    let ends = [slice.corner::<B, D>(line ^ top), slice.corner::<B, D>(line ^ bottom)];
    Weights::at(y).blend::<D>(1, ends)
}
