//! The exact search for the nearest feature points, for `L` points at once.
//!
//! On each axis the cells are ranked by nearness: the two that meet at the nearest lattice corner,
//! then one further on the point's side, one further on the other, and so on. The box of ranks
//! starts two wide, and grows by a slab wherever some point could find a nearer feature there. What
//! is found does not depend on the order of the cells, so it does not depend on the other points.

use noise_math::Real;

use super::measure::Measure;
use super::{Norm, WorleyOutput};
use crate::hash::round;

/// Enough for the farthest second feature there can be: 4½ cells away, by Manhattan distance in 4-D.
const RANKS: usize = 10;

/// What a search keeps of the cells it has seen.
pub(super) trait Findings<T: Real, const D: usize, const L: usize> {
    fn new() -> Self;
    /// Begins a point. `poison` is 0, or NaN if the point is not finite.
    fn begin(&mut self, lane: usize, poison: T);
    fn consider(&mut self, lane: usize, key: T, hash: u32, offset: [T; D]);
    /// No feature with a larger key matters.
    fn horizon(&self, lane: usize) -> T;
}

#[repr(C)]
#[cfg_attr(not(target_os = "none"), repr(align(64)))]
pub(super) struct Search<T, const D: usize, const L: usize> {
    /// For each axis and rank, the hash of the cell and the offset from the point to its centre.
    lines: [[[u32; L]; RANKS]; D],
    centres: [[[T; L]; RANKS]; D],
    corners: [[T; L]; D],
    /// The offset from the corner to the point.
    beyond: [[T; L]; D],
}

impl<T: Real, const D: usize, const L: usize> Search<T, D, L> {
    #[inline(always)]
    pub(super) fn new() -> Self {
        let zeros = [T::ZERO; L];
        Self {
            lines: [[[0; L]; RANKS]; D],
            centres: [[zeros; RANKS]; D],
            corners: [zeros; D],
            beyond: [zeros; D],
        }
    }

    #[inline(always)]
    pub(super) fn run<const VECTOR: bool, F: Findings<T, D, L>>(
        &mut self,
        measure: &Measure<T, D>,
        points: &[[T; L]; D],
    ) -> F {
        let mut found = F::new();
        for axis in 0..D {
            self.begin_axis::<VECTOR>(measure, axis, &points[axis]);
        }
        for lane in 0..L {
            let mut poison = T::ZERO;
            for axis in 0..D {
                poison *= self.beyond[axis][lane];
            }
            found.begin(lane, poison);
        }
        let (mut from, mut extents) = ([0; D], [2; D]);
        let mut axis = 0;
        loop {
            self.visit_box(measure, &mut found, from, extents);
            // The horizon only shrinks, so an axis that need not grow never will.
            while extents[axis] == RANKS || !self.could_gain(measure, &found, axis, extents[axis]) {
                axis += 1;
                if axis == D {
                    return found;
                }
            }
            self.add_rank::<VECTOR>(measure, axis, extents[axis]);
            from = [0; D];
            from[axis] = extents[axis];
            extents[axis] += 1;
        }
    }

    #[inline(always)]
    fn begin_axis<const VECTOR: bool>(
        &mut self,
        measure: &Measure<T, D>,
        axis: usize,
        coordinates: &[T; L],
    ) {
        for lane in 0..L {
            let x = coordinates[lane] * measure.lattice.axes[axis].frequency;
            let corner = round::<T, VECTOR>(x);
            (self.corners[axis][lane], self.beyond[axis][lane]) = (corner, x - corner);
            self.centres[axis][0][lane] = (-T::HALF - (x - corner)) * measure.units_per_cell;
            self.centres[axis][1][lane] = (T::HALF - (x - corner)) * measure.units_per_cell;
            self.lines[axis][0][lane] = measure.lattice.line::<VECTOR>(axis, corner, -1);
            self.lines[axis][1][lane] = measure.lattice.line::<VECTOR>(axis, corner, 0);
        }
    }

