//! Loops that run a basis's formula for one point over many, in a form that the compiler vectorises.

use noise_math::{Real, vectorize};

use crate::rounding::{InLoop, Rounding};
use crate::{Layer, SMALL_STACK};

/// Points per pass: few enough to stay in the first-level cache from one layer to the next.
const PASS: usize = 512;

/// Repeats a block for each index below a constant of at most 5. A loop with so large a body might
/// stay rolled, and the loop around it would then not vectorise.
macro_rules! unrolled {
    ($index:ident < $count:expr => $body:block) => {
        $crate::kernel::unrolled!($index, $count, $body, 0 1 2 3 4)
    };
    ($index:ident, $count:expr, $body:block, $($value:literal)*) => {{$(
        if const { $value < $count } {
            let $index: usize = core::convert::identity($value);
            $body
        }
    )*}};
}
pub(crate) use unrolled;

/// One layer of a basis, with all that depends only on the layer worked out.
pub(crate) trait Kernel<T: Real, const D: usize>: Copy {
    /// The value at a point, and the gradient if it is wanted.
    fn evaluate<R: Rounding, const GRADIENT: bool>(&self, point: [T; D]) -> (T, [T; D]);

    #[inline(always)]
    fn value<R: Rounding>(&self, point: [T; D]) -> T {
        self.evaluate::<R, false>(point).0
    }
}

/// Calls `pass` for each layer on each stretch of the points, telling it whether to add or to overwrite.
#[inline(always)]
pub(crate) fn for_each_pass<T: Real, const D: usize>(
    layers: &[Layer<T, D>],
    points: [&[T]; D],
    out: &mut [T],
    mut pass: impl FnMut(&Layer<T, D>, [&[T]; D], &mut [T], bool),
) {
    for (index, out) in out.chunks_mut(PASS).enumerate() {
        let points = points.map(|axis| &axis[index * PASS..][..out.len()]);
        for (index, layer) in layers.iter().enumerate() {
            pass(layer, points, out, index > 0);
        }
    }
}

/// Writes the sum of the layers, for the kernel that `make` gives for each. `known` is applied inside
/// the vector code, so that whatever it fixes is a constant there.
#[inline(always)]
pub(crate) fn values<T: Real, const D: usize, K: Kernel<T, D>>(
    make: impl Fn(&Layer<T, D>) -> K,
    known: impl Fn(K) -> K + Copy,
    layers: &[Layer<T, D>],
    points: [&[T]; D],
    out: &mut [T],
) {
    const GROUP: usize = if SMALL_STACK { 1 } else { 8 };
    /// So few points that all layers advance through memory together, and its prefetcher keeps ahead.
    const STRETCH: usize = 256;
    for (group, layers) in layers.chunks(GROUP).enumerate() {
        let mut kernels = [make(&layers[0]); GROUP];
        for (kernel, layer) in kernels.iter_mut().zip(layers).skip(1) {
            *kernel = make(layer);
        }
        let (kernels, out) = (&kernels[..layers.len()], &mut *out);
        vectorize(
            #[inline(always)]
            move || {
                for (stretch, out) in out.chunks_mut(STRETCH).enumerate() {
                    // Knowing that the length is a minimum, the compiler would keep a bounds check, and
                    // send the last vector down the scalar path.
                    let len = core::hint::black_box(out.len());
                    let (points, out) = (cut(points, stretch * STRETCH, len), &mut out[..len]);
                    for (layer, &kernel) in kernels.iter().enumerate() {
                        let (kernel, add) = (known(kernel), group + layer > 0);
                        pass(kernel, points, out, add);
                    }
                }
            },
        );
    }
}

#[inline(always)]
fn pass<T: Real, const D: usize>(
    kernel: impl Kernel<T, D>,
    points: [&[T]; D],
    out: &mut [T],
    add: bool,
) {
    for index in 0..out.len() {
        out[index] = value_or_sum(out[index], kernel.value::<InLoop>(point_at(points, index)), add);
    }
}

