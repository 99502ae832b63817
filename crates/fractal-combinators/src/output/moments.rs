//! The mean and spread of what a curve makes of a noise.

use noise_core::{Profile, Real};
use noise_math::array::from_fn;

use super::NORMAL_SPREAD;

/// The middles of the sixteen equally likely bands of a normal distribution, above its mean. They are
/// stretched to a variance of 1.
const NORMAL: [f32; 8] = [0.0816, 0.2468, 0.4185, 0.6025, 0.8077, 1.0507, 1.3712, 1.9379];
/// The mean absolute deviation of an even spread, over its standard deviation.
const EVEN_SPREAD: f32 = 0.866;

/// The root of a quadratic `form` of `sizes`. Those whose squares would leave the float are first scaled by a
/// power of two, which changes no other result.
#[inline(always)]
pub(crate) fn root<T: Real, const N: usize>(sizes: [T; N], form: impl FnOnce([T; N]) -> T) -> T {
    if const { T::IS_TRACED } {
        return form(sizes).greater(T::ZERO).sqrt();
    }
    let edge = if T::IS_DOUBLE { f64::from_bits((1023 + 340) << 52) } else { (1_u64 << 40) as f64 };
    let [up, down] = [T::from_f64(edge * edge), T::from_f64(1.0 / (edge * edge))];
    let [scale, unscale] = match sizes.iter().fold(T::ZERO, |most, size| size.abs().greater(most)) {
        largest if largest > T::from_f64(edge) => [down, up],
        largest if largest < T::from_f64(1.0 / edge) => [up, down],
        _ => [T::ONE; 2],
    };
    form(from_fn(|index| sizes[index] * scale)).greater(T::ZERO).sqrt() * unscale
}

/// Sixteen equally likely values, of a shape between the normal and the even one.
pub(crate) fn typical_values<T: Real>(source: &Profile<T>) -> [T; 16] {
    let (normal, even) = (T::from_f64(NORMAL_SPREAD), T::from_f32(EVEN_SPREAD));
    let evenness = (source.mean_deviation() / source.deviation() - normal) / (even - normal);
    let evenness = evenness.greater(T::ZERO).lesser(T::ONE);
    core::array::from_fn(|index| {
        let bell = T::from_f32(NORMAL[index / 2]);
        let flat = (T::from_i32(index as i32 / 2) + T::HALF) * T::from_f32(0.2169);
        let apart = (bell + (flat - bell) * evenness) * source.deviation();
        let value = if index % 2 == 0 { source.mean() + apart } else { source.mean() - apart };
        value.greater(source.min()).lesser(source.max())
    })
}

/// The profile of values in a range that are like these.
pub(crate) fn of_values<T: Real>([min, max]: [T; 2], values: &[T; 16]) -> Profile<T> {
    let average =
        |terms: [T; 16]| terms.iter().fold(T::ZERO, |sum, &term| sum + term * T::from_f32(0.0625));
    let mean = average(*values).greater(min).lesser(max);
    let distances = from_fn(|index| (values[index] - mean).abs());
    let deviation = root(distances, |all| average(from_fn(|index| all[index] * all[index])));
    Profile::uniform(min, max).with_moments(mean, deviation, average(distances))
}

/// The profile after a curve whose values lie in `range`.
#[inline(never)]
pub(super) fn after<T: Real>(
    source: &Profile<T>,
    range: [T; 2],
    curve: &dyn Fn([T; 1]) -> T,
) -> Profile<T> {
    of_values(range, &typical_values(source).map(|value| curve([value])))
}
