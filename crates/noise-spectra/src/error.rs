use std::fmt;

/// Why an estimate cannot be made.
///
/// ```
/// let error = noise_spectra::moments(&[0.5, f64::NAN]).unwrap_err();
/// assert_eq!(error.to_string(), "sample 1 is NaN, but must be finite");
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// A parameter lies outside its range.
    Parameter {
        /// The parameter's name.
        name: &'static str,
        /// The value that was given.
        value: f64,
        /// The allowed range, in words.
        allowed: &'static str,
    },
    /// There are too few samples along an axis.
    TooShort {
        /// How many there are.
        found: usize,
        /// How many are needed.
        needed: usize,
    },
    /// A slice's length does not match its stated size, or its partner's length.
    Length {
        /// The slice's length.
        found: usize,
        /// The length that it should have.
        expected: usize,
    },
    /// A sample is infinite or NaN.
    NotFinite {
        /// Its position in the slice.
        index: usize,
        /// Its value.
        value: f64,
    },
    /// The samples are so large that their power overflows.
    Overflow,
    /// A band holds too few frequencies of the estimate.
    NarrowBand {
        /// The band's lower edge.
        low: f64,
        /// The band's upper edge.
        high: f64,
        /// The distance between the estimate's frequencies.
        resolution: f64,
    },
    /// A band reaches frequencies of which the estimate says nothing.
    BeyondMeasurement {
        /// The band's lower edge.
        low: f64,
        /// The band's upper edge.
        high: f64,
        /// One cycle per segment, and half a cycle per sample.
        measured: [f64; 2],
    },
    /// The spectrum falls so steeply that the band shows only the window's leakage from below it.
    Leakage,
    /// The signal is constant, or has no power somewhere in the band.
    NoPower,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Parameter { name, value, allowed } => {
                write!(f, "{name} is {value:?}, but must be {allowed}")
            }
            Self::TooShort { found, needed } => {
                write!(f, "an axis has {found} samples, but needs at least {needed}")
            }
            Self::Length { found, expected } => {
                write!(f, "the slice has {found} samples, but must have {expected}")
            }
            Self::NotFinite { index, value } => {
                write!(f, "sample {index} is {value}, but must be finite")
            }
            Self::Overflow => f.write_str("the samples are so large that their power overflows"),
            Self::NarrowBand { low, high, resolution } => write!(
                f,
                "the band from {low:?} to {high:?} holds too few of the estimate's frequencies, \
                 which lie {resolution:?} apart; widen the band or lengthen the segment"
            ),
            Self::BeyondMeasurement { low, high, measured: [lowest, highest] } => write!(
                f,
                "the band from {low:?} to {high:?} reaches beyond the measurement, which spans \
                 {lowest:?} to {highest:?}; narrow the band, lengthen the segment or sample more finely"
            ),
            Self::Leakage => f.write_str(
                "the spectrum is too steep to measure: the band holds little but the window's leakage \
                 from lower frequencies; take the signal's differences, each of which adds 2 to its slope",
            ),
            Self::NoPower => f.write_str("the signal is constant, or has no power in the band"),
        }
    }
}

impl std::error::Error for Error {}

pub(crate) fn require(
    holds: bool,
    name: &'static str,
    value: f64,
    allowed: &'static str,
) -> Result<(), Error> {
    if holds { Ok(()) } else { Err(Error::Parameter { name, value, allowed }) }
}

pub(crate) fn require_length(found: usize, needed: usize) -> Result<(), Error> {
    if found >= needed { Ok(()) } else { Err(Error::TooShort { found, needed }) }
}

/// The mean of at least two samples, all finite.
pub(crate) fn checked_mean<T: Copy + Into<f64>>(samples: &[T]) -> Result<f64, Error> {
    require_length(samples.len(), 2)?;
    // Summing differences keeps a constant's mean exact, and a large offset harmless.
    let first: f64 = samples[0].into();
    let mut sum = 0.0;
    for (index, &sample) in samples.iter().enumerate() {
        let value: f64 = sample.into();
        if !value.is_finite() {
            return Err(Error::NotFinite { index, value });
        }
        sum += value - first;
    }
    Ok(first + sum / samples.len() as f64)
}

/// Passes on a power that can be divided by.
pub(crate) fn checked_power(power: f64) -> Result<f64, Error> {
    match power {
        0.0 => Err(Error::NoPower),
        _ if power.is_finite() => Ok(power),
        _ => Err(Error::Overflow),
    }
}
