//! Up to four octaves at one point, with no call.
//!
//! They fill the narrowest vector, which needs no dispatch. So the formula lies in the caller's own
//! loop, where all that depends only on the seed and the settings is worked out once.

use core::marker::PhantomData;
use core::slice::from_ref;

use noise_math::lanes::{self, Job, Lanes, Simd};
use noise_math::{Level, Real};

use super::formula::{Formula, unrolled};
use super::quad::Bank;
use super::{QUAD, Quad, series};
use crate::bases::Options;

const fn is_inlined<F: Formula, T: Real, const D: usize>() -> bool {
    F::IS_SHORT && D == 2 && !T::IS_DOUBLE
}

/// Whether so few octaves are quicker as a [`series`] all the same. Planning them in the caller is slow where
/// its loop cannot hoist that, and pays only for an inlined vector that is mostly full, or a direct kernel.
#[inline(always)]
pub(crate) fn prefers_series<F: Formula, T: Real, const D: usize>(octaves: u32) -> bool {
    if const { !series::exists::<F, T, D>() } {
        false
    } else if const { is_inlined::<F, T, D>() } {
        octaves == 2 && Level::current() == Level::Avx512
    } else {
        !F::IS_SHORT && matches!(Level::current(), Level::Avx2 | Level::Avx512)
    }
}

/// The value of each octave, if the formula is short enough to inline.
#[inline(always)]
pub(crate) fn values<F: Formula, T: Real, const D: usize>(
    options: &Options<T>,
    quad: &Quad<T>,
    point: [T; D],
) -> Option<[T; QUAD]> {
    if const { is_inlined::<F, T, D>() } {
        lanes::run_fusing_if(false, Few::<F, T, D>(options, quad, point, PhantomData))
    } else {
        None
    }
}

struct Few<'a, F, T, const D: usize>(&'a Options<T>, &'a Quad<T>, [T; D], PhantomData<F>);

impl<F: Formula, T: Real, const D: usize> Job<T> for Few<'_, F, T, D> {
    type Output = Option<[T; QUAD]>;
    const COMPUTES: bool = false;
    const AVX512: bool = false;

    #[inline(always)]
    fn run<S: Simd<Real = T, Part = S>>(self) -> Self::Output {
        if const { S::LEN != QUAD } {
            return None;
        }
        let (Self(options, quad, at, _), mut values) = (self, [T::ZERO; QUAD]);
        let (octaves, mut point) =
            (Bank::<S>::new(from_ref(quad), 0).lanes(), [Lanes::number(0.0); D]);
        unrolled!(axis < D => { point[axis] = Lanes::splat(at[axis]); });
        F::evaluate::<S, D, false>(options, &octaves, point).0.store(&mut values);
        Some(values)
    }
}
