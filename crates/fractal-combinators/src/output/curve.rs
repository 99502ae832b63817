//! A curve through control points.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use noise_core::{Error, Profile, Real};
use noise_math::{Parameter, ParameterError};

use super::segments::{self, Knot, smooth};
use crate::axes::check_count;
use crate::link::rule::{Pointwise, RangeUse};

/// The setting of [`curve`](crate::Compose::curve), with the points as they were given.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spline<K>(K);

/// Pairs of an input and an output, for [`curve`](crate::Compose::curve). The trait is sealed.
///
/// An array is held in place. A slice or a `Vec`, for points that are known only at run time, needs the
/// `alloc` feature.
pub trait ControlPoints: sealed::Sealed {
    /// How the curve holds them.
    type Knots: AsRef<[Knot]>;

    /// The curve through them.
    fn into_spline(self) -> Spline<Self::Knots>;
}

mod sealed {
    pub trait Sealed {}
}

impl<const N: usize> Spline<[Knot; N]> {
    pub(crate) const fn through(points: [[f64; 2]; N]) -> Self {
        let (mut knots, mut index) = ([Knot::new(0.0, 0.0); N], 0);
        while index < N {
            (knots[index], index) = (Knot::new(points[index][0], points[index][1]), index + 1);
        }
        smooth(&mut knots);
        Self(knots)
    }
}

impl<V: Into<f64>, const N: usize> sealed::Sealed for [[V; 2]; N] {}

impl<V: Into<f64>, const N: usize> ControlPoints for [[V; 2]; N] {
    type Knots = [Knot; N];

    #[inline]
    fn into_spline(self) -> Spline<Self::Knots> {
        Spline::through(self.map(|point| point.map(Into::into)))
    }
}

#[cfg(feature = "alloc")]
macro_rules! listed {
    ($($list:ty),*) => {$(
        impl<V: Into<f64> + Copy> sealed::Sealed for $list {}

        impl<V: Into<f64> + Copy> ControlPoints for $list {
            type Knots = Vec<Knot>;

            fn into_spline(self) -> Spline<Self::Knots> {
                let mut knots: Vec<Knot> = self.iter().map(|&[x, y]| Knot::new(x.into(), y.into())).collect();
                smooth(&mut knots);
                Spline(knots)
            }
        }
    )*};
}
#[cfg(feature = "alloc")]
listed!(&[[V; 2]], &Vec<[V; 2]>, Vec<[V; 2]>);

const WITHIN: &str = "finite, and within ±1e38";

/// Checks knots. The names are those of their number, and of each one's x.
pub(super) fn check_knots(knots: &[Knot], names: [&'static str; 2]) -> Result<(), Error> {
    check_places(knots.iter().map(|knot| knot.x), names)?;
    for knot in knots {
        knot.y.check("a control point's output", -1e38..=1e38, WITHIN)?;
    }
    Ok(())
}

/// Checks the x of knots alone.
#[inline]
pub(crate) fn check_places(
    places: impl ExactSizeIterator<Item = Parameter>,
    [count, name]: [&'static str; 2],
) -> Result<(), Error> {
    let len = u32::try_from(places.len()).unwrap_or(u32::MAX);
    check_count(count, len, 2..=65_536, "from 2 to 65536")?;
    let mut before = Parameter::new(f64::NEG_INFINITY);
    for place in places {
        place.check(name, -1e38..=1e38, WITHIN)?;
        if !before.is_below(place) {
            return Err(ParameterError::new(name, place.get(), "above the one before").into());
        }
        before = place;
    }
    Ok(())
}

impl<K: AsRef<[Knot]>> Spline<K> {
    #[inline(always)]
    pub(super) fn knots(&self) -> &[Knot] {
        self.0.as_ref()
    }
}

impl<K: AsRef<[Knot]>> Pointwise<1> for Spline<K> {
    const RANGES: [RangeUse<Self>; 1] = [RangeUse::Ignored];

    #[inline]
    fn check(&self) -> Result<(), Error> {
        check_knots(self.knots(), ["the number of control points", "a control point's input"])
    }

    #[inline]
    fn profile<T: Real>(&self, [source]: &[Profile<T>; 1]) -> Profile<T> {
        #[cfg(feature = "_record")]
        if const { T::IS_TRACED } {
            return segments::profile(&segments::resmoothed::<T>(self.knots()), source);
        }
        segments::profile(self.knots(), source)
    }
}
