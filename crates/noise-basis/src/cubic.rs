use noise_math::{Real, vectorize};

use crate::hash::{self, HEADROOM, Lattice, PER_SIGNED};
use crate::kernel::{LANES, checked_by_source, for_each_group, for_each_pass, store_group};
use crate::rounding::{AnySize, InLoop, Rounding};
use crate::{Error, Layer, Noise, Profile, Source, Usage, statistics};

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
fn spline<T: Real>(t: T, derivative: bool) -> [T; 4] {
    let (s, number) = (T::ONE - t, T::from_f32);
    if derivative {
        let (outer, inner) = (number(3.0), number(9.0));
        [
            s * (outer * t - T::ONE),
            t * (inner * t - number(10.0)),
            s * (number(10.0) - inner * s),
            t * (T::ONE - outer * s),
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
}

/// The values at `L` points, or their derivatives along one axis.
#[inline(always)]
fn evaluate<T: Real, const D: usize, const L: usize, R: Rounding>(
    layer: &Layer<T, D>,
    points: [&[T; L]; D],
    along: Option<usize>,
) -> [T; L] {
    let lattice = Lattice::new(layer);
    let (mut weights, mut lines) = ([[[T::ZERO; L]; 4]; D], [[[0; L]; 4]; D]);
    for axis in 0..D {
        for lane in 0..L {
            let (cell, t) =
                hash::locate::<T, R>(axis, points[axis][lane] * lattice.axes[axis].frequency);
            let (taps, hashes) =
                (spline(t, along == Some(axis)), lattice.lines::<R, 4>(axis, cell, -1));
            for tap in 0..4 {
                weights[axis][tap][lane] = taps[tap] * T::HALF;
                lines[axis][tap][lane] = hashes[tap];
            }
        }
    }
    let mut sums = [T::ZERO; L];
    for row in 0..1 << (2 * (D - 1)) {
        for lane in 0..L {
            let (mut weight, mut corner, mut sum) = (T::ONE, [0; 4], -T::ZERO);
            for axis in 1..D {
                let tap = (row >> (2 * (axis - 1))) & 3;
                weight *= weights[axis][tap][lane];
                corner[axis] = lines[axis][tap][lane];
            }
            for tap in 0..4 {
                corner[0] = lines[0][tap][lane];
                sum += weights[0][tap][lane] * hash::signed(lattice.point(corner));
            }
            sums[lane] += weight * sum;
        }
    }
    let height =
        layer.amplitude() * T::from_f32(const { HEADROOM * PER_SIGNED as f32 / PEAKS[D - 1] });
    let scale = along.map_or(height, |axis| height * lattice.axes[axis].frequency);
    for sum in &mut sums {
        *sum *= scale;
    }
    sums
}

fn evaluate_many<T: Real, const D: usize>(
    layers: &[Layer<T, D>],
    points: [&[T]; D],
    out: &mut [T],
    along: Option<usize>,
) {
    for_each_pass(layers, points, out, |layer, points, out, add| {
        vectorize(
            #[inline(always)]
            || {
                for_each_group(
                    points,
                    #[inline(always)]
                    |first, group| {
                        store_group(
                            &evaluate::<T, D, LANES, InLoop>(layer, group, along),
                            &mut out[first..],
                            add,
                        );
                    },
                );
            },
        );
    });
}

impl Source for CubicValue {
    #[inline]
    fn check(&self, _usage: Usage) -> Result<(), Error> {
        Ok(())
    }
}

impl<T: Real, const D: usize> Noise<T, D> for CubicValue {
    checked_by_source!();

    #[inline]
    fn profile(&self) -> Profile<T> {
        Profile::signed(statistics::CUBIC_VALUE[D - 1])
    }

    fn point_value(&self, layer: &Layer<T, D>, point: [T; D]) -> T {
        evaluate::<T, D, 1, AnySize>(layer, point.each_ref().map(core::array::from_ref), None)[0]
    }

    fn point_gradient(&self, layer: &Layer<T, D>, point: [T; D]) -> (T, [T; D]) {
        let derivative = |axis| {
            evaluate::<T, D, 1, AnySize>(
                layer,
                point.each_ref().map(core::array::from_ref),
                Some(axis),
            )[0]
        };
        (self.point_value(layer, point), core::array::from_fn(derivative))
    }

    fn block_values(&self, layers: &[Layer<T, D>], points: [&[T]; D], out: &mut [T]) {
        evaluate_many(layers, points, out, None);
    }

    fn block_gradients(
        &self,
        layer: &Layer<T, D>,
        points: [&[T]; D],
        out: &mut [T],
        gradients: [&mut [T]; D],
    ) {
        evaluate_many(&[*layer], points, out, None);
        for (axis, derivatives) in gradients.into_iter().enumerate() {
            evaluate_many(&[*layer], points, derivatives, Some(axis));
        }
    }
}
