//! One side of a box of samples: the lattice lines along it, and the samples between them.

use noise_core::Real;
use noise_core::machinery::ArrayVec;

use super::blend::PADDING;
use super::find_cells;

/// The most samples, and lattice lines, along one side of a box. With these it fits the scratch space.
const SAMPLES: usize = 64;
pub(super) const LINES: usize = 17;

/// Neighbouring samples in one cell.
#[derive(Clone, Copy)]
pub(super) struct Run {
    /// The place of the cell's near line.
    pub(super) line: usize,
    pub(super) first: usize,
    pub(super) len: usize,
}

/// Neighbouring coordinates on one axis, and the lattice lines around them.
pub(super) struct Side<T> {
    pub(super) lines: ArrayVec<T, LINES>,
    pub(super) runs: ArrayVec<Run, LINES>,
    /// The number of coordinates.
    pub(super) len: usize,
    /// For each of them, its share of the way from its near line to the next.
    pub(super) shares: [T; SAMPLES + PADDING],
    /// If not, each coordinate has a line of its own.
    pub(super) is_blended: bool,
}

impl<T: Real> Side<T> {
    #[inline]
    pub(super) fn new() -> Self {
        let (lines, runs) = (ArrayVec::new(), ArrayVec::new());
        Self { lines, runs, len: 0, shares: [T::ZERO; _], is_blended: false }
    }

    /// Takes as many of the coordinates as `most` lines serve.
    #[inline(never)]
    pub(super) fn take(&mut self, coordinates: &[T], [frequency, spacing]: [T; 2], most: usize) {
        self.lines.clear();
        self.runs.clear();
        self.is_blended = spacing != T::ZERO;
        if !self.is_blended {
            self.len = coordinates.len().min(most - 1);
            self.lines.extend(coordinates[..self.len].iter().map(|&at| at * frequency));
            return self.runs.extend((0..self.len).map(|line| Run { line, first: line, len: 1 }));
        }
        let (len, [mut near, mut far]) = (coordinates.len().min(SAMPLES), [[T::ZERO; SAMPLES]; 2]);
        near.iter_mut().zip(coordinates).for_each(|(near, &at)| *near = at * frequency);
        // Whole vectors are quicker than the few samples of a chunk.
        let whole = len.next_multiple_of(PADDING);
        find_cells::<true, T>(spacing, [&mut near[..whole], &mut far, &mut self.shares]);
        let mut first = 0;
        while first < len {
            let ends = [near[first], far[first]];
            let new = &ends[usize::from(self.lines.last() == Some(&ends[0]))..];
            if self.lines.len() + new.len() > most {
                break;
            }
            new.iter().for_each(|&line| self.lines.push(line));
            let len = 1 + (first + 1..len).take_while(|&at| [near[at], far[at]] == ends).count();
            self.runs.push(Run { line: self.lines.len() - 2, first, len });
            first += len;
        }
        self.len = first;
    }

    /// Calls `work` on the sides that cover an axis, each with the place of its first sample.
    pub(super) fn for_each(
        (coordinates, lattice, most): (&[T], [T; 2], usize),
        work: &mut dyn FnMut(usize, &Self),
    ) {
        let (mut side, mut first) = (Self::new(), 0);
        while first < coordinates.len() {
            side.take(&coordinates[first..], lattice, most);
            work(first, &side);
            first += side.len;
        }
    }
}
