//! Spreading a noise's values evenly, by a curve through their measured quantiles.
//!
//! There is no allocator, so unless the caller has room for the samples, each pass draws the same ones again.

use noise_core::machinery::{SMALL_STACK, check_noise};
use noise_core::{Error, Layer, Noise, Profile, Real, Typed};
use noise_math::array::from_fn;
use noise_math::lanes::one;
use noise_math::{ParameterError, derive_seed};

use super::Output;
use super::segments::{Knot, smooth};
use crate::link::formulas::band;
use crate::link::rule::{Pointwise, RangeUse};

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
const FEATURES: f32 = 1024.0;
/// The points that share a seed, and those that are sampled at once.
const GROUP: usize = 128;
const BLOCK: usize = if SMALL_STACK { 16 } else { GROUP };

/// The setting of [`equalise`](crate::Compose::equalise): the measured spread of a noise.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Equalisation {
    knots: [Knot; KNOTS],
    /// Whether the values spread ever wider with the distance, so that no curve can make them even.
    is_unbounded: bool,
}

/// Writes a noise's values at some points.
type Sampler<'a, T, const D: usize> = dyn Fn(&[Layer<T, D>], [&[T]; D], &mut [T]) + 'a;
/// Shows the finite values at all the points.
type Samples<'a, T> = dyn Fn(&mut dyn FnMut(T)) + 'a;

/// Points within some reach of the origin on each axis.
#[derive(Clone, Copy)]
struct Scatter<'a, T, const D: usize> {
    sample: &'a Sampler<'a, T, D>,
    reaches: [T; D],
    /// An axis on which each second point is just beside the one before.
    paired_on: Option<usize>,
}

impl<T: Real, const D: usize> Scatter<'_, T, D> {
    #[inline(never)]
    fn for_each_block(&self, count: usize, see: &mut dyn FnMut(&[T])) {
        for first in (0..count).step_by(BLOCK) {
            let seed = derive_seed(0, (first / GROUP) as u64);
            let uniform = |index: usize, axis: usize| {
                let bits = derive_seed(derive_seed(seed, (4 * index + axis) as u64), 0);
                T::from_i32(bits as i32 >> 8) * T::from_f32(1.0 / 8_388_608.0)
            };
            let place = |index: usize, axis: usize| match self.paired_on {
                None => uniform(index, axis),
                Some(other) if other != axis || index.is_multiple_of(2) => {
                    uniform(index & !1, axis)
                }
                Some(_) => {
                    uniform(index - 1, axis) + uniform(index, axis) * T::from_f32(1.0 / FEATURES)
                }
            };
            let points: [[T; BLOCK]; D] =
                from_fn(|axis| from_fn(|index| place(first + index, axis) * self.reaches[axis]));
            let mut values = [T::ZERO; BLOCK];
            (self.sample)(&[Layer::new(seed)], from_fn(|axis| &points[axis][..]), &mut values);
            see(&values);
        }
    }

    /// How far to sample on one axis: over about [`FEATURES`] of the noise's, which may have any size.
    ///
    /// Going farther would cost `f32` its precision. It is the least reach at which the points of a
    /// pair differ half as much as they do at any. There is none if they still grow apart at the last.
    fn reach_on(self, axis: usize) -> Option<T> {
        const TRIED: usize = 24;
        let reach = |step: usize| {
            (0..step).fold(T::from_f32(FEATURES / 1_048_576.0), |reach, _| reach * T::from_f32(4.0))
        };
        let gaps: [T; TRIED] = from_fn(|step| {
            let (pairs, mut total) =
                (Self { reaches: [reach(step); D], paired_on: Some(axis), ..self }, T::ZERO);
            pairs.for_each_block(4 * GROUP, &mut |values| {
                let gaps = values.chunks(2).map(|pair| (pair[1] - pair[0]).abs());
                gaps.filter(|gap| gap.is_finite()).for_each(|gap| total += gap);
            });
            total
        });
        let widest = gaps.into_iter().fold(T::ZERO, T::greater);
        gaps[..TRIED - 1].iter().position(|&gap| gap >= widest * T::HALF).map(reach)
    }
}

