//! The many points that a link hands to its source at once.

use core::num::NonZeroUsize;

use crate::Noise;
use crate::lattice::{self, Kernel};

/// The most points in a [`List`]. Each takes 8 bytes of stack.
pub(crate) const BATCH: usize = 64;

/// Samples at `origin` + `steps`·place along x and y, for each place of a layout, and at the origin's z.
///
/// No other crate can name it, so none can depend on the hooks.
#[derive(Debug)]
pub struct Window<'a, const D: usize, L> {
    pub(crate) origin: [u32; D],
    pub(crate) steps: [u32; 2],
    pub(crate) layout: L,
    pub(crate) out: &'a mut [i16],
}

/// Each kind is a type, so that a program links only those that it uses.
pub(crate) trait Layout: Copy {
    fn each_point<const D: usize>(window: Window<D, Self>, visit: impl FnMut([u32; D], &mut i16));

    /// Cuts a window into some of at most [`BATCH`] samples.
    fn each_batch<const D: usize>(window: Window<D, Self>, visit: impl FnMut(Window<D, Self>));

    fn join_lattice<B: Kernel, const D: usize>(
        key: u32,
        window: Window<D, Self>,
        join: impl Fn(i16, i16) -> i16,
    );
}

/// A sample's place is its column and row.
#[derive(Clone, Copy)]
pub(crate) struct Rows {
    /// At most the length of `out`, unless that is 0.
    pub(crate) width: NonZeroUsize,
}

/// A place for each sample, and perhaps some to spare.
pub(crate) type List<'a> = &'a [[u32; 2]; BATCH];

impl Rows {
    /// A `width` of 0 makes one row.
    #[inline(always)]
    pub(crate) fn new(width: usize, length: usize) -> Self {
        let width = if width == 0 { length } else { width.min(length) };
        Self { width: NonZeroUsize::new(width).unwrap_or(NonZeroUsize::MIN) }
    }
}

impl<'a, const D: usize> Window<'a, D, Rows> {
    /// Takes the arguments of [`Noise::fill`].
    #[inline(always)]
    pub(crate) fn grid(origin: [u32; D], step: u32, width: usize, out: &'a mut [i16]) -> Self {
        Self { origin, steps: [step; 2], layout: Rows::new(width, out.len()), out }
    }
}

impl<'a, const D: usize> Window<'a, D, List<'a>> {
    /// Takes the x and y of each sample, and a point with the z of them all.
    #[inline(always)]
    pub(crate) fn list(places: List<'a>, mut origin: [u32; D], out: &'a mut [i16]) -> Self {
        origin[..D.min(2)].fill(0);
        Self { origin, steps: [1; 2], layout: places, out }
    }
}

impl<const D: usize, L: Layout> Window<'_, D, L> {
    #[inline(always)]
    pub(crate) fn reborrow(&mut self) -> Window<'_, D, L> {
        Window { out: self.out, ..*self }
    }

    /// The same samples, at points that are [`mapped`].
    #[inline(always)]
    pub(crate) fn mapped(&mut self, map: impl AxisMap) -> Window<'_, D, L> {
        let (origin, mut steps) = (mapped(self.origin, map), self.steps);
        steps[0] = steps[0].wrapping_mul(map(0).0);
        steps[1] = if D > 1 { steps[1].wrapping_mul(map(1).0) } else { 0 };
        Window { origin, steps, layout: self.layout, out: self.out }
    }

    pub(crate) fn join_points(
        self,
        noise: &(impl Noise<D> + ?Sized),
        join: impl Fn(i16, i16) -> i16,
    ) {
        L::each_point(self, |point, sample| *sample = join(*sample, noise.sample(point)));
    }
}

/// Gives a factor and an offset for each axis.
pub(crate) trait AxisMap: Fn(usize) -> (u32, u32) + Copy {}
impl<F: Fn(usize) -> (u32, u32) + Copy> AxisMap for F {}

/// A point with each coordinate multiplied by its factor, and then moved by its offset.
#[inline(always)]
pub(crate) fn mapped<const D: usize>(mut point: [u32; D], map: impl AxisMap) -> [u32; D] {
    for (axis, coordinate) in point.iter_mut().enumerate() {
        let (factor, offset) = map(axis);
        *coordinate = coordinate.wrapping_mul(factor).wrapping_add(offset);
    }
    point
}

/// Moves a point along an axis, if it has that axis.
#[inline(always)]
pub(crate) fn advance<const D: usize>(point: &mut [u32; D], axis: usize, distance: u32) {
    if let Some(coordinate) = point.get_mut(axis) {
        *coordinate = coordinate.wrapping_add(distance);
    }
}

impl Layout for Rows {
    #[inline(always)]
    fn each_point<const D: usize>(
        window: Window<D, Self>,
        mut visit: impl FnMut([u32; D], &mut i16),
    ) {
        let Window { origin: mut start, steps, layout, out } = window;
        for row in out.chunks_mut(layout.width.get()) {
            let mut point = start;
            for sample in row {
                visit(point, sample);
                advance(&mut point, 0, steps[0]);
            }
            advance(&mut start, 1, steps[1]);
        }
    }

    /// A batch is some whole rows, or else part of a row.
    #[inline(always)]
    #[expect(clippy::cast_possible_truncation, reason = "a batch is small")]
    fn each_batch<const D: usize>(window: Window<D, Self>, mut visit: impl FnMut(Window<D, Self>)) {
        let Window { origin: mut start, steps, layout, out } = window;
        let width = layout.width.get();
        let (mut band_length, mut band_height) = (width, steps[1]);
        // By doubling, since the compiler makes a division of repeated addition.
        while band_length <= BATCH / 2 {
            (band_length, band_height) = (2 * band_length, band_height.wrapping_mul(2));
        }
        for band in out.chunks_mut(band_length.max(1)) {
            let mut origin = start;
            for out in band.chunks_mut(BATCH) {
                visit(Window { origin, steps, layout: Self::new(width, out.len()), out });
                advance(&mut origin, 0, steps[0].wrapping_mul(BATCH as u32));
            }
            advance(&mut start, 1, band_height);
        }
    }

    #[inline(always)]
    fn join_lattice<B: Kernel, const D: usize>(
        key: u32,
        window: Window<D, Self>,
        join: impl Fn(i16, i16) -> i16,
    ) {
        lattice::grid::join_into::<B, D>(key, window, join);
    }
}

impl Layout for List<'_> {
    #[inline(always)]
    fn each_point<const D: usize>(
        window: Window<D, Self>,
        mut visit: impl FnMut([u32; D], &mut i16),
    ) {
        let Window { origin, steps, layout, out } = window;
        for (sample, place) in out.iter_mut().zip(layout) {
            let mut point = origin;
            advance(&mut point, 0, place[0].wrapping_mul(steps[0]));
            advance(&mut point, 1, place[1].wrapping_mul(steps[1]));
            visit(point, sample);
        }
    }

    #[inline(always)]
    fn each_batch<const D: usize>(window: Window<D, Self>, mut visit: impl FnMut(Window<D, Self>)) {
        visit(window);
    }

    #[inline(always)]
    fn join_lattice<B: Kernel, const D: usize>(
        key: u32,
        window: Window<D, Self>,
        join: impl Fn(i16, i16) -> i16,
    ) {
        lattice::list::join_into::<B, D>(key, window, join);
    }
}
