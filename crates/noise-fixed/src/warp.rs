//! Moving the point by another noise.

use crate::Noise;
use crate::arithmetic::share_of;
use crate::window::{BATCH, Layout, Window, mapped};

/// A noise whose point is first moved by another. Made by [`Noise::warp`] and [`Noise::warp_axes`].
///
/// A point p moves along x by strength·by(p), and along y by strength·by(p + 27 145.375 cells on every axis).
/// A strength is in coordinates, so with [`CELL`](crate::CELL) a point moves by up to a cell. The third
/// coordinate, which is mostly time, stays as it is.
///
/// [`fill`](Noise::fill) draws the offsets as grids, and lets points in one cell share its corners.
/// That takes about 1 KB more stack. An axis whose strength is 0 takes no time.
///
/// ```
/// use noise_fixed::prelude::*;
///
/// const SMOKE: Warp<Fractal<Perlin>, Perlin> = Perlin::new(7).fbm().octaves(2).warp(Perlin::new(8), CELL / 2);
///
/// # let time = 5000;
/// let mut frame = [0; 16 * 16];
/// SMOKE.fill([0, 0, time], CELL / 8, 16, &mut frame);
/// assert_eq!(frame[1], SMOKE.sample([CELL / 8, 0, time]));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Warp<N, W> {
    pub(crate) source: N,
    pub(crate) by: W,
    pub(crate) strengths: [u32; 2],
}

/// Where the offsets along x and y are read. The fraction keeps the lattices of the two apart.
const APART: [u32; 2] = [0, (27_145 << 16) + (3 << 13)];

impl<N: Noise<D>, W: Noise<D>, const D: usize> Noise<D> for Warp<N, W> {
    #[inline]
    fn sample(&self, point: [u32; D]) -> i16 {
        let mut moved = point;
        for axis in (0..D.min(2)).filter(|&axis| self.strengths[axis] != 0) {
            let offset = self.by.sample(mapped(point, |_| (1, APART[axis])));
            moved[axis] = moved[axis].wrapping_add(share_of(self.strengths[axis], offset.into()));
        }
        self.source.sample(moved)
    }

    #[inline]
    fn fill(&self, origin: [u32; D], step: u32, width: usize, out: &mut [i16]) {
        self.fill_window(Window::grid(origin, step, width, out));
    }

    fn fill_window(&self, mut window: Window<D, impl Layout>) {
        // The output holds the offsets until the source overwrites them. Those along x need no batches.
        let [across, down] = self.strengths;
        if across != 0 {
            self.by.fill_window(window.mapped(|_| (1, APART[0])));
        }
        let mut places = [[0; 2]; BATCH];
        Layout::each_batch(window, |mut batch| {
            let mut unset = places.iter_mut();
            Layout::each_point(batch.reborrow(), |point, &mut offset| {
                if let Some(place) = unset.next() {
                    *place = [0, 1].map(|axis| point.get(axis).copied().unwrap_or(0));
                    place[0] = place[0].wrapping_add(share_of(across, offset.into()));
                }
            });
            if D > 1 && down != 0 {
                self.by.fill_window(batch.mapped(|_| (1, APART[1])));
                for (place, &offset) in places.iter_mut().zip(&*batch.out) {
                    place[1] = place[1].wrapping_add(share_of(down, offset.into()));
                }
            }
            self.source.fill_window(Window::list(&places, batch.origin, batch.out));
        });
    }
}