impl Equalisation {
    /// How many values [`measured`](Self::measured) wants room for.
    #[doc(hidden)]
    pub const ROOM: usize = SAMPLES;

    /// The spread of a noise, for this project's own crates. With room for the samples it is quicker.
    #[doc(hidden)]
    #[inline]
    pub fn measured<T: Real, const D: usize>(source: &impl Noise<T, D>, room: &mut [T]) -> Self {
        let sample =
            |layers: &_, points: [&[T]; D], out: &mut _| source.block_values(layers, points, out);
        let is_valid = check_noise(source, [T::ZERO; D]).is_ok();
        Self::of(is_valid.then(|| (&sample as _, source.profile())), room)
    }

    /// [`equalise`](crate::Compose::equalise), for the noise that has this spread.
    #[doc(hidden)]
    #[inline]
    pub fn after<T: Real, const D: usize, N: Noise<T, D>>(
        self,
        source: N,
    ) -> Output<Typed<N, T, D>, Self> {
        Output { source: source.typed(), curve: self }
    }

    #[inline(always)]
    pub(super) fn knots(&self) -> &[Knot] {
        &self.knots
    }

    /// Measures a noise, unless its settings are invalid.
    #[inline(never)]
    fn of<T: Real, const D: usize>(
        noise: Option<(&Sampler<'_, T, D>, Profile<T>)>,
        room: &mut [T],
    ) -> Self {
        let blank = |is_unbounded| Self { knots: [Knot::new(0.0, 0.0); KNOTS], is_unbounded };
        let Some((sample, profile)) = noise else { return blank(false) };
        let mut scatter = Scatter { sample, reaches: [T::ZERO; D], paired_on: None };
        for axis in 0..D {
            let Some(reach) = scatter.reach_on(axis) else { return blank(true) };
            scatter.reaches[axis] = reach;
        }
        let samples = |see: &mut dyn FnMut(T)| {
            scatter.for_each_block(SAMPLES, &mut |values| {
                values.iter().filter(|value| value.is_finite()).for_each(|&value| see(value))
            });
        };
        if room.len() < SAMPLES {
            return Self::measure(&profile.assumed(), &samples);
        }
        let mut count = 0;
        samples(&mut |value| (room[count], count) = (value, count + 1));
        Self::measure(&profile.assumed(), &|see| room[..count].iter().for_each(|&value| see(value)))
    }

    #[inline(never)]
    fn measure<T: Real>(profile: &Profile<T>, samples: &Samples<'_, T>) -> Self {
        let (quantiles, min, max) =
            (quantiles(samples), profile.min().to_f64(), profile.max().to_f64());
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
        Self { knots, is_unbounded: false }
    }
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
    let inner = band(one((value - low) / (high - low)), one(T::from_i32(CUTS as i32 - 2))).get();
    match value {
        _ if value == low => 0,
        _ if value == high => CUTS - 1,
        _ => 1 + (inner.wrapping_index() as usize).min(CUTS - 3),
    }
}

impl Pointwise<1> for Equalisation {
    const RANGES: [RangeUse<Self>; 1] = [RangeUse::Ignored];

    #[inline]
    fn check(&self) -> Result<(), Error> {
        let allowed = "bounded, so equalise a noise before adding what grows with the distance";
        if self.is_unbounded {
            Err(ParameterError::new("the spread of the values", f64::INFINITY, allowed).into())
        } else {
            Ok(())
        }
    }

    #[inline]
    fn profile<T: Real>(&self, [source]: &[Profile<T>; 1]) -> Profile<T> {
        Profile::uniform(source.assumed().min(), source.assumed().max())
    }
}
