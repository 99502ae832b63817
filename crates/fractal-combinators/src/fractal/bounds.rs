//! What is certain of a fractal's values in a box, from what is of each octave's.

use noise_core::machinery::Shape;
use noise_core::{Layer, Profile, Real};

use super::Settings;
use super::plan::Plan;
use crate::link::Interval;

/// Gives the bounds of one layer of a fractal's source.
type OfSource<'a, T, const D: usize> = dyn Fn(&Layer<T, D>) -> Interval<T> + 'a;

/// The bounds of one layer of a fractal.
#[inline(never)]
pub(super) fn of_layer<T: Real, const D: usize>(
    (settings, shape): (&Settings, Shape),
    (source, profile): (&OfSource<'_, T, D>, Profile<T>),
    layer: &Layer<T, D>,
) -> Interval<T> {
    let plan = Plan::new(settings, shape, profile).at(layer);
    let (fold, offset) = plan.fold();
    let (mut tally, mut steps) = ([Interval::at(fold.start), Interval::at(T::ONE)], fold.steps());
    plan.for_each_layer(layer, |octave| {
        let sampled = if shape == Shape::Plain { octave } else { octave.with_amplitude(T::ONE) };
        fold.add_bounds(steps.next(octave.amplitude()), source(&sampled), &mut tally);
    });
    tally[0].plus(Interval::at(offset)).scaled(layer.amplitude())
}
