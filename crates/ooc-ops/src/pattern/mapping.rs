//! From a sample's column and row to the coordinates (u, v) of a pattern.

use alloc::vec::Vec;

use fractal_combinators::links::Chart;
use noise_math::Real;
use noise_math::check::{finite_as, positive, require};

use super::source::Source;
use crate::error::Checked;
use crate::memory::Memory;
use crate::{CoordAxis, CoordMode, Stimulus, Window};

/// Rounding may move a sample by this share of a cycle, or of the field, even if it then meets its neighbour.
const UNSEEN: f64 = 1.0 / 1024.0;
/// Rounding may move the phase of a wave by this many turns, which is about a tenth of its amplitude.
const COARSEST_TURNS: f64 = 1.0 / 16.0;

#[derive(Clone, Debug)]
pub(super) struct Mapping<T> {
    options: Stimulus,
    window: Window,
    /// The pattern's units in one of the options'.
    unit: f64,
    /// The x of each column and the y of each row, measured from the centre if the mode has one.
    axes: [Vec<T>; 2],
    /// What takes those to (u, v) at their time, unless that is (x, y).
    chart: Option<Chart>,
}

impl<T: Real> Mapping<T> {
    /// With `fits_field`, a pattern that is given no spacing spans the field's longest side.
    pub(super) fn new(
        options: Stimulus,
        fits_field: bool,
        window: Window,
        memory: &mut Memory,
    ) -> Checked<Self> {
        check::<T>(&options)?;
        let fitted = fits_field && options.spacing_x.is_none() && options.spacing_y.is_none();
        let longest = window.field.into_iter().fold(1, usize::max);
        let [_, rows, columns] = window.size.map(|side| side as u64);
        Ok(Self {
            chart: chart(&options, 0.0),
            options,
            window,
            unit: if fitted { 1.0 / longest as f64 } else { 1.0 },
            axes: [memory.filled(columns, T::ZERO)?, memory.filled(rows, T::ZERO)?],
        })
    }

    pub(super) const fn options(&self) -> &Stimulus {
        &self.options
    }

    pub(super) fn axes(&self) -> [&[T]; 2] {
        [&self.axes[0], &self.axes[1]]
    }

    pub(super) fn moves(&self) -> bool {
        let options = &self.options;
        options.coord_velocity_x != 0.0
            || options.coord_velocity_y != 0.0
            || (options.coord_mode == CoordMode::Spiral
                && options.coord_spiral_angular_velocity != 0.0)
    }

    pub(super) const fn chart(&self) -> Option<&Chart> {
        self.chart.as_ref()
    }

    /// The distance between columns and between rows, in the pattern's units. It is 0 where there is only one.
    pub(super) fn steps(&self) -> [f64; 2] {
        let spacings = [self.options.spacing_x, self.options.spacing_y];
        [0, 1].map(|axis| match self.window.field[2 - axis] {
            1 => 0.0,
            _ => spacings[axis].unwrap_or(1.0).abs() * self.unit,
        })
    }

    /// Refuses a time at which a corner of the field would overflow, and so fill it with NaN.
    /// Otherwise it gives the largest coordinate there.
    pub(super) fn check_reach(&self, time: f64, frequency: f64) -> Checked<T> {
        let [xs, ys] = [0, 1].map(|axis| {
            [0, self.window.field[2 - axis] - 1].map(position(&self.options, self.unit, axis, time))
        });
        let corners = [[xs[0], xs[1], xs[0], xs[1]], [ys[0], ys[0], ys[1], ys[1]]];
        let mut reach = T::ZERO;
        for (which, mut coordinates) in corners.into_iter().enumerate() {
            if let Some(chart) = chart(&self.options, time) {
                chart.write(which, [&corners[0], &corners[1]], &mut coordinates);
            }
            for cycles in coordinates.map(|at: T| at.to_f64() * frequency.max(1.0)) {
                let allowed = "within ±1e18, so lessen the origin, spacing, velocity or frequency";
                require("a coordinate", cycles, cycles.abs() <= 1e18, allowed)?;
            }
            reach = coordinates.into_iter().fold(reach, |reach, at| reach.greater(at.abs()));
        }
        Ok(reach)
    }

    /// Refuses coordinates so large that rounding would show: as stairs, a constant, or grain in waves.
    pub(super) fn check_resolution(
        &self,
        time: f64,
        frequency: f64,
        source: &Source<T>,
    ) -> Checked {
        let allowed = if T::IS_DOUBLE {
            "small enough beside the spacing to survive rounding: take a nearer origin"
        } else {
            "small enough beside the spacing to survive rounding in f32: use f64, or take a nearer origin"
        };
        let is_along_one = source.is_profile() && self.options.coord_mode == CoordMode::Axis;
        let along = usize::from(self.options.coord_axis == CoordAxis::Y);
        for (axis, step) in self.steps().into_iter().enumerate() {
            if step == 0.0 || (is_along_one && axis != along) {
                continue;
            }
            let Axis { origin, spacing, travel, centre } = Axis::of(&self.options, axis, time);
            let columns = (self.window.field[2 - axis] - 1) as f64;
            let ends = [origin, origin + columns * spacing];
            let sums = ends.into_iter().flat_map(|end| [end, end - travel, end - travel - centre]);
            let farthest = sums.fold(0.0, |most, sum| sum.abs().max(most));
            // The gap between floats there is from half of this to all of it.
            let blur = farthest * T::EPSILON.to_f64() * self.unit;
            let has_stairs =
                blur > 2.0 * step && blur > UNSEEN * (columns * step).min(1.0 / frequency.max(1.0));
            let has_grain = source.wave_count() > 0 && blur * frequency > COARSEST_TURNS;
            require("a coordinate", farthest, !has_stairs && !has_grain, allowed)?;
        }
        Ok(())
    }

