//! The hash of a lattice point. Only its high bits are fit to use.

/// Odd, so that no two lines of an axis are alike.
const STRIDES: [u32; 3] = [0x9e37_79b1, 0xc2b2_ae3d, 0x27d4_eb2f];
const SCRAMBLER: u32 = 0x7feb_352d;

/// The share of a lattice line in the hash. A point joins its lines and the key by xor.
#[inline(always)]
pub(super) fn line(axis: usize, cell: u16) -> u32 {
    u32::from(cell).wrapping_mul(STRIDES[axis])
}

/// It ends with a square. A second constant would map some differences to small ones, and lines would echo.
#[inline(always)]
pub(super) fn point(lines: u32) -> u32 {
    let scrambled = lines.wrapping_mul(SCRAMBLER);
    let folded = scrambled ^ (scrambled >> 15);
    folded.wrapping_mul(folded)
}

/// A permutation in which every bit depends on every other: Chris Wellons's `lowbias32`.
#[inline(always)]
pub(crate) const fn mix(mut bits: u32) -> u32 {
    bits = (bits ^ (bits >> 16)).wrapping_mul(0x7feb_352d);
    bits = (bits ^ (bits >> 15)).wrapping_mul(0x846c_a68b);
    bits ^ (bits >> 16)
}
