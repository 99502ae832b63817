//! Gaussian fields from a covariance model or a spectrum.

use alloc::{format, vec};

use noise_math::Real;
use stochastic::{Embedding, GaussianField};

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
        &plane.waves_of(5, SEED)?.into_noise(),
    );

    // A line over a floor that is both longer and finer than the grid.
    let (frequencies, densities) =
        ([0.01, 0.02, 0.2, 0.2001, 0.2002, 0.7], [90.0, 1.0, 1.0, 99.0, 1.0, 1.0]);
    let table = GaussianField::from_table(&frequencies, &densities)?;
    wave_routes::<T, 1>(results, "table waves 1-D", &table.waves_of(6, SEED)?)?;
    grid::<T, 1>(results, "table padded", &table, [7], Embedding::padded())?;

    grid::<T, 1>(results, "Matern padded", &line, [11], Embedding::padded())?;
    grid::<T, 2>(results, "Gaussian grown", &plane, [3, 2], Embedding::padded())?;
    grid::<T, 2>(results, "own spectrum periodic", &own, [19, 7], Embedding::periodic())?;
    grid::<T, 3>(results, "Gaussian padded", &volume, [5, 3, 2], Embedding::padded())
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
