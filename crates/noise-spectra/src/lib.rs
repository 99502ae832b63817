//! Measure a noise's spectrum and distribution, and assert that they are what you state.
//!
//! Everything works on plain slices (`f32`, `f64`, small integers) and closures, so the noise may
//! come from any library.
//!
//! With this crate as your only dev-dependency, here is a whole property test:
//!
#![cfg_attr(feature = "proptest", doc = "```")]
#![cfg_attr(not(feature = "proptest"), doc = "```ignore")]
//! use noise_spectra::proptest::prelude::*;
//! use noise_spectra::strategies::{config, seeds};
//! use noise_spectra::{FalseAlarm, Fault, Welch, assert_density, assert_no_spurs, assert_slope};
//!
//! /// The noise under test: coin tosses of a given size.
//! fn tosses(mut state: u64, size: f64) -> impl Iterator<Item = f64> {
//!     std::iter::repeat_with(move || {
//!         state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
//!         if state >> 63 == 0 { size } else { -size }
//!     })
//! }
//!
//! // In your crate, put `#[test]` here.
//! fn tosses_are_white() {
//!     // A correct noise fails one run in a million. Each of 16 cases makes three checks.
//!     let alarm = FalseAlarm::new(1e-6).shared_by(16 * 3);
//!     let (welch, band) = (Welch::new(0.001).segment(512), 10.0..=500.0); // 1 kHz, so hertz
//!     // Enough samples to catch a slope that is wrong by 0.1, nine times in ten.
//!     let length = welch.length_to_catch(Fault::Slope(0.1), band.clone(), alarm).unwrap();
//!
//!     proptest!(config(16), |(seed in seeds(), size in 0.1..10.0_f64)| {
//!         let samples: Vec<f64> = tosses(seed, size).take(length).collect();
//!         let spectrum = welch.line(&samples)?;
//!
//!         let tolerance = alarm.slope_tolerance(&spectrum, band.clone())?;
//!         assert_slope(&spectrum, band.clone(), 0.0, tolerance);
//!         let tolerance = alarm.density_tolerance(&spectrum, band.clone())?;
//!         assert_density(&spectrum, band.clone(), |_| size * size * 0.001, tolerance);
//!         assert_no_spurs(&spectrum, band.clone(), alarm);
//!     });
//! }
//! # tosses_are_white();
//! ```
//!
//! | To measure | Use | To assert |
//! |---|---|---|
//! | Density along a line or in time | [`Welch::line`] | [`assert_density`], [`assert_band_limited`] |
//! | Density in the plane | [`Welch::plane`], [`PlaneSpectrum::rings`] | the same |
//! | Power-law exponent | [`Spectrum::slope`] | [`assert_slope`] |
//! | Tones, and traces of a lattice | [`Spectrum::spurs`], [`PlaneSpectrum::spurs`] | [`assert_no_spurs`], [`assert_no_plane_spurs`] |
//! | Power by direction | [`PlaneSpectrum::directions`] | [`assert_isotropic`] |
//! | Directions of contours | [`axis_share`] | [`assert_axis_share`] |
//! | Distribution | [`moments`], [`kolmogorov_smirnov`] | [`assert_distribution`] |
//! | Dependence | [`autocorrelation`], [`correlation`] | [`assert_within`] |
//! | Variogram | [`variogram()`], [`grid_variogram`], [`scattered_variogram`] | the same |
//! | Growth with the time scale | [`Hurst`], [`allan_deviation`] | the same |
//! | Rows that repeat | [`likest_rows`] | [`assert_independent_rows`] |
//!
//! [`FalseAlarm`] turns the rate at which a correct noise may fail into tolerances. [`Welch::length_to_catch`],
//! [`Welch::side_to_catch`] and [`FalseAlarm::samples_to_catch`] say how many samples it takes to see a fault.
//! The `strategies` module draws parameters for property tests. It is the default feature `proptest`,
//! without which it depends only on `rustfft` and `libm`.
//!
//! # Units
//!
//! Frequencies are in cycles per unit of the sample spacing. Densities are **two-sided**: the
//! variance is their integral over negative and positive frequencies, or over the whole frequency
//! plane. White noise of variance σ² has the density σ²·dt along a line, at 0 and at the Nyquist
//! frequency too, and σ²·dx² in the plane.

mod assertions;
pub mod checks;
mod contours;
mod correlation;
mod distribution;
mod error;
mod false_alarm;
mod leakage;
mod periodogram;
mod plane;
mod power;
mod rows;
mod scaling;
mod slope;
mod spectrum;
mod spurs;
#[cfg(feature = "proptest")]
pub mod strategies;
mod tolerance;
mod variogram;
mod welch;

pub use assertions::{
    assert_axis_share, assert_band_limited, assert_density, assert_distribution,
    assert_independent_rows, assert_isotropic, assert_no_plane_spurs, assert_no_spurs,
    assert_slope, assert_within,
};
pub use contours::axis_share;
pub use correlation::{autocorrelation, correlation};
pub use distribution::{KolmogorovSmirnov, Moments, kolmogorov_smirnov, moments, normal_cdf};
pub use error::Error;
pub use false_alarm::FalseAlarm;
pub use plane::{Direction, PlaneSpectrum};
pub use power::{Fault, SampleFault};
/// The version that [`strategies`] is built on, so that you need no other dependency.
#[cfg(feature = "proptest")]
pub use proptest;
pub use rows::{Likeness, likest_rows};
pub use scaling::{Hurst, allan_deviation};
pub use slope::Slope;
pub use spectrum::Spectrum;
pub use spurs::Spur;
pub use tolerance::DensityTolerance;
pub use variogram::{DistanceBin, grid_variogram, scattered_variogram, variogram};
pub use welch::{Welch, Window};

#[cfg(all(doctest, feature = "proptest"))]
#[doc = include_str!("../../../docs/spectra.md")]
struct Guide;
