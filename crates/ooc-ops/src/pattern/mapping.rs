//! From a sample's column and row to the coordinates (u, v) of a pattern.

use alloc::vec::Vec;

use noise_math::{Real, atan2, sin_cos, vectorize};

use crate::error::{Checked, finite, positive, require};
use crate::memory::Memory;
use crate::{CoordAxis, CoordMode, Stimulus, Window};

#[derive(Clone, Debug)]
pub(super) struct Mapping<T> {
    options: Stimulus,
    window: Window,
    /// The pattern's units in one of the options'.
    unit: f64,
    /// The sine and cosine of `coord_angle`.
    turn: (T, T),
    /// The x of each column and the y of each row, measured from the centre if the mode has one.
    axes: [Vec<T>; 2],
    /// The time that `axes` are for.
    time: f64,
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
        let (sine, cosine) = sin_cos(options.coord_angle);
        Ok(Self {
            options,
            window,
            unit: if fitted { 1.0 / longest as f64 } else { 1.0 },
            turn: (T::from_f64(sine), T::from_f64(cosine)),
            axes: [memory.filled(columns, T::ZERO)?, memory.filled(rows, T::ZERO)?],
            time: 0.0,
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

    /// Whether (u, v) is (x, y).
    pub(super) fn is_identity(&self) -> bool {
        matches!(
            (self.options.coord_mode, self.options.coord_axis),
            (CoordMode::Axis, CoordAxis::X) | (CoordMode::Separable, _)
        )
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
    pub(super) fn check_reach(&self, time: f64, frequency: f64) -> Checked {
        let [xs, ys] = [0, 1].map(|axis| {
            [0, self.window.field[2 - axis] - 1].map(position(&self.options, self.unit, axis, time))
        });
        for y in ys {
            let (mut us, mut vs) = ([T::ZERO; 2], [T::ZERO; 2]);
            self.map_at(time, &xs, y, &mut us, Some(&mut vs));
            for cycles in us.into_iter().chain(vs).map(|at| at.to_f64() * frequency.max(1.0)) {
                let allowed = "within ±1e18, so lessen the origin, spacing, velocity or frequency";
                require("a coordinate", cycles, cycles.abs() <= 1e18, allowed)?;
            }
        }
        Ok(())
    }

    pub(super) fn move_to(&mut self, time: f64) {
        self.time = time;
        for (axis, coordinates) in self.axes.iter_mut().enumerate() {
            let position = position(&self.options, self.unit, axis, time);
            for (index, coordinate) in (self.window.start[2 - axis]..).zip(coordinates) {
                *coordinate = position(index);
            }
        }
    }

    /// Writes u, and v if it is wanted, for a stretch of one row.
    pub(super) fn map(&self, xs: &[T], y: T, us: &mut [T], vs: Option<&mut [T]>) {
        self.map_at(self.time, xs, y, us, vs);
    }

    fn map_at(&self, time: f64, xs: &[T], y: T, us: &mut [T], vs: Option<&mut [T]>) {
        /// A loop for each coordinate, so that neither pays for the other.
        macro_rules! write {
            (|$x:ident| $point:expr) => {{
                write!(us, 0, |$x| $point);
                if let Some(vs) = vs {
                    write!(vs, 1, |$x| $point);
                }
            }};
            ($out:ident, $which:literal, |$x:ident| $point:expr) => {
                vectorize(
                    #[inline(always)]
                    move || {
                        for (out, &$x) in $out.iter_mut().zip(xs) {
                            *out = $point[$which];
                        }
                    },
                )
            };
        }
        let (options, turn) = (&self.options, self.turn);
        match (options.coord_mode, options.coord_axis) {
            (CoordMode::Axis, CoordAxis::X) | (CoordMode::Separable, _) => write!(|x| [x, y]),
            (CoordMode::Axis, CoordAxis::Y) => write!(|x| [y, x]),
            (CoordMode::Angle, _) => write!(|x| turned(turn, x, y)),
            (CoordMode::Radial | CoordMode::Polar, _) => write!(|x| polar([x, y])),
            (CoordMode::Azimuth, _) => write!(|x| {
                let [radius, angle] = polar([x, y]);
                [angle, radius]
            }),
            (CoordMode::Elliptic, _) => {
                let [per_u, per_v] = [options.coord_ellipse_u, options.coord_ellipse_v]
                    .map(|half_axis| T::from_f64(1.0 / half_axis));
                write!(|x| {
                    let [p, q] = turned(turn, x, y);
                    polar([p * per_u, q * per_v])
                });
            }
            (CoordMode::Spiral, _) => {
                let phase =
                    options.coord_spiral_phase + options.coord_spiral_angular_velocity * time;
                let [pitch, arms, phase] =
                    [options.coord_spiral_pitch, options.coord_spiral_arms, phase].map(T::from_f64);
                write!(|x| {
                    let [radius, angle] = polar([x, y]);
                    [pitch * radius + arms * angle + phase, radius]
                });
            }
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
    let [origin, spacing, travel, centre] = [
        [options.origin_x, options.origin_y],
        [options.spacing_x, options.spacing_y].map(|spacing| spacing.unwrap_or(1.0)),
        [options.coord_velocity_x * time, options.coord_velocity_y * time],
        match options.coord_mode {
            CoordMode::Axis | CoordMode::Angle | CoordMode::Separable => [0.0; 2],
            _ => [options.coord_center_x, options.coord_center_y],
        },
    ]
    .map(|pair| T::from_f64(pair[axis]));
    let unit = T::from_f64(unit);
    move |index| (origin + T::from_i64(index as i64) * spacing - travel - centre) * unit
}

#[inline(always)]
fn turned<T: Real>((sine, cosine): (T, T), x: T, y: T) -> [T; 2] {
    [x * cosine + y * sine, y * cosine - x * sine]
}

#[inline(always)]
fn polar<T: Real>([x, y]: [T; 2]) -> [T; 2] {
    [(x * x + y * y).sqrt(), atan2(y, x)]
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
        finite::<T>(name, value)?;
    }
    for (name, spacing) in [("spacing_x", options.spacing_x), ("spacing_y", options.spacing_y)] {
        let spacing = spacing.unwrap_or(1.0);
        require(name, spacing, finite::<T>(name, spacing)? != T::ZERO, "other than 0")?;
    }
    positive("coord_ellipse_u", options.coord_ellipse_u)?;
    positive("coord_ellipse_v", options.coord_ellipse_v)?;
    let winds = options.coord_spiral_arms != 0.0 || options.coord_spiral_pitch != 0.0;
    require("coord_spiral_arms", 0.0, winds, "other than 0 when coord_spiral_pitch is 0")
}
