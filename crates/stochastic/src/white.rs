use noise_math::Real;
use noise_math::check::{Checked, finite, non_negative};
use rand_core::Rng;

use crate::element::by_parts;
use crate::{Draws, Element, Increment, RoundingWatch, normal};

/// Independent Gaussian values, mean + σ·N.
///
/// Every part of an [`Element`] has the full σ. The mean is a real number, so it goes to the real
/// part of a complex value, and to every part of an array.
///
/// ```
/// use stochastic::{Draws, WhiteNoise};
///
/// // A thousand Brownian paths, up to t = 1.
/// let wiener = WhiteNoise::wiener(0.01)?;
/// let mut paths = [0.0_f64; 1000];
/// for step in 0..100 {
///     wiener.add(Draws::new(7, step), &mut paths);
/// }
/// let variance = paths.iter().map(|x| x * x).sum::<f64>() / 1000.0;
/// assert!((variance - 1.0).abs() < 0.2);
/// # Ok::<(), stochastic::ParameterError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct WhiteNoise<T> {
    mean: T,
    sigma: T,
}

impl<T: Real> WhiteNoise<T> {
    /// Noise with this mean and standard deviation.
    ///
    /// # Errors
    /// If either is not finite, or `sigma` is negative.
    pub fn new(mean: T, sigma: T) -> Checked<Self> {
        Ok(Self { mean: finite("mean", mean)?, sigma: non_negative("sigma", sigma)? })
    }

    /// The increments of a standard Wiener process over `dt`: √dt·N.
    ///
    /// # Errors
    /// If `dt` is negative or not finite.
    pub fn wiener(dt: T) -> Checked<Self> {
        Self { mean: T::ZERO, sigma: T::ONE }.increments(dt)
    }

    /// The integral of this noise over `dt`: mean·dt + σ·√dt·N.
    ///
    /// # Errors
    /// If `dt` is negative or not finite, or a product overflows.
    pub fn increments(&self, dt: T) -> Checked<Self> {
        let dt = non_negative("dt", dt)?;
        Ok(Self {
            mean: finite("mean·dt", self.mean * dt)?,
            sigma: finite("sigma·√dt", self.sigma * dt.sqrt())?,
        })
    }

    /// One value, from any generator.
    pub fn sample<E: Element<T>>(&self, rng: &mut (impl Rng + ?Sized)) -> E {
        self.scale(E::from_parts(|_| normal(rng)))
    }

    /// Overwrites `values` with noise.
    pub fn fill<E: Element<T>>(&self, draws: Draws, values: &mut [E]) {
        self.drive(
            draws,
            values,
            #[inline(always)]
            |_, noise| noise,
        );
    }

    /// Checks that `values` can hold this noise, which [`add`](Self::add) cannot tell you. Call it before a run.
    ///
    /// ```
    /// let noise = stochastic::WhiteNoise::new(0.0, 0.001_f32)?;
    /// assert!(noise.check_rounding(&[20.0]).is_ok() && noise.check_rounding(&[101_325.0]).is_err());
    /// # Ok::<(), stochastic::ParameterError>(())
    /// ```
    ///
    /// # Errors
    /// If σ spans under two of the gaps between floats at over a tenth of the values, so that rounding
    /// would swell its variance by over 2%, or lose it. With σ = 0, if the mean spans under 16.
    pub fn check_rounding<E: Element<T>>(&self, values: &[E]) -> Checked<()> {
        RoundingWatch::check(self.increment(), values)
    }

    #[doc(hidden)]
    pub fn increment(&self) -> Increment {
        // Noise that survives makes the rounding of the mean fair.
        match self.sigma.to_f64() {
            0.0 => Increment::Steady(self.mean.to_f64().abs()),
            sigma => Increment::Noise(sigma),
        }
    }

    /// Adds noise to `values`. If they are large, see [`check_rounding`](Self::check_rounding).
    pub fn add<E: Element<T>>(&self, draws: Draws, values: &mut [E]) {
        self.drive(
            draws,
            values,
            #[inline(always)]
            |value, noise| by_parts(value, noise, |value, noise| value + noise),
        );
    }

    /// Replaces each value with `rule(value, noise)`, in order.
    ///
    /// A rule of plain arithmetic, such as a step of [`Ito`](crate::Ito), runs on the vector path.
    pub fn drive<E: Element<T>>(
        &self,
        draws: Draws,
        values: &mut [E],
        mut rule: impl FnMut(E, E) -> E,
    ) {
        let noise = *self;
        draws.update(
            values,
            #[inline(always)]
            move |value, normals| rule(value, noise.scale(normals)),
        );
    }

    #[inline(always)]
    fn scale<E: Element<T>>(&self, normals: E) -> E {
        by_parts(E::from_real(self.mean), normals, |mean, normal| mean + self.sigma * normal)
    }
}
