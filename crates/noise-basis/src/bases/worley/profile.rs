//! The range and spread of Worley noise, for any setting.

use noise_math::{Real, powf};

use super::{Norm, Worley, WorleyOutput};
use crate::Profile;
use crate::bases::statistics::{WORLEY, WORLEY_EDGE, WORLEY_F3};

/// The tables have five nodes from 0 to 1, in jitter and in the reciprocal of the exponent.
const INTERVALS: f32 = 4.0;
const TABLE_UNIT: f32 = 1e-4;

#[inline]
pub(super) fn of<T: Real, const D: usize>(worley: &Worley) -> Profile<T> {
    if worley.output == WorleyOutput::Cell {
        return Profile::uniform(-T::ONE, T::ONE);
    }
    // At worst a point is at a cell's corner or centre, and the features are as far off as they can be.
    let stray = worley.jitter.get::<T>() * T::HALF;
    let (near, far) = (T::HALF + stray, T::ONE + stray);
    let first = length::<T, D>(worley, [near; 3]);
    let second = || first.greater(length::<T, D>(worley, [far, stray, stray]));
    let max = match worley.output {
        WorleyOutput::F1 => first,
        // On a line the third lies on the far side. Otherwise the point may also be on a face.
        WorleyOutput::F3 if D == 1 => far + T::HALF,
        WorleyOutput::F3 => first.greater(length::<T, D>(worley, [far, near, stray])),
        // Twice the distance is at most F1 + F2, and the point where it ends has an F1 too.
        WorleyOutput::Edge => (first + second()) / T::from_f32(3.0),
        _ => second(),
    };

    let figures = |figure: usize| -> &[u16] {
        match worley.output {
            WorleyOutput::F3 => &WORLEY_F3[D - 1][figure],
            WorleyOutput::Edge => &WORLEY_EDGE[D - 1][figure],
            output => &WORLEY[D - 1][output as usize][figure],
        }
    };
    let (norm, toward_next_norm) = node(T::ONE / worley.exponent.get());
    let (jitter, toward_next_jitter) = node(worley.jitter.get::<T>());
    let [mean, deviation, mean_deviation] = [0, 1, 2].map(|figure| {
        let (table, per_norm) =
            (figures(figure), if worley.output == WorleyOutput::Edge { 0 } else { 5 });
        let entry =
            |norm: usize, jitter: usize| T::from_i32(table[norm * per_norm + jitter].into());
        let at_norm =
            |norm: usize| mix(entry(norm, jitter), entry(norm, jitter + 1), toward_next_jitter);
        mix(at_norm(norm), at_norm(norm + 1), toward_next_norm) * T::from_f32(TABLE_UNIT)
    });
    Profile::uniform(T::ZERO, max * T::from_f32(1.000_01)).with_moments(
        mean,
        deviation,
        mean_deviation,
    )
}

/// The length of an offset that is `longest` on one axis, `next` on another and `rest` on the others.
#[inline]
fn length<T: Real, const D: usize>(worley: &Worley, [longest, next, rest]: [T; 3]) -> T {
    let (others, exponent) = (T::from_i32(D as i32 - 1), worley.exponent.get());
    // The excess of the second axis is added last, so that it changes no bit where it is 0.
    match worley.norm {
        Norm::Euclidean => {
            (longest * longest + others * rest * rest + (next * next - rest * rest)).sqrt()
        }
        Norm::Manhattan => longest + others * rest + (next - rest),
        Norm::Chebyshev => longest,
        Norm::Minkowski => {
            let [next, rest] = [next, rest].map(|side| powf(side / longest, exponent));
            longest * powf(T::ONE + others * rest + (next - rest), T::ONE / exponent)
        }
    }
}

/// The node at or below `place`, and how far it is from there to the next.
#[inline]
fn node<T: Real>(place: T) -> (usize, T) {
    let scaled = place * T::from_f32(INTERVALS);
    let index = (1..4).filter(|&index| scaled >= T::from_i32(index)).count();
    (index, scaled - T::from_i32(index as i32))
}

#[inline]
fn mix<T: Real>(from: T, to: T, share: T) -> T {
    from + (to - from) * share
}
