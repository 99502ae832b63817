//! From the options to the library's processes.

use crate::args::process::{Colour, Fractional, Kind, Reverting, Spread};
use anyhow::{Result, ensure};
use stochastic::Process;

#[derive(Clone, Copy, Debug)]
pub(super) struct Timing {
    pub(super) size: usize,
    pub(super) step: f64,
    pub(super) is_sound: bool,
}

/// Whether a duration has a sample at its start as well as one after each step.
pub(super) fn has_both_ends(kind: &Kind) -> bool {
    matches!(kind, Kind::Wiener(_) | Kind::Fbm(_) | Kind::Bridge { .. })
}

pub(super) fn process(kind: &Kind, timing: Timing) -> Result<Process> {
    ensure!(
        timing.size >= 2 || !has_both_ends(kind),
        "a path with two ends needs a size of 2 or more"
    );
    Ok(match *kind {
        Kind::White(ref colour) => {
            ensure!(colour.f_min.is_none(), "--f-min needs a colour other than white");
            coloured(colour, 0.0, timing)
        }
        Kind::Pink(ref colour) => coloured(colour, 1.0, timing),
        Kind::Brown(ref colour) => coloured(colour, 2.0, timing),
        Kind::Blue(ref colour) => coloured(colour, -1.0, timing),
        Kind::Violet(ref colour) => coloured(colour, -2.0, timing),
        Kind::Coloured { alpha, ref colour } => coloured(colour, alpha, timing),
        Kind::Ou { tau, reverting: Reverting { mean, spread: Spread { sigma } } } => {
            Process::OrnsteinUhlenbeck { mean: mean.unwrap_or(0.0), sigma, tau }
        }
        Kind::Wiener(Spread { sigma }) => Process::Wiener { sigma },
        Kind::Fgn(Fractional { hurst, spread: Spread { sigma } }) => {
            Process::FractionalNoise { hurst, sigma }
        }
        Kind::Fbm(Fractional { hurst, spread: Spread { sigma } }) => {
            Process::FractionalMotion { hurst, sigma }
        }
        Kind::Bridge { from, to, tau, reverting: Reverting { mean, spread: Spread { sigma } } } => {
            let reversion = tau.map(|tau| (mean.unwrap_or(0.0), tau));
            Process::Bridge { ends: [from, to], sigma, reversion }
        }
    })
}

fn coloured(colour: &Colour, alpha: f64, timing: Timing) -> Process {
    let (rms, f_min) = match timing.is_sound {
        true => (0.1, Some(f64::min(4.0, 0.04 / timing.step))),
        false => (1.0, None),
    };
    Process::Coloured { alpha, rms: colour.rms.unwrap_or(rms), f_min: colour.f_min.or(f_min) }
}
