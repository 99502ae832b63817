//! The operations of a vector as primitives, and the rule for each one's slopes.

use core::array::from_fn;
use core::marker::PhantomData;

use super::inputs;
use super::program::Primitive::{self, *};
use super::program::Type;
use super::tape::Wire;
use crate::Real;
use crate::lanes::{Simd, Table};

const SIGN: u32 = 1 << 31;
const FRACTION_BITS: u32 = 23;

/// One lane of `f32` that is written to the tape. `T` must be [`Traced`](super::Traced) when it is used.
#[derive(Clone, Copy, Debug)]
pub struct Recorder<T>(PhantomData<T>);

fn unary(primitive: Primitive, a: Wire) -> Wire {
    Wire::apply(primitive, &[a])
}

fn binary(primitive: Primitive, a: Wire, b: Wire) -> Wire {
    Wire::apply(primitive, &[a, b])
}

fn word(bits: u32) -> Wire {
    Wire::constant(bits, Type::Word)
}

fn choice(condition: Wire, yes: Wire, no: Wire) -> Wire {
    Wire::apply(Select, &[condition, yes, no])
}

/// A slope times a rate. What is level stays so, even if the rate is not finite.
pub(super) fn scaled(slope: Wire, rate: Wire) -> Wire {
    if slope.bits() == Some(0) { slope } else { binary(Mul, slope, rate) }
}

/// `value`, with the slopes that `rule` makes from those of two operands.
fn sloped(value: Wire, [a, b]: [Wire; 2], rule: &dyn Fn(Wire, Wire) -> Wire) -> Wire {
    if !a.moves() && !b.moves() {
        return value;
    }
    let (of_a, of_b) = (a.slopes(), b.slopes());
    value.with_slopes(from_fn(|axis| rule(of_a[axis], of_b[axis])))
}

fn with_sign(size: Wire, sign: Wire) -> Wire {
    let [size, sign] =
        [(size, !SIGN), (sign, SIGN)].map(|(a, mask)| binary(And, unary(ToBits, a), word(mask)));
    unary(FromBits, binary(Or, size, sign))
}

/// An operation on floats. One of a single operand takes it twice.
#[inline(never)]
fn arithmetic(primitive: Primitive, a: Wire, b: Wire) -> Wire {
    let value = if matches!(primitive, Neg | Abs | Sqrt) {
        unary(primitive, a)
    } else {
        binary(primitive, a, b)
    };
    sloped(value, [a, b], &|da, db| match primitive {
        Add | Sub => binary(primitive, da, db),
        Mul => binary(Add, scaled(da, b), scaled(db, a)),
        Div => binary(Div, binary(Sub, da, scaled(db, value)), b),
        Lesser => choice(binary(Lt, a, b), da, db),
        Greater => choice(binary(Lt, b, a), da, db),
        Neg if da.bits() == Some(0) => da,
        Neg => unary(Neg, da),
        Abs => binary(Mul, da, with_sign(Wire::float(1.0), a)),
        _ => {
            let (zero, rate) = (Wire::float(0.0), binary(Div, Wire::float(0.5), value));
            binary(Mul, da, choice(binary(Eq, value, zero), zero, rate))
        }
    })
}

#[inline(never)]
fn copysign(a: Wire, b: Wire) -> Wire {
    let sign = |of: Wire| with_sign(Wire::float(1.0), of);
    sloped(with_sign(a, b), [a, a], &|da, _| binary(Mul, da, binary(Mul, sign(a), sign(b))))
}

#[inline(never)]
fn select(condition: Wire, yes: Wire, no: Wire) -> Wire {
    sloped(choice(condition, yes, no), [yes, no], &|yes, no| choice(condition, yes, no))
}

/// The mantissa in [√½, √2), and the exponent.
fn split(a: Wire) -> [Wire; 2] {
    let lowest = core::f32::consts::FRAC_1_SQRT_2.to_bits();
    let moved = binary(Add, unary(ToBits, a), word(1_f32.to_bits() - lowest));
    let fraction = binary(And, moved, word((1 << FRACTION_BITS) - 1));
    let mantissa = unary(FromBits, binary(Add, fraction, word(lowest)));
    let exponent = unary(Signed, binary(Sub, binary(Shr, moved, word(FRACTION_BITS)), word(127)));
    [sloped(mantissa, [a, a], &|da, _| binary(Mul, da, binary(Div, mantissa, a))), exponent]
}

