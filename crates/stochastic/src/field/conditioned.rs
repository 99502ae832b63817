//! A field that is known at some points.

// A processor with no atomic operations has no `Arc`, and no threads to need one.
#[cfg(not(target_has_atomic = "ptr"))]
pub(super) use alloc::rc::Rc as Shared;
#[cfg(target_has_atomic = "ptr")]
pub(super) use alloc::sync::Arc as Shared;
use alloc::vec;
use alloc::vec::Vec;
use core::array::from_fn;
use core::fmt;

use noise_math::ParameterError;
use noise_math::check::{Checked, count, require};

use super::GaussianField;
use super::covariance::Covariance;
use super::kriging::Kriging;
use super::sites::{Sites, checked_places};
use super::surface::{Kind, Surface};
use super::waves::USUAL_WAVES;
use crate::PlaneWaves;
use crate::draws::{Draws, Purpose};
use crate::waves::{Comb, Level};

const MOST_POINTS: usize = 10_000;

/// Why a field cannot be conditioned on some measurements.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum ConditioningError {
    /// A number lies outside its range.
    Parameter(ParameterError),
    /// The points with these indices lie too close together, for this model, to have their values.
    Conflict([usize; 2]),
}

impl From<ParameterError> for ConditioningError {
    fn from(error: ParameterError) -> Self {
        Self::Parameter(error)
    }
}

impl fmt::Display for ConditioningError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Parameter(error) => error.fmt(f),
            Self::Conflict([a, b]) => write!(
                f,
                "points {a} and {b}, counted from 0, lie too close together for this model to pass through \
                 their values. Give the measurements errors or merge the two; if they lie apart, a nugget or \
                 a rougher model serves too"
            ),
        }
    }
}

impl core::error::Error for ConditioningError {}

/// The law of a [`GaussianField`] given its values at some points.
///
/// A realisation is Z(x) + k(x)ᵀK⁻¹(y − Z(X)), where Z is a sum of the field's [`waves`](GaussianField::waves), y
/// are the values at the points X, and k and K are their covariances with x and with each other. This is simple
/// kriging: far from all of them, the field returns to its own mean.
///
/// K is factored once, and then any point or window is computed alone. All of it is in `f64`.
///
/// ```
/// use stochastic::GaussianField;
///
/// let soil = GaussianField::exponential(5.0)? + GaussianField::matern(40.0, 1.5)?;
/// let known = soil.conditioned(&[[10.0, 20.0], [50.0, 35.0]], &[1.2, -0.4])?;
///
/// let (possible, axis) = (known.realisation(7)?, (0..64).map(f64::from).collect::<Vec<_>>());
/// let mut map = vec![0.0; 64 * 64];
/// possible.fill([&axis, &axis], &mut map)?;
/// assert!((map[20 * 64 + 10] - 1.2).abs() < 1e-12);
/// assert_eq!(known.variance().sample([50.0, 35.0]), 0.0);
/// # Ok::<(), stochastic::ConditioningError>(())
/// ```
#[derive(Clone)]
pub struct ConditionedField<const D: usize> {
    field: GaussianField<D>,
    kriging: Shared<Kriging>,
    values: Vec<f64>,
    errors: Vec<f64>,
    mean: Surface<D>,
}

impl<const D: usize> GaussianField<D> {
    /// The field that has these `values` at these `points`, of which there may be up to 10 000.
    ///
    /// The time grows as the cube of their number n, and the memory is 4n² bytes. A point may be repeated with the
    /// same value. A nugget belongs to the field, so it is honoured too, but only at the point itself.
    ///
    /// # Errors
    /// - [`Conflict`](ConditioningError::Conflict) if the field cannot pass through the values, as when one
    ///   point has two, or if its mean would swing 30 times as far as they do.
    /// - If a number is not finite, the slices differ in length, or memory is short; or if the field has no variance,
    ///   or is from your own spectrum.
    pub fn conditioned(
        &self,
        points: &[[f64; D]],
        values: &[f64],
    ) -> Result<ConditionedField<D>, ConditioningError> {
        self.conditioned_with_errors(points, values, &vec![0.0; values.len()])
    }

