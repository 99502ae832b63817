//! Many points, a vector at a time. All the octaves of a vector are joined in registers.

use core::marker::PhantomData;

use noise_math::Real;
use noise_math::lanes::{self, Job, Lanes, MOST_LANES, Pair, Simd, one};

use super::formula::{Formula, Scalar, Setter, Setup, Sum, scalar, unrolled};
use super::widths::{IS_LEAN, has_avx512, has_sse2, is_common, is_fallback, is_left_out, pairs};
use super::{MOST_LAYERS, SMALL_STACK, Slab, Step, room};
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
    let basis = &const {
        Basis {
            setup: F::setup,
            may_fuse: F::may_fuse::<T, D>,
            on_lanes: on_lanes::<F, T, D>,
            scalar: scalar::<F, T, D, IS_LEAN>,
        }
    };
    by_groups(basis, sum, points, out);
}

/// A basis as pointers, so that a build which holds every kernel has one loop over the layers.
struct Basis<T, const D: usize> {
    setup: Setter<T, D>,
    may_fuse: fn(T) -> bool,
    on_lanes: fn(bool, Group<'_, T, D>) -> bool,
    scalar: Scalar<T, D>,
}

#[cfg_attr(not(holds_all), inline(always))]
#[cfg_attr(holds_all, inline(never))]
fn by_groups<T: Real, const D: usize>(
    basis: &Basis<T, D>,
    sum: &Sum<'_, T, D>,
    points: [&[T]; D],
    out: &mut [T],
) {
    let mut setups = room::<_, GROUP>();
    for (group, layers) in sum.layers.chunks(GROUP).enumerate() {
        setups.clear();
        for layer in layers {
            setups.push(sum.setup_by(basis.setup, layer));
        }
        let group = Group { sum, setups: &setups, points, out: &mut *out, adding: group > 0 };
        if !(basis.on_lanes)(sum.may_fuse_by(basis.may_fuse), group) && const { MOST_LANES > 1 } {
            return one_by_one(basis.scalar, sum, points, out);
        }
    }
}

#[inline(always)]
fn on_lanes<F: Formula, T: Real, const D: usize>(may_fuse: bool, group: Group<'_, T, D>) -> bool {
    lanes::run_fusing_if(may_fuse, Values(group, PhantomData::<F>))
}

#[inline(never)]
fn one_by_one<T: Real, const D: usize>(
    scalar: Scalar<T, D>,
    sum: &Sum<'_, T, D>,
    points: [&[T]; D],
    out: &mut [T],
) {
    for (index, total) in out.iter_mut().enumerate() {
        let (point, mut tally, mut weight) = (nth(points, index), sum.fold.begin(), T::ONE);
        for layer in sum.layers {
            let (value, _) = scalar(sum.options, &sum.as_sampled(layer), &point);
            sum.fold.add(Step { share: layer.amplitude(), weight }, one(value), &mut tally);
            weight *= sum.fold.gain;
        }
        *total = tally.sum.get();
    }
}

#[inline(always)]
fn nth<T: Real, const D: usize>(points: [&[T]; D], index: usize) -> [T; D] {
    let mut point = [T::ZERO; D];
    unrolled!(axis < D => { point[axis] = points[axis][index]; });
    point
}

/// Samples a slab as lists of points.
#[inline(always)]
pub(crate) fn over_slab<F: Formula, T: Real, const D: usize>(
    sum: &Sum<'_, T, D>,
    slab: &Slab<'_, T, D>,
    out: &mut [T],
) {
    in_blocks(values::<F, T, D>, sum, slab, out);
}

type Lister<T, const D: usize> = fn(&Sum<'_, T, D>, [&[T]; D], &mut [T]);

#[inline(always)]
fn in_blocks<T: Real, const D: usize>(
    values: Lister<T, D>,
    sum: &Sum<'_, T, D>,
    slab: &Slab<'_, T, D>,
    out: &mut [T],
) {
    slab.by_blocks(out, &mut |points, out| values(sum, points, out));
}

/// Some layers of a sum, at some points.
struct Group<'a, T, const D: usize> {
    sum: &'a Sum<'a, T, D>,
    setups: &'a [Setup<T, D>],
    points: [&'a [T]; D],
    out: &'a mut [T],
    /// Whether `out` holds the sum of earlier layers.
    adding: bool,
}

/// Fills the output if there is a kernel for the level, and says whether it has.
struct Values<'a, F, T, const D: usize>(Group<'a, T, D>, PhantomData<F>);

impl<F: Formula, T: Real, const D: usize> Job<T> for Values<'_, F, T, D> {
    type Output = bool;
    const AVX512: bool = has_avx512::<F>() && (F::IS_COMMON || D < 3) && is_common::<T, D, false>();
    const SSE2: bool = Self::AVX512 && has_sse2::<T, D>();

    #[inline(always)]
    fn run<S: Simd<Real = T, Part = S>>(self) -> bool {
        if const { D <= F::PAIRED_UP_TO && pairs::<S>() } {
            self.0.run_on::<F, Pair<S>>();
        } else if const { !is_fallback::<S>() } {
            self.0.run_on::<F, S>();
        }
        !is_fallback::<S>()
    }
}

impl<T: Real, const D: usize> Group<'_, T, D> {
    #[inline(always)]
    fn run_on<F: Formula, S: Simd<Real = T>>(self) {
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
    mut gradients: [&mut [T]; D],
) {
    let (setup, formula) = (&F::setup(options, layer), PhantomData::<F>);
    let job = Gradients { options, setup, points, out, gradients: &mut gradients, formula };
    if const { is_left_out::<T, D>() }
        || (!lanes::run_fusing_if(F::may_fuse::<T, D>(layer.amplitude()), job)
            && const { MOST_LANES > 1 })
    {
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
    const AVX512: bool = F::IS_COMMON && is_common::<T, D, true>();
    const SSE2: bool = Self::AVX512 && has_sse2::<T, D>();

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