/// Writes the values and gradients of the kernel that `make` returns.
#[inline(always)]
pub(crate) fn gradients<T: Real, const D: usize, K: Kernel<T, D>>(
    make: impl Fn() -> K,
    points: [&[T]; D],
    out: &mut [T],
    gradients: [&mut [T]; D],
) {
    vectorize(
        #[inline(always)]
        move || {
            let (kernel, points) = (make(), cut(points, 0, out.len()));
            for axis in 0..D {
                assert!(gradients[axis].len() >= out.len());
            }
            for index in 0..out.len() {
                let gradient;
                (out[index], gradient) = kernel.evaluate::<InLoop, true>(point_at(points, index));
                for axis in 0..D {
                    gradients[axis][index] = gradient[axis];
                }
            }
        },
    );
}

/// Points in a group, for bases that loop over lattice points outside and over points inside.
pub(crate) const LANES: usize = if SMALL_STACK { 2 } else { 64 };

/// Calls `work` on each group of the points, with its first index. The last is padded with zeros.
#[inline(always)]
pub(crate) fn for_each_group<T: Real, const D: usize>(
    points: [&[T]; D],
    mut work: impl FnMut(usize, [&[T; LANES]; D]),
) {
    let (zeros, mut padded) = ([T::ZERO; LANES], [[T::ZERO; LANES]; D]);
    for first in (0..points[0].len()).step_by(LANES) {
        let mut group = [&zeros; D];
        for (axis, padded) in padded.iter_mut().enumerate() {
            let rest = &points[axis][first..];
            group[axis] = rest.first_chunk().unwrap_or_else(|| {
                padded[..rest.len()].copy_from_slice(rest);
                padded
            });
        }
        work(first, group);
    }
}

/// Writes or adds as much of a group's values as `out` has room for.
#[inline(always)]
pub(crate) fn store_group<T: Real>(values: &[T; LANES], out: &mut [T], add: bool) {
    for (slot, &value) in out.iter_mut().zip(values) {
        *slot = value_or_sum(*slot, value, add);
    }
}

/// `before` is read either way: a load under a condition does not vectorise on NEON, wasm or SSE.
#[inline(always)]
pub(crate) fn value_or_sum<T: Real>(before: T, value: T, add: bool) -> T {
    core::hint::select_unpredictable(add, before, -T::ZERO) + value
}

/// Slices of a known length need no bounds checks in the loop.
#[inline(always)]
fn cut<T, const D: usize>(mut points: [&[T]; D], first: usize, len: usize) -> [&[T]; D] {
    for axis in &mut points {
        *axis = &axis[first..][..len];
    }
    points
}

#[inline(always)]
fn point_at<T: Real, const D: usize>(points: [&[T]; D], index: usize) -> [T; D] {
    let mut point = [T::ZERO; D];
    for axis in 0..D {
        point[axis] = points[axis][index];
    }
    point
}

/// The methods of `Noise` that every basis has in common.
macro_rules! checked_by_source {
    () => {
        #[inline]
        fn sample(&self, seed: u64, point: [T; D]) -> T {
            $crate::noise::checked_sample(self, seed, point)
        }

        #[inline]
        fn accepts(&self, usage: $crate::Usage) -> Result<(), $crate::Error> {
            $crate::Source::check(self, usage)
        }
    };
}
pub(crate) use checked_by_source;

/// The point and block hooks of `Noise`, for a basis with a method `kernel(&self, layer)`.
macro_rules! hooks_by_kernel {
    () => {
        #[inline]
        fn point_value(&self, layer: &Layer<T, D>, point: [T; D]) -> T {
            self.kernel(layer).value::<$crate::rounding::AnySize>(point)
        }

        #[inline]
        fn point_gradient(&self, layer: &Layer<T, D>, point: [T; D]) -> (T, [T; D]) {
            self.kernel(layer).evaluate::<$crate::rounding::AnySize, true>(point)
        }

        fn block_values(&self, layers: &[Layer<T, D>], points: [&[T]; D], out: &mut [T]) {
            $crate::kernel::values(
                |layer| self.kernel(layer),
                |kernel| kernel,
                layers,
                points,
                out,
            );
        }

        fn block_gradients(
            &self,
            layer: &Layer<T, D>,
            points: [&[T]; D],
            out: &mut [T],
            gradients: [&mut [T]; D],
        ) {
            $crate::kernel::gradients(
                #[inline(always)]
                || self.kernel(layer),
                points,
                out,
                gradients,
            );
        }
    };
}
pub(crate) use hooks_by_kernel;
