//! Worley's cells, their edges and their features, on grids and on lists of neighbouring points.
//!
//! The features around a patch are found once, and listed in the order of their distance from its box. Its samples
//! then meet only the first few. A search does not depend on the order or the losers, so the bits are those of a full one.

use core::marker::PhantomData;

use noise_core::machinery::{ArrayVec, Sites, room};
use noise_math::Real;
use noise_math::array::from_fn;
use noise_math::lanes::{self, Job, Lanes, One, Pair, Simd, Words, one, unrolled};

use super::found::Found;
use super::geometry::{Geometry, Neighbour, Place};
use super::measure::Measure;
use super::search::{self, Wanted};
use super::{Nearest, Norm, WorleyOutput};
use crate::bases::hash::Hash;
use crate::routes::formula::{Jets, Sum};
use crate::routes::patch::{self, VECTORS, least};
use crate::routes::widths::HAS_SWEEP;

/// The most features in a list.
const MOST: usize = 96;

/// Writes what it can, and says how much. Given an output for each axis, it writes where the nearest features lie.
#[inline(always)]
pub(super) fn write<H: Hash, T: Real, const D: usize>(
    sum: &Sum<'_, T, D>,
    sites: &Sites<'_, T, D>,
    outs: &mut [&mut [T]],
) -> usize {
    #[inline(never)]
    fn dispatch<H: Hash, T: Real, const D: usize>(job: Write<'_, '_, H, T, D>) -> usize {
        lanes::run(job)
    }
    if const { HAS_SWEEP && (D == 2 || D == 3) }
        && sum
            .layers
            .first()
            .is_some_and(|layer| patch::suits(sites, layer, if D == 2 { 0.11 } else { 0.2 }))
    {
        dispatch(Write { sum, sites, outs, hash: PhantomData::<H> })
    } else {
        0
    }
}

struct Write<'a, 'b, H, T, const D: usize> {
    sum: &'a Sum<'a, T, D>,
    sites: &'a Sites<'a, T, D>,
    outs: &'a mut [&'b mut [T]],
    hash: PhantomData<H>,
}

impl<H: Hash, T: Real, const D: usize> Job<T> for Write<'_, '_, H, T, D> {
    type Output = usize;
    const AVX512: bool = !T::IS_DOUBLE;
    const SSE2: bool = false;

    #[inline(always)]
    fn run<S: Simd<Real = T, Part = S>>(self) -> usize {
        if const { S::LEN == 1 } {
            0
        } else if const { D == 2 } {
            self.run_on::<Pair<S>>()
        } else {
            self.run_on::<S>()
        }
    }
}

impl<H: Hash, T: Real, const D: usize> Write<'_, '_, H, T, D> {
    #[inline(always)]
    fn run_on<S: Simd<Real = T>>(self) -> usize {
        let Self { sum, sites, outs, .. } = self;
        let (cells, fold, count) = (sum.options.cells, *sum.fold, outs.len());
        if cells.norm == Norm::Minkowski {
            return 0;
        }
        let samples =
            if patch::suits(sites, &sum.layers[sum.layers.len() - 1], 0.05) { 512 } else { 256 };
        let wanted = if count > 1 { Wanted::Position } else { Wanted::Value };
        let list = &mut room();
        patch::for_each::<T, S, D>(
            (sites, VECTORS.min(samples / S::LEN)),
            outs,
            #[inline(always)]
            |patch, tallies| {
                let (points, mut steps) = (&mut room::<_, VECTORS>(), fold.steps());
                patch.for_each_point(
                    #[inline(always)]
                    |point| points.push(point),
                );
                for (index, layer) in sum.layers.iter().enumerate() {
                    let setup = sum.setup::<Nearest<H>>(layer);
                    let (measure, step) = (
                        Measure::<S, D, H>::new(cells, setup.lanes()),
                        steps.next(setup.octave.share),
                    );
                    let corners = patch.corners(setup.octave.frequency);
                    let corners =
                        corners.map(|at| from_fn(|axis| at[axis] * setup.octave.frequency[axis]));
                    let sure_within = shortlist(
                        &Measure::<S::Part, D, H>::new(cells, setup.lanes()),
                        corners,
                        list,
                    );
                    let sure_within = Lanes::splat(sure_within.to_array()[0]);
                    for (vector, &point) in points.iter().enumerate() {
                        let (value, feature) =
                            match among(&measure, (list, sure_within), point, wanted) {
                                Some(found) => found,
                                None => search::evaluate(measure, point, wanted),
                            };
                        if wanted == Wanted::Value {
                            fold.add_to(step, value, (&mut tallies[vector], index == 0));
                        } else {
                            unrolled!(axis < D => { tallies[vector * D + axis].sum = feature[axis]; });
                        }
                    }
                }
            },
        )
    }
}

