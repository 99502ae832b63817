//! The vectors of SSE2, which also serve the level of SSE4.2.

use super::baseline;
use super::x86::arch::*;

/// Moves the low halves of two 64-bit lanes to the front.
const EVENS: i32 = 0b10_00_10_00;

macro_rules! words_and_masks {
    ($real:ident) => {
        words_in_lanes!();
        masks_in_registers!();
        binary! {
            add_words: _mm_add_epi32, sub_words: _mm_sub_epi32,
            and: _mm_and_si128, or: _mm_or_si128, xor: _mm_xor_si128,
        }
        instructions! {
            splat_word(value: u32) = cast!(_mm_set1_epi32(value as i32));
            swap_halves(a) = cast!(_mm_shufflehi_epi16::<0b10_11_00_01>(_mm_shufflelo_epi16::<0b10_11_00_01>(cast!(a))));
            shl(a, by: u32) = cast!(_mm_sll_epi32(cast!(a), _mm_cvtsi32_si128(by as i32)));
            shr(a, by: u32) = cast!(_mm_srl_epi32(cast!(a), _mm_cvtsi32_si128(by as i32)));
            select(mask, a, b) = Self::or(Self::and(mask, a), Self::and(Self::not(mask), b));
            round(a) = Self::copysign(Self::nearest(a), a);
            nearest(a) = {
                // From here up every value is whole, so a sum with it has no room for a fraction.
                let whole = Self::splat(1.0 / $real::EPSILON);
                let bias = Self::and(Self::lt(Self::abs(a), whole), Self::copysign(whole, a));
                Self::sub(Self::add(a, bias), bias)
            };
        }
    };
}

vector! {
    Singles: [f32; 4] in __m128, mask __m128, picks false, entry baseline, short Self,
    words in __m128, bits u32 as Self, by _mm_add_epi32, _mm_slli_epi32::<23>, _mm_srli_epi32::<23>;
    words_and_masks!(f32);
    binary! {
        add: _mm_add_ps, sub: _mm_sub_ps, mul: _mm_mul_ps, div: _mm_div_ps,
        lesser: _mm_min_ps, greater: _mm_max_ps,
        lt: _mm_cmplt_ps, le: _mm_cmple_ps, eq: _mm_cmpeq_ps,
    }
    pick_from_memory!(f32; 4);
    instructions! {
        splat(value: f32) = _mm_set1_ps(value);
        sqrt(a) = _mm_sqrt_ps(a);
        bits(a) -> u32 = _mm_movemask_ps(a) as u32;
        mul_words(a, b) = {
            let (a, b): (__m128i, __m128i) = (cast!(a), cast!(b));
            let even = _mm_mul_epu32(a, b);
            let odd = _mm_mul_epu32(_mm_srli_epi64::<32>(a), _mm_srli_epi64::<32>(b));
            cast!(_mm_unpacklo_epi32(_mm_shuffle_epi32::<EVENS>(even), _mm_shuffle_epi32::<EVENS>(odd)))
        };
        signed(a) = _mm_cvtepi32_ps(cast!(a));
        as_f32(a) = a;
    }
}

vector! {
    Doubles: [f64; 2] in __m128d, mask __m128d, picks false, entry baseline, short Self,
    words in __m128d, bits u64 as Self, by _mm_add_epi64, _mm_slli_epi64::<52>, _mm_srli_epi64::<52>;
    words_and_masks!(f64);
    binary! {
        add: _mm_add_pd, sub: _mm_sub_pd, mul: _mm_mul_pd, div: _mm_div_pd,
        lesser: _mm_min_pd, greater: _mm_max_pd,
        lt: _mm_cmplt_pd, le: _mm_cmple_pd, eq: _mm_cmpeq_pd,
        mul_words: _mm_mul_epu32,
    }
    pick_from_memory!(f64; 2);
    instructions! {
        splat(value: f64) = _mm_set1_pd(value);
        sqrt(a) = _mm_sqrt_pd(a);
        bits(a) -> u32 = _mm_movemask_pd(a) as u32;
        signed(a) = _mm_cvtepi32_pd(_mm_shuffle_epi32::<EVENS>(cast!(a)));
        as_f32(a) = _mm_cvtps_pd(cast!(_mm_shuffle_epi32::<EVENS>(cast!(a))));
    }
}
