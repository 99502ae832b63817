//! Which darts stay.
//!
//! A dart stays unless an earlier one nearby does, so its fate is found by asking theirs. Each step goes back in
//! time, and a chain of n steps has a chance that falls as 1/n!, so the search stays local. A fate depends on
//! nothing but the seed. The board only remembers some, and so its size changes no result.

use core::array::from_fn;

use noise_math::SMALL_STACK;

use crate::cell::{Cell, SIDE, Slots, each_bit};

/// A cell and those that touch it, in space. The plane has the first nine, without their z.
const STEPS: [[i16; 3]; 27] = {
    let (mut steps, mut index) = ([[0; 3]; 27], 0);
    while index < 27 {
        steps[index as usize] = [index % 3 - 1, index / 3 % 3 - 1, index / 9 - 1];
        index += 1;
    }
    steps
};

/// A window of cells that wraps round, with so many bits of each axis's index.
const PLANE_BITS: [u32; 2] = if SMALL_STACK { [3, 3] } else { [6, 3] };
const SPACE_BITS: [u32; 3] = if SMALL_STACK { [2, 2, 2] } else { [4, 3, 3] };

/// Cells are visited in strips along the last axis, which fit the window with a margin. They are fixed in the
/// world, so that two points come in the same order from any box.
const PLANE_STRIP: [i64; 2] = [56, 1];
const SPACE_STRIP: [i64; 3] = [12, 5, 1];

/// It is told the position, in sides, and the id of each dart that stays.
pub(crate) type Visitor<'a> = &'a mut dyn FnMut(&[f64], u64);

/// Visits the cells from `first` to `last`, which have two or three axes.
///
/// It is not generic, so that an unoptimised program can call it optimised.
pub(crate) fn visit_cells(seed: u64, first: &[i64], last: &[i64], visitor: Visitor<'_>) {
    const PLANE: usize = 1 << (PLANE_BITS[0] + PLANE_BITS[1]);
    const SPACE: usize = 1 << (SPACE_BITS[0] + SPACE_BITS[1] + SPACE_BITS[2]);
    match first.len() {
        2 => visit_on::<2, PLANE>(seed, PLANE_BITS, PLANE_STRIP, [first, last], visitor),
        _ => visit_on::<3, SPACE>(seed, SPACE_BITS, SPACE_STRIP, [first, last], visitor),
    }
}

#[inline(never)]
fn visit_on<const D: usize, const CELLS: usize>(
    seed: u64,
    bits: [u32; D],
    strip: [i64; D],
    [first, last]: [&[i64]; 2],
    visitor: Visitor<'_>,
) {
    let mut board = Board { seed, bits, cells: &mut [Cell::NOWHERE; CELLS] };
    let strip_of = |place: &[i64]| -> [i64; D] {
        from_fn(|axis| if axis < D - 1 { place[axis].div_euclid(strip[axis]) } else { 0 })
    };
    for index in places(strip_of(first), strip_of(last)) {
        let (mut from, mut to): ([i64; D], [i64; D]) =
            (from_fn(|axis| first[axis]), from_fn(|axis| last[axis]));
        for axis in 0..D - 1 {
            from[axis] = from[axis].max(index[axis] * strip[axis]);
            to[axis] = to[axis].min((index[axis] + 1) * strip[axis] - 1);
        }
        for place in places(from, to) {
            let cell = board.cell(place);
            for slot in each_bit((cell.open | cell.kept).into()) {
                if board.stays(place, slot) {
                    let cell = board.cell(place);
                    visitor(&cell.position(slot), cell.id(slot));
                }
            }
        }
    }
}

/// Each place from `first` to `last`, with x running fastest.
fn places<const D: usize>(first: [i64; D], last: [i64; D]) -> impl Iterator<Item = [i64; D]> {
    core::iter::successors(Some(first), move |&(mut place)| {
        let axis = (0..D).find(|&axis| place[axis] < last[axis])?;
        place[..axis].copy_from_slice(&first[..axis]);
        place[axis] += 1;
        Some(place)
    })
}

struct Board<'a, const D: usize, const CELLS: usize> {
    seed: u64,
    bits: [u32; D],
    cells: &'a mut [Cell<D>; CELLS],
}

