//! The ways to draw a set of waves. They work in `f64`, so both floats get the same waves.

use alloc::vec::Vec;
use core::f64::consts::TAU;

use noise_math::check::{Checked, count, finite, non_negative, require};
use noise_math::{Real, exp, ln};
use rand_chacha::ChaCha8Rng;
use rand_core::{Rng, SeedableRng};

use super::{Mode, Phasor, PlaneWaves};
use crate::draws::{Draws, Purpose};
use crate::normal;

pub(crate) const MOST_WAVES: usize = 1 << 16;
pub(crate) const WAVE_COUNTS: &str = "from 1 to 65536";

/// Random Fourier features (Rahimi and Recht, 2007): waves with |k| uniform on a band.
///
/// A wave's weight is in proportion to |k|^(−β/2), so the power per unit of |k| goes as |k|^(−β).
///
/// The profile and the [`SpectralShells`] follow the operators of Oakfield, of which this project is
/// independent.
///
/// ```
/// use stochastic::RandomFourier;
///
/// let red = RandomFourier::new(0.1, 2.0).features(64).slope(2.0);
/// let height: f64 = red.profile(7)?.sample([1.5], 0.0);
/// let depth: f32 = red.isotropic(7)?.sample([1.5, 0.2, -4.0], 0.0);
/// assert!(height.abs() <= 8.0 && depth.abs() <= 8.0);
/// # Ok::<(), stochastic::ParameterError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct RandomFourier {
    band: Band,
    features: usize,
}

impl RandomFourier {
    /// 16 waves of equal weight, from `k_min` to `k_max` radians per unit length.
    pub const fn new(k_min: f64, k_max: f64) -> Self {
        Self { band: Band { k_min, k_max, slope: 0.0 }, features: 16 }
    }

    /// Sets the number of waves, from 1 to 65536. More keep the wavevectors and phases of fewer.
    pub const fn features(self, features: usize) -> Self {
        Self { features, ..self }
    }

    /// Sets the spectral slope β.
    pub const fn slope(self, slope: f64) -> Self {
        Self { band: Band { slope, ..self.band }, ..self }
    }

    /// Draws a profile along one coordinate. Every wavenumber is positive, so a changing phase
    /// moves all the waves the same way.
    ///
    /// # Errors
    /// Unless 0 ≤ `k_min` ≤ `k_max`, every number is finite, and the count is in range.
    pub fn profile<T: Real>(&self, seed: u64) -> Checked<PlaneWaves<T, 1>> {
        let mut profile: PlaneWaves<T, 1> = self.isotropic(seed)?;
        for mode in &mut profile.modes {
            mode.frequency = mode.frequency.map(T::abs);
        }
        Ok(profile)
    }

    /// Draws a field whose waves point in all directions alike.
    ///
    /// # Errors
    /// As for [`profile`](Self::profile).
    pub fn isotropic<T: Real, const D: usize>(&self, seed: u64) -> Checked<PlaneWaves<T, D>> {
        let Self { band, features } = *self;
        band.check::<T>()?;
        count("features", features, (1..=MOST_WAVES).contains(&features), WAVE_COUNTS)?;
        Ok(band.draw(seed, features, |_, uniform| {
            let radius = between(band.k_min, band.k_max, uniform);
            (radius, radius)
        }))
    }
}

/// Waves drawn in equal numbers from shells of equal width that tile a band of |k|.
///
/// A wave's radius is uniform within its shell, and its weight is in proportion to the shell's
/// mid-radius to the power −β/2. [`PlaneWaves`] has an example.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct SpectralShells {
    band: Band,
    shells: usize,
    modes_per_shell: usize,
    width: f64,
}

impl SpectralShells {
    /// 4 shells of 8 waves of equal weight, from `k_min` to `k_max` radians per unit length.
    pub const fn new(k_min: f64, k_max: f64) -> Self {
        Self { band: Band { k_min, k_max, slope: 0.0 }, shells: 4, modes_per_shell: 8, width: 0.0 }
    }

    /// Sets the number of shells.
    pub const fn shells(self, shells: usize) -> Self {
        Self { shells, ..self }
    }

    /// Sets the number of waves in each shell. There may be 65536 in all.
    pub const fn modes_per_shell(self, modes_per_shell: usize) -> Self {
        Self { modes_per_shell, ..self }
    }

