//! The formula of Perlin and value noise.
//!
//! Axes are blended in the order w, z, x, y. With y last, all but six operations are the same for
//! every row of a grid that crosses the same cells, and single points round exactly as grids do.

use core::marker::PhantomData;

use noise_core::machinery::Slab;
use noise_math::Real;
use noise_math::lanes::{Lanes, Simd, Words, unit, unrolled};

use super::{Fade, grid, two};
use crate::Layer;
use crate::bases::Options;
use crate::bases::hash::{self, HEADROOM, Hash, PER_SIGNED};
use crate::routes::formula::{Formula, Jets, OctaveLanes, Setup, Sum};

/// The most that unscaled Perlin noise can reach, by fade and dimension: the maximum over a cell
/// when every corner has the gradient that suits that point best.
const PERLIN_PEAKS: [[f32; 4]; 3] = [
    [0.5, 0.760_417, 1.832_11, 2.25],
    [0.5, 0.756_974, 1.794_13, 2.174_04],
    [0.5, 0.755_585, 1.777_66, 2.141_11],
];
const REFINED_PEAKS: [[f32; 4]; 3] = [
    [0.5, 0.704_555, 0.826_553, 0.982_966],
    [0.5, 0.704_271, 0.825_057, 0.980_526],
    [0.5, 0.704_157, 0.824_734, 0.979_543],
];

/// By fade and dimension, for gradients and levels of at most 1.
const PERLIN_STEEPEST: [[f32; 4]; 3] =
    [[2.0, 2.415, 2.81, 3.26], [1.415, 1.792, 2.18, 2.65], [1.348, 2.07, 2.793, 3.364]];
const VALUE_STEEPEST: [[f32; 4]; 3] = [[2.0, 2.829, 3.465, 4.0], [3.0; 4], [3.75; 4]];

/// Perlin noise if `SLOPED`, and otherwise value noise.
pub(crate) struct Blend<const SLOPED: bool, H>(PhantomData<H>);

impl<const SLOPED: bool, H: Hash> Blend<SLOPED, H> {
    const PEAKS: [[f32; 4]; 3] = if H::IS_STRONG { REFINED_PEAKS } else { PERLIN_PEAKS };
}

/// Where points lie on one axis.
#[derive(Clone, Copy)]
pub(super) struct Span<S: Simd> {
    pub(super) cell: Lanes<S>,
    pub(super) t: Lanes<S>,
    pub(super) lines: [Words<S>; 2],
    pub(super) mix: Mix<S>,
}

impl<S: Simd> Span<S> {
    /// A lattice row needs no more of a span than its lines and its mix.
    #[inline(always)]
    pub(super) fn of_row(lines: [Words<S>; 2], mix: Mix<S>) -> Self {
        Self { cell: mix.weights[0], t: mix.weights[0], lines, mix }
    }
}

/// How the near and the far side of a cell are blended.
#[derive(Clone, Copy)]
pub(super) struct Mix<S: Simd> {
    /// The share of each.
    pub(super) weights: [Lanes<S>; 2],
    /// Each weight times the offset from that side.
    pub(super) levers: [Lanes<S>; 2],
}

impl<S: Simd> Mix<S> {
    /// Takes the place in the cell, the sum of the weights, and the far one.
    #[inline(always)]
    fn new<const SLOPED: bool>(t: Lanes<S>, height: Lanes<S>, far: Lanes<S>) -> Self {
        unit!(S, {
            let weights = [height - far, far];
            let levers = if const { SLOPED } {
                [weights[0] * t, far * (t - Lanes::number(1.0))]
            } else {
                weights
            };
            Self { weights, levers }
        })
    }
}

/// A function that is linear in the axes not yet blended.
#[derive(Clone, Copy)]
pub(super) struct Term<S: Simd> {
    pub(super) level: Lanes<S>,
    pub(super) slopes: [Lanes<S>; 4],
}

/// The level, and the slope in y, on a lattice row.
pub(super) type Row<S> = [Lanes<S>; 2];

/// The noise between two lattice rows: (a + t·b) + fade(t)·(c + t·d) for the coefficients [a, b, c, d].
#[inline(always)]
pub(super) fn row_coefficients<S: Simd, const SLOPED: bool>(
    near: Row<S>,
    far: Row<S>,
) -> [Lanes<S>; 4] {
    unit!(S, {
        if const { SLOPED } {
            [near[0], near[1], (far[0] - far[1]) - near[0], far[1] - near[1]]
        } else {
            [near[0], near[0], far[0] - near[0], near[0]]
        }
    })
}

#[inline(always)]
pub(super) fn between_rows<S: Simd, const SLOPED: bool>(
    [a, b, c, d]: [Lanes<S>; 4],
    t: Lanes<S>,
    faded: Lanes<S>,
) -> Lanes<S> {
    unit!(S, { if const { SLOPED } { (a + t * b) + faded * (c + t * d) } else { a + faded * c } })
}

