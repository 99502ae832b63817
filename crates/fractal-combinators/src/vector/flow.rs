//! Unit vectors whose angle is a noise.

use core::f64::consts::{FRAC_1_SQRT_2, FRAC_2_PI};

use noise_core::{Error, Layer, Noise, Profile, Real, Source, Usage};
use noise_math::Parameter;
use noise_math::lanes::{Lanes, Simd};

use super::Field;
use crate::link::checks::{fits, range_serves};
use crate::link::formulas::range;
#[cfg(feature = "_record")]
use crate::link::recorded::Point;
use crate::link::slices::each;
use crate::link::{Scratch, Sites, Sources};

/// It reads its source's range.
const FLOW: &str = "flow";

/// Unit vectors whose angle is a noise. Made by [`flow`](crate::Compose::flow).
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Flow<N> {
    pub(crate) source: N,
    pub(crate) turns: Parameter,
}

impl<N: Source> Flow<N> {
    /// Sets how many times the direction goes round over the source's range. The default is 2.
    #[inline]
    pub fn turns(self, turns: impl Into<f64>) -> Self {
        Self { turns: Parameter::new(turns.into()), ..self }
    }

    #[inline]
    pub(super) fn check(&self, usage: Usage) -> Result<(), Error> {
        self.turns.check_finite("turns")?;
        self.source.check(usage.with_range_reader(Some(FLOW)))
    }
}

impl<T: Real, const D: usize, N: Noise<T, D>> Field<T, D, 2> for Flow<N> {
    const BUFFERS: usize = 0;

    #[inline(always)]
    fn vectors<const MANY: bool>(
        &self,
        layer: &Layer<T, D>,
        sites: &Sites<'_, T, D>,
        out: [&mut [T]; 2],
        _scratch: Scratch<'_, T>,
        sources: &mut Sources<'_, '_, T, MANY>,
    ) {
        let profile = sources.values_and_profile(&self.source, layer, sites, out[0]);
        point_along::<MANY, T>(out, self.turns, &profile);
    }

    fn source(&self) -> &impl Noise<T, D> {
        &self.source
    }

    fn check_layer(&self, layer: &Layer<T, D>) -> Result<(), Error> {
        fits::<T>("turns", self.turns)?;
        self.source.check_layer(layer)?;
        range_serves(FLOW, &self.source.profile())
    }

    fn component_profile(_source: Profile<T>) -> Profile<T> {
        Profile::uniform(-T::ONE, T::ONE).with_moments(
            T::ZERO,
            T::from_f64(FRAC_1_SQRT_2),
            T::from_f64(FRAC_2_PI),
        )
    }

    #[cfg(feature = "_record")]
    fn record(&self, layer: &Layer<T, D>, point: Point<T, D>) -> Point<T, 2> {
        direction(self.turns, &self.source.profile())(self.source.record(layer, point))
    }
}

/// From a value to a unit vector, which makes so many turns over the source's range.
#[inline(always)]
fn direction<S: Simd>(
    turns: Parameter,
    source: &Profile<S::Real>,
) -> impl Fn(Lanes<S>) -> [Lanes<S>; 2] + use<S> {
    let [min, _, per_range] = range(source);
    let rate = Lanes::splat(turns.get()) * per_range;
    #[inline(always)]
    move |value| {
        let angle = (value - min) * rate;
        [angle.cos_turns(), angle.sin_turns()]
    }
}

/// Turns values, and a slice of anything, into their [`direction`].
#[inline(always)]
fn point_along<const MANY: bool, T: Real>(
    out: [&mut [T]; 2],
    turns: Parameter,
    source: &Profile<T>,
) {
    let direction = direction(turns, source);
    each::<MANY, _, _, _>(
        [],
        out,
        #[inline(always)]
        move |[], [value, _]| direction(value),
    );
}
