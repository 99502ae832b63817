use core::fmt;

use noise_math::Real;

use crate::machinery::{Outline, Visit, Wrapper, check_noise};
use crate::{Error, Layer, Noise, Profile, Source, Usage, forward_hooks, with_hook_list};

#[cfg(target_has_atomic = "ptr")]
mod sharing {
    pub use alloc::sync::Arc as Shared;

    /// What a noise must be to be boxed: `Send + Sync`, on targets that have atomics.
    pub trait Shareable: Send + Sync {}
    impl<N: Send + Sync> Shareable for N {}
}

#[cfg(not(target_has_atomic = "ptr"))]
mod sharing {
    pub use alloc::rc::Rc as Shared;

    /// What a noise must be to be boxed: `Send + Sync`, on targets that have atomics.
    pub trait Shareable {}
    impl<N> Shareable for N {}
}
pub use sharing::{Shareable, Shared};

/// A noise chosen at run time, made by [`Noise::boxed`]. Clones share it, and a reference to one is a
/// noise too.
///
/// A `Box<dyn Noise<T, D>>` works too, but cannot be cloned and takes longer to compile.
///
/// ```
/// use noise_basis::prelude::*;
///
/// let choices: [BoxedNoise<f32, 2>; 2] = [Perlin.boxed(), Worley::new().boxed()];
/// assert_eq!(choices[0].sample(1, [0.5, 0.5]), Perlin.sample(1, [0.5, 0.5]));
/// ```
#[derive(Clone)]
pub struct BoxedNoise<T: Real, const D: usize>(Shared<Known<T, dyn Hooks<T, D>>>);

/// A noise, with what each sample would otherwise ask of its whole chain.
struct Known<T, N: ?Sized> {
    profile: Profile<T>,
    outline: Outline,
    /// Whether it accepts plain sampling.
    valid: bool,
    noise: N,
}

macro_rules! declare_hooks {
    (
        layers to change { $($changing:ident() -> $engine:ty;)* }
        one layer { $($one:ident($($a:tt)*) -> $one_result:ty;)* }
        all layers { $($all:ident($($b:tt)*) -> $all_result:ty;)* }
        layers to add { $($adding:ident($($visit:ident)?) -> $sum:ty;)* }
    ) => {
        $(fn $changing(&self, layers: &mut [Layer<T, D>]) -> $engine;)*
        $(fn $one(&self, layer: &Layer<T, D>, $($a)*) -> $one_result;)*
        $(fn $all(&self, layers: &[Layer<T, D>], $($b)*) -> $all_result;)*
        $(fn $adding(&self, layers: &[Layer<T, D>], point: [T; D], sum: $sum, $($visit: &mut Visit<'_, T>)?) -> $sum;)*
    };
}

/// The hooks alone, so that the other methods are not compiled again for each boxed type.
trait Hooks<T: Real, const D: usize>: Shareable {
    fn accepts(&self, usage: Usage) -> Result<(), Error>;
    fn profile(&self) -> Profile<T>;
    fn outline(&self) -> Outline;
    with_hook_list!([declare_hooks]);
}

struct Erased<N>(N);

impl<T: Real, const D: usize, N> Wrapper<T, D> for Erased<N> {}

impl<T: Real, const D: usize, N: Noise<T, D> + Shareable> Hooks<T, D> for Erased<N> {
    fn accepts(&self, usage: Usage) -> Result<(), Error> {
        self.0.accepts(usage)
    }

    fn profile(&self) -> Profile<T> {
        self.0.profile()
    }

    fn outline(&self) -> Outline {
        self.0.outline()
    }

    forward_hooks!(self => self.0);
}

impl<T: Real, const D: usize> BoxedNoise<T, D> {
    const PLAIN_USE: Usage = Usage::ANY.in_dimensions(D);

    pub(crate) fn new(noise: impl Noise<T, D> + Shareable + 'static) -> Self {
        let noise = Erased(noise);
        Self::studied(Shared::new(Known {
            profile: Profile::BLANK,
            outline: Outline::UNKNOWN,
            valid: false,
            noise,
        }))
    }

    /// Asking through the pointer spares each boxed type a second copy of its checks.
    #[inline(never)]
    fn studied(mut shared: Shared<Known<T, dyn Hooks<T, D>>>) -> Self {
        let known = Shared::get_mut(&mut shared).expect("it is not shared yet");
        known.profile = known.noise.profile();
        known.outline = known.noise.outline();
        known.valid = known.noise.accepts(Self::PLAIN_USE).is_ok();
        Self(shared)
    }
}

impl<T: Real, const D: usize> fmt::Debug for BoxedNoise<T, D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("BoxedNoise").finish_non_exhaustive()
    }
}

impl<T: Real, const D: usize> Source for BoxedNoise<T, D> {
    fn validate(&self) -> Result<(), Error> {
        check_noise(self, [T::ZERO; D])
    }

    fn check(&self, usage: Usage) -> Result<(), Error> {
        self.accepts(usage.in_dimensions(D))
    }
}

impl<T: Real, const D: usize> Wrapper<T, D> for BoxedNoise<T, D> {
    #[inline(always)]
    fn visit<'a, R>(
        &self,
        visit: &mut Visit<'a, T>,
        inner: impl FnOnce(&mut Visit<'a, T>) -> R,
    ) -> R {
        let result = visit.without_profile(inner);
        visit.report(|| self.0.profile);
        result
    }
}

impl<T: Real, const D: usize> Noise<T, D> for BoxedNoise<T, D> {
    forward_hooks!(self => self.0.noise);

    #[inline]
    fn sample(&self, seed: u64, point: [T; D]) -> T {
        crate::machinery::checked_sample::<T, D, false>(self, seed, point).0
    }

    #[inline]
    fn profile(&self) -> Profile<T> {
        self.0.profile
    }

    #[inline]
    fn outline(&self) -> Outline {
        self.0.outline
    }

    #[inline]
    fn accepts(&self, usage: Usage) -> Result<(), Error> {
        let usage =
            if self.0.profile.lacks_range() { usage } else { usage.with_range_reader(None) };
        if self.0.valid && usage == Self::PLAIN_USE { Ok(()) } else { self.0.noise.accepts(usage) }
    }
}
