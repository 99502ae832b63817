//! Terraces: from each level the ground rises as a parabola, ever more steeply, to the next.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use noise_basis::{Error, Profile, Real, Usage};
use noise_math::Parameter;

use super::curve::check_knots;
use super::sealed::{Curve, Settings};
use super::segments::{Knot, Piecewise};
use super::{Output, band, per_range};
use crate::axes::check_count;
#[cfg(feature = "_record")]
use crate::link::recorded::{self, Recorded};

/// The setting of [`terrace`](crate::Compose::terrace), given its levels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Terraces<K>(K);

/// The setting of [`terrace`](crate::Compose::terrace), given the number of levels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct EvenTerraces {
    levels: u32,
    inverted: bool,
}

/// The levels of [`terrace`](crate::Compose::terrace): their number, or a rising list. The trait is sealed.
///
/// An array is held in place. A slice or a `Vec` needs the `alloc` feature.
#[diagnostic::on_unimplemented(note = "give the number of levels as a `u32`, or a list of them")]
pub trait Levels: sealed::Sealed {
    /// The setting that they make.
    type Terraces;

    /// Converts to that.
    fn into_terraces(self) -> Self::Terraces;
}

mod sealed {
    pub trait Sealed {}
}

/// The tangents of a piece, by whether it is inverted.
const TANGENTS: [[Parameter; 2]; 2] =
    [[Parameter::new(0.0), Parameter::new(2.0)], [Parameter::new(2.0), Parameter::new(0.0)]];

const fn knot_at(level: f64) -> Knot {
    Knot { tangents: TANGENTS[0], ..Knot::new(level, level) }
}

impl EvenTerraces {
    pub(crate) const fn new(levels: u32) -> Self {
        Self { levels, inverted: false }
    }
}

impl sealed::Sealed for u32 {}

impl Levels for u32 {
    type Terraces = EvenTerraces;

    #[inline]
    fn into_terraces(self) -> EvenTerraces {
        EvenTerraces::new(self)
    }
}

impl<V: Into<f64>, const N: usize> sealed::Sealed for [V; N] {}

impl<V: Into<f64>, const N: usize> Levels for [V; N] {
    type Terraces = Terraces<[Knot; N]>;

    #[inline]
    fn into_terraces(self) -> Self::Terraces {
        Terraces(self.map(|level| knot_at(level.into())))
    }
}

#[cfg(feature = "alloc")]
macro_rules! listed {
    ($($list:ty),*) => {$(
        impl<V: Into<f64> + Copy> sealed::Sealed for $list {}

        impl<V: Into<f64> + Copy> Levels for $list {
            type Terraces = Terraces<Vec<Knot>>;

            fn into_terraces(self) -> Self::Terraces {
                Terraces(self.iter().map(|&level| knot_at(level.into())).collect())
            }
        }
    )*};
}
#[cfg(feature = "alloc")]
listed!(&[V], &Vec<V>, Vec<V>);

impl<N, K: AsMut<[Knot]>> Output<N, Terraces<K>> {
    /// Sets whether each terrace is steepest at its foot and rounds off to the next level, like a mesa.
    #[inline]
    pub fn inverted(mut self, inverted: bool) -> Self {
        self.curve
            .0
            .as_mut()
            .iter_mut()
            .for_each(|knot| knot.tangents = TANGENTS[usize::from(inverted)]);
        self
    }
}

impl<N> Output<N, EvenTerraces> {
    /// Sets whether each terrace is steepest at its foot and rounds off to the next level, like a mesa.
    #[inline]
    pub fn inverted(mut self, inverted: bool) -> Self {
        self.curve.inverted = inverted;
        self
    }
}

impl<K: AsRef<[Knot]>> Settings for Terraces<K> {
    #[inline]
    fn source_usage(&self, usage: Usage) -> Usage {
        usage.with_range_reader(None)
    }

    #[inline]
    fn check(&self) -> Result<(), Error> {
        check_knots(self.knots(), ["the number of levels", "a level"])
    }
}

impl<K: AsRef<[Knot]>> Piecewise for Terraces<K> {
    #[inline(always)]
    fn knots(&self) -> &[Knot] {
        self.0.as_ref()
    }
}

impl Settings for EvenTerraces {
    #[inline]
    fn source_usage(&self, usage: Usage) -> Usage {
        usage.with_range_reader(Some("terrace"))
    }

    #[inline]
    fn check(&self) -> Result<(), Error> {
        Ok(check_count("levels", self.levels, 2..=65_536, "from 2 to 65536")?)
    }
}

impl EvenTerraces {
    /// From a value to the curve there, and its slope.
    #[inline(always)]
    fn jet<T: Real>(&self, source: &Profile<T>) -> impl Fn(T) -> [T; 2] + use<T> {
        let (pieces, per_range) =
            (T::from_i32(self.levels.wrapping_sub(1) as i32), per_range(source));
        let (min, max, inverted) = (source.min(), source.max(), self.inverted);
        let rise = (max - min) / pieces;
        move |value| {
            let share = T::ONE.lesser(T::ZERO.greater((value - min) * per_range));
            let piece = band(share, pieces);
            let t = share * pieces - piece;
            let from_level = if inverted { T::ONE - t } else { t };
            let shaped = if inverted { T::ONE - from_level * from_level } else { t * t };
            let slope = if value < min || value > max { T::ZERO } else { from_level + from_level };
            [max.lesser(min + (piece + shaped) * rise), slope]
        }
    }
}

impl<T: Real> Curve<T> for EvenTerraces {
    const READS_PROFILE: bool = true;

    #[inline(always)]
    fn value(&self, source: &Profile<T>) -> impl Fn(T) -> T {
        let jet = self.jet(source);
        move |value| jet(value)[0]
    }

    #[inline(always)]
    fn slope(&self, source: &Profile<T>) -> impl Fn(T) -> T {
        let jet = self.jet(source);
        move |value| jet(value)[1]
    }

    #[inline]
    fn profile(&self, source: &Profile<T>) -> Profile<T> {
        super::moments::after(source, [source.min(), source.max()], &self.value(source))
    }

    #[cfg(feature = "_record")]
    fn record(&self, source: &Profile<T>, value: Recorded<T>) -> Recorded<T> {
        let pieces = T::from_i32(self.levels.wrapping_sub(1) as i32);
        let [min, max, one, count] = [source.min(), source.max(), T::ONE, pieces].map(recorded::of);
        let share = recorded::saturated((value - min) * recorded::of(per_range(source)));
        let piece = recorded::band(share, pieces);
        let t = share * count - piece;
        let shaped = if self.inverted { one - (one - t) * (one - t) } else { t * t };
        max.lesser(min + (piece + shaped) * ((max - min) / count))
    }
}
