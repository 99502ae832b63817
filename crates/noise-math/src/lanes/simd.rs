use super::Table;
use crate::Real;

/// The operations on one kind of vector. Formulas use them through [`Lanes`](super::Lanes),
/// [`Words`](super::Words) and [`Mask`](super::Mask), which say what each does.
#[expect(missing_docs, reason = "each is described where it is wrapped")]
pub trait Simd: Copy + 'static {
    type Real: Real;
    /// One register's worth: itself, or half of a [`Pair`](super::Pair).
    type Part: Simd<Real = Self::Real, Part = Self::Part>;
    /// A vector of at most 256 bits, which may run wherever this one does.
    type Short: Simd<Real = Self::Real, Part = Self::Short>;
    type Floats: Copy;
    type Words: Copy;
    type Mask: Copy;
    /// The number of lanes.
    const LEN: usize;
    /// Whether `pick` is one instruction.
    const PICKS: bool;

    /// Runs `work` in a function of its own, compiled for this instruction set.
    fn apart<R>(work: impl FnOnce() -> R) -> R;

    /// As [`apart`](Self::apart), from code that is compiled for this instruction set already. There
    /// `apart` may be inlined after all, and its work optimised twice.
    #[inline(always)]
    fn aside<R>(work: impl FnOnce() -> R) -> R {
        Self::apart(work)
    }

    /// Runs a short piece of a formula, which is optimised once and only then inlined wherever it is used.
    /// A build for size would leave it a call, which is larger and several times slower, so there it is forced.
    #[cfg_attr(not(for_size), inline)]
    #[cfg_attr(for_size, inline(always))]
    fn unit<R>(work: impl FnOnce() -> R) -> R {
        work()
    }

    fn splat(value: Self::Real) -> Self::Floats;
    fn load(from: &[Self::Real]) -> Self::Floats;
    fn store(a: Self::Floats, to: &mut [Self::Real]);
    fn part(a: Self::Floats, index: usize) -> <Self::Part as Simd>::Floats;
    fn pick(table: <Self::Part as Simd>::Floats, places: Self::Words) -> Self::Floats;

    fn add(a: Self::Floats, b: Self::Floats) -> Self::Floats;
    fn sub(a: Self::Floats, b: Self::Floats) -> Self::Floats;
    fn mul(a: Self::Floats, b: Self::Floats) -> Self::Floats;
    fn div(a: Self::Floats, b: Self::Floats) -> Self::Floats;
    fn lesser(a: Self::Floats, b: Self::Floats) -> Self::Floats;
    fn greater(a: Self::Floats, b: Self::Floats) -> Self::Floats;
    fn copysign(a: Self::Floats, b: Self::Floats) -> Self::Floats;
    fn neg(a: Self::Floats) -> Self::Floats;
    fn abs(a: Self::Floats) -> Self::Floats;
    fn sqrt(a: Self::Floats) -> Self::Floats;
    fn round(a: Self::Floats) -> Self::Floats;
    fn mantissa(a: Self::Floats) -> Self::Floats;
    fn exponent(a: Self::Floats) -> Self::Floats;
    fn power_of_two(a: Self::Floats) -> Self::Floats;

    #[inline(always)]
    fn nearest(a: Self::Floats) -> Self::Floats {
        Self::round(a)
    }

    #[inline(always)]
    fn lesser_size(a: Self::Floats, b: Self::Floats) -> Self::Floats {
        Self::lesser(a, b)
    }

    /// a · b + c.
    #[inline(always)]
    fn mul_add(a: Self::Floats, b: Self::Floats, c: Self::Floats) -> Self::Floats {
        Self::add(Self::mul(a, b), c)
    }

    fn lt(a: Self::Floats, b: Self::Floats) -> Self::Mask;
    fn le(a: Self::Floats, b: Self::Floats) -> Self::Mask;
    fn eq(a: Self::Floats, b: Self::Floats) -> Self::Mask;
    fn select(mask: Self::Mask, a: Self::Floats, b: Self::Floats) -> Self::Floats;
    fn select_words(mask: Self::Mask, a: Self::Words, b: Self::Words) -> Self::Words;
    fn splat_mask(value: bool) -> Self::Mask;
    fn both(a: Self::Mask, b: Self::Mask) -> Self::Mask;
    fn either(a: Self::Mask, b: Self::Mask) -> Self::Mask;
    fn not(a: Self::Mask) -> Self::Mask;
    fn bits(a: Self::Mask) -> u32;

    fn splat_word(value: u32) -> Self::Words;
    fn add_words(a: Self::Words, b: Self::Words) -> Self::Words;
    fn sub_words(a: Self::Words, b: Self::Words) -> Self::Words;
    fn mul_words(a: Self::Words, b: Self::Words) -> Self::Words;
    fn and(a: Self::Words, b: Self::Words) -> Self::Words;
    fn or(a: Self::Words, b: Self::Words) -> Self::Words;
    fn xor(a: Self::Words, b: Self::Words) -> Self::Words;
    fn shl(a: Self::Words, by: u32) -> Self::Words;
    fn shr(a: Self::Words, by: u32) -> Self::Words;
    fn swap_halves(a: Self::Words) -> Self::Words;

    #[inline(always)]
    fn xor_or(a: Self::Words, b: Self::Words, c: Self::Words) -> Self::Words {
        Self::or(Self::xor(a, b), c)
    }

    #[inline(always)]
    fn xor_and(a: Self::Words, b: Self::Words, c: Self::Words) -> Self::Words {
        Self::and(Self::xor(a, b), c)
    }

    #[inline(always)]
    fn look_up(table: &Table, places: Self::Words) -> Self::Words {
        table.lane_by_lane::<Self>(places)
    }

    fn to_words(a: Self::Floats) -> Self::Words;
    fn from_words(a: Self::Words) -> Self::Floats;
    fn signed(a: Self::Words) -> Self::Floats;
    fn as_f32(a: Self::Words) -> Self::Floats;
}
