//! A model that is fitted to the variogram of scattered measurements.

use alloc::vec;
use alloc::vec::Vec;

use libm::{exp, log};
use noise_math::check::{Checked, count, non_negative, require};

use super::covariance::NO_COVARIANCE;
use super::kernel::Kernel;
use super::scattered::{LagClass, classes};
use super::sites::{checked_places, place_of};
use super::{GaussianField, Model};

/// What [`GaussianField::fit`] holds fixed, and which lags it heeds.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[must_use]
pub struct Fitting {
    nugget: Option<f64>,
    most_lag: Option<f64>,
}

impl Fitting {
    /// Holds the nugget at this variance, such as 0. By default it is fitted.
    pub const fn nugget(self, nugget: f64) -> Self {
        Self { nugget: Some(nugget), ..self }
    }

    /// Leaves out pairs that lie further apart than this, in lengths of the model that is given.
    ///
    /// By default it is half the diagonal of the box that holds the points.
    pub const fn most_lag(self, most_lag: f64) -> Self {
        Self { most_lag: Some(most_lag), ..self }
    }
}

/// What [`GaussianField::fit`] found.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fit<const D: usize> {
    /// The field with these settings.
    pub field: GaussianField<D>,
    /// The factor on the length of the model that was given.
    pub scale: f64,
    /// The variance, apart from the nugget.
    pub variance: f64,
    /// The nugget.
    pub nugget: f64,
    /// The mean of the values.
    pub mean: f64,
    /// The weighted root mean square of the variogram's relative errors, by which to choose between models.
    pub misfit: f64,
}

impl<const D: usize> GaussianField<D> {
    /// Fits this model's length, variance, nugget and mean to `values` that were measured at `points`.
    ///
    /// Its kind, its ν, and any stretch and rotation stay. The method is least squares on the
    /// [`variogram_classes`](crate::variogram_classes), with each class weighted by its precision (after
    /// Cressie, 1985). The length is sought from half the shortest lag to four times the longest. One near
    /// the top says that the variogram never levels off, so that the data fix only its slope.
    ///
    /// ```
    /// use stochastic::{Fitting, GaussianField};
    ///
    /// let truth = GaussianField::matern(3.0, 1.5)?.variance(4.0)?.waves::<f64>(7)?;
    /// let wells: Vec<_> = (0..900).map(|i| [37.3, 61.7].map(|it| f64::from(i * i) * it % 90.0)).collect();
    /// let values: Vec<f64> = wells.iter().map(|&well| truth.sample(well, 0.0)).collect();
    ///
    /// let fit = GaussianField::matern(1.0, 1.5)?.fit(&wells, &values, Fitting::default())?;
    /// assert!((2.0..4.0).contains(&fit.scale) && (3.0..5.0).contains(&fit.variance));
    /// # Ok::<(), stochastic::ParameterError>(())
    /// ```
    ///
    /// # Errors
    /// For a sum of models or your own spectrum; if the data give fewer than four classes of lag, or do not vary;
    /// and as for [`variogram_classes`](crate::variogram_classes).
    pub fn fit(&self, points: &[[f64; D]], values: &[f64], fitting: Fitting) -> Checked<Fit<D>> {
        count("the number of models", self.models.len(), self.models.len() == 1, "1 for a fit")?;
        let mut model = self.models[0].clone();
        let kernel = Kernel::of(&model.shape).ok_or(NO_COVARIANCE)?;
        let held = fitting.nugget.map(|nugget| non_negative("nugget", nugget)).transpose()?;
        let mut places = checked_places(points, values)?;
        for (place, &point) in places.iter_mut().zip(points) {
            *place = place_of(&model.axes.reduce(point));
        }
        let classes = classes(&places, values, fitting.most_lag)?;
        let Candidate { scale, variance, nugget, misfit, .. } =
            best(kernel, &classes, values.len(), held)?;
        let mean = values.iter().sum::<f64>() / values.len() as f64;
        model.axes.stretch([scale; D]);
        let field = Self { models: vec![Model { variance, ..model }], nugget, mean };
        Ok(Fit { field, scale, variance, nugget, mean, misfit })
    }
}

