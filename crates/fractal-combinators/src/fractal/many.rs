//! A fractal at many sites. A basis joins the octaves in its own loops; for any other source they
//! are joined here, a slice at a time.

use noise_core::machinery::{Fold, MOST_LAYERS, SMALL_STACK, Shape, Step, Tally};
use noise_core::{Layer, Noise, Profile, Real, stack_slice};
use noise_math::lanes::{self, Job, Lanes, Simd};

use super::Settings;
use super::plan::Plan;
use crate::link::erased::{gradients_by, values_by};
use crate::link::slices::{add_offset, add_scaled};
use crate::link::{Jet, Scratch, Sites, drive, sources};

/// A fractal's source, by the hooks that values need. It lets the rest be compiled once.
pub(crate) trait Octaves<T, const D: usize> {
    fn sum(&self, layers: &[Layer<T, D>], sites: &Sites<'_, T, D>, out: &mut [T]);
    fn fold(
        &self,
        layers: &[Layer<T, D>],
        fold: &Fold<T>,
        sites: &Sites<'_, T, D>,
        out: &mut [T],
    ) -> bool;
}

impl<T: Real, const D: usize, N: Noise<T, D>> Octaves<T, D> for N {
    #[inline(always)]
    fn sum(&self, layers: &[Layer<T, D>], sites: &Sites<'_, T, D>, out: &mut [T]) {
        sources::sum(self, layers, sites, out);
    }

    #[inline]
    fn fold(
        &self,
        layers: &[Layer<T, D>],
        fold: &Fold<T>,
        sites: &Sites<'_, T, D>,
        out: &mut [T],
    ) -> bool {
        self.fold_values(layers, fold, sites, out)
    }
}

/// Writes the sum of some layers of a fractal.
#[inline(never)]
pub(crate) fn values<T: Real, const D: usize>(
    (settings, shape): (&Settings, Shape),
    (source, profile): (&dyn Octaves<T, D>, Profile<T>),
    layers: &[Layer<T, D>],
    sites: &Sites<'_, T, D>,
    out: &mut [T],
) {
    let plan = Plan::new(settings, shape, profile);
    if let [layer] = layers
        && layer.amplitude() == T::ONE
        && let plan = plan.at(layer)
        && let (fold, offset) = plan.fold()
        && offset == T::ZERO
    {
        stack_slice!(space = [Layer::new(0); plan.most_octaves()] within MOST_LAYERS);
        let octaves = plan.write_layers(layer, space);
        if shape == Shape::Plain {
            return source.sum(octaves, sites, out);
        } else if source.fold(octaves, &fold, sites, out) {
            return;
        }
    }
    let buffers = usize::from(shape != Shape::Plain) + usize::from(shape.cascades());
    let one_layer = values_by(|layer, sites, out, scratch| {
        let plan = plan.at(layer);
        let (fold, offset) = plan.fold();
        stack_slice!(space = [Layer::new(0); plan.most_octaves()] within MOST_LAYERS);
        let octaves = plan.write_layers(layer, space);
        if shape == Shape::Plain {
            source.sum(octaves, sites, out);
            add_offset::<true, T>(out, offset);
        } else if SMALL_STACK || !source.fold(octaves, &fold, sites, out) {
            fold_slices(source, octaves, &fold, sites, out, scratch);
        }
    });
    drive::in_pieces([buffers, 0], layers, sites, out, &one_layer);
}

/// Writes a fractal's values for each of some layers that differ only in their seeds, if its source can find those
/// together, and says whether it has.
#[inline(never)]
pub(crate) fn components<T: Real, const D: usize>(
    (settings, shape): (&Settings, Shape),
    (source, profile): (&dyn Octaves<T, D>, Profile<T>),
    layers: &[Layer<T, D>],
    sites: &Sites<'_, T, D>,
    out: &mut [T],
) -> bool {
    let plan = Plan::new(settings, shape, profile).at(&layers[0]);
    let (len, mut count) = (layers.len() * plan.most_octaves(), 0);
    if len > MOST_LAYERS || layers[0].amplitude() != T::ONE {
        return false;
    }
    stack_slice!(space = [layers[0]; len] within MOST_LAYERS);
    for layer in layers {
        count += plan.write_layers(layer, &mut space[count..]).len();
    }
    let (fold, offset) = plan.fold();
    let has_written =
        source.fold(&space[..count], &Fold { components: layers.len() as u8, ..fold }, sites, out);
    if has_written {
        add_offset::<true, T>(out, offset);
    }
    has_written
}

fn fold_slices<T: Real, const D: usize>(
    source: &dyn Octaves<T, D>,
    octaves: &[Layer<T, D>],
    fold: &Fold<T>,
    sites: &Sites<'_, T, D>,
    sums: &mut [T],
    mut scratch: Scratch<'_, T>,
) {
    let (values, carried) =
        (scratch.take(), if fold.shape.cascades() { scratch.take() } else { &mut [] });
    sums.fill(fold.start);
    carried.fill(T::ONE);
    let mut steps = fold.steps();
    for octave in octaves {
        source.sum(&[octave.with_amplitude(T::ONE)], sites, values);
        let step = steps.next(octave.amplitude());
        lanes::run(Add {
            fold,
            step,
            values,
            sums: &mut *sums,
            carried: &mut *carried,
            slopes: None,
        });
    }
}

/// [`Noise::block_gradients`] of a fractal's source.
type Gradients<'a, T, const D: usize> = dyn Fn(&Layer<T, D>, [&[T]; D], &mut Jet<'_, T, D>) + 'a;

