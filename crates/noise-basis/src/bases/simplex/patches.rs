//! Simplex noise on grids, and on lists of neighbouring points.
//!
//! The skew ties every axis to the others, so each sample must be located alone. But a patch meets few cubes
//! of the lattice, and its samples pick their hashes from a register in place of computing them. The components
//! of a warp or a vector differ only in those hashes, so they share all the rest.

use core::marker::PhantomData;

use noise_core::machinery::{Fold, MOST_LAYERS, Sites, Step, Tally, engine::Octave, room};
use noise_math::Real;
use noise_math::array::{empty_slices, from_fn};
use noise_math::lanes::{self, Job, Lanes, Mask, One, Pair, Simd, Words, one, unrolled};

use super::cells::{Cells, Sides, locate};
use super::corners::{ByCorner, Corners};
use crate::bases::hash::{self, Hash, Strong};
use crate::routes::formula::{OctaveLanes, Sum};
use crate::routes::patch::{self, COMPONENTS, Patch, VECTORS};
use crate::routes::widths::{HAS_SWEEP, is_everyday};

#[inline(always)]
pub(super) fn write<H: Hash, const WIDE: bool, T: Real, const D: usize>(
    sum: &Sum<'_, T, D>,
    sites: &Sites<'_, T, D>,
    out: &mut [T],
) -> usize {
    if const { HAS_SWEEP && is_everyday::<T, D>() }
        && (1..=MOST_LAYERS).contains(&sum.layers.len())
        && usize::from(sum.fold.components) <= COMPONENTS
        && patch::suits(sites, &sum.layers[0], 0.5)
    {
        dispatch::<H, WIDE, T, D>(sum, sites, out)
    } else {
        0
    }
}

#[inline(never)]
fn dispatch<H: Hash, const WIDE: bool, T: Real, const D: usize>(
    sum: &Sum<'_, T, D>,
    sites: &Sites<'_, T, D>,
    out: &mut [T],
) -> usize {
    let octaves = &mut room::<_, MOST_LAYERS>();
    for layer in sum.layers {
        octaves.push(sum.setup::<Corners<H, WIDE>>(layer).octave);
    }
    let (mut outs, count) = (empty_slices::<T, COMPONENTS>(), usize::from(sum.fold.components));
    let len = if count > 1 { sites.count() } else { out.len() };
    outs.iter_mut().zip(out.chunks_mut(len)).for_each(|(out, part)| *out = part);
    lanes::run(Write::<H, WIDE, T, D> {
        sum,
        octaves,
        sites,
        outs: &mut outs[..count],
        hash: PhantomData,
    })
}

struct Write<'a, 'b, H, const WIDE: bool, T, const D: usize> {
    sum: &'a Sum<'a, T, D>,
    /// Those of one component after another.
    octaves: &'a [Octave<T>],
    sites: &'a Sites<'a, T, D>,
    outs: &'a mut [&'b mut [T]],
    hash: PhantomData<H>,
}

impl<H: Hash, const WIDE: bool, T: Real, const D: usize> Job<T> for Write<'_, '_, H, WIDE, T, D> {
    type Output = usize;
    const SSE2: bool = false;

    #[inline(always)]
    fn run<S: Simd<Real = T, Part = S>>(self) -> usize {
        if const { !S::PICKS || S::LEN == 1 } {
            0
        } else if const { D == 2 || (!WIDE && S::LEN == 16) } {
            self.run_on::<Pair<S>>()
        } else {
            self.run_on::<S>()
        }
    }
}

impl<H: Hash, const WIDE: bool, T: Real, const D: usize> Write<'_, '_, H, WIDE, T, D> {
    #[inline(always)]
    fn run_on<S: Simd<Real = T>>(self) -> usize {
        let Self { sum, octaves, sites, outs, .. } = self;
        let (fold, count) = (*sum.fold, octaves.len() / outs.len());
        let is_coarse = patch::suits(sites, &sum.layers[count - 1], 1.0 / 48.0);
        let most = if D == 2 { VECTORS } else { VECTORS * S::Part::LEN / S::LEN };
        patch::for_each::<T, S, D>(
            (sites, if is_coarse { most } else { most / 2 }),
            outs,
            #[inline(always)]
            |patch, tallies| {
                let mut steps = fold.steps();
                for index in 0..count {
                    let octave = &octaves[index];
                    let window = Window::<S, D, H, WIDE>::around(patch, octave);
                    let tables = &mut room::<_, COMPONENTS>();
                    for own in octaves[index..].iter().step_by(count) {
                        tables.push(window.table(&OctaveLanes::of(own)));
                    }
                    window.add(
                        (patch, &OctaveLanes::of(octave)),
                        tables,
                        (&fold, steps.next(octave.share), index == 0),
                        tallies,
                    );
                }
            },
        )
    }
}

