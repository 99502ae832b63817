//! The hooks of `Noise` for any link: cutting work to fit the scratch space, and summing layers.
//!
//! A link's own work is passed as a trait object, so that the loops around it are compiled once.

use noise_core::machinery::{SMALL_STACK, Slab, Visit};
use noise_core::{Layer, Real};
use noise_math::array::{from_fn, singles, singles_mut};

use super::coarse::is_coarse;
use super::erased::{Gradients, Linked, Values};
use super::scratch::{CAPACITY, longest, with_space};
use super::slices::{add_scaled, reborrow, scale};
use super::{Differentiable, Jet, Link, Scratch, Sites, Sources};

/// Points in a piece of a batch: few enough for a link's slices to stay in the first-level cache.
const BLOCK: usize = 512;
/// Samples in a piece of a slab: many enough to repay a basis for the tables it builds.
const PIECE: usize = 4096;
const PIECE_WIDTH: usize = 64;
/// The bytes of an output that the second-level cache is not expected to hold.
const BEYOND_NEAR_CACHE: usize = 1 << 20;

/// Work on one part of the sites, given where its values begin.
type Work<'a, Part, T> = dyn FnMut(usize, Part, Scratch<'_, T>) + 'a;

/// Lends scratch space for one point.
#[inline(always)]
pub(crate) fn with_point<T: Real, const D: usize, R>(
    point: &[T; D],
    work: impl FnOnce([&[T]; D], Scratch<'_, T>) -> R,
) -> R {
    let mut space = [T::ZERO; Scratch::<f32>::MOST_BUFFERS];
    work(singles(point), Scratch::new(&mut space, 1))
}

/// Calls `work` on stretches of the points, each with its first index and room for `buffers` slices.
#[inline(never)]
pub(crate) fn for_each_stretch<'a, T: Real, const D: usize>(
    points: [&'a [T]; D],
    buffers: usize,
    work: &mut Work<'_, [&'a [T]; D], T>,
) {
    let (total, most) = (points[0].len(), longest(buffers, BLOCK));
    with_space(total.min(most) * buffers, &mut |space| {
        for first in (0..total).step_by(most) {
            let len = most.min(total - first);
            work(first, from_fn(|axis| &points[axis][first..][..len]), Scratch::new(space, len));
        }
    });
}

/// The size of the pieces of a slab, for a link that takes so many slices. They are long on an axis along
/// which a part is `spread`, since each piece computes that part again.
#[inline(always)]
fn piece_size<T: Real, const D: usize>(
    slab: &Slab<'_, T, D>,
    [buffers, spread]: [usize; 2],
) -> [usize; 3] {
    let most = longest(buffers, PIECE);
    match long_axis(slab.size(), spread) {
        Some(axis) if !SMALL_STACK => long_piece(slab.size(), [axis, spread], most),
        _ => slab.piece_size(most, PIECE_WIDTH),
    }
}

#[inline(always)]
fn is_one_piece(count: usize, buffers: usize) -> bool {
    count <= PIECE && count * buffers <= CAPACITY
}

/// Whether the pieces of a slab have no gaps.
#[inline(always)]
pub(super) fn has_packed_pieces<T: Real, const D: usize>(
    slab: &Slab<'_, T, D>,
    needs: [usize; 2],
) -> bool {
    let size = piece_size(slab, needs);
    Slab { axes: from_fn(|axis| &slab.axes[axis][..size[axis].min(slab.size()[axis])]), ..*slab }
        .is_packed()
}

/// The longest axis along which a part is spread.
#[inline(always)]
pub(crate) fn long_axis(size: [usize; 3], spread: usize) -> Option<usize> {
    if spread == 0 {
        return None;
    }
    (0..3).filter(|&axis| spread >> axis & 1 == 1 && size[axis] > 1).max_by_key(|&axis| size[axis])
}

#[inline(never)]
fn long_piece(size: [usize; 3], [long, spread]: [usize; 2], most: usize) -> [usize; 3] {
    // A grid path needs a vector of columns, and some rows to share its work between.
    let (mut piece, planes) = ([1; 3], if spread & 0b100 == 0 { 1 } else { 8 });
    for (axis, limit) in
        [(0, 16), (1, 16), (2, planes), (long, most), (0, most), (1, most), (2, most)]
    {
        let others = piece.iter().product::<usize>() / piece[axis];
        let room = (most / others).min(limit);
        piece[axis] = size[axis].clamp(1, 1 << room.ilog2()).max(piece[axis]);
    }
    piece
}

/// Calls `work` on pieces of the slab, each with its first index and room for `buffers` slices.
#[inline(never)]
pub(crate) fn for_each_piece<'a, T: Real, const D: usize>(
    slab: &Slab<'a, T, D>,
    [buffers, spread]: [usize; 2],
    work: &mut Work<'_, Slab<'a, T, D>, T>,
) {
    let most = longest(buffers, PIECE);
    with_space(slab.count().min(most) * buffers, &mut |space| {
        slab.for_each_piece(piece_size(slab, [buffers, spread]), &mut |first, piece| {
            work(first, piece, Scratch::new(space, piece.count()));
        });
    });
}

#[inline(always)]
pub(crate) fn point<T: Real, const D: usize>(
    link: &impl Link<T, D>,
    layers: &[Layer<T, D>],
    point: [T; D],
    mut sum: T,
    visit: &mut Visit<'_, T>,
) -> T {
    for layer in layers {
        let (mut value, mut sources) = ([T::ZERO], Sources::new(visit));
        with_point(
            &point,
            #[inline(always)]
            |points, scratch| {
                let (layer, sites) = (layer.with_amplitude(T::ONE), Sites::Points(points));
                link.values::<false>(&layer, &sites, &mut value, scratch, &mut sources);
            },
        );
        let reported = sources.reported;
        visit.report(|| link.profile_from(&reported));
        sum += value[0] * layer.amplitude();
    }
    sum
}

