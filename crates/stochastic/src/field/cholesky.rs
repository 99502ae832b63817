//! Cholesky's factor L of a symmetric matrix, in panels of rows.
//!
//! Every element takes its terms in the order of their columns, one at a time. So the sizes of panels and of
//! vectors set the speed, never a result.

use alloc::vec::Vec;

use noise_math::Real;
use noise_math::check::Checked;
use noise_math::lanes::{self, Job, Lanes, Pair, Simd};

use crate::memory::filled;

/// The rows of a panel.
pub(super) const PANEL: usize = 16;
/// The elements of a panel's rows in one column.
pub(super) type Column = [f64; PANEL];

/// Beside a diagonal of about 1 this is nothing, and its products would be slow subnormal numbers.
const FAINT: f64 = 1e-100;

/// Its size is a whole number of panels.
#[derive(Clone, Default)]
pub(super) struct Cholesky {
    /// Each has its columns up to the end of its block on the diagonal.
    panels: Vec<Vec<Column>>,
}

impl Cholesky {
    pub(super) fn size(&self) -> usize {
        self.panels.len() * PANEL
    }

    /// Room for the next panel of the matrix.
    pub(super) fn blank_panel(&self) -> Checked<Vec<Column>> {
        filled(self.size() + PANEL, [0.0; PANEL])
    }

    /// Takes the next panel of the matrix, or gives the first row at which that is not positive definite.
    pub(super) fn push(&mut self, mut panel: Vec<Column>) -> Result<(), usize> {
        let (known, block) = panel.split_at_mut(self.size());
        self.forward_many(known);
        lanes::run(Subtract { known, weights: known, block });
        for row in 0..PANEL {
            let (earlier, rest) = block.split_at_mut(row);
            earlier.iter().for_each(|column| subtract(&mut rest[0], column, column[row]));
            let pivot = Some(rest[0][row]).filter(|&pivot| pivot > 0.0).ok_or(self.size() + row)?;
            rest[0][..row].fill(0.0);
            divide(&mut rest[0], Real::sqrt(pivot));
        }
        self.panels.push(panel);
        Ok(())
    }

    /// Multiplies by L⁻¹ each of the vectors that lie side by side in `columns`.
    pub(super) fn forward_many(&self, columns: &mut [Column]) {
        for (index, panel) in self.panels.iter().enumerate() {
            let (known, block) = columns[..panel.len()].split_at_mut(index * PANEL);
            let (weights, triangle) = panel.split_at(index * PANEL);
            lanes::run(Subtract { known, weights, block });
            for row in 0..PANEL {
                let (earlier, rest) = block.split_at_mut(row);
                for (column, weights) in earlier.iter().zip(triangle) {
                    subtract(&mut rest[0], column, weights[row]);
                }
                divide(&mut rest[0], triangle[row][row]);
            }
        }
    }

    /// Multiplies a vector by the inverse of the matrix.
    pub(super) fn solve(&self, vector: &mut [f64]) {
        for (index, panel) in self.panels.iter().enumerate() {
            let (first, mut block) = (index * PANEL, [0.0; PANEL]);
            block.copy_from_slice(&vector[first..first + PANEL]);
            for (place, column) in panel.iter().enumerate() {
                if let Some(row) = place.checked_sub(first) {
                    vector[place] = block[row] / column[row];
                }
                subtract(&mut block, column, vector[place]);
            }
        }
        for (index, panel) in self.panels.iter().enumerate().rev() {
            let (first, mut block) = (index * PANEL, [0.0; PANEL]);
            for (place, column) in panel.iter().enumerate().rev() {
                vector[place] -= (0..PANEL).fold(0.0, |sum, row| sum + column[row] * block[row]);
                if let Some(row) = place.checked_sub(first) {
                    vector[place] /= column[row];
                    block[row] = vector[place];
                }
            }
        }
    }
}

#[inline(always)]
fn subtract(from: &mut Column, column: &Column, weight: f64) {
    for row in 0..PANEL {
        from[row] -= weight * column[row];
    }
}

#[inline(always)]
fn divide(column: &mut Column, divisor: f64) {
    for element in column {
        *element = if element.abs() < FAINT { 0.0 } else { *element / divisor };
    }
}

/// Takes Σₖ `weights`[k][i]·`known`[k] from each column i of a block. Nearly all the time is spent here.
struct Subtract<'a> {
    known: &'a [Column],
    weights: &'a [Column],
    block: &'a mut [Column],
}

impl Job<f64> for Subtract<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd<Real = f64, Part = S>>(self) {
        /// Their sums stay in registers.
        const TOGETHER: usize = 4;
        let Self { known, weights, block } = self;
        for lane in (0..PANEL).step_by(Pair::<S>::LEN) {
            for first in (0..PANEL).step_by(TOGETHER) {
                let mut sums = [Lanes::<Pair<S>>::number(0.0); TOGETHER];
                for at in 0..TOGETHER {
                    sums[at] = Lanes::load(&block[first + at][lane..]);
                }
                for (column, weights) in known.iter().zip(weights) {
                    let column = Lanes::load(&column[lane..]);
                    for at in 0..TOGETHER {
                        sums[at] = sums[at] - Lanes::splat(weights[first + at]) * column;
                    }
                }
                for at in 0..TOGETHER {
                    sums[at].store(&mut block[first + at][lane..]);
                }
            }
        }
    }
}
