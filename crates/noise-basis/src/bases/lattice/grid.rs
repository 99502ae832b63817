//! The grid path of Perlin and value noise.
//!
//! Between two lattice rows, each column's noise is a short polynomial in the row's place there. So a
//! layer first finds the noise on its lattice rows, and then takes six operations a sample.
//!
//! A *column vector* is a register of columns that goes down a band of rows. Up to four make a *block*, which
//! takes one layer after another. Its sums stay in the first-level cache, so each sample is written once.
//! A [`wide`] map is filled by rows instead.

mod band;
mod blocks;
mod columns;
mod lattice_rows;
mod samples;
mod strip;
mod sums;
mod wide;

use core::marker::PhantomData;

use noise_core::machinery::{Shape, Slab};
use noise_math::Real;
use noise_math::lanes::{self, Job, Simd};

use super::Fade;
use super::blend::{Blend, Cell};
use crate::bases::hash::Hash;
use crate::routes::batch;
use crate::routes::formula::{Setup, Sum};
use crate::routes::widths::{HAS_SWEEP, has_avx512, has_sse2};

/// The most column vectors in a block. Their coefficients take half of AVX-512's registers.
const VECTORS: usize = 4;
/// The most rows in a band of several layers.
const ROWS: usize = 128;
/// Layers that are taken at a time. If there are no more, what is known of them lasts from block to block.
const KEPT: usize = 24;
/// The rows, and the column vectors, of all those layers. Many layers take shorter bands and narrower blocks.
const KEPT_ROWS: usize = 12 * ROWS;
const KEPT_VECTORS: usize = 2 * KEPT;
/// The lattice rows that each column vector of a full block holds at a time.
const LATTICE_ROWS: usize = 24;
/// The vectors of sums that a block holds. With its lattice rows they fill the first-level cache.
const TOTALS: usize = 80 * VECTORS;
/// The bytes of an output that no cache is expected to hold.
const BEYOND_CACHE: usize = 8 << 20;

#[inline(always)]
pub(super) fn fill<T: Real, const D: usize, const SLOPED: bool, H: Hash>(
    sum: &Sum<'_, T, D>,
    slab: &Slab<'_, T, D>,
    out: &mut [T],
) {
    let [width, _, planes] = slab.size();
    if const { D == 1 } {
        batch::over_slab::<Blend<SLOPED, H>, T, D>(sum, slab, out);
    } else if const { !HAS_SWEEP } {
        columns::fill::<T, D, SLOPED, H>(sum, slab, out);
    } else if width * planes < 3 {
        // So few columns would leave most lanes empty.
        batch::over_slab::<Blend<SLOPED, H>, T, D>(sum, slab, out);
    } else {
        lanes::run(Fill::<T, D, SLOPED, H> { sum, slab, out, hash: PhantomData });
    }
}

struct Fill<'a, T, const D: usize, const SLOPED: bool, H> {
    sum: &'a Sum<'a, T, D>,
    slab: &'a Slab<'a, T, D>,
    out: &'a mut [T],
    hash: PhantomData<H>,
}

impl<T: Real, const D: usize, const SLOPED: bool, H: Hash> Job<T> for Fill<'_, T, D, SLOPED, H> {
    type Output = ();
    const AVX512: bool = has_avx512::<T, D>();
    const SSE2: bool = Self::AVX512 && has_sse2::<T, D>();

    #[inline(always)]
    fn run<S: Simd<Real = T, Part = S>>(self) {
        let Self { sum, slab, out, .. } = self;
        if const { wide::exists::<S, D>() } {
            // Apart, so that the stack never holds the scratch space of both.
            if wide::suits::<S, D, SLOPED>(sum, slab, size_of_val(out)) {
                S::aside(
                    #[inline(always)]
                    move || wide::fill::<S, D, SLOPED, H>(sum, slab, out),
                );
            } else {
                S::aside(
                    #[inline(always)]
                    move || blocks::fill::<S, D, SLOPED, H>(sum, slab, out),
                );
            }
        } else if const { S::LEN > 1 } {
            blocks::fill::<S, D, SLOPED, H>(sum, slab, out);
        } else if sum.fold.shape == Shape::Plain {
            columns::fill::<T, D, SLOPED, H>(sum, slab, out);
        } else {
            batch::over_slab::<Blend<SLOPED, H>, T, D>(sum, slab, out);
        }
    }
}

/// The lattices of some layers.
struct Lattices<'a, S: Simd, const D: usize, const SLOPED: bool, H> {
    setups: &'a [Setup<S::Real, D>],
    fade: Fade,
    hash: PhantomData<H>,
}

impl<'a, S: Simd, const D: usize, const SLOPED: bool, H: Hash> Lattices<'a, S, D, SLOPED, H> {
    #[inline(always)]
    fn cell(&self, layer: usize) -> Cell<'a, S, D, SLOPED, H> {
        Cell::new(self.setups[layer].lanes(), self.fade)
    }
}
