//! The hooks of `Noise` for any link: cutting work to fit the scratch space, and summing layers.

use core::array::from_fn;

use noise_basis::{Layer, Real, Tile};

use super::scratch::{longest, with_space};
use super::{Differentiable, Jet, Link, Scratch, Sites, add_scaled, scale};

/// Points in a piece of a block: few enough for a link's slices to stay in the first-level cache.
const BLOCK: usize = 512;
/// Samples in a piece of a tile: many enough to repay a basis for the tables it builds.
const TILE: usize = 4096;
const TILE_WIDTH: usize = 128;

/// Work on one part of the sites, given where its values begin. A trait object, so that the loops
/// around it are compiled once for all links.
type Work<'a, Part, T> = dyn FnMut(usize, Part, Scratch<'_, T>) + 'a;

/// Lends scratch space for one point.
#[inline(always)]
pub(crate) fn with_point<T: Real, const D: usize, R>(
    point: [T; D],
    work: impl FnOnce([&[T]; D], Scratch<'_, T>) -> R,
) -> R {
    let mut space = [T::ZERO; Scratch::<f32>::MOST_BUFFERS];
    work(from_fn(|axis| &point[axis..=axis]), Scratch::new(&mut space, 1))
}

/// Calls `work` on stretches of the points, each with its first index and room for `buffers` slices.
pub(crate) fn for_each_stretch<'a, T: Real, const D: usize>(
    points: [&'a [T]; D],
    buffers: usize,
    work: &mut Work<'_, [&'a [T]; D], T>,
) {
    let (total, most) = (points[0].len(), longest(buffers, BLOCK));
    with_space(total.min(most) * buffers, &mut |space| {
        for first in (0..total).step_by(most) {
            let len = most.min(total - first);
            work(first, points.map(|axis| &axis[first..][..len]), Scratch::new(space, len));
        }
    });
}

/// Calls `work` on pieces of the tile, each with its first index in rows of `stride`, and room for
/// `buffers` slices.
pub(crate) fn for_each_piece<'a, T: Real, const D: usize>(
    tile: &Tile<'a, T, D>,
    stride: usize,
    buffers: usize,
    work: &mut Work<'_, Tile<'a, T, D>, T>,
) {
    let (columns, rows, most) = (tile.xs().len(), tile.ys().len(), longest(buffers, TILE));
    let width = columns.min(TILE_WIDTH.max(most / rows.max(1))).clamp(1, most);
    with_space((columns * rows).min(most) * buffers, &mut |space| {
        for ([left, top], piece) in tile.pieces(width, most / width) {
            work(
                top * stride + left,
                piece,
                Scratch::new(space, piece.xs().len() * piece.ys().len()),
            );
        }
    });
}

/// Copies rows of `width` values to rows that begin `stride` apart.
pub(crate) fn copy_rows<T: Real>(values: &[T], width: usize, out: &mut [T], stride: usize) {
    for (row, values) in out.chunks_mut(stride).zip(values.chunks_exact(width)) {
        row[..width].copy_from_slice(values);
    }
}

#[inline(always)]
pub(crate) fn point<T: Real, const D: usize>(
    link: &impl Link<T, D>,
    layer: &Layer<T, D>,
    point: [T; D],
) -> T {
    let mut value = [T::ZERO];
    with_point(
        point,
        #[inline(always)]
        |points, scratch| {
            link.values::<false>(
                &layer.with_amplitude(T::ONE),
                Sites::Points(points),
                &mut value,
                scratch,
            );
        },
    );
    value[0] * layer.amplitude()
}

pub(crate) fn block<T: Real, const D: usize>(
    link: &impl Link<T, D>,
    layers: &[Layer<T, D>],
    points: [&[T]; D],
    out: &mut [T],
) {
    for_each_stretch(
        points,
        link.buffers() + usize::from(layers.len() > 1),
        &mut |first, points, scratch| {
            sum_layers(
                link,
                layers,
                Sites::Points(points),
                &mut out[first..][..points[0].len()],
                scratch,
            );
        },
    );
}

pub(crate) fn tile<T: Real, const D: usize>(
    link: &impl Link<T, D>,
    layers: &[Layer<T, D>],
    tile: &Tile<'_, T, D>,
    out: &mut [T],
    stride: usize,
) {
    // Links write unbroken slices, so a piece narrower than the output is made apart and copied.
    let buffers = link.buffers() + usize::from(layers.len() > 1);
    let staged =
        tile.ys().len() > 1 && (tile.xs().len() != stride || stride > longest(buffers, TILE_WIDTH));
    for_each_piece(
        tile,
        stride,
        buffers + usize::from(staged),
        &mut |first, piece, mut scratch| {
            let (width, out) = (piece.xs().len(), &mut out[first..]);
            if staged {
                let values = scratch.take();
                sum_layers(link, layers, Sites::Tile(piece), values, scratch);
                copy_rows(values, width, out, stride);
            } else {
                sum_layers(
                    link,
                    layers,
                    Sites::Tile(piece),
                    &mut out[..width * piece.ys().len()],
                    scratch,
                );
            }
        },
    );
}

#[inline(never)]
fn sum_layers<T: Real, const D: usize>(
    link: &impl Link<T, D>,
    layers: &[Layer<T, D>],
    sites: Sites<'_, T, D>,
    out: &mut [T],
    mut scratch: Scratch<'_, T>,
) {
    let terms = if layers.len() > 1 { scratch.take() } else { &mut [] };
    for (index, layer) in layers.iter().enumerate() {
        let values = if index == 0 { &mut *out } else { &mut *terms };
        link.values::<true>(&layer.with_amplitude(T::ONE), sites, values, scratch.lend());
        if index == 0 {
            scale::<true, T>(out, layer.amplitude());
        } else {
            add_scaled::<true, T>(out, layer.amplitude(), terms);
        }
    }
}

#[inline(always)]
pub(crate) fn point_gradient<T: Real, const D: usize>(
    link: &impl Differentiable<T, D>,
    layer: &Layer<T, D>,
    point: [T; D],
) -> (T, [T; D]) {
    let (mut value, mut slopes) = ([T::ZERO], [[T::ZERO]; D]);
    with_point(
        point,
        #[inline(always)]
        |points, scratch| {
            let out =
                Jet { values: &mut value, slopes: slopes.each_mut().map(|slope| &mut slope[..]) };
            link.gradients::<false>(&layer.with_amplitude(T::ONE), points, out, scratch);
        },
    );
    (value[0] * layer.amplitude(), slopes.map(|[slope]| slope * layer.amplitude()))
}

pub(crate) fn block_gradients<T: Real, const D: usize, L: Differentiable<T, D>>(
    link: &L,
    layer: &Layer<T, D>,
    points: [&[T]; D],
    mut out: Jet<'_, T, D>,
) {
    for_each_stretch(points, L::BUFFERS, &mut |first, points, scratch| {
        let range = first..first + points[0].len();
        let slopes = out.slopes.each_mut().map(|slopes| &mut slopes[range.clone()]);
        link.gradients::<true>(
            &layer.with_amplitude(T::ONE),
            points,
            Jet { values: &mut out.values[range], slopes },
            scratch,
        );
    });
    for values in out.slopes.into_iter().chain([out.values]) {
        scale::<true, T>(values, layer.amplitude());
    }
}
