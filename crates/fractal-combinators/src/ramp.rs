use noise_core::{Error, Real};
use noise_math::ParameterError;
use noise_math::lanes::one;

use crate::axes::check_count;
use crate::link::formulas::band;

/// A map from [0, 1] to colours, as red, green and blue bytes. Pair it with [`unipolar`](crate::Compose::unipolar).
///
/// ```
/// use fractal_combinators::prelude::*;
///
/// let height: f32 = Perlin.fbm().unipolar().sample(7, [0.3, 1.2]);
/// let [red, green, blue] = Ramp::SLATE_TO_AMBER.colour(height);
///
/// let coast = Ramp::palette(&[[0, 40, 120], [220, 200, 140], [30, 120, 40]])?.stepped(3)?;
/// assert_eq!(coast.colour(0.4), [220, 200, 140]);
/// # Ok::<(), fractal_combinators::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Ramp<'a> {
    colours: &'a [[u8; 3]],
    /// Where each colour lies, if they are not evenly spaced.
    places: Option<&'static [f32]>,
    steps: Option<u32>,
    /// Whether the steps leave out the last colour, since it is the first again.
    goes_round: bool,
}

impl<'a> Ramp<'a> {
    /// Black to white.
    pub const GREY: Self = Self::even(&[[0; 3], [255; 3]]);

    /// Once round the hues from red, at 70% saturation and 90% brightness.
    pub const HUE: Self = Self::even(&[
        [230, 69, 69],
        [230, 230, 69],
        [69, 230, 69],
        [69, 230, 230],
        [69, 69, 230],
        [230, 69, 230],
        [230, 69, 69],
    ]);

    /// Dark slate through amber to cream, for heightmaps.
    pub const SLATE_TO_AMBER: Self = Self {
        colours: &[[18, 20, 26], [70, 66, 60], [200, 138, 58], [250, 230, 190]],
        places: Some(&[0.0, 0.45, 0.75, 1.0]),
        steps: None,
        goes_round: false,
    };

    const fn even(colours: &'a [[u8; 3]]) -> Self {
        Self { colours, places: None, steps: None, goes_round: false }
    }

    /// A blend through evenly spaced colours, from the first at 0 to the last at 1.
    ///
    /// # Errors
    /// Unless there are 2 to 65 536 colours.
    pub fn palette(colours: &'a [[u8; 3]]) -> Result<Self, Error> {
        Self::check_count(
            "the number of colours",
            u32::try_from(colours.len()).unwrap_or(u32::MAX),
        )?;
        Ok(Self::even(colours))
    }

    /// The same ramp in equal bands of flat colour, which include both its ends.
    ///
    /// A ramp that goes round to its first colour, as [`HUE`](Self::HUE) does, has that colour only once.
    ///
    /// # Errors
    /// Unless there are 2 to 65 536 steps.
    pub fn stepped(self, steps: u32) -> Result<Self, Error> {
        Self::check_count("steps", steps)?;
        // One that comes back the way it went is meant to be symmetric, if there is room for a middle.
        let is_mirrored = self.colours.iter().eq(self.colours.iter().rev()) && steps > 2;
        let goes_round = self.colours.first() == self.colours.last() && !is_mirrored;
        Ok(Self { steps: Some(steps), goes_round, ..self })
    }

    fn check_count(name: &'static str, count: u32) -> Result<(), ParameterError> {
        check_count(name, count, 2..=65_536, "from 2 to 65536")
    }

    /// The colour at `place`. Values outside [0, 1] take the nearer end, and NaN takes the first colour.
    pub fn colour<T: Real>(&self, place: T) -> [u8; 3] {
        self.blend(place).map(|channel| channel.round_ties_even_scalar().wrapping_index() as u8)
    }

    /// The same colour at 16 bits a channel.
    pub fn colour16<T: Real>(&self, place: T) -> [u16; 3] {
        self.blend(place).map(|channel| {
            (channel * T::from_f32(257.0)).round_ties_even_scalar().wrapping_index() as u16
        })
    }

    fn blend<T: Real>(&self, place: T) -> [T; 3] {
        let mut place = place.greater(T::ZERO).lesser(T::ONE);
        if let Some(steps) = self.steps {
            let gaps = T::from_i32(steps as i32 - i32::from(!self.goes_round));
            place = band(one(place), one(T::from_i32(steps as i32))).get() / gaps;
        }
        let (segment, share) = match self.places {
            Some(places) => {
                let segment = places[1..places.len() - 1]
                    .iter()
                    .filter(|&&stop| place >= T::from_f32(stop))
                    .count();
                let (from, to) = (T::from_f32(places[segment]), T::from_f32(places[segment + 1]));
                (segment, (place - from) / (to - from))
            }
            None => {
                let segments = T::from_i32(self.colours.len() as i32 - 1);
                let segment = band(one(place), one(segments)).get();
                (segment.wrapping_index() as usize, place * segments - segment)
            }
        };
        core::array::from_fn(|channel| {
            let [from, to] =
                [segment, segment + 1].map(|stop| T::from_i32(self.colours[stop][channel].into()));
            from + (to - from) * share
        })
    }
}