#[derive(Clone, Copy)]
struct Feature<T, const D: usize> {
    /// The least key that it has anywhere in the patch.
    key: T,
    hash: u32,
    /// Its cell's centre, in cells, and its displacement from that.
    centre: [T; D],
    moved: [T; D],
    position: [T; D],
}

/// The offset from a coordinate, in cells, to a feature. It rounds as in a search, and falls as the coordinate rises.
#[inline(always)]
fn offset<S: Simd, const D: usize>(
    geometry: &Geometry<'_, S, D>,
    at: Lanes<S>,
    [centre, moved]: [Lanes<S>; 2],
) -> Lanes<S> {
    (centre - at) * Lanes::splat(geometry.cells.units_per_cell) + moved
}

/// Lists the features that can matter in a box, and gives the least key of any in a farther cell. That is 0, and the
/// list empty, if the box is too large to gain by it.
#[inline(always)]
fn shortlist<T: Real, S: Simd<Real = T>, const D: usize>(
    measure: &Measure<'_, S, D, impl Hash>,
    [low, high]: [[T; D]; 2],
    list: &mut ArrayVec<Feature<T, D>, MOST>,
) -> Lanes<S> {
    let (zero, half) = (Lanes::number(0.0), Lanes::number(0.5));
    let is_edge = measure.cells.output == WorleyOutput::Edge;
    let margin = 1 + usize::from(D == 2 || is_edge || measure.cells.norm == Norm::Manhattan);
    // A cell that a coordinate only touches may be left out.
    let cell = |at: T| (one(at) - Lanes::number(0.5)).nearest().get();
    let ([mut first, mut sides], mut count, mut met, mut fits) = ([low; 2], T::ONE, T::ONE, true);
    unrolled!(axis < D => {
        first[axis] = cell(low[axis]) - T::from_i32(margin as i32);
        sides[axis] = cell(high[axis]) + T::from_i32(margin as i32 + 1) - first[axis];
        (count, met) = (count * sides[axis], met * (high[axis] - low[axis] + T::from_f32(1.4)));
        fits &= low[axis] <= high[axis] && measure.octave.neighbours_agree(axis, Lanes::splat(low[axis] + low[axis])).all();
    });
    list.clear();
    if !(fits && met < T::from_i32(if D == 2 { 16 } else { 40 })) {
        return zero;
    }
    let sure_within = measure.least_key_from(2 * margin, &Place { corner: zero, beyond: zero });
    // A first pass finds how far the nearest feature can be. An edge may be with one that is much farther.
    let mut limit = sure_within;
    for is_listing in [false, true].into_iter().skip(is_edge.into()) {
        let mut done = T::ZERO;
        while done < count {
            let (mut index, mut cells) = (
                Lanes::counting() + Lanes::splat(done),
                [Neighbour { line: Words::splat(0), centre: zero }; D],
            );
            let [mut centres, mut nearest, mut farthest] = [[zero; D]; 3];
            for axis in 0..D {
                let later = if axis + 1 < D {
                    ((index + half) * Lanes::splat(T::ONE / sides[axis]) - half).nearest()
                } else {
                    zero
                };
                let cell = Lanes::splat(first[axis]) + (index - later * Lanes::splat(sides[axis]));
                cells[axis].line = measure.line(axis, cell);
                (centres[axis], index) = (cell + half, later);
            }
            let (moved, hash) = measure.feature::<false>(cells);
            unrolled!(axis < D => {
                let most = offset(measure, Lanes::splat(low[axis]), [centres[axis], moved[axis]]);
                let least = offset(measure, Lanes::splat(high[axis]), [centres[axis], moved[axis]]);
                (nearest[axis], farthest[axis]) = (least.greater(most.lesser(zero)), most.greater(-least));
            });
            let keys = measure.key(if is_listing { nearest } else { farthest });
            let mut wanted = if is_listing { keys.le(limit).bits() } else { 0 };
            limit = if is_listing { limit } else { limit.lesser(Lanes::splat(least(keys))) };
            while wanted != 0 {
                let lane = wanted.trailing_zeros() as usize % S::LEN;
                let mut feature = Feature {
                    key: keys.to_array()[lane],
                    hash: 0,
                    centre: low,
                    moved: low,
                    position: low,
                };
                feature.hash =
                    Words::<One<T>>::get(one(hash.carried().to_array()[lane]).to_words());
                unrolled!(axis < D => {
                    (feature.centre[axis], feature.moved[axis]) = (centres[axis].to_array()[lane], moved[axis].to_array()[lane]);
                    feature.position[axis] = measure.position_in(axis, centres[axis] - half, moved[axis]).to_array()[lane];
                });
                if !insert(list, feature) {
                    return zero;
                }
                wanted &= wanted - 1;
            }
            done += T::from_i32(S::LEN as i32);
        }
    }
    sure_within
}

