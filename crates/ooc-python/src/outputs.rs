//! The outputs of a recipe, sampled together.

use std::array::from_fn;

use noise_recipe::chains::prelude::Grid;
use noise_recipe::internals::{Bulk, Grids, build_outputs};
use noise_recipe::{Outputs, Recipe};
use pyo3::prelude::*;

use crate::errors::refusal;
use crate::float::{Float, writable};
use crate::pace::in_pieces;
use crate::sampler::{Axis, FIRST_PIECE, grid_of, in_lists, next_window};

/// Each takes an array for each output.
trait Together: Send + Sync {
    fn points(
        &self,
        py: Python<'_>,
        seed: u64,
        points: &[Bound<'_, PyAny>],
        results: &[Bound<'_, PyAny>],
    ) -> PyResult<()>;
    fn grid(
        &self,
        py: Python<'_>,
        seed: u64,
        axes: &[Axis],
        results: &[Bound<'_, PyAny>],
    ) -> PyResult<()>;
    fn size(&self, index: usize, sides: &[usize]) -> Vec<usize>;
}

impl<T: Float, const D: usize> Together for Outputs<T, D, Bulk<T, D>> {
    fn points(
        &self,
        py: Python<'_>,
        seed: u64,
        points: &[Bound<'_, PyAny>],
        results: &[Bound<'_, PyAny>],
    ) -> PyResult<()> {
        in_lists(py, points, results, &|points, mut out| {
            self.sample_many(seed, from_fn(|axis| points[axis]), &mut out).map_err(refusal)
        })
    }

    fn grid(
        &self,
        py: Python<'_>,
        seed: u64,
        axes: &[Axis],
        results: &[Bound<'_, PyAny>],
    ) -> PyResult<()> {
        let mut arrays = results.iter().map(writable::<T>).collect::<PyResult<Vec<_>>>()?;
        let mut slices =
            arrays.iter_mut().map(|it| it.as_slice_mut()).collect::<Result<Vec<_>, _>>()?;
        let whole = grid_of::<T, D>(axes);
        let count = whole.sample_count().ok_or_else(|| refusal("the grid has too many samples"))?;
        in_pieces(py, count, FIRST_PIECE, |done, most| {
            let (window, count) = next_window(axes, done, most);
            let window = grid_of::<T, D>(&window);
            // A window is one run of each array. One that lacks an axis is written again for each window along it.
            let runs = slices.iter_mut().enumerate().map(|(index, values)| {
                let (mut first, mut stride, mut rest) = (0, 1, done);
                for (side, own) in whole.size().into_iter().zip(self.size(index, &whole)) {
                    (first, stride, rest) =
                        (first + rest % side % own * stride, stride * own, rest / side);
                }
                &mut values[first..][..self.size(index, &window).iter().product()]
            });
            self.fill(seed, &window, &mut runs.collect::<Vec<_>>()).map(|()| count).map_err(refusal)
        })
    }

    fn size(&self, index: usize, sides: &[usize]) -> Vec<usize> {
        self.size(index, &Grid::new(from_fn(|axis| sides[axis]))).into()
    }
}

/// Outputs that are built for one float and one number of dimensions.
#[pyclass(frozen, module = "ooc_noise._native")]
pub(crate) struct JointSampler(Box<dyn Together>);

impl JointSampler {
    pub(crate) fn of<T: Float, const D: usize>(recipe: &Recipe) -> PyResult<Self> {
        Ok(Self(Box::new(build_outputs::<Grids, T, D>(recipe).map_err(refusal)?)))
    }
}

#[pymethods]
impl JointSampler {
    fn points(
        &self,
        py: Python<'_>,
        seed: u64,
        points: Vec<Bound<'_, PyAny>>,
        results: Vec<Bound<'_, PyAny>>,
    ) -> PyResult<()> {
        self.0.points(py, seed, &points, &results)
    }

    fn grid(
        &self,
        py: Python<'_>,
        seed: u64,
        axes: Vec<Axis>,
        results: Vec<Bound<'_, PyAny>>,
    ) -> PyResult<()> {
        self.0.grid(py, seed, &axes, &results)
    }

    /// Whether an output has a value for each sample along each axis, x first.
    fn spans(&self, index: usize) -> Vec<bool> {
        self.0.size(index, &[2; 4]).into_iter().map(|side| side > 1).collect()
    }
}
