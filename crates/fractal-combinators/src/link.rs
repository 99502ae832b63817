//! What lets each link be written once, over slices, and serve points, batches and grids.
//!
//! A link's methods take `MANY`. When it is false the slices hold one element, the loops fold away
//! and nothing is dispatched.

pub(crate) mod bounds;
pub(crate) mod checks;
pub(crate) mod choices;
pub(crate) mod coarse;
pub(crate) mod differences;
pub(crate) mod drive;
pub(crate) mod erased;
pub(crate) mod formulas;
pub(crate) mod frequency;
mod hooks;
mod jet;
pub(crate) mod pointwise;
mod probe;
#[cfg(feature = "_record")]
pub(crate) mod recorded;
pub(crate) mod rule;
mod scratch;
pub(crate) mod skipping;
pub(crate) mod slices;
pub(crate) mod sources;
pub(crate) mod sparse;

use noise_core::machinery::Slab;
pub(crate) use noise_core::machinery::{Interval, Outline, Region, Sites};
use noise_core::{Layer, Profile, Real};

pub(crate) use self::hooks::hooks;
pub(crate) use self::jet::Jet;
pub(crate) use self::probe::{Probe, blurs};
pub(crate) use self::scratch::{Scratch, with_space};
pub(crate) use self::sources::Sources;

/// A noise made from others. The layers it is given have amplitude 1, and its slabs have no gaps.
pub(crate) trait Link<T: Real, const D: usize> {
    /// How many slices [`values`](Self::values) takes from its scratch space.
    fn buffers(&self) -> usize;

    fn values<const MANY: bool>(
        &self,
        layer: &Layer<T, D>,
        sites: &Sites<'_, T, D>,
        out: &mut [T],
        scratch: Scratch<'_, T>,
        sources: &mut Sources<'_, '_, T, MANY>,
    );

    /// Fills a large slab, which may have gaps, without cutting a [`coarse`] source into pieces. Says whether it has.
    #[inline(always)]
    fn write_uncut(&self, _layer: &Layer<T, D>, _slab: &Slab<'_, T, D>, _out: &mut [T]) -> bool {
        false
    }

    /// Its profile, from those of the last three noises that it samples. By default it keeps the last.
    #[inline(always)]
    fn profile_from(&self, [_, _, last]: &[Profile<T>; 3]) -> Profile<T> {
        *last
    }

    /// What is certain of its values in a box.
    #[inline]
    fn bounds_within(&self, _layer: &Layer<T, D>, _region: &Region<T, D>) -> Interval<T> {
        Interval::all()
    }

    /// What it depends on, and what it costs.
    fn own_outline(&self) -> Outline;

    /// [`values`](Self::values) at one point, as steps of a shader.
    #[cfg(feature = "_record")]
    fn record(&self, _layer: &Layer<T, D>, _point: recorded::Point<T, D>) -> recorded::Recorded<T> {
        unreachable!("a recipe refuses to make a shader of a closure")
    }
}

/// A link with an exact gradient. It must sample its sources in the order that its values do.
pub(crate) trait Differentiable<T: Real, const D: usize>: Link<T, D> {
    /// How many slices [`gradients`](Self::gradients) takes from its scratch space.
    const BUFFERS: usize;

    fn gradients<const MANY: bool>(
        &self,
        layer: &Layer<T, D>,
        points: [&[T]; D],
        out: Jet<'_, T, D>,
        scratch: Scratch<'_, T>,
        sources: &mut Sources<'_, '_, T, MANY>,
    );
}
