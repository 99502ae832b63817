//! The lattice of the bases. A cell's corners are blended along z, then y, then x, so that a grid can
//! share the first two steps and still round as a point does.

mod blend;
#[cfg(test)]
mod formula;
pub(crate) mod gradients;
pub(crate) mod grid;
pub(crate) mod hash;
pub(crate) mod list;
pub(crate) mod point;

pub(crate) use blend::Patch;
use blend::Weights;

/// Added to the coordinates, so that whole ones miss the lattice: 0.382, 0.586 and 0.443 cells.
const SHIFTS: [u32; 3] = [25_033, 38_390, 29_012];

pub(crate) trait Kernel {
    fn corner<const D: usize>(hash: u32) -> Patch;
    /// A stored corner of a slice, with constants for the parts that are always 0, so that they take no time.
    fn recalled<const D: usize>(corner: Patch) -> Patch;
    fn finish<const D: usize>(height: i32) -> i16;
}

#[inline(always)]
fn shifted<const D: usize>(point: [u32; D]) -> [u32; 3] {
    let along = |axis: usize| point.get(axis).map_or(0, |at| at.wrapping_add(SHIFTS[axis]));
    [along(0), along(1), along(2)]
}

/// Cells wrap with the coordinates, so there is no seam.
#[inline(always)]
fn cell(coordinate: u32) -> u16 {
    (coordinate >> 16) as u16
}

/// The hashes of the lattice lines on both sides of a coordinate.
#[inline(always)]
fn lines(axis: usize, coordinate: u32) -> [u32; 2] {
    [hash::line(axis, cell(coordinate)), hash::line(axis, cell(coordinate).wrapping_add(1))]
}

/// The plane at some z.
struct Slice {
    /// The key, joined with the lattice planes below and above.
    lines: [u32; 2],
    weights: Weights,
}

impl Slice {
    #[inline(always)]
    fn at<const D: usize>(key: u32, z: u32) -> Self {
        let [low, high] = if D == 3 { lines(2, z) } else { [0; 2] };
        Self { lines: [key ^ low, key ^ high], weights: Weights::at(z) }
    }

    /// Takes a line of x joined with one of y.
    #[inline(always)]
    fn corner<B: Kernel, const D: usize>(&self, lines: u32) -> Patch {
        let low = B::corner::<D>(hash::point(lines ^ self.lines[0]));
        if D < 3 {
            return low;
        }
        self.weights.blend::<D>(2, [low, B::corner::<D>(hash::point(lines ^ self.lines[1]))])
    }
}
