//! What lets each link be written once, over slices, and serve points, blocks and tiles.
//!
//! A link's methods take `MANY`. When it is false the slices hold one element, the loops fold away
//! and nothing is dispatched.

pub(crate) mod drive;
mod scratch;

use core::array::from_fn;

use noise_basis::{Layer, Noise, Real, Tile};

pub(crate) use self::scratch::Scratch;

/// A noise made from others. The layers it is given have amplitude 1.
pub(crate) trait Link<T: Real, const D: usize> {
    /// How many slices [`values`](Self::values) takes from its scratch space.
    fn buffers(&self) -> usize;

    fn values<const MANY: bool>(
        &self,
        layer: &Layer<T, D>,
        sites: Sites<'_, T, D>,
        out: &mut [T],
        scratch: Scratch<'_, T>,
    );
}

/// A link with an exact gradient.
pub(crate) trait Differentiable<T: Real, const D: usize> {
    /// How many slices [`gradients`](Self::gradients) takes from its scratch space.
    const BUFFERS: usize;

    fn gradients<const MANY: bool>(
        &self,
        layer: &Layer<T, D>,
        points: [&[T]; D],
        out: Jet<'_, T, D>,
        scratch: Scratch<'_, T>,
    );
}

/// Where values are wanted.
#[derive(Clone, Copy)]
pub(crate) enum Sites<'a, T, const D: usize> {
    Points([&'a [T]; D]),
    Tile(Tile<'a, T, D>),
}

impl<T: Real, const D: usize> Sites<'_, T, D> {
    /// Writes the values of one layer of `noise`.
    #[inline(always)]
    pub(crate) fn sample<const MANY: bool>(
        self,
        noise: &impl Noise<T, D>,
        layer: &Layer<T, D>,
        out: &mut [T],
    ) {
        match self {
            Self::Points(points) if !MANY => out[0] = noise.point_value(layer, first(points)),
            _ if MANY => self.sum(noise, core::slice::from_ref(layer), out),
            _ => {}
        }
    }

    /// Writes the sum of several layers of `noise`.
    pub(crate) fn sum(self, noise: &impl Noise<T, D>, layers: &[Layer<T, D>], out: &mut [T]) {
        match self {
            Self::Points(points) => noise.block_values(layers, points, out),
            Self::Tile(tile) => noise.tile_values(layers, &tile, out, tile.xs().len()),
        }
    }

    /// Replaces each value by `update(coordinate, value)`, for one coordinate in the layer's own units.
    #[inline(always)]
    pub(crate) fn update_by_axis<const MANY: bool>(
        self,
        layer: &Layer<T, D>,
        axis: usize,
        values: &mut [T],
        update: impl Fn(T, T) -> T,
    ) {
        let frequency = layer.frequency()[axis];
        match self {
            Self::Points(points) => {
                each::<MANY, _, _, _>([points[axis]], [values], move |[x], [value]| {
                    [update(x * frequency, value)]
                })
            }
            Self::Tile(tile) => run::<MANY>(
                #[inline(always)]
                move || {
                    for (row, &y) in values.chunks_exact_mut(tile.xs().len()).zip(tile.ys()) {
                        let fixed = if axis == 1 { y } else { tile.fixed()[axis] };
                        for (value, &x) in row.iter_mut().zip(tile.xs()) {
                            *value = update(if axis == 0 { x } else { fixed } * frequency, *value);
                        }
                    }
                },
            ),
        }
    }

    /// The coordinates in the layer's own units, in slices taken from `scratch`.
    #[inline(always)]
    pub(crate) fn locate<'s, const MANY: bool>(
        self,
        layer: &Layer<T, D>,
        scratch: &mut Scratch<'s, T>,
    ) -> [&'s mut [T]; D] {
        let points: [&mut [T]; D] = scratch.take_array();
        for axis in 0..D {
            self.update_by_axis::<MANY>(layer, axis, points[axis], |coordinate, _| coordinate);
        }
        points
    }
}

