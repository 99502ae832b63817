//! Cutting a grid, or a list of neighbouring points, into *patches*: so few samples that they meet few cells.
//!
//! A basis then works on those cells once for the patch, in place of once for each sample.

use noise_core::machinery::{Fold, Sites, Tally, refill, room};
use noise_math::Real;
use noise_math::array::from_fn;
use noise_math::lanes::{self, Lanes, Simd, unrolled};

use crate::Layer;

/// The most vectors in a patch, and the most components that are found together.
pub(crate) const VECTORS: usize = 32;
pub(crate) const COMPONENTS: usize = 3;
/// The fewest samples that repay the work on cells.
const FEWEST: usize = 64;

/// Some points of a list, or a box of a slab. It is at least a vector wide, and a slab's pair of registers is two rows.
pub(crate) struct Patch<'a, S: Simd, const D: usize> {
    axes: [&'a [S::Real]; D],
    is_list: bool,
    /// The least and the greatest coordinate on each axis. They may leave out NaN.
    ends: [[S::Real; 2]; D],
}

impl<T: Real, S: Simd<Real = T>, const D: usize> Patch<'_, S, D> {
    const PARTS: usize = S::LEN / S::Part::LEN;

    /// The corners of its box that come first and last in a lattice of these frequencies.
    #[inline(always)]
    pub(crate) fn corners(&self, frequency: [T; 4]) -> [[T; D]; 2] {
        let corner = |end: usize| {
            from_fn(|axis| self.ends[axis][end ^ usize::from(frequency[axis] < T::ZERO)])
        };
        [corner(0), corner(1)]
    }

    /// Calls `visit` with the first column of each vector of so many lanes. The last may go back over some.
    #[inline(always)]
    fn for_each_strip(&self, lanes: usize, mut visit: impl FnMut(usize)) {
        let (len, mut done) = (self.axes[0].len(), 0);
        while done < len {
            visit(done.min(len - lanes));
            done += lanes;
        }
    }

    #[inline(always)]
    fn planes(&self) -> &[T] {
        if D > 2 { self.axes[2 % D] } else { &self.axes[0][..1] }
    }

    /// Calls `visit`, which is compiled twice, on each vector of points.
    #[inline(always)]
    pub(crate) fn for_each_point(&self, mut visit: impl FnMut([Lanes<S>; D])) {
        let mut point = [Lanes::number(0.0); D];
        if self.is_list {
            return self.for_each_strip(S::LEN, #[inline(always)] |column| {
                unrolled!(axis < D => { point[axis] = Lanes::load(&self.axes[axis][column..]); });
                visit(point);
            });
        }
        self.for_each_strip(
            S::Part::LEN,
            #[inline(always)]
            |column| {
                point[0] = joined([Lanes::load(&self.axes[0][column..]); 2]);
                for &z in self.planes() {
                    unrolled!(axis < D / 3 => { point[(axis + 2) % D] = Lanes::splat(z); });
                    for ys in self.axes[1 % D].chunks(Self::PARTS) {
                        point[1 % D] =
                            joined([Lanes::splat(ys[0]), Lanes::splat(ys[ys.len() - 1])]);
                        visit(point);
                    }
                }
            },
        );
    }

    /// Calls `visit` with the places in the output of each vector's registers, in the same order.
    #[inline(always)]
    fn for_each_place(&self, strides: [usize; 2], mut visit: impl FnMut([usize; 2])) {
        if self.is_list {
            return self.for_each_strip(
                S::LEN,
                #[inline(always)]
                |column| visit([column, column + S::Part::LEN]),
            );
        }
        self.for_each_strip(
            S::Part::LEN,
            #[inline(always)]
            |column| {
                for plane in 0..self.planes().len() {
                    let mut first = plane * strides[1] + column;
                    for ys in self.axes[1 % D].chunks(Self::PARTS) {
                        visit([first, first + (ys.len() - 1) * strides[0]]);
                        first += Self::PARTS * strides[0];
                    }
                }
            },
        );
    }
}

/// The vector of these registers, or of the first.
#[inline(always)]
fn joined<S: Simd>(parts: [Lanes<S::Part>; 2]) -> Lanes<S> {
    let mut lanes = parts[0].to_array();
    parts[1].store(&mut lanes[S::Part::LEN..]);
    Lanes::load(&lanes)
}

/// Whether there are enough sites, and they lie less than `step` cells apart, judging by the first few.
#[inline(always)]
pub(crate) fn suits<T: Real, const D: usize>(
    sites: &Sites<'_, T, D>,
    layer: &Layer<T, D>,
    step: f32,
) -> bool {
    let are_near = |(axis, frequency): (&&[T], T)| {
        let way =
            axis.windows(2).take(4).fold(T::ZERO, |way, pair| way + (pair[1] - pair[0]).abs());
        way * frequency.abs() < T::from_f32(4.0 * step)
    };
    let axes: &[&[T]] = match sites {
        Sites::Points(points) => points,
        // Rows go in pairs.
        Sites::Slab(slab) if matches!(slab.axes[1].len(), 1 | 3 | 5) => return false,
        Sites::Slab(slab) => &slab.axes,
    };
    sites.count() >= FEWEST && axes.iter().zip(layer.frequency()).all(are_near)
}

