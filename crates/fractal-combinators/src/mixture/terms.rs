//! The formula of a mixture. Each term moves the value so far towards one noise, its *side*, by a share that
//! follows from another, its *lead*. So the value never leaves those of the sides, and one side alone keeps its bits.

use noise_core::{Error, Profile, Real};
use noise_math::Parameter;
use noise_math::lanes::{Lanes, Simd, one};

use crate::axes::check_count;
use crate::combine::either;
use crate::link::Interval;
use crate::link::choices::{if_less, on_scalars};
use crate::link::formulas::{mix, smoothstep, within};
#[cfg(feature = "_record")]
use crate::link::recorded::{Recorded, held_still};
use crate::link::rule::Partials;
use crate::link::skipping::{Idle, below};
use crate::output::check_places;
use crate::output::moments::typical_values;

/// A weight up to this is none. Dividing by a smaller one could overflow a gradient.
const NEGLIGIBLE: f32 = 1e-18;

/// Where the weights come from. Operand 0 is the source.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Weighting<P> {
    /// The source's value among these places. An operand follows for each.
    Knots(P),
    /// So many pairs follow, of a side and its weight. The source is the last side.
    Weights(usize),
}

#[derive(Clone, Copy)]
pub(crate) enum Lead {
    Operand(usize),
    /// That of the term before.
    Kept,
    /// What the weights so far leave of 1.
    Rest,
}

#[derive(Clone, Copy)]
pub(crate) struct Term<T> {
    pub(crate) lead: Lead,
    pub(crate) side: usize,
    /// Where the term is left out.
    pub(crate) idle: Idle<T>,
    /// For a knot: the place before, its own, and 1 over the gap. Otherwise the lead is a weight.
    pub(crate) ramp: Option<[T; 3]>,
}

impl<T: Real> Term<T> {
    /// The share of the side, the rest, and the share's derivatives by the lead and by the total of the weights so far.
    #[inline(always)]
    fn share<S: Simd<Real = T>>(&self, lead: Lanes<S>, total: Lanes<S>) -> [Lanes<S>; 4] {
        let (zero, unit) = (Lanes::number(0.0), Lanes::number(1.0));
        if let Some([from, to, per_gap]) = self.ramp {
            let (per_gap, is_reached) = (Lanes::splat(per_gap), Lanes::splat(to).le(lead));
            let (share, slope) =
                smoothstep(is_reached.select(unit, (lead - Lanes::splat(from)) * per_gap));
            return [share, unit - share, slope * per_gap, zero];
        }
        let is_idle = lead.le(Lanes::splat(T::from_f32(NEGLIGIBLE)));
        let sum = is_idle.select(unit, total + lead);
        let (share, rest) = (is_idle.select(zero, lead / sum), is_idle.select(unit, total / sum));
        [share, rest, is_idle.select(zero, rest / sum), -share / sum]
    }

    /// The value after this term, from that before it, the side, the lead and the total.
    #[inline(always)]
    pub(crate) fn step<S: Simd<Real = T>>(
        &self,
        [before, side, lead, total]: [Lanes<S>; 4],
    ) -> Partials<S, 4> {
        let ([share, rest, by_lead, by_total], gap) = (self.share(lead, total), side - before);
        let value = within([before, side], mix([before, side], share).0);
        (
            share.eq(Lanes::number(1.0)).select(side, value),
            [rest, share, gap * by_lead, gap * by_total],
        )
    }

    /// Whether its lead counts towards the total.
    #[inline(always)]
    pub(crate) fn is_weighted(&self) -> bool {
        self.ramp.is_none()
    }

    #[inline(always)]
    fn share_at(&self, lead: T, total: T) -> T {
        on_scalars!([T; 2], self, |term, given| term.share(given[0], given[1])[0])([lead, total])
    }

    /// What a lead adds to the total.
    #[inline(always)]
    fn counted(&self, lead: T) -> T {
        if self.is_weighted() && !self.idle.at(lead) { lead } else { T::ZERO }
    }
}

impl<P: AsRef<[Parameter]>> Weighting<P> {
    #[inline(always)]
    pub(crate) fn borrowed(&self) -> Weighting<&[Parameter]> {
        match self {
            Self::Knots(places) => Weighting::Knots(places.as_ref()),
            &Self::Weights(count) => Weighting::Weights(count),
        }
    }
}

impl Weighting<&[Parameter]> {
    #[inline]
    pub(crate) fn operands(self) -> usize {
        match self {
            Self::Knots(places) => 1 + places.len(),
            Self::Weights(count) => 1 + 2 * count,
        }
    }

    #[inline]
    pub(crate) fn is_side(self, operand: usize) -> bool {
        match self {
            Self::Knots(_) => operand > 0,
            Self::Weights(_) => operand == 0 || operand % 2 == 1,
        }
    }

    #[inline]
    pub(crate) fn check(self) -> Result<(), Error> {
        match self {
            Self::Knots(places) => {
                check_places(places.iter().copied(), ["the number of knots", "a knot's input"])
            }
            Self::Weights(count) => {
                let count = u32::try_from(count).unwrap_or(u32::MAX);
                Ok(check_count("the number of noises", count, 1..=65_536, "from 1 to 65536")?)
            }
        }
    }

    /// The number of its terms.
    #[inline]
    pub(crate) fn len(self) -> usize {
        match self {
            Self::Knots(places) => places.len(),
            Self::Weights(count) => count + 1,
        }
    }

