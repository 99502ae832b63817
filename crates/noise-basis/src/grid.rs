use noise_math::Real;

use crate::{Layer, Noise, SMALL_STACK, Tile};

/// The most columns and rows in one tile.
const TILE_SIZE: [usize; 2] = if SMALL_STACK { [32, 32] } else { [1024, 256] };

/// Evenly spaced points: sample `i` of an axis lies at origin + (start + `i`) · step.
///
/// Values are stored with x running fastest. The start is an integer, so a window computed on any
/// thread or machine equals that part of the whole, to the bit.
///
/// ```
/// use noise_basis::prelude::*;
///
/// let world = Grid::new([64, 64]).step(0.1);
/// let chunk = world.window([16, 32], [8, 8]);
/// let (mut all, mut part) = ([0.0_f32; 64 * 64], [0.0; 8 * 8]);
/// Simplex.fill(1, &world, &mut all)?;
/// Simplex.fill(1, &chunk, &mut part)?;
/// assert_eq!(part[0], all[32 * 64 + 16]);
/// assert_eq!(part[0], Simplex.sample(1, chunk.point([0, 0])));
/// # Ok::<(), noise_basis::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Grid<T, const D: usize> {
    size: [usize; D],
    start: [i64; D],
    origin: [T; D],
    step: [T; D],
}

impl<T: Real, const D: usize> Grid<T, D> {
    /// A grid with this many samples along x, y and so on, from the origin in steps of 1.
    ///
    /// A noise's features are about 1 across, so set a smaller [`step`](Self::step) to see them.
    pub const fn new(size: [usize; D]) -> Self {
        const { assert!(D >= 1 && D <= 4, "a grid has 1 to 4 dimensions") };
        Self { size, start: [0; D], origin: [T::ZERO; D], step: [T::ONE; D] }
    }

    /// Sets the distance between samples on every axis.
    pub const fn step(self, step: T) -> Self {
        self.steps([step; D])
    }

    /// Sets the distance between samples on each axis.
    pub const fn steps(self, step: [T; D]) -> Self {
        Self { step, ..self }
    }

    /// Sets the position of index 0.
    pub const fn origin(self, origin: [T; D]) -> Self {
        Self { origin, ..self }
    }

    /// Sets the index of the first sample.
    pub const fn start(self, start: [i64; D]) -> Self {
        Self { start, ..self }
    }

    /// The part of this grid, or of its continuation, that begins `offset` samples in.
    pub fn window(&self, offset: [usize; D], size: [usize; D]) -> Self {
        Self { size, start: core::array::from_fn(|axis| self.index(axis, offset[axis])), ..*self }
    }

    /// The number of samples on each axis.
    pub const fn size(&self) -> [usize; D] {
        self.size
    }

    /// The number of samples in all, or `None` if that exceeds `usize`.
    pub fn sample_count(&self) -> Option<usize> {
        if self.size.contains(&0) {
            return Some(0);
        }
        self.size.iter().try_fold(1_usize, |count, &side| count.checked_mul(side))
    }

    /// The position of a sample.
    pub fn point(&self, sample: [usize; D]) -> [T; D] {
        core::array::from_fn(|axis| self.coordinate(axis, sample[axis]))
    }

    #[inline(always)]
    fn index(&self, axis: usize, sample: usize) -> i64 {
        self.start[axis].wrapping_add(sample as i64)
    }

    #[inline(always)]
    fn coordinate(&self, axis: usize, sample: usize) -> T {
        self.origin[axis] + T::from_i64(self.index(axis, sample)) * self.step[axis]
    }

    fn write_coordinates(&self, axis: usize, first: usize, out: &mut [T]) {
        noise_math::vectorize(
            #[inline(always)]
            || {
                for (sample, coordinate) in (first..).zip(out) {
                    *coordinate = self.coordinate(axis, sample);
                }
            },
        );
    }

    /// Calls `visit` with tiles that cover the grid, each with the place of its first sample in
    /// the grid's values. For writing `fill` on a type that is not a [`Noise`].
    ///
    /// A grid with more samples than `usize` can count has no tiles.
    #[inline]
    pub fn for_each_tile(&self, mut visit: impl FnMut(usize, &Tile<'_, T, D>)) {
        let Some(count @ 1..) = self.sample_count() else { return };
        let (width, height) = (self.size[0], if D > 1 { self.size[1] } else { 1 });
        let (mut xs, mut ys) = ([T::ZERO; TILE_SIZE[0]], [T::ZERO; TILE_SIZE[1]]);
        for top in (0..height).step_by(TILE_SIZE[1]) {
            let ys = &mut ys[..TILE_SIZE[1].min(height - top)];
            if D > 1 {
                self.write_coordinates(1, top, ys);
            }
            for left in (0..width).step_by(TILE_SIZE[0]) {
                let xs = &mut xs[..TILE_SIZE[0].min(width - left)];
                self.write_coordinates(0, left, xs);
                let planes = if D > 2 { count / (width * height) } else { 1 };
                for plane in 0..planes {
                    let (mut fixed, mut rest) = ([T::ZERO; D], plane);
                    for axis in 2..D {
                        fixed[axis] = self.coordinate(axis, rest % self.size[axis]);
                        rest /= self.size[axis];
                    }
                    visit((plane * height + top) * width + left, &Tile::new(xs, ys, fixed));
                }
            }
        }
    }

    /// Fills `out`, whose length has been checked.
    pub(crate) fn fill_with<N: Noise<T, D> + ?Sized>(&self, noise: &N, seed: u64, out: &mut [T]) {
        let layers = [Layer::new(seed)];
        self.for_each_tile(|first, tile| {
            noise.tile_values(&layers, tile, &mut out[first..], self.size[0])
        });
    }
}
