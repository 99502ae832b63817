//! Sampling a noise at only some of a link's sites: a box within a slab, or a shorter list.

use noise_core::machinery::{Interval, Outline, Region, Slab};
use noise_core::{Layer, Noise, Real, stack_slice};
use noise_math::array::{empty_slices, from_fn};

use super::skipping::{Operands, Wanted};
use super::slices::reborrow;
use super::{Jet, Sites, sources};

/// Points that are gathered at a time.
const BATCH: usize = 256;
/// The fewest samples that repay the bounds of a noise.
const WORTH_BOUNDS: usize = 1024;
// In the units of `Outline`: looking at a site, and gathering one from a list and from a slab.
const LOOKING: u64 = 2;
const GATHERING: [u64; 2] = [20, 60];
/// What it costs to set out a smaller slab.
const TRIMMING: u64 = 2000;

/// A noise by the hooks that skipping needs, which lets that be compiled once.
pub(crate) trait Sampled<T: Real, const D: usize> {
    fn outlined(&self) -> Outline;
    fn bounded(&self, layer: &Layer<T, D>, region: &Region<T, D>) -> Interval<T>;
    fn write_values(&self, layer: &Layer<T, D>, sites: &Sites<'_, T, D>, out: &mut [T]);
}

impl<T: Real, const D: usize, N: Noise<T, D>> Sampled<T, D> for N {
    fn outlined(&self) -> Outline {
        self.outline()
    }

    fn bounded(&self, layer: &Layer<T, D>, region: &Region<T, D>) -> Interval<T> {
        self.layer_bounds(layer, region)
    }

    fn write_values(&self, layer: &Layer<T, D>, sites: &Sites<'_, T, D>, out: &mut [T]) {
        sources::many_values(self, layer, sites, out);
    }
}

/// Noises, and the sites at which a link wants them. A slab has no gaps.
pub(crate) struct AtSites<'a, T: Real, const D: usize> {
    pub(crate) noises: &'a [&'a dyn Sampled<T, D>],
    pub(crate) layer: &'a Layer<T, D>,
    pub(crate) sites: &'a Sites<'a, T, D>,
}

impl<T: Real, const D: usize> Operands<T> for AtSites<'_, T, D> {
    fn outline(&self, index: usize) -> Outline {
        self.noises[index].outlined()
    }

    fn is_quick(&self, index: usize) -> bool {
        let Outline { grid_cost, list_cost, .. } = self.outline(index);
        matches!(self.sites, Sites::Slab(_))
            && 8 * u64::from(grid_cost) < u64::from(list_cost) + GATHERING[1]
    }

    fn bounds(&mut self, index: usize) -> Interval<T> {
        match self.sites {
            Sites::Slab(slab) if slab.count() >= WORTH_BOUNDS => {
                self.noises[index].bounded(self.layer, &slab.region())
            }
            _ => Interval::all(),
        }
    }

    fn write(&mut self, index: usize, out: &mut [T]) {
        self.noises[index].write_values(self.layer, self.sites, out);
    }

    fn write_wanted(&mut self, index: usize, wanted: Wanted<'_, T>, out: &mut [T]) {
        if wanted.count == 0 {
            return out.fill(wanted.filler);
        }
        let (noise, outline, len) = (self.noises[index], self.outline(index), out.len());
        let in_list =
            |gathering: u64| wanted.count as u64 * (u64::from(outline.list_cost) + gathering);
        let on_grid = |count: usize| count as u64 * u64::from(outline.grid_cost);
        match self.sites {
            Sites::Points(_) if is_worth_gathering(outline, wanted) => {}
            Sites::Slab(slab)
                if !outline.is_flat::<D>()
                    && on_grid(len - wanted.count) > TRIMMING + len as u64 * LOOKING =>
            {
                let (first, part) = holding(slab, wanted);
                if on_grid(part.count()) <= in_list(GATHERING[1]) {
                    if part.count() < len {
                        out.fill(wanted.filler);
                    }
                    return noise.write_values(self.layer, &Sites::Slab(part), &mut out[first..]);
                }
            }
            _ => return self.write(index, out),
        }
        out.fill(wanted.filler);
        gathered(self.sites, wanted, &mut [out], &mut |points, parts| {
            noise.write_values(self.layer, &Sites::Points(points), parts[0]);
        });
    }
}

fn is_worth_gathering<T>(outline: Outline, wanted: Wanted<'_, T>) -> bool {
    let (cost, len) = (u64::from(outline.list_cost), wanted.lead.len() as u64);
    wanted.count as u64 * (cost + GATHERING[0]) + len * LOOKING < len * cost
}

