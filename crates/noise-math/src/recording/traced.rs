//! The float in which a chain is built to be recorded.

use core::cmp::Ordering;
use core::fmt;
use core::ops::{
    Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Rem, RemAssign, Sub, SubAssign,
};

use super::inputs::{self, apply};
use super::program::Primitive;
use super::{Recorded, trace};
use crate::Real;
use crate::lanes::{Job, Lanes, One};
use crate::real::sealed::Layout;

/// An `f32` that knows how it follows from a shader's parameters.
///
/// So the frequencies, shares and ranges that links work out from their settings become steps of the shader, by the
/// links' own code. A branch goes as it does at the parameters' stand-ins, and only [`trace`] records a choice.
#[derive(Clone, Copy, Debug, Default)]
pub struct Traced {
    pub(super) value: f32,
    /// Its place among the settings' steps, or 0 for a constant.
    pub(super) step: u32,
}

impl Traced {
    pub(super) const fn constant(value: f32) -> Self {
        Self { value, step: 0 }
    }

    fn lanes(self) -> Recorded<Self> {
        Lanes(inputs::wire(self))
    }
}

impl PartialEq for Traced {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value
    }
}

impl PartialOrd for Traced {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        self.value.partial_cmp(&other.value)
    }
}

impl fmt::Display for Traced {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.value.fmt(f)
    }
}

macro_rules! operators {
    ($($trait:ident $method:ident, $assigning:ident $assign:ident, |$a:ident, $b:ident| $result:expr;)*) => {$(
        impl $trait for Traced {
            type Output = Self;

            fn $method(self, $b: Self) -> Self {
                let $a = self;
                $result
            }
        }

        impl $assigning for Traced {
            fn $assign(&mut self, other: Self) {
                *self = self.$method(other);
            }
        }
    )*};
}

operators! {
    Add add, AddAssign add_assign, |a, b| apply(Primitive::Add, &[a, b]);
    Sub sub, SubAssign sub_assign, |a, b| apply(Primitive::Sub, &[a, b]);
    Mul mul, MulAssign mul_assign, |a, b| apply(Primitive::Mul, &[a, b]);
    Div div, DivAssign div_assign, |a, b| apply(Primitive::Div, &[a, b]);
    Rem rem, RemAssign rem_assign, |a, b| Self::constant(a.value % b.value);
}

impl Neg for Traced {
    type Output = Self;

    fn neg(self) -> Self {
        apply(Primitive::Neg, &[self])
    }
}

impl num_traits::Zero for Traced {
    fn zero() -> Self {
        Self::ZERO
    }

    fn is_zero(&self) -> bool {
        *self == Self::ZERO
    }
}

impl num_traits::One for Traced {
    fn one() -> Self {
        Self::ONE
    }
}

impl num_traits::Num for Traced {
    type FromStrRadixErr = num_traits::ParseFloatError;

    fn from_str_radix(text: &str, radix: u32) -> Result<Self, Self::FromStrRadixErr> {
        f32::from_str_radix(text, radix).map(Self::constant)
    }
}

macro_rules! methods {
    ($($name:ident($($operand:ident $(: $type:ty)?),*) -> $result:ty = $value:expr;)*) => {$(
        fn $name($($operand $(: $type)?),*) -> $result {
            $value
        }
    )*};
}

impl Real for Traced {
    const ZERO: Self = Self::constant(0.0);
    const HALF: Self = Self::constant(0.5);
    const ONE: Self = Self::constant(1.0);
    const NAN: Self = Self::constant(f32::NAN);
    const INFINITY: Self = Self::constant(f32::INFINITY);
    const EPSILON: Self = Self::constant(f32::EPSILON);
    const MIN_POSITIVE: Self = Self::constant(f32::MIN_POSITIVE);
    const IS_DOUBLE: bool = false;
    const IS_TRACED: bool = true;
    const ZEROS: &'static [Self] = &[Self::ZERO; 512];

    methods! {
        from_f32(value: f32) -> Self = Self::constant(value);
        from_f64(value: f64) -> Self = inputs::tagged(value);
        from_i32(value: i32) -> Self = Self::constant(value as f32);
        from_i64(value: i64) -> Self = Self::constant(value as f32);
        to_f64(self) -> f64 = inputs::tag(self);
        abs(self) -> Self = apply(Primitive::Abs, &[self]);
        sqrt(self) -> Self = apply(Primitive::Sqrt, &[self]);
        lesser(self, other: Self) -> Self = apply(Primitive::Lesser, &[self, other]);
        greater(self, other: Self) -> Self = apply(Primitive::Greater, &[self, other]);
        lesser_size(self, other: Self) -> Self = self.lesser(other);
        round_ties_even(self) -> Self = apply(Primitive::Round, &[self]);
        round_ties_even_scalar(self) -> Self = self.round_ties_even();
        copysign(self, sign: Self) -> Self = trace(&|| self.lanes().copysign(sign.lanes()));
        flip_sign(self, bits: u32) -> Self = if bits >> 31 == 1 { -self } else { self };
        is_finite(self) -> bool = self.value.is_finite();
        is_nan(self) -> bool = self.value.is_nan();
        wrapping_index(self) -> u32 = self.value.wrapping_index();
    }
}

impl Layout for Traced {
    methods! {
        float_to_word(float: Self) -> u32 = float.value.to_bits();
        word_to_float(word: u32) -> Self = Self::constant(f32::from_bits(word));
        power_of_two(self) -> Self = trace(&|| self.lanes().power_of_two());
        split_exponent(self) -> (Self, Self) =
            (trace(&|| self.lanes().split_exponent().0), trace(&|| self.lanes().split_exponent().1));
    }

    fn run_on_lanes<J: Job<Self>>(job: J) -> J::Output {
        job.run::<One<Self>>()
    }
}
