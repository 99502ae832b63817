//! Many points, a vector at a time. All the octaves of a vector are joined in registers.

use core::marker::PhantomData;

use noise_math::Real;
use noise_math::lanes::{self, Job, Lanes, Pair, Simd};

use super::formula::{Formula, Setup, Sum, is_common, pairs, unrolled};
use super::{MOST_LAYERS, Octave, SMALL_STACK, Slab, Step};
use crate::bases::Options;
use crate::{Layer, stack_slice};

/// Layers in one pass over the points. Only a plain sum may have more.
const GROUP: usize = if SMALL_STACK { 1 } else { MOST_LAYERS };

#[inline(never)]
pub(crate) fn values<F: Formula, T: Real, const D: usize>(
    sum: &Sum<'_, T, D>,
    points: [&[T]; D],
    out: &mut [T],
) {
    let blank = Setup { octave: Octave::default(), period: None };
    stack_slice!(setups = [blank; sum.layers.len().min(GROUP)] within 4, 10, GROUP);
    for (group, layers) in sum.layers.chunks(GROUP).enumerate() {
        for (setup, layer) in setups.iter_mut().zip(layers) {
            *setup = sum.setup::<F>(layer);
        }
        let (setups, adding) = (&setups[..layers.len()], group > 0);
        let job = Values { sum, setups, points, out: &mut *out, adding, formula: PhantomData::<F> };
        lanes::run_fusing_if(sum.may_fuse::<F>(), job);
    }
}

/// Samples a slab as lists of points.
#[inline(always)]
pub(crate) fn over_slab<F: Formula, T: Real, const D: usize>(
    sum: &Sum<'_, T, D>,
    slab: &Slab<'_, T, D>,
    out: &mut [T],
) {
    slab.by_blocks(out, &mut |points, out| values::<F, T, D>(sum, points, out));
}

struct Values<'a, F, T, const D: usize> {
    sum: &'a Sum<'a, T, D>,
    setups: &'a [Setup<T, D>],
    points: [&'a [T]; D],
    out: &'a mut [T],
    /// Whether `out` holds the sum of earlier layers.
    adding: bool,
    formula: PhantomData<F>,
}

impl<F: Formula, T: Real, const D: usize> Job<T> for Values<'_, F, T, D> {
    type Output = ();
    const AVX512: bool = is_common::<T, D, false>();
    const SSE2: bool = Self::AVX512;

    #[inline(always)]
    fn run<S: Simd<Real = T, Part = S>>(self) {
        if const { D <= F::PAIRED_UP_TO && pairs::<S>() } {
            self.run_on::<Pair<S>>();
        } else {
            self.run_on::<S>();
        }
    }
}

impl<F: Formula, T: Real, const D: usize> Values<'_, F, T, D> {
    #[inline(always)]
    fn run_on<S: Simd<Real = T>>(self) {
        let (options, fold) = (*self.sum.options, *self.sum.fold);
        let mut first = 0;
        while first < self.out.len() {
            let (point, out) = (load::<S, D>(self.points, first), &mut self.out[first..]);
            let (mut tally, mut weight) = (fold.begin(), T::ONE);
            if self.adding {
                tally.sum = Lanes::load_some(out);
            }
            for setup in self.setups {
                let (value, _) = F::evaluate::<S, D, false>(&options, &setup.lanes(), point);
                fold.add(Step { share: setup.octave.share, weight }, value, &mut tally);
                weight *= fold.gain;
            }
            tally.sum.store_some(out);
            first += S::LEN;
        }
    }
}

#[inline(always)]
fn load<S: Simd, const D: usize>(points: [&[S::Real]; D], first: usize) -> [Lanes<S>; D] {
    let mut point = [Lanes::number(0.0); D];
    unrolled!(axis < D => { point[axis] = Lanes::load_some(&points[axis][first..]); });
    point
}

#[inline(never)]
pub(crate) fn gradients<F: Formula, T: Real, const D: usize>(
    options: &Options<T>,
    layer: &Layer<T, D>,
    points: [&[T]; D],
    out: &mut [T],
    gradients: [&mut [T]; D],
) {
    let (options, setup) = (*options, F::setup(options, layer));
    let job = Gradients { options, setup, points, out, gradients, formula: PhantomData::<F> };
    lanes::run_fusing_if(F::may_fuse::<T, D>(layer.amplitude()), job);
}

struct Gradients<'a, 'b, F, T, const D: usize> {
    options: Options<T>,
    setup: Setup<T, D>,
    points: [&'a [T]; D],
    out: &'a mut [T],
    gradients: [&'b mut [T]; D],
    formula: PhantomData<F>,
}

impl<F: Formula, T: Real, const D: usize> Job<T> for Gradients<'_, '_, F, T, D> {
    type Output = ();
    const AVX512: bool = is_common::<T, D, true>();
    const SSE2: bool = Self::AVX512;

    #[inline(always)]
    fn run<S: Simd<Real = T, Part = S>>(self) {
        let (mut first, len) = (0, self.out.len());
        while first < len {
            let point = load::<S, D>(self.points, first);
            let (value, slopes) =
                F::evaluate::<S, D, true>(&self.options, &self.setup.lanes(), point);
            value.store_some(&mut self.out[first..]);
            unrolled!(axis < D => { slopes[axis].store_some(&mut self.gradients[axis][first..len]); });
            first += S::LEN;
        }
    }
}
