//! What every noise offers.

use crate::fractal::Shape;
use crate::{Fractal, Stretch};

/// The width of one cell of the lattice, and so of about one bump.
pub const CELL: u32 = 1 << 16;

/// A noise in `D` dimensions, which for the bases is 1, 2 or 3.
///
/// Any `Fn([u32; D]) -> i16` is one. For a type of your own, write [`sample`](Self::sample) alone; links
/// call nothing else. A function that should not take over its noise takes `&impl Noise<D>`.
///
/// ```
/// use noise_fixed::prelude::*;
///
/// let grain = |[x, y]: [u32; 2]| Perlin::new(7).sample([x, y.wrapping_mul(8)]);
/// let wood = grain.fbm().octaves(2);
/// let brightness = to_u8(wood.sample([CELL, 3 * CELL]));
/// ```
pub trait Noise<const D: usize> {
    /// The value at a point, whose coordinates count [`CELL`] to a cell and may wrap.
    ///
    /// For signed coordinates, pass `x as u32`.
    fn sample(&self, point: [u32; D]) -> i16;

    /// Fills `out` with rows of `width` samples, which have the bits of [`sample`](Self::sample).
    ///
    /// Column i of row j lies at x + i·`step` and y + j·`step`, at the origin's z. In one dimension all
    /// rows are alike. The last row may be short, and a `width` of 0 makes all of `out` one row.
    fn fill(&self, origin: [u32; D], step: u32, width: usize, out: &mut [i16]) {
        Window::new(origin, step, width, out).join_points(self, |_, value| value);
    }

    /// Replaces each sample of a window by `join(sample, value)`.
    #[doc(hidden)]
    fn join_into(&self, window: Window<'_, D>, join: impl Fn(i16, i16) -> i16)
    where
        Self: Sized,
    {
        window.join_points(self, join);
    }

    /// Fractional Brownian motion: Σ aₖ·nₖ, for the octaves nₖ and weights aₖ of a [`Fractal`].
    fn fbm(self) -> Fractal<Self>
    where
        Self: Sized,
    {
        Fractal::new(self, Shape::Plain)
    }

    /// Billows: Σ aₖ·(2|nₖ| − 1).
    fn turbulence(self) -> Fractal<Self>
    where
        Self: Sized,
    {
        Fractal::new(self, Shape::Billows)
    }

    /// Sharp crests: Σ aₖ·(2(1 − |nₖ|)² − 1).
    fn ridged(self) -> Fractal<Self>
    where
        Self: Sized,
    {
        Fractal::new(self, Shape::Crests)
    }

    /// Half as much contrast again, with no clipping: see [`Stretch`].
    fn stretch(self) -> Stretch<Self>
    where
        Self: Sized,
    {
        Stretch::new(self)
    }
}

/// The arguments of [`Noise::fill`]. No other crate can name it, so none can depend on the hook.
#[derive(Debug)]
pub struct Window<'a, const D: usize> {
    pub(crate) origin: [u32; D],
    pub(crate) step: u32,
    /// At least 1, and otherwise at most the length of `out`.
    pub(crate) width: usize,
    pub(crate) out: &'a mut [i16],
}

impl<'a, const D: usize> Window<'a, D> {
    #[inline]
    pub(crate) fn new(origin: [u32; D], step: u32, width: usize, out: &'a mut [i16]) -> Self {
        let width = if width == 0 { out.len() } else { width.min(out.len()) };
        Self { origin, step, width: width.max(1), out }
    }

    fn join_points(self, noise: &(impl Noise<D> + ?Sized), join: impl Fn(i16, i16) -> i16) {
        let Self { origin: mut start, step, width, out } = self;
        let advance = |point: &mut [u32; D], axis: usize| {
            if let Some(coordinate) = point.get_mut(axis) {
                *coordinate = coordinate.wrapping_add(step);
            }
        };
        for row in out.chunks_mut(width.max(1)) {
            let mut point = start;
            for sample in row {
                *sample = join(*sample, noise.sample(point));
                advance(&mut point, 0);
            }
            advance(&mut start, 1);
        }
    }
}
