//! A curve of cubic pieces, none of which overshoots its ends. It is level beyond the first and the last.

#[cfg(feature = "_record")]
use alloc::vec::Vec;

use noise_core::{Profile, Real};
use noise_math::Parameter;
use noise_math::lanes::{self, Job, Lanes, One, Pair, Simd, one};
#[cfg(feature = "_record")]
use noise_math::recording::{trace, varies};

use super::moments;
use super::{Equalisation, Spline, Terraces};
use crate::link::Interval;
use crate::link::choices::if_less;
#[cfg(feature = "_record")]
use crate::link::recorded::{self, Point, Recorded};
use crate::link::rule::Evaluate;

/// Up to so many knots, a vector tries each. With more, each value searches for its own.
const FEW: usize = 12;
/// Up to this many knots, a curve's profile follows a shader's parameters from piece to piece.
#[cfg(feature = "_record")]
const MOST_TRACED: usize = 256;

/// A point of a [`Spline`] or of [`Terraces`], as they hold it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Knot {
    pub(super) x: Parameter,
    pub(super) y: Parameter,
    /// The slopes at the start and the end of the next piece, over its mean slope: each from 0 to 3.
    pub(super) tangents: [Parameter; 2],
}

impl Knot {
    #[inline]
    pub(super) const fn new(x: f64, y: f64) -> Self {
        Self { x: Parameter::new(x), y: Parameter::new(y), tangents: [Parameter::new(1.0); 2] }
    }
}

/// A weighted harmonic mean of the mean slopes on the two sides of a knot, as a multiple of each.
/// It is a macro, since a `const` function cannot be generic over the float.
macro_rules! tangents {
    ($ratio:ident, [$behind:ident, $ahead:ident], [$one:expr, $three:expr]) => {{
        let weight = ($one + $ahead / ($behind + $ahead)) / $three;
        [$one / (weight + ($one - weight) * $ratio), $one / (weight / $ratio + ($one - weight))]
    }};
}

/// Gives the knots the slopes of Fritsch and Butland (1984), which join the pieces smoothly.
pub(super) const fn smooth(knots: &mut [Knot]) {
    const fn step(from: &Knot, to: &Knot) -> (f64, f64) {
        let width = to.x.both().1 - from.x.both().1;
        (width, (to.y.both().1 - from.y.both().1) / width)
    }
    let mut index = 1;
    while index + 1 < knots.len() {
        let (behind, before) = step(&knots[index - 1], &knots[index]);
        let (ahead, after) = step(&knots[index], &knots[index + 1]);
        // There is none at a peak, a level stretch or a jump.
        let ratio = before / after;
        let [arriving, leaving] = if ratio > 0.0 && ratio.is_finite() {
            tangents!(ratio, [behind, ahead], [1.0, 3.0])
        } else {
            [0.0; 2]
        };
        knots[index - 1].tangents[1] = Parameter::new(arriving);
        knots[index].tangents[0] = Parameter::new(leaving);
        index += 1;
    }
}

/// The piece that each lane lies on.
#[derive(Clone, Copy)]
struct Piece<S: Simd> {
    xs: [Lanes<S>; 2],
    ys: [Lanes<S>; 2],
    tangents: [Lanes<S>; 2],
}

impl<S: Simd> Piece<S> {
    #[inline(always)]
    fn between(from: &Knot, to: &Knot) -> Self {
        Self {
            xs: [Lanes::splat(from.x.get()), Lanes::splat(to.x.get())],
            ys: [Lanes::splat(from.y.get()), Lanes::splat(to.y.get())],
            tangents: [Lanes::splat(from.tangents[0].get()), Lanes::splat(from.tangents[1].get())],
        }
    }

    /// The curve at `x`, and its slope. NaN stays NaN.
    #[inline(always)]
    fn at(&self, x: Lanes<S>) -> [Lanes<S>; 2] {
        let (Self { xs: [left, right], ys: [from, to], tangents: [a, b] }, number) =
            (*self, Lanes::number);
        let (width, rise, ended) = (right - left, to - from, right.le(x));
        let t = (x.lt(left) | ended).select(number(0.0), (x - left) / width);
        let (square, cube) = (number(3.0) - (a + a + b), a + b - number(2.0));
        let y = from + rise * (t * (a + t * (square + t * cube)));
        let slope = (a + t * (square + square + t * cube * number(3.0))) * (rise / width);
        [
            ended.select(to, from.greater(to).lesser(from.lesser(to).greater(y))),
            (x.lt(left) | ended).select(number(0.0), slope),
        ]
    }

