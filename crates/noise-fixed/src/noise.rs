//! What every noise offers.

use crate::fractal::Shape;
use crate::window::{Layout, Window};
use crate::{Fractal, Scale, Shift, Stretch, Warp};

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
/// // A closure runs for every sample, so build its chains outside it.
/// const CLOUDS: Fractal<Perlin> = Perlin::new(7).fbm().octaves(2);
/// let contours = |point: [u32; 2]| CLOUDS.sample(point).wrapping_mul(4);
/// let brightness = to_u8(contours.stretch().sample([CELL, 3 * CELL]));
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
    /// [`Wiring`](crate::Wiring) has fills for serpentine rows and for rings.
    fn fill(&self, origin: [u32; D], step: u32, width: usize, out: &mut [i16]) {
        Window::grid(origin, step, width, out).join_points(self, |_, value| value);
    }

    /// Replaces each sample of a window by its value.
    #[doc(hidden)]
    #[inline(always)]
    fn fill_window(&self, window: Window<D, impl Layout>)
    where
        Self: Sized,
    {
        self.join_into(window, |_, value| value);
    }

    /// Replaces each sample of a window by `join(sample, value)`.
    #[doc(hidden)]
    fn join_into(&self, window: Window<D, impl Layout>, join: impl Fn(i16, i16) -> i16)
    where
        Self: Sized,
    {
        window.join_points(self, join);
    }

    /// Fractional Brownian motion: Σ aₖ·nₖ, for the octaves nₖ and weights aₖ of a [`Fractal`].
    #[inline(always)]
    fn fbm(self) -> Fractal<Self>
    where
        Self: Sized,
    {
        Fractal::new(self, Shape::Plain)
    }

    /// Billows: Σ aₖ·(2|nₖ| − 1).
    #[inline(always)]
    fn turbulence(self) -> Fractal<Self>
    where
        Self: Sized,
    {
        Fractal::new(self, Shape::Billows)
    }

    /// Sharp crests: Σ aₖ·(2(1 − |nₖ|)² − 1).
    #[inline(always)]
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

    /// Multiplies each coordinate by a whole factor of its own: see [`Scale`].
    fn scale_axes(self, factors: [i32; D]) -> Scale<Self, D>
    where
        Self: Sized,
    {
        Scale { source: self, factors }
    }

    /// Adds to each coordinate: see [`Shift`].
    #[doc(alias = "translate")]
    fn shift(self, offsets: [u32; D]) -> Shift<Self, D>
    where
        Self: Sized,
    {
        Shift { source: self, offsets }
    }

    /// Moves x and y by up to `strength`, each by its own copy of the noise `by`: see [`Warp`].
    fn warp<W: Noise<D>>(self, by: W, strength: u32) -> Warp<Self, W>
    where
        Self: Sized,
    {
        self.warp_axes(by, [strength; 2])
    }

    /// [`warp`](Self::warp), with one strength for x and another for y.
    fn warp_axes<W: Noise<D>>(self, by: W, strengths: [u32; 2]) -> Warp<Self, W>
    where
        Self: Sized,
    {
        Warp { source: self, by, strengths }
    }
}
