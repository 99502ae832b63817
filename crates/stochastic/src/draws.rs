use noise_math::{Real, vectorize};
use rand_chacha::ChaCha8Rng;
use rand_core::SeedableRng;

use crate::element::{Element, combine};
use crate::gaussian::{BLOCK, Workspace};

/// What a seed is used for. Each purpose has its own key, so one seed can serve them all.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Purpose {
    Steps = 0,
    Settling = 1,
    Turbulence = 2,
    #[cfg(feature = "alloc")]
    Waves = 3,
}

/// The address of a run of normal draws: a seed, a step, and the index of the first element.
///
/// An element's draws depend on nothing else. So any thread or machine can work on any part of a
/// field, in any order, and get the bits that one call on the whole would give. Two processes that
/// should be independent need different seeds.
///
/// ```
/// use stochastic::Draws;
///
/// let draws = Draws::new(7, 0);
/// let (mut whole, mut tail) = ([0.0_f64; 10], [0.0_f64; 3]);
/// draws.fill_normal(&mut whole);
/// draws.offset(7).fill_normal(&mut tail);
/// assert_eq!(tail, whole[7..]);
/// ```
///
/// The seed is the start of ChaCha8's key, the step its stream, and the element its position.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Draws {
    seed: u64,
    step: u64,
    start: u64,
    purpose: Purpose,
}

impl Draws {
    /// The draws of one step, from element 0 on.
    pub const fn new(seed: u64, step: u64) -> Self {
        Self { seed, step, start: 0, purpose: Purpose::Steps }
    }

    /// The same step's draws, starting `elements` further on.
    #[must_use]
    pub const fn offset(self, elements: u64) -> Self {
        Self { start: self.start.wrapping_add(elements), ..self }
    }

    /// Sets every part of every value to a standard normal, with the tails of [`normal`](crate::normal).
    pub fn fill_normal<T: Real, E: Element<T>>(self, values: &mut [E]) {
        self.update(
            values,
            #[inline(always)]
            |_, normal| normal,
        );
    }

    pub(crate) const fn purpose(self, purpose: Purpose) -> Self {
        Self { purpose, ..self }
    }

    /// The generator, at the start of this step's stream.
    pub(crate) fn generator(self) -> ChaCha8Rng {
        let mut key = [0; 32];
        key[..8].copy_from_slice(&self.seed.to_le_bytes());
        key[8] = self.purpose as u8;
        let mut rng = ChaCha8Rng::from_seed(key);
        rng.set_stream(self.step);
        rng
    }

    /// Replaces each value with `rule(value, its normals)`, on the vector path.
    pub(crate) fn update<T: Real, E: Element<T>>(
        self,
        values: &mut [E],
        mut rule: impl FnMut(E, E) -> E,
    ) {
        self.for_each_block(values, |values, normals| {
            vectorize(
                #[inline(always)]
                || combine(values, normals, &mut rule),
            );
        });
    }

    /// Hands `work` each block of values in order, with one normal for each of their parts.
    pub(crate) fn for_each_block<T: Real, E: Element<T>>(
        self,
        mut values: &mut [E],
        mut work: impl FnMut(&mut [E], &mut [T]),
    ) {
        const { assert!(E::PARTS >= 1 && E::PARTS <= 16, "an element has from 1 to 16 parts") };
        let first = u128::from(self.start) * E::PARTS as u128;
        let mut rng = self.generator();
        rng.set_word_pos((first & !1) * (size_of::<T>() / 4) as u128);
        let mut workspace = Workspace::new();

        // Normals come in pairs. A start inside a pair is mended by taking one element alone.
        let mut skipped = (first & 1) as usize;
        while !values.is_empty() {
            let length = if skipped == 1 { 1 } else { (BLOCK / E::PARTS) & !1 };
            let (block, rest) = values.split_at_mut(length.min(values.len()));
            let normals = workspace.normals(&mut rng, skipped + block.len() * E::PARTS);
            work(block, &mut normals[skipped..]);
            (values, skipped) = (rest, 0);
        }
    }

    /// The draws for stage `stage` of a run that settles a process before this step.
    pub(crate) const fn settling(self, stage: u64) -> Self {
        let step = noise_math::derive_seed(self.step, stage);
        Self { step, purpose: Purpose::Settling, ..self }
    }
}
