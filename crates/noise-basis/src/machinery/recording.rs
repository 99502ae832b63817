//! A basis as a function of a shader, and gradients of what is recorded.

use alloc::vec;
use alloc::vec::Vec;
use noise_math::Real;
use noise_math::array::from_fn;
use noise_math::lanes::Lanes;
use noise_math::recording::{Recorded, Recorder, call, is_full};

use super::Stencil;
use super::formula::{Formula, Jets, OctaveLanes};
use crate::Layer;
use crate::bases::Options;

type Point<T, const D: usize> = [Recorded<T>; D];
type Evaluate<'a, T, const D: usize> =
    dyn Fn(&OctaveLanes<'_, Recorder<T>, D>, Point<T, D>) -> Jets<Recorder<T>, D> + 'a;

/// One layer of a basis.
#[inline(never)]
pub(crate) fn basis<F: Formula, T: Real, const D: usize>(
    options: &Options<T>,
    layer: &Layer<T, D>,
    point: Point<T, D>,
) -> Recorded<T> {
    let moves = point.iter().any(|coordinate| coordinate.moves());
    let evaluate: &Evaluate<'_, T, D> = &|octave, point| F::record(options, octave, point, moves);
    let (value, slopes) = octave::<F, T, D>((options, layer), point, moves, evaluate);
    value.following(&point, &slopes)
}

/// Calls a function that all octaves with this period share. Without `both`, only the value is wanted.
pub(crate) fn octave<F: Formula, T: Real, const D: usize>(
    (options, layer): (&Options<T>, &Layer<T, D>),
    point: Point<T, D>,
    both: bool,
    evaluate: &Evaluate<'_, T, D>,
) -> Jets<Recorder<T>, D> {
    if is_full() {
        return (point[0], point);
    }
    let setup = F::setup(options, layer);
    let mut lanes = setup.lanes();
    F::reseed(layer, &mut lanes);
    let OctaveLanes { frequency, keys, height, period } = lanes;
    let keys = keys.map(|key| key.carried());
    let arguments: Vec<Recorded<T>> =
        [&point[..], &frequency, &[height], &keys[..D.max(2)]].concat();
    let results = call(&arguments, &|given| {
        let keys = from_fn(|axis| given[2 * D + 1 + if axis < D { axis } else { 1 }].to_words());
        let octave = OctaveLanes {
            frequency: from_fn(|axis| given[D + axis]),
            keys,
            height: given[2 * D],
            period,
        };
        let (value, more) = evaluate(&octave, from_fn(|axis| given[axis]));
        if both { [&[value], &more[..]].concat() } else { vec![value] }
    });
    (results[0], from_fn(|axis| results[if both { 1 + axis } else { 0 }]))
}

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
