//! The maps that keep the dimension.

use noise_basis::{Error, Real, Usage};
use noise_math::array::from_fn;
use noise_math::{Parameter, ParameterError, sin_cos};

use super::{Motion, PointMap};
use crate::axes::{PerAxis, check_axis};
use crate::link::checks::fits;
#[cfg(feature = "_record")]
use crate::link::recorded::{self, Point};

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

impl<T: Real, const D: usize> PointMap<T, D, D> for Shift {
    #[inline(always)]
    fn forward(&self) -> impl Fn([T; D]) -> [T; D] {
        let offset: [T; D] = self.0.get();
        move |point| from_fn(|axis| point[axis] + offset[axis])
    }

    #[inline(always)]
    fn backward(&self) -> impl Fn([T; D], [T; D]) -> [T; D] {
        |_, gradient| gradient
    }

    #[cfg(feature = "_record")]
    fn record(&self, point: Point<T, D>) -> Point<T, D> {
        let offset: [T; D] = self.0.get();
        from_fn(|axis| point[axis] + recorded::of(offset[axis]))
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
    fn turn<T: Real, const D: usize>(&self, back: bool) -> impl Fn([T; D]) -> [T; D] {
        let ((sine, cosine), [a, b]) = (sin_cos::<T>(self.angle.get()), self.plane);
        let sine = if back { -sine } else { sine };
        let matrix: [[T; D]; D] = from_fn(|row| {
            from_fn(|column| match (row, column) {
                _ if row == column && (row == a || row == b) => cosine,
                _ if row == column => T::ONE,
                _ if [row, column] == [a, b] => -sine,
                _ if [row, column] == [b, a] => sine,
                _ => T::ZERO,
            })
        });
        // Iterators would take most of the time of a debug build.
        move |vector| {
            let (mut turned, mut entry) = ([-T::ZERO; D], 0);
            while entry < D * D {
                let (row, column) = (entry / D, entry % D);
                turned[row] += matrix[row][column] * vector[column];
                entry += 1;
            }
            turned
        }
    }
}

impl Motion for Rotation {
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

impl<T: Real, const D: usize> PointMap<T, D, D> for Rotation {
    #[inline(always)]
    fn forward(&self) -> impl Fn([T; D]) -> [T; D] {
        self.turn(false)
    }

    #[inline(always)]
    fn backward(&self) -> impl Fn([T; D], [T; D]) -> [T; D] {
        let turn_back = self.turn(true);
        move |_, gradient| turn_back(gradient)
    }

    #[cfg(feature = "_record")]
    fn record(&self, point: Point<T, D>) -> Point<T, D> {
        let images: [[T; D]; D] =
            from_fn(|axis| self.turn(false)(from_fn(|other| T::from_i32((other == axis).into()))));
        from_fn(|row| {
            (0..D).fold(recorded::of(T::ZERO), |sum, axis| {
                sum + recorded::of(images[axis][row]) * point[axis]
            })
        })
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
impl<T: Real, const D: usize> PointMap<T, D, D> for Polar {
    #[inline(always)]
    fn forward(&self) -> impl Fn([T; D]) -> [T; D] {
        #[inline(always)]
        |mut point| {
            let ((sine, cosine), radius) = (sin_cos(point[0]), point[1 % D]);
            (point[0], point[1 % D]) = (radius * cosine, radius * sine);
            point
        }
    }

    #[inline(always)]
    fn backward(&self) -> impl Fn([T; D], [T; D]) -> [T; D] {
        #[inline(always)]
        |point, mut gradient| {
            let ((sine, cosine), x, y) = (sin_cos(point[0]), gradient[0], gradient[1 % D]);
            (gradient[0], gradient[1 % D]) =
                (point[1 % D] * (y * cosine - x * sine), x * cosine + y * sine);
            gradient
        }
    }

    #[cfg(feature = "_record")]
    fn record(&self, mut point: Point<T, D>) -> Point<T, D> {
        [point[0], point[1 % D]] = recorded::on_circle(point[1 % D], point[0]);
        point
    }
}
