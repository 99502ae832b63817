//! Boxes of a grid, and where their samples go.

use noise_math::array::from_fn;
use noise_math::{Real, lanes};

use super::{Interval, Region, SMALL_STACK};
use crate::{Tile, stack_slice};

/// Every triple of some x, y and z, with any w fixed. An axis that the grid lacks has one value.
#[derive(Clone, Copy, Debug)]
pub struct Slab<'a, T, const D: usize> {
    /// The x of each column, the y of each row and the z of each plane.
    pub axes: [&'a [T]; 3],
    /// The fourth coordinate.
    pub w: T,
    /// How far apart rows, and planes, begin in the output.
    pub strides: [usize; 2],
}

/// Where values are wanted.
#[derive(Clone, Copy, Debug)]
pub enum Sites<'a, T, const D: usize> {
    /// One slice for each axis.
    Points([&'a [T]; D]),
    /// Part of a grid.
    Slab(Slab<'a, T, D>),
}

impl<T: Real, const D: usize> Sites<'_, T, D> {
    /// How many there are.
    #[inline(always)]
    pub fn count(&self) -> usize {
        match self {
            Self::Points(points) => points[0].len(),
            Self::Slab(slab) => slab.count(),
        }
    }
}

/// Writes the values at a list of points.
type Sampler<'a, T, const D: usize> = dyn FnMut([&[T]; D], &mut [T]) + 'a;

impl<'a, T: Real, const D: usize> Slab<'a, T, D> {
    /// The number of columns, rows and planes.
    #[inline(always)]
    pub fn size(&self) -> [usize; 3] {
        [self.axes[0].len(), self.axes[1].len(), self.axes[2].len()]
    }

    /// The number of samples.
    #[inline(always)]
    pub fn count(&self) -> usize {
        self.axes[0].len() * self.axes[1].len() * self.axes[2].len()
    }

    /// The box that holds its samples.
    #[inline]
    pub fn region(&self) -> Region<T, D> {
        from_fn(|axis| {
            self.axes.get(axis).map_or(Interval::at(self.w), |all| Interval::around(all))
        })
    }

    /// The same samples, stored with no gaps.
    #[inline(always)]
    #[must_use]
    pub fn packed(self) -> Self {
        let [columns, rows, _] = self.size();
        Self { strides: [columns, columns * rows], ..self }
    }

    /// Whether the samples are stored with no gaps.
    #[inline]
    pub fn is_packed(&self) -> bool {
        let ([_, rows, planes], packed) = (self.size(), self.packed().strides);
        (rows <= 1 || self.strides[0] == packed[0]) && (planes <= 1 || self.strides[1] == packed[1])
    }

    /// The largest piece of at most `most` samples, and no wider than `widest` unless it has every row.
    #[inline]
    pub fn piece_size(&self, most: usize, widest: usize) -> [usize; 3] {
        let [columns, rows, planes] = from_fn(|axis| self.axes[axis].len().max(1));
        let width = columns.min(widest.max(most / rows)).min(most);
        let height = rows.min(most / width);
        [width, height, planes.min(most / (width * height))]
    }

    /// Calls `work` on pieces of at most this size, each with the place of its first sample.
    #[inline(never)]
    pub fn for_each_piece(&self, size: [usize; 3], work: &mut dyn FnMut(usize, Self)) {
        for (back, zs) in self.axes[2].chunks(size[2]).enumerate() {
            for (down, ys) in self.axes[1].chunks(size[1]).enumerate() {
                let first = back * size[2] * self.strides[1] + down * size[1] * self.strides[0];
                for (across, xs) in self.axes[0].chunks(size[0]).enumerate() {
                    work(first + across * size[0], Self { axes: [xs, ys, zs], ..*self });
                }
            }
        }
    }

    /// Each plane, with the place of its first sample.
    #[inline]
    pub fn tiles(&self) -> impl Iterator<Item = (usize, Tile<'a, T, D>)> {
        let Self { axes: [xs, ys, zs], w, strides } = *self;
        zs.iter().enumerate().map(move |(plane, &z)| {
            let fixed = from_fn(|axis| [T::ZERO, T::ZERO, z, w][axis.min(3)]);
            (plane * strides[1], Tile::new(xs, ys, fixed))
        })
    }

    /// Writes one coordinate of every sample, times `factor`, with no gaps.
    #[inline(always)]
    pub fn write_axis(&self, axis: usize, factor: T, out: &mut [T]) {
        write_axis(self.axes, self.w, axis, factor, &mut out[..self.count()]);
    }

    /// Asks for its places in `out`, which a later [`unpack`](Self::unpack) would wait for row by row.
    #[inline(always)]
    pub fn prefetch(&self, out: &[T]) {
        prefetch_box(self.size(), out, self.strides);
    }

    /// Copies values that have no gaps to their places in `out`.
    #[inline(always)]
    pub fn unpack(&self, values: &[T], out: &mut [T]) {
        copy_box(self.size(), (values, self.packed().strides), (out, self.strides));
    }

    /// Fills the slab by calling `sample` on lists of its points.
    #[inline(never)]
    pub fn by_blocks(&self, out: &mut [T], sample: &mut Sampler<'_, T, D>) {
        const BLOCK: usize = if SMALL_STACK { 16 } else { 1024 };
        let most = self.count().clamp(1, BLOCK);
        stack_slice!(space = aligned (D + 1) * most, within 5 * BLOCK);
        let (values, coordinates) = space.split_at_mut(most);
        self.for_each_piece(self.piece_size(most, most), &mut |first, piece| {
            for (axis, coordinates) in coordinates.chunks_mut(most).enumerate() {
                piece.write_axis(axis, T::ONE, coordinates);
            }
            let (len, out) = (piece.count(), &mut out[first..]);
            let points = from_fn(|axis| &coordinates[axis * most..][..len]);
            if piece.is_packed() {
                sample(points, &mut out[..len]);
            } else {
                sample(points, &mut values[..len]);
                piece.unpack(values, out);
            }
        });
    }
}

#[inline(never)]
fn write_axis<T: Real>([xs, ys, zs]: [&[T]; 3], w: T, axis: usize, factor: T, out: &mut [T]) {
    let (width, area) = (xs.len().max(1), (xs.len() * ys.len()).max(1));
    let mut known = match axis {
        0 => {
            out.iter_mut().zip(xs).for_each(|(to, &x)| *to = x * factor);
            width
        }
        1 => {
            out.chunks_mut(width).zip(ys).for_each(|(row, &y)| row.fill(y * factor));
            area
        }
        2 => return out.chunks_mut(area).zip(zs).for_each(|(plane, &z)| plane.fill(z * factor)),
        _ => return out.fill(w * factor),
    };
    while known < out.len() {
        let more = known.min(out.len() - known);
        out.copy_within(..more, known);
        known += more;
    }
}

/// The size of the fewest pieces of at most `most` that cover `len`, with no sliver at the end.
#[inline(always)]
pub fn even_share(len: usize, most: usize) -> usize {
    if SMALL_STACK || len <= most { len.min(most) } else { len.div_ceil(len.div_ceil(most)) }
}

#[inline(never)]
fn prefetch_box<T>([columns, rows, planes]: [usize; 3], out: &[T], strides: [usize; 2]) {
    for plane in 0..planes {
        for row in 0..rows {
            let first = out.as_ptr().wrapping_add(plane * strides[1] + row * strides[0]);
            for column in (0..columns).step_by(lanes::CACHE_LINE / size_of::<T>()) {
                lanes::prefetch(first.wrapping_add(column));
            }
        }
    }
}

/// Copies a box of values between two layouts, each given by its strides of rows and of planes.
#[inline(never)]
fn copy_box<T: Real>(
    [columns, rows, planes]: [usize; 3],
    (from, from_strides): (&[T], [usize; 2]),
    (to, to_strides): (&mut [T], [usize; 2]),
) {
    macro_rules! each_row {
        (|$from:ident, $to:ident| $copy:expr) => {
            for plane in 0..planes {
                let (from, to) =
                    (&from[plane * from_strides[1]..], &mut to[plane * to_strides[1]..]);
                for row in 0..rows {
                    let $from = &from[row * from_strides[0]..][..columns];
                    let $to = &mut to[row * to_strides[0]..][..columns];
                    $copy;
                }
            }
        };
    }
    /// From `N` to `2N` values are two moves that overlap, which beats a call to `memcpy`.
    #[inline(always)]
    fn ends<T: Real, const N: usize>(from: &[T], to: &mut [T]) {
        let rest = from.len() - N;
        to[..N].copy_from_slice(&from[..N]);
        to[rest..][..N].copy_from_slice(&from[rest..]);
    }
    match if SMALL_STACK { 0 } else { columns } {
        1 => each_row!(|from, to| to[0] = from[0]),
        2..4 => each_row!(|from, to| ends::<T, 2>(from, to)),
        4..=8 => each_row!(|from, to| ends::<T, 4>(from, to)),
        9..=16 => each_row!(|from, to| ends::<T, 8>(from, to)),
        _ => each_row!(|from, to| to.copy_from_slice(from)),
    }
}
