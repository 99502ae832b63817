//! Noise without end.

use pyo3::prelude::*;
use stochastic::{ColouredNoise, ParameterError};

use crate::errors::{OrRaise, refusal};
use crate::float::{Float, writable};
use crate::pace::{in_pieces, whole};

/// Each is read from a dictionary with these keys.
#[derive(FromPyObject)]
pub(crate) enum Settings {
    #[pyo3(from_item_all)]
    Coloured { alpha: f64, rms: f64, f_min: f64 },
    #[pyo3(from_item_all)]
    PowerLaw { alpha: f64, density: f64, f_min: f64 },
    #[pyo3(from_item_all)]
    Table { frequencies: Vec<f64>, densities: Vec<f64>, resolution: Option<f64> },
    #[pyo3(from_item_all)]
    Saved { checkpoint: String },
}

enum OfFloat {
    Single(stochastic::Stream<f32>),
    Double(stochastic::Stream<f64>),
}

/// Gives `$work` the stream of either float.
macro_rules! either {
    ($of_float:expr, |$stream:ident| $work:expr) => {
        match $of_float {
            OfFloat::Single($stream) => $work,
            OfFloat::Double($stream) => $work,
        }
    };
}

#[pyclass(module = "ooc_noise._native")]
pub(crate) struct Stream(Box<OfFloat>);

#[pymethods]
impl Stream {
    /// A checkpoint has a step and a seed of its own.
    #[new]
    fn new(
        py: Python<'_>,
        settings: Settings,
        step: f64,
        seed: u64,
        is_double: bool,
    ) -> PyResult<Self> {
        // A table's plan can take a second.
        whole(py, usize::MAX, move || {
            Ok(Self(Box::new(match is_double {
                true => OfFloat::Double(start(settings, step, seed)?),
                false => OfFloat::Single(start(settings, step, seed)?),
            })))
        })
    }

    fn fill(&mut self, out: &Bound<'_, PyAny>) -> PyResult<()> {
        either!(&mut *self.0, |stream| fill(stream, out))
    }

    fn position(&self) -> u64 {
        either!(&*self.0, |stream| stream.position())
    }

    fn checkpoint(&self) -> PyResult<String> {
        either!(&*self.0, |stream| serde_json::to_string(stream)).map_err(refusal)
    }
}

fn start<T: Float>(settings: Settings, step: f64, seed: u64) -> PyResult<stochastic::Stream<T>> {
    let dt = T::from_f64(step);
    let coloured = |alpha: f64, f_min: f64| -> Result<_, ParameterError> {
        ColouredNoise::new(T::ONE, T::from_f64(alpha))?.f_min(T::from_f64(f_min))
    };
    let noise = match settings {
        Settings::Coloured { alpha, rms, f_min } => {
            // As for a path, a level that the float cannot hold is refused.
            let process = stochastic::Process::Coloured { alpha, rms, f_min: Some(f_min) };
            let noise =
                coloured(alpha, f_min).and_then(|noise| noise.with_rms(T::from_f64(rms), dt));
            noise.and_then(|noise| process.check_precision::<T>(1, step).map(|()| noise))
        }
        Settings::PowerLaw { alpha, density, f_min } => {
            coloured(alpha, f_min).and_then(|noise| noise.with_density(density))
        }
        Settings::Table { frequencies, densities, resolution: None } => {
            return stochastic::Stream::tabulated(&frequencies, &densities, step, seed).or_raise();
        }
        Settings::Table { frequencies, densities, resolution: Some(resolution) } => {
            return stochastic::Stream::tabulated_with_resolution(
                &frequencies,
                &densities,
                resolution,
                step,
                seed,
            )
            .or_raise();
        }
        Settings::Saved { checkpoint } => {
            return serde_json::from_str(&checkpoint).map_err(refusal);
        }
    };
    noise.and_then(|noise| stochastic::Stream::coloured(noise, dt, seed)).or_raise()
}

fn fill<T: Float>(stream: &mut stochastic::Stream<T>, out: &Bound<'_, PyAny>) -> PyResult<()> {
    let mut array = writable::<T>(out)?;
    let samples = array.as_slice_mut()?;
    in_pieces(out.py(), samples.len(), 1 << 16, |done, count| {
        stream.fill(&mut samples[done..done + count]).or_raise().map(|()| count)
    })
}