    #[inline]
    pub(crate) fn term<T: Real>(self, index: usize) -> Term<T> {
        let places = match self {
            Self::Knots(places) => places,
            Self::Weights(count) => {
                let (lead, side) = match index < count {
                    true => (Lead::Operand(2 * index + 2), 2 * index + 1),
                    false => (Lead::Rest, 0),
                };
                let idle = Idle([T::from_f32(NEGLIGIBLE), T::NAN]);
                return Term { lead, side, idle, ramp: None };
            }
        };
        let next = places.get(index + 1).map_or(T::NAN, |next| next.get());
        if index == 0 {
            let ramp = Some([T::ZERO, -T::INFINITY, T::ZERO]);
            return Term { lead: Lead::Operand(0), side: 1, idle: Idle([T::NAN, next]), ramp };
        }
        // Two places that are one in this float leave a cliff.
        let (from, to): (T, T) = (places[index - 1].get(), places[index].get());
        let per_gap = T::ONE / (to - from);
        Term {
            lead: Lead::Kept,
            side: index + 1,
            idle: Idle([if from < to { from } else { below(to) }, next]),
            ramp: Some([from, to, if per_gap.is_finite() { per_gap } else { T::ZERO }]),
        }
    }

    /// What is certain of the values, given a way to find that of an operand.
    #[inline(never)]
    pub(crate) fn bounds<T: Real>(
        self,
        operand: &mut dyn FnMut(usize) -> Interval<T>,
    ) -> Interval<T> {
        let (mut lead, mut total) = (Interval::all(), Interval::at(T::ZERO));
        let mut so_far: Option<Interval<T>> = None;
        for term in (0..self.len()).map(|index| self.term::<T>(index)) {
            match term.lead {
                Lead::Operand(place) => lead = operand(place),
                Lead::Kept => {}
                Lead::Rest => lead = Interval::at(T::ONE).plus(total.scaled(-T::ONE)),
            }
            if term.idle.throughout(lead) {
                continue;
            }
            let side = operand(term.side);
            let found = so_far.map_or(side, |before| {
                // The share and the mix are monotone but for rounding.
                let (both, rounding) = (before.union(side), T::EPSILON * T::from_f32(32.0));
                let share = Interval::of([lead, total], |[lead, total]| term.share_at(lead, total));
                let mixed = Interval::of([before, side, share], |[before, side, share]| {
                    mix([one(before), one(side)], one(share)).0.get()
                });
                let Interval { low, high, .. } = mixed.widened(both.reach() * rounding);
                Interval { low: both.nearest(low), high: both.nearest(high), ..both }
            });
            total = total.plus(Interval::between(term.counted(lead.low), term.counted(lead.high)));
            so_far = Some(found.after(lead).after(total));
        }
        so_far.unwrap_or(Interval::all())
    }

    /// The profile, given a way to find that of an operand. A side that is never in reach does not count.
    #[inline(never)]
    pub(crate) fn profile<T: Real>(self, operand: &dyn Fn(usize) -> Profile<T>) -> Profile<T> {
        let (mut reach, mut leads) = (Interval::all(), [T::ZERO; 16]);
        let (mut so_far, mut total): (Option<Profile<T>>, T) = (None, T::ZERO);
        for index in 0..self.len() {
            let term = self.term::<T>(index);
            match term.lead {
                Lead::Operand(place) => {
                    let lead = operand(place);
                    reach = Interval::between(lead.bounds()[0], lead.bounds()[1]);
                    leads = typical_values(&match self {
                        // The knots say more of where its values lie than a guess does.
                        Self::Knots([first, .., last]) if !lead.is_known() => {
                            Profile::uniform(first.get(), last.get())
                        }
                        _ => lead.assumed(),
                    });
                }
                Lead::Kept => {}
                Lead::Rest => (reach, leads) = (Interval::all(), [T::ONE - total; 16]),
            }
            if term.idle.throughout(Interval { is_sure: true, ..reach }) {
                continue;
            }
            let next = (index + 1 < self.len()).then(|| self.term::<T>(index + 1));
            let weight_at = |lead: T| match next {
                _ if term.is_weighted() => term.counted(lead),
                Some(next) => term.share_at(lead, total) - next.share_at(lead, total),
                None => term.share_at(lead, total),
            };
            let weight = leads.into_iter().fold(T::ZERO, |sum, lead| sum + weight_at(lead))
                * T::from_f32(1.0 / 16.0);
            total += weight;
            let (side, share) =
                (operand(term.side), if_less([T::ZERO, weight], || weight / total, || T::ZERO));
            so_far = Some(so_far.map_or(side, |before| either([&before, &side], share)));
        }
        so_far.unwrap_or_default()
    }

    /// The value as steps of a shader, which computes every side.
    #[cfg(feature = "_record")]
    #[inline(never)]
    pub(crate) fn record<T: Real>(
        self,
        operand: &mut dyn FnMut(usize) -> Recorded<T>,
    ) -> Recorded<T> {
        let zero = Lanes::number(0.0);
        let (mut value, mut lead, mut total) = (zero, zero, zero);
        for index in 0..self.len() {
            let term = self.term::<T>(index);
            match term.lead {
                Lead::Operand(place) => lead = operand(place),
                Lead::Kept => {}
                Lead::Rest => lead = Lanes::number(1.0) - total,
            }
            let given = [value, operand(term.side), lead, total];
            value = if index == 0 {
                given[1]
            } else {
                let (value, partials) = term.step(held_still(given));
                value.following(&given, &partials)
            };
            if term.is_weighted() {
                total = lead.le(Lanes::splat(T::from_f32(NEGLIGIBLE))).select(total, total + lead);
            }
        }
        value
    }
}
