//! Gaussian fields from a covariance model or a spectrum.

use alloc::vec::Vec;
use alloc::{format, vec};
use core::array::from_fn;

use noise_math::Real;
use stochastic::{Embedding, Fitting, GaussianField};

use crate::Results;
use crate::processes::{Checked, wave_routes};
use crate::routes::{Places, SEED};

pub(crate) fn cases<T: Real>(results: &mut Results) -> Checked {
    let line = GaussianField::matern(0.6, 0.3)?.variance(2.0)?;
    let own = GaussianField::from_spectrum([0.02, 0.4], |f| 1.0 / f)?.stretch([1.5, 1.0])?;
    let plane = GaussianField::gaussian(1.0)?.stretch([2.0, 1.0])?.rotate(0.6)?;
    let volume = GaussianField::gaussian(0.3)?.stretch([2.0, 1.0, 1.5])?.rotate_in([0, 2], 0.4)?;
    wave_routes::<T, 1>(results, "Matern waves 1-D", &line.waves_of(9, SEED)?)?;
    wave_routes::<T, 2>(results, "own spectrum waves 2-D", &own.waves_of(6, SEED)?)?;
    wave_routes::<T, 3>(results, "Gaussian waves 3-D", &volume.waves_of(5, SEED)?)?;
    Places::<T, 2>::few().noise(
        results,
        "waves as a noise",
        &plane.waves_of(5, SEED)?.unwidened().into_noise(),
    );

    // A line over a floor that is both longer and finer than the grid.
    let (frequencies, densities) =
        ([0.01, 0.02, 0.2, 0.2001, 0.2002, 0.7], [90.0, 1.0, 1.0, 99.0, 1.0, 1.0]);
    let table = GaussianField::from_table(&frequencies, &densities)?;
    wave_routes::<T, 1>(results, "table waves 1-D", &table.waves_of(6, SEED)?)?;
    grid::<T, 1>(results, "table padded", &table, [7], Embedding::padded())?;

    let nested = plane.clone().nugget(0.2)?.mean(3.0)? + GaussianField::spherical(2.5)?;
    wave_routes::<T, 2>(results, "nested waves 2-D", &nested.waves_of(7, SEED)?)?;
    grid::<T, 2>(results, "nested padded", &nested, [3, 2], Embedding::padded())?;
    let turned = volume.clone().rotate_by([[0.6, 0.0, 0.8], [0.8, 0.0, -0.6], [0.0, 1.0, 0.0]])?;
    let [.., upward] = turned.velocity_of(5, SEED)?;
    wave_routes::<T, 3>(results, "velocity waves 3-D", &upward)?;
    let minute = GaussianField::exponential(0.002)?;
    wave_routes::<T, 2>(results, "far waves 2-D", &minute.waves_of(40, SEED)?)?;
    let noise = nested.waves_of(3, SEED)?.into_noise();
    Places::<T, 2>::few().noise(results, "nested waves as a noise", &noise);
    measured::<T>(results, nested)?;

    grid::<T, 1>(results, "Matern padded", &line, [11], Embedding::padded())?;
    grid::<T, 2>(results, "Gaussian grown", &plane, [3, 2], Embedding::padded())?;
    grid::<T, 2>(results, "own spectrum periodic", &own, [19, 7], Embedding::periodic())?;
    grid::<T, 3>(results, "Gaussian padded", &volume, [5, 3, 2], Embedding::padded())
}

/// These are computed in `f64`, so the pins of `f32` are those of their roundings.
fn measured<T: Real>(results: &mut Results, nested: GaussianField<2>) -> Checked {
    let mut record = |name: &str, route: &'static str, values: &[f64]| {
        results.record(name, route, &values.iter().map(|&it| T::from_f64(it)).collect::<Vec<T>>());
    };
    let field = nested + GaussianField::matern(2.0, 17.0)? + GaussianField::matern(3.0, 1.5)?;
    let points: [[f64; 2]; 19] = from_fn(|at| [(at * 7 % 19) as f64 / 4.0, at as f64 / 4.0]);
    let values = points.map(|[x, y]| 3.0 + 0.2 * x * (2.0 - y));
    let errors: [f64; 19] = from_fn(|at| (at % 2) as f64 / 8.0);
    let known = field.conditioned_with_errors(&points, &values, &errors).expect("they lie apart");
    let (xs, mut row) = (from_fn::<f64, 18, _>(|at| at as f64 / 4.0), [0.0; 18]);
    for (name, surface) in [
        ("conditioned realisation", known.realisation_of(5, SEED)?),
        ("kriged mean", known.mean()),
        ("kriging variance", known.variance()),
    ] {
        record(name, "point", &xs.map(|x| surface.sample([x, 0.5])));
        surface.sample_many([&xs, &[0.5; 18]], &mut row)?;
        record(name, "batch", &row);
        surface.fill([&xs, &[0.5]], &mut row)?;
        record(name, "grid", &row);
    }
    field.covariances([&xs, &xs], &mut row)?;
    record("field covariances", "batch", &row);
    let fit = GaussianField::exponential(1.0)?.fit(&points, &values, Fitting::default())?;
    record("fitted field", "point", &[fit.scale, fit.variance, fit.nugget, fit.mean, fit.misfit]);
    Ok(())
}

fn grid<T: Real, const D: usize>(
    results: &mut Results,
    name: &str,
    field: &GaussianField<D>,
    size: [usize; D],
    embedding: Embedding,
) -> Checked {
    let mut values = vec![T::ZERO; size.iter().product()];
    field.on_grid(size, [1.0; D], embedding)?.fill(SEED, &mut values)?;
    results.record(&format!("{name} {D}-D"), "grid", &values);
    Ok(())
}
