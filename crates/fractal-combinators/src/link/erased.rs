//! A link's work on many sites, as trait objects. A `dyn Fn` would compile each once more, for `FnOnce`.

use noise_core::machinery::Visit;
use noise_core::{Layer, Real};

use super::{Differentiable, Jet, Link, Scratch, Sites, Sources};

/// [`Link::values`] for many sites.
pub(crate) trait Values<T, const D: usize> {
    fn write(
        &self,
        layer: &Layer<T, D>,
        sites: &Sites<'_, T, D>,
        out: &mut [T],
        scratch: Scratch<'_, T>,
    );
}

/// [`Differentiable::gradients`] for many points.
pub(crate) trait Gradients<T, const D: usize> {
    fn write(
        &self,
        layer: &Layer<T, D>,
        points: [&[T]; D],
        out: Jet<'_, T, D>,
        scratch: Scratch<'_, T>,
    );
}

pub(crate) struct Linked<'a, L>(pub(crate) &'a L);

impl<T: Real, const D: usize, L: Link<T, D>> Values<T, D> for Linked<'_, L> {
    fn write(
        &self,
        layer: &Layer<T, D>,
        sites: &Sites<'_, T, D>,
        out: &mut [T],
        scratch: Scratch<'_, T>,
    ) {
        self.0.values::<true>(layer, sites, out, scratch, &mut Sources::new(&mut Visit::plain()));
    }
}

impl<T: Real, const D: usize, L: Differentiable<T, D>> Gradients<T, D> for Linked<'_, L> {
    fn write(
        &self,
        layer: &Layer<T, D>,
        points: [&[T]; D],
        out: Jet<'_, T, D>,
        scratch: Scratch<'_, T>,
    ) {
        self.0.gradients::<true>(
            layer,
            points,
            out,
            scratch,
            &mut Sources::new(&mut Visit::plain()),
        );
    }
}

/// A closure in place of a link.
struct Unlinked<F>(F);

impl<T, const D: usize, F> Values<T, D> for Unlinked<F>
where
    F: Fn(&Layer<T, D>, &Sites<'_, T, D>, &mut [T], Scratch<'_, T>),
{
    fn write(
        &self,
        layer: &Layer<T, D>,
        sites: &Sites<'_, T, D>,
        out: &mut [T],
        scratch: Scratch<'_, T>,
    ) {
        self.0(layer, sites, out, scratch);
    }
}

impl<T, const D: usize, F> Gradients<T, D> for Unlinked<F>
where
    F: Fn(&Layer<T, D>, [&[T]; D], Jet<'_, T, D>, Scratch<'_, T>),
{
    fn write(
        &self,
        layer: &Layer<T, D>,
        points: [&[T]; D],
        out: Jet<'_, T, D>,
        scratch: Scratch<'_, T>,
    ) {
        self.0(layer, points, out, scratch);
    }
}

#[inline(always)]
pub(crate) fn values_by<T, const D: usize>(
    write: impl Fn(&Layer<T, D>, &Sites<'_, T, D>, &mut [T], Scratch<'_, T>),
) -> impl Values<T, D> {
    Unlinked(write)
}

#[inline(always)]
pub(crate) fn gradients_by<T, const D: usize>(
    write: impl Fn(&Layer<T, D>, [&[T]; D], Jet<'_, T, D>, Scratch<'_, T>),
) -> impl Gradients<T, D> {
    Unlinked(write)
}
