//! A basis as a function of a shader.

use alloc::vec;
use alloc::vec::Vec;

use noise_math::Real;
use noise_math::array::from_fn;
use noise_math::recording::{Recorded, Recorder, call, is_full};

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
