//! Builds a chain that is only recorded, so that none of its loops is compiled.

use core::marker::PhantomData;

use fractal_combinators::Real;
use fractal_combinators::basis::{Error, Layer, Noise, Profile, Source, Usage};
use fractal_combinators::links::Equalisation;
use noise_core::machinery::{Outline, check_noise};
use noise_math::recording::Recorded;

use crate::Recipe;
use crate::build::{Builder, Shareable, build};
use crate::recipe::Shared;

/// What must be measured is built by `B`, in `f32`.
pub(super) struct Recording<B>(PhantomData<B>);

impl<B: Builder> Builder for Recording<B> {
    type Noise<T: Real, const D: usize> = Recordable<T, D>;
    const HAS_CIRCULAR: bool = B::HAS_CIRCULAR;

    fn keep<T: Real, const D: usize>(noise: impl Noise<T, D> + Shareable) -> Recordable<T, D> {
        // Only what sizes gullies matters to a shader.
        let Outline { axes, signs, frequency, .. } = noise.outline();
        let outline = Outline { axes, signs, frequency, ..Outline::UNKNOWN };
        Recordable { profile: noise.profile(), outline, noise: Shared::new(Erased(noise)) }
    }

    fn equalisation<T: Real, const D: usize>(
        chain: &Recipe,
        _: &Recordable<T, D>,
    ) -> Result<Equalisation, crate::Error> {
        B::equalisation(chain, &build::<B, f32, D>(chain)?)
    }
}

#[derive(Clone)]
pub(super) struct Recordable<T: Real, const D: usize> {
    noise: Shared<dyn Hooks<T, D>>,
    profile: Profile<T>,
    outline: Outline,
}

struct Erased<N>(N);

macro_rules! hooks {
    ($($hook:ident($($name:ident: $type:ty),*) -> $result:ty;)*) => {
        trait Hooks<T: Real, const D: usize>: Shareable {
            $(fn $hook(&self, $($name: $type),*) -> $result;)*
        }

        impl<T: Real, const D: usize, N: Noise<T, D> + Shareable> Hooks<T, D> for Erased<N> {$(
            fn $hook(&self, $($name: $type),*) -> $result {
                self.0.$hook($($name),*)
            }
        )*}

        impl<T: Real, const D: usize> Noise<T, D> for Recordable<T, D> {
            fn sample(&self, _: u64, _: [T; D]) -> T {
                unreachable!("a chain that is recorded is never sampled")
            }

            fn profile(&self) -> Profile<T> {
                self.profile
            }

            fn outline(&self) -> Outline {
                self.outline
            }

            $(fn $hook(&self, $($name: $type),*) -> $result {
                self.noise.$hook($($name),*)
            })*
        }
    };
}

hooks! {
    accepts(usage: Usage) -> Result<(), Error>;
    check_layer(layer: &Layer<T, D>) -> Result<(), Error>;
    record(layer: &Layer<T, D>, point: [Recorded<T>; D]) -> Recorded<T>;
}

impl<T: Real, const D: usize> Source for Recordable<T, D> {
    fn validate(&self) -> Result<(), Error> {
        check_noise(self, [T::ZERO; D])
    }

    fn check(&self, usage: Usage) -> Result<(), Error> {
        self.accepts(usage.in_dimensions(D))
    }
}
