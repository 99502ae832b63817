//! Filling in the order in which LEDs are wired.

use crate::Noise;
use crate::arithmetic::{divide, share_of, sine};
use crate::window::{Rows, advance};

/// Fills for LEDs that are not wired in plain rows. Every [`Noise`] has them, `dyn Noise` too.
// They are no methods of `Noise`, since a `dyn Noise` links all of those.
pub trait Wiring<const D: usize>: Noise<D> {
    /// [`fill`](Noise::fill) for a matrix whose wire snakes: rows 1, 3, 5 and so on run from right to left.
    ///
    /// A short last row starts at the side where the wire comes to it. If the wire starts at another corner,
    /// mirror the noise with [`scale_axes`](Noise::scale_axes).
    ///
    /// ```
    /// use noise_fixed::prelude::*;
    ///
    /// let mut frame = [0; 16 * 16];
    /// Perlin::new(7).fill_serpentine([0, 0], CELL / 8, 16, &mut frame);
    /// assert_eq!(frame[31], Perlin::new(7).sample([0, CELL / 8]));
    /// ```
    #[doc(alias = "zigzag")]
    #[expect(clippy::cast_possible_truncation, reason = "coordinates wrap")]
    fn fill_serpentine(&self, origin: [u32; D], step: u32, width: usize, out: &mut [i16]) {
        let width = Rows::new(width, out.len()).width.get();
        self.fill(origin, step, width, out);
        let (mut start, mut is_backward) = (origin, false);
        for row in out.chunks_mut(width) {
            if is_backward {
                if row.len() < width {
                    advance(&mut start, 0, step.wrapping_mul((width - row.len()) as u32));
                    self.fill(start, step, width, row);
                }
                row.reverse();
            }
            is_backward = !is_backward;
            advance(&mut start, 1, step);
        }
    }

    /// Fills a ring of any number of LEDs, which closes with no seam.
    ///
    /// The samples are evenly spaced around a circle in x and y, so a `radius` of one [`CELL`](crate::CELL)
    /// shows about six bumps. The first lies at the angle `turn` from x toward y, where 65 536 is a whole
    /// turn. Each is within `radius`/16 384 + 1 of its true place on both axes.
    ///
    /// Advance z to make the pattern change, and `turn` to spin it. For a matrix that is rolled into a tube,
    /// fill each row as a ring with a z of its own.
    ///
    /// ```
    /// use noise_fixed::prelude::*;
    ///
    /// # let time = 5000;
    /// let mut ring = [0; 24];
    /// Perlin::new(7).fill_ring([0, 0, time], CELL / 2, 0, &mut ring);
    /// let leds = ring.map(|value| Palette::OCEAN.colour(value));
    /// ```
    ///
    /// A circle needs two dimensions or more:
    ///
    /// ```compile_fail,E0080
    /// # use noise_fixed::prelude::*;
    /// Perlin::new(7).fill_ring([0], CELL / 2, 0, &mut [0; 24]);
    /// ```
    fn fill_ring(&self, centre: [u32; D], radius: u32, turn: u16, out: &mut [i16]) {
        const QUARTER_TURN: u32 = 1 << 30;
        const { assert!(D >= 2, "a ring needs a centre with 2 or 3 coordinates") };
        let mut angles = Angles::new(u32::from(turn) << 16, out.len());
        for sample in out {
            let (mut point, angle) = (centre, angles.take());
            advance(&mut point, 0, share_of(radius, sine(angle.wrapping_add(QUARTER_TURN))));
            advance(&mut point, 1, share_of(radius, sine(angle)));
            *sample = self.sample(point);
        }
    }
}

impl<N: Noise<D> + ?Sized, const D: usize> Wiring<D> for N {}

/// Equal parts of a turn of 2³². What a step leaves over is carried, so the last gap is like the others.
struct Angles {
    next: u32,
    step: u32,
    /// In `1 / count`, as `carried` is.
    left_over: u32,
    carried: u32,
    count: u32,
}

impl Angles {
    #[inline(always)]
    fn new(first: u32, count: usize) -> Self {
        let count = u32::try_from(count).unwrap_or(u32::MAX).clamp(1, 1 << 31);
        let (step, remainder) = divide(u32::MAX, count);
        Self { next: first, step, left_over: remainder + 1, carried: 0, count }
    }

    #[inline(always)]
    fn take(&mut self) -> u32 {
        let angle = self.next;
        self.next = angle.wrapping_add(self.step);
        self.carried += self.left_over;
        if self.carried >= self.count {
            (self.carried, self.next) = (self.carried - self.count, self.next.wrapping_add(1));
        }
        angle
    }
}
