//! The links in the plane and the recordings of the bases, compiled here once for this workspace's tests.
//! No promise covers this module.
//!
//! In a debug build, a program reuses a dependency's copy of a generic function.

use crate::Recipe;
use crate::build::{Grids, build};

/// Names those functions. Calling it does nothing useful.
#[inline(never)]
pub fn precompiled(see: &mut dyn FnMut(*const ())) {
    see(Recipe::build::<f32, 2> as _);
    see(Recipe::shader::<2> as _);
    see(build::<Grids, f32, 2> as _);
}
