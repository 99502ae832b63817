//! Straight lines.

use noise_core::{Error, Profile, Real};
use noise_math::Parameter;
use noise_math::lanes::{Lanes, Simd};

use crate::link::bounds::derived;
use crate::link::checks::fits;
use crate::link::formulas::per_range;
use crate::link::rule::{Lane, Partials, Pointwise, RangeUse, Rule};

/// `scale` · value + `bias`.
#[inline(always)]
fn line<S: Simd>([scale, bias]: [S::Real; 2]) -> impl Fn([Lanes<S>; 1]) -> Partials<S, 1> {
    let (scale, bias) = (Lanes::splat(scale), Lanes::splat(bias));
    #[inline(always)]
    move |[value]| (value * scale + bias, [scale])
}

/// The profile of `scale` · value + `bias`.
#[inline]
pub(super) fn scaled_profile<T: Real>(source: &Profile<T>, [scale, bias]: [T; 2]) -> Profile<T> {
    derived([source], |[source]| {
        let [a, b, mean] =
            [source.min(), source.max(), source.mean()].map(|value| value * scale + bias);
        Profile::uniform(a.lesser(b), a.greater(b)).with_moments(
            mean,
            source.deviation() * scale.abs(),
            source.mean_deviation() * scale.abs(),
        )
    })
}

/// The setting of [`scale_bias`](crate::Compose::scale_bias).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ScaleBias {
    scale: Parameter,
    bias: Parameter,
}

impl ScaleBias {
    #[inline]
    pub(crate) const fn new(scale: f64, bias: f64) -> Self {
        Self { scale: Parameter::new(scale), bias: Parameter::new(bias) }
    }
}

impl Pointwise<1> for ScaleBias {
    #[inline]
    fn check(&self) -> Result<(), Error> {
        self.scale.check_finite("scale")?;
        Ok(self.bias.check_finite("bias")?)
    }

    #[inline]
    fn check_float<T: Real>(&self) -> Result<(), Error> {
        fits::<T>("scale", self.scale)?;
        fits::<T>("bias", self.bias).map(drop)
    }

    #[inline]
    fn profile<T: Real>(&self, [source]: &[Profile<T>; 1]) -> Profile<T> {
        scaled_profile(source, [self.scale.get(), self.bias.get()])
    }
}

impl Rule<1> for ScaleBias {
    #[inline(always)]
    fn rule<S: Lane>(&self, _: &[Profile<S::Real>; 1]) -> impl Fn([Lanes<S>; 1]) -> Partials<S, 1> {
        line([self.scale.get(), self.bias.get()])
    }
}

/// The setting of [`unipolar`](crate::Compose::unipolar) and [`bipolar`](crate::Compose::bipolar).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rescale {
    pub(crate) bipolar: bool,
}

impl Rescale {
    #[inline(always)]
    fn scale_and_bias<T: Real>(&self, source: &Profile<T>) -> [T; 2] {
        let bottom = if self.bipolar { -T::ONE } else { T::ZERO };
        let scale = (T::ONE - bottom) * per_range(source);
        [scale, bottom - source.min() * scale]
    }
}

impl Pointwise<1> for Rescale {
    const RANGES: [RangeUse<Self>; 1] =
        [RangeUse::Read(|link| if link.bipolar { "bipolar" } else { "unipolar" })];

    #[inline]
    fn profile<T: Real>(&self, [source]: &[Profile<T>; 1]) -> Profile<T> {
        scaled_profile(source, self.scale_and_bias(source))
    }
}

impl Rule<1> for Rescale {
    #[inline(always)]
    fn rule<S: Lane>(
        &self,
        [source]: &[Profile<S::Real>; 1],
    ) -> impl Fn([Lanes<S>; 1]) -> Partials<S, 1> {
        line(self.scale_and_bias(source))
    }
}
