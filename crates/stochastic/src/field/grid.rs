//! One model on a grid, by circulant embedding.

use noise_math::Real;
use noise_math::array::from_fn;
use noise_math::check::{Checked, product, require};

use super::Model;
use super::axes::square;
use super::long_waves::LongWaves;
use super::shape::{Correlation, NEGLIGIBLE};
use crate::circulant::{Circulant, Period, Powers};
use crate::draws::Draws;
use crate::fourier::smooth_length;

/// How [`GaussianField::on_grid`](crate::GaussianField::on_grid) sets a grid in an array that wraps round.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Embedding {
    pub(super) is_padded: bool,
    pub(super) tolerance: f64,
    /// Whether a larger error that does no harm is taken where the tolerance cannot be met.
    pub(super) is_lenient: bool,
    pub(super) most_points: usize,
}

impl Embedding {
    /// The grid is part of a larger array, so every two of its samples have the model's covariance.
    ///
    /// The array starts at up to twice the grid's size on each axis, and grows until the covariance can be met.
    pub const fn padded() -> Self {
        Self { is_padded: true, tolerance: 1e-10, is_lenient: true, most_points: 1 << 25 }
    }

    /// The grid wraps round, and so tiles. Two samples have the covariance of the shorter way on each axis.
    ///
    /// That can be met only if it has died away by half the grid. A side with a prime factor above 5 is slower.
    pub const fn periodic() -> Self {
        Self { is_padded: false, ..Self::padded() }
    }

    /// Sets how far any covariance may be off, as a share of the variance.
    ///
    /// By default a plan aims at 10⁻¹⁰. If no array meets that, it accepts 10⁻⁶, or up to 10⁻³ while that is under
    /// 5% of the variogram at one step.
    ///
    /// Where no exact embedding exists, a larger tolerance takes the nearest one that does. It also saves padding.
    /// With your own spectrum it is a share of the variance and of the variogram, and counts as at least 2% and 5%.
    ///
    /// A spectral line that would need more than [`most_points`](Self::most_points) is refused unless the
    /// tolerance accepts it. A tolerance of 1 takes the first array, with no long waves and no aliases.
    pub const fn tolerance(self, tolerance: f64) -> Self {
        Self { tolerance, is_lenient: false, ..self }
    }

    /// Sets the number of points beyond which a padded array does not grow. It is 2²⁵ by default.
    ///
    /// The first size is tried whatever this is. Planning takes about 20 bytes for each point.
    pub const fn most_points(self, most_points: usize) -> Self {
        Self { most_points, ..self }
    }
}

#[derive(Clone)]
pub(super) struct ModelPlan<T, const D: usize> {
    pub(super) period: [usize; D],
    pub(super) error: f64,
    pub(super) folded: f64,
    pub(super) deviation: T,
    pub(super) circulant: Circulant<T>,
    pub(super) long_waves: LongWaves<D>,
}

impl<const D: usize> Model<D> {
    pub(super) fn on_grid<T: Real>(
        &self,
        size: [usize; D],
        step: [f64; D],
        embedding: Embedding,
    ) -> Checked<ModelPlan<T, D>> {
        self.period(size)?;
        match self.shape.law() {
            Ok(correlation) => {
                let (period, powers, error) = self.embed(correlation, size, step, embedding)?;
                Ok(self.plan(period, error, Circulant::of(&powers, in_space(size))?))
            }
            Err(spectrum) => self.plan_spectrum(spectrum, size, step, embedding),
        }
    }

    pub(super) fn plan<T: Real>(
        &self,
        period: [usize; D],
        error: f64,
        circulant: Circulant<T>,
    ) -> ModelPlan<T, D> {
        let (deviation, long_waves) =
            (T::from_f64(libm::sqrt(self.variance)), LongWaves::default());
        ModelPlan { period, error, folded: 0.0, deviation, circulant, long_waves }
    }

    pub(super) fn period(&self, sides: [usize; D]) -> Checked<Period> {
        Period::new(in_space(sides), self.axes.is_even())
    }

