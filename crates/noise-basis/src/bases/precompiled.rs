//! The kernels that this crate compiles itself, when it is an optimised dependency of a debug build.
//!
//! They then run at full speed under an unoptimised program, and are not compiled again when that
//! changes. A release build compiles only the kernels that it uses, which is quicker. But `ooc` uses all
//! those for many samples, and two crates of half the size compile sooner than one.
#![cfg_attr(not(precompile = "all"), allow(unused, reason = "this build compiles fewer"))]

use super::cosine::Wave;
use super::cubic::Splines;
use super::hash::{Hash, Strong, Weak};
use super::lattice::Blend;
use super::simplex::{Corners, Wide};
use super::worley::Nearest;
use crate::Grid;
use crate::machinery::formula::{Formula, grid, scalar};
use crate::machinery::{SMALL_STACK, batch, point, series};
use noise_math::Real;

type See<'a> = &'a mut dyn FnMut(*const ());

/// Names the functions that are compiled here. Calling it does nothing useful.
///
/// The compiler reuses a dependency's copy of a generic function that is `#[inline(never)]`, if
/// something public leads to it. The linker drops those that are never called.
#[inline(never)]
pub fn precompiled(see: See<'_>) {
    // The compiler would walk through every kernel in a branch that was only constant.
    #[cfg(precompile = "common")]
    if const { !SMALL_STACK } {
        common::<f32, 2>(see);
        common::<f32, 3>(see);
    }
    #[cfg(holds_all)]
    if const { !SMALL_STACK } {
        in_every_dimension::<Kernels, f32>(see);
        in_every_dimension::<Kernels, f64>(see);
    }
}

fn common<T: Real, const D: usize>(see: See<'_>) {
    see(Grid::<T, D>::cut_for_any as _);
    see(point::Basis::<T, D>::visit::<false> as _);
    common_lattices::<Weak, T, D>(see);
    common_lattices::<Strong, T, D>(see);
    values::<Wide, T, D>(see);
}

fn common_lattices<H: Hash, T: Real, const D: usize>(see: See<'_>) {
    values::<Blend<true, H>, T, D>(see);
    values::<Blend<false, H>, T, D>(see);
    values::<Corners<H>, T, D>(see);
    values::<Nearest<H>, T, D>(see);
}

fn values<F: Formula, T: Real, const D: usize>(see: See<'_>) {
    see(grid::<F, T, D> as _);
    see(batch::values::<F, T, D> as _);
    #[cfg(not(precompile = "bulk"))]
    points::<F, T, D>(see);
}

fn points<F: Formula, T: Real, const D: usize>(see: See<'_>) {
    see(scalar::<F, T, D, false> as _);
    see(point::plan::<F, T, D> as _);
    if const { F::IS_COMMON && !T::IS_DOUBLE && (D == 2 || D == 3) } {
        see(series::kernel::<F, T, D> as _);
    }
}

/// Names the recordings of the bases for shaders, so that the crate that calls this compiles them.
#[cfg(feature = "_record")]
#[inline]
pub fn recordings(see: See<'_>) {
    in_every_dimension::<Recordings, f32>(see);
}

/// Some of the functions of each formula.
trait Functions {
    fn of<F: Formula, T: Real, const D: usize>(see: See<'_>);
}

enum Kernels {}

impl Functions for Kernels {
    fn of<F: Formula, T: Real, const D: usize>(see: See<'_>) {
        values::<F, T, D>(see);
        see(batch::gradients::<F, T, D> as _);
        see(scalar::<F, T, D, true> as _);
    }
}

#[cfg(feature = "_record")]
enum Recordings {}

#[cfg(feature = "_record")]
impl Functions for Recordings {
    fn of<F: Formula, T: Real, const D: usize>(see: See<'_>) {
        see(crate::machinery::recording::basis::<F, T, D> as _);
    }
}

fn in_every_dimension<Named: Functions, T: Real>(see: See<'_>) {
    fn lattices<Named: Functions, H: Hash, T: Real, const D: usize>(see: See<'_>) {
        Named::of::<Blend<true, H>, T, D>(see);
        Named::of::<Blend<false, H>, T, D>(see);
        Named::of::<Corners<H>, T, D>(see);
        Named::of::<Nearest<H>, T, D>(see);
        Named::of::<Splines<H>, T, D>(see);
    }
    fn every_basis<Named: Functions, T: Real, const D: usize>(see: See<'_>) {
        lattices::<Named, Weak, T, D>(see);
        lattices::<Named, Strong, T, D>(see);
        Named::of::<Wide, T, D>(see);
        Named::of::<Wave<true>, T, D>(see);
        Named::of::<Wave<false>, T, D>(see);
    }
    every_basis::<Named, T, 1>(see);
    every_basis::<Named, T, 2>(see);
    every_basis::<Named, T, 3>(see);
    every_basis::<Named, T, 4>(see);
}
