//! Up to four layers at one point, in the lanes of one vector.
//!
//! It needs no dispatch: every processor with SIMD has vectors this wide.

use core::array::from_fn;
use core::hint::black_box;

use noise_math::Real;

use crate::kernel::{Kernel, unrolled};
use crate::noise::add_jets;
use crate::rounding::Small;
use crate::{Layer, Noise, SMALL_STACK};

#[repr(align(16))]
struct Aligned<T>([T; 4]);

/// Adds the layers' values to `sum`, and their gradients if those are wanted, for the kernel that `make` returns.
#[inline(always)]
pub(crate) fn sum<T: Real, const D: usize, K: Kernel<T, D>, const GRADIENT: bool>(
    noise: impl Noise<T, D> + Copy,
    make: impl Fn(&Layer<T, D>) -> K,
    layers: &[Layer<T, D>],
    point: [T; D],
    mut sum: (T, [T; D]),
) -> (T, [T; D]) {
    // A quarter of the limit leaves room for the skew of simplex noise.
    let limit = Small::limit::<T>() * T::from_f32(0.25);
    let mut ordinary = !SMALL_STACK && (2..=4).contains(&layers.len());
    // A spare lane must not repeat another, or the compiler would merge parts of the two.
    let mut lanes = [Layer::new(0).scaled([T::HALF; D]).with_amplitude(T::HALF); 4];
    unrolled!(lane < 4 => {
        if lane < layers.len() {
            lanes[lane] = layers[lane];
        }
        for axis in 0..D {
            ordinary &= (lanes[lane].locate(point)[axis].abs() < limit) & (lanes[lane].period()[axis] == T::ZERO);
        }
    });
    if !ordinary {
        return layers.iter().fold(sum, |sum, &layer| {
            add_jets(sum, one_layer::<T, D, GRADIENT>(noise, layer, point))
        });
    }
    // The compiler forms vectors between loads and stores of adjacent places, so those must remain.
    let frequencies: [Aligned<T>; D] =
        from_fn(|axis| Aligned(from_fn(|lane| lanes[lane].frequency()[axis])));
    let frequencies = if GRADIENT { &frequencies } else { black_box(&frequencies) };
    let (mut values, mut slopes) = ([T::ZERO; 4], [[T::ZERO; 4]; D]);
    unrolled!(lane < 4 => {
        let layer = lanes[lane].with_period([T::ZERO; D]);
        if GRADIENT {
            // Here the stores alone lead it to the right vectors.
            let gradient;
            (values[lane], gradient) = make(&layer).evaluate::<Small, true>(point);
            for axis in 0..D {
                slopes[axis][lane] = gradient[axis];
            }
        } else {
            let located = from_fn(|axis| point[axis] * frequencies[axis].0[lane]);
            values[lane] = make(&layer.located()).value::<Small>(located);
        }
    });
    black_box(&mut values);
    if GRADIENT {
        black_box(&mut slopes);
    }
    unrolled!(lane < 4 => {
        if lane < layers.len() {
            sum = add_jets(sum, (values[lane], from_fn(|axis| slopes[axis][lane])));
        }
    });
    sum
}

#[inline(never)]
fn one_layer<T: Real, const D: usize, const GRADIENT: bool>(
    noise: impl Noise<T, D>,
    layer: Layer<T, D>,
    point: [T; D],
) -> (T, [T; D]) {
    if GRADIENT {
        noise.point_gradient(&layer, point)
    } else {
        (noise.point_value(&layer, point), point)
    }
}

/// The two hooks of `Noise` that sum layers at a point, for the kernel `$make` of a `$layer`.
macro_rules! sums_in_one_vector {
    ($self:ident, $layer:ident => $make:expr) => {
        #[inline(always)]
        fn point_sum(&$self, layers: &[Layer<T, D>], point: [T; D], sum: T) -> T {
            $crate::quad::sum::<T, D, _, false>(*$self, #[inline(always)] |$layer| $make, layers, point, (sum, point)).0
        }

        #[inline(always)]
        fn point_gradient_sum(&$self, layers: &[Layer<T, D>], point: [T; D], sum: (T, [T; D])) -> (T, [T; D]) {
            $crate::quad::sum::<T, D, _, true>(*$self, #[inline(always)] |$layer| $make, layers, point, sum)
        }
    };
}
pub(crate) use sums_in_one_vector;
