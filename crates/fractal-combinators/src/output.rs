//! Links that change the value after the source gives it.

mod abs;
mod clamp;
mod closure;
mod curve;
mod equalise;
mod line;
pub(crate) mod moments;
mod ping_pong;
mod posterise;
mod segments;
mod terrace;

pub use self::abs::Abs;
pub use self::clamp::Clamp;
pub use self::closure::Function;
pub(crate) use self::curve::check_places;
pub use self::curve::{ControlPoints, Spline};
pub use self::equalise::Equalisation;
pub use self::line::{Rescale, ScaleBias};
pub use self::ping_pong::PingPong;
pub use self::posterise::Posterise;
pub use self::segments::Knot;
pub use self::terrace::{EvenTerraces, Levels, Terraces};
use crate::link::pointwise::pointwise_link;

/// A normal distribution's mean absolute deviation over its standard deviation, √(2/π).
pub(crate) const NORMAL_SPREAD: f64 = 0.797_884_560_802_865_4;

/// A noise whose values pass through a curve.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Output<N, C> {
    pub(crate) source: N,
    pub(crate) curve: C,
}

pointwise_link!(Output<N, C>, 1: [0: source N], |self| -> C { &self.curve });
