mod axes;
mod cells;
mod cholesky;
mod conditioned;
mod covariance;
mod fit;
mod grid;
mod kernel;
mod kriging;
mod long_waves;
mod matern;
mod odds;
mod plan;
mod polyline;
mod scan;
mod scattered;
mod shape;
mod sites;
mod spectral_grid;
mod spectrum;
mod spherical;
mod surface;
mod table;
mod variogram;
mod velocity;
mod waves;

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Add;

use noise_math::Real;
use noise_math::check::{Checked, count, finite, non_negative, require};

use self::axes::{Axes, dot, square};
pub use self::conditioned::{ConditionedField, ConditioningError};
pub use self::fit::{Fit, Fitting};
pub use self::grid::Embedding;
pub use self::plan::GridField;
pub use self::scattered::{LagClass, variogram_classes};
use self::shape::Shape;
use self::spectrum::Spectrum;
pub use self::surface::Surface;

/// The law of a stationary Gaussian random field, in 1 to 3 dimensions.
///
/// With h = distance / length, the models have these correlations:
///
/// | Model | Correlation | Looks |
/// |---|---|---|
/// | [`exponential`](Self::exponential) | exp(−h) | Rough |
/// | [`matern`](Self::matern) | 2^(1−ν)/Γ(ν)·(√(2ν)·h)^ν·K_ν(√(2ν)·h) | Smoother as ν grows |
/// | [`gaussian`](Self::gaussian) | exp(−h²/2) | Smooth |
/// | [`spherical`](Self::spherical) | 1 − 1.5·h + 0.5·h³, and 0 from h = 1 on | Rough |
///
/// `field + field` is the law of their sum, with independent draws, so variances and means add. Two fields that are
/// drawn apart under one seed are not independent. A setting on a sum acts on all of its models.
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
    /// There is at least one.
    models: Vec<Model<D>>,
    nugget: f64,
    mean: f64,
}

/// One term of a field.
#[derive(Clone, Debug, PartialEq)]
struct Model<const D: usize> {
    shape: Shape,
    variance: f64,
    axes: Axes<D>,
}

impl<const D: usize> Add for GaussianField<D> {
    type Output = Self;

    fn add(mut self, other: Self) -> Self {
        self.models.extend(other.models);
        Self { nugget: self.nugget + other.nugget, mean: self.mean + other.mean, ..self }
    }
}

