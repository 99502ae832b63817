//! The formula of Perlin and value noise.
//!
//! Axes are blended in the order w, z, x, y. With y last, all but six operations are the same for
//! every row of a grid that crosses the same cells, and single points round exactly as grids do.

use noise_math::Real;

use super::Fade;
use crate::Layer;
use crate::hash::{self, HEADROOM, Lattice, PER_SIGNED};
use crate::kernel::{Kernel, unrolled};
use crate::rounding::Rounding;

/// The most that unscaled Perlin noise can reach, by fade and dimension: the maximum over a cell
/// when every corner has the gradient that suits that point best.
const PERLIN_PEAKS: [[f32; 4]; 3] = [
    [0.5, 0.760_417, 1.832_11, 2.25],
    [0.5, 0.756_974, 1.794_13, 2.174_04],
    [0.5, 0.755_585, 1.777_66, 2.141_11],
];

/// One layer of Perlin noise if `SLOPED`, and otherwise of value noise.
#[derive(Clone, Copy)]
pub(super) struct Blend<T, const D: usize, const SLOPED: bool> {
    lattice: Lattice<T, D>,
    fade: Fade,
    /// The amplitude over the peak. The first axis's weights carry it, where it costs nothing.
    height: T,
}

/// Where a point lies on one axis.
#[derive(Clone, Copy)]
pub(super) struct Span<T> {
    pub(super) t: T,
    pub(super) lines: [u32; 2],
    /// The share of the near and the far side.
    pub(super) weights: [T; 2],
    /// Each weight times the offset from that side.
    pub(super) levers: [T; 2],
}

impl<T: Real> Span<T> {
    pub(super) const EMPTY: Self =
        Self { t: T::ZERO, lines: [0; 2], weights: [T::ZERO; 2], levers: [T::ZERO; 2] };
}

/// A function that is linear in the axes not yet blended.
#[derive(Clone, Copy)]
pub(super) struct Term<T> {
    pub(super) level: T,
    pub(super) slopes: [T; 4],
}

/// The noise between two lattice rows: (a + t·b) + fade(t)·(c + t·d) for the coefficients [a, b, c, d].
#[inline(always)]
pub(super) fn row_coefficients<T: Real, const SLOPED: bool>(near: [T; 2], far: [T; 2]) -> [T; 4] {
    let far_level = if SLOPED { far[0] - far[1] } else { far[0] };
    [near[0], near[1], far_level - near[0], far[1] - near[1]]
}

#[inline(always)]
pub(super) fn between_rows<T: Real, const SLOPED: bool>([a, b, c, d]: [T; 4], t: T, faded: T) -> T {
    if SLOPED { (a + t * b) + faded * (c + t * d) } else { a + faded * c }
}

impl<T: Real, const D: usize, const SLOPED: bool> Blend<T, D, SLOPED> {
    const FIRST_AXIS: usize = if D > 2 { D - 1 } else { 0 };

    #[inline(always)]
    pub(super) fn new(layer: &Layer<T, D>, fade: Fade) -> Self {
        let scale = if SLOPED {
            HEADROOM / PERLIN_PEAKS[fade as usize][D - 1]
        } else {
            HEADROOM * PER_SIGNED as f32
        };
        Self { lattice: Lattice::new(layer), fade, height: layer.amplitude() * T::from_f32(scale) }
    }

    /// Whether the fade is the default and there is no period.
    #[inline(always)]
    pub(super) fn is_usual(&self) -> bool {
        self.fade == Fade::usual(SLOPED) && !self.lattice.periodic
    }

    /// The same layer, which must be usual, with that known to the compiler.
    #[inline(always)]
    pub(super) fn usual(self) -> Self {
        Self { lattice: self.lattice.unwrapped(), fade: Fade::usual(SLOPED), ..self }
    }

    /// The same layer, free of branches whether it is usual or not.
    #[inline(always)]
    pub(super) fn general(self) -> Self {
        Self { lattice: self.lattice.wrapped(), ..self }
    }

    #[inline(always)]
    fn height(axis: usize, height: T) -> T {
        if axis == Self::FIRST_AXIS { height } else { T::ONE }
    }

    #[inline(always)]
    pub(super) fn span<R: Rounding>(&self, axis: usize, coordinate: T) -> Span<T> {
        let x = coordinate * self.lattice.axes[axis].frequency;
        let (cell, t) = if SLOPED {
            hash::locate_keeping_shift::<T, R>(axis, x)
        } else {
            hash::locate::<T, R>(axis, x)
        };
        let height = Self::height(axis, self.height);
        let far = self.fade.at(t, height);
        let near = height - far;
        let lines = self.lattice.lines::<R, 2>(axis, cell, 0);
        Span { t, lines, weights: [near, far], levers: [near * t, far * (t - T::ONE)] }
    }

