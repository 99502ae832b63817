//! Random draws.

use core::convert::Infallible;

use rand_core::{Rng, SeedableRng, TryRng, utils};

use crate::lattice::hash::mix;

/// A generator of four bytes and two multiplications, for firmware that has no other.
///
/// It mixes a counter, and repeats after 2³² draws, which is a day of audio at 48 kHz. A seed picks the
/// place in that cycle. It is no use for secrets.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TinyRng {
    counter: u32,
}

impl TinyRng {
    /// The generator of a seed. Any will do, 0 too.
    pub const fn new(seed: u32) -> Self {
        Self { counter: mix(seed) }
    }
}

impl TryRng for TinyRng {
    type Error = Infallible;

    #[inline]
    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        self.counter = self.counter.wrapping_add(0x9e37_79b9);
        Ok(mix(self.counter))
    }

    #[inline]
    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        utils::next_u64_via_u32(self)
    }

    #[inline]
    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        utils::fill_bytes_via_next_word(bytes, || self.try_next_u32())
    }
}

impl SeedableRng for TinyRng {
    type Seed = [u8; 4];

    fn from_seed(seed: [u8; 4]) -> Self {
        Self::new(u32::from_le_bytes(seed))
    }
}

/// The largest size of a [`draw`].
pub(crate) const LARGEST_DRAW: i32 = 4095;

/// The sum of two uniform draws from one word: triangular about 0, with a deviation of 1672.18.
#[inline(always)]
pub(crate) fn draw(rng: &mut (impl Rng + ?Sized)) -> i32 {
    let bits = rng.next_u32();
    ((bits >> 20) + ((bits << 12) >> 20)).cast_signed() - LARGEST_DRAW
}
