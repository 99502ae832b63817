//! Points and gradients as steps of a shader.

use noise_math::Real;
use noise_math::array::from_fn;
use noise_math::lanes::Lanes;
use noise_math::recording::{Recorded, is_full};

use super::Stencil;
use crate::Layer;

type Point<T, const D: usize> = [Recorded<T>; D];

/// The point in a layer's own units.
pub fn locate<T: Real, const D: usize>(layer: &Layer<T, D>, point: Point<T, D>) -> Point<T, D> {
    from_fn(|axis| point[axis] * Lanes::splat(layer.frequency()[axis]))
}

/// A function's value and gradient at a point. The gradient's own slopes are [`by_differences`].
pub fn with_gradient<T: Real, const D: usize>(
    function: &dyn Fn(Point<T, D>) -> Recorded<T>,
    point: Point<T, D>,
) -> (Recorded<T>, Point<T, D>) {
    let seeded = |point: Point<T, D>| function(from_fn(|axis| point[axis].moving_along(axis)));
    let gradient = |value: Recorded<T>| from_fn(|axis| value.slope(axis));
    let value = seeded(point);
    let slopes = by_differences(gradient(value), &|point| gradient(seeded(point)), point);
    (value.following(&point, &slopes), slopes)
}

/// A function's `values` at a point, with slopes from central differences, as the CPU finds them.
pub fn by_differences<T: Real, const D: usize, const N: usize>(
    values: Point<T, N>,
    function: &dyn Fn(Point<T, D>) -> Point<T, N>,
    point: Point<T, D>,
) -> Point<T, N> {
    let centre = held_still(point);
    let rates: [Point<T, N>; D] = from_fn(|axis| {
        if !point[axis].moves() || is_full() {
            return [Lanes::number(0.0); N];
        }
        let stencil = Stencil::around(centre[axis]);
        let (mut ahead, mut behind) = (centre, centre);
        (ahead[axis], behind[axis]) = (stencil.ahead, stencil.behind);
        let (high, low) = (function(ahead), function(behind));
        from_fn(|part| stencil.slope(high[part] - low[part]))
    });
    from_fn(|part| values[part].following(&point, &from_fn::<_, D>(|axis| rates[axis][part])))
}

/// The same point, with no slopes.
pub fn held_still<T: Real, const D: usize>(point: Point<T, D>) -> Point<T, D> {
    from_fn(|axis| point[axis].following(&[], &[]))
}
