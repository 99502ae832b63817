//! The vectors of AVX2.

use super::x86::arch::*;
use super::x86::with_avx2;
use crate::lanes::Table;

const TO_NEAREST: i32 = _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC;

macro_rules! words_and_masks {
    () => {
        words_in_lanes!();
        masks_in_registers!();
        binary! {
            add_words: _mm256_add_epi32, sub_words: _mm256_sub_epi32,
            and: _mm256_and_si256, or: _mm256_or_si256, xor: _mm256_xor_si256,
        }
        instructions! {
            splat_word(value: u32) = cast!(_mm256_set1_epi32(value as i32));
            look_up(table: &Table, places) = {
                let entries = _mm256_permutevar8x32_epi32(cast!(table.some::<8>(0)), cast!(places));
                table.with_signs::<Self>(cast!(entries), places)
            };
            swap_halves(a) = cast!(_mm256_shufflehi_epi16::<0b10_11_00_01>(_mm256_shufflelo_epi16::<0b10_11_00_01>(cast!(a))));
            shl(a, by: u32) = cast!(_mm256_sll_epi32(cast!(a), _mm_cvtsi32_si128(by as i32)));
            shr(a, by: u32) = cast!(_mm256_srl_epi32(cast!(a), _mm_cvtsi32_si128(by as i32)));
        }
    };
}

vector! {
    Singles: [f32; 8] in __m256, mask __m256, picks true, entry with_avx2, short Self,
    words in __m256, bits u32 as Self, by _mm256_add_epi32, _mm256_slli_epi32::<23>, _mm256_srli_epi32::<23>;
    words_and_masks!();
    binary! {
        add: _mm256_add_ps, sub: _mm256_sub_ps, mul: _mm256_mul_ps, div: _mm256_div_ps,
        lesser: _mm256_min_ps, greater: _mm256_max_ps, lesser_size: _mm256_min_epu32,
        lt: _mm256_cmp_ps::<_CMP_LT_OQ>, le: _mm256_cmp_ps::<_CMP_LE_OQ>,
        eq: _mm256_cmp_ps::<_CMP_EQ_OQ>,
        mul_words: _mm256_mullo_epi32, pick: _mm256_permutevar8x32_ps,
    }
    instructions! {
        splat(value: f32) = _mm256_set1_ps(value);
        sqrt(a) = _mm256_sqrt_ps(a);
        round(a) = _mm256_round_ps::<TO_NEAREST>(a);
        mul_add(a, b, c) = _mm256_fmadd_ps(a, b, c);
        select(mask, a, b) = _mm256_blendv_ps(b, a, mask);
        bits(a) -> u32 = _mm256_movemask_ps(a) as u32;
        signed(a) = _mm256_cvtepi32_ps(cast!(a));
        as_f32(a) = a;
    }
}

/// The low halves of four lanes, side by side.
#[target_feature(enable = "avx2")]
#[inline]
fn packed(words: __m256i) -> __m128i {
    let evens = _mm256_setr_epi32(0, 2, 4, 6, 0, 2, 4, 6);
    _mm256_castsi256_si128(_mm256_permutevar8x32_epi32(words, evens))
}

vector! {
    Doubles: [f64; 4] in __m256d, mask __m256d, picks false, entry with_avx2, short Self,
    words in __m256d, bits u64 as Self, by _mm256_add_epi64, _mm256_slli_epi64::<52>, _mm256_srli_epi64::<52>;
    words_and_masks!();
    binary! {
        add: _mm256_add_pd, sub: _mm256_sub_pd, mul: _mm256_mul_pd, div: _mm256_div_pd,
        lesser: _mm256_min_pd, greater: _mm256_max_pd,
        lt: _mm256_cmp_pd::<_CMP_LT_OQ>, le: _mm256_cmp_pd::<_CMP_LE_OQ>,
        eq: _mm256_cmp_pd::<_CMP_EQ_OQ>,
        mul_words: _mm256_mul_epu32,
    }
    pick_from_memory!(f64; 4);
    instructions! {
        splat(value: f64) = _mm256_set1_pd(value);
        sqrt(a) = _mm256_sqrt_pd(a);
        round(a) = _mm256_round_pd::<TO_NEAREST>(a);
        mul_add(a, b, c) = _mm256_fmadd_pd(a, b, c);
        select(mask, a, b) = _mm256_blendv_pd(b, a, mask);
        bits(a) -> u32 = _mm256_movemask_pd(a) as u32;
        signed(a) = _mm256_cvtepi32_pd(packed(cast!(a)));
        as_f32(a) = _mm256_cvtps_pd(cast!(packed(cast!(a))));
    }
}
