//! The operators, which this crate compiles itself if [`PRECOMPILES`].

use noise_math::PRECOMPILES;

use crate::{Complex, Context, FieldValue, Operator, Options, Real};

type See<'a> = &'a mut dyn FnMut(*const ());

/// Names those functions. Calling it does nothing useful.
#[inline(never)]
pub fn precompiled(see: See<'_>) {
    if const { PRECOMPILES && !cfg!(test) } {
        on_fields::<f32, f32>(see);
        on_fields::<f32, Complex<f32>>(see);
        on_fields::<f64, f64>(see);
        on_fields::<f64, Complex<f64>>(see);
    }
}

fn on_fields<T: Real, V: FieldValue<T>>(see: See<'_>) {
    let new: fn(Options, _) -> _ = Operator::<T, V>::new;
    see(new as _);
    see(Operator::<T, V>::apply as _);
    #[cfg(feature = "rayon")]
    see(Operator::<T, V>::par_apply as _);
    see(Context::<T>::step as _);
}
