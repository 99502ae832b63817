use noise_math::{ParameterError, Real};

use crate::machinery::{SMALL_STACK, Slab, even_share, overflow};
use crate::{Error, Layer, Noise, Tile, stack_slice};

/// The most columns, rows and planes in one slab.
const SLAB_SIZE: [usize; 3] = if SMALL_STACK { [32, 32, 1] } else { [1024, 512, 64] };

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

    /// A bound on the size of each coordinate.
    ///
    /// # Errors
    /// If a coordinate is not finite.
    #[doc(hidden)]
    #[inline]
    pub fn reach(&self) -> Result<[T; D], Error> {
        let mut reach = self.origin;
        for axis in 0..D {
            let (first, last) =
                (self.coordinate(axis, 0), self.coordinate(axis, self.size[axis].max(1) - 1));
            if !(first.is_finite() && last.is_finite()) {
                return Err(self.fault(axis));
            }
            reach[axis] = first.abs().greater(last.abs());
        }
        Ok(reach)
    }

    #[cold]
    fn fault(&self, axis: usize) -> Error {
        let (name, value) = match (self.origin[axis], self.step[axis]) {
            (origin, _) if !origin.is_finite() => ("the grid's origin", origin),
            (_, step) if !step.is_finite() => ("the grid's step", step),
            _ => return overflow::<T>("the grid's farthest coordinate"),
        };
        // Converting it would link double-precision routines into firmware.
        let value = match value {
            _ if value.is_nan() => f64::NAN,
            _ if value > T::ZERO => f64::INFINITY,
            _ => f64::NEG_INFINITY,
        };
        ParameterError::new(name, value, "finite").into()
    }

    #[inline(always)]
    fn index(&self, axis: usize, sample: usize) -> i64 {
        self.start[axis].wrapping_add(sample as i64)
    }

    #[inline(always)]
    fn coordinate(&self, axis: usize, sample: usize) -> T {
        self.origin[axis] + T::from_i64(self.index(axis, sample)) * self.step[axis]
    }

    /// The coordinates on an axis from sample `first` on; just 0 if there is no such axis.
    #[inline(always)]
    fn coordinates<'a>(&self, axis: usize, first: usize, space: &'a mut [T]) -> &'a [T] {
        if axis >= D {
            return space;
        }
        let len = space.len().min(self.size[axis] - first);
        write_steps(self.origin[axis], self.index(axis, first), self.step[axis], &mut space[..len]);
        &space[..len]
    }

    /// Writes the coordinates of its samples from this one on, counted as they are stored.
    pub(crate) fn write_points(&self, first: usize, mut axes: [&mut [T]; D]) {
        let mut done = 0;
        while done < axes[0].len() {
            let mut index = first + done;
            let len = (self.size[0] - index % self.size[0]).min(axes[0].len() - done);
            for (axis, all) in axes.iter_mut().enumerate() {
                let (run, sample) = (&mut all[done..][..len], index % self.size[axis]);
                if axis == 0 {
                    self.coordinates(0, sample, run);
                } else {
                    run.fill(self.coordinate(axis, sample));
                }
                index /= self.size[axis];
            }
            done += len;
        }
    }

    /// Calls `visit` with tiles that cover the grid, each with the place of its first sample in
    /// the grid's values. For writing `fill` on a type that is not a [`Noise`].
    ///
    /// A grid with more samples than `usize` can count has no tiles.
    #[inline]
    pub fn for_each_tile(&self, mut visit: impl FnMut(usize, &Tile<'_, T, D>)) {
        self.for_each_slab(|first, slab| {
            slab.tiles().for_each(|(plane, tile)| visit(first + plane, &tile));
        });
    }

    /// As [`for_each_tile`](Self::for_each_tile), with several planes at a time.
    #[doc(hidden)]
    #[inline(always)]
    pub fn for_each_slab(&self, mut visit: impl FnMut(usize, &Slab<'_, T, D>)) {
        // Firmware needs its constants to fold away, and other programs one copy of the loops.
        if const { SMALL_STACK } { self.cut(visit) } else { self.cut_for_any(&mut visit) }
    }

    /// The one copy of those loops.
    #[doc(hidden)]
    #[inline(never)]
    pub fn cut_for_any(&self, visit: &mut dyn FnMut(usize, &Slab<'_, T, D>)) {
        self.cut(visit);
    }

    #[inline(always)]
    fn cut(&self, mut visit: impl FnMut(usize, &Slab<'_, T, D>)) {
        let Some(1..) = self.sample_count() else { return };
        let side = |axis: usize| if axis < D { self.size[axis] } else { 1 };
        // All but the last slab of a row are whole vectors wide.
        let width = even_share(side(0), SLAB_SIZE[0]).next_multiple_of(32).min(side(0));
        let most = [width, even_share(side(1), SLAB_SIZE[1]), side(2).min(SLAB_SIZE[2])];
        const ALL: usize = SLAB_SIZE[0] + SLAB_SIZE[1] + SLAB_SIZE[2];
        stack_slice!(space = aligned most[0] + most[1] + most[2], within ALL);
        let (x_space, space) = space.split_at_mut(most[0]);
        let (y_space, z_space) = space.split_at_mut(most[1]);
        let strides = [side(0), side(0) * side(1)];
        for layer in 0..side(3) {
            let w = if D > 3 { self.coordinate(3 % D, layer) } else { T::ZERO };
            for back in (0..side(2)).step_by(most[2]) {
                let zs = self.coordinates(2, back, z_space);
                for top in (0..side(1)).step_by(most[1]) {
                    let ys = self.coordinates(1, top, y_space);
                    let first = (layer * side(2) + back) * strides[1] + top * strides[0];
                    for left in (0..side(0)).step_by(most[0]) {
                        let xs = self.coordinates(0, left, x_space);
                        visit(first + left, &Slab { axes: [xs, ys, zs], w, strides });
                    }
                }
            }
        }
    }

    /// Fills `out`, whose length has been checked.
    #[inline(always)]
    pub(crate) fn fill_with<N: Noise<T, D> + ?Sized>(&self, noise: &N, seed: u64, out: &mut [T]) {
        self.for_each_slab(|first, slab| {
            let fill = |slab: &Slab<'_, T, D>, out: &mut [T]| {
                noise.slab_values(&[Layer::new(seed)], slab, out)
            };
            if const { SMALL_STACK } {
                fill(slab, &mut out[first..])
            } else {
                slab.fill_flattened(noise.outline(), &mut out[first..], fill)
            }
        });
    }
}

/// origin + index · step, for the indices from `start` on.
#[inline(never)]
fn write_steps<T: Real>(origin: T, start: i64, step: T, out: &mut [T]) {
    // Every processor with vectors converts 32-bit integers in them.
    if !SMALL_STACK && start.unsigned_abs() < 1 << 30 {
        for (sample, coordinate) in out.iter_mut().enumerate() {
            *coordinate = origin + T::from_i32((start as i32).wrapping_add(sample as i32)) * step;
        }
    } else {
        for (sample, coordinate) in out.iter_mut().enumerate() {
            *coordinate = origin + T::from_i64(start.wrapping_add(sample as i64)) * step;
        }
    }
}
