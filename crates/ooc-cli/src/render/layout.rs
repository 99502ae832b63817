//! Where the samples lie, in space and in time.

use crate::args::render::{LayoutArgs, LoopBy};
use anyhow::{Result, ensure};
use fractal_combinators::Real;
use fractal_combinators::prelude::Grid;
use noise_math::array::from_fn;

use crate::chain::Looping;

#[derive(Clone, Copy, Debug)]
struct Axis {
    length: usize,
    origin: f64,
    start: i64,
    step: f64,
}

pub(super) struct Layout {
    /// Time, if there is any, is the last.
    axes: Vec<Axis>,
    pub(super) frames: Option<usize>,
    pub(super) looping: Option<Looping>,
}

impl Layout {
    pub(super) fn new(args: &LayoutArgs) -> Result<Self> {
        let (sides, frames) = (&args.size.0, args.frames.map(|frames| frames as usize));
        let allowed = sides.len()..=sides.len() + usize::from(frames.is_some());
        for (option, given) in [("--origin", args.origin.len()), ("--start", args.start.len())] {
            ensure!(
                given == 0 || allowed.contains(&given),
                "{option} needs one value per axis of the size, which has {}, but has {given}",
                sides.len()
            );
        }
        let axis = |(index, &length): (usize, &usize)| Axis {
            length,
            origin: args.origin.get(index).copied().unwrap_or(0.0),
            start: args.start.get(index).copied().unwrap_or(0),
            step: args.step,
        };
        let mut axes: Vec<Axis> = sides.iter().chain(&frames).enumerate().map(axis).collect();

        let mut looping = None;
        if let Some(time) = axes.get_mut(sides.len()) {
            let by = args.loop_by.or(args.looping.then_some(LoopBy::Fade));
            let shortest = match by {
                None => 0.0,
                // In a shorter loop the two ends are alike, and their fade would swell and shrink.
                Some(LoopBy::Fade) => 1.0,
                // A lattice that wraps on one cell, or a circle within one, would hardly change.
                Some(LoopBy::Tile | LoopBy::Circle) => 2.0,
            };
            time.step =
                args.time_step.unwrap_or(args.step.abs().max(shortest / time.length as f64));
            let period = time.length as f64 * time.step;
            looping = by.map(|by| Looping { by, start: time.origin, period });
        }
        Ok(Self { axes, frames, looping })
    }

    pub(super) fn axes(&self) -> usize {
        self.axes.len()
    }

    pub(super) fn frame_size(&self) -> Vec<usize> {
        self.size()[..self.axes() - usize::from(self.frames.is_some())].to_vec()
    }

    /// Samples along all four possible axes.
    pub(super) fn size(&self) -> [usize; 4] {
        from_fn(|index| self.axes.get(index).map_or(1, |axis| axis.length))
    }

    pub(super) fn grid<T: Real, const D: usize>(&self) -> Result<Grid<T, D>> {
        let axes = &self.axes[..D];
        let grid = Grid::new(from_fn(|axis| axes[axis].length))
            .origin(from_fn(|axis| T::from_f64(axes[axis].origin)))
            .start(from_fn(|axis| axes[axis].start))
            .steps(from_fn(|axis| T::from_f64(axes[axis].step)));
        let remedy = if T::IS_DOUBLE { "" } else { "; try --f64" };
        let ends = [grid.point([0; D]), grid.point(from_fn(|axis| axes[axis].length - 1))];
        for (index, axis) in axes.iter().enumerate() {
            let last = axis.start.checked_add(axis.length as i64 - 1);
            ensure!(last.is_some(), "--start is {}, so the last index overflows", axis.start);
            let [first, last] = [ends[0][index].to_f64().abs(), ends[1][index].to_f64().abs()];
            ensure!(
                first.is_finite() && last.is_finite(),
                "--origin, --start and --step give coordinates too large for the float{remedy}"
            );
        }
        Ok(grid)
    }

    /// The step along each axis, which is infinite where there is no second sample.
    pub(super) fn steps(&self) -> [f64; 4] {
        let step = |at: usize| self.axes.get(at).filter(|it| it.length > 1).map(|it| it.step);
        std::array::from_fn(|at| step(at).unwrap_or(f64::INFINITY))
    }

    /// Whether the step is lost in this float's rounding, so that samples coincide.
    pub(super) fn is_coarse<T: Real>(&self) -> bool {
        self.axes.iter().any(|&Axis { length, origin, start, step }| {
            let at = |index: f64| (origin + (start as f64 + index) * step).abs();
            at(0.0).max(at((length - 1) as f64)) * T::EPSILON.to_f64()
                >= T::from_f64(step).to_f64().abs()
        })
    }
}
