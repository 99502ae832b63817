//! Standard normals, one at a time and in blocks.

use noise_math::{Real, vectorize};
use rand_core::Rng;

use crate::Draws;
use crate::box_muller::{Words, pair, radius, uniform, words_used};
use crate::words::{ROW, Rows};

/// Pair i takes word i of each row, so a vector of pairs loads its words with no shuffle.
const PAIRS: usize = ROW;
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
    radii: [T; PAIRS],
    halvings: [T; PAIRS],
    rows: Rows,
    draws: Draws,
    next: u64,
}

impl<T: Real> Blocks<T> {
    pub(crate) fn starting_at(draws: Draws, block: u64) -> Self {
        let zeros = [T::ZERO; PAIRS];
        let mut blocks =
            Self { radii: zeros, halvings: zeros, rows: Rows::new(), draws, next: block };
        blocks.rows.start(draws.key(block / BLOCKS_PER_KEY));
        blocks
    }

    /// Writes the next [`BLOCK`] normals.
    #[inline(never)]
    pub(crate) fn generate(&mut self, normals: &mut [T]) {
        let Self { radii, halvings, rows, draws, next } = self;
        let used = words_used::<T>();
        let words = rows.get((*next % BLOCKS_PER_KEY) as usize * used, used);
        let words = [&words[0], &words[1], &words[used - 1]];
        vectorize(
            #[inline(always)]
            || transform(words, radii, halvings, normals),
        );
        *next += 1;
        if next.is_multiple_of(BLOCKS_PER_KEY) {
            rows.start(draws.key(*next / BLOCKS_PER_KEY));
        }
    }
}

/// Short loops let the processor overlap more of the long chains of dependent operations.
#[inline(always)]
fn transform<T: Real>(
    [first, second, third]: [&[u32; PAIRS]; 3],
    radii: &mut [T; PAIRS],
    halvings: &mut [T; PAIRS],
    normals: &mut [T],
) {
    let (cosines, sines) = normals[..BLOCK].split_at_mut(PAIRS);
    for i in 0..PAIRS {
        [radii[i], halvings[i]] = uniform([first[i], second[i], third[i]]);
    }
    for i in 0..PAIRS {
        radii[i] = radius([radii[i], halvings[i]]);
    }
    for i in 0..PAIRS {
        [cosines[i], sines[i]] = pair(radii[i], [first[i], second[i], third[i]]);
    }
}
