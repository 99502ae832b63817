//! The exact search for the nearest feature points, for `L` points at once.
//!
//! On each axis the cells are ranked by nearness: the two that meet at the nearest lattice corner,
//! then one further on the point's side, one further on the other, and so on. The box of ranks
//! starts two wide, and grows by a slab wherever some point could find a nearer feature there. What
//! is found does not depend on the order of the cells, so it does not depend on the other points.

use noise_math::Real;

use super::Norm;
use super::findings::Findings;
use super::measure::Measure;
use crate::rounding::Rounding;

/// Enough for the farthest second feature there can be: 4½ cells away, by Manhattan distance in 4-D.
const RANKS: usize = 10;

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
    pub(super) fn run<R: Rounding>(
        &mut self,
        measure: &Measure<T, D>,
        points: [&[T; L]; D],
        found: &mut impl Findings<T, D, L>,
    ) {
        for axis in 0..D {
            self.begin_axis::<R>(measure, axis, points[axis]);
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
            self.visit_box(measure, found, from, extents);
            // The horizon only shrinks, so an axis that need not grow never will.
            while extents[axis] == RANKS || !self.could_gain(measure, found, axis, extents[axis]) {
                axis += 1;
                if axis == D {
                    return;
                }
            }
            self.add_rank::<R>(measure, axis, extents[axis]);
            from = [0; D];
            from[axis] = extents[axis];
            extents[axis] += 1;
        }
    }

    #[inline(always)]
    fn begin_axis<R: Rounding>(
        &mut self,
        measure: &Measure<T, D>,
        axis: usize,
        coordinates: &[T; L],
    ) {
        for lane in 0..L {
            let x = coordinates[lane] * measure.lattice.axes[axis].frequency;
            let corner = R::round(x);
            (self.corners[axis][lane], self.beyond[axis][lane]) = (corner, x - corner);
            self.centres[axis][0][lane] = (-T::HALF - (x - corner)) * measure.units_per_cell;
            self.centres[axis][1][lane] = (T::HALF - (x - corner)) * measure.units_per_cell;
            [self.lines[axis][0][lane], self.lines[axis][1][lane]] =
                measure.lattice.lines::<R, 2>(axis, corner, -1);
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
        // A little short, so that rounding cannot hide a cell.
        let reach = (T::from_i32(rank as i32 / 2) + T::from_f32(0.499)) * measure.units_per_cell
            - measure.stray;
        let toward = measure.units_per_cell.flip_sign((rank as u32) << 31);
        let mut gains = false;
        for lane in 0..L {
            gains |= measure.least_key(reach - self.beyond[axis][lane].abs() * toward)
                <= found.horizon(lane);
        }
        gains
    }

    #[inline(always)]
    fn add_rank<R: Rounding>(&mut self, measure: &Measure<T, D>, axis: usize, rank: usize) {
        for lane in 0..L {
            let centre = self.centre(axis, rank, lane);
            let step = if centre > T::ZERO { rank as i32 / 2 } else { -1 - rank as i32 / 2 };
            self.centres[axis][rank][lane] =
                (centre - self.beyond[axis][lane]) * measure.units_per_cell;
            [self.lines[axis][rank][lane]] =
                measure.lattice.lines::<R, 1>(axis, self.corners[axis][lane], step);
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
                _ if L > 1 && D > 2 && self.is_out_of_reach(measure, found, ranks) => {}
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

    /// Whether a cell that is far on several axes at once can be passed over, as it nearly always can.
    #[inline(always)]
    fn is_out_of_reach(
        &self,
        measure: &Measure<T, D>,
        found: &impl Findings<T, D, L>,
        ranks: [usize; D],
    ) -> bool {
        let mut far = (0..D).filter(|&axis| ranks[axis] >= 2);
        let (Some(a), Some(b), Norm::Euclidean | Norm::Manhattan) =
            (far.next(), far.next(), measure.norm)
        else {
            return false;
        };
        let (first, second, mut gains) =
            (&self.centres[a][ranks[a]], &self.centres[b][ranks[b]], false);
        for lane in 0..L {
            let gaps = [first[lane].abs() - measure.stray, second[lane].abs() - measure.stray];
            gains |= measure.least_key(gaps[0]) + measure.least_key(gaps[1]) <= found.horizon(lane);
        }
        !gains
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
            let displacement = measure.displacement(measure.jittered(hash));
            for axis in 0..D {
                offset[axis] += displacement[axis];
            }
            found.consider(lane, measure.key(offset), hash, offset);
        }
    }
}
