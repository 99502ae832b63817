//! What a small core has no instruction for, without the compiler's routines.

/// The quotient and the remainder, by long division. The divisor must not be 0.
#[inline(always)]
pub(crate) const fn divide(mut dividend: u32, divisor: u32) -> (u32, u32) {
    let (mut quotient, mut bit) = (0, u32::BITS);
    while bit > 0 {
        bit -= 1;
        if dividend >> bit >= divisor {
            dividend -= divisor << bit;
            quotient |= 1 << bit;
        }
    }
    (quotient, dividend)
}

/// The square root, rounded down. That of `core` divides.
#[inline(always)]
pub(crate) const fn square_root(square: u32) -> u32 {
    let (mut root, mut bit) = (0, 1 << 15);
    while bit > 0 {
        if (root | bit) * (root | bit) <= square {
            root |= bit;
        }
        bit >>= 1;
    }
    root
}

/// `length` times a `share` in 2⁻¹⁵ from −1 to 1, rounded down and wrapped. No product passes 32 bits.
#[inline(always)]
pub(crate) fn share_of(length: u32, share: i32) -> u32 {
    let fine = ((length & 0x7fff).cast_signed() * share) >> 15;
    (length >> 15).wrapping_mul(share.cast_unsigned()).wrapping_add_signed(fine)
}

/// The sine in 2⁻¹⁵, within 2 steps, of an angle in which 2³² is a turn.
pub(crate) fn sine(angle: u32) -> i32 {
    /// sin(πt/2) ≈ t·(a − t²·(b − t²·(c − t²·d))) for t from 0 to 1: d, c, b and a, in 2⁻¹⁶.
    const TERMS: [u32; 4] = [284, 5206, 42_329, 102_943];
    // Twice the distance from the nearest zero, so that 2³¹ is a quarter turn.
    let t = ((angle << 1).cast_signed().unsigned_abs() + (1 << 15)) >> 16;
    let square = (t * t) >> 15;
    let slope = TERMS.iter().fold(0, |inner, term| term - ((square * inner) >> 15));
    let size = ((t * slope) >> 16).cast_signed();
    if angle < 1 << 31 { size } else { -size }
}

#[cfg(test)]
mod tests {
    use rand_core::Rng;

    use super::*;
    use crate::TinyRng;

    #[test]
    fn quotients_roots_and_shares_are_exact() {
        let mut rng = TinyRng::new(1);
        let edges = [1, 2, 0x7fff, 0x8000, 0xfffe_0001, 1 << 31, u32::MAX];
        let mut of_any_size = || rng.next_u32() >> (rng.next_u32() % 32);
        let random = (0..100_000).map(|_| (of_any_size(), of_any_size().max(1)));
        for (a, b) in edges.iter().flat_map(|&a| edges.map(|b| (a, b))).chain(random) {
            assert_eq!(divide(a, b), (a / b, a % b));
            assert_eq!(square_root(a), a.isqrt());
            for share in [-32_768, 32_768, (b % 65_536).cast_signed() - 32_768] {
                let exact = (i64::from(a) * i64::from(share)) >> 15;
                assert_eq!(i64::from(share_of(a, share)), exact.rem_euclid(1 << 32));
            }
        }
    }

    #[test]
    fn the_sine_is_within_two_steps_and_never_passes_one() {
        for angle in (0..=u32::MAX).step_by(4093) {
            let exact =
                32_768.0 * (f64::from(angle) / 2_f64.powi(32) * core::f64::consts::TAU).sin();
            assert!((f64::from(sine(angle)) - exact).abs() <= 2.0, "{angle}");
            assert!(sine(angle).abs() <= 32_768, "{angle}");
        }
    }
}
