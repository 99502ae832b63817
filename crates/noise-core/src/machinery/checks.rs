//! What is checked before a noise is sampled, and after.

use noise_math::{ParameterError, Real, vectorize};

use crate::{Error, Grid, Layer, Noise, Profile, Usage};

/// Checks that a layer's coordinates and period are finite.
///
/// # Errors
/// If one is not.
#[inline]
pub fn check_reach<T: Real, const D: usize>(layer: &Layer<T, D>) -> Result<(), Error> {
    let mut is_finite = true;
    for axis in 0..D {
        is_finite &= layer.frequency()[axis].is_finite() & layer.period()[axis].is_finite();
    }
    if is_finite { Ok(()) } else { Err(overflow::<T>("a scaled or shifted coordinate")) }
}

/// The error for a quantity that the float cannot hold.
#[inline]
pub fn overflow<T: Real>(name: &'static str) -> Error {
    let allowed = if T::IS_DOUBLE { "finite" } else { "finite in f32, so lessen it or use f64" };
    ParameterError::new(name, f64::INFINITY, allowed).into()
}

/// Every check of a noise, for points that lie within `reach` of the origin on each axis.
///
/// # Errors
/// The first fault found.
#[inline(always)]
pub fn check_noise<T: Real, const D: usize>(
    noise: &(impl Noise<T, D> + ?Sized),
    mut reach: [T; D],
) -> Result<(), Error> {
    noise.accepts(Usage::default().in_dimensions(D))?;
    // A frequency must be finite even where the coordinates are small.
    for axis in 0..D {
        reach[axis] += T::ONE;
    }
    noise.check_layer(&Layer::new(0).scaled(reach))
}

pub(crate) fn check_points<T: Real, const D: usize>(
    noise: &(impl Noise<T, D> + ?Sized),
    points: [&[T]; D],
    len: usize,
) -> Result<(), Error> {
    check_noise(noise, [T::ZERO; D])?;
    points
        .iter()
        .try_for_each(|axis| Error::check_length("a coordinate slice", axis.len(), Some(len)))
}

/// What `fill` checks.
///
/// # Errors
/// As for `fill`.
#[inline(always)]
pub fn check_grid<T: Real, const D: usize>(
    noise: &(impl Noise<T, D> + ?Sized),
    grid: &Grid<T, D>,
    len: usize,
) -> Result<(), Error> {
    check_noise(noise, grid.reach()?)?;
    Error::check_length("the output", len, grid.sample_count())
}

/// Checks the values that a noise has given.
///
/// # Errors
/// If one has overflowed.
#[inline(always)]
pub fn check_values<T: Real, const D: usize>(
    noise: &(impl Noise<T, D> + ?Sized),
    values: &[T],
) -> Result<(), Error> {
    /// Up to so many values are quicker to read than a chain's profile is to work out.
    const FEW: usize = 1 << 13;
    let cannot_overflow = |profile: Profile<T>| profile.is_known() && !profile.may_overflow();
    if noise.outline().has_arithmetic && !(values.len() > FEW && cannot_overflow(noise.profile())) {
        check_slopes(noise, values)?;
    }
    Ok(())
}

/// The same for its slopes, or for anything else that its range does not bound.
///
/// # Errors
/// If one has overflowed.
#[inline(always)]
pub fn check_slopes<T: Real, const D: usize>(
    noise: &(impl Noise<T, D> + ?Sized),
    slopes: &[T],
) -> Result<(), Error> {
    if !noise.outline().has_arithmetic || are_finite(slopes) {
        return Ok(());
    }
    core::hint::cold_path();
    let profile = noise.profile();
    // A point that is not finite gives NaN, and never infinity.
    let is_infinite = |slope: &T| slope.abs() == T::INFINITY;
    if profile.may_overflow() || (!profile.has_poles() && slopes.iter().any(is_infinite)) {
        return Err(overflow::<T>("the size of a value in the chain"));
    }
    Ok(())
}

#[inline(never)]
fn are_finite<T: Real>(values: &[T]) -> bool {
    vectorize(
        #[inline(always)]
        || values.iter().fold(true, |all, value| all & value.is_finite()),
    )
}

/// [`Noise::sample`], or with `GRADIENT` [`Noise::sample_with_gradient`], for a type whose work is in its hooks.
#[inline(always)]
pub fn checked_sample<T: Real, const D: usize, const GRADIENT: bool>(
    noise: &impl Noise<T, D>,
    seed: u64,
    point: [T; D],
) -> (T, [T; D]) {
    match noise.accepts(Usage::default().in_dimensions(D)) {
        Ok(()) if const { GRADIENT } => noise.point_gradient(&Layer::new(seed), point),
        Ok(()) => (noise.point_value(&Layer::new(seed), point), point),
        Err(_) => (T::NAN, [T::NAN; D]),
    }
}
