//! The mean and spread of what a curve makes of a noise.

use noise_core::{Profile, Real};

use super::NORMAL_SPREAD;

/// The middles of the sixteen equally likely bands of a normal distribution, above its mean. They are
/// stretched to a variance of 1.
const NORMAL: [f32; 8] = [0.0816, 0.2468, 0.4185, 0.6025, 0.8077, 1.0507, 1.3712, 1.9379];
/// The mean absolute deviation of an even spread, over its standard deviation.
const EVEN_SPREAD: f32 = 0.866;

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
pub(crate) fn of_values<T: Real>([min, max]: [T; 2], values: &[T]) -> Profile<T> {
    let share = T::ONE / T::from_i32(values.len() as i32);
    let average =
        |of: &dyn Fn(T) -> T| values.iter().fold(T::ZERO, |sum, &value| sum + of(value) * share);
    let mean = average(&|value| value).greater(min).lesser(max);
    let variance = average(&|value| (value - mean) * (value - mean));
    Profile::uniform(min, max).with_moments(
        mean,
        variance.sqrt(),
        average(&|value| (value - mean).abs()),
    )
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
