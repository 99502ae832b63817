//! The slope of a user's closure, by differences.

use noise_core::Real;
use noise_core::machinery::{Stencil, probe_reach};
use noise_math::lanes::one;

/// Whether rounding in numbers of this size can take 0.05% from a slope, over the usual step.
#[inline(always)]
pub(crate) fn blurs<T: Real>(size: T, slope: T) -> bool {
    size * T::EPSILON * T::from_f32(2048.0) > probe_reach(T::ZERO) * slope.abs()
}

/// Where the slope of a function is wanted.
#[derive(Clone, Copy)]
pub(crate) struct Probe<T> {
    pub(crate) at: T,
    /// The function is not called outside these, unless `at` is itself outside.
    pub(crate) bounds: [T; 2],
    /// The size of the numbers that it is meant for. Up to 1, the step is never lengthened.
    pub(crate) span: T,
}

impl<T: Real> Probe<T> {
    #[inline(always)]
    pub(crate) fn slope(self, function: impl Fn(T) -> T) -> T {
        let usual = self.by_usual_step(&function);
        if usual.is_nan() { self.carefully(&function, false) } else { usual }
    }

    /// The slope, or NaN where it must be found [`carefully`](Self::carefully). A loop of these runs on vectors.
    #[inline(always)]
    pub(crate) fn by_usual_step(self, function: impl Fn(T) -> T) -> T {
        let (stencil, [min, max]) = (Stencil::around(one(self.at)), self.bounds);
        let (behind, ahead) = (stencil.behind.get(), stencil.ahead.get());
        if min <= behind && ahead <= max && !blurs(self.at.abs(), T::ONE) {
            let last = function(ahead);
            let slope = stencil.slope(one(last - function(behind))).get();
            if slope.is_finite() && !self.is_blurred([slope, last.abs()]) {
                return slope;
            }
        }
        T::NAN
    }

    /// Whether the usual step is too short for these large numbers.
    #[inline(always)]
    fn is_blurred(self, [slope, height]: [T; 2]) -> bool {
        blurs(self.at.abs(), T::ONE)
            || (self.span > T::ONE && blurs(height, T::ONE) && blurs(height, slope))
    }

    /// The slope near a bound, or where rounding blurs it; `is_blurred` says that it is known to.
    #[cold]
    #[inline(never)]
    pub(crate) fn carefully(mut self, function: &dyn Fn(T) -> T, is_blurred: bool) -> T {
        if !self.at.is_finite() {
            return T::NAN;
        }
        if !(self.bounds[0]..=self.bounds[1]).contains(&self.at) {
            self.bounds = [-T::INFINITY, T::INFINITY];
        }
        let usual = self.where_finite(function, probe_reach(self.at));
        let better = if is_blurred || self.is_blurred(usual) {
            self.by_long_steps(function, usual[0])
        } else {
            self.by_short_step(function)
        };
        better.unwrap_or(usual[0])
    }

    /// Large numbers need a long step, and fine features a short one. So the step shrinks until three
    /// in a row agree with each other, and with the usual step as far as its rounding allows.
    fn by_long_steps(self, function: &dyn Fn(T) -> T, usual: T) -> Option<T> {
        /// No simple fraction, so that a staircase does not look the same at each step.
        const SHRINK: f32 = 0.375;
        let (shortest, width) = (probe_reach(self.at), self.bounds[1] - self.bounds[0]);
        let longest = self.span.greater(self.at.abs()) / T::from_f32(32.0);
        let (mut reach, mut before, mut agreed) = (longest.lesser(width * T::HALF), T::NAN, None);
        while reach > shortest && reach.is_finite() {
            let [slope, height] = self.where_finite(function, reach);
            let rounding = T::EPSILON * (height + height + (self.at * slope).abs());
            let agrees =
                (slope - before).abs() <= slope.abs() / T::from_f32(256.0) + rounding / reach;
            if agrees
                && agreed.is_some()
                && (slope - usual).abs() <= rounding / shortest + slope.abs() / T::from_f32(256.0)
            {
                return agreed;
            }
            // Richardson's extrapolation: the error goes as the square of the step.
            let excess = T::from_f32(SHRINK * SHRINK / (1.0 - SHRINK * SHRINK));
            agreed = agrees.then(|| slope + (slope - before) * excess);
            (before, reach) = (slope, reach * T::from_f32(SHRINK));
        }
        None
    }

    /// A function such as a root bends most at a bound, so near one a step should be short beside the gap.
    fn by_short_step(self, function: &dyn Fn(T) -> T) -> Option<T> {
        let gap = (self.at - self.bounds[0]).lesser(self.bounds[1] - self.at);
        let reach = gap.lesser(probe_reach(self.at)) / T::from_f32(16.0);
        let [slope, height] = self.within(function, reach, self.bounds);
        let rounding = T::EPSILON * (height + (self.at * slope).abs());
        (rounding * T::from_f32(1024.0) < reach * slope.abs() && slope.is_finite()).then_some(slope)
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
