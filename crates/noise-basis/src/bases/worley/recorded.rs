//! The search as loops of a shader, which cannot grow its box a slab at a time.
//!
//! The cells around the nearest corner give a horizon, and then the rest of the box within it is searched.

use noise_math::Real;
use noise_math::array::from_fn;
use noise_math::lanes::{Lanes, Mask};
use noise_math::recording::{Recorded, Recorder, repeat};

use super::found::Found;
use super::geometry::Place;
use super::measure::Measure;
use super::search::{self, RANKS, Wanted};
use crate::bases::hash::Hash;
use crate::routes::formula::Jets;

pub(super) fn evaluate<T: Real, const D: usize>(
    measure: Measure<'_, Recorder<T>, D, impl Hash>,
    point: [Recorded<T>; D],
    wanted: Wanted,
) -> Jets<Recorder<T>, D> {
    let number = Recorded::<T>::number;
    let places: [Place<Recorder<T>>; D] = from_fn(|axis| measure.place(axis, point[axis]));
    search::finish(&measure, point, wanted, number(0.0), |found| {
        visit(&measure, &places, [[number(-1.0); D], [number(2.0); D]], false, found);
        let most = (RANKS / 2) as f64;
        let reach = (measure.length(found.horizon()) * Lanes::splat(measure.cells.unit))
            .lesser(number(most));
        // A little long, so that rounding cannot hide a cell.
        let first = from_fn(|axis| {
            floor(places[axis].beyond - reach - number(0.001)).greater(number(-most))
        });
        let sides = from_fn(|axis| {
            let last =
                floor(places[axis].beyond + reach + number(0.001)).lesser(number(most - 1.0));
            last - first[axis] + number(1.0)
        });
        visit(&measure, &places, [first, sides], true, found);
    })
}

/// It may be one too few at a whole number.
fn floor<T: Real>(x: Recorded<T>) -> Recorded<T> {
    (x - Lanes::number(0.5)).round()
}

/// Considers a box of cells, which are counted from the nearest corner.
fn visit<T: Real, const D: usize, H: Hash>(
    measure: &Measure<'_, Recorder<T>, D, H>,
    places: &[Place<Recorder<T>>; D],
    [first, sides]: [[Recorded<T>; D]; 2],
    has_seen_nearest: bool,
    found: &mut Found<Recorder<T>, D>,
) {
    let number = Recorded::<T>::number;
    let count = sides.into_iter().fold(number(1.0), |count, side| count * side);
    let state = repeat(count, RANKS.pow(D as u32) as u32, &found.state(), |mut rest, state| {
        let mut is_seen = Mask::splat(has_seen_nearest);
        let cell = from_fn(|axis| {
            let rows = floor((rest + number(0.5)) / sides[axis]);
            let cells = first[axis] + if axis + 1 == D { rest } else { rest - rows * sides[axis] };
            (rest, is_seen) = (rows, is_seen & (cells + number(0.5)).abs().lt(number(1.0)));
            measure.neighbours(axis, &places[axis], [measure.octave.hop_by(axis, cells)])[0]
        });
        let (offset, hash) = measure.feature::<false>(cell);
        found.set_state(state);
        found.consider(measure.key(offset), hash, offset);
        found.state().into_iter().zip(state).map(|(new, &old)| is_seen.select(old, new)).collect()
    });
    found.set_state(&state);
}
