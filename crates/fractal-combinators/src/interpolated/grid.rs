//! Interpolating on a grid, a box at a time. The source is sampled once at each lattice point of the box.

use noise_core::machinery::Slab;
use noise_core::{Layer, Real};
use noise_math::array::from_fn;
use noise_math::lanes::{self, one};

use super::blend::{Blend, PADDING};
use super::lerp;
use super::side::{LINES, Side};
use crate::link::drive::in_pieces;
use crate::link::erased::values_by;
use crate::link::sparse::Sampled;
use crate::link::{Sites, with_space};

/// The most lines along a side of a box, if there are two in w as well.
const LINES_IN_4D: usize = 13;
/// The most lattice points in one list, and the number that a list's length is a multiple of.
const LIST: usize = 512;
const VECTOR: usize = 16;

#[inline(never)]
pub(super) fn write_layers<T: Real, const D: usize>(
    source: &dyn Sampled<T, D>,
    spacing: &dyn Fn(&Layer<T, D>) -> [T; D],
    layers: &[Layer<T, D>],
    slab: &Slab<'_, T, D>,
    out: &mut [T],
) {
    let outline = source.outlined();
    let write = |layer: &Layer<T, D>, slab: &Slab<'_, T, D>, out: &mut [T]| {
        let (frequency, spacing, located) =
            (layer.frequency(), spacing(layer), layer.located().with_amplitude(T::ONE));
        let lattice = from_fn(|axis| match axis < D {
            true => [frequency[axis % D], spacing[axis % D]],
            false => [T::ONE, T::ZERO],
        });
        let sample: &Lattice<'_, T> = &|axes, w, out| {
            let corners = Slab { axes, w, strides: [0; 2] }.packed();
            if outline.is_flat::<D>() || outline.spread != 0 {
                return source.write_values(&located, &Sites::Slab(corners), out);
            }
            // Its rows are too short to fill vectors, and too far apart to share work.
            sample_as_lists(source, &located, &corners, out);
        };
        let [xs, ys, zs] = slab.axes;
        fill([xs, ys, zs, &[slab.w]], lattice, sample, (out, slab.strides));
    };
    match layers {
        [layer] if layer.amplitude() == T::ONE => write(layer, slab, out),
        _ => {
            let each = values_by(|layer, sites: &Sites<'_, T, D>, out, _| {
                if let Sites::Slab(piece) = sites {
                    write(layer, piece, out);
                }
            });
            in_pieces([0, 0b100], layers, &Sites::Slab(*slab), out, &each);
        }
    }
}

/// Pads each list with its first point, since on so few a part of a vector at the end costs more than a whole one.
#[inline(never)]
fn sample_as_lists<T: Real, const D: usize>(
    source: &dyn Sampled<T, D>,
    layer: &Layer<T, D>,
    slab: &Slab<'_, T, D>,
    out: &mut [T],
) {
    with_space((D + 1) * slab.count().next_multiple_of(VECTOR).min(LIST), &mut |space| {
        let mut sample = |first: usize, piece: Slab<'_, T, D>| {
            let (count, len) = (piece.count(), piece.count().next_multiple_of(VECTOR));
            let (values, lists) = space.split_at_mut(len);
            for axis in 0..D {
                let list = &mut lists[axis * len..][..len];
                piece.write_axis(axis, T::ONE, list);
                let spare = list[0];
                list[count..].fill(spare);
            }
            let points = from_fn(|axis| &lists[axis * len..][..len]);
            source.write_values(layer, &Sites::Points(points), values);
            out[first..][..count].copy_from_slice(&values[..count]);
        };
        if slab.count() <= LIST {
            sample(0, *slab);
        } else {
            slab.for_each_piece(slab.piece_size(LIST, LIST), &mut sample);
        }
    });
}

/// Writes the source at every triple of some x, y and z, at one w.
type Lattice<'a, T> = dyn Fn([&[T]; 3], T, &mut [T]) + 'a;

/// `lattice` has the frequency and the spacing on each axis.
#[inline(never)]
fn fill<T: Real>(
    axes: [&[T]; 4],
    lattice: [[T; 2]; 4],
    sample: &Lattice<'_, T>,
    (out, strides): (&mut [T], [usize; 2]),
) {
    let mut fourth = Side::new();
    fourth.take(axes[3], lattice[3], LINES);
    let most = if fourth.is_blended { LINES_IN_4D } else { LINES };
    let along = |axis: usize| (axes[axis], lattice[axis], most);
    let mut fill_box = |first: usize, sides @ [xs, ys, zs]: [&Side<T>; 3]| {
        let count = xs.lines.len() * ys.lines.len() * zs.lines.len();
        let (corners, band) = (count * fourth.lines.len(), (xs.len + PADDING) * ys.lines.len());
        with_space(2 * band + corners, &mut |space: &mut [T]| {
            let (bands, corners) = space[..2 * band + corners].split_at_mut(2 * band);
            for (part, &w) in corners.chunks_mut(count).zip(&fourth.lines) {
                sample([&xs.lines, &ys.lines, &zs.lines], w, part);
            }
            let (corners, beyond) = corners.split_at_mut(count);
            for (near, &far) in corners.iter_mut().zip(&*beyond) {
                *near = lerp(one(*near), one(far), one(fourth.shares[0])).get();
            }
            lanes::run(Blend { sides, corners, bands, out: &mut out[first..], strides });
        });
    };
    Side::for_each(along(2), &mut |back, zs| {
        Side::for_each(along(1), &mut |down, ys| {
            Side::for_each(along(0), &mut |across, xs| {
                fill_box(back * strides[1] + down * strides[0] + across, [xs, ys, zs]);
            });
        });
    });
}
