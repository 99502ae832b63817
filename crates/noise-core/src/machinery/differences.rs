//! The central difference that every path takes, for a function whose slope is not known.

use noise_math::Real;
use noise_math::lanes::{Lanes, Simd, one};

/// The places on either side of a coordinate at which a function is sampled for its slope.
#[derive(Clone, Copy)]
#[expect(missing_debug_implementations, reason = "a register has none")]
pub struct Stencil<S: Simd> {
    /// The place below the coordinate.
    pub behind: Lanes<S>,
    /// The place above it.
    pub ahead: Lanes<S>,
}

impl<S: Simd> Stencil<S> {
    /// The places for this coordinate.
    #[inline(always)]
    pub fn around(centre: Lanes<S>) -> Self {
        let reach = reach(centre);
        Self { behind: centre - reach, ahead: centre + reach }
    }

    /// The slope of a function that rises by so much from behind to ahead.
    #[inline(always)]
    pub fn slope(self, rise: Lanes<S>) -> Lanes<S> {
        rise / (self.ahead - self.behind)
    }
}

#[inline(always)]
fn reach<S: Simd>(centre: Lanes<S>) -> Lanes<S> {
    // About the cube root of ε, which balances rounding against curvature for features 1 across.
    let step = Lanes::number(if S::Real::IS_DOUBLE { 1.0 / 262_144.0 } else { 1.0 / 512.0 });
    step.greater(centre.abs() * Lanes::splat(S::Real::EPSILON))
}

/// How far a [`Stencil`] looks to each side of a coordinate.
#[inline(always)]
pub fn probe_reach<T: Real>(coordinate: T) -> T {
    reach(one(coordinate)).get()
}