/// Values, and their gradients as one slice per axis.
pub(crate) struct Jet<'a, T, const D: usize> {
    pub(crate) values: &'a mut [T],
    pub(crate) slopes: [&'a mut [T]; D],
}

impl<T: Real, const D: usize> Jet<'_, T, D> {
    /// Writes the values and gradients of one layer of `noise`.
    #[inline(always)]
    pub(crate) fn sample<const MANY: bool>(
        &mut self,
        noise: &impl Noise<T, D>,
        layer: &Layer<T, D>,
        points: [&[T]; D],
    ) {
        if MANY {
            noise.block_gradients(layer, points, self.values, reborrow(&mut self.slopes));
        } else {
            let gradient;
            (self.values[0], gradient) = noise.point_gradient(layer, first(points));
            for axis in 0..D {
                self.slopes[axis][0] = gradient[axis];
            }
        }
    }

    /// Makes the gradient `own` times itself, plus `theirs` times that of `other`.
    #[inline(always)]
    pub(crate) fn mix_slopes<const MANY: bool>(
        &mut self,
        own: &[T],
        other: &Jet<'_, T, D>,
        theirs: &[T],
    ) {
        for axis in 0..D {
            multiply::<MANY, T>(self.slopes[axis], own);
            add_products::<MANY, T>(self.slopes[axis], theirs, other.slopes[axis]);
        }
    }

    /// Takes the gradient from the layer's own units to the caller's.
    #[inline(always)]
    pub(crate) fn unlocate<const MANY: bool>(&mut self, layer: &Layer<T, D>) {
        for (slopes, frequency) in self.slopes.iter_mut().zip(layer.frequency()) {
            scale::<MANY, T>(slopes, frequency);
        }
    }
}

#[inline(always)]
fn first<T: Real, const D: usize>(points: [&[T]; D]) -> [T; D] {
    from_fn(|axis| points[axis][0])
}

#[inline(always)]
pub(crate) fn view<'a, T, const N: usize>(slices: &'a [&mut [T]; N]) -> [&'a [T]; N] {
    from_fn(|index| &*slices[index])
}

#[inline(always)]
pub(crate) fn reborrow<'a, T, const N: usize>(slices: &'a mut [&mut [T]; N]) -> [&'a mut [T]; N] {
    slices.each_mut().map(|slice| &mut **slice)
}

#[inline(always)]
fn run<const MANY: bool>(work: impl FnOnce()) {
    #[inline(never)]
    fn dispatch(work: impl FnOnce()) {
        noise_math::vectorize(work);
    }
    if MANY { dispatch(work) } else { work() }
}

/// Replaces the elements of `outputs`, place by place, with `update(inputs, outputs)`.
#[inline(always)]
pub(crate) fn each<const MANY: bool, T: Real, const I: usize, const O: usize>(
    inputs: [&[T]; I],
    outputs: [&mut [T]; O],
    update: impl Fn([T; I], [T; O]) -> [T; O],
) {
    run::<MANY>(
        #[inline(always)]
        move || {
            // Locals, unlike captures, are known not to change in the loop.
            let (mut inputs, mut outputs, update) = (inputs, outputs, update);
            let len = if MANY { outputs[0].len() } else { 1 };
            for input in &mut inputs {
                *input = &input[..len];
            }
            for output in &mut outputs {
                *output = &mut core::mem::take(output)[..len];
            }
            for index in 0..len {
                let (mut given, mut held) = ([T::ZERO; I], [T::ZERO; O]);
                for slot in 0..I {
                    given[slot] = inputs[slot][index];
                }
                for slot in 0..O {
                    held[slot] = outputs[slot][index];
                }
                held = update(given, held);
                for slot in 0..O {
                    outputs[slot][index] = held[slot];
                }
            }
        },
    );
}

