//! A value that wanders about a mean.

use rand_core::Rng;

use crate::arithmetic::{divide, square_root};
use crate::output::at_level;
use crate::random::draw;

/// An Ornstein-Uhlenbeck process (Uhlenbeck and Ornstein, 1930), for candles and drift.
///
/// It starts at its mean, and settles to the given deviation, within 1%. Values that are k steps apart
/// have a correlation of exp(−k / `memory`). Those that do not fit an `i16` are clipped, without
/// changing what follows.
///
/// ```
/// use noise_fixed::prelude::*;
///
/// // At 50 frames a second, a flame that forgets in a quarter of a second.
/// let (mut flame, mut rng) = (Flicker::new(12_000, 6000, 12), TinyRng::new(7));
/// let brightness = to_u8(flame.sample(&mut rng));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Flicker {
    /// Its deviation is 2²⁶, and it is held to under 8 of those.
    state: i32,
    /// The share of the state that a step takes away is `pull` / 2^(14 + `pull_shift`).
    pull: i32,
    pull_shift: u32,
    /// The factor of a draw.
    push: i32,
    mean: i16,
    deviation: u16,
}

impl Flicker {
    /// A flicker whose `memory` is a number of steps.
    ///
    /// # Panics
    /// If `memory` is 0. In a constant that is an error at compile time.
    #[inline(always)]
    #[track_caller]
    pub const fn new(mean: i16, deviation: u16, memory: u16) -> Self {
        /// 2²⁶ over the deviation of a draw.
        const UNIT_PUSH: u32 = 40_132;
        assert!(memory > 0, "memory must be 1 step or more");
        let lost = lost_share(1, memory);
        let dropped_bits = (u32::BITS - lost.leading_zeros()).saturating_sub(15);
        let fresh = square_root(lost_share(2, memory) << 2);
        Self {
            state: 0,
            pull: (lost >> dropped_bits).cast_signed(),
            pull_shift: 16 - dropped_bits,
            push: ((fresh * UNIT_PUSH + (1 << 15)) >> 16).cast_signed(),
            mean,
            deviation,
        }
    }

    /// Moves the mean, from the next sample on. The flicker carries on from where it is.
    pub const fn set_mean(&mut self, mean: i16) {
        self.mean = mean;
    }

    /// Sets the deviation, from the next sample on.
    pub const fn set_deviation(&mut self, deviation: u16) {
        self.deviation = deviation;
    }

    /// Takes a step, with one `u32` from the generator, and gives the new value.
    #[inline]
    pub fn sample(&mut self, rng: &mut (impl Rng + ?Sized)) -> i16 {
        const LIMIT: i32 = (1 << 29) - 1;
        let pulled = ((self.state >> 14) * self.pull) >> self.pull_shift;
        self.state = (self.state - pulled + draw(rng) * self.push).clamp(-LIMIT, LIMIT);
        at_level(self.state >> 14, self.deviation, self.mean)
    }
}

/// 1 − exp(−`steps` / `memory`) in 2⁻³⁰, by its series, for one step or two.
const fn lost_share(steps: u32, memory: u16) -> u32 {
    let (mut term, mut sum, mut order): (u32, u32, u32) = (1 << 30, 0, 1);
    while term > 0 {
        // No term passes 2³¹, so halving it first leaves room for two steps.
        term = divide(term / 2 * steps, order * memory as u32).0 * 2;
        sum = if order % 2 == 1 { sum + term } else { sum - term };
        order += 1;
    }
    sum
}
