//! Central differences for many points, with the bits of `Noise::point_gradient`'s default.

use noise_core::machinery::Stencil;
use noise_core::{Layer, Real};
use noise_math::lanes::one;

use super::drive::for_each_stretch;
use super::slices::{each, locate, view};
use super::{Jet, Sites};

/// Writes the values of one layer at some points.
type Values<'a, T, const D: usize> = dyn Fn(&Layer<T, D>, [&[T]; D], &mut [T]) + 'a;

#[inline(never)]
pub(crate) fn gradients<T: Real, const D: usize>(
    values: &Values<'_, T, D>,
    layer: &Layer<T, D>,
    points: [&[T]; D],
    mut out: Jet<'_, T, D>,
) {
    values(layer, points, out.values);
    for_each_stretch(points, D + 2, &mut |first, points, mut scratch| {
        let centres = locate::<true, T, D>(&Sites::Points(points), layer, &mut scratch);
        let [moved, behind] = scratch.take_array();
        for (axis, slopes) in out.slopes.iter_mut().enumerate() {
            let slopes = &mut slopes[first..][..moved.len()];
            for (is_ahead, found) in [(true, &mut *slopes), (false, &mut *behind)] {
                step_aside(centres[axis], is_ahead, moved);
                let mut probes = view(&centres);
                probes[axis] = moved;
                values(&layer.located(), probes, found);
            }
            divide(slopes, behind, centres[axis], layer.frequency()[axis]);
        }
    });
}

fn step_aside<T: Real>(centres: &[T], is_ahead: bool, out: &mut [T]) {
    each::<true, _, _, _>([centres], [out], move |[centre], _| {
        let stencil = Stencil::around(centre);
        [if is_ahead { stencil.ahead } else { stencil.behind }]
    });
}

/// Turns the values ahead of the centres into slopes.
fn divide<T: Real>(ahead: &mut [T], behind: &[T], centres: &[T], frequency: T) {
    each::<true, _, _, _>([behind, centres], [ahead], move |[behind, centre], [ahead]| {
        [Stencil::around(centre).slope(ahead - behind) * one(frequency)]
    });
}
