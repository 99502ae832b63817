//! Paths of the processes, with the bits of `ooc process`.

use std::sync::Arc;

use pyo3::prelude::*;
use stochastic::rand_core::SeedableRng;
use stochastic::{
    Bridge, ChaCha8Rng, ColouredNoise, FractionalNoise, OrnsteinUhlenbeck, ParameterError,
    WienerPath,
};

use crate::errors::{OrRaise, zeros};
use crate::float::{Float, is_double, readable, writable};
use crate::pace::{in_pieces, whole};

/// Each is read from a dictionary with these keys.
#[derive(Clone, Copy, FromPyObject)]
pub(crate) enum Process {
    #[pyo3(from_item_all)]
    Coloured { alpha: f64, rms: f64, f_min: f64 },
    #[pyo3(from_item_all)]
    Fractional { hurst: f64, sigma: f64, is_motion: bool },
    #[pyo3(from_item_all)]
    Bridge { ends: [f64; 2], sigma: f64, mean: f64, tau: Option<f64> },
    #[pyo3(from_item_all)]
    Reverting { mean: f64, sigma: f64, tau: f64 },
    #[pyo3(from_item_all)]
    Wiener { sigma: f64 },
}

type Checked<V = ()> = Result<V, ParameterError>;
/// Fills the path with the given number.
type Draw<T> = Arc<dyn Fn(u64, &mut [T]) -> Checked + Send + Sync>;

impl Process {
    fn plan<T: Float>(self, length: usize, step: f64, seed: u64) -> Checked<Draw<T>> {
        let (to, steps) = (T::from_f64, length.saturating_sub(1));
        let generator = move |path: u64| {
            let mut rng = ChaCha8Rng::seed_from_u64(seed);
            rng.set_stream(path);
            rng
        };
        Ok(match self {
            Self::Coloured { alpha, rms, f_min } => {
                let noise = ColouredNoise::new(T::ONE, to(alpha))?.f_min(to(f_min))?.full_band();
                let channel = noise.with_rms(to(rms), to(step))?.channel(to(step))?;
                Arc::new(move |path, values| {
                    let (mut channel, mut rng) = (channel.clone(), generator(path));
                    channel.settle(&mut rng);
                    values.fill_with(|| channel.sample(&mut rng));
                    Ok(())
                })
            }
            Self::Fractional { hurst, sigma, is_motion } => {
                let plan = FractionalNoise::new(hurst, if is_motion { steps } else { length })?;
                let plan = plan.step(to(step))?.sigma(to(sigma))?;
                let fill =
                    if is_motion { FractionalNoise::fill_motion } else { FractionalNoise::fill };
                Arc::new(move |path, values| fill(&plan, seed, path, values))
            }
            Self::Bridge { ends, sigma, mean, tau } => {
                let (duration, ends) = (to(steps as f64 * step), ends.map(to));
                let bridge = match tau {
                    Some(tau) => {
                        let process = OrnsteinUhlenbeck::new(to(mean), to(sigma), to(tau))?;
                        Bridge::ornstein_uhlenbeck(process, duration, ends)?
                    }
                    None => Bridge::brownian(to(sigma), duration, ends)?,
                };
                Arc::new(move |path, values| bridge.fill(seed, path, values))
            }
            Self::Reverting { mean, sigma, tau } => {
                let process = OrnsteinUhlenbeck::new(to(mean), to(sigma), to(tau))?;
                let (start, next) =
                    (process.transition(T::INFINITY)?, process.transition(to(step))?);
                Arc::new(move |path, values| {
                    let mut rng = generator(path);
                    values[0] = start.step(T::ZERO, &mut rng);
                    (1..length).for_each(|at| values[at] = next.step(values[at - 1], &mut rng));
                    Ok(())
                })
            }
            Self::Wiener { sigma } => Arc::new(move |path, values| {
                let wiener = WienerPath::new(seed).component(path);
                for (at, value) in values.iter_mut().enumerate() {
                    *value = to(sigma * wiener.at(at as f64 * step)?);
                }
                Ok(())
            }),
        })
    }
}

/// The first path's number, how far apart the numbers lie, and how many there are.
#[derive(Clone, Copy, FromPyObject)]
pub(crate) struct Paths(u64, i64, usize);

/// Fills `out` with one path after another.
#[pyfunction]
pub(crate) fn draw_paths(
    process: Process,
    length: usize,
    step: f64,
    seed: u64,
    paths: Paths,
    out: &Bound<'_, PyAny>,
) -> PyResult<()> {
    let draw = if is_double(out) { draw::<f64> } else { draw::<f32> };
    draw(process, length, step, seed, paths, out)
}

fn draw<T: Float>(
    process: Process,
    length: usize,
    step: f64,
    seed: u64,
    Paths(first, stride, count): Paths,
    out: &Bound<'_, PyAny>,
) -> PyResult<()> {
    /// A longer path takes long enough to want stopping, which costs a copy of it.
    const LONG: usize = 1 << 19;
    let (py, mut array) = (out.py(), writable::<T>(out)?);
    let values = array.as_slice_mut()?;
    let draw = whole(py, length, move || process.plan::<T>(length, step, seed).or_raise())?;
    let number = move |row: usize| first.wrapping_add_signed(stride.wrapping_mul(row as i64));
    if length < LONG {
        return in_pieces(py, count, 1, |row, _| {
            draw(number(row), &mut values[row * length..][..length]).or_raise().map(|()| 1)
        });
    }
    for (row, values) in values.chunks_mut(length).enumerate() {
        let draw = draw.clone();
        let path = whole(py, length, move || {
            let mut path = zeros(length)?;
            draw(number(row), &mut path).or_raise().map(|()| path)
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
