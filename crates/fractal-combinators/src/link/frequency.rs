//! How links pass on [`Outline::frequency`], by which gullies size themselves.
//!
//! It is worked out in `f32` whatever the chain's float, but for a shader it must follow the uniforms. So each rule is
//! written for a float `F`, which is `f32` or the traced one.

use noise_core::Real;
use noise_math::Parameter;

use super::Outline;
use super::choices::if_less;

/// That of a coordinate, 2⁸⁰. It is scaled as any other is, but is the least only in a chain that has no basis.
pub(crate) const OF_COORDINATE: f32 = (1_u128 << 80) as f32;
/// Above this, a frequency comes from coordinates alone.
const FINEST_BASIS: f32 = (1_u64 << 40) as f32;
/// That of a noise which a scale of 0 has made constant. A shader cannot hold infinity.
const OF_FLATTENED: f32 = f32::MAX;

/// Calls a rule in the float that suits a chain of `T`.
macro_rules! in_float {
    ($rule:ident($($argument:expr),*)) => {
        if const { T::IS_TRACED } { $rule::<T>($($argument),*) } else { $rule::<f32>($($argument),*) }
    };
}

/// A noise after a scale. The first two axes along which it varies set its size, since a third is often time.
#[inline]
pub(crate) fn scaled<T: Real>(source: Outline, factors: &[Parameter]) -> Outline {
    #[inline]
    fn rule<F: Real>(source: Outline, factors: &[Parameter]) -> f32 {
        let (mut factor, mut seen) = (F::ZERO, 0);
        for axis in (0..factors.len()).filter(|axis| source.axes >> axis & 1 == 1) {
            let larger = factor.greater(factors[axis].get::<F>().abs());
            factor =
                if seen < 2 { larger } else { if_less([F::ZERO, factor], || factor, || larger) };
            seen += 1;
        }
        let (frequency, flat) = (read::<F>(source.frequency), F::from_f32(OF_FLATTENED));
        let product = || if_less([frequency, flat], || frequency * factor, || flat);
        written(if_less([F::ZERO, factor], product, || flat))
    }
    if source.frequency == f32::INFINITY {
        return source;
    }
    Outline { frequency: in_float!(rule(source, factors)), ..source }
}

/// [`Outline::beside`], in a way that a shader can follow.
#[inline]
pub(crate) fn beside<T: Real>(first: Outline, second: Outline) -> Outline {
    let both = first.beside(second);
    if !T::IS_TRACED || [first.frequency, second.frequency].contains(&f32::INFINITY) {
        return both;
    }
    Outline {
        frequency: written(read::<T>(first.frequency).lesser(read(second.frequency))),
        ..both
    }
}

/// A warp has the size of its source. If that has no basis, the displacement gives it its features.
#[inline]
pub(crate) fn warped<T: Real>(source: Outline, by: Outline) -> Outline {
    #[inline]
    fn rule<F: Real>(source: f32, least: f32) -> f32 {
        let source = read::<F>(source);
        written(if_less([source, F::from_f32(FINEST_BASIS)], || source, || read(least)))
    }
    let both = beside::<T>(source, by);
    if source.frequency == f32::INFINITY {
        return both;
    }
    Outline { frequency: in_float!(rule(source.frequency, both.frequency)), ..both }
}

/// That of a link of which only the size of its features is known, which is that of its source.
#[inline]
pub(crate) fn sized_like(source: Outline) -> Outline {
    Outline {
        frequency: source.frequency,
        has_arithmetic: source.has_arithmetic,
        ..Outline::UNKNOWN
    }
}

/// A noise's features in one unit: the cells of its coarsest basis or, if it has none, the scale of its coordinates.
#[inline]
pub(crate) fn of_features<T: Real>(outline: Outline) -> T {
    let frequency = read::<T>(outline.frequency.lesser(OF_FLATTENED));
    let of_coordinates = || frequency * T::from_f32(1.0 / OF_COORDINATE);
    if_less([frequency, T::from_f32(FINEST_BASIS)], || frequency, of_coordinates)
}

#[cfg(feature = "_record")]
std::thread_local! {
    /// The frequencies that follow from uniforms, as the `f64`s by which a recording knows them. An `f32` has no room
    /// for that, so an outline holds −1 for the first, −2 for the second, and so on.
    static TRACED: core::cell::RefCell<alloc::vec::Vec<f64>> = Default::default();
}

#[inline]
fn read<F: Real>(frequency: f32) -> F {
    #[cfg(feature = "_record")]
    if F::IS_TRACED && frequency < 0.0 {
        return F::from_f64(TRACED.with_borrow(|all| all[-frequency as usize - 1]));
    }
    F::from_f32(frequency)
}

#[inline]
fn written<F: Real>(frequency: F) -> f32 {
    let number = frequency.to_f64();
    #[cfg(feature = "_record")]
    if F::IS_TRACED && f64::from(number as f32) != number {
        return TRACED.with_borrow_mut(|all| {
            let place = all.iter().position(|&known| known == number).unwrap_or(all.len());
            all.extend((place == all.len()).then_some(number));
            -1.0 - place as f32
        });
    }
    number as f32
}