/// An octave with its fade.
#[derive(Clone, Copy)]
pub(super) struct Cell<'a, S: Simd, const D: usize, const SLOPED: bool, H> {
    pub(super) octave: OctaveLanes<'a, S, D>,
    fade: Fade,
    hash: PhantomData<H>,
}

impl<'a, S: Simd, const D: usize, const SLOPED: bool, H: Hash> Cell<'a, S, D, SLOPED, H> {
    const FIRST_AXIS: usize = if D > 2 { D - 1 } else { 0 };

    #[inline(always)]
    pub(super) fn new(octave: OctaveLanes<'a, S, D>, fade: Fade) -> Self {
        Self { octave, fade, hash: PhantomData }
    }

    /// The first axis's weights carry the height, where it costs least.
    #[inline(always)]
    fn height(&self, axis: usize) -> Lanes<S> {
        if axis == Self::FIRST_AXIS { self.octave.height } else { Lanes::number(1.0) }
    }

    #[inline(always)]
    pub(super) fn locate(&self, axis: usize, coordinate: Lanes<S>) -> (Lanes<S>, Lanes<S>) {
        hash::locate::<S, SLOPED>(axis, coordinate * self.octave.frequency[axis])
    }

    /// The spans of `N` axes from `first` on. Taking each step for all of them overlaps their latencies.
    #[inline(always)]
    fn spans<const N: usize>(&self, first: usize, coordinates: [Lanes<S>; N]) -> [Span<S>; N] {
        let any = coordinates[0];
        let mix = Mix { weights: [any; 2], levers: [any; 2] };
        let mut spans = [Span { cell: any, t: any, lines: [any.to_words(); 2], mix }; N];
        unrolled!(axis < N => { (spans[axis].cell, spans[axis].t) = self.locate(first + axis, coordinates[axis]); });
        unrolled!(axis < N => { spans[axis].lines = self.octave.sides::<H>(first + axis, spans[axis].cell); });
        let (mut ts, mut heights) = (coordinates, coordinates);
        unrolled!(axis < N => { (ts[axis], heights[axis]) = (spans[axis].t, self.height(first + axis)); });
        let fars = self.fade.at(ts, heights);
        unrolled!(axis < N => { spans[axis].mix = Mix::new::<SLOPED>(ts[axis], heights[axis], fars[axis]); });
        spans
    }

    #[inline(always)]
    pub(super) fn span(&self, axis: usize, coordinate: Lanes<S>) -> Span<S> {
        self.spans(axis, [coordinate])[0]
    }

    /// The derivatives of a span's weights and levers.
    #[inline(always)]
    fn derivative(&self, axis: usize, span: &Span<S>) -> Mix<S> {
        let (t, [near, far]) = (span.t, span.mix.weights);
        let rate = self.fade.slope_at(t, self.height(axis));
        Mix {
            weights: [-rate, rate],
            levers: [near - rate * t, far + rate * (t - Lanes::number(1.0))],
        }
    }

    /// Perlin noise has no level at a lattice point, and value noise has no slope.
    #[inline(always)]
    fn corner(&self, lines: [Words<S>; 4]) -> Term<S> {
        unit!(S, {
            let hash = H::point(&self.octave, lines);
            if const { SLOPED } {
                let slopes = H::gradient::<S, D>(hash);
                Term { level: slopes[0], slopes }
            } else {
                let level = hash.signed();
                Term { level, slopes: [level; 4] }
            }
        })
    }

    /// Blends the two sides of one axis.
    #[inline(always)]
    pub(super) fn join<const AXIS: usize>(mix: &Mix<S>, near: Term<S>, far: Term<S>) -> Term<S> {
        unit!(S, {
            let (Mix { weights, levers }, mut joined) = (*mix, near);
            if const { !SLOPED || AXIS != Self::FIRST_AXIS } {
                joined.level = weights[0] * near.level + weights[1] * far.level;
            }
            unrolled!(axis < if SLOPED { D } else { 0 } => {
                if const { axis <= AXIS || (axis == 1 && AXIS == 0) } {
                    let [u, v] = if const { axis == AXIS } { levers } else { weights };
                    let part = u * near.slopes[axis] + v * far.slopes[axis];
                    if const { axis != AXIS } {
                        joined.slopes[axis] = part;
                    } else if const { AXIS == Self::FIRST_AXIS } {
                        joined.level = part;
                    } else {
                        joined.level = joined.level + part;
                    }
                }
            });
            joined
        })
    }

    #[inline(always)]
    fn across_w(&self, w: &Span<S>, [x, y, z]: [Words<S>; 3]) -> Term<S> {
        let near = self.corner([x, y, z, w.lines[0]]);
        if const { D < 4 } {
            near
        } else {
            Self::join::<3>(&w.mix, near, self.corner([x, y, z, w.lines[1]]))
        }
    }