    /// Sets each shell's width about its mid-radius, cut to the band. With 0 the shells tile it.
    pub const fn width(self, width: f64) -> Self {
        Self { width, ..self }
    }

    /// Sets the spectral slope β.
    pub const fn slope(self, slope: f64) -> Self {
        Self { band: Band { slope, ..self.band }, ..self }
    }

    /// Draws a field whose waves point in all directions alike: in one dimension, either way.
    ///
    /// # Errors
    /// Unless 0 ≤ `k_min` ≤ `k_max`, the width is at least 0, every number is finite, and the
    /// counts are in range.
    pub fn isotropic<T: Real, const D: usize>(&self, seed: u64) -> Checked<PlaneWaves<T, D>> {
        let Self { band, shells, modes_per_shell, width } = *self;
        band.check::<T>()?;
        non_negative("width", width)?;
        let total = shells.saturating_mul(modes_per_shell);
        for (name, number) in [
            ("shells", shells),
            ("modes_per_shell", modes_per_shell),
            ("shells × modes_per_shell", total),
        ] {
            count(name, number, (1..=MOST_WAVES).contains(&number), WAVE_COUNTS)?;
        }
        let spacing = (band.k_max - band.k_min) / shells as f64;
        let reach = 0.5 * if width > 0.0 { width } else { spacing };
        Ok(band.draw(seed, total, |index, uniform| {
            let middle = band.k_min + ((index / modes_per_shell) as f64 + 0.5) * spacing;
            let (low, high) = (band.k_min.max(middle - reach), band.k_max.min(middle + reach));
            (between(low, high, uniform), middle)
        }))
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Band {
    k_min: f64,
    k_max: f64,
    slope: f64,
}

impl Band {
    fn check<T: Real>(&self) -> Checked<f64> {
        non_negative("k_min", self.k_min)?;
        let valid = self.k_max >= self.k_min && T::from_f64(self.k_max).is_finite();
        require("k_max", self.k_max, valid, "finite and at least k_min")?;
        finite("slope", self.slope)
    }

    /// `place(index, uniform)` gives a wave's radius, and the radius that sets its weight.
    fn draw<T: Real, const D: usize>(
        &self,
        seed: u64,
        waves: usize,
        place: impl Fn(usize, f64) -> (f64, f64),
    ) -> PlaneWaves<T, D> {
        const { assert!(D >= 1, "a field has at least one dimension") };
        let mut rng = ChaCha8Rng::from_seed(Draws::new(seed, 0).purpose(Purpose::Waves).key(0));
        let (mut modes, log_radii): (Vec<Mode<T, D>>, Vec<f64>) = (0..waves)
            .map(|index| {
                let (radius, nominal) = place(index, uniform(&mut rng));
                let turns = T::from_f64(uniform(&mut rng));
                let frequency = direction(&mut rng).map(|part| T::from_f64(part * radius / TAU));
                let log_radius = if nominal > 0.0 { ln(nominal) } else { 0.0 };
                (Mode { frequency, turns, weight: T::ZERO }, log_radius)
            })
            .unzip();

        // Powers are taken relative to the strongest wave, so that no slope overflows.
        let stronger = if self.slope > 0.0 { f64::min } else { f64::max };
        let strongest = log_radii.iter().copied().fold(log_radii[0], stronger);
        let power = |log_radius: &f64| exp(-self.slope * (log_radius - strongest));
        let total: f64 = log_radii.iter().map(power).sum();
        for (mode, log_radius) in modes.iter_mut().zip(&log_radii) {
            mode.weight = T::from_f64(Real::sqrt(power(log_radius) / total));
        }
        PlaneWaves { modes, phasor: Phasor::Direct, combs: Vec::new(), level: None, far: None }
    }
}

/// A uniform in [0, 1).
pub(crate) fn uniform(rng: &mut impl Rng) -> f64 {
    (rng.next_u64() >> 12) as f64 * f64::EPSILON
}

fn between(low: f64, high: f64, share: f64) -> f64 {
    low + (high - low) * share
}

/// A unit vector, uniform on the sphere.
fn direction<const D: usize>(rng: &mut impl Rng) -> [f64; D] {
    loop {
        let vector: [f64; D] = core::array::from_fn(|_| normal(rng));
        let length = Real::sqrt(vector.iter().map(|part| part * part).sum::<f64>());
        if length > 0.0 {
            return vector.map(|part| part / length);
        }
    }
}
