//! How a system is solved, and why that can fail.

use core::fmt;

use noise_math::ParameterError;
use noise_math::check::{Checked, require};

/// A kind of step. [`ItoSystem`](crate::ItoSystem) gives the order of each. In a solver, each serves both laws.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Scheme {
    /// The Euler-Maruyama step.
    EulerMaruyama,
    /// Milstein's step.
    Milstein,
    /// Heun's predictor and corrector.
    Heun,
    /// Platen's step of weak order 2.
    Platen,
    /// Rößler's SRA1, for noise that does not depend on the state.
    Additive,
}

/// The steps that [`ItoSystem::solve`](crate::ItoSystem::solve) takes. By default it chooses them, for a tolerance of 1%.
///
/// Before each step the solver evaluates the drift and the diffusion around the state and ahead in time. From
/// how much they change it estimates the step's error, and halves the step until that is within the tolerance.
/// It does not look at the step's own noise, which would bias the law. So means and variances are right
/// to about the tolerance. A single path is too if the noises commute, the scheme is not Euler's, and the
/// equation does not magnify errors, as chaos does.
///
/// Before it starts, it reads the drift and the diffusion near the initial state at 2048 to 4096 even times, and
/// it shortens the steps wherever they change sharply. So it follows any pulse that lasts a 2000th of the whole
/// time. No number of readings can rule out a briefer one: put one of the times within it.
///
/// The estimate takes 13 more calls for each step. A step that would end where the drift or the diffusion is
/// not finite is halved too. The schemes are explicit, so a stiff system takes 12 to 30 steps in its shortest
/// time scale.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stepping {
    pub(super) length: Length,
    pub(super) scheme: Option<Scheme>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Length {
    Chosen { tolerance: f64 },
    Fixed { dt: f64 },
}

impl Default for Stepping {
    fn default() -> Self {
        Self { length: Length::Chosen { tolerance: 0.01 }, scheme: None }
    }
}

impl Stepping {
    /// Chosen steps, whose errors are at most about this share of their movement.
    ///
    /// The scheme is by default Platen's for Itô's law, and Heun's for Stratonovich's.
    ///
    /// # Errors
    /// Unless it is from 10⁻⁸ to 0.1.
    pub fn within(tolerance: f64) -> Checked<Self> {
        require("tolerance", tolerance, (1e-8..=0.1).contains(&tolerance), "from 1e-8 to 0.1")?;
        Ok(Self { length: Length::Chosen { tolerance }, scheme: None })
    }

    /// Between two times, the fewest equal steps that are no longer than `dt`. No error is estimated.
    ///
    /// An infinite `dt` gives one step for each. The scheme is by default Euler's for Itô's law, and Heun's
    /// for Stratonovich's.
    ///
    /// # Errors
    /// Unless it is above 0.
    pub fn fixed(dt: f64) -> Checked<Self> {
        Ok(Self {
            length: Length::Fixed { dt: require("dt", dt, dt > 0.0, "above 0")? },
            scheme: None,
        })
    }

    /// Takes this kind of step.
    #[must_use]
    pub const fn scheme(self, scheme: Scheme) -> Self {
        Self { scheme: Some(scheme), ..self }
    }
}

/// A solver could not go on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SolveError {
    pub(super) time: f64,
    pub(super) path: Option<u64>,
    pub(super) cause: ParameterError,
}

impl SolveError {
    /// For a cause that lies with no one path.
    pub(super) fn at(time: f64) -> impl Fn(ParameterError) -> Self + Copy {
        move |cause| Self { time, path: None, cause }
    }

    /// The number of the path that stopped, if it was one of an ensemble.
    pub const fn path(&self) -> Option<u64> {
        self.path
    }

    /// The time that it had reached.
    pub const fn time(&self) -> f64 {
        self.time
    }

    /// What stopped it.
    pub const fn cause(&self) -> ParameterError {
        self.cause
    }
}

impl fmt::Display for SolveError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(path) = self.path {
            write!(f, "on path {path}, ")?;
        }
        write!(f, "in the step from t = {}: {}", self.time, self.cause)
    }
}

impl core::error::Error for SolveError {}
