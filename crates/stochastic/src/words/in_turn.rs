//! Rows from `rand_chacha`, for bare metal and as the reference in tests.

use rand_chacha::ChaCha8Core;
use rand_core::SeedableRng;
use rand_core::block::Generator;

use super::ROW;

pub(crate) struct Rows {
    rows: [[u32; ROW]; 3],
    /// The generator's core writes straight into the rows, where its `Rng` would copy. It cannot seek.
    core: ChaCha8Core,
    next: usize,
}

impl Rows {
    pub(crate) fn new() -> Self {
        Self { rows: [[0; ROW]; 3], core: ChaCha8Core::from_seed([0; 32]), next: 0 }
    }

    pub(crate) fn start(&mut self, key: [u8; 32]) {
        (self.core, self.next) = (ChaCha8Core::from_seed(key), 0);
    }

    /// So many rows from this one on. No call may go back.
    pub(crate) fn get(&mut self, first: usize, count: usize) -> &[[u32; ROW]] {
        for row in self.next..first + count {
            self.core.generate(&mut self.rows[row.saturating_sub(first)]);
        }
        self.next = first + count;
        &self.rows[..count]
    }
}
