//! Conditioned fields, held to the kriging formulas as plain elimination solves them.

use std::array::from_fn;

use noise_math::Level;
use noise_spectra::assert_within;
use stochastic::rand_core::Rng;
use stochastic::{ConditionedField, ConditioningError, GaussianField};

use crate::{assert_mean, rng};

pub(crate) fn scattered<const D: usize>(count: usize, side: f64, seed: u64) -> Vec<[f64; D]> {
    let mut rng = rng(seed);
    (0..count).map(|_| from_fn(|_| side * f64::from(rng.next_u32()) / 2_f64.powi(32))).collect()
}

pub(crate) fn measured<const D: usize>(
    field: &GaussianField<D>,
    points: &[[f64; D]],
    seed: u64,
) -> Vec<f64> {
    let waves = field.waves(seed).unwrap();
    points.iter().map(|&point| waves.sample(point, 0.0)).collect()
}

/// The textbook's formulas for a field of mean 0.
struct Formulas<'a, const D: usize> {
    covariance: &'a dyn Fn([f64; D]) -> f64,
    points: &'a [[f64; D]],
    errors: &'a [f64],
}

impl<const D: usize> Formulas<'_, D> {
    fn between(&self, a: [f64; D], b: [f64; D]) -> f64 {
        (self.covariance)(from_fn(|axis| a[axis] - b[axis]))
    }

    /// k(x)ᵀK⁻¹·`vector`, by Gauss and Jordan.
    fn interpolate(&self, x: [f64; D], vector: &[f64]) -> f64 {
        let count = self.points.len();
        let row = |i: usize| {
            let mut row: Vec<f64> =
                self.points.iter().map(|&b| self.between(self.points[i], b)).collect();
            row[i] += self.errors[i].powi(2);
            row.push(vector[i]);
            row
        };
        let mut rows: Vec<_> = (0..count).map(row).collect();
        for i in 0..count {
            let pivot = rows[i].clone();
            for (_, row) in rows.iter_mut().enumerate().filter(|&(other, _)| other != i) {
                let factor = row[i] / pivot[i];
                row.iter_mut().zip(&pivot).for_each(|(element, above)| *element -= factor * above);
            }
        }
        (0..count).map(|i| self.between(x, self.points[i]) * rows[i][count] / rows[i][i]).sum()
    }

    fn conditional_covariance(&self, a: [f64; D], b: [f64; D]) -> f64 {
        let to_b: Vec<f64> = self.points.iter().map(|&point| self.between(point, b)).collect();
        self.between(a, b) - self.interpolate(a, &to_b)
    }
}

fn check_formulas<const D: usize>(field: GaussianField<D>, count: usize, error: f64) {
    let (points, shifted) = (scattered::<D>(count, 20.0, 1), field.clone().mean(50.0).unwrap());
    let errors: Vec<f64> = (0..count).map(|at| error * (at % 3) as f64).collect();
    let residuals = measured(&field, &points, 99);
    let values: Vec<f64> = residuals.iter().map(|residual| 50.0 + residual).collect();
    let known = shifted.conditioned_with_errors(&points, &values, &errors).unwrap();
    let covariance = |lag| field.covariance(lag).unwrap();
    let formulas = Formulas { covariance: &covariance, points: &points, errors: &errors };
    for x in scattered(5, 25.0, 2).into_iter().chain(points.iter().copied().take(3)) {
        assert_within(
            "the mean",
            known.mean().sample(x),
            50.0 + formulas.interpolate(x, &residuals),
            1e-7,
        );
        assert_within(
            "the variance",
            known.variance().sample(x),
            formulas.conditional_covariance(x, x),
            1e-9,
        );
    }
    let realisation = known.realisation(3).unwrap();
    for at in (0..count).filter(|&at| errors[at] == 0.0) {
        assert_within("a measured value", realisation.sample(points[at]), values[at], 1e-10);
    }
}

#[test]
fn the_mean_and_the_variance_are_those_of_kriging() {
    let slanted =
        GaussianField::matern(2.0, 0.8).unwrap().stretch([3.0, 1.0]).unwrap().rotate(0.5).unwrap();
    check_formulas(slanted + GaussianField::gaussian(4.0).unwrap(), 53, 0.0);
    check_formulas(GaussianField::<1>::exponential(3.0).unwrap().variance(7.0).unwrap(), 16, 0.3);
    check_formulas(GaussianField::<3>::spherical(12.0).unwrap().nugget(0.2).unwrap(), 70, 0.1);
    check_formulas(GaussianField::<2>::matern(3.0, 2.5).unwrap(), 1, 0.0);
    check_formulas(GaussianField::<2>::matern(3.0, 1.5).unwrap(), 0, 0.0);
}

#[test]
fn realisations_have_the_conditional_covariance() {
    let points = scattered::<2>(12, 10.0, 1);
    let values: Vec<f64> = (0..12).map(|at| f64::from(at % 5) - 2.0).collect();
    let targets =
        [[3.0, 4.0], [3.5, 4.2], [12.0, 5.0], [points[1][0] + 0.1, points[1][1]], points[2]];
    for (nugget, error) in [(0.0, 0.0), (0.3, 0.0), (0.0, 0.6)] {
        let field =
            GaussianField::exponential(5.0).unwrap() + GaussianField::matern(3.0, 1.5).unwrap();
        let covariance = |[x, y]: [f64; 2]| {
            let (h, r) = (x.hypot(y), x.hypot(y) / 3_f64.sqrt());
            (-h / 5.0).exp() + (1.0 + r) * (-r).exp() + nugget * f64::from(h == 0.0)
        };
        let formulas = Formulas { covariance: &covariance, points: &points, errors: &[error; 12] };
        let known = field
            .nugget(nugget)
            .unwrap()
            .conditioned_with_errors(&points, &values, &[error; 12])
            .unwrap();
        let means = targets.map(|x| formulas.interpolate(x, &values));
        let draw = |seed| {
            let realisation = known.realisation_of(200, seed).unwrap();
            from_fn(|at| realisation.sample(targets[at]) - means[at])
        };
        let draws: Vec<[f64; 5]> = (0..1200).map(draw).collect();
        for a in 0..5 {
            assert_mean("the mean", draws.iter().map(|draw| draw[a]), 0.0, 1e-9);
            for b in 0..=a {
                let stated = formulas.conditional_covariance(targets[a], targets[b]);
                assert_mean("the covariance", draws.iter().map(|it| it[a] * it[b]), stated, 1e-9);
            }
        }
    }
}

