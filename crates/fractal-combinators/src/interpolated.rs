//! A noise that is sampled on a coarse lattice, and blended between its points.

mod blend;
mod grid;
mod side;

use noise_core::machinery::{SMALL_STACK, Slab};
use noise_core::{Error, Layer, Noise, Profile, Real, Source, Usage};
use noise_math::array::{empty_slices, from_fn};
use noise_math::lanes::{Lanes, Simd, one};

use crate::axes::PerAxis;
use crate::link::checks::moved;
use crate::link::formulas::floor;
#[cfg(feature = "_record")]
use crate::link::recorded::{self, Point, Recorded};
use crate::link::slices::{coordinates, each, scale, view};
use crate::link::{
    Differentiable, Interval, Jet, Link, Outline, Region, Scratch, Sites, Sources, drive, hooks,
};

/// The axes from the last to be blended to the first, on every path. It lets a grid end with whole rows.
const ORDER: [usize; 4] = [1, 2, 0, 3];

/// A noise blended between the points of a lattice. Made by [`interpolated`](crate::Compose::interpolated).
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Interpolated<N> {
    pub(crate) source: N,
    pub(crate) spacing: PerAxis,
}

/// The lattice lines on both sides of a coordinate, and its share of the way between them.
#[inline(always)]
fn cell<S: Simd>(at: Lanes<S>, spacing: S::Real) -> [Lanes<S>; 3] {
    let (spacing, unit) = (Lanes::splat(spacing), Lanes::number(1.0));
    let cells = at / spacing;
    // Adding 0 gives the line at the origin one sign, from whichever side it is reached.
    let whole = floor(cells) + Lanes::number(0.0);
    // Under 1, a blend cannot round past its far end.
    let most = Lanes::splat(S::Real::ONE - S::Real::EPSILON);
    [whole * spacing, (whole + unit) * spacing, most.lesser(cells - whole)]
}

#[inline(always)]
fn lerp<S: Simd>(near: Lanes<S>, far: Lanes<S>, share: Lanes<S>) -> Lanes<S> {
    near + (far - near) * share
}

impl<N> Interpolated<N> {
    /// It is stretched so that a period holds a whole number of cells.
    #[inline]
    fn spacing<T: Real, const D: usize>(&self, layer: &Layer<T, D>) -> [T; D] {
        let (given, period) = (self.spacing.get::<T, D>(), layer.period());
        from_fn(|axis| match given[axis] != T::ZERO && period[axis] != T::ZERO {
            true => period[axis] / (period[axis] / given[axis]).round_ties_even().greater(T::ONE),
            false => given[axis],
        })
    }
}

impl<N: Source> Source for Interpolated<N> {
    #[inline]
    fn check(&self, usage: Usage) -> Result<(), Error> {
        self.spacing.check("interpolated", usage, |spacing| {
            spacing.check("spacing", 0.0..=1e30, "from 0 to 1e30")
        })?;
        self.source.check(usage)
    }
}

/// Writes the source's values at some points, and then any slopes that there are slices for.
type Corners<'a, T, const D: usize> = dyn FnMut([&[T]; D], &mut [&mut [T]]) + 'a;

