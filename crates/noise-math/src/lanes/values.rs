//! Floats, 32-bit words and truth values, one to a lane.

use core::ops::{Add, BitAnd, BitOr, BitXor, Div, Mul, Neg, Not, Shl, Shr, Sub};

use super::{MOST_LANES, Simd, Table};
use crate::Real;

/// A float in each lane.
#[derive(Clone, Copy)]
#[expect(missing_debug_implementations, reason = "a register has none")]
pub struct Lanes<S: Simd>(pub(crate) S::Floats);

/// A `u32` in each lane. Its arithmetic wraps.
#[derive(Clone, Copy)]
#[expect(missing_debug_implementations, reason = "a register has none")]
pub struct Words<S: Simd>(pub(crate) S::Words);

/// A `bool` in each lane.
#[derive(Clone, Copy)]
#[expect(missing_debug_implementations, reason = "a register has none")]
pub struct Mask<S: Simd>(S::Mask);

macro_rules! operators {
    ($($type:ident: $trait:ident $method:ident => $operation:ident;)*) => {$(
        impl<S: Simd> $trait for $type<S> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(S::$operation(self.0, other.0))
            }
        }
    )*};
}

operators! {
    Lanes: Add add => add;
    Lanes: Sub sub => sub;
    Lanes: Mul mul => mul;
    Lanes: Div div => div;
    Words: Add add => add_words;
    Words: Sub sub => sub_words;
    Words: Mul mul => mul_words;
    Words: BitAnd bitand => and;
    Words: BitOr bitor => or;
    Words: BitXor bitxor => xor;
    Mask: BitAnd bitand => both;
    Mask: BitOr bitor => either;
}

/// The same operators with one `u32` for all lanes.
macro_rules! by_one_word {
    ($($trait:ident $method:ident => |$a:ident, $b:ident| $result:expr;)*) => {$(
        impl<S: Simd> $trait<u32> for Words<S> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, $b: u32) -> Self {
                let $a = self.0;
                Self($result)
            }
        }
    )*};
}

by_one_word! {
    Add add => |a, b| S::add_words(a, S::splat_word(b));
    Mul mul => |a, b| S::mul_words(a, S::splat_word(b));
    BitAnd bitand => |a, b| S::and(a, S::splat_word(b));
    BitOr bitor => |a, b| S::or(a, S::splat_word(b));
    BitXor bitxor => |a, b| S::xor(a, S::splat_word(b));
    Shl shl => |a, by| S::shl(a, by);
    Shr shr => |a, by| S::shr(a, by);
}

impl<S: Simd> Neg for Lanes<S> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self(S::neg(self.0))
    }
}

impl<S: Simd> Not for Mask<S> {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        Self(S::not(self.0))
    }
}

