//! Many paths of one system, which share each call of its drift and diffusion.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::fmt;

use noise_math::check::Checked;

use super::correlation::cholesky;
use super::driven::{Batch, Sources};
use super::shape::Shape;
use super::solver::solve;
use super::stepping::{SolveError, Stepping};
use crate::{Law, WienerPath};

type Function<'a> = Box<dyn FnMut(&[f64], f64, &mut [f64]) + 'a>;

/// The system dXᵢ = aᵢ(X, t) dt + Σⱼ bᵢⱼ(X, t) dWⱼ, solved for many paths at once, in `f64`.
///
/// Its numbers lie in *rows*, each with one number for every path. The drift and the diffusion get a row for each
/// part of X. They must overwrite a row for each part of a, and for each entry of b. With fixed steps a call has
/// all the paths. With chosen steps each path has steps of its own, and a call has those that take the same one.
///
/// A path's bits depend on the seed and its number, and not on the other paths, so any split over threads or
/// machines gives the same result. Path 0 is what [`ItoSystem::solve`](crate::ItoSystem::solve) gives.
///
/// ```
/// use stochastic::{Law, Stepping, SystemEnsemble};
///
/// // Prices that grow by 5% a year, with a volatility of 20%.
/// let times_by = |rate: f64| {
///     move |x: &[f64], _t, out: &mut [f64]| out.iter_mut().zip(x).for_each(|(y, x)| *y = rate * x)
/// };
/// let mut market = SystemEnsemble::diagonal(Law::Ito, 1, times_by(0.05), times_by(0.2))?;
///
/// let mut prices = vec![0.0; 2 * 10_000];
/// market.solve(Stepping::fixed(1.0 / 252.0)?, 7, 0..10_000, &[100.0], &[0.0, 1.0], &mut prices)?;
/// let mean = prices[10_000..].iter().sum::<f64>() / 10_000.0;
/// assert!((mean - 100.0 * f64::exp(0.05)).abs() < 1.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct SystemEnsemble<'a> {
    law: Law,
    shape: Shape<true>,
    drift: Function<'a>,
    diffusion: Function<'a>,
    mixing: Option<Vec<f64>>,
    is_refinable: bool,
}

impl<'a> SystemEnsemble<'a> {
    /// A system of `parts` equations, driven by so many `noises`. Row `i * noises + j` of the diffusion is bᵢⱼ.
    ///
    /// # Errors
    /// If either count is 0.
    pub fn new(
        law: Law,
        parts: usize,
        noises: usize,
        drift: impl FnMut(&[f64], f64, &mut [f64]) + 'a,
        diffusion: impl FnMut(&[f64], f64, &mut [f64]) + 'a,
    ) -> Checked<Self> {
        let (shape, drift, diffusion) =
            (Shape::new(parts, noises)?, Box::new(drift), Box::new(diffusion));
        Ok(Self { law, shape, drift, diffusion, mixing: None, is_refinable: false })
    }

    /// A system in which each part has a noise of its own. Row `i` of the diffusion is bᵢᵢ.
    ///
    /// # Errors
    /// If there are no parts.
    pub fn diagonal(
        law: Law,
        parts: usize,
        drift: impl FnMut(&[f64], f64, &mut [f64]) + 'a,
        diffusion: impl FnMut(&[f64], f64, &mut [f64]) + 'a,
    ) -> Checked<Self> {
        let mut ensemble = Self::new(law, parts, parts, drift, diffusion)?;
        ensemble.shape.is_diagonal = true;
        Ok(ensemble)
    }

    /// Gives the noises this matrix of correlations, row after row.
    ///
    /// # Errors
    /// As for [`ItoSystem::correlated`](crate::ItoSystem::correlated).
    pub fn correlated(self, matrix: &[f64]) -> Checked<Self> {
        Ok(Self { mixing: Some(cholesky(matrix, self.shape.noises)?), ..self })
    }

    /// Makes fixed steps follow the Wiener paths too, so that a smaller `dt` refines every path.
    ///
    /// Among m noises, noise j of path p is then component p·m + j of the seed's [`WienerPath`]. Chosen steps and
    /// path 0 always follow those. By default, fixed steps of the other paths take one plain draw for each noise,
    /// where a Wiener path takes up to a hundred.
    #[must_use]
    pub fn refinable(self) -> Self {
        Self { is_refinable: true, ..self }
    }

    /// Solves the paths with these numbers, all from one `initial` state at the first of the rising `times`.
    ///
    /// For each time, `states` gets a row for each part.
    ///
    /// # Errors
    /// As for [`ItoSystem::solve`](crate::ItoSystem::solve). The error names [the path](SolveError::path) at fault.
    pub fn solve(
        &mut self,
        stepping: Stepping,
        seed: u64,
        paths: impl IntoIterator<Item = u64>,
        initial: &[f64],
        times: &[f64],
        states: &mut [f64],
    ) -> Result<(), SolveError> {
        // More than that are refused, and so need not be counted.
        let numbers: Vec<u64> = paths.into_iter().take(states.len() + 1).collect();
        self.solve_numbered(stepping, seed, &numbers, (initial, times), states)
    }

    #[inline(never)]
    fn solve_numbered(
        &mut self,
        stepping: Stepping,
        seed: u64,
        numbers: &[u64],
        (initial, times): (&[f64], &[f64]),
        states: &mut [f64],
    ) -> Result<(), SolveError> {
        let shape = Shape { paths: numbers.len(), ..self.shape };
        let system =
            Batch::of_shape(shape, &mut *self.drift, &mut *self.diffusion, self.mixing.clone())
                .map_err(SolveError::at(times.first().copied().unwrap_or(0.0)))?;
        let plain = (!self.is_refinable).then_some(seed);
        let sources = Sources { wiener: WienerPath::new(seed), plain, numbers };
        solve(system, self.law, stepping, sources, (initial, times), states)
    }
}

impl fmt::Debug for SystemEnsemble<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SystemEnsemble").field("law", &self.law).finish_non_exhaustive()
    }
}