struct Candidate {
    scale: f64,
    variance: f64,
    nugget: f64,
    misfit: f64,
    /// Its variogram at each class's lag.
    curve: Vec<f64>,
}

fn best(
    kernel: Kernel,
    classes: &[LagClass],
    points: usize,
    held: Option<f64>,
) -> Checked<Candidate> {
    let allowed = "at least 4: a fit needs more points, at more distances from each other";
    count("the number of classes of lag", classes.len(), classes.len() >= 4, allowed)?;
    let top = classes.iter().fold(0.0, |most, class| class.semivariance.max(most));
    let allowed = "from 1e-100 to 1e100: the values must vary";
    require("the greatest semivariance", top, (1e-100..=1e100).contains(&top), allowed)?;

    let mut problem = Problem { kernel, classes, held, weights: Vec::new() };
    let mut curve: Vec<f64> = classes.iter().map(|class| class.semivariance).collect();
    // A class's error is in proportion to its true value, for which the last fit stands.
    let mut refit = || {
        let weight = |(class, value): (&LagClass, &f64)| {
            // Further pairs among the same points add ever less.
            let (spread, level) =
                (1.0 / class.pairs as f64 + 1.0 / points as f64, value.max(1e-9 * top));
            1.0 / (spread * level * level)
        };
        problem.weights = classes.iter().zip(&curve).map(weight).collect();
        let found = problem.search();
        curve.clone_from(&found.curve);
        found
    };
    Ok((0..5).fold(refit(), |_, _| refit()))
}

struct Problem<'a> {
    kernel: Kernel,
    classes: &'a [LagClass],
    /// The nugget, if it is not fitted.
    held: Option<f64>,
    weights: Vec<f64>,
}

impl Problem<'_> {
    /// Tries lengths at even ratios, and then again and again around the best.
    fn search(&mut self) -> Candidate {
        const STEPS: i32 = 48;
        let mut lags = self.classes.iter().map(|class| class.lag);
        let (shortest, longest) = (lags.find(|&lag| lag > 0.0), lags.next_back());
        let [mut low, mut high] =
            [0.5 * shortest.unwrap_or(1.0), 4.0 * longest.unwrap_or(1.0)].map(log);
        let mut best = self.at_scale(exp(low));
        for _ in 0..4 {
            let stride = (high - low) / f64::from(STEPS);
            for step in 0..=STEPS {
                let candidate = self.at_scale(exp(low + f64::from(step) * stride));
                best = if candidate.misfit < best.misfit { candidate } else { best };
            }
            [low, high] = [low.max(log(best.scale) - stride), high.min(log(best.scale) + stride)];
        }
        best
    }

    /// The variogram is linear in the variance and the nugget, of which neither may be negative.
    fn at_scale(&mut self, scale: f64) -> Candidate {
        let squares: Vec<f64> =
            self.classes.iter().map(|it| (it.lag / scale) * (it.lag / scale)).collect();
        let mut rises = vec![1.0; squares.len()];
        self.kernel.prepare(&squares);
        self.kernel.add(&squares, -1.0, &mut rises);
        let sum = |term: &dyn Fn(f64, f64) -> f64| -> f64 {
            let classes = self.weights.iter().zip(&rises).zip(self.classes);
            classes.map(|((weight, &rise), class)| weight * term(rise, class.semivariance)).sum()
        };
        let (total, rise_sum, rise_squares) =
            (sum(&|_, _| 1.0), sum(&|x, _| x), sum(&|x, _| x * x));
        let (level, product) = (sum(&|_, y| y), sum(&|x, y| x * y));
        // Where the model is flat over all lags, this is NaN or noise, and the misfit is the same for any nugget.
        let free = (level * rise_squares - product * rise_sum)
            / (total * rise_squares - rise_sum * rise_sum);
        let nugget = self.held.unwrap_or(free.max(0.0).min(level / total));
        let variance = ((product - nugget * rise_sum) / rise_squares).max(0.0);
        let errors = sum(&|x, y| (nugget + variance * x - y) * (nugget + variance * x - y));
        let curve = rises.iter().map(|rise| nugget + variance * rise).collect();
        Candidate {
            scale,
            variance,
            nugget,
            misfit: libm::sqrt(errors / sum(&|_, y| y * y)),
            curve,
        }
    }
}