#[test]
fn every_route_and_level_has_the_same_bits_and_a_node_meets_its_well() {
    let field = GaussianField::matern(0.4, 0.7).unwrap() + GaussianField::gaussian(1.0).unwrap();
    let points = [vec![[0.3, 0.7]], scattered(36, 3.0, 1)].concat();
    let values = measured(&field, &points, 99);
    let axis: Vec<f64> = (0..19).map(|index| 0.1 * f64::from(index)).collect();
    let maps = || {
        let known = field.clone().nugget(0.1).unwrap().conditioned(&points, &values).unwrap();
        [known.realisation_of(9, 1).unwrap(), known.mean(), known.variance()].map(|surface| {
            let (mut map, mut row) = (vec![0.0; 19 * 19], [0.0; 19]);
            surface.fill([&axis, &axis], &mut map).unwrap();
            surface.sample_many([&axis, &[axis[13]; 19]], &mut row).unwrap();
            assert_eq!(row, map[13 * 19..14 * 19]);
            assert!(
                (0..19 * 19).all(|at| map[at] == surface.sample([axis[at % 19], axis[at / 19]]))
            );
            map
        })
    };
    let found = maps();
    for (map, stated) in found.iter().zip([values[0], values[0], 0.0]) {
        assert_within("the value at a well", map[7 * 19 + 3], stated, 1e-12);
    }
    assert!(Level::available().all(|level| level.force(maps).as_ref() == Some(&found)));
}

#[test]
fn repeated_points_get_a_sound_answer_or_are_named() {
    let models = [
        GaussianField::gaussian(3.0),
        GaussianField::matern(3.0, 1.5),
        GaussianField::exponential(3.0),
    ];
    for field in models.map(Result::unwrap) {
        let mut points = scattered::<2>(30, 30.0, 1);
        let mut values = measured(&field, &points, 99);
        let alone = field.conditioned(&points, &values).unwrap();
        points.push(points[4]);
        values.push(values[4]);
        let twice = field.conditioned(&points, &values).unwrap();
        for surface in [ConditionedField::mean, ConditionedField::variance] {
            assert_within(
                "a value",
                surface(&twice).sample([9.0; 2]),
                surface(&alone).sample([9.0; 2]),
                1e-8,
            );
        }
        values[30] += 1.0;
        for gap in [0.0, 1e-14, 1e-10, 1e-6, 1e-3] {
            points[30][0] = points[4][0] + gap;
            match field.conditioned(&points, &values) {
                Err(error) => assert_eq!(error, ConditioningError::Conflict([4, 30])),
                Ok(known) => {
                    let realisation = known.realisation(1).unwrap();
                    assert_within(
                        "a measured value",
                        realisation.sample(points[30]),
                        values[30],
                        1e-4,
                    );
                    assert!(
                        scattered(300, 30.0, 2)
                            .into_iter()
                            .all(|x| realisation.sample(x).abs() < 6.0)
                    );
                }
            }
            let blurred = field.conditioned_with_errors(&points, &values, &[0.05; 31]).unwrap();
            assert_within("the mean", blurred.mean().sample(points[4]), values[4] + 0.5, 0.1);
        }
    }
}

#[test]
fn a_smooth_field_is_recovered_from_points_that_leave_no_freedom() {
    let (field, points) = (GaussianField::<2>::gaussian(3.0).unwrap(), scattered(600, 10.0, 1));
    let known = field.conditioned(&points, &measured(&field, &points, 99)).unwrap();
    let truth = measured(&field, &[[5.0, 5.0]], 99)[0];
    assert_within("the value", known.realisation(1).unwrap().sample([5.0, 5.0]), truth, 1e-5);
}

#[test]
fn refusals_name_their_cause() {
    let field = GaussianField::<1>::exponential(1.0).unwrap();
    let spectrum = GaussianField::from_table(&[0.0, 1.0], &[1.0, 1.0]).unwrap();
    for (result, cause) in [
        (field.conditioned(&[[0.0]], &[1.0, 2.0]), "the number of values"),
        (field.conditioned(&[[f64::NAN]], &[1.0]), "a coordinate"),
        (field.conditioned(&[[0.0]], &[f64::NAN]), "a measured value"),
        (field.conditioned(&vec![[0.0]; 10_001], &vec![0.0; 10_001]), "at most 10000"),
        (field.conditioned_with_errors(&[[0.0]], &[1.0], &[-1.0]), "an error of measurement"),
        (field.conditioned(&[[0.0], [1.0], [-0.0]], &[1.0, 2.0, 3.0]), "points 0 and 2"),
        (field.clone().variance(0.0).unwrap().conditioned(&[[0.0]], &[1.0]), "variance"),
        (spectrum.conditioned(&[[0.0]], &[1.0]), "states no covariance"),
    ] {
        assert!(result.unwrap_err().to_string().contains(cause), "{cause}");
    }
}