    /// The span whose weights and levers are the derivatives of those of `span`.
    #[inline(always)]
    fn derivative(&self, axis: usize, span: Span<T>) -> Span<T> {
        let Span { t, weights: [near, far], .. } = span;
        let rate = self.fade.slope_at(t, Self::height(axis, self.height));
        Span {
            weights: [-rate, rate],
            levers: [near - rate * t, far + rate * (t - T::ONE)],
            ..span
        }
    }

    #[inline(always)]
    fn corner<R: Rounding>(&self, lines: [u32; 4]) -> Term<T> {
        let hash = self.lattice.point(lines);
        Term { level: hash::signed(hash), slopes: hash::gradient::<T, D>(hash) }
    }

    /// Blends the two sides of one axis.
    #[inline(always)]
    fn join(axis: usize, span: &Span<T>, near: Term<T>, far: Term<T>) -> Term<T> {
        let [w0, w1] = span.weights;
        let mut slopes = near.slopes;
        for other in 0..D {
            slopes[other] = w0 * near.slopes[other] + w1 * far.slopes[other];
        }
        let levels = w0 * near.level + w1 * far.level;
        let ramps = span.levers[0] * near.slopes[axis] + span.levers[1] * far.slopes[axis];
        // Perlin noise has no level at a lattice point, and value noise has no slope.
        let level = match (SLOPED, axis == Self::FIRST_AXIS) {
            (true, true) => ramps,
            (true, false) => levels + ramps,
            (false, _) => levels,
        };
        Term { level, slopes }
    }

    #[inline(always)]
    fn across_w<R: Rounding>(&self, spans: &[Span<T>; 4], [x, y, z]: [u32; 3]) -> Term<T> {
        let [near, far] = spans[3].lines;
        let near = self.corner::<R>([x, y, z, near]);
        if const { D < 4 } {
            near
        } else {
            Self::join(3, &spans[3], near, self.corner::<R>([x, y, z, far]))
        }
    }

    #[inline(always)]
    fn across_z<R: Rounding>(&self, spans: &[Span<T>; 4], [x, y]: [u32; 2]) -> Term<T> {
        let [near, far] = spans[2].lines;
        let near = self.across_w::<R>(spans, [x, y, near]);
        if const { D < 3 } {
            near
        } else {
            Self::join(2, &spans[2], near, self.across_w::<R>(spans, [x, y, far]))
        }
    }

    /// The level, and the slope in y, on the lattice row with the hash `y`.
    #[inline(always)]
    pub(super) fn row<R: Rounding>(&self, spans: &[Span<T>; 4], y: u32) -> [T; 2] {
        let [near, far] = spans[0].lines;
        let term = Self::join(
            0,
            &spans[0],
            self.across_z::<R>(spans, [near, y]),
            self.across_z::<R>(spans, [far, y]),
        );
        [term.level, term.slopes[1]]
    }

    /// The value, and its derivative in y.
    #[inline(always)]
    fn across_y<R: Rounding>(&self, spans: &[Span<T>; 4]) -> (T, T) {
        let Span { t, lines: [near, far], weights: [_, faded], .. } = spans[1];
        let near = self.row::<R>(spans, near);
        if const { D == 1 } {
            return (near[0], T::ZERO);
        }
        let coefficients @ [_, b, c, d] =
            row_coefficients::<T, SLOPED>(near, self.row::<R>(spans, far));
        let rate = self.fade.slope_at(t, T::ONE);
        let derivative = if SLOPED { (b + faded * d) + rate * (c + t * d) } else { rate * c };
        (between_rows::<T, SLOPED>(coefficients, t, faded), derivative)
    }
}

impl<T: Real, const D: usize, const SLOPED: bool> Kernel<T, D> for Blend<T, D, SLOPED> {
    #[inline(always)]
    fn evaluate<R: Rounding, const GRADIENT: bool>(&self, point: [T; D]) -> (T, [T; D]) {
        let mut spans = [Span::EMPTY; 4];
        unrolled!(axis < D => {
            spans[axis] = self.span::<R>(axis, point[axis]);
        });
        let (value, along_y) = self.across_y::<R>(&spans);
        let mut gradient = [along_y; D];
        unrolled!(axis < if GRADIENT { D } else { 0 } => {
            if axis != 1 {
                // The value is linear in each axis's weights and levers.
                let mut varied = spans;
                varied[axis] = self.derivative(axis, spans[axis]);
                gradient[axis] = self.across_y::<R>(&varied).0;
            }
            gradient[axis] *= self.lattice.axes[axis].frequency;
        });
        (value, gradient)
    }
}