    /// The term where a lattice line of x meets one of y, given the spans of z and w.
    #[inline(always)]
    pub(super) fn node(&self, [z, w]: [&Span<S>; 2], x: Words<S>, y: Words<S>) -> Term<S> {
        let near = self.across_w(w, [x, y, z.lines[0]]);
        if const { D < 3 } {
            near
        } else {
            Self::join::<2>(&z.mix, near, self.across_w(w, [x, y, z.lines[1]]))
        }
    }

    /// The lattice row with the hash `y`, given the spans of x, z and w.
    #[inline(always)]
    pub(super) fn row(&self, [x, z, w]: [&Span<S>; 3], y: Words<S>) -> Row<S> {
        let (near, far) = (self.node([z, w], x.lines[0], y), self.node([z, w], x.lines[1], y));
        Self::across_x(&x.mix, near, far)
    }

    /// The lattice row between two nodes.
    #[inline(always)]
    pub(super) fn across_x(mix: &Mix<S>, near: Term<S>, far: Term<S>) -> Row<S> {
        let term = Self::join::<0>(mix, near, far);
        [term.level, term.slopes[1]]
    }

    /// The coefficients that give the value, by [`between_rows`]. On a line, the first is the value.
    #[inline(always)]
    fn coefficients(&self, spans: &[Span<S>; D]) -> [Lanes<S>; 4] {
        let (x, y, z, w) = (&spans[0], &spans[1 % D], &spans[2 % D], &spans[3 % D]);
        let near = self.row([x, z, w], y.lines[0]);
        if const { D == 1 } {
            [near[0]; 4]
        } else {
            row_coefficients::<S, SLOPED>(near, self.row([x, z, w], y.lines[1]))
        }
    }

    #[inline(always)]
    fn value(coefficients: [Lanes<S>; 4], y: &Span<S>) -> Lanes<S> {
        if const { D == 1 } {
            coefficients[0]
        } else {
            between_rows::<S, SLOPED>(coefficients, y.t, y.mix.weights[1])
        }
    }
}

impl<const SLOPED: bool, H: Hash> Formula for Blend<SLOPED, H> {
    const PAIRED_UP_TO: usize = 3;
    const FEW: [usize; 4] = [0, if H::IS_STRONG { 2 } else { 0 }, 0, 0];
    const GRID_COST: u32 = 2;

    #[inline(always)]
    fn steepest<T: Real, const D: usize>(options: &Options<T>) -> f32 {
        let fade = options.fade as usize;
        if SLOPED {
            PERLIN_STEEPEST[fade][D - 1] * H::LONGEST[D - 1]
        } else {
            VALUE_STEEPEST[fade][D - 1] / const { PER_SIGNED as f32 }
        }
    }

    #[inline(always)]
    fn setup<T: Real, const D: usize>(options: &Options<T>, layer: &Layer<T, D>) -> Setup<T, D> {
        let scale = match options.fade {
            _ if !SLOPED => HEADROOM * PER_SIGNED as f32,
            Fade::Linear => const { HEADROOM / Self::PEAKS[0][D - 1] },
            Fade::Cubic => const { HEADROOM / Self::PEAKS[1][D - 1] },
            Fade::Quintic => const { HEADROOM / Self::PEAKS[2][D - 1] },
        };
        hash::lattice(layer, layer.amplitude() * T::from_f32(scale))
    }

    #[inline(always)]
    fn evaluate<S: Simd, const D: usize, const GRADIENT: bool>(
        options: &Options<S::Real>,
        octave: &OctaveLanes<'_, S, D>,
        point: [Lanes<S>; D],
    ) -> Jets<S, D> {
        let cell = Cell::<S, D, SLOPED, H>::new(*octave, options.fade);
        let spans = cell.spans(0, point);
        let coefficients @ [_, b, c, d] = cell.coefficients(&spans);
        let (y, mut gradient) = (&spans[1 % D], point);
        unrolled!(axis < if GRADIENT { D } else { 0 } => {
            let slope = if const { axis == 1 } {
                let rate = cell.fade.slope_at(y.t, Lanes::number(1.0));
                if const { SLOPED } { (b + y.mix.weights[1] * d) + rate * (c + y.t * d) } else { rate * c }
            } else {
                // The value is linear in each axis's weights and levers.
                let mut varied = spans;
                varied[axis].mix = cell.derivative(axis, &spans[axis]);
                Cell::<S, D, SLOPED, H>::value(cell.coefficients(&varied), y)
            };
            gradient[axis] = slope * octave.frequency[axis];
        });
        (Cell::<S, D, SLOPED, H>::value(coefficients, y), gradient)
    }

    #[inline(always)]
    fn evaluate_few<S: Simd, const D: usize>(
        options: &Options<S::Real>,
        octaves: &OctaveLanes<'_, S, D>,
        point: [Lanes<S>; D],
    ) -> Lanes<S> {
        two::values::<S, D, SLOPED>(options.fade, octaves, point)
    }

    #[inline(always)]
    fn grid<T: Real, const D: usize>(sum: &Sum<'_, T, D>, slab: &Slab<'_, T, D>, out: &mut [T]) {
        grid::fill::<T, D, SLOPED, H>(sum, slab, out);
    }
}
