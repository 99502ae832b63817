//! The vectors of NEON on AArch64.

use core::arch::aarch64::*;

use super::baseline;
use crate::lanes::Table;

macro_rules! words_and_masks {
    () => {
        words_in_lanes!();
        masks_in_registers!();
        binary! {
            add_words: vaddq_u32, sub_words: vsubq_u32, mul_words: vmulq_u32,
            and: vandq_u32, or: vorrq_u32, xor: veorq_u32,
        }
        instructions! {
            splat_word(value: u32) = cast!(vdupq_n_u32(value));
            look_up(table: &Table, places) = {
                let first = vandq_u32(cast!(places), vdupq_n_u32(7));
                let bytes = vmlaq_n_u32(vdupq_n_u32(0x0302_0100), first, 0x0404_0404);
                let eight = uint8x16x2_t(cast!(table.some::<4>(0)), cast!(table.some::<4>(4)));
                table.with_signs::<Self>(cast!(vqtbl2q_u8(eight, cast!(bytes))), places)
            };
            swap_halves(a) = cast!(vrev32q_u16(cast!(a)));
            shl(a, by: u32) = cast!(vshlq_u32(cast!(a), vdupq_n_s32(by as i32)));
            shr(a, by: u32) = cast!(vshlq_u32(cast!(a), vdupq_n_s32(-(by as i32))));
            select(mask, a, b) = cast!(vbslq_u32(cast!(mask), cast!(a), cast!(b)));
            // NEON's own minimum and maximum treat NaN and −0 in another way.
            lesser(a, b) = Self::select(Self::lt(a, b), a, b);
            greater(a, b) = Self::select(Self::lt(b, a), a, b);
        }
    };
}

vector! {
    Singles: [f32; 4] in float32x4_t, mask float32x4_t, picks false, entry baseline, short Self,
    words in float32x4_t, bits u32 as Self, by vaddq_u32, vshlq_n_u32::<23>, vshrq_n_u32::<23>;
    words_and_masks!();
    binary! {
        add: vaddq_f32, sub: vsubq_f32, mul: vmulq_f32, div: vdivq_f32, lesser_size: vminq_u32,
        lt: vcltq_f32, le: vcleq_f32, eq: vceqq_f32,
    }
    pick_from_memory!(f32; 4);
    instructions! {
        splat(value: f32) = vdupq_n_f32(value);
        sqrt(a) = vsqrtq_f32(a);
        round(a) = vrndnq_f32(a);
        bits(a) -> u32 = vaddvq_u32(vandq_u32(cast!(a), cast!([1_u32, 2, 4, 8])));
        signed(a) = vcvtq_f32_s32(cast!(a));
        as_f32(a) = a;
    }
}

vector! {
    Doubles: [f64; 2] in float64x2_t, mask float64x2_t, picks false, entry baseline, short Self,
    words in float64x2_t, bits u64 as Self, by vaddq_u64, vshlq_n_u64::<52>, vshrq_n_u64::<52>;
    words_and_masks!();
    binary! {
        add: vaddq_f64, sub: vsubq_f64, mul: vmulq_f64, div: vdivq_f64,
        lt: vcltq_f64, le: vcleq_f64, eq: vceqq_f64,
    }
    pick_from_memory!(f64; 2);
    instructions! {
        splat(value: f64) = vdupq_n_f64(value);
        sqrt(a) = vsqrtq_f64(a);
        round(a) = vrndnq_f64(a);
        bits(a) -> u32 = vaddvq_u32(vandq_u32(cast!(a), cast!([1_u32, 0, 2, 0])));
        signed(a) = vcvtq_f64_s64(vmovl_s32(vmovn_s64(cast!(a))));
        as_f32(a) = vcvt_f64_f32(cast!(vmovn_u64(cast!(a))));
    }
}
