//! Anything that has a value at each point: one component of a chain, or a sum of waves.

use std::array::from_fn;

use noise_recipe::chains::prelude::{Grid, Noise};
use noise_recipe::internals::Bulk;
use pyo3::prelude::*;
use stochastic::PlaneWaves;

use crate::errors::{OrRaise, refusal};
use crate::float::{Float, readable, writable};
use crate::pace::in_pieces;
use crate::stack::{DEEP, SHALLOW, with_stack};

/// The samples that are timed first.
pub(crate) const FIRST_PIECE: usize = 256;

/// One axis of a grid.
#[derive(Clone, Copy, FromPyObject)]
pub(crate) struct Axis(usize, i64, f64, f64);

pub(crate) fn grid_of<T: Float, const D: usize>(axes: &[Axis]) -> Grid<T, D> {
    Grid::new(from_fn(|axis| axes[axis].0))
        .start(from_fn(|axis| axes[axis].1))
        .origin(from_fn(|axis| T::from_f64(axes[axis].2)))
        .steps(from_fn(|axis| T::from_f64(axes[axis].3)))
}

/// Slices have an item for each dimension, x first.
pub(crate) trait Source<T>: Send + Sync {
    fn point(&self, seed: u64, point: &[T]) -> T;
    /// With no `slopes`, only the values are found.
    fn points(
        &self,
        seed: u64,
        points: &[&[T]],
        out: &mut [T],
        slopes: Vec<&mut [T]>,
    ) -> PyResult<()>;
    fn grid(&self, seed: u64, axes: &[Axis], out: &mut [T]) -> PyResult<()>;
    /// Takes the two ends of each axis.
    fn bounds(&self, _seed: u64, _sides: &[(f64, f64)]) -> PyResult<(f64, f64)> {
        Ok((f64::NEG_INFINITY, f64::INFINITY))
    }
}

impl<T: Float, const D: usize> Source<T> for Bulk<T, D> {
    fn point(&self, seed: u64, point: &[T]) -> T {
        self.point_value(
            &noise_recipe::chains::basis::Layer::new(seed),
            from_fn(|axis| point[axis]),
        )
    }

    fn points(
        &self,
        seed: u64,
        points: &[&[T]],
        out: &mut [T],
        slopes: Vec<&mut [T]>,
    ) -> PyResult<()> {
        let points = from_fn(|axis| points[axis]);
        match slopes.try_into() {
            Ok(slopes) => self.sample_many_with_gradient(seed, points, out, slopes),
            Err(_) => self.sample_many(seed, points, out),
        }
        .map_err(refusal)
    }

    fn grid(&self, seed: u64, axes: &[Axis], out: &mut [T]) -> PyResult<()> {
        self.fill(seed, &grid_of(axes), out).map_err(refusal)
    }

    fn bounds(&self, seed: u64, sides: &[(f64, f64)]) -> PyResult<(f64, f64)> {
        let (low, high) = (
            from_fn(|axis| T::from_f64(sides[axis].0)),
            from_fn(|axis| T::from_f64(sides[axis].1)),
        );
        Ok(Noise::bounds(self, seed, low, high).map_err(refusal)?.map(T::to_f64).into())
    }
}

/// Waves have their seed already.
impl<T: Float, const D: usize> Source<T> for PlaneWaves<T, D> {
    fn point(&self, _: u64, point: &[T]) -> T {
        self.sample(from_fn(|axis| point[axis]), T::ZERO)
    }

    fn points(
        &self,
        _: u64,
        points: &[&[T]],
        out: &mut [T],
        mut slopes: Vec<&mut [T]>,
    ) -> PyResult<()> {
        if slopes.is_empty() {
            return self.sample_many(from_fn(|axis| points[axis]), T::ZERO, out).or_raise();
        }
        for (index, value) in out.iter_mut().enumerate() {
            let gradient;
            (*value, gradient) =
                self.sample_with_gradient(from_fn(|axis| points[axis][index]), T::ZERO);
            (0..D).for_each(|axis| slopes[axis][index] = gradient[axis]);
        }
        Ok(())
    }

    fn grid(&self, _: u64, axes: &[Axis], out: &mut [T]) -> PyResult<()> {
        self.fill(coordinates(axes).each_ref().map(Vec::as_slice), T::ZERO, out).or_raise()
    }
}

pub(crate) fn coordinates<T: Float, const D: usize>(axes: &[Axis]) -> [Vec<T>; D] {
    from_fn(|axis| {
        let Axis(length, start, origin, step) = axes[axis];
        let at = |index: usize| origin + (start + index as i64) as f64 * step;
        (0..length).map(|index| T::from_f64(at(index))).collect()
    })
}

enum Typed {
    Single(Box<dyn Source<f32>>),
    Double(Box<dyn Source<f64>>),
}

/// A source that is built for one float and one number of dimensions.
#[pyclass(frozen, module = "ooc_noise._native")]
pub(crate) struct Sampler {
    source: Typed,
    dimensions: usize,
}

impl Sampler {
    pub(crate) fn single(source: impl Source<f32> + 'static, dimensions: usize) -> Self {
        Self { source: Typed::Single(Box::new(source)), dimensions }
    }

    pub(crate) fn double(source: impl Source<f64> + 'static, dimensions: usize) -> Self {
        Self { source: Typed::Double(Box::new(source)), dimensions }
    }

    fn check(&self, axes: usize) -> PyResult<()> {
        (axes == self.dimensions).then_some(()).ok_or_else(|| refusal("the dimensions differ"))
    }
}

