use alloc::string::{String, ToString};
use core::fmt;

/// A mistake in a recipe, or the reason why it cannot be built.
///
/// ```
/// let error = noise_recipe::Recipe::new("perlyn", []).unwrap_err();
/// assert_eq!(error.to_string(), "unknown basis `perlyn`; did you mean `perlin`?");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    place: String,
    message: String,
}

impl Error {
    #[doc(hidden)]
    pub fn new(message: impl fmt::Display) -> Self {
        Self { place: String::new(), message: message.to_string() }
    }

    /// The same mistake at a place, unless it has one already.
    pub(crate) fn at(self, place: &str) -> Self {
        if self.place.is_empty() { Self { place: place.into(), ..self } } else { self }
    }

    /// The same mistake, to be placed anew.
    pub(crate) fn unplaced(self) -> Self {
        Self::new(self.message)
    }

    /// Where it lies in a stored recipe, such as `chain[2].by[0].octaves`, if that is known. Lists count from 0.
    pub fn place(&self) -> Option<&str> {
        Some(&self.place[..]).filter(|place| !place.is_empty())
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.place() {
            Some(place) => write!(f, "at {place}: {}", self.message),
            None => f.write_str(&self.message),
        }
    }
}

impl core::error::Error for Error {}

/// Returns an error with this message.
macro_rules! refuse {
    ($($message:tt)*) => {
        return Err($crate::Error::new(format_args!($($message)*)))
    };
}
pub(crate) use refuse;