/// Writes the values and gradients of one layer of a fractal.
#[inline(never)]
pub(super) fn gradients<T: Real, const D: usize>(
    (settings, shape): (&Settings, Shape),
    (source, profile): (&Gradients<'_, T, D>, Profile<T>),
    layer: &Layer<T, D>,
    points: [&[T]; D],
    out: Jet<'_, T, D>,
) {
    let plan = Plan::new(settings, shape, profile).at(layer);
    let (fold, offset) = plan.fold();
    stack_slice!(space = [Layer::new(0); plan.most_octaves()] within MOST_LAYERS);
    let octaves = plan.write_layers(layer, space);
    let buffers = if shape == Shape::Plain { D + 1 } else { 2 * D + 2 };
    let one_piece = gradients_by(|_, points, mut out, mut scratch| {
        let mut octave = scratch.take_jet();
        if shape == Shape::Plain {
            source(&octaves[0], points, &mut out);
            for layer in &octaves[1..] {
                source(layer, points, &mut octave);
                add_scaled::<true, T>(out.values, T::ONE, octave.values);
                for axis in 0..D {
                    add_scaled::<true, T>(out.slopes[axis], T::ONE, octave.slopes[axis]);
                }
            }
            return add_offset::<true, T>(out.values, offset);
        }
        let (carried, mut steps) = (scratch.take_jet::<D>(), fold.steps());
        out.values.fill(fold.start);
        carried.values.fill(T::ONE);
        for axis in 0..D {
            out.slopes[axis].fill(-T::ZERO);
            carried.slopes[axis].fill(T::ZERO);
        }
        for layer in octaves {
            source(&layer.with_amplitude(T::ONE), points, &mut octave);
            let step = steps.next(layer.amplitude());
            // The derivatives need the tally as it was, so the values come last.
            for axis in 0..=D {
                let slopes = (axis < D).then(|| {
                    (&*octave.slopes[axis], [&mut *out.slopes[axis], &mut *carried.slopes[axis]])
                });
                lanes::run(Add {
                    fold: &fold,
                    step,
                    values: octave.values,
                    sums: out.values,
                    carried: carried.values,
                    slopes,
                });
            }
        }
    });
    drive::gradients_in_pieces(buffers, layer, points, out, &one_piece);
}

/// Takes one octave into a fold.
struct Add<'a, T> {
    fold: &'a Fold<T>,
    step: Step<T>,
    values: &'a [T],
    sums: &'a mut [T],
    /// It may be empty if the fold does not cascade.
    carried: &'a mut [T],
    /// In place of its values: its slopes along one axis, and those of the sums and of what is carried.
    slopes: Option<(&'a [T], [&'a mut [T]; 2])>,
}

impl<T: Real> Job<T> for Add<'_, T> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd<Real = T, Part = S>>(mut self) {
        let (fold, mut first) = (*self.fold, 0);
        while first < self.values.len() {
            let value = Lanes::<S>::load_some(&self.values[first..]);
            let mut tally = Tally { sum: Lanes::load_some(&self.sums[first..]), ..fold.begin() };
            if fold.shape.cascades() {
                tally.carried = Lanes::load_some(&self.carried[first..]);
            }
            let [sums, carried] = if let Some((slopes, [sums, carried])) = &mut self.slopes {
                let octave = (value, [Lanes::load_some(&slopes[first..])]);
                let mut rates = [Tally {
                    sum: Lanes::load_some(&sums[first..]),
                    carried: Lanes::load_some(&carried[first..]),
                }];
                fold.add_slopes(self.step, octave, &tally, &mut rates);
                [tally] = rates;
                [&mut **sums, &mut **carried]
            } else {
                fold.add(self.step, value, &mut tally);
                [&mut *self.sums, &mut *self.carried]
            };
            tally.sum.store_some(&mut sums[first..]);
            if fold.shape.cascades() {
                tally.carried.store_some(&mut carried[first..]);
            }
            first += S::LEN;
        }
    }
}