/// Calls `work` on patches of at most so many vectors. It writes a tally for each vector and, within that, for
/// each of `outs`. Gives the number of points of a list, or of a slab's first columns, that have been written.
#[inline(always)]
pub(crate) fn for_each<T: Real, S: Simd<Real = T>, const D: usize>(
    (sites, vectors): (&Sites<'_, T, D>, usize),
    outs: &mut [&mut [T]],
    mut work: impl FnMut(&Patch<'_, S, D>, &mut [Tally<S>]),
) -> usize {
    let (all, size, strides, lanes): ([&[T]; D], _, _, _) = match sites {
        Sites::Points(points) => (*points, [points[0].len(), 1, 1], [0; 2], S::LEN),
        Sites::Slab(slab) => {
            (from_fn(|axis| slab.axes[axis]), slab.size(), slab.strides, S::Part::LEN)
        }
    };
    let ([width, rows, planes], is_list, parts) =
        (size, matches!(sites, Sites::Points(_)), S::LEN / lanes);
    // The last vector of a row goes back over some columns, unless a list would take the rest sooner.
    let goes_back =
        is_list || outs.len() > 1 || width.next_multiple_of(lanes) - width <= width / 12;
    let columns = if goes_back && width >= lanes { width } else { width - width % lanes };
    let down = rows.div_ceil(parts).min(16 / parts).min(vectors / planes.min(4));
    let depth = planes.min(vectors / down);
    let across = (vectors / (down * depth)).min(columns.div_ceil(lanes));
    let most = [across * lanes, down * parts, depth];

    let (blank, tallies) = (Fold::plain().begin(), &mut room::<_, { COMPONENTS * VECTORS }>());
    let (count, tallies) = (outs.len(), refill(tallies, blank, across * down * depth * outs.len()));
    let mut first = [0; 3];
    while columns > 0 && first[2] < planes {
        let start = [first[0].min(columns - lanes), first[1], first[2]];
        let mut patch = Patch { axes: all, is_list, ends: [[T::ZERO; 2]; D] };
        for axis in 0..D {
            let along = if is_list { 0 } else { axis };
            let end = [columns, rows, planes][along].min(first[along] + most[along]);
            patch.axes[axis] = &all[axis][start[along]..end];
            patch.ends[axis] = ends::<S::Part>(patch.axes[axis]);
        }
        work(&patch, tallies);
        for (component, out) in outs.iter_mut().enumerate() {
            let (out, mut next) =
                (&mut out[start[2] * strides[1] + start[1] * strides[0] + start[0]..], component);
            patch.for_each_place(strides, #[inline(always)] |places| {
                unrolled!(part < S::LEN / S::Part::LEN => {
                    tallies[next].sum.part(part).store(&mut out[places[part % 2]..]);
                    lanes::prefetch(out.as_ptr().wrapping_add(places[part % 2] + most[0] + S::Part::LEN - 1));
                });
                next += count;
            });
        }
        first = match first {
            [x, y, z] if x + most[0] < columns => [x + most[0], y, z],
            [_, y, z] if y + most[1] < rows => [0, y + most[1], z],
            [.., z] => [0, 0, z + depth],
        };
    }
    columns
}

#[inline(always)]
fn ends<S: Simd>(values: &[S::Real]) -> [S::Real; 2] {
    let ends = [S::Real::INFINITY, -S::Real::INFINITY];
    if values.len() < S::LEN {
        return values.iter().fold(ends, |[low, high], &at| [at.lesser(low), at.greater(high)]);
    }
    let (mut low, mut high, mut done) = (Lanes::<S>::splat(ends[0]), Lanes::<S>::splat(ends[1]), 0);
    while done < values.len() {
        let at = Lanes::load(&values[done.min(values.len() - S::LEN)..]);
        (low, high, done) = (at.lesser(low), at.greater(high), done + S::LEN);
    }
    [least(low), -least(-high)]
}

/// The least of a register's lanes, none of which is NaN.
#[inline(always)]
pub(crate) fn least<S: Simd>(mut values: Lanes<S>) -> S::Real {
    let lanes = Lanes::<S>::counting().biased_index();
    unrolled!(round < S::LEN.ilog2() as usize => {
        values = values.lesser(Lanes::pick(values.part(0), lanes ^ (1 << round)));
    });
    values.to_array()[0]
}
