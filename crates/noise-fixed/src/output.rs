//! What is done to a value once it is known.

use crate::Noise;
use crate::window::{Layout, Window};

/// A value as a brightness or a palette's index: `i16::MIN` is 0, and `i16::MAX` is 255.
#[inline]
pub const fn to_u8(value: i16) -> u8 {
    to_u16(value).to_be_bytes()[0]
}

/// A value as a duty cycle: `i16::MIN` is 0, and `i16::MAX` is 65 535.
#[inline]
pub const fn to_u16(value: i16) -> u16 {
    value.cast_unsigned() ^ 0x8000
}

/// A noise v in ±1 passed through v·(3 − v²)/2. Made by [`Noise::stretch`].
///
/// Middling values grow by half and the ends stay where they are, so nothing is clipped flat. A sum of
/// octaves keeps to the middle of the range, and one stretch gives it back the spread of its basis.
/// Turbulence lies mostly below 0, so a stretch darkens it further.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Stretch<N> {
    source: N,
}

impl<N> Stretch<N> {
    pub(crate) const fn new(source: N) -> Self {
        Self { source }
    }
}

impl<N: Noise<D>, const D: usize> Noise<D> for Stretch<N> {
    #[inline]
    fn sample(&self, point: [u32; D]) -> i16 {
        stretched(self.source.sample(point).into())
    }

    fn fill(&self, origin: [u32; D], step: u32, width: usize, out: &mut [i16]) {
        self.source.fill(origin, step, width, out);
        stretch_all(out);
    }

    #[inline]
    fn fill_window(&self, mut window: Window<D, impl Layout>) {
        self.source.fill_window(window.reborrow());
        stretch_all(window.out);
    }

    #[inline]
    fn join_into(&self, window: Window<D, impl Layout>, join: impl Fn(i16, i16) -> i16) {
        self.source.join_into(window, |sample, value| join(sample, stretched(value.into())));
    }
}

#[inline(always)]
fn stretch_all(samples: &mut [i16]) {
    for sample in samples {
        *sample = stretched((*sample).into());
    }
}

/// Takes any value within ±40 000. The cubic turns back at ±1, so rounding past that does no harm.
#[inline(always)]
pub(crate) fn stretched(value: i32) -> i16 {
    // Three, less the two steps that keep the peak under 2³¹ whichever way the square rounds.
    const THREE: i32 = (3 << 15) - 2;
    high_half(value * (THREE - ((value * value) >> 15)))
}

#[inline(always)]
pub(crate) fn high_half(value: i32) -> i16 {
    (value >> 16) as i16
}

/// Takes a signal whose deviation is 2¹². Holding it to 8 deviations lets any level fit the product.
#[inline(always)]
pub(crate) fn at_level(signal: i32, level: u16, mean: i16) -> i16 {
    let product = i32::from(saturated(signal)) * i32::from(level);
    saturated((((product >> 11) + 1) >> 1) + i32::from(mean))
}

#[inline(always)]
#[expect(clippy::cast_possible_truncation, reason = "it is clamped first")]
fn saturated(value: i32) -> i16 {
    value.clamp(i16::MIN.into(), i16::MAX.into()) as i16
}

#[test]
fn every_value_stretches_to_the_cubic() {
    for value in -40_000..=40_000 {
        let [v, got] = [value, stretched(value).into()].map(i64::from);
        let exact = (v * ((3 << 30) - v * v)) >> 31;
        assert!((got - exact).abs() <= 2, "{value}");
    }
}
