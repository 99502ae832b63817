//! Leaving out the operands of a pointwise link where they cannot show. It changes no bit.

use noise_core::Real;
use noise_core::machinery::{Interval, Outline};
use noise_math::lanes::one;

use super::Jet;
use super::slices::{count, each};

/// What lets a link do without an operand.
#[derive(Clone, Copy, Debug)]
pub enum Skipping<T> {
    /// It needs them all.
    Nothing,
    /// The third is a mask. At or below the first of these, the value is the first operand's; at or above the
    /// second, it is the second's.
    Mask([T; 2]),
    /// The value is the lesser of two, if that is less by at least so much.
    Least(T),
    /// It is the greater, likewise.
    Greatest(T),
    /// The link is level beyond these.
    Level([T; 2]),
}

/// A value that is certain to be less.
#[inline(always)]
pub(crate) fn below<T: Real>(value: T) -> T {
    value - (value.abs() * T::EPSILON + T::MIN_POSITIVE)
}

/// An operand is idle where another, its lead, is at most the first of these or at least the second. NaN is never met.
#[derive(Clone, Copy)]
pub(crate) struct Idle<T>(pub(crate) [T; 2]);

impl<T: Real> Skipping<T> {
    /// Where each side of a mask is idle.
    #[inline(always)]
    pub(crate) fn sides(self) -> [Idle<T>; 2] {
        let [first, second] = if let Self::Mask(ends) = self { ends } else { [T::NAN; 2] };
        [Idle([T::NAN, second]), Idle([first, T::NAN])]
    }
}

impl<T: Real> Idle<T> {
    #[inline(always)]
    pub(crate) fn at(self, lead: T) -> bool {
        (lead <= self.0[0]) | (lead >= self.0[1])
    }

    pub(crate) fn throughout(self, lead: Interval<T>) -> bool {
        lead.is_sure && (lead.high <= self.0[0] || lead.low >= self.0[1])
    }

    #[inline(never)]
    pub(crate) fn wanted(self, lead: &[T], filler: T) -> Wanted<'_, T> {
        Wanted { lead, idle: self, count: count(lead, move |lead| !self.at(lead)), filler }
    }

    /// Sets a side and its gradient to 0 where it is idle, so that they are the same whether or not it was sampled.
    #[inline(always)]
    pub(crate) fn clear<const MANY: bool>(self, lead: &[T], part: &mut [T]) {
        each::<MANY, _, _, _>([lead], [part], move |[lead], [held]| {
            [if self.at(lead.get()) { one(T::ZERO) } else { held }]
        });
    }
}

/// The sites at which an operand is not idle.
#[derive(Clone, Copy)]
pub(crate) struct Wanted<'a, T> {
    pub(crate) lead: &'a [T],
    pub(crate) idle: Idle<T>,
    pub(crate) count: usize,
    /// A value that will do at the others.
    pub(crate) filler: T,
}

#[cfg(feature = "alloc")]
impl<T: Real> Wanted<'_, T> {
    /// The sites that `outer` wants too. Its lead is written to `room`.
    #[inline(never)]
    pub(crate) fn within<'a>(self, outer: Wanted<'_, T>, room: &'a mut [T]) -> Wanted<'a, T> {
        let idle = [self.idle, outer.idle];
        each::<true, _, _, _>([self.lead, outer.lead], [room], move |[own, outer], _| {
            let is_idle = idle[0].at(own.get()) | idle[1].at(outer.get());
            [one(if is_idle { T::ZERO } else { T::ONE })]
        });
        Idle([T::ZERO, T::NAN]).wanted(room, self.filler)
    }

    /// Writes the filler at the other sites.
    #[inline(never)]
    pub(crate) fn fill_rest(self, out: &mut [T]) {
        let Self { lead, idle, filler, .. } = self;
        each::<true, _, _, _>([lead], [out], move |[lead], [held]| {
            [if idle.at(lead.get()) { one(filler) } else { held }]
        });
    }
}

/// Writes the lead for a gradient. That is the mask, but NaN where it is just passing an end, so that both sides count.
#[inline(always)]
pub(crate) fn lead_of_gradient<const MANY: bool, T: Real, const D: usize>(
    skipping: Skipping<T>,
    mask: &Jet<'_, T, D>,
    lead: &mut [T],
) {
    #[inline(always)]
    fn by_axis<const MANY: bool, T: Real>([first, second]: [T; 2], slopes: &[T], lead: &mut [T]) {
        each::<MANY, _, _, _>([slopes], [lead], move |[slope], [lead]| {
            let is_passing =
                ((lead.get() == first) | (lead.get() == second)) & (slope.get() != T::ZERO);
            [if is_passing { one(T::NAN) } else { lead }]
        });
    }
    lead.copy_from_slice(mask.values);
    if let Skipping::Mask(ends) = skipping {
        for axis in 0..D {
            by_axis::<MANY, T>(ends, mask.slopes[axis], lead);
        }
    }
}