#[inline(always)]
pub(crate) fn many<T: Real, const D: usize>(
    link: &impl Link<T, D>,
    layers: &[Layer<T, D>],
    sites: &Sites<'_, T, D>,
    out: &mut [T],
) {
    let mut spread = 0;
    if let Sites::Slab(slab) = sites
        && !SMALL_STACK
        && slab.count() > PIECE / 4
    {
        let outline = link.own_outline();
        if let [layer] = layers
            && layer.amplitude() == T::ONE
            && slab.count() > PIECE
            && is_coarse(outline)
            && link.write_uncut(layer, slab, out)
        {
            return;
        }
        spread = outline.spread;
    }
    in_pieces([link.buffers(), spread.into()], layers, sites, out, &Linked(link));
}

#[inline(never)]
pub(crate) fn in_pieces<T: Real, const D: usize>(
    [buffers, spread]: [usize; 2],
    layers: &[Layer<T, D>],
    sites: &Sites<'_, T, D>,
    out: &mut [T],
    values: &dyn Values<T, D>,
) {
    let buffers = buffers + usize::from(layers.len() > 1);
    let sum_layers = |sites: &Sites<'_, T, D>, out: &mut [T], mut scratch: Scratch<'_, T>| {
        let terms = if layers.len() > 1 { scratch.take() } else { &mut [] };
        for (index, layer) in layers.iter().enumerate() {
            let into = if index == 0 { &mut *out } else { &mut *terms };
            values.write(&layer.with_amplitude(T::ONE), sites, into, scratch.lend());
            if index == 0 {
                scale::<true, T>(out, layer.amplitude());
            } else {
                add_scaled::<true, T>(out, layer.amplitude(), terms);
            }
        }
    };
    match sites {
        Sites::Points(points) => {
            for_each_stretch(*points, buffers, &mut |first, points, scratch| {
                sum_layers(&Sites::Points(points), &mut out[first..][..points[0].len()], scratch);
            })
        }
        // On a small chunk, cutting would take a quarter of the time.
        Sites::Slab(slab)
            if !SMALL_STACK && is_one_piece(slab.count(), buffers) && slab.is_packed() =>
        {
            let (sites, len) = (Sites::Slab(slab.packed()), slab.count());
            if len > 0 {
                with_space(len * buffers, &mut |space| {
                    sum_layers(&sites, &mut out[..len], Scratch::new(space, len))
                });
            }
        }
        Sites::Slab(slab) => {
            // Links write unbroken slices, so a piece with gaps is made apart and copied.
            let staged = !has_packed_pieces(slab, [buffers, spread]);
            let is_far = !SMALL_STACK && size_of_val(out) > BEYOND_NEAR_CACHE;
            for_each_piece(
                slab,
                [buffers + usize::from(staged), spread],
                &mut |first, piece, mut scratch| {
                    let (sites, out) = (Sites::Slab(piece.packed()), &mut out[first..]);
                    if staged {
                        let values = scratch.take();
                        if is_far {
                            piece.prefetch(out);
                        }
                        sum_layers(&sites, values, scratch);
                        piece.unpack(values, out);
                    } else {
                        sum_layers(&sites, &mut out[..piece.count()], scratch);
                    }
                },
            );
        }
    }
}

#[inline(always)]
pub(crate) fn point_gradient<T: Real, const D: usize>(
    link: &impl Differentiable<T, D>,
    layers: &[Layer<T, D>],
    point: [T; D],
    mut sum: (T, [T; D]),
    visit: &mut Visit<'_, T>,
) -> (T, [T; D]) {
    for layer in layers {
        let (mut value, mut slopes, mut sources) = ([T::ZERO], [T::ZERO; D], Sources::new(visit));
        with_point(
            &point,
            #[inline(always)]
            |points, scratch| {
                let out = Jet { values: &mut value, slopes: singles_mut(&mut slopes) };
                link.gradients::<false>(
                    &layer.with_amplitude(T::ONE),
                    points,
                    out,
                    scratch,
                    &mut sources,
                );
            },
        );
        let reported = sources.reported;
        visit.report(|| link.profile_from(&reported));
        sum.0 += value[0] * layer.amplitude();
        for axis in 0..D {
            sum.1[axis] += slopes[axis] * layer.amplitude();
        }
    }
    sum
}

#[inline(always)]
pub(crate) fn block_gradients<T: Real, const D: usize, L: Differentiable<T, D>>(
    link: &L,
    layer: &Layer<T, D>,
    points: [&[T]; D],
    out: Jet<'_, T, D>,
) {
    gradients_in_pieces(L::BUFFERS, layer, points, out, &Linked(link));
}

#[inline(never)]
pub(crate) fn gradients_in_pieces<T: Real, const D: usize>(
    buffers: usize,
    layer: &Layer<T, D>,
    points: [&[T]; D],
    mut out: Jet<'_, T, D>,
    gradients: &dyn Gradients<T, D>,
) {
    for_each_stretch(points, buffers, &mut |first, points, scratch| {
        let range = first..first + points[0].len();
        let mut slopes = reborrow(&mut out.slopes);
        for slopes in &mut slopes {
            *slopes = &mut core::mem::take(slopes)[range.clone()];
        }
        let part = Jet { values: &mut out.values[range], slopes };
        gradients.write(&layer.with_amplitude(T::ONE), points, part, scratch);
    });
    for values in out.slopes.into_iter().chain([out.values]) {
        scale::<true, T>(values, layer.amplitude());
    }
}
