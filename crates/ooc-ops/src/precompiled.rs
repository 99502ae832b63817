//! The operators, compiled here once for this workspace's tests. No promise covers this module.
//!
//! In a debug build, a program reuses a dependency's copy of a generic function.

use crate::{Complex, Context, FieldValue, Operator, Options, Real};

type See<'a> = &'a mut dyn FnMut(*const ());

/// Names those functions. Calling it does nothing useful.
#[inline(never)]
pub fn precompiled(see: See<'_>) {
    on_fields::<f32, f32>(see);
    on_fields::<f32, Complex<f32>>(see);
    on_fields::<f64, f64>(see);
    on_fields::<f64, Complex<f64>>(see);
}

fn on_fields<T: Real, V: FieldValue<T>>(see: See<'_>) {
    let new: fn(Options, _) -> _ = Operator::<T, V>::new;
    see(new as _);
    see(Operator::<T, V>::apply as _);
    see(Operator::<T, V>::par_apply as _);
    see(Context::<T>::step as _);
}
