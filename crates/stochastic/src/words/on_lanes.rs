//! Rows that are made four at a time, and only where they are needed.

use super::ROW;
use super::chacha::{BATCH, generate};

/// A run has up to 12 rows.
const BATCHES: usize = 3;

#[repr(C, align(64))]
pub(crate) struct Rows {
    batches: [[u32; BATCH]; BATCHES],
    key: [u32; 8],
    /// The batches before this one are made, or not needed.
    unmade: usize,
}

impl Rows {
    pub(crate) const fn new() -> Self {
        Self { batches: [[0; BATCH]; BATCHES], key: [0; 8], unmade: 0 }
    }

    pub(crate) fn start(&mut self, key: [u8; 32]) {
        for (word, bytes) in self.key.iter_mut().zip(key.as_chunks().0) {
            *word = u32::from_le_bytes(*bytes);
        }
        self.unmade = 0;
    }

    /// So many rows from this one on. No call may go back.
    pub(crate) fn get(&mut self, first: usize, count: usize) -> &[[u32; ROW]] {
        let end = ((first + count) * ROW).div_ceil(BATCH);
        for batch in self.unmade.max(first * ROW / BATCH)..end {
            generate(&self.key, batch as u32, &mut self.batches[batch]);
        }
        self.unmade = end;
        &self.batches.as_flattened().as_chunks().0[first..first + count]
    }
}
