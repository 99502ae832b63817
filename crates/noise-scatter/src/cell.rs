//! The darts that fall in one cell. No two that stay are nearer than a cell's side.
//!
//! Their number has Poisson's law and their places are uniform, so together the cells hold a Poisson
//! process, in which no cell can be told.

use noise_math::derive_seed;

use crate::point::random_bits;

/// The mean number of darts in a cell. More would pack the points closer, ever more slowly.
const DARTS: f64 = 3.0;
/// The most darts in a cell. One in 570 is lost to this.
const SLOTS: usize = 8;
/// Offsets from a cell's corner count in 2⁻¹⁴ of its side, so that those between neighbours fit 16 bits.
const OFFSET_BITS: usize = 14;
pub(crate) const SIDE: i16 = 1 << OFFSET_BITS;

/// The chance of at most 0, 1, 2… darts, times 2³².
const AT_MOST: [u32; SLOTS] = {
    // e⁻³
    let mut chance = 0.049_787_068_367_863_944;
    let (mut table, mut sum, mut count) = ([0; SLOTS], 0.0, 0);
    while count < SLOTS {
        sum += chance;
        table[count] = (sum * (1_u64 << 32) as f64) as u32;
        count += 1;
        chance *= DARTS / count as f64;
    }
    table
};

/// A bit for each slot of a cell.
pub(crate) type Slots = u8;

/// The words of a cell's stream: one for the count, and then one for each slot in each of these.
const THROWS: u64 = 1;
const REFINEMENTS: u64 = THROWS + SLOTS as u64;
const IDS: u64 = REFINEMENTS + SLOTS as u64;

#[derive(Clone, Copy)]
pub(crate) struct Cell<const D: usize> {
    pub(crate) place: [i64; D],
    key: u64,
    pub(crate) offsets: [[i16; SLOTS]; D],
    /// When each dart falls. No two in a cell are equal.
    pub(crate) times: [i16; SLOTS],
    /// The darts whose fate is not yet known.
    pub(crate) open: Slots,
    /// Those that are known to stay.
    pub(crate) kept: Slots,
}

impl<const D: usize> Cell<D> {
    /// It lies beyond every box.
    pub(crate) const NOWHERE: Self = Self {
        place: [i64::MIN; D],
        key: 0,
        offsets: [[0; SLOTS]; D],
        times: [0; SLOTS],
        open: 0,
        kept: 0,
    };

    #[inline(never)]
    pub(crate) fn throw_darts(&mut self, seed: u64, place: [i64; D]) {
        let key = place.iter().fold(seed, |key, &index| derive_seed(key, index as u64));
        let chance = random_bits(key, 0) as u32;
        let count = AT_MOST.iter().filter(|&&at_most| chance >= at_most).count();
        (self.place, self.key, self.kept) = (place, key, 0);
        self.open = ((1_u32 << count) - 1) as Slots;
        for slot in 0..SLOTS {
            let bits = random_bits(key, THROWS + slot as u64);
            for axis in 0..D {
                self.offsets[axis][slot] = (bits >> (16 * axis)) as i16 & (SIDE - 1);
            }
            self.times[slot] = (bits >> 48) as i16 >> 4 << 3 | slot as i16;
        }
    }

    /// The slots within a side of an offset from this cell's corner, and those whose darts fall before a time.
    ///
    /// Rounding can only add to the first.
    #[inline(always)]
    pub(crate) fn near_and_before(&self, offset: [i16; D], time: i16) -> [Slots; 2] {
        let mut both = 0_i16;
        // It has this form so that each step is one vector instruction.
        for slot in 0..SLOTS {
            let mut excess = -(1_i16 << (2 * OFFSET_BITS - 16));
            for axis in 0..D {
                let gap = i32::from(self.offsets[axis][slot].wrapping_sub(offset[axis]));
                excess = excess.saturating_add(((gap * gap) >> 16) as i16);
            }
            let (is_near, is_before) = (excess >> 15, self.times[slot].wrapping_sub(time) >> 15);
            both = both.wrapping_add(((is_near & 1) | (is_before & 0x100)).wrapping_mul(1 << slot));
        }
        both.to_le_bytes()
    }

    /// A dart's coordinates in sides. Further bits place it between two offsets, so that no two share a row.
    pub(crate) fn position(&self, slot: usize) -> [f64; D] {
        const FINER_BITS: usize = 21;
        let bits = random_bits(self.key, REFINEMENTS + slot as u64);
        core::array::from_fn(|axis| {
            let finer = (bits >> (FINER_BITS * axis)) as i64 & ((1 << FINER_BITS) - 1);
            let offset = i64::from(self.offsets[axis][slot]) << FINER_BITS | finer;
            self.place[axis] as f64 + offset as f64 / (1_u64 << (OFFSET_BITS + FINER_BITS)) as f64
        })
    }

    pub(crate) fn id(&self, slot: usize) -> u64 {
        random_bits(self.key, IDS + slot as u64)
    }
}

/// The places of the bits that are set.
pub(crate) fn each_bit(mut bits: u32) -> impl Iterator<Item = usize> {
    core::iter::from_fn(move || {
        let place = (bits != 0).then_some(bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        place
    })
}
