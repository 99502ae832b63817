use core::marker::PhantomData;

use super::{Lanes, Simd, Table, Words};
use crate::Real;

/// A scalar, as a vector of one lane.
#[derive(Clone, Copy, Debug)]
pub struct One<T>(PhantomData<T>);

/// A value in a lane of its own.
#[inline(always)]
pub const fn one<T: Real>(value: T) -> Lanes<One<T>> {
    Lanes(value)
}

impl<T: Real> Lanes<One<T>> {
    /// The value.
    #[inline(always)]
    pub const fn get(self) -> T {
        self.0
    }
}

impl<T: Real> Words<One<T>> {
    /// The word.
    #[inline(always)]
    pub const fn get(self) -> u32 {
        self.0
    }
}

macro_rules! operations {
    ($($name:ident($($operand:ident: $type:ty),*) -> $result:ty = $value:expr;)*) => {$(
        #[inline(always)]
        fn $name($($operand: $type),*) -> $result {
            $value
        }
    )*};
}

impl<T: Real> Simd for One<T> {
    type Real = T;
    type Part = Self;
    type Short = Self;
    type Floats = T;
    type Words = u32;
    type Mask = bool;
    const LEN: usize = 1;
    const PICKS: bool = false;

    #[inline(never)]
    fn apart<R>(work: impl FnOnce() -> R) -> R {
        work()
    }

    #[inline(always)]
    fn nearest(a: T) -> T {
        #[cold]
        #[inline(never)]
        fn round_large<T: Real>(value: T) -> T {
            value.round_ties_even_scalar()
        }
        // The sum has no room for a fraction.
        let bias = T::from_f32(1.5) / T::EPSILON;
        if a.abs() < T::HALF / T::EPSILON { (a + bias) - bias } else { round_large(a) }
    }

    operations! {
        splat(value: T) -> T = value;
        load(from: &[T]) -> T = from[0];
        store(a: T, to: &mut [T]) -> () = to[0] = a;
        part(a: T, _index: usize) -> T = a;
        pick(table: T, _places: u32) -> T = table;
        add(a: T, b: T) -> T = a + b;
        sub(a: T, b: T) -> T = a - b;
        mul(a: T, b: T) -> T = a * b;
        div(a: T, b: T) -> T = a / b;
        lesser(a: T, b: T) -> T = a.lesser(b);
        greater(a: T, b: T) -> T = a.greater(b);
        copysign(a: T, b: T) -> T = a.copysign(b);
        neg(a: T) -> T = -a;
        abs(a: T) -> T = a.abs();
        sqrt(a: T) -> T = a.sqrt();
        round(a: T) -> T = a.round_ties_even();
        mantissa(a: T) -> T = a.split_exponent().0;
        exponent(a: T) -> T = a.split_exponent().1;
        power_of_two(a: T) -> T = a.power_of_two();
        lt(a: T, b: T) -> bool = a < b;
        le(a: T, b: T) -> bool = a <= b;
        eq(a: T, b: T) -> bool = a == b;
        select(mask: bool, a: T, b: T) -> T = if mask { a } else { b };
        select_words(mask: bool, a: u32, b: u32) -> u32 = if mask { a } else { b };
        splat_mask(value: bool) -> bool = value;
        both(a: bool, b: bool) -> bool = a & b;
        either(a: bool, b: bool) -> bool = a | b;
        not(a: bool) -> bool = !a;
        bits(a: bool) -> u32 = a as u32;
        splat_word(value: u32) -> u32 = value;
        add_words(a: u32, b: u32) -> u32 = a.wrapping_add(b);
        sub_words(a: u32, b: u32) -> u32 = a.wrapping_sub(b);
        mul_words(a: u32, b: u32) -> u32 = a.wrapping_mul(b);
        and(a: u32, b: u32) -> u32 = a & b;
        or(a: u32, b: u32) -> u32 = a | b;
        xor(a: u32, b: u32) -> u32 = a ^ b;
        shl(a: u32, by: u32) -> u32 = a.wrapping_shl(by);
        shr(a: u32, by: u32) -> u32 = a.wrapping_shr(by);
        swap_halves(a: u32) -> u32 = a.rotate_left(16);
        look_up(table: &Table, places: u32) -> u32 = table.words[places as usize % 32];
        to_words(a: T) -> u32 = T::float_to_word(a);
        from_words(a: u32) -> T = T::word_to_float(a);
        signed(a: u32) -> T = T::from_i32(a as i32);
        as_f32(a: u32) -> T = T::from_f32(f32::from_bits(a));
    }
}
