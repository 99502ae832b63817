use core::marker::PhantomData;

use super::{Simd, Table};

/// Two registers as one vector. Their instructions alternate, so each hides the other's latency.
#[derive(Clone, Copy, Debug)]
pub struct Pair<S>(PhantomData<S>);

/// Operations that work on each register alone.
macro_rules! on_both {
    ($($($name:ident)*: $operands:tt -> $result:ident;)*) => {
        $($(on_both!(@one $name $operands $result);)*)*
    };
    (@one $name:ident ($($operand:ident: $type:ident),*) $result:ident) => {
        #[inline(always)]
        fn $name($($operand: Self::$type),*) -> Self::$result {
            (S::$name($($operand.0),*), S::$name($($operand.1),*))
        }
    };
}

macro_rules! splats {
    ($($name:ident($type:ty) -> $result:ident;)*) => {$(
        #[inline(always)]
        fn $name(value: $type) -> Self::$result {
            let each = S::$name(value);
            (each, each)
        }
    )*};
}

impl<S: Simd<Part = S>> Simd for Pair<S> {
    type Real = S::Real;
    type Part = S;
    type Short = S::Short;
    type Floats = (S::Floats, S::Floats);
    type Words = (S::Words, S::Words);
    type Mask = (S::Mask, S::Mask);
    const LEN: usize = 2 * S::LEN;
    const PICKS: bool = S::PICKS;

    on_both! {
        add sub mul div lesser greater lesser_size copysign: (a: Floats, b: Floats) -> Floats;
        neg abs sqrt round nearest mantissa exponent power_of_two: (a: Floats) -> Floats;
        mul_add: (a: Floats, b: Floats, c: Floats) -> Floats;
        lt le eq: (a: Floats, b: Floats) -> Mask;
        select: (mask: Mask, a: Floats, b: Floats) -> Floats;
        select_words: (mask: Mask, a: Words, b: Words) -> Words;
        both either: (a: Mask, b: Mask) -> Mask;
        not: (a: Mask) -> Mask;
        add_words sub_words mul_words and or xor: (a: Words, b: Words) -> Words;
        xor_or xor_and: (a: Words, b: Words, c: Words) -> Words;
        swap_halves: (a: Words) -> Words;
        to_words: (a: Floats) -> Words;
        from_words signed as_f32: (a: Words) -> Floats;
    }

    splats! {
        splat(S::Real) -> Floats;
        splat_word(u32) -> Words;
        splat_mask(bool) -> Mask;
    }

    #[inline(always)]
    fn apart<R>(work: impl FnOnce() -> R) -> R {
        S::apart(work)
    }

    #[inline(always)]
    fn aside<R>(work: impl FnOnce() -> R) -> R {
        S::aside(work)
    }

    #[inline(always)]
    fn unit<R>(work: impl FnOnce() -> R) -> R {
        S::unit(work)
    }

    #[inline(always)]
    fn load(from: &[S::Real]) -> Self::Floats {
        let from = &from[..Self::LEN];
        (S::load(from), S::load(&from[S::LEN..]))
    }

    #[inline(always)]
    fn store(a: Self::Floats, to: &mut [S::Real]) {
        let to = &mut to[..Self::LEN];
        S::store(a.0, to);
        S::store(a.1, &mut to[S::LEN..]);
    }

    #[inline(always)]
    fn part(a: Self::Floats, index: usize) -> S::Floats {
        if index == 0 { a.0 } else { a.1 }
    }

    #[inline(always)]
    fn pick(table: S::Floats, places: Self::Words) -> Self::Floats {
        (S::pick(table, places.0), S::pick(table, places.1))
    }

    #[inline(always)]
    fn look_up(table: &Table, places: Self::Words) -> Self::Words {
        (S::look_up(table, places.0), S::look_up(table, places.1))
    }

    #[inline(always)]
    fn bits(a: Self::Mask) -> u32 {
        S::bits(a.0) | S::bits(a.1) << S::LEN
    }

    #[inline(always)]
    fn shl(a: Self::Words, by: u32) -> Self::Words {
        (S::shl(a.0, by), S::shl(a.1, by))
    }

    #[inline(always)]
    fn shr(a: Self::Words, by: u32) -> Self::Words {
        (S::shr(a.0, by), S::shr(a.1, by))
    }
}
