mod axes;
mod cells;
mod grid;
mod long_waves;
mod matern;
mod odds;
mod polyline;
mod scan;
mod shape;
mod spectral_grid;
mod spectrum;
mod table;
mod variogram;
mod waves;

use noise_math::check::{Checked, count, finite, non_negative, require};

use self::axes::{Axes, square};
pub use self::grid::{Embedding, GridField};
use self::shape::Shape;
use self::spectrum::Spectrum;

/// The law of a stationary Gaussian random field of mean 0, in 1 to 3 dimensions.
///
/// With h = distance / length, the models have these correlations:
///
/// | Model | Correlation | Looks |
/// |---|---|---|
/// | [`exponential`](Self::exponential) | exp(−h) | Rough |
/// | [`matern`](Self::matern) | 2^(1−ν)/Γ(ν)·(√(2ν)·h)^ν·K_ν(√(2ν)·h) | Smoother as ν grows |
/// | [`gaussian`](Self::gaussian) | exp(−h²/2) | Smooth |
///
/// Draw a field as [`waves`](Self::waves), of which any window or point can be computed alone, or exactly
/// [`on_grid`](Self::on_grid). The two give different fields from a seed.
///
/// ```
/// use stochastic::{Embedding, GaussianField};
///
/// // Features are 30 long and 10 wide, and lie at half a radian from x towards y.
/// let soil = GaussianField::matern(10.0, 1.5)?.variance(2.0)?.stretch([3.0, 1.0])?.rotate(0.5)?;
///
/// let borehole: f64 = soil.waves(7)?.sample([1234.5, -60.0], 0.0);
///
/// let plan = soil.on_grid([200, 100], [2.0, 2.0], Embedding::padded())?;
/// let mut map = vec![0.0_f32; 200 * 100];
/// plan.fill(7, &mut map)?;
/// # Ok::<(), stochastic::ParameterError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct GaussianField<const D: usize> {
    shape: Shape,
    variance: f64,
    axes: Axes<D>,
}

impl<const D: usize> GaussianField<D> {
    /// The exponential model, with a variance of 1. It is Matérn's with ν = ½.
    ///
    /// # Errors
    /// Unless `length` is from 10⁻³⁰ to 10³⁰.
    pub fn exponential(length: f64) -> Checked<Self> {
        Self::matern(length, 0.5)
    }

    /// The Gaussian, or squared exponential, model, with a variance of 1.
    ///
    /// # Errors
    /// Unless `length` is from 10⁻³⁰ to 10³⁰.
    pub fn gaussian(length: f64) -> Checked<Self> {
        Ok(Self { shape: Shape::Gaussian, variance: 1.0, axes: Axes::new(length)? })
    }

    /// Matérn's model (1960), with a variance of 1. The field has derivatives of every order below `nu`.
    ///
    /// # Errors
    /// Unless `length` is from 10⁻³⁰ to 10³⁰, and `nu` from 0.01 to 1000.
    pub fn matern(length: f64, nu: f64) -> Checked<Self> {
        let nu = require("nu", nu, (0.01..=1000.0).contains(&nu), "from 0.01 to 1000")?;
        Ok(Self { shape: Shape::Matern(nu), variance: 1.0, axes: Axes::new(length)? })
    }

    /// The field that has your `density` at each frequency in a band, in all directions, and none outside it.
    ///
    /// Frequencies are in cycles per unit length. The density is two-sided, as in `noise-spectra`: the
    /// variance is its integral over the whole line, plane or space of frequencies.
    ///
    /// It is read here, at frequencies 0.01% apart, and more closely around a peak. So a resonance up to
    /// Q = 10⁴ keeps its variance, wherever it lies. For a narrower line, or a density that is slow to
    /// compute, use [`from_table`](Self::from_table).
    ///
    /// A band from 0 is read down to a millionth of its top, and on from there while variance remains.
    ///
    /// ```
    /// use stochastic::GaussianField;
    ///
    /// let clouds = GaussianField::<2>::from_spectrum([0.01, 0.5], |f| f.powf(-3.0))?.variance(1.0)?;
    /// assert_eq!(clouds.density([0.4, 0.4]), 0.0);
    /// # Ok::<(), stochastic::ParameterError>(())
    /// ```
    ///
    /// # Errors
    /// Unless the edges rise, and each is 0 or from 10⁻³⁰ to 10³⁰; if the density is anywhere negative or not
    /// finite; or if its integral is 0 or infinite, as that of a steep power law is from 0.
    pub fn from_spectrum(band: [f64; 2], mut density: impl FnMut(f64) -> f64) -> Checked<Self> {
        Self::own(Spectrum::read(band, D, &mut density)?)
    }

