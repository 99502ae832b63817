use super::{Lanes, Simd, Words};

/// Thirty-two `f32`s, as words: eight entries, each under four choices of sign.
///
/// Every instruction set can pick among eight words in registers, and AVX-512 among them all.
#[derive(Clone, Copy, Debug)]
pub struct Table {
    pub(crate) words: [u32; 32],
    /// Which of the bits 8 and 16 of a place negate its entry.
    pub(crate) flips: u32,
}

impl Table {
    /// Place p holds `entries[p % 8]`, negated once for each bit of `p & flips`, of 8 and 16.
    pub const fn new(entries: [f32; 8], flips: u32) -> Self {
        let (mut words, mut place) = ([0; 32], 0);
        while place < 32 {
            let sign = (place as u32 & flips).count_ones() << 31;
            (words[place], place) = (entries[place % 8].to_bits() ^ sign, place + 1);
        }
        Self { words, flips }
    }

    /// `N` words in a row.
    #[inline(always)]
    #[allow(dead_code, reason = "some targets have no vectors")]
    pub(crate) fn some<const N: usize>(&self, first: usize) -> [u32; N] {
        *self.words[first..].first_chunk().expect("they lie in the table")
    }

    /// Gives their signs to entries that were picked from the first eight.
    #[inline(always)]
    #[allow(dead_code, reason = "some targets have no vectors")]
    pub(crate) fn with_signs<S: Simd>(&self, entries: S::Words, places: S::Words) -> S::Words {
        let (places, mut signs) = (Words::<S>(places), Words::splat(0));
        if self.flips & 8 != 0 {
            signs = places << 28;
        }
        if self.flips & 16 != 0 {
            signs = signs ^ (places << 27);
        }
        S::xor(entries, (signs & 1 << 31).0)
    }

    /// The look-up by way of memory, where no instruction does it.
    #[inline(always)]
    pub(super) fn lane_by_lane<S: Simd>(&self, places: S::Words) -> S::Words {
        let mut lanes = Words::<S>(places).carried().to_array();
        for lane in &mut lanes[..S::LEN] {
            let place = super::one(*lane).to_words().get();
            *lane = Words::<super::One<_>>::splat(self.words[place as usize % 32]).carried().get();
        }
        Lanes::<S>::load(&lanes).to_words().0
    }
}
