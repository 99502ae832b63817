//! Terraces: from each level the ground rises as a parabola, ever more steeply, to the next.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use noise_core::{Error, Profile, Real};
use noise_math::Parameter;
use noise_math::lanes::Lanes;

use super::curve::check_knots;
use super::segments::{self, Knot};
use super::{Output, moments};
use crate::axes::check_count;
use crate::link::formulas::{band, range, saturated};
use crate::link::rule::{Lane, Partials, Pointwise, RangeUse, Rule};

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

impl<K: AsRef<[Knot]>> Terraces<K> {
    #[inline(always)]
    pub(super) fn knots(&self) -> &[Knot] {
        self.0.as_ref()
    }
}

impl<K: AsRef<[Knot]>> Pointwise<1> for Terraces<K> {
    const RANGES: [RangeUse<Self>; 1] = [RangeUse::Ignored];

    #[inline]
    fn check(&self) -> Result<(), Error> {
        check_knots(self.knots(), ["the number of levels", "a level"])
    }

    #[inline]
    fn profile<T: Real>(&self, [source]: &[Profile<T>; 1]) -> Profile<T> {
        segments::profile(self.knots(), source)
    }
}

impl Rule<1> for EvenTerraces {
    #[inline(always)]
    fn rule<S: Lane>(
        &self,
        [source]: &[Profile<S::Real>; 1],
    ) -> impl Fn([Lanes<S>; 1]) -> Partials<S, 1> {
        let ([min, max, per_range], inverted) = (range(source), self.inverted);
        let pieces = Lanes::splat(S::Real::from_i32(self.levels.wrapping_sub(1) as i32));
        let rise = (max - min) / pieces;
        #[inline(always)]
        move |[value]| {
            let (share, unit) = (saturated((value - min) * per_range), Lanes::number(1.0));
            let piece = band(share, pieces);
            let t = share * pieces - piece;
            let from_level = if inverted { unit - t } else { t };
            let shaped = if inverted { unit - from_level * from_level } else { t * t };
            let is_held = value.lt(min) | max.lt(value);
            let slope = is_held.select(Lanes::number(0.0), from_level + from_level);
            (max.lesser(min + (piece + shaped) * rise), [slope])
        }
    }
}

impl Pointwise<1> for EvenTerraces {
    const RANGES: [RangeUse<Self>; 1] = [RangeUse::Read(|_| "terrace")];

    #[inline]
    fn check(&self) -> Result<(), Error> {
        Ok(check_count("levels", self.levels, 2..=65_536, "from 2 to 65536")?)
    }

    #[inline]
    fn profile<T: Real>(&self, operands @ [source]: &[Profile<T>; 1]) -> Profile<T> {
        moments::after(source, [source.min(), source.max()], &self.value(operands))
    }
}