impl<const D: usize> GaussianField<D> {
    fn new(shape: Shape, variance: f64, length: f64) -> Checked<Self> {
        let models = vec![Model { shape, variance, axes: Axes::new(length)? }];
        Ok(Self { models, nugget: 0.0, mean: 0.0 })
    }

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
        Self::new(Shape::Gaussian, 1.0, length)
    }

    /// The spherical model, with a variance of 1. Points that lie `length` or more apart are uncorrelated.
    ///
    /// # Errors
    /// Unless `length` is from 10⁻³⁰ to 10³⁰.
    pub fn spherical(length: f64) -> Checked<Self> {
        Self::new(Shape::Spherical, 1.0, length)
    }

    /// Matérn's model (1960), with a variance of 1. The field has derivatives of every order below `nu`.
    ///
    /// # Errors
    /// Unless `length` is from 10⁻³⁰ to 10³⁰, and `nu` from 0.01 to 1000.
    pub fn matern(length: f64, nu: f64) -> Checked<Self> {
        let nu = require("nu", nu, (0.01..=1000.0).contains(&nu), "from 0.01 to 1000")?;
        Self::new(Shape::Matern(nu), 1.0, length)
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
        Self::new(Shape::Own(spectrum), variance, 1.0)
    }

    /// Sets the variance, apart from any nugget. The models of a sum keep their shares.
    ///
    /// # Errors
    /// If it is negative or not finite.
    pub fn variance(mut self, variance: f64) -> Checked<Self> {
        non_negative("variance", variance)?;
        let (total, even) = (self.variance_of_models(), 1.0 / self.models.len() as f64);
        for model in &mut self.models {
            model.variance = variance * if total > 0.0 { model.variance / total } else { even };
        }
        Ok(self)
    }

    /// Sets the nugget: a further variance, of which each point has its own independent draw.
    ///
    /// # Errors
    /// If it is negative or not finite.
    pub fn nugget(self, nugget: f64) -> Checked<Self> {
        Ok(Self { nugget: non_negative("nugget", nugget)?, ..self })
    }

    /// Sets the mean, which is 0 by default.
    ///
    /// # Errors
    /// If it is not finite.
    pub fn mean(self, mean: f64) -> Checked<Self> {
        Ok(Self { mean: finite("mean", mean)?, ..self })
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
        self.models.iter_mut().for_each(|model| model.axes.stretch(factors));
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
        finite("angle", angle)?;
        self.models.iter_mut().for_each(|model| model.axes.rotate(plane, angle));
        Ok(self)
    }

    /// Turns the field by any rotation matrix, given as rows. What lay along an axis then lies along that column.
    ///
    /// ```
    /// // Layers that are long in x come to lie along y.
    /// let layers = stochastic::GaussianField::exponential(2.0)?.stretch([10.0, 3.0, 1.0])?;
    /// let turned = layers.clone().rotate_by([[0.0, 0.0, 1.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]])?;
    /// assert_eq!(turned.covariance([0.0, 5.0, 0.0]), layers.covariance([5.0, 0.0, 0.0]));
    /// # Ok::<(), stochastic::ParameterError>(())
    /// ```
    ///
    /// # Errors
    /// Unless the rows are of unit length and at right angles, within 10⁻³. They are then made exactly so.
    pub fn rotate_by(mut self, mut matrix: [[f64; D]; D]) -> Checked<Self> {
        let (name, allowed) =
            ("the rotation's error", "under 0.001: its rows must be unit vectors at right angles");
        for row in 0..D {
            for earlier in 0..row {
                let (other, overlap) = (matrix[earlier], dot(matrix[row], matrix[earlier]));
                require(name, overlap.abs(), overlap.abs() < 1e-3, allowed)?;
                matrix[row] =
                    core::array::from_fn(|axis| matrix[row][axis] - overlap * other[axis]);
            }
            let length = libm::sqrt(square(matrix[row]));
            require(name, (length - 1.0).abs(), (length - 1.0).abs() < 1e-3, allowed)?;
            matrix[row] = matrix[row].map(|part| part / length);
        }
        self.models.iter_mut().for_each(|model| model.axes.rotate_by(matrix));
        Ok(self)
    }

    /// The variance of a value, with the nugget. The variogram rises to it.
    pub fn sill(&self) -> f64 {
        self.variance_of_models() + self.nugget
    }

    fn variance_of_models(&self) -> f64 {
        self.models.iter().map(|model| model.variance).sum()
    }

    /// The stated two-sided density, at a frequency in cycles per unit length. A nugget has none.
    pub fn density(&self, frequency: [f64; D]) -> f64 {
        let density = |Model { shape, variance, axes }: &Model<D>| {
            let radius = libm::sqrt(square(axes.reduce_frequency(frequency)));
            variance * axes.volume() * shape.density(D, radius)
        };
        self.models.iter().map(density).sum()
    }

    /// Refuses a variance or a mean that `T` cannot hold.
    fn check_float<T: Real>(&self) -> Checked<()> {
        let (variance, deviation) = (self.sill(), libm::sqrt(self.sill()));
        let fits = T::from_f64(1024.0 * deviation).is_finite();
        require("variance", variance, fits, "small enough that the field does not overflow")?;
        let shows = deviation == 0.0 || T::from_f64(1e-6 * deviation) > T::ZERO;
        require(
            "variance",
            variance,
            shows,
            "0, or large enough that the field does not underflow",
        )?;
        let is_fine = deviation == 0.0 || self.mean.abs() * T::EPSILON.to_f64() <= 0.01 * deviation;
        let allowed = "small enough that rounding does not bury the field. Take f64, or add the mean afterwards";
        require("mean", self.mean, is_fine && T::from_f64(self.mean).is_finite(), allowed).map(drop)
    }
}
