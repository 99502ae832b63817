//! The vectors of WebAssembly SIMD.

use core::arch::wasm32::*;

use super::baseline;
use crate::lanes::Table;

macro_rules! words_and_masks {
    () => {
        words_in_lanes!();
        masks_in_registers!();
        binary! {
            add_words: u32x4_add, sub_words: u32x4_sub, mul_words: u32x4_mul,
            and: v128_and, or: v128_or, xor: v128_xor,
        }
        instructions! {
            splat_word(value: u32) = u32x4_splat(value);
            look_up(table: &Table, places) = {
                let first = u32x4_mul(v128_and(places, u32x4_splat(7)), u32x4_splat(0x0404_0404));
                let bytes = v128_or(first, u32x4_splat(0x0302_0100));
                // A byte beyond the sixteenth gives 0.
                let low = u8x16_swizzle(cast!(table.some::<4>(0)), bytes);
                let high = u8x16_swizzle(cast!(table.some::<4>(4)), v128_xor(bytes, u8x16_splat(16)));
                table.with_signs::<Self>(v128_or(low, high), places)
            };
            swap_halves(a) = u16x8_shuffle::<1, 0, 3, 2, 5, 4, 7, 6>(a, a);
            shl(a, by: u32) = u32x4_shl(a, by);
            shr(a, by: u32) = u32x4_shr(a, by);
            select(mask, a, b) = v128_bitselect(a, b, mask);
        }
    };
}

#[inline(always)]
fn up<const BY: u32>(a: v128) -> v128 {
    if BY < 32 { u32x4_shl(a, BY) } else { u64x2_shl(a, BY) }
}

#[inline(always)]
fn down<const BY: u32>(a: v128) -> v128 {
    if BY < 32 { u32x4_shr(a, BY) } else { u64x2_shr(a, BY) }
}

vector! {
    Singles: [f32; 4] in v128, mask v128, picks false, entry baseline, short Self,
    words in v128, bits u32 as Self, by u32x4_add, up::<23>, down::<23>;
    words_and_masks!();
    binary! {
        add: f32x4_add, sub: f32x4_sub, mul: f32x4_mul, div: f32x4_div, lesser_size: u32x4_min,
        lt: f32x4_lt, le: f32x4_le, eq: f32x4_eq,
    }
    pick_from_memory!(f32; 4);
    instructions! {
        splat(value: f32) = f32x4_splat(value);
        lesser(a, b) = f32x4_pmin(b, a);
        greater(a, b) = f32x4_pmax(b, a);
        sqrt(a) = f32x4_sqrt(a);
        round(a) = f32x4_nearest(a);
        bits(a) -> u32 = u32x4_bitmask(a).into();
        signed(a) = f32x4_convert_i32x4(a);
        as_f32(a) = a;
    }
}

vector! {
    Doubles: [f64; 2] in v128, mask v128, picks false, entry baseline, short Self,
    words in v128, bits u64 as Self, by u64x2_add, up::<52>, down::<52>;
    words_and_masks!();
    binary! {
        add: f64x2_add, sub: f64x2_sub, mul: f64x2_mul, div: f64x2_div,
        lt: f64x2_lt, le: f64x2_le, eq: f64x2_eq,
    }
    pick_from_memory!(f64; 2);
    instructions! {
        splat(value: f64) = f64x2_splat(value);
        lesser(a, b) = f64x2_pmin(b, a);
        greater(a, b) = f64x2_pmax(b, a);
        sqrt(a) = f64x2_sqrt(a);
        round(a) = f64x2_nearest(a);
        bits(a) -> u32 = u64x2_bitmask(a).into();
        signed(a) = f64x2_convert_low_i32x4(u32x4_shuffle::<0, 2, 0, 2>(a, a));
        as_f32(a) = f64x2_promote_low_f32x4(u32x4_shuffle::<0, 2, 0, 2>(a, a));
    }
}