    /// The piece in which each lane lies.
    #[inline(always)]
    fn holding(knots: &[Knot], x: Lanes<S>) -> Self {
        let mut piece = Self::between(&knots[0], &knots[1]);
        for ends in knots[1..].windows(2) {
            let next = Self::between(&ends[0], &ends[1]);
            let reached = next.xs[0].le(x);
            for end in 0..2 {
                piece.xs[end] = reached.select(next.xs[end], piece.xs[end]);
                piece.ys[end] = reached.select(next.ys[end], piece.ys[end]);
                piece.tangents[end] = reached.select(next.tangents[end], piece.tangents[end]);
            }
        }
        piece
    }
}

/// The curve at one place, and its slope.
#[inline(always)]
fn at<T: Real>(knots: &[Knot], x: T) -> [T; 2] {
    let [_, inner @ .., _] = knots else { return [T::NAN; 2] };
    #[cfg(feature = "_record")]
    if const { T::IS_TRACED }
        && knots.len() <= MOST_TRACED
        && (varies(x)
            || knots.iter().any(|knot| varies(knot.x.get::<T>()) || varies(knot.y.get::<T>())))
    {
        return [0, 1].map(|part| {
            trace(&|| Piece::holding(knots, recorded::of(x)).at(recorded::of(x))[part])
        });
    }
    let index = inner.partition_point(|knot| knot.x.get::<T>() <= x);
    Piece::<One<T>>::between(&knots[index], &knots[index + 1]).at(one(x)).map(Lanes::get)
}

/// Replaces the values, and writes the slopes too unless there is no room for any.
#[inline(never)]
fn apply<T: Real>(knots: &[Knot], values: &mut [T], slopes: &mut [T]) {
    if values.len() > 1 && (2..=FEW).contains(&knots.len()) {
        lanes::run(Apply { knots, values, slopes });
    } else if slopes.is_empty() {
        values.iter_mut().for_each(|value| *value = at(knots, *value)[0]);
    } else {
        values
            .iter_mut()
            .zip(slopes)
            .for_each(|(value, slope)| [*value, *slope] = at(knots, *value));
    }
}

struct Apply<'a, T> {
    knots: &'a [Knot],
    values: &'a mut [T],
    slopes: &'a mut [T],
}

impl<T: Real> Job<T> for Apply<'_, T> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd<Real = T, Part = S>>(self) {
        // Each step waits for the one before, so two registers side by side are quicker.
        if const { S::LEN > 1 } { self.run_on::<Pair<S>>() } else { self.run_on::<S>() }
    }
}

impl<T: Real> Apply<'_, T> {
    #[inline(always)]
    fn run_on<S: Simd<Real = T>>(self) {
        let Self { knots, values, slopes } = self;
        for (index, values) in values.chunks_mut(S::LEN).enumerate() {
            let x = Lanes::<S>::load_some(values);
            let [y, slope] = Piece::holding(knots, x).at(x);
            y.store_some(values);
            if !slopes.is_empty() {
                slope.store_some(&mut slopes[index * S::LEN..]);
            }
        }
    }
}

/// The least and the most that the curve reaches between two places.
fn extremes<T: Real>(knots: &[Knot], [low, high]: [T; 2]) -> [T; 2] {
    let ends = [at(knots, low)[0], at(knots, high)[0]];
    let within = |knot: &Knot| {
        let beyond_low = || if_less([knot.x.get(), high], || knot.y.get(), || ends[0]);
        if_less([low, knot.x.get()], beyond_low, || ends[0])
    };
    let ys = knots.iter().map(within).chain(ends);
    ys.fold([ends[0]; 2], |[min, max], y| [y.lesser(min), y.greater(max)])
}