/// Puts a feature in its place, if there is room.
#[inline(always)]
fn insert<T: Real, const D: usize>(
    list: &mut ArrayVec<Feature<T, D>, MOST>,
    feature: Feature<T, D>,
) -> bool {
    let mut place = list.len();
    if list.try_push(feature).is_err() {
        list.clear();
        return false;
    }
    while place > 0 && feature.key < list[place - 1].key {
        (list[place], place) = (list[place - 1], place - 1);
    }
    list[place] = feature;
    true
}

/// What a search would find, unless a feature that is not listed could matter.
#[inline(always)]
fn among<S: Simd, const D: usize>(
    geometry: &Geometry<'_, S, D>,
    shortlist: (&[Feature<S::Real, D>], Lanes<S>),
    point: [Lanes<S>; D],
    wanted: Wanted,
) -> Option<Jets<S, D>> {
    // With an output that it knows, the compiler leaves only the search for the nearest.
    let mut nearest = *geometry;
    nearest.cells.output = WorleyOutput::F1;
    let found = &mut Found::new(&nearest, Lanes::number(0.0), true);
    if wanted == Wanted::Position {
        consider(geometry, shortlist, (point, wanted), found)?;
        return Some((point[0], found.nearest().0));
    }
    consider(geometry, shortlist, (point, wanted), found)?;
    if found.looks_again(geometry, false) {
        consider(geometry, shortlist, (point, wanted), found)?;
    }
    Some((found.value(geometry), point))
}

/// If a position is wanted, that is found in place of an offset.
#[inline(always)]
fn consider<S: Simd, const D: usize>(
    geometry: &Geometry<'_, S, D>,
    (list, sure_within): (&[Feature<S::Real, D>], Lanes<S>),
    (point, wanted): ([Lanes<S>; D], Wanted),
    found: &mut Found<S, D>,
) -> Option<()> {
    for feature in list {
        if found.horizon().lt(Lanes::splat(feature.key)).all() {
            break;
        }
        let mut way = point;
        unrolled!(axis < D => {
            let place = [Lanes::splat(feature.centre[axis]), Lanes::splat(feature.moved[axis])];
            way[axis] = offset(geometry, point[axis] * geometry.octave.frequency[axis], place);
        });
        let key = geometry.key(way);
        if wanted == Wanted::Position {
            unrolled!(axis < D => { way[axis] = Lanes::splat(feature.position[axis]); });
        }
        found.consider(key, Words::splat(feature.hash), way);
    }
    found.horizon().lt(sure_within).all().then_some(())
}