impl<const D: usize, const CELLS: usize> Board<'_, D, CELLS> {
    const NEIGHBOURS: usize = 3_usize.pow(D as u32);

    /// It may take the room of another, which is then forgotten.
    #[inline(always)]
    fn cell(&mut self, place: [i64; D]) -> &mut Cell<D> {
        let mut index = 0;
        for axis in (0..D).rev() {
            index =
                index << self.bits[axis] | (place[axis] as usize & ((1 << self.bits[axis]) - 1));
        }
        let cell = &mut self.cells[index % CELLS];
        if (0..D).any(|axis| cell.place[axis] != place[axis]) {
            cell.throw_darts(self.seed, place);
        }
        cell
    }

    #[inline(always)]
    fn stays(&mut self, place: [i64; D], slot: usize) -> bool {
        let cell = self.cell(place);
        if cell.open >> slot & 1 == 0 {
            return cell.kept >> slot & 1 == 1;
        }
        let stays = self.settle(place, slot);
        let cell = self.cell(place);
        cell.open &= !(1 << slot);
        cell.kept |= Slots::from(stays) << slot;
        stays
    }

    /// Finds the fate of an open dart. If it stays, those near it are closed without a search.
    fn settle(&mut self, place: [i64; D], slot: usize) -> bool {
        let beside = |index: usize| from_fn(|axis| place[axis] + i64::from(STEPS[index][axis]));
        let cell = self.cell(place);
        let (offset, time): ([i16; D], _) =
            (from_fn(|axis| cell.offsets[axis][slot]), cell.times[slot]);

        let (mut near, mut earlier) = ([0; STEPS.len()], [0; STEPS.len()]);
        // A bit for each cell that has an earlier dart to ask.
        let mut crowded = 0;
        for index in 0..Self::NEIGHBOURS {
            let cell = self.cell(beside(index));
            // Of two darts that fall together, the one in the lower cell counts as the earlier.
            let wins_ties = index < Self::NEIGHBOURS / 2;
            let seen_from = from_fn(|axis| offset[axis] - SIDE * STEPS[index][axis]);
            let [close, before] = cell.near_and_before(seen_from, time + i16::from(wins_ties));
            if close & cell.kept != 0 {
                return false;
            }
            (near[index], earlier[index]) = (close, close & before & cell.open);
            crowded |= u32::from(earlier[index] != 0) << index;
        }
        // The first to fall is the likeliest to stay, and the quickest to settle.
        while crowded != 0 {
            let mut first = (i16::MAX, 0, 0);
            for index in each_bit(crowded) {
                let times = &self.cell(beside(index)).times;
                for rival in each_bit(earlier[index].into()) {
                    first = first.min((times[rival], index, rival));
                }
            }
            let (_, index, rival) = first;
            if self.stays(beside(index), rival) {
                return false;
            }
            earlier[index] &= !(1 << rival);
            crowded &= !(u32::from(earlier[index] == 0) << index);
        }
        for index in 0..Self::NEIGHBOURS {
            self.cell(beside(index)).open &= !near[index];
        }
        true
    }
}

#[cfg(test)]
mod tests {
    extern crate std;

    use std::vec::Vec;

    use super::*;

    /// Throws every dart around a box in the order of time, and looks at all that have stayed.
    fn thrown_in_turn<const D: usize>(seed: u64, side: i64, margin: i64) -> Vec<u64> {
        let mut darts = Vec::new();
        for place in places([-margin; D], [side - 1 + margin; D]) {
            let mut cell = Cell::NOWHERE;
            cell.throw_darts(seed, place);
            for slot in each_bit(cell.open.into()) {
                let at: [i64; D] =
                    from_fn(|a| place[a] * i64::from(SIDE) + i64::from(cell.offsets[a][slot]));
                let is_inside = place.iter().all(|index| (0..side).contains(index));
                darts.push((cell.times[slot], at, is_inside.then(|| cell.id(slot))));
            }
        }
        darts.sort_by_key(|dart| dart.0);
        let (mut stayed, mut ids) = (Vec::<[i64; D]>::new(), Vec::new());
        for (_, at, id) in darts {
            let square = |to: &[i64; D]| (0..D).map(|a| (to[a] - at[a]).pow(2) >> 16).sum::<i64>();
            if stayed.iter().all(|other| square(other) >= 1 << 12) {
                stayed.push(at);
                ids.extend(id);
            }
        }
        ids.sort_unstable();
        ids
    }

    fn check<const D: usize, const CELLS: usize>(bits: [u32; D], side: i64) {
        let mut ids = Vec::new();
        let corners = [&[0; D][..], &[side - 1; D]];
        visit_on::<D, CELLS>(3, bits, [7; D], corners, &mut |_, id| ids.push(id));
        ids.sort_unstable();
        assert_eq!(ids, thrown_in_turn::<D>(3, side, 6));
    }

    #[test]
    fn a_board_of_any_size_keeps_the_darts_that_throwing_them_in_turn_does() {
        check::<2, 512>([6, 3], 70);
        check::<2, 64>([3, 3], 70);
        check::<2, 1>([0, 0], 8);
        check::<3, 1024>([4, 3, 3], 9);
        check::<3, 64>([2, 2, 2], 9);
    }
}
