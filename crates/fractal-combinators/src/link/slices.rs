//! Arithmetic on slices, place by place.
//!
//! A closure is compiled again for every type parameter around it. So a link keeps its loops in
//! functions that know the float alone, and never its sources.

use noise_core::{Layer, Real};
use noise_math::array::empty_slices;
use noise_math::lanes::{self, Job, Lanes, One, Simd, one};

use super::rule::Partials;
use super::{Scratch, Sites};

/// One element of a slice, as formulas over lanes take it.
pub(crate) type Scalar<T> = Lanes<One<T>>;

#[inline]
pub(crate) fn view<'a, T, const N: usize>(slices: &'a [&mut [T]; N]) -> [&'a [T]; N] {
    let mut views: [&[T]; N] = [&[]; N];
    for (view, slice) in views.iter_mut().zip(slices) {
        *view = slice;
    }
    views
}

#[inline]
pub(crate) fn reborrow<'a, T, const N: usize>(slices: &'a mut [&mut [T]; N]) -> [&'a mut [T]; N] {
    let mut lent = empty_slices();
    for (lent, slice) in lent.iter_mut().zip(slices) {
        *lent = slice;
    }
    lent
}

/// A loop for the compiler to vectorise. It waits on memory, so AVX-512 would gain it little.
struct Loop<W>(W);

impl<W: FnOnce()> Job<f32> for Loop<W> {
    type Output = ();
    const AVX512: bool = false;

    #[inline(always)]
    fn run<S: Simd>(self) {
        self.0();
    }
}

#[inline(always)]
fn run<const MANY: bool>(work: impl FnOnce()) {
    #[inline(never)]
    fn dispatch(work: impl FnOnce()) {
        lanes::run(Loop(work));
    }
    if const { MANY } { dispatch(work) } else { work() }
}

/// Replaces the elements of `outputs`, place by place, with `update(inputs, outputs)`.
#[inline(always)]
pub(crate) fn each<const MANY: bool, T: Real, const I: usize, const O: usize>(
    inputs: [&[T]; I],
    outputs: [&mut [T]; O],
    update: impl Fn([Scalar<T>; I], [Scalar<T>; O]) -> [Scalar<T>; O],
) {
    run::<MANY>(
        #[inline(always)]
        move || {
            // Locals, unlike captures, are known not to change in the loop.
            let update = update;
            let len = if MANY { outputs[0].len() } else { 1 };
            let ((inputs, mut outputs), mut index) = (cut_to(len, inputs, outputs), 0);
            // Each loop is compiled for every link, and an iterator would double its code.
            while index < len {
                let (given, held) = gather(&inputs, &outputs, index);
                scatter(update(given, held), &mut outputs, index);
                index += 1;
            }
        },
    );
}

/// Replaces the first operand by the values of `rule`. With `PARTIALS` those go to `out`, and each
/// operand is replaced by the partial derivative by it.
#[inline(always)]
pub(super) fn apply_rule<const MANY: bool, const PARTIALS: bool, T: Real, const N: usize>(
    rule: impl Fn([Scalar<T>; N]) -> Partials<One<T>, N>,
    operands: [&mut [T]; N],
    out: &mut [T],
) {
    run::<MANY>(
        #[inline(always)]
        move || {
            let (rule, len) = (rule, if MANY { operands[0].len() } else { 1 });
            let (([], mut operands), mut index) = (cut_to(len, [], operands), 0);
            let out = if const { PARTIALS } { out.split_at_mut(len).0 } else { out };
            while index < len {
                let (value, partials) = rule(gather(&[], &operands, index).1);
                if const { PARTIALS } {
                    out[index] = value.get();
                    scatter(partials, &mut operands, index);
                } else {
                    operands[0][index] = value.get();
                }
                index += 1;
            }
        },
    );
}