#[pymethods]
impl Sampler {
    fn point(&self, seed: u64, point: Vec<f64>) -> PyResult<f64> {
        self.check(point.len())?;
        Ok(with_stack(SHALLOW, || match &self.source {
            Typed::Double(source) => source.point(seed, &point),
            Typed::Single(source) => {
                source.point(seed, &point.iter().map(|&x| x as f32).collect::<Vec<_>>()).into()
            }
        }))
    }

    fn bounds(&self, seed: u64, corners: Vec<(f64, f64)>) -> PyResult<(f64, f64)> {
        self.check(corners.len())?;
        with_stack(SHALLOW, || match &self.source {
            Typed::Single(source) => source.bounds(seed, &corners),
            Typed::Double(source) => source.bounds(seed, &corners),
        })
    }

    /// The value, and then the slope along each axis.
    fn point_with_gradient(&self, seed: u64, point: Vec<f64>) -> PyResult<Vec<f64>> {
        self.check(point.len())?;
        with_stack(DEEP, || match &self.source {
            Typed::Single(source) => jet(&**source, seed, &point),
            Typed::Double(source) => jet(&**source, seed, &point),
        })
    }

    /// `results` are the values, and perhaps the slopes along each axis.
    fn points(
        &self,
        py: Python<'_>,
        seed: u64,
        points: Vec<Bound<'_, PyAny>>,
        results: Vec<Bound<'_, PyAny>>,
    ) -> PyResult<()> {
        self.check(points.len())?;
        match &self.source {
            Typed::Single(source) => at_points(py, &**source, seed, &points, &results),
            Typed::Double(source) => at_points(py, &**source, seed, &points, &results),
        }
    }

    fn grid(&self, seed: u64, axes: Vec<Axis>, out: &Bound<'_, PyAny>) -> PyResult<()> {
        self.check(axes.len())?;
        match &self.source {
            Typed::Single(source) => on_grid(&**source, seed, &axes, out),
            Typed::Double(source) => on_grid(&**source, seed, &axes, out),
        }
    }
}

fn jet<T: Float>(source: &dyn Source<T>, seed: u64, point: &[f64]) -> PyResult<Vec<f64>> {
    let point: Vec<T> = point.iter().map(|&coordinate| T::from_f64(coordinate)).collect();
    let mut jet = vec![T::ZERO; 1 + point.len()];
    let (value, slopes) = jet.split_at_mut(1);
    source.points(
        seed,
        &point.chunks(1).collect::<Vec<_>>(),
        value,
        slopes.chunks_mut(1).collect(),
    )?;
    Ok(jet.into_iter().map(T::to_f64).collect())
}

fn at_points<T: Float>(
    py: Python<'_>,
    source: &dyn Source<T>,
    seed: u64,
    points: &[Bound<'_, PyAny>],
    results: &[Bound<'_, PyAny>],
) -> PyResult<()> {
    in_lists(py, points, results, &|points, mut slopes| {
        let out = slopes.remove(0);
        source.points(seed, points, out, slopes)
    })
}

/// Writes each result at some points.
type Work<'a, T> = dyn Fn(&[&[T]], Vec<&mut [T]>) -> PyResult<()> + Sync + 'a;

/// Gives arrays of one length to `work`, a piece at a time.
pub(crate) fn in_lists<T: Float>(
    py: Python<'_>,
    points: &[Bound<'_, PyAny>],
    results: &[Bound<'_, PyAny>],
    work: &Work<'_, T>,
) -> PyResult<()> {
    let points = points.iter().map(readable::<T>).collect::<PyResult<Vec<_>>>()?;
    let mut results = results.iter().map(writable::<T>).collect::<PyResult<Vec<_>>>()?;
    let points = points.iter().map(|axis| axis.as_slice()).collect::<Result<Vec<_>, _>>()?;
    let mut results =
        results.iter_mut().map(|it| it.as_slice_mut()).collect::<Result<Vec<_>, _>>()?;
    in_pieces(py, points[0].len(), FIRST_PIECE, |done, count| {
        let points: Vec<&[T]> = points.iter().map(|axis| &axis[done..done + count]).collect();
        work(&points, results.iter_mut().map(|it| &mut it[done..done + count]).collect())
            .map(|()| count)
    })
}

fn on_grid<T: Float>(
    source: &dyn Source<T>,
    seed: u64,
    axes: &[Axis],
    out: &Bound<'_, PyAny>,
) -> PyResult<()> {
    let mut array = writable::<T>(out)?;
    let values = array.as_slice_mut()?;
    in_pieces(out.py(), values.len(), FIRST_PIECE, |done, most| {
        let (window, count) = next_window(axes, done, most);
        source.grid(seed, &window, &mut values[done..done + count]).map(|()| count)
    })
}

/// The largest box of at most so many samples that follows the first `done` in memory, and its size.
pub(crate) fn next_window(axes: &[Axis], done: usize, most: usize) -> (Vec<Axis>, usize) {
    let (mut window, mut stride, mut count) = (axes.to_vec(), 1, 1);
    for Axis(length, start, ..) in &mut window {
        let (side, index) = (*length, done / stride % *length);
        // It can grow along an axis only if it spans all those before.
        *length = if count == stride { (most / stride).min(side - index).max(1) } else { 1 };
        *start += index as i64;
        (stride, count) = (stride * side, count * *length);
    }
    (window, count)
}
