use core::fmt;

use noise_math::ParameterError;

/// Why a noise cannot be sampled.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// A setting lies outside its range.
    Parameter(ParameterError),
    /// A slice has the wrong length.
    #[non_exhaustive]
    Length {
        /// Which slice.
        buffer: &'static str,
        /// The length it has.
        found: usize,
        /// The length it needs, or `None` if that exceeds `usize`.
        expected: Option<usize>,
    },
    /// A link needs more axes than the point has.
    #[non_exhaustive]
    Dimensions {
        /// The link.
        link: &'static str,
        /// The number of axes of the point.
        found: usize,
        /// The fewest it needs.
        needed: usize,
    },
    /// A chain is to tile, but one of its links cannot repeat.
    #[non_exhaustive]
    NotPeriodic {
        /// The link.
        link: &'static str,
    },
    /// A link needs the range of a noise that has none.
    #[non_exhaustive]
    NoRange {
        /// The link.
        link: &'static str,
    },
}

impl Error {
    /// Checks the length of the slice named `buffer`.
    ///
    /// # Errors
    /// [`Error::Length`], unless `found` is the length expected.
    #[inline]
    pub fn check_length(
        buffer: &'static str,
        found: usize,
        expected: Option<usize>,
    ) -> Result<(), Self> {
        if expected == Some(found) { Ok(()) } else { Err(Self::Length { buffer, found, expected }) }
    }
}

impl From<ParameterError> for Error {
    #[inline]
    fn from(error: ParameterError) -> Self {
        Self::Parameter(error)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Parameter(error) => error.fmt(f),
            Self::Length { buffer, found, expected: Some(expected) } => {
                write!(f, "{buffer} has length {found}, but must have length {expected}")
            }
            Self::Length { buffer, found, expected: None } => {
                write!(
                    f,
                    "{buffer} has length {found}, but the grid has more samples than a slice can hold"
                )
            }
            Self::Dimensions { link, found, needed } => {
                write!(f, "{link} needs at least {needed} dimensions, but the point has {found}")
            }
            Self::NotPeriodic { link } => {
                write!(
                    f,
                    "{link} cannot tile: Perlin, value and Worley noise can, and a cross-fade loops any noise"
                )
            }
            Self::NoRange { link } => {
                write!(
                    f,
                    "{link} needs a range, which a derivative, a curl, a coordinate or a pole does not have: \
                     declare one with with_range(min, max), or clamp the values first"
                )
            }
        }
    }
}

impl core::error::Error for Error {}
