//! Euler's step for many paths, a block at a time, so that the draws and the sums stay in the cache.
//!
//! It has the bits of [`Equations::euler_maruyama`](super::Equations::euler_maruyama), which passes over all the
//! paths once for each term.

use core::ops::Range;

use noise_math::vectorize;

use super::{Diffusion, mix};
use crate::system::driven::Batch;

impl Batch<'_> {
    /// Whether Euler's step needs only a and b at its start.
    pub(crate) const fn is_unconverted(&self) -> bool {
        self.correction == 0
    }

    /// Starts a step from the states of all the paths.
    pub(crate) fn start_blocks(&mut self, x: &[f64], t: f64) {
        (self.drift)(x, t, &mut self.scratch[0]);
        self.diffusion.set(x, t);
    }

    /// Ends it for the paths in one block, whose increments are `dw`. It says whether their states are finite.
    pub(crate) fn end_block(
        &mut self,
        x: &mut [f64],
        block: Range<usize>,
        dt: f64,
        dw: &[f64],
    ) -> bool {
        let Diffusion { shape, mixing, matrices: [matrix, _], weights, probe, .. } =
            &mut self.diffusion;
        let (shape, width, rates) = (*shape, block.len(), &self.scratch[0]);
        let (weights, kicks) = (&mut weights[..shape.noises * width], &mut probe[..width]);
        let row = move |index: usize| index * shape.paths + block.start;
        vectorize(
            #[inline(always)]
            move || {
                mix(
                    mixing.as_deref(),
                    width,
                    weights,
                    #[inline(always)]
                    |noise| {
                        let row = &dw[noise * width..][..width];
                        move |path| row[path]
                    },
                );
                let (kicks, mut is_finite) = (&mut kicks[..width], true);
                for part in 0..shape.parts {
                    kicks.fill(0.0);
                    for column in 0..shape.columns() {
                        let noise = if shape.is_diagonal { part } else { column };
                        let entries = &matrix[row(part * shape.columns() + column)..][..width];
                        let weights = &weights[noise * width..][..width];
                        for path in 0..width {
                            kicks[path] += entries[path] * weights[path];
                        }
                    }
                    let (x, rates) = (&mut x[row(part)..][..width], &rates[row(part)..][..width]);
                    for path in 0..width {
                        x[path] += rates[path] * dt + kicks[path];
                        is_finite &= x[path].is_finite();
                    }
                }
                is_finite
            },
        )
    }
}
