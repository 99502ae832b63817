use noise_basis::{Error, Layer, Noise, Real, Source, Usage};

use crate::axes::check_axis;
use crate::link::{Jet, Link, Scratch, Sites, add_scaled, each, hooks, view};

/// The rate of change of a noise. Made by [`derivative`](crate::Compose::derivative) and
/// [`diagonal_derivative`](crate::Compose::diagonal_derivative).
///
/// Its range is not known. Like a closure it is taken to span [−1, 1] until one is declared, and
/// its own gradient comes from central differences.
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
        sites: Sites<'_, T, D>,
        out: &mut [T],
        mut scratch: Scratch<'_, T>,
    ) {
        let points = sites.locate::<MANY>(layer, &mut scratch);
        let mut jet = Jet { values: out, slopes: scratch.take_array() };
        jet.sample::<MANY>(&self.source, &layer.located(), view(&points));
        // A flat source has a gradient even where its value is NaN, so the value times 0 is added.
        let first = &*jet.slopes[self.axis.unwrap_or(0)];
        each::<MANY, _, _, _>([first], [jet.values], |[slope], [value]| [slope + value * T::ZERO]);
        if let (None, Some(along_y)) = (self.axis, jet.slopes.get(1)) {
            add_scaled::<MANY, T>(jet.values, T::ONE, along_y);
        }
    }
}

impl<T: Real, const D: usize, N: Noise<T, D> + Source> Noise<T, D> for Derivative<N> {
    hooks!(D: values);
}
