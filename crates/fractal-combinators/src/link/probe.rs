//! The slope of a user's closure, by differences.

use noise_basis::Real;
use noise_basis::machinery::probe_reach;

/// Where the slope of a function is wanted.
#[derive(Clone, Copy)]
pub(crate) struct Probe<T> {
    pub(crate) at: T,
    /// The function is not called outside these, unless `at` is itself outside.
    pub(crate) bounds: [T; 2],
    /// The size of the numbers whose rounding blurs a difference.
    pub(crate) size: T,
    /// The size of any terms that may cancel in the function's value.
    pub(crate) terms: T,
}

impl<T: Real> Probe<T> {
    #[inline(always)]
    pub(crate) fn slope(self, function: impl Fn(T) -> T) -> T {
        let (reach, [min, max]) = (probe_reach(self.at), self.bounds);
        let (behind, ahead) = (self.at - reach, self.at + reach);
        if min <= behind && ahead <= max && self.is_small() {
            let slope = (function(ahead) - function(behind)) / (ahead - behind);
            if slope.is_finite() {
                return slope;
            }
        }
        self.carefully(&function)
    }

    /// Whether rounding takes less than 0.05% from a difference over the usual step.
    #[inline(always)]
    fn is_small(self) -> bool {
        self.size * T::EPSILON * T::from_f32(2048.0) <= probe_reach(T::ZERO)
    }

    /// Large numbers need a long step, and fine features a short one. So the step shrinks until three
    /// in a row agree with each other, and with the usual step as far as its rounding allows.
    #[cold]
    #[inline(never)]
    fn carefully(mut self, function: &dyn Fn(T) -> T) -> T {
        /// No whole fraction, so that a staircase does not look the same at each step.
        const SHRINK: f32 = 0.375;
        if !self.at.is_finite() {
            return T::NAN;
        }
        if !(self.bounds[0]..=self.bounds[1]).contains(&self.at) {
            self.bounds = [-T::INFINITY, T::INFINITY];
        }
        let shortest = probe_reach(self.at);
        let [usual, _] = self.where_finite(function, shortest);
        let width = self.bounds[1] - self.bounds[0];
        let mut reach = (self.size / T::from_f32(128.0)).lesser(width * T::HALF);
        let (mut before, mut has_agreed) = (T::NAN, false);
        while !self.is_small() && reach > shortest && reach.is_finite() {
            let [slope, height] = self.where_finite(function, reach);
            let rounding = T::from_f32(2.0) * T::EPSILON * height.greater(self.terms);
            let agrees =
                (slope - before).abs() <= slope.abs() / T::from_f32(512.0) + rounding / reach;
            let blur = (rounding + T::EPSILON * self.size * slope.abs()) / shortest;
            if agrees && has_agreed && (slope - usual).abs() <= blur {
                // Richardson's extrapolation: the error goes as the square of the step.
                let excess = T::from_f32(SHRINK * SHRINK / (1.0 - SHRINK * SHRINK));
                return slope + (slope - before) * excess;
            }
            (before, has_agreed, reach) = (slope, agrees, reach * T::from_f32(SHRINK));
        }
        usual
    }

    /// As [`within`](Self::within), but on one side alone if the function has no value on the other.
    fn where_finite(self, function: &dyn Fn(T) -> T, reach: T) -> [T; 2] {
        let [min, max] = self.bounds;
        let mut found = [T::NAN; 2];
        for bounds in [[min, max], [self.at, max], [min, self.at]] {
            found = self.within(function, reach, bounds);
            if found[0].is_finite() {
                break;
            }
        }
        found
    }

    /// The slope of a parabola through three points within the bounds, and the size of its values.
    fn within(self, function: &dyn Fn(T) -> T, reach: T, [min, max]: [T; 2]) -> [T; 2] {
        let reach = if max - min < reach + reach { (max - min) / T::from_f32(16.0) } else { reach };
        let middle = self.at.greater(min + reach).lesser(max - reach);
        let (behind, ahead) = ((middle - reach).greater(min), (middle + reach).lesser(max));
        if !(behind < middle && middle < ahead) {
            return [T::ZERO; 2];
        }
        let (first, last) = (function(behind), function(ahead));
        let height = first.abs().greater(last.abs());
        if middle == self.at {
            return [(last - first) / (ahead - behind), height];
        }
        let between = function(middle);
        let early = (between - first) / (middle - behind);
        let bend = ((last - between) / (ahead - middle) - early) / (ahead - behind);
        [early + bend * ((self.at - behind) + (self.at - middle)), height]
    }
}
