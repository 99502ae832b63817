//! A fractal at one point. The octaves of a basis lie across the lanes of a vector; those of any
//! other source are sampled in turn.

use noise_basis::machinery::{
    Fold, MOST_LAYERS, Octave, QUAD, Quad, SMALL_STACK, Shape, Stack, Step, Tally, Visit,
};
use noise_basis::{Layer, Noise, Profile, Real, stack_slice};
use noise_math::lanes::one;

use super::Settings;
use super::plan::{Plan, only_layer, profile};

/// A value, and its gradient if that is wanted.
type Jet<T, const D: usize> = (T, [T; D]);
/// Adds layers of the source to a jet.
type Adding<'a, 'v, T, const D: usize> =
    dyn Fn(&[Layer<T, D>], Jet<T, D>, &mut Visit<'v, T>) -> Jet<T, D> + 'a;

/// Adds layers of a fractal to a jet.
#[inline(always)]
pub(super) fn sum<T: Real, const D: usize, const GRADIENT: bool>(
    fractal: (&Settings, Shape),
    source: &impl Noise<T, D>,
    layers: &[Layer<T, D>],
    point: &[T; D],
    mut sum: Jet<T, D>,
    visit: &mut Visit<'_, T>,
) -> Jet<T, D> {
    for layer in layers {
        let jet = match visit.replay::<D, GRADIENT>(point) {
            Some(jet) => jet,
            None if const { !GRADIENT && !SMALL_STACK }
                && !visit.is_recording()
                && let Some(value) = as_series(fractal, source, layer, point) =>
            {
                visit.report(|| profile(fractal.0, fractal.1, source.profile()));
                (value, *point)
            }
            None => unplanned::<T, D, GRADIENT>(fractal, source, layer, point, visit),
        };
        sum.0 += jet.0 * layer.amplitude();
        if const { GRADIENT } {
            for axis in 0..D {
                sum.1[axis] += jet.1[axis] * layer.amplitude();
            }
        }
    }
    sum
}

/// One layer of a fractal of few octaves, if its source is a basis. It is planned with no loop, so
/// that in a caller's loop over points the plan is made once.
#[inline(always)]
pub(super) fn of_few<T: Real, const D: usize, const GRADIENT: bool>(
    (settings, shape): (Settings, Shape),
    source: &impl Noise<T, D>,
    layer: Layer<T, D>,
    point: [T; D],
) -> Option<Jet<T, D>> {
    if settings.octaves > QUAD as u32 || !settings.is_whole() {
        return None;
    }
    let is_sum = shape == Shape::Plain && !settings.centred;
    let (value, slopes) = if is_sum && settings.octaves == 1 {
        source.point_in_place::<GRADIENT>(&only_layer(&settings, &layer), point)
    } else if const { !GRADIENT && D == 2 && !T::IS_DOUBLE }
        && is_sum
        && settings.octaves == 2
        && let Some(value) = sum_two(&settings, source, &layer, point)
    {
        (value, point)
    } else if !GRADIENT && source.prefers_series(settings.octaves) && layer.period() == [T::ZERO; D]
    {
        return None;
    } else {
        let engine = source.point_engine()?;
        let plan = Plan::of_few(&settings, shape, source.profile());
        let ((fold, offset), layers) = (plan.fold(), plan.first_layers(&layer));
        let [mut a, mut b, mut c, mut d] = [Octave::default(); QUAD];
        let fits = write_octave(source, shape, &layers[0], &mut a)
            & write_octave(source, shape, &layers[1], &mut b)
            & write_octave(source, shape, &layers[2], &mut c)
            & write_octave(source, shape, &layers[3], &mut d);
        if !fits {
            return None;
        }
        let offset = if offset == T::ZERO { -T::ZERO } else { offset };
        let (quad, count) = (Quad::new::<D>([&a, &b, &c, &d]), plan.most_octaves());
        if a.wraps() | b.wraps() | c.wraps() | d.wraps() {
            Stack { engine, fold, offset }.sample::<D, GRADIENT>(&[a, b, c, d][..count], &point)
        } else if const { !GRADIENT }
            && let Some(values) = source.few_in_place(&quad, point)
        {
            (join(&fold, values, [a.share, b.share, c.share, d.share], count) + offset, point)
        } else if const { !GRADIENT && D == 3 && !T::IS_DOUBLE }
            && let Some(value) = (Stack { engine, fold, offset }).of_quad((&quad, count), &point)
        {
            (value, point)
        } else {
            engine.sample::<D, GRADIENT>((&fold, offset), (&[quad], count), &point)
        }
    };
    Some((value * layer.amplitude(), slopes.map(|slope| slope * layer.amplitude())))
}

/// The plain sum of two octaves in the plane, if the source has a kernel for just that.
#[inline(always)]
fn sum_two<T: Real, const D: usize>(
    settings: &Settings,
    source: &impl Noise<T, D>,
    layer: &Layer<T, D>,
    point: [T; D],
) -> Option<T> {
    let engine = source.point_engine()?;
    let layers = Plan::of_few(settings, Shape::Plain, source.profile()).first_layers(layer);
    let [mut a, mut b] = [Octave::default(); 2];
    let fits = source.point_octave(&layers[0], &mut a) & source.point_octave(&layers[1], &mut b);
    if !fits || a.wraps() || b.wraps() {
        return None;
    }
    engine.sum_two(&Quad::new::<D>([&a, &b, &a, &b]), [point[0], point[1 % D]])
}

/// The fold of the first `count` of some octaves.
#[inline(always)]
fn join<T: Real>(fold: &Fold<T>, values: [T; QUAD], shares: [T; QUAD], count: usize) -> T {
    let (mut tally, mut weight) = (fold.begin(), T::ONE);
    for lane in 0..QUAD {
        if lane < count {
            fold.add(Step { share: shares[lane], weight }, one(values[lane]), &mut tally);
            weight *= fold.gain;
        }
    }
    tally.sum.get()
}

/// Works out an octave for the source's engine, and says whether that can take it.
#[inline(always)]
fn write_octave<T: Real, const D: usize>(
    source: &impl Noise<T, D>,
    shape: Shape,
    layer: &Layer<T, D>,
    octave: &mut Octave<T>,
) -> bool {
    let amplitude = if shape == Shape::Plain { layer.amplitude() } else { T::ONE };
    let fits = source.point_octave(&layer.with_amplitude(amplitude), octave);
    octave.share = layer.amplitude();
    fits
}

/// The shortest way, which a basis offers if nothing stands between it and the fractal.
#[inline(always)]
pub(super) fn as_series<T: Real, const D: usize>(
    (settings, shape): (&Settings, Shape),
    source: &impl Noise<T, D>,
    layer: &Layer<T, D>,
    point: &[T; D],
) -> Option<T> {
    source.point_engine()?;
    let plan = Plan::new(settings, shape, source.profile());
    let (fold, offset) = plan.fold();
    let value = source.series_value(&plan.series(layer, &fold, point)?)?;
    Some(if offset == T::ZERO { value } else { value + offset })
}

#[cfg_attr(not(target_os = "none"), inline(never))]
#[cfg_attr(target_os = "none", inline(always))]
fn unplanned<T: Real, const D: usize, const GRADIENT: bool>(
    fractal @ (settings, shape): (&Settings, Shape),
    source: &impl Noise<T, D>,
    layer: &Layer<T, D>,
    point: &[T; D],
    visit: &mut Visit<'_, T>,
) -> Jet<T, D> {
    if const { !SMALL_STACK }
        && let Some(engine) = source.point_engine()
    {
        let plan = Plan::new(settings, shape, source.profile());
        stack_slice!(octaves = [Octave::default(); plan.most_octaves()] within MOST_LAYERS);
        let (mut count, mut fits) = (0, true);
        plan.for_each_layer(
            layer,
            #[inline(always)]
            |layer| {
                fits &= write_octave(source, shape, &layer, &mut octaves[count]);
                count += 1;
            },
        );
        if fits {
            let (fold, offset) = plan.fold();
            let offset = if offset == T::ZERO { -T::ZERO } else { offset };
            let (stack, octaves) = (Stack { engine, fold, offset }, &octaves[..count]);
            visit.record::<D>(&stack, octaves);
            visit.report(|| profile(settings, shape, source.profile()));
            return stack.sample::<D, GRADIENT>(octaves, point);
        }
    }
    // Asking costs no more than sampling one octave.
    let needs_profile = shape != Shape::Plain || settings.centred || settings.spacing.is_some();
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
) -> Jet<T, D> {
    visit.enter_link();
    let plan = Plan::new(settings, shape, source);
    let ((fold, offset), nothing) = (plan.fold(), (-T::ZERO, [-T::ZERO; D]));
    let mut jet = nothing;
    if shape != Shape::Plain {
        let (mut tally, mut weight) = (fold.begin(), T::ONE);
        let mut rates = [Tally { sum: one(-T::ZERO), carried: one(T::ZERO) }; D];
        plan.for_each_layer(layer, |octave| {
            let (value, slopes) = add(&[octave.with_amplitude(T::ONE)], nothing, visit);
            let step = Step { share: octave.amplitude(), weight };
            if const { GRADIENT } {
                fold.add_slopes(step, (one(value), slopes.map(one)), &tally, &mut rates);
            }
            fold.add(step, one(value), &mut tally);
            weight *= fold.gain;
        });
        jet = (tally.sum.get(), rates.map(|rate| rate.sum.get()));
    } else if const { SMALL_STACK } {
        plan.for_each_layer(layer, |octave| jet = add(&[octave], jet, visit));
    } else {
        // Together, for a source that has a faster way to sum them.
        stack_slice!(space = [*layer; plan.most_octaves()] within MOST_LAYERS);
        jet = add(plan.write_layers(layer, space), jet, visit);
    }
    if offset != T::ZERO {
        jet.0 += offset;
    }
    let reported = visit.reported();
    visit.report(|| profile(settings, shape, reported));
    jet
}
