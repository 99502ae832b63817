//! White, pink and brown noise for a speaker.

use rand_core::Rng;

use crate::output::at_level;
use crate::random::draw;

/// One channel of white, pink or brown noise, as `i16` samples.
///
/// At 48 kHz, from 20 Hz to 20 kHz, its two-sided density is within 0.2 dB of level² times 1/48 000,
/// 0.0564/f or 4.62/f². At another rate that band scales with it. A sample takes one `u32` from the generator.
///
/// The level is the root mean square, in steps of the output: 3277 is 20 dB under full scale. Peaks
/// that do not fit are clipped, which is rare up to a level of 8000. Under 100, the output's own
/// rounding brightens brown noise, and so does keeping only 8 bits at any level.
///
/// ```
/// use noise_fixed::prelude::*;
///
/// let (mut rain, mut rng) = (Audio::pink(3000), TinyRng::new(7));
/// let mut buffer = [0; 256];
/// rain.fill(&mut rng, &mut buffer);
///
/// rain.set_level(1500);
/// let duty = to_u16(rain.sample(&mut rng));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Audio {
    filter: Filter,
    last_draw: i32,
    level: u16,
}

/// Each gives a root mean square of 2²³. No run of draws can overflow one: `tests.rs` runs the worst.
#[derive(Clone, Debug, PartialEq, Eq)]
enum Filter {
    White,
    /// Leaky sums of the draws.
    Pink([i32; 4]),
    /// A Butterworth band-pass at 10.6 Hz. A leaky sum as true at 20 Hz would be nearly all rumble.
    Brown {
        band: i32,
        low: i32,
    },
}

/// The gain of each pink sum, and the power of two that is its memory in samples. Fitted by least squares.
const PINK_SUMS: [(i32, u32); 4] = [(133, 9), (220, 6), (277, 4), (899, 2)];

impl Audio {
    /// Equal power at every frequency. Its samples are independent, and triangular about 0.
    pub const fn white(level: u16) -> Self {
        Self { filter: Filter::White, last_draw: 0, level }
    }

    /// Equal power in every octave. A fifth of it lies under the band.
    pub const fn pink(level: u16) -> Self {
        Self { filter: Filter::Pink([0; 4]), last_draw: 0, level }
    }

    /// Power that falls by 6 dB an octave. Half of it lies under the band, but none at 0 Hz.
    pub const fn brown(level: u16) -> Self {
        Self { filter: Filter::Brown { band: 0, low: 0 }, last_draw: 0, level }
    }

    /// The root mean square of the samples.
    pub const fn level(&self) -> u16 {
        self.level
    }

    /// Changes the level from the next sample on, as for a fade.
    pub const fn set_level(&mut self, level: u16) {
        self.level = level;
    }

    /// The next sample.
    #[inline]
    pub fn sample(&mut self, rng: &mut (impl Rng + ?Sized)) -> i16 {
        let now = draw(rng);
        let before = core::mem::replace(&mut self.last_draw, now);
        at_level(self.filter.step(now, before) >> 11, self.level, 0)
    }

    /// Fills a buffer with the next samples.
    pub fn fill(&mut self, rng: &mut (impl Rng + ?Sized), out: &mut [i16]) {
        out.fill_with(|| self.sample(rng));
    }
}

impl Filter {
    /// The draw before takes away what sampling adds near the top of the band.
    #[inline(always)]
    fn step(&mut self, now: i32, before: i32) -> i32 {
        match self {
            Self::White => 5017 * now,
            Self::Pink([a, b, c, d]) => {
                let leak = |sum: &mut i32, (gain, memory): (i32, u32)| {
                    *sum += gain * now - (*sum >> memory);
                    *sum
                };
                let slow = leak(a, PINK_SUMS[0]) + leak(b, PINK_SUMS[1]);
                slow + leak(c, PINK_SUMS[2]) + leak(d, PINK_SUMS[3]) + 1248 * now + 352 * before
            }
            Self::Brown { band, low } => {
                *band += 270 * now + 44 * before - (*band >> 9) - (*low >> 9);
                *low += *band >> 10;
                *band
            }
        }
    }
}

#[cfg(test)]
mod tests;
