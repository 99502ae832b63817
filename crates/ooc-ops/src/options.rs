//! What a user asks for. Nothing is checked until an operator is made.

#[macro_use]
mod define;
pub(crate) mod fields;
pub(crate) mod processes;
pub(crate) mod stimuli;
pub(crate) mod words;

use fields::RandomField;
use processes::{OrnsteinUhlenbeck, StochasticNoise, WhiteNoise, ZeroField};
use stimuli::{
    Fbm, HybridFbm, Multifractal, RandomFourier, RidgedNoise, SpectralShells, Turbulence,
    WorleyNoise,
};

macro_rules! any_options {
    ($($kind:ident = $name:literal,)*) => {
        /// The options of any built-in operator. Each kind converts with `into`.
        ///
        /// With the `serde` feature it is stored as one flat map, whose `type` is the
        /// [`name`](Self::name): `{"type": "stimulus_fbm", "amplitude": 0.5}`. An option that is left
        /// out takes its default, and an unknown one is an error.
        ///
        /// ```
        /// use ooc_ops::{Fbm, Options, ZeroField};
        ///
        /// let recipe: [Options; 2] = [ZeroField::new().into(), Fbm::new(0.5).octaves(6).into()];
        /// assert_eq!(recipe.map(|options| options.name()), ["zero_field", "stimulus_fbm"]);
        /// ```
        #[derive(Clone, Debug, PartialEq)]
        #[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(tag = "type"))]
        #[non_exhaustive]
        pub enum Options {
            $(
                #[doc = concat!("`", $name, "`.")]
                #[cfg_attr(feature = "serde", serde(rename = $name))]
                $kind($kind),
            )*
        }

        impl Options {
            /// The operator's name, as errors and stored options give it.
            pub const fn name(&self) -> &'static str {
                match self {
                    $(Self::$kind(_) => $name,)*
                }
            }

            /// Visits each option that is a real number, with its name.
            #[cfg(feature = "serde")]
            pub(crate) fn each_number(&mut self, visit: &mut dyn FnMut(&'static str, &mut f64)) {
                let mut if_number = |name, option: &mut dyn core::any::Any| {
                    if let Some(number) = option.downcast_mut() {
                        visit(name, number);
                    } else if let Some(Some(number)) = option.downcast_mut::<Option<f64>>() {
                        visit(name, number);
                    }
                };
                match self {
                    $(Self::$kind(options) => options.each_option(&mut if_number),)*
                }
            }
        }

        $(
            impl From<$kind> for Options {
                fn from(options: $kind) -> Self {
                    Self::$kind(options)
                }
            }
        )*
    };
}

any_options! {
    ZeroField = "zero_field",
    StochasticNoise = "stochastic_noise",
    OrnsteinUhlenbeck = "ornstein_uhlenbeck",
    WhiteNoise = "stimulus_white_noise",
    RandomFourier = "stimulus_random_fourier",
    SpectralShells = "stimulus_spectral_shells",
    Fbm = "stimulus_fbm",
    Turbulence = "stimulus_turbulence",
    Multifractal = "stimulus_multifractal",
    HybridFbm = "stimulus_hybrid_fbm",
    RidgedNoise = "stimulus_ridged_noise",
    WorleyNoise = "stimulus_worley_noise",
    RandomField = "stimulus_random_field",
}

/// An option that stored options may leave out. Unlike `Option`, it is read just as its value was written.
#[cfg(feature = "serde")]
struct Given<Value>(Option<Value>);

#[cfg(feature = "serde")]
impl<Value> Default for Given<Value> {
    fn default() -> Self {
        Self(None)
    }
}

#[cfg(feature = "serde")]
impl<'de, Value: serde::Deserialize<'de>> serde::Deserialize<'de> for Given<Value> {
    fn deserialize<D: serde::Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        Value::deserialize(from).map(|value| Self(Some(value)))
    }
}
