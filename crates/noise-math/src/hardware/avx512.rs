//! The vectors of AVX-512.

use super::x86::arch::*;
use super::x86::with_avx512;
use crate::lanes::Table;

const TO_NEAREST: i32 = _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC;

macro_rules! masks {
    ($mask:ty) => {
        instructions! {
            splat_mask(value: bool) -> $mask = if value { !0 } else { 0 };
            both(a: $mask, b: $mask) -> $mask = a & b;
            either(a: $mask, b: $mask) -> $mask = a | b;
            not(a: $mask) -> $mask = !a;
            bits(a: $mask) -> u32 = a.into();
        }
    };
}

vector! {
    Singles: [f32; 16] in __m512, mask u16, picks true, entry with_avx512, short super::avx2::Singles,
    words in __m512, bits u32 as Self, by _mm512_add_epi32, _mm512_slli_epi32::<23>, _mm512_srli_epi32::<23>;
    words_in_lanes!();
    masks!(u16);
    binary! {
        add: _mm512_add_ps, sub: _mm512_sub_ps, mul: _mm512_mul_ps, div: _mm512_div_ps,
        lesser: _mm512_min_ps, greater: _mm512_max_ps, lesser_size: _mm512_min_epu32,
        add_words: _mm512_add_epi32, sub_words: _mm512_sub_epi32, mul_words: _mm512_mullo_epi32,
        and: _mm512_and_si512, or: _mm512_or_si512, xor: _mm512_xor_si512,
    }
    instructions! {
        splat(value: f32) = _mm512_set1_ps(value);
        pick(table, places) = _mm512_permutexvar_ps(cast!(places), table);
        sqrt(a) = _mm512_sqrt_ps(a);
        round(a) = _mm512_roundscale_ps::<TO_NEAREST>(a);
        mul_add(a, b, c) = _mm512_fmadd_ps(a, b, c);
        lt(a, b) -> u16 = _mm512_cmp_ps_mask::<_CMP_LT_OQ>(a, b);
        le(a, b) -> u16 = _mm512_cmp_ps_mask::<_CMP_LE_OQ>(a, b);
        eq(a, b) -> u16 = _mm512_cmp_ps_mask::<_CMP_EQ_OQ>(a, b);
        select(mask: u16, a, b) = _mm512_mask_blend_ps(mask, b, a);
        signed(a) = _mm512_cvtepi32_ps(cast!(a));
        as_f32(a) = a;
        splat_word(value: u32) = cast!(_mm512_set1_epi32(value as i32));
        swap_halves(a) = cast!(_mm512_rol_epi32::<16>(cast!(a)));
        shl(a, by: u32) = cast!(_mm512_sll_epi32(cast!(a), _mm_cvtsi32_si128(by as i32)));
        shr(a, by: u32) = cast!(_mm512_srl_epi32(cast!(a), _mm_cvtsi32_si128(by as i32)));
        xor_or(a, b, c) = cast!(_mm512_ternarylogic_epi32::<0xBE>(cast!(a), cast!(b), cast!(c)));
        xor_and(a, b, c) = cast!(_mm512_ternarylogic_epi32::<0x28>(cast!(a), cast!(b), cast!(c)));
        look_up(table: &Table, places) = {
            let (low, high) = (cast!(table.some::<16>(0)), cast!(table.some::<16>(16)));
            cast!(if table.flips & 16 == 0 {
                _mm512_permutexvar_epi32(cast!(places), low)
            } else {
                _mm512_permutex2var_epi32(low, cast!(places), high)
            })
        };
    }
}

/// The words beside eight doubles. Side by side they take half a register, and need no packing to convert.
type Eight = __m256i;

vector! {
    Doubles: [f64; 8] in __m512d, mask u8, picks true, entry with_avx512, short super::avx2::Doubles,
    words in Eight, bits u64 as Singles, by _mm512_add_epi64, _mm512_slli_epi64::<52>, _mm512_srli_epi64::<52>;
    masks!(u8);
    binary! {
        add: _mm512_add_pd, sub: _mm512_sub_pd, mul: _mm512_mul_pd, div: _mm512_div_pd,
        lesser: _mm512_min_pd, greater: _mm512_max_pd,
    }
    instructions! {
        splat(value: f64) = _mm512_set1_pd(value);
        pick(table, places: Eight) = _mm512_permutexvar_pd(_mm512_cvtepu32_epi64(places), table);
        sqrt(a) = _mm512_sqrt_pd(a);
        round(a) = _mm512_roundscale_pd::<TO_NEAREST>(a);
        mul_add(a, b, c) = _mm512_fmadd_pd(a, b, c);
        lt(a, b) -> u8 = _mm512_cmp_pd_mask::<_CMP_LT_OQ>(a, b);
        le(a, b) -> u8 = _mm512_cmp_pd_mask::<_CMP_LE_OQ>(a, b);
        eq(a, b) -> u8 = _mm512_cmp_pd_mask::<_CMP_EQ_OQ>(a, b);
        select(mask: u8, a, b) = _mm512_mask_blend_pd(mask, b, a);
        to_words(a) -> Eight = _mm512_cvtepi64_epi32(cast!(a));
        from_words(a: Eight) = cast!(_mm512_cvtepu32_epi64(a));
        select_words(mask: u8, a: Eight, b: Eight) -> Eight = _mm256_mask_blend_epi32(mask, b, a);
        signed(a: Eight) = _mm512_cvtepi32_pd(a);
        as_f32(a: Eight) = _mm512_cvtps_pd(cast!(a));
        splat_word(value: u32) -> Eight = _mm256_set1_epi32(value as i32);
        add_words(a: Eight, b: Eight) -> Eight = _mm256_add_epi32(a, b);
        sub_words(a: Eight, b: Eight) -> Eight = _mm256_sub_epi32(a, b);
        mul_words(a: Eight, b: Eight) -> Eight = _mm256_mullo_epi32(a, b);
        and(a: Eight, b: Eight) -> Eight = _mm256_and_si256(a, b);
        or(a: Eight, b: Eight) -> Eight = _mm256_or_si256(a, b);
        xor(a: Eight, b: Eight) -> Eight = _mm256_xor_si256(a, b);
        swap_halves(a: Eight) -> Eight = _mm256_rol_epi32::<16>(a);
        shl(a: Eight, by: u32) -> Eight = _mm256_sll_epi32(a, _mm_cvtsi32_si128(by as i32));
        shr(a: Eight, by: u32) -> Eight = _mm256_srl_epi32(a, _mm_cvtsi32_si128(by as i32));
        xor_or(a: Eight, b: Eight, c: Eight) -> Eight = _mm256_ternarylogic_epi32::<0xBE>(a, b, c);
        xor_and(a: Eight, b: Eight, c: Eight) -> Eight = _mm256_ternarylogic_epi32::<0x28>(a, b, c);
        look_up(table: &Table, places: Eight) -> Eight = {
            let entries = Singles::look_up(table, cast!(_mm512_zextsi256_si512(places)));
            _mm512_castsi512_si256(cast!(entries))
        };
    }
}