/// Methods that pass their operands to the operation of the same name.
macro_rules! methods {
    ($($(#[$doc:meta])* $name:ident($($other:ident)?) -> $result:ident;)*) => {$(
        $(#[$doc])*
        #[inline(always)]
        pub fn $name(self $(, $other: Self)?) -> $result<S> {
            $result(S::$name(self.0 $(, $other.0)?))
        }
    )*};
}

impl<S: Simd> Lanes<S> {
    methods! {
        /// The smaller, or `other` if either is NaN.
        lesser(other) -> Lanes;
        /// The larger, or `other` if either is NaN.
        greater(other) -> Lanes;
        /// The smaller of two values that are +0 or more. If either is NaN, it is one or the other.
        lesser_size(other) -> Lanes;
        /// The magnitude of `self` with the sign of `sign`.
        copysign(sign) -> Lanes;
        /// The magnitude.
        abs() -> Lanes;
        /// The square root.
        sqrt() -> Lanes;
        /// The nearest whole number, with ties to even.
        round() -> Lanes;
        /// As [`round`](Self::round), but a zero may have either sign. Some vectors do that faster.
        nearest() -> Lanes;
        /// `2^self` for a whole number within the range of normal exponents.
        power_of_two() -> Lanes;
        /// `self < other`.
        lt(other) -> Mask;
        /// `self <= other`.
        le(other) -> Mask;
        /// `self == other`.
        eq(other) -> Mask;
        /// The low 32 bits.
        to_words() -> Words;
    }

    /// One value in every lane.
    #[inline(always)]
    pub fn splat(value: S::Real) -> Self {
        Self(S::splat(value))
    }

    /// A constant in every lane.
    #[inline(always)]
    pub fn number(value: f64) -> Self {
        Self::splat(S::Real::from_f64(value))
    }

    /// 0, 1, 2 and so on.
    #[inline(always)]
    pub fn counting() -> Self {
        let mut numbers = [S::Real::ZERO; 2 * MOST_LANES];
        for lane in 0..S::LEN {
            numbers[lane] = S::Real::from_i32(lane as i32);
        }
        Self::load(&numbers)
    }

    /// The first values of a slice, which must have one for each lane.
    #[inline(always)]
    pub fn load(from: &[S::Real]) -> Self {
        Self(S::load(from))
    }

    /// Overwrites the first values of a slice, which must have one for each lane.
    #[inline(always)]
    pub fn store(self, to: &mut [S::Real]) {
        S::store(self.0, to);
    }

    /// As [`load`](Self::load), but a shorter slice has its last value repeated. It must not be empty.
    #[inline(always)]
    pub fn load_some(from: &[S::Real]) -> Self {
        if S::LEN == 1 || from.len() >= S::LEN {
            Self::load(from)
        } else {
            Self::load(&padded(from))
        }
    }

    /// Overwrites as many values as the slice has room for. It must not be empty.
    #[inline(always)]
    pub fn store_some(self, to: &mut [S::Real]) {
        if S::LEN == 1 || to.len() >= S::LEN {
            self.store(to);
        } else {
            to.copy_from_slice(&self.to_array()[..to.len()]);
        }
    }

    /// The lanes, followed by zeros.
    #[inline(always)]
    pub fn to_array(self) -> [S::Real; 2 * MOST_LANES] {
        let mut values = [S::Real::ZERO; 2 * MOST_LANES];
        self.store(&mut values);
        values
    }

    /// The register with this index, counted from 0.
    #[inline(always)]
    pub fn part(self, index: usize) -> Lanes<S::Part> {
        Lanes(S::part(self.0, index))
    }

    /// The lanes of `table` that `places` name, modulo its length.
    #[inline(always)]
    pub fn pick(table: Lanes<S::Part>, places: Words<S>) -> Self {
        Self(S::pick(table.0, places.0))
    }

    /// `self + a * b`, for a product that is exact. Fusing it then changes no bit.
    #[inline(always)]
    pub fn add_exact_product(self, a: Self, b: Self) -> Self {
        Self(S::mul_add(a.0, b.0, self.0))
    }

    /// `(m, e)` with `self = m·2^e` and `m` in [√½, √2), for a positive normal number.
    #[inline(always)]
    pub fn split_exponent(self) -> (Self, Self) {
        (Self(S::mantissa(self.0)), Self(S::exponent(self.0)))
    }

    /// What [`biased_index`](Self::biased_index) gives for 0.
    pub const INDEX_BIAS: u32 = if S::Real::IS_DOUBLE { 0 } else { 12_582_912.0_f32.to_bits() };

    /// [`Real::wrapping_index`] plus [`INDEX_BIAS`](Self::INDEX_BIAS), whose low 22 bits are 0.
    #[inline(always)]
    pub fn biased_index(self) -> Words<S> {
        (self + Self::index_bias()).to_words()
    }

    /// The float whose sum with a small whole number has that number in its low bits.
    #[inline(always)]
    pub fn index_bias() -> Self {
        Self::splat(S::Real::from_f32(1.5) / S::Real::EPSILON)
    }
}

#[inline(never)]
fn padded<T: Real>(from: &[T]) -> [T; 2 * MOST_LANES] {
    let mut values = [from[from.len() - 1]; 2 * MOST_LANES];
    values[..from.len()].copy_from_slice(from);
    values
}

impl<S: Simd> Words<S> {
    methods! {
        /// Each word as an `i32`, rounded to the nearest float.
        signed() -> Lanes;
        /// The `f32` that has each word's bits.
        as_f32() -> Lanes;
        /// Each word rotated by 16 bits. The compiler would turn two shifts of a product into another product.
        swap_halves() -> Words;
    }

    /// One word in every lane.
    #[inline(always)]
    pub fn splat(value: u32) -> Self {
        Self(S::splat_word(value))
    }

    /// `(self ^ other) | bits`, which some vectors do in one instruction.
    #[inline(always)]
    pub fn xor_or(self, other: Self, bits: u32) -> Self {
        Self(S::xor_or(self.0, other.0, S::splat_word(bits)))
    }

    /// `(self ^ other) & bits`, likewise.
    #[inline(always)]
    pub fn xor_and(self, other: Self, bits: u32) -> Self {
        Self(S::xor_and(self.0, other.0, S::splat_word(bits)))
    }

    /// Floats that only carry the words, for storing. [`Lanes::to_words`] gives them back.
    #[inline(always)]
    pub fn carried(self) -> Lanes<S> {
        Lanes(S::from_words(self.0))
    }

    /// The lanes of `table` that `places` name, modulo its length.
    #[inline(always)]
    pub fn pick(table: Words<S::Part>, places: Self) -> Self {
        Lanes::pick(table.carried(), places).to_words()
    }

    /// The words of `table` at these places, modulo its length.
    #[inline(always)]
    pub fn look_up(self, table: &Table) -> Self {
        Self(S::look_up(table, self.0))
    }

    /// `self < other`.
    #[inline(always)]
    pub fn lt(self, other: Self) -> Mask<S> {
        // The top bit is the subtraction's borrow.
        let borrow = ((self ^ !0) & other) | ((self ^ other ^ !0) & (self - other));
        borrow.signed().lt(Lanes::number(0.0))
    }
}

impl<S: Simd> Mask<S> {
    /// One truth value in every lane.
    #[inline(always)]
    pub fn splat(value: bool) -> Self {
        Self(S::splat_mask(value))
    }

    /// `yes` where this holds, and `no` elsewhere.
    #[inline(always)]
    pub fn select(self, yes: Lanes<S>, no: Lanes<S>) -> Lanes<S> {
        Lanes(S::select(self.0, yes.0, no.0))
    }

    /// [`select`](Self::select) for words.
    #[inline(always)]
    pub fn select_words(self, yes: Words<S>, no: Words<S>) -> Words<S> {
        Words(S::select_words(self.0, yes.0, no.0))
    }

    /// A bit for each lane, the first lowest.
    #[inline(always)]
    pub fn bits(self) -> u32 {
        S::bits(self.0)
    }

    /// Whether it holds in some lane.
    #[inline(always)]
    pub fn any(self) -> bool {
        self.bits() != 0
    }

    /// Whether it holds in every lane.
    #[inline(always)]
    pub fn all(self) -> bool {
        self.bits() == u32::MAX >> (32 - S::LEN)
    }
}
