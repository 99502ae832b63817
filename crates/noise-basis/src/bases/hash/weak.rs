//! The hash of the plain bases. A corner costs one multiplication, and its gradient needs no table.

use noise_math::lanes::{Lanes, Simd, Words};

use super::{Hash, PER_SIGNED, STRIDES, remix};
use crate::routes::formula::OctaveLanes;

#[derive(Clone, Copy)]
pub(crate) enum Weak {}

impl Hash for Weak {
    const IS_STRONG: bool = false;
    const LONGEST: [f32; 4] = [1.0, 1.1181, 2.4495, 2.8285];

    #[inline(always)]
    fn line<S: Simd>(axis: usize, bits: Words<S>) -> Words<S> {
        // Lines that `point` joins by xor must mix differently, or steps of 2³¹ on both would
        // cancel. Both of its factors must be odd, or the product would lose low bits.
        if axis < 2 { bits.xor_or(bits >> 15, 1) } else { bits.xor_and(bits >> 14, !1) }
    }

    #[inline(always)]
    fn point<S: Simd, const D: usize>(
        octave: &OctaveLanes<'_, S, D>,
        [x, y, z, w]: [Words<S>; 4],
    ) -> Words<S> {
        if const { D == 1 } {
            // With no other rows to average over, one more round is needed.
            remix(x * (octave.keys[1] | 1), STRIDES[1])
        } else if const { D == 2 } {
            x * y
        } else if const { D == 3 } {
            x * (y ^ z)
        } else {
            (x ^ w) * (y ^ z)
        }
    }

    /// | Dimensions | Gradients |
    /// |---|---|
    /// | 1 | uniform in [−1, 1] |
    /// | 2 | (±1, ±½) and (±½, ±1) |
    /// | 3 | (±2, 0, ±√2) and (0, ±2, ±√2): a cube's corners, turned so that none points along a diagonal |
    /// | 4 | (±2, 0) or (0, ±2) in each pair of axes |
    #[inline(always)]
    fn gradient<S: Simd, const D: usize>(hash: Words<S>) -> [Lanes<S>; 4] {
        const SIGN: u32 = 0x8000_0000;
        const TWO: u32 = 2.0_f32.to_bits();
        const HALF: u32 = 0.5_f32.to_bits();
        /// The exponent bit that turns ½ into 1.
        const DOUBLE: u32 = 1.0_f32.to_bits() - HALF;
        if const { D == 1 } {
            [hash.signed() * Lanes::number(PER_SIGNED); 4]
        } else if const { D == 2 } {
            // The sum flips `DOUBLE`, and flips the sign if the next bit down is set.
            let y = ((hash + (TWO | DOUBLE)) & (SIGN | DOUBLE) | HALF).as_f32();
            [(hash & (SIGN | DOUBLE) | HALF).as_f32(), y, y, y]
        } else {
            let low = (hash << 2) & (SIGN | TWO);
            let (x, y) = (low.as_f32(), (low ^ TWO).as_f32());
            if const { D == 3 } {
                [x, y, (hash & SIGN | core::f32::consts::SQRT_2.to_bits()).as_f32(), y]
            } else {
                let high = hash & (SIGN | TWO);
                [x, y, high.as_f32(), (high ^ TWO).as_f32()]
            }
        }
    }
}
