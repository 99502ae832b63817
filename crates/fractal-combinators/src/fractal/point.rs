//! A fractal at one point. The octaves of a basis lie across the lanes of a vector; those of any
//! other source are sampled in turn.

use noise_core::machinery::{Folding, MOST_LAYERS, SMALL_STACK, Shape, Visit};
use noise_core::{Layer, Noise, Profile, Real, stack_slice};
use noise_math::lanes::one;

use super::Settings;
use super::plan::{Plan, only_layer, profile};

/// A value, and its gradient if that is wanted.
type Sample<T, const D: usize> = (T, [T; D]);
/// Adds layers of the source to a sample.
type Adding<'a, 'v, T, const D: usize> =
    dyn Fn(&[Layer<T, D>], Sample<T, D>, &mut Visit<'v, T>) -> Sample<T, D> + 'a;

/// Adds layers of a fractal to a sample.
#[inline(always)]
pub(super) fn sum<T: Real, const D: usize, const GRADIENT: bool>(
    fractal: (&Settings, Shape),
    source: &impl Noise<T, D>,
    layers: &[Layer<T, D>],
    point: &[T; D],
    mut sum: Sample<T, D>,
    visit: &mut Visit<'_, T>,
) -> Sample<T, D> {
    for layer in layers {
        let sample = match visit.replay::<D, GRADIENT>(point) {
            Some(sample) => sample,
            None if !visit.is_preparing()
                && let Some(sample) =
                    as_series::<T, D, GRADIENT>(fractal, source, layer, point) =>
            {
                visit.report(|| profile(fractal.0, fractal.1, source.profile()));
                sample
            }
            None => unplanned::<T, D, GRADIENT>(fractal, source, layer, point, visit),
        };
        sum.0 += sample.0 * layer.amplitude();
        if const { GRADIENT } {
            for axis in 0..D {
                sum.1[axis] += sample.1[axis] * layer.amplitude();
            }
        }
    }
    sum
}

/// One layer of a fractal, if there is a way to it that is short enough for a caller's loop.
#[inline(always)]
pub(super) fn in_place<T: Real, const D: usize, const GRADIENT: bool>(
    fractal @ (settings, shape): (&Settings, Shape),
    source: &impl Noise<T, D>,
    layer: &Layer<T, D>,
    point: [T; D],
) -> Option<Sample<T, D>> {
    let is_sum = shape == Shape::Plain
        && !settings.centred
        && settings.is_whole()
        && layer.spacing() == T::ZERO;
    let (value, slopes) = if SMALL_STACK || !is_sum || settings.octaves != 1 {
        as_series::<T, D, GRADIENT>(fractal, source, layer, &point)?
    } else if const { GRADIENT } {
        source.point_gradient(&only_layer(settings, layer), point)
    } else {
        (source.point_value(&only_layer(settings, layer), point), point)
    };
    Some((value * layer.amplitude(), slopes.map(|slope| slope * layer.amplitude())))
}

/// The way that a basis offers if nothing stands between it and the fractal.
#[inline(always)]
fn as_series<T: Real, const D: usize, const GRADIENT: bool>(
    (settings, shape): (&Settings, Shape),
    source: &impl Noise<T, D>,
    layer: &Layer<T, D>,
    point: &[T; D],
) -> Option<Sample<T, D>> {
    let engine = source.point_engine(&mut [])?;
    let plan = Plan::new(settings, shape, source.profile()).at(layer);
    let (fold, offset) = plan.fold();
    let (value, slopes) = engine.series::<GRADIENT>(&plan.series(layer, &fold, point)?)?;
    Some((if offset == T::ZERO { value } else { value + offset }, slopes))
}

#[cfg_attr(not(target_os = "none"), inline(never))]
#[cfg_attr(target_os = "none", inline(always))]
fn unplanned<T: Real, const D: usize, const GRADIENT: bool>(
    fractal @ (settings, shape): (&Settings, Shape),
    source: &impl Noise<T, D>,
    layer: &Layer<T, D>,
    point: &[T; D],
    visit: &mut Visit<'_, T>,
) -> Sample<T, D> {
    if const { !SMALL_STACK } && source.point_engine(&mut []).is_some() {
        let plan = Plan::new(settings, shape, source.profile()).at(layer);
        stack_slice!(space = [*layer; plan.most_octaves()] within MOST_LAYERS);
        let count = plan.write_layers(layer, space).len();
        if let Some(engine) = source.point_engine(&mut space[..count]) {
            let (fold, offset) = plan.fold();
            visit.report(|| profile(settings, shape, source.profile()));
            return engine.fold::<GRADIENT>(&space[..count], (&fold, offset), point, visit);
        }
    }
    // Asking costs no more than sampling one octave.
    let fades = settings.spacing.is_some() || layer.spacing() != T::ZERO;
    let needs_profile = shape != Shape::Plain || settings.centred || fades;
    let known =
        if needs_profile { visit.remember(|| source.profile()) } else { Profile::default() };
    in_turn::<T, D, GRADIENT>(fractal, known, layer, visit, &|layers, sum, visit| {
        if const { GRADIENT } {
            source.visit_gradient_sum(layers, *point, sum, visit)
        } else {
            (source.visit_sum(layers, *point, sum.0, visit), sum.1)
        }
    })
}

#[cfg_attr(not(target_os = "none"), inline(never))]
#[cfg_attr(target_os = "none", inline)]
pub(crate) fn in_turn<'v, T: Real, const D: usize, const GRADIENT: bool>(
    (settings, shape): (&Settings, Shape),
    source: Profile<T>,
    layer: &Layer<T, D>,
    visit: &mut Visit<'v, T>,
    add: &Adding<'_, 'v, T, D>,
) -> Sample<T, D> {
    visit.enter_link();
    let plan = Plan::new(settings, shape, source).at(layer);
    let ((fold, offset), nothing) = (plan.fold(), (-T::ZERO, [-T::ZERO; D]));
    let mut sample = nothing;
    if shape != Shape::Plain {
        let mut folding = Folding::new(&fold);
        plan.for_each_layer(layer, |octave| {
            let (value, slopes) = add(&[octave.with_amplitude(T::ONE)], nothing, visit);
            folding.take::<GRADIENT>(&fold, octave.amplitude(), (one(value), slopes.map(one)));
        });
        sample = folding.result();
    } else if const { SMALL_STACK } {
        plan.for_each_layer(layer, |octave| sample = add(&[octave], sample, visit));
    } else {
        // Together, for a source that has a faster way to sum them.
        stack_slice!(space = [*layer; plan.most_octaves()] within MOST_LAYERS);
        sample = add(plan.write_layers(layer, space), sample, visit);
    }
    if offset != T::ZERO {
        sample.0 += offset;
    }
    let reported = visit.reported();
    visit.report(|| profile(settings, shape, reported));
    sample
}
