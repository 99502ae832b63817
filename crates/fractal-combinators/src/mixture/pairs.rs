//! The lists of pairs that `spline` and `blend_many` take.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use noise_math::Parameter;

use super::members::{Checked, Member};
use crate::Operand;

/// Pairs of an input and a number or noise, for [`spline`](crate::Compose::spline).
///
/// A tuple of 2 to 12 pairs may mix types. An array or a `Vec` has any number, of one type.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a list of knots",
    note = "write pairs of an input and a number or noise, as in `((-0.5, 0), (0.5, Perlin))`"
)]
pub trait Knots<Marker> {
    /// How a spline holds the inputs.
    type Places: AsRef<[Parameter]>;
    /// How it holds the values.
    type Values: Checked;

    /// Converts to those.
    fn into_knots(self) -> (Self::Places, Self::Values);
}

/// Pairs of a noise and its weight, for [`blend_many`](crate::Compose::blend_many). Either may be a number.
///
/// A tuple of 1 to 12 pairs may mix types. An array or a `Vec` has any number, of one type.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a list of noises with weights",
    note = "write pairs of a noise and its weight, as in `((Perlin, 0.2), (Simplex, Value))`"
)]
pub trait WeightedNoises<Marker> {
    /// How a blend holds them.
    type Pairs: Checked;

    /// Converts to their number and that.
    fn into_pairs(self) -> (usize, Self::Pairs);
}

type Pair<A, B> = (Member<A>, Member<B>);

#[inline]
fn place(input: impl Into<f64>) -> Parameter {
    Parameter::new(input.into())
}

#[inline]
fn pair<M, A: Operand<M>, N, B: Operand<N>>((noise, weight): (A, B)) -> Pair<A::Source, B::Source> {
    (Member(noise.into_operand()), Member(weight.into_operand()))
}

impl<X: Into<f64> + Copy, M, V: Operand<M>, const K: usize> Knots<M> for [(X, V); K] {
    type Places = [Parameter; K];
    type Values = [Member<V::Source>; K];

    #[inline]
    fn into_knots(self) -> (Self::Places, Self::Values) {
        (self.each_ref().map(|knot| place(knot.0)), self.map(|knot| Member(knot.1.into_operand())))
    }
}

#[cfg(feature = "alloc")]
impl<X: Into<f64>, M, V: Operand<M>> Knots<M> for Vec<(X, V)> {
    type Places = Vec<Parameter>;
    type Values = Vec<Member<V::Source>>;

    fn into_knots(self) -> (Self::Places, Self::Values) {
        let mut knots = (Vec::new(), Vec::new());
        for (input, value) in self {
            knots.0.push(place(input));
            knots.1.push(Member(value.into_operand()));
        }
        knots
    }
}

impl<M, A: Operand<M>, N, B: Operand<N>, const K: usize> WeightedNoises<(M, N)> for [(A, B); K] {
    type Pairs = [Pair<A::Source, B::Source>; K];

    #[inline]
    fn into_pairs(self) -> (usize, Self::Pairs) {
        (K, self.map(pair))
    }
}

#[cfg(feature = "alloc")]
impl<M, A: Operand<M>, N, B: Operand<N>> WeightedNoises<(M, N)> for Vec<(A, B)> {
    type Pairs = Vec<Pair<A::Source, B::Source>>;

    fn into_pairs(self) -> (usize, Self::Pairs) {
        let mut pairs = Vec::new();
        for given in self {
            pairs.push(pair(given));
        }
        (pairs.len(), pairs)
    }
}

/// `(a, (b, c))` of `[a] [b] [c]`, as a type or as a value.
macro_rules! nested {
    ([$($last:tt)*]) => { $($last)* };
    ([$($first:tt)*] $($rest:tt)+) => { ($($first)*, nested!($($rest)+)) };
}

/// Implements both traits for a tuple of pairs, and for every shorter one.
macro_rules! tuples {
    () => {};
    (@one $(($item:ident $M:ident $A:ident $N:ident $B:ident))+) => {
        impl<$($A: Into<f64>, $N, $B: Operand<$N>),+> Knots<($($N,)+)> for ($(($A, $B),)+) {
            type Places = [Parameter; [$(stringify!($item)),+].len()];
            type Values = nested!($([Member<$B::Source>])+);

            #[inline]
            fn into_knots(self) -> (Self::Places, Self::Values) {
                let ($($item,)+) = self;
                ([$(place($item.0)),+], nested!($([Member($item.1.into_operand())])+))
            }
        }

        impl<$($M, $A: Operand<$M>, $N, $B: Operand<$N>),+> WeightedNoises<($(($M, $N),)+)> for ($(($A, $B),)+) {
            type Pairs = nested!($([Pair<$A::Source, $B::Source>])+);

            #[inline]
            fn into_pairs(self) -> (usize, Self::Pairs) {
                let ($($item,)+) = self;
                ([$(stringify!($item)),+].len(), nested!($([pair($item)])+))
            }
        }
    };
    ($first:tt $($rest:tt)*) => {
        tuples!(@one $first $($rest)*);
        tuples!($($rest)*);
    };
}

tuples! {
    (a M0 A0 N0 B0) (b M1 A1 N1 B1) (c M2 A2 N2 B2) (d M3 A3 N3 B3) (e M4 A4 N4 B4) (f M5 A5 N5 B5)
    (g M6 A6 N6 B6) (h M7 A7 N7 B7) (i M8 A8 N8 B8) (j M9 A9 N9 B9) (k M10 A10 N10 B10) (l M11 A11 N11 B11)
}