/// What the registers of a table hold.
#[derive(Clone, Copy, PartialEq)]
enum Holding {
    /// For a cube in each lane, the places of the gradients that can count there.
    Cubes,
    /// For a cube in each lane, on each axis by itself, the hashes of its sides.
    Sides,
    /// The octave's keys, since the patch meets too many cubes.
    Keys,
}

/// A table, and the octave that it is of, but for its keys.
type Held<'a, S, const D: usize> = (&'a Sides<<S as Simd>::Part, D>, &'a OctaveLanes<'a, S, D>);

/// The bits of a gradient's place, and the places in a word.
const PLACE_BITS: u32 = 5;
const PLACES: usize = 6;

/// The cubes that a patch meets in one octave.
struct Window<S: Simd, const D: usize, H, const WIDE: bool> {
    holding: Holding,
    /// On each axis: the first cube, the lanes between neighbouring cubes, and the cube of each lane.
    first: [S::Real; D],
    strides: [S::Real; D],
    cubes: [Lanes<S::Part>; D],
    hash: PhantomData<H>,
}

impl<T: Real, S: Simd<Real = T>, const D: usize, H: Hash, const WIDE: bool> Window<S, D, H, WIDE> {
    /// A cube's lattice points are its corners, with a bit for each axis. Those follow that lie one line on from
    /// the last corner, and then those one back from the first.
    const ON: usize = 1 << D;
    const BACK: usize = Self::ON + D;

    /// Each step to a cube's number is monotone in each coordinate, rounding included, so two corners bound the rest.
    #[inline(always)]
    fn around(patch: &Patch<'_, S, D>, octave: &Octave<T>) -> Self {
        let ([low, high], lanes) = (patch.corners(octave.frequency), OctaveLanes::of(octave));
        let [low, _] = locate::<One<T>, D, H>(&lanes, from_fn(|axis| one(low[axis])));
        let [high, _] = locate::<One<T>, D, H>(&lanes, from_fn(|axis| one(high[axis])));
        let (counting, mut fits, mut bits) = (Lanes::<S::Part>::counting(), true, 0);
        let ([mut first, mut strides], mut cubes) = ([[T::ZERO; D]; 2], [counting; D]);
        unrolled!(axis < D => {
            let extent = high[axis] - low[axis];
            fits &= (hash::is_near(low[axis]) & extent.lt(Lanes::number(S::Part::LEN as f64))).all();
            let (before, extent) = (bits, extent.biased_index().get() % S::Part::LEN as u32);
            bits += u32::BITS - extent.leading_zeros();
            (first[axis], strides[axis]) = (low[axis].get(), T::from_i32(1 << before));
            let own = counting.biased_index() & ((1 << bits) - (1 << before));
            cubes[axis] = own.signed() * Words::splat((127 - before) << 23).as_f32();
        });
        let holding = match fits {
            true if H::IS_STRONG && bits <= S::Part::LEN.ilog2() => Holding::Cubes,
            true => Holding::Sides,
            false => Holding::Keys,
        };
        unrolled!(axis < D => {
            cubes[axis] = Lanes::splat(first[axis]) + if holding == Holding::Cubes { cubes[axis] } else { counting };
        });
        Self { holding, first, strides, cubes, hash: PhantomData }
    }

    #[inline(always)]
    fn table(&self, octave: &OctaveLanes<'_, S::Part, D>) -> Sides<S::Part, D> {
        let mut sides = [octave.keys; D];
        if self.holding != Holding::Keys {
            unrolled!(axis < D => { sides[axis] = Corners::<H, WIDE>::sides(octave, axis, self.cubes[axis]); });
        }
        if const { !H::IS_STRONG } || self.holding != Holding::Cubes {
            return sides;
        }
        let mut words = [Words::splat(0); 4];
        for point in 0..if WIDE { Self::BACK + D } else { Self::ON } {
            let corner = if point < Self::BACK { point.min(Self::ON - 1) } else { 0 };
            let mut joined = Words::splat(0);
            unrolled!(axis < D => {
                joined = joined ^ sides[axis][corner >> axis & 1];
                if point == Self::ON + axis || point == Self::BACK + axis {
                    joined = joined ^ sides[axis][2 + corner % 2];
                }
            });
            let place = Strong::place(Strong::scramble(joined));
            words[point / PLACES] =
                words[point / PLACES] | place << (PLACE_BITS * (point % PLACES) as u32);
        }
        [words; D]
    }

