//! Choices between settings. A plain branch would tie a shader to the side that its parameters happen to be on.

use noise_core::{Profile, Real};
#[cfg(feature = "_record")]
use noise_math::recording::{trace, varies};

#[cfg(feature = "_record")]
use super::recorded::of;

/// What is made of settings.
#[cfg_attr(not(feature = "_record"), expect(dead_code, reason = "only shaders keep both sides"))]
pub(crate) trait Choice<T>: Copy {
    /// Each setting as `pick` takes it from those of the two, unless they differ in more than settings.
    fn merged(both: [Self; 2], pick: &dyn Fn([T; 2]) -> T) -> Option<Self>;
}

impl<T: Real> Choice<T> for T {
    fn merged(both: [T; 2], pick: &dyn Fn([T; 2]) -> T) -> Option<T> {
        Some(pick(both))
    }
}

impl<T: Real> Choice<T> for Profile<T> {
    fn merged(both: [Self; 2], pick: &dyn Fn([T; 2]) -> T) -> Option<Self> {
        let part = |of: fn(&Self) -> T| pick(both.each_ref().map(of));
        both.iter().all(Self::is_known).then(|| {
            Self::uniform(part(Self::min), part(Self::max)).with_moments(
                part(Self::mean),
                part(Self::deviation),
                part(Self::mean_deviation),
            )
        })
    }
}

/// `if a < b { yes() } else { no() }`.
#[inline(always)]
pub(crate) fn if_less<T: Real, V: Choice<T>>(
    [a, b]: [T; 2],
    yes: impl Fn() -> V,
    no: impl Fn() -> V,
) -> V {
    #[cfg(feature = "_record")]
    if const { T::IS_TRACED } && (varies(a) || varies(b)) {
        let pick = |[yes, no]: [T; 2]| trace(&|| of(a).lt(of(b)).select(of(yes), of(no)));
        if let Some(merged) = V::merged([yes(), no()], &pick) {
            return merged;
        }
    }
    if a < b { yes() } else { no() }
}

/// Makes a function of scalars from a formula over lanes. For a shader, the formula's choices are recorded.
macro_rules! on_scalars {
    ([$T:ident; $N:tt], $prepared:expr, |$formula:ident, $values:ident| $result:expr) => {{
        let $formula = $prepared;
        move |$values: [$T; $N]| -> $T {
            #[cfg(feature = "_record")]
            if const { $T::IS_TRACED } {
                return noise_math::recording::trace(&|| {
                    let ($formula, $values) = ($prepared, $values.map($crate::link::recorded::of));
                    $result
                });
            }
            let $values: [_; $N] =
                noise_math::array::from_fn(|at| noise_math::lanes::one($values[at]));
            $result.get()
        }
    }};
}
pub(crate) use on_scalars;
