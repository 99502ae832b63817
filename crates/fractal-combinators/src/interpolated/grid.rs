//! Interpolating on a grid, a box at a time. The source is sampled once at each lattice point of the box.

use noise_basis::machinery::{ArrayVec, Slab};
use noise_basis::{Layer, Real};
use noise_math::array::from_fn;
use noise_math::lanes::{self, Job, Lanes, Simd, one};

use super::{cell, lerp};
use crate::link::drive::{for_each_piece, in_pieces};
use crate::link::erased::values_by;
use crate::link::slices::{locate, view};
use crate::link::sparse::Sampled;
use crate::link::{Sites, with_space};

/// The most samples, and lattice lines, along one side of a box. With these it fits the scratch space.
const SAMPLES: usize = 64;
const LINES: usize = 17;
/// The most lines if there are two in w as well.
const LINES_IN_4D: usize = 13;

/// Neighbouring coordinates on one axis, and the lattice lines around them.
struct Side<T> {
    lines: ArrayVec<T, LINES>,
    /// For each coordinate: the place of its near line, and its share of the way to the next.
    samples: ArrayVec<(u8, T), SAMPLES>,
    /// If not, each coordinate has a line of its own.
    is_blended: bool,
}

impl<T: Real> Side<T> {
    /// Takes as many of the coordinates as `most` lines serve.
    #[inline(never)]
    fn of(coordinates: &[T], [frequency, spacing]: [T; 2], most: usize) -> Self {
        let (mut lines, mut samples) = (ArrayVec::<T, LINES>::new(), ArrayVec::new());
        let is_blended = spacing != T::ZERO;
        for at in coordinates.iter().take(SAMPLES).map(|&at| at * frequency) {
            let [near, far, share] = cell(one(at), spacing);
            let ends = [near.get(), far.get()];
            let new = match lines[..] {
                _ if !is_blended => &[at][..],
                [.., before, last] if [before, last] == ends => &[],
                [.., last] if last == ends[0] => &ends[1..],
                _ => &ends,
            };
            if lines.len() + new.len() > most - usize::from(!is_blended) {
                break;
            }
            lines.extend(new.iter().copied());
            samples.push(((lines.len() - 1 - usize::from(is_blended)) as u8, share.get()));
        }
        Self { lines, samples, is_blended }
    }

    /// Calls `work` on the sides that cover an axis, each with the place of its first sample.
    fn for_each(
        (coordinates, lattice, most): (&[T], [T; 2], usize),
        work: &mut dyn FnMut(usize, &Self),
    ) {
        let mut first = 0;
        while first < coordinates.len() {
            let side = Self::of(&coordinates[first..], lattice, most);
            work(first, &side);
            first += side.samples.len();
        }
    }
}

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
            for_each_piece(&corners, [D, 0], &mut |first, piece, mut scratch| {
                let points = locate::<true, T, D>(&Sites::Slab(piece), &located, &mut scratch);
                let out = &mut out[first..][..piece.count()];
                source.write_values(&located, &Sites::Points(view(&points)), out);
            });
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
    let fourth = Side::of(axes[3], lattice[3], LINES);
    let most = if fourth.is_blended { LINES_IN_4D } else { LINES };
    let along = |axis: usize| (axes[axis], lattice[axis], most);
    let mut fill_box = |first: usize, sides @ [xs, ys, zs]: [&Side<T>; 3]| {
        let count = xs.lines.len() * ys.lines.len() * zs.lines.len();
        let (corners, band) = (count * fourth.lines.len(), xs.samples.len() * ys.lines.len());
        with_space(3 * band + corners, &mut |space: &mut [T]| {
            let (bands, corners) = space[..3 * band + corners].split_at_mut(3 * band);
            for (part, &w) in corners.chunks_mut(count).zip(&fourth.lines) {
                sample([&xs.lines, &ys.lines, &zs.lines], w, part);
            }
            let (corners, beyond) = corners.split_at_mut(count);
            for (near, &far) in corners.iter_mut().zip(&*beyond) {
                *near = lerp(one(*near), one(far), one(fourth.samples[0].1)).get();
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

/// Fills a box from the values at its lattice points.
struct Blend<'a, T> {
    sides: [&'a Side<T>; 3],
    corners: &'a [T],
    /// Room for three bands. A band has a value for each column on each lattice line of y.
    bands: &'a mut [T],
    out: &'a mut [T],
    strides: [usize; 2],
}

/// Writes the band of a lattice plane.
#[inline(never)]
fn widen<T: Real>(xs: &Side<T>, plane: &[T], band: &mut [T]) {
    for (line, row) in plane.chunks(xs.lines.len()).zip(band.chunks_mut(xs.samples.len())) {
        if !xs.is_blended {
            row.copy_from_slice(line);
            continue;
        }
        for (out, &(near, share)) in row.iter_mut().zip(&xs.samples) {
            let near = usize::from(near);
            *out = lerp(one(line[near]), one(line[near + 1]), one(share)).get();
        }
    }
}

/// Blends two rows of a band into several of `out`, which begin so far apart.
#[inline(always)]
fn blend_rows<S: Simd>(
    [near, far]: [&[S::Real]; 2],
    samples: &[(u8, S::Real)],
    (out, stride): (&mut [S::Real], usize),
) {
    let (width, mut first) = (near.len(), 0);
    while first < width {
        // The last vector overlaps the one before, so that it is whole.
        let (at, len) = (first.min(width.saturating_sub(S::LEN)), S::LEN.min(width));
        let (near, far) = (Lanes::<S>::load_some(&near[at..]), Lanes::load_some(&far[at..]));
        for (row, &(_, share)) in samples.iter().enumerate() {
            lerp(near, far, Lanes::splat(share)).store_some(&mut out[row * stride + at..][..len]);
        }
        first += S::LEN;
    }
}

impl<T: Real> Job<T> for Blend<'_, T> {
    type Output = ();
    const AVX512: bool = false;

    #[inline(always)]
    fn run<S: Simd<Real = T, Part = S>>(self) {
        let Self { sides: [xs, ys, zs], corners, bands, out, strides } = self;
        let (width, area) = (xs.samples.len(), xs.lines.len() * ys.lines.len());
        let (between, bands) = bands.split_at_mut(bands.len() / 3);
        let ((mut near, mut far), mut held) = (bands.split_at_mut(between.len()), None);
        for (plane, &(line, share)) in zs.samples.iter().enumerate() {
            let line = usize::from(line);
            if held != Some(line) {
                if zs.is_blended && held.map(|held| held + 1) == Some(line) {
                    core::mem::swap(&mut near, &mut far);
                } else {
                    widen(xs, &corners[line * area..], near);
                }
                if zs.is_blended {
                    widen(xs, &corners[(line + 1) * area..], far);
                }
                held = Some(line);
            }
            if zs.is_blended {
                blend_rows::<S>([near, far], &[(0, share)], (between, 0));
            }
            let band: &[T] = if zs.is_blended { between } else { near };
            let mut first = plane * strides[1];
            for cell in ys.samples.chunk_by(|a, b| a.0 == b.0) {
                let (near, rest) = band[usize::from(cell[0].0) * width..].split_at(width);
                if ys.is_blended {
                    blend_rows::<S>([near, &rest[..width]], cell, (&mut out[first..], strides[0]));
                } else {
                    out[first..][..width].copy_from_slice(near);
                }
                first += cell.len() * strides[0];
            }
        }
    }
}
