//! Fractals as steps of a shader.

use noise_core::machinery::{Folding, Shape};
use noise_core::{Layer, Profile, Real};

use super::Settings;
use super::plan::Plan;
use crate::link::recorded::{Recorded, of};

type Source<'a, T, const D: usize> = dyn Fn(&Layer<T, D>) -> Recorded<T> + 'a;

pub(super) fn sum<T: Real, const D: usize>(
    (settings, shape): (&Settings, Shape),
    (source, profile): (&Source<'_, T, D>, Profile<T>),
    layer: &Layer<T, D>,
) -> Recorded<T> {
    let plan = Plan::new(settings, shape, profile).at(layer);
    let (fold, offset) = plan.fold();
    let mut folding = Folding::<_>::new(&fold);
    plan.for_each_layer(layer, |octave| {
        let sampled = if shape == Shape::Plain { octave } else { octave.with_amplitude(T::ONE) };
        folding.take::<false>(&fold, octave.amplitude(), (source(&sampled), []));
    });
    folding.tally.sum + of(offset)
}
