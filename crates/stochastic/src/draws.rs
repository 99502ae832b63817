use noise_math::check::{Checked, non_negative};
use noise_math::{Real, vectorize};

use crate::element::Element;
use crate::gaussian::{BLOCK, Blocks};

const MOST_PARTS: usize = 16;

/// A block of normals, behind room for those of an element that began in the block before.
#[repr(align(64))]
struct Buffer<T>([T; MOST_PARTS + BLOCK]);

/// What a seed is used for. Each purpose has its own key, so one seed can serve them all.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Purpose {
    Steps = 0,
    Settling = 1,
    Turbulence = 2,
    #[cfg(feature = "alloc")]
    Ensemble = 32,
    #[cfg(feature = "alloc")]
    Walk = 33,
    #[cfg(feature = "alloc")]
    Stream = 34,
    #[cfg(feature = "alloc")]
    Waves = 3,
    #[cfg(feature = "alloc")]
    FieldWaves = 4,
    #[cfg(feature = "alloc")]
    FieldGrid = 5,
    #[cfg(feature = "alloc")]
    Fractional = 6,
    Bridge = 7,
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
/// Each run of 512 draws comes from ChaCha8, keyed by the seed, the step and the run's index. So a
/// call costs up to a few hundred spare draws, and long pieces of a field are the cheapest.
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

    /// Sets each pair to a Wiener increment over `dt`, and to the integral of its path above its start.
    ///
    /// They have the variances dt and dt³/3, and the covariance dt²/2. A step of strong order 1.5 needs both.
    ///
    /// # Errors
    /// If `dt` is negative or not finite.
    pub fn fill_wiener_integrals<T: Real>(self, dt: T, pairs: &mut [[T; 2]]) -> Checked<()> {
        let root = non_negative("dt", dt)?.sqrt();
        let bulge = (dt / T::from_f64(12.0)).sqrt();
        self.update::<T, [T; 2]>(
            pairs,
            #[inline(always)]
            move |_, [first, second]| {
                [root * first, dt * (T::HALF * root * first + bulge * second)]
            },
        );
        Ok(())
    }

    pub(crate) const fn purpose(self, purpose: Purpose) -> Self {
        Self { purpose, ..self }
    }

    /// The ChaCha8 key of one run of this step's draws.
    pub(crate) fn key(self, run: u64) -> [u8; 32] {
        let mut key = [0; 32];
        let words = [self.seed, self.step, run, self.purpose as u64];
        key.copy_from_slice(words.map(u64::to_le_bytes).as_flattened());
        key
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
                || {
                    for (value, normals) in values.iter_mut().zip(normals.chunks_exact(E::PARTS)) {
                        *value = rule(*value, E::from_parts(|index| normals[index]));
                    }
                },
            );
        });
    }

    /// Hands `work` each block of values in order, with one normal for each of their parts.
    pub(crate) fn for_each_block<T: Real, E: Element<T>>(
        self,
        mut values: &mut [E],
        mut work: impl FnMut(&mut [E], &mut [T]),
    ) {
        const { assert!(E::PARTS >= 1 && E::PARTS <= MOST_PARTS, "an element has 1 to 16 parts") };
        let first = u128::from(self.start) * E::PARTS as u128;
        let mut blocks = Blocks::starting_at(self, (first / BLOCK as u128) as u64);
        let mut buffer = Buffer([T::ZERO; MOST_PARTS + BLOCK]);
        let mut from = MOST_PARTS + (first % BLOCK as u128) as usize;
        while !values.is_empty() {
            blocks.generate(&mut buffer.0[MOST_PARTS..]);
            let normals = &mut buffer.0[from..];
            let (length, spare) = (normals.len() / E::PARTS, normals.len() % E::PARTS);
            let (now, later) = values.split_at_mut(length.min(values.len()));
            work(now, &mut normals[..now.len() * E::PARTS]);
            values = later;
            from = MOST_PARTS - spare;
            if spare > 0 {
                buffer.0.copy_within(from + BLOCK.., from);
            }
        }
    }

    /// The draws for stage `stage` of a run that settles a process before this step.
    pub(crate) const fn settling(self, stage: u64) -> Self {
        let step = noise_math::derive_seed(self.step, stage);
        Self { step, purpose: Purpose::Settling, ..self }
    }
}
