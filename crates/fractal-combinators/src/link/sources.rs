use core::slice::from_ref;

use noise_core::machinery::{Fold, SMALL_STACK, Visit};
use noise_core::{Layer, Noise, Profile, Real};

use super::slices::reborrow;
use super::{Jet, Sites};

/// How a link samples the noises that it is made from.
pub(crate) struct Sources<'a, 'v, T: 'static, const MANY: bool> {
    /// It is used only for a single point, as are the profiles that the last three noises reported.
    visit: &'a mut Visit<'v, T>,
    pub(super) reported: [Profile<T>; 3],
}

impl<'a, 'v, T: Real, const MANY: bool> Sources<'a, 'v, T, MANY> {
    #[inline(always)]
    pub(crate) fn new(visit: &'a mut Visit<'v, T>) -> Self {
        if const { !MANY } {
            visit.enter_link();
        }
        Self { reported: [visit.reported(); 3], visit }
    }

    /// Whether a closure must be left alone, since there is no point yet.
    #[inline(always)]
    pub(crate) fn is_planning(&self) -> bool {
        !MANY && self.visit.is_preparing()
    }

    /// Whether a plan is in use, whose questions must be the same for values as for gradients.
    #[inline(always)]
    pub(crate) fn has_notes(&self) -> bool {
        !MANY && self.visit.has_notes()
    }

    #[inline(always)]
    fn take_report(&mut self) {
        if const { !MANY } {
            self.reported = [self.reported[1], self.reported[2], self.visit.reported()];
        }
    }

    /// Calls `sample` on a noise at one point, unless it is idle there.
    #[inline(always)]
    pub(crate) fn unless_idle<const D: usize>(
        &mut self,
        is_idle: bool,
        noise: &impl Noise<T, D>,
        sample: impl FnOnce(&mut Self),
    ) {
        if let Some(begun) = self.visit.begin_part(is_idle) {
            sample(self);
            self.visit.end_part(begun);
        } else {
            self.visit.report(|| noise.profile());
            self.take_report();
        }
    }

    /// The profile of `noise`, for a link that needs it before it samples.
    #[inline(always)]
    pub(crate) fn profile<const D: usize>(&mut self, noise: &impl Noise<T, D>) -> Profile<T> {
        if const { MANY } { noise.profile() } else { self.visit.remember(|| noise.profile()) }
    }

    /// Writes the values of one layer of `noise`.
    #[inline(always)]
    pub(crate) fn values<const D: usize>(
        &mut self,
        noise: &impl Noise<T, D>,
        layer: &Layer<T, D>,
        sites: &Sites<'_, T, D>,
        out: &mut [T],
    ) {
        values::<MANY, T, D>(noise, layer, sites, out, self.visit);
        self.take_report();
    }

    /// As [`values`](Self::values), and gives the profile of `noise`.
    #[inline(always)]
    pub(crate) fn values_and_profile<const D: usize>(
        &mut self,
        noise: &impl Noise<T, D>,
        layer: &Layer<T, D>,
        sites: &Sites<'_, T, D>,
        out: &mut [T],
    ) -> Profile<T> {
        self.with_profile(noise, |visit| values::<MANY, T, D>(noise, layer, sites, out, visit))
    }

    /// Writes the values and gradients of one layer of `noise`.
    #[inline(always)]
    pub(crate) fn jets<const D: usize>(
        &mut self,
        noise: &impl Noise<T, D>,
        layer: &Layer<T, D>,
        points: [&[T]; D],
        out: &mut Jet<'_, T, D>,
    ) {
        jets::<MANY, T, D>(noise, layer, points, out, self.visit);
        self.take_report();
    }

    /// As [`jets`](Self::jets), and gives the profile of `noise`.
    #[inline(always)]
    pub(crate) fn jets_and_profile<const D: usize>(
        &mut self,
        noise: &impl Noise<T, D>,
        layer: &Layer<T, D>,
        points: [&[T]; D],
        out: &mut Jet<'_, T, D>,
    ) -> Profile<T> {
        self.with_profile(noise, |visit| jets::<MANY, T, D>(noise, layer, points, out, visit))
    }