    /// The field whose density is straight between the rows of a table, and 0 beyond its ends.
    ///
    /// The units are those of [`from_spectrum`](Self::from_spectrum). Rows may lie as close together as you
    /// like, so three of them make a line, and two with one frequency make a jump.
    ///
    /// ```
    /// use stochastic::GaussianField;
    ///
    /// // Mains hum of variance 2, over a floor of variance 1.
    /// let frequencies = [0.0, 49.999, 50.0, 50.001, 500.0];
    /// let hum = GaussianField::<1>::from_table(&frequencies, &[1e-3, 1e-3, 1e3, 1e-3, 1e-3])?;
    /// let variance: f64 = hum.waves::<f64>(7)?.waves().map(|wave| 0.5 * wave.weight.powi(2)).sum();
    /// assert!((variance - 3.0).abs() < 1e-5);
    /// # Ok::<(), stochastic::ParameterError>(())
    /// ```
    ///
    /// # Errors
    /// Unless there are two rows or more; if a frequency falls, or is neither 0 nor from 10⁻³⁰ to 10³⁰; if a
    /// density is negative or not finite; or if the integral is 0.
    pub fn from_table(frequencies: &[f64], densities: &[f64]) -> Checked<Self> {
        Self::own(Spectrum::of_rows(frequencies, densities, D)?)
    }

    fn own((spectrum, variance): (Spectrum, f64)) -> Checked<Self> {
        Ok(Self { shape: Shape::Own(spectrum), variance, axes: Axes::new(1.0)? })
    }

    /// Sets the variance, or sill.
    ///
    /// # Errors
    /// If it is negative or not finite.
    pub fn variance(self, variance: f64) -> Checked<Self> {
        Ok(Self { variance: non_negative("variance", variance)?, ..self })
    }

    /// Stretches the field along each axis, and keeps its variance. Stretches and rotations act in order.
    ///
    /// # Errors
    /// Unless each factor is from 10⁻¹⁵ to 10¹⁵.
    pub fn stretch(mut self, factors: [f64; D]) -> Checked<Self> {
        for factor in factors {
            let sane = (1e-15..=1e15).contains(&factor);
            require("a factor of the stretch", factor, sane, "from 1e-15 to 1e15")?;
        }
        self.axes.stretch(factors);
        Ok(self)
    }

    /// Turns the field from x towards y, by an angle in radians.
    ///
    /// # Errors
    /// In one dimension, or if the angle is not finite.
    pub fn rotate(self, angle: f64) -> Checked<Self> {
        self.rotate_in([0, 1], angle)
    }

    /// Turns the field from the first of two axes towards the second. Axes count from 0.
    ///
    /// # Errors
    /// Unless they are two different axes of the field, and the angle is finite.
    pub fn rotate_in(mut self, plane: [usize; 2], angle: f64) -> Checked<Self> {
        let (last, valid) = (plane[0].max(plane[1]), plane[0] != plane[1]);
        let allowed = "one of two different axes of the field, counted from 0";
        count("an axis of the rotation", last, valid && last < D, allowed)?;
        self.axes.rotate(plane, finite("angle", angle)?);
        Ok(self)
    }

    /// The stated covariance of two points that are `lag` apart. A field from your own spectrum has none.
    pub fn covariance(&self, lag: [f64; D]) -> Option<f64> {
        Some(self.variance * self.shape.law().ok()?.at(square(self.axes.reduce(lag))))
    }

    /// The stated two-sided density, at a frequency in cycles per unit length.
    pub fn density(&self, frequency: [f64; D]) -> f64 {
        let radius = libm::sqrt(square(self.axes.reduce_frequency(frequency)));
        self.variance * self.axes.volume() * self.shape.density(D, radius)
    }
}
