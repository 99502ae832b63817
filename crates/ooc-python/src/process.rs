//! Paths of the processes, with the bits of `ooc process`.

use std::sync::Arc;

use pyo3::prelude::*;
use stochastic::{Paths, Process, WienerPath};

use crate::errors::{OrRaise, zeros};
use crate::float::{Float, is_double, readable, writable};
use crate::pace::{in_pieces, whole};

/// Each is read from a dictionary with these keys.
#[derive(Clone, Copy, FromPyObject)]
pub(crate) enum Settings {
    #[pyo3(from_item_all)]
    Coloured { alpha: f64, rms: f64, f_min: Option<f64> },
    #[pyo3(from_item_all)]
    PowerLaw { alpha: f64, density: f64, f_min: Option<f64> },
    #[pyo3(from_item_all)]
    Fractional { hurst: f64, sigma: f64, is_motion: bool },
    #[pyo3(from_item_all)]
    Bridge { ends: [f64; 2], sigma: f64, mean: f64, tau: Option<f64> },
    #[pyo3(from_item_all)]
    Reverting { mean: f64, sigma: f64, tau: f64 },
    #[pyo3(from_item_all)]
    Wiener { sigma: f64, is_refinable: bool },
}

impl From<Settings> for Process {
    fn from(settings: Settings) -> Self {
        match settings {
            Settings::Coloured { alpha, rms, f_min } => Self::Coloured { alpha, rms, f_min },
            Settings::PowerLaw { alpha, density, f_min } => {
                Self::PowerLaw { alpha, density, f_min }
            }
            Settings::Fractional { hurst, sigma, is_motion: false } => {
                Self::FractionalNoise { hurst, sigma }
            }
            Settings::Fractional { hurst, sigma, .. } => Self::FractionalMotion { hurst, sigma },
            Settings::Bridge { ends, sigma, mean, tau } => {
                Self::Bridge { ends, sigma, reversion: tau.map(|tau| (mean, tau)) }
            }
            Settings::Reverting { mean, sigma, tau } => {
                Self::OrnsteinUhlenbeck { mean, sigma, tau }
            }
            Settings::Wiener { sigma, is_refinable: true } => Self::Wiener { sigma },
            Settings::Wiener { sigma, .. } => Self::RandomWalk { sigma },
        }
    }
}

/// The first path's number, how far apart the numbers lie, and how many there are.
#[derive(Clone, Copy, FromPyObject)]
pub(crate) struct Rows(u64, i64, usize);

impl Rows {
    fn number(self, row: usize) -> u64 {
        self.0.wrapping_add_signed(self.1.wrapping_mul(row as i64))
    }

    pub(crate) fn numbers(self) -> impl Iterator<Item = u64> {
        (0..self.2).map(move |row| self.number(row))
    }
}

/// Fills `out` with one path after another.
#[pyfunction]
pub(crate) fn draw_paths(
    process: Settings,
    length: usize,
    step: f64,
    seed: u64,
    paths: Rows,
    out: &Bound<'_, PyAny>,
) -> PyResult<()> {
    let draw = if is_double(out) { draw::<f64> } else { draw::<f32> };
    draw(process.into(), length, step, seed, paths, out)
}

fn draw<T: Float>(
    process: Process,
    length: usize,
    step: f64,
    seed: u64,
    paths: Rows,
    out: &Bound<'_, PyAny>,
) -> PyResult<()> {
    /// A longer path takes long enough to want stopping, which costs a copy of it.
    const LONG: usize = 1 << 19;
    let (py, mut array) = (out.py(), writable::<T>(out)?);
    let values = array.as_slice_mut()?;
    let plan =
        Arc::new(whole(py, length, move || Paths::<T>::new(process, length, step).or_raise())?);
    if length < LONG {
        return in_pieces(py, paths.2, 1, |row, _| {
            plan.fill(seed, paths.number(row), &mut values[row * length..][..length])
                .or_raise()
                .map(|()| 1)
        });
    }
    for (row, values) in values.chunks_mut(length).enumerate() {
        let plan = plan.clone();
        let path = whole(py, length, move || {
            let mut path = zeros(length)?;
            plan.fill(seed, paths.number(row), &mut path).or_raise().map(|()| path)
        })?;
        py.detach(|| values.copy_from_slice(&path));
        py.check_signals()?;
    }
    Ok(())
}

#[pyfunction]
pub(crate) fn wiener_at(
    seed: u64,
    path: u64,
    times: &Bound<'_, PyAny>,
    out: &Bound<'_, PyAny>,
) -> PyResult<()> {
    let (py, times, mut out) = (out.py(), readable::<f64>(times)?, writable::<f64>(out)?);
    let (times, out, wiener) =
        (times.as_slice()?, out.as_slice_mut()?, WienerPath::new(seed).component(path));
    in_pieces(py, times.len(), 1024, |done, count| {
        for index in done..done + count {
            out[index] = wiener.at(times[index]).or_raise()?;
        }
        Ok(count)
    })
}
