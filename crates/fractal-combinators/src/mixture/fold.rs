//! A mixture's terms over slices, for written chains and for graphs. A term changes nothing where it is idle.

use noise_core::Real;
use noise_math::Parameter;
use noise_math::lanes::{Mask, one};

use super::terms::{Lead, Term, Weighting};
use crate::link::skipping::Wanted;
use crate::link::slices::each;
use crate::link::{Jet, Scratch};

/// How many slices [`values`] takes.
pub(crate) const BUFFERS: usize = 3;

/// How many slices [`jets`] takes.
pub(crate) const fn jet_buffers(dimensions: usize) -> usize {
    3 * (1 + dimensions) + 4
}

/// Writes an operand: everywhere, or at least where it is wanted. At a single point it is called for every side,
/// since a plan must pass over those that are idle.
pub(crate) type Values<'a, T> = dyn FnMut(usize, Option<Wanted<'_, T>>, &mut [T]) + 'a;
/// Likewise, with its gradient.
pub(crate) type Jets<'a, T, const D: usize> =
    dyn FnMut(usize, Option<Wanted<'_, T>>, &mut Jet<'_, T, D>) + 'a;

#[inline(never)]
pub(crate) fn values<const MANY: bool, T: Real>(
    weighting: Weighting<&[Parameter]>,
    sample: &mut Values<'_, T>,
    out: &mut [T],
    mut scratch: Scratch<'_, T>,
) {
    let [lead, side, total] = scratch.take_array();
    out.fill(T::ZERO);
    total.fill(T::ZERO);
    for index in 0..weighting.len() {
        let term = weighting.term::<T>(index);
        match term.lead {
            Lead::Operand(place) => sample(place, None, lead),
            Lead::Kept => {}
            Lead::Rest => subtract_from::<MANY, T>(T::ONE, total, lead),
        }
        let wanted = wanted::<MANY, T>(&term, lead);
        if !MANY || wanted.count > 0 {
            sample(term.side, Some(wanted), side);
        }
        // Each kind of term has its own loop, which then has no branch.
        let (given, sums) = ([&*side, &*lead], [&mut *out, &mut *total]);
        match term.ramp {
            _ if wanted.count == 0 => {}
            Some(ramp) => step::<MANY, T>(move || Term { ramp: Some(ramp), ..term }, given, sums),
            None => step::<MANY, T>(move || Term { ramp: None, ..term }, given, sums),
        }
    }
}

#[inline(always)]
fn step<const MANY: bool, T: Real>(
    term: impl Fn() -> Term<T>,
    given: [&[T]; 2],
    sums: [&mut [T]; 2],
) {
    each::<MANY, _, _, _>(
        given,
        sums,
        #[inline(always)]
        move |[side, lead], [before, total]| {
            let (value, is_idle) = (
                term().step([before, side, lead, total]).0,
                Mask::splat(term().idle.at(lead.get())),
            );
            [is_idle.select(before, value), is_idle.select(total, total + lead)]
        },
    );
}

#[inline(never)]
pub(crate) fn jets<const MANY: bool, T: Real, const D: usize>(
    weighting: Weighting<&[Parameter]>,
    sample: &mut Jets<'_, T, D>,
    out: Jet<'_, T, D>,
    mut scratch: Scratch<'_, T>,
) {
    let (mut lead, mut side) = (scratch.take_jet::<D>(), scratch.take_jet::<D>());
    let (total, [by_before, by_side, by_lead, by_total]) =
        (scratch.take_jet::<D>(), scratch.take_array());
    out.values.fill(T::ZERO);
    total.values.fill(T::ZERO);
    for axis in 0..D {
        out.slopes[axis].fill(T::ZERO);
        total.slopes[axis].fill(T::ZERO);
    }
    for index in 0..weighting.len() {
        let term = weighting.term::<T>(index);
        match term.lead {
            Lead::Operand(place) => sample(place, None, &mut lead),
            Lead::Kept => {}
            Lead::Rest => {
                subtract_from::<MANY, T>(T::ONE, total.values, lead.values);
                for axis in 0..D {
                    subtract_from::<MANY, T>(T::ZERO, total.slopes[axis], lead.slopes[axis]);
                }
            }
        }
        let wanted = wanted::<MANY, T>(&term, lead.values);
        if !MANY || wanted.count > 0 {
            sample(term.side, Some(wanted), &mut side);
        }
        if wanted.count == 0 {
            continue;
        }
        let sums = [&mut *out.values, total.values, by_before, by_side, by_lead, by_total];
        step_with_partials::<MANY, T>(term, [side.values, lead.values], sums);
        for axis in 0..D {
            let (of_side, of_lead) = (&*side.slopes[axis], &*lead.slopes[axis]);
            let given = [&*lead.values, of_side, of_lead, by_before, by_side, by_lead, by_total];
            step_slopes::<MANY, T>(term, given, [out.slopes[axis], total.slopes[axis]]);
        }
    }
}

#[inline(always)]
fn wanted<'a, const MANY: bool, T: Real>(term: &Term<T>, lead: &'a [T]) -> Wanted<'a, T> {
    if const { MANY } {
        term.idle.wanted(lead, T::ZERO)
    } else {
        Wanted { lead, idle: term.idle, count: (!term.idle.at(lead[0])).into(), filler: T::ZERO }
    }
}

#[inline]
fn subtract_from<const MANY: bool, T: Real>(whole: T, parts: &[T], out: &mut [T]) {
    each::<MANY, _, _, _>([parts], [out], move |[part], _| [one(whole) - part]);
}

#[inline]
fn step_with_partials<const MANY: bool, T: Real>(
    term: Term<T>,
    given: [&[T]; 2],
    sums: [&mut [T]; 6],
) {
    each::<MANY, _, _, _>(given, sums, move |[side, lead], held @ [before, total, ..]| {
        let (value, [a, b, c, d]) = term.step([before, side, lead, total]);
        if term.idle.at(lead.get()) { held } else { [value, total + lead, a, b, c, d] }
    });
}

/// The chain rule on one axis.
#[inline]
fn step_slopes<const MANY: bool, T: Real>(term: Term<T>, given: [&[T]; 7], sums: [&mut [T]; 2]) {
    each::<MANY, _, _, _>(given, sums, move |given, held @ [of_before, of_total]| {
        let [lead, of_side, of_lead, by_before, by_side, by_lead, by_total] = given;
        let slope =
            by_before * of_before + by_side * of_side + by_lead * of_lead + by_total * of_total;
        if term.idle.at(lead.get()) { held } else { [slope, of_total + of_lead] }
    });
}
