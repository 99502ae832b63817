//! Every basis and link in the usual forms, which this crate compiles itself in any profile.
//!
//! A recipe may name any of them, so a program that builds one would compile them all again at each edit.
//! See [`noise_math::PRECOMPILES`] for how they are reused.

use crate::build::{Boxes, build, build_outputs};

/// Names those functions. Calling it does nothing useful.
#[inline(never)]
pub fn precompiled(see: &mut dyn FnMut(*const ())) {
    if const { !cfg!(test) } {
        see(build::<Boxes<false>, f32, 2> as _);
        see(build::<Boxes<false>, f32, 3> as _);
        see(build::<Boxes<false>, f64, 2> as _);
        see(build::<Boxes<false>, f64, 3> as _);
        see(build_outputs::<Boxes<false>, f32, 2> as _);
        see(build_outputs::<Boxes<false>, f32, 3> as _);
        see(build_outputs::<Boxes<false>, f64, 2> as _);
        see(build_outputs::<Boxes<false>, f64, 3> as _);
    }
}
