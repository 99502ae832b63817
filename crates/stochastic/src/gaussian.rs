//! Standard normals, one at a time and in blocks.

use noise_math::{Real, vectorize};
use rand_chacha::ChaCha8Core;
use rand_core::block::Generator;
use rand_core::{Rng, SeedableRng};

use crate::Draws;
use crate::box_muller::{Words, pair, radius, uniform, words_used};

/// The words that ChaCha8 gives at a time.
const PAIRS: usize = 64;
/// The normals made at a time. It sets the bits.
pub(crate) const BLOCK: usize = 2 * PAIRS;
/// More would save time on keys, and cost time in seeking. It sets the bits.
const BLOCKS_PER_KEY: u64 = 4;

/// One standard normal from any generator.
///
/// The tails reach 7.5 standard deviations in `f32` and 9.4 in `f64`; a true normal goes further
/// once in 10¹³ and 10²⁰ draws. It calls `next_u32` twice in `f32`, and three times in `f64`.
///
/// ```
/// use stochastic::{ChaCha8Rng, rand_core::SeedableRng};
///
/// let mut rng = ChaCha8Rng::seed_from_u64(7);
/// let draw: f32 = stochastic::normal(&mut rng);
/// assert!(draw.abs() < 7.6);
/// ```
pub fn normal<T: Real>(rng: &mut (impl Rng + ?Sized)) -> T {
    let mut words = Words::default();
    words[..words_used::<T>()].fill_with(|| rng.next_u32());
    pair(radius::<T>(uniform(words)), words)[0]
}

/// The blocks of normals of one step, in order.
#[repr(C, align(64))]
pub(crate) struct Blocks<T> {
    /// Pair i takes word i of each row, so a vector of pairs loads its words with no shuffle.
    words: [[u32; PAIRS]; 3],
    radii: [T; PAIRS],
    halvings: [T; PAIRS],
    /// The generator's core writes straight into the rows, where its `Rng` would copy. It cannot
    /// seek, so the position goes into the key.
    core: ChaCha8Core,
    draws: Draws,
    next: u64,
}

impl<T: Real> Blocks<T> {
    pub(crate) fn starting_at(draws: Draws, block: u64) -> Self {
        let mut blocks = Self {
            words: [[0; PAIRS]; 3],
            radii: [T::ZERO; PAIRS],
            halvings: [T::ZERO; PAIRS],
            core: ChaCha8Core::from_seed(draws.key(block / BLOCKS_PER_KEY)),
            draws,
            next: block - block % BLOCKS_PER_KEY,
        };
        while blocks.next < block {
            blocks.next_words();
        }
        blocks
    }

    /// Writes the next [`BLOCK`] normals.
    #[inline(never)]
    pub(crate) fn generate(&mut self, normals: &mut [T]) {
        self.next_words();
        vectorize(
            #[inline(always)]
            || self.transform(normals),
        );
    }

    fn next_words(&mut self) {
        for row in &mut self.words[..words_used::<T>()] {
            self.core.generate(row);
        }
        self.next += 1;
        if self.next.is_multiple_of(BLOCKS_PER_KEY) {
            self.core = ChaCha8Core::from_seed(self.draws.key(self.next / BLOCKS_PER_KEY));
        }
    }

    /// Short loops let the processor overlap more of the long chains of dependent operations.
    #[inline(always)]
    fn transform(&mut self, normals: &mut [T]) {
        let (cosines, sines) = normals[..BLOCK].split_at_mut(PAIRS);
        let [first, second, third] = &self.words;
        for i in 0..PAIRS {
            [self.radii[i], self.halvings[i]] = uniform([first[i], second[i], third[i]]);
        }
        for i in 0..PAIRS {
            self.radii[i] = radius([self.radii[i], self.halvings[i]]);
        }
        for i in 0..PAIRS {
            [cosines[i], sines[i]] = pair(self.radii[i], [first[i], second[i], third[i]]);
        }
    }
}
