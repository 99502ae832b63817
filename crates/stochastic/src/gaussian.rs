//! Box and Muller's transform (1958), which has no rejection step: draw n always uses the same bits.

use noise_math::{Real, cos_turns, ln, sin_turns, vectorize};
use rand_core::Rng;

/// Draws made at a time. It sets the stack use and the speed, never a result.
pub(crate) const BLOCK: usize = if cfg!(target_os = "none") { 32 } else { 256 };

/// One standard normal from any generator.
///
/// The tails reach 7.5 standard deviations in `f32` and 9.4 in `f64`; a true normal goes further
/// once in 10¹³ and 10²⁰ draws. It takes one `next_u64` in `f32` and two in `f64`.
///
/// ```
/// use rand_chacha::ChaCha8Rng;
/// use stochastic::rand_core::SeedableRng;
///
/// let mut rng = ChaCha8Rng::seed_from_u64(7);
/// let draw: f32 = stochastic::normal(&mut rng);
/// assert!(draw.abs() < 7.6);
/// ```
pub fn normal<T: Real>(rng: &mut (impl Rng + ?Sized)) -> T {
    let first = rng.next_u64();
    let (uniform, turns) = if T::IS_DOUBLE {
        double_uniforms(first, rng.next_u64())
    } else {
        single_uniforms(first as u32, (first >> 32) as u32)
    };
    radius::<T>(uniform) * cos_turns(turns)
}

/// A uniform of 40 bits in (0, 1], and an angle of 24 bits in turns.
#[inline(always)]
fn single_uniforms<T: Real>(first: u32, second: u32) -> (T, T) {
    const PER_24_BITS: f32 = 1.0 / (1 << 24) as f32;
    const PER_41_BITS: f32 = 1.0 / (1_u64 << 41) as f32;
    let fine = (first & 0xFF) << 9 | (second & 0xFF) << 1 | 1;
    let uniform = (first >> 8) as i32 as f32 * PER_24_BITS + fine as i32 as f32 * PER_41_BITS;
    // The half keeps the angle off the axes, where a draw would be exactly zero.
    let turns = ((second as i32 >> 8) as f32 + 0.5) * PER_24_BITS;
    (T::from_f32(uniform), T::from_f32(turns))
}

/// A uniform of 64 bits in (0, 1], and an angle of 52 bits in turns.
#[inline(always)]
fn double_uniforms<T: Real>(first: u64, second: u64) -> (T, T) {
    let fine = fraction(f64::EPSILON, first << 52 | 1 << 51);
    (T::from_f64(fraction(1.0, first) + fine), T::from_f64(fraction(1.0, second)))
}

/// The top 52 of `bits` as a fraction of `unit`, a power of two.
#[inline(always)]
pub(crate) fn fraction(unit: f64, bits: u64) -> f64 {
    f64::from_bits(unit.to_bits() | bits >> 12) - unit
}

#[inline(always)]
fn radius<T: Real>(uniform: T) -> T {
    (T::from_f64(-2.0) * ln(uniform)).sqrt()
}

/// Room to turn a block of random bytes into normals.
pub(crate) struct Workspace<T> {
    bytes: [u8; BLOCK * 8],
    radii: [T; BLOCK / 2],
    turns: [T; BLOCK / 2],
    normals: [[T; 2]; BLOCK / 2],
}

impl<T: Real> Workspace<T> {
    pub(crate) fn new() -> Self {
        Self {
            bytes: [0; BLOCK * 8],
            radii: [T::ZERO; BLOCK / 2],
            turns: [T::ZERO; BLOCK / 2],
            normals: [[T::ZERO; 2]; BLOCK / 2],
        }
    }

    /// The next `count` normals, at most [`BLOCK`]. An odd count uses up one more.
    #[inline(never)]
    pub(crate) fn normals(&mut self, rng: &mut impl Rng, count: usize) -> &mut [T] {
        let pairs = count.div_ceil(2);
        let bytes = &mut self.bytes[..2 * pairs * size_of::<T>()];
        rng.fill_bytes(bytes);
        let (radii, turns) = (&mut self.radii[..pairs], &mut self.turns[..pairs]);
        vectorize(
            #[inline(always)]
            || transform(bytes, radii, turns, &mut self.normals[..pairs]),
        );
        &mut self.normals.as_flattened_mut()[..count]
    }
}

/// Short loops let the processor overlap more of the long chains of dependent operations.
#[inline(always)]
fn transform<T: Real>(bytes: &[u8], radii: &mut [T], turns: &mut [T], normals: &mut [[T; 2]]) {
    let polar = radii.iter_mut().zip(turns.iter_mut());
    if T::IS_DOUBLE {
        let words = bytes.as_chunks().0.as_chunks().0;
        for ((uniform, turns), &[first, second]) in polar.zip(words) {
            (*uniform, *turns) =
                double_uniforms(u64::from_le_bytes(first), u64::from_le_bytes(second));
        }
    } else {
        let words = bytes.as_chunks().0.as_chunks().0;
        for ((uniform, turns), &[first, second]) in polar.zip(words) {
            (*uniform, *turns) =
                single_uniforms(u32::from_le_bytes(first), u32::from_le_bytes(second));
        }
    }
    for value in radii.iter_mut() {
        *value = radius(*value);
    }
    for ((pair, &radius), &turns) in normals.iter_mut().zip(&*radii).zip(&*turns) {
        *pair = [radius * cos_turns(turns), radius * sin_turns(turns)];
    }
}