/// Slices of one length, so that a loop over them needs no bounds check.
#[inline(always)]
fn cut_to<'a, 'b, T, const I: usize, const O: usize>(
    len: usize,
    mut inputs: [&'a [T]; I],
    mut outputs: [&'b mut [T]; O],
) -> ([&'a [T]; I], [&'b mut [T]; O]) {
    let (mut input, mut output) = (0, 0);
    while input < I {
        inputs[input] = inputs[input].split_at(len).0;
        input += 1;
    }
    while output < O {
        outputs[output] = core::mem::take(&mut outputs[output]).split_at_mut(len).0;
        output += 1;
    }
    (inputs, outputs)
}

#[inline(always)]
fn gather<T: Real, const I: usize, const O: usize>(
    inputs: &[&[T]; I],
    outputs: &[&mut [T]; O],
    index: usize,
) -> ([Scalar<T>; I], [Scalar<T>; O]) {
    let zero = one(T::ZERO);
    let (mut given, mut held, mut input, mut output) = ([zero; I], [zero; O], 0, 0);
    while input < I {
        given[input] = one(inputs[input][index]);
        input += 1;
    }
    while output < O {
        held[output] = one(outputs[output][index]);
        output += 1;
    }
    (given, held)
}

#[inline(always)]
fn scatter<T: Real, const O: usize>(
    results: [Scalar<T>; O],
    outputs: &mut [&mut [T]; O],
    index: usize,
) {
    let mut output = 0;
    while output < O {
        outputs[output][index] = results[output].get();
        output += 1;
    }
}

/// The number of values that pass a test.
#[inline(always)]
pub(crate) fn count<T: Real>(values: &[T], passes: impl Fn(T) -> bool) -> usize {
    let mut count = 0;
    run::<true>(
        #[inline(always)]
        || {
            let passes = passes;
            // A link's slices are short, and narrow sums fill a vector better.
            count =
                values.iter().fold(0_u32, |count, &value| count.wrapping_add(passes(value).into()));
        },
    );
    count as usize
}

/// Replaces each value by `curve(value)`.
#[inline(always)]
pub(crate) fn apply<const MANY: bool, T: Real>(values: &mut [T], curve: impl Fn(T) -> T) {
    each::<MANY, _, _, _>([], [values], move |[], [value]| [one(curve(value.get()))]);
}

/// Makes a value NaN wherever its coordinate is not finite. The others keep every bit.
#[inline(always)]
pub(crate) fn spoil<const MANY: bool, T: Real>(coordinates: &[T], values: &mut [T]) {
    each::<MANY, _, _, _>([coordinates], [values], |[at], [value]| {
        [if at.get().is_finite() { value } else { one(T::NAN) }]
    });
}

/// Adds `offset`, unless it is 0.
#[inline(always)]
pub(crate) fn add_offset<const MANY: bool, T: Real>(values: &mut [T], offset: T) {
    if offset != T::ZERO {
        apply::<MANY, T>(values, move |value| value + offset);
    }
}

/// Multiplies by `factor`, unless it is 1.
#[inline(always)]
pub(crate) fn scale<const MANY: bool, T: Real>(values: &mut [T], factor: T) {
    if !MANY || factor != T::ONE {
        apply::<MANY, T>(values, move |value| value * factor);
    }
}

/// Multiplies by `factors`, place by place.
#[inline(always)]
pub(crate) fn multiply<const MANY: bool, T: Real>(values: &mut [T], factors: &[T]) {
    each::<MANY, _, _, _>([factors], [values], |[factor], [value]| [value * factor]);
}

/// Adds `factor` times `terms`.
#[inline(always)]
pub(crate) fn add_scaled<const MANY: bool, T: Real>(sums: &mut [T], factor: T, terms: &[T]) {
    each::<MANY, _, _, _>([terms], [sums], move |[term], [sum]| [sum + term * one(factor)]);
}

/// Adds `factors` times `terms`, place by place.
#[inline(always)]
pub(crate) fn add_products<const MANY: bool, T: Real>(sums: &mut [T], factors: &[T], terms: &[T]) {
    each::<MANY, _, _, _>([factors, terms], [sums], |[factor, term], [sum]| [sum + term * factor]);
}

/// Writes the sites' coordinates on one axis, times `factor`.
#[inline]
pub(crate) fn coordinates<const MANY: bool, T: Real, const D: usize>(
    sites: &Sites<'_, T, D>,
    axis: usize,
    factor: T,
    out: &mut [T],
) {
    #[inline(always)]
    fn times<const MANY: bool, T: Real>(values: &[T], factor: T, out: &mut [T]) {
        each::<MANY, _, _, _>([values], [out], move |[value], _| [value * one(factor)]);
    }
    match sites {
        Sites::Points(points) => times::<MANY, T>(points[axis], factor, out),
        Sites::Slab(slab) if MANY => slab.write_axis(axis, factor, out),
        Sites::Slab(_) => {}
    }
}

/// The sites' coordinates in the layer's own units, in slices taken from `scratch`.
#[inline]
pub(crate) fn locate<'s, const MANY: bool, T: Real, const D: usize>(
    sites: &Sites<'_, T, D>,
    layer: &Layer<T, D>,
    scratch: &mut Scratch<'s, T>,
) -> [&'s mut [T]; D] {
    let points: [&mut [T]; D] = scratch.take_array();
    for axis in 0..D {
        coordinates::<MANY, T, D>(sites, axis, layer.frequency()[axis], points[axis]);
    }
    points
}
