//! Fields with no divergence.

use noise_core::{Error, Layer, Noise, Profile, Real, Source, Usage};
use noise_math::lanes::{Lanes, Simd};

use super::{Field, component_layer};
use crate::link::bounds::of_slope;
use crate::link::checks::moved;
#[cfg(feature = "_record")]
use crate::link::recorded::{self, Point};
use crate::link::slices::{each, locate, view};
use crate::link::{Scratch, Sites, Sources};

/// Two components, plus the slopes along their axes turned by a right angle.
#[inline(always)]
fn plus_turned<S: Simd>([by_a, by_b]: [Lanes<S>; 2], [u, v]: [Lanes<S>; 2]) -> [Lanes<S>; 2] {
    [u + by_b, v - by_a]
}

/// Each potential of a curl of `C` components: its layer, and the axes of the plane that it turns.
#[inline(always)]
fn potentials<T: Real, const D: usize, const C: usize>(
    layer: &Layer<T, D>,
) -> impl Iterator<Item = (Layer<T, D>, [usize; 2])> {
    // The potential along an axis turns the plane of the next two. In 2-D there is only that along z.
    (if C == 2 { 2..3 } else { 0..3 }).map(|along| {
        let own = if C == 2 { *layer } else { component_layer(layer, along) };
        (own.located(), [(along + 1) % 3, (along + 2) % 3])
    })
}

/// A field with no divergence. Made by [`curl2`](crate::Compose::curl2) and [`curl3`](crate::Compose::curl3).
///
/// After Bridson, Hourihan and Nordenstam, "Curl-Noise for Procedural Fluid Flow" (2007).
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Curl<N, const C: usize>(pub(crate) N);

impl<N: Source, const C: usize> Curl<N, C> {
    #[inline]
    pub(super) fn check(&self, usage: Usage) -> Result<(), Error> {
        usage.require_dimensions("curl", C)?;
        usage.refuse_range()?;
        self.0.check(usage)
    }
}

impl<T: Real, const D: usize, const C: usize, N: Noise<T, D>> Field<T, D, C> for Curl<N, C> {
    const BUFFERS: usize = 2 * D + 1;

    #[inline(always)]
    fn vectors<const MANY: bool>(
        &self,
        layer: &Layer<T, D>,
        sites: &Sites<'_, T, D>,
        mut out: [&mut [T]; C],
        mut scratch: Scratch<'_, T>,
        sources: &mut Sources<'_, '_, T, MANY>,
    ) {
        let (points, mut potential) =
            (locate::<MANY, T, _>(sites, layer, &mut scratch), scratch.take_jet());
        out.iter_mut().for_each(|component| component.fill(T::ZERO));
        for (own, [a, b]) in potentials::<T, D, C>(layer) {
            sources.jets(&self.0, &own, view(&points), &mut potential);
            let Ok([u, v]) = out.get_disjoint_mut([a, b]) else { continue };
            each::<MANY, _, _, _>([potential.slopes[a], potential.slopes[b]], [u, v], plus_turned);
        }
    }

    fn source(&self) -> &impl Noise<T, D> {
        &self.0
    }

    fn check_layer(&self, layer: &Layer<T, D>) -> Result<(), Error> {
        self.0.check_layer(&moved(layer, [T::ZERO; D]))
    }

    fn component_profile(_source: Profile<T>) -> Profile<T> {
        of_slope()
    }

    #[cfg(feature = "_record")]
    fn record(&self, layer: &Layer<T, D>, point: Point<T, D>) -> Point<T, C> {
        let mut curl = [recorded::of(T::ZERO); C];
        for (own, [a, b]) in potentials::<T, D, C>(layer) {
            let potential = |point| self.0.record(&own, point);
            let (_, slopes) = recorded::with_gradient(&potential, recorded::locate(layer, point));
            [curl[a], curl[b]] = plus_turned([slopes[a], slopes[b]], [curl[a], curl[b]]);
        }
        curl
    }
}
