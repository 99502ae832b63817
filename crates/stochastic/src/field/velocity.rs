//! A random velocity with no divergence.

use alloc::vec::Vec;

use libm::{hypot, sqrt};
use noise_math::check::{Checked, count, require};
use noise_math::{Real, sin_cos_turns};
use rand_chacha::ChaCha8Rng;
use rand_core::SeedableRng;

use super::GaussianField;
use crate::draws::{Draws, Purpose};
use crate::waves::{Level, uniform};
use crate::{PlaneWaves, Wave};

impl<const D: usize> GaussianField<D> {
    /// Draws a velocity with no divergence, as one sum of waves for each of its components.
    ///
    /// Each of the field's [`waves`](Self::waves) moves the fluid at right angles to its wavevector (Kraichnan,
    /// 1970). The mean of the components' covariances is the field's, so a rough model serves as well as a smooth
    /// one. The field's mean is a steady flow along x.
    ///
    /// ```
    /// let [east, north] = stochastic::GaussianField::gaussian(10.0)?.velocity::<f64>(7)?;
    /// let slopes = [east, north].map(|part| part.sample_with_gradient([3.0, 4.0], 0.0).1);
    /// assert!((slopes[0][0] + slopes[1][1]).abs() < 1e-12);
    /// # Ok::<(), stochastic::ParameterError>(())
    /// ```
    ///
    /// # Errors
    /// In one dimension, or with a nugget; otherwise as for [`waves`](Self::waves).
    pub fn velocity<T: Real>(&self, seed: u64) -> Checked<[PlaneWaves<T, D>; D]> {
        let combs = self.combs();
        let components = self.velocity_of(super::waves::USUAL_WAVES, seed)?;
        Ok(components.map(|component| component.guarded_by(combs.clone())))
    }

    /// Draws a [`velocity`](Self::velocity) from this many waves for each model.
    ///
    /// # Errors
    /// In one dimension, or with a nugget; otherwise as for [`waves_of`](Self::waves_of).
    pub fn velocity_of<T: Real>(&self, waves: usize, seed: u64) -> Checked<[PlaneWaves<T, D>; D]> {
        count("the number of dimensions", D, D > 1, "2 or 3 for a velocity")?;
        require("nugget", self.nugget, self.nugget == 0.0, "0 for a velocity")?;
        self.check_float::<T>()?;
        let draws = Draws::new(seed, 0).purpose(Purpose::FieldWaves);
        let mut rng = ChaCha8Rng::from_seed(draws.key(1));
        let drawn = self.draw_waves::<T>(waves, seed)?;
        let directions: Vec<[f64; 3]> =
            drawn.iter().map(|wave| across(&wave.wavevector, uniform(&mut rng))).collect();
        let mut components = Vec::new();
        for axis in 0..D {
            let part = |(wave, direction): (&Wave<f64, D>, &[f64; 3])| Wave {
                weight: sqrt(D as f64) * direction[axis] * wave.weight,
                ..*wave
            };
            let parts: Vec<_> = drawn.iter().zip(&directions).map(part).collect();
            let mean = if axis == 0 { self.mean } else { 0.0 };
            let level = Level { mean, deviation: 0.0, seed };
            components.push(PlaneWaves::rounded(&parts, [0.0; D])?.raised_by(level));
        }
        Ok(core::array::from_fn(|_| components.remove(0)))
    }
}

/// A unit vector at right angles to a wavevector. In space, it is turned about that by `turns`.
fn across(wavevector: &[f64], turns: f64) -> [f64; 3] {
    let ring = hypot(wavevector[0], wavevector[1]);
    let [x, y] = if ring > 0.0 { [wavevector[0] / ring, wavevector[1] / ring] } else { [1.0, 0.0] };
    let Some(&height) = wavevector.get(2).filter(|&&height| ring > 0.0 || height != 0.0) else {
        return [-y, x, 0.0];
    };
    let ((sine, cosine), size) = (sin_cos_turns(turns), hypot(ring, height));
    let tilt = sine * height / size;
    [-cosine * y - tilt * x, cosine * x - tilt * y, sine * ring / size]
}
