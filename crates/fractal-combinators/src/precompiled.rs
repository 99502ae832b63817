//! The parts of a fractal that this crate compiles itself, if [`PRECOMPILES`].

use noise_math::PRECOMPILES;

use crate::fractal::{many, plan, point};

/// Names the functions that are compiled here. Calling it does nothing useful.
#[inline(never)]
pub fn precompiled(see: &mut dyn FnMut(*const ())) {
    if const { PRECOMPILES && !cfg!(test) } {
        see(plan::profile::<f32> as _);
        see(many::values::<f32, 2> as _);
        see(many::values::<f32, 3> as _);
        see(point::in_turn::<f32, 2, false> as _);
        see(point::in_turn::<f32, 3, false> as _);
    }
}
