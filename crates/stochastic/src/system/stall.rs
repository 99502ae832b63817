//! Finds a part of a system whose noise is lost in rounding.
//!
//! One step cannot show that, since noise may rightly pass through zero or die away. So only a part
//! that has never moved is suspect.

use alloc::vec::Vec;

use noise_math::Real;
use noise_math::check::Checked;

use crate::memory::filled;
use crate::rounding::{require_held, spans_gaps, survives};

/// The steps whose noise a part may lose before it first moves.
const PATIENCE: u8 = 64;
/// Noise that rounding would spoil never makes a change of this many gaps, so the drift did.
const PLAIN_MOVE: f64 = 16.0;

/// For each part the steps that it has lost, until it moves.
#[derive(Clone)]
pub(super) struct Stalls(Vec<Option<u8>>);

impl Stalls {
    /// In `f64` there is no wider float to turn to, and a solver's shortest steps may rightly be lost.
    pub(super) fn new<T: Real>(parts: usize) -> Checked<Self> {
        filled(if T::IS_DOUBLE { 0 } else { parts }, Some(0)).map(Self)
    }

    /// Counts a step from `x`, whose diffusion is `matrix`.
    pub(super) fn check<T: Real>(
        &mut self,
        x: &[T],
        change: &[T],
        matrix: &[T],
        dt: T,
    ) -> Checked<()> {
        let rows = matrix.chunks_exact(matrix.len() / x.len());
        for (part, (stall, row)) in self.0.iter_mut().zip(rows).enumerate() {
            let Some(lost) = stall else { continue };
            let spread =
                row.iter().fold(T::ZERO, |most, entry| entry.abs().greater(most)) * dt.sqrt();
            if survives(spread, x[part]) || spans_gaps(change[part], x[part], PLAIN_MOVE) {
                *stall = None;
            } else if spread > T::ZERO {
                require_held(spread, *lost < PATIENCE)?;
                *lost += 1;
            }
        }
        Ok(())
    }
}
