use core::marker::PhantomData;

use noise_math::Real;
use noise_math::lanes::{Lanes, Simd, Words, unit, unrolled};

use super::hash::{self, HEADROOM, Hash, PER_SIGNED, Strong, Weak};
use super::{Options, statistics};
use crate::routes::formula::{Formula, Jets, OctaveLanes, Setup, hooks_by_formula};
use crate::{Error, Layer, Noise, Plain, Profile, Source, Usage};

/// Value noise joined by Catmull-Rom splines, in [−1, 1]. Made by [`Value::cubic`](crate::Value::cubic).
///
/// It is rounder than faded value noise, and reads 4 lattice values per axis in place of 2. A spline
/// can overshoot by a quarter per axis, so the values are divided by 1.25 per axis.
///
/// | Standard deviation | 1-D | 2-D | 3-D | 4-D |
/// |---|---|---|---|---|
/// | Cubic value | 0.417 | 0.301 | 0.217 | 0.157 |
///
/// ```
/// use noise_basis::prelude::*;
///
/// let height: f32 = Value.cubic().sample(7, [0.3, 1.2]);
/// assert!(height.abs() <= 1.0);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct CubicValue;

const PEAKS: [f32; 4] = [1.25, 1.5625, 1.953_125, 2.441_406_3];

/// Twice the spline's four weights at `t`, or their derivatives.
#[inline(always)]
fn spline<S: Simd>(t: Lanes<S>, derivative: bool) -> [Lanes<S>; 4] {
    unit!(S, {
        let (one, number) = (Lanes::number(1.0), Lanes::number);
        let s = one - t;
        if derivative {
            let (outer, inner) = (number(3.0), number(9.0));
            [
                s * (outer * t - one),
                t * (inner * t - number(10.0)),
                s * (number(10.0) - inner * s),
                t * (one - outer * s),
            ]
        } else {
            let (two, three, five) = (number(2.0), number(3.0), number(5.0));
            [
                -(t * s * s),
                two + t * t * (three * t - five),
                two + s * s * (three * s - five),
                -(s * t * t),
            ]
        }
    })
}

/// The formula of cubic value noise.
pub(super) struct Splines<H>(PhantomData<H>);

/// The unscaled values at some points, or their derivatives along one axis.
#[inline(always)]
fn interpolate<S: Simd, const D: usize, H: Hash>(
    octave: &OctaveLanes<'_, S, D>,
    lines: &[[Words<S>; 4]; D],
    fractions: [Lanes<S>; D],
    along: Option<usize>,
) -> Lanes<S> {
    let mut weights = [[fractions[0]; 4]; D];
    unrolled!(axis < D => {
        let taps = spline(fractions[axis], along == Some(axis));
        unrolled!(tap < 4 => { weights[axis][tap] = taps[tap] * Lanes::number(0.5); });
    });
    let mut total = Lanes::number(0.0);
    for row in 0..1_usize << (2 * (D - 1)) {
        let (mut weight, mut corner) = (Lanes::number(1.0), [lines[0][0]; 4]);
        unrolled!(other < D - 1 => {
            let tap = (row >> (2 * other)) & 3;
            weight = weight * weights[other + 1][tap];
            corner[(other + 1) % 4] = lines[other + 1][tap];
        });
        let mut sum = Lanes::number(-0.0);
        unrolled!(tap < 4 => {
            corner[0] = lines[0][tap];
            sum = sum + weights[0][tap] * H::point(octave, corner).signed();
        });
        total = total + weight * sum;
    }
    total
}

impl<H: Hash> Formula for Splines<H> {
    const PAIRED_UP_TO: usize = 0;
    const IS_COMMON: bool = false;

    #[inline(always)]
    fn setup<T: Real, const D: usize>(_options: &Options<T>, layer: &Layer<T, D>) -> Setup<T, D> {
        let scale = const { HEADROOM * PER_SIGNED as f32 / PEAKS[D - 1] };
        hash::lattice(layer, layer.amplitude() * T::from_f32(scale))
    }

    #[inline(always)]
    fn evaluate<S: Simd, const D: usize, const GRADIENT: bool>(
        _options: &Options<S::Real>,
        octave: &OctaveLanes<'_, S, D>,
        point: [Lanes<S>; D],
    ) -> Jets<S, D> {
        let (mut lines, mut fractions) = ([[Words::splat(0); 4]; D], point);
        unrolled!(axis < D => {
            let cell;
            (cell, fractions[axis]) = hash::locate::<S, false>(axis, point[axis] * octave.frequency[axis]);
            let hops = [octave.hop(axis, -1), octave.hop(axis, 0), octave.hop(axis, 1), octave.hop(axis, 2)];
            lines[axis] = octave.lines::<H, 4>(axis, cell, hops);
        });
        // The derivatives, and then the value.
        let (mut gradient, mut axis) = (point, if GRADIENT { 0 } else { D });
        loop {
            let along = (axis < D).then_some(axis);
            let total = interpolate::<S, D, H>(octave, &lines, fractions, along);
            if along.is_none() {
                return (total * octave.height, gradient);
            }
            gradient[axis] = total * (octave.height * octave.frequency[axis]);
            axis += 1;
        }
    }
}

macro_rules! cubic_noise {
    ($noise:ty, $hash:ty) => {
        impl Source for $noise {
            #[inline]
            fn check(&self, _usage: Usage) -> Result<(), Error> {
                Ok(())
            }
        }

        impl<T: Real, const D: usize> Noise<T, D> for $noise {
            hooks_by_formula!(Splines<$hash>, self => Options::NONE);

            #[inline]
            fn profile(&self) -> Profile<T> {
                statistics::signed(statistics::CUBIC_VALUE[D - 1])
            }
        }
    };
}

cubic_noise!(CubicValue, Strong);
cubic_noise!(Plain<CubicValue>, Weak);
