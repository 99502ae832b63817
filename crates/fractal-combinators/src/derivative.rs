use noise_core::{Error, Layer, Noise, Profile, Real, Source, Usage};
use noise_math::lanes::one;

use crate::axes::check_axis;
use crate::link::bounds::of_slope;
use crate::link::checks::moved;
#[cfg(feature = "_record")]
use crate::link::recorded::{self, Point, Recorded};
use crate::link::slices::{add_scaled, each, locate, view};
use crate::link::{Jet, Link, Outline, Scratch, Sites, Sources, frequency, hooks};

/// The rate of change of a noise. Made by [`derivative`](crate::Compose::derivative) and
/// [`diagonal_derivative`](crate::Compose::diagonal_derivative).
///
/// It has no range until one is [declared](crate::Compose::with_range), or a clamp or a curve sets one.
/// Its own gradient comes from central differences.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Derivative<N> {
    pub(crate) source: N,
    /// `None` for the sum over x and y.
    pub(crate) axis: Option<usize>,
}

impl<N: Source> Source for Derivative<N> {
    #[inline]
    fn check(&self, usage: Usage) -> Result<(), Error> {
        check_axis("derivative", self.axis.unwrap_or(0), usage)?;
        usage.refuse_range()?;
        self.source.check(usage)
    }
}

impl<T: Real, const D: usize, N: Noise<T, D>> Link<T, D> for Derivative<N> {
    #[inline]
    fn buffers(&self) -> usize {
        2 * D
    }

    #[inline(always)]
    fn values<const MANY: bool>(
        &self,
        layer: &Layer<T, D>,
        sites: &Sites<'_, T, D>,
        out: &mut [T],
        mut scratch: Scratch<'_, T>,
        sources: &mut Sources<'_, '_, T, MANY>,
    ) {
        let points = locate::<MANY, T, _>(sites, layer, &mut scratch);
        let mut jet = Jet { values: out, slopes: scratch.take_array() };
        sources.jets(&self.source, &layer.located(), view(&points), &mut jet);
        replace_keeping_nan::<MANY, T>(jet.values, jet.slopes[self.axis.unwrap_or(0)]);
        if let (None, Some(along_y)) = (self.axis, jet.slopes.get(1)) {
            add_scaled::<MANY, T>(jet.values, T::ONE, along_y);
        }
    }

    #[inline(always)]
    fn profile_from(&self, _sources: &[Profile<T>; 3]) -> Profile<T> {
        of_slope()
    }

    #[inline]
    fn own_outline(&self) -> Outline {
        frequency::sized_like(self.source.outline())
    }

    #[cfg(feature = "_record")]
    fn record(&self, layer: &Layer<T, D>, point: Point<T, D>) -> Recorded<T> {
        let sample = |point| self.source.record(&layer.located(), point);
        let (_, slopes) = recorded::with_gradient(&sample, recorded::locate(layer, point));
        match self.axis {
            None if D > 1 => slopes[0] + slopes[1 % D],
            axis => slopes[axis.unwrap_or(0)],
        }
    }
}

/// A flat source has a gradient even where its value is NaN, so the value times 0 is added.
#[inline(always)]
fn replace_keeping_nan<const MANY: bool, T: Real>(values: &mut [T], slopes: &[T]) {
    each::<MANY, _, _, _>([slopes], [values], |[slope], [value]| [slope + value * one(T::ZERO)]);
}

impl<T: Real, const D: usize, N: Noise<T, D> + Source> Noise<T, D> for Derivative<N> {
    hooks!(D: values differences);

    #[inline]
    fn check_layer(&self, layer: &Layer<T, D>) -> Result<(), Error> {
        self.source.check_layer(&moved(layer, [T::ZERO; D]))
    }

    #[inline]
    fn profile(&self) -> Profile<T> {
        of_slope().after(&[self.source.profile()])
    }
}
