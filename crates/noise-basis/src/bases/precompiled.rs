//! The kernels, which this crate compiles itself if [`PRECOMPILES`].

use noise_math::{PRECOMPILES, Real};

use super::cosine::Wave;
use super::cubic::Splines;
use super::hash::{Hash, Strong, Weak};
use super::lattice::Blend;
use super::simplex::{Corners, Wide};
use super::worley::{Features, Nearest};
use crate::Grid;
use crate::routes::formula::{Formula, grid, scalar};
use crate::routes::{batch, bounds, point};

type See<'a> = &'a mut dyn FnMut(*const ());

/// Names the functions that are compiled here. Calling it does nothing useful.
#[inline(never)]
pub fn precompiled(see: See<'_>) {
    if const { PRECOMPILES && !cfg!(test) } {
        in_float::<f32>(see);
        in_float::<f64>(see);
    }
}

fn in_float<T: Real>(see: See<'_>) {
    in_form::<T, 1>(see);
    in_form::<T, 2>(see);
    in_form::<T, 3>(see);
    in_form::<T, 4>(see);
}

fn in_form<T: Real, const D: usize>(see: See<'_>) {
    see(Grid::<T, D>::cut_for_any as _);
    see(point::visit::<T, D, false> as _);
    see(point::visit::<T, D, true> as _);
    with_hash::<Strong, T, D>(see);
    with_hash::<Weak, T, D>(see);
    kernels::<Wide, T, D>(see);
    kernels::<Wave<true>, T, D>(see);
    kernels::<Wave<false>, T, D>(see);
}

fn with_hash<H: Hash, T: Real, const D: usize>(see: See<'_>) {
    kernels::<Blend<true, H>, T, D>(see);
    kernels::<Blend<false, H>, T, D>(see);
    kernels::<Corners<H>, T, D>(see);
    kernels::<Nearest<H>, T, D>(see);
    kernels::<Splines<H>, T, D>(see);
    see(batch::gradients::<Features<H>, T, D> as _);
}

fn kernels<F: Formula, T: Real, const D: usize>(see: See<'_>) {
    see(grid::<F, T, D> as _);
    see(batch::values::<F, T, D> as _);
    see(batch::gradients::<F, T, D> as _);
    see(bounds::of_basis::<F, T, D> as _);
    see(scalar::<F, T, D, false> as _);
    see(scalar::<F, T, D, true> as _);
    see(point::shared_kernels::<F, T, D> as _);
}