    /// Adds an octave to the tallies, given its table for each component.
    #[inline(always)]
    fn add(
        &self,
        (patch, octave): (&Patch<'_, S, D>, &OctaveLanes<'_, S, D>),
        tables: &[Sides<S::Part, D>],
        (fold, step, is_first): (&Fold<T>, Step<T>, bool),
        tallies: &mut [Tally<S>],
    ) {
        // In one loop, the chain of steps would be too long for a processor to overlap it with the next.
        let located = &mut room::<_, VECTORS>();
        patch.for_each_point(
            #[inline(always)]
            |point| located.push(locate::<S, D, H>(octave, point)),
        );
        macro_rules! add_by {
            ($hashes:ident) => {{
                let mut tallies = tallies.iter_mut();
                for &[cubes, fractions] in located.iter() {
                    let simplex = Cells::new::<H>(fractions);
                    let reaches = Corners::<H, WIDE>::reaches(&simplex);
                    for table in tables {
                        let hashes = self.$hashes((table, octave), cubes, &simplex);
                        let (value, _) =
                            Corners::<H, WIDE>::sum::<S, D, false>(octave, &reaches, &hashes);
                        let Some(tally) = tallies.next() else { return };
                        fold.add_to(step, value, (tally, is_first));
                    }
                }
            }};
        }
        match self.holding {
            Holding::Cubes if const { H::IS_STRONG } => add_by!(by_cubes),
            Holding::Sides => add_by!(by_sides),
            _ => add_by!(by_keys),
        }
    }

    /// A float whose low bits are the lane of a cube on one axis.
    #[inline(always)]
    fn lane(&self, axis: usize, cube: Lanes<S>) -> Lanes<S> {
        cube + (Lanes::index_bias() - Lanes::splat(self.first[axis]))
    }

    #[inline(always)]
    fn by_keys(
        &self,
        (table, octave): Held<'_, S, D>,
        cubes: [Lanes<S>; D],
        simplex: &Cells<S, D>,
    ) -> ByCorner<Words<S>> {
        let (mut own, mut sides) = (*octave, [octave.keys; D]);
        unrolled!(axis < D => {
            own.keys[axis] = Words::pick(table[0][axis], Words::splat(0));
            sides[axis] = Corners::<H, WIDE>::sides(&own, axis, cubes[axis]);
        });
        Corners::<H, WIDE>::hashes(octave, simplex, &sides)
    }

    #[inline(always)]
    fn by_sides(
        &self,
        (table, octave): Held<'_, S, D>,
        cubes: [Lanes<S>; D],
        simplex: &Cells<S, D>,
    ) -> ByCorner<Words<S>> {
        let mut sides = [octave.keys; D];
        unrolled!(axis < D => {
            let lanes = self.lane(axis, cubes[axis]).to_words();
            unrolled!(side < if WIDE { 4 } else { 2 } => { sides[axis][side] = Words::pick(table[axis][side], lanes); });
        });
        Corners::<H, WIDE>::hashes(octave, simplex, &sides)
    }

    #[inline(always)]
    fn by_cubes(
        &self,
        (table, _): Held<'_, S, D>,
        cubes: [Lanes<S>; D],
        simplex: &Cells<S, D>,
    ) -> ByCorner<Words<S>> {
        let mut lanes = self.lane(0, cubes[0]);
        unrolled!(before < D - 1 => {
            let further = cubes[before + 1] - Lanes::splat(self.first[before + 1]);
            lanes = lanes.add_exact_product(further, Lanes::splat(self.strides[before + 1]));
        });
        let mut words = [lanes.to_words(); 4];
        unrolled!(word < 3 => { words[word] = Words::pick(table[0][word], lanes.to_words()); });
        // The axis of the first step, of the second and of the last.
        let [mut first, mut second, mut last] = [[Mask::splat(false); D]; 3];
        unrolled!(axis < D => {
            let stepped = simplex.stepped[axis];
            (first[axis], second[axis], last[axis]) = (stepped[1], stepped[2] & !stepped[1], !stepped[D - 1]);
        });
        let all = Self::ON - 1;
        let mut places = [[place_of(&words, 0), along(&words, first, |axis| Self::ON + axis)]; 5];
        places[D - 1] = [
            along(&words, last, |axis| all ^ 1 << axis),
            along(&words, second, |axis| all ^ 1 << axis),
        ];
        places[1] =
            [along(&words, first, |axis| 1 << axis), along(&words, second, |axis| 1 << axis)];
        places[D] = [place_of(&words, all), along(&words, last, |axis| Self::BACK + axis)];
        places
    }
}

#[inline(always)]
fn place_of<S: Simd>(words: &[Words<S>; 4], point: usize) -> Words<S> {
    words[point / PLACES] >> (PLACE_BITS * (point % PLACES) as u32)
}

/// The place of the lattice point that belongs to the one axis that each lane has chosen.
#[inline(always)]
fn along<S: Simd, const D: usize>(
    words: &[Words<S>; 4],
    chosen: [Mask<S>; D],
    point: impl Fn(usize) -> usize,
) -> Words<S> {
    let mut place = place_of(words, point(D - 1));
    unrolled!(axis < D - 1 => { place = chosen[axis].select_words(place_of(words, point(axis)), place); });
    place
}
