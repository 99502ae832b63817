//! Whether a float can hold a random step.

mod watch;

use noise_math::check::Checked;
use noise_math::{ParameterError, Real};

pub use self::watch::{Increment, RoundingWatch};

/// Rounding adds a twelfth of a squared gap to a step's variance, which at this many gaps is 2%.
const FEWEST_GAPS: f64 = 2.0;

/// Whether `change` spans more than so many of the gaps between the floats near `level`.
pub(crate) fn spans_gaps<T: Real>(change: T, level: T, gaps: f64) -> bool {
    // A sum rounds up from half a gap on.
    level.abs() + change.abs() * T::from_f64(0.5 / gaps) > level.abs()
}

/// Whether a step of standard deviation `spread` keeps its variance when it is added to `level`.
pub(crate) fn survives<T: Real>(spread: T, level: T) -> bool {
    spans_gaps(spread, level, FEWEST_GAPS)
}

/// Refuses a step of standard deviation `spread`, with the remedy, unless it `is_held`.
pub(crate) fn require_held<T: Real>(spread: T, is_held: bool) -> Checked<()> {
    if is_held { Ok(()) } else { Err(refusal::<T>("the noise in a step", spread.to_f64())) }
}

fn refusal<T: Real>(name: &'static str, size: f64) -> ParameterError {
    let allowed = if T::IS_DOUBLE {
        "large enough to survive rounding beside the values: subtract their level, or take longer steps"
    } else {
        "large enough to survive rounding in f32 beside the values: use f64, subtract their level, or take longer steps"
    };
    ParameterError::new(name, size, allowed)
}
