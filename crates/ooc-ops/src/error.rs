use core::fmt;

use noise_math::ParameterError;

/// Why a call was refused. Whatever it was called on is left as it was.
///
/// ```
/// use ooc_ops::{Fbm, Operator, Window};
///
/// let error = Operator::<f64>::new(Fbm::new(1.0).hurst(1.5), Window::new(&[64])?).unwrap_err();
/// assert_eq!(error.to_string(), "stimulus_fbm: hurst is 1.5, but must be above 0 and below 1");
/// # Ok::<(), ooc_ops::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// An option is out of range, or does not suit the clock or the size of the values.
    #[non_exhaustive]
    Option {
        /// The operator's name.
        operator: &'static str,
        /// The option, its value and its range.
        fault: ParameterError,
    },
    /// A shape, a window, a timestep or the length of a slice is out of range.
    Parameter(ParameterError),
    /// The noise chain of a [`Stimulus`](crate::Stimulus) is invalid.
    Noise(fractal_combinators::Error),
    /// The allocator refused, or the context's limit would be passed.
    #[non_exhaustive]
    Memory {
        /// The size of the block that was needed.
        bytes: u64,
        /// Whether the context's limit was the cause.
        over_limit: bool,
    },
    /// The context has no field at the position of this [`FieldId`](crate::FieldId).
    UnknownField,
    /// A checkpoint cannot be made or used. The words go on from "the checkpoint".
    Checkpoint(&'static str),
}

impl From<ParameterError> for Error {
    fn from(error: ParameterError) -> Self {
        Self::Parameter(error)
    }
}

impl Error {
    /// Lays a parameter's fault at the door of an operator.
    pub(crate) fn within(self, operator: &'static str) -> Self {
        match self {
            Self::Parameter(fault) => Self::Option { operator, fault },
            other => other,
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Option { operator, fault } => write!(f, "{operator}: {fault}"),
            Self::Parameter(fault) => fault.fmt(f),
            Self::Noise(fault) => write!(f, "stimulus: {fault}"),
            Self::Memory { bytes, over_limit: true } => {
                write!(f, "{bytes} more bytes would pass the memory limit")
            }
            Self::Memory { bytes, .. } => write!(f, "not enough memory for {bytes} bytes"),
            Self::UnknownField => f.write_str("the field belongs to another context"),
            Self::Checkpoint(fault) => write!(f, "the checkpoint {fault}"),
        }
    }
}

impl core::error::Error for Error {}

pub(crate) type Checked<T = ()> = Result<T, Error>;
