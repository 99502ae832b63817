//! The hottest loops, which this crate compiles itself if [`PRECOMPILES`].

use noise_math::PRECOMPILES;

use crate::gaussian::Blocks;
use crate::{Complex, FractionalNoise, GaussianField, GridField, Paths, PlaneWaves, Real, Stream};

type See<'a> = &'a mut dyn FnMut(*const ());

/// Names those functions. Calling it does nothing useful.
#[inline(never)]
pub fn precompiled(see: See<'_>) {
    if const { PRECOMPILES && !cfg!(test) } {
        in_float::<f32>(see);
        in_float::<f64>(see);
    }
}

fn in_float<T: Real>(see: See<'_>) {
    see(Blocks::<T>::generate as _);
    see(FractionalNoise::<T>::fill_rounded as _);
    see(Paths::<T>::fill as _);
    see(Stream::<T>::fill as _);
    see(GaussianField::<2>::on_grid::<T> as _);
    see(GaussianField::<3>::on_grid::<T> as _);
    see(GridField::<T, 2>::fill as _);
    see(PlaneWaves::<T, 1>::sample_many::<T> as _);
    see(PlaneWaves::<T, 1>::sample_many::<Complex<T>> as _);
    see(PlaneWaves::<T, 2>::fill::<T> as _);
    see(PlaneWaves::<T, 2>::fill::<Complex<T>> as _);
    see(PlaneWaves::<T, 2>::sample_many::<T> as _);
    see(PlaneWaves::<T, 2>::sample_many::<Complex<T>> as _);
}