    /// From the corner to the centre of the cell of this rank, which is 2 or more.
    #[inline(always)]
    fn centre(&self, axis: usize, rank: usize, lane: usize) -> T {
        let side = self.beyond[axis][lane].flip_sign((rank as u32) << 31);
        (T::from_i32(rank as i32 / 2) + T::HALF).copysign(side)
    }

    #[inline(always)]
    fn could_gain(
        &self,
        measure: &Measure<T, D>,
        found: &impl Findings<T, D, L>,
        axis: usize,
        rank: usize,
    ) -> bool {
        let mut gains = false;
        for lane in 0..L {
            let centre =
                (self.centre(axis, rank, lane) - self.beyond[axis][lane]) * measure.units_per_cell;
            gains |= measure.least_key(centre.abs() - measure.stray) <= found.horizon(lane);
        }
        gains
    }

    #[inline(always)]
    fn add_rank<const VECTOR: bool>(&mut self, measure: &Measure<T, D>, axis: usize, rank: usize) {
        for lane in 0..L {
            let centre = self.centre(axis, rank, lane);
            let step = if centre > T::ZERO { rank as i32 / 2 } else { -1 - rank as i32 / 2 };
            self.centres[axis][rank][lane] =
                (centre - self.beyond[axis][lane]) * measure.units_per_cell;
            self.lines[axis][rank][lane] =
                measure.lattice.line::<VECTOR>(axis, self.corners[axis][lane], step);
        }
    }

    #[inline(always)]
    fn visit_box(
        &self,
        measure: &Measure<T, D>,
        found: &mut impl Findings<T, D, L>,
        from: [usize; D],
        to: [usize; D],
    ) {
        let mut ranks = from;
        loop {
            match measure.norm {
                Norm::Euclidean => self.visit(&measure.known(Norm::Euclidean), found, ranks),
                Norm::Manhattan => self.visit(&measure.known(Norm::Manhattan), found, ranks),
                Norm::Chebyshev => self.visit(&measure.known(Norm::Chebyshev), found, ranks),
                Norm::Minkowski => self.visit(&measure.known(Norm::Minkowski), found, ranks),
            }
            for axis in 0..D {
                ranks[axis] += 1;
                if ranks[axis] < to[axis] {
                    break;
                } else if axis == D - 1 {
                    return;
                }
                ranks[axis] = from[axis];
            }
        }
    }

    #[inline(always)]
    fn visit(
        &self,
        measure: &Measure<T, D>,
        found: &mut impl Findings<T, D, L>,
        ranks: [usize; D],
    ) {
        for lane in 0..L {
            let (mut lines, mut offset) = ([0; 4], [T::ZERO; D]);
            for axis in 0..D {
                let rank = ranks[axis].min(RANKS - 1);
                (lines[axis], offset[axis]) =
                    (self.lines[axis][rank][lane], self.centres[axis][rank][lane]);
            }
            let hash = measure.lattice.point(lines);
            let displacement = measure.displacement(hash);
            for axis in 0..D {
                offset[axis] += displacement[axis];
            }
            found.consider(lane, measure.key(offset), hash, offset);
        }
    }
}

/// The least key, and the second least if `SECOND`.
pub(super) struct Distances<T, const L: usize, const SECOND: bool> {
    keys: [[T; L]; 2],
}

impl<T: Real, const D: usize, const L: usize, const SECOND: bool> Findings<T, D, L>
    for Distances<T, L, SECOND>
{
    #[inline(always)]
    fn new() -> Self {
        Self { keys: [[T::ZERO; L]; 2] }
    }

    #[inline(always)]
    fn begin(&mut self, lane: usize, poison: T) {
        (self.keys[0][lane], self.keys[1][lane]) = (T::INFINITY + poison, T::INFINITY + poison);
    }

    #[inline(always)]
    fn consider(&mut self, lane: usize, key: T, _hash: u32, _offset: [T; D]) {
        if SECOND {
            self.keys[1][lane] = key.greater(self.keys[0][lane]).lesser(self.keys[1][lane]);
        }
        self.keys[0][lane] = key.lesser(self.keys[0][lane]);
    }

    #[inline(always)]
    fn horizon(&self, lane: usize) -> T {
        self.keys[usize::from(SECOND)][lane]
    }
}