/// Replaces each value by `curve(value)`.
///
/// Loops in functions such as this, with few type parameters, are compiled once for many links.
#[inline(always)]
pub(crate) fn apply<const MANY: bool, T: Real>(values: &mut [T], curve: impl Fn(T) -> T) {
    each::<MANY, _, _, _>([], [values], move |[], [value]| [curve(value)]);
}

#[inline(always)]
pub(crate) fn fill<const MANY: bool, T: Real>(values: &mut [T], value: T) {
    apply::<MANY, T>(values, move |_| value);
}

/// Multiplies by `factor`, unless it is 1.
#[inline(always)]
pub(crate) fn scale<const MANY: bool, T: Real>(values: &mut [T], factor: T) {
    if !MANY || factor != T::ONE {
        apply::<MANY, T>(values, move |value| value * factor);
    }
}

/// Multiplies by `factors`, place by place.
#[inline(always)]
pub(crate) fn multiply<const MANY: bool, T: Real>(values: &mut [T], factors: &[T]) {
    each::<MANY, _, _, _>([factors], [values], |[factor], [value]| [value * factor]);
}

/// Adds `factor` times `terms`.
#[inline(always)]
pub(crate) fn add_scaled<const MANY: bool, T: Real>(sums: &mut [T], factor: T, terms: &[T]) {
    each::<MANY, _, _, _>([terms], [sums], move |[term], [sum]| [sum + term * factor]);
}

/// Adds `factors` times `terms`, place by place.
#[inline(always)]
pub(crate) fn add_products<const MANY: bool, T: Real>(sums: &mut [T], factors: &[T], terms: &[T]) {
    each::<MANY, _, _, _>([factors, terms], [sums], |[factor, term], [sum]| [sum + term * factor]);
}

/// Methods of `Noise`, for a type that is a `Source`.
///
/// `checked` writes `sample` and `accepts`; `point`, `block` and `tile` the value hooks of a
/// [`Link`]; `gradients` those of a [`Differentiable`]. `values` is all but the last.
macro_rules! hooks {
    ($dimensions:tt: $($part:ident)*) => { $($crate::link::hooks!(@$part $dimensions);)* };
    (@values $D:tt) => { $crate::link::hooks!($D: checked point block tile); };
    (@checked $D:tt) => {
        #[inline]
        fn sample(&self, seed: u64, point: [T; $D]) -> T {
            match Source::check(self, Usage::default().in_dimensions($D)) {
                Ok(()) => self.point_value(&Layer::new(seed), point),
                Err(_) => T::NAN,
            }
        }

        #[inline]
        fn accepts(&self, usage: Usage) -> Result<(), Error> {
            Source::check(self, usage)
        }
    };
    (@point $D:tt) => {
        #[inline]
        fn point_value(&self, layer: &Layer<T, $D>, point: [T; $D]) -> T {
            $crate::link::drive::point(self, layer, point)
        }
    };
    (@block $D:tt) => {
        fn block_values(&self, layers: &[Layer<T, $D>], points: [&[T]; $D], out: &mut [T]) {
            $crate::link::drive::block(self, layers, points, out);
        }
    };
    (@tile $D:tt) => {
        fn tile_values(&self, layers: &[Layer<T, $D>], tile: &noise_basis::Tile<'_, T, $D>, out: &mut [T], stride: usize) {
            $crate::link::drive::tile(self, layers, tile, out, stride);
        }
    };
    (@gradients $D:tt) => {
        #[inline]
        fn point_gradient(&self, layer: &Layer<T, $D>, point: [T; $D]) -> (T, [T; $D]) {
            $crate::link::drive::point_gradient(self, layer, point)
        }

        $crate::link::hooks!($D: block_gradients);
    };
    (@block_gradients $D:tt) => {
        fn block_gradients(&self, layer: &Layer<T, $D>, points: [&[T]; $D], out: &mut [T], gradients: [&mut [T]; $D]) {
            $crate::link::drive::block_gradients(self, layer, points, $crate::link::Jet { values: out, slopes: gradients });
        }
    };
}
pub(crate) use hooks;
