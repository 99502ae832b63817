//! Other coordinates (u, v) for the plane of x and y: those of Oakfield's operators.

use noise_core::machinery::overflow;
use noise_core::{Error, Real, Usage};
use noise_math::check::{finite, require};
use noise_math::lanes::{Lanes, One, Simd, one};
use noise_math::{Parameter, sin_cos, vectorize};

use super::{MapRule, Motion};

/// The setting of [`radial`](crate::Compose::radial), [`azimuthal`](crate::Compose::azimuthal),
/// [`elliptic`](crate::Compose::elliptic), [`spiral`](crate::Compose::spiral) and
/// [`transpose`](crate::Compose::transpose).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Chart(Kind);

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Transposed,
    /// The sine and the cosine of the angle of u.
    Turned([f64; 2]),
    Radial,
    Azimuthal,
    /// Such an angle, and the reciprocals of the half-axes.
    Elliptic([f64; 2], [f64; 2]),
    /// The pitch, the arms and the phase.
    Spiral([f64; 3]),
}

/// For this project's own crates.
#[doc(hidden)]
impl Chart {
    pub const TRANSPOSED: Self = Self(Kind::Transposed);
    pub const RADIAL: Self = Self(Kind::Radial);
    pub const AZIMUTHAL: Self = Self(Kind::Azimuthal);

    #[inline]
    pub fn turned(angle: f64) -> Self {
        Self(Kind::Turned(turn(angle)))
    }

    #[inline]
    pub fn elliptic(half_axes: [f64; 2], angle: f64) -> Self {
        Self(Kind::Elliptic(turn(angle), half_axes.map(|half_axis| 1.0 / half_axis)))
    }

    #[inline]
    pub const fn spiral(pitch: f64, arms: f64, phase: f64) -> Self {
        Self(Kind::Spiral([pitch, arms, phase]))
    }

    /// Writes u if `which` is 0, and otherwise v. Each has its own loop, so that neither pays for the other.
    #[inline(never)]
    pub fn write<T: Real>(&self, which: usize, [xs, ys]: [&[T]; 2], out: &mut [T]) {
        macro_rules! write {
            ($formula:expr) => {
                if which == 0 { write!(0, $formula) } else { write!(1, $formula) }
            };
            ($which:literal, $formula:expr) => {{
                let formula = $formula;
                vectorize(
                    #[inline(always)]
                    move || {
                        for (out, (&x, &y)) in out.iter_mut().zip(xs.iter().zip(ys)) {
                            *out = formula([one(x), one(y)])[$which].get();
                        }
                    },
                )
            }};
        }
        match self.0 {
            Kind::Transposed => out.copy_from_slice(&[ys, xs][which][..out.len()]),
            Kind::Turned(turn) => write!(turned::<One<T>>(turn)),
            Kind::Radial | Kind::Azimuthal if (which == 0) == (self.0 == Kind::Radial) => {
                write!(0, polar)
            }
            Kind::Radial | Kind::Azimuthal => write!(1, polar),
            Kind::Elliptic(turn, scales) => write!(elliptic::<One<T>>(turn, scales)),
            Kind::Spiral(rates) if which == 0 => write!(0, spiral::<One<T>>(rates)),
            Kind::Spiral(_) => write!(0, polar),
        }
    }
}

fn turn(angle: f64) -> [f64; 2] {
    sin_cos(angle).into()
}

/// A point of the plane, or a gradient there.
type Planar<S> = [Lanes<S>; 2];

#[inline(always)]
fn turned<S: Simd>([sine, cosine]: [f64; 2]) -> impl Fn(Planar<S>) -> Planar<S> {
    let (sine, cosine) = (Lanes::number(sine), Lanes::number(cosine));
    #[inline(always)]
    move |[x, y]| [x * cosine + y * sine, y * cosine - x * sine]
}

#[inline(always)]
fn polar<S: Simd>([x, y]: Planar<S>) -> Planar<S> {
    [(x * x + y * y).sqrt(), y.atan2(x)]
}

#[inline(always)]
fn elliptic<S: Simd>(turn: [f64; 2], [per_u, per_v]: [f64; 2]) -> impl Fn(Planar<S>) -> Planar<S> {
    let (turned, per_u, per_v) = (turned(turn), Lanes::number(per_u), Lanes::number(per_v));
    #[inline(always)]
    move |point| {
        let [p, q] = turned(point);
        polar([p * per_u, q * per_v])
    }
}

#[inline(always)]
fn spiral<S: Simd>(rates: [f64; 3]) -> impl Fn(Planar<S>) -> Planar<S> {
    let [pitch, arms, phase] = rates.map(Lanes::number);
    #[inline(always)]
    move |point| {
        let [radius, angle] = polar(point);
        [pitch * radius + arms * angle + phase, radius]
    }
}