/// The cells that hold a list of points. On an axis that is left alone, the near line is the coordinate.
struct Cells<'a, T, const D: usize> {
    spacing: [T; D],
    near: [&'a mut [T]; D],
    far: [&'a mut [T]; D],
    shares: [&'a mut [T]; D],
}

impl<'a, T: Real, const D: usize> Cells<'a, T, D> {
    #[inline]
    fn of<const MANY: bool>(
        (layer, sites): (&Layer<T, D>, &Sites<'_, T, D>),
        spacing: [T; D],
        scratch: &mut Scratch<'a, T>,
    ) -> Self {
        let (near, far, shares) =
            (scratch.take_array(), scratch.take_array(), scratch.take_array());
        for axis in 0..D {
            coordinates::<MANY, T, D>(sites, axis, layer.frequency()[axis], near[axis]);
            if spacing[axis] != T::ZERO {
                find_cells::<MANY, T>(spacing[axis], [near[axis], far[axis], shares[axis]]);
            }
        }
        Self { spacing, near, far, shares }
    }

    /// Blends `parts` along these axes, with the others at the lines of `corner`. Takes as many slices for each axis.
    #[inline(never)]
    fn blend<'c, const MANY: bool>(
        &'c self,
        (axes, mut corner): (&[usize], [&'c [T]; D]),
        sample: &mut Corners<'_, T, D>,
        parts: &mut [&mut [T]],
        mut scratch: Scratch<'_, T>,
    ) {
        let &[axis, ref inner @ ..] = axes else { return sample(corner, parts) };
        self.blend::<MANY>((inner, corner), sample, parts, scratch.lend());
        if axis >= D || self.spacing[axis] == T::ZERO {
            return;
        }
        let mut far: [&mut [T]; 5] = empty_slices();
        for part in 0..parts.len() {
            far[part] = scratch.take();
        }
        corner[axis] = self.far[axis];
        self.blend::<MANY>((inner, corner), sample, &mut far[..parts.len()], scratch);
        let [values, slopes @ ..] = parts else { return };
        for other in 0..slopes.len() {
            if other == axis {
                write_rates::<MANY, T>([values, far[0]], self.spacing[axis], slopes[axis]);
            } else {
                blend_into::<MANY, T>([far[1 + other], self.shares[axis]], slopes[other]);
            }
        }
        blend_into::<MANY, T>([far[0], self.shares[axis]], values);
    }
}

#[inline]
fn find_cells<const MANY: bool, T: Real>(spacing: T, lists: [&mut [T]; 3]) {
    each::<MANY, _, _, _>([], lists, move |[], [at, ..]| cell(at, spacing));
}

#[inline]
fn blend_into<const MANY: bool, T: Real>(given: [&[T]; 2], near: &mut [T]) {
    each::<MANY, _, _, _>(given, [near], |[far, share], [near]| [lerp(near, far, share)]);
}

#[inline]
fn write_rates<const MANY: bool, T: Real>(ends: [&[T]; 2], spacing: T, out: &mut [T]) {
    each::<MANY, _, _, _>(ends, [out], move |[near, far], _| [(far - near) / one(spacing)]);
}

#[cfg(feature = "_record")]
fn record<T: Real, const D: usize>(
    (axes, spacing): (&[usize], [T; D]),
    point: Point<T, D>,
    sample: &dyn Fn(Point<T, D>) -> Recorded<T>,
) -> Recorded<T> {
    let &[axis, ref inner @ ..] = axes else { return sample(point) };
    if axis >= D || spacing[axis] == T::ZERO {
        return record((inner, spacing), point, sample);
    }
    let [near, far, share] = cell(point[axis], spacing[axis]);
    let on_line = |line| {
        let mut corner = point;
        corner[axis] = line;
        record((inner, spacing), corner, sample)
    };
    lerp(on_line(near), on_line(far), share)
}

impl<T: Real, const D: usize, N: Noise<T, D>> Link<T, D> for Interpolated<N> {
    #[inline]
    fn buffers(&self) -> usize {
        4 * D
    }

    #[inline(always)]
    fn values<const MANY: bool>(
        &self,
        layer: &Layer<T, D>,
        sites: &Sites<'_, T, D>,
        out: &mut [T],
        mut scratch: Scratch<'_, T>,
        sources: &mut Sources<'_, '_, T, MANY>,
    ) {
        let cells = Cells::of::<MANY>((layer, sites), self.spacing(layer), &mut scratch);
        let sample: &mut Corners<'_, T, D> = &mut |corner, parts| {
            sources.values(&self.source, &layer.located(), &Sites::Points(corner), parts[0]);
        };
        cells.blend::<MANY>((&ORDER, view(&cells.near)), sample, &mut [out], scratch);
    }

    fn bounds_within(&self, layer: &Layer<T, D>, region: &Region<T, D>) -> Interval<T> {
        let spacing = self.spacing(layer);
        let corners = from_fn(|axis| {
            let side = region[axis].scaled(layer.frequency()[axis]);
            let line = |at: T, end: usize| cell(one(at), spacing[axis])[end].get();
            match spacing[axis] == T::ZERO {
                true => side,
                false => Interval::between(line(side.low, 0), line(side.high, 1)).after(side),
            }
        });
        let found = self.source.layer_bounds(&layer.located(), &corners);
        found.after(Interval::at(found.high - found.low))
    }

    #[inline]
    fn own_outline(&self) -> Outline {
        let (source, spacing) = (self.source.outline().shifted(), self.spacing.get::<T, D>());
        let blended = spacing.iter().filter(|&&spacing| spacing != T::ZERO).count();
        // Pieces that are one plane thick would each sample the lattice planes on both sides.
        let deep = if D > 2 && spacing[2 % D] != T::ZERO { source.axes & 0b100 } else { 0 };
        Outline {
            spread: source.spread | deep,
            grid_cost: source.list_cost.div_ceil(1 << (2 * blended)),
            ..source.times(1 << blended)
        }
    }

    #[cfg(feature = "_record")]
    fn record(&self, layer: &Layer<T, D>, point: Point<T, D>) -> Recorded<T> {
        let sample = |corner| self.source.record(&layer.located(), corner);
        record((&ORDER, self.spacing(layer)), recorded::locate(layer, point), &sample)
    }
}

impl<T: Real, const D: usize, N: Noise<T, D>> Differentiable<T, D> for Interpolated<N> {
    const BUFFERS: usize = D * (D + 4);

    #[inline(always)]
    fn gradients<const MANY: bool>(
        &self,
        layer: &Layer<T, D>,
        points: [&[T]; D],
        out: Jet<'_, T, D>,
        mut scratch: Scratch<'_, T>,
        sources: &mut Sources<'_, '_, T, MANY>,
    ) {
        let at = (layer, &Sites::Points(points));
        let cells = Cells::of::<MANY>(at, self.spacing(layer), &mut scratch);
        let sample: &mut Corners<'_, T, D> = &mut |corner, parts| {
            let [values, slopes @ ..] = parts else { return };
            // The source's own slopes show only along an axis that is left alone.
            if let Some(slopes) = slopes.first_chunk_mut()
                && cells.spacing.contains(&T::ZERO)
            {
                let jet = &mut Jet { values, slopes: crate::link::slices::reborrow(slopes) };
                sources.jets(&self.source, &layer.located(), corner, jet);
            } else {
                sources.values(&self.source, &layer.located(), &Sites::Points(corner), values);
            }
        };
        let mut parts: [&mut [T]; 5] = empty_slices();
        parts[0] = out.values;
        for (part, slopes) in parts[1..].iter_mut().zip(out.slopes) {
            *part = slopes;
        }
        cells.blend::<MANY>((&ORDER, view(&cells.near)), sample, &mut parts[..=D], scratch);
        for axis in 0..D {
            scale::<MANY, T>(parts[1 + axis], layer.frequency()[axis]);
        }
    }
}

impl<T: Real, const D: usize, N: Noise<T, D> + Source> Noise<T, D> for Interpolated<N> {
    hooks!(D: checked point block tile gradients);

    fn slab_values(&self, layers: &[Layer<T, D>], slab: &Slab<'_, T, D>, out: &mut [T]) {
        if const { SMALL_STACK } {
            drive::many(self, layers, &Sites::Slab(*slab), out);
        } else {
            grid::write_layers(&self.source, &|layer| self.spacing(layer), layers, slab, out);
        }
    }

    #[inline]
    fn check_layer(&self, layer: &Layer<T, D>) -> Result<(), Error> {
        self.source.check_layer(&moved(layer, self.spacing.get()))
    }

    #[inline]
    fn profile(&self) -> Profile<T> {
        self.source.profile()
    }
}
