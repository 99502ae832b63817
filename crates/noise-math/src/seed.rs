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
    const GOLDEN_RATIO: u64 = 0x9E37_79B9_7F4A_7C15;
    let mut bits = seed.wrapping_add(GOLDEN_RATIO);
    bits = (bits ^ (bits >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    bits = (bits ^ (bits >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
    (bits ^ (bits >> 31)).wrapping_add(index.wrapping_mul(GOLDEN_RATIO))
}