impl Chart {
    /// From a point of the plane, and the gradient at its image, to the gradient at the point.
    ///
    /// Every chart is a linear map, then perhaps the radius and the angle, and then another linear map.
    #[inline(always)]
    fn pull_back<S: Simd>(&self) -> impl Fn(Planar<S>, Planar<S>) -> Planar<S> {
        let (zero, one) = (Lanes::<S>::number(0.0), Lanes::number(1.0));
        let (same, swap) = ([[one, zero], [zero, one]], [[zero, one], [one, zero]]);
        let turning = |[sine, cosine]: [f64; 2], [u, v]: Planar<S>| {
            let (sine, cosine) = (Lanes::number(sine), Lanes::number(cosine));
            [[cosine * u, sine * u], [-sine * v, cosine * v]]
        };
        let (before, after) = match self.0 {
            Kind::Transposed => (swap, same),
            Kind::Turned(turn) => (turning(turn, [one; 2]), same),
            Kind::Radial => (same, same),
            Kind::Azimuthal => (same, swap),
            Kind::Elliptic(turn, scales) => (turning(turn, scales.map(Lanes::number)), same),
            Kind::Spiral([pitch, arms, _]) => {
                (same, [[pitch, arms].map(Lanes::number), [one, zero]])
            }
        };
        let is_curved = !matches!(self.0, Kind::Transposed | Kind::Turned(_));
        let back = |[first, second]: [Planar<S>; 2], [u, v]: Planar<S>| {
            [first[0] * u + second[0] * v, first[1] * u + second[1] * v]
        };
        move |[x, y], gradient| {
            let (p, q) = (before[0][0] * x + before[0][1] * y, before[1][0] * x + before[1][1] * y);
            let ([outward, around], radius) = (back(after, gradient), (p * p + q * q).sqrt());
            // The centre has no slope.
            let per_radius = radius.eq(zero).select(zero, one / radius);
            let (cosine, sine, across) = (p * per_radius, q * per_radius, around * per_radius);
            let curved = [outward * cosine - across * sine, outward * sine + across * cosine];
            back(before, if is_curved { curved } else { [outward, around] })
        }
    }
}

impl Motion for Chart {
    #[inline]
    fn check(&self, usage: Usage) -> Result<(), Error> {
        let name = match self.0 {
            Kind::Transposed => "transpose",
            Kind::Turned(_) => "rotate",
            Kind::Radial => "radial",
            Kind::Azimuthal => "azimuthal",
            Kind::Elliptic(_, scales) => {
                for size in scales.map(f64::recip) {
                    require(
                        "a half-axis",
                        size,
                        (1e-30..=1e30).contains(&size),
                        "from 1e-30 to 1e30",
                    )?;
                }
                "elliptic"
            }
            Kind::Spiral([pitch, arms, _]) => {
                finite("pitch", pitch)?;
                finite("arms", arms)?;
                "spiral"
            }
        };
        usage.refuse_tiling(name)?;
        usage.require_dimensions(name, 2)
    }

    #[inline]
    fn scale(&self) -> Option<Parameter> {
        let Kind::Elliptic(_, [per_u, per_v]) = self.0 else { return None };
        Some(Parameter::new(per_u.max(per_v)))
    }

    #[inline]
    fn check_float<T: Real, const D: usize>(&self) -> Result<[T; D], Error> {
        let farthest = match self.0 {
            Kind::Spiral([pitch, arms, _]) => pitch.abs() + core::f64::consts::PI * arms.abs(),
            // The radius is a root of squares.
            Kind::Elliptic(_, [per_u, per_v])
                if !T::from_f64(per_u * per_u + per_v * per_v).is_finite() =>
            {
                return Err(overflow::<T>("1 over the square of a half-axis"));
            }
            _ => 0.0,
        };
        Ok([T::from_f64(farthest); D])
    }
}

// `1 % D` is the second axis. One dimension is refused, but must compile.
impl<const D: usize> MapRule<D, D> for Chart {
    #[inline(always)]
    fn write_images<const MANY: bool, T: Real>(&self, points: [&[T]; D], images: [&mut [T]; D]) {
        for (axis, image) in images.into_iter().enumerate() {
            if axis < 2 {
                self.write(axis, [points[0], points[1 % D]], image);
            } else {
                image.copy_from_slice(points[axis]);
            }
        }
    }

    #[inline(always)]
    fn forward<S: Simd>(&self) -> impl Fn([Lanes<S>; D]) -> [Lanes<S>; D] {
        |mut point| {
            let given @ [x, y] = [point[0], point[1 % D]];
            [point[0], point[1 % D]] = match self.0 {
                Kind::Transposed => [y, x],
                Kind::Turned(turn) => turned(turn)(given),
                Kind::Radial => polar(given),
                Kind::Azimuthal => {
                    let [radius, angle] = polar(given);
                    [angle, radius]
                }
                Kind::Elliptic(turn, scales) => elliptic(turn, scales)(given),
                Kind::Spiral(rates) => spiral(rates)(given),
            };
            point
        }
    }

    #[inline(always)]
    fn backward<S: Simd>(&self) -> impl Fn([Lanes<S>; D], [Lanes<S>; D]) -> [Lanes<S>; D] {
        let pull_back = self.pull_back();
        move |point, mut gradient| {
            [gradient[0], gradient[1 % D]] =
                pull_back([point[0], point[1 % D]], [gradient[0], gradient[1 % D]]);
            gradient
        }
    }
}
