//! Scaling and shifting the point.

use crate::Noise;
use crate::window::{AxisMap, Layout, Window, mapped};

/// A noise whose coordinates are each multiplied by a factor. Made by [`Noise::scale_axes`].
///
/// A larger factor gives narrower features, a negative one mirrors them, and 0 draws them out without end.
/// Factors are whole, since with a fraction the noise would jump when a coordinate wraps. To make features
/// longer along one axis, scale the others up and take a smaller step.
///
/// ```
/// use noise_fixed::prelude::*;
///
/// // Tongues that are three times as tall as they are wide.
/// const TONGUES: Scale<Perlin, 2> = Perlin::new(7).scale_axes([3, 1]);
/// assert_eq!(TONGUES.sample([100, 200]), Perlin::new(7).sample([300, 200]));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Scale<N, const D: usize> {
    pub(crate) source: N,
    pub(crate) factors: [i32; D],
}

/// A noise whose coordinates each have an offset added. Made by [`Noise::shift`].
///
/// The picture moves the other way. Offsets wrap, so `CELL.wrapping_neg()` is one cell back.
///
/// ```
/// use noise_fixed::prelude::*;
///
/// // Flames that rise through eddies that stand still.
/// # let time = 5000;
/// let flames = Perlin::new(7).shift([0, time]).warp(Perlin::new(8), CELL / 2);
/// let mut frame = [0; 16 * 16];
/// flames.fill([0, 0], CELL / 8, 16, &mut frame);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Shift<N, const D: usize> {
    pub(crate) source: N,
    pub(crate) offsets: [u32; D],
}

impl<N, const D: usize> Scale<N, D> {
    #[inline(always)]
    fn map(&self) -> impl AxisMap {
        |axis: usize| (self.factors[axis].cast_unsigned(), 0)
    }
}

impl<N, const D: usize> Shift<N, D> {
    #[inline(always)]
    fn map(&self) -> impl AxisMap {
        |axis: usize| (1, self.offsets[axis])
    }
}

/// Either link turns a grid into a grid, so its source keeps its speed.
macro_rules! links {
    ($($link:ident),*) => {$(
        impl<N: Noise<D>, const D: usize> Noise<D> for $link<N, D> {
            #[inline]
            fn sample(&self, point: [u32; D]) -> i16 {
                self.source.sample(mapped(point, self.map()))
            }

            #[inline]
            fn fill(&self, origin: [u32; D], step: u32, width: usize, out: &mut [i16]) {
                self.fill_window(Window::grid(origin, step, width, out));
            }

            #[inline]
            fn fill_window(&self, mut window: Window<D, impl Layout>) {
                self.source.fill_window(window.mapped(self.map()));
            }

            #[inline]
            fn join_into(&self, mut window: Window<D, impl Layout>, join: impl Fn(i16, i16) -> i16) {
                self.source.join_into(window.mapped(self.map()), join);
            }
        }
    )*};
}
links!(Scale, Shift);