    /// As [`conditioned`](Self::conditioned), where each value has an independent Gaussian error of measurement.
    ///
    /// `errors` are their standard deviations. The results describe the field itself, without those errors.
    ///
    /// # Errors
    /// Also unless each error is from 0 to 10¹⁰⁰ deviations of the field.
    pub fn conditioned_with_errors(
        &self,
        points: &[[f64; D]],
        values: &[f64],
        errors: &[f64],
    ) -> Result<ConditionedField<D>, ConditioningError> {
        let (sill, places) = (self.sill(), checked_places(points, values)?);
        count("the number of points", points.len(), points.len() <= MOST_POINTS, "at most 10000")?;
        count(
            "the number of errors",
            errors.len(),
            errors.len() == points.len(),
            "the number of points",
        )?;
        require(
            "variance",
            sill,
            (1e-200..=1e200).contains(&sill),
            "from 1e-200 to 1e200 for conditioning",
        )?;
        for &error in errors {
            let sane = (0.0..=1e100 * libm::sqrt(sill)).contains(&error);
            require(
                "an error of measurement",
                error,
                sane,
                "from 0 to 1e100 deviations of the field",
            )?;
        }
        let covariance = Covariance::of(self)?.prepared();
        let kriging = Kriging::new(covariance, [self.nugget, sill], Sites::new(places, D), errors)?;
        let residuals: Vec<f64> = values.iter().map(|value| value - self.mean).collect();
        let weights = kriging.checked_weights(&residuals)?;
        let level =
            PlaneWaves::new([])?.raised_by(Level { mean: self.mean, deviation: 0.0, seed: 0 });
        let (kriging, values, errors) = (Shared::new(kriging), values.to_vec(), errors.to_vec());
        let mean = Surface { kriging: kriging.clone(), kind: Kind::Sum(level, weights) };
        Ok(ConditionedField { field: self.clone(), kriging, values, errors, mean })
    }
}

impl<const D: usize> ConditionedField<D> {
    /// The kriged mean, which is that of all realisations. A sample costs one covariance for each measurement.
    pub fn mean(&self) -> Surface<D> {
        self.mean.clone()
    }

    /// The kriging variance, which is that of all realisations. With n measurements, a sample costs n²/2 products.
    pub fn variance(&self) -> Surface<D> {
        Surface { kriging: self.kriging.clone(), kind: Kind::Variance }
    }

    /// One field that honours the measurements, from 1000 waves for each model.
    ///
    /// It refuses an even grid that they do not [suit](GaussianField::waves_suit).
    ///
    /// # Errors
    /// As for [`GaussianField::waves`].
    pub fn realisation(&self, seed: u64) -> Checked<Surface<D>> {
        self.draw(USUAL_WAVES, seed, self.field.combs())
    }

    /// A [`realisation`](Self::realisation) from this many waves for each model. It refuses no grid.
    ///
    /// # Errors
    /// As for [`GaussianField::waves_of`].
    pub fn realisation_of(&self, waves: usize, seed: u64) -> Checked<Surface<D>> {
        self.draw(waves, seed, Vec::new())
    }

    fn draw(&self, waves: usize, seed: u64, combs: Vec<Comb<D>>) -> Checked<Surface<D>> {
        let (waves, axes) = (self.field.waves_of(waves, seed)?, &self.kriging.sites.axes);
        let (mut misses, mut normals) =
            (vec![0.0; self.values.len()], vec![0.0; self.values.len()]);
        waves.sample_many(from_fn(|axis| &axes[axis][..]), 0.0, &mut misses)?;
        // The waves are measured with errors too, or the spread would be too small.
        Draws::new(seed, u64::MAX)
            .purpose(Purpose::FieldWaves)
            .fill_normal::<f64, f64>(&mut normals);
        for (site, miss) in misses.iter_mut().enumerate() {
            *miss = self.values[site] - (*miss + self.errors[site] * normals[site]);
        }
        let [weights, _] = self.kriging.solve(&misses);
        Ok(Surface {
            kriging: self.kriging.clone(),
            kind: Kind::Sum(waves.guarded_by(combs), weights),
        })
    }
}

impl<const D: usize> fmt::Debug for ConditionedField<D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ConditionedField")
            .field("field", &self.field)
            .field("points", &self.values.len())
            .finish_non_exhaustive()
    }
}