fn power_of_two(a: Wire) -> Wire {
    let biased = binary(Add, a, Wire::float(((1 << FRACTION_BITS) + 127) as f32));
    unary(FromBits, binary(Shl, unary(ToBits, biased), word(FRACTION_BITS)))
}

macro_rules! operations {
    ($($name:ident($($operand:ident),*) = $value:expr;)*) => {$(
        #[inline]
        fn $name($($operand: Wire),*) -> Wire {
            $value
        }
    )*};
}

impl<T: Real> Simd for Recorder<T> {
    type Real = T;
    type Part = Self;
    type Short = Self;
    type Floats = Wire;
    type Words = Wire;
    type Mask = Wire;
    const LEN: usize = 1;
    const PICKS: bool = false;

    operations! {
        pick(table, _places) = table;
        add(a, b) = arithmetic(Add, a, b);
        sub(a, b) = arithmetic(Sub, a, b);
        mul(a, b) = arithmetic(Mul, a, b);
        div(a, b) = arithmetic(Div, a, b);
        lesser(a, b) = arithmetic(Lesser, a, b);
        greater(a, b) = arithmetic(Greater, a, b);
        neg(a) = arithmetic(Neg, a, a);
        abs(a) = arithmetic(Abs, a, a);
        sqrt(a) = arithmetic(Sqrt, a, a);
        copysign(a, b) = copysign(a, b);
        round(a) = unary(Round, a);
        mantissa(a) = split(a)[0];
        exponent(a) = split(a)[1];
        power_of_two(a) = power_of_two(a);
        lt(a, b) = binary(Lt, a, b);
        le(a, b) = binary(Le, a, b);
        eq(a, b) = binary(Eq, a, b);
        select(mask, a, b) = select(mask, a, b);
        select_words(mask, a, b) = choice(mask, a, b);
        both(a, b) = binary(And, a, b);
        either(a, b) = binary(Or, a, b);
        not(a) = unary(Not, a);
        add_words(a, b) = binary(Add, a, b);
        sub_words(a, b) = binary(Sub, a, b);
        mul_words(a, b) = binary(Mul, a, b);
        and(a, b) = binary(And, a, b);
        or(a, b) = binary(Or, a, b);
        xor(a, b) = binary(Xor, a, b);
        swap_halves(a) = binary(Or, binary(Shl, a, word(16)), binary(Shr, a, word(16)));
        to_words(a) = unary(ToBits, a);
        from_words(a) = unary(FromBits, a);
        signed(a) = unary(Signed, a);
        as_f32(a) = unary(FromBits, a);
    }

    fn apart<R>(work: impl FnOnce() -> R) -> R {
        work()
    }

    // Recording takes no time, so it gains nothing by copies.
    #[inline(never)]
    fn unit<R>(work: impl FnOnce() -> R) -> R {
        work()
    }

    fn splat(value: T) -> Wire {
        inputs::wire(inputs::tagged(value.to_f64()))
    }

    fn splat_word(value: u32) -> Wire {
        word(value)
    }

    fn splat_mask(value: bool) -> Wire {
        Wire::constant(value.into(), Type::Truth)
    }

    fn load(from: &[T]) -> Wire {
        Self::splat(from[0])
    }

    fn part(a: Wire, _index: usize) -> Wire {
        a
    }

    fn shl(a: Wire, by: u32) -> Wire {
        binary(Shl, a, word(by))
    }

    fn shr(a: Wire, by: u32) -> Wire {
        binary(Shr, a, word(by))
    }

    fn look_up(table: &Table, places: Wire) -> Wire {
        binary(And, places, word(31)).look_up(table.words)
    }

    fn store(_a: Wire, _to: &mut [T]) {
        unreachable!("a formula that is recorded cannot read its values")
    }

    fn bits(_a: Wire) -> u32 {
        unreachable!("a formula that is recorded cannot branch on its values")
    }
}
