use core::fmt;

use noise_math::{Real, sin_cos};

use super::mapping::Mapping;
use super::source::Source;
use crate::{CoordAxis, CoordMode};

/// A warning that a pattern has two samples or fewer to its coarsest cycle or cell.
///
/// Such a pattern comes out constant, or as grain. The message says what to set.
///
/// ```
/// use ooc_ops::{Operator, Turbulence, Window};
///
/// let flat = Operator::<f64>::new(Turbulence::new().spacing_x(1.0), Window::new(&[256])?)?;
/// assert!(flat.undersampled().unwrap().to_string().contains("spacing_x"));
/// # Ok::<(), ooc_ops::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Undersampled {
    operator: &'static str,
    /// Cycles from one column to the next, and from one row to the next.
    cycles: [f64; 2],
    /// Cycles per unit of X and of Y.
    rates: [f64; 2],
    /// What else would serve, besides a finer spacing.
    otherwise: &'static str,
}

const MOST_CYCLES: f64 = 0.5;
/// The samples per cycle that the message suggests.
const AMPLE: f64 = 32.0;

impl Undersampled {
    pub(super) fn find<T: Real>(
        operator: &'static str,
        mapping: &Mapping<T>,
        frequency: f64,
        source: &Source<T>,
    ) -> Option<Self> {
        let options = mapping.options();
        let (sine, cosine) = sin_cos(options.coord_angle);
        // The most that u, or v if it is used, changes per unit of X and of Y. Angles are left aside.
        let stretch = match (options.coord_mode, options.coord_axis, source.is_profile()) {
            (CoordMode::Axis, CoordAxis::X, true) => [1.0, 0.0],
            (CoordMode::Axis, CoordAxis::Y, true) => [0.0, 1.0],
            (CoordMode::Angle, _, true) => [cosine.abs(), sine.abs()],
            (CoordMode::Azimuth, _, true) => [0.0; 2],
            (CoordMode::Elliptic, ..) => {
                [1.0 / options.coord_ellipse_u.min(options.coord_ellipse_v); 2]
            }
            (CoordMode::Spiral, _, true) => [options.coord_spiral_pitch.abs(); 2],
            (CoordMode::Spiral, _, false) => [options.coord_spiral_pitch.abs().max(1.0); 2],
            _ => [1.0; 2],
        };
        let rates = stretch.map(|stretch| stretch * frequency);
        let cycles = [0, 1].map(|axis| rates[axis] * mapping.steps()[axis]);
        let otherwise = match source {
            Source::Cells(..) => ", or lower feature_frequency",
            Source::LineWaves(_) | Source::PlaneWaves(_) => ", or lower k_min and k_max",
            Source::LineNoise(..) | Source::PlaneNoise(..) => "",
        };
        (cycles[0].max(cycles[1]) >= MOST_CYCLES).then_some(Self {
            operator,
            cycles,
            rates,
            otherwise,
        })
    }
}

impl fmt::Display for Undersampled {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { operator, cycles, rates, otherwise } = self;
        let samples = 1.0 / cycles[0].max(cycles[1]);
        write!(
            f,
            "{operator}: the pattern is too fine for its grid, with {samples:.2} samples to its \
             coarsest feature, and will look flat or grainy; set"
        )?;
        let mut joint = "";
        for (axis, name) in ["spacing_x", "spacing_y"].into_iter().enumerate() {
            if cycles[axis] > 0.0 {
                write!(f, "{joint} {name} = {:.1e}", 1.0 / (AMPLE * rates[axis]))?;
                joint = " and";
            }
        }
        write!(f, " or less{otherwise}")
    }
}
