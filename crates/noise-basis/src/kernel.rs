//! Loops that run a basis's formula for one point over many, in a form that the compiler vectorises.

use noise_math::{Real, vectorize};

use crate::{Layer, SMALL_STACK};

/// Points per pass: few enough to stay in the first-level cache from one layer to the next.
const PASS: usize = 1024;

/// One layer of a basis, with all that depends only on the layer worked out.
pub(crate) trait Kernel<T: Real, const D: usize>: Copy {
    /// The value and gradient at a point. Callers that drop the gradient do not pay for it.
    fn evaluate<const VECTOR: bool>(&self, point: [T; D]) -> (T, [T; D]);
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

/// Writes or adds the values of the kernel that `make` returns. It is called inside the vector
/// code, so that whatever it fixes is a constant there.
#[inline(always)]
pub(crate) fn values<T: Real, const D: usize, K: Kernel<T, D>>(
    make: impl Fn() -> K,
    points: [&[T]; D],
    out: &mut [T],
    add: bool,
) {
    vectorize(
        #[inline(always)]
        move || {
            let (kernel, points) = (make(), cut(points, out.len()));
            for index in 0..out.len() {
                let before = if add { out[index] } else { -T::ZERO };
                out[index] = before + kernel.evaluate::<true>(point_at(points, index)).0;
            }
        },
    );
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
            let (kernel, points) = (make(), cut(points, out.len()));
            for axis in 0..D {
                assert!(gradients[axis].len() >= out.len());
            }
            for index in 0..out.len() {
                let gradient;
                (out[index], gradient) = kernel.evaluate::<true>(point_at(points, index));
                for axis in 0..D {
                    gradients[axis][index] = gradient[axis];
                }
            }
        },
    );
}

/// Points in a group, for bases that loop over lattice points outside and over points inside.
pub(crate) const LANES: usize = if SMALL_STACK { 2 } else { 64 };

/// The points from `first` on, with the last repeated to make up a group.
#[inline(always)]
pub(crate) fn load_group<T: Real, const D: usize>(
    points: [&[T]; D],
    first: usize,
) -> [[T; LANES]; D] {
    let mut group = [[T::ZERO; LANES]; D];
    for axis in 0..D {
        let rest = &points[axis][first..];
        if let Some(whole) = rest.first_chunk() {
            group[axis] = *whole;
        } else {
            for lane in 0..LANES {
                group[axis][lane] = rest[lane.min(rest.len() - 1)];
            }
        }
    }
    group
}

/// Sums what `evaluate` gives for each layer, a group of points at a time.
#[inline(always)]
pub(crate) fn for_each_group<T: Real, const D: usize>(
    layers: &[Layer<T, D>],
    points: [&[T]; D],
    out: &mut [T],
    mut evaluate: impl FnMut(&Layer<T, D>, &[[T; LANES]; D]) -> [T; LANES],
) {
    for (index, out) in out.chunks_mut(LANES).enumerate() {
        let (group, mut sums) = (load_group(points, index * LANES), [-T::ZERO; LANES]);
        for layer in layers {
            let values = evaluate(layer, &group);
            for lane in 0..LANES {
                sums[lane] += values[lane];
            }
        }
        match out.first_chunk_mut() {
            Some(whole) => *whole = sums,
            None => out.copy_from_slice(&sums[..out.len()]),
        }
    }
}

/// Slices of a known length need no bounds checks in the loop.
#[inline(always)]
fn cut<T, const D: usize>(mut points: [&[T]; D], len: usize) -> [&[T]; D] {
    for axis in &mut points {
        *axis = &axis[..len];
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
            self.kernel(layer).evaluate::<false>(point).0
        }

        #[inline]
        fn point_gradient(&self, layer: &Layer<T, D>, point: [T; D]) -> (T, [T; D]) {
            self.kernel(layer).evaluate::<false>(point)
        }

        fn block_values(&self, layers: &[Layer<T, D>], points: [&[T]; D], out: &mut [T]) {
            $crate::kernel::for_each_pass(layers, points, out, |layer, points, out, add| {
                $crate::kernel::values(
                    #[inline(always)]
                    || self.kernel(layer),
                    points,
                    out,
                    add,
                );
            });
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
