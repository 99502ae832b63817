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
pub(super) struct Weights {
    /// s = 3t² − 2t³.
    fade: u16,
    /// (1 − s)·t and s·(1 − t).
    of_slopes: [u16; 2],
}

impl Weights {
    #[inline(always)]
    #[expect(clippy::cast_possible_truncation, reason = "each is under 2¹⁵")]
    pub(super) fn at(coordinate: u32) -> Self {
        let t = coordinate & 0xffff;
        let fade = (((t * ((3 << 15) - t)) >> 15) * t) >> 17;
        let both = (fade * t) >> 16;
        Self { fade: fade as u16, of_slopes: [((t >> 1) - both) as u16, (fade - both) as u16] }
    }

    #[inline(always)]
    pub(super) fn blend<const D: usize>(self, axis: usize, [low, high]: [Patch; 2]) -> Patch {
        let (fade, [near, far]) = (i32::from(self.fade), self.of_slopes);
        let rise = (high.height - low.height) * fade;
        let tilt = low.slopes[axis] * i32::from(near) - high.slopes[axis] * i32::from(far);
        let (change, slope_bits) =
            if axis + 1 == D { ((rise >> 15) + (tilt >> 6), 6) } else { ((rise + tilt) >> 15, 15) };
        let slope = |other: usize| {
            let mean = || low.slopes[other] * ((1 << 15) - fade) + high.slopes[other] * fade;
            if other < axis { mean() >> slope_bits } else { 0 }
        };
        Patch { height: low.height + change, slopes: [slope(0), slope(1), 0] }
    }
}

#[test]
fn the_weights_of_every_place_are_as_the_proof_takes_them() {
    for place in 0..1 << 16 {
        let Weights { fade, of_slopes } = Weights::at(place);
        assert!(fade < 1 << 15 && of_slopes.iter().all(|&weight| weight < 9175), "{place}");
        let (t, s) = (f64::from(place) / 65_536.0, f64::from(fade) / 32_768.0);
        assert!((1.0 - s) * t * t + s * (1.0 - t) * (1.0 - t) <= 0.250_001, "{place}");
    }
}
