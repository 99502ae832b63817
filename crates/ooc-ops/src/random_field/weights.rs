//! The exact step of an Ornstein-Uhlenbeck process and of its integral (Gillespie, 1996).

use libm::{expm1, sqrt, tanh};

/// With two fresh draws ξ and ζ, a step adds `held`·η + `fresh`·ξ + `within`·ζ to the field, and then
/// changes η by `renewed`·ξ − `forgotten`·η.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Weights {
    pub(super) held: f64,
    pub(super) fresh: f64,
    pub(super) within: f64,
    pub(super) renewed: f64,
    pub(super) forgotten: f64,
}

impl Weights {
    pub(super) fn new(amplitude: f64, tau: f64, dt: f64, integrates: bool) -> Self {
        if tau == 0.0 {
            let fresh = amplitude * if integrates { sqrt(dt) } else { 1.0 };
            return Self { fresh, ..Self::default() };
        }
        let span = dt / tau;
        let (forgotten, renewed) = (-expm1(-span), sqrt(-expm1(-2.0 * span)));
        if !integrates {
            return Self { held: amplitude, renewed, forgotten, ..Self::default() };
        }
        // Given η at both ends, the integral's mean is this many steps times their sum, and its variance that
        // many squared steps. The series avoid cancellation, and a division by 0.
        let (ends, variance) = if span < 1e-3 {
            (0.5 - span * span / 24.0, span / 6.0 * (1.0 - span * span / 10.0))
        } else {
            let ends = tanh(0.5 * span) / span;
            (ends, (2.0 - 4.0 * ends) / span)
        };
        let [held, fresh, within] = [ends * (2.0 - forgotten), ends * renewed, sqrt(variance)]
            .map(|weight| amplitude * dt * weight);
        Self { held, fresh, within, renewed, forgotten }
    }

    /// The standard deviation of what is added, if that of η is 1.
    pub(super) fn size(&self) -> f64 {
        libm::hypot(libm::hypot(self.held, self.fresh), self.within)
    }
}

#[test]
fn the_integral_has_the_variance_and_covariances_of_theory() {
    for span in [1e-5, 9e-4, 1.1e-3, 0.3, 2.0, 50.0, 1e6] {
        let (tau, dt) = (0.7, 0.7 * span);
        let step = Weights::new(1.0, tau, dt, true);
        let with_either_end = -tau * expm1(-span);
        for (found, expected) in [
            (step.size() * step.size(), 2.0 * tau * tau * (span + expm1(-span))),
            (step.held, with_either_end),
            (step.held * (1.0 - step.forgotten) + step.fresh * step.renewed, with_either_end),
        ] {
            assert!((found / expected - 1.0).abs() < 1e-9, "{span}: {found}, not {expected}");
        }
    }
}