    /// The first period that is within the tolerance, its powers and its error.
    fn embed(
        &self,
        correlation: Correlation,
        size: [usize; D],
        step: [f64; D],
        Embedding { is_padded, tolerance, is_lenient, most_points }: Embedding,
    ) -> Checked<([usize; D], Powers, f64)> {
        let [near, far] = [0.5 * tolerance, NEGLIGIBLE].map(|faint| correlation.reach(faint));
        let (extents, mut correlation) = (self.axes.extents(), correlation.quick(far));
        let per_length: [f64; D] = from_fn(|axis| extents[axis] / step[axis]);
        // The period that holds the grid, and lags of up to so many lengths either way.
        let holding = |lengths: f64| -> [usize; D] {
            from_fn(|axis| {
                padded(size[axis], near * per_length[axis], 2.0 * lengths * per_length[axis])
            })
        };
        let (mut period, mut lengths) = (if is_padded { holding(0.0) } else { size }, 1.0);
        let harmless = (0..D).filter(|&axis| size[axis] > 1).fold(MOST_HARMLESS, |most, axis| {
            let lag = from_fn(|part| if part == axis { step[axis] } else { 0.0 });
            most.min(0.05 * (1.0 - correlation(square(self.axes.reduce(lag)))))
        });
        let mut second_best = None;
        loop {
            let powers = Powers::of(self.period(period)?, |lag| {
                correlation(square(self.axes.reduce(from_fn(|axis| lag[axis] * step[axis]))))
            })?;
            // With short padding, the far ends of an axis are nearer the other way round.
            let short = (0..D).filter(|&axis| is_padded && period[axis] < 2 * size[axis] - 1);
            let gaps = short.map(|axis| (period[axis] + 1 - size[axis]) as f64 / per_length[axis]);
            let error =
                powers.excess() + gaps.fold(0.0, |most, gap| correlation(gap * gap).max(most));
            if error <= tolerance.max(NEGLIGIBLE) {
                return Ok((period, powers, error));
            }
            while holding(lengths) == period && lengths < far {
                lengths *= 1.5;
            }
            let (larger, name) = (holding(lengths), "the error of the nearest embedding");
            let fits = product(&larger).is_some_and(|points| points <= most_points);
            let is_last = !(is_padded && fits && larger != period);
            if is_lenient && (error <= ALWAYS_HARMLESS || (is_last && error <= harmless)) {
                // The smallest such array is the quickest to draw from.
                second_best.get_or_insert((period, powers, error));
            }
            if let Some(found) = second_best.take_if(|_| is_last) {
                return Ok(found);
            }
            require(name, error, is_padded, NONE_IS_PERIODIC)?;
            require(name, error, fits && larger != period, NONE_IS_PADDED)?;
            period = larger;
        }
    }
}

/// Errors that are taken by default where none is smaller, as shares of the variance.
const ALWAYS_HARMLESS: f64 = 1e-6;
const MOST_HARMLESS: f64 = 1e-3;

const NONE_IS_PERIODIC: &str = "within the tolerance: no field with this covariance wraps round so small a \
    grid. Pad it in place of making it periodic, enlarge it, shorten the length or raise the tolerance";
const NONE_IS_PADDED: &str = "within the tolerance: this covariance reaches too far for any padding that is \
    allowed. Shorten the length, raise the tolerance, or draw waves";

/// A period of at least `least` in which no lag within `side` is taken for another, unless both are beyond `reach`.
pub(super) fn padded(side: usize, reach: f64, least: f64) -> usize {
    if side == 1 {
        return 1;
    }
    let room = (reach as usize).saturating_add(1).min(side);
    smooth_length((side + room).max(least as usize))
}

pub(super) fn in_space<const D: usize>(sides: [usize; D]) -> [usize; 3] {
    from_fn(|axis| sides.get(axis).copied().unwrap_or(1))
}

