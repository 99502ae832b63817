//! The plan for a whole field on a grid: one for each of its models, and its nugget and mean.

use alloc::vec::Vec;
use core::fmt;

use noise_math::Real;
use noise_math::array::from_fn;
use noise_math::check::{Checked, count, product, require};

use super::GaussianField;
use super::grid::{Embedding, ModelPlan};
use crate::draws::{Draws, Purpose};
use crate::memory::filled;

/// A plan to draw a [`GaussianField`] on a grid. It serves any number of seeds, on any threads.
#[derive(Clone)]
pub struct GridField<T, const D: usize> {
    size: [usize; D],
    /// Each with its share of the field's variance.
    pub(super) models: Vec<(ModelPlan<T, D>, f64)>,
    mean: T,
    nugget_deviation: T,
}

impl<const D: usize> GaussianField<D> {
    /// Plans exact draws on a grid of `size` samples, x first, that lie `step` apart on each axis.
    ///
    /// The method is circulant embedding (Wood and Chan, 1994; Dietrich and Newsam, 1997). A field is drawn
    /// whole: another size or embedding gives another field. Each model of a sum is embedded alone.
    ///
    /// With your own spectrum, the variance is right within 2%, and on a padded grid the variogram within 5%.
    /// Waves that are longer than the grid count, and those beyond half a cycle a step appear as their aliases.
    /// A periodic grid has only its own frequencies, and each gets the variance that lies nearest to it.
    ///
    /// # Errors
    /// If no embedding exists within the tolerance; if a side is 0, a step is not above 0, or the tolerance is
    /// not from 0 to 1; if `T` cannot hold the variance or the mean; or if memory is short.
    #[inline(never)] // So that `precompiled.rs` can share it.
    pub fn on_grid<T: Real>(
        &self,
        size: [usize; D],
        step: [f64; D],
        embedding: Embedding,
    ) -> Checked<GridField<T, D>> {
        for axis in 0..D {
            count("a side of the grid", size[axis], size[axis] >= 1, "at least 1")?;
            let sane = (1e-30..=1e30).contains(&step[axis]);
            require("step", step[axis], sane, "from 1e-30 to 1e30")?;
        }
        let tolerance = embedding.tolerance;
        require("tolerance", tolerance, (0.0..=1.0).contains(&tolerance), "from 0 to 1")?;
        self.check_float::<T>()?;
        let mut models = Vec::new();
        for model in &self.models {
            let share = if self.sill() > 0.0 { model.variance / self.sill() } else { 0.0 };
            models.push((model.on_grid(size, step, embedding)?, share));
        }
        let [mean, nugget_deviation] = [self.mean, libm::sqrt(self.nugget)].map(T::from_f64);
        Ok(GridField { size, models, mean, nugget_deviation })
    }
}

impl<T: Real, const D: usize> GridField<T, D> {
    /// Overwrites `values` with a seed's field, with x running fastest.
    ///
    /// # Errors
    /// If their number is not that of the grid, or memory is short. They are then unchanged.
    pub fn fill(&self, seed: u64, values: &mut [T]) -> Checked<()> {
        let matches = product(&self.size) == Some(values.len());
        count("the number of values", values.len(), matches, "the product of the grid's sides")?;
        let draws = |step: u64| Draws::new(seed, step).purpose(Purpose::FieldGrid);
        let of_model = |index: usize| [0, 1].map(|part| draws(2 * index as u64 + part));
        // The first model goes last, since nothing may fail once the values have changed.
        let mut others = Vec::new();
        for (index, (plan, _)) in self.models.iter().enumerate().skip(1) {
            let mut part = filled(values.len(), T::ZERO)?;
            plan.fill(of_model(index), self.size, &mut part)?;
            add(&mut part, &others);
            others = part;
        }
        self.models[0].0.fill(of_model(0), self.size, values)?;
        add(values, &others);
        let Self { mean, nugget_deviation, .. } = *self;
        if nugget_deviation > T::ZERO {
            draws(u64::MAX)
                .update::<T, T>(values, |value, normal| value + nugget_deviation * normal);
        }
        if mean != T::ZERO {
            values.iter_mut().for_each(|value| *value += mean);
        }
        Ok(())
    }
}

impl<T, const D: usize> GridField<T, D> {
    /// The size of the array that wraps round. For a sum, each side is the longest that a model needs.
    pub fn period(&self) -> [usize; D] {
        from_fn(|axis| self.models.iter().fold(0, |most, (plan, _)| plan.period[axis].max(most)))
    }

    /// The most by which any covariance is off, as a share of the variance, apart from rounding.
    ///
    /// With your own spectrum, it is the share by which the variance is off, or the variogram along an edge or a
    /// diagonal of a padded grid.
    pub fn error(&self) -> f64 {
        self.models.iter().map(|(plan, share)| share * plan.error).sum()
    }

    /// About what share of your own spectrum lies beyond half a cycle a step, and appears as aliases.
    ///
    /// It is 0 for a model, and where so little lies there that it is left out.
    pub fn folded(&self) -> f64 {
        self.models.iter().map(|(plan, share)| share * plan.folded).sum()
    }
}

fn add<T: Real>(sums: &mut [T], parts: &[T]) {
    sums.iter_mut().zip(parts).for_each(|(sum, &part)| *sum += part);
}

impl<T, const D: usize> fmt::Debug for GridField<T, D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("GridField")
            .field("size", &self.size)
            .field("period", &self.period())
            .field("error", &self.error())
            .finish_non_exhaustive()
    }
}
