//! What the contexts of one run share: a seed, a cap on memory, and the warnings already given.

use std::cell::{Cell, RefCell};
use std::collections::HashSet;
use std::hash::{BuildHasher, RandomState};

use mlua::{Lua, Result};
use noise_math::derive_seed;

use crate::console;
use crate::output::PictureArgs;

/// The most that the contexts of a run may hold, apart from Lua's own memory.
pub(super) const MEMORY_CAP_MIB: u64 = 4096;
/// Lua cannot see what a context holds, so it is told to collect after this many new bytes.
const BYTES_PER_COLLECTION: u64 = 128 << 20;
const MOST_WARNINGS: usize = 20;

pub(super) struct Session {
    pub(super) picture: PictureArgs,
    seed: u64,
    seed_was_given: bool,
    /// The number of contexts that have taken their seed from the run's.
    seeded: Cell<u64>,
    contexts: Cell<u64>,
    bytes_held: Cell<u64>,
    bytes_uncollected: Cell<u64>,
    warnings: RefCell<HashSet<String>>,
    seed_was_reported: Cell<bool>,
}

impl Session {
    pub(super) fn new(seed: Option<u64>, picture: PictureArgs) -> Self {
        Self {
            picture,
            // With 53 bits it is exact wherever it is pasted.
            seed: seed.unwrap_or_else(|| RandomState::new().hash_one(()) >> 11),
            seed_was_given: seed.is_some(),
            seeded: Cell::default(),
            contexts: Cell::default(),
            bytes_held: Cell::default(),
            bytes_uncollected: Cell::default(),
            warnings: RefCell::default(),
            seed_was_reported: Cell::default(),
        }
    }

    /// The seed of a new context. The first that sets none takes the run's, and later ones its children.
    pub(super) fn seed_for(&self, base_seed: Option<u64>) -> u64 {
        if base_seed.is_some_and(|seed| self.seed_was_given && seed != self.seed) {
            self.warn("--seed does not apply to a context that sets its own base_seed".into());
        }
        base_seed.unwrap_or_else(|| match self.seeded.replace(self.seeded.get() + 1) {
            0 => self.seed,
            later => derive_seed(self.seed, later),
        })
    }

    /// The number of a new context, from 0.
    pub(super) fn count_context(&self) -> u64 {
        self.contexts.replace(self.contexts.get() + 1)
    }

    /// The run's seed, for a use that makes the result depend on it.
    pub(super) fn own_seed(&self) -> u64 {
        self.report_seed();
        self.seed
    }

    /// Call it when a result comes to depend on the run's seed.
    pub(super) fn report_seed(&self) {
        if !self.seed_was_given && !self.seed_was_reported.replace(true) {
            console::note(format_args!("note: to repeat this run, add --seed {}", self.seed));
        }
    }

    /// Gives each warning once, so that a loop does not bury the script's own output.
    pub(super) fn warn(&self, message: String) {
        let mut given = self.warnings.borrow_mut();
        if given.len() < MOST_WARNINGS && given.insert(message.clone()) {
            console::warn(message);
        }
    }

    pub(super) fn bytes_free(&self) -> u64 {
        (MEMORY_CAP_MIB << 20).saturating_sub(self.bytes_held.get())
    }

    pub(super) fn hold(&self, bytes: u64) {
        self.bytes_held.update(|held| held + bytes);
        self.bytes_uncollected.update(|held| held + bytes);
    }

    pub(super) fn release(&self, bytes: u64) {
        self.bytes_held.update(|held| held - bytes);
    }

    pub(super) fn collect_if_due(&self, lua: &Lua) -> Result<()> {
        if self.bytes_uncollected.get() > BYTES_PER_COLLECTION { self.collect(lua) } else { Ok(()) }
    }

    /// Frees the contexts that the script has let go.
    pub(super) fn collect(&self, lua: &Lua) -> Result<()> {
        self.bytes_uncollected.set(0);
        lua.gc_collect()
    }
}