impl<T: Real, const D: usize> ModelPlan<T, D> {
    /// Takes the draws of the array, and of the long waves. After an error the values are unchanged.
    pub(super) fn fill(
        &self,
        draws: [Draws; 2],
        size: [usize; D],
        values: &mut [T],
    ) -> Checked<()> {
        let long_waves = self.long_waves.draw(draws[1], size)?;
        self.circulant.fill(draws[0], self.deviation, values)?;
        for (value, long) in values.iter_mut().zip(long_waves) {
            *value += T::from_f64(self.deviation.to_f64() * long);
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{GaussianField, GridField};

    /// Holds the covariance of every two samples to the model's, and gives the plan.
    fn check<const D: usize>(
        field: Checked<GaussianField<D>>,
        size: [usize; D],
        step: [f64; D],
        embedding: Embedding,
    ) -> GridField<f64, D> {
        let (field, samples) = (field.unwrap(), size.iter().product());
        let plan = field.on_grid::<f64>(size, step, embedding).unwrap();
        for (pair, found) in plan.models[0].0.circulant.covariances(samples).into_iter().enumerate()
        {
            let lag = from_fn(|axis| {
                let (side, stride) = (size[axis] as f64, size[..axis].iter().product::<usize>());
                let [a, b] = [pair / samples, pair % samples].map(|at| at / stride % size[axis]);
                let gap = a as f64 - b as f64;
                step[axis]
                    * if embedding.is_padded { gap } else { gap - side * libm::round(gap / side) }
            });
            let error = found - field.covariance(lag).unwrap();
            assert!(error.abs() < plan.error() + 1e-13, "{field:?} {lag:?}: {error}");
        }
        plan
    }

    #[test]
    fn every_two_samples_have_the_covariance_of_the_model() {
        let (padded, periodic) = (Embedding::padded(), Embedding::periodic());
        let slanted =
            GaussianField::matern(0.7, 0.8).and_then(|f| f.stretch([2.0, 1.0])?.rotate(0.6));
        let dipping = GaussianField::exponential(0.4)
            .and_then(|field| field.stretch([2.0, 1.0, 0.5])?.rotate_in([0, 2], 0.4));
        check(GaussianField::exponential(1e4), [1], [1.0], padded);
        check(GaussianField::exponential(30.0), [13], [0.5], padded);
        check(GaussianField::exponential(3.0), [23], [0.5], periodic);
        check(GaussianField::gaussian(0.4), [14, 1], [0.5, 9.0], periodic);
        check(
            GaussianField::exponential(0.5).unwrap().stretch([1.0, 2.0, 1.5]),
            [3, 4, 2],
            [1.0; 3],
            padded,
        );
        check(GaussianField::exponential(0.7), [4, 7], [1.0; 2], periodic);
        check(GaussianField::spherical(3.5), [6, 5], [1.0, 0.7], padded);
        check(slanted.clone(), [7, 4], [1.0, 0.8], padded);
        check(slanted, [7, 9], [1.5, 1.0], periodic);
        check(dipping, [3, 2, 4], [1.0, 0.7, 0.5], padded);
    }

    #[test]
    fn padding_is_short_for_a_short_length_and_grows_for_a_long_one() {
        assert_eq!(
            check(GaussianField::gaussian(1.0), [50], [1.0], Embedding::padded()).period(),
            [60]
        );
        let grown = check(GaussianField::matern(2.0, 2.5), [3, 4], [1.0; 2], Embedding::padded());
        assert!(grown.period()[0] > 6 && grown.error() <= 1e-10, "{grown:?}");
    }

    /// The variance of a sample, with no sampling, as a share of the stated one.
    fn variance<const D: usize>(field: &GaussianField<D>, size: [usize; D], how: Embedding) -> f64 {
        let plan = field.on_grid::<f64>(size, [1.0; D], how).unwrap();
        let on_array = plan.models[0].0.circulant.covariances(size.iter().product())[0];
        let found = on_array + plan.models[0].0.long_waves.variance();
        assert!((1.0 - found).abs() <= plan.error() + 1e-12, "{plan:?}: {found}");
        found
    }

    #[test]
    fn an_own_spectrum_keeps_its_variance_however_steep_or_narrow() {
        fn own<const D: usize>(band: [f64; 2], slope: f64) -> GaussianField<D> {
            GaussianField::from_spectrum(band, |f| libm::pow(f + 1e-4, slope)).unwrap()
        }
        for (band, slope) in [
            ([0.0, 0.5], 0.0),
            ([0.0, 0.5], -3.0),
            ([0.01, 0.5], -5.0),
            ([0.125, 0.4], -3.0),
            ([0.2, 0.200_001], 0.0),
            ([1e-6, 1e-5], 2.0),
        ] {
            let slanted = own(band, slope).stretch([4.0, 1.0]).unwrap().rotate(0.6).unwrap();
            let shares = [
                variance(&own(band, slope), [8], Embedding::periodic()),
                variance(&own(band, slope), [13], Embedding::padded()),
                variance(&own(band, slope), [4, 3], Embedding::padded()),
                variance(&slanted, [5, 4], Embedding::periodic()),
                variance(&own(band, slope), [4, 2, 1], Embedding::periodic()),
            ];
            assert!(shares.iter().all(|share| (share - 1.0).abs() < 0.02), "{band:?}: {shares:?}");
        }
        // The square of frequencies that a grid holds is 1/π of this disc. The rest has aliases in it.
        let (disc, periodic) = (own([0.0, 1.0], 0.0), Embedding::periodic());
        let kept = variance(&disc, [4, 4], periodic.tolerance(1.0));
        assert!((kept * core::f64::consts::PI - 1.0).abs() < 1e-3, "{kept}");
        assert!((variance(&disc, [4, 4], periodic) - 1.0).abs() < 2e-3);
    }

    #[test]
    fn a_harmless_error_is_taken_unless_a_tolerance_forbids_it() {
        let (field, periodic) = (GaussianField::gaussian(3.0), Embedding::periodic());
        let error = check(field.clone(), [34], [1.0], periodic).error();
        assert!((1e-10..1e-6).contains(&error), "{error}");
        assert!(field.unwrap().on_grid::<f64>([34], [1.0], periodic.tolerance(1e-10)).is_err());
        let layers = GaussianField::gaussian(3.0).unwrap().stretch([1.5, 1.0]);
        let error = check(layers, [5, 4], [1.0; 2], Embedding::padded().most_points(2000)).error();
        assert!((1e-10..1e-3).contains(&error), "{error}");
    }

    #[test]
    fn the_error_of_a_loose_embedding_bounds_every_covariance() {
        let loose = Embedding::periodic().tolerance(0.2);
        assert!(check(GaussianField::gaussian(3.0), [8, 6], [1.0; 2], loose).error() > 0.01);
        let short = Embedding::padded().tolerance(0.2);
        assert!(check(GaussianField::exponential(1.0), [12, 3], [1.0; 2], short).error() > 0.01);
    }
}
