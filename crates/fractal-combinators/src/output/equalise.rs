//! Spreading a noise's values evenly, by a curve through their measured quantiles.
//!
//! There is no allocator, so the samples are not kept: each pass draws the same ones again.

use core::array::from_fn;

use noise_basis::machinery::SMALL_STACK;
use noise_basis::{Layer, Profile, Real};
use noise_math::derive_seed;

use super::sealed::Settings;
use super::segments::{Knot, Piecewise, smooth};

/// The quantiles that get a knot, in thousandths. Tenths, eighths and fortieths are among them.
const SHARES: [u16; KNOTS] = {
    let (mut shares, mut index) = ([0; KNOTS], 0);
    while index < 39 {
        (shares[index + 3], index) = (25 * (index as u16 + 1), index + 1);
    }
    (shares[1], shares[2], shares[42], shares[43], shares[44]) = (1, 6, 994, 999, 1000);
    shares
};
const KNOTS: usize = 45;
/// A tenth's share of so many has a standard error of 0.17%.
const SAMPLES: usize = 1 << 15;
/// The points that share a seed, and those that are sampled at once.
const GROUP: usize = 128;
const BLOCK: usize = if SMALL_STACK { 16 } else { GROUP };

/// The setting of [`equalise`](crate::Compose::equalise): the measured spread of a noise.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Equalisation {
    knots: [Knot; KNOTS],
}

/// Writes a noise's values at some points.
pub(crate) type Sampler<'a, T, const D: usize> = dyn Fn(&[Layer<T, D>], [&[T]; D], &mut [T]) + 'a;
/// Shows each finite value of one group of points, which lie within some reach of the origin.
type Groups<'a, T> = dyn Fn(usize, T, &mut dyn FnMut(T)) + 'a;
/// Shows the values of every group.
type Samples<'a, T> = dyn Fn(&mut dyn FnMut(T)) + 'a;

