//! Many points, a vector at a time. All the octaves of a vector are joined in registers.

use core::marker::PhantomData;

use noise_core::machinery::{Folding, MOST_LAYERS, SMALL_STACK, Sites, Slab, room};
use noise_math::Real;
use noise_math::lanes::{self, Job, Lanes, MOST_LANES, Pair, Simd, one, unrolled};

use super::formula::{Formula, Scalar, Setup, Sum, scalar};
use super::widths::{has_avx512, has_sse2, is_everyday, is_fallback, pairs};
use crate::Layer;
use crate::bases::Options;

/// Layers in one pass over the points. Only a plain sum may have more.
const GROUP: usize = if SMALL_STACK { 1 } else { MOST_LAYERS };

#[inline(never)]
pub(crate) fn values<F: Formula, T: Real, const D: usize>(
    sum: &Sum<'_, T, D>,
    points: [&[T]; D],
    out: &mut [T],
) {
    if F::patches(sum, &Sites::Points(points), out) > 0 {
        return;
    }
    let mut setups = room::<_, GROUP>();
    for (group, layers) in sum.layers.chunks(GROUP).enumerate() {
        setups.clear();
        for layer in layers {
            setups.push(sum.setup::<F>(layer));
        }
        let formula = PhantomData::<F>;
        let job =
            Values { sum, setups: &setups, points, out: &mut *out, adding: group > 0, formula };
        if !lanes::run(job) && const { MOST_LANES > 1 } {
            return one_by_one(scalar::<F, T, D, false>, sum, points, out);
        }
    }
}

#[inline(never)]
fn one_by_one<T: Real, const D: usize>(
    scalar: Scalar<T, D>,
    sum: &Sum<'_, T, D>,
    points: [&[T]; D],
    out: &mut [T],
) {
    for (index, total) in out.iter_mut().enumerate() {
        let (point, mut folding) = (nth(points, index), Folding::<_>::new(sum.fold));
        for layer in sum.layers {
            let (value, _) = scalar(sum.options, &sum.as_sampled(layer), &point);
            folding.take::<false>(sum.fold, layer.amplitude(), (one(value), []));
        }
        *total = folding.tally.sum.get();
    }
}

#[inline(always)]
fn nth<T: Real, const D: usize>(points: [&[T]; D], index: usize) -> [T; D] {
    let mut point = [T::ZERO; D];
    unrolled!(axis < D => { point[axis] = points[axis][index]; });
    point
}

/// Samples a slab by patches, and the rest of it as lists of points.
#[inline(always)]
pub(crate) fn over_slab<F: Formula, T: Real, const D: usize>(
    sum: &Sum<'_, T, D>,
    slab: &Slab<'_, T, D>,
    out: &mut [T],
) {
    let (done, [xs, ys, zs]) = (F::patches(sum, &Sites::Slab(*slab), out), slab.axes);
    if done < xs.len() {
        let rest = Slab { axes: [&xs[done..], ys, zs], ..*slab };
        rest.by_blocks(&mut out[done..], &mut |points, out| values::<F, T, D>(sum, points, out));
    }
}

/// Some layers of a sum, at some points. It fills the output if there is a kernel for the level, and says whether it has.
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
    type Output = bool;
    const AVX512: bool = (F::IS_COMMON || D < 3) && has_avx512::<T, D>();
    const SSE2: bool = Self::AVX512 && has_sse2::<T, D>();

    #[inline(always)]
    fn run<S: Simd<Real = T, Part = S>>(self) -> bool {
        if const { D <= F::PAIRED_UP_TO && pairs::<S>() } {
            self.run_on::<Pair<S>>();
        } else if const { !is_fallback::<S>() } {
            self.run_on::<S>();
        }
        !is_fallback::<S>()
    }
}

impl<F: Formula, T: Real, const D: usize> Values<'_, F, T, D> {
    #[inline(always)]
    fn run_on<S: Simd<Real = T>>(self) {
        let (options, fold) = (*self.sum.options, *self.sum.fold);
        let mut first = 0;
        while first < self.out.len() {
            let (point, out) = (load::<S, D>(self.points, first), &mut self.out[first..]);
            let mut folding = Folding::<S>::new(&fold);
            if self.adding {
                folding.tally.sum = Lanes::load_some(out);
            }
            for setup in self.setups {
                let (value, _) = F::evaluate::<S, D, false>(&options, &setup.lanes(), point);
                folding.take::<false>(&fold, setup.octave.share, (value, []));
            }
            folding.tally.sum.store_some(out);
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
    mut gradients: [&mut [T]; D],
) {
    let (setup, formula) = (&F::setup(options, layer), PhantomData::<F>);
    let job = Gradients { options, setup, points, out, gradients: &mut gradients, formula };
    if !lanes::run(job) && const { MOST_LANES > 1 } {
        gradients_one_by_one(
            scalar::<F, T, D, true>,
            (options, layer),
            points,
            out,
            &mut gradients,
        );
    }
}

#[inline(never)]
fn gradients_one_by_one<T: Real, const D: usize>(
    scalar: Scalar<T, D>,
    (options, layer): (&Options<T>, &Layer<T, D>),
    points: [&[T]; D],
    out: &mut [T],
    gradients: &mut [&mut [T]; D],
) {
    for (index, value) in out.iter_mut().enumerate() {
        let gradient;
        (*value, gradient) = scalar(options, layer, &nth(points, index));
        unrolled!(axis < D => { gradients[axis][index] = gradient[axis]; });
    }
}

/// As [`Values`], with gradients.
struct Gradients<'a, 'b, F, T, const D: usize> {
    options: &'a Options<T>,
    setup: &'a Setup<T, D>,
    points: [&'a [T]; D],
    out: &'a mut [T],
    gradients: &'a mut [&'b mut [T]; D],
    formula: PhantomData<F>,
}

impl<F: Formula, T: Real, const D: usize> Job<T> for Gradients<'_, '_, F, T, D> {
    type Output = bool;
    const AVX512: bool = F::IS_COMMON && is_everyday::<T, D>();
    const SSE2: bool = Self::AVX512;

    #[inline(always)]
    fn run<S: Simd<Real = T, Part = S>>(self) -> bool {
        let (options, setup, mut first, len) = (*self.options, *self.setup, 0, self.out.len());
        while const { !is_fallback::<S>() } && first < len {
            let point = load::<S, D>(self.points, first);
            let (value, slopes) = F::evaluate::<S, D, true>(&options, &setup.lanes(), point);
            value.store_some(&mut self.out[first..]);
            unrolled!(axis < D => { slopes[axis].store_some(&mut self.gradients[axis][first..len]); });
            first += S::LEN;
        }
        !is_fallback::<S>()
    }
}
