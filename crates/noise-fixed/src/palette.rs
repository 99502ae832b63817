//! From a value to a colour.

use crate::arithmetic::divide;
use crate::to_u16;

const MOST_STOPS: usize = 16;

/// Colours for the values of a noise, blended between up to 16 stops.
///
/// A stop is a place and a colour, as in FastLED's gradient palettes: place 0 is `i16::MIN` and 255 is
/// `i16::MAX`. Red, green and blue are each blended along a straight line, by all 16 bits of the value, and
/// no gamma is applied. Beyond the first and last stops their colours hold, and two at one place make an edge.
///
/// ```
/// use noise_fixed::prelude::*;
///
/// const DUSK: Palette = Palette::new(&[(0, [0, 0, 40]), (170, [120, 0, 90]), (255, [255, 110, 0])]);
/// assert_eq!(DUSK.colour(i16::MAX), [255, 110, 0]);
///
/// let mut strip = [0; 60];
/// Perlin::new(7).fill([0, 0], CELL / 10, 0, &mut strip);
/// let leds: [[u8; 3]; 60] = strip.map(|value| DUSK.colour(value));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Palette {
    /// The last one is repeated to the end.
    stops: [Stop; MOST_STOPS],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Stop {
    place: u8,
    colour: [u8; 3],
    /// 2²³ over the distance from the stop before, or 0 if there is none.
    steepness: u32,
}

impl Palette {
    /// From black through red, orange and yellow, nearly to white.
    pub const FIRE: Self = Self::new(&[
        (20, [0, 0, 0]),
        (75, [70, 0, 0]),
        (125, [210, 25, 0]),
        (170, [255, 110, 0]),
        (215, [255, 200, 15]),
        (255, [255, 255, 160]),
    ]);

    /// From deep blue through turquoise to foam.
    pub const OCEAN: Self = Self::new(&[
        (0, [0, 2, 25]),
        (80, [0, 20, 110]),
        (140, [0, 85, 180]),
        (195, [0, 180, 200]),
        (255, [200, 255, 255]),
    ]);

    /// From a night sky through violet and teal to bright green.
    pub const AURORA: Self = Self::new(&[
        (40, [0, 0, 10]),
        (95, [45, 0, 80]),
        (135, [0, 70, 95]),
        (185, [0, 210, 70]),
        (255, [170, 255, 130]),
    ]);

    /// The palette of some stops, each a place and its red, green and blue.
    ///
    /// # Panics
    /// Unless there are from 1 to 16 stops, and no place is less than the one before. In a constant that is
    /// an error at compile time.
    #[inline(always)]
    #[track_caller]
    pub const fn new(stops: &[(u8, [u8; 3])]) -> Self {
        assert!(
            !stops.is_empty() && stops.len() <= MOST_STOPS,
            "a palette must have from 1 to 16 stops"
        );
        let (place, colour) = stops[stops.len() - 1];
        let mut palette = Self { stops: [Stop { place, colour, steepness: 0 }; MOST_STOPS] };
        let (mut index, mut before) = (0, stops[0].0);
        while index < stops.len() {
            let (place, colour) = stops[index];
            assert!(before <= place, "a palette's stops must be in rising order of place");
            let steepness =
                if before == place { 0 } else { divide(1 << 23, (place - before) as u32).0 };
            palette.stops[index] = Stop { place, colour, steepness };
            (index, before) = (index + 1, place);
        }
        palette
    }

    /// The red, green and blue of a value.
    #[expect(clippy::cast_possible_truncation, reason = "a blend lies between its ends")]
    pub fn colour(&self, value: i16) -> [u8; 3] {
        // In 2⁻⁸, from 0 to 255.
        let place = u32::from(to_u16(value) - (to_u16(value) >> 8));
        let mut low = &self.stops[0];
        for high in &self.stops {
            if place < u32::from(high.place) << 8 {
                let past = place.saturating_sub(u32::from(low.place) << 8);
                let share = ((past * high.steepness) >> 15).cast_signed();
                let blend = |channel: usize| {
                    let (from, to) =
                        (i32::from(low.colour[channel]), i32::from(high.colour[channel]));
                    (from + (((to - from) * share + (1 << 15)) >> 16)) as u8
                };
                return [blend(0), blend(1), blend(2)];
            }
            low = high;
        }
        low.colour
    }
}
