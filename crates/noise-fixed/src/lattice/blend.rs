//! Blending along one axis.
//!
//! # Why nothing overflows
//!
//! Count 2¹⁵ as 1, so that a product of two numbers fits while it is under 2. A fade s is under 1.
//!
//! Value noise has heights in [−1, 1) and no slopes. Two heights differ by less than 2, and a blend
//! rounds to something between them.
//!
//! Perlin noise has gradients no longer than L = 2/√D. After k axes a height is a weighted mean of
//! gradients times offsets, so by Jensen's inequality its square is at most L² times the mean squared
//! offset. Each axis adds (1 − s)·t² + s·(1 − t)² ≤ ¼ to that, so |height| ≤ √(k/D). The largest
//! product is the difference of two heights before the last axis, 2·√⅔ = 1.63; the largest sum is the
//! result less one of them, 1 + √⅔ = 1.82. A slope is a mean of slopes, at most √2 once it has 15 bits,
//! and its weights are at most 0.28. Rounding adds under 0.001 to any of these.

/// A height, in 2⁻¹⁵, and its slope along each axis that is still to be blended.
///
/// A corner's slopes are in 2⁻⁶, and those of a blend in 2⁻¹⁵.
#[derive(Clone, Copy, Default)]
pub(crate) struct Patch {
    pub(crate) height: i32,
    pub(crate) slopes: [i32; 3],
}

/// What a place t between two lattice lines takes from each, in 2⁻¹⁵.
#[derive(Clone, Copy, Default)]
pub(super) struct Weights<T = i32> {
    /// s = 3t² − 2t³.
    fade: T,
    /// (1 − s)·t and s·(1 − t).
    of_slopes: [T; 2],
}

impl Weights<u16> {
    #[inline(always)]
    pub(super) fn widened(self) -> Weights {
        let Self { fade, of_slopes: [near, far] } = self;
        Weights { fade: fade.into(), of_slopes: [near.into(), far.into()] }
    }
}

impl Weights {
    #[inline(always)]
    pub(super) fn at(coordinate: u32) -> Self {
        let t = coordinate & 0xffff;
        let fade = (((t * ((3 << 15) - t)) >> 15) * t) >> 17;
        let both = (fade * t) >> 16;
        let (near, far) = ((t >> 1) - both, fade - both);
        Self { fade: fade.cast_signed(), of_slopes: [near.cast_signed(), far.cast_signed()] }
    }

    /// For keeping, in half the stack.
    #[inline(always)]
    #[expect(clippy::cast_possible_truncation, reason = "each is under 2¹⁵")]
    pub(super) fn narrowed(self) -> Weights<u16> {
        let Self { fade, of_slopes: [near, far] } = self;
        Weights { fade: fade as u16, of_slopes: [near as u16, far as u16] }
    }

    #[inline(always)]
    pub(super) fn blend<const D: usize>(self, axis: usize, [low, high]: [Patch; 2]) -> Patch {
        let Self { fade, of_slopes: [near, far] } = self;
        let rise = (high.height - low.height) * fade;
        let tilt = low.slopes[axis] * near - high.slopes[axis] * far;
        let is_first = axis + 1 == D;
        let change = if is_first { (rise >> 15) + (tilt >> 6) } else { (rise + tilt) >> 15 };
        let slope = |other: usize| {
            let (low, high) = (low.slopes[other], high.slopes[other]);
            match (other < axis, is_first) {
                (false, _) => 0,
                (true, true) => (low << 9) + (((high - low) * fade) >> 6),
                // The difference of two such slopes is too large to multiply.
                (true, false) => (low * ((1 << 15) - fade) + high * fade) >> 15,
            }
        };
        Patch { height: low.height + change, slopes: [slope(0), slope(1), 0] }
    }
}

#[test]
fn the_weights_of_every_place_are_as_the_proof_takes_them() {
    for place in 0..1 << 16 {
        let Weights { fade, of_slopes } = Weights::at(place);
        assert!((0..1 << 15).contains(&fade), "{place}");
        assert!(of_slopes.iter().all(|weight| (0..9175).contains(weight)), "{place}");
        let (t, s) = (f64::from(place) / 65_536.0, f64::from(fade) / 32_768.0);
        assert!((1.0 - s) * t * t + s * (1.0 - t) * (1.0 - t) <= 0.250_001, "{place}");
    }
}
