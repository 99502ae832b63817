//! The range and spread of Worley noise, for any setting.

use noise_math::{Real, powf};

use super::{Norm, Worley, WorleyOutput};
use crate::Profile;
use crate::bases::statistics::WORLEY;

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
    let from_corner = length::<T, D>(worley, T::HALF + stray, T::HALF + stray);
    let from_centre = length::<T, D>(worley, T::ONE + stray, stray);
    let max = if worley.output == WorleyOutput::F1 {
        from_corner
    } else {
        from_corner.greater(from_centre)
    };

    let table = &WORLEY[D - 1][worley.output as usize];
    let (norm, toward_next_norm) = node(T::ONE / worley.exponent.get());
    let (jitter, toward_next_jitter) = node(worley.jitter.get::<T>());
    let [mean, deviation, mean_deviation] = [0, 1, 2].map(|figure| {
        let entry =
            |norm: usize, jitter: usize| T::from_i32(table[figure][norm * 5 + jitter].into());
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

/// The length of an offset that is `longest` on one axis and `rest` on the others.
#[inline]
fn length<T: Real, const D: usize>(worley: &Worley, longest: T, rest: T) -> T {
    let (others, exponent) = (T::from_i32(D as i32 - 1), worley.exponent.get());
    match worley.norm {
        Norm::Euclidean => (longest * longest + others * rest * rest).sqrt(),
        Norm::Manhattan => longest + others * rest,
        Norm::Chebyshev => longest,
        Norm::Minkowski => {
            longest * powf(T::ONE + others * powf(rest / longest, exponent), T::ONE / exponent)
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
