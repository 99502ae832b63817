//! The maps that keep the dimension.

use noise_core::{Error, Real, Usage};
use noise_math::array::from_fn;
use noise_math::lanes::{Lanes, Simd};
use noise_math::{Parameter, ParameterError};

use super::{MapRule, Motion};
use crate::axes::{PerAxis, check_axis};
use crate::link::checks::fits;
use crate::link::formulas::sin_cos;

/// The setting of [`shift`](crate::Compose::shift).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shift(pub(crate) PerAxis);

impl Motion for Shift {
    const SEPARABLE: bool = true;

    #[inline]
    fn check(&self, usage: Usage) -> Result<(), Error> {
        self.0.check("shift", usage, |offset| offset.check_finite("shift"))
    }

    #[inline]
    fn check_float<T: Real, const D: usize>(&self) -> Result<[T; D], Error> {
        Ok(self.0.get())
    }
}

impl<const D: usize> MapRule<D, D> for Shift {
    #[inline(always)]
    fn forward<S: Simd>(&self) -> impl Fn([Lanes<S>; D]) -> [Lanes<S>; D] {
        let offset: [S::Real; D] = self.0.get();
        move |point| from_fn(|axis| point[axis] + Lanes::splat(offset[axis]))
    }

    #[inline(always)]
    fn backward<S: Simd>(&self) -> impl Fn([Lanes<S>; D], [Lanes<S>; D]) -> [Lanes<S>; D] {
        |_, gradient| gradient
    }
}

/// The setting of [`rotate`](crate::Compose::rotate) and [`rotate_in`](crate::Compose::rotate_in).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rotation {
    pub(crate) plane: [usize; 2],
    pub(crate) angle: Parameter,
}

impl Rotation {
    /// Turns vectors by the angle, or back by it.
    #[inline(always)]
    fn turn<S: Simd, const D: usize>(&self, back: bool) -> impl Fn([Lanes<S>; D]) -> [Lanes<S>; D] {
        let ((sine, cosine), [a, b]) = (sin_cos(Lanes::splat(self.angle.get())), self.plane);
        let sine = if back { -sine } else { sine };
        let matrix: [[Lanes<S>; D]; D] = from_fn(|row| {
            from_fn(|column| match (row, column) {
                _ if row == column && (row == a || row == b) => cosine,
                _ if row == column => Lanes::number(1.0),
                _ if [row, column] == [a, b] => -sine,
                _ if [row, column] == [b, a] => sine,
                _ => Lanes::number(0.0),
            })
        });
        // Iterators would take most of the time of a debug build.
        move |vector| {
            let (mut turned, mut entry) = ([Lanes::number(-0.0); D], 0);
            while entry < D * D {
                let (row, column) = (entry / D, entry % D);
                turned[row] = turned[row] + matrix[row][column] * vector[column];
                entry += 1;
            }
            turned
        }
    }
}

impl Motion for Rotation {
    const MONOTONE: bool = true;

    #[inline]
    fn mixed(&self) -> u8 {
        1 << (self.plane[0] % 4) | 1 << (self.plane[1] % 4)
    }

    #[inline]
    fn check(&self, usage: Usage) -> Result<(), Error> {
        usage.refuse_tiling("rotate")?;
        let [a, b] = self.plane;
        check_axis("rotate", a.max(b), usage)?;
        if a == b {
            return Err(ParameterError::new(
                "the second axis",
                [0.0, 1.0, 2.0, 3.0][b],
                "different from the first",
            )
            .into());
        }
        Ok(self.angle.check_finite("angle")?)
    }

    #[inline]
    fn check_float<T: Real, const D: usize>(&self) -> Result<[T; D], Error> {
        fits::<T>("angle", self.angle).map(|_| [T::ZERO; D])
    }
}

impl<const D: usize> MapRule<D, D> for Rotation {
    #[inline(always)]
    fn forward<S: Simd>(&self) -> impl Fn([Lanes<S>; D]) -> [Lanes<S>; D] {
        self.turn(false)
    }

    #[inline(always)]
    fn backward<S: Simd>(&self) -> impl Fn([Lanes<S>; D], [Lanes<S>; D]) -> [Lanes<S>; D] {
        let turn_back = self.turn(true);
        move |_, gradient| turn_back(gradient)
    }
}

/// The setting of [`polar`](crate::Compose::polar).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Polar;

impl Motion for Polar {
    #[inline]
    fn check(&self, usage: Usage) -> Result<(), Error> {
        usage.refuse_tiling("polar")?;
        usage.require_dimensions("polar", 2)
    }
}

// `1 % D` is the second axis. One dimension is refused, but must compile.
impl<const D: usize> MapRule<D, D> for Polar {
    #[inline(always)]
    fn forward<S: Simd>(&self) -> impl Fn([Lanes<S>; D]) -> [Lanes<S>; D] {
        #[inline(always)]
        |mut point| {
            let ((sine, cosine), radius) = (sin_cos(point[0]), point[1 % D]);
            (point[0], point[1 % D]) = (radius * cosine, radius * sine);
            point
        }
    }

    #[inline(always)]
    fn backward<S: Simd>(&self) -> impl Fn([Lanes<S>; D], [Lanes<S>; D]) -> [Lanes<S>; D] {
        #[inline(always)]
        |point, mut gradient| {
            let ((sine, cosine), x, y) = (sin_cos(point[0]), gradient[0], gradient[1 % D]);
            (gradient[0], gradient[1 % D]) =
                (point[1 % D] * (y * cosine - x * sine), x * cosine + y * sine);
            gradient
        }
    }
}
