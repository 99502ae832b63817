//! What a field has beside its waves: a mean, and a nugget.

use noise_math::{Real, cos_turns, derive_seed, ln};

/// No nugget's draw lies further out, in deviations.
#[cfg(feature = "noise")]
pub(super) const FARTHEST: f64 = 8.6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Level {
    pub(crate) mean: f64,
    /// The nugget's deviation, and its seed.
    pub(crate) deviation: f64,
    pub(crate) seed: u64,
}

impl Level {
    /// A nugget is drawn from a hash of the point, so that any window agrees, and `f32` with `f64`.
    pub(super) fn at<T: Real, const D: usize>(self, point: [T; D], seed: u64) -> T {
        if self.deviation == 0.0 {
            return T::from_f64(self.mean);
        }
        let mix = |hash: u64, word: u64| derive_seed(derive_seed(hash, word), 0);
        // Adding 0 makes −0 the same place as 0.
        let hash = point.iter().fold(mix(self.seed, seed), |hash, at| {
            mix(hash, if at.is_nan() { 0 } else { (at.to_f64() + 0.0).to_bits() })
        });
        let [size, turns] =
            [1, 2].map(|part| ((mix(hash, part) >> 12) as f64 + 0.5) * f64::EPSILON);
        T::from_f64(self.mean + self.deviation * Real::sqrt(-2.0 * ln(size)) * cos_turns(turns))
    }
}