/// The operands of a link, at some sites.
pub(crate) trait Operands<T> {
    fn outline(&self, index: usize) -> Outline;
    /// Whether it is too quick for gathering its sites to gain, so that only whole rows at its ends could be left out.
    fn is_quick(&self, _index: usize) -> bool {
        false
    }
    /// So far as they are quick to find.
    fn bounds(&mut self, index: usize) -> Interval<T>;
    fn write(&mut self, index: usize, out: &mut [T]);
    /// Writes either the value or the filler where it is not wanted.
    fn write_wanted(&mut self, index: usize, wanted: Wanted<'_, T>, out: &mut [T]);
}

/// Writes what the link's rule needs of each operand, and says whether that must still be applied. If not, the
/// link's values are in the first slice.
#[inline(never)]
pub(crate) fn sample<T: Real>(
    skipping: Skipping<T>,
    operands: &mut dyn Operands<T>,
    slices: &mut [&mut [T]],
) -> bool {
    // Bounds seldom tell two noises apart unless one has a trend, such as the height in a volume.
    let has_trend = !matches!(skipping, Skipping::Nothing | Skipping::Mask(_))
        && (0..slices.len()).any(|index| operands.outline(index).has_trend);
    match (skipping, &mut *slices) {
        (Skipping::Mask(_), [first, second, mask]) => {
            return by_mask(skipping.sides(), operands, [first, second, mask]);
        }
        (Skipping::Least(margin), [first, second]) if has_trend => {
            return by_extreme((true, margin), operands, [first, second]);
        }
        (Skipping::Greatest(margin), [first, second]) if has_trend => {
            return by_extreme((false, margin), operands, [first, second]);
        }
        (Skipping::Level([min, max]), [only]) if has_trend => {
            let bounds = operands.bounds(0);
            if bounds.is_sure && (bounds.high < min || bounds.low > max) {
                only.fill(bounds.low);
                return true;
            }
        }
        _ => {}
    }
    slices.iter_mut().enumerate().for_each(|(index, out)| operands.write(index, out));
    true
}

fn by_mask<T: Real>(
    sides: [Idle<T>; 2],
    operands: &mut dyn Operands<T>,
    [first, second, mask]: [&mut [T]; 3],
) -> bool {
    let bounds = operands.bounds(2);
    let idle = match sides.iter().position(|side| side.throughout(bounds)) {
        Some(idle) => idle,
        None => {
            operands.write(2, mask);
            let end = (mask.len() / 8).max(256).min(mask.len());
            let is_met = |side: &Idle<T>| {
                let has_site =
                    |part: &[T]| part.iter().step_by((end / 8) | 1).any(|&lead| !side.at(lead));
                has_site(&mask[..end]) && has_site(&mask[mask.len() - end..])
            };
            if sides.iter().all(is_met) && (0..2).all(|index| operands.is_quick(index)) {
                operands.write(0, first);
                operands.write(1, second);
                return true;
            }
            let wanted = sides.map(|side| side.wanted(mask, T::ZERO));
            let Some(idle) = wanted.iter().position(|side| side.count == 0) else {
                operands.write_wanted(0, wanted[0], first);
                operands.write_wanted(1, wanted[1], second);
                return true;
            };
            idle
        }
    };
    operands.write(1 - idle, first);
    false
}

fn by_extreme<T: Real>(
    (is_least, margin): (bool, T),
    operands: &mut dyn Operands<T>,
    [first, second]: [&mut [T]; 2],
) -> bool {
    let bounds = [operands.bounds(0), operands.bounds(1)];
    let loses = bounds.map(|own| match own.is_sure {
        true if is_least => Idle([below(own.low - margin), T::NAN]),
        true => Idle([T::NAN, -below(-own.high - margin)]),
        false => Idle([T::NAN; 2]),
    });
    if let Some(lead) = (0..2).find(|&lead| loses[1 - lead].throughout(bounds[lead])) {
        operands.write(lead, first);
        return false;
    }
    let (lead, leading, other) =
        if operands.outline(0).has_trend { (0, first, second) } else { (1, second, first) };
    operands.write(lead, leading);
    let wanted = loses[1 - lead].wanted(leading, if is_least { T::INFINITY } else { -T::INFINITY });
    operands.write_wanted(1 - lead, wanted, other);
    true
}
