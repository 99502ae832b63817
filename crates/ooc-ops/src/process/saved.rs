//! A process's state in the order of a checkpoint, which does not depend on how the work is cut.

use alloc::vec;

use noise_math::Real;

use super::Process;
use crate::Window;
use crate::error::Checked;
use crate::split::{JOB, each_piece};
use crate::stored::Numbers;

impl<T: Real> Process<T> {
    /// Its key, and its state: each stage of the filter in turn, for every part of every value.
    pub(crate) fn save(&self, window: Window, components: usize) -> (u64, Numbers) {
        let mut ordered = vec![T::ZERO; self.state.len()];
        each_place(window, components, ordered.len(), |held, saved| {
            ordered[saved] = self.state[held]
        });
        (self.seed, Numbers::of(ordered))
    }

    pub(crate) fn restore(
        &mut self,
        key: u64,
        state: &Numbers,
        window: Window,
        components: usize,
    ) -> Checked {
        let count = self.state.len();
        let read = state.reader(count as u64)?;
        each_place(window, components, count, |held, saved| self.state[held] = read(saved));
        self.seed = key;
        Ok(())
    }
}

/// Visits each of `count` numbers with its index in the process, where each run has its stages together,
/// and its index in a checkpoint.
fn each_place(
    window: Window,
    components: usize,
    count: usize,
    mut visit: impl FnMut(usize, usize),
) {
    if count == 0 {
        return;
    }
    let parts = window.samples() as usize * components;
    let (stages, mut done) = (count / parts, 0);
    each_piece(JOB, window, &mut |piece| {
        let (length, runs) = piece.runs();
        let length = length * components;
        for _ in runs {
            for index in 0..stages * length {
                visit(done * stages + index, index / length * parts + done + index % length);
            }
            done += length;
        }
    });
}