    #[inline(always)]
    fn with_profile<const D: usize>(
        &mut self,
        noise: &impl Noise<T, D>,
        sample: impl FnOnce(&mut Visit<'v, T>),
    ) -> Profile<T> {
        if const { MANY } {
            sample(self.visit);
            return noise.profile();
        }
        let profile = self.visit.with_profile(sample, || noise.profile());
        self.take_report();
        profile
    }
}

#[inline(always)]
fn values<const MANY: bool, T: Real, const D: usize>(
    noise: &impl Noise<T, D>,
    layer: &Layer<T, D>,
    sites: &Sites<'_, T, D>,
    out: &mut [T],
    visit: &mut Visit<'_, T>,
) {
    if const { MANY } {
        many_values(noise, layer, sites, out);
    } else if let Sites::Points(points) = sites {
        out[0] = noise.visit_sum(from_ref(layer), first(points), -T::ZERO, visit);
    }
}

#[inline(always)]
fn jets<const MANY: bool, T: Real, const D: usize>(
    noise: &impl Noise<T, D>,
    layer: &Layer<T, D>,
    points: [&[T]; D],
    out: &mut Jet<'_, T, D>,
    visit: &mut Visit<'_, T>,
) {
    if const { MANY } {
        noise.block_gradients(layer, points, out.values, reborrow(&mut out.slopes));
    } else {
        let nothing = (-T::ZERO, [-T::ZERO; D]);
        let gradient;
        (out.values[0], gradient) =
            noise.visit_gradient_sum(from_ref(layer), first(&points), nothing, visit);
        for axis in 0..D {
            out.slopes[axis][0] = gradient[axis];
        }
    }
}

/// Writes one layer of `noise`, which is sampled only once along any axis of a slab that it ignores.
#[inline(always)]
pub(crate) fn many_values<T: Real, const D: usize>(
    noise: &impl Noise<T, D>,
    layer: &Layer<T, D>,
    sites: &Sites<'_, T, D>,
    out: &mut [T],
) {
    let layers = from_ref(layer);
    match sites {
        Sites::Points(points) => noise.block_values(layers, *points, out),
        Sites::Slab(slab) if const { SMALL_STACK } => noise.slab_values(layers, slab, out),
        Sites::Slab(slab) => slab
            .fill_flattened(noise.outline(), out, |slab, out| noise.slab_values(layers, slab, out)),
    }
}

/// Writes layers of `noise` that differ only in their seeds, one after another, if it can find them together.
/// Says whether it has.
#[inline(always)]
pub(crate) fn together<const MANY: bool, T: Real, const D: usize, const C: usize>(
    noise: &impl Noise<T, D>,
    layer: impl FnMut(usize) -> Layer<T, D>,
    sites: &Sites<'_, T, D>,
    out: &mut [T],
) -> bool {
    if const { !MANY || SMALL_STACK || C < 2 } || noise.outline().is_flat::<D>() {
        return false;
    }
    let fold = Fold { components: C as u8, ..Fold::plain() };
    noise.fold_values(&noise_math::array::from_fn::<_, C>(layer), &fold, sites, out)
}

/// Writes the sum of several layers of `noise`.
#[inline(always)]
pub(crate) fn sum<T: Real, const D: usize>(
    noise: &impl Noise<T, D>,
    layers: &[Layer<T, D>],
    sites: &Sites<'_, T, D>,
    out: &mut [T],
) {
    match sites {
        Sites::Points(points) => noise.block_values(layers, *points, out),
        Sites::Slab(slab) => noise.slab_values(layers, slab, out),
    }
}

#[inline(always)]
fn first<T: Real, const D: usize>(points: &[&[T]; D]) -> [T; D] {
    let mut point = [T::ZERO; D];
    for axis in 0..D {
        point[axis] = points[axis][0];
    }
    point
}
