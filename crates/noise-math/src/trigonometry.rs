use core::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI, SQRT_2, TAU};

use crate::Real;
use crate::lanes::{Lanes, Simd, one, unit};
use crate::polynomial::{constant, polynomial};

/// sin(2π·`turns`) for at most a quarter turn either way.
#[inline(always)]
#[expect(clippy::approx_constant, reason = "fitted coefficients")]
fn sin_quarter<S: Simd>(turns: Lanes<S>) -> Lanes<S> {
    unit!(S, {
        let ratio = polynomial(
            turns * turns,
            [
                39.7598270853191,
                -76.58117264427872,
                81.60247636892518,
                -41.34168061334652,
                6.283185280154407,
            ],
            [
                0.10089695501646812,
                -0.7177337921413454,
                3.8199280942271643,
                -15.0946416761179,
                42.058693925428685,
                -76.70585975282492,
                81.60524927607362,
                -41.341702240399755,
                6.283185307179586,
            ],
        );
        // Rounding can carry the peak one unit past 1.
        Lanes::number(-1.0).greater(Lanes::number(1.0).lesser(turns * ratio))
    })
}

impl<S: Simd> Lanes<S> {
    /// [`sin_turns`] of each lane.
    #[inline(always)]
    pub fn sin_turns(self) -> Self {
        let reduced = self - self.round();
        let size = reduced.abs();
        sin_quarter(size.lesser(Self::number(0.5) - size).copysign(reduced))
    }

    /// [`cos_turns`] of each lane.
    #[inline(always)]
    pub fn cos_turns(self) -> Self {
        sin_quarter(Self::number(0.25) - (self - self.round()).abs())
    }

    /// Radians as turns, less whole ones, by Cody and Waite's method with 2π in three parts.
    #[inline(always)]
    pub fn to_turns(self) -> Self {
        let per_radian = Self::number(1.0 / TAU);
        let whole = (self * per_radian).round();
        let rest = self
            - whole * Self::splat(constant(6.28125, 6.283185005187988))
            - whole * Self::splat(constant(0.00193023681640625, 3.0199157663446385e-7))
            - whole * Self::splat(constant(5.070363180226926e-6, 2.1561211432632476e-14));
        rest * per_radian
    }

    /// [`atan2`] of each lane and that of `x`.
    #[inline(always)]
    pub fn atan2(self, x: Self) -> Self {
        let (y, zero, unit) = (self, Self::number(0.0), Self::number(1.0));
        let steep = x.abs().lt(y.abs());
        let (small, large) = (steep.select(x.abs(), y.abs()), steep.select(y.abs(), x.abs()));
        // Halving keeps the sum below finite, and is exact for all but the tiniest values.
        let shrink = unit.lt(large).select(Self::number(0.5), unit);
        let (small, large) = (small * shrink, large * shrink);
        let past_eighth = (large * Self::number(SQRT_2 - 1.0)).lt(small);
        let above = past_eighth.select(small - large, small);
        let below = past_eighth.select(small + large, large);
        let ratio = above / below.eq(zero).select(unit, below);
        let square = ratio * ratio;
        let series = polynomial(
            square,
            [0.08520492035881333, -0.14024142841863976, 0.19991237743030146, -0.33333286563942743],
            [
                -0.01917688711906226,
                0.03923165829558719,
                -0.0508544973794026,
                0.0585814891280221,
                -0.06664511447381948,
                0.07692183190826087,
                -0.09090904578123903,
                0.11111111015256361,
                -0.14285714284666542,
                0.1999999999999552,
                -0.3333333333333333,
            ],
        );
        let octant =
            (ratio + ratio * square * series) + past_eighth.select(Self::number(FRAC_PI_4), zero);
        let quadrant = steep.select(Self::number(FRAC_PI_2) - octant, octant);
        let leftward = unit.copysign(x).lt(zero);
        leftward.select(Self::number(PI) - quadrant, quadrant).copysign(y)
    }
}

/// sin(2π·`turns`), within 2 ε of the true value for every finite argument, and never beyond ±1.
#[inline(always)]
pub fn sin_turns<T: Real>(turns: T) -> T {
    one(turns).sin_turns().get()
}

/// cos(2π·`turns`), within 2 ε of the true value for every finite argument, and never beyond ±1.
#[inline(always)]
pub fn cos_turns<T: Real>(turns: T) -> T {
    one(turns).cos_turns().get()
}

/// [`sin_turns`] and [`cos_turns`] of one angle.
#[inline(always)]
pub fn sin_cos_turns<T: Real>(turns: T) -> (T, T) {
    (sin_turns(turns), cos_turns(turns))
}

/// The sine of an angle in radians.
///
/// The error is under 4 ε up to 10⁵ in `f32` and 10⁹ in `f64`. Beyond that it grows to about the
/// spacing of the arguments, and the result stays within ±1.
#[inline(always)]
pub fn sin<T: Real>(radians: T) -> T {
    one(radians).to_turns().sin_turns().get()
}

/// The cosine of an angle in radians, as accurate as [`sin`].
#[inline(always)]
pub fn cos<T: Real>(radians: T) -> T {
    one(radians).to_turns().cos_turns().get()
}

/// [`sin`] and [`cos`] of one angle.
#[inline(always)]
pub fn sin_cos<T: Real>(radians: T) -> (T, T) {
    sin_cos_turns(one(radians).to_turns().get())
}

/// The angle of the point (`x`, `y`) in [−π, π], within 4 ε of its size.
///
/// Signed zeros behave as in IEEE 754. Two infinite arguments give NaN.
#[inline(always)]
pub fn atan2<T: Real>(y: T, x: T) -> T {
    one(y).atan2(one(x)).get()
}