/// The rows and planes that hold all the sites that are wanted, of which there must be one, and where those begin.
fn holding<'a, T: Real, const D: usize>(
    slab: &Slab<'a, T, D>,
    wanted: Wanted<'_, T>,
) -> (usize, Slab<'a, T, D>) {
    let ([xs, ys, zs], [columns, rows, planes]) = (slab.axes, slab.size());
    let is_wanted = |row: usize, plane: usize| {
        let line = &wanted.lead[(plane * rows + row) * columns..][..columns];
        line.iter().fold(false, |any, &lead| any | !wanted.idle.at(lead))
    };
    let span = |len: usize, is_wanted: &dyn Fn(usize) -> bool| {
        (0..len).find(|&index| is_wanted(index)).unwrap_or(0)
            ..(0..len).rfind(|&index| is_wanted(index)).map_or(0, |last| last + 1)
    };
    let deep = span(planes, &|plane| (0..rows).any(|row| is_wanted(row, plane)));
    let down = span(rows, &|row| deep.clone().any(|plane| is_wanted(row, plane)));
    (
        (deep.start * rows + down.start) * columns,
        Slab { axes: [xs, &ys[down], &zs[deep]], ..slab.packed() },
    )
}

/// Writes one noise's values and gradients at a list of points.
pub(crate) type Jets<'a, T, const D: usize> = dyn Fn([&[T]; D], Jet<'_, T, D>) + 'a;

/// Writes a noise's values and gradients where they are wanted, and leaves anything elsewhere.
#[inline(never)]
pub(crate) fn write_wanted_jets<T: Real, const D: usize>(
    (outline, jets): (Outline, &Jets<'_, T, D>),
    points: [&[T]; D],
    wanted: Wanted<'_, T>,
    out: &mut Jet<'_, T, D>,
) {
    // A gradient takes about twice as long as a value.
    if !is_worth_gathering(outline.times(2), wanted) {
        return jets(points, Jet { values: out.values, slopes: reborrow(&mut out.slopes) });
    }
    let mut parts: [&mut [T]; 5] = empty_slices();
    for (part, slice) in
        parts.iter_mut().zip(reborrow(&mut out.slopes).into_iter().chain([&mut *out.values]))
    {
        *part = slice;
    }
    gathered(&Sites::Points(points), wanted, &mut parts[..=D], &mut |points, parts| {
        let slopes = core::array::from_fn(|axis| core::mem::take(&mut parts[axis]));
        jets(points, Jet { values: parts[D], slopes });
    });
}

/// Writes some parts of the samples at a list of points.
type Parts<'a, T, const D: usize> = dyn FnMut([&[T]; D], &mut [&mut [T]]) + 'a;

/// Calls `sample` on lists of the sites that are wanted, and copies what it writes to their places.
#[inline(never)]
fn gathered<T: Real, const D: usize>(
    sites: &Sites<'_, T, D>,
    wanted: Wanted<'_, T>,
    outs: &mut [&mut [T]],
    sample: &mut Parts<'_, T, D>,
) {
    let most = wanted.count.clamp(1, BATCH);
    stack_slice!(space = aligned (D + outs.len()) * most, within 9 * BATCH);
    let (coordinates, results) = space.split_at_mut(D * most);
    let (mut places, mut next) = ([0_u32; BATCH], 0);
    while next < wanted.lead.len() {
        let mut count = 0;
        while count < most && next < wanted.lead.len() {
            // A branch here would be mispredicted.
            places[count] = next as u32;
            count += usize::from(!wanted.idle.at(wanted.lead[next]));
            next += 1;
        }
        if count == 0 {
            return;
        }
        let places = &places[..count];
        for (axis, list) in coordinates.chunks_mut(most).take(D).enumerate() {
            gather(sites, axis, places, list);
        }
        let mut parts: [&mut [T]; 5] = empty_slices();
        parts
            .iter_mut()
            .zip(results.chunks_mut(most))
            .for_each(|(part, room)| *part = &mut room[..count]);
        sample(from_fn(|axis| &coordinates[axis * most..][..count]), &mut parts);
        for (out, found) in outs.iter_mut().zip(results.chunks(most)) {
            places.iter().zip(found).for_each(|(&place, &value)| out[place as usize] = value);
        }
    }
}

fn gather<T: Real, const D: usize>(
    sites: &Sites<'_, T, D>,
    axis: usize,
    places: &[u32],
    list: &mut [T],
) {
    match sites {
        Sites::Points(points) => {
            list.iter_mut().zip(places).for_each(|(to, &place)| *to = points[axis][place as usize])
        }
        Sites::Slab(slab) if let Some(all) = slab.axes.get(axis) => {
            // Places rise, so a division is needed only where they come to another row.
            let (width, stride) =
                (slab.axes[0].len(), slab.size()[..axis].iter().product::<usize>());
            let (mut done, list) = (0, &mut list[..places.len()]);
            while let Some(&place) = places.get(done) {
                let first = place as usize / width * width;
                let row = &places[done..places.len().min(done + width)];
                let row = &row[..row.partition_point(|&place| (place as usize) < first + width)];
                let list = &mut list[done..][..row.len()];
                if axis == 0 {
                    list.iter_mut()
                        .zip(row)
                        .for_each(|(to, &place)| *to = all[place as usize - first]);
                } else {
                    list.fill(all[first / stride % all.len()]);
                }
                done += row.len();
            }
        }
        Sites::Slab(slab) => list.fill(slab.w),
    }
}