impl<T: Real, const L: usize, const SECOND: bool> Distances<T, L, SECOND> {
    #[inline(always)]
    pub(super) fn values<const D: usize>(
        &self,
        measure: &Measure<T, D>,
        output: WorleyOutput,
    ) -> [T; L] {
        let mut values = self.keys[usize::from(SECOND && output != WorleyOutput::F1)];
        for value in &mut values {
            *value = measure.distance(*value);
        }
        if SECOND && output == WorleyOutput::F2MinusF1 {
            for lane in 0..L {
                values[lane] -= measure.distance(self.keys[0][lane]);
            }
        }
        values
    }
}

/// The two nearest features. Of two at the same distance, that with the lesser hash is the nearer.
pub(super) struct Features<T, const D: usize, const L: usize> {
    distances: Distances<T, L, true>,
    hashes: [[u32; L]; 2],
    offsets: [[[T; L]; D]; 2],
}

impl<T: Real, const D: usize, const L: usize> Findings<T, D, L> for Features<T, D, L> {
    #[inline(always)]
    fn new() -> Self {
        Self {
            distances: Findings::<T, D, L>::new(),
            hashes: [[0; L]; 2],
            offsets: [[[T::ZERO; L]; D]; 2],
        }
    }

    #[inline(always)]
    fn begin(&mut self, lane: usize, poison: T) {
        Findings::<T, D, L>::begin(&mut self.distances, lane, poison);
    }

    #[inline(always)]
    fn consider(&mut self, lane: usize, key: T, hash: u32, offset: [T; D]) {
        let mut beats = [false; 2];
        for place in 0..2 {
            let held = self.distances.keys[place][lane];
            beats[place] = (key < held) | ((key == held) & (hash < self.hashes[place][lane]));
        }
        [self.hashes[0][lane], self.hashes[1][lane]] =
            insert(beats, hash, [self.hashes[0][lane], self.hashes[1][lane]]);
        for axis in 0..D {
            let held = [self.offsets[0][axis][lane], self.offsets[1][axis][lane]];
            [self.offsets[0][axis][lane], self.offsets[1][axis][lane]] =
                insert(beats, offset[axis], held);
        }
        self.distances.consider(lane, key, hash, offset);
    }

    #[inline(always)]
    fn horizon(&self, lane: usize) -> T {
        self.distances.keys[1][lane]
    }
}

/// The best two, after a newcomer that beats those marked.
#[inline(always)]
fn insert<V: Copy>(beats: [bool; 2], newcomer: V, [first, second]: [V; 2]) -> [V; 2] {
    use core::hint::select_unpredictable as select;
    [select(beats[0], newcomer, first), select(beats[0], first, select(beats[1], newcomer, second))]
}

impl<T: Real, const D: usize, const L: usize> Features<T, D, L> {
    /// 0, or NaN if the point is not finite.
    #[inline(always)]
    fn poison(&self, lane: usize) -> T {
        self.distances.keys[0][lane] * T::ZERO
    }

    #[inline(always)]
    pub(super) fn values(&self, measure: &Measure<T, D>, output: WorleyOutput) -> [T; L] {
        if output != WorleyOutput::Cell {
            return self.distances.values(measure, output);
        }
        let mut values = [T::ZERO; L];
        for lane in 0..L {
            values[lane] = measure.cell_value(self.hashes[0][lane]) + self.poison(lane);
        }
        values
    }

    pub(super) fn gradient(
        &self,
        measure: &Measure<T, D>,
        output: WorleyOutput,
        lane: usize,
    ) -> [T; D] {
        let [first, second] = [0, 1].map(|place| {
            measure.gradient(
                self.distances.keys[place][lane],
                core::array::from_fn(|axis| self.offsets[place][axis][lane]),
            )
        });
        core::array::from_fn(|axis| {
            let slope = match output {
                WorleyOutput::F1 => first[axis],
                WorleyOutput::F2 => second[axis],
                WorleyOutput::F2MinusF1 => second[axis] - first[axis],
                WorleyOutput::Cell => T::ZERO,
            };
            slope + self.poison(lane)
        })
    }
}
