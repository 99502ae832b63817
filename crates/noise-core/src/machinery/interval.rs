//! Intervals that are certain to hold a value.
//!
//! Rounding to the nearest float never reverses an order. So a formula that is monotone needs no margin, if
//! its ends are worked out by the very operations that give its values.

use noise_math::Real;
use noise_math::array::from_fn;

/// A box: an interval on each axis.
pub type Region<T, const D: usize> = [Interval<T>; D];

/// No value lies outside its ends, which may be infinite.
#[derive(Clone, Copy, Debug)]
pub struct Interval<T> {
    /// The lower end.
    pub low: T,
    /// The upper end.
    pub high: T,
    /// Whether every value is finite too. Only then may the interval stand in for them.
    pub is_sure: bool,
}

impl<T: Real> Interval<T> {
    /// What is known of anything.
    #[inline(always)]
    pub fn all() -> Self {
        Self { low: -T::INFINITY, high: T::INFINITY, is_sure: false }
    }

    /// From one value to another, in either order. NaN leaves nothing known.
    #[inline]
    pub fn between(a: T, b: T) -> Self {
        if a.is_nan() || b.is_nan() {
            return Self::all();
        }
        Self { low: a.lesser(b), high: a.greater(b), is_sure: a.is_finite() && b.is_finite() }
    }

    /// One value.
    #[inline]
    pub fn at(value: T) -> Self {
        Self::between(value, value)
    }

    /// The narrowest that holds these values.
    #[inline(never)]
    pub fn around(values: &[T]) -> Self {
        // So many running ends make a loop that the compiler vectorises.
        const RUNS: usize = 16;
        let Some(&first) = values.first() else { return Self::all() };
        let ([mut lows, mut highs], mut spoiled) = ([[first; RUNS]; 2], [T::ZERO; RUNS]);
        let mut take = |run: usize, value: T| {
            (lows[run], highs[run]) = (value.lesser(lows[run]), value.greater(highs[run]));
            spoiled[run] += value * T::ZERO;
        };
        let (whole, rest) = values.as_chunks::<RUNS>();
        for chunk in whole {
            (0..RUNS).for_each(|run| take(run, chunk[run]));
        }
        rest.iter().enumerate().for_each(|(run, &value)| take(run, value));
        if spoiled != [T::ZERO; RUNS] {
            return Self::all();
        }
        Self::between(
            lows.into_iter().fold(first, T::lesser),
            highs.into_iter().fold(first, T::greater),
        )
    }

    /// The values of a function that is monotone in each operand.
    #[inline]
    pub fn of<const N: usize>(operands: [Self; N], function: impl Fn([T; N]) -> T) -> Self {
        let mut all = Self { low: T::INFINITY, high: -T::INFINITY, is_sure: true };
        for corner in 0..1_usize << N {
            let end =
                |index: usize| [operands[index].low, operands[index].high][corner >> index & 1];
            all = all.union(Self::at(function(from_fn(end))));
        }
        operands.into_iter().fold(all, Self::after)
    }

    /// The narrowest that holds both.
    #[inline]
    #[must_use]
    pub fn union(self, other: Self) -> Self {
        Self { low: self.low.lesser(other.low), high: self.high.greater(other.high), ..self }
            .after(other)
    }

    /// The same ends, for values that are worked out from those of `source`.
    #[inline]
    #[must_use]
    pub fn after(self, source: Self) -> Self {
        Self { is_sure: self.is_sure && source.is_sure, ..self }
    }

    /// The sums of a value of each.
    #[inline]
    #[must_use]
    pub fn plus(self, other: Self) -> Self {
        Self::between(self.low + other.low, self.high + other.high).after(self).after(other)
    }

    /// The products of a value of each.
    #[inline]
    #[must_use]
    pub fn times(self, other: Self) -> Self {
        self.scaled(other.low).union(self.scaled(other.high)).after(other)
    }

    /// Its values times a factor.
    #[inline]
    #[must_use]
    pub fn scaled(self, factor: T) -> Self {
        Self::between(self.low * factor, self.high * factor).after(self)
    }

    /// With a margin at each end, for a formula whose rounding is not monotone.
    #[inline]
    #[must_use]
    pub fn widened(self, margin: T) -> Self {
        Self::between(self.low - margin, self.high + margin).after(self)
    }

    /// Its value that is nearest to this one.
    #[inline]
    pub fn nearest(self, value: T) -> T {
        value.greater(self.low).lesser(self.high)
    }

    /// The largest size of its values.
    #[inline]
    pub fn reach(self) -> T {
        self.high.greater(-self.low)
    }
}