#[inline(never)]
fn bounds<T: Real>(knots: &[Knot], source: Interval<T>) -> Interval<T> {
    let [first, .., last] = knots else { return Interval::all() };
    let [low, high] = extremes(knots, [source.low, source.high]);
    let found = Interval::between(low, high).after(source);
    if source.high < first.x.get() || last.x.get::<T>() <= source.low {
        return found;
    }
    // Rounding is not monotone within a piece, but never leaves its ends.
    let ends = knots
        .windows(2)
        .filter(|ends| ends[0].x.get::<T>() <= source.high && source.low < ends[1].x.get());
    let pieces = ends
        .fold(found, |all, ends| all.union(Interval::between(ends[0].y.get(), ends[1].y.get())));
    let wide = found.widened(pieces.reach() * T::EPSILON * T::from_f32(64.0));
    Interval { low: pieces.nearest(wide.low), high: pieces.nearest(wide.high), ..wide }
}

/// The profile after the curve. Its range is certain, since the curve is level beyond its ends.
#[inline(never)]
pub(super) fn profile<T: Real>(knots: &[Knot], source: &Profile<T>) -> Profile<T> {
    let range = extremes(knots, source.bounds());
    match knots {
        // Where the source's range is only assumed, the knots say more of where its values lie.
        [first, .., last] if !source.is_known() => {
            moments::after(&Profile::uniform(first.x.get(), last.x.get()), range, &|[x]| {
                at(knots, x)[0]
            })
        }
        _ => moments::after(source, range, &|[x]| at(knots, x)[0]),
    }
}

/// Octaves that pass through the same curve share one function.
#[cfg(feature = "_record")]
fn record<T: Real>(knots: &[Knot], value: Recorded<T>) -> Recorded<T> {
    let wanted = 1 + usize::from(value.moves());
    let results =
        recorded::call(&[value], &|x| Piece::holding(knots, x[0]).at(x[0])[..wanted].to_vec());
    results[0].following(&[value], &results[1..])
}

/// The links that are such a curve through their `knots()`. They search a table, so they have their own loop.
/// The same knots, with tangents that follow a shader's parameters as the knots do.
#[cfg(feature = "_record")]
pub(super) fn resmoothed<T: Real>(given: &[Knot]) -> Vec<Knot> {
    let step = |from: &Knot, to: &Knot| {
        let width = to.x.get::<T>() - from.x.get();
        (width, (to.y.get::<T>() - from.y.get()) / width)
    };
    let mut knots = given.to_vec();
    for (index, [last, knot, next]) in given.array_windows().enumerate() {
        let ((behind, before), (ahead, after)) = (step(last, knot), step(knot, next));
        let ratio = before / after;
        let agreement = before.lesser(after).greater(-before.greater(after));
        [knots[index].tangents[1], knots[index + 1].tangents[0]] =
            tangents!(ratio, [behind, ahead], [T::ONE, T::from_i32(3)])
                .map(|tangent| if_less([T::ZERO, agreement], || tangent, || T::ZERO))
                .map(|tangent| Parameter::new(tangent.to_f64()));
    }
    knots
}

macro_rules! piecewise {
    ($($link:ident $(<$K:ident>)? $(by $knots:path)?),*) => {$(
        impl<T: Real $(, $K: AsRef<[Knot]>)?> Evaluate<T, 1> for $link $(<$K>)? {
            #[inline(always)]
            fn values<const MANY: bool>(&self, _: &[Profile<T>; 1], [values]: [&mut [T]; 1]) {
                apply(self.knots(), values, &mut []);
            }

            #[inline(always)]
            fn partials<const MANY: bool>(&self, _: &[Profile<T>; 1], [operand]: [&mut [T]; 1], out: &mut [T]) {
                out.copy_from_slice(operand);
                apply(self.knots(), out, operand);
            }

            #[inline]
            fn bounds(&self, _: &[Profile<T>; 1], [source]: [Interval<T>; 1]) -> Interval<T> {
                bounds(self.knots(), source)
            }

            #[cfg(feature = "_record")]
            fn record(&self, _: &[Profile<T>; 1], [value]: Point<T, 1>) -> Recorded<T> {
                let knots = self.knots();
                $(let knots = &$knots(knots);)?
                record(knots, value)
            }
        }
    )*};
}
piecewise!(Spline<K> by resmoothed::<T>, Terraces<K>, Equalisation);
