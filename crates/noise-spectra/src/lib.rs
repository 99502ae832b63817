//! Measure a noise's spectrum and distribution, and assert that they are what you state.
//!
//! Everything works on plain slices (`f32`, `f64`, small integers) and closures, so the noise may
//! come from any library.
//!
//! ```
//! use noise_spectra::{FalseAlarm, Welch, assert_density, assert_slope};
//! # use rand_core::{Rng, SeedableRng};
//! # let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
//! # let mut coin = || if rng.next_u32() % 2 == 0 { 1.0 } else { -1.0 };
//!
//! // Unit variance at 1 kHz: a flat density of 0.001 per hertz.
//! let samples: Vec<f64> = (0..100_000).map(|_| coin()).collect();
//! let spectrum = Welch::new(0.001).segment(512).line(&samples)?;
//!
//! let alarm = FalseAlarm::new(1e-6);
//! let band = 10.0..=500.0;
//! assert_slope(&spectrum, band.clone(), 0.0, alarm.slope_tolerance(&spectrum, band.clone())?);
//! assert_density(&spectrum, band.clone(), |_| 0.001, alarm.density_tolerance(&spectrum, band)?);
//! # Ok::<(), noise_spectra::Error>(())
//! ```
//!
//! | To measure | Use | To assert |
//! |---|---|---|
//! | Density along a line or in time | [`Welch::line`] | [`assert_density`], [`assert_band_limited`] |
//! | Density in the plane | [`Welch::plane`], [`PlaneSpectrum::rings`] | the same |
//! | Power-law exponent | [`Spectrum::slope`] | [`assert_slope`] |
//! | Power by direction | [`PlaneSpectrum::directions`] | [`assert_isotropic`] |
//! | Directions of contours | [`axis_share`] | [`assert_axis_share`] |
//! | Distribution | [`moments`], [`kolmogorov_smirnov`] | [`assert_distribution`] |
//! | Dependence | [`autocorrelation`], [`correlation`] | [`assert_within`] |
//! | Variogram | [`variogram()`], [`grid_variogram`], [`scattered_variogram`] | the same |
//! | Growth with the time scale | [`Hurst`], [`allan_deviation`] | the same |
//! | Rows that repeat | [`likest_rows`] | [`assert_independent_rows`] |
//!
//! [`FalseAlarm`] turns the rate at which a correct noise may fail into tolerances, and the
//! `strategies` module (feature `proptest`, on by default) draws parameters for property tests.
//!
//! # Units
//!
//! Frequencies are in cycles per unit of the sample spacing. Densities are **two-sided**: the
//! variance is their integral over negative and positive frequencies, or over the whole frequency
//! plane. White noise of variance σ² has the density σ²·dt along a line, at 0 and at the Nyquist
//! frequency too, and σ²·dx² in the plane.

mod assertions;
mod contours;
mod correlation;
mod distribution;
mod error;
mod false_alarm;
mod leakage;
mod periodogram;
mod plane;
mod rows;
mod scaling;
mod slope;
mod spectrum;
#[cfg(feature = "proptest")]
pub mod strategies;
mod tolerance;
mod variogram;
mod welch;

pub use assertions::{
    assert_axis_share, assert_band_limited, assert_density, assert_distribution,
    assert_independent_rows, assert_isotropic, assert_slope, assert_within,
};
pub use contours::axis_share;
pub use correlation::{autocorrelation, correlation};
pub use distribution::{KolmogorovSmirnov, Moments, kolmogorov_smirnov, moments, normal_cdf};
pub use error::Error;
pub use false_alarm::FalseAlarm;
pub use plane::{Direction, PlaneSpectrum};
/// The version that [`strategies`] is built on, so that you need no other dependency.
#[cfg(feature = "proptest")]
pub use proptest;
pub use rows::{Likeness, likest_rows};
pub use scaling::{Hurst, allan_deviation};
pub use slope::Slope;
pub use spectrum::Spectrum;
pub use tolerance::DensityTolerance;
pub use variogram::{DistanceBin, grid_variogram, scattered_variogram, variogram};
pub use welch::{Welch, Window};

#[cfg(all(doctest, feature = "proptest"))]
#[doc = include_str!("../../../docs/spectra.md")]
struct Guide;