impl Equalisation {
    /// Measures a noise, unless its settings are invalid.
    #[inline(never)]
    pub(crate) fn of<T: Real, const D: usize>(
        noise: Option<(&Sampler<'_, T, D>, Profile<T>)>,
    ) -> Self {
        let Some((sample, profile)) = noise else {
            return Self { knots: [Knot::new(0.0, 0.0); KNOTS] };
        };
        Self::measure(&profile, &|group, reach, see| {
            let seed = derive_seed(0, group as u64);
            for first in (0..GROUP).step_by(BLOCK) {
                let points: [[T; BLOCK]; D] = from_fn(|axis| {
                    from_fn(|index| {
                        let bits =
                            derive_seed(derive_seed(seed, (4 * (first + index) + axis) as u64), 0);
                        T::from_i32(bits as i32 >> 8) * T::from_f32(1.0 / 8_388_608.0) * reach
                    })
                });
                let mut values = [T::ZERO; BLOCK];
                sample(&[Layer::new(seed)], from_fn(|axis| &points[axis][..]), &mut values);
                values.into_iter().filter(|value| value.is_finite()).for_each(&mut *see);
            }
        })
    }

    #[inline(never)]
    fn measure<T: Real>(profile: &Profile<T>, groups: &Groups<'_, T>) -> Self {
        let reach = reach_of(groups);
        let quantiles =
            quantiles(&|see| (0..SAMPLES / GROUP).for_each(|group| groups(group, reach, see)));
        let (min, max) = (profile.min().to_f64(), profile.max().to_f64());
        let mut knots: [Knot; KNOTS] = from_fn(|index| {
            // A value that is common takes the middle of its share.
            let alike = || {
                (0..KNOTS)
                    .filter(|&other| quantiles[other] == quantiles[index])
                    .map(|other| SHARES[other])
            };
            let share = f64::from(alike().min().unwrap_or(0) + alike().max().unwrap_or(0)) / 2000.0;
            Knot::new(quantiles[index].to_f64(), min * (1.0 - share) + max * share)
        });
        smooth(&mut knots);
        Self { knots }
    }
}

/// How far from the origin to sample: over some hundreds of the noise's features, which may have any size.
///
/// Going farther would cost `f32` its precision. A feature is as large as the least box in which the
/// values of one seed spread half as much as they do in any.
fn reach_of<T: Real>(groups: &Groups<'_, T>) -> T {
    const SMALLEST: f32 = 1.0 / 1_048_576.0;
    let size =
        |step: usize| (0..step).fold(T::from_f32(SMALLEST), |size, _| size * T::from_f32(4.0));
    let spreads: [T; 24] = from_fn(|step| {
        let mut spread = T::ZERO;
        for group in 0..4 {
            let mut before = None;
            groups(group, size(step), &mut |value| {
                spread += (value - before.replace(value).unwrap_or(value)).abs()
            });
        }
        spread
    });
    let widest = spreads.into_iter().fold(T::ZERO, T::greater);
    size(spreads.iter().position(|&spread| spread >= widest * T::HALF).unwrap_or(0) + 4)
}

/// The values at the [`SHARES`], of those that `each` shows.
///
/// Each is kept in a bracket of two values that were seen. A pass counts the values in equal parts of
/// every bracket, and narrows it to the least and the greatest in the part that holds the quantile.
fn quantiles<T: Real>(each: &Samples<'_, T>) -> [T; KNOTS] {
    const PASSES: usize = 24;
    let (mut all, mut count) = ([T::INFINITY, -T::INFINITY], 0);
    each(&mut |value| (all, count) = ([value.lesser(all[0]), value.greater(all[1])], count + 1));
    if count == 0 {
        return [T::ZERO; KNOTS];
    }
    let ranks = SHARES.map(|share| u32::from(share) * (count - 1) / 1000);
    // The ends of each bracket, how many values lie below it, and how many within.
    let mut brackets = [(all, 0, count); KNOTS];
    for _ in 0..PASSES {
        if brackets.iter().all(|&([low, high], _, within)| low == high || within <= CLOSE) {
            break;
        }
        let mut parts = [[([T::INFINITY, -T::INFINITY], 0); CUTS]; KNOTS];
        // Brackets are alike or apart, so a value counts for the first of those that hold it.
        let first_for = |value: T| brackets.partition_point(|([_, high], ..)| *high < value);
        each(&mut |value| {
            let index = first_for(value);
            if let Some(&([low, high], ..)) =
                brackets.get(index).filter(|([low, _], ..)| *low <= value)
            {
                let ([least, most], count) = &mut parts[index][part_of(value, [low, high])];
                (*least, *most, *count) = (value.lesser(*least), value.greater(*most), *count + 1);
            }
        });
        brackets = from_fn(|index| {
            let ([low, _], mut below, _) = brackets[index];
            for (ends, within) in parts[first_for(low)] {
                if ranks[index] < below + within {
                    return (ends, below, within);
                }
                below += within;
            }
            brackets[index]
        });
    }
    from_fn(|index| {
        let ([low, high], below, within) = brackets[index];
        let share =
            T::from_i32((ranks[index] - below) as i32) / T::from_i32(within.max(2) as i32 - 1);
        (low + (high - low) * share).lesser(high)
    })
}

/// A bracket that holds so few values is narrow enough to interpolate in.
const CLOSE: u32 = 64;
/// The parts of a bracket: its two ends, which may be common values, and the rest.
const CUTS: usize = 14;

#[inline(always)]
fn part_of<T: Real>(value: T, [low, high]: [T; 2]) -> usize {
    let inner = super::band((value - low) / (high - low), T::from_i32(CUTS as i32 - 2));
    match value {
        _ if value == low => 0,
        _ if value == high => CUTS - 1,
        _ => 1 + (inner.wrapping_index() as usize).min(CUTS - 3),
    }
}

impl Settings for Equalisation {}

impl Piecewise for Equalisation {
    #[inline(always)]
    fn knots(&self) -> &[Knot] {
        &self.knots
    }

    #[inline]
    fn profile_after<T: Real>(&self, source: &Profile<T>) -> Profile<T> {
        Profile::uniform(source.min(), source.max())
    }
}
