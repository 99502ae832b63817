//! The isotropic models, with a length and a variance of 1.

use core::f64::consts::{PI, TAU};

use libm::{exp, lgamma, log1p, pow};

use super::matern::Pieces;
use super::spectrum::Spectrum;
use super::spherical;

/// A correlation that is taken as zero.
pub(super) const NEGLIGIBLE: f64 = 1e-15;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Shape {
    Gaussian,
    Spherical,
    Matern(f64),
    Own(Spectrum),
}

impl Shape {
    /// A model's correlation, or else the spectrum that stands in its place.
    pub(super) fn law(&self) -> Result<Correlation, &Spectrum> {
        match self {
            Self::Gaussian => Ok(Correlation::Gaussian),
            Self::Spherical => Ok(Correlation::Spherical),
            Self::Matern(nu) => Ok(Correlation::Matern(Pieces::new(*nu))),
            Self::Own(spectrum) => Err(spectrum),
        }
    }

    /// At a frequency of this size, in cycles.
    pub(super) fn density(&self, dimensions: usize, frequency: f64) -> f64 {
        let (half, rate) = (0.5 * dimensions as f64, 2.0 * PI * PI * frequency * frequency);
        match self {
            Self::Gaussian => pow(TAU, half) * exp(-rate),
            Self::Spherical => spherical::density(dimensions, frequency),
            Self::Matern(nu) => {
                let log = lgamma(nu + half) - lgamma(*nu) - (nu + half) * log1p(rate / nu);
                pow(TAU / nu, half) * exp(log)
            }
            Self::Own(spectrum) => spectrum.density(frequency),
        }
    }
}

/// A function of the squared distance.
pub(super) enum Correlation {
    Gaussian,
    Spherical,
    Matern(Pieces),
}

impl Correlation {
    pub(super) fn at(&self, square: f64) -> f64 {
        match self {
            Self::Gaussian => exp(-0.5 * square),
            Self::Spherical => spherical::correlation(square),
            Self::Matern(pieces) => pieces.matern.at(square),
        }
    }

    /// A distance beyond which it is at most `faint`, or negligible.
    pub(super) fn reach(&self, faint: f64) -> f64 {
        let mut distance = 1.0;
        for factor in [1.5, 1.02] {
            while self.at(distance * distance * factor * factor) > faint.max(NEGLIGIBLE) {
                distance *= factor;
            }
        }
        1.02 * distance
    }

    /// The same function, cut off at its `reach`, in a form that is quick to call millions of times.
    pub(super) fn quick(mut self, reach: f64) -> impl FnMut(f64) -> f64 {
        move |square| match &mut self {
            _ if square >= reach * reach => 0.0,
            Self::Matern(pieces) => {
                pieces.prepare(square);
                pieces.at(square)
            }
            closed => closed.at(square),
        }
    }
}
