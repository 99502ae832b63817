use crate::Real;
#[cfg(feature = "_record")]
use crate::recording::seeds::{Origin, note};

pub(crate) const GOLDEN_RATIO: u64 = 0x9E37_79B9_7F4A_7C15;
/// The finaliser's shifts and multipliers.
pub(crate) const ROUNDS: [(u32, u64); 2] =
    [(30, 0xBF58_476D_1CE4_E5B9), (27, 0x94D0_49BB_1331_11EB)];
pub(crate) const LAST_SHIFT: u32 = 31;

/// The `index`-th child of a seed.
///
/// Children of neighbouring seeds, and children of children, are unrelated to each other. The
/// parent passes through the finaliser of SplitMix64 (Steele, Lea and Flood, 2014), and the
/// children lie one golden-ratio step apart, so hash a child again before using its bits.
///
/// ```
/// use noise_math::derive_seed;
///
/// assert_ne!(derive_seed(7, 1), derive_seed(8, 0));
/// ```
#[inline(always)]
pub const fn derive_seed(seed: u64, index: u64) -> u64 {
    let mut bits = seed.wrapping_add(GOLDEN_RATIO);
    bits = (bits ^ (bits >> ROUNDS[0].0)).wrapping_mul(ROUNDS[0].1);
    bits = (bits ^ (bits >> ROUNDS[1].0)).wrapping_mul(ROUNDS[1].1);
    (bits ^ (bits >> LAST_SHIFT)).wrapping_add(index.wrapping_mul(GOLDEN_RATIO))
}

/// [`derive_seed`] for a link that works in `T`, so that a shader can do the same to a seed of its own.
#[doc(hidden)]
#[inline(always)]
pub fn child_seed<T: Real>(seed: u64, index: u64) -> u64 {
    let child = derive_seed(seed, index);
    #[cfg(feature = "_record")]
    if const { T::IS_TRACED } {
        note(child, seed, Origin::Child(seed, index));
    }
    child
}

/// Likewise, their wrapping sum.
#[doc(hidden)]
#[inline(always)]
pub fn offset_seed<T: Real>(seed: u64, offset: u64) -> u64 {
    let sum = seed.wrapping_add(offset);
    #[cfg(feature = "_record")]
    if const { T::IS_TRACED } {
        note(sum, seed, Origin::Offset(seed, offset));
    }
    sum
}
