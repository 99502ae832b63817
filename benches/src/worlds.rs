//! The places and the curves that every side of the `worlds` group shares.

use crate::Suite;
use crate::workload::{buffer, count};

/// Grids of one size, at a step of 1, that cover some ground.
#[derive(Clone, Copy, Debug)]
pub struct Chunks<const D: usize> {
    /// The size of each.
    pub size: [usize; D],
    /// The axis that is up, and the lowest and the highest sample on it.
    up: (usize, [i64; 2]),
}

/// A large map.
pub const MAP: Chunks<2> = Chunks { size: [512; 2], up: (1, [0, 512]) };
/// Small ones.
pub const TILES: Chunks<2> = Chunks { size: [16; 2], up: (1, [0, 256]) };
/// A world of 384 blocks with y up, in cubes.
pub const CUBES: Chunks<3> = Chunks { size: [32; 3], up: (1, [-64, 320]) };
/// The same in small cubes.
pub const SECTIONS: Chunks<3> = Chunks { size: [16; 3], ..CUBES };
/// The same in whole columns.
pub const COLUMNS: Chunks<3> = Chunks { size: [16, 384, 16], ..CUBES };
/// A world of 96 blocks with z up.
pub const CAVES: Chunks<3> = Chunks { size: [32; 3], up: (2, [0, 96]) };

impl<const D: usize> Chunks<D> {
    /// The first sample of each, at eight places that lie far apart.
    pub fn starts(self) -> Vec<[i64; D]> {
        let (up, [low, high]) = self.up;
        let start = move |place: i64, level: i64| {
            std::array::from_fn(
                |axis| if axis == up { level } else { place * [704, 1312, -448][axis] },
            )
        };
        let stack =
            |place| (low..high).step_by(self.size[up]).map(move |level| start(place, level));
        (0..8).flat_map(stack).collect()
    }
}

impl Suite {
    /// Declares a workload that fills each of some chunks, given its first sample.
    pub fn time_chunks<const D: usize, Fill: FnMut([i64; D], &mut [f32])>(
        &mut self,
        name: &str,
        chunks: Chunks<D>,
        prepare: impl FnOnce() -> Fill,
    ) {
        let starts = chunks.starts();
        self.time(name, starts.len() * count(chunks.size), || {
            let (mut fill, out) = (prepare(), buffer(count(chunks.size)));
            move || starts.iter().for_each(|&start| fill(start, std::hint::black_box(&mut *out)))
        });
    }
}

/// The octaves and the frequency of the noises that shape the land: continents, erosion and ridges.
pub const LAND: [(u32, f32); 3] = [(6, 1.0 / 1400.0), (4, 1.0 / 850.0), (5, 1.0 / 380.0)];
/// The values of the first two at which the height's knots lie, and those of the last.
pub const KNOTS: [[f32; 4]; 3] =
    [[-0.35, -0.12, 0.03, 0.3], [-0.45, -0.2, 0.05, 0.4], [-0.6, -0.15, 0.1, 0.6]];

/// The height at a knot of each.
pub fn height_at([continent, erosion, ridge]: [usize; 3]) -> f32 {
    let relief = [110.0, 60.0, 25.0, 8.0][erosion] * [-0.1, 0.2, 0.45, 1.0][ridge];
    [25.0, 55.0, 66.0, 75.0][continent] + [0.05, 0.15, 0.6, 1.2][continent] * relief
}
