use core::fmt;

/// A parameter lies outside its range.
///
/// ```
/// let error = noise_math::ParameterError::new("jitter", 1.5, "from 0 to 1");
/// assert_eq!(error.to_string(), "jitter is 1.5, but must be from 0 to 1");
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ParameterError {
    name: &'static str,
    value: f64,
    allowed: &'static str,
}

impl ParameterError {
    /// An error for the parameter `name`. `allowed` completes the words "must be".
    #[inline]
    pub const fn new(name: &'static str, value: f64, allowed: &'static str) -> Self {
        Self { name, value, allowed }
    }

    /// The parameter's name.
    pub const fn name(&self) -> &'static str {
        self.name
    }

    /// The value that was given.
    pub const fn value(&self) -> f64 {
        self.value
    }

    /// The allowed range, in words.
    pub const fn allowed(&self) -> &'static str {
        self.allowed
    }
}

impl fmt::Display for ParameterError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { name, value, allowed } = self;
        if *value == 0.0 || (1e-5..1e16).contains(&value.abs()) {
            write!(f, "{name} is {value}, but must be {allowed}")
        } else {
            write!(f, "{name} is {value:e}, but must be {allowed}")
        }
    }
}

impl core::error::Error for ParameterError {}