    /// The x of `N` columns and the y of `N` rows, spread over the whole field.
    pub(super) fn across_field<const N: usize>(&self, time: f64) -> [[T; N]; 2] {
        [0, 1].map(|axis| {
            let position = position(&self.options, self.unit, axis, time);
            // Thirds keep them off the nodes of a lattice, where gradient noise is 0.
            let side = self.window.field[2 - axis] as f64;
            core::array::from_fn(|at| {
                position((side * (at as f64 + 1.0 / 3.0) / N as f64) as usize)
            })
        })
    }

    pub(super) fn move_to(&mut self, time: f64) {
        self.chart = chart(&self.options, time);
        for (axis, coordinates) in self.axes.iter_mut().enumerate() {
            let position = position(&self.options, self.unit, axis, time);
            for (index, coordinate) in (self.window.start[2 - axis]..).zip(coordinates) {
                *coordinate = position(index);
            }
        }
    }
}

/// The input link of a mode, at some time.
fn chart(options: &Stimulus, time: f64) -> Option<Chart> {
    Some(match (options.coord_mode, options.coord_axis) {
        (CoordMode::Axis, CoordAxis::X) | (CoordMode::Separable, _) => return None,
        (CoordMode::Axis, CoordAxis::Y) => Chart::TRANSPOSED,
        (CoordMode::Angle, _) => Chart::turned(options.coord_angle),
        (CoordMode::Radial | CoordMode::Polar, _) => Chart::RADIAL,
        (CoordMode::Azimuth, _) => Chart::AZIMUTHAL,
        (CoordMode::Elliptic, _) => {
            Chart::elliptic([options.coord_ellipse_u, options.coord_ellipse_v], options.coord_angle)
        }
        (CoordMode::Spiral, _) => {
            let phase = options.coord_spiral_phase + options.coord_spiral_angular_velocity * time;
            Chart::spiral(options.coord_spiral_pitch, options.coord_spiral_arms, phase)
        }
    })
}

/// The terms of a position along x or y.
struct Axis {
    origin: f64,
    spacing: f64,
    travel: f64,
    centre: f64,
}

impl Axis {
    fn of(options: &Stimulus, axis: usize, time: f64) -> Self {
        Self {
            origin: [options.origin_x, options.origin_y][axis],
            spacing: [options.spacing_x, options.spacing_y][axis].unwrap_or(1.0),
            travel: [options.coord_velocity_x, options.coord_velocity_y][axis] * time,
            centre: match options.coord_mode {
                CoordMode::Axis | CoordMode::Angle | CoordMode::Separable => 0.0,
                _ => [options.coord_center_x, options.coord_center_y][axis],
            },
        }
    }
}

/// The entry of [`Mapping::axes`] for each index of an axis, where x is axis 0.
fn position<T: Real>(
    options: &Stimulus,
    unit: f64,
    axis: usize,
    time: f64,
) -> impl Fn(usize) -> T + use<T> {
    let Axis { origin, spacing, travel, centre } = Axis::of(options, axis, time);
    let [origin, spacing, travel, centre] = [origin, spacing, travel, centre].map(T::from_f64);
    let unit = T::from_f64(unit);
    move |index| (origin + T::from_i64(index as i64) * spacing - travel - centre) * unit
}

fn check<T: Real>(options: &Stimulus) -> Checked {
    for (name, value) in [
        ("coord_angle", options.coord_angle),
        ("origin_x", options.origin_x),
        ("origin_y", options.origin_y),
        ("coord_center_x", options.coord_center_x),
        ("coord_center_y", options.coord_center_y),
        ("coord_velocity_x", options.coord_velocity_x),
        ("coord_velocity_y", options.coord_velocity_y),
        ("coord_spiral_arms", options.coord_spiral_arms),
        ("coord_spiral_pitch", options.coord_spiral_pitch),
        ("coord_spiral_phase", options.coord_spiral_phase),
        ("coord_spiral_angular_velocity", options.coord_spiral_angular_velocity),
    ] {
        finite_as::<T>(name, value)?;
    }
    for (name, spacing) in [("spacing_x", options.spacing_x), ("spacing_y", options.spacing_y)] {
        let spacing = spacing.unwrap_or(1.0);
        require(name, spacing, finite_as::<T>(name, spacing)? != T::ZERO, "other than 0")?;
    }
    positive("coord_ellipse_u", options.coord_ellipse_u)?;
    positive("coord_ellipse_v", options.coord_ellipse_v)?;
    let winds = options.coord_spiral_arms != 0.0 || options.coord_spiral_pitch != 0.0;
    require("coord_spiral_arms", 0.0, winds, "other than 0 when coord_spiral_pitch is 0")?;
    Ok(())
}
